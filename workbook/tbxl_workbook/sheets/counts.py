"""Parts that the sheets of counts share: results beside each row, doubts, and unused rows."""

import re
from collections.abc import Callable, Mapping, Sequence
from math import ceil
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from tbxl import InputError
from tbxl.core.notes import DOUBTFUL
from tbxl.core.tables import limit_columns
from tbxl.inputs.values.cells import is_blank, is_refusal
from tbxl_udfs.cells import Cells, Rows
from tbxl_workbook.model import Target
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, Call, Formula, Native, beside_grid, is_number
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page, Shown, doubted

HEADER = 6
# The results allow for this many rows that the user inserts in a grid.
INSERTED = 50
LINE_HEIGHT = 13.5
_MOST_NAMED = 12
_MARKERS = ("circle", "square", "triangle", "diamond")


def beside_rows(page: Page, column: int, table: Area, room: int, shown: Sequence[Shown]) -> None:
    """Show each grid row's results beside it, wherever the row is moved.

    The last column of ``shown`` must be the note.
    """
    page.put(HEADER - 1, column, "Results", "section")
    page.headings(HEADER, column, shown)
    figures = page.book.take(table, room + INSERTED, [each.source for each in shown])
    first, last, note = HEADER + 1, HEADER + room, column + len(shown) - 1
    for i in range(room):
        cells: dict[str, Area] = {}
        lines = lines_for(figures.cells[i][-1], shown[-1].width)
        for j, each in enumerate(shown):
            formula, style = beside_grid(figures, HEADER, i, j), each.style
            if each.source == "ARTI" and page.book.target is not Target.LITE:
                formula = _own_risk(cells["Prevalence"], cells["Mean age"], formula)
            # Only notes that are long now wrap. A later one runs right, as its row will not grow.
            if each.source == "Note" and lines > 1:
                style += " wrap"
                page.sheet.set_row(first + i, LINE_HEIGHT * lines)
            cells[each.source] = page.cell(first + i, column + j, formula, style)
    mark_rows(page, (first, column, last, note), key=column + 1)


def _own_risk(prevalence: Area, age: Area, published: Formula) -> Formula:
    """Return the ARTI formula that a user would type for a row.

    A risk published with no age has no prevalence, so the formula then gives ``published``.
    """

    def evaluate(known: Area, risk: Formula, otherwise: Formula) -> Any:
        return (risk if is_number(known.value) else otherwise).value

    risk = Call("ARTI", prevalence, age)
    return Native("IF(COUNT({0}),{1},{2})", evaluate, prevalence, risk, published)


def lines_for(text: Any, width: float) -> int:
    """Estimate the number of lines that a text takes in a column of this width."""
    return max(1, ceil(len(str(text)) / (1.08 * width)))


def mark_rows(page: Page, bounds: tuple[int, int, int, int], key: int) -> None:
    """Draw a line under filled rows, and make a row red if its note is a refusal or a doubt.

    A row is filled if its ``key`` column or its note is. The note is in the last column.
    LibreOffice applies only one conditional format to a cell, so each format includes the line.
    """
    top, _, _, last = bounds
    note, filled = (xl_rowcol_to_cell(top, column, col_abs=True) for column in (last, key))
    line = {"bottom": 1, "bottom_color": styles.RULE}
    page.when(f'=LEFT({note})="#"', line | {"font_color": styles.RED, "bold": True}, *bounds)
    page.when(f"={doubted(note)}", line | styles.DOUBTFUL, *bounds)
    page.when(f"=LEN({filled}&{note})>0", line, *bounds)


def mark_doubts(page: Page, note: tuple[int, int], bounds: tuple[int, int, int, int]) -> None:
    """Show figures in red italics where the note of their row marks them as doubtful.

    ``note`` is the (row, column) of the first row's note.
    """
    page.when(f"={doubted(xl_rowcol_to_cell(*note, col_abs=True))}", styles.DOUBTFUL, *bounds)


def is_doubtful(note: Any) -> bool:
    """Tell whether a note marks an estimate as doubtful."""
    return DOUBTFUL.text in str(note)


def records(table: Area) -> list[dict[str, Any]]:
    """Return the filled rows of a table, each as a dict by heading."""
    header, *rows = table.cells
    if is_blank(header[0]) or is_refusal(header[0]):
        return []
    return [dict(zip(header, row, strict=True)) for row in rows if not all(map(is_blank, row))]


def in_words(figures: Sequence[Any], decimals: int) -> str:
    """Format an estimate and its limits for the terminal, as in "1.11% (0.75 to 1.47)"."""
    value, lower, upper = figures
    if not is_number(value):
        return ""
    text = f"{value:.{decimals}%}"
    if is_number(lower) and is_number(upper):
        text += f" ({100 * lower:.{decimals}f} to {100 * upper:.{decimals}f})"
    return text


def estimate(record: Mapping[str, Any], name: str, decimals: int) -> str:
    """Format the estimate ``name`` of a record and its limits, with `in_words`."""
    return in_words([record[heading] for heading in limit_columns(name)], decimals)


def report_unusable_rows(
    inputs: Inputs, table: Area, compute: Callable[[Mapping[str, Cells]], Rows]
) -> None:
    """Keep a note for the terminal on each unused row, with its place in the user's file.

    If at least half the rows hold wrong values, or no row is usable, the file has probably been
    misread. It is then refused at the first such row.
    """
    rows, origin = records(table), inputs.data.origin
    if not (origin and any(is_refusal(row["Note"]) for row in rows)):
        return
    roles = [field.role for field in inputs.form.fields]
    computed = compute({role: Cells.of(inputs[role].cells, role) for role in roles})
    faults = [cell for row in computed for cell in row if isinstance(cell, InputError)]
    named = [origin.refuse(f.argument, f.rows[0] - 1, f.values[0], f.wanted) for f in faults]
    wrong = [name for name, f in zip(named, faults, strict=True) if not is_blank(f.values[0])]
    has_result = any(is_number(row.get("ARTI", row["Prevalence"])) for row in rows)
    if 2 * len(wrong) >= len(rows) or not has_result:
        raise (wrong or named)[0]
    for refused in named[:_MOST_NAMED]:
        place = re.sub(f"^{re.escape(origin.place)}, ", "", str(refused))
        inputs.page.book.remark(inputs.page.tab, f"Not used: {place}")
    if len(named) > _MOST_NAMED:
        more = f"{len(named) - _MOST_NAMED:,} more rows are not used: see their notes."
        inputs.page.book.remark(inputs.page.tab, more)


def marked(index: int, colour: str, size: int = 6) -> dict[str, Any]:
    """Return the options for points whose shape identifies their series, even without colour."""
    look = charts.dots(colour, size)
    look["marker"]["type"] = _MARKERS[index % len(_MARKERS)]
    return look
