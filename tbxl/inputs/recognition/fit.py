"""Judge how well a column's cells suit a role."""

from enum import IntEnum

import numpy as np

from tbxl import checks
from tbxl.inputs import kinds
from tbxl.inputs.recognition.contents import LARGE_REACTION, Contents, Scale, mostly_within
from tbxl.inputs.roles import Holds
from tbxl.inputs.spelling.dates import is_packed_day
from tbxl.inputs.values.codes import MOST_CODES
from tbxl.inputs.values.measures import IU_PER_ML, USUAL_THRESHOLD
from tbxl.inputs.values.results import side_of

# In a typical column of sizes, at least this proportion are 0 or written like "<5".
_LEAST_UNREACTIVE = 0.1
# In a typical column of IGRA responses, at least this proportion are negative.
_LEAST_IGRA_NEGATIVE = 0.15
# Ages in months are expected up to 25 years.
_OLDEST_IN_MONTHS = 12 * 25
# Numbers that never exceed this are more like codes than ages.
_HIGHEST_AGE_CODE = 4
# A spreadsheet stores the dates from 1927 to 2064 as numbers in this range.
_DATE_SERIALS = (10_000, 60_000)
# A number in this range may be a calendar year.
_YEARS = (1880, 2100)
# Labels repeat, so their distinct values are at most this proportion of the filled cells.
_MOST_DISTINCT_LABELS = 0.6


class Suits(IntEnum):
    """How well a column's cells suit a role."""

    NO = 0
    POSSIBLE = 1
    TYPICAL = 2


def fit_of(column: Contents, holds: Holds) -> Suits:
    """Return how well a column's cells suit a role that holds this kind of value."""
    if not column.filled:
        return Suits.NO
    possible, typical = _JUDGES[holds](column)
    if not possible:
        return Suits.NO
    return Suits.TYPICAL if typical else Suits.POSSIBLE


# Each function below returns two flags for one kind of value: whether the column could hold that
# kind, and whether its cells are typical of that kind.


def _result(column: Contents) -> tuple[bool, bool]:
    values = column.measurements if column.is_numeric else np.zeros(0)
    if column.scale is Scale.MILLIMETRES and len(values):
        # Many people have no reaction, and some have a large one.
        under_cutoff = sum(times for cell, times in column.tally.items() if side_of(cell) == "<")
        unreactive = (np.count_nonzero(values == 0) + under_cutoff) / len(values)
        has_large = LARGE_REACTION <= values.max() <= checks.LARGEST_SIZE
        return True, bool(unreactive >= _LEAST_UNREACTIVE and has_large)
    if column.scale is Scale.LABORATORY:
        is_negative = np.abs(values) < USUAL_THRESHOLD[IU_PER_ML]
        return True, bool(is_negative.mean() >= _LEAST_IGRA_NEGATIVE)
    return column.scale is not None, column.scale is Scale.WORDS


def _lab_value(column: Contents) -> tuple[bool, bool]:
    return column.is_numeric and not column.is_zero_or_one, True


def _age(column: Contents) -> tuple[bool, bool]:
    if not column.is_numeric:
        return column.is_age_groups or column.is_read_as(kinds.AGE), True
    values = column.measurements
    # The ages may be in months, so the upper limit is higher than any age in years.
    possible = (
        mostly_within(values, 0, _OLDEST_IN_MONTHS)
        and not column.is_zero_or_one
        and values.min() >= -1
    )
    if not possible:
        return False, False
    # Ages that are all multiples of 5 are not typical of exact ages.
    return True, _HIGHEST_AGE_CODE < values.max() <= checks.OLDEST and bool((values % 5).any())


def _date(column: Contents) -> tuple[bool, bool]:
    if not column.is_numeric:
        return column.is_dates, True
    is_packed = all(
        map(is_packed_day, np.quantile(column.numbers, [0.2, 0.5, 0.8], method="lower"))
    )
    return is_packed or mostly_within(column.numbers, *_DATE_SERIALS), True


def _year(column: Contents) -> tuple[bool, bool]:
    if column.is_numeric:
        return mostly_within(column.numbers, *_YEARS), True
    return column.is_read_as(kinds.PERIOD), True


def _label(column: Contents) -> tuple[bool, bool]:
    is_measured = column.is_numeric and not column.is_whole
    is_flag = column.is_answers or column.is_zero_or_one
    repeats = 1 < len(column.tally) <= _MOST_DISTINCT_LABELS * column.filled
    return not is_measured and not column.is_dates, repeats and not is_flag


def _number(column: Contents) -> tuple[bool, bool]:
    return column.is_numeric and column.measurements.min(initial=0) >= 0, True


def _count(column: Contents) -> tuple[bool, bool]:
    possible = column.is_numeric and column.numbers.min() >= 0 and column.numbers.max() > 1
    return possible, column.is_whole


def _yes_or_no(column: Contents) -> tuple[bool, bool]:
    is_coded = column.is_numeric and column.scale is Scale.CODES
    typical = column.is_answers or column.is_zero_or_one
    # A few distinct words may be answers. The user is asked about the unknown ones later.
    is_few_words = not (column.is_numeric or column.is_dates) and len(column.tally) <= MOST_CODES
    return is_coded or typical or is_few_words, typical or column.has_answers


def _share(column: Contents) -> tuple[bool, bool]:
    possible = (
        column.is_numeric and mostly_within(column.numbers, 0, 100) and not column.is_zero_or_one
    )
    return possible, not column.is_whole


_JUDGES = {
    Holds.RESULT: _result,
    Holds.LAB_VALUE: _lab_value,
    Holds.AGE: _age,
    Holds.DATE: _date,
    Holds.YEAR: _year,
    Holds.LABEL: _label,
    Holds.NUMBER: _number,
    Holds.COUNT: _count,
    Holds.YES_OR_NO: _yes_or_no,
    Holds.SHARE: _share,
}
