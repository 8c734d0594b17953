"""A worksheet that takes a long table whole, which is many times as fast as cell by cell.

It uses parts of XlsxWriter that are not public, which is one reason why that version is capped.
"""

from collections.abc import Sequence
from datetime import date
from typing import Any

from xlsxwriter.worksheet import Worksheet

_LONGEST_TEXT = 32_767


class LongTableWorksheet(Worksheet):  # type: ignore[misc]
    _long_rows = ""

    def write_below_first_row(self, columns: Sequence[Sequence[Any]], date_format: Any) -> None:
        """Nothing else may be written below the first row. Text is always text."""
        if not columns or not columns[0]:
            return
        cells = [self._column(column, date_format) for column in columns]
        rows = map("".join, zip(*cells, strict=True))
        # A cell with no address follows the one before it, so equal values have equal XML.
        self._long_rows = "".join([f'<row r="{n}">{row}</row>' for n, row in enumerate(rows, 2)])
        self._check_dimensions(len(columns[0]), len(columns) - 1)

    def _column(self, column: Sequence[Any], date_format: Any) -> list[str]:
        if bool in set(map(type, column)):
            # True and 1 would be one key.
            return [self._cell(cell, date_format) for cell in column]
        written = {cell: self._cell(cell, date_format) for cell in dict.fromkeys(column)}
        return list(map(written.__getitem__, column))

    def _cell(self, cell: Any, date_format: Any) -> str:
        if cell is None:
            return "<c/>"
        if isinstance(cell, bool):
            return f'<c t="b"><v>{cell:d}</v></c>'
        if isinstance(cell, float | int) and abs(cell) < float("inf"):
            return f"<c><v>{cell:.16G}</v></c>"
        if isinstance(cell, date):
            days = self._convert_date_time(cell)
            return f'<c s="{date_format._get_xf_index()}"><v>{days:.16G}</v></c>'
        index = self.str_table._get_shared_string_index(str(cell)[:_LONGEST_TEXT])
        return f'<c t="s"><v>{index}</v></c>'

    def _write_rows(self) -> None:
        last_row = self.dim_rowmax
        if self._long_rows:
            # The base class would visit each of the long table's rows, and find nothing there.
            self.dim_rowmax = 0
        super()._write_rows()
        self.dim_rowmax = last_row
        self.fh.write(self._long_rows)
