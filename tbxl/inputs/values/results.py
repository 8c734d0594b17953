"""Each person's test result: a measurement, positive or negative, or a reason for having none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core import arrays
from tbxl.core.errors import InputError, shown
from tbxl.core.notes import Note
from tbxl.core.text import folded
from tbxl.inputs import kinds
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.values import measures, vocabulary
from tbxl.inputs.values.cell_reading import Kind, Parsed, by_key
from tbxl.inputs.values.codes import MOST_CODES
from tbxl.typing import Bools, Floats
from tbxl.wording import frequencies
from tbxl.wording import survey as say

OUTCOMES = ("negative", "positive", "not tested", "not read", "indeterminate")
WANTED = 'give a size in mm, "positive", "negative", "not tested" or "not read".'
MIXED = (
    "the column mixes sizes with positive or negative. Give one or the other; negative is not 0 mm."
)
# The measure of results that are positive or negative already.
POSITIVE_OR_NEGATIVE = "positive or negative"

_OUTCOME_OF = {word: OUTCOMES.index(name) for name in OUTCOMES for word in vocabulary.WORDS[name]}
# These are taken as codes even under a heading that says mm. Under a heading with no unit, any
# whole numbers up to `_HIGHEST_CODE` may be codes, if there are at most `MOST_CODES` of them.
_USUAL_CODES = {0, 1, 2, 3, 7, 8, 9}
_HIGHEST_CODE = 9
# If the user says mm and every size is under this, 55 and 66 are sizes and not missing-value codes.
_TRUSTED_MM = 75
# A higher threshold can only have been meant in millimetres.
_HIGHEST_THRESHOLD = {measures.IU_PER_ML: 4.99, measures.SPOTS: 9.0}


@dataclass(frozen=True)
class Results:
    """A column of test results, with one element per row in each array.

    ``values`` is the measurement, or 1 for positive and 0 for negative, or NaN. ``outcomes`` is
    the place in `OUTCOMES` of a result in words, or NaN. Where sizes come in classes, a value is
    the middle of its class and ``widths`` has its width; an open class has its start and infinity.
    ``stated`` is the measure, where the user has said it, and ``named`` where a heading has.
    ``test`` is the kind of test that the heading names, and ``remark`` says how it was understood.
    """

    values: Floats
    outcomes: Floats
    widths: Floats | None = None
    stated: str | None = None
    named: str | None = None
    test: str | None = None
    remark: Note | None = None

    @classmethod
    def of(cls, given: Any, argument: str = "results") -> "Results":
        """Create results from numbers, True and False, or words such as "positive"."""
        if isinstance(given, Results):
            return given
        array = np.atleast_1d(arrays.plain(given))
        if array.ndim > 1:
            raise InputError("give one column.", argument)
        if array.dtype.kind != "O":
            values = arrays.floats(array, argument)
            return cls(values, values if array.dtype == bool else np.full(len(values), np.nan))
        return RESULT.column(array.tolist(), argument)

    @property
    def read(self) -> Bools:
        """Whether each row has a result."""
        return ~np.isnan(self.values)

    @property
    def is_blood(self) -> bool:
        """Whether the heading names a blood test."""
        return self.test == measures.BLOOD

    def are(self, outcome: str) -> Bools:
        """Tell which rows have this one of the `OUTCOMES`."""
        return np.equal(self.outcomes, OUTCOMES.index(outcome))

    def without(self, rows: Bools) -> "Results":
        """Return a copy with no value in these rows."""
        return replace(self, values=np.where(rows, np.nan, self.values))

    @property
    def codes(self) -> list[int]:
        """The numbers that occur, if they look like codes for a result and not like sizes."""
        in_words = (self.outcomes <= 1).any()
        has_measure = self.stated or self.named in (measures.IU_PER_ML, measures.SPOTS)
        if in_words or has_measure or np.fmax.reduce(self.values, initial=0) > _HIGHEST_CODE:
            return []
        values = self.values[self.read]
        found = set(np.unique(values).tolist())
        are_usual = found <= {0, 1, 2} or (1 in found and found <= _USUAL_CODES)
        are_few = len(found) <= min(MOST_CODES, len(values) / 2) and not (values % 1).any()
        # Real readings with no reactor among them have zeros, and gaps above those.
        are_unlike_sizes = self.is_blood or 0 not in found or len(found) > max(found)
        are_codes = are_usual or (are_few and are_unlike_sizes and not self.named)
        return sorted(map(int, found)) if are_codes and min(found, default=0) >= 0 else []

    def measure(self, counts: Floats | float = 1.0) -> str:
        """Return the measure: one of `measures.MEASURES`, or `POSITIVE_OR_NEGATIVE`."""
        if (self.outcomes <= 1).any():
            return POSITIVE_OR_NEGATIVE
        if self.stated or self.named in (measures.IU_PER_ML, measures.SPOTS):
            return self.stated or self.named or ""
        # A template's heading says mm whatever is pasted under it, so the values must allow it.
        if (self.named or self.test == measures.SKIN) and measures.ruler_gives(self.values, counts):
            return measures.MILLIMETRES
        apparent = measures.apparent_measure(self.values, counts)
        if self.is_blood and apparent == measures.MILLIMETRES and not self.codes:
            return measures.IU_PER_ML if (self.values % 0.5 > 0).any() else measures.SPOTS
        return apparent

    def as_millimetres(self) -> "Results":
        """Return results in which any values that a ruler can give count as millimetres.

        Nothing changes if the heading names a unit or a blood test.
        """
        return self if self.named or self.is_blood else replace(self, named=measures.MILLIMETRES)

    def settled(self, counts: Floats | float = 1.0, argument: str = "results") -> "Results":
        """Return a copy with the measure stated, or ask if heading and values do not show it."""
        measure = self.measure(counts)
        if measure == POSITIVE_OR_NEGATIVE:
            return replace(self, stated=None)
        if not (self.stated == measures.MILLIMETRES and np.fmax.reduce(self.values) < _TRUSTED_MM):
            measures.refuse_missing_codes(self.values, measure, argument)
        if measure == measures.MILLIMETRES:
            self._refuse_codes(argument)
            check.sizes(self.sizes, argument)
        elif not self.stated and self.named != measure:
            is_sure = self.is_blood or not measures.ruler_gives(self.values, counts)
            if measure == measures.SPOTS or not is_sure:
                raise self.which_measure(measure, argument)
        return replace(self, stated=measure)

    def which_measure(self, likeliest: str, argument: str) -> Question:
        """Return the question of whether the values are mm, IU/mL or spots."""
        usual = measures.USUAL_THRESHOLD
        return Question(
            f"the values look like {likeliest}, not mm.",
            argument,
            code="measure",
            answers=[
                Answer(
                    f"they are {each}, positive from {usual[each]:g}", settings={"measure": each}
                )
                for each in sorted(measures.MEASURES, key=lambda each: each != likeliest)
            ],
            is_clear=self.is_blood or not measures.ruler_gives(self.values),
            remedy=f"Give a threshold such as {usual[likeliest]:g}; or 10, if they are mm.",
        )

    def positive(
        self, threshold: float | None, counts: Floats | float = 1.0, argument: str = "results"
    ) -> Floats:
        """Return 1 for a positive result, 0 for a negative one, and NaN for no result.

        Millimetres have a threshold of 10 unless given. IU/mL, spots and codes need one. A class
        of 2 mm that the threshold divides counts as half positive.
        """
        measure = self.measure(counts)
        if measure == POSITIVE_OR_NEGATIVE:
            return self.values
        if measure != measures.MILLIMETRES:
            measures.refuse_missing_codes(self.values, measure, argument)
            reached = self.values.round(9) >= self._lab_threshold(measure, threshold, argument)
            return np.where(self.read, reached, np.nan)
        if threshold is None or threshold > _HIGHEST_CODE:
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
        """Return each person's lower and upper size, which differ only for a class of 2 mm."""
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
        """The start of an open class such as "30+", or None if there is none."""
        return open_start(self.values, self.widths)

    def notes_on_codes(self, threshold: float | None) -> list[Note]:
        """Return a note of which codes count as positive, if any code is neither 0 nor 1.

        Such a code could also mean indeterminate or missing.
        """
        if threshold is None or not set(self.codes) - {0, 1}:
            return []
        positive = ", ".join(str(code) for code in self.codes if code >= threshold)
        return [say.CODES_COUNTED(codes=positive or say.NONE())]

    def _ends(self, argument: str) -> tuple[Floats, Floats]:
        """Check the sizes, and return the lower and the upper size of each row's class."""
        sizes = check.sizes(self.sizes, argument)
        if self.widths is None:
            return sizes, sizes
        half = np.where((self.widths == 2) & (sizes > 0), 0.5, 0)
        return sizes - half, sizes + half

    def _refuse_codes(self, argument: str) -> None:
        """Raise a `Question` if the values look like codes and not like sizes."""
        codes = self.codes
        # Zeros alone mean that nobody is positive, whether they are codes or sizes.
        if any(codes):
            raise Question(
                f"it holds only {', '.join(map(str, codes))}, which look like codes and not mm.",
                argument,
                code="codes",
                remedy="If 1 is positive and 0 negative, give a threshold of 1; or use words.",
            )

    def _lab_threshold(self, measure: str, threshold: float | None, argument: str) -> float:
        """Return the threshold for IU/mL or spot counts. Raise an error if the unit is unclear."""
        usual = measures.USUAL_THRESHOLD[measure]
        if self.stated:
            threshold = usual if threshold is None else threshold
        elif threshold is None or threshold > _HIGHEST_THRESHOLD[measure]:
            raise self.which_measure(measure, argument)
        check.require(
            threshold > 0, "threshold", threshold, f"give a threshold above 0, such as {usual:g}."
        )
        return threshold


