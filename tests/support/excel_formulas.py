"""Calculates a whole workbook in pyOpenVBA's formula engine, with our functions in its VBA."""

from functools import cache, partial
from unittest.mock import patch

from pyopenvba._a1 import Area
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._calc import as_vba
from pyopenvba.apps.excel._engine_book import ERROR_NUMBERS, scalar
from pyopenvba.apps.excel._model import Range
from pyopenvba.formula._calc import nodes, registry, values
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue

from excel_vba import to_vba
from tbxl_udfs import FUNCTIONS

_LONGEST_TEXT_IN_AN_ARRAY = 255


class _Calculated(Range):
    """A range whose cells are known to be calculated, and so are quick to read."""

    def _read(self, row, column, *, raw=False):
        cell = self.sheet.cells_.get((row, column))
        return EMPTY if cell is None else as_vba(cell.value, None if raw else cell)


class Formulas:
    """The workbook at ``path``. ``project`` runs its VBA, and ``called`` lists each call made."""

    def __init__(self, path, project):
        self.book = ExcelApplication.open(path, with_vba=False).workbook
        self.project = project
        self.called = []
        self._sheets = {sheet.name.lower(): sheet for sheet in self.book.sheets_}
        # For each cell of an array formula, the cell that holds the formula.
        self._anchors = {
            (sheet, row, column): anchor
            for sheet in self.book.sheets_
            for anchor, area in sheet.array_formulas.items()
            for row in range(area.top, area.bottom + 1)
            for column in range(area.left, area.right + 1)
        }
        # The engine's own readers search the whole sheet for each cell, and take minutes.
        reader = self.book.calculator.engine_book
        reader.cell, reader.cells, reader.used = self._cell, self._cells, cache(reader.used)

    def calculate_in_full(self):
        ours = {
            name: registry.Function(name, partial(self._call, name), (registry.LAZY,), 0, 255)
            for name in FUNCTIONS
        }
        with patch.dict(registry.FUNCTIONS, ours):
            self.book.calculator.rebuild()
            self.book.calculator.calculate_all()

    def block(self, tab, address):
        sheet = self._sheets[tab.lower()]
        return _Calculated(sheet, sheet.vba_get("Range", [address]).areas)

    def _cell(self, tab, row, column):
        sheet = self._sheets[tab.lower()]
        anchor = self._anchors.get((sheet, row, column), (row, column))
        if (source := sheet.cells_.get(anchor)) and source.formula and source.stale:
            self.book.calculator.value_of(tab, *anchor)
        cell = sheet.cells_.get((row, column))
        return scalar(cell.value if cell else None)

    def _cells(self, area):
        held = self._sheets[area.sheet.lower()].cells_
        is_small = area.height * area.width < len(held)
        places = area.cells() if is_small else sorted(at for at in held if area.contains(*at))
        found = [(*at, self._cell(area.sheet, *at)) for at in places]
        return (cell for cell in found if cell[2] is not values.EMPTY)

    def _call(self, name, context, *arguments):
        given = [self._argument(context, argument) for argument in arguments]
        self.called.append(name)
        result = self.project.interpreter.run(name, given)
        if not isinstance(result, VBAArray):
            return scalar(result)
        if any(len(str(item)) > _LONGEST_TEXT_IN_AN_ARRAY for item in result.items):
            return values.VALUE
        first, last = result.bounds[0]
        height = last - first + 1 if len(result.bounds) == 2 else 1
        return values.Array([list(map(scalar, result.items[row::height])) for row in range(height)])

    def _argument(self, context, node):
        """As Excel gives it to VBA: a Range for a reference, and otherwise a value or an array."""
        if isinstance(node, nodes.Missing):
            return MISSING
        value = context.evaluate(node)
        if isinstance(value, values.Reference):
            # Calculated here, since the engine may break off to calculate a cell, and VBA cannot.
            context.grid(value)
            area, sheet = value.area, self._sheets[value.area.sheet.lower()]
            edges = area.top, area.left, area.bottom, area.right
            return _Calculated(sheet, [Area(*edges, sheet.name)])
        if isinstance(value, values.Array):
            rows = [list(map(_for_vba, row)) for row in value.rows]
            return to_vba(rows if len(rows) > 1 else rows[0])
        return _for_vba(value)


def _for_vba(value):
    if isinstance(value, values.CellError):
        return VBAErrorValue(ERROR_NUMBERS[value.code])
    return EMPTY if isinstance(value, values.Empty) else value
