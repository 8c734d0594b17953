"""Checks that remove the unreliable figures of a comparison, and add notes that say why."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.totals import pair_totals, totals
from tbxl.survey.models.glm import Glm
from tbxl.typing import Ints
from tbxl.wording import comparisons as say

RATIOS = ("prevalence_ratio", "odds_ratio", "risk_ratio")
MEASURES = ("difference", *RATIOS)
_NONE = Estimate(np.nan)
# With fewer positives or negatives than this, Wald's confidence interval is inaccurate.
_FEW_PEOPLE = 5
# If a group's own t would widen its interval by more than the first factor, it gets a note. Above
# the second factor, it is doubtful.
_WIDER, _FAR_WIDER = 1.15, 1.5
# Only a nearly separated fit gives a ratio or a limit above this, or below its reciprocal.
_EXTREME_RATIO = 1e5


@dataclass(frozen=True)
class Comparison:
    """One group compared with the reference. A missing figure is NaN, and ``notes`` says why.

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
class ComparedGroup:
    """The figures of one group that decide whether its comparisons are reliable."""

    name: str
    tested: float
    prevalence: float
    # The number of positives or of negatives, whichever is less.
    rarer: float
    # Kish's effective numbers of people and of sampling units, which allow for unequal weights.
    effective_people: float
    effective_units: float

    @property
    def is_possible(self) -> bool:
        return 0 <= self.prevalence <= 1

    @property
    def is_uniform(self) -> bool:
        return self.prevalence in (0, 1)


def described(model: Glm, codes: Ints, names: Sequence[object]) -> list[ComparedGroup]:
    """Summarise each group's size, prevalence and effective numbers of people and clusters.

    ``codes`` has each row's position in ``names``, or -1 for a row outside the model.
    """
    design, size, inside = model.design, len(names), codes >= 0
    found = design.means(model.scores, codes, size)
    prevalences = np.where(np.abs(found.means - 1) < 1e-12, 1, found.means)
    positive = totals(codes[inside], (design.counts * (model.scores >= 0.5))[inside], size)
    units = found.effective_people
    if design.clusters is not None:
        mass = design.mass[inside]
        _, group, (mass,) = pair_totals(design.clusters[inside], codes[inside], size, mass)
        with np.errstate(invalid="ignore"):
            units = totals(group, mass, size) ** 2 / totals(group, mass**2, size)
    rarer = np.minimum(positive, found.people - positive)
    figures = np.column_stack([found.people, prevalences, rarer, found.effective_people, units])
    return [
        ComparedGroup(say.named(name), *row)
        for name, row in zip(names, figures.tolist(), strict=True)
    ]


def judged(
    row: Comparison,
    pair: tuple[ComparedGroup, ComparedGroup],
    model: Glm,
    has_ages: bool,
    level: float,
) -> Comparison:
    """Return the row with its unreliable figures removed and its notes added.

    ``pair`` is the row's group and the reference. If ``has_ages`` is false, a missing risk ratio is
    not reported as a failed fit.
    """
    if reason := _no_comparison(row, pair):
        return Comparison(row.group, row.tested, row.prevalence, notes=(reason,))
    expected = RATIOS if has_ages else ("prevalence_ratio", "odds_ratio")
    fewest = min(pair, key=lambda each: each.rarer)
    if uniform := [each for each in pair if each.is_uniform]:
        difference = _widened_for_uniform_groups(row.difference, pair, level)
        row = replace(_without_limits(row), difference=difference)
        for each in uniform:
            wording = say.ALL_POSITIVE if each.prevalence else say.NO_POSITIVES
            row = _noted(row, wording(group=each.name))
    elif any(np.isnan(getattr(row, ratio).value) for ratio in expected):
        row = _noted(row, say.NO_FIT())
    elif fewest.rarer < _FEW_PEOPLE:
        row = _noted(row, say.FEW_RESULTS(group=fewest.name, fewest=_FEW_PEOPLE))

    sparsest = min(pair, key=lambda each: each.effective_units)
    if reason := _no_limits(row, sparsest, model):
        row = _noted(_without_limits(row), reason)
    elif model.design.clusters is not None:
        row = _noted(row, *_on_few_clusters(sparsest, model))
    return _without_extremes(row)


