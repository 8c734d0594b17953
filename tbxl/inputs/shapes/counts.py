"""Rewrite a table of counts by group, or a two-by-two table, as a line list with counts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import numpy as np

from tbxl.core.text import label_text
from tbxl.inputs.layout.body import TOTAL, passed_over
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition.contents import Contents
from tbxl.inputs.recognition.fit import Suits, fit_of
from tbxl.inputs.recognition.matching import Column
from tbxl.inputs.recognition.names import Naming, kind_of_test, namer_of
from tbxl.inputs.recognition.table_roles import COUNTS
from tbxl.inputs.recognition.tables import of_counts
from tbxl.inputs.roles import Holds
from tbxl.inputs.shapes import totals
from tbxl.inputs.shapes.outcomes import is_share, outcomes_in
from tbxl.inputs.shapes.overlap import distinct_rows
from tbxl.inputs.spelling import is_total
from tbxl.inputs.values.cells import filled_down
from tbxl.inputs.values.measures import BLOOD, SKIN
from tbxl.inputs.values.printed import PrintedCounts
from tbxl.inputs.values.results import side_of
from tbxl.typing import Floats
from tbxl.wording import reading as say

# A longer table is a line list whose people have counts of something else.
_MOST_ROWS = 5000
# If the headings give no clue, only a table of up to this many rows is likely to hold counts.
_MOST_GUESSED = 50
_HEADINGS = {SKIN: "Skin test result", BLOOD: "IGRA result", "": "Result"}
_COUNT = "Number of people"
_STATISTIC = re.compile(r"[^\W\d]+ ?= ?-?[\d.,]+ ?%?")

# Two tests, with three possible results each, have this many combinations.
_MOST_COMBINATIONS = 9
# A percentage that is printed as a whole number may be wrong by this many points.
_ROUNDING = 0.5


@dataclass(frozen=True)
class Tally:
    """The number of people, in each row of the table, who have these results."""

    outcomes: dict[str, str]
    people: Floats


def from_counts(header: Header, names: Mapping[str, str]) -> Header | None:
    """Rewrite a table whose columns count the people with each result, if it is one."""
    if not 0 < len(header.body.rows) <= _MOST_ROWS:
        return None
    whole = totals.with_totals(header)
    # A row of totals may hold something that is not a count, such as a remark.
    is_readable = _columns_of_counts(whole).keys() >= _columns_of_counts(header).keys()
    header = whole if whole is not header and is_readable else header
    chosen = {role: next(iter(header.named(name)), None) for role, name in names.items()}
    counts = _columns_of_counts(header)
    found = None
    if "infected" not in chosen:
        found = _by_result(header, counts) or _by_label(header, counts)
    tallies, used = found or _of_tested(header, counts, chosen) or ([], set())
    if not tallies:
        return None
    # A paper leaves the heading of its rows' labels empty.
    others = [at for at, each in enumerate(header.columns) if each.heading or _holds_words(each)]
    others = [at for at in others if at not in used]
    labels = {at: list(header.columns[at].contents.cells) for at in others if _is_label(header, at)}
    results = _results_in_rows(header, labels, tallies)
    if results is None:
        return None
    return _line_list(header, labels, results, tallies)


def ways_to_count(header: Header) -> Iterator[Answer]:
    """Offer the ways to read two columns of counts whose headings say nothing."""
    if not 0 < len(header.body.rows) <= _MOST_GUESSED:
        return
    counts = {
        at: each.counts
        for at, each in _columns_of_counts(header).items()
        if not header.columns[at].contents.is_serial and np.fmax.reduce(each.counts) > 1
    }
    if len(counts) not in (2, 3):
        return
    # Positives are usually the fewest, so those offers come first.
    for at, other in permutations(sorted(counts, key=lambda at: np.nansum(counts[at])), 2):
        one, two = (f'"{header.title(each)[:30]}"' for each in (at, other))
        if not (counts[at] > counts[other]).any():
            yield Answer(f"{one} are positive, of {two} tested", {"infected": at, "tested": other})
        if len(counts) == 2:
            yield Answer(
                f"{one} are positive, and {two} not", {"infected": at, "uninfected": other}
            )


def tests_to_choose(header: Header) -> list[Answer]:
    """Offer each column of positives, where a table has those of several tests side by side."""
    said = {at: outcomes_in(header.headings[at]) for at in _columns_of_counts(header)}
    answers = []
    for at in (at for at in said if list(said[at].values()) == ["positive"]):
        opposite = dict.fromkeys(said[at], "negative")
        negative = [other for other in said if said[other] == opposite and abs(other - at) == 1]
        chosen = {"infected": at} | ({"uninfected": max(negative)} if negative else {})
        answers.append(Answer(f'it is "{header.title(at)[:60]}"', chosen))
    return answers if len(answers) > 1 else []


def _columns_of_counts(header: Header) -> dict[int, PrintedCounts]:
    """Return the parsed counts of each column that holds counts, and not just percentages."""
    found = {
        at: printed
        for at, column in enumerate(header.columns)
        if column.heading and column.contents.of_top().numbers.size
        if (printed := PrintedCounts.of(column.contents.cells))
    }
    return {
        at: each
        for at, each in found.items()
        if not (is_share(header.headings[at]) and np.isnan(each.totals).all())
    }


def _by_result(
    header: Header, counts: Mapping[int, PrintedCounts]
) -> tuple[list[Tally], set[int]] | None:
    """Find two or more columns that divide the same people by their results."""
    outcomes = {at: outcomes_in(header.headings[at]) for at in counts}
    outcomes = {at: each for at, each in outcomes.items() if each}
    kinds = {tuple(sorted(each.items())) for each in outcomes.values()}
    tests = {frozenset(each) for each in outcomes.values()}
    # "Indeterminate" may name no test, although it is beside "QFT positive".
    if len(tests) == 2 and all(len(each) == 1 for each in tests):
        tests.discard(frozenset([""]))
    if len(kinds) < max(len(outcomes), 2) or len(tests) > 1 or _are_flags(counts, outcomes):
        return None
    said = [outcome for each in outcomes.values() for outcome in each.values()]
    if set(said) <= {"positive", "indeterminate"} or _overlap(said):
        return None
    (named,) = tests
    tallies = [
        Tally(
            dict(zip(named, each.values(), strict=True)) if "" in each else each, counts[at].counts
        )
        for at, each in outcomes.items()
    ]
    return tallies, set(outcomes)


def _overlap(classes: Sequence[str]) -> bool:
    """Tell whether classes of size are cut-offs, such as ≥5 mm and ≥10 mm, that share people."""
    return sum(side_of(each) == ">" or "+" in each for each in classes) > 1


def _by_label(
    header: Header, counts: Mapping[int, PrintedCounts]
) -> tuple[list[Tally], set[int]] | None:
    """Find one column of counts, beside labels that each give two tests' results."""
    for at, column in enumerate(header.columns):
        if (
            len(counts) == 1
            and at not in counts
            and len(column.contents.cells) <= _MOST_COMBINATIONS
        ):
            outcomes = [outcomes_in(cell) for cell in column.contents.cells]
            if all(len(each) == 2 for each in outcomes):
                ((counted, printed),) = counts.items()
                own = np.diag(printed.counts)
                return list(map(Tally, outcomes, own)), {at, counted}
    return None


