"""Adjustments, rounds and groups, where something other than infection differs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import RandomState

import tbxl
from tbxl_workbook.examples import simulated
from validation import in_parallel, table
from validation.populations import Population, lognormal, stacked

HEADING = "Adjustments, rounds and groups"
RUNS = 100
_BASE, _HALF = Population(), Population(schools=30)
_HEAVY = replace(_BASE, cross_share=0.4, cross=lognormal(7, 0.45))
_TOWN, _COUNTRY = (replace(_HALF, prevalence=p, cross_share=0) for p in (0.2, 0.05))
# Whether a run's limits exclude the figure tested, and whether it is doubted.
Outcome = tuple[bool, bool]


def _report(people: dict[str, np.ndarray], **settings: object) -> tbxl.SurveyReport:
    return tbxl.survey_report(people, **{role: role for role in people}, **settings)


def _outcome(row: dict, name: str, truth: float) -> Outcome:
    return row[f"{name} lower"] > truth or row[f"{name} upper"] < truth, row["Doubtful"]


def adjusted(method: str, label: str, random: RandomState) -> Outcome:
    people = _HEAVY.people(random)
    people["sex"] = random.choice(["F", "M"], len(people["age"]))
    people["result"][random.random_sample(len(people["age"])) < 0.05] = np.nan
    report = _report(people, main_method=method, population={"F": 1, "M": 1})
    row = next(row for row in report.adjustments if row["Assumption"].startswith(label))
    # Where the method gives nothing, the table is the cut-off's, and the summary says so.
    is_own = report.main_method.lower().startswith(method)
    return _outcome(row, "Prevalence", 0.1) if is_own else (False, True)


def unread_in_town(random: RandomState) -> Outcome:
    people = stacked(random, (_TOWN, {"stratum": "Town"}), (_COUNTRY, {"stratum": "Country"}))
    is_unread = random.random_sample(len(people["age"])) > np.where(
        people["stratum"] == "Town", 0.55, 0.95
    )
    people["result"][is_unread] = np.nan
    rows = _report(people, cutoff=5).adjustments
    return _outcome(next(r for r in rows if "non-response" in r["Assumption"]), "Prevalence", 0.125)


def decline(method: str, parts: tuple, random: RandomState) -> Outcome:
    report = _report(stacked(random, *parts), main_method=method)
    return _outcome(next(row for row in report.declines if row["Main"]), "Annual decline", 0)


def groups(method: str, one: Population, other: Population, random: RandomState) -> Outcome:
    people = stacked(random, (one, {"group_1": "A"}), (other, {"group_1": "B"}))
    row = next(
        row for row in _report(people, main_method=method).comparisons if not row["Reference"]
    )
    return row["p-value"] < 0.05, row["Doubtful"]


def history(surveys: int, random: RandomState) -> Outcome:
    years, ages = (
        np.repeat(2000 + 5.0 * np.arange(surveys), 8),
        np.tile(6.5 + np.arange(8), surveys),
    )
    force = 0.02 * 0.95 ** (years - 2000) * np.expm1(-np.log(0.95) * ages) / -np.log(0.95)
    levels = np.repeat(random.lognormal(0, 0.1, surveys), 8)
    found = tbxl.risk_history(
        random.binomial(2000, -np.expm1(-force * levels)), 2000, ages, years, True
    )
    return not found.decline.lower <= 0.05 <= found.decline.upper, False


def _rounds(first: Population, second: Population) -> tuple:
    return (first, {"round": 2010}), (second, {"round": 2020})


_FEW, _MANY = replace(_HALF, cross_share=0.1), replace(_HALF, cross_share=0.6)
_SMALL, _LARGE = replace(_FEW, cross=lognormal(4, 0.45)), replace(_MANY, cross=lognormal(7, 0.45))
_LOST_TOWN = (
    (_TOWN, {"round": 2010, "stratum": "Town"}),
    *((_COUNTRY, {"round": year, "stratum": "Country"}) for year in (2010, 2020)),
)
_FALLING = _rounds(replace(_BASE, cross_share=0.5), replace(_BASE, cross_share=0.2))
_DOUBLE = replace(_HALF, prevalence=0.2)
Run = Callable[[RandomState], Outcome]
WRONG: dict[str, Run] = {
    "Standardised mirror, 40% cross-react": partial(adjusted, "mirror", "Standardised"),
    "Standardised mixture, the same": partial(adjusted, "mixture", "Standardised"),
    "Mirror adjusted for non-response": partial(adjusted, "mirror", "Adjusted"),
    "Mixture adjusted for non-response": partial(adjusted, "mixture", "Adjusted"),
    "Non-response, 55% read in town and 95% in the country": unread_in_town,
    "No decline, but the second round lacks the town": partial(decline, "cutoff", _LOST_TOWN),
    "No decline, but cross-reactions fall from 50 to 20%": partial(decline, "cutoff", _FALLING),
    "Equal groups, 10 against 60% cross-react": partial(groups, "cutoff", _FEW, _MANY),
    "The same with medians of 4 and 7 mm": partial(groups, "cutoff", _SMALL, _LARGE),
    "The same by the mirror": partial(groups, "mirror", _SMALL, _LARGE),
    "The same by the mixture": partial(groups, "mixture", _SMALL, _LARGE),
    "RISK_HISTORY, age free, two surveys that scatter by 10%": partial(history, 2),
    "The same with three": partial(history, 3),
    "The same with five": partial(history, 5),
}
REAL: dict[str, Run] = {
    "Groups of 10 and 20% infected": partial(groups, "cutoff", _HALF, _DOUBLE),
    "The same by the mixture": partial(groups, "mixture", _HALF, _DOUBLE),
    "The same at 10 mm, and 10 against 30% cross-react": partial(groups, "cutoff", _FEW, _DOUBLE),
    "8 and 4% infected by the mixture, and 10 against 60% cross-react": partial(
        groups, "mixture", replace(_FEW, prevalence=0.08), replace(_MANY, prevalence=0.04)
    ),
    "A fall from 20 to 10%": partial(decline, "auto", _rounds(_DOUBLE, _HALF)),
}


def shares(run: Run, runs: int = RUNS) -> tuple[float, float]:
    """The shares of runs that exclude the figure tested with no doubt, and that are doubted."""
    random = simulated.generator(60)
    excluded, doubted = np.array([run(random) for _ in range(runs)], dtype=bool).T
    return float(np.mean(excluded & ~doubted)), float(doubted.mean())


def section() -> str:
    def rows(runs: dict[str, Run]) -> list[list[str]]:
        found = in_parallel(shares, [(run,) for run in runs.values()])
        return [[name, *(f"{x:.0%}" for x in each)] for name, each in zip(runs, found, strict=True)]

    return f"""\
{RUNS} simulated surveys a row. A silent miss is a CI that excludes the truth, or p < 0.05
between equal groups, with no doubt on it.

{table(["Scenario", "Silent misses", "Doubted"], rows(WRONG))}

A doubt on everything would pass that test. These differences are real:

{table(["Scenario", "Found, with no doubt", "Doubted"], rows(REAL))}"""