def _no_comparison(row: Comparison, pair: tuple[ComparedGroup, ComparedGroup]) -> Note | None:
    """Return the reason why the two groups cannot be compared, or None if they can."""
    for each in pair:
        if not each.tested:
            return say.NOBODY_IN(group=each.name)
        if not each.is_possible:
            return say.OUT_OF_RANGE(group=each.name)
    return say.CONFOUNDED() if np.isnan(row.difference.value) else None


def _no_limits(row: Comparison, sparsest: ComparedGroup, model: Glm) -> Note | None:
    """Return the reason why there is no confidence interval, or None if there is one."""
    if model.degrees_of_freedom < 1:
        freedom = model.degrees_of_freedom + model.parameters - 1
        return say.TOO_MANY_PARAMETERS(parameters=model.parameters, freedom=freedom)
    if sparsest.effective_units < 1 + 1e-9:
        return say.ONE_UNIT(group=sparsest.name)
    return say.NO_VARIATION() if np.isnan(row.difference.lower) else None


def _widened_for_uniform_groups(
    found: Estimate, pair: tuple[ComparedGroup, ComparedGroup], level: float
) -> Estimate:
    """Widen the interval of a difference for a group that is all positive or all negative.

    Such a group has no observed variance, so its exact confidence limit is used instead. The errors
    of the two groups are combined as the root of the sum of squares.
    """
    below = above = np.nan_to_num(found.upper - found.value)
    for each, raises_difference in zip(pair, (True, False), strict=True):
        if each.is_uniform:
            exact_limit = -np.expm1(np.log((1 - level) / 2) / each.effective_people)
            if (each.prevalence == 0) == raises_difference:
                above = np.hypot(above, exact_limit)
            else:
                below = np.hypot(below, exact_limit)
    limits = np.clip([found.value - below, found.value + above], -1, 1)
    return Estimate(found.value, *limits.tolist())


def _on_few_clusters(group: ComparedGroup, model: Glm) -> list[Note]:
    """Return a note if a group has so few clusters that its confidence interval is too narrow.

    The interval uses t on the degrees of freedom of the whole design, and not of the group.
    """
    from scipy.special import stdtrit

    own, used = stdtrit([group.effective_units - 1, model.degrees_of_freedom], 0.975)
    if own <= _WIDER * used:
        return []
    wording = say.VERY_FEW_CLUSTERS if own > _FAR_WIDER * used else say.FEW_CLUSTERS
    return [wording(group=group.name, clusters=max(group.effective_units, 2))]


def _without_extremes(row: Comparison) -> Comparison:
    """Remove a difference beyond ±1 and any extreme ratio, and add a note if there was one."""
    extreme = ["difference"] if abs(row.difference.value) > 1 + 1e-9 else []
    for name in RATIOS:
        ratio = getattr(row, name)
        if any(
            x > _EXTREME_RATIO or x < 1 / _EXTREME_RATIO
            for x in (ratio.value, ratio.lower, ratio.upper)
        ):
            extreme.append(name)
    if not extreme:
        return row
    blanks: dict[str, Any] = dict.fromkeys(extreme, _NONE)
    return _noted(replace(row, **blanks, p_value=np.nan), say.UNDETERMINED())


def _without_limits(row: Comparison) -> Comparison:
    """Return the row without its confidence limits and its p-value."""
    bare: dict[str, Any] = {name: Estimate(getattr(row, name).value) for name in MEASURES}
    return replace(row, **bare, p_value=np.nan)


def _noted(row: Comparison, *notes: Note) -> Comparison:
    """Return the row with these notes added."""
    return replace(row, notes=(*row.notes, *notes))
