"""Conversion of lists, numpy arrays and pandas columns to arrays, without importing pandas."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tbxl.core.errors import InputError
from tbxl.typing import Floats

_MISSING_TYPES = ("NAType", "NaTType", "MaskedConstant")
_WANTED = "give a number, or a missing value."


def plain(values: Any) -> NDArray[Any]:
    """Convert values to an array of numbers, booleans or dates, or else of objects.

    In an array of objects, each missing value becomes None.
    """
    if isinstance(values, np.ma.MaskedArray):
        values = values.tolist()
    array = np.asarray(values)
    if array.dtype.kind in "fiubM":
        return array
    # With dtype=object, numpy does not convert numbers to text when the two are mixed.
    objects = np.array(values, dtype=object)
    # Most cells are plain text, which is quicker to test here than by a call.
    cells = [
        cell if (type(cell) is str and cell.strip()) or not _is_missing(cell) else None
        for cell in objects.ravel().tolist()
    ]
    return np.fromiter(cells, object, len(cells)).reshape(objects.shape)


def cells(values: Any) -> list[Any]:
    """Convert values to a list of Python values, with None for a blank as in a spreadsheet."""
    array = np.atleast_1d(plain(values))
    if array.dtype.kind == "f" and array.dtype != np.float64:
        # Single precision stores 0.35 as 0.3499999940. Converting through text restores 0.35.
        array = array.astype(str).astype(np.float64)
    if array.dtype.kind == "f":
        array = np.where(np.isnan(array), None, array)  # type: ignore[call-overload]
    # tolist() would return integers for times that are more precise than microseconds.
    listed: list[Any] = (
        array.astype("datetime64[us]") if array.dtype.kind == "M" else array
    ).tolist()
    return listed


def floats(values: Any, argument: str = "") -> Floats:
    """Convert values to an array of floats, with NaN for a missing value.

    Raises InputError, with its position, for the first value that is not a number.
    """
    if type(values) in (np.ndarray, np.float64) and values.dtype == np.float64:
        return np.asarray(values)
    array = plain(values)
    if array.dtype.kind == "M":
        raise InputError("give numbers, not dates.", argument)
    try:
        return np.asarray(array, dtype=np.float64)
    except (TypeError, ValueError):
        cells = array.ravel().tolist()
    row = next(row for row, cell in enumerate(cells) if not _is_number(cell))
    raise InputError(_WANTED, argument, [cells[row]], [row] if array.ndim else [])


def has_flags(array: NDArray[Any]) -> bool:
    """Tell whether an array from `plain` contains True or False."""
    if array.dtype.kind != "O":
        return array.dtype.kind == "b"
    return not {bool, np.bool_}.isdisjoint(map(type, array.ravel().tolist()))


def _is_missing(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    return type(cell).__name__ in _MISSING_TYPES or (isinstance(cell, float) and cell != cell)


def _is_number(cell: Any) -> bool:
    try:
        float(0 if cell is None else cell)
    except (TypeError, ValueError):
        return False
    return True
