"""The mixture fitted to one distribution of readings."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.errors import InputError
from tbxl.limits import Estimate, normal_quantile
from tbxl.mixture import model
from tbxl.mixture.candidates import TOO_FEW, Candidates, can_be_fitted
from tbxl.readings import Readings, joined_to_next
from tbxl.typing import Floats


@dataclass(frozen=True)
class MixtureCurves:
    """People by millimetre from 0: observed, and expected in each component."""

    shape: str
    observed: Floats
    infected: Floats
    cross_reacting: Floats
    non_reacting: float

    @classmethod
    def of(cls, found: Candidates, table: int = 0) -> "MixtureCurves":
        best, observed = found.best[table : table + 1], found.observed[table]
        parts = model.components(found.sets[best], found.shapes[best], found.tables[[table]])
        infected, cross = (np.r_[0, part[0, 0]] * observed.sum() for part in parts)
        p, r = found.sets[best[0], : model.MEAN]
        zeros = float((1 - p) * (1 - r) * observed.sum())
        return cls(
            model.SHAPES[found.shapes[best[0]]], observed, p * infected, (1 - p) * r * cross, zeros
        )

    @property
    def uninfected(self) -> Floats:
        return np.concatenate([[self.non_reacting], self.cross_reacting[1:]])

    @property
    def probability_infected(self) -> Floats:
        return _share(self.infected, self.infected + self.uninfected)

    @property
    def sensitivity(self) -> Floats:
        """Of a cut-off at each size."""
        return _share(_from_here_up(self.infected), self.infected.sum())

    @property
    def specificity(self) -> Floats:
        return 1 - _share(_from_here_up(self.uninfected), self.uninfected.sum())

    @property
    def best_cutoff(self) -> float:
        """The cut-off that misclassifies the fewest people."""
        errors = _from_here_up(self.uninfected) - _from_here_up(self.infected)
        return float(np.argmin(errors[1:]) + 1) if self.infected.any() else np.nan

    def lack_of_fit(self, people: Floats) -> tuple[float, float]:
        """Pearson's chi-squared and its df, with classes pooled to 5 expected people."""
        pooled, observed, expected = [], 0.0, 0.0
        by_size = people, self.infected + self.cross_reacting, ~joined_to_next(people[None, :])[0]
        for seen, fitted, ends_class in zip(*(each[1:] for each in by_size), strict=True):
            observed, expected = observed + seen, expected + fitted
            if expected >= 5 and ends_class:
                pooled.append([observed, expected])
                observed = expected = 0.0
        if len(pooled) <= 6:
            return np.nan, np.nan
        classes = np.array(pooled)
        classes[-1] += observed, expected
        return float((np.diff(classes)[:, 0] ** 2 / classes[:, 1]).sum()), len(pooled) - 6


@dataclass(frozen=True)
class MixtureFit:
    """The prevalence and the share cross-reacting are among all tested, zeros included.

    The log-likelihood is that of the classes above zero. ``lack_of_fit`` is Pearson's
    chi-squared over its degrees of freedom.
    """

    prevalence: Estimate
    infected_mean: Estimate
    infected_sd: Estimate
    cross_reacting: float
    cross_mean: float
    cross_sd: float
    log_likelihood: float
    aic: float
    lack_of_fit: float
    lack_of_fit_p: float
    curves: MixtureCurves
    missing: float
    notes: tuple[str, ...]


def mixture_curves(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    cross_reactions: str | None = None,
    open_from: float | None = None,
) -> MixtureCurves:
    """The curves of `mixture_fit`, without the work of finding limits."""
    return MixtureCurves.of(candidates_of(Readings.of(sizes, counts), cross_reactions, open_from))


def mixture_fit(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    cross_reactions: str | None = None,
    level: float = 0.95,
    design_effect: float = 1.0,
    open_from: float | None = None,
) -> MixtureFit:
    """Maximum likelihood on 1 mm classes, from fixed starts, with profile-likelihood limits.

    The infected are normal. ``cross_reactions`` is "lognormal", "weibull" or "normal"; without
    it the best by AIC is taken, and the limits allow for that choice. ``open_from`` is the start
    of a last class such as "30+". A marked rounding to multiples of 5 is undone first.

    >>> fit = mixture_fit([0, 2, 4, 6, 8, 14, 16, 18, 20], [700, 40, 90, 50, 20, 15, 35, 35, 15])
    >>> print(f"{fit.prevalence.value:.0%}")
    10%
    """
    from scipy.special import chdtrc

    effect = float(check.design_effects(design_effect))
    falls = np.array([normal_quantile(level) ** 2 * effect])
    readings = Readings.of(sizes, counts)
    found = candidates_of(readings, cross_reactions, open_from)
    best, curves = found.sets[found.best[0]], MixtureCurves.of(found)
    parameters = [model.PREVALENCE, model.MEAN, model.SD]
    limits = found.limits(falls, parameters)[0]
    prevalence, mean, sd = (
        Estimate(*row) for row in np.column_stack([best[parameters], limits]).tolist()
    )
    if not prevalence.value:
        mean = sd = Estimate(np.nan)

    pearson, freedom = curves.lack_of_fit(found.tables[0])
    p_value = float(chdtrc(freedom, pearson))
    notes = found.notes(0, limits[0], falls)
    if p_value < 0.01:
        notes.append("The mixture fits poorly. Look at the histogram, and for digit preference.")
    reactions, seen = (curves.infected + curves.cross_reacting)[1:], found.tables[0, 1:]
    log_likelihood = float(seen @ np.log(np.maximum(reactions / reactions.sum(), 1e-300)))
    mm, cross = (
        np.arange(len(curves.observed)),
        _share(curves.cross_reacting, curves.cross_reacting.sum()),
    )
    return MixtureFit(
        prevalence,
        mean,
        sd,
        cross_reacting=float(curves.cross_reacting.sum() / readings.tested),
        cross_mean=float(cross @ mm),
        cross_sd=float(np.sqrt(cross @ (mm - cross @ mm) ** 2)),
        log_likelihood=log_likelihood,
        aic=2 * 5 - 2 * log_likelihood,
        lack_of_fit=pearson / freedom,
        lack_of_fit_p=p_value,
        curves=curves,
        missing=readings.missing,
        notes=tuple(notes),
    )


def classes_for(largest: float, open_from: float | None) -> int:
    """The number of classes. The last is open, and is empty unless the data have such a class."""
    if open_from is None:
        return int(np.ceil(largest)) + 2
    wanted = "an open class must be the last, and start at 15 mm or more, for a mixture."
    check.require(open_from >= max(largest, 15) and open_from % 1 == 0, "sizes", open_from, wanted)
    return int(open_from) + 1


def candidates_of(
    readings: Readings, cross_reactions: str | None, open_from: float | None
) -> Candidates:
    counts = readings.by_millimetre()
    if not can_be_fitted(counts, counts[1:].sum()):
        raise InputError(TOO_FEW, "sizes")
    counts = np.pad(counts, (0, classes_for(readings.sizes[-1], open_from) - len(counts)))
    return Candidates(counts[None, :], cross_reactions)


def _from_here_up(people: Floats) -> Floats:
    return np.cumsum(people[::-1])[::-1]


def _share(part: Floats, whole: Floats | np.float64) -> Floats:
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.clip(part / whole, 0, 1)
