"""Recalculation in a real LibreOffice, with the add-in's interpreter already started."""

import contextlib
import io
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import calc_harness
from measuring import Result, survey_file
from tbxl_workbook.cli import main


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name, calc_harness.start() as calc:
        folder = Path(name)
        example, long = folder / "example.xlsx", folder / "long.xlsx"
        with contextlib.redirect_stdout(io.StringIO()):
            main(["demo", "-o", str(example), "--for", "libreoffice"])
            people = str(survey_file(20_000, folder))
            main(["analyze", people, "--by", "group", "-o", str(long), "--for", "libreoffice"])

        with calc.open(example) as book:
            seconds = min(book.recalculate() for _ in range(6))
        yield Result("LibreOffice recalculates the whole example", "", seconds, 1, " s")

        with calc.open(long) as book:
            book.recalculate()
            seconds = min(_change(book, size) for size in (20, 0, 20, 0, 20))
        yield Result("LibreOffice, one of 20,000 readings changed", "", seconds, 1, " s")


def _change(book: calc_harness.Book, size: float) -> float:
    before = book.read_sheet("Report")
    start = time.perf_counter()
    book.write("People!A16", size)
    book.recalculate(hard=False)
    seconds = time.perf_counter() - start
    assert book.read_sheet("Report") != before, "the report did not follow the change"
    return seconds
