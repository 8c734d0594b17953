"""The Report sheet, where the user works. Its words and tables come ready from one call."""

from collections.abc import Mapping
from itertools import pairwise
from math import ceil

from tbxl_udfs.sheet_functions.report.people_report import Outcome
from tbxl_udfs.sheet_functions.report.text import FIRST_PAGE, OF_LIMITATIONS, PAGE, WARNING_ROWS
from tbxl_workbook.model import Target
from tbxl_workbook.sheets import annex, numbers, printed_tables, report_charts
from tbxl_workbook.sheets.printed_tables import STYLES, STYLES_BESIDE
from tbxl_workbook.sheets.report_blocks import Block, Blocks, Wired
from tbxl_workbook.terminal import wrapped
from tbxl_workbook.writing.book import Book, Printed
from tbxl_workbook.writing.formulas import (
    Area,
    Formula,
    Native,
    first_of,
    fixed,
    joined,
    or_empty,
    or_space,
    unless_error,
)
from tbxl_workbook.writing.page import NOT_LIVE, Page

TAB = "Report"
PEOPLE_NAME = "people_data"

BLOCKS = {
    "Labels": Block(
        ["Text"],
        (
            *("Title", "How read", "Filter", "Methods", "Limitations", "Tables", "Annex"),
            *report_charts.LABELS,
        ),
    ),
    "Summary": Block(["Text"], 5, spare=1),
    "First warnings": Block(["Style", "Text"], WARNING_ROWS, is_fixed=True),
    "Later cautions": Block(["Style", "Text"], FIRST_PAGE, spare=4),
    "Methods": Block(["Text"], 14, spare=1),
    "Limitations": Block(["Text"], 5, is_fixed=True),
    "Main tables": Block(printed_tables.COLUMNS, FIRST_PAGE + 4 * PAGE, spare=40),
    **report_charts.BLOCKS,
    **annex.BLOCKS,
    **numbers.BLOCKS,
}
# A gap and two columns stand beside the tables. All of them print on A4 at over 80%, so that 10
# points stay above 8. The summary, the warnings and the first chart end with the first of the two,
# and so fit a screen 1366 pixels wide beside an open sidebar.
_WIDTHS_BESIDE = (2, 14, 45)
_BESIDE, _LAST = STYLES_BESIDE + 2, STYLES_BESIDE + 3
_TOP, _FIRST_CHART = 2, 3
# A chart may grow so many times as high, to reach the foot of its page.
_MOST_GROWTH = 1.6
# What a row's height holds of the summary, and of a paragraph beside the tables.
_LETTERS_A_ROW, _LETTERS_A_ROW_BESIDE = 155, 92
_EMPTY = "Paste your survey on People, and check its columns on Setup. The report appears here."
_DELETED = (
    "All of People's rows or columns were deleted, which broke the link to it. Undo that (Ctrl+Z). "
    "Or save this file, and run tbxl repair on it or drop it on drop-your-file-here.cmd. To empty "
    "People, select it and press Delete."
)
_IN_TERMINAL = (
    "estimates",
    "earlier",
    "flow",
    "visits",
    "definitions",
    "conversion",
    "rounds",
    "adjustments",
    "numbers",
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
    "Numbers infected",
    "Conversion by definition",
    "Visits",
    "Participation",
    "Cluster results",
    "Earlier surveys",
    "Trend",
)


def draw(page: Page, blocks: Blocks, wired: Wired) -> None:
    printed_tables.prepare(page)
    page.widths(_BESIDE - 1, _WIDTHS_BESIDE)
    page.cell(0, 0, first_of(blocks.label("Title"), "Survey of tuberculosis infection"), "title")
    page.explain(or_space(_how_read(blocks, wired)), "source")

    summary = status(blocks, *_staleness(page), joined(blocks["Summary"]))
    rows = max(4, _rows_for(blocks["Summary"], page, _LETTERS_A_ROW))
    page.paragraph(_TOP, 0, _LAST, summary, "lead panel", rows)
    row = _TOP + rows
    printed_tables.notes(page, (row, 0), blocks["First warnings"], "label", STYLES)
    size = WARNING_ROWS, _LAST - _FIRST_CHART
    report_charts.draw(page, blocks, report_charts.FIRST, (row, _FIRST_CHART), size)

    # The tables have no fixed room between them, since they flow in one block to the end.
    row += WARNING_ROWS
    page.cell(row, 0, unless_error(blocks.label("Tables")), "section")
    tables = printed_tables.tables(page, row + 1, blocks["Main tables"])
    # A template prints all the rows that it has.
    filled = blocks.filled.get("Main tables", len(tables.cells))
    # More than enough printed pages.
    tops = [0, *range(tables.row + FIRST_PAGE, len(tables.cells) + 20 * PAGE, PAGE)]
    _print(page, tops, max(_beside(page, blocks, tables.row, tops), tables.row + filled), tables)
    annex.draw(Page(page.book, annex.TAB), blocks)
    numbers.draw(Page(page.book, numbers.TAB), blocks)


