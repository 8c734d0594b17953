"""A worksheet that keeps its cells as XML, and so is several times as fast as XlsxWriter's.

It uses private parts of XlsxWriter, which is one reason for the upper limit on its version.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from html import escape
from itertools import repeat, starmap
from typing import Any

from xlsxwriter.worksheet import Worksheet

from tbxl.inputs.layout.headings import letter_of
from tbxl.inputs.values.encoded import Encoded

_LONGEST_TEXT = 32_767
# Cells of a longer table are written without their addresses, which halves its size. Shorter
# tables keep them, because some libraries need them.
_MOST_ADDRESSED = 20_000
# This is a placeholder for the row's number, so that equal values in a column share their XML.
_ROW = "#"
# Excel needs this value for a gap in a chart's data, because it would plot text as zero.
NOT_AVAILABLE = "#N/A"


class QuickWorksheet(Worksheet):  # type: ignore[misc]
    """A worksheet that turns each cell into XML as it is written.

    Rows and columns count from 0. A ``look`` is an XlsxWriter format, or None.
    """

    def __init__(self) -> None:
        super().__init__()
        # By row and column: a cell's XML, from just after its address.
        self._cells: defaultdict[int, dict[int, str]] = defaultdict(dict)
        self._long_rows = ""

    def constant(self, row: int, column: int, value: Any, look: Any) -> None:
        """Write a constant. Text is always text, whatever it starts with."""
        self._cells[row][column] = _style(look) + self._content(value)

    def constants(self, row: int, column: int, rows: Sequence[Sequence[Any]]) -> None:
        """Write a block of constants with no format. Here "" is text, not an empty cell."""
        empty = self._content("")
        for at, line in enumerate(rows, row):
            own = [empty if cell == "" else self._content(cell) for cell in line]
            self._cells[at].update(enumerate(own, column))

    def formula(
        self, row: int, column: int, text: str, value: Any, look: Any, over: str = ""
    ) -> None:
        """Write a formula and its stored value. For an array formula, ``over`` is its range."""
        if isinstance(value, str):
            kind = "e" if value == NOT_AVAILABLE else "str"
            stored = escape(self._escape_control_characters(value), False) if value else ""
        else:
            kind, stored = "b" if isinstance(value, bool) else "n", f"{value or 0:.16G}"
        start = f'<f t="array" ref="{over}">' if over else "<f>"
        content = f"{start}{escape(text, False)}</f><v>{stored}</v></c>"
        self._cells[row][column] = f'{_style(look)} t="{kind}">{content}'

    def words_in_formulas(self) -> set[str]:
        """Return the words in the formulas of cells and conditional formats, such as names."""
        cells = (xml for row in self._cells.values() for xml in row.values() if "<f" in xml)
        rules = (rule["criteria"] for own in self.cond_formats.values() for rule in own)
        return set(re.findall(r"\w+", " ".join([*cells, *rules])))

    def table_below_first_row(self, columns: Sequence[Sequence[Any]], date_look: Any) -> None:
        """Write columns of values from cell A2 down. Nothing else may be written in those rows."""
        if not columns or not columns[0]:
            return
        is_addressed = len(columns[0]) <= _MOST_ADDRESSED

        def written(at: int, column: Sequence[Any]) -> list[str]:
            start = f'<c r="{letter_of(at)}{_ROW}"' if is_addressed else "<c"

            def xml(cell: Any) -> str:
                look = date_look if isinstance(cell, date) else None
                return f"{start}{_style(look)}{self._content(cell)}"

            return Encoded.of(column).converted(xml)

        numbers = range(2, 2 + len(columns[0]))
        starts = [f'</row><row r="{number}">' for number in numbers]
        rows = map("".join, zip(starts, *starmap(written, enumerate(columns)), strict=True))
        if is_addressed:
            rows = map(str.replace, rows, repeat(_ROW), map(str, numbers))
        self._long_rows = "".join(rows).removeprefix("</row>") + "</row>"
        self._check_dimensions(len(columns[0]), len(columns) - 1)

    def _content(self, cell: Any) -> str:
        """Return a constant cell's XML, from just after its address and style."""
        if cell is None:
            return "/>"
        if isinstance(cell, bool):
            return f' t="b"><v>{cell:d}</v></c>'
        if isinstance(cell, date):
            cell = self._convert_date_time(cell)
        if isinstance(cell, float | int) and abs(cell) < float("inf"):
            return f"><v>{cell:.16G}</v></c>"
        index = self.str_table._get_shared_string_index(str(cell)[:_LONGEST_TEXT])
        return f' t="s"><v>{index}</v></c>'

    def _write_dimension(self) -> None:
        if self._cells:
            self._check_dimensions(0, 0)
            self._check_dimensions(max(self._cells), max(map(max, self._cells.values())))
        super()._write_dimension()

    def _write_rows(self) -> None:
        """Write the rows, from the cells kept here and those in XlsxWriter's own table.

        That table has the links, and the other cells of each merged range.
        """
        for row in sorted({*self._cells, *self.table, *self.row_info}):
            self._write_row(row, None, self.row_info.get(row))
            own, others, number = self._cells.get(row, {}), self.table.get(row), row + 1
            if others:
                for at in sorted({*own, *others}):
                    if at in own:
                        self.fh.write(f'<c r="{letter_of(at)}{number}"{own[at]}')
                    else:
                        self._write_cell(row, at, others[at])
            else:
                cells = [f'<c r="{letter_of(at)}{number}"{own[at]}' for at in sorted(own)]
                self.fh.write("".join(cells))
            self.fh.write("</row>")
        self.fh.write(self._long_rows)


def _style(look: Any) -> str:
    return "" if look is None else f' s="{look.xf_index or look._get_xf_index()}"'
