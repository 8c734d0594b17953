"""Reads and writes cells through xlwings Lite, in few requests that are each small enough.

Each request is a round trip to Excel, and on the web it may hold 5 MB. Standard library only.
Rows and columns count from 0.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

Rows = list[list[Any]]

# A short cell takes about 20 bytes to read, with its format, so a part is about 2 MB.
CELLS_A_PART = 100_000
# This is Office's limit for one range. More would also take too much of a browser's memory.
MOST_CELLS = 5_000_000


class Place(NamedTuple):
    """A rectangle of cells on a sheet."""

    row: int
    column: int
    height: int
    width: int


def around(places: Iterable[Place]) -> Place:
    """Return the smallest rectangle that holds all these."""
    corners = [(p.row, p.column, p.row + p.height, p.column + p.width) for p in places]
    tops, lefts, bottoms, rights = zip(*corners, strict=True)
    top, left = min(tops), min(lefts)
    return Place(top, left, max(bottoms) - top, max(rights) - left)


class LiteCells:
    """A book's cells. `fetch` gets one rectangle of a sheet from Excel, and `read` cuts from it."""

    def __init__(self, book: Any, is_preloaded: bool) -> None:
        self._book, self._is_preloaded = book, is_preloaded
        self.tabs = {sheet.name for sheet in book.sheets}
        self._fetched: dict[str, tuple[Place, Rows] | Exception] = {}

    async def fetch(self, tab: str, place: Place) -> None:
        """Get these cells. A failure is raised later, by the `read` that needs them."""
        try:
            self._fetched[tab] = place, await self._in_parts(tab, place)
        except Exception as error:
            self._fetched[tab] = error

    def read(self, tab: str, row: int, column: int, height: int, width: int) -> Rows:
        """Return cells that were fetched. Rows below the fetched ones are empty."""
        fetched = self._fetched[tab]
        if isinstance(fetched, Exception):
            raise fetched
        place, rows = fetched
        top, left = row - place.row, column - place.column
        found = [line[left : left + width] for line in rows[top : top + height]]
        return found + [[None] * width] * (height - len(found))

    def write(self, tab: str, column: int, rows: Mapping[int, list[Any]]) -> None:
        """Write rows by their numbers, from the top down. Short rows are filled with blanks."""
        for numbers in _runs(rows):
            width = max(len(rows[number]) for number in numbers)
            lines = [
                _as_typed(rows[number]) + [""] * (width - len(rows[number])) for number in numbers
            ]
            self._range(tab, Place(numbers[0], column, len(numbers), width)).value = lines

    async def _in_parts(self, tab: str, place: Place) -> Rows:
        if tab not in self.tabs:
            raise LookupError(
                f'There is no sheet "{tab}". If you renamed it, change its name back.'
            )
        if place.height * place.width > MOST_CELLS:
            raise MemoryError(
                f"{tab} has {place.height * place.width:,} cells, and xlwings Lite can take "
                f"{MOST_CELLS:,}. Delete the columns that you do not need, or use tbxl analyze."
            )
        rows: Rows = []
        height = max(CELLS_A_PART // place.width, 1)
        while len(rows) < place.height:
            height = min(height, place.height - len(rows))
            try:
                rows += await self._values(
                    tab, place._replace(row=place.row + len(rows), height=height)
                )
            except Exception:
                # Long text can make a part too large, and Excel's error does not always say so.
                if height == 1:
                    raise
                height //= 2
        return rows

    async def _values(self, tab: str, place: Place) -> Any:
        cells = self._range(tab, place).options(ndim=2, err_to_str=True)
        return cells.value if self._is_preloaded else await cells.get_value()

    def _range(self, tab: str, place: Place) -> Any:
        first = place.row + 1, place.column + 1
        last = place.row + place.height, place.column + place.width
        return self._book.sheets[tab].range(first, last)


def _runs(rows: Mapping[int, list[Any]]) -> Iterator[list[int]]:
    """Group the numbers of neighbouring rows, so that each group fits in one request."""
    run: list[int] = []
    width = 0
    for number in sorted(rows):
        width = max(width, len(rows[number]))
        if run and (number != run[-1] + 1 or width * len(run) > CELLS_A_PART):
            yield run
            run, width = [], len(rows[number])
        run.append(number)
    if run:
        yield run


def _as_typed(row: list[Any]) -> list[Any]:
    """Put an apostrophe before text, so that it cannot become a formula, a number or a date."""
    return [f"'{cell}" if cell and isinstance(cell, str) else cell for cell in row]
