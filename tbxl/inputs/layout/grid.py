"""Raw cells, as a file, a sheet or a data frame holds them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, cast

from tbxl.inputs.values.encoded import from_row


@dataclass
class Grid:
    """Rows of cells, which may differ in length. Rows and columns count from 0."""

    rows: list[list[Any]]
    # Merged cells: first row, first column, last row, last column.
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    # The variable labels from Stata, SPSS or SAS. The first row then has the variables' names.
    labels: list[str] = field(default_factory=list)
    # Whether a date that is a bare number counts from 1904.
    dates_1904: bool = False

    def cell(self, row: int, column: int) -> Any:
        """Return the cell at a position, or None beyond the edge."""
        inside = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if inside else None

    def column(self, column: int, first_row: int) -> list[Any]:
        """Return a column's cells from ``first_row`` down, with None where a row is too short."""
        return [row[column] if column < len(row) else None for row in self.rows[first_row:]]

    def cells_in(self, column: int, rows: Sequence[int]) -> list[Any]:
        """Return a column's cells in some rows."""
        return [self.cell(row, column) for row in rows]

    def most_filled(self, column: int) -> int:
        """Return an upper limit on a column's filled cells. This must be quicker than counting."""
        return len(self.rows)


class ByColumn(Grid):
    """A grid whose cells are held in columns of one length, each with its heading on top."""

    def __init__(self, columns: Sequence[list[Any]], dates_1904: bool = False) -> None:
        super().__init__(cast("list[list[Any]]", _Rows(columns)), dates_1904=dates_1904)
        self._columns = columns

    def column(self, column: int, first_row: int) -> list[Any]:
        return from_row(self._columns[column], first_row)

    def cells_in(self, column: int, rows: Sequence[int]) -> list[Any]:
        return list(map(self._columns[column].__getitem__, rows))


@dataclass
class _Rows(Sequence[list[Any]]):
    """A view of columns as rows.

    A long table is mostly read by column, so each row is built only when it is needed.
    """

    columns: Sequence[list[Any]]

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def __getitem__(self, row: Any) -> Any:
        cells = [column[row] for column in self.columns]
        return list(map(list, zip(*cells, strict=True))) if isinstance(row, slice) else cells
