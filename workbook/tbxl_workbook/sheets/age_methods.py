"""The results of one survey by age: de Ville de Goyet's methods, and the risk by cohort."""

from tbxl_workbook.sheets import counts
from tbxl_workbook.sheets.common import with_limits
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.book import Printed
from tbxl_workbook.writing.formulas import Area, Call, Formula, is_number, unless_error, when_number
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page, Shown

SPAN = 14
_METHODS = {
    "linear": "1. Prevalence / age",
    "ratio": "2. Ratio of the uninfected",
    "exponential": "3. Exponential rate",
    "least-squares": "4. Least squares",
    "log-log": "5. Log-log",
    "likelihood": "Likelihood (needs counts)",
}
_POINTS = ["Mean age", "Tested", "Prevalence", "Prevalence lower", "Prevalence upper"]
_FEWEST_AGES, _FEWEST_PRINTED = 20, 13


def draw(
    page: Page, inputs: Inputs, table: Formula, grid_room: int, row: int
) -> tuple[list[tuple[int, int]], int]:
    """Draw the results for one survey, from ``row`` down.

    Return the first and last row of each part to print, and the next free row.
    """
    book = page.book
    points = book.take(table, grid_room + counts.INSERTED, _POINTS)
    room = max(_FEWEST_AGES, sum(is_number(age) for age, *_ in points.cells) + 5)
    ages, tested, prevalences = (points.down(column) for column in range(3))
    curve = {"prevalences": prevalences, "ages": ages, "tested": tested}
    curve |= inputs.named("decline", "reversion")
    call = Call("ARTI_METHODS", **curve, **inputs.named("level", "design_effect"))
    methods = book.table(when_number(ages, call), len(_METHODS), 9)
    curves = book.table(when_number(ages, Call("ARTI_CURVES", **curve)), room, 15)
    book.report("Age methods", methods)
    book.report("Age curve", curves)
    later = book.take(table, grid_room + counts.INSERTED, ["Later prevalence"])
    call = Call("COHORT_ARTI", prevalences, later, ages=ages, interval=inputs["interval"])
    cohorts = book.table(when_number(later, call), room, 3)
    book.report("Cohorts", cohorts)

    _methods(page, methods, row)
    page.notes(row + 10, 0, SPAN, curves, room)
    _charts(page, points.part(slice(grid_room)), curves, room, row + 13)
    by_cohort = _by_age(page, curves, room, row + 32) + 3
    end = _cohorts(page, cohorts, room, by_cohort)
    filled = len(counts.records(curves))
    printed = [(row, row + 11), (row + 13, row + 32 + max(filled, _FEWEST_PRINTED))]
    if counts.records(cohorts) or inputs.data.is_empty:
        printed.append((by_cohort - 1, by_cohort + max(filled, _FEWEST_PRINTED)))
    return printed, end + 2


def _methods(page: Page, methods: Area, row: int) -> None:
    """Draw the table that compares the methods."""
    page.put(row, 0, "One survey: the methods side by side", "section")
    reading = (
        "Methods 1 to 3 give the average risk over the children's lives; the others, the risk at "
        "the survey. The sum of squares is in squared percentage points: smaller is closer. If "
        "the rows come from several survey years, see Several surveys."
    )
    page.paragraph(row + 1, 0, SPAN, reading, "quiet", 2)
    header = row + 3
    shown = [
        *with_limits("Annual risk", "0.00% ruled"),
        *with_limits("Annual decline", "0.0% ruled"),
        Shown("Sum of squares", "0.0 ruled"),
    ]
    note = 1 + len(shown)
    page.headings(header, 0, [Shown("Method", "label")])
    page.headings(header, note, [Shown("Note", "indent", span=SPAN - note)])
    page.labels(header + 1, 0, list(_METHODS.values()), "ruled")
    page.take(header, 1, methods, list(_METHODS), shown)
    notes = page.book.take(methods, list(_METHODS), ["Note"])
    for i in range(len(_METHODS)):
        lines = max(3 if i > 2 else 1, counts.lines_for(notes.cells[i][0], 60))
        page.sheet.set_row(header + 1 + i, 2 + counts.LINE_HEIGHT * lines)
        text = unless_error(notes.part(i))
        page.paragraph(header + 1 + i, note, SPAN - note, text, "note ruled")
    counts.mark_doubts(page, (header + 1, note), (header + 1, 1, header + len(_METHODS), note))
    _print(page, methods)


