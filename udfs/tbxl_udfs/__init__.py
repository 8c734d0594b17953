"""The cell functions, callable from Python with what a spreadsheet passes.

``tbxl_udfs.ARTI(0.0817, 6.5)`` takes a number, text, bool, date or None for a cell, and a list
of rows for a range. It returns one cell value or a list of rows. `FUNCTIONS` lists them all.
"""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from tbxl_udfs import definition
from tbxl_udfs.definition import CellFunction as CellFunction

if TYPE_CHECKING:
    from tbxl_udfs.definition import FUNCTIONS as FUNCTIONS

# The modules are listed in the order of the function reference.
_SUBJECTS = (
    *("risk", "one_test", "mixture", "age_curves", "history", "areas", "bcg", "retest"),
    *("retest_by_age", "survey", "comparisons", "laboratory", "planning", "tables"),
)
_SHEETS = (
    *("blocks", "surveys", "trends", "readings", "ages", "cohorts", "areas", "retest", "clusters"),
    "report.people_report",
)
_OLD_FORMATS = ("surveys", "trends", "readings", "ages", "report_1", "report_2")
_MODULES = [
    *(f"tbxl_udfs.functions.{subject}" for subject in _SUBJECTS),
    *(f"tbxl_udfs.sheet_functions.{sheet}" for sheet in _SHEETS),
    *(f"tbxl_udfs.old_formats.{sheet}" for sheet in _OLD_FORMATS),
]


def find(name: str) -> CellFunction | None:
    """Return the cell function with this name, or None.

    Modules are imported only until it is found, so that the first cell calculates quickly.
    """
    for module in _MODULES:
        if name in definition.FUNCTIONS:
            break
        import_module(module)
    return definition.FUNCTIONS.get(name)


@cache
def _all_functions() -> dict[str, CellFunction]:
    """Import every cell function, and return them by name in the order of the reference."""
    functions = definition.FUNCTIONS
    for module in _MODULES:
        import_module(module)
    # Move each to the end in turn, since modules may have been imported in any order.
    for module in _MODULES:
        for name in [n for n, each in functions.items() if each.compute.__module__ == module]:
            functions[name] = functions.pop(name)
    return functions


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "FUNCTIONS":
            return _all_functions()
        if name == "__all__":
            return __dir__()
        if name.isupper() and (function := find(name)):
            return function
        raise AttributeError(f"tbxl has no cell function {name}")

    def __dir__() -> list[str]:
        return ["FUNCTIONS", "CellFunction", *_all_functions()]
