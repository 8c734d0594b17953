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
    best, heights = _sharing(mixture.best, counts)
    parameters = np.full(len(fitted), m.PREVALENCE)

    scores = np.zeros((size, cells.count))
    scores[fitted] = influence(best, parameters)
    means = design.means(cells.scores(scores, groups), groups, size)
    effects = design_effects(means)[fitted]
    falls = t_quantiles(means, level)[fitted] ** 2 * np.where(effects > 1e-9, effects, np.nan)
    floors = heights - np.nan_to_num(falls) / 2
    lower, upper = (
        profile_limits(best, parameters, np.full(len(fitted), side), floors).sets[:, m.PREVALENCE]
        for side in (-1.0, 1.0)
    )
    extremes = mixture.limits(level).extremes
    one, other = (_sharing(extremes[[end]], counts)[0].sets[:, m.PREVALENCE] for end in (0, 1))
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


def _sharing(whole: Trials, counts: Floats) -> tuple[Trials, Floats]:
    """Each row of ``counts`` fitted with the shared curves of the one trial ``whole``."""
    trials = replace(whole[[0] * len(counts)], counts=counts)
    return climb(trials.holding(trials.marking(_SHARED)), 1e-5)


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
