"""Digit preference: readers' tendency to record round sizes, and its effect on a cut-off."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tbxl.checks import floats
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate, normal_quantile
from tbxl.core.scoring import fisher_scoring
from tbxl.readings.frequencies import Readings, joined_to_next, recorded_from
from tbxl.typing import Floats

# Smaller reactions are often written as 0, and larger ones are too few to show a pattern.
_SMALLEST, _LARGEST = 3, 27
# The regression needs this many reactions, over a range of this many sizes.
_FEWEST, _FEWEST_SIZES = 50, 12
# The estimated proportion of rounded readings is capped at this value.
_MOST_ROUNDED = 0.8
# A large survey finds some preference in any reader, so a smaller excess than this is ignored.
_MARKED_EXCESS = 0.25


@dataclass(frozen=True)
class DigitPreference:
    """The excess of readings at multiples of 5 mm (``fives``) and at even sizes (``evens``).

    An excess of 0.5 means that such a size is read 1.5 times as often as its neighbours.
    """

    fives: Estimate
    evens: Estimate
    counted: float
    smoothed: float
    missing: float

    @property
    def effect(self) -> float:
        """The proportion by which the preference raises the count at 10 mm or more."""
        return self.counted / self.smoothed - 1 if self.counted else np.nan

    @property
    def is_marked(self) -> bool:
        """Whether either excess is both beyond chance and large enough to matter."""
        return _is_marked(self.fives) or _is_marked(self.evens)


def digit_preference(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    level: float = 0.95,
    open_from: float | None = None,
) -> DigitPreference:
    """Estimate the readers' preference for multiples of 5 mm and for even sizes.

    The method is a Poisson regression of the counts from 3 to 27 mm on a spline and the two kinds
    of size.

    ``smoothed`` is the count at 10 mm or more when the spline alone shares out the readings
    from 8 to 12 mm, which are the ones that get rounded to 10.

    Parameters
    ----------
    sizes : array_like
        Reactions in mm. A missing one is left out.
    counts : array_like, optional
        The people at each size. Without it, each is one person.
    level : float
        The confidence level.
    open_from : float, optional
        The start of a last class such as "25+", which is left out.

    Returns
    -------
    DigitPreference

    Examples
    --------
    >>> sizes = np.arange(3, 28)
    >>> print(f"{digit_preference(sizes, np.where(sizes % 5, 100, 150)).fives.value:.1f}")
    0.5
    """
    z = normal_quantile(level)
    readings = Readings.of(sizes, counts)
    everyone = readings.by_millimetre()
    if joined_to_next(everyone[None, :]).any():
        raise InputError("classes of 2 mm hide digit preference. Give the sizes in mm.", "sizes")
    smallest = max(_SMALLEST, recorded_from(everyone[None, :])[0])
    people = np.trim_zeros(everyone[smallest : int(min(_LARGEST + 1, open_from or np.inf))], "b")
    mm = np.arange(len(people)) + smallest
    if people.sum() < _FEWEST or len(people) < _FEWEST_SIZES:
        raise InputError(
            f"this needs {_FEWEST} reactions of 3 mm or more, reaching 14 mm.", "sizes"
        )
    smooth = _spline(mm)
    design = np.column_stack([mm % 5 == 0, mm % 2 == 0, smooth])
    coefficients, covariance, fitted = _poisson(design, people)
    dispersion = max(
        ((people - fitted) ** 2 / (fitted + 0.05)).sum() / (len(mm) - design.shape[1]), 1
    )
    margin = z * np.sqrt(np.diag(covariance) * dispersion)
    fives, evens = (
        Estimate(*np.expm1(coefficients[i] + margin[i] * np.array([0, -1, 1])).tolist())
        for i in (0, 1)
    )
    curve = np.exp(smooth @ coefficients[2:])
    near = np.abs(mm - 10) <= 2
    smoothed = (
        people[near].sum() * curve[near & (mm >= 10)].sum() / curve[near].sum()
        + everyone[13:].sum()
    )
    counted = float(readings.counts[readings.sizes >= 10].sum())
    return DigitPreference(fives, evens, counted, float(smoothed), readings.missing)


def rounded_share(people: Floats) -> float:
    """Estimate the proportion h of readings that were rounded to the nearest multiple of 5.

    The result is 0 if the preference is not marked. With rounding, a multiple of 5 has an excess of
    5h / (1 − h) over its neighbours. The last count may be an open class.
    """
    try:
        excess = digit_preference(np.arange(len(people)), people, open_from=len(people) - 1).fives
    except InputError:
        return 0.0
    return min(excess.value / (5 + excess.value), _MOST_ROUNDED) if _is_marked(excess) else 0.0


def unrounded(people: Floats, share: float) -> Floats:
    """Return the counts by mm (the last axis) as they were before this ``share`` was rounded."""
    restored = people.copy()
    if not share:
        return restored
    for centre in range(5, people.shape[-1] - 3, 5):
        near = restored[..., centre - 2 : centre + 3]
        total = near.sum(axis=-1)
        near[..., 2] = np.maximum(near[..., 2] - share * total, 0)
        near *= (total / np.maximum(near.sum(axis=-1), 1e-300))[..., None]
    return restored


def _is_marked(excess: Estimate) -> bool:
    """Tell whether an excess is both statistically significant and large enough to matter."""
    return excess.lower > 0 and excess.value >= _MARKED_EXCESS


def _spline(mm: NDArray[np.intp]) -> Floats:
    """Return cubic B-splines on so few knots that they cannot follow a spike every 5 mm."""
    pieces = max(round(len(mm) / 5), 1)
    # The knots are closer at small sizes, where cross-reactions make the curve steep.
    place = pieces * np.log(mm / mm[0]) / np.log(mm[-1] / mm[0])
    distance = np.abs(place[:, None] - np.arange(-1, pieces + 2))
    return floats(np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3) / 6


def _poisson(design: Floats, people: Floats) -> tuple[Floats, Floats, Floats]:
    """Fit a Poisson regression. Return its coefficients, their covariance and the fitted counts."""
    # A weak ridge penalty keeps the fit finite if, for example, no size is odd.
    ridge = 0.01 * np.eye(design.shape[1])

    def log_likelihood(at: Floats) -> float:
        return float(people @ design @ at - np.exp(design @ at).sum() - at @ ridge @ at / 2)

    def information_and_score(at: Floats) -> tuple[Floats, Floats]:
        fitted = np.exp(design @ at)
        return design.T * fitted @ design + ridge, design.T @ (people - fitted) - ridge @ at

    weighted = design.T * (people + 0.5)
    start = floats(np.linalg.solve(weighted @ design + ridge, weighted @ np.log(people + 0.5)))
    found = fisher_scoring(
        start, log_likelihood, information_and_score, lambda s, _: abs(design @ s).max() < 1e-7
    )
    if found is None:
        raise InputError("no smooth curve fits these readings.", "sizes")
    coefficients = found.at + found.step
    return coefficients, floats(np.linalg.inv(found.information)), np.exp(design @ coefficients)
