"""The Report's tables formatted as in a scientific paper: n/N, and % (confidence interval)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import floor, isnan, log10
from string import ascii_lowercase
from typing import Any

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, Severity, figure, joined
from tbxl.core.tables import Table, estimate_in, limit_columns
from tbxl.report.conversion import RATIO
from tbxl.report.earlier import PROJECTED
from tbxl.report.figures import RISK, RISK_DOUBTFUL, has_risk_ratios, noted
from tbxl.report.methods import rows_of, title_of, what_it_gives
from tbxl.report.population import INFECTED, NEW
from tbxl.wording import cohorts
from tbxl.wording import earlier as since
from tbxl.wording import headings as say
from tbxl.wording.comparisons import WITHOUT_AGE
from tbxl.wording.estimators import SPANS_MIXTURE

# A line has a label, this number of wide cells, and one narrow cell.
WIDE_CELLS = 4
HEADING, TOTAL, DOUBTFUL, PLAIN = "heading", "total", "doubtful", "plain"
_SUBTOTALS = {
    step.code for step in (say.LISTED, say.TESTED, say.READ, say.ANALYSED, cohorts.TESTED_AGAIN)
}
_RATIOS = {
    "Prevalence ratio": say.PREVALENCE_RATIO,
    "Risk ratio": say.RISK_RATIO,
    "Odds ratio": say.ODDS_RATIO,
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
    # A line for everyone does not belong to the grouping above it.
    is_of_all: bool = False

    @property
    def name(self) -> str:
        """The label, without the mark of a doubtful row."""
        if isinstance(self.label, Note) and self.label.wording is say.DOUBTFUL:
            name: str = self.label.values["name"]
            return name
        return self.label

    @property
    def cells(self) -> list[str]:
        """The label, the wide cells padded to `WIDE_CELLS`, and the narrow cell."""
        return [self.label, *self.wide, *[""] * (WIDE_CELLS - len(self.wide)), self.narrow]


@dataclass(frozen=True)
class Typesetter:
    """The formatter of the tables of a report whose main method has the name ``main``.

    ``of_whole`` has the notes on the whole survey. A doubt among them marks a table's heading,
    and not each of its rows. ``counted`` names the count whose n/N is printed beside each group.
    """

    main: Note
    counted: Note
    of_whole: frozenset[Note]

    def estimates(self, table: Table) -> Iterator[Line]:
        """Yield the lines of the overall estimates by each method."""
        yield _heading_of_estimates(say.METHOD(), say.SHARE(), list(table))
        alone = replace(self, of_whole=frozenset())
        for record in table:
            yield alone._estimate(title_of(record["Method"]), _without_remarks(record))

    def groups(self, groups: Table, whole: Iterable[Record]) -> Iterator[Line]:
        """Yield the lines of each group's prevalence and risk, after the total from ``whole``."""
        table = [*({**record, "Grouping": "", "Group": say.ALL()} for record in whole), *groups]
        counts = rows_of(self.counted, table)
        records = [
            record | {"Positive": count["Positive"]}
            for record, count in zip(rows_of(self.main, table), counts, strict=True)
        ]
        title = self._marked(say.PAIR(first=say.BY_GROUP(), second=self.main), records)
        heading = _heading_of_estimates(title, what_it_gives(self.main), records)
        if self.counted.key != self.main.key:
            explained = say.COUNTED_BY(count=self.counted, main=self.main)
            heading = replace(heading, notes=[explained, *heading.notes])
        yield heading
        for grouping, of_grouping in _by("Grouping", records):
            lines = [self._estimate(record["Group"], record) for record in of_grouping]
            if grouping:
                yield Line(TOTAL, grouping)
                yield from lines
            else:
                yield from map(_as_total, lines)

    def earlier(self, surveys: Table, trend: Table) -> Iterator[Line]:
        """Yield the lines that compare each earlier survey, then the trend and its projection."""
        names = [since.RISK_YEAR(), say.RISK(), since.RATIO(), say.DECLINE()]
        if surveys:
            yield Line(HEADING, since.TITLE(), names, "p", [since.BELOW_ZERO()])
        else:
            yield Line(HEADING, since.FITTED(), names[:2])
        # These figures are often quoted, so each doubtful row is marked, and not only the heading.
        alone = replace(self, of_whole=frozenset())
        for place, record in enumerate(surveys, 1):
            cells = [figure(record["Risk year"], ".1f"), limits(record, RISK, ".2%")]
            if place == len(surveys):
                yield _as_total(alone._line(record["Survey"], cells, record))
            else:
                cells += [limits(record, "Ratio", ".2f"), limits(record, "Annual decline", ".1%")]
                yield alone._line(record["Survey"], cells, record, _p_value(record["p-value"]))
        for record in trend:
            found = Estimate(record["Estimate"], record["Lower"], record["Upper"])
            if record["Quantity"] == PROJECTED:
                cells = [figure(record["Year"], ".1f"), with_interval(found, ".2%")]
                yield alone._line(since.PROJECTION(), cells, record)
            else:
                yield alone._line(since.FITTED(), ["", "", "", with_interval(found, ".1%")], record)

    def prevalence_ratios(self, table: Table) -> Iterator[Line]:
        """Yield the lines of the prevalence ratios, crude and adjusted side by side."""
        rows = [_without_note_on_ages(_without_remarks(r)) for r in rows_of(self.main, table)]
        crude = [record for record in rows if not record["Adjusted"]]
        adjusted = {(r["Grouping"], r["Group"]): r for r in rows if r["Adjusted"]}
        names = [say.RATIO_CRUDE(), "p"]
        if adjusted:
            names += [say.RATIO_ADJUSTED(), "p"]
        yield Line(
            HEADING, self._marked(say.PREVALENCE_RATIO(), rows), names, notes=[say.P_OF_ALL()]
        )
        for grouping, records in _by("Grouping", crude):
            pairs = [(r, *filter(None, [adjusted.get((grouping, r["Group"]))])) for r in records]
            tests = (("", _p_value(record["Grouping p-value"])) for record in pairs[0])
            yield Line(TOTAL, grouping, [cell for test in tests for cell in test])
            for pair in pairs:
                cells = [cell for record in pair for cell in (_ratio(record), "")]
                notes = (note for record in pair for note in _notes(record))
                yield self._line(pair[0]["Group"], cells, noted(dict.fromkeys(notes)))

    def numbers_infected(self, table: Table) -> Iterator[Line]:
        """Yield the lines of the people infected and the new infections a year."""
        if not table:
            return
        records = list(table)
        title = self._marked(say.PAIR(first=say.NUMBERS(), second=table["Method"][0]), records)
        # Millions of people and their limits would not fit in one cell.
        names = [say.POPULATION(), say.ESTIMATE(), say.LOWER_LIMIT(), say.UPPER_LIMIT()]
        yield Line(HEADING, title, names)
        for name, label in ((INFECTED, say.PEOPLE_INFECTED()), (NEW, say.NEW_A_YEAR())):
            known = [record for record in records if not isnan(record[name])]
            if known:
                yield Line(TOTAL, label)
            for record in known:
                group = record["Group"]
                if record["Grouping"]:
                    group = say.PAIR(first=record["Grouping"], second=group)
                people = (_people(record[column]) for column in limit_columns(name))
                yield self._line(group, [figure(record["Population"], ",.0f"), *people], record)

    def groups_by_method(self, table: Table) -> Iterator[Line]:
        """Yield the lines of each group's prevalence, with a column for each method."""
        methods = list(dict.fromkeys(table["Method"]))
        if len(methods) < 2:
            return
        for start in range(0, len(methods), WIDE_CELLS):
            shown = methods[start : start + WIDE_CELLS]
            yield Line(HEADING, say.BY_METHOD(), shown)
            yield Line(PLAIN, "", list(map(what_it_gives, shown)))
            for grouping, of_grouping in _by(
                "Grouping", (r for r in table if r["Method"] in shown)
            ):
                yield Line(TOTAL, grouping)
                for group, records in _by("Group", of_grouping):
                    cells = [
                        _starred(limits(r, "Prevalence", ".1%"), r["Doubtful"]) for r in records
                    ]
                    is_starred = any(record["Doubtful"] for record in records)
                    yield Line(PLAIN, group, cells, notes=[say.STARRED()] if is_starred else [])

    def comparisons(self, table: Table, adjusted: bool) -> Iterator[Line]:
        """Yield the lines of each group's difference and ratios, either crude or adjusted."""
        chosen = [r for r in rows_of(self.main, table) if r["Adjusted"] == adjusted]
        if not has_risk_ratios(chosen):
            chosen = list(map(_without_note_on_ages, chosen))
        title = self._marked(say.ADJUSTED() if adjusted else say.CRUDE(), chosen)
        names = [say.DIFFERENCE(), *(name() for name in _RATIOS.values())]
        yield Line(HEADING, title, names, say.P_OF_ODDS())
        for grouping, records in _by("Grouping", chosen):
            yield Line(TOTAL, grouping, narrow=_p_value(records[0]["Grouping p-value"]))
            # The remarks are dropped, since the methods paragraph says the same.
            for record in map(_without_remarks, records):
                ratios = (limits(record, name, ".2f") for name in _RATIOS)
                cells = [limits(record, "Difference", ".1%"), *ratios]
                if record["Reference"]:
                    yield self._line(record["Group"], [say.REFERENCE()], record)
                else:
                    yield self._line(record["Group"], cells, record, _p_value(record["p-value"]))

    def rounds(self, table: Table, declines: Table) -> Iterator[Line]:
        """Yield the lines of each round's estimates and the annual decline, by each method."""
        yield _heading_of_estimates(say.ROUNDS(), say.SHARE(), list(table))
        for method, records in _by("Method", table):
            yield Line(TOTAL, self._marked(title_of(method), records))
            yield from (self._estimate(figure(record["Round"], "g"), record) for record in records)
            for record in rows_of(method, declines):
                cells = ["", "", limits(record, "Annual decline", ".1%")]
                # A decline is often quoted, so its row is marked if doubtful, and not only the
                # heading.
                yield replace(self, of_whole=frozenset())._line(say.DECLINE(), cells, record)

    def adjustments(self, table: Table) -> Iterator[Line]:
        """Yield the lines of the main method's results under other assumptions."""
        # Every printed risk is from each person's own age, so that row would be a repeat.
        records = [record for record in table if record["Assumption"].wording is not say.OWN_AGES]
        title = self._marked(say.OTHERWISE(), records)
        yield Line(HEADING, title, ["", say.PREVALENCE(), say.RISK()], notes=_on_stars(records))
        for record in records:
            cells = ["", limits(record, "Prevalence", ".1%"), _risk(record)]
            yield self._line(record["Assumption"], cells, record)

    def visits(self, table: Table) -> Iterator[Line]:
        """Yield the lines of the attendance and the prevalence at each visit."""
        names = [cohorts.EXPECTED(), cohorts.SEEN(), say.POSITIVE_OF_ALL(), say.COUNTED()]
        yield Line(HEADING, cohorts.VISITS(), names)
        for record in table:
            cells = [
                figure(record["Expected"], ",.0f"),
                figure(record["Seen"], ",.0f"),
                say.FRACTION(part=record["Positive"], whole=record["With a result"]),
                limits(record, "Prevalence", ".1%"),
            ]
            yield self._line(record["Visit"], cells, record)

    def definitions(self, table: Table) -> Iterator[Line]:
        """Yield the lines of conversion by each definition, if there are several."""
        if len(table) < 2:
            return
        names = ["n/N", say.SHARE(), cohorts.A_YEAR()]
        yield Line(HEADING, cohorts.BY_DEFINITION(), names, cohorts.YEARS())
        for record in table:
            name = record["Definition"]
            label = cohorts.IN_USE(name=name) if record["In use"] else name
            yield self._line(label, _changes(record), record, number(record["Years"], ",.0f"))

    def conversion(self, table: Table) -> Iterator[Line]:
        """Yield the lines of conversion and reversion, overall and by group."""
        if not table:
            return
        has_ratios = any(table["Reference"])
        names = ["n/N", say.SHARE(), cohorts.A_YEAR(), cohorts.RATE_RATIO() if has_ratios else ""]
        yield Line(HEADING, cohorts.TITLE(), names, cohorts.YEARS())
        for (quantity, grouping), alike in groupby(table, lambda r: (r["Quantity"], r["Grouping"])):
            records = [record for record in alike if record["People"]]
            if grouping and records:
                yield Line(TOTAL, say.PAIR(first=quantity, second=grouping))
            for record in records:
                ratio = ""
                if record["Reference"]:
                    ratio = say.REFERENCE()
                elif quantity.wording is cohorts.CONVERSION:
                    ratio = limits(record, RATIO, ".2f")
                cells = [*_changes(record), ratio if grouping and has_ratios else ""]
                years = number(record["Years"], ",.0f")
                line = self._line(record["Group"] or quantity, cells, record, years)
                yield line if grouping else _as_total(line)
                if not isnan(record["Mean rise"]):
                    yield Line(PLAIN, cohorts.RISE(mm=record["Mean rise"]))

    def agreement(self, records: Sequence[Record]) -> Iterator[Line]:
        """Yield the lines that compare two tests on the same people."""
        yield Line(HEADING, self._marked(say.TWO_TESTS(), records), ["N", say.ESTIMATE()])
        for record in records:
            form = ".2f" if record["Quantity"] == "Kappa" else ".1%"
            cells = [figure(record["Tested"], ",.10g"), limits(record, "Estimate", form)]
            yield self._line(record["Quantity"], cells, record)

    def _marked(self, title: Note, records: Sequence[Record]) -> Note:
        """Mark a title as doubtful if a doubt on the whole survey applies to any of its rows."""
        notes = {note for record in records if record["Doubtful"] for note in _notes(record)}
        doubts = [note for note in notes & self.of_whole if note.is_doubtful]
        return say.DOUBTFUL(name=title) if doubts else title

    def _estimate(self, label: str, record: Record) -> Line:
        """Return a line with n/N, the prevalence, the risk, the mean age and the design effect."""
        positive, tested = record["Positive"], record["Tested"]
        cells = [
            figure(tested, ",.10g")
            if isnan(positive)
            else say.FRACTION(part=positive, whole=tested),
            limits(record, "Prevalence", ".1%"),
            _risk(record),
            number(record["Mean age"], ".1f"),
        ]
        return self._line(label, cells, record, number(record["Design effect"], ".2f"))

    def _line(self, label: str, cells: Sequence[str], record: Record, narrow: str = "") -> Line:
        """Return a line with the row's own notes, marked as doubtful if one of them is a doubt."""
        notes = [note for note in _notes(record) if note not in self.of_whole]
        if record["Doubtful"] and any(note.is_doubtful for note in notes):
            return Line(DOUBTFUL, say.DOUBTFUL(name=label), cells, narrow, notes)
        return Line(PLAIN, label, cells, narrow, notes)


