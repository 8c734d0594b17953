"""A trend laid out for a sheet's chart, on axes that run from 0 to 1.

A spreadsheet's own log axis runs between powers of ten, such as 1% to 100%, whatever the data. So
the chart is given positions and its own ticks.
"""

from collections.abc import Callable
from dataclasses import astuple
from itertools import zip_longest
from typing import Any

import numpy as np

from tbxl.core.notes import figure
from tbxl.core.tables import Table
from tbxl.core.text import shortened
from tbxl.report.document.plots import Graph, Mark, Panel, Ticks
from tbxl.typing import Floats
from tbxl.wording.document import PERCENT

AXES = ("Title", "Year", "Year at", "Risk", "Risk at")
# Each line has these columns: its name, its points with their error bars, its two ends, and the
# leader line to its name.
OF_A_LINE = ("Name", "X", "Y", "Below", "Above", "Line X", "Line Y", "Name X", "Name Y")
# The height of a name, as a fraction of the chart's height.
_NAME_HEIGHT = 0.08
_MAX_NAME_LENGTH = 40
# This padding stops a point at the start of the axis from covering a label.
CLEARANCE = 2 * "\N{NO-BREAK SPACE}"


def columns_for(lines: int) -> list[str]:
    """Return the headings of the table for a chart with this number of lines."""
    return [*AXES, *(f"{name} {line + 1}" for line in range(lines) for name in OF_A_LINE)]


def laid_out(graph: Graph | None, lines: int, say: Callable[[str], str] = str) -> Table:
    """Return the table for a chart that draws all of a graph's panels on one pair of axes."""
    if graph is None:
        return Table(tuple(columns_for(lines)), [])
    panels = graph.panels[:lines]
    drawn = [point for panel in panels for point in panel.points]
    years = Ticks.of_years([point.x for point in drawn])
    risks = Ticks.logarithmic(point.estimate for point in drawn)
    columns: list[list[Any]] = [
        [say(graph.caption)],
        [say(figure(year, "g")) for year in years.values],
        list(map(years.place, years.values)),
        [say(PERCENT(value=100 * risk)) + CLEARANCE for risk in risks.values],
        list(map(risks.place, risks.values)),
    ]
    own = [_columns(panel, years, risks) for panel in panels]
    heights = _spread(np.array([ys[-1] for _, ys, *_ in own]))
    for panel, placed, height in zip(panels, own, heights.tolist(), strict=True):
        xs, ys, *_ = placed
        name = shortened(say(panel.title), _MAX_NAME_LENGTH)
        columns += [[name], *placed, [xs[-1], 1], [ys[-1], height]]
    columns += [[]] * len(OF_A_LINE) * (lines - len(panels))
    return Table(tuple(columns_for(lines)), list(zip_longest(*columns, fillvalue="")))


def _columns(panel: Panel, years: Ticks, risks: Ticks) -> list[list[float]]:
    """Return the positions of a panel's points in time order, their error bars, and its line."""
    points = [p for series in panel.series if series.mark is not Mark.LINE for p in series.points]
    points.sort(key=lambda point: point.x)
    line = [p for series in panel.series if series.mark is Mark.LINE for p in series.points]
    ends = [*line[:1], *line[-1:]]
    value, lower, upper = np.array([list(map(risks.place, astuple(p.estimate))) for p in points]).T
    return [
        [years.place(point.x) for point in points],
        *(each.tolist() for each in (value, value - lower, upper - value)),
        [years.place(point.x) for point in ends],
        [risks.place(point.estimate.value) for point in ends],
    ]


def _spread(heights: Floats) -> Floats:
    """Move the heights apart so that names do not overlap, and keep them on the chart."""
    order = np.argsort(heights)
    steps = _NAME_HEIGHT * np.arange(len(heights))
    wanted = heights[order] - steps
    pushed_up = np.maximum.accumulate(wanted)
    pushed_down = np.minimum.accumulate(wanted[::-1])[::-1]
    spread = np.empty(len(heights))
    spread[order] = np.clip((pushed_up + pushed_down) / 2, 0, 1 - steps[-1]) + steps
    return spread
