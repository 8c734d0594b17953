"""A prevalence and its limits in each group of a design, by a score or by a mixture."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tbxl.design import Design, Means
from tbxl.limits import Estimate
from tbxl.mixture import model
from tbxl.mixture.candidates import TOO_FEW, Candidates, can_be_fitted
from tbxl.mixture.fit import classes_for
from tbxl.readings import by_millimetre
from tbxl.typing import Floats, Ints

# Each row's group, or -1, and the number of groups. The first is the whole survey.
Domains = Sequence[tuple[Ints, int]]

_NONE = Estimate(np.nan)
_NOBODY = "Nobody has a result."
_ONE_CLUSTER = "No limits: it has no two sampling units in one stratum."


@dataclass(frozen=True)
class Prevalence:
    estimate: Estimate = _NONE
    standard_error: float = np.nan
    design_effect: float = np.nan
    notes: tuple[str, ...] = ()


def by_score(
    design: Design, scores: Floats, domains: Domains, level: float, largest: int = 1
) -> list[Prevalence]:
    """The mean of a score that runs from 0 to ``largest``."""
    from scipy.special import expit, logit

    parts = [design.means(scores, *domain) for domain in domains]
    means = _joined(parts)
    errors, effects = np.sqrt(means.variances), _design_effects(means)
    p = np.where(np.abs(means.means - 1) < 1e-12, 1, means.means)
    with np.errstate(all="ignore"):
        reach = _t(means, level) * errors / (p * (1 - p))
        lower, upper = expit(logit(p) - reach), expit(logit(p) + reach)
        # Clopper and Pearson's limit for none, on the people that weights and clusters leave.
        people = np.fmin(means.effective_people, means.people / np.fmax(effects[0], 1))
        unseen = np.minimum(largest * -np.expm1(np.log((1 - level) / 2) / people), 1)

    found = []
    for i, value in enumerate(p.tolist()):
        if not means.people[i]:
            found.append(Prevalence(notes=(_NOBODY,)))
        elif value > 1:
            found.append(
                Prevalence(notes=("No estimate: the mirror gives over 100%. Check the mode.",))
            )
        elif np.isnan(errors[i]):
            found.append(Prevalence(Estimate(value), notes=(_ONE_CLUSTER,)))
        elif value in (0, 1):
            limits = (0.0, float(unseen[i])) if value == 0 else (1 - float(unseen[i]), 1.0)
            lacking = "negatives" if value else "positives"
            note = f"No {lacking}: exact limit on the effective sample size."
            found.append(Prevalence(Estimate(value, *limits), float(errors[i]), notes=(note,)))
        elif effects[i] < 1e-9:
            found.append(
                Prevalence(
                    Estimate(value), notes=("No limits: its clusters do not differ at all.",)
                )
            )
        else:
            estimate = Estimate(value, float(lower[i]), float(upper[i]))
            found.append(Prevalence(estimate, float(errors[i]), float(effects[i])))
    return found


def by_mixture(
    design: Design, sizes: Floats, domains: Domains, level: float, open_from: float | None
) -> list[Prevalence]:
    """Each group has a fit of its own, to its weighted readings.

    The profile likelihood must fall by t² times the design effect of the estimate's influence
    score: Rao and Scott's correction.
    """
    classes = classes_for(float(np.nanmax(sizes)), open_from)
    sizes = np.nan_to_num(sizes)
    tables, reactors = _tables(design, sizes, domains, classes)
    fitted = np.flatnonzero([can_be_fitted(*each) for each in zip(tables, reactors, strict=True)])
    found = [Prevalence(notes=(f"No estimate: {TOO_FEW}",))] * len(tables)
    if not len(fitted):
        return found
    candidates = Candidates(tables[fitted])
    influence = np.zeros((len(tables), classes + 1))
    influence[fitted, :-1] = candidates.influence()

    below, parts, first = sizes.astype(np.intp), [], 0
    for groups, size in domains:
        at = (first + np.maximum(groups, 0)) * (classes + 1) + below
        scores = influence.take(at) + (sizes - below) * (
            influence.take(at + 1) - influence.take(at)
        )
        parts.append(design.means(scores, groups, size))
        first += size
    means = _joined(parts)
    effects = _design_effects(means)[fitted]
    falls = _t(means, level)[fitted] ** 2 * np.where(effects > 1e-9, effects, np.nan)
    limits = candidates.limits(falls, [model.PREVALENCE])[:, 0]
    for table, i in enumerate(fitted):
        value = float(candidates.sets[candidates.best[table], model.PREVALENCE])
        if np.isnan(falls[table]):
            found[i] = Prevalence(Estimate(value), notes=(_ONE_CLUSTER,))
            continue
        error = float(np.sqrt(means.variances[i])) if 0 < value < 1 else np.nan
        notes = tuple(candidates.notes(table, limits[table], falls))
        found[i] = Prevalence(
            Estimate(value, *limits[table].tolist()), error, float(effects[table]), notes
        )
    return found


def _tables(design: Design, sizes: Floats, domains: Domains, classes: int) -> tuple[Floats, Floats]:
    """Each group's weighted readings, scaled to its people, and its number of reactors."""
    tables, reactors = [], []
    for groups, size in domains:
        people = design.counts * (groups >= 0)
        place = np.maximum(groups, 0)
        table = by_millimetre(
            place * classes + sizes, people * design.weights, size * classes
        ).reshape(size, classes)
        scale = np.bincount(place, people, size) / np.maximum(table.sum(axis=1), 1e-300)
        tables.append(table * scale[:, None])
        reactors.append(np.bincount(place, people * (sizes > 0), size))
    return np.concatenate(tables), np.concatenate(reactors, dtype=np.float64)


def _joined(parts: Sequence[Means]) -> Means:
    return Means(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def _design_effects(means: Means) -> Floats:
    with np.errstate(all="ignore"):
        return np.where(
            means.simple_variances > 1e-20, means.variances / means.simple_variances, np.nan
        )


def _t(means: Means, level: float) -> Floats:
    from scipy.special import stdtrit

    return np.asarray(stdtrit(means.degrees_of_freedom, 0.5 + level / 2))
