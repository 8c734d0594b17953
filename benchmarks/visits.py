"""A file with one row a visit, against one with as many people."""

from collections.abc import Iterator

import numpy as np

import tbxl
from measuring import Result, medians, ratio
from tbxl_workbook.examples import simulated
from validation.cohorts import cohort


def measure() -> Iterator[Result]:
    visits = cohort(simulated.generator(1), (600, 60, 3, 0.08, 0.4))
    visits = {role: column[:100_000] for role, column in visits.items()}
    visits |= {"age": 6 + visits["person"] % 8, "sex": visits["person"] // 8 % 2}
    people = visits | {"person": np.arange(100_000)}
    times = medians(lambda: tbxl.survey_report(visits), lambda: tbxl.survey_report(people))
    yield ratio("`survey_report` on 100,000 rows of visits / on 100,000 people", *times, 1.5)
