"""The trend of each area on the Surveys sheet, and the lines of its chart."""

from typing import Any

import numpy as np

from tbxl.core.notes import is_doubt
from tbxl.core.text import folded, label_text
from tbxl.inputs import kinds
from tbxl.risk.area_trends import NUMBERS, area_trends
from tbxl.risk.trend_sentences import NUMBERS as SUMMARISED
from tbxl.risk.trend_sentences import trend_summary
from tbxl.typing import Floats
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import LEVEL, note_rows
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS, SECTION
from tbxl_udfs.sheet_functions.blocks import Result, block_size, padded

_SURVEYS = grid("The result of TBXL_SURVEY_LIST or TBXL_SURVEYS.")
_TRENDS = grid("The result of TBXL_TRENDS.")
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
MOST_NAMED_LINES = 8
LINE_COLUMNS = ("Name", "Year", "Risk", "Name year", "Name risk")
# As shares of the chart: the height of a name, the gap before it, and the width kept for it.
_NAME_HEIGHT, _NAME_GAP, _NAME_WIDTH = 0.05, 0.06, 0.45


@cell_function(SECTION, example=(_EXAMPLE,), surveys=_SURVEYS, level=LEVEL)
def TBXL_TRENDS(surveys: Cells, level: float = 0.95) -> Rows:
    """Each area's latest risk and trend, from the highest risk down.

    The annual decline is TREND_SLOPE's. The fitted decline and its limits are TREND_FIT's.
    """
    result = Result(surveys, "surveys")
    columns = _numbers(result, [name for name in NUMBERS.values() if name in result.header])
    if "Effective size" not in columns:
        counted = _numbers(result, ["Tested", "Design effect"])
        columns["Effective size"] = counted["Tested"] / counted["Design effect"]
        columns["Design effect assumed"] = np.nan
    criteria = result.column("Criterion") if "Criterion" in result.header else ""
    labels = {"Area": result.column("Area"), "Criterion": criteria}
    return area_trends(columns | labels, level).to_rows()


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
    if len(columns) > 2 * MOST_NAMED_LINES:
        columns = [["", *column[1:]] for column in columns]
    return [list(row) for row in zip(*padded(columns, width, height), strict=True)]


@cell_function(
    SECTION,
    example=(_EXAMPLE, _EXAMPLE_TRENDS),
    surveys=_SURVEYS,
    trends=_TRENDS,
    areas=setting(kinds.LABEL, "The names of areas, or parts of them, with ; between."),
)
def TBXL_TREND_CHART(surveys: Cells, trends: Cells, areas: str | None = None) -> Rows:
    """The lines of up to 8 areas, latest point first, and where to write each one's name.

    Without a choice of areas, those that were followed longest are drawn.
    """
    lines, judged = _lines(Result(surveys, "surveys")), Result(trends, "trends")
    doubtful = [
        label_text(name)
        for name, note in zip(judged.column("Area"), judged.column("Note"), strict=True)
        if is_doubt(note)
    ]
    names, notes = _picked(lines, areas)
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
    columns = padded(columns, len(LINE_COLUMNS) * MOST_NAMED_LINES, points)
    columns += [[*range(1, points + 1)], [edge] * points]
    headings = [f"{part} {n}" for n in range(1, MOST_NAMED_LINES + 1) for part in LINE_COLUMNS]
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


def _picked(
    lines: dict[str, tuple[Floats, Floats]], areas: str | None
) -> tuple[list[str], list[str]]:
    """The areas to draw, and notes on those that are not."""
    longest_first = sorted(lines, key=lambda name: -np.ptp(lines[name][0]))
    picked, notes = [], []
    for part in filter(None, map(str.strip, (areas or "").split(";"))):
        found = [name for name in longest_first if folded(part) in folded(name)]
        picked += [name for name in found if folded(name) == folded(part)] or found
        if not found:
            notes.append(f'No area named "{part}" has two dated risks to draw.')
    names = list(dict.fromkeys(picked))
    if len(names) > MOST_NAMED_LINES:
        notes.append(f"The chart draws {MOST_NAMED_LINES} of the {len(names)} areas chosen.")
    return (names or longest_first)[:MOST_NAMED_LINES], notes


def _spread(risks: list[float], charted: Floats) -> Floats:
    """Rising heights on the log scale, near these risks and far enough apart for a name."""
    logs = np.log10(charted[charted > 0])
    gap = _NAME_HEIGHT * (np.ceil(logs.max()) - np.floor(logs.min()))
    steps = gap * np.arange(len(risks))
    wanted = np.log10(risks) - steps
    pushed_up = np.maximum.accumulate(wanted)
    pushed_down = np.minimum.accumulate(wanted[::-1])[::-1]
    return np.asarray(10 ** ((pushed_up + pushed_down) / 2 + steps))