def _of_tested(
    header: Header, counts: Mapping[int, PrintedCounts], chosen: Mapping[str, int | None]
) -> tuple[list[Tally], set[int]] | None:
    """Find a column of positives, and the number tested that is their denominator."""
    if not counts:
        return None
    found = of_counts(COUNTS, header.columns, chosen)
    named = [at for at in counts if "positive" in outcomes_in(header.headings[at]).values()]
    # Cells such as "4/118" are positives of those tested, unless the heading says otherwise.
    named = named or [at for at in counts if _are_of_totals(header.headings[at], counts[at])]
    at = found["infected"].column
    at = named[0] if at is None and len(named) == 1 else at
    if at is None or at not in counts:
        return None
    positive = counts[at]
    total = chosen.get("tested")
    if (others := chosen.get("uninfected")) is not None and others in counts:
        tested, used = positive.counts + counts[others].counts, {at, others}
    elif total is None and not np.isnan(positive.totals).all():
        tested, used = positive.totals, {at}
    else:
        total = _denominator(header, counts, at) if total is None else total
        total = found["tested"].column if total is None else total
        if total is None or total not in counts or _are_flags(counts, [total]):
            return None
        tested, used = counts[total].counts, {at, total}
    for place in np.flatnonzero(positive.counts > tested)[:1]:
        if np.nansum(positive.counts) > np.nansum(tested):
            return None
        cause = (
            f"that is more than the {tested[place]:g} who were tested. Correct one of the two "
            "numbers."
        )
        cell, row = header.columns[at].contents.cells[place], header.body.rows[place]
        raise Question(cause, "infected", [cell], [row], column=at)
    test = kind_of_test(header.headings[at]) or ""
    tallies = [Tally({test: "positive"}, np.where(np.isnan(tested), np.nan, positive.counts))]
    negative = tested - positive.counts
    for other in counts.keys() - used:
        if list(outcomes_in(header.headings[other]).values()) == ["indeterminate"]:
            unclear = np.minimum(np.nan_to_num(counts[other].counts), negative)
            tallies.append(Tally({test: "indeterminate"}, unclear))
            negative = negative - unclear
    return [*tallies, Tally({test: "negative"}, negative)], used


