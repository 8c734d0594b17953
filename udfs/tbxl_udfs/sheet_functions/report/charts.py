"""The library's figures, laid out for the Report's charts."""

import math
from collections.abc import Callable
from dataclasses import astuple, replace
from typing import Any

import numpy as np

from tbxl.core.notes import figure
from tbxl.core.tables import Table
from tbxl.core.text import shortened
from tbxl.report import SurveyReport
from tbxl.report.document import survey_plots as plots
from tbxl.report.document.plots import MOST_TICKS, Forest, Panel
from tbxl.report.figures import CURVES
from tbxl.wording import headings as say
from tbxl_udfs.sheet_functions import trend_chart

POINT = ("Label", "Label at", "Height", "Sound", "Doubtful", "Below", "Above", "Upper", "Caption")
TICK = ("Label", "At", "No difference")
SERIES = ("People", *CURVES)
# The template draws its own legend, because a chart's legend would also list absent series.
KEYS = tuple(f"Key of {name}" for name in SERIES)
BARS = ("Class", *SERIES, "Title", "Title at", *KEYS)
# The trend chart has one line for the surveys and one for their projection.
TREND_LINES = 2
_MAX_LABEL_LENGTH = 30
# The title is placed at this multiple of the greatest height. With no bars, the height is tiny, so
# that the axis's number format hides every label.
_HEADROOM, _NO_BARS = 1.08, 0.001
# Where the legend starts, and the height of each entry, as fractions of the chart.
_KEY_START, _KEY_HEIGHT = 0.55, 0.12


def percent_points(report: SurveyReport, forest: Forest, rows: int) -> Table:
    """Lay out proportions on an axis of percentages."""
    return points(report, forest, rows, lambda proportion: 100 * proportion)


def ratio_points(report: SurveyReport, forest: Forest, rows: int) -> Table:
    """Lay out ratios on a log scale, as positions from 0 to 1. `ratio_ticks` labels the axis."""
    low, *_, high = _ticks(forest)

    def place(ratio: float) -> float:
        return math.log(ratio / low, high / low) if 0 < ratio < math.inf else math.nan

    return points(report, forest, rows, place)


def marked_ratios(report: SurveyReport) -> Forest:
    """Return the ratios, with the doubtful ones marked in their labels.

    A legend is not used for this, because it would be printed even when there is no chart.
    """
    forest = plots.ratios(report)
    marked = [
        replace(p, label=say.DOUBTFUL(name=p.label)) if p.is_doubtful else p for p in forest.points
    ]
    return replace(forest, points=marked)


def ratio_ticks(report: SurveyReport, _: int) -> Table:
    """Return the labels and positions of the ticks on the axis of ratios.

    A spreadsheet's own log axis would run from 0.1 to 10, however near to 1 the ratios are.
    """
    forest = plots.ratios(report)
    values = _ticks(forest)
    ticks = [
        [report.say(figure(value, ",g")), at, at if value == 1 else math.nan]
        for value, at in zip(values, np.linspace(0, 1, len(values)).tolist(), strict=True)
    ]
    return Table(TICK, ticks if forest.points else [])


def _ticks(forest: Forest) -> list[float]:
    """Return tick values that span 0.5 to 2 and every confidence limit.

    They are powers of 2. If that gives too many ticks, they are powers of 10, 100 and so on.
    """
    limits = np.array([0.5, 2, *(x for point in forest.points for x in astuple(point.estimate))])
    limits = limits[np.isfinite(limits) & (limits > 0)]
    base = 2.0
    while True:
        powers = (np.log(limits) / np.log(base)).round(9)
        ticks = [base**n for n in range(math.floor(powers.min()), math.ceil(powers.max()) + 1)]
        if len(ticks) <= MOST_TICKS:
            return ticks
        base = 10.0 if base == 2 else 10 * base


