"""Recalculation in a real LibreOffice, with the add-in's interpreter already started."""

import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pandas as pd

import calc_harness
import tbxl
from measuring import Result, in_turn, medians, ratio, survey_file
from processes import run
from tbxl.readings.mixture.fitted import searched


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name, calc_harness.start() as calc:
        people, path = survey_file(20_000, Path(name)), Path(name, "survey.xlsx")
        command = ["analyze", people, "--by", "group", "-o", path, "--for", "libreoffice"]
        run(sys.executable, "-m", "tbxl_workbook", *command)()
        in_python = partial(_report, pd.read_csv(people))
        in_python()
        with calc.open(path) as book:
            book.recalculate()
            times = in_turn(
                partial(_change, book), lambda: medians(in_python, repeats=1)[0], repeats=11
            )
    yield ratio("LibreOffice, one of 20,000 readings changed / `survey_report`", *times, 2)


def _report(people: pd.DataFrame) -> None:
    # A changed reading makes the workbook fit its mixture model again.
    searched.cache_clear()
    tbxl.survey_report(people, by="group")


def _change(book: calc_harness.Book) -> float:
    # Each size is new, so that no fit is remembered.
    before, size = book.read_sheet("Report"), (book.value("People!A16") + 11) % 23
    start = time.perf_counter()
    book.write("People!A16", size)
    book.recalculate(hard=False)
    seconds = time.perf_counter() - start
    assert book.read_sheet("Report") != before, "the report did not follow the change"
    return seconds
