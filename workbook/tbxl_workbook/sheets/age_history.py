"""The results of age tables from several years: the risk over time, under two assumptions."""

from typing import Any

from tbxl.inputs.values.cells import is_refusal
from tbxl_udfs.sheet_functions.cohorts import COHORT_COLUMNS, MOST_COHORTS, MOST_POINTS
from tbxl_workbook.sheets import counts
from tbxl_workbook.sheets.age_methods import SPAN
from tbxl_workbook.sheets.common import with_limits
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.book import Printed
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    Formula,
    Native,
    is_number,
    or_space,
    when_number,
)
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page, Shown

# Each model's label and the suffix of its tables' names, indexed by `age_effect`.
_MODELS = (("Same risk at every age", ""), ("Same ages only", ", like ages"))
_LOOKS = (charts.line(styles.ORANGE, dashed=True), charts.line(styles.NAVY))
_QUANTITIES = ["Annual risk", "Annual decline", "Lack of fit", "Latest year"]
_RISK = ["Year", "Annual risk", "Annual risk lower", "Annual risk upper"]
_FEWEST_YEARS, _FEWEST_PRINTED = 45, 25
_LOG_PERCENT = '[>=1]"";0.0##%'


def draw(
    page: Page, inputs: Inputs, table: Formula, room: int, row: int
) -> tuple[list[tuple[int, int]], int]:
    """Draw the results for several surveys, from ``row`` down.

    Return the first and last row of each part to print, and the next free row.
    """
    book = page.book
    taken = book.take(
        table, room + counts.INSERTED, ["Infected", "Tested", "Mean age", "Survey year"]
    )
    given = dict(
        zip(("infected", "tested", "ages", "survey_years"), map(taken.down, range(4)), strict=True)
    )
    given |= inputs.named("reversion", "design_effect", "level")
    lives = [(year - age, year) for *_, age, year in taken.cells if is_number(year)]
    span = max(end for _, end in lives) - min(start for start, _ in lives) if lives else 0
    years = max(_FEWEST_YEARS, round(span) + 10)

    fits: list[Area] = []
    by_year: list[Area] = []
    cohorts: list[Area] = []
    for age_effect, (_, suffix) in enumerate(_MODELS):
        call = Call("RISK_HISTORY", **given, age_effect=age_effect)
        fit = book.table(when_number(given["survey_years"], call), 5, 4)
        fits.append(fit)
        book.report(f"Risk history{suffix}", fit)
        for name, function, rows, tables in (
            ("Risk by year", "RISK_BY_YEAR", years, by_year),
            ("Fit by cohort", "RISK_HISTORY_COHORTS", room, cohorts),
        ):
            call = Call(function, **given, age_effect=age_effect)
            tables.append(book.table(when_number(fit, call), rows, 6))
            book.report(name + suffix, tables[-1])

    _fits(page, fits, row)
    if lives and inputs["decline"].value is not None:
        book.remark(page.tab, "The fixed decline is for one survey, and is not used here.")
    _cohort_chart(page, cohorts, room, row + 13)
    _year_chart(page, [book.take(each, years, _RISK) for each in by_year], row + 13)
    header = row + 37
    # The notes of these tables are shown above, so only a refusal or a lack of rows is shown here.
    for row_of_note, (tables, rows) in enumerate(((cohorts, room), (by_year, years)), header - 3):
        page.notes(row_of_note, 0, SPAN, _if_outgrown(tables[0], rows), rows, lines=1)
    _tables(page, cohorts, room, by_year, years, header)
    filled = max(len(counts.records(each)) - 1 for each in (*cohorts, *by_year))
    printed = [(row, row + 11), (row + 13, row + 33)]
    printed.append((header - 1, header + max(filled, _FEWEST_PRINTED)))
    return printed, header + max(room, years) + 2


def _if_outgrown(table: Area, rows: int) -> Formula:
    """Return a formula for the table, which is blank unless it exceeds ``rows`` or is refused."""

    def evaluate(*_: Area) -> Any:
        count = sum(is_number(first) for first, *_ in table.cells)
        return table.value if count > rows or is_refusal(table.cells[0][0]) else ""

    test = f'OR(COUNT({{1}})>{rows},LEFT({{2}})="#")'
    return Native(f'IF({test},{{0}},"")', evaluate, table, table.down(0), table.part(0, 0))


