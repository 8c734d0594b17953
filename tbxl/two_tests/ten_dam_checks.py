"""Check the assumptions of ten Dam's method, and show how a shift would change its estimate.

A shift is a systematic difference in reading between the tests before and after BCG.
"""

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.two_tests.pairs import Pairs
from tbxl.typing import Bools, Floats
from tbxl.wording import retests as say

# From these three sizes, a reaction is possibly, usually and nearly always due to infection.
_MIDDLING_MM, _LARGE_MM, _VERY_LARGE_MM = 9, 14, 18
# Changes in mm, and the weight of each as evidence of a shift. A larger change is more likely to be
# due to the vaccine.
_CHANGES, _EVIDENCE = (0, 1, 2, 3, 4, 5), (0, 1, 2, 2, 1, 0)
# BCG also enlarges large cross-reactions. To allow for them, this much evidence is subtracted for
# each reaction of middling size that BCG enlarged.
_CROSS_REACTION_ALLOWANCE = 0.38
# The evidence must reach this many standard errors. About 1 in 15 surveys with no shift does.
_SHIFT_ERRORS = 1.75
# In a very large survey, a shift can be significant but too small to matter. So the evidence must
# also reach this much for each person with a large reaction.
_LEAST_EVIDENCE_PER_PERSON = 0.12
# The allowance for cross-reactions may be too large, so a fall needs this many times the evidence.
_FALL_FACTOR = 1.15
# Above this proportion of failed vaccinations, the people who are left may not be representative.
_MOST_FAILED = 0.2
# Fewer large reactions could hide a shift, and fewer very large ones could all grow by chance.
_FEWEST_LARGE, _FEWEST_VERY_LARGE = 100, 10
# Nearly all very large reactions should count as infected, and hardly any that stay under 10 mm.
_LEAST_COUNTED, _MOST_SMALL = 0.4, 0.04
# A change of this many mm is more than reading error. BCG makes such rises, and never such falls.
CLEAR_CHANGE_MM = 5
# Most reactions that BCG enlarges start under this size.
SMALL_UNDER_MM = 10
# Tests are swapped if the falls exceed this many times the rises, by so many standard errors.
SWAPPED_RATIO, SWAPPED_ERRORS = 2, 1.5


def refuse_swapped(pairs: Pairs) -> None:
    """Raise `InputError` if the tests seem to be in the wrong order.

    In that order, nearly everyone would count as infected. A reaction that is large at both tests
    is one of infection, which BCG does not change, so it says nothing about their order.
    """
    was_small = np.minimum(pairs.first, pairs.second) < SMALL_UNDER_MM
    fell = pairs.people(was_small & (pairs.differences <= -CLEAR_CHANGE_MM))
    rose = pairs.people(was_small & (pairs.differences >= CLEAR_CHANGE_MM))
    if fell > SWAPPED_RATIO * rose + SWAPPED_ERRORS * np.sqrt(fell + rose):
        raise InputError(
            f"the tests seem to be swapped: {fell:,.0f} reactions fell clearly to a small size, "
            f"and {rose:,.0f} rose from one. Give the test before BCG first (in a table, down the "
            "side), and the test after BCG second."
        )


def notes_on(pairs: Pairs, kept: Bools, failed: Bools, scores: Floats) -> list[Note]:
    """Return the doubts and other notes on ten Dam's estimate.

    ``scores`` is the number of times that each pair counts as infected.
    """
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
    """Mark the pairs in which both readings are large."""
    # Reactions that were chosen by the first test alone would fall, by regression to the mean.
    return np.minimum(pairs.first, pairs.second) >= _LARGE_MM


def _shift(pairs: Pairs) -> list[Note]:
    """Return a doubt if large reactions were read systematically larger or smaller after BCG.

    With no shift, a rise is as likely as a fall of the same size, so the evidence sums to about 0.
    """
    large, change = _are_large(pairs), pairs.differences
    is_middling = ~large & (np.minimum(pairs.first, pairs.second) >= _MIDDLING_MM)
    weight = np.select(
        [large, is_middling & (np.abs(change) >= 5)],
        [np.interp(np.abs(change), _CHANGES, _EVIDENCE), -_CROSS_REACTION_ALLOWANCE],
    )
    evidence = np.sign(change) * weight
    total, error = pairs.counts @ evidence, np.sqrt(pairs.counts @ evidence**2)
    needed = max(_SHIFT_ERRORS * error, _LEAST_EVIDENCE_PER_PERSON * pairs.people(large))
    slight = large & (np.abs(change) <= 4)
    rose, fell = pairs.people(slight & (change > 0)), pairs.people(slight & (change < 0))
    if total > needed and rose > fell:
        return [say.SHIFTED(way="larger", effect="low", rose=rose, fell=fell)]
    if total < -_FALL_FACTOR * needed and fell > rose:
        return [say.SHIFTED(way="smaller", effect="high", rose=rose, fell=fell)]
    return []


def _all_grew(pairs: Pairs, kept: Bools, scores: Floats) -> list[Note]:
    """Return a doubt if most very large reactions grew, so that few count as infected.

    This shows a shift of several mm, which otherwise looks like the effect of the vaccine.
    """
    very_large = kept & (pairs.first >= _VERY_LARGE_MM)
    large, counted = pairs.people(very_large), float(pairs.counts @ (scores * very_large))
    if large >= _FEWEST_VERY_LARGE and counted < _LEAST_COUNTED * large:
        return [say.ALL_GREW(large=large, counted=counted, mm=_VERY_LARGE_MM)]
    return []


def _weak_vaccine(pairs: Pairs, scores: Floats) -> list[Note]:
    """Return a doubt if many of those counted as infected are under 10 mm at both tests.

    This is the paper's own check: the infected should have few intermediate sizes.
    """
    counted = float(pairs.counts @ scores)
    small = float(pairs.counts @ (scores * (np.maximum(pairs.first, pairs.second) < 10)))
    if small > _MOST_SMALL * counted + np.sqrt(0.25 * counted) and small >= 5:
        return [say.WEAK_VACCINE(small=small, counted=counted)]
    return []


def _if_shifted(pairs: Pairs, kept: Bools, shift: float) -> float:
    """Return the prevalence if the second test was read ``shift`` mm larger than the first.

    It counts those on the diagonal moved by ``shift``, and twice those under it.
    """
    # After a first reading of 0, a small second reaction is due to the vaccine, not to reading
    # error.
    scores = np.where(pairs.first > 0, 1 - np.sign(pairs.differences - shift), 0)
    return min(float(np.average(scores[kept], weights=pairs.counts[kept])), 1.0)
