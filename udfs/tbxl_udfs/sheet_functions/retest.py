"""The whole analysis of the Retest sheet, in one call."""

from dataclasses import replace

import numpy as np

from tbxl.core.tables import NotedTable
from tbxl.inputs import kinds
from tbxl.inputs.kinds import LAB_VALUE
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.inputs.values.results import RESULT, Results
from tbxl.two_tests.retest import retest_report
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, DESIGN_EFFECT, LEVEL, laid_out
from tbxl_udfs.functions.retest import EXAMPLE, HIGHEST, LOWEST, START, STRONG_TEST, YEARS
from tbxl_udfs.functions.retest_by_age import AGES
from tbxl_udfs.functions.survey import CLUSTER, STRATUM, WEIGHT, labels_of
from tbxl_udfs.sheet_functions import SECTION


@cell_function(
    SECTION,
    example=EXAMPLE,
    first=column(RESULT, "The first result: mm, IU/mL, spots, or positive and negative."),
    second=column(RESULT, "The second result."),
    counts=COUNTS,
    ages=AGES,
    strong_test=STRONG_TEST,
    years=YEARS,
    measure=setting(kinds.LABEL, '"mm", "IU/mL" or "spots".'),
    threshold=setting(LAB_VALUE, "The smallest positive value."),
    level=LEVEL,
    lowest=LOWEST,
    highest=HIGHEST,
    start=START,
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    intervals=column(kinds.NUMBER, "Each person's own years between the tests."),
    usual_years=setting(
        kinds.NUMBER, "The interval where none is given. 0 gives no yearly figure."
    ),
    design_effect=DESIGN_EFFECT,
)
def TBXL_RETEST(
    first: Results,
    second: Results,
    counts: Floats | None = None,
    ages: Floats | None = None,
    strong_test: Floats | None = None,
    years: float | None = None,
    measure: str | None = None,
    threshold: float | None = None,
    level: float = 0.95,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    intervals: Floats | None = None,
    usual_years: float = 1,
    design_effect: float | None = None,
) -> Rows:
    """Every table of the Retest sheet, one under another. TBXL_PART takes them apart."""
    if years is None:
        years = usual_years or np.nan
    report = retest_report(
        first,
        second,
        ages=ages,
        strong_test=strong_test,
        counts=counts,
        years=years if intervals is None else np.where(np.isnan(intervals), years, intervals),
        measure=measure,
        threshold=threshold,
        level=level,
        lowest=lowest,
        highest=highest,
        start=start,
        cluster=labels_of(cluster),
        stratum=labels_of(stratum),
        weight=weight,
        design_effect=design_effect,
    )
    tables: dict[str, NotedTable | None] = {
        "Retest": report.rates,
        "Incidence": report.narain.table if report.narain else None,
        "Differences": report.narain.differences.table if report.narain else None,
        "Boosting": report.boosting,
        "Paired": report.paired.table,
        "Paired by age": replace(report.by_age, notes=report.notes),
    }
    return [[name, *row] for name, table in tables.items() if table for row in laid_out(table)]
