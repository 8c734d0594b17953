"""Each group against a reference, read from the four fits of one model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tbxl.design import Design
from tbxl.limits import Estimate
from tbxl.models import links
from tbxl.models.glm import Fit, Model
from tbxl.models.terms import Term
from tbxl.notes import Note
from tbxl.survey import Survey
from tbxl.totals import pair_totals, totals
from tbxl.typing import Floats, Ints
from tbxl.wording import comparisons as say

_NONE = Estimate(np.nan)
_FEW_PEOPLE = 5
# The logarithm of a ratio that only a nearly separated fit gives.
_ABSURD = np.log(1e5)


@dataclass(frozen=True)
class Comparison:
    """One group against the reference. What cannot be had is NaN, and ``notes`` says why.

    ``tested`` and ``prevalence`` are of the group's people in the model, and are never adjusted.
    ``risk_ratio`` is the ratio of the forces of infection. ``p_value`` is the odds ratio's.
    """

    group: object
    tested: float
    prevalence: float
    difference: Estimate = _NONE
    prevalence_ratio: Estimate = _NONE
    odds_ratio: Estimate = _NONE
    risk_ratio: Estimate = _NONE
    p_value: float = np.nan
    notes: tuple[Note, ...] = ()
    is_reference: bool = False

    @property
    def is_doubtful(self) -> bool:
        return any(note.is_doubtful for note in self.notes)


@dataclass(frozen=True)
class _Group:
    """What limits the comparisons of one group."""

    name: object
    tested: float
    prevalence: float
    # The number of positives or of negatives, whichever is less.
    rarer: float
    effective_people: float
    effective_units: float

    @property
    def is_possible(self) -> bool:
        return 0 <= self.prevalence <= 1

    @property
    def is_uniform(self) -> bool:
        return self.prevalence in (0, 1)


class Fits:
    """A model of ``scores`` on ``terms``, fitted with each link."""

    def __init__(self, survey: Survey, scores: Floats, terms: Sequence[Term], level: float) -> None:
        self.terms, self.level = terms, level
        self.model = Model(survey.design, scores, terms)
        self.aged = Model(survey.design, scores, terms, survey.ages)
        self.linear, self.log, self.logit = map(
            self.model.fit, (links.IDENTITY, links.LOG, links.LOGIT)
        )
        self.cloglog = self.aged.fit(links.CLOGLOG)

    def compared(self, term: int, names: Sequence[object], reference: int) -> list[Comparison]:
        """A row for each category of ``terms[term]``."""
        codes = np.where(self.model.inside, self.terms[term].values, -1).astype(np.intp)
        groups = _described(self.model.design, self.model.scores, codes, names)
        contrasts = np.eye(self.model.matrix.shape[1])[self.model.columns[term]]
        contrasts = contrasts - contrasts[reference]
        differences = self._estimates(self.linear, contrasts, are_logs=False)
        ratios = [self._estimates(fit, contrasts) for fit in (self.log, self.logit, self.cloglog)]
        p_values = self.logit.p_values(contrasts) if self.logit else np.full(len(names), np.nan)
        rows = []
        for i, group in enumerate(groups):
            prevalence = group.prevalence if group.is_possible else np.nan
            row = Comparison(group.name, group.tested, prevalence)
            if i == reference:
                one = Estimate(1.0)
                row = replace(row, difference=Estimate(0.0), is_reference=True)
                row = replace(row, prevalence_ratio=one, odds_ratio=one, risk_ratio=one)
                rows.append(replace(row, notes=(say.REFERENCE(),)))
            elif reason := _no_comparison(group, groups[reference], differences[i]):
                rows.append(replace(row, notes=(reason,)))
            else:
                log, logit, cloglog = (each[i] for each in ratios)
                row = replace(row, difference=differences[i], p_value=float(p_values[i]))
                row = replace(row, prevalence_ratio=log, odds_ratio=logit, risk_ratio=cloglog)
                rows.append(self._judged(row, group, groups[reference]))
        return rows

    def _estimates(
        self, fit: Fit | None, contrasts: Floats, are_logs: bool = True
    ) -> list[Estimate]:
        if fit is None:
            return [_NONE] * len(contrasts)
        values, errors = fit.contrasts(contrasts)
        reach = fit.t(self.level) * errors
        figures = np.column_stack([values, values - reach, values + reach])
        if are_logs:
            figures = np.exp(np.clip(figures, -700, 700))
            figures[np.abs(values) > _ABSURD] = np.nan
        return [Estimate(*row) for row in figures.tolist()]

    def _judged(self, row: Comparison, group: _Group, reference: _Group) -> Comparison:
        """The row without the figures that cannot be trusted, and with its notes."""
        pair, notes = (group, reference), []
        if uniform := [each for each in pair if each.is_uniform]:
            notes += [
                (say.ALL_POSITIVE if each.prevalence else say.NO_POSITIVES)(group=_name(each))
                for each in uniform
            ]
            difference = self._allowing_for_unseen(row.difference, group, reference)
            row = replace(_without_limits(row), difference=difference)
        elif np.isnan([row.prevalence_ratio.value, row.odds_ratio.value]).any() or (
            np.isnan(row.risk_ratio.value) and (self.aged.inside == self.model.inside).all()
        ):
            notes.append(say.NO_FIT())
            row = replace(row, p_value=np.nan) if np.isnan(row.odds_ratio.value) else row
        elif (fewest := min(pair, key=lambda each: each.rarer)).rarer < _FEW_PEOPLE:
            notes.append(say.FEW_RESULTS(group=_name(fewest), fewest=_FEW_PEOPLE))

        sparsest = min(pair, key=lambda each: each.effective_units)
        if self.model.degrees_of_freedom < 1:
            return replace(_without_limits(row), notes=tuple(notes))
        if sparsest.effective_units < 1 + 1e-9:
            notes.append(say.ONE_UNIT(group=_name(sparsest)))
            return replace(_without_limits(row), notes=tuple(notes))
        if np.isnan(row.difference.lower):
            notes.append(say.NO_VARIATION())
        elif self.model.design.clusters is not None:
            notes += self._on_few_clusters(sparsest)
        return replace(row, notes=tuple(notes))

    def _allowing_for_unseen(self, found: Estimate, group: _Group, reference: _Group) -> Estimate:
        """A group that is all alike shows no variance, so its exact limit stands in for one.

        The two errors add in squares, as in Newcombe's limits for a difference.
        """
        below = above = np.nan_to_num(found.upper - found.value)
        for each, raises_difference in (group, True), (reference, False):
            if each.is_uniform:
                unseen = -np.expm1(np.log((1 - self.level) / 2) / each.effective_people)
                if (each.prevalence == 0) == raises_difference:
                    above = np.hypot(above, unseen)
                else:
                    below = np.hypot(below, unseen)
        limits = np.clip([found.value - below, found.value + above], -1, 1)
        return Estimate(found.value, *limits.tolist())

    def _on_few_clusters(self, group: _Group) -> list[Note]:
        """The limits use the whole design's t, which flatters a group that is in few clusters."""
        from scipy.special import stdtrit

        own, used = stdtrit([group.effective_units - 1, self.model.degrees_of_freedom], 0.975)
        wording = say.VERY_FEW_CLUSTERS if own > 1.5 * used else say.FEW_CLUSTERS
        note = wording(group=_name(group), clusters=max(group.effective_units, 2))
        return [note] if own > 1.15 * used else []


