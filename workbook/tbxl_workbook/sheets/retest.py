"""The Retest sheet: new infection by conversion, by increase and by Narain's method."""

from tbxl.measures import MEASURES
from tbxl.narain import DENOMINATORS
from tbxl.retest_tables import AGE_STARTS, ALL_AGES, CUTOFFS, INCREASES, class_names
from tbxl_udfs import kinds
from tbxl_udfs.parsing.results import LAB_VALUE, RESULT
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets.common import LEVEL, MILLIMETRES, PEOPLE
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, Call, Formula, summed_in_class, when_filled
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

_RESULT_HINT = "mm, IU/mL, spots, or positive and negative."

FORM = Form(
    "retest",
    "Retest",
    "New infection between two tests",
    "The same people tested twice, a year or more apart. Gives the rate of new infection.",
    fields=(
        Field("age", "Age at first test", kinds.ANY_AGE_GROUP, "text right", hint="Optional."),
        Field("first", "First test (mm)", RESULT, hint=_RESULT_HINT),
        Field("second", "Second test (mm)", RESULT, hint=_RESULT_HINT),
        Field("strong", "20 TU test (mm)", kinds.SIZE, limits=MILLIMETRES, hint="Optional."),
        Field(
            "count", "Number of people", kinds.COUNT, "count", PEOPLE, "Empty column: one a row."
        ),
    ),
    settings=(
        Field("years", "Years between tests", kinds.NUMBER, limits=(0.01, 100), default=1),
        Field("lowest", "Lowest mean (mm)", kinds.SIZE, limits=MILLIMETRES, default=10),
        Field("highest", "Highest mean (mm)", kinds.SIZE, limits=MILLIMETRES, default=30),
        Field("start", "Bulge starts (mm)", kinds.SIZE, limits=(2, MILLIMETRES[1]), default=16),
        LEVEL,
        Field("measure", "Measure", kinds.LABEL, hint="Empty means mm.", options=MEASURES, since=2),
        Field(
            "threshold",
            "Threshold",
            LAB_VALUE,
            limits=(0.01, 100),
            hint="Empty means 10 mm, 0.35 IU/mL or 6 spots.",
            since=2,
        ),
    ),
    settings_span=2,
    is_line_list=True,
)

_HEADER, _RESULTS, _SPAN = 13, 6, 13
_GROUPS = [*class_names(AGE_STARTS), ALL_AGES]
_AXIS = range(-16, 41)
_SUMMARY = {
    "Newly infected": ("Newly infected (people)", "count"),
    "Mode shift": ("Mode shift: boosting (mm)", "0.0"),
    "Excess mean": ("Their mean increase (mm)", "0.0"),
    "Excess SD": ("Its SD (mm)", "0.0"),
    **{f"Annual rate, {name}": (f"Rate among {name}", "0.00%") for name in DENOMINATORS},
}


def draw(page: Page, data: Data) -> None:
    explanation = (
        "One row a person. The first test boosts the second, which inflates a conversion rate "
        "(Narain et al. 1966)."
    )
    inputs = Inputs(page, FORM, data, explanation)
    inputs.settings(4, 0)
    page.put(_HEADER - 1, 0, "Your pairs", "section")
    inputs.grid(_HEADER, 0, room_for(data, 5000, spare=500))
    page.widths(_RESULTS - 1, [2, 12, *[10] * (_SPAN - 1)])

    book = page.book
    first, second, ages, strong = inputs.each("first", "second", "age", "strong")
    counts, years = inputs.if_used("count"), inputs["years"]
    band = inputs.each("lowest", "highest", "start")

    def table(name: str, rows: int, columns: int, *more: Formula, needs: Area = second) -> Area:
        return book.table(when_filled([needs], 1, Call(name, first, second, *more)), rows, columns)

    by_age = table("RETEST_TABLE", len(_GROUPS), 20, ages, counts, years, strong, *band)
    incidence = table("NARAIN_INCIDENCE", 12, 4, counts, years, strong, inputs["level"], *band)
    differences = table("NARAIN_TABLE", 161, 6, counts, *band)
    boosting = table("BOOSTING_TABLE", 20, 8, strong, ages, counts, needs=strong)
    names = ("Retest", "Incidence", "Differences", "Boosting")
    for name, result in zip(names, (by_age, incidence, differences, boosting), strict=True):
        book.report(name, result)

    page.notes(4, _RESULTS, _SPAN, incidence, grid=first)
    page.notes(6, _RESULTS, _SPAN, by_age, grid=first)
    _rates(page, by_age)
    _summary(page, incidence, _HEADER + 11)
    _differences_chart(page, differences, _HEADER + 21)
    _denominators(page, by_age, _HEADER + 40)
    last = _boosting(page, boosting, _HEADER + 51)
    page.prints((0, 0, last, _RESULTS + _SPAN - 1), landscape=False, tall=1)


