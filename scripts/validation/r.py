"""Runs R, which the evidence and the benchmarks compare with."""

import csv
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import environment

_DEBIAN = ["r-cran-survey", "r-cran-mixtools"]


def run(script: Path, columns: Mapping[str, Sequence[object]]) -> list[dict[str, str]]:
    """Give ``script`` a CSV file of these columns, and read the CSV file that it writes."""
    environment.install_debian(_DEBIAN)
    with tempfile.TemporaryDirectory() as folder:
        given, answered = Path(folder, "in.csv"), Path(folder, "out.csv")
        with given.open("w", newline="") as file:
            csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])
        subprocess.run(["Rscript", script, given, answered], check=True, stdout=subprocess.DEVNULL)
        with answered.open() as file:
            return list(csv.DictReader(file))


def keep(answers: Sequence[Mapping[str, str]], fixture: Path) -> None:
    """Write R's answers to a file, so that the tests need no R."""
    with fixture.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(answers[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(answers)
