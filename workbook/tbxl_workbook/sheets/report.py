"""The Report sheet: what goes to the ministry. Its words and tables come ready from one call."""

from math import ceil

from xlsxwriter.utility import xl_rowcol_to_cell

from tbxl.report import paper
from tbxl_udfs.sheet_functions.report.text import CELLS, LETTERS_A_LINE
from tbxl_udfs.sheet_functions.report.whole import Outcome
from tbxl_workbook.model import Target
from tbxl_workbook.sheets import numbers, report_charts
from tbxl_workbook.sheets.report_blocks import Block, Blocks
from tbxl_workbook.writing import styles
from tbxl_workbook.writing.book import Book, Printed
from tbxl_workbook.writing.formulas import (
    Area,
    Formula,
    Native,
    joined,
    or_space,
    unless_error,
)
from tbxl_workbook.writing.page import NOT_LIVE, ROW_HEIGHT, Page

TAB = "Report"
PEOPLE_NAME = "people_data"

_LABELS = (
    "Title",
    "Estimates",
    "Warnings",
    "Methods",
    "Limitations",
    "Tables",
    *report_charts.LABELS,
)
BLOCKS = {
    "Labels": Block(["Text"], _LABELS),
    "Summary": Block(["Text"], 5, spare=1),
    "Estimates": Block(["Style", *CELLS], 7, spare=1),
    "Warnings": Block(["Style", "Text"], 16, spare=4),
    "Methods": Block(["Text"], 13, spare=1),
    "Limitations": Block(["Text"], 4, spare=1),
    "Table notes": Block(["Style", "Text"], 10, spare=3),
    "Tables": Block(["Style", *CELLS], 190, spare=60),
    **report_charts.BLOCKS,
    **numbers.BLOCKS,
}
# On A4 this prints at over 80%, so that 10 points stay above 8.
_WIDTHS = (28, 17, 17, 17, 17, 6, 4)
_SPAN = len(_WIDTHS)
# A hidden column has each row's style, for conditional formats cannot look at another sheet.
_STYLE = _SPAN
_ROWS_A_PAGE = report_charts.ROWS_A_PAGE
_LOOKS = {
    paper.HEADING: {"bold": True, "font_color": "#FFFFFF", "bg_color": styles.NAVY},
    paper.TOTAL: {"bold": True, "bg_color": "#EEF2F7"},
    paper.DOUBTFUL: {"italic": True, "font_color": styles.RED},
    paper.PLAIN: {"bottom": 1, "bottom_color": styles.RULE},
}
_EMPTY = "Paste your survey on People, and check its columns on Setup. The report appears here."
_DELETED = (
    "All of People's rows or columns were deleted, which cut this workbook's link to it. Undo "
    "that (Ctrl+Z), or start from a new template. To empty People, select it and press Delete."
)
_PAST_PRINT = "The tables have grown past the print range. Select them, and set the range again."
_IN_TERMINAL = (
    "estimates",
    "flow",
    "conversion",
    "rounds",
    "adjustments",
    "igra",
    "agreement",
    "groups",
)
_JSON = (
    "Comparisons",
    "Adjustments",
    "Rounds",
    "Declines",
    "IGRA",
    "Agreement",
    "Responses",
    "Two tests",
    "Conversion",
)


def draw(page: Page, blocks: Blocks, source: Area, outcome: Outcome | None) -> None:
    if outcome:
        _keep_results(page.book, outcome)
    # A height of its own stops LibreOffice from fitting rows, and moving them under the charts.
    page.sheet.set_default_row(ROW_HEIGHT + 0.05)
    page.widths(0, _WIDTHS)
    page.sheet.set_column(_STYLE, _STYLE, 0, None, {"hidden": True})
    page.sheet.set_row(0, 26)
    page.cell(0, 0, _first_of(blocks.label("Title"), "Survey of tuberculosis infection"), "title")
    page.explain(or_space(source), "note")

    lines = _lines_of(blocks["Summary"], page, LETTERS_A_LINE - 8, least=2)
    page.paragraph(
        2, 0, _SPAN, status(blocks, *_staleness(page), joined(blocks["Summary"])), "lead", lines
    )
    row = _section(page, 2 + lines, blocks.label("Estimates"))
    row = _section(page, _table(page, row, blocks["Estimates"]), blocks.label("Warnings"))
    row = _text(page, row, blocks["Warnings"])
    for name in ("Methods", "Limitations"):
        row = _section(page, row, blocks.label(name))
        lines = _lines_of(blocks[name], page, LETTERS_A_LINE, least=1)
        page.paragraph(row, 0, _SPAN, unless_error(joined(blocks[name])), lines=lines)
        row += lines
    tables_start = row + 1
    row = _section(page, row, _first_of(blocks.label("Tables"), "Tables appear here"))
    row = _text(page, row, blocks["Table notes"]) + 1
    end = _table(page, row, blocks["Tables"])

    printed_to = row + blocks.filled.get("Tables", _ROWS_A_PAGE + 20)
    _print(page, blocks, (tables_start, printed_to, end))
    numbers.draw(Page(page.book, numbers.TAB), blocks)