def _rates(page: Page, by_age: Area) -> None:
    page.put(
        _HEADER - 1, _RESULTS, "Annual rate of new infection, by three kinds of method", "section"
    )
    shown = [Shown("Pairs", "count ruled")]
    shown += [
        Shown(f"Conversion, {mm} mm", "0.0% ruled", f"Converted at {mm} mm") for mm in CUTOFFS
    ]
    shown += [Shown(f"Increase, {mm} mm", "0.0% ruled", f"Grew by {mm} mm") for mm in INCREASES]
    shown += [Shown(f"Narain, {DENOMINATORS[0]}", "0.0% strong ruled", "Narain's method")]
    shown += [
        Shown("Newly infected", "count ruled"),
        Shown("Mode shift", "0.0 ruled", "Boosting (mm)"),
    ]
    rates = _by_age(page, _HEADER, by_age, shown)
    headline = [Shown("Age group", "label"), *(shown[i] for i in (0, 2, 7, 9))]
    page.headline("Retest: annual rate of new infection", by_age, headline)

    plot, groups = page.book.plot(rates), page.book.cells([[group] for group in _GROUPS])
    chart = charts.Chart(page, "column", "Annual rate by age and method")
    for column, colour in ((2, styles.PALE_BLUE), (7, styles.BLUE), (9, styles.ORANGE)):
        chart.add(shown[column].heading, groups, plot.down(column), charts.bars(colour, 70))
    rate = charts.axis("Annual rate", charts.WHOLE_PERCENT, lines=True, min=0)
    chart.place((_HEADER + 21, _RESULTS + 7), (17, 6), charts.axis("Age at first test"), rate)


def _by_age(page: Page, row: int, by_age: Area, shown: list[Shown]) -> Area:
    page.headings(row, _RESULTS, [Shown("Age group", "label")])
    page.labels(row + 1, _RESULTS, _GROUPS, "ruled")
    return page.take(row, _RESULTS + 1, by_age, _GROUPS, shown)


def _summary(page: Page, incidence: Area, row: int) -> None:
    page.put(row - 1, _RESULTS, "Narain's method, all ages", "section")
    page.fit_table(row, _RESULTS, incidence, _SUMMARY, label_span=3)
    shown = [
        Shown("Quantity", "label"),
        *(Shown(name, "0.00%") for name in ("Estimate", "Lower", "Upper")),
    ]
    rates = [name for name in _SUMMARY if name.startswith("Annual rate")]
    page.headline("Retest: Narain's method, all ages", incidence, shown, rates)


def _differences_chart(page: Page, differences: Area, row: int) -> None:
    book = page.book
    names = ["Difference", "Smoothed", "Reflected", "Excess", "Normal curve"]
    found = book.take(differences, 161, names)
    sums = [
        [summed_in_class(found.down(0), found.down(j), mm) for j in range(1, 5)] for mm in _AXIS
    ]
    plot, axis = book.plot(book.cells(sums), positive=True), book.cells([[mm] for mm in _AXIS])
    chart = charts.Chart(page, "column", "Differences between the tests, within the band")
    chart.add("Excess: newly infected", axis, plot.down(2), charts.bars("#F0B48A", 10))
    chart.add("Observed, smoothed", axis, plot.down(0), charts.line(styles.NAVY))
    chart.add("Left tail, reflected", axis, plot.down(1), charts.line(styles.BLUE, True, 1.25))
    chart.add("Normal curve", axis, plot.down(3), charts.line(styles.ORANGE, width=1.25))
    change = charts.axis("Second test less first (mm)", interval_unit=4)
    chart.place((row, _RESULTS), (17, 7), change, charts.axis("People", lines=True, min=0))


def _denominators(page: Page, by_age: Area, row: int) -> None:
    page.put(row - 1, _RESULTS, "Narain's four ways to count those at risk", "section")
    short = dict(zip(DENOMINATORS, ("0-9 mm", "0-4 mm", "20 TU", "both tests"), strict=True))
    shown = [
        Shown(f"At risk, {name}", "count ruled", f"At risk: {text}") for name, text in short.items()
    ]
    shown += [
        Shown(f"Narain, {name}", "0.0% ruled", f"Rate: {text}") for name, text in short.items()
    ]
    _by_age(page, row, by_age, shown)


def _boosting(page: Page, boosting: Area, row: int) -> int:
    page.put(row - 1, _RESULTS, "Large increases, by reaction to 20 TU", "section")
    shown = [Shown("20 TU", "label", "20 TU (mm)"), Shown("Age group", "label")]
    for first in ("0-4 mm", "5-9 mm"):
        shown.append(Shown(f"{first}, pairs", "count strong", f"{first} at first"))
        shown += [Shown(f"{first}, rise of {mm} mm", "0.0%", f"Grew by {mm} mm") for mm in (16, 20)]
    table = page.take(row, _RESULTS, boosting, 20, shown)
    page.rule_filled_rows(table.down(0), _RESULTS, _RESULTS + 7)
    page.notes(row + 1, _RESULTS + 9, _SPAN - 9, boosting, 20, lines=5)
    return row + 20
