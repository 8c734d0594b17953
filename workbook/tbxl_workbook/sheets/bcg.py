"""The BCG sheet: a correlation table, and ten Dam's prevalence beside the 10 mm rule."""

from typing import Any

from tbxl_udfs import kinds
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets.common import LARGEST_CHARTED, LEVEL, MILLIMETRES
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, Call, summed_in_class, when_filled, when_number
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page, Shown

FORM = Form(
    "bcg",
    "BCG",
    "Prevalence from tests before and after BCG",
    "The same children tested before and after BCG. Tells infection from cross-reaction.",
    fields=(),
    settings=(
        Field(
            "small",
            "Small reaction (mm)",
            kinds.SIZE,
            limits=MILLIMETRES,
            hint="Pairs under this size that did not grow are left out.",
            default=5,
        ),
        LEVEL,
    ),
    corner="Before \\ after",
)

_SUMMARY, _CHART, _ROWS, _TABLE = 8, 15, 33, 9
_COUNTS = (
    "Tested",
    "Left out",
    "Under diagonal",
    "On diagonal",
    "Above diagonal",
    "Infected",
    "10 mm rule",
)


def draw(page: Page, data: Data) -> None:
    explanation = "BCG enlarges every reaction but those of the infected (ten Dam and Hitze 1980)."
    inputs = Inputs(page, FORM, data, explanation)
    page.widths(0, [22, *[15] * 7, 2])
    inputs.settings(4, 0)
    page.put(4, _TABLE, "Your correlation table", "section")
    help_text = (
        "Type the number of children. Down the side: mm before BCG. Along the top: mm after."
    )
    page.put(5, _TABLE, help_text, "quiet")
    cells = _with_room(data)
    inputs.matrix(_SUMMARY, _TABLE, cells)

    matrix, small = inputs.each("table", "small")
    call = Call("TEN_DAM_TABLE", matrix, None, None, small, inputs["level"])
    body = matrix.part(slice(1, None), slice(1, None))
    room = len(cells) - 1
    table = page.book.table(when_filled([body], 0, call), room + 4, 8)
    page.book.report("BCG", table)
    headline = [Shown("First size", "label", " "), Shown("Infected", "0.0%", "Ten Dam")]
    headline.append(Shown("10 mm rule", "0.0%"))
    page.headline("BCG: prevalence", table, headline, ["Prevalence", "Lower", "Upper"])
    _summary(page, table, Call("TEN_DAM_PREVALENCE", matrix, None, None, small))
    page.notes(_SUMMARY + 5, 0, 8, table, room)

    page.put(_ROWS - 1, 0, "The count, row by row", "section")
    shown = [Shown("First size", "label", "Size before BCG (mm)")]
    shown += [Shown(name, "count strong" if name == "Infected" else "count") for name in _COUNTS]
    rows = page.take(_ROWS, 0, table, room, shown)
    page.rule_filled_rows(rows.down(0), 0, len(_COUNTS))
    _chart(page, rows)
    page.prints(
        (0, 0, _ROWS + room, 7),
        (4, _TABLE, _SUMMARY + room, _TABLE + len(cells[0]) - 1),
        landscape=False,
        tall=1,
    )


def _with_room(data: Data) -> list[list[Any]]:
    sizes = range(LARGEST_CHARTED + 1)
    rows = data.matrix or [[None, *sizes], *([size] for size in sizes)]
    spare = 0 if data.is_empty else 3
    width = len(rows[0]) + spare
    rows = [[FORM.corner, *rows[0][1:]], *rows[1:], *[[]] * spare]
    return [[*row, *[None] * (width - len(row))] for row in rows]


def _summary(page: Page, table: Area, prevalence: Call) -> None:
    page.put(_SUMMARY - 1, 0, "Prevalence of infection", "section")
    headings = [Shown("", "label"), Shown("Ten Dam's method", ""), Shown("10 mm rule", "")]
    page.headings(_SUMMARY, 0, headings)
    labels = ["Number infected", "Prevalence", "Lower limit", "Upper limit"]
    page.labels(_SUMMARY + 1, 0, labels, "ruled")
    first = _SUMMARY + 1
    both = "Infected|10 mm rule"
    totals = page.block(first, 1, Call("TBXL_TAKE", table, "Total", both), 1, ["count ruled"] * 2)
    page.cell(first + 1, 1, when_number(totals.part(0, 0), prevalence), "0.0% strong ruled")
    rule = Call("TBXL_TAKE", table, "Prevalence", "10 mm rule")
    page.block(first + 1, 2, rule, 1, ["0.0% strong ruled"])
    limits = Call("TBXL_TAKE", table, "Lower|Upper", both)
    page.block(first + 2, 1, limits, 2, ["0.0% quiet ruled"] * 2)


def _chart(page: Page, rows: Area) -> None:
    book = page.book
    largest = max([LARGEST_CHARTED, *(int(row[0]) for row in rows.cells if row[0] != "")])
    sizes = book.cells([[size] for size in range(1, largest + 1)])
    chart = charts.Chart(page, "column", "Reactions before BCG, 1 mm and more")
    for name, column, colour in (
        ("All children", 1, styles.PALE_BLUE),
        ("Infected", 6, styles.NAVY),
    ):
        people = book.cells(
            [[summed_in_class(rows.down(0), rows.down(column), mm)] for (mm,) in sizes.cells]
        )
        chart.add(name, sizes, people, charts.bars(colour) | {"overlap": 100})
    size = charts.axis("Induration (mm)", interval_unit=2)
    chart.place((_CHART, 0), (16, 8), size, charts.axis("Children", lines=True, min=0))
