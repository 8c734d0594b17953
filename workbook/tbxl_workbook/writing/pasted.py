"""A sheet that holds a pasted table of any size and order, and formulas that find its extent.

All the formulas use one name for the whole sheet, which stays valid unless all of the sheet's rows
or columns are deleted.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from xlsxwriter.utility import quote_sheetname

from tbxl.inputs.values.cells import filled_length
from tbxl.inputs.values.encoded import Encoded, from_row
from tbxl_workbook import progress
from tbxl_workbook.model import SHEET_ROWS, Target
from tbxl_workbook.writing.formulas import Area, Corner, Formula, Native, fixed
from tbxl_workbook.writing.page import Page

MOST_COLUMNS = 511
# The smallest and the largest width of a column.
_WIDTHS = (11, 24)


class Pasted:
    """A pasted table. Creating one draws its sheet."""

    def __init__(
        self, page: Page, name: str, headings: Sequence[str], columns: Sequence[list[Any]]
    ) -> None:
        self.book, self.name, self.tab = page.book, name, page.tab
        self.last_row_value = 1 + max(map(filled_length, columns), default=-1)
        self.columns = [
            self._of_full_length(column).under(heading)
            for heading, column in zip(headings, columns, strict=True)
        ]
        self.book.define_range(name, page.tab, f"{quote_sheetname(page.tab)}!$1:${SHEET_ROWS}")
        self.last_row = self._search(SHEET_ROWS - 1, self.last_row_value, self._has_row)
        self._draw(page)

    def _of_full_length(self, column: list[Any]) -> Encoded:
        """Return a column that is cut or padded to the number of rows in the table."""
        rows = max(self.last_row_value - 1, 0)
        if len(column) != rows:
            column = [*column[:rows], *[None] * (rows - len(column))]
        return Encoded.of(column)

    def _draw(self, page: Page) -> None:
        page.sheet.hide_gridlines(1)
        page.sheet.freeze_panes(1, 0)
        page.sheet.set_row(0, None, self.book.format("input_heading unwrapped left"))
        page.sheet.repeat_rows(0)
        # A narrower column shows a date as ###.
        page.sheet.set_column(len(self.columns), MOST_COLUMNS, _WIDTHS[0])
        if self.book.target is not Target.VALUES:
            hint = "Clear this sheet, then paste your whole file here, with its headings."
            page.sheet.data_validation(0, 0, 0, 0, {"validate": "any", "input_message": hint})
        page.prints_no_records(0, 7)
        if not self.book.keeps_records:
            return
        for at, heading in enumerate(column[0] for column in self.columns):
            page.put(0, at, heading, "input_heading unwrapped left")
            page.widths(at, [min(max(len(heading) + 2, _WIDTHS[0]), _WIDTHS[1])])
        self.book.deferred.append(partial(self._fill, page))

    def _fill(self, page: Page) -> None:
        progress.show(f"Writing {page.tab}")
        below = [from_row(column, 1) for column in self.columns]
        page.sheet.table_below_first_row(below, self.book.format("date"))

    def whole(self) -> Formula:
        """Return a formula for all the filled rows and columns.

        Its value is not kept, because ``columns`` has the cells.
        """
        everything = self._range("1,1", f"{SHEET_ROWS},{MOST_COLUMNS}")

        # LibreOffice miscounts a range that starts right of all the filled columns.
        def has_column_after(at: str) -> str:
            return f"COUNTA({everything})>COUNTA({self._range('1,1', f'{SHEET_ROWS},{at}')})"

        before_last = self._search(MOST_COLUMNS, len(self.columns) - 1, has_column_after)
        rows = fixed("MAX(2,{0})", max(2, self.last_row_value), self.last_row)
        columns = fixed("{0}+1", before_last.value + 1, before_last)
        self.book.named[self.name] = whole = Corner(self.name, self.tab, rows, columns)
        return whole

    def rows(self, first: int, last: int) -> Formula:
        """Return a formula for these rows of the table as it was written, counted from 1."""
        cells = [[column[row] for column in self.columns] for row in range(first - 1, last)]
        return Native(self._range(f"{first},1", f"{last},{len(self.columns)}"), lambda: cells)

    def _has_row(self, at: str) -> str:
        """Return a formula that tests whether any cell is filled in row ``at`` or below it."""
        return f"COUNTA({self._range(f'{at},1', f'{SHEET_ROWS},{MOST_COLUMNS}')})>0"

    def _search(self, most: int, found: int, holds: Callable[[str], str]) -> Area:
        """Write a binary search for the last position where ``holds`` is true, and return its cell.

        ``found`` is the answer for the data being written. ``most`` is one less than a power of
        two. Looking at each cell would be far slower.
        """
        reached, step = self.book.cells([[0]]), (most + 1) // 2
        while step:
            value = reached.value + step if reached.value + step <= found else reached.value
            pattern = f"{{0}}+IF({holds(f'{{0}}+{step}')},{step},0)"
            reached = self.book.cells([[fixed(pattern, value, reached)]])
            step //= 2
        return reached

    def _range(self, start: str, end: str) -> str:
        return f"INDEX({self.name},{start}):INDEX({self.name},{end})"
