"""The Age curve sheet: counts by age from one survey or several, and its sheet of results."""

from functools import partial
from typing import Any

from tbxl.inputs import kinds
from tbxl.inputs.values import ages as age_groups
from tbxl.inputs.values.cells import is_refusal
from tbxl_udfs.sheet_functions.ages import age_rows
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import age_history, age_methods, counts
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LEVEL, PREVALENCE_FIELDS, with_limits
from tbxl_workbook.sheets.counts import HEADER, INSERTED
from tbxl_workbook.writing.formulas import Area, Call, Formula, Native, is_number, when_filled
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

RESULTS_TAB = "Age results"
FORM = Form(
    "ages",
    "Age curve",
    "Risk and its decline, from prevalence by age",
    fields=(
        *PREVALENCE_FIELDS,
        Field(
            "later",
            "Later survey",
            kinds.FRACTION,
            "0.00%",
            (0, 1),
            "The later survey's prevalence, if there is one.",
        ),
        Field(
            "survey_year",
            "Survey year",
            kinds.PERIOD,
            hint="Only if there are several surveys.",
            since=2,
        ),
        Field(
            "birth_year",
            "Year of birth",
            kinds.NUMBER,
            hint="Give this or the survey year.",
            since=2,
        ),
    ),
    settings=(
        Field(
            "age_method",
            "Age of a group",
            kinds.WORD,
            hint="For rows with no mean age.",
            default="midpoint",
            options=age_groups.METHODS,
        ),
        Field(
            "decline",
            "Fixed decline",
            kinds.FRACTION,
            "0.0%",
            (-0.99, 0.49),
            "For one survey. Leave blank to estimate it.",
        ),
        Field("interval", "Years to later survey", kinds.NUMBER, limits=(0.1, 100)),
        DESIGN_EFFECT,
        LEVEL,
        Field(
            "reversion",
            "Reversion a year",
            kinds.FRACTION,
            "0.0%",
            (0, 0.99),
            "Leave blank to assume no reversion. Published: 9.9% for an IGRA, 22.2% for the skin "
            "test.",
            since=2,
        ),
    ),
    settings_span=2,
    results_on=RESULTS_TAB,
)

_RESULTS = len(FORM.fields) + 1
_SHOWN = [
    Shown("Survey year", "year", "Year used", 6.5),
    Shown("Mean age", "0.0", "Age used", 5.5),
    *with_limits("Prevalence", "0.00%", "Prevalence used", 7),
    Shown("Note", "note indent", width=40),
]
_ROWS_ON_FIRST_PAGE = 20
_SEE_NOTES = "Some rows have a note or are not used: see the sheet Age curve."


def draw(page: Page, data: Data) -> None:
    """Draw the sheets Age curve and Age results."""
    explanation = (
        "Fill the yellow cells: one row for each age group, with counts or a prevalence. For "
        "several surveys, give each row its year, or its year of birth."
    )
    inputs = Inputs(page, FORM, data, explanation)
    results = Page(page.book, RESULTS_TAB)
    inputs.settings(3, 0, results)
    page.link(4, 0, "Go to the results and settings", RESULTS_TAB)
    room = room_for(data, 40)
    page.put(HEADER - 1, 0, "Your age groups", "section")
    inputs.grid(HEADER, 0, room)
    page.widths(_RESULTS - 1, [2])

    columns = inputs.named(*(field.role for field in FORM.fields))
    settings = inputs.named("design_effect", "level", method="age_method")
    call = Call("TBXL_AGE_TABLE", **columns, **settings)
    figures = inputs.each("tested", "infected", "prevalence")
    table = page.book.table(when_filled(figures, len(figures), call), room + INSERTED, 10)
    counts.report_unusable_rows(inputs, table, partial(age_rows, method=_method(inputs)))
    counts.beside_rows(page, _RESULTS, table, room, _SHOWN)
    page.notes(2, _RESULTS, len(_SHOWN), table, room + INSERTED)
    for row in counts.records(table):
        page.book.remark(page.tab, "" if is_refusal(row["Note"]) else row["Note"])
    page.sheet.repeat_rows(HEADER)
    page.prints((0, 0, HEADER + max(data.length, _ROWS_ON_FIRST_PAGE), _RESULTS + len(_SHOWN) - 1))
    _results(results, inputs, table, room)


def _method(inputs: Inputs) -> str:
    """Return the chosen method for the age of a group, which is "midpoint" by default."""
    word = kinds.WORD.read([inputs["age_method"].value or "midpoint"])
    return kinds.WORD.single(word)


def _results(page: Page, inputs: Inputs, table: Area, room: int) -> None:
    """Draw the results for one survey and for several surveys.

    Both parts recalculate. The part that suits the data comes first.
    """
    page.title(
        "Risk and its decline, by age and time",
        "From the sheet Age curve. Methods of de Ville de Goyet (1974) and Nyboe (1957).",
    )
    page.widths(0, [23, *[9.5] * (age_methods.SPAN - 1)])
    taken = page.book.take(table, room + INSERTED, ["Survey year", "Note"])
    years, notes = taken.down(0), taken.down(1)
    page.cell(2, 0, _see_notes(table.part(0, 0), notes), "note strong")
    parts = [(age_methods.draw, _unless_number(years, table)), (age_history.draw, table)]
    if any(is_number(year) for (year,) in years.cells):
        parts.reverse()
    row = 4 + len(FORM.settings)
    printed: list[tuple[int, int]] = []
    for draw_part, source in parts:
        pages, row = draw_part(page, inputs, source, room, row)
        if not printed:
            printed += pages
        elif inputs.data.is_empty:
            # A template may get either kind of data, so this part's summary and charts print too.
            printed.append((pages[0][0], pages[1][1]))
    printed[0] = 0, printed[0][1]
    page.prints(*((top, 0, bottom, age_methods.SPAN - 1) for top, bottom in printed))


def _see_notes(corner: Area, notes: Area) -> Formula:
    """Return a formula for the table's refusal, or for a message that some rows have notes."""

    def evaluate(*_: Area) -> Any:
        if is_refusal(corner.value):
            return corner.value
        return _SEE_NOTES if any(note for (note,) in notes.cells) else ""

    pointer = f'IF(SUMPRODUCT(LEN({{1}})),"{_SEE_NOTES}","")'
    return Native(f'IFERROR(IF(LEFT({{0}})="#",{{0}},{pointer}),"")', evaluate, corner, notes)


def _unless_number(cells: Area, table: Area) -> Formula:
    """Return a formula for the table, which is blank if ``cells`` hold a number."""

    def evaluate(*_: Area) -> Any:
        return "" if any(is_number(cell) for (cell,) in cells.cells) else table.value

    return Native('IF(COUNT({0}),"",{1})', evaluate, cells, table)
