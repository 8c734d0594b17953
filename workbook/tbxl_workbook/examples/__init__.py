"""The example data: published data where available, and otherwise data marked as simulated."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tbxl.inputs.tables.cleaning import as_cells
from tbxl.two_tests.pairs import Pairs
from tbxl_workbook import importing
from tbxl_workbook.examples import papers, simulated
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.tables.correlation import matrix_of
from tbxl_workbook.model import Data

WHO_SURVEYS = Path(__file__).with_name("cauthen-1988-surveys.csv")


def filled() -> dict[str, Data]:
    """Return the example data of every sheet, by key."""
    return {
        "people": _people(),
        "surveys": _surveys(),
        "readings": _readings(),
        "ages": _transkei(),
        "areas": _europe(),
        "bcg": _bcg(),
        "retest": _retest(),
        "plan": _schools(),
    }


def _surveys() -> Data:
    data = importing.read(WHO_SURVEYS, Request())[0]["surveys"]
    source = "Example: 121 surveys from Table 1 of Cauthen, Pio and ten Dam (WHO, 1988)."
    return replace(data, source=source, origin=None)


def _readings() -> Data:
    sizes = simulated.single_test(simulated.generator(1), 6000, 0.10, 0.30)
    counts = np.bincount(sizes.astype(int)).tolist()
    return Data(
        {"size": list(range(len(counts))), "count": counts},
        settings={"age": "6-9"},
        source="Example: SIMULATED data. 6,000 children; true prevalence 10%, true mode 17 mm.",
    )


def _bcg() -> Data:
    before, after = simulated.bcg_tests(simulated.generator(2), 1500, 0.12, 0.6)
    return Data(
        matrix=matrix_of(Pairs.of(before, after, None)),
        source="Example: SIMULATED data. 1,500 children; true prevalence 12%.",
    )


def _transkei() -> Data:
    groups, ages, tested, _ = map(list, zip(*papers.TRANSKEI, strict=True))
    prevalences = [round(1 - row[3], 3) for row in papers.TRANSKEI]
    return Data(
        {"age_group": groups, "mean_age": ages, "tested": tested, "prevalence": prevalences},
        source="Example: the Transkei in 1972, from Table I of de Ville de Goyet (1974).",
    )


def _europe() -> Data:
    curves = {
        "Czechoslovakia": [round(1 - q, 3) for q in papers.CZECHOSLOVAKIA_NEGATIVE],
        "Europe": [round(1 - 10**-log, 5) for log in papers.EUROPE_MINUS_LOG],
    }
    rows = [(area, age, p) for area, curve in curves.items() for age, p in enumerate(curve, 1)]
    return Data(
        dict(zip(("area", "age", "prevalence"), map(list, zip(*rows, strict=True)), strict=True)),
        settings={"reference": "Europe"},
        source="Example: Czechoslovakia and five countries' average, from Annex 3 of Nyboe (1957).",
    )


def _retest() -> Data:
    cohort = simulated.retested_cohort(simulated.generator(3), 4000, 0.03, waned=0.05)
    columns = {
        "age": cohort.ages,
        "first": cohort.first,
        "second": cohort.second,
        "strong": cohort.strong,
    }
    return Data(
        {role: as_cells(values) for role, values in columns.items()},
        settings={"years": 1.5},
        source=f"Example: SIMULATED data. 4,000 people, of whom {cohort.newly_infected.sum()} were "
        "newly infected; true rate 2% a year.",
    )


def _schools() -> Data:
    sizes = simulated.generator(5).randint(100, 900, 120).tolist()
    return Data(
        {"cluster": [f"School {n}" for n in range(1, len(sizes) + 1)], "size": sizes},
        settings={"start": 0.37},
        source="Example: SIMULATED data. 120 schools.",
    )


def _people() -> Data:
    random = simulated.generator(4)
    survey = simulated.school_survey(random, 40, 75, 0.08, 0.35)
    absence = random.choice(
        ["not tested", "not read", ""], len(survey.sizes), p=[0.03, 0.05, 0.92]
    ).tolist()
    columns: dict[str, list[Any]] = {
        "result": [why or size for why, size in zip(absence, survey.sizes.tolist(), strict=True)],
        "age": survey.ages.tolist(),
        "cluster": [f"School {school + 1}" for school in survey.schools],
        "stratum": np.where(survey.strata, "Rural", "Urban").tolist(),
        "weight": survey.weights.tolist(),
        "scar": np.where(survey.scars, "yes", "no").tolist(),
        "sex": random.choice(["F", "M"], len(absence)).tolist(),
    }
    headings = {"result": "Induration (mm)", "cluster": "School", "stratum": "Stratum"}
    return Data(
        columns | {"group_1": columns["stratum"]},
        headings=headings | {"group_1": "Setting"},
        source="Example: SIMULATED data. 3,000 children in 40 schools; true prevalence 8%.",
    )
