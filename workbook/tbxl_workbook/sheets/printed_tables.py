"""Blocks of the Report's tables and notes, in which each row names its own style."""

from collections.abc import Mapping
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from tbxl.report import paper
from tbxl_udfs.sheet_functions.report.text import CELLS, FOOTNOTE, OF_LIMITATIONS, SECTION
from tbxl_workbook.writing import styles
from tbxl_workbook.writing.formulas import Area
from tbxl_workbook.writing.page import ROW_HEIGHT, Page

# The last cell is not needed, because the labels already include their marks.
COLUMNS = ["Style", *CELLS[:-1]]
WIDTHS = (35, 16, 17.5, 17.5, 16, 11)
SPAN = len(WIDTHS)
# Hidden columns hold each row's style, because conditional formats cannot refer to another sheet.
STYLES, STYLES_BESIDE = SPAN, SPAN + 1
_OF_TABLES: dict[str, dict[str, Any]] = {
    paper.HEADING: {"bold": True, "font_color": "#FFFFFF", "bg_color": styles.NAVY},
    paper.TOTAL: {"bold": True, "bg_color": styles.PALE},
    paper.DOUBTFUL: styles.DOUBTFUL,
    paper.PLAIN: {"bottom": 1, "bottom_color": styles.RULE},
    FOOTNOTE: {"font_color": styles.GREY},
}
_OF_NOTES: dict[str, dict[str, Any]] = {
    SECTION: {"bold": True, "font_color": styles.NAVY},
    OF_LIMITATIONS: {"bold": True, "font_color": styles.NAVY},
    paper.DOUBTFUL: styles.DOUBTFUL,
}


def prepare(page: Page) -> None:
    """Set the columns and rows of a sheet of these tables."""
    # A custom height stops LibreOffice from resizing rows, which would move them under the charts.
    page.sheet.set_default_row(ROW_HEIGHT + 0.05)
    page.widths(0, WIDTHS)
    page.hide_columns(STYLES, STYLES_BESIDE)
    page.sheet.set_row(0, 26)


def tables(page: Page, row: int, block: Area) -> Area:
    """Show a block of tables. Return the hidden cells of their styles."""
    looks = ["label shrink", *["right shrink"] * (SPAN - 1)]
    shown = page.show(row, 0, block.part(slice(None), slice(1, None)), looks)
    return _styled(page, shown, block.down(0), STYLES, _OF_TABLES)


def notes(page: Page, at: tuple[int, int], block: Area, look: str, styles_in: int) -> Area:
    """Show a block of notes, with their styles in the hidden column ``styles_in``."""
    return _styled(page, page.show(*at, block.down(1), [look]), block.down(0), styles_in, _OF_NOTES)


def _styled(
    page: Page, shown: Area, names: Area, column: int, looks: Mapping[str, dict[str, Any]]
) -> Area:
    """Format each row of ``shown`` by the name of its style.

    The names are copied to the hidden ``column``, and those cells are returned.
    """
    style = xl_rowcol_to_cell(shown.row, column, col_abs=True)
    for name, look in looks.items():
        # In LibreOffice, an add-in's text equals no literal until a function has copied it.
        page.when(f'=LEFT({style},99)="{name}"', look, *shown.bounds)
    return page.show(shown.row, column, names, [""])
