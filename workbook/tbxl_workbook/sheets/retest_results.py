"""The results of the Retest sheet.

They have a sheet of their own, so that deleting a row of data deletes no result.
"""

from tbxl.two_tests.narain import DENOMINATORS
from tbxl.two_tests.retest import DOUBTFUL
from tbxl.two_tests.retest_tables import AGE_STARTS, ALL_AGES, CUTOFFS, INCREASES, class_names
from tbxl_workbook.model import Target
from tbxl_workbook.sheets import two_tests
from tbxl_workbook.sheets.counts import records
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import Area, Call, summed_in_class
from tbxl_workbook.writing.page import Page, Shown

# The rows and columns of each table that TBXL_RETEST gives.
_GROUPS = [*class_names(AGE_STARTS), ALL_AGES]
_DIFFERENCES, _BOOSTING_ROWS = 161, 20
PARTS = {
    "Retest": (len(_GROUPS), 20),
    "Incidence": (12, 4),
    "Differences": (_DIFFERENCES, 6),
    "Boosting": (_BOOSTING_ROWS, 8),
    "Paired": (11, 4),
    "Paired by age": (len(_GROUPS) + 8, 12),
}
# Where each section has its headings. The rates start the second printed page.
_SUMMARY, _NOTES, SETTINGS, _BY_AGE = 5, 14, 21, 31
_RATES, _AT_RISK, _BOOSTING = 42, 53, 64
_SPAN, _RIGHT, _CHARTS, _CHART_ROWS = 11, 6, 12, 16
# Smaller differences are not charted, because their peak would make the large increases look flat.
_CHARTED = range(10, 41)
_PAIRED = {
    "Conversion": ("Conversion", "0.0%"),
    "Conversion per year": ("Conversion per year", "0.0%"),
    "Reversion": ("Reversion", "0.0%"),
    "Reversion per year": ("Reversion per year", "0.0%"),
    "Agreement": ("Agreement", "0.0%"),
    "Kappa": ("Kappa", "0.000"),
    "Pairs": ("People with both", "count"),
}
_AT_RISK_NAMES = dict(zip(DENOMINATORS, ("0-9 mm", "0-4 mm", "20 TU", "both tests"), strict=True))
_ANNUAL_RATES = {
    f"Annual rate, {name}": (f"Rate, by {short}", "0.00%") for name, short in _AT_RISK_NAMES.items()
}
_NARAIN = {
    **_ANNUAL_RATES,
    "Newly infected": ("Newly infected", "count"),
    "Excess mean": ("Mean increase (mm)", "0.0"),
    "Excess SD": ("Its SD (mm)", "0.0"),
    "Mode shift": ("Boosting (mm)", "0.0"),
}


def draw(page: Page, parts: dict[str, Area], grid: Area) -> None:
    """Draw the sheet Retest results. ``grid`` is a column of the data, for a refusal's row."""
    page.widths(0, [12, *[9.2] * (_SPAN - 1), 2, 60])
    by_age = parts["Paired by age"]
    verdicts = page.book.take(by_age, _GROUPS, ["Verdict"])
    overall = verdicts.part(len(_GROUPS) - 1)

    page.put(_SUMMARY - 1, 0, "Conversion and reversion", "section")
    page.quantities(_SUMMARY, 0, parts["Paired"], _PAIRED, label_span=2)
    page.notes(_NOTES, 0, _SPAN, by_age, lines=6, grid=grid)
    page.put(SETTINGS - 1, 0, "Settings", "section")

    _by_age(page, by_age)
    # Results in words have no differences, and a values copy cannot gain any later.
    if records(parts["Differences"]) or page.book.target is not Target.VALUES:
        _of_sizes(page, parts, overall)
    _for_terminal(page, parts, is_doubtful=overall.value == DOUBTFUL)
    last = _BOOSTING + _BOOSTING_ROWS + 1
    printed = [(0, 0, _RATES - 3, _CHARTS)]
    # Once there are data, a page prints only if they have something for it.
    for part, top, bottom in (("Retest", _RATES, _BOOSTING - 3), ("Boosting", _BOOSTING, last)):
        if records(parts[part]) or not records(by_age):
            printed.append((top - 1, 0, bottom, _CHARTS))
    page.prints(*printed)