def flow(table: Table) -> Iterator[Line]:
    """Yield the lines of the participant flow. Steps with nobody are left out, except subtotals."""
    yield Line(HEADING, say.FLOW(), [say.PEOPLE(), say.OF_LISTED()])
    for step, people, share in table.rows:
        if people > 0 or step.code in _SUBTOTALS:
            style = TOTAL if step.code in _SUBTOTALS else PLAIN
            yield Line(style, step, [figure(people, ",.10g"), figure(share, ".1%")])


def participation(table: Table) -> Iterator[Line]:
    """Yield the lines of the people listed in each group, and how many reached each later step."""
    steps = {"Tested": say.TESTED(), "Read": say.READ(), "Analysed": say.ANALYSED()}
    for step, before in (("Analysed", "Read"), ("Tested", "Listed")):
        if table[step] == table[before]:
            del steps[step]
    # Where everybody is analysed, the table of groups has these numbers already.
    if table["Analysed"] == table["Listed"]:
        return
    yield Line(HEADING, say.PARTICIPATION(), [say.LISTED(), *steps.values()], notes=[say.OF_ROW()])
    for grouping, records in _by("Grouping", table):
        if grouping:
            yield Line(TOTAL, grouping)
        for record in records:
            listed = record["Listed"]
            parts = [say.PART(people=record[step], share=record[step] / listed) for step in steps]
            cells = [figure(listed, ",.10g"), *parts]
            line = Line(PLAIN, record["Group"], cells)
            yield line if grouping else _as_total(line)


