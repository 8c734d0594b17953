"""The probabilities of the 1 mm classes, for many sets of parameters at once.

A set is: the prevalence; the share of the uninfected who cross-react; the mean and SD of the
infected; and the location and scale of the cross-reactions. Those are the mean and SD of a normal,
the same of the logarithm for a lognormal, and ln(scale) and 1/shape for a Weibull. Both components
are cut off below the smallest size recorded, and the last class is open.
"""

import numpy as np

from tbxl.readings import joined_to_next, recorded_from
from tbxl.typing import Bools, Floats, Ints

SHAPES = ("lognormal", "weibull", "normal")
PREVALENCE, CROSS_SHARE, MEAN, SD, LOCATION, SCALE = range(6)
_WEIBULL, _NORMAL = 1, 2

# What is plausible: the infected centre on 12 to 25 mm, and cross-reactions on 11 mm at most.
LOWEST = np.array([[0, 0, 12, 1.5, *cross] for cross in ((0, 0.15), (0, 1 / 6), (0, 1))])
HIGHEST = np.array([[1, 1, 25, 6, *cross] for cross in ((np.log(11), 1), (np.log(11), 1), (11, 5))])

# Keeps one freak reading from steering the fit.
_FLOOR = 1e-12


def components(sets: Floats, shapes: Ints, counts: Floats) -> tuple[Floats, Floats]:
    """Each component's class probabilities from 1 mm up, then their two derivatives.

    Both arrays are indexed by (probability or derivative, set, class).
    """
    edges = np.maximum(np.arange(1.0, counts.shape[1]), recorded_from(counts)[:, None]) - 0.5
    infected = _component(edges, sets[:, MEAN], sets[:, SD], None)
    scaled = np.where((shapes == _NORMAL)[:, None], edges, np.log(edges))
    cross = _component(scaled, sets[:, LOCATION], sets[:, SCALE], shapes == _WEIBULL)
    # Where a class of 2 mm was shared evenly, so is its probability.
    rows, lower = np.nonzero(joined_to_next(counts)[:, 1:])
    for part in (infected, cross) if len(rows) else ():
        shared = (part[:, rows, lower] + part[:, rows, lower + 1]) / 2
        part[:, rows, lower] = part[:, rows, lower + 1] = shared
    return infected, cross


def probabilities(sets: Floats, shapes: Ints, counts: Floats) -> tuple[Floats, Floats]:
    """Class probabilities from 0 mm up, and their derivatives by (set, parameter, class)."""
    infected, cross = components(sets, shapes, counts)
    p, r = sets[:, PREVALENCE, None], sets[:, CROSS_SHARE, None]
    uninfected = np.concatenate([1 - r, r * cross[0]], axis=1)
    slopes = np.zeros((len(sets), 6, counts.shape[1]))
    slopes[:, PREVALENCE] = -uninfected
    slopes[:, PREVALENCE, 1:] += infected[0]
    slopes[:, CROSS_SHARE, :1] = p - 1
    slopes[:, CROSS_SHARE, 1:] = (1 - p) * cross[0]
    slopes[:, MEAN:LOCATION, 1:] = (p * infected[1:]).swapaxes(0, 1)
    slopes[:, LOCATION:, 1:] = ((1 - p) * r * cross[1:]).swapaxes(0, 1)
    return np.maximum(uninfected + p * slopes[:, PREVALENCE], 0) + _FLOOR, slopes


def _component(edges: Floats, location: Floats, scale: Floats, weibull: Bools | None) -> Floats:
    from scipy.special import ndtr

    z = (edges - location[:, None]) / scale[:, None]
    # The share beyond each edge keeps its precision in the right tail, where it matters.
    beyond = np.empty((3, *z.shape))
    beyond[0], beyond[1] = ndtr(-z), np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi)
    if weibull is not None and weibull.any():
        hazard = np.exp(np.minimum(z[weibull], 6))
        beyond[0, weibull] = np.exp(-hazard)
        beyond[1, weibull] = hazard * beyond[0, weibull]
    beyond[1] /= scale[:, None]
    beyond[2] = beyond[1] * z
    beyond /= beyond[0, :, :1].copy()
    beyond[1:] -= beyond[0] * beyond[1:, :, :1]
    beyond[:, :, :-1] -= beyond[:, :, 1:].copy()
    return beyond
