"""The values that a spreadsheet passes and receives: cells, ranges and refusals.

A refusal is the error message that a cell shows in place of a result.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from tbxl.core import arrays
from tbxl.core.errors import InputError, shown
from tbxl.inputs.values.cells import REFUSAL, error_remedy, is_error, is_refusal

Cell = float | int | str | bool | date | None
Range = Sequence[Sequence[Cell]]
Value = float | int | str | bool
Rows = list[list[Any]]

# Longer text inside an array turns Excel's whole result into #VALUE!.
LONGEST_TEXT = 254


class PassedOn(InputError):
    """An error whose text is already a complete refusal, and is shown unchanged.

    It is typically raised when an input cell holds another function's refusal.
    """

    def __str__(self) -> str:
        return self.wanted


class TableFault(InputError):
    """An error in one cell of a two-way table. ``column`` and ``rows`` count from 0."""

    column = 0

    def __str__(self) -> str:
        place = f"{self.argument}, row {self.rows[0] + 1}, column {self.column + 1},"
        return f"{place} is {shown(self.values[0])}: {self.wanted}"


@dataclass(frozen=True)
class Cells:
    """A cell or a range. ``flat`` holds its values in one list, row after row."""

    flat: list[Any]
    height: int
    width: int
    is_range: bool

    @classmethod
    def of(cls, given: object, argument: str) -> "Cells":
        """Convert a value, a list, a list of rows or an array. A flat list becomes a column."""
        if isinstance(given, Cells):
            return given
        if hasattr(given, "__array__"):
            given = arrays.cells(given) if np.ndim(given) else arrays.cells(given)[0]
        if not isinstance(given, list | tuple):
            return cls([given], 1, 1, False)
        if not given or not isinstance(given[0], list | tuple):
            return cls(list(given), len(given), 1, True)
        try:
            if len(given[0]) == 1:
                return cls([cell for (cell,) in given], len(given), 1, True)
            widths = set(map(len, given))
        except (TypeError, ValueError):
            widths = set()
        if len(widths) != 1:
            raise InputError("give a range whose rows are of equal length.", argument)
        return cls(list(chain.from_iterable(given)), len(given), widths.pop(), True)

    def rows(self) -> list[list[Any]]:
        """Return the cells as a list of rows."""
        return [self.flat[i * self.width : (i + 1) * self.width] for i in range(self.height)]


def fault(
    argument: str, cell: object, wanted: str, row: int | None = None, column: int | None = None
) -> InputError:
    """Return the error for one cell. If the cell holds a refusal, that text is kept."""
    rows = [] if row is None else [row]
    if is_refusal(cell):
        return PassedOn(str(cell), argument, [cell], rows)
    if column is None:
        return InputError(wanted, argument, [cell], rows)
    error = TableFault(wanted, argument, [cell], rows)
    error.column = column
    return error


def pass_on_error(table: Cells, argument: str) -> None:
    """Raise `InputError` if the first cell holds an error or another function's refusal."""
    if table.flat and is_error(table.flat[0]):
        raise fault(argument, table.flat[0], error_remedy(table.flat[0]))


def refusal(error: InputError) -> str:
    """Return the text that a cell shows for an error."""
    return _clipped(str(error) if isinstance(error, PassedOn) else f"{REFUSAL} {error}")


def to_cell(value: object) -> Value:
    """Convert a value to one that a cell can hold. None, NaN and infinity become blank."""
    if type(value) is str and len(value) <= LONGEST_TEXT:
        return value
    if isinstance(value, InputError):
        return refusal(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return ""
    if isinstance(value, float | int):
        return value
    return "" if value is None else _clipped(str(value))


def _clipped(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3] + "..."
