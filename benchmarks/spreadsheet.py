"""Recalculation in a real LibreOffice, with the add-in's interpreter already started."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from calc_harness import Book, Calc
from measuring import Result, in_turn, ratio, survey_file
from released import COMMIT, python_of_release

_INSTALL = """
import pathlib, sys
from tbxl_workbook.install import libreoffice
libreoffice.install(pathlib.Path(sys.argv[1]))
"""


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        folder = Path(name)
        people = survey_file(20_000, folder)
        pythons = {"now": Path(sys.executable), "then": python_of_release(folder)}
        opened = (_open(python, folder / key, people, stack) for key, python in pythons.items())
        examples, surveys = zip(*opened, strict=True)
        times = in_turn(*(book.recalculate for book in examples), repeats=9)
        yield ratio(f"LibreOffice recalculates the whole example / at {COMMIT}", *times, 0.5)
        times = in_turn(*(partial(_change, book) for book in surveys), repeats=11)
        yield ratio(f"LibreOffice, one of 20,000 readings changed / at {COMMIT}", *times, 0.5)


def _open(python: Path, folder: Path, people: Path, stack: ExitStack) -> list[Book]:
    """The example and the survey, as this Python's tbxl writes and calculates them."""
    (profile := folder / "profile").mkdir(parents=True)
    run = partial(subprocess.run, check=True, capture_output=True, cwd=folder)
    run([python, "-c", _INSTALL, profile])
    calc, books = stack.enter_context(Calc(profile)), []
    for name, *words in (["demo"], ["analyze", people, "--by", "group"]):
        path = folder / f"{name}.xlsx"
        run([python, "-m", "tbxl_workbook", name, *words, "-o", path, "--for", "libreoffice"])
        books.append(stack.enter_context(calc.open(path)))
        books[-1].recalculate()
    return books


def _change(book: Book) -> float:
    before, size = book.read_sheet("Report"), (book.value("People!A16") + 11) % 23
    start = time.perf_counter()
    book.write("People!A16", size)
    book.recalculate(hard=False)
    seconds = time.perf_counter() - start
    assert book.read_sheet("Report") != before, "the report did not follow the change"
    return seconds
