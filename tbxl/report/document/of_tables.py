"""The document for the other kinds of data: readings, ages, areas, tests around BCG, and retests.

Each is made from the tables of results that ``--json`` prints, and so has the same numbers.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, Wording, figure, from_text, is_doubt
from tbxl.core.tables import Table, estimate_in
from tbxl.report import paper
from tbxl.report.document import survey_plots
from tbxl.report.document.parts import (
    Contribution,
    Exhibit,
    Paragraph,
    PrintedTable,
    introduced,
    under,
)
from tbxl.report.document.plots import Forest, Graph, Mark, Panel, Point, Series
from tbxl.two_tests.narain import DENOMINATORS
from tbxl.two_tests.retest_tables import ALL_AGES
from tbxl.wording import cohorts, headings
from tbxl.wording import document as say

Record = Mapping[str, Any]
Results = Mapping[str, Sequence[Sequence[Any]]]

_MOST_PANELS = 12
# These are the methods of an age curve, by the names that a sheet gives them.
_AGE_METHODS = {
    "linear": say.LINEAR,
    "ratio": say.RATIO_OF_UNINFECTED,
    "exponential": say.EXPONENTIAL,
    "least-squares": say.LEAST_SQUARES,
    "log-log": say.LOG_LOG,
    "likelihood": say.LIKELIHOOD,
}
# These are the assumptions about age, by the suffix of their tables' names.
_HISTORIES = {"": say.SAME_RISK, ", like ages": say.LIKE_AGES}


class SheetResults:
    """Tables of results as rows of cells. A blank is "", and notes are rows under the figures."""

    def __init__(self, results: Results, level: float) -> None:
        self._results, self.level = results, 100 * level

    def table(self, name: str) -> Table:
        """Return a table without its notes, and with NaN for a blank figure."""
        columns, *rows = self._results.get(name, [()])
        is_text = [column in ("Note", "Verdict") for column in columns]
        kept = (zip(row, is_text, strict=False) for row in rows if not self._is_note(row, columns))
        cells = [
            [math.nan if cell == "" and not text else cell for cell, text in row] for row in kept
        ]
        return Table(tuple(columns), cells)

    def notes(self, name: str) -> list[Note]:
        """Return the notes under a table."""
        columns, *rows = self._results.get(name, [()])
        return [from_text(row[1]) for row in rows if self._is_note(row, columns)]

    def quantities(self, name: str) -> dict[str, Estimate]:
        """Return each estimate of the fit table ``name``, by the label of its row."""
        return {row[0]: Estimate(*row[1:4]) for row in self.table(name).rows}

    @staticmethod
    def _is_note(row: Sequence[Any], columns: Sequence[Any]) -> bool:
        return bool(row[0] == "Note" and "Note" not in columns)


def contribution(kind: str, results: SheetResults, more: Sequence[Note] = ()) -> Contribution:
    """Return what one of the `KINDS` adds to a document. ``more`` are sentences for its results."""
    title, method, exhibits = KINDS[kind]
    parts = introduced([*more, say.RESULTS_FOLLOW()], *exhibits(results))
    methods = under(title(), [Paragraph([method()])]) if parts else []
    return Contribution(methods=methods, results=under(title(), parts))


def _readings(results: SheetResults) -> Iterable[Exhibit | None]:
    """Yield the table of estimates and the histogram for a distribution of reaction sizes."""
    names = [headings.TESTED(), headings.SHARE(), headings.RISK(), say.WITH_NON_REACTORS()]
    lines = [paper.Line(paper.HEADING, headings.METHOD(), names, notes=results.notes("Readings"))]
    for record in results.table("Readings"):
        cells = [paper.number(record["Tested"], ",.10g"), paper.limits(record, "Prevalence", ".1%")]
        cells += [
            paper.limits(record, "ARTI", ".2%"),
            paper.number(record["With non-reactors"], ".1%"),
        ]
        if record["Prevalence"] >= 0:
            lines.append(_line(_method_of_readings(record), cells, bool(record["Verdict"])))
    yield _table(say.OF_ESTIMATES(level=results.level), lines)

    counted, fitted = results.table("Distribution"), results.table("Mixture by size")
    curves = {
        headings.MIRRORED(): counted["Mirrored infected"],
        headings.MIXTURE_INFECTED(): fitted["Infected"],
        headings.MIXTURE_CROSS(): fitted["Cross-reactions"],
    }
    yield survey_plots.reactions(headings.PEOPLE(), counted["Number"], curves) if counted else None


def _method_of_readings(record: Record) -> Note:
    """Return the printed label for a row of the table Readings."""
    name, mm = record["Method"], record["Threshold"]
    if name == "Cut-off":
        return headings.PAIR(first=headings.COUNTED(), second=headings.CUTOFF(mm=mm))
    method = headings.MIXTURE() if name == "Mixture" else headings.MIRROR(mm=mm)
    is_trial = "," in name
    return headings.PAIR(first=say.OTHER_MODE() if is_trial else headings.INFECTED(), second=method)


def _ages(results: SheetResults) -> Iterable[Exhibit | None]:
    """Yield the tables and figures for prevalence by age."""
    lines = [paper.Line(paper.HEADING, headings.METHOD(), [headings.RISK(), headings.DECLINE()])]
    for record in results.table("Age methods"):
        cells = [
            paper.limits(record, "Annual risk", ".2%"),
            paper.limits(record, "Annual decline", ".1%"),
        ]
        lines.append(_noted(_AGE_METHODS[record["Method"]](), cells, _note_of(record)))
    yield _table(say.OF_AGE_METHODS(level=results.level), lines)

    if curve := results.table("Age curve"):
        series = [Series.of(say.OBSERVED(), Mark.POINTS, curve["Age"], curve["Observed"])]
        for method in ("likelihood", "least-squares", "ratio"):
            fitted = curve[f"Fitted, {method}"]
            series.append(Series.of(_AGE_METHODS[method](), Mark.LINE, curve["Age"], fitted))
        yield _by_age("prevalence by age", [Panel("", series)])

    lines = [
        paper.Line(paper.HEADING, headings.AGE(), [headings.RISK()], notes=results.notes("Cohorts"))
    ]
    for start, end, risk in results.table("Cohorts").rows:
        lines.append(_line(say.SPAN(start=start, end=end), [paper.number(risk, ".2%")]))
    yield _table(say.OF_BIRTH_COHORTS(), lines)
    yield from _history(results)


def _history(results: SheetResults) -> Iterable[Exhibit | None]:
    """Yield the table and the graph of the risk by year, with and without an effect of age."""
    names = [say.YEAR(), headings.RISK(), headings.DECLINE()]
    lines, series = [paper.Line(paper.HEADING, say.ASSUMPTION(), names)], []
    for suffix, label in _HISTORIES.items():
        if fit := results.quantities(f"Risk history{suffix}"):
            cells: list[str] = [figure(fit["Latest year"].value, ".1f")]
            cells.append(paper.with_interval(fit["Annual risk"], ".3%"))
            cells.append(paper.with_interval(fit["Annual decline"], ".1%"))
            lines.append(_noted(label(), cells, results.notes(f"Risk history{suffix}")))
            by_year = results.table(f"Risk by year{suffix}")
            points = [
                Point(estimate_in(record, "Annual risk"), record["Year"]) for record in by_year
            ]
            series.append(Series(label(), Mark.LINE, points))
    yield _table(say.OF_HISTORY(level=results.level), lines)
    if any(each.points for each in series):
        caption, panels = say.OF_RISK_BY_YEAR(level=results.level), [Panel("", series)]
        yield Graph("risk by year", caption, say.YEAR(), headings.RISK(), panels, True, is_log=True)


def _areas(results: SheetResults) -> Iterable[Exhibit | None]:
    """Yield the table of each area's level, and the graphs of its prevalence by age."""
    names = [say.AGES_COMPARED(), say.LEVEL(), say.TIMES_LOWEST(), say.LARGEST_GAP()]
    forms = {"Ages": "g", "k": ".3f", "Times the lowest": ".2f", "Largest gap": ".1%"}
    lines, panels = [paper.Line(paper.HEADING, say.AREA(), names)], []
    curves = results.table("Area curves")
    for record in results.table("Areas"):
        area = record["Area"]
        cells = [paper.number(record[name], form) for name, form in forms.items()]
        lines.append(_noted(area, cells, _note_of(record)))
        if f"{area}, observed" in curves.columns:
            ages, observed, computed = (
                curves[n] for n in ("Age", f"{area}, observed", f"{area}, computed")
            )
            series = [Series.of(say.OBSERVED(), Mark.POINTS, ages, observed)]
            panels.append(
                Panel(area, [*series, Series.of(say.FROM_LEVEL(), Mark.LINE, ages, computed)])
            )
    yield _table(say.OF_LEVELS(), lines)
    for start in range(0, len(panels), _MOST_PANELS):
        yield _by_age("areas by age", panels[start : start + _MOST_PANELS])


