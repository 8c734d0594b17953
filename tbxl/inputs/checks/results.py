"""Check whether other columns add to the result, by holding its tubes or explaining its blanks."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl.core.text import folded, label_text
from tbxl.inputs.checks.evidence import Evidence, Examined
from tbxl.inputs.people.igra import TUBES
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition import columns
from tbxl.inputs.recognition.contents import Scale
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.recognition.names import Naming, tube_less_nil
from tbxl.inputs.recognition.results import ASSAY_CEILING, is_like_tube
from tbxl.inputs.shapes.blocks import numbered_columns
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.sizes import NEGATIVE
from tbxl.inputs.values.vocabulary import WORDS
from tbxl.wording import reading as say

# What a blank stands for, by the setting ``blank_results``.
MEANINGS = {"zero": 0.0, "over-10": ">10"}
_OVER_10 = re.compile(r"(gt|over|above|sup|>) ?_?10(?!\d)")
# A column can explain blanks only if it has at most this many distinct values.
_MOST_ANSWERS = 4
_FEWEST_BLANKS = 2


@dataclass(frozen=True)
class ExplainedBlanks:
    """The blanks in a role's column that coincide with one answer in another ``column``."""

    role: str
    column: int
    places: list[int]
    # A key of `MEANINGS`: what they probably are.
    likeliest: str
    # Whether the other column's heading says so.
    is_said: bool


def explained_blanks(read: Examined) -> Iterator[ExplainedBlanks]:
    """Find, for each part of the result, an unused column that says why it is blank."""
    flags = [*read.unused, *read.groupings]
    flags = [at for at in flags if 0 < len(read.top(at).tally) <= _MOST_ANSWERS]
    for role in (role for role in ("result", *TUBES) if flags and role in read.cells):
        contents = read.header.columns[read.positions[role]].contents
        sample = read.sample(read.positions[role])
        if not sample.is_numeric or sample.filled == len(sample.cells):
            continue
        # The values that a blank could stand for must be absent.
        is_sizes = role == "result" and sample.scale is Scale.MILLIMETRES
        if is_sizes:
            is_present = (sample.numbers == 0).any()
        else:
            is_present = (sample.measurements > ASSAY_CEILING).any()
        if is_present:
            continue
        is_empty = [is_blank(cell) for cell in contents.cells]
        marks = {at: _marked(read.header.columns[at].contents.cells, is_empty) for at in flags}
        answers = NEGATIVE | WORDS["no"] if is_sizes else WORDS["yes"]
        marks = {at: mark for at, mark in marks.items() if mark[0] in answers}
        if not marks:
            continue
        own = folded(read.header.headings[read.positions[role]])
        at = max(marks, key=lambda at: (len(marks[at][1]), own in folded(read.header.headings[at])))
        is_said = not is_sizes and bool(_OVER_10.search(folded(read.header.headings[at])))
        if is_said or (len(marks[at][1]) >= _FEWEST_BLANKS and not _lack_all(read, marks[at][1])):
            yield ExplainedBlanks(
                role, at, marks[at][1], "zero" if is_sizes else "over-10", is_said
            )


def of_blanks(read: Examined, blanks: ExplainedBlanks) -> Evidence:
    """Return the question on what the blanks mean."""
    at, other = read.positions[blanks.role], read.name(blanks.column)
    meaning = "0 mm" if blanks.likeliest == "zero" else "over 10 IU/mL"
    question = Question(
        f'it is blank, as it is in all {len(blanks.places):,} rows with the same "{other}". What '
        "do those blanks mean?",
        rows=[read.row(blanks.places[0])],
        code="blanks",
        answers=[
            Answer(f"they mean {meaning}", settings={"blank_results": blanks.likeliest}),
            Answer("they mean no result", settings={"blank_results": "missing"}),
        ],
        column=at,
    )
    warning = say.BLANKS_EXPLAINED(heading=read.name(at), other=other)
    return Evidence(warning, [blanks.column], "", question, bool(read.settings.blank_results))


def _marked(cells: Sequence[Any], is_empty: Sequence[bool]) -> tuple[str, list[int]]:
    """Return the commonest answer that occurs only beside a blank, and its rows.

    Return ``("", [])`` if there is none, or if it covers less than a quarter of the blanks.
    """
    pairs = Counter(zip(cells, is_empty, strict=True))
    only_blank = [c for c, empty in pairs if empty and not is_blank(c) and (c, False) not in pairs]
    answer = max(only_blank, key=lambda cell: pairs[cell, True], default=None)
    if answer is None or 4 * pairs[answer, True] < sum(is_empty):
        return "", []
    return folded(label_text(answer)), [row for row, cell in enumerate(cells) if cell == answer]


def _lack_all(read: Examined, places: Sequence[int]) -> bool:
    """Tell whether these rows have none of an IGRA's tubes, as where no blood was taken."""
    tubes = [read.cells[role] for role in TUBES if role in read.cells]
    return len(tubes) > 1 and all(is_blank(tube[place]) for tube in tubes for place in places)


def unused_tubes(read: Examined) -> Iterator[Evidence]:
    """Find nil or mitogen beside a laboratory's value that is taken as the whole result."""
    if "result" not in read.cells or "antigen" in read.cells:
        return
    at = read.positions["result"]
    if read.top(at).scale is not Scale.LABORATORY or tube_less_nil(read.header.title(at)):
        return
    own = read.sample(at)
    if (own.numbers < 0).any():
        # A value under 0 has had nil subtracted.
        return
    tubes = [other for other in read.unused if read.top(other).is_numeric]
    tubes = [other for other in tubes if is_like_tube(read.sample(other))]
    upper_quartiles = {
        other: float(np.quantile(read.sample(other).numbers, 0.75)) for other in tubes
    }
    nil = min(upper_quartiles, key=upper_quartiles.__getitem__, default=None)
    if nil is not None and len(tubes) + ("mitogen" in read.cells) > 1:
        warning = say.LIKE_TUBES(heading=read.name(nil))
        yield Evidence(warning, tubes, rules_out_offer=True)


def second_reading(read: Examined) -> Iterator[Evidence]:
    """Find a reading whose heading differs from the result's only by a number."""
    if "result" not in read.cells or "later" in read.cells:
        return
    at = read.positions["result"]
    stems = numbered_columns(read.header).values()
    readings = next((list(stem.values()) for stem in stems if at in stem.values()), [])
    readings = [each for each in readings if each == at or each in read.unused]
    readings = [each for each in readings if read.sample(each).scale is Scale.MILLIMETRES]
    if at not in readings or len(readings) < 2:
        return
    alternatives = Suggestion(None, tuple(readings), naming=Naming.FULLY)
    question = columns.which(read.header, "result", alternatives, is_needed=True)
    other = next(each for each in readings if each != at)
    warning = say.LIKE_RESULT(heading=read.name(other))
    yield Evidence(warning, [other], "", question, read.is_chosen("result"))
