"""What the Report's charts are drawn from."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from tbxl.core.notes import figure
from tbxl.core.tables import Table, limit_columns
from tbxl.core.text import shortened
from tbxl.report import SurveyReport
from tbxl.report.figures import CURVES
from tbxl.report.methods import rows_of, title_of
from tbxl.wording import headings as say

POINT = ("Label", "Label at", "Height", "Sound", "Doubtful", "Below", "Above", "Upper", "Caption")
TICK = ("Label", "At", "No difference")
RATIO = "Prevalence ratio"
BARS = ("Class", "People", *CURVES)
# Larger reactions share the last bar.
LARGEST_CHARTED = 30
_FEWEST_CHARTED = 20
MOST_TICKS = 7
_LETTERS_A_LABEL = 30
# Keeps a label from under a point at the start of the axis.
_CLEARANCE = 2 * "\N{NO-BREAK SPACE}"
_ZOOM_FROM = {"mm": 10, "IU/mL": 0.2, "spots": 5}

Record = Mapping[str, Any]
Labelled = Sequence[tuple[str, Record]]


def charted(report: SurveyReport) -> list[dict[str, Any]]:
    """The groups' rows, but for a handful of people, whose limits would flatten all the others."""
    fewest = min(_FEWEST_CHARTED, report.estimates["Tested"][0] / 50)
    return [record for record in report.groups if record["Tested"] >= fewest]


def method_points(report: SurveyReport, rows: int, scale: float = 100) -> Table:
    labelled = [(title_of(record["Method"]), record) for record in report.estimates]
    return points(report, say.CHART_METHODS(), labelled, "Prevalence", rows, lambda x: scale * x)


def group_points(report: SurveyReport, rows: int, scale: float = 100) -> Table:
    records = rows_of(report.main_method, charted(report))
    caption = say.CHART_GROUPS(method=title_of(report.main_method))
    return points(report, caption, _named(records), "Prevalence", rows, lambda x: scale * x)


def ratio_points(report: SurveyReport, rows: int) -> Table:
    """The forest plot. Its axis runs from 0 to 1, and `ratio_ticks` says what that stands for."""
    caption, labelled = ratios(report)
    low, *_, high = _ticks(labelled)

    def place(ratio: float) -> float:
        return math.log(ratio / low, high / low) if 0 < ratio < math.inf else math.nan

    return points(report, caption, labelled, RATIO, rows, place)


def ratio_ticks(report: SurveyReport, _: int) -> Table:
    """A spreadsheet's own log axis runs from 0.1 to 10, however near to 1 the ratios are."""
    labelled = ratios(report)[1]
    values = _ticks(labelled)
    ticks = [
        [report.say(figure(value, ",g")), at, at if value == 1 else math.nan]
        for value, at in zip(values, np.linspace(0, 1, len(values)).tolist(), strict=True)
    ]
    return Table(TICK, ticks if labelled else [])


def ratios(report: SurveyReport) -> tuple[str, Labelled]:
    """A caption, and the groups' ratios: adjusted, if anything was."""
    records = rows_of(report.main_method, report.comparisons)
    adjusted = any(r["Adjusted"] and r[f"{RATIO} lower"] > 0 for r in records)
    records = [r for r in records if r["Adjusted"] == adjusted and r[RATIO] > 0]
    return say.CHART_ADJUSTED() if adjusted else say.CHART_CRUDE(), _named(records)


def _ticks(labelled: Labelled) -> list[float]:
    """Powers of 2, or else of 10 or more, that hold every limit and a ratio of 1."""
    limits = np.array([0.5, 2, *(r[name] for _, r in labelled for name in limit_columns(RATIO))])
    limits = limits[np.isfinite(limits) & (limits > 0)]
    base = 2.0
    while True:
        powers = (np.log(limits) / np.log(base)).round(9)
        ticks = [base**n for n in range(math.floor(powers.min()), math.ceil(powers.max()) + 1)]
        if len(ticks) <= MOST_TICKS:
            return ticks
        base = 10.0 if base == 2 else 10 * base


def distribution(report: SurveyReport, _: int) -> Table:
    return Table(BARS, [row for _, row in _bars(report)])


def upper_distribution(report: SurveyReport, _: int) -> Table:
    """The same from where the infected are, who are otherwise flattened by the rest."""
    start = _ZOOM_FROM["mm" if report.histogram else report.measure or "mm"]
    return Table(BARS, [row for size, row in _bars(report) if size >= start])


def _bars(report: SurveyReport) -> list[tuple[float, list[Any]]]:
    if not report.histogram:
        lacking = [math.nan] * len(CURVES)
        return [
            (start, [report.say(figure(start, "g")), people, *lacking])
            for start, people in report.responses.rows
        ]
    by_size = np.array([report.histogram[name] for name in BARS[1:]]).T
    bars = np.zeros((LARGEST_CHARTED + 1, by_size.shape[1]))
    np.add.at(bars, np.minimum(np.arange(len(by_size)), LARGEST_CHARTED), by_size)
    bars[:, np.isnan(by_size).all(axis=0)] = np.nan
    names = [*map(str, range(LARGEST_CHARTED)), f"{LARGEST_CHARTED}+"]
    return [(mm, [names[mm], *bars[mm].tolist()]) for mm in range(1, len(bars))]


def _named(records: Sequence[Record]) -> Labelled:
    return [(say.PAIR(first=r["Grouping"], second=r["Group"]), r) for r in records]


def points(
    report: SurveyReport,
    caption: str,
    labelled: Labelled,
    name: str,
    rows: int,
    place: Callable[[float], float],
    start: float = 0,
) -> Table:
    """Estimates one under another, each at its ``place``. Labels stand at the axis's ``start``."""
    labelled = [(label, record) for label, record in labelled if not math.isnan(record[name])]
    if len(labelled) > rows:
        caption = say.CHART_FIRST(caption=caption, shown=rows, rows=len(labelled))
        labelled = labelled[:rows]
    records = []
    for line, (label, record) in enumerate(labelled):
        value, lower, upper = (place(record[column]) for column in limit_columns(name))
        records.append(
            {
                "Label": shortened(report.say(label), _LETTERS_A_LABEL) + _CLEARANCE,
                "Label at": start,
                "Height": 1 - (line + 0.5) / len(labelled),
                "Doubtful" if record["Doubtful"] else "Sound": value,
                "Below": value - lower,
                "Above": upper - value,
                "Upper": upper,
                "Caption": report.say(caption),
            }
        )
    return Table.of(POINT, records)
