"""The Setup sheet: the role of each of the user's columns, the codes, and the settings."""

from dataclasses import replace
from typing import Any

from tbxl.core.notes import languages
from tbxl.inputs import kinds
from tbxl.inputs.roles import ROLES
from tbxl.inputs.settings import (
    AUTO,
    KINDS,
    OPTIONS,
    SAMPLES,
    SCARRED,
    SKIN_TESTS,
    SMALLEST_GROUP,
    YES_OR_NO,
)
from tbxl.inputs.spelling.dates import ORDERS
from tbxl.inputs.values.measures import MEASURES
from tbxl.report.methods import main_methods
from tbxl_udfs.sheet_functions.report.setup import (
    ALL_SURVEYS,
    DATES_1904,
    MISSING_HEADING,
    NO_COLUMN,
)
from tbxl_workbook.model import Data, Field, Form, Target
from tbxl_workbook.sheets import surveys
from tbxl_workbook.sheets.common import CUTOFF, LEVEL, MODE
from tbxl_workbook.sheets.report_blocks import Block, Blocks, Wired
from tbxl_workbook.writing.formulas import Area, Formula, Native, fixed, or_empty
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page, Shown
from tbxl_workbook.writing.pasted import MOST_COLUMNS, Pasted

TAB = "Setup"
TITLE = "Setup: your columns, codes and settings"
# The keys of a role's two yellow cells among the data's settings, and in their defined names.
CHOICE, MISSING = "column_{}", "missing_{}"
CHOICE_HEADING = "Your choice"
POPULATION = ("Category", "People in it")
POPULATION_ROWS = 24


def _field(key: str, heading: str, hint: str, style: str = "general", **more: Any) -> Field:
    """Return the field of a setting. One that is not in `KINDS` is read as text."""
    kind = KINDS.get(key, kinds.LABEL)
    return Field(key, heading, kind, style if key in KINDS else "text", hint=hint, **more)


