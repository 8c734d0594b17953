"""A worksheet that takes a long table whole, which is many times as fast as cell by cell.

It uses parts of XlsxWriter that are not public, which is one reason why that version is capped.
"""

from collections.abc import Sequence
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

_LONGEST_TEXT = 32_767
# Stands for the row's number, so that equal values in a column share their XML.
_ROW = "#"


class LongTableWorksheet(Worksheet):  # type: ignore[misc]
    dim_rowmax: int | None
    _long_rows = ""

    def write_below_first_row(self, columns: Sequence[Sequence[Any]], date_format: Any) -> None:
        """Nothing else may be written below the first row. Text is always text."""
        if not columns or not columns[0]:
            return
        cells = [self._column(at, column, date_format) for at, column in enumerate(columns)]
        rows = enumerate(map("".join, zip(*cells, strict=True)), 2)
        self._long_rows = "".join(
            [f'<row r="{n}">{row.replace(_ROW, str(n))}</row>' for n, row in rows]
        )
        self._check_dimensions(len(columns[0]), len(columns) - 1)

    def _column(self, at: int, column: Sequence[Any], date_format: Any) -> list[str]:
        start = f'<c r="{xl_col_to_name(at)}{_ROW}"'

        def xml(cell: Any) -> str:
            return "" if cell is None else f"{start}{self._content(cell, date_format)}</c>"

        if bool in set(map(type, column)):
            # True and 1 would be one key.
            return list(map(xml, column))
        written = {cell: xml(cell) for cell in dict.fromkeys(column)}
        return list(map(written.__getitem__, column))

    def _content(self, cell: Any, date_format: Any) -> str:
        if isinstance(cell, bool):
            return f' t="b"><v>{cell:d}</v>'
        if isinstance(cell, float | int) and abs(cell) < float("inf"):
            return f"><v>{cell:.16G}</v>"
        if isinstance(cell, date):
            days = self._convert_date_time(cell)
            return f' s="{date_format._get_xf_index()}"><v>{days:.16G}</v>'
        index = self.str_table._get_shared_string_index(str(cell)[:_LONGEST_TEXT])
        return f' t="s"><v>{index}</v>'

    def _write_rows(self) -> None:
        last_row = self.dim_rowmax
        if self._long_rows:
            # The base class would visit each of the long table's rows, and find nothing there.
            self.dim_rowmax = 0
        super()._write_rows()
        self.dim_rowmax = last_row
        self.fh.write(self._long_rows)
