"""How often 95% limits cover what they estimate, in simulated cluster surveys."""

from contextlib import suppress

import numpy as np

import tbxl
from tbxl.core.limits import Estimate
from tbxl.survey.estimates import Survey
from tbxl.survey.prevalences import by_score
from tbxl_workbook.examples import simulated
from validation import table

HEADING = "Coverage of the 95% CI"
RUNS = 1000
# The methods that fit a mixture are slow, and are tried in the first runs alone.
FITTED_RUNS = 200
SMALL_AS_ZERO = "Under 5 mm written as 0"
# Schools, children a school, prevalence, share cross-reacting, share of readings rounded.
SCENARIOS = {
    "Ordinary": (60, 100, 0.10, 0.3, 0),
    "2% prevalence": (60, 100, 0.02, 0.3, 0),
    "Heavy cross-reaction (70%)": (60, 100, 0.10, 0.7, 0),
    "2% and heavy cross-reaction": (60, 100, 0.02, 0.7, 0),
    "200 reactors (30 schools of 18)": (30, 18, 0.10, 0.3, 0),
    "Digit preference (30% rounded)": (60, 100, 0.10, 0.3, 0.3),
    SMALL_AS_ZERO: (60, 100, 0.10, 0.3, 0),
    "12 schools": (12, 100, 0.10, 0.3, 0),
}
METHODS = {
    "10 mm": ("cutoff", 10),
    "15 mm": ("cutoff", 15),
    "Mirror, mode given": ("mirror", 17),
    "Mirror, mode found": ("mirror", None),
    "Mixture": ("mixture", None),
}


def targets(prevalence: float, cross: float, rounding: float) -> list[float]:
    """What each method estimates: its value in the population, or for the mixture the truth."""
    # Schools of one child, so that their differences average out.
    whole = simulated.school_survey(
        simulated.generator(0), 6_000_000, 1, prevalence, cross, rounding
    )
    scores = (whole.sizes >= 10, whole.sizes >= 15, np.sign(whole.sizes - 17) + 1)
    ten, fifteen, mirror = (np.average(score, weights=whole.weights) for score in scores)
    return [ten, fifteen, mirror, mirror, prevalence]


def limits(survey: Survey, method: str, threshold: float | None) -> Estimate:
    if threshold is None:
        return survey.estimates(method, None)[0].prevalence
    # The same limits as `Survey.estimates` gives, without the mixture that checks the threshold.
    everyone = np.zeros(len(survey.sizes), dtype=np.intp), 1
    scores, largest = survey.scores(method, threshold), 2 if method == "mirror" else 1
    return by_score(survey.design, scores, [everyone], 0.95, largest)[0].estimate


def scenario(name: str) -> list[str]:
    random, settings = simulated.generator(30), SCENARIOS[name]
    covered: list[list[bool]] = [[] for _ in METHODS]
    runs = [FITTED_RUNS if threshold is None else RUNS for _, threshold in METHODS.values()]
    truths = targets(*settings[2:])
    for run in range(RUNS):
        drawn = simulated.school_survey(random, *settings)
        sizes = drawn.sizes * (drawn.sizes >= 5) if name == SMALL_AS_ZERO else drawn.sizes
        survey = Survey(sizes, 8, drawn.schools, drawn.strata, drawn.weights)
        for hits, truth, method, most in zip(covered, truths, METHODS.values(), runs, strict=True):
            with suppress(tbxl.InputError):
                if run < most and not np.isnan((found := limits(survey, *method)).lower):
                    hits.append(found.lower <= truth <= found.upper)
    return [name, *map(_shown, covered, runs)]


def _shown(hits: list[bool], runs: int) -> str:
    refused = f"refused in {1 - len(hits) / runs:.0%}"
    if len(hits) < runs / 10:
        return refused
    share = round(100 * np.mean(hits), 1)
    text = f"{share}%" if 93 <= share <= 97 else f"**{share}%**"
    return f"{text} ({refused})" if len(hits) < 0.995 * runs else text


def section() -> str:
    return f"""\
The first three columns have {RUNS:,} simulated surveys a scenario, so each is within about 1.5
points. The last two have {FITTED_RUNS}, and are within about 3. The ordinary survey has 60 schools
of 100 children in two strata with unequal weights, a prevalence of 10% that varies by 30% between
schools, and cross-reactions in 30% of the uninfected. A cut-off or mirror is judged against its own
value in the population (with the true mode), so its bias is not counted here. The mixture is judged
against the true prevalence. **Bold** falls outside 93 to 97%.

{table(["Scenario", *METHODS], map(scenario, SCENARIOS))}

The mixture's limits allow for shapes that these populations do not have, and those of a mode
that is found span the mixture's, so both tend to be too wide here.
[Silent misses](#silent-misses) has the populations that the mixture cannot fit."""
