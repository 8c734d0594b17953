"""The kinds of value that an argument or a column can hold."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from tbxl.core.errors import InputError, shown
from tbxl.core.text import label_text
from tbxl.inputs.spelling import Unreadable, ages, dates, numbers
from tbxl.inputs.values import measures
from tbxl.inputs.values.ages import Ages, refuse_codes
from tbxl.inputs.values.cell_reading import Category, Coded, Kind, Label, Span, Word
from tbxl.inputs.values.vocabulary import MISSING, MISSING_CODES, WORDS
from tbxl.typing import Bools, Floats

# In mm. An open class that starts below this, such as "10+", is too wide to be used as a size.
LOWEST_OPEN_CLASS = 15


def _are_serials(values: Floats) -> Bools:
    """Tell which numbers are in the range of a spreadsheet's date serial numbers."""
    return (values >= dates.SERIALS[0]) & (values < dates.SERIALS[1])


def _age_numbers(values: Floats) -> Floats:
    """Mark date serial numbers among ages with infinity, so that they are refused."""
    return np.where(_are_serials(values), np.inf, values)


def _age_date(_: date) -> float:
    """Refuse a date where an age is expected."""
    raise Unreadable(ages.BECAME_DATE)


def _age_span(span: Callable[[str], tuple[float, float]]) -> Span:
    """Return a kind that reads an age group as its two ends, using ``span`` to parse text."""
    start = replace(AGE, from_text=lambda text: span(text)[0])
    finish = replace(
        AGE,
        from_text=lambda text: span(text)[1],
        from_numbers=lambda years: _age_numbers(years) + (years % 1 == 0),
    )
    return Span(AGE.wanted, from_date=_age_date, under=with_age_units, ends=(start, finish))


def with_age_units(cells: Sequence[Any], argument: str, heading: str) -> Sequence[Any]:
    """Return ages with "months" added where the heading says months and the cell has no unit.

    Raise an `InputError` if the heading says days or weeks.
    """
    # Imported here, since most cells have no heading and the first must answer quickly.
    from tbxl.inputs.recognition import names

    if names.says_days_or_weeks(heading):
        raise InputError(
            f"the heading {shown(heading)} does not say years or months. Give the time in one of "
            "those units.",
            argument,
        )
    if not names.says_months(heading):
        return cells
    distinct = list(set(cells))
    months = Kind("").read(distinct).values
    if np.isin(months, MISSING_CODES).any():
        refuse_codes(Kind("").read(cells).values, argument)
    written = zip(distinct, months.tolist(), strict=True)
    texts = {cell: label_text(number if number >= 0 else cell) for cell, number in written}
    changed = {cell: f"{text} months" for cell, text in texts.items() if text[-1:].isdecimal()}
    return list(map(changed.get, cells, cells))


def _any_age(text: str) -> tuple[float, float]:
    """Return the middle and the width of an age or an age group.

    An open group gives its start and an infinite width. A single month is treated as an exact age
    within that month, and has a width of 0.
    """
    if (start := ages.open_start(text)) is not None:
        return start, math.inf
    middle, width = ages.age_class(text)
    return middle, 0 if width < 1.5 / 12 else width


class _PersonAge(Kind):
    """One person's age or age group. A column of this kind is read as `Ages`."""

    def column(self, cells: Sequence[Any], argument: str, heading: str = "") -> Ages:
        reading = replace(AGE, from_text=_any_age, whole=True).column(cells, argument, heading)
        return Ages.stated(reading.values, reading.widths, argument)


def _only_millimetres(cells: Sequence[Any], argument: str, heading: str) -> Sequence[Any]:
    """Return the cells unchanged, or raise an error if the heading says IU/mL or spots."""
    if (measure := measures.named_in(heading)) in (measures.IU_PER_ML, measures.SPOTS):
        found = f"the heading {shown(heading)} says {measure}."
        raise InputError(f"{found} {measures.remedy(measure)}", argument)
    return cells


def _size_date(_: date) -> float:
    """Refuse a date where a size is expected."""
    raise Unreadable('a spreadsheet has turned this class into a date. Write it as "10 to 11".')


def _size_text(text: str) -> tuple[float, float]:
    """Return the middle and the width of a size class. Refuse text that looks like a date."""
    if dates.looks_like_date(text):
        _size_date(date.min)
    return numbers.size_class(text)


