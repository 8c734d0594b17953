"""What a column holds, judged from a sample of its cells."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from enum import Enum, auto
from functools import cached_property, lru_cache
from random import Random
from typing import Any

import numpy as np

from tbxl import checks, measures
from tbxl.text import folded, label_text
from tbxl.typing import Bools, Floats
from tbxl.vocabulary import MISSING, WORDS
from tbxl_udfs import kinds
from tbxl_udfs.cells import is_blank
from tbxl_udfs.parsing.kind import Kind
from tbxl_udfs.parsing.spelling import dates

SAMPLE = 1000
# A few slips of the finger do not change what a column holds.
_MOSTLY = 0.8
_COMMONEST = 40
# A range of fewer values would be somebody's record.
_FEWEST_DESCRIBED = 5

# Such as "12 mm", "> 10", "8,17 %", "120/1200" and "8.0 (5.5-10.5)".
_FIGURE = re.compile(
    r"\s*[<>≥≤=]*\s*(-?\d+(?:[ ,.']\d{3})*(?:[.,]\d+)?)\s*(?:mm|%|[iu]{2}/ml|[*¶#†]|/ ?\d+)?"
    r"\s*(?:[(\[].*)?",
    re.IGNORECASE,
)
_AGE_GROUP = re.compile(r"\D{0,10}\d+[^\d/]{0,12}(\d+[^\d/]{0,12})?(\(.*\))?")
_CODES_FOR_MISSING = (-999, -99, -9, 77, 88, 98, 99, 777, 888, 998, 999, 9999)
_NO_RESULT = MISSING | WORDS["not tested"] | WORDS["not read"] | WORDS["indeterminate"]
_ANSWERS = WORDS["yes"] | WORDS["no"] | WORDS["doubtful"]
_VERDICTS = WORDS["positive"] | WORDS["negative"]
_MISSING_AS_TYPED = {spelt for mark in MISSING for spelt in (mark, mark.upper(), mark.title())}


class Scale(Enum):
    """What test results are written in."""

    MILLIMETRES = auto()
    WORDS = auto()
    LABORATORY = auto()
    CODES = auto()


@lru_cache(8)
def sampled_rows(length: int) -> Sequence[int]:
    """Rows from all over, since files come sorted. A fixed step could fall in with a pattern."""
    if length <= SAMPLE:
        return range(length)
    return sorted(Random(0).sample(range(length), SAMPLE))


def figure(cell: Any) -> float | None:
    """The number that a cell starts with, roughly: enough to tell what kind of column it is in."""
    if not isinstance(cell, str):
        return float(cell) if isinstance(cell, float | int | np.number) else None
    if cell.replace(".", "", 1).isdecimal():
        return float(cell)
    if not (found := _FIGURE.fullmatch(cell)):
        is_bare = cell[:1] in ".-0123456789" and re.fullmatch(r"-?\d*\.?\d+([eE][+-]?\d+)?", cell)
        return float(cell) if is_bare else None
    digits = found[1]
    if re.fullmatch(r"[1-9]\d{0,2}([ ,']\d{3})+(\.\d+)?", digits):
        return float(re.sub(r"[ ,']", "", digits))
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        return float(re.sub(r"\D", "", digits))


class Contents:
    """Each property is worked out when it is first wanted, as most columns need few."""

    def __init__(self, column: Sequence[Any], sampled: bool = True) -> None:
        self.cells = column
        if sampled and len(column) > SAMPLE:
            self.cells = [column[row] for row in sampled_rows(len(column))]

    @cached_property
    def tally(self) -> Counter[Any]:
        """How often each value occurs, apart from blanks and marks for missing."""
        tally = Counter(self.cells)
        for cell in [cell for cell in tally if is_blank(cell) or cell in _MISSING_AS_TYPED]:
            del tally[cell]
        return tally

    @cached_property
    def filled(self) -> int:
        return self.tally.total()

    @cached_property
    def _figures(self) -> dict[Any, float]:
        return {cell: value for cell in self.tally if (value := figure(cell)) is not None}

    @cached_property
    def numbers(self) -> Floats:
        values = np.array(list(self._figures.values()), dtype=np.float64)
        repeated = values.repeat([self.tally[cell] for cell in self._figures])
        return repeated[np.isfinite(repeated)]

    @cached_property
    def measurements(self) -> Floats:
        """The numbers, without the like of 99."""
        return self.numbers[~np.isin(self.numbers, _CODES_FOR_MISSING)]

    @cached_property
    def words(self) -> Counter[str]:
        """The commonest values that are no numbers, folded."""
        words: Counter[str] = Counter()
        for cell, times in self.tally.most_common(_COMMONEST):
            if cell not in self._figures:
                words[folded(label_text(cell))] += times
        return words

    @cached_property
    def is_numeric(self) -> bool:
        stated = self.filled - self._count_of(_NO_RESULT)
        return len(self.numbers) >= _MOSTLY * stated and len(self.numbers) > 0

    @property
    def is_whole(self) -> bool:
        return self.is_numeric and _mostly(self.numbers % 1 == 0)

    @property
    def is_zero_or_one(self) -> bool:
        return self.is_numeric and set(self.numbers.tolist()) <= {0, 1}

    @cached_property
    def is_dates(self) -> bool:
        commonest = [cell for cell, _ in self.tally.most_common(10)]
        return bool(commonest) and _mostly(np.array(list(map(is_date, commonest))))

    @property
    def is_age_groups(self) -> bool:
        groups = sum(times for word, times in self.words.items() if _AGE_GROUP.fullmatch(word))
        return groups > 0 and not self.is_dates and self.is_read_as(kinds.ANY_AGE_GROUP, 0.5)

    @property
    def is_answers(self) -> bool:
        return self.filled > 0 and self._count_of(_ANSWERS) >= _MOSTLY * self.filled

    @property
    def is_split(self) -> bool:
        """Whether it holds just the two sides of a cut-off, such as "<10 mm" and ">=10 mm"."""
        return len(self.tally) == 2 and {side_of(cell) for cell in self.tally} == {"<", ">"}

    @cached_property
    def scale(self) -> Scale | None:
        """What these would be, if they were test results."""
        if self.is_split:
            return Scale.CODES
        if self.is_numeric:
            values = self.measurements
            distinct = set(values.tolist())
            if len(distinct) <= 4 and distinct <= {-1, 0, 1, 2, 3, 4, 7, 8, 9}:
                return Scale.CODES
            if measures.apparent_measure(values) != measures.MILLIMETRES:
                return Scale.LABORATORY
            return Scale.MILLIMETRES if mostly_within(values, 0, checks.LARGEST_SIZE) else None
        verdicts = self._count_of(_VERDICTS)
        if verdicts and verdicts + self._count_of(_NO_RESULT) >= _MOSTLY * self.filled:
            only_answers = self._count_of(_VERDICTS - _ANSWERS) == 0
            return Scale.CODES if only_answers else Scale.WORDS
        if self.filled and not self.is_dates and self.is_read_as(kinds.NARROW_SIZE):
            return Scale.MILLIMETRES
        return Scale.CODES if 2 <= len(self.tally) <= 4 and not self.is_dates else None

    def described(self) -> str:
        if not self.filled:
            return "empty"
        empty = round(100 * (1 - self.filled / len(self.cells)))
        return self._kind_of_values() + (f", {min(empty, 99)}% empty" if empty else "")

    def _kind_of_values(self) -> str:
        if self.is_dates:
            return "dates"
        if self.is_numeric:
            low, high = self.numbers.min(), self.numbers.max()
            kind = "whole numbers" if (self.numbers % 1 == 0).all() else "numbers"
            # A long number may identify somebody.
            if high >= 100_000:
                return f"large {kind}"
            if len(self.numbers) < _FEWEST_DESCRIBED or low == high:
                return kind
            return f"{kind} from {low:.5g} to {high:.5g}"
        if self.scale is Scale.WORDS:
            return "positive or negative"
        if self.is_answers:
            return "yes or no"
        if self.is_age_groups:
            return "ranges of numbers"
        if len(self.tally) > _COMMONEST:
            return "text with many values"
        return f"text with {len(self.tally)} value{'s' if len(self.tally) > 1 else ''}"

    def _count_of(self, words: frozenset[str]) -> int:
        return sum(times for word, times in self.words.items() if word in words)

    def is_read_as(self, kind: Kind, share: float = _MOSTLY) -> bool:
        commonest = self.tally.most_common(_COMMONEST)
        faults = kind.read([cell for cell, _ in commonest]).faults
        read = sum(times for row, (_, times) in enumerate(commonest) if row not in faults)
        return read >= share * sum(times for _, times in commonest)


def side_of(cell: Any) -> str:
    """The sign that a cell starts with, as "<" or ">"."""
    return {"<": "<", "≤": "<", ">": ">", "≥": ">"}.get(str(cell).strip()[:1], "")


def is_date(cell: Any) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, date)
    return len(cell) > 5 and not cell.isdecimal() and dates.is_written_day(cell.strip().lower())


def _mostly(flags: Bools) -> bool:
    return len(flags) > 0 and bool(flags.mean() >= _MOSTLY)


def mostly_within(values: Floats, low: float, high: float) -> bool:
    return _mostly((values >= low) & (values <= high))
