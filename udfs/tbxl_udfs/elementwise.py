"""Runs a function cell by cell. A blank gives a blank, and an invalid row gives a message."""

import gc
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from tbxl import InputError
from tbxl.inputs.values.cell_reading import Kind, Parsed
from tbxl.typing import Floats
from tbxl_udfs.arguments import Argument
from tbxl_udfs.cells import Cells, Rows, Value, fault, refusal

_NO_ANSWER = "these values give no finite answer. Check their units."


class Batch:
    """Rows that are computed together.

    ``live`` marks the rows that are still to be computed. ``faults`` has the first error of each
    row that failed.
    """

    def __init__(self, cells: Mapping[str, Sequence[Any]], size: int) -> None:
        self.cells = cells
        self.live = np.ones(size, dtype=bool)
        self.faults: dict[int, InputError] = {}

    def refuse(self, name: str, rows: Sequence[int], wanted: str) -> None:
        """Record an error in argument ``name`` for these rows, and exclude them."""
        flat = self.cells[name]
        for row in rows:
            if row not in self.faults:
                one = len(flat) == 1
                self.faults[row] = fault(
                    name, flat[0 if one else row], wanted, None if one else row
                )
        self.live[list(rows)] = False

    def read(self, name: str, kind: Kind) -> Parsed:
        """Parse one argument, and refuse the rows in which it is invalid."""
        reading = kind.read(self.cells[name])
        for row, wanted in reading.faults.items():
            self.refuse(name, [row] if len(self.cells[name]) > 1 else range(len(self.live)), wanted)
        return reading

    def compute(
        self, function: Callable[..., Any], values: Mapping[str, Floats], width: int
    ) -> Floats:
        """Call ``function`` on the live rows. If it refuses some, repeat without them."""
        size = len(self.live)
        arrays = {name: np.broadcast_to(v, (size, *v.shape[1:])) for name, v in values.items()}
        results = np.full((size, width), np.nan)
        while self.live.any():
            rows = slice(None) if self.live.all() else np.flatnonzero(self.live)
            try:
                answer = function(**{name: array[rows] for name, array in arrays.items()})
            except InputError as error:
                if not error.rows or error.argument not in self.cells:
                    raise
                failed = np.flatnonzero(self.live)[list(error.rows)]
                self.refuse(error.argument, failed.tolist(), error.wanted)
            else:
                results[rows] = np.reshape(answer, (-1, width))
                break
        return results


def run(
    function: Callable[..., Any],
    arguments: Sequence[Argument],
    given: Mapping[str, Cells],
    result_width: int,
    strict: bool,
) -> Value | Rows:
    """Apply ``function`` to each cell of the arguments, and return a value or rows.

    With ``strict``, the error of the first invalid row is raised instead of shown.
    """
    shape = _common_shape(given)
    if result_width > 1 and min(shape.height, shape.width) > 1:
        raise InputError(
            "a range has several rows and several columns. Give one column for each argument."
        )
    batch = Batch({name: cells.flat for name, cells in given.items()}, len(shape.flat))
    values = {}
    for argument in arguments:
        reading = batch.read(argument.name, argument.kind)
        if not argument.optional:
            batch.live &= ~reading.blank
        elif argument.default is not None:
            reading.values[reading.blank] = float(argument.default)
        values[argument.name] = reading.values

    results = batch.compute(function, values, result_width)
    not_finite = np.flatnonzero(batch.live & ~np.isfinite(results).all(axis=1))
    batch.refuse(arguments[0].name, not_finite.tolist(), _NO_ANSWER)
    if strict and batch.faults:
        raise batch.faults[min(batch.faults)]

    cells: Any = results
    if not batch.live.all():
        cells = results.astype(object)
        cells[~batch.live] = ""
        for row, error in batch.faults.items():
            cells[row, 0] = refusal(error)
    table = _as_rows(cells if result_width > 1 else cells.reshape(shape.height, -1))
    return table if result_width > 1 or shape.is_range else table[0][0]


def _as_rows(cells: Any) -> Rows:
    # Making many lists triggers the garbage collector repeatedly, which would take most of the
    # time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        rows: Rows = cells.tolist()
    finally:
        if collecting:
            gc.enable()
    return rows


def _common_shape(given: Mapping[str, Cells]) -> Cells:
    """Return the largest argument. Raise `InputError` if ranges are empty or differ in shape."""
    for name, cells in given.items():
        if not cells.flat:
            raise InputError("the range is empty.", name)
    ranges = {name: cells for name, cells in given.items() if len(cells.flat) > 1}
    if len({(cells.height, cells.width) for cells in ranges.values()}) > 1:
        found = ", ".join(f"{name} is {c.height} by {c.width}" for name, c in ranges.items())
        raise InputError(f"give ranges of the same size and shape: {found}.")
    return max(given.values(), key=lambda cells: (len(cells.flat), cells.is_range))
