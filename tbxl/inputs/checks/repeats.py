"""Check that nobody is counted twice, and that rows joined as one person really are one person."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from tbxl.core.text import label_text
from tbxl.inputs.checks.evidence import Evidence, Examined
from tbxl.inputs.checks.runs import repeated_runs
from tbxl.inputs.people.join import Join
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.fit import fit_of
from tbxl.inputs.recognition.names import time_of_visit, words_in
from tbxl.inputs.roles import Holds
from tbxl.inputs.values.cells import is_blank
from tbxl.typing import Floats, Ints
from tbxl.wording import reading as say

_OF_AN_ID = known.NUMBER_OF | {"id", "pid", "code", "serial", "uin", "record"}
# A column in which this proportion of the values differ is meant to be unique.
_NEARLY_UNIQUE = 0.9
_FEWEST_IDS = 4
# In a shorter file with no ID, rows that repeat may have been typed so on purpose.
_FEWEST_SURE = 100
# More rows than this with one value are a class or a village, and not a person's visits.
_MOST_VISITS = 12
# In years: how much one person may age from one row to the next, if the rows have no dates.
_MOST_AGEING = 3
# In years. Ages at last birthday differ by up to one more than the time between them.
_AGE_SLACK = 1.5
# Exceptions up to this proportion may be typing errors. More mean that the table was misread.
_MOST_EXCEPTIONS = 0.2
# One person's rows nearly always agree in a trait. Strangers must agree much less often.
_ALWAYS, _BY_CHANCE = 0.95, 0.75

# Whole numbers may be IDs if more than this proportion of the first ones are distinct.
_UNIQUE_AT_TOP = 0.95
# IDs are regularly spaced if more than this proportion are followed by equally many blanks.
_REGULAR = 0.75
# Rows with no ID look like visits if over this proportion lack a trait, or have a later date.
_NEARLY_ALL = 0.9
# Repeats of a nearly unique ID are copies if more than this proportion are identical rows.
_MOSTLY_COPIES = 0.5


class Repeats:
    """The rows that repeat others. ``copies`` has the positions of those that may be dropped."""

    def __init__(self, read: Examined, parsed: Mapping[str, Any]) -> None:
        self._read, self._parsed = read, parsed
        self.copies: list[int] = []
        self.evidence: list[Evidence] = []
        if "count" in read.cells:
            return
        if "person" in read.cells:
            self.evidence += self._id_written_once(read.positions["person"])
            return
        # Two columns of IDs are enough to examine, and each costs a pass over the file.
        has_unique_id = False
        for at in islice(filter(self._is_like_id, read.unused), 2):
            self.evidence += self._id_written_once(at)
            ids = read.header.columns[at].contents.cells
            has_unique_id |= len(set(ids)) == len(ids)
            if not (has_unique_id or self.evidence):
                self.evidence += self._repeated_ids(at)
        if not (has_unique_id or self.evidence) and (copies := repeated_runs(read, parsed)):
            self.evidence.append(self._of_copies(copies, None))

    def _is_like_id(self, at: int) -> bool:
        """Tell whether a column's first cells look like IDs."""
        top = self._read.top(at)
        if len(top.tally) < max(_FEWEST_IDS, len(top.cells) / _MOST_VISITS) or top.is_dates:
            return False
        if top.is_numeric:
            is_rising = bool(np.isin(np.diff(top.numbers), (0, 1)).mean() > _NEARLY_UNIQUE)
            is_unique = len(top.tally) > _UNIQUE_AT_TOP * top.filled
            return top.is_whole and (is_rising or is_unique or self._says_id(at))
        return all(any(map(str.isdecimal, str(cell))) for cell in top.tally)

    def _says_id(self, at: int) -> bool:
        return not _OF_AN_ID.isdisjoint(words_in(self._read.header.headings[at]))

    def _id_written_once(self, at: int) -> Iterator[Evidence]:
        """Find an ID that is written only on the first of a person's rows."""
        read = self._read
        top = np.array([is_blank(cell) for cell in read.top(at).cells])
        if top[0] or top.mean() < _MOST_EXCEPTIONS:
            return
        is_empty = np.array([is_blank(cell) for cell in read.header.columns[at].contents.cells])
        lengths = np.diff([*np.flatnonzero(~is_empty), read.size])
        is_regular = np.bincount(lengths).max() > _REGULAR * len(lengths) and np.median(lengths) > 1
        lacks_traits = any(
            np.isnan(each[is_empty]).mean() > _NEARLY_ALL for each in self._traits().values()
        )
        dates = self._parsed.get("test_date", np.zeros(read.size))
        is_later = np.mean(np.diff(dates)[is_empty[1:]] > 0) > _NEARLY_ALL
        if not (is_regular or lacks_traits or is_later):
            return
        filling = {"fill_down": read.header.names_of([at])}
        question = Question(
            "it is blank. Is a row with no ID a later visit of the person above it?",
            rows=[read.row(int(is_empty.argmax()))],
            code="fill down",
            answers=[
                Answer("it is", {"person": at}, filling),
                Answer("each row is a different person", {"person": None}),
            ],
            column=at,
        )
        is_settled = read.is_chosen("person") and "person" not in read.cells
        warning = say.WRITTEN_ONCE(heading=read.name(at))
        yield Evidence(warning, [at], "person", question, is_settled)

    def _repeated_ids(self, at: int) -> Iterator[Evidence]:
        """Decide whether rows with one value are copies, a person's visits, or neither."""
        read = self._read
        ids = read.header.columns[at].contents.cells
        # People may be numbered within their school.
        within = [
            read.cells[role] for role in ("cluster", "stratum", "round") if role in read.cells
        ]
        earlier = _earlier_rows(ids, list(zip(ids, *within, strict=True)))
        if not earlier:
            return
        later, before = np.array(list(earlier.items())).T
        is_nearly_unique = len(later) < (1 - _NEARLY_UNIQUE) * read.size
        copies = [place for place, first in earlier.items() if _are_alike(read, place, first)]
        # After a shorter file is pasted over a longer one, the old last rows are left. Numbers
        # that start again from the first are those of another school.
        is_tail = later[0] == read.size - len(later) and before[0] > 0
        is_tail = is_tail and is_nearly_unique and self._is_serial(at)
        # Members of one household are alike now and then, as strangers are.
        alike = len(copies) / len(later)
        are_copies = alike > (_MOSTLY_COPIES if is_nearly_unique else _NEARLY_UNIQUE)
        if is_tail or (are_copies and _alike_by_chance(read, at) < alike / 2):
            yield self._of_copies(later.tolist() if is_tail else copies, at)
        elif self._are_one_person(later, before):
            yield self._of_visits(at, int(later[0]), int(before[0]))
        elif is_nearly_unique and self._is_serial(at):
            row = read.row(int(later[0])) + 1
            warning = say.REPEATED_IDS(heading=read.name(at), rows=len(later), row=row)
            yield Evidence(warning, [at], is_settled=read.settings.repeated_rows == "keep")

    def _is_serial(self, at: int) -> bool:
        """Tell whether a column is an ID, and not a measurement whose values repeat by chance."""
        contents = self._read.header.columns[at].contents
        if self._says_id(at) or not contents.is_numeric:
            return True
        return bool(np.ptp(contents.numbers) < 2 * len(contents.tally))

    def _traits(self) -> dict[str, Floats]:
        """Return the values that are constant or change slowly in a person: birth, sex and age."""
        parsed = self._parsed
        traits: dict[str, Floats] = {}
        if "birth" in parsed:
            traits["birth"] = parsed["birth"]
        if "sex" in parsed:
            traits["sex"] = parsed["sex"].codes
        if "age" in parsed:
            traits["age"] = parsed["age"].years
        return traits

    def _are_one_person(self, later: Ints, before: Ints) -> bool:
        """Tell whether pairs of rows agree in their traits, far more often than others do."""
        rows = self._read.size
        if len(later) < _MOST_EXCEPTIONS * rows or len(later) * (1 + 1 / _MOST_VISITS) > rows:
            return False

        if not (traits := self._traits()):
            return self._are_dated_visits(later, before)

        # The same pairs with their partners rotated show how often strangers agree.
        strangers = np.roll(before, len(before) // 3 + 1)

        def agreement(one: Ints, other: Ints) -> float:
            agree = np.ones(len(one), dtype=bool)
            for role, values in traits.items():
                gaps = values[one] - values[other]
                agree &= ~((gaps < 0) | (gaps > (_MOST_AGEING if role == "age" else 0)))
            return float(agree.mean())

        return agreement(later, before) > _ALWAYS and agreement(later, strangers) < _BY_CHANCE

    def _are_dated_visits(self, later: Ints, before: Ints) -> bool:
        """Tell whether pairs of rows differ in a time, and agree in some trait.

        This is the test to use when there is no column for birth, age or sex.
        """
        read = self._read
        has_time = has_trait = False
        for at in (at for at, name in enumerate(read.header.headings) if name):
            top, cells = read.top(at), np.array(read.header.columns[at].contents.cells, object)
            agree = np.mean(cells[later] == cells[before])
            names_times = sum(time_of_visit(label_text(cell)) >= 0 for cell in top.tally) > 1
            has_time |= agree < 1 - _NEARLY_UNIQUE and bool(fit_of(top, Holds.DATE) or names_times)
            # The row above a person's first is a neighbour, who shares the school but no trait.
            is_shared = np.mean(cells[later] == cells[before - 1]) > _BY_CHANCE
            has_trait |= agree > _ALWAYS and not is_shared and len(top.tally) <= _MOST_VISITS
        return has_time and has_trait

    def _of_copies(self, copies: list[int], at: int | None) -> Evidence:
        """Record rows as copies, and return the evidence. ``at`` is the column of IDs, if any."""
        read, self.copies = self._read, copies
        row = read.row(copies[0])
        what = "an earlier row" if at is None else f'an earlier "{read.name(at)}"'
        question = Question(
            f"it repeats {what}. In all, {len(copies):,} rows are repeats. They may be left over "
            "from an earlier file, or pasted twice. Are they copies?",
            rows=[row],
            code="copies",
            answers=[
                Answer("they are copies", settings={"repeated_rows": "drop"}),
                Answer("they are different people", settings={"repeated_rows": "keep"}),
            ],
            column=at,
        )
        warning = say.LIKE_COPIES(row=row + 1, rows=len(copies))
        is_settled = read.settings.repeated_rows is not None
        if at is None and read.size < _FEWEST_SURE:
            return Evidence(warning, is_settled=is_settled)
        return Evidence(warning, [] if at is None else [at], "", question, is_settled)

    def _of_visits(self, at: int, later: int, before: int) -> Evidence:
        """Return the evidence that rows with the same value in column ``at`` are one person's."""
        read = self._read
        question = Question(
            "they have the same value here, and their other details suit one person. Most rows "
            "that share a value are like this. Are they visits of one person?",
            rows=[read.row(before), read.row(later)],
            code="person",
            answers=[
                Answer("they are", {"person": at}),
                Answer("each row is a different person", {"person": None}),
            ],
            column=at,
        )
        warning = say.LIKE_VISITS(heading=read.name(at))
        return Evidence(warning, [at], "person", question, read.is_chosen("person"), True)


def unlike_ages(read: Examined, parsed: Mapping[str, Any], join: Join) -> Iterator[Evidence]:
    """Find people whose ages change more than the time between their rows can explain."""
    if "age" not in parsed:
        return
    ages = parsed["age"].years
    rows = np.flatnonzero(~np.isnan(ages))
    rows = rows[np.lexsort((np.nan_to_num(join.years[rows]), join.person[rows]))]
    is_same = np.diff(join.person[rows]) == 0
    aged, passed = np.diff(ages[rows]), np.diff(join.years[rows])
    # An age may be repeated from the first visit, so it need not rise.
    most = np.where(np.isnan(passed), 2 * _MOST_AGEING, passed + _AGE_SLACK)
    least = np.where(np.isnan(passed), -most, -_AGE_SLACK)
    is_odd = is_same & ((aged > most) | (aged < least))
    if is_odd.sum() <= _MOST_EXCEPTIONS * is_same.sum() or is_odd.sum() < 2:
        return
    first = int(is_odd.argmax())
    at = read.positions["person"]
    question = Question(
        "they have the same ID, but their ages cannot belong to one person. The same is true of "
        f"{is_odd.sum() - 1:,} more pairs. Is it the ID of a household?",
        rows=sorted(read.row(int(place)) for place in rows[first : first + 2]),
        code="person",
        answers=list(different_people(read)),
        column=at,
    )
    yield Evidence(say.UNLIKE_AGES(heading=read.name(at)), (), "", question, False, True)


def different_people(read: Examined) -> Iterator[Answer]:
    """Yield the answers that treat each row as a different person.

    If the cluster, stratum or weight has blanks, the answer also fills them from the cell above.
    """
    design = (role for role in ("cluster", "stratum", "weight") if role in read.cells)
    once = [read.positions[role] for role in design if any(map(is_blank, read.cells[role]))]
    apart: dict[str, int | None] = {"person": None, "visit": None}
    if once:
        meaning = f'each row is a different person, of the "{read.name(once[0])}" above it'
        yield Answer(meaning, apart, {"fill_down": read.header.names_of(once)})
        return
    yield Answer("each row is a different person", apart)
    if "cluster" not in read.cells:
        at = read.positions["person"]
        yield Answer(f'"{read.name(at)}" is a household, and so a cluster', apart | {"cluster": at})


def _earlier_rows(ids: Sequence[Any], keys: Sequence[Hashable]) -> dict[int, int]:
    """Return, for each row whose key came before, the last row that had it."""
    if len(set(keys)) == len(keys):
        return {}
    last: dict[Hashable, int] = {}
    earlier = {}
    for place, key in enumerate(keys):
        if key in last and not is_blank(ids[place]):
            earlier[place] = last[key]
        last[key] = place
    return earlier


def _are_alike(read: Examined, one: int, other: int) -> bool:
    """Tell whether two rows are identical in every cell."""
    rows = read.header.body.rows
    return bool(read.header.grid.rows[rows[one]] == read.header.grid.rows[rows[other]])


def _alike_by_chance(read: Examined, id_column: int) -> float:
    """Return how often two rows agree in every column but the ID."""
    others = [at for at, name in enumerate(read.header.headings) if name and at != id_column]
    rows = Counter(zip(*(read.sample(at).cells for at in others), strict=True))
    return sum(times**2 for times in rows.values()) / rows.total() ** 2
