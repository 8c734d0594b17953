"""Answers the LibreOffice add-in over standard input and output, until the pipe closes."""

import gc
import os
import pickle
import sys
from typing import Any

from tbxl.inputs.values.cells import REFUSAL
from tbxl_udfs import find
from tbxl_udfs.adapters.calc_pipe import GREETING, send
from tbxl_udfs.cells import Cells

# This is above any year or age, so a number this large can only be a date.
_FIRST_SERIAL = 3000


def answer(name: str, given: list[Any], date_offset: int) -> tuple[tuple[float | str, ...], ...]:
    """Run one call of a cell function, and return the result as rows.

    ``date_offset`` is the number of days from 30 December 1899 to the document's null date (day 0).
    """
    function = find(name)
    if function is None or len(given) > len(function.arguments):
        remedy = 'Run "tbxl install libreoffice" and start LibreOffice again.'
        return ((f"{REFUSAL} The add-in is from another version of tbxl. {remedy}",),)
    values = [
        _from_calc(value, date_offset if argument.kind.takes_dates else 0)
        for argument, value in zip(function.arguments, given, strict=False)
    ]
    result = function(*values)
    rows = result if isinstance(result, list) else [[result]]
    # Calc shows a bool, or an integer of over 32 bits, as an empty cell.
    return tuple(tuple([c if isinstance(c, str) else float(c) for c in row]) for row in rows)


def _from_calc(value: Any, date_offset: int) -> Any:
    """Convert an argument from Calc to one value or to `Cells`."""
    rows = value if isinstance(value, tuple) else ((value,),)
    # Blanks become None, so that a column of numbers with gaps is still parsed quickly. Calc passes
    # an error as NaN, which must not be mistaken for a blank.
    flat: list[Any]
    flat = [None if c == "" else c if c == c else "#VALUE!" for row in rows for c in row]
    if date_offset:
        flat = [c + date_offset if _is_serial(c) else c for c in flat]
    # The result of a nested call is always an array, even when it is one number.
    return flat[0] if len(flat) == 1 else Cells(flat, len(rows), len(rows[0]), True)


def _is_serial(cell: object) -> bool:
    return isinstance(cell, float) and cell >= _FIRST_SERIAL


def main() -> None:
    """Answer requests from standard input until it closes."""
    # A range creates many small objects and no garbage, so collect garbage less often.
    gc.set_threshold(100_000)
    with os.fdopen(os.dup(1), "wb") as answers:
        # Whatever a library prints must stay out of the pipe.
        os.dup2(2, 1)
        answers.write(GREETING)
        answers.flush()
        while True:
            try:
                request = pickle.load(sys.stdin.buffer)
            except EOFError:
                return
            send(answers, answer(*request))


if __name__ == "__main__":
    main()
