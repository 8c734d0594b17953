"""Two tests on the same people."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.errors import InputError
from tbxl.measures import require_millimetres
from tbxl.readings import head_counts
from tbxl.typing import Bools, Floats


@dataclass(frozen=True)
class Pairs:
    """The people with both readings, and the number who lack one."""

    first: Floats
    second: Floats
    counts: Floats
    missing: float
    # Which of the rows given these are.
    rows: Bools

    @classmethod
    def of(cls, first: ArrayLike, second: ArrayLike, counts: ArrayLike | None) -> "Pairs":
        before, after, count = check.columns(
            first=check.floats(first, "first"),
            second=check.floats(second, "second"),
            counts=head_counts(counts),
        )
        require_millimetres(before, count, "first")
        require_millimetres(after, count, "second")
        check.sizes(first, "first")
        check.sizes(second, "second")
        whole = ~np.isnan(before + after)
        kept = whole & (count > 0)
        if not kept.any():
            raise InputError("nobody has both readings. Give two sizes in mm for each.", "first")
        return cls(before[kept], after[kept], count[kept], float(count[~whole].sum()), kept)

    @property
    def differences(self) -> Floats:
        # Rounded, so that 16.1 less 0.1 is 16.
        return (self.second - self.first).round(9)

    @property
    def means(self) -> Floats:
        return (self.first + self.second) / 2

    def people(self, chosen: Bools) -> float:
        return float(self.counts[chosen].sum())

    def beside(self, sizes: ArrayLike, argument: str) -> Floats:
        """A further reading of the same people."""
        given = {"first": check.floats(self.rows), argument: check.floats(sizes, argument)}
        further = check.columns(**given)[1][self.rows]
        require_millimetres(further, self.counts, argument)
        check.sizes(sizes, argument)
        return further


@dataclass(frozen=True)
class CorrelationTable:
    """``counts[i, j]`` people had a first reaction in class i and a second in class j."""

    class_starts: Floats
    counts: Floats
    missing: float


def correlation_table(
    first: ArrayLike, second: ArrayLike, counts: ArrayLike | None = None, width: float = 1
) -> CorrelationTable:
    """Cross-tabulate two tests, in classes of ``width`` mm that start at 0.

    >>> correlation_table([0, 1, 1], [1, 1, 1]).counts.tolist()
    [[0.0, 1.0], [0.0, 2.0]]
    """
    wanted = "give a class width from 0.5 to 20 mm, in whole or half millimetres."
    check.require(0.5 <= width <= 20 and 2 * width % 1 == 0, "width", width, wanted)
    pairs = Pairs.of(first, second, counts)
    row, column = (np.floor(test / width).astype(np.intp) for test in (pairs.first, pairs.second))
    classes = max(row.max(), column.max()) + 1
    table = np.zeros((classes, classes))
    np.add.at(table, (row, column), pairs.counts)
    return CorrelationTable(np.arange(classes) * float(width), table, pairs.missing)