def _of_sizes(page: Page, parts: dict[str, Area], verdict: Area) -> None:
    """Draw the results that need readings in millimetres."""
    page.put(_SUMMARY - 1, _RIGHT, "Narain's method (mm), a year", "section")
    page.quantities(_SUMMARY, _RIGHT, parts["Incidence"], _NARAIN, label_span=2)
    flag = two_tests.flag(page, _SUMMARY - 1, _SPAN - 1, verdict)
    two_tests.mark_doubtful(page, flag, _SUMMARY + 1, _RIGHT + 2, _SUMMARY + 5, _SPAN - 1)
    _differences_chart(page, parts["Differences"])
    _rates(page, parts["Retest"], flag)
    _at_risk(page, parts["Retest"], flag)
    _boosting(page, parts["Boosting"])


def _for_terminal(page: Page, parts: dict[str, Area], is_doubtful: bool) -> None:
    """Keep the main results for the terminal."""
    paired = Call("TBXL_TAKE", parts["Paired"], "|".join(_PAIRED), "Estimate|Lower|Upper").value
    two_tests.keep_fit_for_printing(page, "Retest: conversion and reversion", _PAIRED, paired)
    mark = " (DOUBTFUL: see below)" if is_doubtful else ""
    shown = [Shown("Age group", "label"), Shown("Pairs", "count")]
    if parts["Retest"].cells[0][0]:
        shown += [
            Shown("Conversion, 10 mm", "0.0%", "Converted at 10 mm"),
            Shown("Increase, 15 mm", "0.0%", "Grew by 15 mm"),
            Shown(f"Narain, {DENOMINATORS[0]}", "0.0%", "Narain's method"),
        ]
        page.headline(f"Retest: annual rate of new infection{mark}", parts["Retest"], shown)
    elif parts["Paired by age"].cells[1][0] != ALL_AGES:
        shown += [Shown(f"{change} per year", "0.0%") for change in ("Conversion", "Reversion")]
        page.headline("Retest: by age", parts["Paired by age"], shown)
    rates = Call("TBXL_TAKE", parts["Incidence"], "|".join(_ANNUAL_RATES), "Estimate|Lower|Upper")
    labels = {name: (name, style) for name, (_, style) in _ANNUAL_RATES.items()}
    two_tests.keep_fit_for_printing(
        page, f"Retest: Narain's method, all ages{mark}", labels, rates.value
    )


def _age_table(page: Page, row: int, title: str, table: Area, shown: list[Shown]) -> Area:
    """Draw a titled table with a row for each age group, and return the cells of its figures."""
    page.put(row - 1, 0, title, "section")
    page.headings(row, 0, [Shown("Age group", "label")])
    page.labels(row + 1, 0, _GROUPS, "ruled")
    return page.take(row, 1, table, _GROUPS, shown)


def _by_age(page: Page, by_age: Area) -> None:
    """Draw the table and the chart of annual rates by age at the first test."""
    shown = []
    for source, heading in (
        ("Conversion per year", "Converted"),
        ("Reversion per year", "Reverted"),
        ("Narain", "Narain's method"),
    ):
        shown += [
            Shown(source, "0.0% strong ruled", heading),
            Shown(f"{source} lower", "0.0% quiet ruled", "Lower limit"),
            Shown(f"{source} upper", "0.0% quiet ruled", "Upper limit"),
        ]
    shown.append(Shown("Verdict", "warning strong ruled right", "Check"))
    table = _age_table(page, _BY_AGE, "Each year, by age at the first test", by_age, shown)
    conversion, narain = table.part(slice(None), slice(0, 3)), table.part(slice(None), slice(6, 9))
    verdicts = table.down(9)
    two_tests.mark_doubtful(page, verdicts, *narain.bounds)

    groups = page.book.cells([[group.removesuffix(" ages")] for group in _GROUPS])
    chart = charts.Chart(page, "column", "New infection per year, with CI")
    chart.extend_axis(groups, conversion.down(2))
    chart.extend_axis(groups, narain.down(2))
    converted = charts.dots(styles.BLUE, 7)
    converted["marker"]["type"] = "diamond"
    converted["y_error_bars"] = charts.whiskers(page, conversion)
    chart.add("Conversion", groups, page.book.plot(conversion.down(0)), converted)
    two_tests.add_estimates(chart, "Narain's method", groups, narain, verdicts)
    rate = charts.axis("Annual rate", charts.WHOLE_PERCENT, lines=True, min=0)
    chart.place(
        (_SUMMARY - 1, _CHARTS), (_CHART_ROWS, 1), charts.axis("Age at first test (years)"), rate
    )


