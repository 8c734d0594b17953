"""The Surveys sheet: a row for each survey, with its prevalence and annual risk beside it."""

from collections.abc import Mapping

from tbxl.core.errors import InputError, shown
from tbxl.core.tables import Table
from tbxl.inputs import kinds
from tbxl.risk.survey_list import COLUMNS
from tbxl.wording.trends import UNUSABLE
from tbxl_udfs.cells import Cells
from tbxl_udfs.sheet_functions.report.setup import ALL_SURVEYS
from tbxl_udfs.sheet_functions.surveys import survey_rows
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import counts, trends
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LEVEL, PREVALENCE_FIELDS, with_limits
from tbxl_workbook.sheets.counts import HEADER, INSERTED
from tbxl_workbook.writing.book import Book
from tbxl_workbook.writing.formulas import Area, Call, Formula, Native, or_empty, when_filled
from tbxl_workbook.writing.inputs import Inputs, column_cells, room_for
from tbxl_workbook.writing.page import Page, Shown

_LIMIT_HINT = "The 95% CI of the prevalence; or of the risk, where only that is given."


def _published(role: str, heading: str, hint: str) -> Field:
    """Return the field for a published risk or confidence limit."""
    return Field(role, heading, kinds.FRACTION, "0.00%", (0, 1), hint, width=7, since=2)


FORM = Form(
    "surveys",
    "Surveys",
    "Annual risk of infection, survey by survey",
    fields=(
        Field("country", "Country", kinds.LABEL, "text", width=14),
        Field(
            "area",
            "Area",
            kinds.LABEL,
            "text",
            width=24,
            hint="Rows with the same area give a trend.",
        ),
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
_ROWS_ON_FIRST_PAGE, _LEAST_ROOM = 20, 40


def draw(page: Page, data: Data) -> None:
    """Draw the sheets Surveys and Trends."""
    explanation = (
        "Fill the yellow cells: counts, a prevalence or a risk, and a mean age or an age group. "
        "For an estimate by the mirror-image method or a mixture model, give its CI too."
    )
    printed, remarked = len(page.book.printed), len(page.book.remarks)
    inputs = Inputs(page, FORM, data, explanation)
    results = Page(page.book, trends.TAB)
    inputs.settings(trends.SETTINGS_ROW, 0, results)
    page.link(4, 0, "Go to the trends and charts", trends.TAB)
    room = room_for(data, _LEAST_ROOM)
    page.put(HEADER - 1, 0, "Your surveys", "section")
    inputs.grid(HEADER, 0, room)
    page.widths(_RESULTS - 1, [2])

    columns = inputs.named(*(field.role for field in FORM.fields))
    surveys = page.book.table(_listed(columns, inputs["level"]), room + INSERTED, len(COLUMNS))
    page.book.report("Surveys", surveys)
    counts.report_unusable_rows(inputs, surveys, survey_rows)
    counts.beside_rows(page, _RESULTS, surveys, room, _SHOWN)
    page.notes(2, _RESULTS, len(_SHOWN), surveys, room + INSERTED)
    trends.draw(results, inputs, surveys, room)
    if only_earlier(page.book.filled):
        # The Report has joined these surveys to its own, and a second trend would confuse.
        del page.book.printed[printed:], page.book.remarks[remarked:]

    # The results are far to the right, so the names of the areas are frozen and repeated in print.
    page.sheet.freeze_panes(HEADER + 1, 2)
    page.sheet.repeat_rows(HEADER)
    page.sheet.repeat_columns(0, 1)
    last = HEADER + max(data.length, _ROWS_ON_FIRST_PAGE)
    page.prints((0, 0, last, _RESULTS - 2), (HEADER, _RESULTS, last, _RESULTS + len(_SHOWN) - 1))


def for_report(book: Book, setting: Area, level: Area) -> Area | None:
    """Return the table of surveys at the Report's confidence level, or None without the sheet.

    The table is blank until the ``setting`` Earlier surveys is filled on Setup.
    """
    if FORM.tab not in book.worksheets:
        return None
    data = book.filled.get(FORM.key, Data())
    room = room_for(data, _LEAST_ROOM)
    columns = {
        field.role: Area(
            FORM.tab, HEADER, at, column_cells(field, data, room), f"{FORM.key}_{field.role}"
        )
        for at, field in enumerate(FORM.fields)
    }
    book.borrowed += columns.values()
    # Lite's script reads a single setting only from a cell of Workings.
    setting, level = (book.cells([[or_empty(cell)]]) for cell in (setting, level))
    listed = _listed(columns, level)
    wanted = Native(
        'IF({0}="","",{1})', lambda *_: listed.value if setting.value else "", setting, listed
    )
    return book.table(wanted, room + INSERTED, len(COLUMNS))


def risks(data: Data) -> Table:
    """Return the table of surveys with its notes as objects. Cells would keep only their text."""
    columns = {f.role: Cells.of(column_cells(f, data, data.length), f.role) for f in FORM.fields}
    headings, *rows = survey_rows(columns, data.settings.get(LEVEL.role) or 0.95)
    noted = [[_as_note(c) if isinstance(c, InputError) else c for c in row] for row in rows]
    return Table(tuple(headings), noted)


def only_earlier(filled: Mapping[str, Data]) -> bool:
    """Tell whether the whole list of surveys is used as the line list's earlier surveys."""
    earlier = filled.get("people", Data()).settings.get("earlier")
    return not filled.get(FORM.key, Data()).is_empty and earlier == ALL_SURVEYS


def _as_note(fault: InputError) -> str:
    return UNUSABLE(argument=fault.argument, value=shown(fault.values[0]), wanted=fault.wanted)


def _listed(columns: Mapping[str, Area], level: Area) -> Formula:
    """Return the formula for the table of surveys, which is blank while the grid is empty."""
    call = Call("TBXL_SURVEY_LIST", **columns, level=level)
    return when_filled(list(columns.values()), len(columns), call)