def noted_on_heading(lines: list[Line], notes: Sequence[Note]) -> list[Line]:
    """Return a table with further footnotes on its heading."""
    return [replace(lines[0], notes=[*lines[0].notes, *notes]), *lines[1:]]


def letter(place: int) -> str:
    """Return the mark of a footnote: a to z, and then a2."""
    times, within = divmod(place, len(ascii_lowercase))
    return ascii_lowercase[within] + (str(times + 1) if times else "")


def igra(table: Table) -> Iterator[Line]:
    """Yield the lines of the borderline and indeterminate IGRA results."""
    yield Line(HEADING, say.IGRA(), ["n/N", say.SHARE()])
    for name, people, tested, share in table.rows:
        fraction = "–" if isnan(people) else say.FRACTION(part=people, whole=tested)
        yield Line(PLAIN, name, [fraction, number(share, ".1%")])


def _heading_of_estimates(title: str, share: str, records: Sequence[Record]) -> Line:
    names = [say.POSITIVE_OF_ALL(), share, say.RISK(), say.MEAN_AGE()]
    return Line(HEADING, title, names, say.DESIGN_EFFECT(), _on_stars(records))


def _as_total(line: Line) -> Line:
    """Return a line restyled as the total for everyone. A doubtful line keeps its style."""
    return replace(line, style=TOTAL if line.style == PLAIN else line.style, is_of_all=True)