def _narrow_size(text: str) -> tuple[float, float]:
    """Return the middle and the width of a size class. Refuse a class that is too wide."""
    middle, width = _size_text(text)
    if 2 < width < math.inf or (width == math.inf and middle < LOWEST_OPEN_CLASS):
        raise Unreadable("that class is too wide. Give sizes in mm, or classes of 2 mm.")
    return middle, width


def _paired_size(text: str) -> float:
    """Return a size, or the lower end of a 2 mm class.

    A correlation table has even class limits, so a class is represented by its start.
    """
    middle, width = _narrow_size(text)
    if width == 2 and (middle - 0.5) % 2:
        raise Unreadable("give classes of 2 mm that start at even sizes, such as 10-11.")
    return middle - 0.5 if width == 2 else middle


def _point_in_time(values: Floats) -> Floats:
    """Convert date serial numbers to decimal years. Other numbers are years already."""
    points = values.copy()
    for row in np.flatnonzero(_are_serials(values)):
        points[row] = dates.midpoint(dates.from_serial(values[row]))
    return points


def _period(values: Floats) -> Floats:
    """Convert numbers to decimal years, taking a whole year as the middle of that year."""
    return _point_in_time(values + 0.5 * (values % 1 == 0))


def _time_text(text: str) -> float:
    """Return text as a decimal year: the start of a bare year, or the middle of a period."""
    return float(text) if len(text) == 4 and text.isdecimal() else dates.period_midpoint(text)


def _day_numbers(values: Floats) -> Floats:
    """Convert numbers such as 20190531 to Excel's day numbers. Leave other numbers unchanged."""
    days = values.copy()
    for number in filter(dates.is_packed_day, np.unique(values[values > 1e6]).tolist()):
        days[values == number] = _day_text(f"{number:.0f}")
    return days


def _day_text(text: str) -> float:
    """Return the date serial number of a date that is written as text."""
    if numbers.is_number(text) and float(text) < 1e6:
        return float(text)
    return dates.serial(dates.day(text))


_WANTED_TIME = 'give a year such as 1975.5, a period such as "1981-82" or "May 1952", or a date.'
_NO_READING = (MISSING - {"-"}) | WORDS["not read"] | WORDS["not tested"]

NUMBER = Kind("give a number.", scale="any")
FRACTION = Kind("give a fraction, such as 0.0817 or 8.17%.", numbers.fraction)
COUNT = Kind("give a number of people.", scale="whole")
SIZE = Kind(
    "give an induration in mm. Leave a missing reading blank.",
    _paired_size,
    _size_date,
    missing=_NO_READING,
    under=_only_millimetres,
)
# Sizes of a frequency table, which may be classes such as "10-14" and "30+".
SIZE_CLASS = replace(SIZE, from_text=_size_text, whole=True)
NARROW_SIZE = replace(SIZE_CLASS, from_text=_narrow_size)
# A number is an exact age; a group is its midpoint.
AGE = Kind(
    'give an age in years, or an age group such as "5-9".',
    ages.age_class,
    _age_date,
    _age_numbers,
    ages.BECAME_DATE,
    under=with_age_units,
)
# A whole number is an age at last birthday.
AGE_GROUP = _age_span(ages.span)
ANY_AGE_GROUP = _age_span(ages.open_span)
# One person's age or age group.
PERSON_AGE = _PersonAge(**vars(AGE))
DATE = Kind("give a date, such as 2019-05-31.", _day_text, dates.serial, _day_numbers)
# A number is a point in time: 1982 is 1 January 1982.
TIME = Kind(_WANTED_TIME, _time_text, dates.midpoint, _point_in_time)
# A whole number is a calendar year, and stands for its middle.
PERIOD = Kind(_WANTED_TIME, dates.period_midpoint, dates.midpoint, _period)
DATED = (DATE, TIME, PERIOD)

LAB_VALUE = Kind(
    'give a value such as 0.35 or ">10". Leave a missing one blank.',
    numbers.lab_value,
    missing=_NO_READING | {"-"},
)
ANSWERS = ("no", "yes", "doubtful")
YES_OR_NO = Coded(
    'give "yes", "no" or "doubtful"; or 1 and 0.', words=tuple(WORDS[each] for each in ANSWERS)
)

LABEL = Label("give a name.")
CATEGORY = Category(LABEL.wanted)
WORD = Word("give the name of a method.")
