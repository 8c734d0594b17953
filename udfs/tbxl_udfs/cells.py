"""What a spreadsheet passes and takes back: cells, ranges and refusals."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from tbxl import arrays
from tbxl.errors import InputError, shown
from tbxl.text import label_text as label_text

Cell = float | int | str | bool | date | None
Range = Sequence[Sequence[Cell]]
Value = float | int | str | bool
Rows = list[list[Value]]

REFUSAL = "#TBXL!"
# What a file reader puts for a formula that was saved without its value.
NO_VALUE = "#NO-VALUE!"
# Longer text inside an array turns Excel's whole result into #VALUE!.
LONGEST_TEXT = 254

_ERROR_CELL = re.compile(r"#(N/A|NV|N/D|[^\s#]+[!?]|GETTING_DATA)|Err:\d+", re.IGNORECASE)


class PassedOn(InputError):
    """An input that is itself a refusal, which goes on unchanged."""

    def __str__(self) -> str:
        return self.wanted


class TableFault(InputError):
    """A faulty cell of a two-way range. ``column`` counts from 0, as ``rows`` does."""

    column = 0

    def __str__(self) -> str:
        place = f"{self.argument}, row {self.rows[0] + 1}, column {self.column + 1},"
        return f"{place} is {shown(self.values[0])}: {self.wanted}"


@dataclass(frozen=True)
class Cells:
    """A cell or a range, row after row in one list."""

    flat: list[Any]
    height: int
    width: int
    is_range: bool

    @classmethod
    def of(cls, given: object, argument: str) -> "Cells":
        if hasattr(given, "__array__"):
            array = arrays.plain(given)
            # Finer times than microseconds would come out as whole numbers.
            given = (array.astype("datetime64[us]") if array.dtype.kind == "M" else array).tolist()
        if not isinstance(given, list | tuple):
            return cls([given], 1, 1, False)
        if not given or not isinstance(given[0], list | tuple):
            return cls(list(given), len(given), 1, True)
        try:
            widths = set(map(len, given))
        except TypeError:
            widths = set()
        if len(widths) != 1:
            raise InputError("give a range whose rows are of equal length.", argument)
        return cls(list(chain.from_iterable(given)), len(given), widths.pop(), True)

    def rows(self) -> list[list[Any]]:
        return [self.flat[i * self.width : (i + 1) * self.width] for i in range(self.height)]


def is_blank(cell: object) -> bool:
    return cell is None or (not cell.strip() if isinstance(cell, str) else cell != cell)


def is_refusal(cell: object) -> bool:
    return isinstance(cell, str) and cell.startswith(REFUSAL)


def is_error(cell: object) -> bool:
    """Whether a cell is a spreadsheet's error, such as #DIV/0!, or one of our refusals."""
    return isinstance(cell, str) and (is_refusal(cell) or bool(_ERROR_CELL.fullmatch(cell)))


def error_remedy(cell: object) -> str:
    if cell == NO_VALUE:
        return "that formula has no stored value. Open the file in a spreadsheet, and save it."
    return "that cell holds an error. Mend or clear it."


def fault(
    argument: str, cell: object, wanted: str, row: int | None = None, column: int | None = None
) -> InputError:
    """The error for one cell. A refusal that stands in it is passed on."""
    rows = [] if row is None else [row]
    if is_refusal(cell):
        return PassedOn(str(cell), argument, [cell], rows)
    if column is None:
        return InputError(wanted, argument, [cell], rows)
    error = TableFault(wanted, argument, [cell], rows)
    error.column = column
    return error


def pass_on_error(table: Cells, argument: str) -> None:
    """Refuse a table that is an error, or another function's refusal, in place of a table."""
    if table.flat and is_error(table.flat[0]):
        raise fault(argument, table.flat[0], error_remedy(table.flat[0]))


def filled_length(flat: Sequence[object]) -> int:
    """The length without the blank cells at the end."""
    end = len(flat)
    # A whole column is mostly blank: pass over it by the block.
    while end > 512 and flat[end - 512 : end].count(flat[end - 1]) == 512:
        if not is_blank(flat[end - 1]):
            break
        end -= 512
    while end and is_blank(flat[end - 1]):
        end -= 1
    return end


def refusal(error: InputError) -> str:
    """The text that a cell shows for an error."""
    return _clipped(str(error) if isinstance(error, PassedOn) else f"{REFUSAL} {error}")


def to_cell(value: object) -> Value:
    """A plain value for a cell. What does not exist is blank."""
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