def _described(
    design: Design, scores: Floats, codes: Ints, names: Sequence[object]
) -> list[_Group]:
    size, inside = len(names), codes >= 0
    found = design.means(scores, codes, size)
    prevalences = np.where(np.abs(found.means - 1) < 1e-12, 1, found.means)
    positive = totals(codes[inside], (design.counts * (scores >= 0.5))[inside], size)
    units = found.effective_people
    if design.clusters is not None:
        mass = (design.counts * design.weights)[inside]
        _, group, (mass,) = pair_totals(design.clusters[inside], codes[inside], size, mass)
        # Kish's effective number: clusters of unequal weight count as fewer.
        with np.errstate(invalid="ignore"):
            units = totals(group, mass, size) ** 2 / totals(group, mass**2, size)
    rarer = np.minimum(positive, found.people - positive)
    figures = np.column_stack([found.people, prevalences, rarer, found.effective_people, units])
    return [_Group(name, *row) for name, row in zip(names, figures.tolist(), strict=True)]


def _no_comparison(group: _Group, reference: _Group, difference: Estimate) -> Note | None:
    for each in (group, reference):
        if not each.tested:
            return say.NOBODY_IN(group=_name(each))
        if not each.is_possible:
            return say.OUT_OF_RANGE(group=_name(each))
    return say.CONFOUNDED() if np.isnan(difference.value) else None


def _without_limits(row: Comparison) -> Comparison:
    return replace(
        row,
        difference=Estimate(row.difference.value),
        prevalence_ratio=Estimate(row.prevalence_ratio.value),
        odds_ratio=Estimate(row.odds_ratio.value),
        risk_ratio=Estimate(row.risk_ratio.value),
        p_value=np.nan,
    )


def _name(group: _Group) -> str:
    return say.named(group.name)
