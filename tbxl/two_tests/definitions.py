"""The definitions of conversion that cohort studies use, and the signs that noise inflates one.

A response near the threshold can cross it with no infection, by reading error or by the assay's
own variation. Each further test is another chance for that, so the plain definition, any later
positive result, overestimates. The stricter ones miss some true infections, and so underestimate.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from tbxl.core.limits import wilson
from tbxl.inputs.values.zones import Zone
from tbxl.two_tests.follow_up import Intervals
from tbxl.typing import Bools, Floats, Ints

# Up to these proportions of true infections may fail a stricter definition. The first is for a
# borderline zone, since some true responses are weak. The second is for a rise or a confirming
# test.
_TRULY_BORDERLINE, _TRULY_FAILING = 0.2, 0.15
# A sign of noise needs a higher proportion than that, by a one-sided test at 10%, and at least this
# many people who fail.
_LEVEL, _FEWEST_FAILING = 0.8, 3
# Values are given to a few decimals, and a difference of two must not fall short by rounding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Tests:
    """Every result of one test, by person and then by time.

    ``positive`` is 1 or 0; or a half for a class of sizes that the cut-off divides. ``values``
    has the measurement, or NaN for a result in words.
    """

    person: Ints
    years: Floats
    positive: Floats
    values: Floats

    def kept(self, rows: Bools) -> "Tests":
        """Return the results in these rows."""
        return Tests(*(getattr(self, each.name)[rows] for each in fields(self)))

    @cached_property
    def is_first(self) -> Bools:
        """Whether each result is its person's first."""
        return np.asarray(np.diff(self.person, prepend=-1) != 0)

    @property
    def is_last(self) -> Bools:
        """Whether each result is its person's last."""
        return np.asarray(np.diff(self.person, append=-1) != 0)

    @cached_property
    def baseline(self) -> Ints:
        """For each result, the index of that person's first result."""
        return np.maximum.accumulate(np.where(self.is_first, np.arange(len(self.person)), 0))

    def ends(self, starts_at_risk: Bools, has_changed: Bools) -> Ints:
        """Return the indices of the results that end an interval at risk.

        For each person who starts at risk, these are the results after the first, up to and
        including the one at which the person changed.
        """
        has_changed = has_changed & ~self.is_first
        before: Ints = np.cumsum(has_changed) - has_changed.astype(np.intp)
        is_unchanged = before == before[self.baseline]
        return np.flatnonzero(starts_at_risk[self.baseline] & ~self.is_first & is_unchanged)

    def intervals(self, starts_at_risk: Bools, has_changed: Bools) -> Intervals:
        """Return the intervals that `ends` finds."""
        ends = self.ends(starts_at_risk, has_changed)
        years = self.years[ends] - self.years[ends - 1]
        events = has_changed[ends].astype(float)
        return Intervals(self.person[ends], np.where(years > 0, years, np.nan), events)


@dataclass(frozen=True)
class Definition:
    """What counts as conversion, beyond a negative result and a later positive one.

    Attributes
    ----------
    rise : float or None
        The least increase over the first reading, in mm.
    borderline : Zone or None
        Those at risk start under it, and convert above it. Reversion is the reverse.
    sustained : bool
        Whether the next result, where there is one, must be positive too.
    """

    rise: float | None = None
    borderline: Zone | None = None
    sustained: bool = False

    def conversions(self, tests: Tests) -> Intervals:
        """Return the intervals of those who could convert, up to their conversion."""
        return tests.intervals(self._is_negative(tests), self._converts(tests))

    def reversions(self, tests: Tests) -> Intervals:
        """Return the intervals of those who could revert, up to their reversion."""
        if self.borderline:
            return tests.intervals(self._is_positive(tests), self._is_negative(tests))
        return tests.intervals(tests.positive == 1, tests.positive != 1)

    def failing(self, stricter: "Definition", tests: Tests, counts: Floats) -> "Failing":
        """Count the conversions by this definition that a stricter one would not accept."""
        converts = self._converts(tests)
        ends = tests.ends(self._is_negative(tests), converts)
        events = ends[converts[ends]]
        if stricter.sustained and not self.sustained:
            # Nothing can contradict a person's last result.
            events = events[~tests.is_last[events]]
        passes = stricter._is_negative(tests)[tests.baseline] & stricter._converts(tests)
        people = counts[tests.person[events]]
        usual = _TRULY_BORDERLINE if stricter.borderline != self.borderline else _TRULY_FAILING
        return Failing(float(people @ ~passes[events]), float(people.sum()), usual)

    def and_also(self, other: "Definition") -> "Definition":
        """Return this definition with the conditions of another as well."""
        return replace(self, **{name: value for name, value in vars(other).items() if value})

    def _is_negative(self, tests: Tests) -> Bools:
        is_under = tests.values < self.borderline.low - _ROUNDING if self.borderline else True
        return np.asarray((tests.positive == 0) & is_under)

    def _is_positive(self, tests: Tests) -> Bools:
        is_over = tests.values > self.borderline.high + _ROUNDING if self.borderline else True
        return np.asarray((tests.positive > 0) & is_over)

    def _converts(self, tests: Tests) -> Bools:
        converts = self._is_positive(tests)
        if self.rise:
            converts &= tests.values - tests.values[tests.baseline] >= self.rise - _ROUNDING
        if self.sustained:
            converts &= tests.is_last | (np.roll(tests.positive, -1) > 0)
        return converts


@dataclass(frozen=True)
class Failing:
    """The number of ``people``, out of all ``conversions``, who fail a stricter definition.

    ``usual`` is the proportion of true infections that may fail it.
    """

    people: float
    conversions: float
    usual: float

    @property
    def shows_noise(self) -> bool:
        """Whether more conversions fail than would be expected of true infections."""
        if self.people < _FEWEST_FAILING:
            return False
        lower, _ = wilson(self.people / self.conversions, self.conversions, _LEVEL)
        return bool(lower > self.usual)
