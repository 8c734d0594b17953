"""The data of a figure, in a form that matplotlib and a sheet's chart can both draw."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from enum import Enum, auto
from itertools import count

from tbxl.core.limits import Estimate

MOST_TICKS = 7


class Mark(Enum):
    """How a series is drawn."""

    BARS = auto()
    POINTS = auto()
    LINE = auto()
    # A projection is an estimate for a time after the data.
    PROJECTION = auto()


@dataclass(frozen=True)
class Point:
    """An estimate with its label. In a `Forest`, ``x`` is not used."""

    estimate: Estimate
    x: float = math.nan
    label: str = ""
    is_doubtful: bool = False


@dataclass(frozen=True)
class Series:
    """Points that are drawn alike. A line's intervals are drawn as a band."""

    name: str
    mark: Mark
    points: Sequence[Point]

    @classmethod
    def of(cls, name: str, mark: Mark, xs: Iterable[float], ys: Iterable[float]) -> "Series":
        """Make a series from plain numbers. A pair that has a NaN is left out."""
        pairs = zip(xs, ys, strict=True)
        return cls(name, mark, [Point(Estimate(y), x) for x, y in pairs if not math.isnan(x + y)])


@dataclass(frozen=True)
class Panel:
    """One pair of axes. If its bars have labels, they are shown along the x-axis."""

    title: str
    series: Sequence[Series]

    @property
    def points(self) -> list[Point]:
        """The points of all its series."""
        return [point for series in self.series for point in series.points]


@dataclass(frozen=True, eq=False)
class Graph:
    """A figure of one or more panels. ``name`` is in English, and is used in the file's name."""

    name: str
    caption: str
    x_label: str
    y_label: str
    panels: Sequence[Panel]
    is_percent: bool = False
    is_log: bool = False
    has_one_scale: bool = True


@dataclass(frozen=True, eq=False)
class Forest:
    """A forest plot: estimates one under another, with an optional vertical line at ``overall``."""

    name: str
    caption: str
    x_label: str
    points: Sequence[Point]
    overall: float = math.nan


Plot = Graph | Forest


@dataclass(frozen=True)
class Ticks:
    """The ticks of an axis. The first and the last are round numbers that enclose all the data."""

    values: Sequence[float]
    is_log: bool = False

    @classmethod
    def logarithmic(cls, estimates: Iterable[Estimate]) -> "Ticks":
        """Choose the finest round steps, such as 1, 2 and 5, that give few enough ticks."""
        values = [value for each in estimates for value in astuple(each) if 0 < value < math.inf]
        low, high = min(values, default=0.01), max(values, default=0.01)
        powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
        for steps in ((1, 1.5, 2, 3, 4, 5, 7), (1, 2, 5), (1, 3), (1,)):
            ticks = _around([step * 10.0**power for power in powers for step in steps], low, high)
            if len(ticks) <= MOST_TICKS:
                return cls(ticks, is_log=True)
        stride = math.ceil((len(ticks) - 1) / (MOST_TICKS - 1))
        return cls([ticks[0] * 10.0 ** (stride * n) for n in range(MOST_TICKS)], is_log=True)

    @classmethod
    def of_years(cls, years: Sequence[float]) -> "Ticks":
        """Choose whole years, in steps of 1, 2, 5, 10 or more."""
        low, high = min(years) - 0.25, max(years) + 0.25
        for step in (base * 10**power for power in count() for base in (1, 2, 5)):
            first, last = math.floor(low / step), math.ceil(high / step)
            if last - first < MOST_TICKS:
                break
        return cls([step * n for n in range(first, last + 1)])

    def place(self, value: float) -> float:
        """Return a value's position, from 0 at the first tick to 1 at the last."""
        first, last = self.values[0], self.values[-1]
        if not self.is_log:
            return (value - first) / (last - first)
        if math.isnan(value):
            return value
        # A confidence limit of 0 has no logarithm, so its error bar runs to the start of the axis.
        return math.log(min(max(value, first), last) / first, last / first)


def _around(steps: Sequence[float], low: float, high: float) -> list[float]:
    """Return the steps from the last under ``low`` to the first over ``high``."""
    first = max(step for step in steps if step < low)
    last = min(step for step in steps if step > high)
    return [float(f"{step:.3g}") for step in steps if first <= step <= last]
