"""The number infected, from one test: by a cut-off, or by the mirror method.

The mirror method is Nyboe's (1960), as Cauthen, Pio and ten Dam (1988) describe it: reactions
above the mode are free of cross-reactions, and those of the infected are symmetric about it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.limits import Estimate, mean_score
from tbxl.mode import reaction_mode
from tbxl.readings import Readings, by_millimetre, moving_average
from tbxl.typing import Floats

# How far out a mode that is found in the readings may be, in mm.
MODE_ERRORS = (-1, 1)


@dataclass(frozen=True)
class ReactionTable:
    """One element a millimetre, from 0. ``mirrored`` is the distribution of the infected."""

    number: Floats
    share: Floats
    moving_average: Floats
    mirrored: Floats
    missing: float


def cutoff_scores(sizes: Floats, cutoff: float, argument: str = "cutoff") -> Floats:
    """1 for a reaction at or above the cut-off, else 0."""
    return check.floats(sizes >= check.cutoff(cutoff, argument))


def mirror_scores(sizes: Floats, mode: float, argument: str = "mode") -> Floats:
    """0 below the mode, 1 at it and 2 above it."""
    wanted = "give a mode in whole or half millimetres, such as 17 or 17.5."
    check.require(1 <= mode <= check.LARGEST_SIZE and 2 * mode % 1 == 0, argument, mode, wanted)
    return np.sign(sizes - mode) + 1


def cutoff_infected(sizes: ArrayLike, counts: ArrayLike | None = None, cutoff: float = 10) -> float:
    """The number of people with a reaction of ``cutoff`` mm or more.

    >>> cutoff_infected([0, 9, 10, 18])
    2.0
    """
    readings = Readings.of(sizes, counts)
    return float(cutoff_scores(readings.sizes, cutoff) @ readings.counts)


def nyboe_infected(
    sizes: ArrayLike, counts: ArrayLike | None = None, mode: float | None = None
) -> float:
    """The number at the mode plus twice the number above it.

    The paper's "Mode=17,18" is 17.5. Without a ``mode``, `reaction_mode` finds it. A result
    above the number tested means that the mode is too low, and is refused.

    >>> nyboe_infected([0, 16, 17, 18, 19], [80, 9, 5, 4, 2], mode=17)
    17.0
    """
    readings = Readings.of(sizes, counts)
    mode = reaction_mode(sizes, counts) if mode is None else mode
    return float(_checked_scores(readings, mode) @ readings.counts)


def cutoff_prevalence(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    cutoff: float = 10,
    design_effect: float = 1,
    level: float = 0.95,
) -> Estimate:
    """`cutoff_infected` as a share of those read, with Wilson limits."""
    readings = Readings.of(sizes, counts)
    return mean_score(cutoff_scores(readings.sizes, cutoff), readings.counts, design_effect, level)


def mirror_prevalence(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    mode: float | None = None,
    design_effect: float = 1,
    level: float = 0.95,
    open_from: float | None = None,
) -> Estimate:
    """`nyboe_infected` as a share of those read.

    A given mode is taken as known. If it is found, the limits allow for its being 1 mm out.
    """
    readings = Readings.of(sizes, counts)
    found = reaction_mode(sizes, counts, open_from=open_from) if mode is None else mode
    estimate = mean_score(_checked_scores(readings, found), readings.counts, design_effect, level)
    if mode is not None:
        return estimate
    shifted = (mirror_scores(readings.sizes, found + shift) for shift in MODE_ERRORS)
    return estimate.widened(
        *(float(scores @ readings.counts) / readings.tested for scores in shifted)
    )


def reaction_table(
    sizes: ArrayLike, counts: ArrayLike | None = None, mode: float | None = None
) -> ReactionTable:
    """The distribution by millimetre. Without a ``mode``, nothing is mirrored.

    The moving average leaves out the zeros, who would swamp their neighbours. The image of a
    reaction beyond twice the mode is put at 0 mm, so that the column sums to `nyboe_infected`.
    """
    readings = Readings.of(sizes, counts)
    number = readings.by_millimetre()
    smooth = np.full(len(number), np.nan)
    smooth[2:] = moving_average(number)[2:]
    mirrored = np.full(len(number), np.nan)
    if mode is not None:
        half = mirror_scores(readings.sizes, mode) * readings.counts / 2
        images = np.clip(2 * mode - readings.sizes, 0, readings.sizes)
        mirrored = by_millimetre(np.r_[readings.sizes, images], np.r_[half, half], len(number))
    return ReactionTable(number, number / readings.tested, smooth, mirrored, readings.missing)


def _checked_scores(readings: Readings, mode: float) -> Floats:
    scores = mirror_scores(readings.sizes, mode)
    wanted = (
        "mirroring about it gives more infected than were tested. Check the mode, and that the "
        "people with 0 mm are included."
    )
    check.require(scores @ readings.counts <= readings.tested * (1 + 1e-12), "mode", mode, wanted)
    return scores
