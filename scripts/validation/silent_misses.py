"""How often limits exclude the truth with no doubt, on data that break the assumptions."""

from contextlib import suppress
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np

import tbxl
from tbxl.core.labels import Labels
from tbxl.wording import criteria
from tbxl_workbook.examples import simulated
from validation import in_parallel, table
from validation.populations import Population, gamma, logistic, lognormal, normal, skew_normal

HEADING = "Silent misses"
RUNS = 80
# Groups are fitted in the first runs alone, since each run has four.
RUNS_WITH_GROUPS = 25

USUAL = Population()
BCG_10 = Population(bcg_share=0.15)
BCG_12 = Population(prevalence=0.05, bcg_share=0.10, bcg=normal(12, 3))
SOUND = {
    "As stated": USUAL,
    "2% infected": Population(prevalence=0.02),
    "70% cross-react": Population(cross_share=0.7),
    "30 schools of 18": Population(schools=30, children=18),
    "12 schools": Population(schools=12),
    "Weights of 1 to 5": Population(weights=(1, 2, 3, 4, 5) * 12),
    "Readers differ by 1 mm (SD)": Population(reader_sd=1),
    "30% read to fives": Population(to_fives=0.3),
    "The infected have 15 ± 3.5 mm": Population(infected=normal(15, 3.5), mode=15),
    "Scars recorded, and BCG has no effect": Population(scarring=1),
}
BROKEN = {
    "BCG gives 15% of children 10 ± 3 mm": BCG_10,
    "The same, with scars": replace(BCG_10, scarring=1),
    "The same, with the patients' mean": replace(BCG_10, patients=(17, None)),
    "5% infected; BCG gives 10% 12 ± 3 mm": BCG_12,
    "The same, and scars": replace(BCG_12, scarring=1),
    "The same BCG, and nobody is infected": replace(BCG_12, prevalence=0),
    "The infected are skewed to the right": Population(infected=skew_normal(17, 4, 3), mode=16.5),
    "5% infected; half cross-react, gamma 6 ± 3.5 mm": Population(
        prevalence=0.05, cross_share=0.5, cross=gamma(6, 3.5)
    ),
    "A mode of 16 is typed": Population(mode=16),
    "4 of 44 schools carry 80% of the weight": Population(schools=44, weights=(40,) * 4),
    "1 of 60 schools carries 25% of the weight": Population(weights=(20,)),
}
HIDDEN = {
    "The infected are skewed to the left; no cross-reactions": Population(
        infected=skew_normal(17, 4, -3), mode=17.5, cross_share=0
    ),
    "15% of the infected do not react": Population(non_reacting=0.15),
    "BCG gives 5% of children 10 ± 3 mm": Population(bcg_share=0.05),
}
# No rule or threshold was chosen in the light of these.
KEPT_ASIDE = {
    "Sound: 30% infected, 19 ± 4 mm": Population(0.3, normal(19, 4), mode=19),
    "Sound: 40% read to even sizes": Population(to_evens=0.4),
    "Sound: 200 schools, 5% infected, 16 ± 3 mm": Population(
        0.05, normal(16, 3), mode=16, schools=200
    ),
    "Sound: nobody is infected": Population(prevalence=0),
    "The infected are logistic": Population(infected=logistic(17, 3.5)),
    "The infected are lognormal, median 16 mm": Population(infected=lognormal(16, 0.25), mode=16),
    "Cross-reactions have a median of 7 mm": Population(cross=lognormal(7, 0.35)),
    "BCG gives 25% of children gamma 8 ± 3.5 mm": Population(bcg_share=0.25, bcg=gamma(8, 3.5)),
    "BCG gives 10% of children 14 ± 3 mm": Population(bcg_share=0.1, bcg=normal(14, 3)),
    "BCG gives 15% 10 ± 3 mm; a fifth leave no scar": replace(BCG_10, scarring=0.8),
    "The patients' mean is 2 mm too low": Population(patients=(15, None)),
}
_ON_COUNTS = {criteria.TOO_MANY, criteria.TOO_FEW, criteria.NEAR_CUTOFF}
COLUMNS = ("Mixture", "Its groups", "Mirror, mode found", "Mirror, mode typed")