OF_A_COHORT = (
    _field("rise", "Rise (mm)", "In a cohort, conversion also needs this increase.", since=4),
    _field(
        "borderline",
        "Borderline zone",
        "As in 0.2-0.7. A conversion must cross this whole range.",
        since=4,
    ),
    _field(
        "sustained",
        "Sustained conversion",
        "With yes, the next test must be positive too.",
        options=YES_OR_NO,
        since=4,
    ),
    _field("visits", "Only these visits", "As in: baseline; month 24", since=4),
    _field(
        "two_step",
        "Two-step skin test",
        "With yes, a second test within five weeks is part of the baseline.",
        options=YES_OR_NO,
        since=4,
    ),
    _field("years", "Years between tests", "For two results in one row.", since=4),
)
SETTINGS = (
    _field(
        "language", "Language", "The language of the Report.", default="en", options=languages()
    ),
    _field(
        "main_method",
        "Main method",
        "With auto, every table uses the method that estimates infection.",
        default=AUTO,
        options=main_methods(),
    ),
    _field(
        "survey_year",
        "Year of the survey",
        "It dates the annual risk, if no column gives the date.",
    ),
    _field(
        "sample", "Sample", "Contacts of known cases get no annual risk.", options=SAMPLES, since=3
    ),
    _field("where", "Only those with", "As in: age >= 5 & site = A; B", since=3),
    _field("labels", "Names for codes", "As in: sex=1=Boys; 2=Girls & area=1=Town", since=3),
    _field("crossed", "Crossed groups", "As in: sex*district", since=3),
    _field(
        "skin_test",
        "Skin test",
        "Cy-Tb, Diaskintest and C-TST are antigen-based. Leave blank for tuberculin.",
        options=SKIN_TESTS,
        since=4,
    ),
    replace(CUTOFF, default=None, hint="Leave blank for 10, or 5 for an antigen-based skin test."),
    MODE,
    _field(
        "measure", "Measure", "The unit of the result, or of the IGRA beside it.", options=MEASURES
    ),
    _field("threshold", "IGRA threshold", "Leave blank for 0.35 IU/mL, or 6 spots."),
    _field(
        "sensitivity", "Sensitivity", "Of an IGRA or similar test, as in 81% or 81/100.", since=4
    ),
    _field(
        "specificity",
        "Specificity",
        "As in 98% or 490/500. Counts add their uncertainty to the CI.",
        since=4,
    ),
    _field("scarred", "Those with a BCG scar", "", default="include", options=SCARRED),
    _field(
        "reference",
        "Reference groups",
        "The groups to compare with, as in F; Urban. Leave blank to let tbxl choose.",
    ),
    _field(
        "reversion",
        "Reversion a year",
        "The proportion of positives who revert. Leave blank for the cohort's own rate, or else "
        "10%.",
        "0.0%",
        limits=(0, 0.99),
    ),
    _field(
        "non_reacting",
        "Infected who do not react",
        "No survey can show this proportion. Type one to see its effect.",
        "0.0%",
        limits=(0, 0.99),
    ),
    _field(
        "patients_mean",
        "Patients' mean (mm)",
        "From the reactions of tuberculosis patients, for the mixture model.",
    ),
    _field(
        "patients_sd", "Patients' SD (mm)", "The standard deviation of the patients' reactions."
    ),
    LEVEL,
    _field(
        "earlier",
        "Earlier surveys",
        f"Type them on the sheet Surveys. Here, name their area, or type {ALL_SURVEYS}.",
        since=4,
    ),
    _field(
        "project_to", "Project to year", "The projection assumes that the trend continues.", since=4
    ),
    _field(
        "smallest_group",
        "Smallest group",
        "Smaller groups are left out of the Word report and of a copy with no records.",
        default=SMALLEST_GROUP,
        since=4,
    ),
    *OF_A_COHORT,
)
CODES = (
    _field("positive", "Code for positive", "Only for results in codes. Put ; between several."),
    _field("negative", "Code for negative", ""),
    _field("indeterminate", "Code for indeterminate", ""),
    _field("scar_yes", "Code for a scar", "Not needed for yes, no, 1 and 0."),
    _field("scar_no", "Code for no scar", ""),
    _field("dates", "Order of dates", "Only for text such as 03/04/2019.", options=ORDERS, since=3),
    _field(
        "subtracted",
        "Nil subtracted already",
        "For an IGRA's tubes. Leave blank to follow their headings.",
        options=YES_OR_NO,
        since=3,
    ),
)
# Each of these is needed only when tbxl asks for it.
ANSWERS = (
    *(
        _field(key, heading, hint, options=OPTIONS[key], since=4)
        for key, heading, hint in (
            ("diameters", "Two diameters", "Which size to take from a reading such as 12x14."),
            (
                "blank_results",
                "Blank results",
                "What blank results mean, if another column marks them.",
            ),
            ("repeated_rows", "Repeated rows", "What to do with rows that repeat earlier ones."),
            (
                "swapped_dates",
                "Day and month swapped",
                "Only for dates that a spreadsheet has misread.",
            ),
        )
    ),
    _field("fill_down", "Fill down", "Columns in which a blank repeats the cell above.", since=4),
)
HEADINGS_ROW = Field(
    "headings_row", "Row of the headings", kinds.COUNT, hint="Leave blank to let tbxl find it."
)

BLOCKS = {
    "Status": Block(["Text"], 4, is_fixed=True, is_of_setup=True),
    "Roles": Block(["Suggestion", "In use", "Holds"], list(ROLES), is_of_setup=True),
    "Headings": Block(
        ["Heading"], MOST_COLUMNS + 1, spare=100, most=MOST_COLUMNS + 1, is_of_setup=True
    ),
}

_STATUS, _STATUS_LINES, _ROLES_HEADING, _SPAN = 3, 4, 8, 7
_SUGGESTION, _CHOICE, _IN_USE, _MISSING, _HOLDS, _HINT = range(1, 7)


