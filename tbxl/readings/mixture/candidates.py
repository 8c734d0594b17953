"""Find the local maxima of the likelihood, for every shape of curve, from fixed starting values."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from tbxl.readings.mixture import model as m
from tbxl.readings.mixture.search import Trials, maximise
from tbxl.readings.mixture.shapes import GAMMA, LOGNORMAL, NORMAL, WEIBULL, transformed
from tbxl.typing import Floats, Ints

# The mean and SD of tuberculosis patients' reactions. Either may be unknown.
Patients = tuple[float | None, float | None]


class Held(NamedTuple):
    """The values at which the mean and SD of the curve of infection are held fixed.

    The mean may move ``leeway`` mm either way. None leaves a parameter free.
    """

    mean: float | None = None
    sd: float | None = None
    leeway: float = 0


# The starting values, in mm: the mean and SD of the infected, and the centre of the
# cross-reactions.
_INFECTED_STARTS = ((13.5, 4), (17, 3.5), (22, 2.5))
_CROSS_STARTS = (3.5, 8)
# The starting value of the scale s of the cross-reactions, for each of `SHAPES`.
_CROSS_SCALES = np.array([0.45, 0.45, 2.5, 0.27])
_INFECTED_SHAPES = (NORMAL, GAMMA, LOGNORMAL, WEIBULL)
_BCG_SHAPES = (NORMAL, LOGNORMAL)
# BCG's curve must lie this many mm below the patients' mean, or the two could change places.
_BCG_GAP = 3
# Log-likelihoods closer than this count as equal. It is a few times the searches' tolerance.
_SAME_LOG_LIKELIHOOD = 0.05


def find_maxima(
    model: m.Model, people: Floats, cross_shapes: list[int], patients: Held
) -> tuple[Trials, Floats]:
    """Find the distinct local maxima, and return them with their log-likelihoods.

    ``people`` is indexed by (part, size). The starting values are first tried with a normal curve
    of infection. Each maximum that they reach is then the starting value for every other shape of
    that curve.
    """
    starts, shapes = _starts(model, people, cross_shapes)
    found, log_likelihoods = maximise(
        _trials(model, people, starts, shapes, patients), tolerance=1e-2
    )
    found = found[_distinct(found.shapes, log_likelihoods)]

    bcg_shapes = [[shape] for shape in _BCG_SHAPES] if model.has_bcg else [[]]
    choices = list(product(range(len(found)), _INFECTED_SHAPES, bcg_shapes))
    starts = found.sets[[row for row, _, _ in choices]]
    shapes = np.array([[own, found.shapes[row, m.CROSS], *bcg] for row, own, bcg in choices])
    found, log_likelihoods = maximise(_trials(model, people, starts, shapes, patients), 1e-3, 1e-3)
    kept = _distinct(found.shapes, log_likelihoods)
    return found[kept], log_likelihoods[kept]


def freed(trials: Trials) -> Trials:
    """Return the same trials, with the mean and SD of the infected no longer held fixed."""
    infected = trials.marking([m.MEAN, m.SD])
    low, high = trials.model.bounds(trials.shapes)
    return replace(
        trials, low=np.where(infected, low, trials.low), high=np.where(infected, high, trials.high)
    )


def with_bcg_curve(best: Trials) -> tuple[Trials, float]:
    """Refit a mixture of two curves with a third for BCG. Return the fit and its log-likelihood."""
    model = replace(best.model, has_bcg=True)
    shapes = np.array([[NORMAL, GAMMA, NORMAL]])
    low, high = model.bounds(shapes)
    # With a higher mean, the BCG curve could be mistaken for the curve of infection.
    high[:, m.BCG_MEAN] = 10
    half = best.sets[0, m.CROSS_SHARE] / 2
    cross = half, transformed(np.array(_CROSS_STARTS[0]))[GAMMA], _CROSS_SCALES[GAMMA]
    start = np.array([[best.sets[0, m.PREVALENCE], *_INFECTED_STARTS[1], *cross, half, 8, 3]])
    found, log_likelihoods = maximise(Trials(model, best.counts, shapes, start, low, high), 1e-2)
    return found, float(log_likelihoods[0])


def _trials(model: m.Model, people: Floats, sets: Floats, shapes: Ints, patients: Held) -> Trials:
    """Return a trial for each set of parameters, with bounds that apply the patients' figures."""
    low, high = model.bounds(shapes)
    if patients.sd is not None:
        low[:, m.SD] = high[:, m.SD] = patients.sd
    if patients.mean is not None:
        low[:, m.MEAN], high[:, m.MEAN] = patients.mean + patients.leeway * np.array([-1, 1])
        high[:, m.BCG_MEAN] = np.minimum(high[:, m.BCG_MEAN], patients.mean - _BCG_GAP)
    return Trials(model, np.tile(people.ravel(), (len(sets), 1)), shapes, sets, low, high)


def _starts(model: m.Model, people: Floats, cross_shapes: list[int]) -> tuple[Floats, Ints]:
    """Return the starting sets of parameters, and the shapes of the curves for each set."""
    shares = people.sum(axis=0) / people.sum()
    reacting, scarred = 1 - shares[0], people[-1].sum() / people.sum()
    sets, shapes = [], []
    for shape, (mean, sd), centre in product(cross_shapes, _INFECTED_STARTS, _CROSS_STARTS):
        mirrored = 2 * shares[int(np.ceil(mean)) :].sum()
        prevalence = min(max(mirrored, 0.02 * reacting), 0.98 * reacting)
        cross_share = 1 - shares[0] / (1 - prevalence)
        cross = cross_share, transformed(np.array(centre))[shape], _CROSS_SCALES[shape]
        bcg, scars = (0.2 * cross_share, 9, 3), (scarred, scarred, cross_share)
        sets.append([prevalence, mean, sd, *cross, *bcg, *scars][: model.size])
        shapes.append([NORMAL, shape, NORMAL] if model.has_bcg else [NORMAL, shape])
    return np.array(sets), np.array(shapes)


def _distinct(shapes: Ints, log_likelihoods: Floats) -> Ints:
    """Return the index of one search for each distinct maximum.

    Two searches with the same shapes and the same log-likelihood have found the same maximum.
    """
    order = np.lexsort([-log_likelihoods, *shapes.T])
    other_shapes = np.diff(shapes[order], axis=0).any(axis=1)
    lower = np.diff(log_likelihoods[order]) < -_SAME_LOG_LIKELIHOOD
    return order[np.r_[True, other_shapes | lower]]
