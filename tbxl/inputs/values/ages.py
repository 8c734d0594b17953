"""Each person's exact age, from a stated age or from dates, and the groups that ages fall in."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.labels import Labels, numbered
from tbxl.inputs.values.vocabulary import MISSING_CODES
from tbxl.typing import Floats

METHODS = ("midpoint", "geometric")

_BANDS = (0, 5, 10, 15, 25, 35, 45, 55, 65)
# With more distinct years of age than this, ages are grouped in bands to keep the tables short.
_MOST_SINGLE_YEARS = 8
# If over this proportion of stated ages are whole years, they are ages at last birthday.
_MOSTLY_WHOLE = 0.9
_WANTED = f"give an age from 0 to {check.OLDEST:g} years."


@dataclass(frozen=True)
class Ages:
    """Exact ages in years, or NaN. For an age group it is the middle, and ``widths`` its width."""

    years: Floats
    widths: Floats | None = None
    half_added: bool = False
    from_dates: bool = False
    # The number of rows whose stated age is far from the age that their dates give.
    contradicted: int = 0
    # A group such as "60+" gives no mean age. ``years`` is then NaN, and this has the groups.
    open_groups: Labels | None = None

    @classmethod
    def of(cls, given: Any, argument: str = "ages") -> Ages:
        """Create `Ages` from ages that are exact already."""
        if isinstance(given, Ages):
            return given
        years = check.floats(given, argument)
        refuse_codes(years, argument)
        return cls(check.within(years, argument, 0, check.OLDEST, _WANTED))

    @classmethod
    def stated(cls, given: Any, widths: Floats | None = None, argument: str = "ages") -> Ages:
        """Create `Ages` from stated ages. Whole years are at last birthday, and gain half a year.

        >>> Ages.stated([6, 7, 7]).years.tolist(), Ages.stated([6.2, 7, 7.9]).years.tolist()
        ([6.5, 7.5, 7.5], [6.2, 7.0, 7.9])
        """
        if isinstance(given, Ages):
            return given
        years = cls.of(given, argument).years
        if widths is not None and np.isinf(widths).any():
            return cls(np.full(len(years), np.nan), open_groups=cls(years, widths).grouped())
        plain = years >= 0 if widths is None else (years >= 0) & (widths == 0)
        whole = plain & (years == np.floor(years))
        # A few, such as infants, may have exact ages among the others' whole years.
        by_birthday = bool(np.count_nonzero(whole) > _MOSTLY_WHOLE * np.count_nonzero(plain))
        if by_birthday:
            years = np.minimum(np.where(whole, years + 0.5, years), check.OLDEST)
        return cls(years, widths, by_birthday)

    @property
    def as_given(self) -> Floats:
        """The years, or the group codes if a group is open. NaN means that a row has no age."""
        return self.open_groups.codes if self.open_groups else self.years

    def with_dates(self, birth: Floats, test: Floats) -> Ages:
        """Return ages computed from the two dates, given in days, wherever a row has both."""
        lived = (test - birth) / 365.25
        wanted = f"that is after the test, or over {check.OLDEST:g} years before it."
        check.require(~((lived < 0) | (lived > check.OLDEST)), "birth", birth, wanted)
        dated = ~np.isnan(lived)
        leeway = 1.5 + (0 if self.widths is None else self.widths / 2)
        return Ages(
            years=np.where(dated, lived, self.years),
            widths=None if self.widths is None else np.where(dated, 0, self.widths),
            half_added=self.half_added and bool((~dated & ~np.isnan(self.years)).any()),
            from_dates=bool(dated.any()),
            open_groups=None if dated.any() else self.open_groups,
            contradicted=int(np.count_nonzero(np.abs(lived - self.years) > leeway)),
        )

    def grouped(self) -> Labels:
        """Return age groups: those given, or single years if there are few, or else bands."""
        if self.open_groups:
            return self.open_groups
        known = ~np.isnan(self.years)
        if self.widths is not None and (self.widths[known] > 0).all():
            years, widths = self.years[known], self.widths[known]
            starts = np.where(np.isinf(widths), years, years - widths / 2)
            ends = np.column_stack([starts, starts + widths])
            spans, index = np.unique(ends.round(6), axis=0, return_inverse=True)
            names = [_span_name(start, finish) for start, finish in spans.tolist()]
        else:
            years, index = numbered(np.floor(self.years[known]))
            names = [f"{year:g}" for year in years]
            if len(years) > _MOST_SINGLE_YEARS:
                index = np.digitize(years, _BANDS)[index] - 1
                # A band is named by the ages that it really holds.
                is_open = self.widths is not None and np.isinf(self.widths).any()
                names = [
                    _span_name(
                        max(start, years[0]), min(finish, np.inf if is_open else years[-1] + 1)
                    )
                    for start, finish in pairwise([*_BANDS, np.inf])
                ]
        codes = np.full(len(known), np.nan)
        codes[known] = index.ravel()
        return Labels(codes, names)


def refuse_codes(ages: Floats, argument: str) -> None:
    """Refuse a missing-value code such as 99, if all other ages are far below it.

    Among older adults, 99 is accepted as an age.
    """
    coded = np.isin(ages, MISSING_CODES) & (ages >= 88)
    if coded.any():
        oldest = np.fmax.reduce(ages[~coded], initial=-1)
        wanted = (
            "the other ages are so young that this is probably a code for a missing age. If so, "
            "clear the cell."
        )
        others_are_young = 0 <= oldest < 0.6 * ages[coded].min()
        check.require(~(coded & others_are_young), argument, ages, wanted)


def _span_name(start: float, finish: float) -> str:
    """Name the age group between two exact ages: 5 to 10 is "5-9"."""
    if np.isinf(finish):
        return f"{start:g}+"
    if start % 1 or finish % 1:
        return f"{start:.3g} to {finish:.3g}"
    return f"{start:g}" if finish - start == 1 else f"{start:g}-{finish - 1:g}"


def mean_age(start: ArrayLike, finish: ArrayLike, method: str = "midpoint") -> Floats:
    """Return the mean age of children between two exact ages.

    Parameters
    ----------
    start, finish : array_like
        The exact ends of the group: "5 to 9 years" runs from 5 to 10.
    method : {"midpoint", "geometric"}, optional
        Cauthen's rule (1988), or de Ville de Goyet's (1974).

    Returns
    -------
    ndarray
        (start + finish) / 2, or √(start·finish).

    Examples
    --------
    >>> print(mean_age(5, 10), f"{mean_age(7, 11, 'geometric'):.1f}")
    7.5 8.8
    """
    wanted = f"give ages from 0 to {check.OLDEST:g} years, the younger first."
    low = check.within(start, "age_group", 0, check.OLDEST, wanted)
    high = check.within(finish, "age_group", 0, check.OLDEST + 1, wanted)
    check.require(~(high < low), "age_group", low, wanted)
    if check.choice(method, "method", METHODS) == "midpoint":
        return (low + high) / 2
    wanted = 'a group from birth has no geometric mean. Give its youngest age, as in "3m-4".'
    check.require(low != 0, "age_group", low, wanted)
    return np.sqrt(low * high)
