"""The document for a list of surveys: each one's annual risk, and each area's trend."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, is_doubt
from tbxl.core.tables import Table
from tbxl.report import paper, prose
from tbxl.report.document.parts import (
    Bullets,
    Contribution,
    Paragraph,
    PrintedTable,
    introduced,
    under,
)
from tbxl.report.document.plots import Forest, Graph, Mark, Panel, Point, Series
from tbxl.risk.area_trends import AreaSurveys, area_trends, by_area, steady_trend
from tbxl.risk.survey_list import NO_AREA, named_areas
from tbxl.risk.trend_sentences import trend_summary
from tbxl.wording import document as say
from tbxl.wording import earlier, headings, trends

Record = Mapping[str, Any]

MOST_AREAS = 8
_AREAS_A_FIGURE, _MOST_FIGURES = 30, 4
_LATEST = "Latest risk", "Risk lower", "Risk upper"
_FITTED = "Fitted decline", "Decline lower", "Decline upper"


def contribution(surveys: Table, level: float, chosen: str | None = None) -> Contribution:
    """Return what the result of `survey_risks` adds to each section of a document."""
    areas = area_trends(surveys, level)
    records = [record for record in areas if record["Latest risk"] >= 0]
    lines, _ = picked(with_lines(surveys), chosen)
    doubtful = {record["Area"] for record in areas if is_doubt(record["Note"])}
    results = [
        *introduced([say.EACH_AREA()], _areas(list(areas), level), *_latest(records, level)),
        *introduced([say.OVER_TIME()], trend_graph(lines, doubtful, level)),
    ]
    each_survey = introduced([say.EACH_SURVEY()], _surveys(surveys, level))
    summary = trend_summary(areas) or [note for r in records[:1] for note in _of_one(r, level)]
    limitations = [say.RISK_IS_AVERAGE(), say.SURVEYS_MAY_DIFFER()]
    if any(assumed == 1 for assumed in surveys["Design effect assumed"]):
        limitations.insert(0, say.DESIGN_EFFECTS_ASSUMED())
    is_short = len(surveys) <= _AREAS_A_FIGURE
    return Contribution(
        summary=[Paragraph(summary)] if summary else [],
        methods=under(say.LIST(), [Paragraph([say.LIST_METHODS(), say.TREND_METHODS()])]),
        results=under(say.LIST(), [*each_survey, *results] if is_short else results),
        limitations=under(say.LIST(), [Bullets(limitations)]),
        annex=[] if is_short else each_survey,
    )


def with_points(surveys: Any) -> dict[str, AreaSurveys]:
    """Return each area's surveys that have a year, if all of their risks fit on a log scale."""
    areas = sorted(by_area(surveys).items())
    dated = ((name, area.only(~np.isnan(area.year + area.risk))) for name, area in areas)
    return {name: area for name, area in dated if len(area.risk) and area.risk.min() > 0}


def with_lines(surveys: Any) -> dict[str, AreaSurveys]:
    """Return the areas that were surveyed at more than one time, with the longest period first."""
    areas = [(name, area) for name, area in with_points(surveys).items() if np.ptp(area.year) > 0]
    return dict(sorted(areas, key=lambda pair: -np.ptp(pair[1].times)))


def picked(areas: Mapping[str, Any], chosen: str | None) -> tuple[dict[str, Any], list[str]]:
    """Return the areas that the user named, or else the first ones; and notes on the choice."""
    names, notes = [], []
    for part in filter(None, map(str.strip, (chosen or "").split(";"))):
        found = named_areas(areas, part)
        names += found
        if not found:
            notes.append(f'No area named "{part}" has two dated risks to draw.')
    names = list(dict.fromkeys(names))
    if len(names) > MOST_AREAS:
        notes.append(f"The chart draws {MOST_AREAS} of the {len(names)} areas chosen.")
    return {name: areas[name] for name in (names or list(areas))[:MOST_AREAS]}, notes


def trend_graph(areas: Mapping[str, AreaSurveys], doubtful: set[str], level: float) -> Graph | None:
    """Return a graph with a panel for each area's surveys and fitted line."""
    panels = []
    for name, area in areas.items():
        risks = map(Estimate, area.risk.tolist(), area.lower.tolist(), area.upper.tolist())
        series = [Series(say.SURVEYS(), Mark.POINTS, list(map(Point, risks, area.times.tolist())))]
        line = steady_trend(area, level).line
        ends = [float(area.times.min()), float(area.times.max())]
        fitted = [line.at(year).value for year in ends] if line else [math.nan] * 2
        series.append(Series.of(say.FITTED_LINE(), Mark.LINE, ends, fitted))
        title = headings.DOUBTFUL(name=_name(name)) if name in doubtful else _name(name)
        panels.append(Panel(title, series))
    caption, labels = say.OF_TREND(level=100 * level), (earlier.RISK_YEAR(), headings.RISK())
    return Graph("trends", caption, *labels, panels, True, is_log=True) if panels else None


