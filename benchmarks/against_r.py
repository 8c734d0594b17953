"""The cell functions, from lists of cells, against the R that they replace."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from helpers import down
from measuring import Result, in_turn, medians, ratio, survey
from tbxl.readings.mixture.fitted import searched
from tbxl_udfs import MIXTURE_FIT, SURVEY_ARTI, SURVEY_COMPARE
from validation import r


def measure() -> Iterator[Result]:
    columns = survey(100_000)
    results, ages, cluster, stratum, weight, groups = map(down, columns.values())

    def against(job: str, ours: Callable[[], object]) -> list[float]:
        def in_r() -> float:
            given = columns | {"job": [job] * len(results)}
            return float(r.run(Path(__file__).with_name("in_r.R"), given)[0]["seconds"])

        return in_turn(in_r, lambda: medians(ours, repeats=5)[0], repeats=5)

    design = {"cluster": cluster, "stratum": stratum, "weight": weight}
    ours = partial(SURVEY_ARTI.strictly, results, ages, "cutoff", 10.0, *design.values(), groups)
    yield ratio("R's `svydesign` and `svyby` / SURVEY_ARTI", *against("survey", ours), 15, True)
    ours = partial(SURVEY_COMPARE.strictly, results, ages, groups, **design)
    yield ratio("R's four `svyglm` fits / SURVEY_COMPARE", *against("comparison", ours), 10, True)
    for job, sizes, what in (
        ("reactions", [cell for cell in results if cell[0]], "all above 0 mm"),
        ("readings", results, "R spared the two thirds at 0 mm"),
    ):
        what = f"R's `normalmixEM` / MIXTURE_FIT on 20,000 readings, {what}"
        yield ratio(what, *against(job, partial(_fit_afresh, sizes[:20_000])), 5, True)


def _fit_afresh(sizes: list[list[float]]) -> None:
    searched.cache_clear()
    MIXTURE_FIT.strictly(sizes)
