"""Whole processes, from start to exit."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from measuring import Result, fastest, ratio, survey_file

# A child's peak counts the memory of the process that forked it, so a small one does the forking.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_FIRST_ARTI = (
    "from tbxl_udfs.adapters import calc_server; calc_server.answer('ARTI', [0.08, 6.5], 0)"
)


def measure() -> Iterator[Result]:
    starts = [
        partial(subprocess.run, [sys.executable, "-c", program], check=True)
        for program in (_FIRST_ARTI, "import os, xlwings; os._exit(0)")
    ]
    yield ratio("First ARTI of a new process / `import xlwings`", *fastest(*starts), 1.5)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        output = ("-o", folder / "out.xlsx", "--force")
        yield from _within("`tbxl demo`", _tbxl(5, "demo", *output), 3, 200)
        path = survey_file(100_000, folder)
        analyze = ("analyze", path, "--by", "group", *output)
        small, without_records = _tbxl(5, *analyze), _tbxl(5, *analyze, "--no-records")
        pandas = _python(5, "-c", "import pandas, sys; pandas.read_csv(sys.argv[1])", path)
        large = _tbxl(1, "analyze", survey_file(1_000_000, folder), "--by", "group", *output)
    against = "on 100,000 rows / a process that runs `pandas.read_csv`"
    yield ratio(f"`tbxl analyze -o` {against}", small[0], pandas[0], 8)
    yield ratio(f"`tbxl analyze -o --no-records` {against}", without_records[0], pandas[0], 4)
    yield Result("`tbxl analyze -o` on 100,000 rows: memory", "", small[1], 400, " MB")
    what = "`tbxl analyze -o` on 1,000,000 rows / on 100,000"
    for i, (kind, unit) in enumerate((("time", "s"), ("memory", "MB"))):
        measured = f"{large[i]:,.{1 - i}f} {unit} / {small[i]:,.{1 - i}f} {unit}"
        yield Result(f"{what}: {kind}", measured, large[i] / small[i], 12)


def _tbxl(repeats: int, *arguments: object) -> tuple[float, float]:
    return _python(repeats, "-m", "tbxl_workbook", *arguments)


def _python(repeats: int, *arguments: object) -> tuple[float, float]:
    """The least seconds and megabytes of a process."""
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable]
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        peak = subprocess.check_output([*command, *map(str, arguments)])
        runs.append((time.perf_counter() - start, int(peak) * 1024 / 1e6))
    return min(runs)


def _within(what: str, cost: tuple[float, float], seconds: float, megabytes: float) -> list[Result]:
    return [
        Result(f"{what}: time", "", cost[0], seconds, " s"),
        Result(f"{what}: memory", "", cost[1], megabytes, " MB"),
    ]
