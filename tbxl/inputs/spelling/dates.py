"""Dates, and periods such as "1981-82"."""

import calendar
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from tbxl.core.text import folded
from tbxl.inputs.spelling import Unreadable, numbers

ORDERS = ("dmy", "mdy")
# The numbers that are taken for a spreadsheet's dates: 1927 to 2201.
SERIALS = (10_000, 110_000)
EITHER_ORDER = "the day or the month could come first. Write dates as 2019-05-31."

_DAY_ZERO = date(1899, 12, 30)
_DAYS_TO_1904 = (date(1904, 1, 1) - _DAY_ZERO).days
_MONTHS = (
    "january janvier enero janeiro",
    "february fevrier febrero fevereiro",
    "march mars marzo marco",
    "april avril abril",
    "may mai mayo maio",
    "june juin junio junho",
    "july juillet julio julho",
    "august aout agosto",
    "september septembre septiembre setembro",
    "october octobre octubre outubro",
    "november novembre noviembre novembro",
    "december decembre diciembre dezembro",
)
_CLOCK = r"(?:[ t][0-9]{1,2}:[0-9]{2}.*)?"
_YEAR = r"([0-9]{4}|[0-9]{2})"
_GAP = r"(?:\.?[ ,/-]*| de )"
_YEAR_FIRST = re.compile(
    rf"([0-9]{{4}})(?:[-/.]([0-9]{{1,2}})[-/.]([0-9]{{1,2}})|([0-9]{{2}})([0-9]{{2}})){_CLOCK}"
)
_YEAR_LAST = re.compile(rf"([0-9]{{1,2}})[-/.]([0-9]{{1,2}})[-/.]{_YEAR}{_CLOCK}")
_DAY_NAME = re.compile(
    rf"([0-9]{{1,2}})(?:st|nd|rd|th|er)?{_GAP}([a-z]{{3,}}){_GAP}{_YEAR}{_CLOCK}"
)
_NAME_DAY = re.compile(rf"([a-z]{{3,}}){_GAP}([0-9]{{1,2}})(?:st|nd|rd|th)?[ ,/-]+{_YEAR}{_CLOCK}")
_MONTH_YEAR = re.compile(rf"(?:([a-z]{{3,}}){_GAP}|([0-9]{{1,2}})/)([0-9]{{4}})")
_YEAR_SPAN = re.compile(r"([0-9]{4}) ?(?:-|/|to|a) ?([0-9]{2}|[0-9]{4})")


def from_serial(serial: float) -> date:
    """Return the date of a spreadsheet's serial number, in the 1900 date system."""
    return _DAY_ZERO + timedelta(days=int(serial))


def from_1904(cell: object) -> object:
    """Convert a date serial number from the 1904 system to the 1900 system. Keep other cells."""
    if isinstance(cell, float) and SERIALS[0] <= cell + _DAYS_TO_1904 < SERIALS[1]:
        return cell + _DAYS_TO_1904
    return cell


def serial(day: date) -> float:
    """Return a date's serial number in the 1900 date system."""
    return float(day.toordinal() - _DAY_ZERO.toordinal())


def midpoint(day: date) -> float:
    """Return the middle of a day as a decimal year."""
    return day.year + (day.timetuple().tm_yday - 0.5) / (365 + calendar.isleap(day.year))


def order_shown(texts: Iterable[str]) -> str | None:
    """Return "dmy" or "mdy" if a number over 12 shows the order and none contradicts it."""
    parts = [found for text in texts if (found := _YEAR_LAST.fullmatch(text))]
    shown = [
        order for i, order in enumerate(ORDERS, 1) if any(int(found[i]) > 12 for found in parts)
    ]
    return shown[0] if len(shown) == 1 else None


def year_first(text: str, order: str | None) -> str:
    """Rewrite a date such as 31/05/2019 as 2019-05-31, given its order. Keep other text."""
    found = _YEAR_LAST.fullmatch(text)
    if not found or (order is None and int(found[1]) != int(found[2])):
        return text
    day, month = (found[2], found[1]) if order == "mdy" else (found[1], found[2])
    return f"{_full_year(found[3])}-{month:0>2}-{day:0>2}"


def in_one_order(texts: Mapping[int, str]) -> dict[int, str]:
    """Rewrite a column's dates with the year first, in the order that the column itself shows."""
    order = order_shown(texts.values())
    return {row: year_first(text, order) for row, text in texts.items()}


def settled(
    columns: Mapping[str, Sequence[Any]], order: str | None, are_from_1904: bool
) -> dict[str, list[Any]]:
    """Return columns of dates with the year first, and serial numbers in the 1900 system.

    If ``order`` is not given, the dates in one column can show the order of all the columns.
    """
    cells = {cell for column in columns.values() for cell in set(column)}
    texts = {cell: folded(cell) for cell in cells if isinstance(cell, str)}
    order = order or order_shown(texts.values())
    changed = {cell: from_1904(cell) for cell in cells} if are_from_1904 else {}
    changed |= {
        cell: new for cell, text in texts.items() if (new := year_first(text, order)) != text
    }
    return {role: list(map(changed.get, column, column)) for role, column in columns.items()}