def _bcg(results: SheetResults) -> Iterable[Exhibit | None]:
    """Yield the table and the histogram for tests before and after BCG (ten Dam's method)."""
    rows = {record["First size"]: record for record in results.table("BCG")}
    if "Prevalence" not in rows:
        return
    notes = results.notes("BCG")
    lines = [
        paper.Line(paper.HEADING, headings.METHOD(), [headings.PEOPLE(), headings.PREVALENCE()])
    ]
    for column, name, own in (
        ("Infected", say.TEN_DAM(), notes),
        ("10 mm rule", headings.CUTOFF(mm=10), []),
    ):
        found = Estimate(*(rows[row][column] for row in ("Prevalence", "Lower", "Upper")))
        cells = [paper.number(rows["Total"][column], ",.10g"), paper.with_interval(found, ".1%")]
        lines.append(_noted(name, cells, own))
    yield _table(say.OF_BCG(level=results.level), lines)

    sizes = [size for size in rows if not isinstance(size, str)]
    series = []
    for column, name in (("Tested", headings.TESTED()), ("Infected", say.COUNTED_INFECTED())):
        numbers = [0.0] * (int(max(sizes)) + 1)
        for size in sizes:
            numbers[int(size)] += rows[size][column]
        series.append(survey_plots.by_millimetre(name, Mark.BARS, numbers))
    labels = headings.INDURATION(), headings.PEOPLE()
    yield Graph("reactions before bcg", say.OF_BEFORE_BCG(), *labels, [Panel("", series)])


