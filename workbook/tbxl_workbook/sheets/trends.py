"""The Trends sheet: each area's latest risk and decline, and the WHO paper's two figures."""

from dataclasses import replace
from math import ceil

from xlsxwriter.utility import xl_rowcol_to_cell

from tbxl.report.document.of_list import MOST_AREAS
from tbxl_udfs.sheet_functions.trend_chart import columns_for
from tbxl_workbook.model import Target
from tbxl_workbook.sheets import counts, trend_chart, trends_printed
from tbxl_workbook.sheets.counts import INSERTED, LINE_HEIGHT
from tbxl_workbook.writing import charts, styles
from tbxl_workbook.writing.formulas import (
    Area,
    Call,
    Formula,
    Native,
    is_number,
    joined,
    next_in_list,
    unless_error,
    when_filled,
    when_number,
)
from tbxl_workbook.writing.inputs import Inputs
from tbxl_workbook.writing.page import Page, Shown, doubted

TAB = "Trends"
SETTINGS_ROW = 3
# The chart of the trend is above the table, so that it is on the first screen.
_TIME_CHART, _TIME_CHART_ROWS = 5, 15
HEADER = _TIME_CHART + _TIME_CHART_ROWS + 1
# The width in pixels for the names of the areas.
_NAMES_WIDTH = 220
_COLUMNS_A_CALL = 20
# The rows of an empty template that print.
_FEWEST_PRINTED = 12

_LATEST = [
    Shown("Area", "label wrap", width=30),
    Shown("Surveys", "count", width=7.5),
    Shown("Latest risk year", "year", width=8),
    Shown("Latest risk", "0.00% strong", width=7),
    Shown("Risk lower", "0.00% quiet", "Lower limit", 6.5),
    Shown("Risk upper", "0.00% quiet", "Upper limit", 6.5),
]
_DECLINE = Shown("Annual decline", "0.0% strong", width=7.5)
_FITTED = [
    Shown("Fitted decline", "0.0% strong", width=7.5),
    Shown("Decline lower", "0.0% quiet", "Lower limit", 7),
    Shown("Decline upper", "0.0% quiet", "Upper limit", 7),
    Shown("Note", "note wrap indent", width=58),
]
_NOTE = len(_LATEST) + len(_FITTED)
_CHARTS = _NOTE + 2
# A formula in each row reads the whole list, which is too slow for very many areas.
_MOST_SLOPE_FORMULAS = 200
_AREAS_A_PANEL, _MOST_PANELS = 30, 4
# The heights in points of a printed page under its headings, and of a row of `Chart.place`.
_PAGE_HEIGHT, _CHART_ROW = 370, 15