def draw(page: Page, form: Form, data: Data, pasted: Pasted) -> Wired:
    """Draw the input cells of Setup, and return the arguments for the Report's call."""
    explanation = (
        "Clear People, and paste your file in A1 with its headings. tbxl uses the columns that it "
        "suggests, unless you choose others. Only a result is needed."
    )
    inputs = Inputs(page, form, data, explanation)
    if data.length:
        last = pasted.last_row_value
        inputs.mark_example(pasted.rows(1, min(last, 20)), pasted.rows(max(last - 19, 1), last))
    page.widths(0, [19, 26, 20, 24, 9, 30, 46])
    first_setting = _ROLES_HEADING + len(ROLES) + 3
    page.put(first_setting - 1, 0, "Settings and codes", "section")
    inputs.settings(first_setting, 0)
    cells = [[inputs[field.role].value] for field in form.settings]
    page.book.define(Area(TAB, first_setting, form.settings_span, cells, "people_settings"))
    population = _population(page, data, first_setting + len(form.settings) + 2)
    choices, missing = (
        _yellow_column(page, data, key, column, name)
        for key, column, name in ((CHOICE, _CHOICE, "choices"), (MISSING, _MISSING, "missing"))
    )
    roles, settings = (
        (0, 0, first_setting - 3, _SPAN - 1),
        (first_setting - 1, 0, population.row - 3, _SPAN - 1),
    )
    page.prints(roles, settings, (population.row - 1, 0, population.bounds[2], _SPAN - 1))

    book = page.book
    has_rows = Native("({0}>0)", lambda last: last.value > 0, pasted.last_row)
    lines: list[list[Formula | float | str]] = [
        [role, or_empty(choices.part(i)), or_empty(missing.part(i))] for i, role in enumerate(ROLES)
    ]
    lines += [[field.role, field.heading, or_empty(inputs[field.role])] for field in form.settings]
    lines.append([DATES_1904, "", Native("IF(DATE(1904,1,2)<100,1,0)", lambda: 0)])
    whole = pasted.whole()
    # SUBTOTAL with 103 counts only the visible cells.
    has_hidden_rows = book.cells([[fixed("IF(SUBTOTAL(103,{0})<COUNTA({0}),1,0)", 0, whole)]])
    listed = surveys.for_report(book, inputs["earlier"], inputs["level"])
    setup = book.cells(lines)
    return Wired(whole, setup, population, has_rows, inputs.source, has_hidden_rows, listed)


def show(page: Page, blocks: Blocks, status: Formula, of_filter: Formula) -> None:
    """Show the outcome of the user's choices: the question or remarks, and each role's column."""
    page.paragraph(_STATUS, 0, _SPAN, status, "note", _STATUS_LINES)
    page.link(_STATUS + _STATUS_LINES, 0, "Go to the Report", "Report")
    page.cell(_STATUS + _STATUS_LINES, 1, of_filter, "warning")
    names = ["Role", "tbxl suggests", CHOICE_HEADING, "In use", MISSING_HEADING]
    names += ["What it holds", "What the role is"]
    page.headings(_ROLES_HEADING, 0, [Shown(name, "label") for name in names])
    first = _ROLES_HEADING + 1
    page.labels(first, 0, [role.label for role in ROLES.values()], "ruled")
    page.labels(first, _HINT, [role.hint for role in ROLES.values()], "quiet ruled")
    looks = {_SUGGESTION: "", _IN_USE: "strong", _HOLDS: "quiet"}
    for source, (column, look) in enumerate(looks.items()):
        page.show(first, column, blocks["Roles"].down(source), [f"{look} label shrink ruled"])
    if page.book.target is not Target.VALUES:
        listed = blocks["Headings"].address
        filled = f"MAX(1,SUMPRODUCT(--(LEN({listed})>0)))"
        page.book.define_range("people_headings", TAB, f"OFFSET({listed},0,0,{filled},1)")
        hint = (
            f"Choose one of your headings, or {NO_COLUMN}. Leave blank to accept tbxl's suggestion."
        )
        rule = {"validate": "list", "source": "=people_headings", "input_message": hint}
        # No error box is needed, because tbxl itself refuses an unknown heading, with a remedy.
        page.sheet.data_validation(
            first, _CHOICE, first + len(ROLES) - 1, _CHOICE, rule | {"show_error": False}
        )


def _yellow_column(page: Page, data: Data, key: str, column: int, name: str) -> Area:
    """Draw a column with an input cell for each role, and name each cell and the column."""
    values = [data.settings.get(key.format(role)) for role in ROLES]
    for row, (role, value) in enumerate(zip(ROLES, values, strict=True), _ROLES_HEADING + 1):
        page.put(row, column, value, "input text")
        page.book.define(Area(TAB, row, column, [[value]], f"people_{key.format(role)}"))
    cells = [[value] for value in values]
    return page.book.define(Area(TAB, _ROLES_HEADING + 1, column, cells, f"people_{name}"))


def _population(page: Page, data: Data, row: int) -> Area:
    """Draw the input table of the population, and return its cells with their headings."""
    page.put(
        row - 1, 0, "Population, for numbers infected and a standardised prevalence", "section"
    )
    page.put(
        row, 2, "Age groups such as 5-9 and 65+, or the labels of one grouping.", "quiet indent"
    )
    given = data.settings.get("population") or []
    cells = [list(POPULATION), *given, *[[None, None]] * (POPULATION_ROWS - len(given))]
    for at, line in enumerate(cells, row):
        looks = ("input text", "input count") if at > row else ("input_heading",) * 2
        for column, (cell, look) in enumerate(zip(line, looks, strict=True)):
            page.put(at, column, cell, look)
    return page.book.define(Area(TAB, row, 0, cells, "people_population"))
