"""Fits a result table into a fixed block of cells, for programs that do not spill."""

import re
import textwrap
from typing import Any

from tbxl import InputError
from tbxl.checks import require
from tbxl.core.tables import Table
from tbxl.inputs import kinds
from tbxl.inputs.values.cells import is_blank, is_refusal
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import LONGEST_TEXT, Cells, Rows, pass_on_error
from tbxl_udfs.columns import read_cells
from tbxl_udfs.definition import cell_function
from tbxl_udfs.sheet_functions import SECTION

_TABLE = grid("The result of another function.")
_EXAMPLE = [["Quantity", "Estimate"], ["Annual decline", 0.037], ["Note", "An example."]]
TEXT_COLUMNS = ("Area", "Note", "Criterion")
_MOST_CELLS = 2_000_000
_ROW = re.compile(r"^(\S+ \w+, row )([0-9]+)")
_NO_ROOM = (
    "The result is too large for its place on the sheet. Run tbxl analyze on this workbook to "
    "get a copy with more room."
)


class Result:
    """A table that another function gave: a header, rows, notes, and perhaps padding."""

    def __init__(self, table: Cells, argument: str = "table") -> None:
        pass_on_error(table, argument)
        rows = table.rows()
        while rows and all(map(is_blank, rows[-1])):
            rows.pop()
        self.header = rows[0] if rows else []
        # A table has its notes in a column or in rows, so a group named "Note" is safe.
        has_note_rows = "Note" not in self.header and table.width > 1
        self.notes = [str(row[1]) for row in rows[1:] if has_note_rows and row[0] == "Note"]
        self.rows = [row for row in rows[1:] if not (has_note_rows and row[0] == "Note")]

    def listed(self) -> Rows:
        """Return the rows. If they are labelled by numbers, omit the totals, labelled by text."""
        if self.rows and isinstance(self.rows[0][0], float | int):
            return [row for row in self.rows if not isinstance(row[0], str)]
        return self.rows

    def as_table(self) -> Table:
        """Return the rows as the library holds them: a blank figure is NaN, and blank text ""."""
        names = [heading for heading in self.header if not is_blank(heading)]
        columns = [
            ["" if cell is None else str(cell) for cell in self.column(name)]
            if name in TEXT_COLUMNS
            else kinds.NUMBER.read(self.column(name)).values.tolist()
            for name in names
        ]
        return Table(tuple(names), list(zip(*columns, strict=True)))

    def position(self, heading: str) -> int:
        """Return the index of the column with this heading. Raise `InputError` if it is absent."""
        require(heading in self.header, "columns", heading, "the table has no such column.")
        return self.header.index(heading)

    def column(self, heading: str) -> list[Any]:
        """Return the cells under this heading."""
        position = self.position(heading)
        return [row[position] for row in self.rows]


def block_size(rows: float, columns: float) -> tuple[int, int]:
    """Return the height and width as integers. Raise `InputError` if they are out of range."""
    wanted = f"give a block of 1 to {_MOST_CELLS:,} cells."
    require(rows >= 1 and columns >= 1 and rows * columns <= _MOST_CELLS, "rows", rows, wanted)
    return int(rows), int(columns)


def padded(table: Rows, rows: int, columns: int) -> Rows:
    """Return the table at exactly this size, by cutting it or by adding blank cells."""
    filled = [[*row[:columns], *[""] * (columns - len(row))] for row in table[:rows]]
    return filled + [[""] * columns] * (rows - len(filled))


@cell_function(
    SECTION,
    example=(_EXAMPLE, 4, 3),
    table=_TABLE,
    rows=setting(kinds.NUMBER, "The height of the block."),
    columns=setting(kinds.NUMBER, "Its width."),
)
def TBXL_PAD(table: Cells, rows: float, columns: float) -> Rows:
    """A table filled out with blanks to a fixed size. One with too many rows is refused."""
    height, width = block_size(rows, columns)
    if table.height > height:
        raise InputError(_NO_ROOM)
    return padded(table.rows(), height, width)