def _ratio(record: Record) -> str:
    return say.REFERENCE() if record["Reference"] else limits(record, "Prevalence ratio", ".2f")


def _changes(record: Record) -> list[str]:
    """Return the cells of conversion or reversion: n/N, the proportion, and the annual figure."""
    events, people = record["Events"], record["People"]
    counted = "" if isnan(events) else say.FRACTION(part=events, whole=people)
    return [counted, limits(record, "Share", ".1%"), limits(record, "Per year", ".2%")]


def _risk(record: Record) -> str:
    """Return a row's annual risk, with a star if it is doubtful and the rest of the row is not."""
    return _starred(limits(record, RISK, ".2%"), _has_star(record))


def _has_star(record: Record) -> bool:
    return bool(record[RISK_DOUBTFUL] and not record["Doubtful"])


def _on_stars(records: Sequence[Record]) -> list[Note]:
    """Return the footnote that explains the star, if any of these rows has one."""
    return [say.STARRED()] if any(map(_has_star, records)) else []


def _notes(record: Record) -> Sequence[Note]:
    return record["Note"].parts if record["Note"] else ()


def _without_remarks(record: Record) -> Record:
    """Drop a row's remarks, except the one that explains two identical intervals."""
    kept = (n for n in _notes(record) if n.severity > Severity.REMARK or n.wording is SPANS_MIXTURE)
    return {**record, "Note": joined(kept)}