def _are_of_totals(heading: str, printed: PrintedCounts) -> bool:
    """Tell whether cells such as "4/118" can be read as positives out of those tested."""
    is_filled = ~np.isnan(printed.counts)
    is_other = outcomes_in(heading) or namer_of().claims(heading).keys() - {"result", "count"}
    return not is_other and bool((printed.counts <= printed.totals)[is_filled].all())


def _denominator(header: Header, counts: Mapping[int, PrintedCounts], at: int) -> int | None:
    """Find the column that, as the denominator of the positives, gives the printed percentages."""
    printed = [counts[at].percents]
    printed += [
        PrintedCounts.percents_in(column.contents.cells)
        for column in header.columns
        if is_share(column.heading)
    ]
    errors = {}
    for percents in (each for each in printed if not np.isnan(each).all()):
        for other in counts.keys() - {at}:
            with np.errstate(all="ignore"):
                gaps = np.abs(100 * counts[at].counts / counts[other].counts - percents)
            if (gaps <= _ROUNDING).any() and not (gaps > _ROUNDING).any():
                errors[other] = float(np.nanmean(gaps))
    return min(errors, key=errors.__getitem__, default=None)


def _are_flags(counts: Mapping[int, PrintedCounts], columns: Any) -> bool:
    """Tell whether columns hold only 0 and 1, as those of one person do."""
    return all(np.fmax.reduce(counts[at].counts) <= 1 for at in columns)


def _holds_words(column: Column) -> bool:
    return bool(column.contents.filled) and not column.contents.is_numeric


def _holds_classes(contents: Contents) -> bool:
    """Tell whether cells are the sides of a cut-off, or of several, such as "<10" and "≥10"."""
    return contents.is_split or set(map(side_of, contents.tally)) == {"<", ">"}


def _is_label(header: Header, at: int) -> bool:
    """Tell whether a column describes its row, and is not another count or percentage."""
    heading, contents = header.headings[at], header.columns[at].contents
    # Such as "κ = 0.19" or "p = 0.03".
    if all(_STATISTIC.fullmatch(label_text(cell)) for cell in contents.tally):
        return False
    claims = namer_of(COUNTS).claims(heading).keys()
    is_figure = claims & {"tested", "infected", "uninfected", "prevalence", "lower", "upper"}
    if not contents.is_numeric or _holds_classes(contents) or at == 0:
        return not (claims & {"limits"} or (is_figure and contents.is_numeric))
    return not is_figure and bool(namer_of().claims(heading).keys() - {"count", "result"})