def _fits(page: Page, fits: list[Area], row: int) -> None:
    """Draw each model's latest risk and annual decline, and keep them for the terminal."""
    page.put(row, 0, "Several surveys: was it age or time?", "section")
    reading = (
        "This needs counts with a survey year or a year of birth. Older children react more "
        "because they lived through higher risks, or because risk grows with age. Comparing the "
        "same ages is valid in both cases. If the two declines differ, age matters (Nyboe 1957)."
    )
    page.paragraph(row + 1, 0, SPAN, reading, "quiet", 2)
    shown = [
        *with_limits("Latest risk", "0.000% ruled"),
        *with_limits("Annual decline", "0.00% ruled"),
        Shown("Dispersion", "0.0 ruled"),
        Shown("Latest year", "year ruled"),
    ]
    page.headings(row + 3, 0, [Shown("Assumption", "label"), *shown])
    rows = []
    for index, (fit, (label, _)) in enumerate(zip(fits, _MODELS, strict=True)):
        at = row + 4 + 4 * index
        figures = page.book.take(fit, _QUANTITIES, ["Estimate", "Lower", "Upper"])
        cells = [figures.part(i, j) for i in (0, 1) for j in range(3)]
        cells += [figures.part(2, 0), figures.part(3, 0)]
        page.put(at, 0, label, "strong ruled")
        for column, (cell, each) in enumerate(zip(cells, shown, strict=True), 1):
            page.show(at, column, cell, [each.style])
        # The first model's notes say why the second has no result.
        page.notes(at + 1, 0, SPAN, when_number(fit, fit) if index else fit, lines=3)
        counts.mark_doubts(page, (at + 1, 0), (at, 1, at, len(shown)))
        risk, decline, (scatter, *_), (year, *_) = figures.cells
        if is_number(risk[0]):
            mark = "doubtful" if counts.is_doubtful(fit.cells) else ""
            texts = counts.in_words(risk, 3), counts.in_words(decline, 2)
            rows.append([label, *texts, scatter, mark])
            title = f"Age tables of several years: the risk in {year:.1f}, and its decline"
    if rows:
        headings = "Assumption", "Annual risk (CI)", "Decline (CI)", "Dispersion", ""
        page.book.printed.append(Printed(title, [(heading, "0.0") for heading in headings], rows))


def _cohort_chart(page: Page, cohorts: list[Area], room: int, row: int) -> None:
    """Draw the observed and fitted prevalence of each birth cohort.

    The fit is from the model "Same ages only", if the data allow that model.
    """

    def better(same_risk: Area, like_ages: Area) -> Any:
        return (like_ages if counts.records(like_ages) else same_risk).value

    book = page.book
    table = Native("IF(COUNT({1}),{1},{0})", better, *cohorts)
    call = when_number(cohorts[0], Call("TBXL_COHORT_LINES", table))
    lines = book.table(call, MOST_POINTS, MOST_COHORTS * len(COHORT_COLUMNS))
    chart = charts.Chart(page, "scatter", "By year of birth: observed (marks), fitted (lines)")
    for line in range(MOST_COHORTS):
        own = book.take(lines, MOST_POINTS, [f"{part} {line + 1}" for part in COHORT_COLUMNS])
        name, ages = book.cells([[or_space(own.part(0, 0))]]), book.plot(own.down(1))
        observed, fitted = (book.plot(own.down(column), positive=True) for column in (2, 3))
        colour = styles.SERIES[line % len(styles.SERIES)]
        label = charts.named(colour, MOST_POINTS, 0)
        label["data_labels"]["position"] = "right"
        # A cohort that was tested once has no line, so a dash marks each fitted value.
        dashes = charts.dots(colour, 7)["marker"] | {"type": "long_dash"}
        chart.add(" ", ages, observed, counts.marked(line, colour))
        chart.add(name, ages, fitted, charts.line(colour, width=1) | {"marker": dashes} | label)
    every = book.plot(book.take(cohorts[0], room, ["Mean age", "Observed"]), positive=True)
    chart.add("Other cohorts", every.down(0), every.down(1), charts.dots("#C4C4C4", 3))
    share = charts.axis("Prevalence (log scale)", _LOG_PERCENT, True, log_base=10, crossing="min")
    chart.place((row, 0), (21, 6), charts.axis("Age (years)"), share, legend=False)


def _year_chart(page: Page, by_year: list[Area], row: int) -> None:
    """Draw each model's annual risk by year, with its confidence limits."""
    book = page.book
    chart = charts.Chart(page, "scatter", "Annual risk year by year, with its CI")
    years = book.plot(by_year[0].down(0))
    risks = [book.plot(own.part(slice(None), slice(1, 4)), positive=True) for own in by_year]
    for own, (label, _), look in zip(risks, _MODELS, _LOOKS, strict=True):
        chart.add(label, years, own.down(0), look)
    for own, look in zip(risks, _LOOKS, strict=True):
        for side in (1, 2):
            chart.add(
                " ",
                years,
                own.down(side),
                look | {"line": look["line"] | {"width": 0.5}},
                listed=False,
            )
    risk = charts.axis("Annual risk (log scale)", _LOG_PERCENT, True, log_base=10, crossing="min")
    chart.place((row, 6), (21, SPAN - 6), charts.axis("Year", '[<1000]"";0'), risk)


def _tables(
    page: Page, cohorts: list[Area], room: int, by_year: list[Area], years: int, header: int
) -> None:
    """Draw the tables of prevalence by cohort and of annual risk by year."""
    page.put(header - 1, 0, "Prevalence by cohort, observed and fitted", "section")
    shown = [
        Shown("Year of birth", "year label"),
        Shown("Mean age", "0.0"),
        Shown("Tested", "count"),
        Shown("Observed", "0.00% strong"),
        Shown("Fitted", "0.00%", "Fitted, same risk"),
    ]
    born = page.take(header, 0, cohorts[0], room, shown).down(0)
    page.take(header, 5, cohorts[1], room, [Shown("Fitted", "0.00%", "Fitted, same ages only")])
    page.rule_filled_rows(born, 0, 5)

    page.put(header - 1, 7, "Annual risk, year by year", "section")
    shown = [Shown("Year", "year"), *with_limits("Annual risk", "0.000%", "Same risk at all ages")]
    dated = page.take(header, 7, by_year[0], years, shown).down(0)
    page.take(header, 11, by_year[1], years, with_limits("Annual risk", "0.000%", "Same ages only"))
    page.rule_filled_rows(dated, 7, SPAN - 1)
