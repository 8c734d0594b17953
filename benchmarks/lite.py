"""The script of the Lite template, on a stand-in for Lite's book. Excel's own part is not in it."""

import asyncio
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from unittest.mock import patch

import calc_harness
import lite_script
from measuring import Result, ratio
from tbxl.readings.mixture.fitted import searched
from tbxl_udfs import CellFunction
from tbxl_udfs.adapters import lite
from tbxl_udfs.adapters.lite_layout import WORKINGS
from tbxl_workbook import examples, sheets
from tbxl_workbook.model import Target


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder, calc_harness.start() as calc:
        path = Path(folder, "lite.xlsx")
        path.write_bytes(sheets.build(examples.filled(), Target.LITE).content())
        with calc.open(path) as book:
            book.recalculate()
            cells = {tab: book.read_sheet(tab) for tab in book.sheets() if tab != WORKINGS}
    runs = [_update(cells | {WORKINGS: []}) for _ in range(9)]
    whole, calls = map(median, zip(*runs, strict=True))
    yield ratio("Update results on the example, in Lite's stand-in / its calls", whole, calls, 1.2)


def _update(cells: dict) -> tuple[float, float]:
    searched.cache_clear()
    in_calls, usual = [], CellFunction.__call__

    def timed(*given: object) -> object:
        start = time.perf_counter()
        result = usual(*given)
        in_calls.append(time.perf_counter() - start)
        return result

    with patch.object(CellFunction, "__call__", timed):
        start = time.perf_counter()
        asyncio.run(lite.update(lite_script.Book(cells)))
        return time.perf_counter() - start, sum(in_calls)
