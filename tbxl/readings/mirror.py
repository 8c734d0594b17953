"""The number infected, from one test: by a cut-off, or by the mirror-image method.

The mirror-image method is Nyboe's (1960), as Cauthen, Pio and ten Dam (1988) describe it. It
assumes that reactions above the mode include no cross-reactions, and that the reactions of the
infected are symmetric about the mode.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.limits import Estimate, mean_score
from tbxl.readings.frequencies import Readings, by_millimetre, moving_average
from tbxl.readings.frequencies import cutoff_scores as cutoff_scores
from tbxl.readings.frequencies import mirror_scores as mirror_scores
from tbxl.readings.sample import Sample
from tbxl.readings.verdicts import Reactions
from tbxl.typing import Floats


@dataclass(frozen=True)
class ReactionTable:
    """The distribution of reactions, with one element for each mm from 0.

    ``mirrored`` is the distribution of the infected, by the mirror-image method.
    """

    number: Floats
    share: Floats
    moving_average: Floats
    mirrored: Floats
    missing: float


def cutoff_infected(sizes: ArrayLike, counts: ArrayLike | None = None, cutoff: float = 10) -> float:
    """Count the people with a reaction of ``cutoff`` mm or more.

    Parameters
    ----------
    sizes : array_like
        Reactions in mm, zeros included. A missing one is left out.
    counts : array_like, optional
        The people at each size. Without it, each is one person.
    cutoff : float
        The smallest reaction that counts.

    Returns
    -------
    float

    Examples
    --------
    >>> cutoff_infected([0, 9, 10, 18])
    2.0
    """
    readings = Readings.of(sizes, counts)
    return float(cutoff_scores(readings.sizes, cutoff) @ readings.counts)


def nyboe_infected(
    sizes: ArrayLike, counts: ArrayLike | None = None, mode: float | None = None
) -> float:
    """Estimate the number infected by the mirror-image method: n(at the mode) + 2·n(above it).

    Parameters
    ----------
    sizes : array_like
        Reactions in mm, zeros included. A missing one is left out.
    counts : array_like, optional
        The people at each size. Without it, each is one person.
    mode : float, optional
        In whole or half mm: the paper's "Mode=17,18" is 17.5. Without it, `reaction_mode` finds it.

    Returns
    -------
    float
        More than were tested would mean that the mode is too low, and is refused.

    References
    ----------
    Cauthen, Pio and ten Dam, *Annual risk of tuberculous infection*, WHO, 1988.

    Examples
    --------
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
    """Return `cutoff_infected` as a proportion of those read, with Wilson's confidence interval.

    Parameters
    ----------
    sizes, counts, cutoff
        As for `cutoff_infected`.
    design_effect : float
        The limits are those of a sample that is this many times smaller.
    level : float
        The confidence level.

    Returns
    -------
    Estimate

    Examples
    --------
    >>> found = cutoff_prevalence([0, 12], [90, 10])
    >>> print(f"{found.value:.3f} {found.lower:.3f} {found.upper:.3f}")
    0.100 0.055 0.174
    """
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
    """Return `nyboe_infected` as a proportion of those read, with a confidence interval.

    A mode that is given is taken as known. If the mode is estimated, the interval allows for its
    error: it covers the interval of a reliable mixture model, or else allows for an error of 1 mm.
    `readings_estimates` gives the same figures with their doubts.

    Parameters
    ----------
    sizes, counts, mode
        As for `nyboe_infected`.
    design_effect, level
        As for `cutoff_prevalence`.
    open_from : float, optional
        The start of a last class such as "30+".

    Returns
    -------
    Estimate

    Examples
    --------
    >>> mirror_prevalence([0, 16, 17, 18, 19], [80, 9, 5, 4, 2], mode=17).value
    0.17
    """
    readings = Readings.of(sizes, counts)
    if mode is not None:
        return mean_score(_checked_scores(readings, mode), readings.counts, design_effect, level)
    reactions = Reactions(Sample.of(readings, open_from, design_effect))
    known = mirror_prevalence(sizes, counts, reactions.mode(), design_effect, level)
    return known.widened_by(*reactions.error_of_mode(known, level))


def reaction_table(
    sizes: ArrayLike, counts: ArrayLike | None = None, mode: float | None = None
) -> ReactionTable:
    """Tabulate the reactions by millimetre.

    The moving average leaves out the zeros, which would dominate their neighbours. The image of a
    reaction beyond twice the mode is put at 0 mm, so that the column sums to `nyboe_infected`.

    Parameters
    ----------
    sizes, counts
        As for `nyboe_infected`.
    mode : float, optional
        Without it, nothing is mirrored.

    Returns
    -------
    ReactionTable

    Examples
    --------
    >>> reaction_table([0, 2, 3], [5, 4, 1], mode=2).mirrored.tolist()
    [0.0, 1.0, 4.0, 1.0]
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
    """Return the mirror scores. Raise `InputError` if they count more people than were tested."""
    scores = mirror_scores(readings.sizes, mode)
    wanted = (
        "the mirror-image method with this mode gives more infected than were tested. Check the "
        "mode, and that the people with 0 mm are included."
    )
    check.require(scores @ readings.counts <= readings.tested * (1 + 1e-12), "mode", mode, wanted)
    return scores


def reaction_mode(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    smallest: float = 10,
    open_from: float | None = None,
) -> float:
    """Estimate the mode of the reactions of the infected, to the nearest 0.5 mm.

    It is the peak of the smoothed distribution, without the zeros or the spikes at multiples of 5.
    If no peak is larger than chance would give, or a reliable mixture model contradicts the peak,
    it is the median of the infected in that model.

    Parameters
    ----------
    sizes : array_like
        Reactions in mm. A missing one is left out.
    counts : array_like, optional
        The people at each size. Without it, each is one person.
    smallest : float
        The smallest size that the mode may have.
    open_from : float, optional
        The start of a last class such as "25+", which hides the shape.

    Returns
    -------
    float

    Raises
    ------
    InputError
        If there is neither a peak nor a reliable mixture model.

    Examples
    --------
    >>> reaction_mode([0, 15, 16, 17, 18, 19], [900, 5, 20, 30, 20, 5])
    17.0
    """
    check.sizes(smallest, "smallest")
    return Reactions(Sample.of(Readings.of(sizes, counts), open_from)).mode(smallest)
