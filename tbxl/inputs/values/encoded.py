"""Columns that know their distinct cells.

A long column repeats a few values. Once these are found, counting, parsing or converting the column
needs one step for each distinct cell, and not one for each row.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import compress, count
from typing import Any

import numpy as np

from tbxl.typing import Ints


class Encoded(list[Any]):
    """A list of cells, in which row ``i`` equals ``distinct[places[i]]``. Never change it in place.

    >>> column = Encoded.of(["12", "0", "12"])
    >>> column.distinct, column.places.tolist(), column.converted(float)
    (['12', '0'], [0, 1, 0], [12.0, 0.0, 12.0])
    """

    def __init__(self, cells: Sequence[Any], distinct: list[Any], places: Ints) -> None:
        super().__init__(cells)
        self.distinct, self.places = distinct, places

    def __setitem__(self, row: Any, cell: Any) -> None:
        # The change would not reach ``distinct``, and the old cell would be analysed.
        raise TypeError("An encoded column cannot be changed. Copy it with list().")

    @classmethod
    def of(cls, cells: Sequence[Any]) -> "Encoded":
        """Find the distinct cells of a column, unless they are known already."""
        return cells if isinstance(cells, Encoded) else cls(cells, *_numbered(cells))

    @classmethod
    def from_places(cls, values: Sequence[Any], places: Ints) -> "Encoded":
        """Build the column whose row ``i`` is ``values[places[i]]``."""
        distinct, renumbered = _numbered(values)
        places = renumbered[places]
        return cls(np.fromiter(distinct, object)[places].tolist(), distinct, places)

    def converted(self, convert: Callable[[Any], Any]) -> "Encoded":
        """Apply a function to every cell. It is called once for each distinct cell."""
        return Encoded.from_places(list(map(convert, self.distinct)), self.places)

    def under(self, heading: str) -> "Encoded":
        """Return the same column with a heading as its first row."""
        return Encoded.from_places([heading, *self.distinct], np.r_[0, self.places + 1])

    def tally(self) -> Counter[Any]:
        """Count how often each distinct cell occurs."""
        tally = dict(zip(self.distinct, np.bincount(self.places).tolist(), strict=True))
        # True and 1 share a key, so a column with both is counted cell by cell.
        return Counter(tally if len(tally) == len(self.distinct) else self)


def from_row(cells: list[Any], first: int) -> list[Any]:
    """Return a column from the row ``first`` down. An encoded column stays encoded."""
    if not isinstance(cells, Encoded):
        return cells[first:]
    places = cells.places[first:]
    is_used = np.bincount(places, minlength=len(cells.distinct)) > 0
    distinct = list(compress(cells.distinct, is_used.tolist()))
    return Encoded(cells[first:], distinct, (np.cumsum(is_used) - 1)[places])


def _numbered(cells: Sequence[Any]) -> tuple[list[Any], Ints]:
    """Return the distinct cells, and the position of each cell among them."""
    distinct, places = _by_key(cells)
    if (0 in distinct or 1 in distinct) and bool in set(map(type, cells)):
        # True and 1 are the same dictionary key, so each cell is paired with its type.
        typed, places = _by_key(list(zip(map(type, cells), cells, strict=True)))
        return [cell for _, cell in typed], places
    return list(distinct), places


def _by_key(keys: Sequence[Any]) -> tuple[dict[Any, int], Ints]:
    """Give each new key the next number. Return those numbers by key, and by row."""
    numbers: dict[Any, int] = defaultdict(count().__next__)
    return numbers, np.fromiter(map(numbers.__getitem__, keys), np.intp, len(keys))
