"""Cut-off and mirror estimates against R's ``survey``. Also writes the tests' fixture."""

from pathlib import Path

import numpy as np

import tbxl
from environment import ROOT
from tbxl_workbook.examples import simulated
from validation import r, table

HEADING = "Agreement with R's survey package"
FIXTURE = ROOT / "tests/tbxl/fixtures/r-survey.csv"
FIGURES = ("prevalence", "se", "lower", "upper", "design_effect")


def designs() -> dict[str, dict[str, np.ndarray]]:
    """Each design adds one difficulty to the last."""
    random = simulated.generator(20)
    survey = simulated.school_survey(random, 24, 40, 0.2, 0.3)
    people = len(survey.sizes)
    design = {
        "size": survey.sizes,
        "cluster": np.arange(people),
        "stratum": np.zeros(people, dtype=int),
        "weight": np.ones(people),
        "group": random.choice(["a", "b"], people),
    }
    missing = (random.random_sample(people) < 0.1) | (survey.schools == 7)
    steps = {
        "simple random sample": {},
        "unequal weights": {"weight": random.uniform(1, 30, people).round(2)},
        "strata": {"stratum": survey.schools % 3},
        "cluster numbers repeated between strata": {"cluster": survey.schools // 3},
        "a group absent from most clusters": {
            "group": np.where(survey.schools < 9, design["group"], "b")
        },
        "missing readings and an unread cluster": {"size": np.where(missing, np.nan, survey.sizes)},
        "a stratum of one cluster": {
            "stratum": np.where(survey.schools == 0, 9, survey.schools % 3)
        },
    }
    return {name: (design := design | change) for name, change in steps.items()}


def ours(design: dict[str, np.ndarray], method: str) -> dict[str, list[float]]:
    threshold = 17 if method == "mirror" else 10
    sample = [design[column] for column in ("cluster", "stratum", "weight", "group")]
    return {
        found.group or "All": [
            *(found.prevalence.value, found.standard_error),
            *(found.prevalence.lower, found.prevalence.upper, found.design_effect),
        ]
        for found in tbxl.survey_arti(design["size"], 8, method, threshold, *sample)
    }


def stacked(made: dict[str, dict[str, np.ndarray]]) -> dict[str, list[object]]:
    """The designs one under another, for R."""
    columns: dict[str, list[object]] = {
        "design": [name for name, design in made.items() for _ in design["size"]]
    }
    for column in next(iter(made.values())):
        columns[column] = np.concatenate([design[column] for design in made.values()]).tolist()
    return columns


def section() -> str:
    made = designs()
    answers = r.run(Path(__file__).with_suffix(".R"), stacked(made))
    r.keep(answers, FIXTURE)
    rows = []
    for name, design in made.items():
        gaps = [
            np.subtract(ours(design, row["method"])[row["group"]], [float(row[f]) for f in FIGURES])
            for row in answers
            if row["design"] == name
        ]
        estimate, error, lower, upper, effect = np.abs(gaps).max(axis=0)
        rows.append([estimate, error, max(lower, upper), effect])
    largest = [f"{gap:.0e}" for gap in np.max(rows, axis=0)]
    return f"""\
Simulated surveys of 960 children, each adding one difficulty to the last:
{"; ".join(made)}.
The figures are the largest differences over those, the 10 mm cut-off and the mirror at 17 mm, for
everyone and for two groups.
R ran `svymean` and `svyciprop(method = "xlogit")` on each domain, with
`survey.lonely.psu = "adjust"`. The tests keep its answers, and require agreement to 1e-8.

{table(["Estimate", "Standard error", "Limits", "Design effect"], [largest])}"""
