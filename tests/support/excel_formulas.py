"""Calculates a whole workbook in pyOpenVBA's formula engine, with our functions in its VBA."""

from functools import partial
from unittest.mock import patch

from pyopenvba._a1 import Area
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._engine_book import ERROR_NUMBERS, scalar
from pyopenvba.apps.excel._model import Range
from pyopenvba.formula._calc import nodes, registry, values
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue

from excel_vba import to_vba
from tbxl_udfs import FUNCTIONS

_LONGEST_TEXT_IN_AN_ARRAY = 255


class Formulas:
    """The workbook at ``path``. ``project`` runs its VBA, and ``called`` lists each call made."""

    def __init__(self, path, project):
        self.book = ExcelApplication.open(path, with_vba=False).workbook
        self.project = project
        self.called = []

    def calculate_in_full(self):
        ours = {
            name: registry.Function(name, partial(self._call, name), (registry.LAZY,), 0, 255)
            for name in FUNCTIONS
        }
        with patch.dict(registry.FUNCTIONS, ours):
            self.book.calculator.rebuild()
            self.book.calculator.calculate_all()
        # Manual calculation from here on, so that reading a cell does not calculate it again.
        self.book.application.calculation = -4135

    def sheet(self, name):
        return next(sheet for sheet in self.book.sheets_ if sheet.name.lower() == name.lower())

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
            area, sheet = value.area, self.sheet(value.area.sheet)
            return Range(sheet, [Area(area.top, area.left, area.bottom, area.right, sheet.name)])
        if isinstance(value, values.Array):
            rows = [list(map(_cell, row)) for row in value.rows]
            return to_vba(rows if len(rows) > 1 else rows[0])
        return _cell(value)


def _cell(value):
    if isinstance(value, values.CellError):
        return VBAErrorValue(ERROR_NUMBERS[value.code])
    return EMPTY if isinstance(value, values.Empty) else value
