"""The cell functions, from the lists of rows that a spreadsheet passes."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from helpers import down
from measuring import Result, medians, ratio, survey
from tbxl_udfs import ARTI, ARTI_FIT, SURVEY_ARTI

ROWS = 100_000


def measure() -> Iterator[Result]:
    arti = _arti(ROWS)
    yield ratio(
        "ARTI on 100,000 rows / bare numpy", *medians(arti, partial(_bare, *arti.args)), 1.5
    )

    columns = survey(ROWS)
    by_design = _survey_arti(columns)
    four = [down(columns[name]) for name in ("mm", "age", "cluster", "weight")]
    ours, arrays = medians(by_design, lambda: [np.array(column) for column in four])
    yield ratio("SURVEY_ARTI / `np.array` on four columns", ours, arrays, 2)

    ages = np.arange(20) + 0.5
    prevalences = 1 - np.exp(-0.02 * np.expm1(0.05 * ages) / 0.05 + 0.005 * np.sin(ages))
    curve = down(prevalences.tolist()), down(ages.tolist()), down([1000.0] * 20)
    (ours,) = medians(partial(ARTI_FIT.strictly, *curve))
    yield Result("ARTI_FIT on 20 age groups, with limits", "", ours * 1e3, 100, " ms")

    yield from _growth("ARTI", arti, _arti(10 * ROWS))
    yield from _growth("SURVEY_ARTI", by_design, _survey_arti(survey(10 * ROWS)))


def _arti(rows: int) -> partial[object]:
    random = np.random.default_rng(1)
    columns = random.uniform(0, 0.5, rows), random.uniform(5, 15, rows)
    return partial(ARTI.strictly, *(down(column.tolist()) for column in columns))


def _bare(prevalences: list[list[float]], ages: list[list[float]]) -> object:
    return (1 - (1 - np.array(prevalences)) ** (1 / np.array(ages))).tolist()


def _survey_arti(columns: dict[str, list[float]]) -> partial[object]:
    results, ages, *design = map(down, columns.values())
    return partial(SURVEY_ARTI.strictly, results, ages, "cutoff", 10.0, *design)


def _growth(name: str, small: Callable[[], object], large: Callable[[], object]) -> list[Result]:
    peaks = []
    for call in (large, small):
        tracemalloc.start()
        call()
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    what = f"{name} on 1,000,000 rows / on 100,000"
    return [
        ratio(f"{what}: time", *medians(large, small, repeats=5), 12),
        Result(f"{what}: memory", "{:.0f} MB / {:.0f} MB".format(*peaks), peaks[0] / peaks[1], 12),
    ]
