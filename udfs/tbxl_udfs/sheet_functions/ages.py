"""The table from which the Age curve sheet is calculated."""

from collections.abc import Mapping
from typing import Any

from tbxl.age.counts import age_table
from tbxl.inputs import kinds
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import DESIGN_EFFECT, LEVEL, down
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.count_grid import CountGrid, error_as_text

METHOD = setting(kinds.WORD, 'The age of a group: "midpoint" or "geometric".')


@cell_function(
    SECTION,
    example=(
        down("Age group", "0-4", "5-9"),
        down("Mean age", None, None),
        down("Tested", 400, 500),
        down("Infected", 8, 30),
    ),
    age_group=grid("Each row's age group. All the columns start with a header.", kinds.AGE_GROUP),
    mean_age=grid("Its mean age, which is preferred to the age group.", kinds.AGE),
    tested=grid("The number tested and read."),
    infected=grid("The number infected."),
    prevalence=grid("The prevalence, used where a count is lacking."),
    later=grid("The prevalence in a later survey."),
    survey_year=grid("When the row was tested, if there are several surveys.", kinds.TIME),
    birth_year=grid("Or its year of birth."),
    method=METHOD,
    design_effect=DESIGN_EFFECT,
    level=LEVEL,
)
def TBXL_AGE_TABLE(
    age_group: Cells,
    mean_age: Cells,
    tested: Cells,
    infected: Cells,
    prevalence: Cells | None = None,
    later: Cells | None = None,
    survey_year: Cells | None = None,
    birth_year: Cells | None = None,
    method: str = "midpoint",
    design_effect: float = 1,
    level: float = 0.95,
) -> Rows:
    """TBXL_AGES for one survey or several, with a note on each row.

    In one survey, rows of the same age are pooled. Survey year is filled only for several.
    """
    given = {
        "age_group": age_group,
        "mean_age": mean_age,
        "tested": tested,
        "infected": infected,
        "prevalence": prevalence,
        "later": later,
        "survey_year": survey_year,
        "birth_year": birth_year,
    }
    header, *rows = age_rows(given, method=method, design_effect=design_effect, level=level)
    numbered = ([number, *map(error_as_text, row)] for number, row in enumerate(rows, 1))
    return [["Row", *header], *numbered]


def age_rows(given: Mapping[str, Cells | None], **settings: Any) -> Rows:
    """Return the age table with its header. An invalid row has its error in the Note column."""
    cells = CountGrid(given)
    return cells.with_faults(age_table(**cells.columns, **settings))
