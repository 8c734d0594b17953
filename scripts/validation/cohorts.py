"""How often the limits of conversion a year cover the truth, where intervals differ."""

import numpy as np
from numpy.random import RandomState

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


def cohort(random: RandomState, scenario: tuple) -> dict[str, np.ndarray]:
    schools, children, visits, risk, scatter = scenario
    size = schools * children
    levels = random.gamma(scatter**-2, scatter**2, schools) if scatter else np.ones(1)
    infected_at = random.exponential(1 / (-np.log1p(-risk) * np.repeat(levels, children)))
    years = np.cumsum(random.uniform(0.5, 1.5, (size, visits)) * (np.arange(visits) > 0), axis=1)
    came = (random.random_sample((size, visits)) > 0.1) | (years == 0)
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
    """The truth is the model's value in a very large cohort, as the risk differs by school."""
    schools, _, *rest = scenario = SCENARIOS[name]
    random = simulated.generator(70)
    truth = yearly(cohort(random, (20_000, 15, *rest)))[0] if schools > 1 else rest[1]
    found = np.array([yearly(cohort(random, scenario)) for _ in range(runs)])
    covered = np.mean((found[:, 1] <= truth) & (truth <= found[:, 2]))
    return [name, f"{truth:.2%}", f"{found[:, 0].mean():.2%}", f"{covered:.1%}"]


def section() -> str:
    rows = in_parallel(row, [(name,) for name in SCENARIOS])
    return f"""\
{RUNS:,} simulated cohorts a row. Intervals run from 0.5 to 1.5 years, a tenth of later visits are
missed, and the risk varies by 40% between schools. The truth is then the estimate in 300,000
people. The limits should cover it in 93 to 97%.

{table(["Scenario", "Truth", "Mean estimate", "Limits cover"], rows)}"""
