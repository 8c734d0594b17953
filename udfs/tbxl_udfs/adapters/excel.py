"""Excel for Windows: the one xlwings function through which the add-in calls all the others.

It needs pywin32, so nothing else in tbxl imports it.
"""

import atexit
import sys
from datetime import datetime
from importlib import import_module
from types import ModuleType
from typing import Any

from tbxl.inputs.spelling import dates
from tbxl.inputs.values.cells import REFUSAL
from tbxl_udfs import find
from tbxl_udfs.adapters.excel_errors import error_text
from tbxl_udfs.cells import Rows, Value, to_cell

_PLAIN = {float, str, bool, type(None)}


def _import_xlwings() -> ModuleType:
    """Import the module of xlwings's decorators, and avoid two side effects of the import.

    One is the import of pandas, which would delay the first cell. The other is an exit hook that
    kills every Excel that shows no workbook, such as one that another program is using.
    """
    hides_pandas = "pandas" not in sys.modules
    if hides_pandas:
        sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        return import_module("xlwings.udfs")
    finally:
        if hides_pandas:
            del sys.modules["pandas"]
        if windows := sys.modules.get("xlwings._xlwindows"):
            atexit.unregister(windows.cleanup)


def call(name, date1904, *given):  # type: ignore[no-untyped-def]  # xlwings reads hints as converters.
    """Run the cell function ``name``. The result is always a list of rows."""
    function = find(name)
    if function is None or len(given) > len(function.arguments):
        return [
            [
                to_cell(
                    f"{REFUSAL} {name} is from another version of tbxl. Run the set-up file "
                    "again, or the command: tbxl install excel"
                )
            ]
        ]
    values = [
        _read(value, date1904 and argument.kind.takes_dates)
        for value, argument in zip(given, function.arguments, strict=False)
    ]
    return _written(function(*values))


# Values are passed raw, because xlwings converts only seven errors. It would read #SPILL! as a
# number.
_udfs = _import_xlwings()
for _declare in (_udfs.xlfunc, _udfs.xlarg("*given", "raw"), _udfs.xlret("raw")):
    _declare(call)


def _read(value: Any, serials_1904: bool) -> Any:
    """Convert an argument from COM to one cell value or to rows."""
    if not isinstance(value, tuple):
        return _cell(value, serials_1904)
    # An array with one dimension, such as {1,2,3}, is a row.
    rows = value if value and isinstance(value[0], tuple) else (value,)
    if not serials_1904 and {type(cell) for row in rows for cell in row} <= _PLAIN:
        return rows
    return [[_cell(cell, serials_1904) for cell in row] for row in rows]


def _cell(cell: object, serials_1904: bool) -> object:
    if isinstance(cell, datetime):
        # pywin32 labels the cell's own date and time as UTC.
        return datetime.combine(cell.date(), cell.time())
    if error := error_text(cell):
        return error
    # A date worked out inside the formula, as by DATE(), comes as a bare serial number.
    return dates.from_1904(cell) if serials_1904 else cell


def _written(result: Value | Rows) -> Rows:
    """Convert a result to the rows that are returned to VBA."""
    rows = result if isinstance(result, list) else [[result]]
    # 32-bit VBA cannot hold the type that COM gives a large int.
    return [[float(cell) if type(cell) is int else cell for cell in row] for row in rows]