@cell_function(
    SECTION,
    example=(_EXAMPLE, "Annual decline", "Quantity|Estimate"),
    table=_TABLE,
    rows=setting(kinds.LABEL, "A number of rows, or the labels of rows with | between them."),
    columns=setting(kinds.LABEL, "The headings of columns, with | between them."),
)
def TBXL_TAKE(table: Cells, rows: str, columns: str) -> Rows:
    """Chosen rows and columns of a table, without its header or notes.

    A refusal, or a list too long for the rows given, leaves the block blank: TBXL_NOTES says why.
    """
    headings, labels = columns.split("|"), rows.split("|")
    by_count = rows.isdecimal()
    height, width = block_size(int(rows) if by_count else len(labels), len(headings))
    if not table.flat or is_refusal(table.flat[0]):
        return padded([], height, width)
    result = Result(table)
    if not result.rows:
        return padded([], height, width)
    positions = [result.position(heading) for heading in headings]
    if by_count:
        chosen = result.listed() if len(result.listed()) <= height else []
    else:
        labelled = {row[0]: row for row in reversed(result.rows)}
        chosen = [labelled.get(label, [""] * table.width) for label in labels]
    return padded([[row[i] for i in positions] for row in chosen], height, width)


@cell_function(
    SECTION,
    example=(_EXAMPLE,),
    table=_TABLE,
    rows=setting(kinds.NUMBER, "The number of rows that the sheet has for the table."),
    lines=setting(kinds.NUMBER, "The number of cells to share the notes among."),
    top=setting(kinds.NUMBER, "The row at which the inputs start, so a refusal names the sheet's."),
)
def TBXL_NOTES(table: Cells, rows: float | None = None, lines: float = 1, top: float = 1) -> Rows:
    """The notes of a table, or its refusal, as a column of text."""
    height, _ = block_size(lines, 1)
    if table.flat and is_refusal(table.flat[0]):
        placed = _ROW.sub(lambda row: f"{row[1]}{int(row[2]) + top - 1:.0f}", table.flat[0])
        return padded([[placed]], height, 1)
    result = Result(table)
    if rows is not None and len(result.listed()) > rows:
        return padded([[InputError(_NO_ROOM)]], height, 1)
    # A cell holds under 255 characters, so the notes fill one cell after another.
    filled = textwrap.wrap(
        " ".join(result.notes), LONGEST_TEXT, max_lines=height, placeholder=" ..."
    )
    return padded([[line] for line in filled], height, 1)


@cell_function(
    SECTION,
    example=([["North"], ["South"], ["North"]], "North", [[0.02], [0.03], [0.01]]),
    labels=grid("A column of labels."),
    label=setting(kinds.LABEL, "The label to look for."),
    values=grid("A column of the same length."),
)
def TBXL_WHERE(labels: Cells, label: str, values: Cells) -> Rows:
    """The values in the rows that have a given label."""
    if len(labels.flat) != len(values.flat):
        raise InputError("give a range as long as the labels.", "values")
    names = read_cells("labels", kinds.LABEL, labels.flat).texts()
    found = [[value] for name, value in zip(names, values.flat, strict=True) if name == label]
    require(bool(found), "label", label, "no row has that label.")
    return found


@cell_function(
    SECTION,
    example=(
        [["Flow", "Step", "People"], ["Flow", "Listed", 900], ["Other", "Label", "Text"]],
        "Flow",
    ),
    table=grid("Several tables, one under another, each row starting with its table's name."),
    name=setting(kinds.LABEL, "The table wanted."),
)
def TBXL_PART(table: Cells, name: str) -> Rows:
    """One of the tables that TBXL_REPORT gives."""
    pass_on_error(table, "table")
    return [row[1:] for row in table.rows() if len(row) > 1 and row[0] == name] or [[""]]
