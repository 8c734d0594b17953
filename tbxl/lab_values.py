"""Numbers as a laboratory reports them, such as ">10" and "<0.35"."""

import math
import re
from typing import Any

import numpy as np

from tbxl import arrays, vocabulary
from tbxl.text import folded
from tbxl.typing import Floats

_REPORTED = re.compile(
    r"(?P<sign>[<>]=?|[≤≥])? ?(?P<number>[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?)"
    r"( ?((iu|ui) ?/ ?ml|spots?|sfu|sfc))?"
)
# A well with too many spots to count is far above every threshold.
_SATURATED, _MANY_SPOTS = ("tntc", "saturated", "sature", "saturado"), 100.0
# Under this, "more than x" could lie on either side of a threshold in use.
_LOWEST_CAP = 4


def lab_value(text: str) -> float | None:
    """The number that stands for a laboratory's folded text, or None if there is none.

    "Over x" is the least number above x. "Under x" is half of x, as is usual for a value
    below a limit of detection.

    >>> lab_value("<0,35"), lab_value("-0.02 iu/ml"), lab_value(">10") > 10
    (0.175, -0.02, True)
    """
    if text in _SATURATED:
        return _MANY_SPOTS
    if not (parts := _REPORTED.fullmatch(text)):
        return None
    sign, number = parts["sign"], float(parts["number"].replace(",", "."))
    if sign is None:
        return number
    if sign in ("<", "<=", "≤"):
        return min(number / 2, number)
    if number < _LOWEST_CAP:
        return None
    return math.nextafter(number, math.inf) if sign == ">" else number


def lab_values(given: Any, argument: str) -> Floats:
    """Numbers, and texts as `lab_value` reads them. Anything else is refused with its position."""
    array = arrays.plain(given)
    if array.dtype.kind != "O":
        return arrays.floats(array, argument)
    cells = array.ravel().tolist()
    meanings = {cell: _meaning(cell) for cell in set(cells) if isinstance(cell, str)}
    numbers = np.array([meanings.get(cell, cell) for cell in cells], dtype=object)
    return arrays.floats(numbers.reshape(array.shape), argument)


def _meaning(cell: str) -> float | str:
    text = folded(cell)
    value = math.nan if text in vocabulary.MISSING else lab_value(text)
    return cell if value is None else value
