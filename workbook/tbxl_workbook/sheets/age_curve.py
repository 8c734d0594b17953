"""The Age curve sheet: de Ville de Goyet's methods side by side, and risk by cohort."""

from tbxl import age_groups
from tbxl_udfs import kinds
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LEVEL, PREVALENCE_FIELDS, with_limits
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, Call, Formula, when_filled, when_number
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

FORM = Form(
    "ages",
    "Age curve",
    "Risk and its decline, from prevalence by age",
    "One survey by age group, or two. Compares the methods, and fits the decline.",
    fields=(
        *PREVALENCE_FIELDS,
        Field("later", "Later survey", kinds.FRACTION, "0.00%", (0, 1), "Its prevalence, if any."),
        Field("survey_year", "Survey year", kinds.PERIOD, hint="If there are several.", since=2),
        Field("birth_year", "Year of birth", kinds.NUMBER, hint="Or give this.", since=2),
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
        Field("decline", "Fixed decline", kinds.FRACTION, "0.0%", (-0.99, 0.49), "Empty: fit it."),
        Field("interval", "Years to later survey", kinds.NUMBER, limits=(0.1, 100)),
        DESIGN_EFFECT,
        LEVEL,
    ),
    settings_span=2,
)

_METHODS = {
    "linear": "1. Prevalence / age",
    "ratio": "2. Ratio of the uninfected",
    "exponential": "3. Exponential rate",
    "least-squares": "4. Least squares",
    "log-log": "5. Log-log",
    "likelihood": "Likelihood (needs counts)",
}
_HEADER, _RESULTS, _SPAN = 11, 9, 14


def draw(page: Page, data: Data) -> None:
    explanation = (
        "Fill the yellow cells: one row an age group, with counts or a prevalence. "
        "Methods of de Ville de Goyet (1974) and Nyboe (1957)."
    )
    inputs = Inputs(page, FORM, data, explanation)
    inputs.settings(4, 0)
    room = room_for(data, 20)
    page.put(_HEADER - 1, 0, "Your age groups", "section")
    inputs.grid(_HEADER, 0, room)
    page.widths(_RESULTS - 1, [2, 23, *[9.5] * (_SPAN - 1)])

    book, grid = page.book, inputs.each(*(field.role for field in PREVALENCE_FIELDS))
    decline, effect, level = inputs.each("decline", "design_effect", "level")
    call = Call("TBXL_AGES", *grid, inputs["later"], inputs["age_method"], effect, level)
    points = book.table(when_filled(grid[2:], 3, call), room, 6)
    page.notes(4, _RESULTS, _SPAN, points, room, grid=grid[0])
    taken = book.take(
        points, room, ["Mean age", "Tested", "Prevalence", "Prevalence lower", "Prevalence upper"]
    )
    ages, tested, prevalences = (taken.down(column) for column in range(3))

    def of_curve(name: str, *more: Formula) -> Formula:
        return when_number(ages, Call(name, prevalences, ages, tested, decline, *more))

    methods = book.table(of_curve("ARTI_METHODS", level, effect), len(_METHODS), 9)
    curves = book.table(of_curve("ARTI_CURVES"), room, 15)
    book.report("Age methods", methods)
    book.report("Age curve", curves)
    _methods(page, methods)
    page.notes(_HEADER + 7, _RESULTS, _SPAN, curves, room)
    _charts(page, taken, curves, room, _HEADER + 9)
    row = _by_age(page, curves, room, _HEADER + 28)

    later = book.take(points, room, ["Later prevalence"])
    call = Call("COHORT_ARTI", prevalences, later, ages, inputs["interval"])
    cohorts = book.table(when_number(later, call), room, 3)
    book.report("Cohorts", cohorts)
    row = _cohorts(page, cohorts, room, row + 3)
    page.prints((0, 0, row, _RESULTS + _SPAN - 1))
    page.sheet.set_h_pagebreaks([_HEADER + 27])


