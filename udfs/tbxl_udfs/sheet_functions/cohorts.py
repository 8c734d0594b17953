"""The lines of the chart of birth cohorts."""

import numpy as np

from tbxl.inputs import kinds
from tbxl_udfs.arguments import grid
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.blocks import Result, padded

COHORT_COLUMNS = ("Born", "Age", "Observed", "Fitted")
MOST_COHORTS, MOST_POINTS = 8, 12
_READ = ["Year of birth", "Mean age", "Observed", "Fitted"]


@cell_function(
    SECTION,
    example=([_READ, [1998, 6.5, 0.084, 0.083], [1998, 12.5, 0.11, 0.112]],),
    cohorts=grid("The result of RISK_HISTORY_COHORTS."),
)
def TBXL_COHORT_LINES(cohorts: Cells) -> Rows:
    """Prevalence at the 12 oldest ages, for up to 8 years of birth from the first to the last."""
    result = Result(cohorts, "cohorts")
    born, ages, observed, fitted = (kinds.NUMBER.read(result.column(h)).values for h in _READ)
    years = np.floor(born + 0.5)
    distinct = np.unique(years[~np.isnan(years)])
    spaced = np.linspace(0, len(distinct) - 1, min(len(distinct), MOST_COHORTS))
    columns: Rows = []
    for year in distinct[spaced.round().astype(int)]:
        rows = np.flatnonzero(years == year)
        rows = rows[np.argsort(-ages[rows], kind="stable")]
        columns += [[f"{year:.0f}"], [*ages[rows]], [*observed[rows]], [*fitted[rows]]]
    headings = [f"{part} {n}" for n in range(1, MOST_COHORTS + 1) for part in COHORT_COLUMNS]
    return [headings, *map(list, zip(*padded(columns, len(headings), MOST_POINTS), strict=True))]
