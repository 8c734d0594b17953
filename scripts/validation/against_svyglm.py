"""Models, standardisation, kappa and the fpc against R's ``survey``. Also writes a fixture."""

from dataclasses import astuple
from pathlib import Path

import numpy as np

from environment import ROOT
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate
from tbxl.survey.estimates import Survey
from tbxl.survey.models.comparison import compare_groups
from tbxl.survey.models.risk_and_decline import survey_risk
from tbxl.survey.models.terms import Term
from tbxl.survey.standardisation import standardise
from tbxl.two_tests.paired import paired_results
from tbxl_workbook.examples import simulated
from validation import against_survey, r, table

HEADING = "Comparisons against R's survey package"
FIXTURE = ROOT / "tests/tbxl/fixtures/r-svyglm.csv"
FIGURES = ("value", "lower", "upper")
POPULATION = {"farm": 2000, "town": 5000, "village": 3000}
_MEASURES = ("difference", "prevalence_ratio", "odds_ratio", "risk_ratio")
_SUBJECTS = {
    "crude": "Crude",
    "adjusted": "Adjusted",
    "mirror": "Mirror",
    "risk": "Risk, decline",
    "standardised": "Standardised",
    "kappa": "Kappa",
    "fpc": "fpc",
}


def designs() -> dict[str, dict[str, np.ndarray]]:
    """The seven designs, with ages, homes, rounds, a second test and the size of each stratum."""
    made, random = against_survey.designs(), simulated.generator(21)
    sizes = next(iter(made.values()))["size"]
    more = {
        "age": random.randint(5, 15, len(sizes)) + 0.5,
        "home": random.choice(list(POPULATION), len(sizes)),
        "year": random.choice([2000, 2004, 2011], len(sizes)),
        "second": np.maximum(sizes + random.normal(0, 5, len(sizes)), 0).round(),
    }
    for design in made.values():
        units = len(set(zip(design["stratum"], design["cluster"], strict=True)))
        design |= more | {"in_stratum": units + 5 * design["stratum"] + 10}
    return made


def ours(design: dict[str, np.ndarray]) -> dict[str, Estimate]:
    """Each figure under the name that the R script gives it."""
    sizes, ages, groups = design["size"], design["age"], Labels.of(design["group"])
    sample = {name: design[name] for name in ("cluster", "stratum", "weight")}
    survey = Survey(sizes, ages, **sample)
    finite = Survey(sizes, ages, **sample, clusters_in_stratum=design["in_stratum"])
    covariates = [Term.of(name, design[name]) for name in ("age", "home")]
    compared = {
        "crude": compare_groups(survey, groups),
        "adjusted": compare_groups(survey, groups, adjust_for=covariates),
        "mirror": compare_groups(survey, groups, method="mirror", threshold=17),
        "fpc": compare_groups(finite, groups),
    }
    rounds = survey_risk(sizes, ages, **sample, survey_years=design["year"])
    standardised = standardise(survey, Labels.of(design["home"]), POPULATION, by=groups)
    return {
        **{f"{how}.{m}": getattr(c.rows[1], m) for how, c in compared.items() for m in _MEASURES},
        "risk.one": survey_risk(sizes, ages, **sample).risk,
        "risk.latest": rounds.risk,
        "risk.decline": rounds.decline,
        **{f"standardised.{each.group or 'All'}": each.prevalence for each in standardised},
        "kappa.All": paired_results(sizes, design["second"], 10, **sample).kappa,
        "fpc.All": finite.estimates("cutoff", 10)[0].prevalence,
    }


def section() -> str:
    made = designs()
    answers = r.run(Path(__file__).with_suffix(".R"), against_survey.stacked(made))
    r.keep(answers, FIXTURE)
    gaps = dict.fromkeys(_SUBJECTS, 0.0)
    for name, design in made.items():
        found = ours(design)
        for row in (row for row in answers if row["design"] == name):
            gap = np.subtract(astuple(found[row["quantity"]]), [float(row[f]) for f in FIGURES])
            subject = row["quantity"].partition(".")[0]
            gaps[subject] = np.maximum(gaps[subject], np.abs(gap).max())
    largest = [f"{gap:.0e}" for gap in gaps.values()]
    return f"""\
The same seven simulated designs, with ages, three kinds of home, three rounds and a second test.
The figures are the largest differences in an estimate or a limit. R ran `svyglm` and `confint` for
the difference and three ratios (crude, adjusted for age and home, and with `fpc`), for the mirror's
difference and prevalence ratio, and for the risk and its decline; `postStratify` and
`svystandardize` with `svyciprop`; and `svykappa` with t limits. The tests keep its answers, and
require agreement to 1e-6.

{table(list(_SUBJECTS.values()), [largest])}"""
