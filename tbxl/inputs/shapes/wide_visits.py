"""Rewrite a cohort that has columns for each visit (wide format) with one row for each visit."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from tbxl.core.text import shortened
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.people.igra import TUBES
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.contents import Scale
from tbxl.inputs.recognition.fit import fit_of
from tbxl.inputs.recognition.names import Naming, is_identifier, kind_of_test, namer_of, words_in
from tbxl.inputs.recognition.visit_names import BASELINE, Named, Visit, visit_in
from tbxl.inputs.roles import Holds
from tbxl.inputs.values.cells import is_blank
from tbxl.wording import reading as say

_PERSON, _VISIT, _DATE = "Row in the file", "Visit of the test", "Date of test"
# What a series of columns holds.
_RESULT, _TUBE, _DATES, _OTHER = "result", "tube", "dates", "other"
_OF_A_VISIT = {"was_tested", "was_read", "reader"}
# In years. Columns for days up to this are readings of one test.
_ONE_TEST = 8 / 365.25


@dataclass
class VisitColumns:
    """The columns that hold one thing at each visit. ``stem`` is the heading without the visit."""

    stem: str
    holds: str
    columns: dict[Visit, int] = field(default_factory=dict)


def from_visits(header: Header) -> Header | None:
    """Stack each visit's columns, unless they are just two results, which one row can hold."""
    series = _series_in(header)
    tests = [each for each in series if each.holds in (_RESULT, _TUBE) and len(each.columns) > 1]
    visits = sorted({visit for each in tests for visit in each.columns})
    if not visits or any(map(_is_count, header.headings)):
        return None
    dates = [each for each in series if each.holds == _DATES and _align(each, visits)]
    is_pair = len(visits) == 2 and len(tests) == 1 and not dates
    if is_pair or not _are_visits(visits, is_dated=bool(dates)):
        return None
    others = [e for e in series if e.holds != _DATES and e.columns.keys() <= set(visits)]
    stacked = [*(each for each in others if each.holds != _OTHER or len(each.columns) > 1), *dates]
    _add_unmarked(header, stacked, visits[0])
    return _stacked(header, stacked, visits)


def _series_in(header: Header) -> list[VisitColumns]:
    """Group the columns that name a visit by the rest of their headings."""
    found: dict[frozenset[str], VisitColumns] = {}
    for at, heading in enumerate(header.headings):
        visit, stem = visit_in(heading)
        if visit is None or "bcg" in words_in(heading):
            continue
        if holds := _holds(header, at, stem):
            stem = _DATE if holds == _DATES and not namer_of().claims(stem) else stem
            series = found.setdefault(words_in(stem), VisitColumns(stem, holds))
            # Of a screening and a baseline, the first is taken.
            series.columns.setdefault(visit, at)
    for at, heading in enumerate(header.headings):
        # A test whose heading names no visit is that of the first, if the others give a time.
        series = found.get(words_in(heading), VisitColumns("", ""))
        is_timed = all(visit.named is Named.TIME for visit in series.columns)
        if series.columns and is_timed and _holds(header, at, heading) == series.holds:
            series.columns[BASELINE] = at
    return list(found.values())


def _holds(header: Header, at: int, stem: str) -> str:
    """Return what a column holds if it belongs to a visit, or else ""."""
    claims, words = namer_of().claims(stem), words_in(stem)
    if not claims and words - {"visit"}:
        return ""
    contents = header.columns[at].contents
    if fit_of(contents, Holds.DATE):
        return _DATES if "test_date" in claims or not claims else ""
    if claims.keys() & TUBES and fit_of(contents, Holds.LAB_VALUE):
        return _TUBE
    if "result" in claims and (kind_of_test(stem) or claims["result"].naming is Naming.USUALLY):
        # Under "positive", whole numbers count people.
        counts = words & known.POSITIVE and contents.is_whole and contents.scale is not Scale.CODES
        is_result = not contents.filled or (fit_of(contents, Holds.RESULT) and not counts)
        return _RESULT if is_result else ""
    is_baseline_age = "age" in claims and words_in(header.headings[at]) & known.BASELINE
    return _OTHER if claims.keys() & {"age", *_OF_A_VISIT} and not is_baseline_age else ""


