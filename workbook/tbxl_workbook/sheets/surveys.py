"""The Surveys sheet: one row a survey, with its prevalence and annual risk beside it."""

from tbxl.inputs import kinds
from tbxl_udfs.sheet_functions.surveys import survey_rows
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import counts, trends
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LEVEL, PREVALENCE_FIELDS, with_limits
from tbxl_workbook.sheets.counts import HEADER, INSERTED
from tbxl_workbook.writing.formulas import Call, when_filled
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

_LIMIT_HINT = "95% limits of the prevalence; or of the risk, where only that is given."


def _published(role: str, heading: str, hint: str) -> Field:
    return Field(role, heading, kinds.FRACTION, "0.00%", (0, 1), hint, width=7, since=2)


FORM = Form(
    "surveys",
    "Surveys",
    "Annual risk of infection, survey by survey",
    fields=(
        Field("country", "Country", kinds.LABEL, "text", width=14),
        Field("area", "Area", kinds.LABEL, "text", width=24, hint="One area's rows give a trend."),
        Field("survey_year", "Survey year", kinds.PERIOD, width=8, hint="1975.5, or 1981-82."),
        *PREVALENCE_FIELDS,
        DESIGN_EFFECT,
        _published("risk", "Annual risk", "A published risk, where there are no counts."),
        _published("lower", "Lower limit", _LIMIT_HINT),
        _published("upper", "Upper limit", _LIMIT_HINT),
        Field(
            "criterion",
            "Criterion",
            kinds.LABEL,
            "text indent",
            hint="Such as 10 mm, or mirror.",
            since=2,
        ),
        Field("sex", "Sex", kinds.LABEL, "text", hint="Sexes are pooled.", width=5, since=2),
    ),
    settings=(
        LEVEL,
        Field("chart_areas", "Areas on the chart", kinds.LABEL, "text", since=2),
    ),
    settings_span=2,
    results_on=trends.TAB,
)

_RESULTS = len(FORM.fields) + 1
_SHOWN = [
    Shown("Survey year", "year", "Survey midpoint", 8.5),
    Shown("Mean age", "0.0", "Age used", 5.5),
    *with_limits("Prevalence", "0.00%", "Prevalence used", 7),
    *with_limits("ARTI", "0.00%", "Annual risk", 6),
    Shown("Risk year", "year", width=6.5),
    Shown("Note", "note indent", width=42),
]
_ROWS_ON_FIRST_PAGE = 20


def draw(page: Page, data: Data) -> None:
    explanation = (
        "Fill the yellow cells: counts, a prevalence or a risk, and a mean age or an age group. "
        "For a mirror or mixture estimate, give its limits too."
    )
    inputs = Inputs(page, FORM, data, explanation)
    results = Page(page.book, trends.TAB)
    inputs.settings(trends.SETTINGS_ROW, 0, results)
    page.link(4, 0, "Go to the trends and charts", trends.TAB)
    room = room_for(data, 40)
    page.put(HEADER - 1, 0, "Your surveys", "section")
    inputs.grid(HEADER, 0, room)
    page.widths(_RESULTS - 1, [2])

    columns = inputs.named(*(field.role for field in FORM.fields))
    call = Call("TBXL_SURVEY_LIST", **columns, level=inputs["level"])
    filled = when_filled(list(columns.values()), len(columns), call)
    surveys = page.book.table(filled, room + INSERTED, 16)
    page.book.report("Surveys", surveys)
    counts.name_unusable_rows(inputs, surveys, survey_rows)
    counts.beside_rows(page, _RESULTS, surveys, room, _SHOWN)
    page.notes(2, _RESULTS, len(_SHOWN), surveys, room + INSERTED)
    trends.draw(results, inputs, surveys, room)

    # The results are far to the right, so the names of the areas go with them.
    page.sheet.freeze_panes(HEADER + 1, 2)
    page.sheet.repeat_rows(HEADER)
    page.sheet.repeat_columns(0, 1)
    last = HEADER + max(data.length, _ROWS_ON_FIRST_PAGE)
    page.prints((0, 0, last, _RESULTS - 2), (HEADER, _RESULTS, last, _RESULTS + len(_SHOWN) - 1))
