"""The fitted curves by millimetre, and the sensitivity and specificity of each cut-off."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tbxl.readings.frequencies import joined_to_next
from tbxl.readings.mixture import model
from tbxl.readings.mixture.search import Trials
from tbxl.readings.mixture.shapes import SHAPES
from tbxl.readings.sample import Sample
from tbxl.typing import Bools, Floats

# The χ² approximation needs an expected count of at least this many people in each class.
_LEAST_EXPECTED = 5


class Solved(Protocol):
    """The attributes of a fitted mixture model that `MixtureCurves` needs."""

    best: Trials
    model: model.Model
    prevalence: float
    sample: Sample


@dataclass(frozen=True)
class MixtureCurves:
    """The number of people at each mm from 0: observed, and expected in each component.

    ``shape`` is that of the cross-reactions, which include any reactions to BCG.
    """

    shape: str
    observed: Floats
    infected: Floats
    cross_reacting: Floats
    non_reacting: float
    infected_shape: str = "normal"

    @classmethod
    def of(cls, found: Solved, table: int | None = None) -> "MixtureCurves":
        """Return the curves for everyone, or for one part of the table.

        ``table`` is 0 for the people with no BCG scar, and 1 for those with a scar.
        """
        best, people = found.best, found.sample.people
        parts = slice(None) if table is None else [table]
        uninfected, infected = (
            people.sum() * each[0, 0].reshape(people.shape)[parts].sum(axis=0)
            for each in found.model.uninfected_and_infected(best.sets, best.shapes)
        )
        uninfected = (1 - found.prevalence) * uninfected
        return cls(
            shape=SHAPES[best.shapes[0, model.CROSS]],
            observed=people[parts].sum(axis=0),
            infected=found.prevalence * infected,
            cross_reacting=np.r_[0, uninfected[1:]],
            non_reacting=float(uninfected[0]),
            infected_shape=SHAPES[best.shapes[0, model.INFECTED]],
        )

    @property
    def uninfected(self) -> Floats:
        return np.concatenate([[self.non_reacting], self.cross_reacting[1:]])

    @property
    def probability_infected(self) -> Floats:
        return _share(self.infected, self.infected + self.uninfected)

    @property
    def sensitivity(self) -> Floats:
        """The sensitivity of a cut-off at each size."""
        return _share(_from_here_up(self.infected), self.infected.sum())

    @property
    def specificity(self) -> Floats:
        """The specificity of a cut-off at each size."""
        return 1 - _share(_from_here_up(self.uninfected), self.uninfected.sum())

    @property
    def best_cutoff(self) -> float:
        """The cut-off that misclassifies the fewest people."""
        errors = _from_here_up(self.uninfected) - _from_here_up(self.infected)
        return float(np.argmin(errors[1:]) + 1) if self.infected.any() else np.nan

    @property
    def cross_mean_and_sd(self) -> tuple[float, float]:
        """The mean and SD of the fitted cross-reactions, in mm."""
        sizes = np.arange(len(self.observed))
        shares = _share(self.cross_reacting, self.cross_reacting.sum())
        mean = float(shares @ sizes)
        return mean, float(np.sqrt(shares @ (sizes - mean) ** 2))

    def lack_of_fit(self, people: Floats) -> tuple[float, float]:
        """Return Pearson's χ² for the sizes above 0 mm, and its degrees of freedom.

        χ² = Σ (observed − expected)² / expected. Both results are NaN if there are too few classes.
        """
        fitted = self.infected + self.cross_reacting
        classes = pooling(fitted, joined_to_next(people[None, :])[0])[1:]
        if len(classes) <= 6:
            return np.nan, np.nan
        observed, expected = classes @ people, classes @ fitted
        return float(((observed - expected) ** 2 / expected).sum()), len(classes) - 6


def pooling(expected: Floats, joined: Bools) -> Floats:
    """Return a (class, size) matrix that is 1 where a size is pooled into a class.

    The first class is 0 mm. Each other class has an expected count of at least 5, and does not end
    at a size that is ``joined`` to the next.
    """
    numbers, number, filled = np.zeros(len(expected), dtype=np.intp), 1, 0.0
    for size in range(1, len(expected)):
        numbers[size], filled = number, filled + expected[size]
        if filled >= _LEAST_EXPECTED and not joined[size]:
            number, filled = number + 1, 0.0
    # The sizes that are left over join the last full class.
    last = max(number - 1, 1)
    return np.eye(last + 1)[:, np.minimum(numbers, last)]


def _from_here_up(people: Floats) -> Floats:
    """Return the number of people at each size or above it."""
    return np.cumsum(people[::-1])[::-1]


def _share(part: Floats, whole: Floats | np.float64) -> Floats:
    """Return ``part / whole``, clipped to the range from 0 to 1. 0 / 0 gives NaN."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.clip(part / whole, 0, 1)
