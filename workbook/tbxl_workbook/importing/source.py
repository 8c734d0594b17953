"""A file of any format, as sheets of cells."""

from dataclasses import dataclass, field
from typing import Any


class Percent(float):
    """A fraction that its cell shows as a percentage, whatever its column is called."""


@dataclass
class Tab:
    """``place`` names the file and sheet in messages. Rows may differ in length."""

    place: str
    name: str
    rows: list[list[Any]]
    # Merged cells: first row, first column, last row, last column, counted from 0.
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    # In delimited text, a row of another length than its header's may have slipped.
    is_delimited: bool = False
    # What Stata, SPSS or SAS says of each variable. The first row then has their names.
    labels: list[str] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Any:
        """The cell at a position counted from 0, or None beyond the edge."""
        inside = row < len(self.rows) and column < len(self.rows[row])
        return self.rows[row][column] if inside else None

    def column(self, column: int, first_row: int) -> list[Any]:
        return [row[column] if column < len(row) else None for row in self.rows[first_row:]]


@dataclass
class Source:
    """``names`` holds each defined name's text, such as "Surveys!$A$9:$A$49"."""

    tabs: list[Tab]
    names: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    dates_1904: bool = False
