"""What the Report's charts are drawn from."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tbxl.core.notes import figure
from tbxl.core.tables import Table, limit_columns
from tbxl.report import SurveyReport
from tbxl.report.figures import CURVES
from tbxl.report.methods import rows_of, title_of
from tbxl.wording import headings as say

POINT = ("Label", "Label at", "Height", "Sound", "Doubtful", "Below", "Above", "Upper", "Caption")
BARS = ("Class", "People", *CURVES)
# Larger reactions share the last bar.
LARGEST_CHARTED = 30
_FEWEST_CHARTED = 20
_ZOOM_FROM = {"mm": 10, "IU/mL": 0.2, "spots": 5}

Record = Mapping[str, Any]


def charted(report: SurveyReport) -> list[dict[str, Any]]:
    """The groups' rows, but for a handful of people, whose limits would flatten all the others."""
    fewest = min(_FEWEST_CHARTED, report.estimates["Tested"][0] / 50)
    return [record for record in report.groups if record["Tested"] >= fewest]


def method_points(report: SurveyReport, rows: int) -> Table:
    labelled = [(title_of(record["Method"]), record) for record in report.estimates]
    return _points(report, say.CHART_METHODS(), labelled, "Prevalence", rows)


def group_points(report: SurveyReport, rows: int) -> Table:
    records = rows_of(report.main_method, charted(report))
    caption = say.CHART_GROUPS(method=title_of(report.main_method))
    return _points(report, caption, _named(records), "Prevalence", rows)


def ratio_points(report: SurveyReport, rows: int) -> Table:
    """The forest plot: adjusted, if anything was."""
    records = rows_of(report.main_method, report.comparisons)
    adjusted = any(r["Adjusted"] and r["Prevalence ratio lower"] > 0 for r in records)
    records = [r for r in records if r["Adjusted"] == adjusted and r["Prevalence ratio"] > 0]
    caption = say.CHART_ADJUSTED() if adjusted else say.CHART_CRUDE()
    return _points(report, caption, _named(records), "Prevalence ratio", rows)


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


def _named(records: Sequence[Record]) -> list[tuple[str, Record]]:
    return [(say.PAIR(first=r["Grouping"], second=r["Group"]), r) for r in records]


def _points(
    report: SurveyReport, caption: str, labelled: Sequence[tuple[str, Record]], name: str, rows: int
) -> Table:
    """Estimates one under another. Each label stands where the axis starts."""
    labelled = [(label, record) for label, record in labelled if not math.isnan(record[name])]
    if len(labelled) > rows:
        caption = say.CHART_FIRST(caption=caption, shown=rows, rows=len(labelled))
        labelled = labelled[:rows]
    start = 0.0
    if name != "Prevalence" and labelled:
        lowest = np.nanmin([[r[name], r[f"{name} lower"]] for _, r in labelled])
        start = 10.0 ** math.floor(math.log10(np.clip(lowest, 1e-6, 0.99)))
    records = []
    for place, (label, record) in enumerate(labelled):
        value, lower, upper = (record[column] for column in limit_columns(name))
        records.append(
            {
                "Label": report.say(label)[:36],
                "Label at": start,
                "Height": 1 - (place + 0.5) / len(labelled),
                "Doubtful" if record["Doubtful"] else "Sound": value,
                "Below": value - lower,
                "Above": upper - value,
                "Upper": upper,
                "Caption": report.say(caption),
            }
        )
    return Table.of(POINT, records)
