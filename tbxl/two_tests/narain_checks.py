"""Whether a retest looks as Narain's method assumes, and how far its count would move if not."""

import math
from dataclasses import replace

from tbxl.core.notes import Note
from tbxl.two_tests.differences import Band, Differences, differences_of
from tbxl.two_tests.pairs import Pairs
from tbxl.wording import retests as say

# The paper's bulge, of 24 ± 4 mm, has a ninth of its people in the first 4 mm from its start.
# With a fifth there, about a twentieth lie short of the start, unseen.
_NEAR_MM, _MOST_NEAR = 4, 0.2
# A lenient test, in people and standard errors: the count is too low if a bulge goes unseen.
_FEWEST_NEAR, _CLEAR = 4, 0.3
# The band of the paper's Figure 2.
_WIDER_BAND = 5


def notes_on(pairs: Pairs, band: Band, found: Differences, whole: Differences) -> list[Note]:
    """``found`` has the pairs within the band, and ``whole`` those under it too."""
    doubts = [*_cut_off(whole, band.start), *_faded(pairs, band, found)]
    return [*doubts, _moves(pairs, band, found), say.UNCHECKED()]


def _cut_off(whole: Differences, start: float) -> list[Note]:
    near_right, near_left = whole.tails(start, start + _NEAR_MM)
    far_right, far_left = whole.tails(start + _NEAR_MM)
    near, far = near_right - near_left, max(far_right - far_left, 0)
    # near - share·(near + far), and its error from four Poisson counts.
    surplus = (1 - _MOST_NEAR) * near - _MOST_NEAR * far
    error = math.sqrt(
        (1 - _MOST_NEAR) ** 2 * (near_right + near_left) + _MOST_NEAR**2 * (far_right + far_left)
    )
    if near >= _FEWEST_NEAR and surplus > _CLEAR * error:
        return [say.CUT_OFF(start=start, near=near, whole=near + far)]
    return []


def _faded(pairs: Pairs, band: Band, found: Differences) -> list[Note]:
    in_left_tail = band.holds(pairs) & (pairs.differences <= 2 * found.mode - band.start)
    faded = pairs.people(in_left_tail & (pairs.second < 5) & (pairs.first >= 15))
    # It matters once it nears the count's own standard error.
    if faded >= max(3, 0.7 * math.sqrt(found.right_tail + found.left_tail)):
        return [say.FADED(people=faded)]
    return []


def _moves(pairs: Pairs, band: Band, found: Differences) -> Note:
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
    return max(found.right_tail - found.left_tail, 0)
