"""Evaluates the template's formulas in xlwings Lite, where its cells cannot call tbxl.

A recipe is a formula as nested lists, such as ``["IF", ["COUNT", ...], ["call", ...], ""]``. Saved
workbooks hold their own recipes, so a step that has been released must never be removed.
"""

import math
import operator
from collections import Counter
from collections.abc import Callable
from datetime import date
from itertools import chain
from types import NoneType
from typing import Any

from tbxl.inputs.spelling import dates
from tbxl.inputs.values.cells import is_error
from tbxl_udfs import find
from tbxl_udfs.cells import Rows

# A function that returns cells. It takes the sheet's name, the top row and left column (counted
# from 0), the height and the width.
Read = Callable[[str, int, int, int, int], Rows]


class RecipeError(Exception):
    """A failure that Excel would show as an error value. The message is for the user."""


def _count_types(*values: Any) -> Counter[type]:
    """Count the cells of each type."""
    rows = chain.from_iterable(value if isinstance(value, list) else [[value]] for value in values)
    return Counter(map(type, chain.from_iterable(rows)))


def _number(cell: Any) -> float:
    if isinstance(cell, str):
        raise RecipeError(f'"{cell}" is not a number.')
    return float(cell or 0)


def _divided(one: Any, other: Any) -> float:
    if not _number(other):
        raise RecipeError("A number is divided by 0.")
    return _number(one) / _number(other)


def _text(cell: Any) -> str:
    return "" if cell is None else str(cell)


# The Excel functions and operators that the template uses around its calls.
STEPS: dict[str, Callable[..., Any]] = {
    "COUNT": lambda *values: sum(
        n for kind, n in _count_types(*values).items() if kind in (float, int)
    ),
    "COUNTA": lambda *values: sum(
        n for kind, n in _count_types(*values).items() if kind is not NoneType
    ),
    "LEN": lambda cell: len(_text(cell)),
    "LEFT": lambda cell: _text(cell)[:1],
    "OR": lambda *tests: any(tests),
    "ROUNDUP": lambda cell, _: math.ceil(round(_number(cell), 9)),
    "=": lambda one, other: _text(one) == _text(other),
    ">": operator.gt,
    "/": _divided,
    "from": lambda rows, top, left: [line[left:] for line in rows[top:]],
}


class Calculation:
    """One evaluation of a workbook's recipes.

    ``blocks`` has each result so far, by its row on the sheet Workings. Later recipes read them.
    """

    def __init__(self, read: Read, own_tab: str) -> None:
        self._read, self._own_tab = read, own_tab
        self._inputs: dict[int, Rows] = {}
        self.blocks: dict[int, Rows] = {}

    def block(self, row: int, height: int, width: int, recipe: Any) -> Rows:
        """Evaluate a recipe, and store and return the result as the block at ``row``.

        As in an array formula, a single value fills the whole block.
        """
        value = self.value(recipe)
        rows = value if isinstance(value, list) else [[value] * width] * height
        lines = (line[:width] for line in rows[:height])
        self.blocks[row] = [["" if cell is None else cell for cell in line] for line in lines]
        return self.blocks[row]

    def value(self, recipe: Any) -> Any:
        """Evaluate a recipe, and return one value or a list of rows."""
        match recipe:
            case ["IF", test, then, otherwise]:
                return self.value(then if self.value(test) else otherwise)
            case ["IFERROR", attempt, otherwise]:
                try:
                    return self.value(attempt)
                except RecipeError:
                    return self.value(otherwise)
            case ["call", name, *given]:
                return self._call(name, list(map(self.value, given)))
            case ["input", tab, row]:
                return _unwrapped(self._input(tab, row))
            case ["cells", *place]:
                return _unwrapped(self._read(self._own_tab, *place))
            case ["block", row, top, left, height, width]:
                lines = self.blocks[row][top : top + height]
                return _unwrapped([line[left : left + width] for line in lines])
            case ["rows", rows]:
                return rows
            case [step, *parts] if step in STEPS:
                return STEPS[step](*map(self.value, parts))
            case [*_]:
                raise RecipeError("This workbook needs a newer tbxl.")
        return recipe

    def _input(self, tab: str, row: int) -> Rows:
        """Return an input range of the sheet ``tab``.

        Its position is read from formulas in ``row``, because the user may have inserted rows.
        """
        if row not in self._inputs:
            (place,) = self._read(self._own_tab, row, 0, 1, 4)
            if any(map(is_error, place)):
                raise RecipeError(
                    f"Cells that the results need were deleted from {tab}. Undo that, or start "
                    "from a new template."
                )
            top, left, height, width = map(int, place)
            self._inputs[row] = self._read(tab, top - 1, left - 1, height, width)
        return self._inputs[row]

    def _call(self, name: str, values: list[Any]) -> Any:
        if (function := find(name)) is None:
            raise RecipeError("This workbook needs a newer tbxl.")
        pairs = zip(values, function.arguments, strict=False)
        return function(*(v if each.kind.takes_dates else _as_serials(v) for v, each in pairs))


def _unwrapped(rows: Rows) -> Any:
    """Return the value of a one-cell range, and any other range unchanged."""
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def _as_serials(value: Any) -> Any:
    """Convert dates to serial numbers.

    Lite passes a date for a number that is formatted as a date. Excel's add-in passes the number.
    """
    if not isinstance(value, list):
        return dates.serial(value) if isinstance(value, date) else value
    if not any(issubclass(kind, date) for kind in set(map(type, chain.from_iterable(value)))):
        return value
    return [[dates.serial(c) if isinstance(c, date) else c for c in row] for row in value]