def draw(page: Page, inputs: Inputs, surveys: Area, room: int) -> None:
    """Draw the Trends sheet. ``room`` is the number of rows in the grid of surveys."""
    book = page.book
    page.title(
        "Trend by area",
        "A negative decline is a rise. The annual decline weighs all surveys equally (Cauthen, Pio "
        "and ten Dam 1988); the fitted decline weighs them by their precision.",
    )
    columns = inputs.each(*(field.role for field in inputs.form.fields))
    call = when_filled(columns, len(columns), Call("TBXL_TRENDS", surveys, level=inputs["level"]))
    areas = len(call.value) - 1 if isinstance(call.value, list) else 0
    area_room = min(room, max(20, areas + 5)) if areas else room
    table = book.table(call, area_room, 11)
    book.report("Trends", table)
    summary = joined(book.working(when_number(table, Call("TBXL_TREND_SUMMARY", table)), 3, 1))
    trends_printed.report(page, inputs, surveys, table, summary.value)

    names = _table(page, table, area_room, surveys, room)
    page.sheet.set_row(2, 2 * LINE_HEIGHT + 3)
    page.paragraph(2, 0, _NOTE + 1, unless_error(summary), "strong")
    picked = inputs["chart_areas"]
    page.paragraph(
        picked.row, picked.column, _NOTE - picked.column, str(picked.value or ""), "input text"
    )
    page.put(
        picked.row,
        _NOTE,
        "Up to 8 names, with ; between. Leave blank for those followed longest.",
        "quiet indent",
    )
    page.link(
        HEADER - 1, 0, "Go to the chart of levels", TAB, xl_rowcol_to_cell(HEADER, _CHARTS + 4)
    )
    page.notes(HEADER - 1, 1, _NOTE, table, area_room, lines=1)
    _time_chart(page, inputs, surveys, table)
    # The rows are reordered when the risks change, so each must fit the longest note.
    notes = [row["Note"] for row in counts.records(table)]
    needed = [counts.lines_for(note, _FITTED[-1].width) for note in notes]
    height = LINE_HEIGHT * max([3 if areas < 10 else 2, *needed])
    chart_rows = int(_PAGE_HEIGHT * 1.25 // height)
    panels = min(ceil(area_room / _AREAS_A_PANEL), _MOST_PANELS)
    for row in range(max(area_room, chart_rows * ceil(panels / 2))):
        page.sheet.set_row(HEADER + 1 + row, height)

    page.widths(_CHARTS - 1, [2, *[19] * 8])
    size = int(chart_rows * height // _CHART_ROW)
    printed = [(0, 0, HEADER + max(areas, _FEWEST_PRINTED), _NOTE)]
    page.past_print(0, _NOTE, names, last_printed=printed[0][2])
    points = book.take(
        table, area_room, ["Area", "Latest risk", "Risk lower", "Risk upper", "Note"]
    )
    for panel in range(panels):
        top = HEADER + 1 + chart_rows * (panel // 2)
        _level_chart(page, points, panel, (top, _CHARTS + 4 * (panel % 2)), size)
        if panel % 2 == 0 and panel * _AREAS_A_PANEL <= areas:
            printed.append((top, _CHARTS, top + chart_rows - 1, _CHARTS + 7))
    page.sheet.repeat_rows(HEADER)
    page.prints(*printed)


def _table(page: Page, table: Area, room: int, surveys: Area, survey_room: int) -> Area:
    """Draw the table of each area's latest risk and decline. Return the cells of the names."""
    book = page.book
    latest = page.take(HEADER, 0, table, room, _at_top(_LATEST))
    (decline,) = _at_top([_DECLINE])
    points = book.take(surveys, survey_room + INSERTED, ["Area", "ARTI", "Risk year"])
    names, risks, years = (
        book.define(replace(points.down(column), name=f"surveys_all_{name}"))
        for column, name in enumerate(("areas", "risks", "risk_years"))
    )
    if room > _MOST_SLOPE_FORMULAS or book.target is Target.LITE:
        page.take(HEADER, len(_LATEST), table, room, [decline])
    else:
        page.headings(HEADER, len(_LATEST), [decline])
        known = book.take(table, room, ["Annual decline"])
        for row in range(room):
            area = latest.part(row, 0)
            own = (Call("TBXL_WHERE", names, area, values) for values in (risks, years))
            found = next_in_list(known, row, 0, (latest.row, 0))
            # TREND_SLOPE refuses a survey with no age or year, which the table allows for.
            half_filled = "SUMPRODUCT(({2}={3})*(ISNUMBER({4})<>ISNUMBER({5})))"
            slope = Native(
                f'IF(COUNT({{0}}),IF({half_filled},{{0}},{{1}}),"")',
                lambda found, *_: found.value,
                *(found, Call("TREND_SLOPE", *own), names, area, risks, years),
            )
            page.cell(area.row, len(_LATEST), slope, decline.style)
    page.take(HEADER, len(_LATEST) + 1, table, room, _at_top(_FITTED))
    counts.mark_rows(page, (HEADER + 1, 0, HEADER + room, _NOTE), key=0)
    return latest.down(0)


def _at_top(shown: list[Shown]) -> list[Shown]:
    """Return the columns with the style "wrap", which aligns text at the top of a tall row."""
    return [replace(each, style=f"{each.style} wrap") for each in shown]


def _time_chart(page: Page, inputs: Inputs, surveys: Area, trends: Area) -> None:
    """Draw the chart of annual risk over time, for the chosen areas."""
    book = page.book
    repeats = [row["Surveys"] for row in counts.records(trends) if is_number(row["Surveys"])]
    points = max([12, *(count + 4 for count in repeats)])
    call = Call("TBXL_TREND_PLOT", surveys, trends, **inputs.named("level", areas="chart_areas"))
    headings = columns_for(MOST_AREAS)
    table = book.table(when_number(trends, call), points, 1 + len(headings))
    page.notes(_TIME_CHART, _NOTE, 1, table, points, lines=4)
    # A text that Excel passes to a function has at most 255 characters.
    groups = [
        headings[at : at + _COLUMNS_A_CALL] for at in range(0, len(headings), _COLUMNS_A_CALL)
    ]
    columns: dict[str, Area] = {}
    for own in groups:
        taken = book.take(table, points, own)
        columns |= {heading: taken.down(at) for at, heading in enumerate(own)}
    size = _TIME_CHART_ROWS, _NOTE
    trend_chart.draw(page, columns.__getitem__, MOST_AREAS, (_TIME_CHART, 0), size, _NAMES_WIDTH)


def _level_chart(page: Page, points: Area, panel: int, at: tuple[int, int], size: int) -> None:
    """Draw one panel of the areas' latest risks, as points with confidence intervals.

    Each area's label is the name of a series, which is the only kind of label that both Excel and
    LibreOffice update.
    """
    book, first = page.book, panel * _AREAS_A_PANEL
    own = points.part(slice(first, first + _AREAS_A_PANEL))
    rows = [own.part(i) for i in range(len(own.cells))]
    title = "Latest annual risk, with CI" + (" (continued)" if panel else "")
    chart = charts.Chart(page, "scatter", title)
    lines = _AREAS_A_PANEL if panel else len(rows)
    places = book.cells([[0, 1 - (i + 0.5) / lines] for i in range(len(rows))])
    heights = book.plot(
        book.cells([[when_number(row.down(1), places.part(i, 1))] for i, row in enumerate(rows)])
    )
    whiskers = {"x_error_bars": charts.whiskers(page, own.part(slice(None), slice(1, 4)))}
    chart.add(" ", book.plot(own.down(1)), heights, charts.dots(styles.NAVY) | whiskers)
    # Every panel reaches the highest limit of all, so that they share a scale.
    highest = Native("MAX({0})", _highest, points.part(slice(None), slice(1, 4)))
    chart.add(
        " ", book.plot(book.cells([[unless_error(highest)]])), places.part(0, 1), charts.UNSEEN
    )
    label = {"series_name": True, "position": "left", "font": charts.font()}
    for i, row in enumerate(rows):
        name = book.cells([[_name(row.down(0), row.down(4))]])
        chart.add(
            name, places.part(i, 0), places.part(i, 1), charts.UNSEEN | {"data_labels": label}
        )
    chart.chart.set_plotarea({"layout": {"x": 0.46, "y": 0.07, "width": 0.49, "height": 0.83}})
    down = {"visible": False, "major_gridlines": {"visible": False}, "min": 0, "max": 1}
    risk = charts.axis("Annual risk", charts.PERCENT, lines=True, min=0)
    chart.place(at, (size, 4), risk, down, legend=False)


def _name(area: Area, note: Area) -> Formula:
    """Return a formula for an area's label on a chart, with a mark if it is doubtful.

    The label is at least a space, because a chart invents a name for a series that has none.
    """
    mark = "(doubtful) "
    name = f"{mark if counts.is_doubtful(note.value) else ''}{area.value} "
    pattern = f'IF({doubted("{1}")},"{mark}","")&{{0}}&" "'
    return unless_error(Native(pattern, lambda *_: name, area, note), " ")


def _highest(cells: Area) -> float:
    return max([0.0, *(float(cell) for row in cells.cells for cell in row if is_number(cell))])
