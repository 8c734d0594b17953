"""The distribution of the differences between two skin tests (Narain et al. 1966, Figure 3)."""

from dataclasses import dataclass

import numpy as np

from tbxl import checks as check
from tbxl.core.tables import NotedTable
from tbxl.readings.frequencies import by_millimetre, moving_average
from tbxl.two_tests.pairs import Pairs, unread
from tbxl.typing import Bools, Floats
from tbxl.wording import retests as say

_LARGEST_DIFFERENCE = int(check.LARGEST_SIZE)
_AXIS = np.arange(-_LARGEST_DIFFERENCE, _LARGEST_DIFFERENCE + 1.0)


@dataclass(frozen=True)
class Band:
    """The settings of Narain's method, all in mm.

    A pair counts if the mean of its readings is from ``lowest`` to under ``highest``.
    """

    lowest: float
    highest: float
    # The smallest increase in the bulge, which is the excess of large increases due to new
    # infection.
    start: float

    def __post_init__(self) -> None:
        check.sizes(self.lowest, "lowest")
        wanted = 'give a size above that of the argument "lowest".'
        check.require(self.highest > self.lowest, "highest", self.highest, wanted)
        is_whole = 2 <= self.start <= _LARGEST_DIFFERENCE and self.start % 1 == 0
        check.require(is_whole, "start", self.start, "give whole mm, such as 16.")

    def holds(self, pairs: Pairs) -> Bools:
        """Tell for each pair whether the mean of its readings is within the band."""
        return (pairs.means >= self.lowest) & (pairs.means < self.highest)


@dataclass(frozen=True)
class Differences:
    """The distribution of the differences, with one array element for each mm.

    ``excess`` and ``normal`` are NaN below the start of the bulge.
    """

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

    @property
    def table(self) -> NotedTable:
        """A table with a row for each difference."""
        columns = {
            "Difference": self.differences,
            "Observed": self.observed,
            "Smoothed": self.smoothed,
            "Reflected": self.reflected,
            "Excess": self.excess,
            "Normal curve": self.normal,
        }
        notes = [say.OUTSIDE(people=self.outside_band)] if self.outside_band else []
        rows = np.column_stack(list(columns.values())).tolist()
        return NotedTable(tuple(columns), rows, (*notes, *unread(self.missing)))

    def tails(self, begin: float, end: float = np.inf) -> tuple[float, float]:
        """Count the people with an increase from ``begin`` to under ``end``.

        Return that count, and the count in the matching part of the left tail.
        """
        chosen = (self.differences >= begin) & (self.differences < end)
        return float(self.observed[chosen].sum()), float(np.nansum(self.reflected[chosen]))


def differences_of(pairs: Pairs, band: Band, mode: float | None = None) -> Differences:
    """Return the distribution of the differences within the band.

    The left tail is reflected about ``mode``, or else about the distribution's own mode.
    """
    kept, start = band.holds(pairs), band.start
    observed = by_millimetre(
        pairs.differences[kept] + _LARGEST_DIFFERENCE, pairs.counts[kept], len(_AXIS)
    )
    smoothed, tail = moving_average(observed), start <= _AXIS
    if mode is None:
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


def _mode(observed: Floats) -> float:
    """Return the peak of the moving average, the middle of a flat peak, or NaN for no people."""
    if not observed.any():
        return np.nan
    smoothed = moving_average(observed).round(9)
    # A second moving average breaks a tie between equal peaks.
    wider = np.where(smoothed == smoothed.max(), moving_average(smoothed).round(9), -1)
    tops = _AXIS[wider == wider.max()]
    return float(np.median(tops))


def _normal_curve(excess: Floats) -> tuple[float, float, Floats]:
    """Return the mean and SD of the excess, and a normal curve with the same total."""
    total, bulge = np.nansum(excess), np.maximum(np.nan_to_num(excess), 0)
    if total <= 0:
        return np.nan, np.nan, np.full(len(_AXIS), np.nan)
    mean = np.average(_AXIS, weights=bulge)
    sd = np.sqrt(np.average((_AXIS - mean) ** 2, weights=bulge))
    curve = np.where(np.isnan(excess), np.nan, np.exp(-0.5 * ((_AXIS - mean) / max(sd, 0.3)) ** 2))
    return float(mean), float(sd), total * curve / np.nansum(curve)