def _methods(page: Page, methods: Area) -> None:
    page.put(_HEADER - 1, _RESULTS, "The methods side by side", "section")
    page.headings(_HEADER, _RESULTS, [Shown("Method", "label")])
    page.labels(_HEADER + 1, _RESULTS, list(_METHODS.values()), "ruled")
    shown = [
        *with_limits("Annual risk", "0.00% ruled"),
        *with_limits("Annual decline", "0.0% ruled"),
    ]
    shown.append(Shown("Sum of squares", "0.0 ruled"))
    page.take(
        _HEADER,
        _RESULTS + 1,
        methods,
        list(_METHODS),
        [*shown, Shown("Note", "note indent", span=6)],
    )
    page.headline("Age curve: the methods", methods, [Shown("Method", "label"), *shown])
    heading = methods.cells[0]
    for row in methods.cells[1:] if "Note" in heading else ():
        if note := row[heading.index("Note")]:
            page.book.remark(f"{page.tab}, {row[0]}", note)
    reading = (
        "Methods 1 to 3 give the average risk over the children's lives; the others, the risk at "
        "the survey. The sum of squares is in squared percentage points: smaller is closer."
    )
    page.paragraph(7, _RESULTS, _SPAN, reading, "quiet", 2)


def _charts(page: Page, points: Area, curves: Area, room: int, row: int) -> None:
    book = page.book
    names = ["Age", "Fitted, ratio", "Fitted, least-squares", "Fitted, likelihood"]
    lines = book.plot(book.take(curves, room, [*names, "Risk, ratio", "Risk, least-squares"]))
    observed, age = book.plot(points), lines.down(0)
    chart = charts.Chart(page, "scatter", "Prevalence by age, observed and fitted")
    whiskers = {"y_error_bars": charts.whiskers(page, points.part(slice(None), slice(2, 5)))}
    chart.add(
        "Observed, with limits",
        observed.down(0),
        observed.down(2),
        charts.dots(styles.NAVY) | whiskers,
    )
    chart.add(
        "Constant risk", age, lines.down(1), charts.line(styles.GREY, dashed=True, width=1.25)
    )
    chart.add("Least squares", age, lines.down(2), charts.line(styles.BLUE))
    chart.add("Likelihood", age, lines.down(3), charts.line(styles.ORANGE, dashed=True))
    chart.make_room(observed.down(0), points.down(4))
    years = charts.axis("Age (years)", min=0)
    chart.place(
        (row, _RESULTS),
        (17, 7),
        years,
        charts.axis("Prevalence", charts.WHOLE_PERCENT, lines=True, min=0),
    )
    chart = charts.Chart(page, "scatter", "Annual risk in the year that each age was born")
    chart.add("From one age to the next (method 2)", age, lines.down(4), charts.dots(styles.NAVY))
    chart.add("Least squares (method 4)", age, lines.down(5), charts.line(styles.BLUE))
    chart.place(
        (row, _RESULTS + 7), (17, 7), years, charts.axis("Annual risk", charts.PERCENT, lines=True)
    )


def _by_age(page: Page, curves: Area, room: int, row: int) -> int:
    page.put(row - 1, _RESULTS, "Prevalence, observed and fitted", "section")
    page.put(row - 1, _RESULTS + 9, "Annual risk, age by age", "section")
    short = dict(zip(_METHODS, [*(f"Method {n}" for n in range(1, 6)), "Likelihood"], strict=True))
    shown = [
        Shown("Age", "0.00 label", "Mean age"),
        Shown("Observed", "0.0% strong"),
        Shown("Parabola", "0.0%"),
    ]
    shown += [Shown(f"Fitted, {method}", "0.0%", name) for method, name in short.items()]
    shown += [Shown(f"Risk, {method}", "0.0%", short[method]) for method in list(short)[:5]]
    table = page.take(row, _RESULTS, curves, room, shown)
    page.rule_filled_rows(table.down(0), _RESULTS, _RESULTS + _SPAN - 1)
    return row + room


def _cohorts(page: Page, cohorts: Area, room: int, row: int) -> int:
    page.put(row - 1, _RESULTS, "Risk by birth cohort, from the two surveys", "section")
    shown = [
        Shown("From age", "0.0 label"),
        Shown("To age", "0.0"),
        Shown("ARTI", "0.00% strong", "Annual risk"),
    ]
    table = page.take(row, _RESULTS, cohorts, room, shown)
    page.rule_filled_rows(table.down(0), _RESULTS, _RESULTS + 2)
    page.notes(row + 1, _RESULTS + 4, _SPAN - 4, cohorts, room)
    page.put(row, _RESULTS + 4, "This needs the column Later survey, and the years to it.", "quiet")
    page.headline("Age curve: risk by birth cohort", cohorts, shown)
    return row + room
