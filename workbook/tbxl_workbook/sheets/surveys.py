"""The Surveys sheet: one row a survey, each area's trend, and the WHO paper's two figures."""

from dataclasses import replace

from xlsxwriter.utility import xl_rowcol_to_cell

from tbxl_udfs import kinds
from tbxl_udfs.sheet_functions.trends import MOST_NAMED_LINES
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets.common import DESIGN_EFFECT, LEVEL, PREVALENCE_FIELDS, with_limits
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    beside_grid,
    is_number,
    next_in_list,
    or_space,
    when_filled,
    when_number,
)
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page, Shown

_LIMIT_HINT = "Of the prevalence; or of the risk, where only that is given."


def _published(role: str, heading: str, hint: str) -> Field:
    return Field(role, heading, kinds.FRACTION, "0.00%", (0, 1), hint, width=7, since=2)


FORM = Form(
    "surveys",
    "Surveys",
    "Annual risk of infection, survey by survey",
    "One row a survey: numbers tested and infected, or a prevalence. Gives each risk and trend.",
    fields=(
        Field("country", "Country", kinds.LABEL, "text", width=15),
        Field("area", "Area", kinds.LABEL, "text", width=26, hint="One area's rows give a trend."),
        Field("survey_year", "Survey year", kinds.PERIOD, width=8, hint="1975.5, or 1981-82."),
        *PREVALENCE_FIELDS,
        DESIGN_EFFECT,
        _published("risk", "Annual risk", "A published risk, where there are no counts."),
        _published("lower", "Lower limit", _LIMIT_HINT),
        _published("upper", "Upper limit", _LIMIT_HINT),
        Field("criterion", "Criterion", kinds.LABEL, "text", hint="Such as 10 mm.", since=2),
        Field("sex", "Sex", kinds.LABEL, "text", hint="Sexes are pooled.", width=5, since=2),
    ),
    settings=(LEVEL,),
    settings_span=2,
)

_HEADER = 8
# Rows that a user may insert in the grid.
_INSERTED = 50
_RESULTS, _TRENDS, _CHARTS = 15, 26, 38
# A formula in each row reads the whole list, which is too slow for very many areas.
_MOST_SLOPE_FORMULAS = 200
_HEADLINE = [
    Shown("Area", "label"),
    Shown("Surveys", "count"),
    Shown("Latest risk year", "year", "Risk year"),
    Shown("Latest risk", "0.00%", "Risk"),
    Shown("Risk lower", "0.00%", "Lower"),
    Shown("Risk upper", "0.00%", "Upper"),
    Shown("Annual decline", "0.0%", "Decline"),
]


