"""The prevalence in each group of a survey, by a mixture model with a shared curve of infection.

A group is too small to estimate that curve, so it is fixed at the whole survey's, as is any curve
for BCG. The group has its own prevalence and its own cross-reactions. Its confidence interval
combines two uncorrelated errors. One is its own profile likelihood interval. The other is how far
its estimate moves when the shared curve is taken from the fit at the whole survey's lower or upper
limit.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from tbxl.core.design import Means
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.readings.digits import unrounded
from tbxl.readings.mixture import model as m
from tbxl.readings.mixture.candidates import freed
from tbxl.readings.mixture.doubts import cannot_separate
from tbxl.readings.mixture.fitted import Mixture, can_be_fitted
from tbxl.readings.mixture.profile import profile_limits
from tbxl.readings.mixture.search import Trials, influence, maximise
from tbxl.readings.sample import FEWEST_REACTORS, DesignedSample
from tbxl.survey.prevalences import (
    Domains,
    Prevalence,
    Scores,
    design_effects,
    limits_for_none,
    logit_limits,
    t_quantiles,
    without_limits,
)
from tbxl.typing import Floats
from tbxl.wording import mixture as say
from tbxl.wording.prevalence import NOBODY

_SHARED = [m.MEAN, m.SD, m.BCG_MEAN, m.BCG_SD]
# A group with few reactions shares these too: the sizes of cross-reactions, but not their number.
_CROSS_SIZES = [m.LOCATION, m.SCALE]
# This is χ² on 2 degrees of freedom at p = 0.001. It is strict because many groups are tested.
_UNLIKE = 13.8
# A group's centre must also differ from the whole survey's by more than this many mm.
_SMALLEST_SHIFT = 0.5


def shared_scores(mixture: Mixture, sample: DesignedSample) -> Floats:
    """Return a score for each cell, whose mean in the whole survey is the prevalence."""
    held = mixture.best.holding(mixture.best.marking(_SHARED))
    scores = influence(held, np.array([m.PREVALENCE]))[0]
    return np.asarray(mixture.prevalence + scores - scores @ sample.shares)


class GroupFits:
    """The mixture model fitted in every group of some groupings, all at once for speed."""

    def __init__(
        self, mixture: Mixture, sample: DesignedSample, domains: Domains, level: float
    ) -> None:
        self._mixture, self._sample, self._domains, self._level = mixture, sample, domains, level
        cells = sample.cells
        tables = np.concatenate([cells.tables(sample.design, *domain) for domain in domains])
        self._groups = len(tables)
        self._occupied = np.flatnonzero(tables.any(axis=1))
        self._tables = tables[self._occupied]
        by_part = self._tables.reshape(-1, cells.parts, cells.classes)
        reactors = np.concatenate(
            [np.bincount(groups + 1, sample.reacted, size + 1)[1:] for groups, size in domains]
        )
        each = zip(by_part.sum(axis=1), reactors[self._occupied], strict=True)
        self._is_small = ~np.array([can_be_fitted(*group) for group in each])
        self._fit(unrounded(by_part, mixture.rounded).reshape(len(by_part), -1))

    def is_of(self, domains: Domains, level: float) -> bool:
        """Tell whether these are the groupings and the level that were fitted."""
        if level != self._level or len(domains) != len(self._domains):
            return False
        pairs = zip(domains, self._domains, strict=True)
        return all(one[1] == other[1] and np.array_equal(one[0], other[0]) for one, other in pairs)

    @cached_property
    def scores(self) -> list[Scores]:
        """Each grouping's scores, whose mean in a group is that group's estimate."""
        shifts = np.zeros(self._groups)
        # Wald's limits are symmetrical, so they must take the larger of the two sides.
        farthest = np.abs(self._at_limits - self._values).max(axis=0)
        errors = farthest / self._sample.quantile(self._level)
        shifts[self._occupied] = np.copysign(errors, self._shared_errors)
        found = []
        for (groups, size), start in zip(self._domains, self._starts(), strict=True):
            values = self._sample.cells.scores(self._by_cell[start : start + size], groups)
            values[groups < 0] = np.nan
            found.append(Scores(values, (shifts[start + groups],)))
        return found

    def prevalences(self) -> list[Prevalence]:
        """Return the estimate of each group of each grouping, with its limits and notes."""
        design, level = self._sample.design, self._level
        each = zip(self.scores, self._domains, strict=True)
        means = Means.joined([design.means(scores.values, *domain) for scores, domain in each])
        means = Means(*(figures[self._occupied] for figures in vars(means).values()))
        whole_effect = self._mixture.effects[m.PREVALENCE]
        # Where nobody is infected, or everybody, the scores do not vary and show no design effect.
        is_uniform = np.isin(self._values, (0, 1))
        effects = np.where(is_uniform, np.maximum(whole_effect, 1), design_effects(means))
        critical_values = t_quantiles(means, level) ** 2 * np.where(effects > 1e-9, effects, np.nan)
        lower, upper = self._profile_limits(np.nan_to_num(critical_values))
        # For very few infected, the profile gives too narrow an interval.
        upper = np.fmax(upper, limits_for_none(means, whole_effect, level))
        score_limits = logit_limits(self._values, means, level)
        notes = self._notes(means.people / means.effective_people)

        found = [Prevalence(notes=(NOBODY(),))] * self._groups
        for row, group in enumerate(self._occupied):
            value, tested = float(self._values[row]), means.people[row]
            if np.isnan(critical_values[row]):
                found[group] = without_limits(value, design, means.degrees_of_freedom[row])
                continue
            own = Estimate(value, lower[row] if lower[row] * tested >= 1 else 0, upper[row])
            moved = *self._at_limits[:, row], value
            estimate = own.widened(min(moved), max(moved))
            if cannot_separate(estimate, critical_values[row], tested) and not self._is_small[row]:
                notes[row].append(say.CANNOT_SEPARATE())
            error = np.sqrt(means.variances[row] + self._shared_errors[row] ** 2)
            found[group] = Prevalence(
                estimate,
                np.nan if is_uniform[row] else float(error),
                np.nan if is_uniform[row] else float(effects[row]),
                tuple(notes[row]),
                Estimate(value, *score_limits[:, row].tolist()),
            )
        return found

    def _fit(self, counts: Floats) -> None:
        """Fit each row of ``counts`` with the survey's curves, and with those of its limits."""
        mixture, rows = self._mixture, np.arange(len(counts))
        wholes = mixture.best.joined(mixture.limits(self._level).extremes)
        trials = replace(wholes[np.repeat([0, 1, 2], len(rows))], counts=np.tile(counts, (3, 1)))
        held_if_small = np.outer(np.tile(self._is_small, 3), trials.marking(_CROSS_SIZES))
        held = trials.marking(_SHARED) | held_if_small
        found, log_likelihoods = maximise(trials.holding(held), 1e-5)
        self._best: Trials = found[rows]
        self._log_likelihoods = log_likelihoods[rows]
        prevalences = found.sets[:, m.PREVALENCE].reshape(3, -1)
        self._values, self._at_limits = prevalences[0], prevalences[1:]
        spread = self._at_limits[1] - self._at_limits[0]
        self._shared_errors = spread / (2 * self._sample.quantile(self._level))

        scores = influence(self._best, np.full(len(rows), m.PREVALENCE))
        scores -= np.average(scores, axis=1, weights=self._tables)[:, None]
        scores[np.isin(self._values, (0, 1))] = 0
        self._by_cell = np.zeros((self._groups, scores.shape[1]))
        self._by_cell[self._occupied] = self._values[:, None] + scores

    def _starts(self) -> Iterator[int]:
        """Yield the place of each grouping's first group."""
        start = 0
        for _, size in self._domains:
            yield start
            start += size

    def _profile_limits(self, critical_values: Floats) -> tuple[Floats, Floats]:
        """Find each group's limits, where its deviance has risen by its critical value."""
        rows = len(self._best)
        twice, sides = np.tile(np.arange(rows), 2), np.repeat([-1.0, 1.0], rows)
        thresholds = self._log_likelihoods - critical_values / 2
        parameters = np.full(2 * rows, m.PREVALENCE)
        ends = profile_limits(self._best[twice], parameters, sides, thresholds[twice])
        lower, upper = ends.sets[:, m.PREVALENCE].reshape(2, -1)
        return lower, upper

    def _notes(self, weighting: Floats) -> list[list[Note]]:
        """Return each group's notes: that it is small, or fits far better with its own curve."""
        free, free_log_likelihoods = maximise(freed(self._best), 1e-2)
        effects = np.fmax(weighting, np.fmax.reduce(self._mixture.effects[[m.MEAN, m.SD]]))
        whole, centres = self._mixture.best.sets[0, m.MEAN], free.sets[:, m.MEAN]
        is_unlike = 2 * (free_log_likelihoods - self._log_likelihoods) > _UNLIKE * effects
        is_unlike &= np.abs(centres - whole) > _SMALLEST_SHIFT
        notes: list[list[Note]] = [[] for _ in centres]
        for row in np.flatnonzero(is_unlike):
            notes[row].append(say.UNLIKE_SURVEY(mean=centres[row], whole=whole))
        for row in np.flatnonzero(self._is_small):
            notes[row].append(say.SMALL_GROUP(fewest=FEWEST_REACTORS))
        return notes