def _differences_chart(page: Page, differences: Area) -> None:
    """Draw the distribution of large increases between the two tests."""
    book = page.book
    names = ["Difference", "Smoothed", "Reflected", "Excess", "Normal curve"]
    found = book.take(differences, _DIFFERENCES, names)
    sums = [
        [summed_in_class(found.down(0), found.down(j), mm) for j in range(1, len(names))]
        for mm in _CHARTED
    ]
    plot, axis = book.plot(book.cells(sums), positive=True), book.cells([[mm] for mm in _CHARTED])
    smoothed, reflected, excess, normal = map(plot.down, range(4))
    chart = charts.Chart(page, "column", "Skin tests: large increases")
    chart.add("Newly infected", axis, excess, charts.bars(styles.PALE_BLUE, 10))
    chart.add("Observed", axis, smoothed, charts.line(styles.NAVY, width=2))
    chart.add("Reflected falls", axis, reflected, charts.line(styles.BLUE, True, 1.25))
    chart.add("Normal curve", axis, normal, charts.line(styles.ORANGE, width=0.75))
    change = charts.axis("Second test minus first (mm)", interval_unit=5, interval_tick=5)
    people = charts.axis("People", lines=True, min=0)
    chart.place((_SUMMARY + _CHART_ROWS, _CHARTS), (_CHART_ROWS, 1), change, people)


def _rates(page: Page, rates: Area, flag: Area) -> None:
    """Draw the annual rate of new infection by each criterion."""
    shown = [Shown("Pairs", "count ruled")]
    shown += [
        Shown(f"Conversion, {mm} mm", "0.0% ruled", f"Converted at {mm} mm") for mm in CUTOFFS
    ]
    shown += [Shown(f"Increase, {mm} mm", "0.0% ruled", f"Grew by {mm} mm") for mm in INCREASES]
    shown.append(Shown(f"Narain, {DENOMINATORS[0]}", "0.0% strong ruled", "Narain's method"))
    title = "Skin tests: new infections per person at risk per year"
    table = _age_table(page, _RATES, title, rates, shown)
    two_tests.mark_doubtful(page, flag, *table.down(len(shown) - 1).bounds)


def _at_risk(page: Page, rates: Area, flag: Area) -> None:
    """Draw Narain's rate for each of the four definitions of those at risk."""
    names = _AT_RISK_NAMES.items()
    shown = [Shown("Mode shift", "0.0 ruled", "Boosting (mm)")]
    shown += [
        Shown(f"At risk, {name}", "count ruled", f"At risk:\n{short}") for name, short in names
    ]
    doubtful_from = len(shown)
    shown.append(Shown("Newly infected", "count ruled"))
    shown += [Shown(f"Narain, {name}", "0.0% ruled", f"Rate:\n{short}") for name, short in names]
    title = "Skin tests: Narain's four ways to count those at risk"
    table = _age_table(page, _AT_RISK, title, rates, shown)
    two_tests.mark_doubtful(page, flag, *table.part(slice(None), slice(doubtful_from, None)).bounds)


def _boosting(page: Page, boosting: Area) -> None:
    """Draw the proportions with large increases, by reaction to 20 TU."""
    title = "Skin tests: large increases, by reaction to 20 TU (if that column is filled)"
    page.put(_BOOSTING - 1, 0, title, "section")
    shown = [Shown("20 TU", "label", "20 TU (mm)"), Shown("Age group", "label")]
    for first in ("0-4 mm", "5-9 mm"):
        shown.append(Shown(f"{first}, pairs", "count strong", f"{first} at first"))
        shown += [Shown(f"{first}, rise of {mm} mm", "0.0%", f"Grew by {mm} mm") for mm in (16, 20)]
    table = page.take(_BOOSTING, 0, boosting, _BOOSTING_ROWS, shown)
    page.rule_filled_rows(table.down(0), 0, len(shown) - 1)
    page.notes(_BOOSTING + _BOOSTING_ROWS + 1, 0, _SPAN, boosting, _BOOSTING_ROWS, lines=1)