def status(blocks: Blocks, *before: Formula) -> Formula:
    """Unless there is something to say ``before`` it: a refusal, a question, or what to do."""
    said = first_of(blocks.refusal, *before, joined(blocks["Status"]), _EMPTY)
    pattern = f'IF(ISERROR(ROWS({PEOPLE_NAME})),"{_DELETED}",{{0}})'
    return Native(pattern, lambda part: part.value, unless_error(said, NOT_LIVE))


def of_filter(blocks: Blocks, wired: Wired) -> Formula:
    """Return the warning that a filter on People is ignored, or "" if there is none."""
    return unless_error(
        fixed('IF({0}=1,{1},"")', "", wired.has_hidden_rows, blocks.label("Filter"))
    )


def _how_read(blocks: Blocks, wired: Wired) -> Formula:
    """Return the line above the results: their source, and how it was read."""
    parts = or_empty(wired.source), unless_error(blocks.label("How read"))
    pattern = '{0}&IF(AND({0}<>"",{1}<>""),": ","")&{1}'
    both = Native(pattern, lambda *own: ": ".join(filter(None, (p.value for p in own))), *parts)
    return first_of(of_filter(blocks, wired), both)


def _staleness(page: Page) -> list[Formula]:
    return [page.book.staleness] if page.book.staleness else []


def keep_results(book: Book, outcome: Outcome) -> None:
    """For the terminal, and for --json, which stays English."""
    if (found := outcome.report) is None:
        book.remark(TAB, outcome.status)
        return
    book.survey_report = found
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
    how_read = [wrapped(found.say(found.how_read)), ""] if found.how_read else []
    compared = ("crude", "adjusted") if found.settings.reference else ()
    book.printed.append(Printed("", lines=[*how_read, *found.text([*_IN_TERMINAL, *compared])]))
    for note in found.warnings:
        book.remark(TAB, found.say(note))


def _rows_for(pieces: Area, page: Page, letters: int) -> int:
    """The rows of a paragraph. A live one must hold all that its pieces can."""
    if page.book.target is Target.VALUES:
        return 1 + ceil(sum(len(piece) + 1 for (piece,) in pieces.cells) / letters)
    return ceil(240 * len(pieces.cells) / letters)


def _beside(page: Page, blocks: Blocks, row: int, pages: list[int]) -> int:
    """Draw the other cautions, the other charts and the methods. Return the next row."""
    cautions = blocks["Later cautions"]
    printed_tables.notes(page, (row, _BESIDE), cautions, "label", STYLES_BESIDE)
    heights = report_charts.heights(blocks)
    methods = 1 + _rows_for(blocks["Methods"], page, _LETTERS_A_ROW_BESIDE)
    places = _packed(heights | {"Methods": methods}, row + len(cautions.cells), pages)
    for name in heights:
        report_charts.draw(
            page, blocks, name, (places[name].start, _BESIDE), (len(places[name]), 2)
        )
    # One cell, so that it can be copied as the paragraph that it is.
    rows, text = places["Methods"], unless_error(_methods(blocks))
    page.cell(rows.start, _BESIDE, unless_error(blocks.label("Methods")), "section")
    page.paragraph(rows.start + 1, _BESIDE, 2, text, lines=len(rows) - 1)
    return max(each.stop for each in places.values())


def _methods(blocks: Blocks) -> Formula:
    """With the limitations, if the warnings have left no room for them among the cautions."""
    methods, styles_beside = joined(blocks["Methods"]), blocks["Later cautions"].down(0)
    sections = f'SUMPRODUCT(--(LEFT({{1}},99)="{OF_LIMITATIONS}"))'
    pattern = f'{{0}}&IF(AND({sections}=0,LEN({{3}})>0),CHAR(10)&{{2}}&". "&{{3}},"")'
    limitations = blocks.label("Limitations"), joined(blocks["Limitations"])
    # As it is written, a workbook has room for all its cautions.
    return fixed(pattern, methods.value, methods, styles_beside, *limitations)


def _packed(heights: Mapping[str, int], row: int, pages: list[int]) -> dict[str, range]:
    """The rows of each part, from ``row`` down. Next comes the first that the page can hold."""
    places: dict[str, range] = {}
    while waiting := [name for name in heights if name not in places]:
        foot = next((top for top in pages if top > row), row + PAGE)
        fitting = [name for name in waiting if row + min(heights[name], PAGE) <= foot]
        if fitting:
            name = fitting[0]
            places[name] = range(row, row + heights[name])
            row += heights[name]
            continue
        for name, rows in places.items():
            if rows.stop == row:
                grown = rows.start + int(_MOST_GROWTH * len(rows))
                places[name] = range(rows.start, min(foot, grown))
        row = foot
    return places


def _print(page: Page, tops: list[int], end: int, tables: Area) -> None:
    """Spare rows would print as blank pages, so the range ends with the last page in use."""
    pages = [(top, 0, below - 1, _LAST) for top, below in pairwise(tops) if top < end]
    page.past_print(tables.row - 1, _BESIDE, tables, last_printed=pages[-1][2])
    page.prints(*pages)