def draw(page: Page, data: Data) -> None:
    explanation = (
        "Fill the yellow cells: counts or a prevalence, and a mean age or an age group. "
        "Method of Cauthen, Pio and ten Dam (1988)."
    )
    inputs = Inputs(page, FORM, data, explanation)
    inputs.settings(4, 0)
    page.link(5, 0, "Go to the trends and charts", page.tab, xl_rowcol_to_cell(0, _CHARTS - 1))
    room = room_for(data, 40)
    page.put(_HEADER - 1, 0, "Your surveys", "section")
    inputs.grid(_HEADER, 0, room)
    for gap in (_RESULTS, _TRENDS, _CHARTS):
        page.widths(gap - 1, [2])

    columns = inputs.each(*(field.role for field in FORM.fields if field.since == 1))
    call = Call("TBXL_SURVEYS", *columns, inputs["level"])
    surveys = page.book.table(when_filled(columns, len(columns), call), room + _INSERTED, 13)
    page.book.report("Surveys", surveys)
    for row, line in enumerate(surveys.cells[1:]):
        if str(line[12]).startswith("Counts used"):
            place = data.origin.rows[row] if data.origin else _HEADER + 2 + row
            page.book.remark(page.tab, f"Row {place}, {line[0]}. {line[12]}")
    _survey_results(page, surveys, room)
    page.notes(4, _RESULTS, 10, surveys, room + _INSERTED)
    points = page.book.take(surveys, room + _INSERTED, ["Area", "ARTI", "Risk year"])
    names, risks, years = (
        page.book.define(replace(points.down(column), name=f"surveys_all_{name}"))
        for column, name in enumerate(("areas", "risks", "risk_years"))
    )

    trends = Call("TBXL_TRENDS", surveys, inputs["level"])
    guarded = when_filled(columns, len(columns), trends)
    areas = len(guarded.value) - 1 if isinstance(guarded.value, list) else 0
    area_room = min(room, max(20, areas + 5))
    table = page.book.table(guarded, area_room, 11)
    page.book.report("Trends", table)
    if any(is_number(year) for (year,) in years.cells):
        page.headline("Latest annual risk and its decline, by area", table, _HEADLINE)
    else:
        shown = [Shown("Area", "label"), *with_limits("ARTI", "0.00%", "Annual risk")]
        page.headline("Annual risk of each survey; a trend needs their years", surveys, shown)
    latest = _trends(page, table, area_room, names, risks, years)
    page.notes(4, _TRENDS, 11, table, area_room)

    page.widths(_CHARTS, [13] * 16)
    height = max(20, round(0.55 * min(area_room, 120)))
    _latest_chart(page, latest.part(slice(0, 120)), height)
    _time_chart(page, surveys, table, risks, years, height)
    page.sheet.repeat_rows(_HEADER)
    page.prints(
        (0, 0, _HEADER + room, _TRENDS - 2),
        (0, _TRENDS, _HEADER + area_room, _CHARTS - 2),
        (0, _CHARTS, _HEADER + height, _CHARTS + 15),
    )


def _survey_results(page: Page, surveys: Area, room: int) -> None:
    page.put(_HEADER - 1, _RESULTS, "Results", "section")
    shown = [
        Shown("Survey year", "year", "Survey midpoint", 8.5),
        Shown("Mean age", "0.0", "Age used", 6),
        *with_limits("Prevalence", "0.00%", "Prevalence used", 7.5),
        *with_limits("ARTI", "0.00%", "Annual risk", 6.5),
        Shown("Risk year", "year", width=7),
        Shown("Note", "note indent shrink", width=44),
    ]
    page.headings(_HEADER, _RESULTS, shown)
    figures = page.book.take(surveys, room + _INSERTED, [each.source for each in shown])
    first, last = _HEADER + 1, _HEADER + room
    for i in range(room):
        cells: dict[str, Area] = {}
        for j, each in enumerate(shown):
            formula = beside_grid(figures, _HEADER, i, j)
            if each.source == "ARTI":
                share = cells["Prevalence"]
                formula = when_number(share, Call("ARTI", share, cells["Mean age"]))
            cells[each.source] = page.cell(first + i, _RESULTS + j, formula, each.style)
    page.mark_refusals(first, _RESULTS + 9, last, _RESULTS + 9)
    page.rule_filled_rows(
        Area(page.tab, first, _RESULTS + 1, [[""]] * room), _RESULTS, _RESULTS + 9
    )


