"""The kinds of value that an argument or a column can hold."""

import math
from collections.abc import Callable
from dataclasses import replace
from datetime import date

import numpy as np

from tbxl.typing import Bools, Floats
from tbxl.vocabulary import MISSING, WORDS
from tbxl_udfs.parsing.kind import Kind, Label, Span, Word
from tbxl_udfs.parsing.spelling import Unreadable, ages, dates, numbers


def _are_serials(values: Floats) -> Bools:
    return (values >= dates.SERIALS[0]) & (values < dates.SERIALS[1])


def _age_numbers(values: Floats) -> Floats:
    return np.where(_are_serials(values), np.inf, values)


def _age_date(_: date) -> float:
    raise Unreadable(ages.BECAME_DATE)


def _age_span(span: Callable[[str], tuple[float, float]]) -> Span:
    start = replace(AGE, from_text=lambda text: span(text)[0])
    finish = replace(
        AGE,
        from_text=lambda text: span(text)[1],
        from_numbers=lambda years: _age_numbers(years) + (years % 1 == 0),
    )
    return Span(AGE.wanted, from_date=_age_date, ends=(start, finish))


def _size_date(_: date) -> float:
    raise Unreadable('a spreadsheet has turned this class into a date. Write it as "10 to 11".')


def _size_text(text: str) -> tuple[float, float]:
    if dates.looks_like_date(text):
        _size_date(date.min)
    return numbers.size_class(text)


def _narrow_size(text: str) -> tuple[float, float]:
    middle, width = _size_text(text)
    if 2 < width < math.inf or (width == math.inf and middle < 15):
        raise Unreadable("that class is too wide. Give sizes in mm, or classes of 2 mm.")
    return middle, width


def _paired_size(text: str) -> float:
    """A class of a correlation table stands at its start, as its even limits do."""
    middle, width = _narrow_size(text)
    if width == 2 and (middle - 0.5) % 2:
        raise Unreadable("give classes of 2 mm that start at even sizes, such as 10-11.")
    return middle - 0.5 * (width == 2)


def _point_in_time(values: Floats) -> Floats:
    points = values.copy()
    for row in np.flatnonzero(_are_serials(values)):
        points[row] = dates.midpoint(dates.from_serial(values[row]))
    return points


def _period(values: Floats) -> Floats:
    return _point_in_time(values + 0.5 * (values % 1 == 0))


def _time_text(text: str) -> float:
    return float(text) if len(text) == 4 and text.isdecimal() else dates.period_midpoint(text)


def _day_text(text: str) -> float:
    return (
        float(text)
        if numbers.is_number(text) and float(text) < 1e6
        else dates.serial(dates.day(text))
    )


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
)
# A whole number is an age at last birthday.
AGE_GROUP = _age_span(ages.span)
ANY_AGE_GROUP = _age_span(ages.open_span)
# One person's age, or her age group.
PERSON_AGE = replace(AGE, whole=True)
DATE = Kind("give a date, such as 2019-05-31.", _day_text, dates.serial)
# A number is a point in time: 1982 is 1 January 1982.
TIME = Kind(_WANTED_TIME, _time_text, dates.midpoint, _point_in_time)
# A whole number is a calendar year, and stands for its middle.
PERIOD = Kind(_WANTED_TIME, dates.period_midpoint, dates.midpoint, _period)
LABEL = Label("give a name.")
WORD = Word("give the name of a method.")
