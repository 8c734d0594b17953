"""A timing, a result against its target, and the simulated survey that the benchmarks share."""

import csv
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from tbxl_workbook.examples import simulated


@dataclass(frozen=True)
class Result:
    what: str
    measured: str
    value: float
    target: float
    unit: str = "×"
    at_least: bool = False

    def row(self) -> list[str]:
        met = self.value >= self.target if self.at_least else self.value <= self.target
        target = f"{'≥' if self.at_least else '≤'} {self.target:g}{self.unit}"
        value = f"{self.value:.3g}{self.unit}"
        return [self.what, self.measured, value, target, "yes" if met else "**no**"]


def ratio(what: str, one: float, other: float, target: float, at_least: bool = False) -> Result:
    measured = f"{one * 1e3:,.0f} ms / {other * 1e3:,.0f} ms"
    return Result(what, measured, one / other, target, at_least=at_least)


def in_turn(*runs: Callable[[], float], repeats: int) -> list[float]:
    """The median of the seconds that each gives. Taking turns, a busy spell slows them alike."""
    return np.median([[run() for run in runs] for _ in range(repeats)], axis=0).tolist()


def medians(*calls: Callable[[], object], repeats: int = 15) -> list[float]:
    """`in_turn` for calls that do not time themselves."""
    return in_turn(*(partial(_seconds, call) for call in calls), repeats=repeats)


def _seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def survey(people: int) -> dict[str, list[float]]:
    """600 clusters in 20 strata, with unequal weights and 10 groups."""
    random = simulated.generator(6)
    cluster = np.sort(random.randint(0, 600, people))
    infected = random.random_sample(people) < random.beta(4, 30, 600)[cluster]
    columns = {
        "mm": simulated.read(random, simulated.sensitivity(random, infected, 0.25)),
        "age": random.randint(5, 10, people),
        "cluster": cluster + 1,
        "stratum": cluster // 30 + 1,
        "weight": random.uniform(50, 200, 600).round(1)[cluster],
        "group": random.randint(1, 11, people),
    }
    return {name: values.astype(float).tolist() for name, values in columns.items()}


def survey_file(people: int, folder: Path) -> Path:
    columns, path = survey(people), folder / f"{people}.csv"
    with path.open("w", newline="") as file:
        rows = ([f"{cell:g}" for cell in row] for row in zip(*columns.values(), strict=True))
        csv.writer(file).writerows([list(columns), *rows])
    return path