def status(blocks: Blocks, *before: Formula) -> Formula:
    """Unless there is something to say ``before`` it: a refusal, a question, or what to do."""
    said = _first_of(blocks.refusal, *before, joined(blocks["Status"]), _EMPTY)
    pattern = f'IF(ISERROR(ROWS({PEOPLE_NAME})),"{_DELETED}",{{0}})'
    return Native(pattern, lambda part: part.value, unless_error(said, NOT_LIVE))


def _staleness(page: Page) -> list[Formula]:
    return [page.book.staleness] if page.book.staleness else []


def _keep_results(book: Book, outcome: Outcome) -> None:
    """For the terminal, and for --json, which stays English."""
    if (found := outcome.report) is None:
        book.remark(TAB, outcome.status)
        return
    book.keep("Flow", found.flow.to_rows())
    book.keep("Estimates", found.estimates.to_rows())
    book.keep("Groups", found.groups.to_rows())
    book.keep("Histogram", found.histogram.to_rows())
    book.keep("Warnings", [["Warning"], *([note] for note in found.warnings)])
    book.keep("Methods", [["Sentence"], *([note] for note in found.methods)])
    book.keep("Summary", [["Sentence"], *([note] for note in found.summary)])
    book.keep("Headline", found.headline.to_rows())
    book.keep("Limitations", [["Sentence"], *([note] for note in found.limitations)])
    for name in _JSON:
        if table := getattr(found, name.lower().replace(" ", "_")):
            book.keep(name, table.to_rows())
    compared = ("crude", "adjusted") if found.settings.reference else ()
    book.printed.append(Printed("", lines=found.text([*_IN_TERMINAL, *compared])))
    for note in found.warnings:
        book.remark(TAB, found.say(note))


def _first_of(*texts: Formula | str) -> Formula:
    """The first that is not empty. The last is a constant."""
    *formulas, otherwise = texts
    parts = [each for each in formulas if isinstance(each, Formula)]
    pattern = "".join(f"IF(LEN({{{i}}}),{{{i}}}," for i in range(len(parts)))
    value = next((part.value for part in parts if part.value), otherwise)
    return Native(f'{pattern}"{otherwise}"{")" * len(parts)}', lambda *_: value, *parts)


def _lines_of(pieces: Area, page: Page, letters: int, least: int) -> int:
    """The lines of a paragraph. A live one must hold all that its pieces can."""
    if page.book.target is Target.VALUES:
        length = sum(len(piece) + 1 for (piece,) in pieces.cells)
    else:
        length = 240 * len(pieces.cells)
    return max(least, ceil(length / letters))


def _section(page: Page, row: int, title: Formula) -> int:
    page.cell(row + 1, 0, unless_error(title), "section")
    return row + 2


def _table(page: Page, row: int, block: Area) -> int:
    looks = ["label shrink", *["right shrink"] * (len(CELLS) - 2), "label quiet"]
    page.show(row, 0, block.part(slice(None), slice(1, None)), looks)
    return _styled(page, row, block, _SPAN, list(_LOOKS))


def _text(page: Page, row: int, block: Area) -> int:
    """Lines that run on over the empty cells beside them."""
    page.show(row, 0, block.down(1), ["note"])
    return _styled(page, row, block, 1, [paper.DOUBTFUL])


def _styled(page: Page, row: int, block: Area, span: int, looks: list[str]) -> int:
    page.show(row, _STYLE, block.down(0), [""])
    end, style = row + len(block.cells), xl_rowcol_to_cell(row, _STYLE, col_abs=True)
    for name in looks:
        # In LibreOffice, an add-in's text equals no literal until a function has copied it.
        page.when(f'=LEFT({style},99)="{name}"', _LOOKS[name], row, 0, end - 1, span - 1)
    return end


def _print(page: Page, blocks: Blocks, rows: tuple[int, int, int]) -> None:
    """Spare rows would print as blank pages, so the range ends with the last page in use."""
    tables_start, filled_to, end = rows
    pages = ceil((filled_to - tables_start) / _ROWS_A_PAGE)
    last = min(tables_start + pages * _ROWS_A_PAGE, end) - 1
    if last + 1 < end:
        first_unprinted = Area(TAB, last + 1, _STYLE, [[""], [""]])
        pattern = f'IF(SUMPRODUCT(LEN({{0}}))>0,"{_PAST_PRINT}","")'
        page.cell(tables_start - 1, 0, Native(pattern, lambda _: "", first_unprinted), "warning")
    words, tables = (0, 0, tables_start - 2, _SPAN - 1), (tables_start, 0, last, _SPAN - 1)
    page.prints(words, tables, *report_charts.draw(page, blocks, _STYLE + 1), landscape=False)
