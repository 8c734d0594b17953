"""Trends, age curves and histories on simulated surveys, most of which break an assumption."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from tbxl import InputError
from tbxl.age.curve_fit import arti_fit
from tbxl.age.history import risk_history
from tbxl.core.limits import Estimate
from tbxl.readings.mirror import mirror_prevalence
from tbxl.risk.area_trends import area_trends
from tbxl.risk.survey_list import survey_risks
from tbxl.typing import Floats
from tbxl_workbook.examples import simulated
from validation import table

HEADING = "Trends that are not there"
RUNS = 300

Random = np.random.RandomState
# The decline with its limits, and its notes.
Found = tuple[Estimate, str]


@dataclass(frozen=True)
class World:
    """The truth. The force of infection is 1.5% in 2010, and ``ageing`` more for each year of age.

    ``row_noise`` and ``survey_noise`` are the SDs of errors in the logarithm of the prevalence.
    """

    decline: float = 0
    reversion: float = 0
    ageing: float = 0
    row_noise: float = 0
    survey_noise: float = 0

    def prevalence(self, ages: Floats, years: Floats) -> Floats:
        """The sum, over small steps of a life, of those infected then who stay as they are."""
        step = ages[:, None] / 400
        age = step * (np.arange(400) + 0.5)
        force = 0.015 * (1 - self.decline) ** ((years - ages)[:, None] + age - 2010)
        force = force * (1 + self.ageing) ** (age - 5)
        leaving = (force - np.log1p(-self.reversion)) * step
        since = leaving[:, ::-1].cumsum(axis=1)[:, ::-1] - leaving / 2
        return np.asarray((force * step * np.exp(-since)).sum(axis=1))

    def infected(self, random: Random, ages: Floats, years: Floats, tested: Floats) -> Floats:
        distinct, survey = np.unique(years, return_inverse=True)
        noise = random.normal(0, self.row_noise, len(ages))
        noise += random.normal(0, self.survey_noise, len(distinct))[survey]
        shares = self.prevalence(ages, years) * np.exp(noise)
        return random.binomial(tested.astype(int), shares).astype(float)


@dataclass(frozen=True)
class Scenario:
    name: str
    run: Callable[[Random, World], Found]
    world: World = field(default_factory=World)
    # Why the data cannot reveal the fault, if they cannot.
    hidden: str = ""


def _trend(**columns: object) -> Found:
    (row,) = area_trends(survey_risks(columns))
    return Estimate(row["Fitted decline"], row["Decline lower"], row["Decline upper"]), row["Note"]


def surveys(
    years: Sequence[float], ages: Sequence[float], tested: int = 5000
) -> Callable[[Random, World], Found]:
    def run(random: Random, world: World) -> Found:
        when, people = np.array(years, float), np.full(len(years), tested)
        age = np.array(ages) + random.normal(0, 0.15, len(ages))
        infected = world.infected(random, age, when, people)
        return _trend(survey_year=when, mean_age=age, tested=people, infected=infected)

    return run


def mirrored(with_limits: bool, criterion: str = "") -> Callable[[Random, World], Found]:
    def run(random: Random, _: World) -> Found:
        readings = (simulated.single_test(random, 4000, 0.1, 0.3) for _ in range(2))
        found = [mirror_prevalence(sizes, mode=17) for sizes in readings]
        limits = {"lower": [e.lower for e in found], "upper": [e.upper for e in found]}
        return _trend(
            survey_year=[2000, 2010],
            mean_age=7.5,
            prevalence=[estimate.value for estimate in found],
            criterion=[criterion] * 2,
            **(limits if with_limits else {"tested": 4000}),
        )

    return run


def two_cutoffs(random: Random, _: World) -> Found:
    infected = [(simulated.single_test(random, 8000, 0.1, 0.3) >= mm).sum() for mm in (10, 12)]
    given = {"survey_year": [2000, 2005], "mean_age": 7.5, "tested": 8000}
    return _trend(**given, infected=infected, criterion=["10 mm", "12 mm"])


def curve(
    tested: Sequence[int], method: str, tells_tested: bool = True, reversion: float | None = None
) -> Callable[[Random, World], Found]:
    def run(random: Random, world: World) -> Found:
        people, ages = np.array(tested, float), np.linspace(1.5, 14.5, len(tested))
        shares = world.infected(random, ages, np.full(len(ages), 2010), people) / people
        fit = arti_fit(shares, ages, people if tells_tested else None, method, reversion=reversion)
        return fit.decline, " ".join(fit.notes)

    return run


def history(years: Sequence[float], age_effect: bool = False) -> Callable[[Random, World], Found]:
    def run(random: Random, world: World) -> Found:
        ages, when = (grid.ravel() for grid in np.meshgrid(np.arange(5.5, 15), years))
        people = np.full(len(ages), 2000)
        infected = world.infected(random, ages, when, people)
        fit = risk_history(infected, people, ages, when, age_effect)
        return fit.decline, " ".join(fit.notes)

    return run


_EQUAL, _UNEQUAL = [2000] * 14, [2000, 2000, 2000, 2000, 1500, 1000, 500, 200, 100, 100]
_THREE, _SIX = (2000, 2005, 2010), (2000, 2002, 2004, 2006, 2008, 2010)
_IGRA, _SKIN = World(reversion=0.1), World(reversion=0.22)
SCENARIOS = {
    "Surveys": [
        Scenario("Sound: two, 10 years apart", surveys([2000, 2010], [7.5, 7.5])),
        Scenario("Sound: four, falling 5%", surveys([*_THREE, 2015], [7.5] * 4), World(0.05)),
        Scenario("22% revert; the same ages", surveys([2000, 2010], [7.5, 7.5]), _SKIN),
        Scenario("10% revert; ages 7.5, then 17.5", surveys([2010, 2020], [7.5, 17.5]), _IGRA),
        Scenario("22% revert; ages 7.5, then 8.5", surveys([2000, 2010], [7.5, 8.5]), _SKIN),
        Scenario("22% revert; 9, then 9.6", surveys([2000, 2005], [9, 9.6], 30_000), _SKIN),
        Scenario(
            "Risk grows 5% with age; 7, 10", surveys([1990, 2010], [7, 10]), World(ageing=0.05)
        ),
        Scenario("Risk years reversed", surveys([2019, 2021], [7, 12.5]), _IGRA),
        Scenario(
            "Two years apart; readers differ",
            surveys([2019, 2021], [7, 7]),
            World(survey_noise=0.1),
        ),
        Scenario(
            "Held out: 15% revert; ages 6, 6.5, 7",
            surveys(_THREE, [6, 6.5, 7], 20_000),
            World(0.04, 0.15),
        ),
        Scenario(
            "Held out: 5% revert; ages 12, 7",
            surveys([1980, 2010], [12, 7], 800),
            World(0.03, 0.05),
        ),
        Scenario("10 mm, then 12 mm", two_cutoffs),
        Scenario("Mirror estimates, with their limits", mirrored(True)),
        Scenario('Mirror estimates as counts, called "mirror"', mirrored(False, "mirror")),
        Scenario("The same, with no criterion", mirrored(False), hidden="nothing says so"),
        Scenario(
            "Clustered; design effect blank",
            surveys([2000, 2010], [7.5, 7.5]),
            World(survey_noise=0.05),
            "the note names it",
        ),
    ],
    "One age curve": [
        Scenario("Sound: likelihood", curve(_EQUAL, "likelihood")),
        Scenario("Sound: least squares", curve(_EQUAL, "least-squares")),
        Scenario("Least squares; 100 to 2,000 a group", curve(_UNEQUAL, "least-squares")),
        Scenario("The same, sizes not given", curve(_UNEQUAL, "least-squares", False)),
        Scenario("Log-log; 100 to 2,000 a group", curve(_UNEQUAL, "log-log")),
        Scenario("10% revert", curve(_EQUAL, "likelihood"), _IGRA),
        Scenario("10% revert, and that is given", curve(_EQUAL, "likelihood", True, 0.1), _IGRA),
        Scenario(
            "Held out: 5% revert; 500 a group", curve([500] * 8, "likelihood"), World(0, 0.05)
        ),
        Scenario("Groups scatter by 10%", curve(_EQUAL, "likelihood"), World(0.03, row_noise=0.1)),
        Scenario(
            "10% revert; falling 10%",
            curve(_EQUAL, "likelihood"),
            World(0.1, 0.1),
            "the note names it",
        ),
    ],
    "Age tables of several years": [
        Scenario("Sound: no trend", history(_THREE)),
        Scenario("Sound: no trend; like ages", history(_THREE, True)),
        Scenario("Sound: falling 5%", history(_THREE), World(0.05)),
        Scenario("Rows scatter by 10%", history(_THREE), World(row_noise=0.1)),
        Scenario("The same; like ages", history(_THREE, True), World(row_noise=0.1)),
        Scenario(
            "Six surveys scatter by 5%; like ages", history(_SIX, True), World(survey_noise=0.05)
        ),
        Scenario("10% revert", history(_THREE), _IGRA),
        Scenario("The same; like ages", history(_THREE, True), _IGRA),
        Scenario(
            "Held out: two surveys; risk falls 2% with age",
            history([2005, 2010]),
            World(ageing=-0.02),
        ),
        Scenario("Risk grows 3% with age", history(_THREE), World(0.05, ageing=0.03)),
        Scenario("The same; like ages", history(_THREE, True), World(0.05, ageing=0.03)),
    ],
}


def shares(scenario: Scenario, runs: int, seed: int) -> Floats:
    """The shares of runs that miss, that are doubtful or refused, and that miss silently."""
    random, outcomes = simulated.generator(seed), []
    for _ in range(runs):
        try:
            decline, notes = scenario.run(random, scenario.world)
        except InputError:
            decline, notes = Estimate(np.nan), "Doubtful"
        missed = decline.lower > scenario.world.decline or decline.upper < scenario.world.decline
        doubted = "Doubtful" in notes
        outcomes.append([missed, doubted, missed and not doubted])
    return np.mean(outcomes, axis=0, dtype=float)


def section() -> str:
    parts = [
        f"Simulated, {RUNS} runs a row, so a share near 5% is good to about 3 points. The risk is "
        "flat unless a row says otherwise. A run misses if the 95% CI of the decline excludes "
        "the truth, and misses silently if it also has no `Doubtful:` note. A decline that is "
        "withheld is doubtful, and no miss. The aim is 10% or fewer silent misses, and on sound "
        "data 10% or fewer doubts. Rows held out were first run once the checks were settled."
    ]
    for title, scenarios in SCENARIOS.items():
        rows = []
        for seed, scenario in enumerate(scenarios, 100):
            missed, doubted, silent = shares(scenario, RUNS, seed)
            mark = "**" if round(silent, 2) > 0.1 else ""
            hidden = f" (the data cannot show it: {scenario.hidden})" if scenario.hidden else ""
            rows.append(
                [
                    scenario.name + hidden,
                    f"{missed:.0%}",
                    f"{doubted:.0%}",
                    f"{mark}{silent:.0%}{mark}",
                ]
            )
        parts += [f"### {title}", table(["Scenario", "Misses", "Doubtful", "Silent misses"], rows)]
    return "\n\n".join(parts)
