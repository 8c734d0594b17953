"""The figures of the Surveys sheet, with one row for each survey."""

from collections.abc import Mapping
from functools import partial

from tbxl.inputs import kinds
from tbxl.risk.survey_list import survey_risks
from tbxl_udfs.arguments import grid
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import LEVEL, down
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.count_grid import CountGrid, error_as_text

surveys_function = partial(
    cell_function,
    example=(
        down("Country", "Cameroon", "Cameroon"),
        down("Area", "Yaounde", "Yaounde"),
        down("Survey year", 1984.5, 1964.3),
        down("Age group", "7-9", "5-9"),
        down("Mean age", 8.5, None),
        down("Tested", 860, 326),
        down("Infected", 46, 31),
        down("Prevalence", None, None),
        down("Design effect", None, None),
    ),
    country=grid("Each survey's country. This and the other columns start with a header."),
    area=grid("Its area within the country."),
    survey_year=grid("When it took place.", kinds.TIME),
    age_group=grid("Its age group.", kinds.AGE_GROUP),
    mean_age=grid("Its mean age, which is preferred to the age group.", kinds.AGE),
    tested=grid("The number tested and read."),
    infected=grid("The number infected."),
    prevalence=grid("The prevalence, used where a count is lacking."),
    design_effect=grid("The design effect; a blank is 1."),
    level=LEVEL,
)


@surveys_function(
    SECTION,
    risk=grid("A published annual risk, used where there is no prevalence."),
    lower=grid("The lower 95% limit of the prevalence, or of the risk where only that is given."),
    upper=grid("The upper limit."),
    criterion=grid("Who counted as infected, such as 10 mm."),
    sex=grid("Rows that differ in sex alone are pooled."),
)
def TBXL_SURVEY_LIST(
    country: Cells,
    area: Cells,
    survey_year: Cells,
    age_group: Cells,
    mean_age: Cells,
    tested: Cells,
    infected: Cells,
    prevalence: Cells,
    design_effect: Cells,
    risk: Cells | None = None,
    lower: Cells | None = None,
    upper: Cells | None = None,
    criterion: Cells | None = None,
    sex: Cells | None = None,
    level: float = 0.95,
) -> Rows:
    """TBXL_SURVEYS for published risks and limits too, with what a trend needs to know of each."""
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
        "risk": risk,
        "lower": lower,
        "upper": upper,
        "criterion": criterion,
        "sex": sex,
    }
    return [list(map(error_as_text, row)) for row in survey_rows(given, level)]


def survey_rows(given: Mapping[str, Cells | None], level: float = 0.95) -> Rows:
    """Return the surveys' risks with a header. An invalid row has its error as its Note."""
    cells = CountGrid(given)
    return cells.with_faults(survey_risks(**cells.columns, level=level))
