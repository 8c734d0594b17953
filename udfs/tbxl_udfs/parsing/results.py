"""One person's test result: a size in mm, positive or negative, or a reason for having none."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tbxl import InputError, vocabulary
from tbxl.checks import require
from tbxl.survey import Survey
from tbxl.typing import Bools, Floats
from tbxl_udfs import kinds
from tbxl_udfs.parsing.distribution import open_start
from tbxl_udfs.parsing.kind import Kind, Parsed
from tbxl_udfs.parsing.spelling import folded

OUTCOMES = ("negative", "positive", "not tested", "not read", "indeterminate")
_OUTCOME_OF = {word: OUTCOMES.index(name) for name in OUTCOMES for word in vocabulary.WORDS[name]}
_CODES = {0, 1, 2, 3, 7, 8, 9}
_MIXED = (
    "the column mixes sizes with positive or negative. Give one or the other; negative is not 0 mm."
)


@dataclass(frozen=True)
class Results(Parsed):
    """``outcomes`` is each cell's place in `OUTCOMES`, or NaN. Positive is the value 1."""

    outcomes: Floats | None = None

    @property
    def are_sizes(self) -> bool:
        return self.outcomes is None or not (self.outcomes <= 1).any()

    def survey(
        self, ages: Floats | float, *design: Floats | None, left_out: Bools | None = None
    ) -> Survey:
        """``design`` is the cluster, stratum, weight and counts. The class "0-1" is 0 mm."""
        sizes = self.values if left_out is None else np.where(left_out, np.nan, self.values)
        cluster, stratum, weight, counts = design
        if self.widths is None:
            return Survey(sizes, ages, cluster, stratum, weight, counts)
        sizes = np.where((self.widths == 2) & (sizes == 0.5), 0, sizes)
        classes = open_start(self.values, self.widths), (self.widths == 2) & (sizes > 0)
        return Survey(sizes, ages, cluster, stratum, weight, counts, *classes)

    @property
    def codes(self) -> list[int]:
        """The numbers that occur, if they look like codes for a result and not like sizes."""
        if not self.are_sizes or np.fmax.reduce(self.values, initial=0) > max(_CODES):
            return []
        found = set(np.unique(self.values[~self.blank]).tolist())
        are_codes = found <= {0, 1, 2} or (1 in found and found <= _CODES)
        return sorted(map(int, found)) if are_codes else []

    def check_are_millimetres(self, argument: str, remedy: str) -> None:
        if codes := self.codes:
            listed = ", ".join(map(str, codes))
            raise InputError(
                f"it holds only {listed}, which look like codes and not mm. {remedy}", argument
            )
        above_zero = np.count_nonzero(self.values > 0)
        if self.are_sizes and np.count_nonzero(self.values >= 1) < above_zero / 2:
            raise InputError(
                "most values are under 1, like IU/mL and not mm. Give positive or negative.",
                argument,
            )

    def notes_on_codes(self, threshold: float | None) -> list[str]:
        """Beside 0 and 1, a code may as well mean indeterminate or missing."""
        if threshold is None or not set(self.codes) - {0, 1}:
            return []
        positive = ", ".join(str(code) for code in self.codes if code >= threshold) or "none"
        return [f"Codes counted as positive: {positive}. If that is wrong, write them as words."]

    def cutoff(self, given: float | None, method: str = "cutoff") -> float | None:
        """The threshold to use: positive and negative need none."""
        require(self.are_sizes or method == "cutoff", "method", method, "that needs sizes in mm.")
        return given if self.are_sizes else 1


class _ResultKind(Kind):
    def read(self, flat: Sequence[Any]) -> Results:
        words = _words_in(flat)
        if not words:
            sizes = kinds.NARROW_SIZE.read(flat)
            return Results(sizes.values, self._own(sizes.faults), widths=sizes.widths)
        # True and 1 are one key, so flags are told by identity.
        found = [float(c) if c is True or c is False else words.get(c) for c in flat]
        outcomes = np.array(found, dtype=np.float64)
        sizes = kinds.NARROW_SIZE.read(
            [c if word is None else None for c, word in zip(flat, found, strict=True)]
        )
        values = np.where(outcomes <= 1, outcomes, sizes.values)
        results = Results(values, self._own(sizes.faults), (), sizes.widths, outcomes)
        if results.are_sizes or sizes.blank.all():
            return results
        # The rarer kind is the likelier slip.
        rarer = min(outcomes <= 1, ~sizes.blank, key=np.count_nonzero)
        return replace(results, faults={int(np.argmax(rarer)): _MIXED} | results.faults)

    def _own(self, faults: dict[int, str]) -> dict[int, str]:
        return {
            row: self.wanted if text == kinds.SIZE.wanted else text for row, text in faults.items()
        }


def _words_in(flat: Sequence[Any]) -> dict[Any, float | None]:
    """The outcome of each word in a column. It is empty if there are neither words nor flags."""
    types = set(map(type, flat))
    texts = (
        {cell: folded(cell) for cell in set(flat) if isinstance(cell, str)} if str in types else {}
    )
    meanings: dict[str, float] = dict(_OUTCOME_OF)
    if "+" in texts.values():
        meanings["-"] = OUTCOMES.index("negative")
    elif any(meanings.get(text, 2) <= 1 for text in texts.values()):
        # Among words, a dash is no result.
        meanings["-"] = np.nan
    words: dict[Any, float | None] = {
        cell: meanings[text] for cell, text in texts.items() if text in meanings
    }
    return words | {None: None} if bool in types else words


RESULT = _ResultKind(
    'give a size in mm, "positive", "negative", "not tested" or "not read".', whole=True
)


def exact_ages(ages: Parsed, argument: str) -> tuple[Floats, bool]:
    """The ages, and whether they were whole years at last birthday and so gained half a year."""
    values = ages.values
    for code in (99, 88):
        coded = values == code
        if coded.any() and 0 <= np.fmax.reduce(values[values < 88], initial=-1) < 50:
            require(~coded, argument, values, "among such young ages that is a code. Clear it.")
    plain = values >= 0 if ages.widths is None else (values >= 0) & (ages.widths == 0)
    whole = plain & (values == np.floor(values))
    # A few, such as infants, may have exact ages among the others' whole years.
    by_birthday = bool(np.count_nonzero(whole) > 0.9 * np.count_nonzero(plain))
    return (values + 0.5 * whole if by_birthday else values), by_birthday
