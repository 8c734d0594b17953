"""Check the assumptions of Narain's method, and show how its count depends on the settings."""

import math
from dataclasses import replace

from tbxl.core.notes import Note
from tbxl.two_tests.differences import Band, Differences, differences_of
from tbxl.two_tests.pairs import Pairs
from tbxl.wording import retests as say

# The paper's bulge, of 24 ± 4 mm, has a ninth of its people in the first 4 mm from its start. If a
# fifth are there, about a twentieth are below the start and are not counted.
_NEAR_MM, _MOST_NEAR = 4, 0.2
# The check needs this many people, and this many standard errors. Both are low, because the count
# is too small if a truncated bulge is missed.
_FEWEST_NEAR, _CLEAR = 4, 0.3
# The lower end of the band in the paper's Figure 2, in mm.
_WIDER_BAND = 5


def notes_on(pairs: Pairs, band: Band, found: Differences, whole: Differences) -> list[Note]:
    """Return the doubts and other notes on Narain's estimate.

    ``found`` has the pairs within the band, and ``whole`` also has those below it.
    """
    doubts = [*_doubts_on_truncation(whole, band.start), *_doubts_on_fading(pairs, band, found)]
    return [*doubts, _sensitivity_note(pairs, band, found), say.UNCHECKED()]


def _doubts_on_truncation(whole: Differences, start: float) -> list[Note]:
    """Return a doubt if the bulge seems to begin below ``start``, so that part of it is missed."""
    near_right, near_left = whole.tails(start, start + _NEAR_MM)
    far_right, far_left = whole.tails(start + _NEAR_MM)
    near, far = near_right - near_left, max(far_right - far_left, 0)
    # This is near - _MOST_NEAR·(near + far). Its standard error comes from four Poisson counts.
    surplus = (1 - _MOST_NEAR) * near - _MOST_NEAR * far
    error = math.sqrt(
        (1 - _MOST_NEAR) ** 2 * (near_right + near_left) + _MOST_NEAR**2 * (far_right + far_left)
    )
    if near >= _FEWEST_NEAR and surplus > _CLEAR * error:
        return [say.CUT_OFF(start=start, near=near, whole=near + far)]
    return []


def _doubts_on_fading(pairs: Pairs, band: Band, found: Differences) -> list[Note]:
    """Return a doubt if many large reactions faded to under 5 mm, which inflates the left tail."""
    in_left_tail = band.holds(pairs) & (pairs.differences <= 2 * found.mode - band.start)
    faded = pairs.people(in_left_tail & (pairs.second < 5) & (pairs.first >= 15))
    # Fading matters when it is nearly as large as the standard error of the count.
    if faded >= max(3, 0.7 * math.sqrt(found.right_tail + found.left_tail)):
        return [say.FADED(people=faded)]
    return []


def _sensitivity_note(pairs: Pairs, band: Band, found: Differences) -> Note:
    """Return a note that gives the count with a wider band, and with an earlier start too."""
    wider = replace(band, lowest=min(band.lowest, _WIDER_BAND))
    earlier = replace(wider, start=max(band.start - _NEAR_MM, 2))
    return say.MOVES(
        found=_count(found),
        wider=_count(differences_of(pairs, wider)),
        lowest=wider.lowest,
        earlier=_count(differences_of(pairs, earlier)),
        start=earlier.start,
    )


def _count(found: Differences) -> float:
    """Return the number newly infected, which is at least 0."""
    return max(found.right_tail - found.left_tail, 0)