@dataclass(frozen=True)
class Tally:
    """The estimates of one method over many runs. A refusal is neither a doubt nor a miss."""

    estimates: list[tbxl.GroupEstimate]
    runs: int
    truth: float

    @property
    def doubted(self) -> float:
        return sum(each.is_doubtful for each in self.estimates) / self.runs

    @property
    def silent(self) -> float:
        limits = [each.prevalence for each in self.estimates if not each.is_doubtful]
        return (
            sum(self.truth < each.lower or self.truth > each.upper for each in limits) / self.runs
        )

    def __str__(self) -> str:
        if not self.estimates:
            return "refused"
        silent = f"{100 * self.silent:.0f}"
        return f"{f'**{silent}**' if self.silent > 0.1 else silent} / {100 * self.doubted:.0f}"


def tallies(name: str, population: Population, runs: int = RUNS) -> dict[str, Tally]:
    random = simulated.generator(crc32(name.encode()))
    found: dict[str, list[tbxl.GroupEstimate]] = {column: [] for column in (*COLUMNS, "10 mm")}
    for run in range(runs):
        survey = population.survey(random)
        by = [Labels.of(np.arange(len(survey.sizes)) % 4)] if run < RUNS_WITH_GROUPS else []
        whole, *groups = survey.estimates("mixture", None, by)
        found["Mixture"].append(whole)
        found["Its groups"] += groups
        found["Mirror, mode typed"] += survey.estimates("mirror", population.mode)
        found["10 mm"] += survey.estimates("cutoff", 10)
        with suppress(tbxl.InputError):
            found["Mirror, mode found"] += survey.estimates("mirror", None)
    tried = dict.fromkeys(found, runs) | {"Its groups": len(found["Its groups"])}
    return {key: Tally(found[key], tried[key], population.prevalence) for key in found}


def row(name: str, population: Population) -> list[object]:
    found = tallies(name, population)
    counts = found["10 mm"].estimates
    mixture, cutoff = (
        np.nanmean([each.prevalence.value for each in found[method].estimates])
        for method in ("Mixture", "10 mm")
    )
    warned = np.mean([bool(_ON_COUNTS & {n.wording for n in each.notes}) for each in counts])
    counted = f"{cutoff:.1%} / {100 * warned:.0f}"
    return [
        name,
        f"{population.prevalence:.0%}",
        f"{mixture:.1%}",
        *map(found.get, COLUMNS),
        counted,
    ]


def section() -> str:
    header = ["Scenario", "Truth", "Mixture's mean", *COLUMNS, "10 mm: mean / warned"]
    sound, broken, hidden, aside = (
        table(header, in_parallel(row, list(scenarios.items())))
        for scenarios in (SOUND, BROKEN, HIDDEN, KEPT_ASIDE)
    )
    return f"""\
A silent miss is an estimate whose 95% CI excludes the true prevalence, and which has no
`Doubtful:` note. A cell gives **silent misses / called doubtful**, each in % of {RUNS} simulated
surveys, so chance alone moves a figure of 5 between 1 and 10. **Bold** is over the target of 10.

Unless a row says otherwise there are 60 schools of 100 children. 10% are infected, with 17 ±
3.5 mm, and 30% of the rest cross-react (lognormal, median 4.7 mm). No scar is recorded, and the
typed mode is the true one. The groups are four equal parts of each school, in the first
{RUNS_WITH_GROUPS} runs. A refusal is neither a miss nor a doubt. A cut-off does not claim to be
the prevalence of infection, so its column gives its mean, and how often a warning says so.

**Sound data.** At most 10% should be called doubtful.

{sound}

**Broken assumptions that the data can reveal.**

{broken}

**Broken assumptions that the data hide, wholly or in part.** These are named beside each estimate
as not checked.

{hidden}

**Scenarios kept aside:** no rule or threshold was chosen in their light.

{aside}

What falls short:

- BCG reactions of 14 mm merge with infection into one plausible curve with a peak, and double the
  estimate with no doubt. Those of 12 mm, and milder BCG, are caught only in part, since infection
  itself may centre on 13 mm. Record scars.
- A typed mode is taken as known, so its limits allow neither for the cross-reactions above it, nor
  for an error too small to be contradicted."""
