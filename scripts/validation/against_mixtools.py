"""Our mixture's likelihood against the best of 30 starts of R's ``mixtools``."""

from pathlib import Path

import numpy as np
from scipy import stats

from tbxl.readings.frequencies import Readings
from tbxl.readings.mixture import model
from tbxl.readings.mixture.fitted import Mixture
from tbxl.readings.mixture.shapes import NORMAL
from tbxl.readings.sample import Sample
from tbxl_workbook.examples import simulated
from validation import r, table

HEADING = "The mixture against R's mixtools"
SAMPLES = 4
# People, prevalence, share cross-reacting, share of readings rounded.
SCENARIOS = {
    "Ordinary": (3000, 0.10, 0.3, 0),
    "2% prevalence": (3000, 0.02, 0.3, 0),
    "Heavy cross-reaction": (3000, 0.10, 0.7, 0),
    "200 reactors": (540, 0.10, 0.3, 0),
    "Digit preference": (3000, 0.10, 0.3, 0.3),
}
_PARAMETERS = ("share", "mean", "sd", "cross_mean", "cross_sd")
_CURVES = [model.MEAN, model.SD, model.LOCATION, model.SCALE]


def log_likelihood(people: np.ndarray, share: float, *components: float) -> float:
    """Two normals on the 1 mm classes above zero, written apart from the code under test."""
    sizes = np.flatnonzero(people)
    infected, cross = (
        (stats.norm.sf(sizes - 0.5, mean, sd) - stats.norm.sf(sizes + 0.5, mean, sd))
        / stats.norm.sf(0.5, mean, sd)
        for mean, sd in (components[:2], components[2:])
    )
    return float(people[sizes] @ np.log(share * infected + (1 - share) * cross))


def section() -> str:
    random = simulated.generator(40)
    samples = []
    for people, *population in SCENARIOS.values():
        drawn = (
            simulated.school_survey(random, people, 1, *population).sizes for _ in range(SAMPLES)
        )
        samples += [sizes[sizes > 0] for sizes in drawn]
    numbers = np.repeat(range(len(samples)), [len(sizes) for sizes in samples])
    fits = r.run(
        Path(__file__).with_suffix(".R"),
        {"sample": numbers.tolist(), "size": np.concatenate(samples).tolist()},
    )

    leads, outside = [], []
    for number, sizes in enumerate(samples):
        own = np.array(
            [[float(fit[p]) for p in _PARAMETERS] for fit in fits if int(fit["sample"]) == number]
        )
        mixture = Mixture(Sample.of(Readings.of(sizes, None), None), "normal")
        # mixtools has no skewed curves, so the two normals alone are compared.
        normals = mixture.maxima[mixture.maxima.shapes[:, model.INFECTED] == NORMAL]
        low, high = normals.low[0, _CURVES], normals.high[0, _CURVES]
        # A start that ends outside the bounds is moved onto them.
        plausible = np.column_stack([own[:, 0], np.clip(own[:, 1:], low, high)])
        (people,) = mixture.people
        best = max(log_likelihood(people, *fit) for fit in plausible)
        ours = normals.sets[:, [model.PREVALENCE, *_CURVES]]
        leads.append(max(log_likelihood(people, *fit) for fit in ours) - best)
        outside.append((plausible != own).any(axis=1).mean())
    rows = [
        [
            name,
            f"{(lead < 0).sum()} of {SAMPLES}",
            f"{lead.min():.2f}",
            f"{np.median(lead):.2f}",
            f"{share.mean():.0%}",
        ]
        for name, lead, share in zip(
            SCENARIOS, *np.reshape([leads, outside], (2, -1, SAMPLES)), strict=True
        )
    ]
    header = [
        "Scenario",
        "tbxl worse",
        "Least lead",
        "Median lead",
        "R's starts outside the bounds",
    ]
    return f"""\
On simulated readings, `normalmixEM` ran from 30 random starts. Each result was held within tbxl's
plausible bounds and scored on the same 1 mm classes above zero, with any marked rounding undone.
The lead is tbxl's log-likelihood, with two normal curves, less the best of those. `mixtools`
maximises another likelihood, of exact, uncut and still rounded readings, so a lead shows that
tbxl's search holds up, and not that `mixtools` errs.

{table(header, rows)}"""
