"""Describe what a column holds. All of its cells count, and their order does not matter."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from enum import Enum, auto
from functools import cached_property, partial
from heapq import nsmallest
from typing import Any

import numpy as np

from tbxl import checks
from tbxl.core.text import folded, label_text
from tbxl.inputs import kinds
from tbxl.inputs.spelling import dates
from tbxl.inputs.values import measures
from tbxl.inputs.values.cell_reading import Kind
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.codes import MOST_CODES, Code, code_of
from tbxl.inputs.values.encoded import Encoded
from tbxl.inputs.values.printed import FOOTNOTE_MARK
from tbxl.inputs.values.results import side_of
from tbxl.inputs.values.sizes import NEGATIVE
from tbxl.inputs.values.vocabulary import MISSING, MISSING_CODES, WORDS
from tbxl.typing import Bools, Floats

# "Most" means this proportion, so that a few typing errors do not change what a column holds.
_MOSTLY = 0.8
# Only this many of the commonest values are examined.
_COMMONEST = 40
# The range of fewer values than this is not shown, because it could reveal a person's record.
_FEWEST_DESCRIBED = 5

# Such as "12 mm", "> 10", "8,17 %", "120/1200", "12x14" and "8.0 (5.5-10.5)".
_FIGURE = re.compile(
    r"\s*[<>≥≤=]*\s*(-?\d+(?:[ ,.']\d{3})*(?:[.,]\d+)?)\s*(?:mm|%|[iu]{2}/ml|/ ?\d+)?"
    r"(?: ?[x×*] ?\d+(?:[.,]\d)? ?(?:mm)?)?\s*(?:[(\[].*)?",
    re.IGNORECASE,
)
_AGE_GROUP = re.compile(r"\D{0,10}\d+[^\d/]{0,12}(\d+[^\d/]{0,12})?(\(.*\))?")
_NO_RESULT = MISSING | WORDS["not tested"] | WORDS["not read"] | WORDS["indeterminate"]
_ANSWERS = WORDS["yes"] | WORDS["no"] | WORDS["doubtful"]
_VERDICTS = WORDS["positive"] | WORDS["negative"]
_MISSING_AS_TYPED = {spelt for mark in MISSING for spelt in (mark, mark.upper(), mark.title())}

# In mm. A real column of sizes has some reactions of at least this size.
LARGE_REACTION = 10
# Numbers from this size up are not shown, because they may identify a person.
_LARGE_NUMBER = 100_000
# This many of the commonest values decide whether a column holds dates.
_DATES_TRIED = 10
# A column holds age groups if this proportion of its cells can be parsed as such.
_AGE_GROUPS_PARSED = 0.5
# A few distinct numbers in this range are codes, and not sizes.
_NUMERIC_CODES = range(-1, 10)
# Unknown words may be codes for results if there are at most this many distinct ones.
_MOST_UNKNOWN_CODES = 4
# A negative number can be a code for missing only if it is this or lower.
_HIGHEST_NEGATIVE_CODE = -9


class Scale(Enum):
    """The form in which test results are written."""

    MILLIMETRES = auto()
    WORDS = auto()
    LABORATORY = auto()
    CODES = auto()


def figure(cell: Any) -> float | None:
    """Return the number that a cell starts with, or None.

    The parsing is rough, but it is enough to recognise the kind of column.
    """
    if not isinstance(cell, str):
        return float(cell) if isinstance(cell, float | int | np.number) else None
    if cell.replace(".", "", 1).isdecimal():
        return float(cell)
    if not (found := _FIGURE.fullmatch(FOOTNOTE_MARK.sub("", cell))):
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
    """The cells of one column, and the properties that show what they are.

    Each property is computed on first use, because most columns need only a few.

    ``fetch`` returns all the cells. Two cheaper arguments can rule out a role without fetching
    them: ``top`` has the first few cells, and ``most_filled`` is an upper limit on the proportion
    of cells that are filled.
    """

    def __init__(
        self,
        fetch: Callable[[], Sequence[Any]],
        top: Sequence[Any] = (),
        most_filled: float = 1,
        codes: frozenset[Code] = frozenset(),
    ) -> None:
        self._fetch, self.top, self.most_filled, self._codes = fetch, top, most_filled, codes

    def of_top(self) -> "Contents":
        """Return the contents of the first few cells only."""
        return Contents(partial(list, self.top), codes=self._codes)

    def without(self, codes: frozenset[Code]) -> "Contents":
        """Return the same contents, with these codes treated as missing."""
        return Contents(lambda: self.cells, self.top, self.most_filled, codes) if codes else self

    @cached_property
    def cells(self) -> Encoded:
        """All the cells of the column, in order."""
        return Encoded.of(self._fetch())

    @cached_property
    def tally(self) -> Counter[Any]:
        """How often each value occurs, apart from blanks and marks or codes for missing."""
        tally = self.cells.tally()
        for cell in [*tally.keys() & _MISSING_AS_TYPED, *filter(is_blank, tally)]:
            del tally[cell]
        if self._codes:
            for cell in [cell for cell in tally if code_of(cell) in self._codes]:
                del tally[cell]
        return tally

    @cached_property
    def filled(self) -> int:
        """The number of cells that are neither blank nor missing."""
        return self.tally.total()

    @cached_property
    def _figures(self) -> dict[Any, float]:
        """The number that each distinct value starts with, for those that have one."""
        return {cell: value for cell in self.tally if (value := figure(cell)) is not None}

    @cached_property
    def numbers(self) -> Floats:
        """The finite numbers in the cells, with repeats, grouped by the cell's value."""
        values = np.array(list(self._figures.values()), dtype=np.float64)
        repeated = values.repeat([self.tally[cell] for cell in self._figures])
        return repeated[np.isfinite(repeated)]

    @cached_property
    def measurements(self) -> Floats:
        """The numbers, without the usual codes for missing, such as 99."""
        values = self.numbers
        is_implausible = (values > checks.LARGEST_SIZE) | (values <= _HIGHEST_NEGATIVE_CODE)
        is_code = np.isin(values, MISSING_CODES) & is_implausible
        return values[~is_code]

    @cached_property
    def _others(self) -> dict[Any, int]:
        """How often each value that is not a number occurs."""
        return {cell: self.tally[cell] for cell in self.tally.keys() - self._figures.keys()}

    @cached_property
    def words(self) -> Counter[str]:
        """Counts of the commonest values that are not numbers, ignoring case and accents."""
        words: Counter[str] = Counter()
        for cell, times in _commonest(self._others):
            words[folded(label_text(cell))] += times
        return words

    @cached_property
    def is_numeric(self) -> bool:
        """Whether most cells are numbers, ignoring words and codes that mean "no result"."""
        others = self.filled - len(self.numbers) - self._count_of(_NO_RESULT)
        return (
            len(self.measurements) >= _MOSTLY * (len(self.measurements) + others)
            and len(self.numbers) > 0
        )

    @property
    def is_whole(self) -> bool:
        """Whether the column is numeric, and most of its numbers are whole."""
        return self.is_numeric and _mostly(self.numbers == np.floor(self.numbers))

    @property
    def is_serial(self) -> bool:
        """Whether the numbers are consecutive, like row numbers."""
        numbers = np.sort(self.numbers)
        return len(numbers) > 2 and bool((np.diff(numbers) == 1).all())

    @property
    def is_zero_or_one(self) -> bool:
        return self.is_numeric and bool(np.isin(self.numbers, (0, 1)).all())

    @cached_property
    def is_dates(self) -> bool:
        commonest = [cell for cell, _ in _commonest(self._others)[:_DATES_TRIED]]
        return not self.is_numeric and _mostly(np.array(list(map(is_date, commonest))))

    @property
    def is_age_groups(self) -> bool:
        """Whether the cells look like age groups, such as "5-9"."""
        groups = sum(times for word, times in self.words.items() if _AGE_GROUP.fullmatch(word))
        are_intervals = any(word.endswith("]") for word in self.words)
        return (
            groups > 0
            and not self.is_dates
            and (are_intervals or self.is_read_as(kinds.ANY_AGE_GROUP, _AGE_GROUPS_PARSED))
        )

    @property
    def is_answers(self) -> bool:
        """Whether most cells are words for yes, no or doubtful."""
        return self.filled > 0 and self._count_of(_ANSWERS) >= _MOSTLY * self.filled

    @property
    def has_answers(self) -> bool:
        """Whether there are only a few distinct values, and they include both yes and no."""
        if len(self.tally) > MOST_CODES:
            return False
        return all(self._count_of(WORDS[answer]) for answer in ("yes", "no"))

    @property
    def is_split(self) -> bool:
        """Whether it holds just the two sides of a cut-off, such as "<10 mm" and ">=10 mm"."""
        return len(self.tally) == 2 and {side_of(cell) for cell in self.tally} == {"<", ">"}

    @cached_property
    def scale(self) -> Scale | None:
        """The scale that these cells would have as test results, or None if none fits."""
        if self.is_split:
            return Scale.CODES
        if self.is_numeric:
            values = self.measurements
            distinct = np.unique(values)
            if len(distinct) <= MOST_CODES and np.isin(distinct, _NUMERIC_CODES).all():
                return Scale.CODES
            if measures.apparent_measure(values) != measures.MILLIMETRES:
                return Scale.LABORATORY
            return Scale.MILLIMETRES if mostly_within(values, 0, checks.LARGEST_SIZE) else None
        if self._is_sizes_with_negatives:
            return Scale.MILLIMETRES
        verdicts = self._count_of(_VERDICTS)
        without_result = self._count_of(_NO_RESULT) + len(self.numbers) - len(self.measurements)
        is_mostly = verdicts and verdicts + without_result >= _MOSTLY * self.filled
        # If a column of a few words includes "positive", its unknown words are results too.
        # The user is asked about them later.
        if self._count_of(_VERDICTS - _ANSWERS) and (is_mostly or len(self.tally) <= MOST_CODES):
            return Scale.WORDS
        if is_mostly:
            return Scale.CODES
        if self.filled and not self.is_dates and self.is_read_as(kinds.NARROW_SIZE):
            return Scale.MILLIMETRES
        return (
            Scale.CODES
            if 2 <= len(self.tally) <= _MOST_UNKNOWN_CODES and not self.is_dates
            else None
        )

    @property
    def _is_sizes_with_negatives(self) -> bool:
        """Whether it holds sizes, with a word such as "neg" for the small reactions."""
        sizes, negatives = self.measurements, self._count_of(NEGATIVE)
        is_mostly = negatives and len(sizes) + negatives >= _MOSTLY * self.filled
        return bool(is_mostly and (sizes >= LARGE_REACTION).any() and not (sizes % 0.5).any())

    def described(self) -> str:
        """Return a short description of the cells, for a message to the user."""
        if not self.filled:
            return "empty"
        empty = round(100 * (1 - self.filled / len(self.cells)))
        return self._kind_of_values() + (f", {min(empty, 99)}% empty" if empty else "")

    def _kind_of_values(self) -> str:
        if self.is_dates:
            return "dates"
        if self.is_numeric:
            low, high = self.numbers.min(), self.numbers.max()
            kind = "whole numbers" if (self.numbers == np.floor(self.numbers)).all() else "numbers"
            if high >= _LARGE_NUMBER:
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
        """Tell whether at least ``share`` of the cells can be parsed as ``kind``.

        Only the cells with the commonest values are tried.
        """
        commonest = _commonest(self.tally)
        faults = kind.read([cell for cell, _ in commonest]).faults
        read = sum(times for row, (_, times) in enumerate(commonest) if row not in faults)
        return read >= share * sum(times for _, times in commonest)


def _commonest(tally: Mapping[Any, int]) -> list[tuple[Any, int]]:
    """Return the commonest values and their counts. Ties are ordered by value, not by row."""
    return nsmallest(_COMMONEST, tally.items(), key=lambda item: (-item[1], str(item[0])))


def is_date(cell: Any) -> bool:
    """Tell whether a cell is a date, or text that is written like one."""
    if not isinstance(cell, str):
        return isinstance(cell, date)
    return len(cell) > 5 and not cell.isdecimal() and dates.is_written_day(cell.strip().lower())


def _mostly(flags: Bools) -> bool:
    return len(flags) > 0 and bool(flags.mean() >= _MOSTLY)


def mostly_within(values: Floats, low: float, high: float) -> bool:
    """Tell whether most values are between ``low`` and ``high``, inclusive."""
    return _mostly((values >= low) & (values <= high))
