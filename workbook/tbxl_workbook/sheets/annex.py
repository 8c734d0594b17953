"""The Annex sheet: participation, every measure of comparison, and the groups by each method."""

from tbxl_udfs.sheet_functions.report.text import ANNEX_PAGE
from tbxl_workbook.sheets import printed_tables
from tbxl_workbook.sheets.report_blocks import Block, Blocks
from tbxl_workbook.writing.formulas import first_of, or_space, unless_error
from tbxl_workbook.writing.page import Page

TAB = "Annex"
_NAME, _TOP = "Annex tables", 3
BLOCKS = {_NAME: Block(printed_tables.COLUMNS, 3 * ANNEX_PAGE, spare=30)}


def draw(page: Page, blocks: Blocks) -> None:
    """Draw the Annex sheet. In an empty template, all of its rows print."""
    printed_tables.prepare(page)
    page.cell(0, 0, first_of(unless_error(blocks.label("Annex")), TAB), "title")
    page.explain(or_space(blocks.label("Tables")))
    tables = printed_tables.tables(page, _TOP, blocks[_NAME])
    rows = max(blocks.filled.get(_NAME, len(tables.cells)), 1)
    tops = range(_TOP, _TOP + rows, ANNEX_PAGE)
    pages = [
        (0 if top == _TOP else top, 0, top + ANNEX_PAGE - 1, printed_tables.SPAN - 1)
        for top in tops
    ]
    page.past_print(_TOP - 1, 0, tables, last_printed=pages[-1][2])
    page.prints(*pages, landscape=False)
