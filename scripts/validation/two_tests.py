"""Narain's and ten Dam's methods on data that keep their assumptions, and on data that do not."""

from dataclasses import dataclass

import numpy as np
from numpy.random import RandomState

import tbxl
from tbxl.core.limits import Estimate
from tbxl_workbook.examples.simulated import generator, read, sensitivity
from validation import table

HEADING = "Two tests: silent misses"
RUNS = 200


@dataclass(frozen=True)
class Retest:
    """Sizes are in mm. ``recalled`` of the cross-reacting grow by 14 ± 5 with no infection."""

    people: int = 5000
    truth: float = 0.03
    growth: tuple[float, float] = (24, 4)
    boosting: float = 4
    recalled: float = 0
    faded: float = 0
    error: float = 2

    def run(self, random: RandomState) -> tuple[Estimate, bool]:
        def chance(share: float) -> np.ndarray:
            return random.random_sample(self.people) < share

        infected = chance(0.25)
        before = sensitivity(random, infected, 0.45)
        growth = self.boosting * (before > 0)
        recalled = ~infected & (before > 0) & chance(self.recalled)
        growth = np.where(recalled, random.normal(14, 5, self.people), growth)
        new = ~infected & chance(self.truth)
        growth = np.where(new, random.normal(*self.growth, self.people), growth)
        after = np.where(infected & chance(self.faded), 0, before + growth)
        found = tbxl.narain_incidence(*(read(random, size, self.error) for size in (before, after)))
        return found.rates["0-9 mm"], found.is_doubtful


@dataclass(frozen=True)
class Bcg:
    """BCG gives the uninfected ``vaccine`` mm, or ``least_rise`` more than they had."""

    people: int = 2000
    truth: float = 0.12
    cross_reacting: float = 0.2
    vaccine: float = 16
    least_rise: float = 4
    failed: float = 0
    shift: float = 0
    error: float = 1.5
    class_width: int = 1

    def run(self, random: RandomState) -> tuple[Estimate, bool]:
        infected = random.random_sample(self.people) < self.truth
        before = sensitivity(random, infected, self.cross_reacting) * np.where(infected, 1, 1.6)
        given = np.maximum(random.normal(self.vaccine, 3, self.people), before + self.least_rise)
        after = np.where(
            infected | (random.random_sample(self.people) < self.failed), before, given
        )
        after = after + self.shift * (after > 0)
        tests = (read(random, np.minimum(size, 60), self.error) for size in (before, after))
        found = tbxl.ten_dam_count(*(test - test % self.class_width for test in tests))
        return found.prevalence, found.is_doubtful


NARAIN = {
    "Sound": Retest(),
    "Sound, 1,000 people": Retest(people=1000),
    "Sound, 20,000 people": Retest(people=20_000),
    "Sound, no boosting": Retest(boosting=0),
    "Sound, nobody newly infected": Retest(truth=0),
    "New reactions of 21 ± 4 mm": Retest(growth=(21, 4)),
    "New reactions of 17 ± 3.5 mm": Retest(growth=(17, 3.5)),
    "The same, 1,000 people": Retest(people=1000, growth=(17, 3.5)),
    "Old reactions recalled in 5%": Retest(recalled=0.05),
    "Old reactions recalled in 20%": Retest(recalled=0.2),
    "5% of the infected fade to 0": Retest(faded=0.05),
}
TEN_DAM = {
    "Sound": Bcg(),
    "Sound, 500 people": Bcg(people=500),
    "Sound, 10,000 people": Bcg(people=10_000),
    "Sound, 60% cross-react": Bcg(cross_reacting=0.6),
    "The same, 5,000 people": Bcg(people=5000, cross_reacting=0.6),
    "Second test read 1 mm larger": Bcg(shift=1),
    "The same, 500 people": Bcg(people=500, shift=1),
    "The same, 60% cross-react": Bcg(cross_reacting=0.6, shift=1),
    "Second test read 0.5 mm larger": Bcg(shift=0.5),
    "Second test read 4 mm larger": Bcg(shift=4),
    "Second test read 1 mm smaller": Bcg(shift=-1),
    "Weak BCG: 8 mm, or 1 mm more": Bcg(vaccine=8, least_rise=1),
    "10% of vaccinations fail": Bcg(failed=0.1),
}
KEPT_ASIDE: dict[str, Retest | Bcg] = {
    "Narain: sound, readings err by 3 mm": Retest(error=3),
    "Narain: sound, 10% newly infected": Retest(truth=0.1),
    "Narain: new reactions of 19 ± 5 mm": Retest(growth=(19, 5)),
    "Narain: new reactions of 13 ± 3 mm": Retest(growth=(13, 3)),
    "Ten Dam: sound, 30% infected": Bcg(truth=0.3),
    "Ten Dam: sound, classes of 2 mm": Bcg(class_width=2),
    "Ten Dam: 1 mm larger, classes of 2 mm": Bcg(shift=1, class_width=2),
    "Ten Dam: 2 mm larger, readings err by 2.5 mm": Bcg(shift=2, error=2.5),
    "Ten Dam: 30% of vaccinations fail": Bcg(failed=0.3),
}


def judged(scenario: Retest | Bcg, runs: int = RUNS) -> dict[str, float]:
    random = generator(50)
    found, is_doubtful = zip(*(scenario.run(random) for _ in range(runs)), strict=True)
    covers = np.array([each.lower <= scenario.truth <= each.upper for each in found])
    return {
        "Mean estimate": float(np.mean([each.value for each in found])),
        "CI covers": float(covers.mean()),
        "Doubtful": float(np.mean(is_doubtful)),
        "Silent miss": float(np.mean(~covers & ~np.array(is_doubtful))),
    }


def _table(scenarios: dict[str, Retest] | dict[str, Bcg] | dict[str, Retest | Bcg]) -> str:
    rows = []
    for name, scenario in scenarios.items():
        mean, covers, doubtful, silent = judged(scenario).values()
        miss = f"**{silent:.0%}**" if silent > 0.1 else f"{silent:.0%}"
        rows.append(
            [name, f"{scenario.truth:.0%}", f"{mean:.1%}", f"{covers:.0%}", f"{doubtful:.0%}", miss]
        )
    return table(
        ["Scenario", "Truth", "Mean estimate", "CI covers", "Doubtful", "Silent miss"], rows
    )


def section() -> str:
    return f"""\
All simulated, {RUNS} runs a row. A silent miss is a run whose 95% CI excludes the truth, with no
`Doubtful:` note. **Bold** is over the goal of 10%.

**Narain.** 5,000 people, a quarter of them infected. Any reaction is boosted by 4 mm, a reading
errs by 2 mm (SD), and the newly infected grow by 24 ± 4 mm.

{_table(NARAIN)}

**Ten Dam.** 2,000 children, of whom a fifth of the uninfected cross-react. BCG gives the uninfected
16 ± 3 mm, or 4 mm more than they had. A reading errs by 1.5 mm.

{_table(TEN_DAM)}

**Kept aside** until the checks had been tuned on the rows above.

{_table(KEPT_ASIDE)}

A shift between readers is hard to see in a small survey, and where many large reactions are
cross-reactions, which rise too. Large reading errors blur both methods' checks."""
