"""A cohort's visits: their order in time, those that the user wants, and each one's results."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.text import label_text
from tbxl.inputs.people.igra import Igra
from tbxl.inputs.recognition.names import step_in, time_of_visit, words_of
from tbxl.inputs.recognition.words import LAST_VISIT
from tbxl.inputs.values.codes import code_of, listed
from tbxl.inputs.values.results import Results
from tbxl.typing import Bools, Floats, Ints

DAYS_A_YEAR = 365.25
# In years, with a margin for rounding. A second skin test so soon shows boosting, not infection.
FIVE_WEEKS = 35.5 / DAYS_A_YEAR
# These ranks exceed any time in years. They are for numbered visits, and for one such as "exit".
_NUMBERED, _LAST = 1e4, 1e6
_MOST_LISTED = 12


@dataclass(frozen=True)
class Visits:
    """All visits of all people. Each array has one element per visit, by person and then time.

    Attributes
    ----------
    person : array
        The person's place among the people.
    years : array
        The time of the visit, or NaN.
    visit : Labels
        Which visit it is. The names are in the order of time.
    is_dated : array
        Whether the visit has a date of its own.
    is_wanted : array
        Whether the setting ``visits`` keeps it.
    is_chosen : array
        Whether it meets the conditions of the setting ``where``.
    rows : array
        Its row in ``results``, ``igra`` and ``second``. Those are the main test, an IGRA's own
        measurements, and the results of an IGRA that was done beside the main test.
    """

    person: Ints
    years: Floats
    visit: Labels
    is_dated: Bools
    is_wanted: Bools
    is_chosen: Bools
    rows: Ints
    results: Results
    igra: Igra | None = None
    second: Results | None = None


def wanted_visits(names: Sequence[str], setting: str) -> list[int]:
    """Return the places of the visits that the setting ``visits`` lists, by name or by number."""
    wanted = listed(setting)
    if len(wanted) == 1 and _place_by_name(names, wanted[0]) is None:
        wanted = [part.strip() for part in wanted[0].split(",")]
    places = [_place_by_name(names, text) for text in wanted]
    if None in places and all(map(str.isdecimal, wanted)):
        numbers = list(map(int, wanted))
        are_positions = min(numbers) >= 1 and max(numbers) <= len(names)
        places = [n - 1 if are_positions else _place_by_number(names, n) for n in numbers]
    for text in (text for text, place in zip(wanted, places, strict=True) if place is None):
        known = "; ".join(name[:30] for name in names[:_MOST_LISTED])
        cause = f'there is no visit "{text}". Give some of these, with ; between them: {known}.'
        raise InputError(cause, "visits", [setting])
    return sorted({place for place in places if place is not None})


def ranks_by_name(names: list[str], times: Floats) -> Floats:
    """Return the rank of each undated visit, or NaN if its name does not show its order."""
    rank = times.copy()
    for at in np.flatnonzero(np.isnan(times)):
        words = words_of(names[at].partition("_arm_")[0])
        if step_in(names[at]) == 2:
            rank[at] = FIVE_WEEKS / 2
        elif any(map(str.isdecimal, words)):
            # `Labels` sorts "visit 2" before "visit 10", but neither can be ordered with "month 6".
            rank[at] = np.nan if (times > 0).any() else _NUMBERED + at
        elif not LAST_VISIT.isdisjoint(words):
            rank[at] = _LAST
    return rank


def _place_by_name(names: Sequence[str], text: str) -> int | None:
    """Find a visit by its name, or by the time in it: "24 months" is "month 24"."""
    same = [at for at, name in enumerate(names) if code_of(name) == code_of(text)]
    time = time_of_visit(text)
    same = same or [at for at, name in enumerate(names) if np.isclose(time_of_visit(name), time)]
    return same[0] if len(same) == 1 else None


def _place_by_number(names: Sequence[str], number: int) -> int | None:
    """Find the visit whose name has a number. A baseline has the number 0."""
    same = [at for at, name in enumerate(names) if label_text(number) in words_of(name)]
    same = same or [at for at, name in enumerate(names) if number == time_of_visit(name) == 0]
    return same[0] if len(same) == 1 else None
