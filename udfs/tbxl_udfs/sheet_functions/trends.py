"""The trend of each area on the Surveys sheet, and the lines of its chart."""

from dataclasses import replace
from typing import Any

import numpy as np

from tbxl.core.notes import is_doubt
from tbxl.core.text import label_text
from tbxl.inputs import kinds
from tbxl.report.document.of_list import MOST_AREAS, picked, trend_graph, with_lines, with_points
from tbxl.risk.area_trends import NUMBERS, area_trends
from tbxl.risk.trend_sentences import NUMBERS as SUMMARISED
from tbxl.risk.trend_sentences import trend_summary
from tbxl.typing import Floats
from tbxl.wording.headings import TREND_TITLE
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import LEVEL, note_rows
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS, SECTION, trend_chart
from tbxl_udfs.sheet_functions.blocks import Result, block_size, padded

_SURVEYS = grid("The result of TBXL_SURVEY_LIST or TBXL_SURVEYS.")
_TRENDS = grid("The result of TBXL_TRENDS.")
_AREAS = setting(kinds.LABEL, "The names of areas, or parts of them, with ; between.")
_NUMBERS = (
    *("Survey year", "Risk year", "ARTI", "ARTI lower", "ARTI upper"),
    *("Prevalence", "Tested", "Mean age", "Design effect"),
)
_EXAMPLE = [
    ["Area", *_NUMBERS, "Note"],
    ["Yaounde", 1984.5, 1980.25, 0.0064, 0.0048, 0.0086, 0.0535, 860, 8.5, 1, None],
    ["Yaounde", 1964.3, 1960.55, 0.0132, 0.0093, 0.0187, 0.0951, 326, 7.5, 1, None],
]
_EXAMPLE_TRENDS = [
    ["Area", *SUMMARISED, "Note"],
    ["Yaounde", 2, 0.0064, 0.036, 0.013, 0.058, None],
    ["Bahrain", 2, 0.002, 0.118, 0.093, 0.143, None],
]
LINE_COLUMNS = ("Name", "Year", "Risk", "Name year", "Name risk")
# As shares of the chart: the height of a name, the gap before it, and the width kept for it.
_NAME_HEIGHT, _NAME_GAP, _NAME_WIDTH = 0.05, 0.06, 0.45


@cell_function(SECTION, example=(_EXAMPLE,), surveys=_SURVEYS, level=LEVEL)
def TBXL_TRENDS(surveys: Cells, level: float = 0.95) -> Rows:
    """Each area's latest risk and trend, from the highest risk down.

    The annual decline is TREND_SLOPE's. The fitted decline and its limits are TREND_FIT's.
    """
    return area_trends(_for_trends(surveys), level).to_rows()


def _for_trends(surveys: Cells) -> dict[str, Any]:
    """Return the columns that `area_trends` reads. A table of format 1 lacks some."""
    result = Result(surveys, "surveys")
    columns = _numbers(result, [name for name in NUMBERS.values() if name in result.header])
    if "Effective size" not in columns:
        counted = _numbers(result, ["Tested", "Design effect"])
        columns["Effective size"] = counted["Tested"] / counted["Design effect"]
        columns["Design effect assumed"] = np.nan
    criteria = result.column("Criterion") if "Criterion" in result.header else ""
    labels = {"Area": result.column("Area"), "Criterion": criteria}
    return columns | labels


def _doubtful(trends: Cells) -> set[str]:
    judged = Result(trends, "trends")
    pairs = zip(judged.column("Area"), judged.column("Note"), strict=True)
    return {label_text(name) for name, note in pairs if is_doubt(note)}


@cell_function(SECTION, example=(_EXAMPLE_TRENDS,), trends=_TRENDS)
def TBXL_TREND_SUMMARY(trends: Cells) -> Rows:
    """The range of the areas' risks, and how many fell or rose, as three lines of text."""
    result = Result(trends, "trends")
    labels = {heading: result.column(heading) for heading in ("Area", "Note")}
    return padded([[line] for line in trend_summary(_numbers(result, SUMMARISED) | labels)], 3, 1)


@cell_function(
    OF_OLD_WORKBOOKS,
    example=(_EXAMPLE, 1, 3),
    surveys=_SURVEYS,
    lines=setting(kinds.NUMBER, "The number of lines that the chart has."),
    points=setting(kinds.NUMBER, "The number of points on each line."),
)
def TBXL_TREND_LINES(surveys: Cells, lines: float, points: float) -> Rows:
    """Risk year and risk in two columns for each area surveyed more than once, latest first.

    The top row names the areas, unless there are more than 8, whose names would overlap.
    """
    height, width = block_size(points + 1, 2 * lines)
    columns: Rows = []
    for name, (years, risks) in _lines(Result(surveys, "surveys")).items():
        columns += [[name, *years], ["", *risks]]
    if len(columns) > 2 * MOST_AREAS:
        columns = [["", *column[1:]] for column in columns]
    return [list(row) for row in zip(*padded(columns, width, height), strict=True)]