def distribution(report: SurveyReport, rows: int, is_upper: bool = False) -> Table:
    """Lay out the histogram.

    With ``is_upper``, lay out only the upper part, where the infected are, on its own scale.
    """
    title, bars = _bars(report, is_upper)
    records: list[dict[str, Any]] = [dict(zip(BARS, bar, strict=False)) for bar in bars]
    # A template always has rows for a skin test's bars, whatever data are pasted in.
    if rows <= plots.LARGEST_CHARTED:
        records += [{} for _ in range(rows - len(records))]
    if records:
        records[0]["Title"] = report.say(title)
        records[len(records) // 2]["Title at"] = _HEADROOM * _add_keys(records)
    return Table.of(BARS, records)


def key_ends(rows: int) -> tuple[int, int]:
    """Return the rows in which the sample line of each entry of the legend starts and ends."""
    start = int(_KEY_START * rows)
    return start, min(start + 1, rows - 1)


def _add_keys(records: list[dict[str, Any]]) -> float:
    """Put the legend above the bars on the right. Return the greatest height on the chart."""
    heights = np.nan_to_num([[record.get(name, 0) for name in SERIES] for record in records])
    keys = [key for key, is_drawn in zip(KEYS, heights.any(axis=0), strict=True) if is_drawn]
    ends, step = key_ends(len(records)), _KEY_HEIGHT * heights.max()
    top = max(heights.max(), heights[ends[0] :].max() + step * len(keys), _NO_BARS)
    for place, key in enumerate(keys):
        for row in ends:
            records[row][key] = top - place * step
    return float(top)


def _bars(report: SurveyReport, is_upper: bool) -> tuple[str, list[list[Any]]]:
    """Return the title, and each bar's label, height and fitted values of the `CURVES`."""
    if graph := plots.histogram(report):
        least = plots.ZOOM_FROM["mm"] if is_upper else 1
        people, *fitted = graph.panels[0].series
        curves = {series.name: series.points for series in fitted}
        bars = []
        for at, bar in enumerate(people.points):
            if bar.x >= least:
                curve_heights = (
                    curves[n][at].estimate.value if n in curves else math.nan
                    for n in plots.curve_names()
                )
                bars.append([bar.label, bar.estimate.value, *curve_heights])
        return say.SIZES_TITLE(mm=least), bars
    if graph := plots.responses(report):
        least = plots.ZOOM_FROM[report.measure or "IU/mL"]
        title = say.HIGHER_TITLE(least=least) if is_upper else say.RESPONSES_TITLE()
        panel = graph.panels[1 if is_upper else 0]
        return title, [[report.say(p.label), p.estimate.value] for p in panel.points]
    return "", []


def trend(report: SurveyReport, _: int) -> Table:
    """Lay out the surveys with their line, and the projection as a point with its own name."""
    graph = plots.trend(report)
    if graph:
        surveys, line, *ahead = graph.panels[0].series
        panels = []
        for series in ([surveys, line], *([each] for each in ahead)):
            name = series[0].name
            is_doubtful = any(point.is_doubtful for point in series[0].points)
            panels.append(Panel(say.DOUBTFUL(name=name) if is_doubtful else name, series))
        title = say.TREND_TITLE(level=100 * report.settings.level)
        graph = replace(graph, caption=title, panels=panels)
    return trend_chart.laid_out(graph, TREND_LINES, report.say)


def points(
    report: SurveyReport,
    forest: Forest,
    rows: int,
    place: Callable[[float], float],
    start: float = 0,
) -> Table:
    """Lay out the estimates of a forest plot, one under another.

    ``place`` converts a value to its position on the axis. The labels are drawn at ``start``.
    """
    caption, shown = forest.caption, forest.points[:rows]
    if len(forest.points) > rows:
        caption = say.CHART_FIRST(caption=caption, shown=rows, rows=len(forest.points))
    records = []
    for line, point in enumerate(shown):
        value, lower, upper = map(place, astuple(point.estimate))
        records.append(
            {
                "Label": shortened(report.say(point.label), _MAX_LABEL_LENGTH)
                + trend_chart.CLEARANCE,
                "Label at": start,
                "Height": 1 - (line + 0.5) / len(shown),
                "Doubtful" if point.is_doubtful else "Sound": value,
                "Below": value - lower,
                "Above": upper - value,
                "Upper": upper,
                "Caption": report.say(caption),
            }
        )
    return Table.of(POINT, records)
