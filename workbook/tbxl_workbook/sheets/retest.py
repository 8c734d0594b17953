"""The Retest sheet: the same people tested twice, by skin test or IGRA."""

from dataclasses import replace
from itertools import groupby

from tbxl import InputError
from tbxl.inputs import kinds
from tbxl.inputs.kinds import LAB_VALUE
from tbxl.inputs.values.cells import is_refusal
from tbxl.inputs.values.measures import MEASURES
from tbxl.inputs.values.results import RESULT
from tbxl.report.small_groups import of_retest
from tbxl_udfs.cells import Rows
from tbxl_udfs.sheet_functions.retest import TBXL_RETEST
from tbxl_workbook.errors import Refused
from tbxl_workbook.model import Data, Field, Form, Origin
from tbxl_workbook.sheets import retest_results
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LEVEL, MILLIMETRES, PEOPLE
from tbxl_workbook.writing.formulas import Call, as_rows, fixed, or_empty, when_filled
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page

_RESULTS_TAB = "Retest results"
_RESULT_HINT = "mm, IU/mL, spots, or positive and negative."

FORM = Form(
    "retest",
    "Retest",
    "New infection between two tests",
    fields=(
        Field("age", "Age at first test", kinds.ANY_AGE_GROUP, "text right", hint="Optional."),
        Field("first", "First test", RESULT, hint=_RESULT_HINT, formerly="First test (mm)"),
        Field("second", "Second test", RESULT, hint=_RESULT_HINT, formerly="Second test (mm)"),
        Field("strong", "20 TU test (mm)", kinds.SIZE, limits=MILLIMETRES, hint="Optional."),
        Field(
            "count",
            "Number of people",
            kinds.COUNT,
            "count",
            PEOPLE,
            "Leave blank if each row is one person.",
        ),
        Field(
            "interval",
            "Own years between",
            kinds.NUMBER,
            hint="Only if they differ between people.",
            since=3,
        ),
        Field("cluster", "Cluster", kinds.LABEL, "text", hint="Optional.", since=3),
        Field("stratum", "Stratum", kinds.LABEL, "text", hint="Optional.", since=3),
        Field("weight", "Sampling weight", kinds.NUMBER, hint="Optional.", since=3),
    ),
    settings=(
        Field(
            "years",
            "Years between tests",
            kinds.NUMBER,
            limits=(0.01, 100),
            hint="Needed for annual rates.",
        ),
        Field(
            "lowest",
            "Lowest mean (mm)",
            kinds.SIZE,
            limits=MILLIMETRES,
            hint="Narain's method leaves out pairs whose mean is smaller.",
            default=10,
        ),
        Field(
            "highest",
            "Highest mean (mm)",
            kinds.SIZE,
            limits=MILLIMETRES,
            hint="It also leaves out pairs whose mean is this or more.",
            default=30,
        ),
        Field(
            "start",
            "Bulge starts (mm)",
            kinds.SIZE,
            limits=(2, MILLIMETRES[1]),
            hint="The smallest increase that it counts as new infection.",
            default=16,
        ),
        LEVEL,
        Field(
            "measure",
            "Measure",
            kinds.LABEL,
            hint="mm, IU/mL or spots. Leave blank for mm.",
            options=MEASURES,
            since=2,
        ),
        Field(
            "threshold",
            "Threshold",
            LAB_VALUE,
            limits=(0.01, 100),
            hint="Leave blank for 10 mm, 0.35 IU/mL or 6 spots.",
            since=2,
        ),
        replace(DESIGN_EFFECT, hint="For Narain's estimate. Leave blank for 1.", since=4),
    ),
    settings_span=2,
    is_line_list=True,
    results_on=_RESULTS_TAB,
)

_DENOMINATORS = (
    "Narain et al. (1966) count those at risk in four ways: 0-9 mm at first, 0-4 mm, negative to "
    "20 TU, or negative by both tests."
)
_HEADER = 5


def draw(page: Page, data: Data) -> None:
    """Draw the sheets Retest and Retest results."""
    inputs = Inputs(
        page, FORM, data, f"Give one row for each person. A result may be {_RESULT_HINT}"
    )
    page.link(_HEADER - 1, 0, "The results and their settings", _RESULTS_TAB)
    inputs.grid(_HEADER, 0, room_for(data, 5000, spare=500))
    page.prints_no_records(_HEADER, len(FORM.fields))

    book, results = page.book, Page(page.book, _RESULTS_TAB)
    results.title("Results of the retest", _DENOMINATORS)
    results.cell(2, 0, or_empty(inputs.source), "source")
    inputs.settings(retest_results.SETTINGS, 0, results)
    settings = inputs.named(*(setting.role for setting in FORM.settings))
    columns = inputs.named("first", "second", ages="age", strong_test="strong")
    optional = {"counts": "count", "intervals": "interval"}
    optional |= {role: role for role in ("cluster", "stratum", "weight")}
    used = {name: inputs.if_used(role) for name, role in optional.items()}
    call = Call(TBXL_RETEST.name, **used, **columns, **settings, usual_years=0)
    if data.origin and is_refusal(call.value):
        _ask_for_measure(call, data.origin)

    heights, widths = zip(*retest_results.PARTS.values(), strict=True)
    tables = when_filled([inputs["second"]], 1, call)
    for name in retest_results.PARTS:
        book.report(name, Call("TBXL_PART", as_rows(tables.value), name))
    if not book.keeps_records:
        tables = fixed("", _without_small_groups(as_rows(tables.value), book.smallest_group))
    whole = book.table(tables, sum(heights) + 30, max(widths) + 1)
    parts = {
        name: book.table(Call("TBXL_PART", whole, name), *size)
        for name, size in retest_results.PARTS.items()
    }
    retest_results.draw(results, parts, inputs["first"])


def _without_small_groups(tables: Rows, smallest: float) -> Rows:
    """Blank the small groups in each of the tables, whose rows start with their table's name."""
    shown: Rows = []
    for name, rows in groupby(tables, lambda row: row[0]):
        shown += ([name, *row] for row in of_retest(name, [row[1:] for row in rows], smallest))
    return shown


def _ask_for_measure(call: Call, origin: Origin) -> None:
    """Raise a refusal that asks for --measure, if the call failed because of the measure.

    The sheet would show this question in a cell, but the command must stop to ask it.
    """
    try:
        call.function.strictly(*(argument.value for argument in call.arguments))
    except InputError as error:
        if error.argument == "measure":
            flag = "In the command, add --measure IU/mL, --measure spots or --measure mm."
            raise Refused(f"{origin.place}: {error.wanted} {flag}") from None
