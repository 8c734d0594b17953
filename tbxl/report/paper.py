"""The Report's tables as a paper prints them: n/N, and % (limits)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import isnan
from typing import Any

from tbxl.notes import Note, Severity, figure, joined
from tbxl.tables import Table, limit_columns
from tbxl.wording import headings as say

# A line has a label, so many wide cells, and one narrow one.
WIDE_CELLS = 4
HEADING, TOTAL, DOUBTFUL, PLAIN = "heading", "total", "doubtful", "plain"
_SUBTOTALS = {step.code for step in (say.LISTED, say.TESTED, say.READ, say.ANALYSED)}
_RATIOS = {
    "Prevalence ratio": say.PREVALENCE_RATIO,
    "Odds ratio": say.ODDS_RATIO,
    "Risk ratio": say.RISK_RATIO,
}

Record = Mapping[str, Any]


@dataclass(frozen=True)
class Line:
    """One line of a table. Its texts are notes, so it can be shown in any language."""

    style: str
    label: str
    wide: Sequence[str] = ()
    narrow: str = ""
    notes: Sequence[Note] = ()

    @property
    def cells(self) -> list[str]:
        return [self.label, *self.wide, *[""] * (WIDE_CELLS - len(self.wide)), self.narrow]


def estimates(table: Table) -> Iterator[Line]:
    yield _heading_of_estimates(say.METHOD())
    for record in table:
        # The notes of the whole survey are among the warnings.
        yield _estimate(record["Method"], {**record, "Note": ""})


def flow(table: Table) -> Iterator[Line]:
    yield Line(HEADING, say.FLOW(), [say.PEOPLE(), say.OF_LISTED()])
    for step, people, share in table.rows:
        if people > 0 or step.code in _SUBTOTALS:
            style = TOTAL if step.code in _SUBTOTALS else PLAIN
            yield Line(style, step, [figure(people, ",.10g"), figure(share, ".1%")])


def groups(table: Table, method: str) -> Iterator[Line]:
    yield _heading_of_estimates(say.BY_GROUP())
    for grouping, records in _by("Grouping", (r for r in table if r["Method"] == method)):
        yield Line(TOTAL, grouping)
        yield from (_estimate(record["Group"], record) for record in records)


def groups_by_method(table: Table) -> Iterator[Line]:
    methods = list(dict.fromkeys(table["Method"]))
    for start in range(0, len(methods) if len(methods) > 1 else 0, WIDE_CELLS):
        shown = methods[start : start + WIDE_CELLS]
        yield Line(HEADING, say.BY_METHOD(), shown)
        for grouping, of_grouping in _by("Grouping", (r for r in table if r["Method"] in shown)):
            yield Line(TOTAL, grouping)
            for group, records in _by("Group", of_grouping):
                cells = [_starred(_limits(r, "Prevalence", ".1%"), r) for r in records]
                yield Line(
                    PLAIN, group, cells, notes=[say.STARRED()] if _any_doubt(records) else []
                )


def comparisons(table: Table, method: str, adjusted: bool) -> Iterator[Line]:
    title = say.ADJUSTED() if adjusted else say.CRUDE()
    yield Line(HEADING, title, [say.DIFFERENCE(), *(name() for name in _RATIOS.values())], "p")
    chosen = (r for r in table if r["Method"] == method and r["Adjusted"] == adjusted)
    for grouping, records in _by("Grouping", chosen):
        yield Line(TOTAL, grouping)
        for record in records:
            # The methods paragraph says what the remarks would.
            notes = [note for note in record["Note"].parts if note.severity > Severity.REMARK]
            record = {**record, "Note": joined(notes)}
            if record["Reference"]:
                yield Line(PLAIN, record["Group"], [say.REFERENCE()], notes=notes)
                continue
            ratios = (_limits(record, name, ".2f") for name in _RATIOS)
            cells = [_limits(record, "Difference", ".1%"), *ratios]
            yield _line(record["Group"], cells, record, _p_value(record["p-value"]))


def rounds(table: Table, declines: Table) -> Iterator[Line]:
    yield _heading_of_estimates(say.ROUNDS())
    for method, records in _by("Method", table):
        yield Line(TOTAL, method)
        yield from (_estimate(figure(record["Round"], "g"), record) for record in records)
        for record in (each for each in declines if each["Method"] == method):
            yield _line(say.DECLINE(), ["", "", _limits(record, "Annual decline", ".1%")], record)


def adjustments(table: Table) -> Iterator[Line]:
    yield Line(HEADING, say.OTHERWISE(), ["", say.PREVALENCE(), say.RISK()])
    for record in table:
        cells = ["", _limits(record, "Prevalence", ".1%"), _limits(record, "ARTI", ".2%")]
        yield _line(record["Assumption"], cells, record)


def igra(table: Table) -> Iterator[Line]:
    yield Line(HEADING, say.IGRA(), ["n/N", say.SHARE()])
    for name, people, tested, share in table.rows:
        fraction = "–" if isnan(people) else say.FRACTION(part=people, whole=tested)
        yield Line(PLAIN, name, [fraction, _number(share, ".1%")])


def agreement(table: Table) -> Iterator[Line]:
    yield Line(HEADING, say.TWO_TESTS(), ["N", say.ESTIMATE()])
    for record in table:
        estimate = _limits(record, "Estimate", ".2f" if record["Quantity"] == "Kappa" else ".1%")
        yield _line(record["Quantity"], [figure(record["Tested"], ",.10g"), estimate], record)


def _heading_of_estimates(title: str) -> Line:
    names = ["n/N", say.PREVALENCE(), say.RISK(), say.MEAN_AGE()]
    return Line(HEADING, title, names, say.DESIGN_EFFECT())


def _estimate(label: str, record: Record) -> Line:
    positive, tested = record["Positive"], record["Tested"]
    cells = [
        figure(tested, ",.10g") if isnan(positive) else say.FRACTION(part=positive, whole=tested),
        _limits(record, "Prevalence", ".1%"),
        _limits(record, "ARTI", ".2%"),
        _number(record["Mean age"], ".1f"),
    ]
    return _line(label, cells, record, _number(record["Design effect"], ".2f"))


def _line(label: str, cells: Sequence[str], record: Record, narrow: str = "") -> Line:
    notes = record["Note"].parts if record["Note"] else ()
    if record["Doubtful"]:
        return Line(DOUBTFUL, say.DOUBTFUL(name=label), cells, narrow, notes)
    return Line(PLAIN, label, cells, narrow, notes)


def _by(column: str, records: Iterable[Record]) -> Iterator[tuple[Any, list[Record]]]:
    return ((key, list(alike)) for key, alike in groupby(records, lambda r: r[column]))


def _limits(record: Record, name: str, form: str) -> str:
    """Such as "4.2% (3.0 to 5.9)"."""
    value, lower, upper = (record[column] for column in limit_columns(name))
    if isnan(value) or isnan(lower) or isnan(upper):
        return _number(value, form)
    scale, bare = (100, form.replace("%", "f")) if "%" in form else (1, form)
    limits = figure(scale * lower, bare), figure(scale * upper, bare)
    return say.LIMITS(value=figure(value, form), lower=limits[0], upper=limits[1])


def _number(value: float, form: str) -> str:
    return "–" if isnan(value) else figure(value, form)


def _p_value(p: float) -> str:
    return say.LESS_THAN(value=0.001) if p < 0.001 else _number(p, ".3f")


def _starred(text: str, record: Record) -> str:
    return say.STAR(text=text) if record["Doubtful"] else text


def _any_doubt(records: Iterable[Record]) -> bool:
    return any(record["Doubtful"] for record in records)
