"""How often the Report's first sentences are wrong with no doubt on them."""

from dataclasses import replace

import numpy as np

import tbxl
from tbxl_workbook.examples import simulated
from validation import in_parallel, table
from validation.populations import Population, gamma, logistic, lognormal, normal, skew_normal

HEADING = "The Report's first sentences"
RUNS = 100
_BASE = Population()
_HEAVY = replace(_BASE, cross_share=0.4, cross=lognormal(7, 0.45))

SOUND = {
    "10% infected, 17 ± 3.5 mm": _BASE,
    "6% infected, 12,000 people": replace(_BASE, prevalence=0.06, schools=100, children=120),
    "750 people": replace(_BASE, schools=25, children=30),
    "13 ± 3.5 mm": replace(_BASE, infected=normal(13, 3.5)),
    "13 ± 4 mm, 40% infected": replace(_BASE, infected=normal(13, 4), prevalence=0.4),
    "14 ± 4 mm, gamma": replace(_BASE, infected=gamma(14, 4), prevalence=0.2),
    "15 ± 4.5 mm, no cross-reactions": replace(
        _BASE, infected=normal(15, 4.5), prevalence=0.15, cross_share=0, schools=100
    ),
    "16 ± 3.5 mm, logistic": replace(_BASE, infected=logistic(16, 3.5)),
    "19 ± 3.5 mm": replace(_BASE, infected=normal(19, 3.5)),
    "3% a year, ages 0 to 79": replace(_BASE, ages=(0, 80), risk=0.03),
    "4% a year, ages 0 to 14, 10,000 people": replace(_BASE, ages=(0, 15), risk=0.04, schools=100),
    "13.5 ± 4 mm, with an IGRA": replace(
        _BASE, infected=normal(13.5, 4), prevalence=0.2, igra=(0.9, 0.98)
    ),
}
TROUBLED = {
    "40% cross-react, median 7 mm": _HEAVY,
    "The same, and 14 ± 4 mm": replace(_HEAVY, infected=normal(14, 4)),
    "BCG of 10 ± 3 mm in 25%": replace(_BASE, bcg_share=0.25),
    "BCG of 10 ± 3 mm in 10%": replace(_BASE, bcg_share=0.1),
    "BCG in 25%, with scars": replace(_BASE, bcg_share=0.25, scarring=0.9),
    "BCG in 25%, with an IGRA": replace(_BASE, bcg_share=0.25, igra=(0.9, 0.98)),
    "30% rounded to fives": replace(_BASE, to_fives=0.3),
    "Skewed to the left": replace(_BASE, infected=skew_normal(16, 4, -3)),
}
# These were first run when the rules were fixed.
KEPT_ASIDE = {
    "13.5 ± 3 mm, logistic, 25% infected": replace(
        _BASE, infected=logistic(13.5, 3), prevalence=0.25
    ),
    "14.5 ± 4 mm, 3,000 people": replace(_BASE, infected=normal(14.5, 4), schools=30),
    "15 ± 3.5 mm, skewed right, gamma cross-reactions": replace(
        _BASE, infected=skew_normal(15, 3.5, 3), cross=gamma(4.5, 2)
    ),
    "18 ± 4 mm, gamma, readers differ": replace(_BASE, infected=gamma(18, 4), reader_sd=1),
    "1.5% a year, ages 5 to 39, 14 ± 3.5 mm": replace(
        _BASE, infected=normal(14, 3.5), ages=(5, 40), risk=0.015
    ),
    "2% infected, 16 ± 3 mm": replace(_BASE, infected=normal(16, 3), prevalence=0.02),
}
# The readings are then those of a sound survey with more infected.
HIDDEN = {
    "BCG of 12 ± 3 mm in 25%": replace(_BASE, bcg_share=0.25, bcg=normal(12, 3)),
    "BCG of 14 ± 3 mm in 10%": replace(_BASE, bcg_share=0.1, bcg=normal(14, 3)),
}
KINDS = {"Sound": SOUND, "Troubled": TROUBLED, "Kept aside": KEPT_ASIDE, "Hidden": HIDDEN}


def outcomes(kind: str, name: str, runs: int = RUNS) -> np.ndarray:
    """The shares of runs with a quotable Infected, each silent miss, and over two warnings."""
    population, random, found = KINDS[kind][name], simulated.generator(50), []
    for _ in range(runs):
        people = population.people(random)
        report = tbxl.survey_report(people, **{role: role for role in people})
        _, *rows = report.headline
        quoted = [not row["Doubtful"] and row["Lower"] <= row["Upper"] for row in rows]
        missed = [
            not r["Lower"] <= t <= r["Upper"] for r, t in zip(rows, population.truths, strict=True)
        ]
        found.append([quoted[0], *np.logical_and(quoted, missed), len(report.warnings) > 2])
    return np.mean(found, axis=0)


def section() -> str:
    jobs = [(kind, name) for kind, populations in KINDS.items() for name in populations]
    found = dict(zip(jobs, in_parallel(outcomes, jobs), strict=True))
    rows = [[*job, *(f"{share:.0%}" for share in shares)] for job, shares in found.items()]
    revealed = np.mean([shares for (kind, _), shares in found.items() if kind != "Hidden"], axis=0)
    sound = np.mean([shares for (kind, _), shares in found.items() if kind == "Sound"], axis=0)
    header = ["Kind", "Population", "Quotable", "Infected", "Annual risk", "Over two warnings"]
    return f"""\
{RUNS} simulated surveys a row. Unless it says otherwise, 60 schools of 100 children are 10%
infected, with 17 ± 3.5 mm, and 30% of the rest cross-react. Infected and Annual risk are silent
misses: a CI that excludes the truth, with no doubt on them. Chance alone gives 5%, and each
figure has an error of about 3 points.

{table(header, rows)}

Without the hidden rows, Infected misses silently in {revealed[1]:.1%} and Annual risk in
{revealed[2]:.1%}. Sound surveys get a quotable figure in {sound[0]:.0%}. In the hidden rows,
reactions to BCG are like those of infection in Worcester or NHANES, so no reading of the sizes
can tell them apart: record scars, or add an IGRA. Infection that centres on 14 mm and is wide looks
like BCG in turn, and is often doubted. A few rows are a point or two over the goal of 10%."""
