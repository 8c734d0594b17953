"""The Word report, against a process that only reads the file and saves as many bare figures."""

import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from measuring import Result, medians, ratio, survey_file
from processes import megabytes, run

_BARE = """
import io, sys, pandas, matplotlib
matplotlib.use("agg")
from matplotlib import pyplot
people = pandas.read_csv(sys.argv[1])
for _ in range(int(sys.argv[2])):
    figure, axes = pyplot.subplots(figsize=(6.3, 3))
    axes.plot(range(30))
    figure.savefig(io.BytesIO(), format="png", dpi=200)
"""
_NATIONAL = Path(__file__).resolve().parents[1] / "tests/cases/report/national.csv"


def measure() -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name:
        output = Path(name) / "out.docx"
        files = {"12,000": _NATIONAL, "100,000": survey_file(100_000, Path(name))}
        for rows, path in files.items():
            command = [
                sys.executable,
                "-m",
                "tbxl_workbook",
                "analyze",
                path,
                "-o",
                output,
                "--force",
            ]
            command += [] if path == _NATIONAL else ["--by", "group"]
            peak = megabytes(*command)
            with zipfile.ZipFile(output) as file:
                figures = sum(part.endswith(".png") for part in file.namelist())
            times = medians(
                run(*command), run(sys.executable, "-c", _BARE, path, figures), repeats=7
            )
            what = f"The Word report on {rows} rows"
            yield ratio(f"{what} / pandas, and {figures} bare figures", *times, 2)
        yield Result(f"{what}: memory", "", peak, 350, " MB")
