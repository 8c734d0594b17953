"""How often a comparison finds a difference or a trend that is not there, and a plan's power."""

from dataclasses import dataclass

import numpy as np
from numpy.random import RandomState

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate
from tbxl.core.totals import crossed, totals
from tbxl.survey.estimates import Survey
from tbxl.survey.models.comparison import compare_adjusted, compare_groups
from tbxl.survey.models.risk_and_decline import individual_risk, risk_over_rounds
from tbxl.survey.models.rounds import Rounds
from tbxl.survey.sample_size import trend_sample_size
from tbxl.typing import Floats, Ints
from tbxl_workbook.examples import simulated
from validation import table

HEADING = "False alarms, and the power of a planned survey"
RUNS = 1000
METHODS = {"10 mm": "cutoff", "Mirror": "mirror", "Mixture": "mixture"}
# Schools, children a school, the annual risk, and the methods tried.
SCENARIOS = {
    "60 schools": (60, 100, 0.013, tuple(METHODS.values())),
    "24 schools": (24, 100, 0.013, ("cutoff",)),
    "60 schools, risk 0.3%": (60, 100, 0.003, ("cutoff",)),
}


@dataclass(frozen=True)
class Children:
    """Schools in two strata with weights of 1 and 2, whose risks vary by 30% (SD)."""

    survey: Survey
    schools: Ints
    ages: Floats

    @classmethod
    def drawn(cls, random: RandomState, schools: int, children: int, risk: float) -> "Children":
        school = np.repeat(np.arange(schools), children)
        ages = random.randint(5, 12, len(school)) + 0.5
        local = random.gamma(1 / 0.3**2, 0.3**2, schools)[school]
        infected = random.random_sample(len(school)) < -np.expm1(-risk * local * ages)
        sizes = simulated.read(random, simulated.sensitivity(random, infected, 0.3))
        return cls(Survey(sizes, ages, school, school % 2, 1 + school % 2), school, ages)


def alarms(random: RandomState, drawn: Children, method: str) -> dict[str, float]:
    """For each question, 1 if its limits exclude no effect, 0 if not, and NaN if it has none."""
    survey, people = drawn.survey, len(drawn.ages)
    half_of_schools = drawn.schools // 2 % 2
    between = compare_groups(survey, Labels.of(half_of_schools), method=method).rows[1]
    groupings = {
        "within": Labels.of(random.random_sample(people) < 0.5),
        "older": Labels.of(random.random_sample(people) < (drawn.ages - 4) / 9),
    }
    within, older = (
        each.rows[1] for each in compare_adjusted(survey, groupings, None, method).values()
    )
    rounds = Rounds.of(survey, 2010 + 5 * half_of_schools)
    found = {
        "Odds ratio, groups within schools, adjusted": _excludes(within.odds_ratio, 1),
        "Difference, groups of schools": _excludes(between.difference, 0),
        "Prevalence ratio, groups of schools": _excludes(between.prevalence_ratio, 1),
        "Odds ratio of an older group, adjusted": _excludes(older.odds_ratio, 1),
        "Risk ratio of an older group, adjusted": _excludes(older.risk_ratio, 1),
        "Decline between two rounds": _excludes(risk_over_rounds(rounds, method).decline, 0),
    }
    if method != "cutoff":
        return found
    # Only with no false positives is the risk by cut-off the same at all ages.
    by_age = individual_risk(survey, threshold=15).same_at_all_ages_p
    return found | {"Same risk at all ages (15 mm)": float(by_age < 0.05)}


def scenario(name: str) -> list[list[str]]:
    random = simulated.generator(31)
    schools, children, risk, methods = SCENARIOS[name]
    found: dict[str, dict[str, list[float]]] = {}
    for _ in range(RUNS):
        drawn = Children.drawn(random, schools, children, risk)
        for method in methods:
            try:
                answers = alarms(random, drawn, method)
            except InputError:
                continue
            for question, alarm in answers.items():
                found.setdefault(question, {}).setdefault(method, []).append(alarm)
    return [
        [name, question, *(_shown(by[m]) if m in by else "" for m in METHODS.values())]
        for question, by in found.items()
    ]


def power(planned_for: str, method: str, threshold: float | None) -> float:
    """The share of pairs of simple random samples that find a 5% decline from 1%, over 5 years."""
    random = simulated.generator(32)
    people = int(trend_sample_size(0.01, 8, 0.05, 5, method=planned_for))
    years = np.repeat([2010, 2015], people)
    prevalences = 1 - (1 - 0.01 * 0.95 ** (years - 2010)) ** 8
    found = 0
    for _ in range(RUNS):
        infected = random.random_sample(len(years)) < prevalences
        sizes = simulated.read(random, simulated.sensitivity(random, infected, 0))
        year, size, row = crossed(years, sizes.astype(np.intp))
        rounds = Rounds.of(Survey(size, 8, counts=totals(row)), year)
        found += risk_over_rounds(rounds, method, threshold).decline.lower > 0
    return found / RUNS


def _excludes(estimate: Estimate, null: float) -> float:
    return (
        np.nan if np.isnan(estimate.lower) else float(not estimate.lower <= null <= estimate.upper)
    )


def _shown(alarms: list[float]) -> str:
    answered = np.count_nonzero(~np.isnan(alarms))
    if answered < RUNS / 10:
        return f"refused in {1 - answered / RUNS:.0%}"
    share = round(100 * np.nanmean(alarms), 1)
    text = f"{share}%" if 3 <= share <= 7 else f"**{share}%**"
    return text if answered >= 0.995 * RUNS else f"{text} (refused in {1 - answered / RUNS:.0%})"


def section() -> str:
    rows = [row for name in SCENARIOS for row in scenario(name)]
    powers = [
        ["Cut-off", "10 mm", f"{power('cutoff', 'cutoff', 10):.0%}"],
        ["Cut-off", "Mirror, mode given", f"{power('cutoff', 'mirror', 17):.0%}"],
        ["Mirror", "Mirror, mode given", f"{power('mirror', 'mirror', 17):.0%}"],
        ["Mirror", "Mirror, mode found", f"{power('mirror', 'mirror', None):.0%}"],
    ]
    return f"""\
{RUNS:,} simulated surveys a scenario, with no true difference or trend, so each figure should be 5%
to within about 1.4 points. Schools have 100 children of 5 to 11, in two strata of unequal weights.
The annual risk is 1.3% unless stated, and varies by 30% between schools; 30% of the uninfected
cross-react. The mirror's mode is found in the readings. **Bold** falls outside 3 to 7%.

{table(["Scenario", "Question", *METHODS], rows)}

Two simple random samples with no cross-reactions, of the size that `TREND_SAMPLE_SIZE` gives for a
power of 80% (a risk of 1% at age 8, falling by 5% a year for 5 years), {RUNS:,} times:

{table(["Planned for", "Analysed by", "Power"], powers)}"""