@dataclass(frozen=True, kw_only=True)
class ParsedResults(Parsed):
    """Parsed cells of results. ``outcomes`` is as in `Results`."""

    outcomes: Floats


class _ResultKind(Kind):
    """Cells that hold a size, a laboratory's value, or a word."""

    def read(self, flat: Sequence[Any]) -> ParsedResults:
        outcomes, rest = split_words(flat)
        sizes = _measurements(rest)
        faults = {
            row: self.wanted if text in (kinds.SIZE.wanted, kinds.LAB_VALUE.wanted) else text
            for row, text in sizes.faults.items()
        }
        # Where sizes are mixed with positive or negative, the rarer kind is at fault.
        rarer = min(outcomes <= 1, ~np.isnan(sizes.values), key=np.count_nonzero)
        if rarer.any():
            faults.setdefault(int(np.argmax(rarer)), MIXED)
        values = np.where(outcomes <= 1, outcomes, sizes.values)
        return ParsedResults(values, faults, widths=sizes.widths, outcomes=outcomes)

    def column(self, cells: Sequence[Any], argument: str, heading: str = "") -> Results:
        from tbxl.inputs.recognition import names

        if "cm" in names.words_of(heading):
            raise InputError("its heading says centimetres. Give the sizes in mm.", argument)
        cells, said = _sides_as_words(by_key(cells, heading, _OUTCOME_OF), heading)
        read = self.checked(cells, argument)
        assert isinstance(read, ParsedResults)
        named = measures.named_in(heading)
        test = names.kind_of_test(heading) if heading and not named else None
        test = measures.SKIN if said or named == measures.MILLIMETRES else test
        results = Results(read.values, read.outcomes, read.widths, None, named, test, said)
        if heading and results.codes == [0, 1]:
            is_rarer = np.nanmean(read.values) < 0.5
            if names.says_positive(heading) or (is_rarer and names.says_verdict(heading)):
                said = frequencies.AS_POSITIVE(heading=heading, positive="1", negative="0")
                outcomes = np.where(results.read, read.values, read.outcomes)
                return Results(read.values, outcomes, test=test, remark=said)
        return results


