"""Sentences that say how a line list was read."""

from collections.abc import Iterator, Mapping

import numpy as np

from tbxl.core.notes import Note
from tbxl.core.text import shortened
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.people.line_list import LineList
from tbxl.inputs.recognition.names import says_months, words_in
from tbxl.wording import reading as say

# The first sentences of a report depend on these roles.
_NAMES = {
    "result": say.RESULT,
    "antigen": say.RESULT,
    "igra": say.RESULT,
    "age": say.AGE,
    "birth": say.AGE,
    "cluster": say.CLUSTER,
    "stratum": say.STRATUM,
    "weight": say.WEIGHT,
    "person": say.PERSON,
}
# Test dates with a gap of more years than this may come from separate survey rounds.
_LONGEST_GAP = 2


def in_one_line(header: Header, people: LineList, titles: Mapping[str, str]) -> Note:
    """Return a note of what one row represents, and which columns give the main results."""
    listed = float(people.listed.sum())
    rows = len(header.in_file.body.rows)
    if "count" in people.columns:
        what = say.ROW_IS_COUNT(people=listed)
    elif listed == rows:
        what = say.ROW_IS_PERSON(rows=rows)
    else:
        wording = say.ROW_IS_VISIT if listed < rows else say.ROW_IS_SEVERAL
        what = wording(rows=rows, people=listed)
    columns = [
        say.COLUMN_AS(heading=shortened(titles[role], 24), role=name())
        for role, name in _NAMES.items()
        if role in people.columns
    ]
    return say.HOW_READ(rows=what, columns=columns)


def of_columns(people: LineList, titles: Mapping[str, str]) -> Iterator[str]:
    """Yield remarks on the units and the assumptions with which the columns were read."""
    read, igra = people.columns, people.igra
    for role in ("result", "igra"):
        if role in read and read[role].remark:
            yield read[role].remark
    if "age" in read and says_months(titles["age"]):
        yield f'"{titles["age"]}" is read as months.'
    years = np.unique(np.nan_to_num(read.get("test_date", 0)) // 365.25)
    if "round" not in read and (np.diff(years[years > 0]) > _LONGEST_GAP).any():
        yield (
            f'The dates in "{titles["test_date"]}" are years apart, and are analysed as one '
            "survey. If they are separate rounds, add a column with the year of each round."
        )
    for role in igra.subtracted if igra else ():
        yield f'"{titles[role]}" is read as having nil subtracted already.'
    if igra and not igra.from_tubes:
        title = titles["result" if igra.is_main else "igra"]
        yield f'"{title}" is read as {igra.measure}.'
        if {"tb", "1"} <= words_in(title) or {"tb", "2"} <= words_in(title):
            yield (
                f'"{title}" is one of two antigen tubes. Anybody who is positive only in the '
                "other is counted as negative."
            )
