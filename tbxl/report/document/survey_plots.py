"""The figures of a survey's report. A function gives None where its figure does not apply."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, figure
from tbxl.core.tables import estimate_in
from tbxl.report import SurveyReport
from tbxl.report.document.plots import Forest, Graph, Mark, Panel, Point, Series
from tbxl.report.earlier import PROJECTED
from tbxl.report.figures import CURVES, RISK, RISK_DOUBTFUL
from tbxl.report.methods import rounds_by, rows_of, title_of, what_it_gives
from tbxl.report.people import middle_of
from tbxl.risk.annual import expected_prevalence
from tbxl.wording import cohorts, earlier, headings
from tbxl.wording import document as say
from tbxl.wording.summary import COUNTS_UNWEIGHTED

Record = Mapping[str, Any]

# Larger reactions share the last bar.
LARGEST_CHARTED = 30
# Most infected people have at least these values. A chart that starts here is not flattened by the
# tall bars of the uninfected.
ZOOM_FROM = {"mm": 10, "IU/mL": 0.2, "spots": 5}
# A group is drawn if it has this many people, or at least one in `_ONE_IN` of all the people.
_FEWEST_CHARTED = 20
_ONE_IN = 50
_MOST_PANELS = 12
_FEWEST_AGES = 3


def people_label(report: SurveyReport) -> str:
    """Return the name of what a histogram's bars count."""
    is_weighted = COUNTS_UNWEIGHTED() in report.methods
    return headings.PEOPLE_WEIGHTED() if is_weighted else headings.PEOPLE()


def by_millimetre(name: str, mark: Mark, numbers: Sequence[float]) -> Series:
    """Make a series from the numbers of people at 0, 1, 2... mm.

    It starts at 1 mm, since the tall bar at 0 mm would flatten the others.
    """
    padded = np.pad(np.asarray(numbers, dtype=float), (0, LARGEST_CHARTED + 1))
    heights = [*padded[:LARGEST_CHARTED].tolist(), float(np.nansum(padded[LARGEST_CHARTED:]))]
    labels = [*map(str, range(LARGEST_CHARTED)), f"{LARGEST_CHARTED}+"]
    points = [Point(Estimate(heights[mm]), mm, labels[mm]) for mm in range(1, len(heights))]
    return Series(name, mark, points)


def reactions(
    label: str, people: Sequence[float], curves: Mapping[Note, Sequence[float]]
) -> Graph | None:
    """Make the histogram of a skin test, with those of the curves that were fitted."""
    series = [by_millimetre(label, Mark.BARS, people)]
    series += [
        by_millimetre(name, Mark.LINE, curve)
        for name, curve in curves.items()
        if any(number > 0 for number in curve)
    ]
    caption = say.OF_REACTIONS(zero=people[0] / sum(people))
    return Graph("reactions", caption, headings.INDURATION(), label, [Panel("", series)])


def curve_names() -> tuple[Note, ...]:
    """Return the printed names of the `CURVES`."""
    return headings.MIRRORED(), headings.MIXTURE_INFECTED(), headings.MIXTURE_CROSS()


def histogram(report: SurveyReport) -> Graph | None:
    """Return the histogram of the reactions, with the fitted curves."""
    if not report.histogram:
        return None
    curves = dict(zip(curve_names(), map(report.histogram.__getitem__, CURVES), strict=True))
    return reactions(people_label(report), report.histogram["People"], curves)


def responses(report: SurveyReport) -> Graph | None:
    """Return the histogram of IGRA responses, and the higher ones again on their own scale."""
    if not report.responses:
        return None
    rows = enumerate(report.responses.rows)
    bars = [(start, Point(Estimate(n), at, figure(start, "g"))) for at, (start, n) in rows]
    higher = ZOOM_FROM[report.measure or "IU/mL"]
    panels = [
        Panel(title, [Series(headings.PEOPLE(), Mark.BARS, [b for at, b in bars if at >= least])])
        for title, least in ((say.ALL_RESPONSES(), 0), (say.RESPONSES_FROM(least=higher), higher))
    ]
    unit = headings.SPOTS() if report.measure == "spots" else headings.IU_PER_ML()
    caption = say.OF_RESPONSES()
    return Graph("igra responses", caption, unit, headings.PEOPLE(), panels, has_one_scale=False)


