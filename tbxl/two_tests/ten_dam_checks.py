"""Whether tests around BCG look as ten Dam's method assumes, and how far a shift would move it."""

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.two_tests.pairs import Pairs
from tbxl.typing import Bools, Floats
from tbxl.wording import retests as say

# From these sizes a reaction may be, is mostly, and is nearly always one of infection.
_MIDDLING_MM, _LARGE_MM, _VERY_LARGE_MM = 9, 14, 18
# What a change of so many mm says for a shift. A greater one is more likely the vaccine's.
_CHANGES, _EVIDENCE = (0, 1, 2, 3, 4, 5), (0, 1, 2, 2, 1, 0)
# Large cross-reactions rise too. Each middling one that BCG enlarged excuses this much evidence.
_EXCUSED = 0.38
# The standard errors that the evidence must reach: about 1 sound survey in 15 does.
_CLEAR = 1.75
# In a very large survey, a shift can be clear and yet too slight to matter: evidence per person.
_MATERIAL = 0.12
# The excuse may be too generous, so a fall needs this many times as much.
_FOR_A_FALL = 1.15
# Past this share of failed vaccinations, those who are left may not stand for everyone.
_MOST_FAILED = 0.2
# Fewer large reactions could hide a shift, and fewer very large ones could all grow by chance.
_FEWEST_LARGE, _FEWEST_VERY_LARGE = 100, 10
# Nearly all very large reactions should count as infected, and hardly any that stay under 10 mm.
_LEAST_COUNTED, _MOST_SMALL = 0.4, 0.04
# A change of this many mm is more than reading error. BCG makes such rises, and never such falls.
CLEAR_CHANGE_MM = 5
# Tests are swapped if the falls exceed this many times the rises, by so many standard errors.
SWAPPED_RATIO, SWAPPED_ERRORS = 2, 1.5


def refuse_swapped(pairs: Pairs) -> None:
    """Refuse tests that are in the wrong order, where nearly everyone would count as infected."""
    fell = pairs.people(pairs.differences <= -CLEAR_CHANGE_MM)
    rose = pairs.people(pairs.differences >= CLEAR_CHANGE_MM)
    if fell > SWAPPED_RATIO * rose + SWAPPED_ERRORS * np.sqrt(fell + rose):
        raise InputError(
            f"the tests seem to be swapped: {fell:,.0f} reactions fell by {CLEAR_CHANGE_MM} mm or "
            f"more, and {rose:,.0f} rose. Give the test before BCG first (in a table, down the "
            "side), and the test after BCG second."
        )


def notes_on(pairs: Pairs, kept: Bools, failed: Bools, scores: Floats) -> list[Note]:
    """``scores`` is how many times each pair counts as infected."""
    doubts = _shift(pairs) or _all_grew(pairs, kept, scores)
    doubts += _weak_vaccine(pairs, scores)
    if (share := pairs.people(failed) / pairs.people(kept | failed)) > _MOST_FAILED:
        doubts.append(say.FAILED(share=share))
    large = pairs.people(_are_large(pairs))
    few = [say.FEW_LARGE(people=large)] if large < _FEWEST_LARGE else []
    moves = say.TEN_DAM_MOVES(
        if_larger=_if_shifted(pairs, kept, 1), if_smaller=_if_shifted(pairs, kept, -1)
    )
    return [*doubts, *few, moves, say.TEN_DAM_UNCHECKED()]


def _are_large(pairs: Pairs) -> Bools:
    # Chosen by the first test alone, they would fall by regression to the mean.
    return np.minimum(pairs.first, pairs.second) >= _LARGE_MM


def _shift(pairs: Pairs) -> list[Note]:
    """With no shift, a rise is as likely as a fall of the same size, so the evidence sums to 0."""
    large, change = _are_large(pairs), pairs.differences
    is_middling = ~large & (np.minimum(pairs.first, pairs.second) >= _MIDDLING_MM)
    weight = np.select(
        [large, is_middling & (np.abs(change) >= 5)],
        [np.interp(np.abs(change), _CHANGES, _EVIDENCE), -_EXCUSED],
    )
    evidence = np.sign(change) * weight
    total, error = pairs.counts @ evidence, np.sqrt(pairs.counts @ evidence**2)
    needed = max(_CLEAR * error, _MATERIAL * pairs.people(large))
    slight = large & (np.abs(change) <= 4)
    rose, fell = pairs.people(slight & (change > 0)), pairs.people(slight & (change < 0))
    if total > needed and rose > fell:
        return [say.SHIFTED(way="larger", effect="low", rose=rose, fell=fell)]
    if total < -_FOR_A_FALL * needed and fell > rose:
        return [say.SHIFTED(way="smaller", effect="high", rose=rose, fell=fell)]
    return []


def _all_grew(pairs: Pairs, kept: Bools, scores: Floats) -> list[Note]:
    """A shift of several mm, which looks like the vaccine's own effect."""
    very_large = kept & (pairs.first >= _VERY_LARGE_MM)
    large, counted = pairs.people(very_large), float(pairs.counts @ (scores * very_large))
    if large >= _FEWEST_VERY_LARGE and counted < _LEAST_COUNTED * large:
        return [say.ALL_GREW(large=large, counted=counted, mm=_VERY_LARGE_MM)]
    return []


def _weak_vaccine(pairs: Pairs, scores: Floats) -> list[Note]:
    """The paper's own check: those counted as infected should have few intermediate sizes."""
    counted = float(pairs.counts @ scores)
    small = float(pairs.counts @ (scores * (np.maximum(pairs.first, pairs.second) < 10)))
    if small > _MOST_SMALL * counted + np.sqrt(0.25 * counted) and small >= 5:
        return [say.WEAK_VACCINE(small=small, counted=counted)]
    return []


def _if_shifted(pairs: Pairs, kept: Bools, shift: float) -> float:
    """Those on a diagonal moved by ``shift``, and twice those under it."""
    # With no reaction at first, a small second one is the vaccine's and no error of reading.
    scores = np.where(pairs.first > 0, 1 - np.sign(pairs.differences - shift), 0)
    return min(float(np.average(scores[kept], weights=pairs.counts[kept])), 1.0)