def day(text: str) -> date:
    """Parse a whole date. Raise `Unreadable` if it is invalid, or if its order is unknown."""
    if _YEAR_LAST.fullmatch(text):
        raise Unreadable(EITHER_ORDER)
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, number = (int(part) for part in found.groups() if part)
    elif found := _DAY_NAME.fullmatch(text):
        year, month, number = _full_year(found[3]), _month(found[2]), int(found[1])
    elif found := _NAME_DAY.fullmatch(text):
        year, month, number = _full_year(found[3]), _month(found[1]), int(found[2])
    else:
        raise Unreadable
    try:
        return date(year, month, number)
    except ValueError:
        raise Unreadable("there is no such day.") from None


def unambiguous_day(cell: object) -> date | None:
    """Return the day of a real date, of a date number, or of text that has the year first."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    if isinstance(cell, float | int):
        return from_serial(cell) if SERIALS[0] <= cell < SERIALS[1] else None
    if isinstance(cell, str) and _YEAR_FIRST.fullmatch(text := folded(cell)):
        with suppress(Unreadable):
            return day(text)
    return None


def is_packed_day(number: float) -> bool:
    """Tell whether a number is a date written as 20190531."""
    return 19_000_101 <= number < 22_000_101 and bool(unambiguous_day(f"{number:.15g}"))


def is_written_day(text: str) -> bool:
    """Tell whether text has the form of a whole date, in any order."""
    if named := _DAY_NAME.fullmatch(text):
        return bool(_months(named[2]))
    if named := _NAME_DAY.fullmatch(text):
        return bool(_months(named[1]))
    return bool(_YEAR_FIRST.fullmatch(text) or _YEAR_LAST.fullmatch(text))


def looks_like_date(text: str) -> bool:
    """Tell whether text is a date as a spreadsheet shows it: 09-May, May-09, 5/9 or 2026-05-09."""
    named = re.fullmatch(
        r"[0-9]{1,2}[-/ ]([a-z]{3,})\.?([-/ ][0-9]+)?|([a-z]{3,})\.?[-/][0-9]{1,4}", text
    )
    in_figures = (
        _YEAR_FIRST.fullmatch(text)
        or _YEAR_LAST.fullmatch(text)
        or re.fullmatch("[0-9]{1,2}/[0-9]{1,2}", text)
    )
    return bool(in_figures or (named and _months(named[1] or named[3])))


def period_midpoint(text: str) -> float:
    """Return the middle of a period such as "1975", "1981-82", "May 1952" or "1952-05-17"."""
    if numbers.is_number(text) and not _YEAR_FIRST.fullmatch(text):
        if SERIALS[0] <= float(text) < SERIALS[1]:
            return midpoint(from_serial(float(text)))
        return float(text) + (0.5 if text.isdecimal() else 0.0)
    if span := _YEAR_SPAN.fullmatch(text):
        return _span_midpoint(int(span[1]), span[2])
    if named := _MONTH_YEAR.fullmatch(text):
        month = _month(named[1]) if named[1] else int(named[2])
        if 1 <= month <= 12:
            return int(named[3]) + (month - 0.5) / 12
    ends = re.split(r" - | to | a |(?<=[0-9]{4})-(?=[a-z]{3,} )", text)
    if len(ends) != 2:
        return midpoint(day(text))
    start, finish = map(period_midpoint, ends)
    if finish < start:
        raise Unreadable("give the earlier time first.")
    return (start + finish) / 2


def _span_midpoint(start: int, written: str) -> float:
    """Return the middle of a span of years, whose last year is ``written`` with 2 or 4 digits."""
    finish = int(written)
    if len(written) == 2:
        could_be_month = 1 <= finish <= 12
        finish = start + (finish - start) % 100
        # "2009-10" is a span, as the papers write it; "1999-05" could as well be May.
        if could_be_month and finish - start != 1:
            raise Unreadable('that could be a month or years. Write "May 1999" or "1999-2005".')
    if not 0 <= finish - start <= 30:
        raise Unreadable("give the start year first. The end may be at most 30 years later.")
    return (start + finish + 1) / 2


def _full_year(digits: str) -> int:
    """Return a year with four digits. Two digits mean a year from 1950 to 2049."""
    return int(digits) if len(digits) == 4 else 1950 + (int(digits) - 50) % 100


def _months(word: str) -> list[int]:
    """Return the numbers of the months whose name starts with this word, in any language."""
    return [
        n
        for n, names in enumerate(_MONTHS, 1)
        if any(name.startswith(word) for name in names.split())
    ]


def _month(word: str) -> int:
    """Return the number of the month that a word names, or raise `Unreadable`."""
    if len(found := _months(word)) != 1:
        raise Unreadable
    return found[0]
