"""The lines of the chart on the sheet Trends, in formats 1 to 3."""

import numpy as np

from tbxl.core.text import label_text
from tbxl.inputs import kinds
from tbxl.report.document.of_list import MOST_AREAS, picked
from tbxl.typing import Floats
from tbxl_udfs.arguments import setting
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import note_rows
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS
from tbxl_udfs.sheet_functions.blocks import Result, block_size, padded
from tbxl_udfs.sheet_functions.trends import (
    AREAS,
    EXAMPLE,
    EXAMPLE_TRENDS,
    SURVEYS,
    TRENDS,
    doubtful_areas,
    number_columns,
)

LINE_COLUMNS = ("Name", "Year", "Risk", "Name year", "Name risk")
# The height of a name, the gap before it, and its width, as fractions of the chart.
_NAME_HEIGHT, _NAME_GAP, _NAME_WIDTH = 0.05, 0.06, 0.45


@cell_function(
    OF_OLD_WORKBOOKS,
    example=(EXAMPLE, 1, 3),
    surveys=SURVEYS,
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
    OF_OLD_WORKBOOKS,
    example=(EXAMPLE, EXAMPLE_TRENDS),
    surveys=SURVEYS,
    trends=TRENDS,
    areas=AREAS,
)
def TBXL_TREND_CHART(surveys: Cells, trends: Cells, areas: str | None = None) -> Rows:
    """The lines of up to 8 areas, latest point first, and where to write each one's name.

    Without a choice of areas, those that were followed longest are drawn.
    """
    lines, doubtful = _lines(Result(surveys, "surveys")), doubtful_areas(trends)
    longest_first = sorted(lines, key=lambda name: -np.ptp(lines[name][0]))
    chosen, notes = picked(dict.fromkeys(longest_first), areas)
    names = list(chosen)
    names.sort(key=lambda name: lines[name][1][0])
    figures = number_columns(Result(surveys, "surveys"), ["Risk year", "ARTI"])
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


def _lines(surveys: Result) -> dict[str, tuple[Floats, Floats]]:
    """Return each area's risk years and risks, latest first.

    An area is included only if it was surveyed at different times and its risks are all above 0, as
    a log scale requires.
    """
    dates, years, risks = number_columns(surveys, ["Survey year", "Risk year", "ARTI"]).values()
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
    """Move these ascending risks apart on the log scale, so that their names do not overlap."""
    logs = np.log10(charted[charted > 0])
    gap = _NAME_HEIGHT * (np.ceil(logs.max()) - np.floor(logs.min()))
    steps = gap * np.arange(len(risks))
    wanted = np.log10(risks) - steps
    pushed_up = np.maximum.accumulate(wanted)
    pushed_down = np.minimum.accumulate(wanted[::-1])[::-1]
    return np.asarray(10 ** ((pushed_up + pushed_down) / 2 + steps))
