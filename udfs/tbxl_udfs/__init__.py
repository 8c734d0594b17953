"""The cell functions, callable from Python with what a spreadsheet passes.

``tbxl_udfs.ARTI(0.0817, 6.5)`` takes a number, text, bool, date or None for a cell, and a list
of rows for a range. It returns one cell value or a list of rows. `FUNCTIONS` lists them all.
"""

from importlib import import_module

from tbxl_udfs.definition import FUNCTIONS, CellFunction

# In the order of the reference.
for _subject in (
    "risk",
    "one_test",
    "age_curves",
    "history",
    "areas",
    "bcg",
    "retest",
    "retest_by_age",
    "survey",
    "laboratory",
    "mixture",
    "planning",
    "comparisons",
    "tables",
):
    import_module(f"tbxl_udfs.functions.{_subject}")
for _subject in (
    "blocks",
    "surveys",
    "trends",
    "readings",
    "ages",
    "cohorts",
    "areas",
    "retest",
    "clusters",
    "report",
):
    import_module(f"tbxl_udfs.sheet_functions.{_subject}")

__all__ = ["FUNCTIONS", "CellFunction"]
__all__.extend(FUNCTIONS)


def __getattr__(name: str) -> CellFunction:
    if name in FUNCTIONS:
        return FUNCTIONS[name]
    raise AttributeError(f"tbxl has no cell function {name}")


def __dir__() -> list[str]:
    return __all__
