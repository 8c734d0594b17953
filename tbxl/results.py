"""Each person's test result: a measurement, positive or negative, or a reason for having none."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tbxl import arrays, measures, vocabulary
from tbxl import checks as check
from tbxl.errors import InputError
from tbxl.lab_values import lab_values
from tbxl.notes import Note
from tbxl.text import folded
from tbxl.typing import Bools, Floats
from tbxl.wording import survey as say

OUTCOMES = ("negative", "positive", "not tested", "not read", "indeterminate")
WANTED = 'give a size in mm, "positive", "negative", "not tested" or "not read".'
MIXED = (
    "the column mixes sizes with positive or negative. Give one or the other; negative is not 0 mm."
)
# The measure of results that are positive or negative already.
POSITIVE_OR_NEGATIVE = "positive or negative"

_OUTCOME_OF = {word: OUTCOMES.index(name) for name in OUTCOMES for word in vocabulary.WORDS[name]}
_CODES = {0, 1, 2, 3, 7, 8, 9}
# A higher threshold can only have been meant in millimetres.
_HIGHEST_THRESHOLD = {measures.IU_PER_ML: 4.99, measures.SPOTS: 9.0}


@dataclass(frozen=True)
class Results:
    """One element a row.

    ``values`` is the measurement, or 1 for positive and 0 for negative, or NaN. ``outcomes`` is
    the place in `OUTCOMES` of a result in words, or NaN. Where sizes come in classes, a value is
    the middle of its class and ``widths`` has its width; an open class has its start and infinity.
    ``stated`` is the measure, where the user has said it, and ``named`` where a heading has.
    """

    values: Floats
    outcomes: Floats
    widths: Floats | None = None
    stated: str | None = None
    named: str | None = None

    @classmethod
    def of(cls, given: Any, argument: str = "results") -> "Results":
        """From numbers, True and False, or words such as "positive" and "not read"."""
        if isinstance(given, Results):
            return given
        array = np.atleast_1d(arrays.plain(given))
        if array.ndim > 1:
            raise InputError("give one column.", argument)
        if array.dtype.kind != "O":
            values = arrays.floats(array, argument)
            return cls(values, values if array.dtype == bool else np.full(len(values), np.nan))
        outcomes, rest = split_words(array.tolist())
        try:
            sizes = _measurements([_unless_missing(cell) for cell in rest], argument)
        except InputError as error:
            raise InputError(WANTED, argument, error.values, error.rows) from None
        if (row := odd_one_out(sizes, outcomes)) is not None:
            raise InputError(MIXED, argument, [array[row]], [row])
        return cls(np.where(outcomes <= 1, outcomes, sizes), outcomes)

    @property
    def read(self) -> Bools:
        return ~np.isnan(self.values)

    def are(self, outcome: str) -> Bools:
        return np.equal(self.outcomes, OUTCOMES.index(outcome))

    def without(self, rows: Bools) -> "Results":
        """The same, with no value in these rows."""
        return replace(self, values=np.where(rows, np.nan, self.values))

    @property
    def codes(self) -> list[int]:
        """The numbers that occur, if they look like codes for a result and not like sizes."""
        in_words = (self.outcomes <= 1).any()
        is_told = self.stated or self.named in (measures.IU_PER_ML, measures.SPOTS)
        if in_words or is_told or np.fmax.reduce(self.values, initial=0) > max(_CODES):
            return []
        found = set(np.unique(self.values[self.read]).tolist())
        are_codes = found <= {0, 1, 2} or (1 in found and found <= _CODES)
        return sorted(map(int, found)) if are_codes else []

    def measure(self, counts: Floats | float = 1.0) -> str:
        """One of `measures.MEASURES`, or `POSITIVE_OR_NEGATIVE`."""
        if (self.outcomes <= 1).any():
            return POSITIVE_OR_NEGATIVE
        # A template's heading says mm whatever is pasted under it, so there the values decide.
        named = None if self.named == measures.MILLIMETRES else self.named
        return self.stated or named or measures.apparent_measure(self.values, counts)

    def positive(
        self, threshold: float | None, counts: Floats | float = 1.0, argument: str = "results"
    ) -> Floats:
        """1 for a positive result, 0 for a negative one, and NaN for none.

        Millimetres have a threshold of 10 unless given. IU/mL, spots and codes need one. A class
        of 2 mm that the threshold divides counts a half.
        """
        measure = self.measure(counts)
        if measure == POSITIVE_OR_NEGATIVE:
            return self.values
        if measure != measures.MILLIMETRES:
            if measure == measures.IU_PER_ML:
                measures.refuse_missing_codes(self.values, argument)
            reached = self.values.round(9) >= self._lab_threshold(measure, threshold, argument)
            return np.where(self.read, reached, np.nan)
        if threshold is None or threshold > max(_CODES):
            self._refuse_codes(argument)
        cutoff = check.cutoff(10 if threshold is None else threshold, "threshold")
        check.below_open_class(cutoff - 0.5, self.open_from, "threshold")
        lower, upper = self._ends(argument)
        return np.where(
            self.read, np.add(lower >= cutoff, upper >= cutoff, dtype=float) / 2, np.nan
        )

    def millimetres(
        self, counts: Floats | float = 1.0, argument: str = "results"
    ) -> tuple[Floats, Floats]:
        """Each person's size twice over; or for a class of 2 mm, its lower and its upper size."""
        measure = self.measure(counts)
        if measure != measures.MILLIMETRES:
            raise InputError(f"that needs sizes in mm, and the results are {measure}.", "method")
        self._refuse_codes(argument)
        return self._ends(argument)

    @property
    def sizes(self) -> Floats:
        """The values, with the class "0-1" taken as no reaction."""
        if self.widths is None:
            return self.values
        return np.where((self.widths == 2) & (self.values == 0.5), 0, self.values)

    @property
    def open_from(self) -> float | None:
        return open_start(self.values, self.widths)

    def notes_on_codes(self, threshold: float | None) -> list[Note]:
        """Beside 0 and 1, a code may as well mean indeterminate or missing."""
        if threshold is None or not set(self.codes) - {0, 1}:
            return []
        positive = ", ".join(str(code) for code in self.codes if code >= threshold)
        return [say.CODES_COUNTED(codes=positive or say.NONE())]

    def _ends(self, argument: str) -> tuple[Floats, Floats]:
        sizes = check.sizes(self.sizes, argument)
        if self.widths is None:
            return sizes, sizes
        half = np.where((self.widths == 2) & (sizes > 0), 0.5, 0)
        return sizes - half, sizes + half

    def _refuse_codes(self, argument: str) -> None:
        codes = self.codes
        # Zeros alone mean that nobody is positive, whichever they are.
        if any(codes):
            raise InputError(
                f"it holds only {', '.join(map(str, codes))}, which look like codes and not mm. "
                "If 1 is positive and 0 negative, give a threshold of 1; or use words.",
                argument,
            )

    def _lab_threshold(self, measure: str, threshold: float | None, argument: str) -> float:
        usual = measures.USUAL_THRESHOLD[measure]
        if self.stated:
            threshold = usual if threshold is None else threshold
        elif threshold is None or threshold > _HIGHEST_THRESHOLD[measure]:
            wanted = f"the values look like {measure}, not mm. Give a threshold such as {usual:g}."
            raise InputError(wanted, argument)
        check.require(threshold > 0, "threshold", threshold, f"give one such as {usual:g}.")
        return threshold


