"""Split a heading such as "qft_month_12" into the visit that it names and the rest."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise

from tbxl.core.text import folded
from tbxl.inputs.recognition import words as known

_TOKEN = re.compile(r"\d+(?:\.5(?!\d))?|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+")
_UNITS = dict(zip(("year", "month", "week", "day"), known.YEARS_IN_ONE.items(), strict=True))
_COUNTED = {"visit", "visite", "visita", "v", "t", "time", "round", "wave", "fu", "followup", "up"}
# Words such as "final" and "repeat" are left out, because they may refer to the same visit.
_LAST = known.LAST_VISIT - {"final", "last", "repeat", "follow"} | {"up"}
# A number in this range is a calendar year.
_CALENDAR = range(1900, 2101)


class Named(IntEnum):
    """How a visit is named. Visits come in this order."""

    BASELINE = 0
    STEP = 1
    TIME = 2
    VISIT = 3
    # A number alone could also identify an arm, a reader or a cut-off.
    NUMBER = 4
    LAST = 5


@dataclass(frozen=True, order=True)
class Visit:
    """A visit that a heading names.

    ``number`` orders the visits that are named in the same way. For a time, it is in years.
    """

    named: Named
    number: float
    name: str = field(compare=False)


BASELINE = Visit(Named.BASELINE, 0, "baseline")


def visit_in(heading: str) -> tuple[Visit | None, str]:
    """Return the visit that a heading names, if any, and the heading without it.

    >>> visit, rest = visit_in("TB1_m12 (IU/mL)")
    >>> visit.name, rest
    ('month 12', 'TB1 (IU/mL)')
    """
    tokens = list(_TOKEN.finditer(heading))
    words = [folded(token[0]) for token in tokens]
    for visit, places in _visits_among(words):
        # In "follow-up" and "baseline visit", the other word belongs to the visit too.
        others = (at for at, word in enumerate(words) if word in known.BASELINE | {"follow"})
        rest = heading
        for at in sorted({*places, *others}, reverse=True):
            rest = rest[: tokens[at].start()].rstrip("_ .-") + " " + rest[tokens[at].end() :]
        return visit, " ".join(re.sub(r"\( *\)| [_.-]+", " ", rest).strip("_ .-,").split())
    return None, heading


def _visits_among(words: list[str]) -> Iterator[tuple[Visit, list[int]]]:
    """Yield each visit that some words could name, likeliest first, with the words' positions."""
    forwards = list(pairwise(range(len(words))))
    pairs = [*forwards, *((after, before) for before, after in forwards)]
    for at, other in pairs:
        if words[at] in known.STEP and (step := known.FIRST_OR_SECOND.get(words[other])):
            yield Visit(Named.STEP, step, f"step {step}"), [at, other]
    numbered = [(at, other) for at, other in pairs if words[other][0].isdecimal()]
    for at, other in numbered:
        for unit, (spellings, years) in _UNITS.items():
            if words[at] in spellings:
                time = round(years * float(words[other]), 6)
                visit = Visit(Named.TIME, time, f"{unit} {words[other]}")
                yield visit if time else Visit(Named.BASELINE, 0, visit.name), [at, other]
    for at, word in enumerate(words):
        if word in known.BASELINE:
            yield BASELINE, [at]
    for at, other in numbered:
        if words[at] in _COUNTED and other > at:
            yield Visit(Named.VISIT, float(words[other]), f"visit {words[other]}"), [at, other]
    for at, word in enumerate(words):
        if word in _LAST:
            yield Visit(Named.LAST, 0, "follow-up" if word == "up" else word), [at]
    for at in reversed(range(len(words))):
        if words[at].isdecimal():
            number = int(words[at])
            name = f"year {number}" if number in _CALENDAR else f"visit {number}"
            yield Visit(Named.VISIT if number in _CALENDAR else Named.NUMBER, number, name), [at]
