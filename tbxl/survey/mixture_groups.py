"""The prevalence in each group of a survey, with the curve of infection that they all share.

A group is too small to place that curve, so it is held at the whole survey's, as is any curve of
BCG. The group has its own prevalence and its own cross-reactions. Its limits join two errors that
are uncorrelated: its own profile limits, and how far its estimate moves when the shared curve is
that of the whole survey's lower limit, or of its upper one.
"""

from dataclasses import replace

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.readings.digits import unrounded
from tbxl.readings.mixture import model as m
from tbxl.readings.mixture.candidates import freed
from tbxl.readings.mixture.doubts import cannot_separate
from tbxl.readings.mixture.fitted import Mixture, can_be_fitted
from tbxl.readings.mixture.profile import profile_limits
from tbxl.readings.mixture.search import Trials, climb, influence
from tbxl.readings.sample import FEWEST_REACTORS, DesignedSample
from tbxl.survey.prevalences import Prevalence, design_effects, t_quantiles, without_limits
from tbxl.typing import Floats, Ints
from tbxl.wording import mixture as say
from tbxl.wording import prevalence as tell

_SHARED = [m.MEAN, m.SD, m.BCG_MEAN, m.BCG_SD]
# χ² of 2 degrees of freedom at p = 0.001, since a survey has many groups to test.
_UNLIKE = 13.8


def shared_scores(mixture: Mixture) -> Floats:
    """By cell: a score whose mean in any group is, to first order, that group's prevalence."""
    held = mixture.best.holding(mixture.best.marking(_SHARED))
    return np.asarray(mixture.prevalence + influence(held, np.array([m.PREVALENCE]))[0])


def in_groups(
    mixture: Mixture, sample: DesignedSample, groups: Ints, size: int, level: float
) -> list[Prevalence]:
    """``groups`` numbers each row's group below ``size``, or is -1 for a row in none."""
    cells, design = sample.cells, sample.design
    tables = cells.tables(design, groups, size).reshape(size, cells.parts, cells.classes)
    reactors = np.bincount(groups + 1, sample.reacted, size + 1)[1:]
    fitted = [g for g in range(size) if can_be_fitted(tables[g].sum(axis=0), reactors[g])]
    too_few = tell.NO_ESTIMATE(reason=say.TOO_FEW(fewest=FEWEST_REACTORS))
    found = [Prevalence(notes=(too_few,))] * size
    if not fitted:
        return found
    counts = unrounded(tables[fitted], mixture.rounded).reshape(len(fitted), -1)
    best, heights, (one, other) = _sharing(mixture, counts, level)
    parameters = np.full(len(fitted), m.PREVALENCE)

    scores = np.zeros((size, cells.count))
    scores[fitted] = influence(best, parameters)
    means = design.means(cells.scores(scores, groups), groups, size)
    effects = design_effects(means)[fitted]
    falls = t_quantiles(means, level)[fitted] ** 2 * np.where(effects > 1e-9, effects, np.nan)
    floors = heights - np.nan_to_num(falls) / 2
    twice, sides = np.tile(np.arange(len(best)), 2), np.repeat([-1.0, 1.0], len(best))
    ends = profile_limits(best[twice], parameters[twice], sides, floors[twice])
    lower, upper = ends.sets[:, m.PREVALENCE].reshape(2, -1)
    weighting = means.people[fitted] / means.effective_people[fitted]
    unlike = _unlike_the_whole(mixture, best, heights, weighting)

    for row, group in enumerate(fitted):
        value, tested = float(best.sets[row, m.PREVALENCE]), means.people[group]
        if np.isnan(falls[row]):
            found[group] = without_limits(value, design, means.degrees_of_freedom[group])
            continue
        own = Estimate(value, lower[row] if lower[row] * tested >= 1 else 0, upper[row])
        estimate = own.widened(min(one[row], other[row], value), max(one[row], other[row], value))
        shared_error = (one[row] - other[row]) / (2 * sample.quantile(level))
        error = np.sqrt(means.variances[group] + shared_error**2) if 0 < value < 1 else np.nan
        notes = unlike[row]
        if cannot_separate(estimate, falls[row], tested):
            notes.append(say.CANNOT_SEPARATE())
        found[group] = Prevalence(estimate, float(error), float(effects[row]), tuple(notes))
    return found


def _sharing(mixture: Mixture, counts: Floats, level: float) -> tuple[Trials, Floats, Floats]:
    """Each row of ``counts`` fitted with the whole survey's curves, and its ℓ.

    Then each one's prevalence with the curves of the survey's lower limit, and of its upper.
    """
    wholes, rows = mixture.best.joined(mixture.limits(level).extremes), np.arange(len(counts))
    trials = replace(wholes[np.repeat([0, 1, 2], len(counts))], counts=np.tile(counts, (3, 1)))
    found, heights = climb(trials.holding(trials.marking(_SHARED)), 1e-5)
    return found[rows], heights[rows], found.sets[:, m.PREVALENCE].reshape(3, -1)[1:]


def _unlike_the_whole(
    mixture: Mixture, best: Trials, heights: Floats, weighting: Floats
) -> list[list[Note]]:
    """A doubt for each group that fits far better with a curve of infection of its own."""
    free, free_heights = climb(freed(best), 1e-2)
    effects = np.fmax(weighting, np.fmax.reduce(mixture.effects[[m.MEAN, m.SD]]))
    whole = mixture.best.sets[0, m.MEAN]
    is_unlike = 2 * (free_heights - heights) > _UNLIKE * effects
    is_unlike &= np.abs(free.sets[:, m.MEAN] - whole) > 0.5
    return [
        [say.UNLIKE_SURVEY(mean=mean, whole=whole)] if unlike else []
        for mean, unlike in zip(free.sets[:, m.MEAN], is_unlike, strict=True)
    ]
