"""The BCG sheet: a correlation table, and ten Dam's prevalence beside the 10 mm rule."""

from dataclasses import replace
from typing import Any

from tbxl.core.notes import DOUBTFUL as DOUBTFUL_PREFIX
from tbxl.inputs import kinds
from tbxl.two_tests.retest import DOUBTFUL
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import two_tests
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LARGEST_CHARTED, LEVEL, MILLIMETRES
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    Formula,
    Native,
    or_empty,
    summed_in_class,
    when_filled,
    when_number,
)
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page, Shown

_RESULTS_TAB = "BCG results"
FORM = Form(
    "bcg",
    "BCG",
    "Prevalence from tests before and after BCG",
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
        replace(DESIGN_EFFECT, since=4),
    ),
    corner="Before \\ after",
    settings_span=2,
    results_on=_RESULTS_TAB,
)

_TABLE = 5
# The rows of the results.
_SUMMARY, _NOTES, _SETTINGS, _ROWS = 5, 11, 18, 23
_COUNTS = (
    "Tested",
    "Left out",
    "Under diagonal",
    "On diagonal",
    "Above diagonal",
    "Infected",
    "10 mm rule",
)
_CHART = len(_COUNTS) + 2


def draw(page: Page, data: Data) -> None:
    """Draw the sheets BCG and BCG results."""
    explanation = "Type the number of children. Down the side: mm before BCG. Along the top: after."
    inputs = Inputs(page, FORM, data, explanation)
    page.link(_TABLE - 1, 0, "The results and their settings", _RESULTS_TAB)
    cells = _with_room(data)
    room = len(cells) - 1
    inputs.matrix(_TABLE, 0, cells)
    page.sheet.freeze_panes(_TABLE + 1, 1)
    _print_table(page, cells)

    results = Page(page.book, _RESULTS_TAB)
    results.title(
        "Results of the tests before and after BCG",
        "BCG enlarges every reaction but those of the infected (ten Dam and Hitze 1980).",
    )
    results.cell(2, 0, or_empty(inputs.source), "source")
    results.widths(0, [16, *[12] * len(_COUNTS), 2, 64])
    results.put(_SETTINGS - 1, 0, "Settings", "section")
    inputs.settings(_SETTINGS, 0, results)
    _results(results, inputs, room)


def _print_table(page: Page, cells: list[list[Any]]) -> None:
    """Set the print range to the usual sizes, and any larger ones that hold children."""
    filled = [(i, j) for i, row in enumerate(cells) for j, n in enumerate(row) if i and j and n]
    rows = min(max([LARGEST_CHARTED + 1, *(i for i, _ in filled)]), len(cells) - 1)
    columns = min(max([LARGEST_CHARTED + 1, *(j for _, j in filled)]), len(cells[0]) - 1)
    page.widths(0, [13, *[3.2 if columns < 40 else 2.8] * (len(cells[0]) - 1)])
    page.prints((_TABLE, 0, _TABLE + rows, columns))
    page.sheet.set_header(f"&L&12{FORM.title}")
    page.sheet.repeat_rows(_TABLE)
    page.sheet.repeat_columns(0)
    # The scale is fixed, because a table of many sizes is unreadable when fitted to one page.
    page.sheet.set_print_scale(81)


def _results(page: Page, inputs: Inputs, room: int) -> None:
    """Draw the summary, the counts for each size before BCG, and the chart."""
    given = inputs.named("small", first="table")
    body = inputs["table"].part(slice(1, None), slice(1, None))
    call = Call("TEN_DAM_TABLE", **given, **inputs.named("level", "design_effect"))
    table = page.book.table(when_filled([body], 0, call), room + 4, 8)
    page.book.report("BCG", table)
    flag = two_tests.flag(page, _SUMMARY + 2, 3, _verdict(page, table))
    headline = [Shown("First size", "label", " "), Shown("Infected", "0.0%", "Ten Dam")]
    headline.append(Shown("10 mm rule", "0.0%"))
    title = "BCG: prevalence" + (" (ten Dam's is DOUBTFUL: see below)" if flag.value else "")
    page.headline(title, table, headline, ["Prevalence", "Lower", "Upper"])
    _summary(page, table, Call("TEN_DAM_PREVALENCE", **given))
    two_tests.mark_doubtful(page, flag, _SUMMARY + 1, 1, _SUMMARY + 4, 1)
    page.notes(_NOTES, 0, 8, table, room, lines=6)

    page.put(_ROWS - 1, 0, "The count, row by row", "section")
    shown = [Shown("First size", "label", "Size before BCG (mm)")]
    shown += [Shown(name, "count strong" if name == "Infected" else "count") for name in _COUNTS]
    rows = page.take(_ROWS, 0, table, room, shown)
    page.rule_filled_rows(rows.down(0), 0, len(_COUNTS))
    _chart(page, rows)
    filled = sum(size != "" for size, *_ in rows.cells)
    last = _ROWS + min(room, max(filled, LARGEST_CHARTED + 1))
    page.prints((0, 0, _ROWS - 3, _CHART), (_ROWS - 1, 0, last, _CHART))


def _verdict(page: Page, table: Area) -> Formula:
    """Return a formula that gives "Doubtful" if the estimate is doubtful, or else "".

    It reads only the start of the notes, because any doubts come first.
    """
    notes, prefix = page.book.working(Call("TBXL_NOTES", table), 1, 1), DOUBTFUL_PREFIX.text
    pattern = f'IF(LEFT({{0}},{len(prefix)})="{prefix}","{DOUBTFUL}","")'
    return Native(pattern, lambda _: DOUBTFUL if notes.value.startswith(prefix) else "", notes)


def _with_room(data: Data) -> list[list[Any]]:
    """Return the correlation table with spare rows and columns, or an empty one to fill."""
    sizes = range(LARGEST_CHARTED + 1)
    rows = data.matrix or [[None, *sizes], *([size] for size in sizes)]
    spare = 0 if data.is_empty else 3
    width = len(rows[0]) + spare
    rows = [[FORM.corner, *rows[0][1:]], *rows[1:], *[[]] * spare]
    return [[*row, *[None] * (width - len(row))] for row in rows]


def _summary(page: Page, table: Area, prevalence: Call) -> None:
    """Draw the number infected and the prevalence, by ten Dam's method and the 10 mm rule."""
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
    """Draw a histogram of the reactions before BCG, for all children and for the infected."""
    book = page.book
    largest = max([LARGEST_CHARTED, *(int(row[0]) for row in rows.cells if row[0] != "")])
    sizes = book.cells([[size] for size in range(1, largest + 1)])
    chart = charts.Chart(page, "column", "Reactions before BCG, 1 mm and more")
    for name, column, colour in (
        ("All children", 1, styles.PALE_BLUE),
        ("Counted as infected", 6, styles.NAVY),
    ):
        people = book.cells(
            [[summed_in_class(rows.down(0), rows.down(column), mm)] for (mm,) in sizes.cells]
        )
        chart.add(name, sizes, people, charts.bars(colour) | {"overlap": 100})
    size = charts.axis("Induration (mm)", interval_unit=2)
    chart.place((_SUMMARY - 1, _CHART), (15, 1), size, charts.axis("Children", lines=True, min=0))
