"""One value from a table, for programs that do not spill and for use in other formulas."""

from typing import Any

from tbxl import InputError
from tbxl.core.notes import is_doubt
from tbxl.core.text import label_text
from tbxl.inputs import kinds
from tbxl.inputs.values.cells import error_remedy, is_error
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, Rows, fault, pass_on_error
from tbxl_udfs.definition import cell_function

SECTION = "Tables"

_NOTE = "Note"
_EXAMPLE = [
    ["Group", "Tested", "ARTI"],
    ["All", 860, 0.0064],
    ["Rural", 410, 0.0051],
]


@cell_function(
    SECTION,
    example=(_EXAMPLE, "All", "ARTI"),
    table=grid("A tbxl function that gives a table, or the cells of one, with its headings."),
    row=setting(kinds.LABEL, 'The label at the start of the row, such as "All".'),
    column=setting(kinds.LABEL, 'The heading of the column, such as "ARTI", or "Note".'),
)
def TABLE_VALUE(table: Cells, row: str, column: str) -> Any:
    """One cell of a tbxl table, by the label of its row and the heading of its column.

    =TABLE_VALUE(SURVEY_ARTI(G:G, D:D), "All", "ARTI") needs no spilling and no Ctrl+Shift+Enter. A
    number comes without its warnings, so also ask for the column "Note": it gives the notes of any
    table, with the doubtful ones first. Capitals do not matter. Where two cells label a row, put |
    between them: "0-4|All ages".
    """
    pass_on_error(table, "table")
    if table.height < 2 or table.width < 2:
        raise InputError("give a whole table, with its headings and its first column.", "table")
    header, *rows = table.rows()
    # A table has its notes in a column or in rows.
    if not _places(header, _NOTE) and _same(_NOTE, row, column):
        return _notes(rows)
    cell = _row(rows, row)[_column(header, column)]
    if is_error(cell):
        raise fault("table", cell, error_remedy(cell))
    return cell if type(cell) in (float, int) else label_text(cell)


def _row(rows: Rows, wanted: str) -> list[Any]:
    """Return the only row whose label, or first two cells joined by "|", match ``wanted``."""
    labels = [label_text(row[0]) for row in rows]
    pairs = [f"{label}|{label_text(row[1])}" for label, row in zip(labels, rows, strict=True)]
    found = _places(labels, wanted) or _places(pairs, wanted)
    if not found:
        raise fault("row", wanted, f"the table has no such row. It has {_listed(labels)}")
    if len(found) > 1:
        example = f'"{pairs[found[0]]}"'
        raise fault(
            "row",
            wanted,
            f"{len(found)} rows have this label. Add the row's second cell, as in {example}.",
        )
    return rows[found[0]]


def _column(header: list[Any], wanted: str) -> int:
    """Return the position of the only column with this heading."""
    found = _places(header, wanted)
    if not found:
        raise fault("column", wanted, f"the table has no such heading. It has {_listed(header)}")
    if len(found) > 1:
        raise fault(
            "column",
            wanted,
            f"{len(found)} columns have this heading. Select a range that holds only one table.",
        )
    return found[0]


def _notes(rows: Rows) -> str:
    """Join a table's notes. Doubts come first, because a cell truncates long text."""
    notes = [label_text(row[1]) for row in rows if row[0] == _NOTE]
    return " ".join(sorted(notes, key=lambda note: not is_doubt(note)))


def _places(cells: list[Any], wanted: str) -> list[int]:
    """Return the positions of the cells that hold this label."""
    return [place for place, cell in enumerate(cells) if _same(cell, wanted)]


def _same(cell: object, *labels: str) -> bool:
    """Tell whether a cell holds any of the labels, ignoring case."""
    return label_text(cell).casefold() in {label.casefold() for label in labels}


def _listed(cells: list[Any]) -> str:
    """Join the distinct labels in these cells, for an error message."""
    return "; ".join(dict.fromkeys(filter(None, map(label_text, cells)))) + "."