def split_words(cells: Sequence[Any]) -> tuple[Floats, Sequence[Any]]:
    """The outcome of each word or flag, or NaN; and the cells with those taken out."""
    types = set(map(type, cells))
    has_flags = bool in types or np.bool_ in types
    words = _words_in(cells) if any(issubclass(kind, str) for kind in types) else {}
    if not words and not has_flags:
        return np.full(len(cells), np.nan), cells
    # True and 1 are one key, so flags are told by their type.
    found = [float(c) if isinstance(c, bool | np.bool_) else words.get(c) for c in cells]
    rest = [cell if word is None else None for cell, word in zip(cells, found, strict=True)]
    return np.array(found, dtype=np.float64), rest


def odd_one_out(sizes: Floats, outcomes: Floats) -> int | None:
    """Where sizes are mixed with positive or negative, the first row of the rarer kind."""
    rarer = min(outcomes <= 1, ~np.isnan(sizes), key=np.count_nonzero)
    return int(np.argmax(rarer)) if rarer.any() else None


def open_start(middles: Floats, widths: Floats | None) -> float | None:
    """Where a class such as "30+" starts, if there is one."""
    if widths is None or not np.isinf(widths).any():
        return None
    return float(np.fmin.reduce(middles[np.isinf(widths)], initial=check.LARGEST_SIZE))


def _measurements(cells: Sequence[Any], argument: str) -> Floats:
    """Numbers. Text such as ">10" is one only in a column that is a laboratory's."""
    values = lab_values(cells, argument)
    if measures.apparent_measure(values) == measures.MILLIMETRES:
        return arrays.floats(cells, argument)
    return values


def _words_in(cells: Sequence[Any]) -> dict[Any, float]:
    texts = {cell: folded(cell) for cell in set(cells) if isinstance(cell, str)}
    meanings: dict[str, float] = dict(_OUTCOME_OF)
    if "+" in texts.values():
        meanings["-"] = OUTCOMES.index("negative")
    elif any(meanings.get(text, 2) <= 1 for text in texts.values()):
        # Among words, a dash is no result.
        meanings["-"] = np.nan
    return {cell: meanings[text] for cell, text in texts.items() if text in meanings}


def _unless_missing(cell: Any) -> Any:
    is_mark = isinstance(cell, str) and cell != "-" and folded(cell) in vocabulary.MISSING
    return None if is_mark else cell
