"""The Report sheet: what goes into the ministry's document."""

from collections import Counter
from math import ceil

from tbxl_udfs.sheet_functions.report.people import FLOW
from tbxl_udfs.sheet_functions.report.tables import REVERSION
from tbxl_workbook.model import Target
from tbxl_workbook.sheets import report_charts
from tbxl_workbook.sheets.common import with_limits
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    Formula,
    as_rows,
    joined,
    listed,
    or_space,
    unless_error,
)
from tbxl_workbook.writing.page import Page, Shown

TAB = "Report"
SUITS = "The results of People: estimates by every method, charts, warnings and methods."

_METHODS, _SPAN = 4, 15
_MOST_WARNINGS, _MOST_SENTENCES = 22, 14
_LETTERS_A_LINE = 170
_SUBTOTALS = ("Listed", "Tested", "Read", "Analysed")
_FIGURES = [
    Shown("Method", "label", width=17),
    Shown("Tested", "count", "Analysed", 9),
    Shown("Mean age", "0.0", width=6),
    *with_limits("Prevalence", "0.0%", width=8),
    Shown("Design effect", "0.00", width=7),
    *with_limits("ARTI", "0.00%", "Annual risk", 7),
    *with_limits(REVERSION, "0.00%", "Risk with reversion", 7),
]


def draw(page: Page, call: Formula, source: Area, grid: Area) -> None:
    page.title(
        "Survey of tuberculosis infection",
        "Prevalence and annual risk, with confidence limits that allow for the sample design.",
    )
    page.cell(2, 0, or_space(source), "note")
    page.widths(0, [24])
    page.widths(_SPAN - 1, [52])
    book, found = page.book, Counter(row[0] for row in as_rows(call.value))
    filled = found["Estimates"] > 0
    groups = (found["Groups"] - 1) // (found["Estimates"] - 1) + 12 if filled else 36
    sizes = {
        "Flow": (len(FLOW), 3),
        "Estimates": (_METHODS, 16),
        "Groups": (_METHODS * groups, 19),
        "Age chart": (max(found["Age chart"], 12), 25),
        "Group chart": (groups, 25),
        "Histogram": (81, 8),
        "Warnings": (_MOST_WARNINGS, 1),
        "Methods": (_MOST_SENTENCES, 1),
    }
    whole = book.table(call, sum(rows + 1 for rows, _ in sizes.values()), 26)
    parts = {}
    for name, (rows, columns) in sizes.items():
        # Sending cells is the cost, so each part is sent no more columns than it can fill.
        own = whole.part(slice(None), slice(0, columns + 3))
        parts[name] = book.table(Call("TBXL_PART", own, name), rows, columns)
    for name, part in parts.items():
        if not name.endswith("chart"):
            book.report(name, part)
    page.notes(3, 0, _SPAN, whole.part(0, 0), grid=grid)

    _flow(page, parts["Flow"], 6)
    row = 8 + len(FLOW)
    page.put(row, 0, "Prevalence and annual risk of infection", "section")
    page.headings(row + 1, 0, [Shown("Group", "label")])
    page.put(row + 2, 0, "All", "strong")
    estimates = page.take(row + 1, 1, parts["Estimates"], _METHODS, _FIGURES)
    page.rule_filled_rows(estimates.down(0), 0, _SPAN - 2)
    page.headline("Report: prevalence and annual risk", parts["Estimates"], _FIGURES[:11])

    warnings = book.take(parts["Warnings"], _MOST_WARNINGS, ["Warning"])
    for (text,) in warnings.cells:
        book.remark(TAB, text)
    lines = max(7, sum(ceil(len(text) / _LETTERS_A_LINE) for (text,) in warnings.cells) + 1)
    row += _METHODS + 3
    page.put(row, 0, "Warnings", "section")
    page.paragraph(row + 1, 0, _SPAN, listed(warnings), "note", lines)
    row += lines + 1
    page.put(row, 0, "Methods", "section")
    page.paragraph(
        row + 1,
        0,
        _SPAN,
        unless_error(joined(book.take(parts["Methods"], _MOST_SENTENCES, ["Sentence"]))),
        lines=6,
    )

    breaks = [row + 7]
    breaks += report_charts.draw(page, parts, estimates, row + 7, _SPAN)
    last = _groups(page, parts["Groups"], breaks[-1], _METHODS * groups)
    page.sheet.set_h_pagebreaks(breaks)
    if filled and book.target is Target.VALUES:
        # Nothing will grow into the spare rows, which would print as empty pages.
        last = breaks[-1] + found["Groups"] + 2
    page.prints((0, 0, last, _SPAN - 1))


def _flow(page: Page, flow: Area, row: int) -> None:
    page.put(row - 1, 0, "Who is in the analysis", "section")
    page.headings(row, 0, [Shown("Step", "label")])
    for at, step in enumerate(FLOW, row + 1):
        page.put(at, 0, step, "strong ruled" if step in _SUBTOTALS else "indent ruled")
    shown = [
        Shown("People", "count ruled", width=17),
        Shown("Share", "0.0% ruled", "Of listed", 10),
    ]
    page.take(row, 1, flow, FLOW, shown)
    page.headline("Report: who is in the analysis", flow, [Shown("Step", "label"), *shown])


def _groups(page: Page, groups: Area, row: int, room: int) -> int:
    page.put(row, 0, "By age and by each grouping", "section")
    page.notes(row + 1, 0, _SPAN, groups, room, lines=1)
    shown = [
        Shown("Label", "strong label shrink", "Group"),
        *_FIGURES,
        Shown("Note", "note indent wrap"),
    ]
    table = page.take(row + 2, 0, groups, room, shown)
    page.rule_filled_rows(table.down(0), 0, _SPAN - 1, "top")
    return row + 2 + room
