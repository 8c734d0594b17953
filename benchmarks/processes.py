"""Whole processes, from start to exit."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from measuring import Result, medians, ratio, survey_file

# A child's peak counts the memory of the process that forked it, so a small one does the forking.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_FIRST_ARTI = (
    "from tbxl_udfs.adapters import calc_server; calc_server.answer('ARTI', [0.08, 6.5], 0)"
)
_PANDAS = "import pandas, sys; pandas.read_csv(sys.argv[1])"


def measure() -> Iterator[Result]:
    python = sys.executable
    first = (run(python, "-c", code) for code in (_FIRST_ARTI, "import os, xlwings; os._exit(0)"))
    yield ratio("First ARTI of a new process / `import xlwings`", *medians(*first), 1.5)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        output = ("-o", folder / "out.xlsx", "--force")
        paths = survey_file(100_000, folder), survey_file(1_000_000, folder)
        small, large = (
            (python, "-m", "tbxl_workbook", "analyze", path, "--by", "group", *output)
            for path in paths
        )
        runs = run(*small), run(*small, "--no-records"), run(python, "-c", _PANDAS, paths[0])
        live, without_records, pandas = medians(*runs, repeats=9)
        against = "on 100,000 rows / a process that runs `pandas.read_csv`"
        yield ratio(f"`tbxl analyze -o` {against}", live, pandas, 3)
        yield ratio(f"`tbxl analyze -o --no-records` {against}", without_records, pandas, 2.3)
        peaks = megabytes(*large), megabytes(*small)
        yield Result("`tbxl analyze -o` on 100,000 rows: memory", "", peaks[1], 200, " MB")

        what = "`tbxl analyze -o` on 1,000,000 rows / on 100,000"
        yield ratio(f"{what}: time", *medians(run(*large), runs[0], repeats=3), 12)
        measured = "{:,.0f} MB / {:,.0f} MB".format(*peaks)
        yield Result(f"{what}: memory", measured, peaks[0] / peaks[1], 12)

        in_r = run("Rscript", Path(__file__).with_name("report.R"), paths[0])
        what = "An R script for the Report's tables / `tbxl analyze -o --no-records`"
        yield ratio(what, *medians(in_r, runs[1], repeats=3), 20, True)


def run(*command: object) -> Callable[[], object]:
    # From a folder that holds no tbxl, so that each Python finds its own.
    words, folder = list(map(str, command)), tempfile.gettempdir()
    return partial(subprocess.run, words, check=True, capture_output=True, cwd=folder)


def megabytes(*command: object) -> float:
    peak = subprocess.check_output([sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)])
    return int(peak) * 1024 / 1e6