RESULT = _ResultKind(WANTED)


def read_twice(cells: Mapping[str, Sequence[Any]], headings: Mapping[str, str]) -> Results:
    """Read two roles' results as one column, so that they get the same measure.

    Each person's two results are next to each other.
    """
    first, second = roles = list(cells)
    own = [RESULT.column(cells[role], role, headings[role]) for role in roles]
    for said in ({each.named for each in own}, {each.test for each in own}):
        if len(said - {None}) > 1:
            cause = f'its heading names another test or unit than "{headings[first]}" does.'
            raise InputError(
                f"{cause} To compare two different tests, choose one column as the IGRA.", second
            )
    keyed = (by_key(cells[role], headings[role], _OUTCOME_OF) for role in roles)
    try:
        return RESULT.column(list(chain(*zip(*keyed, strict=True))), first, headings[first])
    except InputError as error:
        raise of_one_test(error, roles) from None


def of_one_test(error: InputError, roles: Sequence[str]) -> InputError:
    """Return an error in the column of `read_twice`, with its original role and row."""
    if error.rows:
        row, place = divmod(error.rows[0], 2)
        error.argument, error.rows = roles[place], [row]
    return error


def side_of(cell: Any) -> str:
    """Return "<" or ">" for the inequality sign that a cell starts with, or "" if it has none."""
    return {"<": "<", "≤": "<", ">": ">", "≥": ">"}.get(str(cell).strip()[:1], "")


