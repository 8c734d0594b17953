"""The Report sheet, where the user works. One call gives all of its text and tables."""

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
# A gap and two columns are beside the tables. The whole width prints on A4 at a scale over 80%, so
# 10-point text stays above 8 points. The summary, the warnings and the first chart end with the
# first of the two columns, so they fit a screen 1366 pixels wide beside an open sidebar.
_WIDTHS_BESIDE = (2, 9, 48)
_BESIDE, _LAST = STYLES_BESIDE + 2, STYLES_BESIDE + 3
_TOP, _FIRST_CHART = 2, 3
# A chart's height may be multiplied by at most this, to reach the bottom of its page.
_MOST_GROWTH = 1.6
# The number of characters in one row of the summary, and of a paragraph beside the tables.
_LETTERS_A_ROW, _LETTERS_A_ROW_BESIDE = 155, 92
# A paragraph that recalculates has space for this many characters in each of its pieces.
_LETTERS_A_PIECE = 240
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
    """Draw the sheets Report, Annex and Numbers."""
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

    # The tables have no fixed positions, since they follow each other in one block.
    row += WARNING_ROWS
    page.cell(row, 0, unless_error(blocks.label("Tables")), "section")
    tables = printed_tables.tables(page, row + 1, blocks["Main tables"])
    # In an empty template, all the rows print.
    filled = blocks.filled.get("Main tables", len(tables.cells))
    # These are the top rows of more pages than can be needed.
    tops = [0, *range(tables.row + FIRST_PAGE, len(tables.cells) + 20 * PAGE, PAGE)]
    _print(page, tops, max(_beside(page, blocks, tables.row, tops), tables.row + filled), tables)
    annex.draw(Page(page.book, annex.TAB), blocks)
    numbers.draw(Page(page.book, numbers.TAB), blocks)


def status(blocks: Blocks, *before: Formula) -> Formula:
    """Return a formula for the status message: a refusal, a question, or what to do next.

    The first text that is not empty is shown. Those in ``before`` come after a refusal, and before
    the rest.
    """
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
    """Return the cell that says the results are out of date, as a list of one or none."""
    return [page.book.staleness] if page.book.staleness else []


def keep_results(book: Book, outcome: Outcome) -> None:
    """Keep the Report's results for the terminal, and for --json, which is always in English."""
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
    """Return the number of rows that a paragraph needs, at ``letters`` characters a row.

    A paragraph that recalculates needs space for the longest text that its pieces can hold.
    """
    if page.book.target is Target.VALUES:
        return 1 + ceil(sum(len(piece) + 1 for (piece,) in pieces.cells) / letters)
    return ceil(_LETTERS_A_PIECE * len(pieces.cells) / letters)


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
    # The methods are in one cell, so that the user can copy them as one paragraph.
    rows, text = places["Methods"], unless_error(_methods(blocks))
    page.cell(rows.start, _BESIDE, unless_error(blocks.label("Methods")), "section")
    page.paragraph(rows.start + 1, _BESIDE, 2, text, lines=len(rows) - 1)
    return max(each.stop for each in places.values())


def _methods(blocks: Blocks) -> Formula:
    """Return a formula for the methods paragraph.

    It ends with the limitations if the warnings have left no space for them among the cautions.
    """
    methods, styles_beside = joined(blocks["Methods"]), blocks["Later cautions"].down(0)
    sections = f'SUMPRODUCT(--(LEFT({{1}},99)="{OF_LIMITATIONS}"))'
    pattern = f'{{0}}&IF(AND({sections}=0,LEN({{3}})>0),CHAR(10)&{{2}}&". "&{{3}},"")'
    limitations = blocks.label("Limitations"), joined(blocks["Limitations"])
    # A newly written workbook has space for all its cautions, so the value has no limitations.
    return fixed(pattern, methods.value, methods, styles_beside, *limitations)


def _packed(heights: Mapping[str, int], row: int, pages: list[int]) -> dict[str, range]:
    """Return the rows of each chart or paragraph, placed from ``row`` down within printed pages.

    ``pages`` has the top row of each page. The parts keep the order of ``heights``, but one that
    does not fit in the rest of a page waits for the next page. When no more parts fit, the lowest
    part on the page is made taller to use the space.
    """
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
    """Set the print range to end with the last page in use, since spare rows print blank pages."""
    pages = [(top, 0, below - 1, _LAST) for top, below in pairwise(tops) if top < end]
    page.past_print(tables.row - 1, _BESIDE, tables, last_printed=pages[-1][2])
    page.prints(*pages)