@cell_function(
    SECTION,
    example=(_EXAMPLE, _EXAMPLE_TRENDS),
    surveys=_SURVEYS,
    trends=_TRENDS,
    areas=_AREAS,
    level=LEVEL,
)
def TBXL_TREND_PLOT(
    surveys: Cells, trends: Cells, areas: str | None = None, level: float = 0.95
) -> Rows:
    """The points, intervals and fitted lines of up to 8 areas, as positions on a chart.

    Without a choice of areas, those that were followed longest are drawn.
    """
    listed = _for_trends(surveys)
    drawn, notes = picked(with_lines(listed), areas)
    drawn = drawn or picked(with_points(listed), None)[0]
    graph = trend_graph(drawn, _doubtful(trends), level)
    graph = graph and replace(graph, caption=TREND_TITLE(level=100 * level))
    table = trend_chart.laid_out(graph, MOST_AREAS)
    numbered = ([number, *row] for number, row in enumerate(table.rows, 1))
    return [["Point", *table.columns], *numbered, *note_rows(notes)]


@cell_function(
    OF_OLD_WORKBOOKS,
    example=(_EXAMPLE, _EXAMPLE_TRENDS),
    surveys=_SURVEYS,
    trends=_TRENDS,
    areas=_AREAS,
)
def TBXL_TREND_CHART(surveys: Cells, trends: Cells, areas: str | None = None) -> Rows:
    """The lines of up to 8 areas, latest point first, and where to write each one's name.

    Without a choice of areas, those that were followed longest are drawn.
    """
    lines, doubtful = _lines(Result(surveys, "surveys")), _doubtful(trends)
    longest_first = sorted(lines, key=lambda name: -np.ptp(lines[name][0]))
    chosen, notes = picked(dict.fromkeys(longest_first), areas)
    names = list(chosen)
    names.sort(key=lambda name: lines[name][1][0])
    figures = _numbers(Result(surveys, "surveys"), ["Risk year", "ARTI"])
    columns: Rows = []
    edge = np.nan
    if names:
        span = np.nanmax(figures["Risk year"]) - np.nanmin(figures["Risk year"])
        name_year = np.nanmax(figures["Risk year"]) + _NAME_GAP * span
        edge = name_year + _NAME_WIDTH * span
        heights = _spread([lines[name][1][0] for name in names], figures["ARTI"])
        for name, height in zip(names, heights, strict=True):
            years, risks = lines[name]
            label = f"{name} (doubtful)" if name in doubtful else name
            columns += [[label], [*years], [*risks], [years[0], name_year], [risks[0], height]]
    points = max([2, *map(len, columns)])
    columns = padded(columns, len(LINE_COLUMNS) * MOST_AREAS, points)
    columns += [[*range(1, points + 1)], [edge] * points]
    headings = [f"{part} {n}" for n in range(1, MOST_AREAS + 1) for part in LINE_COLUMNS]
    rows = [[point, right, *cells] for *cells, point, right in zip(*columns, strict=True)]
    return [["Point", "Right edge", *headings], *rows, *note_rows(notes)]


def _numbers(result: Result, headings: Any) -> dict[str, Any]:
    return {heading: kinds.NUMBER.read(result.column(heading)).values for heading in headings}


def _lines(surveys: Result) -> dict[str, tuple[Floats, Floats]]:
    """The risk years and risks of each area that has a line on a log scale, latest first."""
    dates, years, risks = _numbers(surveys, ["Survey year", "Risk year", "ARTI"]).values()
    names = [label_text(name) for name in surveys.column("Area")]
    members: dict[str, list[int]] = {}
    for row in np.argsort(-years, kind="stable").tolist():
        if names[row] and not np.isnan(years[row] + risks[row]):
            members.setdefault(names[row], []).append(row)
    return {
        name: (years[rows], risks[rows])
        for name, rows in sorted(members.items())
        if np.ptp(dates[rows]) > 0 and risks[rows].min() > 0
    }


def _spread(risks: list[float], charted: Floats) -> Floats:
    """Rising heights on the log scale, near these risks and far enough apart for a name."""
    logs = np.log10(charted[charted > 0])
    gap = _NAME_HEIGHT * (np.ceil(logs.max()) - np.floor(logs.min()))
    steps = gap * np.arange(len(risks))
    wanted = np.log10(risks) - steps
    pushed_up = np.maximum.accumulate(wanted)
    pushed_down = np.minimum.accumulate(wanted[::-1])[::-1]
    return np.asarray(10 ** ((pushed_up + pushed_down) / 2 + steps))