def _print(page: Page, methods: Area) -> None:
    """Keep the table of methods and their notes for the terminal."""
    headings = "Method", "Annual risk (CI)", "Annual decline (CI)", "Sum of squares", ""
    rows = []
    named: dict[str, list[str]] = {}
    for each in counts.records(methods):
        figures = (
            counts.estimate(each, "Annual risk", 2),
            counts.estimate(each, "Annual decline", 1),
        )
        mark = "doubtful" if counts.is_doubtful(each["Note"]) else ""
        rows.append([each["Method"], *figures, each["Sum of squares"], mark])
        named.setdefault(each["Note"], []).append(each["Method"])
    if rows:
        columns = [(heading, "0.0") for heading in headings]
        page.book.printed.append(Printed("Age curve: the methods", columns, rows))
    for note, names in named.items():
        page.book.remark(f"{page.tab}, {', '.join(names)}", note)


def _charts(page: Page, points: Area, curves: Area, room: int, row: int) -> None:
    """Draw the charts of prevalence and of annual risk by age."""
    book = page.book
    names = ["Age", "Fitted, ratio", "Fitted, least-squares", "Fitted, likelihood"]
    lines = book.plot(book.take(curves, room, [*names, "Risk, ratio", "Risk, least-squares"]))
    observed, age = book.plot(points), lines.down(0)
    chart = charts.Chart(page, "scatter", "Prevalence by age, observed and fitted")
    whiskers = {"y_error_bars": charts.whiskers(page, points.part(slice(None), slice(2, 5)))}
    chart.add(
        "Observed, with CI",
        observed.down(0),
        observed.down(2),
        charts.dots(styles.NAVY) | whiskers,
    )
    chart.add("Constant risk", age, lines.down(1), charts.line(styles.GREY, width=0.75))
    chart.add("Least squares", age, lines.down(2), charts.line(styles.BLUE))
    chart.add("Likelihood", age, lines.down(3), charts.line(styles.ORANGE, dashed=True))
    chart.extend_axis(observed.down(0), points.down(4))
    years = charts.axis("Age (years)", min=0)
    chart.place(
        (row, 0),
        (17, 7),
        years,
        charts.axis("Prevalence", charts.WHOLE_PERCENT, lines=True, min=0),
    )
    chart = charts.Chart(page, "scatter", "Annual risk in each age group's year of birth")
    chart.add("From one age to the next (method 2)", age, lines.down(4), charts.dots(styles.NAVY))
    chart.add("Least squares (method 4)", age, lines.down(5), charts.line(styles.BLUE))
    chart.place((row, 7), (17, 7), years, charts.axis("Annual risk", charts.PERCENT, lines=True))


def _by_age(page: Page, curves: Area, room: int, row: int) -> int:
    """Draw the table of prevalence and annual risk by age, and return its last row."""
    page.put(row - 1, 0, "Prevalence, observed and fitted", "section")
    page.put(row - 1, 9, "Annual risk, age by age", "section")
    short = dict(zip(_METHODS, [*(f"Method {n}" for n in range(1, 6)), "Likelihood"], strict=True))
    shown = [
        Shown("Age", "0.00 label", "Mean age"),
        Shown("Observed", "0.0% strong"),
        Shown("Parabola", "0.0%"),
    ]
    shown += [Shown(f"Fitted, {method}", "0.0%", name) for method, name in short.items()]
    shown += [Shown(f"Risk, {method}", "0.0%", short[method]) for method in list(short)[:5]]
    table = page.take(row, 0, curves, room, shown)
    page.rule_filled_rows(table.down(0), 0, SPAN - 1)
    return row + room


def _cohorts(page: Page, cohorts: Area, room: int, row: int) -> int:
    """Draw the table of risk by birth cohort, and return its last row."""
    page.put(row - 1, 0, "Risk by birth cohort, from the two surveys", "section")
    shown = [
        Shown("From age", "0.0 label"),
        Shown("To age", "0.0"),
        Shown("ARTI", "0.00% strong", "Annual risk"),
    ]
    table = page.take(row, 0, cohorts, room, shown)
    page.rule_filled_rows(table.down(0), 0, 2)
    page.notes(row + 1, 4, SPAN - 4, cohorts, room)
    page.put(
        row, 4, "This needs the column Later survey, and the years between the surveys.", "quiet"
    )
    page.headline("Age curve: risk by birth cohort", cohorts, shown)
    return row + room
