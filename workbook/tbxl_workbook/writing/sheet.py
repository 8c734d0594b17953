"""The cells of one sheet: constants and formulas."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_range

from tbxl_udfs.adapters.calc import FORMULA_PREFIX
from tbxl_workbook.model import Target
from tbxl_workbook.writing.file import File
from tbxl_workbook.writing.formulas import Area, Formula


class Sheet:
    """One worksheet, to which constants and formulas are written. Rows and columns count from 0."""

    def __init__(self, file: File, tab: str) -> None:
        self._file, self.tab, self.sheet = file, tab, file.worksheets[tab]

    def put(self, row: int, column: int, value: Any, style: str = "") -> None:
        """Write a constant. Text is always text, whatever it starts with."""
        style = f"{style} date" if isinstance(value, date) else style
        self.sheet.constant(row, column, None if value == "" else value, self._file.format(style))

    def put_down(self, row: int, column: int, values: Sequence[Any], style: str) -> None:
        """Write constants down a long column, and skip those that are None."""
        for at, value in enumerate(values, row):
            if value is not None:
                self.put(at, column, value, style)

    def cell(
        self, row: int, column: int, formula: Formula, style: str = "", watch: bool = True
    ) -> Area:
        """Write a formula in one cell, and return that cell.

        In LibreOffice, ``watch`` makes the formula depend on the form's inputs. A formula that
        reads them directly does not need it.
        """
        value = formula.value
        value = value[0][0] if isinstance(value, list | tuple) else value
        if self._file.target is Target.VALUES:
            self.put(row, column, value, style)
        else:
            self._file.written[self.tab, row, column] = formula = self._file.reachable(formula)
            text = formula.text(self._file.target, self.tab)
            # LibreOffice does not calculate arrays on opening, so a change does not pass through
            # them. A stored value would go out of date, unless its cell refers to the inputs.
            watch &= self._file.target is Target.LIBREOFFICE and FORMULA_PREFIX not in text
            if watch and self._file.inputs_name:
                text = f"IF(1,{text},{self._file.inputs_name})"
            self.sheet.formula(row, column, text, value, self._file.format(style))
        return Area(self.tab, row, column, [[value]])

    def array(self, row: int, formula: Formula, height: int, width: int, column: int = 0) -> Area:
        """Write an array formula of fixed size, which every version of Excel can hold.

        Use these only on a hidden sheet. LibreOffice discards their stored values, and no program
        lets a user insert a row through one.
        """
        value = formula.value
        cells = value[:height] if isinstance(value, list) else [[value] * width] * height
        area = Area(self.tab, row, column, [line[:width] for line in cells])
        if self._file.target is Target.VALUES:
            self.sheet.constants(
                row, column, [[None if c == "" else c for c in line] for line in area.cells]
            )
        else:
            self.sheet.constants(row, column, area.cells)
            text = formula.text(self._file.target, self.tab)
            self.sheet.formula(row, column, text, cells[0][0], None, xl_range(*area.bounds))
        return area


class HiddenSheet(Sheet):
    """A hidden sheet that is filled from the top, with an empty row between blocks."""

    def __init__(self, file: File, tab: str, purpose: str) -> None:
        super().__init__(file, tab)
        self.sheet.hide()
        self.put(0, 0, purpose)
        self.next_row = 2

    def block(self, formula: Formula, height: int, width: int) -> Area:
        """Append an array formula, and return its cells."""
        area = self.array(self.next_row, formula, height, width)
        self.next_row += height + 1
        return area

    def cells(self, rows: Sequence[Sequence[Formula | float | str]]) -> Area:
        """Append rows of constants and ordinary formulas, and return their cells."""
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
