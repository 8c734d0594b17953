"""Parses ages and age groups that are written as text."""

import re

from tbxl.checks import OLDEST
from tbxl.inputs.spelling import Unreadable, dates, numbers

BECAME_DATE = (
    "a spreadsheet has turned this age group into a date. Format the column as text and "
    'type the group again, or write "5 to 9".'
)

MONTHS = r"m|mo|mos|months?|mois|mes|meses"
_YEARS = r"y|yr|yrs|years?(?: old)?|ans?|anos?"
_AGE = rf"([0-9]+(?:[.,][0-9]+)?) ?({MONTHS}|{_YEARS})?"
_GROUP = re.compile(rf"(?:de )?{_AGE}(?: ?(?:-|to|a) ?{_AGE})?")
_UNDER = re.compile(rf"(?:<|under|moins d(?:e|')|menos de|menor de) ?{_AGE}")
_FROM = re.compile(
    rf"([0-9]+) ?(?:{_YEARS})? ?(?:{numbers.OR_MORE})(?: ?(?:{_YEARS}))?"
    rf"|(>=|≥|>|over) ?([0-9]+)(?: ?(?:{_YEARS}))?"
)
# As R and pandas write a group: "[5,10)" is "5-9".
_INTERVAL = re.compile(r"\[([0-9]+), ?([0-9]+|inf)([)\]])")
_WITH_MEAN = re.compile(rf"([^()]*?) ?\( ?(?:mean:? ?)?{_AGE} ?\)")
_YEARS_ALONE = re.compile(rf"(.*?) ?(?:{_YEARS})?")


def age_class(text: str) -> tuple[float, float]:
    """Return the middle and the width of an age group. A plain number of years has width 0."""
    years = _YEARS_ALONE.fullmatch(text)
    if years and numbers.is_number(years[1]):
        _refuse_date(text)
        return float(years[1]), 0
    start, finish = span(text)
    return (start + finish) / 2, finish - start


def span(text: str) -> tuple[float, float]:
    """Return the exact ages between which a group lies, in years: "5-9" runs from 5 to 10.

    A mean age in brackets, as in "6-9(7.8)" or "(7.9)", is both ends.
    """
    if cut := re.fullmatch(r"\(([0-9]+), ?([0-9]+)\]", text):
        low, high = int(cut[1]), int(cut[2])
        raise Unreadable(
            f'write "{low + 1}-{high}" if ages were whole years, or "{low}-{high - 1}" if exact.'
        )
    text = _without_brackets(text)
    if with_mean := _WITH_MEAN.fullmatch(text):
        mean = _stated_mean(*with_mean.groups())
        return mean, mean
    _refuse_date(text)
    if _FROM.fullmatch(text):
        raise Unreadable("an open age group has no midpoint. Give its mean age as a number.")
    if under := _UNDER.fullmatch(text):
        return 0.0, _value(under[1]) / _per_year(under[2])
    group = _GROUP.fullmatch(text)
    if not group:
        raise Unreadable
    first, first_unit, last, last_unit = group.groups()
    if last is None:
        last, last_unit = first, first_unit
    start, finish = _value(first) / _per_year(first_unit or last_unit), _value(last)
    if finish / _per_year(last_unit) < start:
        raise Unreadable("give the younger age first.")
    # Ages are completed units, but "3-12 months" ends on the first birthday, as in the papers.
    to_birthday = _per_year(last_unit) == 12 and finish % 12 == 0 and finish / 12 > start
    if finish.is_integer() and not to_birthday:
        finish += 1
    return start, finish / _per_year(last_unit)


def open_span(text: str) -> tuple[float, float]:
    """Return the ends of a group as `span` does, but let "45+" run to the greatest age."""
    start = open_start(text)
    return span(text) if start is None else (start, OLDEST)


def open_start(text: str) -> float | None:
    """Return the age at which a group such as "45+" or "over 44" starts, or None if not open."""
    if not (opened := _FROM.fullmatch(_without_brackets(text))):
        return None
    age = float(opened[1] or opened[3])
    return age + 1 if opened[2] in (">", "over") else age


def _without_brackets(text: str) -> str:
    """Rewrite an interval such as "[5,10)" as "5-9". Leave other text unchanged."""
    if not (found := _INTERVAL.fullmatch(text)):
        return text
    start, end, bracket = found.groups()
    if end == "inf":
        return f"{start}+"
    last = int(end) - 1 if bracket == ")" else int(end)
    return f"{start}-{last}"


def _stated_mean(group: str, digits: str, unit: str | None) -> float:
    """Return the mean age that is given in brackets, in years. It must lie within its group."""
    mean = _value(digits) / _per_year(unit)
    start, finish = open_span(group) if group else (0, OLDEST)
    if not start <= mean <= finish:
        raise Unreadable("the mean age in brackets lies outside its group. Check both.")
    return mean


def _refuse_date(text: str) -> None:
    """Raise `Unreadable` if a spreadsheet seems to have turned an age group into a date."""
    is_serial = text.isdecimal() and dates.SERIALS[0] <= float(text) < dates.SERIALS[1]
    if is_serial or dates.looks_like_date(text):
        raise Unreadable(BECAME_DATE)


def _value(digits: str) -> float:
    return float(digits.replace(",", "."))


def _per_year(unit: str | None) -> int:
    """Return how many of a unit make a year: 12 for months, and otherwise 1."""
    return 12 if unit and unit.startswith("m") else 1