def _results_in_rows(
    header: Header, labels: dict[int, list[Any]], tallies: Sequence[Tally]
) -> dict[str, list[Any]] | None:
    """Take out of ``labels`` the column that gives another test's result, if there is one.

    Return None if that is a person's own result, so that the table is a line list after all.
    """
    in_columns = set(tallies[0].outcomes)
    for at, cells in labels.items():
        contents, heading = header.columns[at].contents, header.headings[at]
        said = {cell: outcomes_in(cell) for cell in contents.tally if not is_total(cell)}
        is_named = "result" in namer_of().claims(heading) and fit_of(contents, Holds.RESULT)
        if not (all(len(each) == 1 for each in said.values()) and len(said) > 1) and not is_named:
            continue
        test = next((t for each in said.values() for t in each if t), kind_of_test(heading) or "")
        is_classes = all(said.values()) or _holds_classes(contents) or not contents.is_numeric
        is_other = not test or test not in in_columns
        if len(in_columns) > 1 or not is_classes or not is_other:
            is_sure = namer_of().claims(heading).get("result")
            if is_sure and (is_sure.naming is Naming.USUALLY or is_named is Suits.TYPICAL):
                return None
            continue
        test = test or (BLOOD if SKIN in in_columns else SKIN)
        del labels[at]
        words = {cell: next(iter(each.values())) for cell, each in said.items() if each}
        return {test: [words.get(cell, cell) for cell in filled_down(cells)]}
    return {}


def _line_list(
    header: Header,
    labels: dict[int, list[Any]],
    results: dict[str, list[Any]],
    tallies: Sequence[Tally],
) -> Header:
    """Write a row for each result in each row of the table."""
    in_columns = list(tallies[0].outcomes)
    # In a two-by-two table, the test that has no name is the other one.
    unnamed = {"": BLOOD if SKIN in results else SKIN} if results else {}
    tests = [*results, *(unnamed.get(test, test) for test in in_columns)]
    people = np.array([tally.people for tally in tallies])
    kept, groups, warnings = _rows_to_count(header, labels, results, people)
    notes = ["The table counts people, and is read as a line list with counts.", *warnings]
    titles = {at: header.headings[at] or f"Column {at + 1}" for at in labels}
    columns = {titles[at]: filled_down(cells) for at, cells in labels.items()} | groups
    if labels and not any(row.labels for row in kept):
        columns = {}

    lines, rows = [], []
    for row in kept:
        described = [cells[row.place] if row.labels else None for cells in columns.values()]
        described += [cells[row.place] for cells in results.values()]
        for tally, number in zip(tallies, row.people.tolist(), strict=True):
            if number >= 0:
                lines.append([*described, *(tally.outcomes[test] for test in in_columns), number])
                rows.append(header.body.rows[row.place])
    headings = [*map(label_text, columns), *(_HEADINGS[test] for test in tests), _COUNT]
    places = {test: len(columns) + place for place, test in enumerate(tests)}
    roles: dict[str, int | None] = {"count": len(headings) - 1, "person": None}
    roles["result"] = places.get(SKIN, len(columns))
    if len(tests) > 1:
        roles["igra"] = places[BLOOD]
    return header.rewritten(headings, lines, rows, roles, notes)


def _rows_to_count(
    header: Header, labels: dict[int, list[Any]], results: dict[str, list[Any]], people: Floats
) -> tuple[list[totals.CountedRow], dict[str, list[Any]], list[str]]:
    """Choose rows that count everybody once. Also return any sub-headings, and what to say."""
    every = totals.rows_of(list(labels.values()), next(iter(results.values()), []), people)
    first = totals.first_table(every)
    parts, printed = totals.parts_and_totals(first)
    sums = {row.place for row in first} - {row.place for row in parts}
    notes = passed_over({header.body.rows[place]: TOTAL for place in sums})
    is_cut, groups = len(first) < len(every), {}
    if not results:
        own = {at: [row.labels[i] for row in parts] for i, at in enumerate(labels)}
        kept, found = distinct_rows(own, np.array([row.people for row in parts]).T)
        for name, cells in found.items():
            by_place = dict(zip((row.place for row in parts), cells, strict=True))
            groups[name] = [by_place.get(row.place) for row in every]
        is_cut |= kept is not None
        parts = parts if kept is None else [parts[at] for at in kept]
    ends = [header.body.rows[row.place] + 1 for row in (parts[0], parts[-1])]
    parts, warnings = totals.reconciled(parts, printed)
    if is_cut and any(row.labels for row in parts):
        notes.append(say.SAME_PEOPLE_AGAIN(first=ends[0], last=ends[1]))
    return parts, groups, [*notes, *warnings]