def _without_note_on_ages(record: Record) -> dict[str, Any]:
    """Drop the note on who is left out of the risk ratio, for a table that has no such ratio."""
    return {**record, "Note": joined(n for n in _notes(record) if n.wording is not WITHOUT_AGE)}


def _by(column: str, records: Iterable[Record]) -> Iterator[tuple[Any, list[Record]]]:
    """Group consecutive rows that have the same value in a column."""
    return ((key, list(alike)) for key, alike in groupby(records, lambda r: r[column]))


def limits(record: Record, name: str, form: str) -> str:
    """Return the named estimate of a row as text, formatted by `with_interval`."""
    return with_interval(estimate_in(record, name), form)


def with_interval(estimate: Estimate, form: str) -> str:
    """Return an estimate as text, such as "4.2% (3.0 to 5.9)"."""
    value, lower, upper = estimate.value, estimate.lower, estimate.upper
    if isnan(value) or isnan(lower) or isnan(upper):
        return number(value, form)
    scale, bare = (100, form.replace("%", "f")) if "%" in form else (1, form)
    # The format option z drops the minus sign from a number that rounds to 0.
    ends = figure(scale * lower, f"z{bare}"), figure(scale * upper, f"z{bare}")
    return say.LIMITS(value=figure(value, f"z{form}"), lower=ends[0], upper=ends[1])


def _people(people: float) -> str:
    """Format a number of people to three significant figures, since it is only an estimate."""
    rounded = round(people, 2 - floor(log10(people))) if people > 0 else people
    return number(rounded, ",.0f")


def number(value: float, form: str) -> str:
    """Return a number as text, or a dash for one that does not exist."""
    return "–" if isnan(value) else figure(value, form)


def _p_value(p: float) -> str:
    return say.LESS_THAN(value=0.001) if p < 0.001 else number(p, ".3f")


def _starred(text: str, is_doubtful: bool) -> str:
    return say.STAR(text=text) if is_doubtful else text
