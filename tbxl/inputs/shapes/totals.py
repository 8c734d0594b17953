"""Handle the totals in a table of counts. They are not more people, but they check the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from tbxl.core.notes import Note
from tbxl.core.text import folded, label_text
from tbxl.inputs.layout.body import TOTAL, Body
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.spelling import is_total
from tbxl.inputs.values.cells import is_blank
from tbxl.typing import Floats
from tbxl.wording import reading as say

_EVERYONE = re.compile(
    r"(all|total|overall|both|combined|whole|entire|tous|todos)"
    r"( (subjects|participants|people|persons|children|students|pupils|contacts|patients|groups"
    r"|sexes|sites|sample|cohort|population))?( ?\(n ?=.*\))?"
)
# Rows that exceed their total by more than this proportion overlap. Less is a misprint.
_MISPRINT = 0.02
# With at least this many rows, one is unlikely to equal the sum of the others by chance.
_FEWEST_SUMMED = 4


@dataclass(frozen=True)
class CountedRow:
    """A row of a table of counts.

    ``place`` is its position in the table. ``labels`` are its own, or those that it inherits
    from above. ``result`` is that of another test, if the rows give one. ``people`` has its count
    in each column of results.
    """

    place: int
    labels: tuple[str, ...]
    result: str
    people: Floats

    @property
    def is_total(self) -> bool:
        """Whether any label says that it sums other rows. A sub-heading does not."""
        has_counts = not np.isnan(self.people).all()
        return has_counts and any(map(_names_everyone, (*self.labels, self.result)))

    def covers(self, other: "CountedRow") -> bool:
        """Tell whether this total could include another row."""
        pairs = zip((*self.labels, self.result), (*other.labels, other.result), strict=True)
        return all(not own or own == theirs or _names_everyone(own) for own, theirs in pairs)


def with_totals(header: Header) -> Header:
    """Return a table with its rows of totals among the data again."""
    passed = header.body.passed
    totals = [r for r, why in passed.items() if why == TOTAL and _is_plain(header.grid.rows[r])]
    others = {row: why for row, why in passed.items() if row not in totals}
    body = Body(sorted([*header.body.rows, *totals]), others)
    return replace(header, given_body=body) if totals else header


def rows_of(
    labels: Sequence[list[Any]], results: Sequence[Any], people: Floats
) -> list[CountedRow]:
    """Describe each row. ``people`` is by (result, row), and ``results`` may be empty."""
    rows: list[CountedRow] = []
    for place, counts in enumerate(people.T):
        own = ["" if is_blank(cells[place]) else label_text(cells[place]) for cells in labels]
        # Only the blanks to the left of a row's first label repeat the row above.
        first = next((at for at, text in enumerate(own) if text), len(own))
        inherited = rows[-1].labels[:first] if rows else own[:first]
        result = label_text(results[place]) if results else ""
        rows.append(CountedRow(place, (*inherited, *own[first:]), result, counts))
    return rows


def first_table(rows: list[CountedRow]) -> list[CountedRow]:
    """Cut the rows where the same groups, of the same sizes, start again with another cut-off."""
    runs = [list(run) for _, run in groupby(rows, lambda row: row.labels)]
    groups = [(run[0].labels, sum(np.nansum(row.people) for row in run)) for run in runs]
    if groups[0] not in groups[2:]:
        return rows
    length = groups.index(groups[0], 2)
    if groups[:length] != groups[length : 2 * length]:
        return rows
    return rows[: runs[length][0].place]


def parts_and_totals(rows: list[CountedRow]) -> tuple[list[CountedRow], list[CountedRow]]:
    """Separate the rows that count people from those that give the whole table's total.

    A subtotal is in neither list, unless the table does not print its parts.
    """
    totals = [row for row in rows if row.is_total] or _unnamed_total(rows)
    places = {row.place for row in totals}
    counted = [row for row in rows if row.place not in places and np.nansum(row.people)]
    summing = {row.place for row in totals if any(map(row.covers, counted))}
    whole = [
        row
        for row in totals
        if row.place in summing and not _names_everyone(row.result)
        if all(not label or _names_everyone(label) for label in row.labels)
    ]
    return [row for row in rows if row.place not in summing], _once(whole)


def reconciled(
    parts: list[CountedRow], totals: list[CountedRow]
) -> tuple[list[CountedRow], list[Note]]:
    """Check the rows against the printed total. Return the rows to analyse, and any warning.

    A row that is made from a total has no labels.
    """
    if not totals or not {row.result for row in parts} <= {"", *(row.result for row in totals)}:
        return parts, []
    unlabelled = [replace(total, labels=()) for total in totals]
    rests = [replace(total, people=total.people - _sum(parts, total)) for total in unlabelled]
    gaps = np.array([rest.people for rest in rests])
    if np.isnan(gaps).any() or not gaps.any():
        return parts, []
    printed = float(sum(total.people.sum() for total in totals))
    figures = {"summed": printed - gaps.sum(), "printed": printed}
    if -gaps.sum() > _MISPRINT * printed:
        return unlabelled, [say.ROWS_OVERLAP(**figures)]
    if (gaps >= 0).all():
        return [*parts, *rests], [say.ROWS_LEAVE_OUT(**figures)]
    return parts, [say.ROWS_MISS_TOTAL(summed=figures["summed"])]


def _sum(parts: Sequence[CountedRow], total: CountedRow) -> Floats:
    """Return the sum of the rows that have the same result as ``total``."""
    own = [row.people for row in parts if row.result == total.result]
    return np.asarray(np.nansum([np.zeros(len(total.people)), *own], axis=0))


def _once(totals: list[CountedRow]) -> list[CountedRow]:
    """Return one total for each result, or [] if they differ and so are totals of sections."""
    by_result = {row.result: row for row in reversed(totals)}
    are_alike = all(np.array_equal(row.people, by_result[row.result].people) for row in totals)
    return list(by_result.values()) if are_alike else []


def _unnamed_total(rows: list[CountedRow]) -> list[CountedRow]:
    """Find a first or last row that is the sum of all the others, whatever it is called."""
    everyone = np.nansum([row.people for row in rows], axis=0)
    for row in (rows[-1], rows[0]):
        has_own_name = sum(other.labels == row.labels for other in rows) == 1
        fewest = _FEWEST_SUMMED if has_own_name else _FEWEST_SUMMED - 1
        if len(rows) >= fewest and not row.result and (2 * row.people == everyone).all():
            return [replace(row, labels=("",) * len(row.labels))]
    return []


def _is_plain(line: Sequence[Any]) -> bool:
    """Tell whether a row is labelled "Total" or has no label, unlike "Total, School 4"."""
    return any(map(is_total, line)) or is_blank(line[0])


def _names_everyone(label: str) -> bool:
    """Tell whether a label means everybody, as "Total" and "All children" do."""
    return is_total(label) or bool(_EVERYONE.fullmatch(folded(label).strip(" :.*")))