def _align(dates: VisitColumns, visits: list[Visit]) -> bool:
    """Give each visit its date, by name or else by order. Tell whether any later one has one."""
    if not dates.columns.keys() <= set(visits) and len(dates.columns) == len(visits):
        in_order = (dates.columns[visit] for visit in sorted(dates.columns))
        dates.columns = dict(zip(visits, in_order, strict=True))
    dates.columns = {visit: at for visit, at in dates.columns.items() if visit in visits}
    return bool(dates.columns.keys() - {visits[0]})


def _are_visits(visits: list[Visit], is_dated: bool) -> bool:
    """Tell whether these are visits, and not arms, cut-offs or the days of reading one test."""
    if any(visit.named is Named.NUMBER for visit in visits):
        return is_dated
    return not (visits[-1].named is Named.TIME and visits[-1].number < _ONE_TEST)


def _add_unmarked(header: Header, stacked: list[VisitColumns], first: Visit) -> None:
    """Give the first visit each test or date whose heading names no visit."""
    taken = {at for each in stacked for at in each.columns.values()}
    undated = [each for each in stacked if each.holds == _DATES and first not in each.columns]
    for at, heading in enumerate(header.headings):
        holds = _holds(header, at, heading) if heading and at not in taken else ""
        if holds == _DATES and undated:
            undated.pop(0).columns[first] = at
        elif holds in (_RESULT, _TUBE):
            stacked.append(VisitColumns(heading, holds, {first: at}))


def _stacked(header: Header, stacked: list[VisitColumns], visits: list[Visit]) -> Header:
    """Write a row for each person's first visit, and for each later one that has anything."""
    taken = {at for each in stacked for at in each.columns.values()}
    shared = [at for at, name in enumerate(header.headings) if name and at not in taken]
    blanks = [None] * len(header.body.rows)

    def by_row(columns: list[int | None]) -> list[tuple[Any, ...]]:
        cells = (blanks if at is None else header.columns[at].contents.cells for at in columns)
        return list(zip(*cells, strict=True)) or [()] * len(blanks)

    sources = [[each.columns.get(visit) for each in stacked] for visit in visits]
    ids = [at for at in shared if is_identifier(header.headings[at])]
    own_id = next((at for at in ids if len(header.columns[at].contents.tally) == len(blanks)), None)
    people = [row + 1.0 for row in header.body.rows] if own_id is None else header.column(own_id)
    shared = [at for at in shared if at != own_id]
    traits, by_visit = by_row([*shared]), list(map(by_row, sources))
    lines, rows, numbers = [], [], []
    for place, row in enumerate(header.body.rows):
        for number, visit in enumerate(visits):
            own = by_visit[number][place]
            if number == 0 or not all(map(is_blank, own)):
                lines.append([people[place], visit.name, *own, *traits[place]])
                rows.append(row)
                numbers.append(number)

    # A column with only one visit keeps its heading, because the user may have chosen it by name.
    stems = [
        each.stem if len(each.columns) > 1 else header.headings[min(each.columns.values())]
        for each in stacked
    ]
    person = _PERSON if own_id is None else header.headings[own_id]
    headings = [person, _VISIT, *stems, *(header.headings[at] for at in shared)]
    origins = {2 + at: [sources[n][at] for n in numbers] for at in range(len(stacked))}
    names = ", ".join(visit.name for visit in visits)
    notes = [f"Each row holds a person's visits, which are each read as a separate row: {names}."]
    if own_id is None:
        notes += _repeated_ids(header, ids)
    roles = {"person": 0, "visit": 1, "later": None}
    return header.rewritten(headings, lines, rows, roles, notes, origins)


def _repeated_ids(header: Header, columns: list[int]) -> list[str]:
    """Warn if an ID appears on several rows, since each row is taken as a person."""
    for at in columns:
        contents, seen = header.columns[at].contents, Counter[Any]()
        for row, cell in zip(header.body.rows, contents.cells, strict=True):
            seen[cell] += not is_blank(cell)
            if seen[cell] > 1:
                heading, rows = shortened(header.headings[at], 40), contents.filled
                return [
                    say.REPEATED_IDS(heading=heading, rows=rows - len(contents.tally), row=row + 1)
                ]
    return []


def _is_count(heading: str) -> bool:
    """Tell whether a heading clearly names a count of people, and is not just "No" or "n"."""
    claim = namer_of().claims(heading).get("count")
    return bool(claim and claim.naming is Naming.USUALLY and words_in(heading) - known.NUMBER_OF)
