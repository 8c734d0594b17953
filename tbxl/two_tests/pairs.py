"""Two skin tests on the same people."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.design import head_counts
from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.core.tables import NotedTable
from tbxl.inputs.values.measures import require_millimetres
from tbxl.typing import Bools, Floats
from tbxl.wording import retests as say


@dataclass(frozen=True)
class Pairs:
    """The people with both readings, and the number who lack one."""

    first: Floats
    second: Floats
    counts: Floats
    missing: float
    # This is true for each input row that was kept.
    rows: Bools

    @classmethod
    def of(
        cls, first: ArrayLike, second: ArrayLike, counts: ArrayLike | None, *, are_mm: bool = False
    ) -> Pairs:
        """Check two columns of readings, and keep the people who have both.

        Values that look like laboratory results are refused, unless ``are_mm`` is true.
        """
        before, after, count = check.columns(
            first=check.floats(first, "first"),
            second=check.floats(second, "second"),
            counts=head_counts(counts),
        )
        if not are_mm:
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
        # The result is rounded, so that 16.1 minus 0.1 is exactly 16.
        return (self.second - self.first).round(9)

    @property
    def means(self) -> Floats:
        return (self.first + self.second) / 2

    def people(self, chosen: Bools) -> float:
        """Count the people in the chosen pairs."""
        return float(self.counts[chosen].sum())

    def among(self, rows: Bools) -> Pairs:
        """Return the pairs in some rows. ``rows`` has an element for each input row."""
        chosen = rows[self.rows]
        first, second, counts = self.first[chosen], self.second[chosen], self.counts[chosen]
        return replace(self, first=first, second=second, counts=counts, rows=self.rows & rows)

    def beside(self, sizes: ArrayLike, argument: str) -> Floats:
        """Check a further column of readings, and return its values for these pairs."""
        given = {"first": check.floats(self.rows), argument: check.floats(sizes, argument)}
        further = check.columns(**given)[1]
        require_millimetres(further, 1.0, argument)
        check.sizes(sizes, argument)
        return further[self.rows]


def unread(people: float) -> list[Note]:
    """Return a note on the people who lack a reading, if there are any."""
    return [say.UNREAD(people=people)] if people else []


@dataclass(frozen=True)
class CorrelationTable:
    """A cross-tabulation of two tests.

    ``counts[i, j]`` people had a first reaction in class i and a second in class j.
    """

    class_starts: Floats
    counts: Floats
    missing: float
    width: float = 1

    @property
    def headings(self) -> list[float | str]:
        """The start of each class. A wide class shows both ends, so it is not taken for a size."""
        step = 0.5 if self.width % 1 else 1
        return [
            start if self.width <= 2 else f"{start:g} to {start + self.width - step:g}"
            for start in self.class_starts.tolist()
        ]

    @property
    def table(self) -> NotedTable:
        """The table, with the first test down the side and the second along the top."""
        names = [name if isinstance(name, str) else f"{name:g}" for name in self.headings]
        rows = [[name, *row] for name, row in zip(self.headings, self.counts.tolist(), strict=True)]
        return NotedTable(("First \\ second", *names), rows, tuple(unread(self.missing)))


def correlation_table(
    first: ArrayLike, second: ArrayLike, counts: ArrayLike | None = None, width: float = 1
) -> CorrelationTable:
    """Cross-tabulate two tests, as Narain's Table 3 and ten Dam's tables do.

    Parameters
    ----------
    first, second : array_like
        Each person's two readings, in mm.
    counts : array_like, optional
        The number of people in each row.
    width : float, optional
        The width of a class in mm. Classes start at 0.

    Returns
    -------
    CorrelationTable

    Examples
    --------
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
    return CorrelationTable(np.arange(classes) * float(width), table, pairs.missing, width)
