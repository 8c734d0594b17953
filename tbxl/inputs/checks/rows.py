"""Check that each row is one person, and that it holds all that is known about that person."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

import numpy as np

from tbxl.inputs.checks.evidence import Evidence, Examined
from tbxl.inputs.layout.headings import NO_COLUMNS
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.roles import GROUPS
from tbxl.inputs.values.cells import filled_down, is_blank
from tbxl.inputs.values.printed import PrintedCounts
from tbxl.wording import reading as say

# If this many pairs of rows would be alike by chance and none is, the rows have been tabulated.
_EXPECTED_PAIRS = 5
# In a single column, fewer values than this can all differ by chance.
_FEWEST_VALUES = 5
_MOST_OFFERED = 5
_LABELS = ("age", "sex", "scar", "cluster", "stratum", "round", "result", "igra", *GROUPS)

# Labels are written once for each group if more than this proportion have a blank under them.
_MOSTLY_FOLLOWED = 0.75


def unused_counts(read: Examined) -> Iterator[Evidence]:
    """Find a column of counts, in a table whose rows are each a different combination of labels."""
    if not read.cells.keys().isdisjoint({"count", "person"}):
        return
    numeric = [at for at in read.unused if read.top(at).is_numeric]
    labels = [read.positions[role] for role in read.cells]
    labels += [at for at in read.unused if at not in numeric and read.top(at).filled]
    if not numeric or not _is_tabulated([read.sample(at).cells for at in labels]):
        return
    # A column with the same number in every row is a year, or a total.
    varied = [at for at in numeric if len(read.sample(at).tally) > 1]
    # Only the whole column shows row numbers, because a sample skips rows.
    whole = {at: read.header.columns[at].contents for at in varied}
    printed = {at: PrintedCounts.of(each.cells) for at, each in whole.items() if not each.is_serial}
    people = {at: float(np.nansum(each.counts)) for at, each in printed.items() if each}
    counts = [at for at in people if people[at] > read.size]
    if not counts or not _is_tabulated([read.header.columns[at].contents.cells for at in labels]):
        return
    counts = sorted(counts, key=lambda at: -people[at])[:_MOST_OFFERED]
    once = _written_once(read)
    filling = {"fill_down": read.header.names_of(once)} if once else {}
    answers = [
        Answer(f'it is "{read.name(at)}" ({people[at]:,.0f} people)', {"count": at}, filling)
        for at in counts
    ]
    question = Question(
        "every row is different, so this looks like a table of counts. Which column has the "
        "numbers of people (not percentages)?",
        "count",
        code="column",
        answers=[*answers, Answer("each row is one person", {"count": None})],
        is_clear=len(answers) == 1,
    )
    warning = say.LIKE_COUNTS(heading=read.name(counts[0]))
    yield Evidence(warning, counts, "count", question, read.is_chosen("count"), True)


def labels_written_once(read: Examined) -> Iterator[Evidence]:
    """In a table of counts, find labels that are written only on the first row of their group."""
    if "count" not in read.cells or not (once := _written_once(read)):
        return
    place = next(i for i, cell in enumerate(read.header.column(once[0])) if is_blank(cell))
    question = Question(
        "it is blank. Does a blank mean the same as the cell above?",
        rows=[read.row(place)],
        code="fill down",
        answers=[
            Answer("it does", settings={"fill_down": read.header.names_of(once)}),
            Answer("it means unknown", settings={"fill_down": NO_COLUMNS}),
        ],
        is_clear=True,
        column=once[0],
    )
    is_settled = read.settings.fill_down is not None
    yield Evidence(say.WRITTEN_ONCE(heading=read.name(once[0])), (), "", question, is_settled)


def _written_once(read: Examined) -> list[int]:
    """Return the columns of labels in which most filled cells are followed by blanks."""
    columns = [read.positions[role] for role in _LABELS if role in read.cells]
    columns += [at for at in read.unused if not read.top(at).is_numeric]
    found = []
    for at in columns:
        if is_blank(read.top(at).cells[0]) or not any(map(is_blank, read.top(at).cells)):
            continue
        filled = np.flatnonzero([not is_blank(cell) for cell in read.header.column(at)])
        lengths = np.diff([*filled, read.size])
        if len(filled) > 1 and np.mean(lengths > 1) > _MOSTLY_FOLLOWED:
            found.append(at)
    return found


def _is_tabulated(columns: Sequence[Sequence[Any]]) -> bool:
    """Tell whether all rows differ, although people with so few labels would often be alike."""
    columns = [filled_down(cells) for cells in columns]
    rows = len(columns[0])
    if len(set(zip(*columns, strict=True))) < rows or rows < 2:
        return False
    tallies = [tally for tally in map(Counter, columns) if len(tally) > 1]
    if len(tallies) == 1:
        are_words = all(isinstance(cell, str) and not cell[:1].isdecimal() for cell in tallies[0])
        return rows >= _FEWEST_VALUES or are_words
    # A column that names every row is an ID.
    if any(len(tally) == rows for tally in tallies):
        return False
    chance = prod(sum(times**2 for times in tally.values()) / rows**2 for tally in tallies)
    is_complete = prod(map(len, tallies)) == rows
    return is_complete or chance * rows * (rows - 1) / 2 >= _EXPECTED_PAIRS
