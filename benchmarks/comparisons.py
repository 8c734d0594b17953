"""SURVEY_COMPARE, from lists of cells, against the four models that it replaces."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from helpers import down
from measuring import Result, fastest, ratio, survey
from tbxl_udfs import SURVEY_COMPARE
from validation import r


def measure() -> Iterator[Result]:
    columns = survey(100_000)
    (in_r,) = r.run(Path(__file__).with_suffix(".R"), columns)
    results, ages, cluster, stratum, weight, groups = map(down, columns.values())
    design = {"cluster": cluster, "stratum": stratum, "weight": weight}
    (ours,) = fastest(partial(SURVEY_COMPARE.strictly, results, ages, groups, **design))
    yield ratio("R's four `svyglm` fits / SURVEY_COMPARE", float(in_r["seconds"]), ours, 10, True)
