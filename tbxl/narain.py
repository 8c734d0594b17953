"""The newly infected, from the distribution of differences (Narain et al. 1966).

Reading error and boosting spread the differences evenly about their mode. New infection adds a
bulge far to the right, so its size is what remains when the left tail is reflected onto it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.errors import InputError
from tbxl.limits import Estimate, normal_quantile
from tbxl.pairs import Pairs
from tbxl.readings import by_millimetre, moving_average
from tbxl.typing import Floats

# Table 7's four ways to count those at risk.
DENOMINATORS = ("0-9 mm", "0-4 mm", "0-4 mm to 20 TU", "uninfected at both tests")
NO_BULGE = "there is no bulge: large increases are no commoner than the matching decreases."

# Beyond this share of negatives with no 20 TU reading, that denominator is too incomplete.
_MOST_WITHOUT_STRONG = 0.1
_REACH = int(check.LARGEST_SIZE)
_AXIS = np.arange(-_REACH, _REACH + 1.0)


@dataclass(frozen=True)
class Differences:
    """The arrays run by millimetre. ``excess`` and ``normal`` are NaN short of the start."""

    differences: Floats
    observed: Floats
    smoothed: Floats
    reflected: Floats
    excess: Floats
    normal: Floats
    mode: float
    excess_mean: float
    excess_sd: float
    # The people from the start up, and those in the matching left tail.
    right_tail: float
    left_tail: float
    outside_band: float
    missing: float


@dataclass(frozen=True)
class Incidence:
    """``rates`` and ``at_risk`` have an entry for each of `DENOMINATORS`."""

    newly_infected: Estimate
    rates: dict[str, Estimate]
    at_risk: dict[str, float]
    differences: Differences
    notes: tuple[str, ...]


def narain_differences(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> Differences:
    """The differences of pairs whose mean is from ``lowest`` to under ``highest``.

    The mode is that of the 3-point moving average short of ``start``. The paper fits its normal
    curve by eye; this one has the mean and SD of the excess.
    """
    check.sizes(lowest, "lowest")
    check.require(highest > lowest, "highest", highest, "give a size above the lowest.")
    check.require(
        2 <= start <= _REACH and start % 1 == 0, "start", start, "give whole mm, such as 16."
    )
    pairs = Pairs.of(first, second, counts)
    kept = (pairs.means >= lowest) & (pairs.means < highest)
    observed = by_millimetre(pairs.differences[kept] + _REACH, pairs.counts[kept], len(_AXIS))
    smoothed, tail = moving_average(observed), start <= _AXIS
    mode = _mode(observed * ~tail)
    reflected = np.zeros(len(_AXIS))
    if not np.isnan(mode):
        reflected = np.where(
            mode <= _AXIS, np.interp(2 * mode - _AXIS, _AXIS, observed, 0, 0), np.nan
        )
    excess = np.where(tail, observed - reflected, np.nan)
    mean, sd, normal = _normal_curve(excess)
    used = np.flatnonzero((smoothed > 0) | (reflected > 0) | (normal > 0.005) | (start == _AXIS))
    shown = slice(used[0], used[-1] + 1)
    return Differences(
        differences=_AXIS[shown],
        observed=observed[shown],
        smoothed=smoothed[shown],
        reflected=reflected[shown],
        excess=excess[shown],
        normal=normal[shown],
        mode=mode,
        excess_mean=mean,
        excess_sd=sd,
        right_tail=float(observed[tail].sum()),
        left_tail=float(reflected[tail].sum()),
        outside_band=pairs.people(~kept),
        missing=pairs.missing,
    )


def narain_infected(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> float:
    """The number newly infected: the right tail less the left. A negative number is refused.

    >>> narain_infected([14, 14, 14, 20, 0], [17, 18, 19, 10, 24], [20, 50, 20, 2, 9])
    7.0
    """
    found = narain_differences(first, second, counts, lowest, highest, start)
    if found.right_tail < found.left_tail:
        raise InputError(NO_BULGE)
    return found.right_tail - found.left_tail


def narain_incidence(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    years: float = 1,
    strong_test: ArrayLike | None = None,
    level: float = 0.95,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> Incidence:
    """The annual rate of new infection on each of the paper's four denominators.

    The limits take the two tails as Poisson counts, and the mode and denominators as known.
    """
    check.intervals(years, "years")
    found = narain_differences(first, second, counts, lowest, highest, start)
    infected = _difference_of_counts(found.right_tail, found.left_tail, level)
    pairs = Pairs.of(first, second, counts)
    notes, strong = [], np.nan
    if strong_test is not None:
        sizes_20 = pairs.beside(strong_test, "strong_test")
        strong, lacking = (
            pairs.people(chosen)
            for chosen in (sizes_20 < 5, np.isnan(sizes_20) & (pairs.first < 5))
        )
        if lacking > _MOST_WITHOUT_STRONG * pairs.people(pairs.first < 5):
            strong = np.nan
        if lacking:
            effect = "there is no rate for it" if np.isnan(strong) else "its rate is a little high"
            notes.append(f"Of those 0-4 mm at first, {lacking:,.10g} lack 20 TU, so {effect}.")
    both = pairs.people(pairs.means < lowest) + infected.value
    sizes = (pairs.people(pairs.first < 10), pairs.people(pairs.first < 5), strong, both)
    at_risk = dict(zip(DENOMINATORS, sizes, strict=True))
    if infected.value == 0:
        notes.append(NO_BULGE.capitalize())
    elif infected.lower == 0:
        notes.append("The bulge is no larger than chance could make it.")
    return Incidence(
        infected,
        {name: infected.times(1 / (n * years) if n else np.nan) for name, n in at_risk.items()},
        at_risk,
        found,
        tuple(notes),
    )


def _mode(observed: Floats) -> float:
    """The top of the moving average, or the middle of a level top. NaN if there is nobody."""
    if not observed.any():
        return np.nan
    smoothed = moving_average(observed).round(9)
    # Between equal tops, the neighbours decide.
    wider = np.where(smoothed == smoothed.max(), moving_average(smoothed).round(9), -1)
    tops = _AXIS[wider == wider.max()]
    return float(np.median(tops))


def _normal_curve(excess: Floats) -> tuple[float, float, Floats]:
    total, bulge = np.nansum(excess), np.maximum(np.nan_to_num(excess), 0)
    if total <= 0:
        return np.nan, np.nan, np.full(len(_AXIS), np.nan)
    mean = np.average(_AXIS, weights=bulge)
    sd = np.sqrt(np.average((_AXIS - mean) ** 2, weights=bulge))
    curve = np.where(np.isnan(excess), np.nan, np.exp(-0.5 * ((_AXIS - mean) / max(sd, 0.3)) ** 2))
    return float(mean), float(sd), total * curve / np.nansum(curve)


def _difference_of_counts(right: float, left: float, level: float) -> Estimate:
    """Score limits of two Poisson counts, combined as Newcombe combines proportions."""
    z = normal_quantile(level)
    counts = np.array([right, left])
    reach = z * np.sqrt(counts + z * z / 4)
    below, above = reach - z * z / 2, reach + z * z / 2
    margins = np.array([0, -np.hypot(below[0], above[1]), np.hypot(above[0], below[1])])
    value, lower, upper = np.maximum(right - left + margins, 0).tolist()
    # A left tail far above the right contradicts the method, and sets no upper limit.
    return Estimate(value, lower, upper or np.nan)
