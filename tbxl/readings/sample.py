"""Readings as a table by millimetre, with the sampling error of that table."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tbxl import checks as check
from tbxl.core.design import Design, Means
from tbxl.core.labels import numbered
from tbxl.core.limits import normal_quantile
from tbxl.readings.frequencies import Readings, by_millimetre
from tbxl.typing import Bools, Floats, Ints

# Fewer reactions than this are too few to show the shape of a distribution.
FEWEST_REACTORS = 30


class Sample:
    """A frequency table, whose variance is a multinomial's times one design effect.

    ``people`` has a column for each mm from 0. The last is an open class, and is empty unless the
    readings end in one. It has one row, or two if it is split by BCG scar. A *cell* is an
    element of the flattened table.
    """

    def __init__(self, people: Floats, open_from: float | None, design_effect: float = 1) -> None:
        self.people, self.open_from, self._design_effect = people, open_from, design_effect
        self.by_size: Floats = people.sum(axis=0)
        self.tested = float(people.sum())
        self.shares: Floats = people.ravel() / self.tested
        self.reactors = float(self.by_size[1:].sum())

    @classmethod
    def of(cls, readings: Readings, open_from: float | None, design_effect: float = 1) -> "Sample":
        """Tabulate the readings by millimetre, in a table of one row."""
        classes = _classes(readings.sizes[-1], open_from)
        people = by_millimetre(readings.sizes, readings.counts, classes)
        return cls(people[None, :], open_from, float(check.design_effects(design_effect)))

    @property
    def sizes(self) -> Floats:
        """The size of each cell."""
        parts, classes = self.people.shape
        return np.tile(np.arange(classes, dtype=np.float64), parts)

    @cached_property
    def covariance(self) -> Floats:
        """The covariance matrix of the proportions in the cells."""
        multinomial = np.diag(self.shares) - np.outer(self.shares, self.shares)
        return multinomial * self._design_effect / self.tested

    def effect(self, scores: Floats) -> float:
        """Return the design effect of the mean of a score, which has one value for each cell."""
        return self._design_effect

    def quantile(self, level: float) -> float:
        """Return the z or t quantile for a two-sided confidence interval."""
        return normal_quantile(level)


@dataclass(frozen=True)
class Placement:
    """The position in the table of each row of a line list.

    A fractional size is split between two cells: 12.5 mm is half in each.
    """

    places: Floats
    parts: int
    classes: int

    @classmethod
    def of(cls, sizes: Floats, scarred: Bools | None, open_from: float | None) -> "Placement":
        """Place each reading in a table, which has two parts if ``scarred`` is given."""
        classes, places = _classes(np.nanmax(sizes), open_from), np.fmax(sizes, 0)
        if scarred is None:
            return cls(places, 1, classes)
        return cls(np.where(scarred, classes + places, places), 2, classes)

    @property
    def count(self) -> int:
        """The number of cells in the table."""
        return self.parts * self.classes

    def tables(self, design: Design, groups: Ints, size: int) -> Floats:
        """Return the weighted counts by (group, cell), scaled to sum to each group's people."""
        people = design.counts * (groups >= 0) * (design.weights > 0)
        groups = np.maximum(groups, 0)
        end_to_end = by_millimetre(
            self._in_tables(groups), people * design.weights, size * self.count
        )
        tables = end_to_end.reshape(size, self.count)
        scale = np.bincount(groups, people, size) / np.maximum(tables.sum(axis=1), 1e-300)
        return check.floats(tables * scale[:, None])

    def scores(self, by_cell: Floats, groups: Ints | int = 0) -> Floats:
        """Return the value for each row of the line list, from values by cell or (group, cell)."""
        places = self._in_tables(np.maximum(groups, 0))
        if ((whole := places.astype(np.intp)) == places).all():
            return by_cell.take(whole, mode="clip").astype(np.float64)
        return np.asarray(np.interp(places, np.arange(by_cell.size), by_cell.ravel()))

    def _in_tables(self, groups: Ints) -> Floats:
        """Return each row's position when the groups' tables are joined end to end."""
        return groups * self.count + self.places


class DesignedSample(Sample):
    """The weighted table of a line list, whose variance follows from its design.

    ``sizes`` is NaN in every row that has no weight in the design.
    """

    def __init__(
        self, sizes: Floats, scarred: Bools | None, design: Design, open_from: float | None
    ) -> None:
        self.design = design
        self.reacted = design.counts * (sizes > 0)
        if scarred is not None:
            on_each_side = self.reacted @ scarred, self.reacted @ ~scarred
            scarred = scarred if min(on_each_side) >= FEWEST_REACTORS else None
        self.cells = Placement.of(sizes, scarred, open_from)
        table = by_millimetre(self.cells.places, design.mass, self.cells.count)
        table *= (design.counts @ (design.weights > 0)) / table.sum()
        super().__init__(table.reshape(self.cells.parts, -1), open_from)
        self.reactors = float(self.reacted.sum())

    @cached_property
    def freedom(self) -> float:
        return self.design.degrees_of_freedom()

    @cached_property
    def covariance(self) -> Floats:
        places, pattern = numbered(self.cells.places)
        in_cell = np.maximum(1 - np.abs(places[:, None] - np.arange(self.cells.count)), 0)
        factors = np.full(len(pattern), 1 / (self.design.counts @ self.design.weights))
        return self.design.covariance_by_pattern(factors, pattern, in_cell - self.shares)

    def means(self, scores: Floats) -> Means:
        """Return the weighted mean and its variance, for a score with one value for each cell."""
        everyone = np.zeros(len(self.reacted), dtype=np.intp)
        return self.design.means(self.cells.scores(scores), everyone, 1)

    def effect(self, scores: Floats) -> float:
        """Return the design effect of the mean of a score.

        It is NaN if the design gives no variance, or if the score does not vary.
        """
        means = self.means(scores)
        if not means.simple_variances[0] > 1e-20:
            return np.nan
        effect = float(means.variances[0] / means.simple_variances[0])
        return effect if effect > 1e-9 else np.nan

    def quantile(self, level: float) -> float:
        """Return the t quantile for a two-sided interval, on the design's degrees of freedom."""
        from scipy.special import stdtrit

        return float(stdtrit(self.freedom, 0.5 + level / 2))


def _classes(largest: float, open_from: float | None) -> int:
    """Return the number of 1 mm classes from 0 mm, including the open class at the end."""
    if open_from is None:
        return int(np.ceil(largest)) + 2
    return int(np.ceil(max(open_from, largest))) + 1