def _of_one(area: Record, level: float) -> Iterator[Note]:
    """Yield the sentences on the latest risk and the trend, for a list that has one area."""
    yield say.LATEST_RISK(risk=prose.with_limits(_estimate(area, _LATEST), ".2%", level))
    decline = _decline(area)
    if not math.isnan(decline.value):
        yield prose.over_all(decline, area["Surveys"], level)
    yield from [note for note in _notes(area) if note.is_doubtful][:1]


def _surveys(surveys: Table, level: float) -> PrintedTable:
    """Return the table of each survey's prevalence and annual risk."""
    names = [say.YEAR(), headings.MEAN_AGE(), headings.TESTED(), headings.PREVALENCE()]
    lines = [paper.Line(paper.HEADING, say.AREA(), names, headings.RISK())]
    for record in surveys:
        if record["Area"]:
            cells = [paper.number(record[name], ".1f") for name in ("Survey year", "Mean age")]
            cells += [
                paper.number(record["Tested"], ",.0f"),
                paper.limits(record, "Prevalence", ".1%"),
            ]
            lines.append(_line(record, cells, paper.limits(record, "ARTI", ".2%")))
    return PrintedTable(say.OF_SURVEYS(level=100 * level), lines)


def _areas(areas: Sequence[Record], level: float) -> PrintedTable | None:
    """Return the table of each area's latest risk and annual decline."""
    names = [say.SURVEYS(), earlier.RISK_YEAR(), headings.RISK(), say.EQUAL_DECLINE()]
    lines = [
        paper.Line(paper.HEADING, say.AREA(), names, say.FITTED_DECLINE(), [earlier.BELOW_ZERO()])
    ]
    for record in areas:
        cells = [
            paper.number(record["Surveys"], "g"),
            paper.number(record["Latest risk year"], ".1f"),
        ]
        cells.append(paper.with_interval(_estimate(record, _LATEST), ".2%"))
        cells.append(paper.number(record["Annual decline"], ".1%"))
        lines.append(_line(record, cells, paper.with_interval(_estimate(record, _FITTED), ".1%")))
    return PrintedTable(say.OF_AREAS(level=100 * level), lines) if areas else None


def _latest(areas: Sequence[Record], level: float) -> Iterator[Forest]:
    """Yield forest plots of each area's latest risk, up to `_MOST_FIGURES` of them."""
    points = [
        Point(
            _estimate(record, _LATEST),
            label=_name(record["Area"]),
            is_doubtful=is_doubt(record["Note"]),
        )
        for record in areas
    ]
    if len(points) < 2:
        return
    starts = range(0, len(points), _AREAS_A_FIGURE)
    for start in starts[:_MOST_FIGURES]:
        own, caption = points[start : start + _AREAS_A_FIGURE], say.OF_LATEST(level=100 * level)
        if len(starts) > 1:
            caption = say.PART_OF(
                caption=caption, first=start + 1, last=start + len(own), all=len(points)
            )
        yield Forest("latest risk", caption, headings.RISK(), own)


def _line(record: Record, cells: Sequence[str], last: str) -> paper.Line:
    """Return the line for a survey or an area, marked as doubtful if it has a doubt."""
    # The limitations already mention assumed design effects, and a blank decline shows that an area
    # has only one survey.
    notes = [
        n for n in _notes(record) if n.wording not in (trends.DESIGN_ASSUMED, trends.ONE_SURVEY)
    ]
    name = _name(record["Area"])
    if any(note.is_doubtful for note in notes):
        return paper.Line(paper.DOUBTFUL, headings.DOUBTFUL(name=name), cells, last, notes)
    return paper.Line(paper.PLAIN, name, cells, last, notes)


def _notes(record: Record) -> Sequence[Note]:
    return record["Note"].parts if record["Note"] else ()


def _name(area: str) -> str:
    return headings.ALL() if area == NO_AREA else area


def _estimate(record: Record, columns: Sequence[str]) -> Estimate:
    return Estimate(*(record[column] for column in columns))


def _decline(area: Record) -> Estimate:
    """Return an area's fitted decline, or else its annual decline with no interval."""
    fitted = _estimate(area, _FITTED)
    return Estimate(area["Annual decline"]) if math.isnan(fitted.value) else fitted
