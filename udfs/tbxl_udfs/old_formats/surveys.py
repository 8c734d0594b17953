"""TBXL_SURVEYS, which the sheet Surveys of format 1 calls."""

from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS
from tbxl_udfs.sheet_functions.surveys import survey_rows, surveys_function


@surveys_function(OF_OLD_WORKBOOKS)
def TBXL_SURVEYS(
    country: Cells,
    area: Cells,
    survey_year: Cells,
    age_group: Cells,
    mean_age: Cells,
    tested: Cells,
    infected: Cells,
    prevalence: Cells,
    design_effect: Cells,
    level: float = 0.95,
) -> Rows:
    """Prevalence, risk and limits for a list of surveys, row for row.

    If any survey year has decimals, the years are midpoints as they stand. Otherwise a whole
    year means the middle of that year.
    """
    given = {
        "country": country,
        "area": area,
        "survey_year": survey_year,
        "age_group": age_group,
        "mean_age": mean_age,
        "tested": tested,
        "infected": infected,
        "prevalence": prevalence,
        "design_effect": design_effect,
    }
    table = survey_rows(given, level)
    return [row[: table[0].index("Note") + 1] for row in table]
