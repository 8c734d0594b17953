"""The cells of one sheet: constants and formulas."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from tbxl_udfs.adapters.calc import FORMULA_PREFIX
from tbxl_workbook.model import Target
from tbxl_workbook.writing.file import File
from tbxl_workbook.writing.formulas import Area, Formula, as_rows


class _EmptyText(str):
    """Makes XlsxWriter store "" as the text that it is, and not as a number with no digits."""

    def __eq__(self, other: object) -> bool:
        return self is other

    __hash__ = str.__hash__


def _stored(value: Any) -> Any:
    return _EmptyText() if value == "" else value


class Sheet:
    """Rows and columns count from 0."""

    def __init__(self, file: File, tab: str) -> None:
        self._file, self.tab, self.sheet = file, tab, file.worksheets[tab]

    def put(self, row: int, column: int, value: Any, style: str = "") -> None:
        """Write a constant. Text is always text, whatever it starts with."""
        if value is None or value == "":
            self.sheet.write_blank(row, column, None, self._file.format(style))
        elif isinstance(value, str):
            self.sheet.write_string(row, column, value, self._file.format(style))
        elif isinstance(value, bool):
            self.sheet.write_boolean(row, column, value, self._file.format(style))
        elif isinstance(value, date):
            self.sheet.write_datetime(row, column, value, self._file.format(f"{style} date"))
        else:
            self.sheet.write_number(row, column, value, self._file.format(style))

    def put_down(self, row: int, column: int, values: Sequence[Any], style: str) -> None:
        """`put` for a long column. Empty cells are passed over."""
        look = self._file.format(style)
        writers = {float: self.sheet.write_number, str: self.sheet.write_string}
        for at, value in enumerate(values, row):
            if write := writers.get(type(value)):
                write(at, column, value, look)
            elif value is not None:
                self.put(at, column, value, style)

    def cell(
        self, row: int, column: int, formula: Formula, style: str = "", watch: bool = True
    ) -> Area:
        """A formula in one cell. One that reads the inputs directly needs no ``watch``."""
        value = as_rows(formula.value)[0][0]
        if self._file.target is Target.VALUES:
            self.put(row, column, value, style)
        else:
            self._file.written[self.tab, row, column] = formula = self._file.reachable(formula)
            text = formula.text(self._file.target, self.tab)
            # LibreOffice opens a file with its arrays uncalculated, and these pass no change on.
            # A cell with a stored value would go stale, unless it names the inputs itself.
            watch &= self._file.target is Target.LIBREOFFICE and FORMULA_PREFIX not in text
            if watch and self._file.inputs_name:
                text = f"IF(1,{text},{self._file.inputs_name})"
            self.sheet.write_formula(
                row, column, f"={text}", self._file.format(style), _stored(value)
            )
        return Area(self.tab, row, column, [[value]])

    def array(self, row: int, formula: Formula, height: int, width: int, column: int = 0) -> Area:
        """An array formula of fixed size, which every version of Excel can hold.

        These stand on the hidden sheet alone. LibreOffice discards their stored values, and no
        program lets a user insert a row through one.
        """
        value = formula.value
        cells = value[:height] if isinstance(value, list) else [[value] * width] * height
        area = Area(self.tab, row, column, [line[:width] for line in cells])
        live = self._file.target is not Target.VALUES
        if live:
            text = f"={formula.text(self._file.target, self.tab)}"
            self.sheet.write_array_formula(*area.bounds, text, None, _stored(cells[0][0]))
        for i, line in enumerate(area.cells):
            for j, cell in enumerate(line):
                if live and (i or j) and cell == "":
                    self.sheet.write_string(row + i, column + j, "")
                elif i or j or not live:
                    self.put(row + i, column + j, cell)
        return area


class HiddenSheet(Sheet):
    """Blocks stand one under another, with a row between them."""

    def __init__(self, file: File, tab: str, purpose: str) -> None:
        super().__init__(file, tab)
        self.sheet.hide()
        self.put(0, 0, purpose)
        self.next_row = 2

    def block(self, formula: Formula, height: int, width: int) -> Area:
        area = self.array(self.next_row, formula, height, width)
        self.next_row += height + 1
        return area

    def cells(self, rows: Sequence[Sequence[Formula | float | str]]) -> Area:
        top, values = self.next_row, []
        for row, line in enumerate(rows, top):
            for column, cell in enumerate(line):
                if isinstance(cell, Formula):
                    self.cell(row, column, cell)
                else:
                    self.put(row, column, cell)
            values.append([cell.value if isinstance(cell, Formula) else cell for cell in line])
        self.next_row += len(rows) + 1
        return Area(self.tab, top, 0, values)
