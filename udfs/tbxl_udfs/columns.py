"""Aligns the columns of one call, and removes their header and the blanks at their end."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl import InputError
from tbxl.inputs.spelling import is_total
from tbxl.inputs.values.cell_reading import Kind, Label, Parsed
from tbxl.inputs.values.cells import filled_length, is_blank, is_error
from tbxl.typing import Floats
from tbxl_udfs.arguments import Argument, Takes
from tbxl_udfs.cells import Cells, fault

# A header or a total is looked for within this many rows of the start or the end.
_MARGIN = 10


@dataclass(frozen=True)
class CellColumn:
    """The cells of one argument below its header, if it has one."""

    cells: list[Any]
    skipped: int = 0
    heading: object = None

    @classmethod
    def of(cls, flat: list[Any], skipped: int, end: int) -> "CellColumn":
        """Take the cells from ``skipped`` up to ``end``. The cell before them is the heading."""
        return cls(flat[skipped:end], skipped, flat[skipped - 1] if skipped else None)

    def read(self, argument: Argument) -> Any:
        """Parse the cells into the value that the function receives.

        The heading is passed too, because it may give the unit of the cells.
        """
        heading = self.heading if isinstance(self.heading, str) else ""
        return argument.kind.column(self.cells, argument.name, heading)


@dataclass(frozen=True)
class CellBlock:
    """Several columns in one range, without their header, their blank end or empty columns."""

    values: Floats
    cells: list[list[Any]]
    places: list[int]
    skipped: int

    @classmethod
    def of(cls, name: str, kind: Kind, given: Cells) -> "CellBlock":
        """Parse a range of several columns. Raise `InputError` if it is empty or invalid."""
        whole = [given.flat[j :: given.width] for j in range(given.width)]
        tops = {_top(kind, column) for column in whole}
        skipped = int("header" in tops and "value" not in tops)
        end = max([0, *map(filled_length, whole)])
        places = [j for j, column in enumerate(whole) if filled_length(column) > skipped]
        if not places:
            raise InputError("the range is empty.", name)
        cells = [whole[j][skipped:end] for j in places]
        readings = [kind.read(column) for column in cells]
        for place, column, reading in zip(places, cells, readings, strict=True):
            for row, wanted in reading.faults.items():
                raise fault(name, column[row], wanted, row + skipped, place)
        return cls(
            np.column_stack([reading.values for reading in readings]), cells, places, skipped
        )

    def located(self, error: InputError) -> InputError:
        """Return the library's error about ``values``, with its row and column in the range."""
        row, j = divmod(error.rows[0], len(self.places))
        return fault(
            error.argument, self.cells[j][row], error.wanted, row + self.skipped, self.places[j]
        )


def read_cells(name: str, kind: Kind, cells: Sequence[Any], skipped: int = 0) -> Parsed:
    """Parse the cells of an argument. Raise `InputError` for the first invalid cell."""
    reading = kind.read(cells)
    if reading.faults:
        row = min(reading.faults)
        raise fault(name, cells[row], reading.faults[row], row + skipped)
    return reading


def is_one_value(argument: Argument, cells: Cells) -> bool:
    """Tell whether an argument that takes a column or one value was given one value."""
    return argument.form is Takes.COLUMN_OR_ONE and len(cells.flat) == 1


def line_up(arguments: Sequence[Argument], given: Mapping[str, Cells]) -> dict[str, CellColumn]:
    """Return the columns by name, cut to equal length and without their headers.

    If the ranges are of equal length, a final Total row is removed too.
    """
    flats = {argument.name: given[argument.name].flat for argument in arguments}
    for name in flats:
        if min(given[name].height, given[name].width) > 1:
            found = f"{given[name].height} rows by {given[name].width} columns"
            raise InputError(f"give one column or one row, not {found}.", name)
    starts = {name: _leading_blanks(flat) for name, flat in flats.items()}
    same_length = len(set(map(len, flats.values()))) <= 1
    if same_length:
        starts = dict.fromkeys(flats, min(starts.values(), default=0))
    tops = {
        a.name: _top(a.kind, flats[a.name][starts[a.name] : starts[a.name] + 1]) for a in arguments
    }
    ends = {name: filled_length(flat) for name, flat in flats.items()}
    if same_length:
        # The first row is a header for all the columns, or for none of them.
        headed = "header" in tops.values() and "value" not in tops.values()
        skip = min(starts.values()) + 1 if headed else 0
        end = max(ends.values(), default=0)
        total_rows = [
            _total_row(flats[a.name], skip, end) for a in arguments if not isinstance(a.kind, Label)
        ]
        end = min([end, *total_rows])
        return {name: CellColumn.of(flat, skip, end) for name, flat in flats.items()}
    skips = {name: starts[name] + 1 if top == "header" else 0 for name, top in tops.items()}
    if len({ends[name] - skips[name] for name in flats}) > 1:
        found = ", ".join(f"{name} has {len(flat)} cells" for name, flat in flats.items())
        raise InputError(f"give ranges of equal length: {found}.")
    return {name: CellColumn.of(flat, skips[name], ends[name]) for name, flat in flats.items()}


def _leading_blanks(flat: Sequence[Any]) -> int:
    """Count the blank cells at the start. Return `_MARGIN` if none that near is filled."""
    return next((row for row, cell in enumerate(flat[:_MARGIN]) if not is_blank(cell)), _MARGIN)


def _total_row(flat: Sequence[Any], start: int, end: int) -> int:
    """Return the row of a Total that has only footnotes below it, or else ``end``."""
    for row in range(end - 1, max(end - _MARGIN, start), -1):
        if is_total(flat[row]):
            return row
        if not (is_blank(flat[row]) or (isinstance(flat[row], str) and len(flat[row].split()) > 2)):
            break
    return end


def _top(kind: Kind, flat: Sequence[Any]) -> str:
    """Classify the first cell as "header", "value" or "either"."""
    cell = flat[0] if flat else None
    if is_error(cell):
        return "value"
    if is_blank(cell) or isinstance(kind, Label):
        return "either"
    if not isinstance(cell, str):
        return "value"
    if not kind.is_foreign(cell):
        return "value"
    # "1O" is a typing error, and must not be dropped as if it were a header.
    return "header" if re.match(r"\W*[^\W\d]|.*[^\W\d]{4}", cell.strip()) else "either"
