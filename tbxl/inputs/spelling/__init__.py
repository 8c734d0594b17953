"""Parsers of numbers, sizes, ages and dates as people write them. They take `folded` text."""

import re

from tbxl.core.text import folded

_TOTAL = re.compile(
    r"((grand|sub|sous)[ -]?)?(totals?|totaux|totales?|totais|sum|somme|suma|soma)"
    r"( general| geral)?"
    # "Total" may be followed by a footnote letter.
    r"|total[a-d]"
    r"|all ages|overall|ensemble|tous( les)? ages|todas las edades|todas as idades"
)


class Unreadable(Exception):
    """A cell that is not of the kind wanted. The text, if any, is the cause and remedy."""


def is_total(cell: object) -> bool:
    """Tell whether a cell is the heading of a row or column of totals."""
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(folded(cell).strip(" :.*")))
