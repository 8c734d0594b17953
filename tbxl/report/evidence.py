"""Checks of a skin test against an IGRA on the same people."""

from dataclasses import replace

import numpy as np

from tbxl.core.design import Design
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.readings.mixture.candidates import Held
from tbxl.readings.sample import FEWEST_REACTORS
from tbxl.survey.estimates import GroupEstimate
from tbxl.typing import Floats
from tbxl.wording import criteria as say

# These are in mm: the plausible range for the mean reaction of the infected, and the smallest and
# the largest margin of error that this mean may have.
_CENTRES, _LEAST_LEEWAY, _MOST_LEEWAY = (10, 25), 0.25, 2.0
# The IGRA is not a gold standard, so two proportions must differ by more than this factor.
_UNLIKE = 1.2
_BY_CURVES = (say.TOO_MANY, say.TOO_FEW, say.NEAR_CUTOFF)
# Each of these warnings says that the count of positives does not measure infection.
WARNINGS_ON_COUNTS = (*_BY_CURVES, say.MORE_THAN_IGRA, say.FEWER_THAN_IGRA)


def centre_of_infected(design: Design, sizes: Floats, igra: Floats) -> Held | None:
    """Estimate the mean reaction of the infected, and its margin of error, from the IGRA.

    Return None if there are too few IGRA-positive reactors, or if the mean is implausible or
    imprecise.

    Some uninfected people are IGRA-positive. The odds of that are estimated among people with no
    reaction. At each size, those odds times the IGRA-negative are subtracted from the
    IGRA-positive.
    """
    mass = design.mass * ~np.isnan(sizes + igra)
    sizes, positive = np.nan_to_num(sizes), np.nan_to_num(igra)
    negative_zeros = mass @ ((sizes == 0) * (1 - positive))
    odds = mass @ ((sizes == 0) * positive) / negative_zeros if negative_zeros else 0
    excess = (positive - odds * (1 - positive)) * (sizes > 0) * (mass > 0)
    if design.counts @ (excess > 0) < FEWEST_REACTORS or not mass @ excess > 0:
        return None
    mean = float(mass @ (excess * sizes) / (mass @ excess))
    variance = design.covariance((excess * (sizes - mean) / (mass @ excess))[:, None])[0, 0]
    leeway = max(2 * float(np.sqrt(max(variance, 0))), _LEAST_LEEWAY)
    is_usable = _CENTRES[0] <= mean <= _CENTRES[1] and leeway <= _MOST_LEEWAY
    return Held(mean, None, leeway) if is_usable else None


def count_beside_igra(
    found: GroupEstimate, design: Design, counted: Floats, igra: Floats
) -> GroupEstimate:
    """Return a cut-off's estimate with a warning if it differs from the IGRA's.

    This check replaces the warnings from the fitted curves, unless too few are IGRA-positive.
    """
    both = ~np.isnan(counted + igra) & (design.weights > 0)
    if design.counts @ (both & (igra == 1)) < FEWEST_REACTORS:
        return found
    scores = np.nan_to_num(np.column_stack([counted, igra, counted * igra]))
    (count, positive, agreed), covariance = design.joint_means(scores, both)
    error = np.sqrt(max(covariance[0, 0] + covariance[1, 1] - 2 * covariance[0, 1], 0))
    notes = [note for note in found.notes if note.wording not in _BY_CURVES]
    is_significant = abs(count - positive) > 2 * error
    if is_significant and count > _UNLIKE * positive:
        notes.append(say.MORE_THAN_IGRA(confirmed=agreed / count))
    elif is_significant and count > 0 and positive > _UNLIKE * count:
        notes.append(say.FEWER_THAN_IGRA(confirmed=agreed / count, missed=1 - agreed / positive))
    return replace(found, notes=tuple(notes))


def contradiction(estimate: Estimate, igra: Estimate, positive: Estimate) -> list[Note]:
    """Return a doubt if an estimate of infection is far from the IGRA's.

    The confidence intervals must not overlap, and the estimates must differ by the factor
    `_UNLIKE`. ``igra`` is the proportion ``positive``, corrected if the IGRA's accuracy was given.
    """
    is_above = estimate.lower > igra.upper and estimate.value > _UNLIKE * igra.value
    is_below = estimate.upper < igra.lower and igra.value > _UNLIKE * estimate.value
    return [say.UNLIKE_IGRA(share=positive.value)] if is_above or is_below else []
