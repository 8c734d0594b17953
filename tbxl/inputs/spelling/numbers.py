"""Numbers with decimal commas, thousands separators and units."""

import math
import re
from collections.abc import Mapping

from tbxl.inputs.spelling import Unreadable
from tbxl.inputs.values.vocabulary import WORDS

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?")
# A number with decimal or thousands separators, and its exponent or unit.
_MARKED = re.compile(r"([+-]?)([0-9,.][0-9,.' ’]*?)(e[+-]?[0-9]+| ?[a-z%]*)")
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}(?:([,.' ’])[0-9]{3})(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
)
_EITHER = re.compile(r"[1-9][0-9]{0,2}([,.])[0-9]{3}")
# This commonest spelling needs no rewriting, and is not ambiguous.
_PLAIN_DECIMAL = re.compile(r"[0-9]+\.[0-9]{1,2}")
_OTHER_MARK = {",": ".", ".": ","}

_MM = r"([0-9]+) ?(?:mm)?"
_CLASS = re.compile(rf"{_MM} ?(?:-|to|a) ?{_MM}")
_UNDER = re.compile(rf"< ?{_MM}")
OR_MORE = r"\+|(?:or|and|&) (?:more|over|above|older)|(?:et|ou) plus|[yo] mas|(?:ou|e) mais"
_OPEN = re.compile(rf"{_MM} ?(?:{OR_MORE})(?: ?mm)?|(>=?|≥) ?{_MM}")
_REPORTED = re.compile(
    r"(?P<sign>[<>]=?|[≤≥])? ?(?P<number>[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?)"
    r"( ?((iu|ui) ?/ ?ml|spots?|sfu|sfc))?"
)
# A well with too many spots to count is far above every threshold.
_SATURATED, _MANY_SPOTS = ("tntc", "saturated", "sature", "saturado"), 100.0
# Under this, "more than x" could lie on either side of a threshold in use.
_LOWEST_CAP = 4


def number(text: str) -> float:
    """Parse a plain number, or raise `Unreadable`."""
    if not _NUMBER.fullmatch(text):
        raise Unreadable
    return float(text)


def is_number(text: str) -> bool:
    """Tell whether text is a plain number, with no unit and no thousands separator."""
    return bool(_NUMBER.fullmatch(text))


def with_points(texts: Mapping[int, str], scale: str) -> dict[int, str | Unreadable]:
    """Rewrite a column's numbers with a decimal point and no thousands separators.

    Other text stays as it is. Only a number such as 1,234 is ambiguous. The rest of the column
    decides it, or else ``scale`` does: "small" values never reach 1000, "whole" ones have no
    decimals, and "any" assumes nothing.
    """
    respelt: dict[int, str | Unreadable] = dict(texts)
    ambiguous_marks, decimal_marks, integers = {}, set(), [0]
    for row, text in texts.items():
        if text.isdecimal():
            integers.append(len(text))
        elif _PLAIN_DECIMAL.fullmatch(text):
            decimal_marks.add(".")
        elif parts := _MARKED.fullmatch(text):
            sign, digits, unit = parts.groups()
            if re.fullmatch(r"e[+-]?[0-9]+", unit):
                # Nobody groups thousands before an exponent.
                respelt[row] = text.replace(",", ".")
            elif either := _EITHER.fullmatch(digits):
                ambiguous_marks[row] = either[1]
            elif found := _unambiguous(digits):
                respelt[row] = sign + found[0] + unit
                decimal_marks.add(found[1])
    decimal_marks.discard("")
    for row, mark in ambiguous_marks.items():
        is_decimal = scale == "small" or decimal_marks == {mark}
        if not decimal_marks and scale == "any":
            is_decimal = max(integers) < 3
        groups = decimal_marks == {_OTHER_MARK[mark]} or (scale == "whole" and not decimal_marks)
        if is_decimal or groups:
            respelt[row] = texts[row].replace(mark, "." if is_decimal else "")
        else:
            respelt[row] = Unreadable(
                "its comma or point could be for decimals or for thousands. Store the column as "
                "numbers."
            )
    return respelt


def _unambiguous(digits: str) -> tuple[str, str] | None:
    """Return a number's plain spelling and the decimal mark that it implies, or "" for no mark.

    Return None if the digits are not a well-formed number.
    """
    if grouped := _GROUPED.fullmatch(digits):
        return re.sub(r"\D", "", digits), _OTHER_MARK.get(grouped[1] or ",", "")
    if split := re.fullmatch(r"(.*)([,.])([0-9]+)", digits):
        whole, mark, decimals = split.groups()
        if mark not in whole and (not whole or whole.isdecimal() or _GROUPED.fullmatch(whole)):
            return re.sub(r"\D", "", whole) + "." + decimals, mark
    return None


def fraction(text: str) -> float:
    """Parse a fraction, or a percentage with its sign, as a fraction."""
    # Rounded, so that 8.17% is the same number as 0.0817.
    return round(number(text[:-1].strip()) / 100, 15) if text.endswith("%") else number(text)


def size_class(text: str) -> tuple[float, float]:
    """Return the middle and the width of a size such as "12 mm", "10-11" or "30+".

    A single size has width 0. An open class gives its start and an infinite width.
    """
    if is_number(plain := text.removesuffix("mm").strip()):
        return float(plain), 0
    if text == "-":
        raise Unreadable("a dash could mean 0 mm or no reading. Write 0, or leave it blank.")
    if text in WORDS["positive"] | WORDS["negative"] | WORDS["nothing"] and len(text) > 2:
        raise Unreadable("give the size in mm, and 0 for no reaction.")
    if opened := _OPEN.fullmatch(text):
        size = float(opened[1] or opened[3])
        start = size + 1 if opened[2] == ">" else size
        return start, math.inf
    if under := _UNDER.fullmatch(text):
        text = f"0-{int(under[1]) - 1}"
    if not (ends := _CLASS.fullmatch(text)):
        raise Unreadable
    low, high = float(ends[1]), float(ends[2])
    if high < low:
        raise Unreadable("give the smaller size first.")
    width = high - low + 1 if high > low else 0.0
    return (low + high) / 2, width


def lab_value(text: str) -> float:
    """Return the number to use for a value that a laboratory reported.

    "Over x" is the least number above x. "Under x" is half of x, as is usual for a value
    below a limit of detection.

    >>> lab_value("<0,35"), lab_value("-0.02 iu/ml"), lab_value(">10") > 10
    (0.175, -0.02, True)
    """
    if text in _SATURATED:
        return _MANY_SPOTS
    if not (parts := _REPORTED.fullmatch(text)):
        raise Unreadable
    sign, value = parts["sign"], float(parts["number"].replace(",", "."))
    if sign is None:
        return value
    if sign in ("<", "<=", "≤"):
        return min(value / 2, value)
    if value < _LOWEST_CAP:
        raise Unreadable
    return math.nextafter(value, math.inf) if sign == ">" else value