def _trends(page: Page, table: Area, room: int, areas: Area, risks: Area, years: Area) -> Area:
    """Draw the table of areas. Returns its columns up to the latest risk."""
    page.put(0, _TRENDS, "Trend by area", "title")
    page.put(
        1,
        _TRENDS,
        "A negative decline is a rise. The annual decline weighs all surveys alike; the fitted "
        "decline and its limits weigh them by their counts.",
        "quiet",
    )
    shown = [
        Shown("Area", "label shrink", width=38),
        Shown("Surveys", "count", width=8),
        Shown("Latest risk year", "year", width=9),
        Shown("Latest risk", "0.00% strong", width=8),
        Shown("Risk lower", "0.00% quiet", "Lower limit", 8),
        Shown("Risk upper", "0.00% quiet", "Upper limit", 8),
    ]
    latest = page.take(_HEADER, _TRENDS, table, room, shown)
    decline = Shown("Annual decline", "0.0% strong", width=9)
    if room > _MOST_SLOPE_FORMULAS:
        page.take(_HEADER, _TRENDS + 6, table, room, [decline])
    else:
        page.headings(_HEADER, _TRENDS + 6, [decline])
        known = page.book.take(table, room, ["Annual decline"])
        for row in range(room):
            area = latest.part(row, 0)
            own = (Call("TBXL_WHERE", areas, area, values) for values in (risks, years))
            has_trend = next_in_list(known, row, 0, (latest.row, _TRENDS))
            slope = when_number(has_trend, Call("TREND_SLOPE", *own))
            page.cell(area.row, _TRENDS + 6, slope, decline.style)
    fitted = [
        Shown("Fitted decline", "0.0%", width=9),
        Shown("Decline lower", "0.0% quiet", "Lower limit", 8),
        Shown("Decline upper", "0.0% quiet", "Upper limit", 8),
        Shown("Note", "note indent shrink", width=48),
    ]
    page.take(_HEADER, _TRENDS + 7, table, room, fitted)
    page.rule_filled_rows(latest.down(0), _TRENDS, _TRENDS + 10)
    return latest


def _latest_chart(page: Page, latest: Area, height: int) -> None:
    page.put(0, _CHARTS, "Level and trend of the risk", "title")
    page.put(1, _CHARTS, "After Figures 1 and 2 of Cauthen, Pio and ten Dam (1988).", "quiet")
    chart = charts.Chart(page, "bar", "Latest annual risk of infection by area, with limits")
    whiskers = charts.whiskers(page, latest.part(slice(None), slice(3, 6)))
    look = charts.bars(styles.PALE_BLUE, 50) | {"x_error_bars": whiskers}
    chart.add("Latest risk", latest.down(0), page.book.plot(latest.down(3)), look)
    chart.make_room(latest.down(0), latest.down(5))
    names = charts.axis("", reverse=True, interval_unit=1, major_tick_mark="none")
    names["num_font"] = charts.font(7 if len(latest.cells) > 30 else 9)
    risk = charts.axis("Annual risk", charts.PERCENT, lines=True, min=0, label_position="high")
    chart.place((3, _CHARTS), (height + 5, 8), risk, names, legend=False)


def _time_chart(
    page: Page, surveys: Area, trends: Area, risks: Area, years: Area, height: int
) -> None:
    book = page.book
    repeated = [row[1] for row in trends.cells[1:] if isinstance(row[1], int) and row[1] > 1]
    # Excel draws at most 255 series.
    lines, points = min(max(12, len(repeated) + 5), 250), max([12, *(n + 4 for n in repeated)])
    call = Call("TBXL_TREND_LINES", surveys, lines, points)
    table = book.working(when_number(trends.part(1, 1), call), points + 1, 2 * lines)
    plot = book.plot(table.part(slice(1, None)))
    names = book.cells([[or_space(table.part(0, 2 * line))] for line in range(lines)])
    chart = charts.Chart(page, "scatter", "Annual risk over time; a line joins one area's surveys")
    colours = styles.SERIES if len(repeated) <= MOST_NAMED_LINES else (styles.BLUE,)
    for line in range(lines):
        colour = colours[line % len(colours)]
        look = charts.line(colour, width=1.25) | charts.named(colour, points, 0)
        chart.add(names.part(line), plot.down(2 * line), plot.down(2 * line + 1), look)
    chart.add(
        "Surveys", book.plot(years), book.plot(risks, positive=True), charts.dots(styles.NAVY, 4)
    )
    time = charts.axis("Risk year", '[<1000]"";0')
    risk = charts.axis(
        "Annual risk (log scale)", '[>=1]"";0.0#%', lines=True, log_base=10, crossing="min"
    )
    risk["minor_gridlines"] = {"visible": True, "line": {"color": "#F0F0F0", "width": 0.5}}
    chart.place((3, _CHARTS + 8), (min(height + 5, 30), 8), time, risk, legend=False)