def histograms_by_group(report: SurveyReport) -> list[Graph]:
    """Return histograms by scar and by reader, in percentages so that groups can be compared."""
    numbers: dict[str, dict[str, list[float]]] = {}
    for grouping, group, _, people in report.printed(report.group_histograms).rows:
        numbers.setdefault(grouping, {}).setdefault(group, []).append(people)
    graphs = []
    for grouping, groups in numbers.items():
        largest = sorted(groups, key=lambda group: -sum(groups[group]))[:_MOST_PANELS]
        fewest = _fewest_charted(sum(map(sum, groups.values())))
        panels = [
            Panel(group, [by_millimetre("", Mark.BARS, np.divide(people, sum(people)).tolist())])
            for group, people in groups.items()
            if group in largest and sum(people) >= fewest
        ]
        caption = say.OF_REACTIONS_BY(grouping=grouping)
        if len(panels) < len(groups):
            caption = say.ONLY_LARGEST(caption=caption, shown=len(panels), groups=len(groups))
        if len(panels) > 1:
            labels = headings.INDURATION(), say.OF_GROUP()
            graphs.append(Graph(f"reactions by {grouping}", caption, *labels, panels, True))
    return graphs


def by_method(report: SurveyReport) -> Forest:
    """Return a forest plot of the prevalence by each method."""
    points = _points(((title_of(r["Method"]), r) for r in report.estimates), "Prevalence")
    return Forest(
        "methods", headings.BY_METHOD_TITLE(level=_level(report)), headings.SHARE(), points
    )


def all_groups(report: SurveyReport) -> Forest:
    """Return a forest plot of the prevalence overall, and in each group that is large enough."""
    labelled = [(headings.ALL(), everyone(report)), *((_pair(r), r) for r in _charted(report))]
    caption = headings.BY_GROUP_TITLE(method=report.main_method, level=_level(report))
    return Forest("groups", caption, headings.SHARE(), _points(labelled, "Prevalence"))


def ratios(report: SurveyReport) -> Forest:
    """Return a forest plot of the prevalence ratios: adjusted if there are any, or else crude."""
    name, records = "Prevalence ratio", rows_of(report.main_method, report.comparisons)
    adjusted = has_adjusted(report)
    labelled = [(_pair(r), r) for r in records if r["Adjusted"] == adjusted and r[name] > 0]
    kind = headings.RATIO_ADJUSTED() if adjusted else headings.RATIO_CRUDE()
    caption = headings.RATIO_TITLE(kind=kind, level=_level(report))
    return Forest("ratios", caption, headings.PREVALENCE_RATIO(), _points(labelled, name), 1)


def has_adjusted(report: SurveyReport) -> bool:
    """Tell whether any adjusted prevalence ratio has an interval."""
    return any(r["Adjusted"] and r["Prevalence ratio lower"] > 0 for r in report.comparisons)


def by_grouping(report: SurveyReport) -> list[Forest]:
    """Return a forest plot for each grouping: of annual risks, or else of prevalences."""
    whole = everyone(report)
    has_risk = not math.isnan(whole[RISK])
    name, word = (RISK, "risk") if has_risk else ("Prevalence", "prevalence")
    label = headings.RISK() if has_risk else what_it_gives(report.main_method)
    records, forests = _charted(report), []
    for grouping in dict.fromkeys(record["Grouping"] for record in records):
        points = _points([(r["Group"], r) for r in records if r["Grouping"] == grouping], name)
        wording = say.OF_RISK_BY if has_risk else say.OF_PREVALENCE_BY
        caption = wording(grouping=grouping, method=report.main_method, level=_level(report))
        if len(points) > 1:
            forests.append(Forest(f"{word} by {grouping}", caption, label, points, whole[name]))
    return forests