def _retest(results: SheetResults) -> Iterable[Exhibit | None]:
    """Yield the tables and the figure of conversion and reversion between two tests."""
    paired, by_age = results.quantities("Paired"), results.table("Paired by age")
    names = [headings.SHARE(), cohorts.A_YEAR()]
    lines = [
        paper.Line(paper.HEADING, cohorts.TITLE(), names, notes=results.notes("Paired by age"))
    ]
    for name, label in (("Conversion", cohorts.CONVERSION), ("Reversion", cohorts.REVERSION)):
        found = (paired.get(each, Estimate(math.nan)) for each in (name, f"{name} per year"))
        lines.append(_line(label(), [paper.with_interval(each, ".1%") for each in found]))
    if narain := results.quantities("Incidence").get(f"Annual rate, {DENOMINATORS[0]}"):
        is_doubtful = any(r["Verdict"] for r in by_age if r["Age group"] == ALL_AGES)
        lines.append(_line(cohorts.NARAIN(), ["", paper.with_interval(narain, ".2%")], is_doubtful))
    yield _table(say.OF_CHANGES(level=results.level), lines) if paired else None

    names = [headings.PEOPLE(), cohorts.CONVERSION(), cohorts.REVERSION(), cohorts.NARAIN()]
    lines, points = [paper.Line(paper.HEADING, headings.AGE(), names)], []
    for record in (record for record in by_age if record["Pairs"] > 0):
        age = headings.ALL() if record["Age group"] == ALL_AGES else record["Age group"]
        cells = [
            paper.limits(record, f"{name} per year", ".1%") for name in ("Conversion", "Reversion")
        ]
        rate = paper.limits(record, "Narain", ".1%")
        cells.append(headings.STAR(text=rate) if record["Verdict"] else rate)
        notes = [headings.STARRED()] if record["Verdict"] else []
        lines.append(_noted(age, [figure(record["Pairs"], ",.10g"), *cells], notes))
        if record["Conversion per year"] >= 0:
            points.append(Point(estimate_in(record, "Conversion per year"), label=age))
    if len(points) > 1:
        yield _table(say.OF_CHANGES_BY_AGE(level=results.level), lines)
        caption = say.OF_CONVERSION(level=results.level)
        yield Forest("conversion by age", caption, say.CONVERSION_A_YEAR(), points)


def _by_age(name: str, panels: Sequence[Panel]) -> Graph:
    """Return a graph of the observed and the fitted prevalence by age."""
    labels = say.AGE_IN_YEARS(), headings.PREVALENCE()
    return Graph(name, say.OF_OBSERVED_AND_FITTED(), *labels, panels, is_percent=True)


def _table(caption: Note, lines: Sequence[paper.Line]) -> PrintedTable | None:
    """Return a table, or None if it has only its headings."""
    return PrintedTable(caption, lines) if len(lines) > 1 else None


def _note_of(record: Record) -> list[Note]:
    return [from_text(record["Note"])] if record["Note"] else []


def _noted(label: str, cells: Sequence[str], notes: Sequence[Note]) -> paper.Line:
    """Return a line with its notes, marked as doubtful if one of them is a doubt."""
    return _line(label, cells, any(map(is_doubt, notes)), notes)


def _line(
    label: str, cells: Sequence[str], is_doubtful: bool = False, notes: Sequence[Note] = ()
) -> paper.Line:
    if is_doubtful:
        return paper.Line(paper.DOUBTFUL, headings.DOUBTFUL(name=label), cells, notes=notes)
    return paper.Line(paper.PLAIN, label, cells, notes=notes)


# Each kind of data has a heading, a sentence on the method, and a function that yields its tables
# and figures.
KINDS: dict[str, tuple[Wording, Wording, Callable[[SheetResults], Iterable[Exhibit | None]]]] = {
    "readings": (say.READINGS, say.READINGS_METHODS, _readings),
    "ages": (say.AGES, say.AGES_METHODS, _ages),
    "areas": (say.AREAS, say.AREAS_METHODS, _areas),
    "bcg": (say.BCG, say.BCG_METHODS, _bcg),
    "retest": (say.RETEST, say.RETEST_METHODS, _retest),
}