def _sides_as_words(cells: Sequence[Any], heading: str) -> tuple[Sequence[Any], Note | None]:
    """Convert a column of just two classes, such as "<10 mm" and ">=10 mm", to results in words.

    Return the cells, and a note if they were converted.
    """
    # The first rows usually show that there are too many distinct values, which saves time.
    if len(set(cells[:1000])) > 2 * MOST_CODES or len(distinct := set(cells)) > 2 * MOST_CODES:
        return cells, None
    given = [cell for cell in distinct if side_of(cell) or not kinds.SIZE.read([cell]).blank[0]]
    if sorted(map(side_of, given)) != ["<", ">"]:
        return cells, None
    low, high = sorted(given, key=side_of)
    words = {low: "negative", high: "positive"}
    said = frequencies.AS_POSITIVE(
        heading=heading or "results", positive=shown(high), negative=shown(low)
    )
    return list(map(words.get, cells, cells)), said


def split_words(cells: Sequence[Any]) -> tuple[Floats, Sequence[Any]]:
    """Return the outcome of each word or Boolean, or NaN; and the cells with those made blank."""
    types = set(map(type, cells))
    has_flags = bool in types or np.bool_ in types
    words = _words_in(cells) if any(issubclass(kind, str) for kind in types) else {}
    if not words and not has_flags:
        return np.full(len(cells), np.nan), cells
    # True and 1 are the same dictionary key, so Booleans are recognised by their type.
    found = [float(c) if isinstance(c, bool | np.bool_) else words.get(c) for c in cells]
    rest = [cell if word is None else None for cell, word in zip(cells, found, strict=True)]
    return np.array(found, dtype=np.float64), rest


def open_start(middles: Floats, widths: Floats | None) -> float | None:
    """Return the start of an open class such as "30+", or None if there is none."""
    if widths is None or not np.isinf(widths).any():
        return None
    return float(np.fmin.reduce(middles[np.isinf(widths)], initial=check.LARGEST_SIZE))


def _measurements(cells: Sequence[Any]) -> Parsed:
    """Parse cells as sizes, or as laboratory values if they look like those.

    Among laboratory values, ">10" is a value and not a wide class.
    """
    sizes = kinds.NARROW_SIZE.read(cells)
    if not sizes.faults and sizes.widths is None:
        return sizes
    values = kinds.LAB_VALUE.read(cells)
    is_laboratory = measures.apparent_measure(values.values) != measures.MILLIMETRES
    return values if is_laboratory and len(values.faults) <= len(sizes.faults) else sizes


def _words_in(cells: Sequence[Any]) -> dict[Any, float]:
    """Return the outcome of each distinct cell that is a known word."""
    texts = {cell: folded(cell) for cell in set(cells) if isinstance(cell, str)}
    meanings: dict[str, float] = dict(_OUTCOME_OF)
    if "+" in texts.values():
        meanings["-"] = OUTCOMES.index("negative")
    elif any(meanings.get(text, 2) <= 1 for text in texts.values()):
        # Among words, a dash means that the result is missing.
        meanings["-"] = np.nan
    return {cell: meanings[text] for cell, text in texts.items() if text in meanings}