def age_curve(report: SurveyReport) -> Graph | None:
    """Return a graph of the prevalence by age, with the curve that a constant risk would give."""
    records = [r for r in _charted(report) if r["Grouping"] == headings.AGE() and r["Mean age"] > 0]
    points = [
        Point(estimate_in(record, "Prevalence"), record["Mean age"], "", record["Doubtful"])
        for record in records
        if record["Prevalence"] >= 0
    ]
    risk = everyone(report)[RISK]
    if len(points) < _FEWEST_AGES or math.isnan(risk):
        return None
    ages = np.linspace(0.01, max(point.x for point in points), 50)
    curve = expected_prevalence(risk, ages).tolist()
    line = Series.of(say.CONSTANT_RISK(risk=risk), Mark.LINE, ages.tolist(), curve)
    panel = Panel("", [Series(headings.ESTIMATE(), Mark.POINTS, points), line])
    caption = say.OF_AGE_CURVE(method=report.main_method, level=_level(report))
    label = what_it_gives(report.main_method)
    return Graph("age curve", caption, say.AGE_IN_YEARS(), label, [panel], is_percent=True)


def trend(report: SurveyReport) -> Graph | None:
    """Return a graph of each survey's or round's risk, the fitted line, and any projection."""
    points = [
        Point(estimate_in(record, RISK), record["Risk year"], "", record["Doubtful"])
        for record in report.earlier_surveys
    ] or [
        Point(estimate_in(r, RISK), middle_of(r["Round"]) - r["Mean age"] / 2, "", r[RISK_DOUBTFUL])
        for r in rounds_by(report.main_method, report.rounds)
    ]
    points = [point for point in points if point.estimate.value > 0]
    if len(points) < 2:
        return None
    line = [Point(estimate_in(record, RISK), record["Year"]) for record in report.trend_line]
    series = [
        Series(say.SURVEYS(), Mark.POINTS, points),
        Series(say.FITTED_LINE(), Mark.LINE, line),
    ]
    for record in report.trend:
        if record["Quantity"] == PROJECTED:
            found = Estimate(record["Estimate"], record["Lower"], record["Upper"])
            ahead = Point(found, record["Year"], "", record["Doubtful"])
            series.append(Series(earlier.PROJECTION(), Mark.PROJECTION, [ahead]))
    caption = say.OF_TREND(level=_level(report))
    labels = earlier.RISK_YEAR(), headings.RISK()
    return Graph("trend", caption, *labels, [Panel("", series)], is_percent=True, is_log=True)


def conversion(report: SurveyReport) -> Forest | None:
    """Return a forest plot of conversion, overall and by group. It is annual if times are known."""
    records = [
        r for r in report.printed(report.conversion) if r["Quantity"] == cohorts.CONVERSION()
    ]
    if not records:
        return None
    is_timed = records[0]["Per year"] >= 0
    name = "Per year" if is_timed else "Share"
    points = _points([(_pair(r) if r["Grouping"] else headings.ALL(), r) for r in records], name)
    label = say.CONVERSION_A_YEAR() if is_timed else cohorts.CONVERSION()
    caption = say.OF_CONVERSION(level=_level(report))
    return Forest("conversion", caption, label, points, records[0][name]) if points else None


def everyone(report: SurveyReport) -> Record:
    """Return the whole survey's row by the main method."""
    return rows_of(report.main_method, report.estimates)[0]


def large_enough(report: SurveyReport, records: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Leave out very small groups, whose wide intervals would make the others hard to read."""
    fewest = _fewest_charted(report.estimates["Tested"][0])
    return [record for record in records if record["Tested"] >= fewest]


def _fewest_charted(people: float) -> float:
    """Return how many people a group needs to be drawn, in a survey of this size."""
    return min(_FEWEST_CHARTED, people / _ONE_IN)


def _charted(report: SurveyReport) -> list[dict[str, Any]]:
    """Return the main method's rows for the groups that are large enough to draw."""
    return large_enough(report, rows_of(report.main_method, report.printed(report.groups)))


def _points(labelled: Iterable[tuple[str, Record]], name: str) -> list[Point]:
    """Return a labelled point for each row that has the named estimate."""
    doubt = RISK_DOUBTFUL if name == RISK else "Doubtful"
    return [
        Point(estimate_in(record, name), label=label, is_doubtful=bool(record[doubt]))
        for label, record in labelled
        if not math.isnan(record[name])
    ]


def _pair(record: Record) -> str:
    return headings.PAIR(first=record["Grouping"], second=record["Group"])


def _level(report: SurveyReport) -> float:
    return 100 * report.settings.level
