"""RISK_HISTORY on the Dutch data, or where they are absent on a simulated table like them."""

import csv
from collections.abc import Iterator
from functools import partial

import numpy as np

from helpers import ROOT, down
from measuring import Result, medians
from tbxl import expected_prevalence
from tbxl_udfs import RISK_HISTORY
from tbxl_workbook.examples import simulated

DUTCH = ROOT.parent / "shared/data/netherlands-1966-tuberculin.csv"


def measure() -> Iterator[Result]:
    what, columns = ("the Dutch data", _dutch()) if DUTCH.exists() else ("simulated", _simulated())
    (seconds,) = medians(partial(RISK_HISTORY.strictly, *(down(c.tolist()) for c in columns)))
    what = f"RISK_HISTORY with limits, {len(columns[0])} rows: {what}"
    yield Result(what, "", seconds * 1e3, 300, " ms")


def _dutch() -> np.ndarray:
    with DUTCH.open(encoding="utf-8") as file:
        rows = [[r["pos"], r["tot"], r["age"], r["birthyr"]] for r in csv.DictReader(file)]
    infected, tested, ages, born = np.array(rows, dtype=float).T
    return np.array([infected, tested, ages + 0.5, born + ages + 0.5])


def _simulated() -> np.ndarray:
    ages, years = (grid.ravel() for grid in np.meshgrid(np.arange(6.5, 19), np.arange(1966, 1974)))
    shares = expected_prevalence(0.0002 / 0.88 ** (1973 - years), ages, 0.12)
    tested = np.full(len(ages), 30_000)
    return np.array([simulated.generator(7).binomial(tested, shares), tested, ages, years])
