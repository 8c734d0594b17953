"""Finds the calls of a function in the text of a Calc formula. Standard library only.

The text is that of the UNO API, which is the same in every language: ``;`` between arguments,
``$Sheet.A1`` for a cell, and the full name of an add-in's function.
"""

from __future__ import annotations

import re

_TOKEN = re.compile(r"""\"[^"]*"|'[^']*'|[\w.]*\(|[){}\[\];]""")
_CELL = r"(?:\$?(?:'((?:[^']|'')+)'|(\w+))\.)?(\$?[A-Z]{1,3}\$?[0-9]+)"
# The groups are the sheet's name in quotes, its name without, and the address.
CELL = re.compile(_CELL)
RANGE = re.compile(rf"{_CELL}:{_CELL}")
NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
TEXT = re.compile(r'"(?:[^"]|"")*"')
NAME = re.compile(r"[^\W\d][\w.]*")


def calls(formula: str, function: str) -> list[list[str]]:
    """Return the text of each argument, for each call of ``function``, however deeply nested."""
    wanted = f"{function.upper()}("
    found = []
    # For each open bracket: its token, and where each of its arguments starts.
    opened: list[tuple[str, list[int]]] = []
    for match in _TOKEN.finditer(formula):
        token = match.group()
        if token[-1] in "({[":
            opened.append((token, [match.end()]))
        elif token in ";)}]" and opened:
            opener, starts = opened[-1]
            starts.append(match.end())
            if token != ";":
                opened.pop()
                if opener.upper() == wanted:
                    texts = [formula[starts[i] : starts[i + 1] - 1] for i in range(len(starts) - 1)]
                    found.append([_stripped(text) for text in texts])
    return found


def _stripped(text: str) -> str:
    """Strip spaces, and any parentheses around a cell reference or a name."""
    text = text.strip()
    inner = text.strip("() ")
    bracketed = text.startswith("(") and (CELL.fullmatch(inner) or NAME.fullmatch(inner))
    return inner if bracketed else text
