"""How often the limits of conversion a year cover the truth, where intervals differ."""

import numpy as np
from numpy.random import RandomState
from scipy.optimize import brentq

import tbxl
from tbxl_workbook.examples import simulated
from validation import in_parallel, table

HEADING = "Conversion in cohorts"
RUNS = 1000
# Schools, children in each, visits, the risk a year, and its scatter between schools.
SCENARIOS = {
    "30 schools of 40, three visits": (30, 40, 3, 0.08, 0.4),
    "30 schools of 40, two visits": (30, 40, 2, 0.08, 0.4),
    "12 schools of 60, three visits": (12, 60, 3, 0.08, 0.4),
    "40 schools of 50, a risk of 1.5%": (40, 50, 3, 0.015, 0.4),
    "600 people, no clusters": (1, 600, 3, 0.08, 0),
}


def schedule(random: RandomState, size: int, visits: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the years at which each person is due, and whether they come."""
    years = np.cumsum(random.uniform(0.5, 1.5, (size, visits)) * (np.arange(visits) > 0), axis=1)
    return years, (random.random_sample((size, visits)) > 0.1) | (years == 0)


def true_risk(visits: int, risk: float, scatter: float) -> float:
    """The one risk whose expected score is 0. Schools at a high risk run out of negatives first.

    Under gamma scatter, the share still negative at t years is (1 + s²·force·t)^(-1/s²).
    """
    if not scatter:
        return risk
    years, came = schedule(simulated.generator(71), 200_000, visits)
    is_same = np.diff(np.nonzero(came)[0]) == 0
    start, end = years[came][:-1][is_same], years[came][1:][is_same]
    at_risk, left = ((1 - scatter**2 * np.log1p(-risk) * t) ** -(scatter**-2) for t in (start, end))

    def score(force: float) -> float:
        return (end - start) @ ((at_risk - left) / -np.expm1(-force * (end - start)) - at_risk)

    return -np.expm1(-brentq(score, 1e-6, 1))


def cohort(random: RandomState, scenario: tuple) -> dict[str, np.ndarray]:
    schools, children, visits, risk, scatter = scenario
    levels = random.gamma(scatter**-2, scatter**2, schools) if scatter else np.ones(1)
    infected_at = random.exponential(1 / (-np.log1p(-risk) * np.repeat(levels, children)))
    years, came = schedule(random, schools * children, visits)
    person = np.nonzero(came)[0]
    rows = {
        "person": person,
        "result": np.where(years > infected_at[:, None], "positive", "negative")[came],
        "test_date": 44_000 + np.round(365.25 * years[came]),
    }
    return rows | ({"cluster": person // children} if scatter else {})


def yearly(rows: dict[str, np.ndarray]) -> list[float]:
    report = tbxl.survey_report(rows, **{role: role for role in rows})
    record = next(iter(report.conversion))
    return [record[name] for name in ("Per year", "Per year lower", "Per year upper")]


def row(name: str, runs: int = RUNS) -> list[object]:
    scenario, random = SCENARIOS[name], simulated.generator(70)
    truth = true_risk(*scenario[2:])
    found = np.array([yearly(cohort(random, scenario)) for _ in range(runs)])
    covered = np.mean((found[:, 1] <= truth) & (truth <= found[:, 2]))
    return [name, f"{truth:.2%}", f"{found[:, 0].mean():.2%}", f"{covered:.1%}"]


def section() -> str:
    rows = in_parallel(row, [(name,) for name in SCENARIOS])
    return f"""\
{RUNS:,} simulated cohorts a row. Intervals run from 0.5 to 1.5 years, a tenth of later visits are
missed, and the risk varies by 40% between schools. The truth follows from those
parameters. The limits should cover it in 93 to 97%.

{table(["Scenario", "Truth", "Mean estimate", "CI covers"], rows)}"""
