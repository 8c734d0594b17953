"""Checks that Python can calculate. Windows may block a part of scipy and allow the rest."""

from tbxl_udfs import FUNCTIONS
from tbxl_workbook.doctor.finding import ASK_IT, Finding, State

_REINSTALL = "Delete the folder tbxl-python, or the environment that holds tbxl, and set up again."


def check() -> Finding:
    """Run every function's example in Python, and group the failures by cause."""
    failures: dict[str, list[str]] = {}
    for name, function in FUNCTIONS.items():
        try:
            function.strictly(*function.example)
        except Exception as error:
            failures.setdefault(_cause(error), []).append(name)
    working = len(FUNCTIONS) - sum(map(len, failures.values()))
    lines = [f"{working} of {len(FUNCTIONS)} functions calculate their examples."]
    if not failures:
        return Finding(State.OK, lines)
    for cause, names in failures.items():
        lines += [cause, f"  That stops {', '.join(names)}."]
    remedies = [f"If a file is blocked: {ASK_IT}", f"If it is missing or damaged: {_REINSTALL}"]
    return Finding(State.FAILED, [*lines, *remedies])


def _cause(error: BaseException) -> str:
    """Describe the root cause of an error.

    numpy and scipy wrap the error that names the file in an error with advice of their own.
    """
    while error.__cause__:
        error = error.__cause__
    if isinstance(error, ImportError) and (blocked := error.path or error.name):
        return f"{blocked} cannot be loaded: {error}"
    return f"{type(error).__name__}: {error}"
