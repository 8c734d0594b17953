"""A prevalence and its limits in each group of a design, and whether the design can bear them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tbxl.core.design import Design, Means
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.totals import pair_totals, totals
from tbxl.typing import Floats, Ints
from tbxl.wording import prevalence as say

# For each grouping: each row's group, or -1, and the number of groups.
Domains = Sequence[tuple[Ints, int]]

# With fewer effective units than this, limits of 95% cover about 90% or less.
_FEWEST_EFFECTIVE = 15


@dataclass(frozen=True)
class Prevalence:
    estimate: Estimate = Estimate(np.nan)  # noqa: RUF009
    standard_error: float = np.nan
    design_effect: float = np.nan
    notes: tuple[Note, ...] = ()

    def noting(self, *notes: Note) -> "Prevalence":
        """With these notes too, if there is an estimate for them to be about."""
        return self if np.isnan(self.estimate.value) else replace(self, notes=(*notes, *self.notes))


def by_score(
    design: Design, scores: Floats, domains: Domains, level: float, largest: int = 1
) -> list[Prevalence]:
    """Each group's mean of a score that runs from 0 to ``largest``.

    The limits are logit(p) ± t·SE / (p·(1 − p)), as R's ``svyciprop(method="xlogit")`` gives.
    A group with no positives has no design effect of its own, and takes the first group's.
    """
    from scipy.special import expit, logit

    means = _joined([design.means(scores, *domain) for domain in domains])
    errors, effects = np.sqrt(means.variances), design_effects(means)
    p = np.where(np.abs(means.means - 1) < 1e-12, 1, means.means)
    with np.errstate(all="ignore"):
        reach = t_quantiles(means, level) * errors / (p * (1 - p))
        lower, upper = expit(logit(p) - reach), expit(logit(p) + reach)
        # Clopper and Pearson's limit for none, on the people that weights and clusters leave.
        people = np.fmin(means.effective_people, means.people / np.fmax(effects[0], 1))
        unseen = np.minimum(largest * -np.expm1(np.log((1 - level) / 2) / people), 1).tolist()

    def prevalence(group: int) -> Prevalence:
        value, error = float(p[group]), float(errors[group])
        if not means.people[group]:
            return Prevalence(notes=(say.NOBODY(),))
        if value > 1:
            return Prevalence(notes=(say.OVER_EVERYONE(),))
        if np.isnan(error) or effects[group] < 1e-9:
            return without_limits(value, design, means.degrees_of_freedom[group])
        if value == 0:
            return Prevalence(Estimate(0.0, 0.0, unseen[group]), error, notes=(say.NO_POSITIVES(),))
        if value == 1:
            exact = Estimate(1.0, 1 - unseen[group], 1.0)
            return Prevalence(exact, error, notes=(say.NO_NEGATIVES(),))
        estimate = Estimate(value, float(lower[group]), float(upper[group]))
        return Prevalence(estimate, error, float(effects[group]))

    return [prevalence(group) for group in range(len(p))]


def without_limits(value: float, design: Design, freedom: float) -> Prevalence:
    """An estimate whose variance is unknown or 0, with the reason."""
    if (design.units == design.units_in_population).all():
        return Prevalence(Estimate(value), notes=(say.ALL_DRAWN(),))
    reason = say.SAME_CLUSTERS() if freedom >= 1 else say.ONE_CLUSTER()
    return Prevalence(Estimate(value), notes=(reason,))


def design_effects(means: Means) -> Floats:
    with np.errstate(all="ignore"):
        return np.where(
            means.simple_variances > 1e-20, means.variances / means.simple_variances, np.nan
        )


def t_quantiles(means: Means, level: float) -> Floats:
    from scipy.special import stdtrit

    return np.asarray(stdtrit(means.degrees_of_freedom, 0.5 + level / 2))


def doubts_on_weights(design: Design, groups: Ints, size: int) -> list[list[Note]]:
    """Each group's doubt, if a few of its sampling units carry most of its weight.

    Units whose people weigh W in all are worth (ΣW)² / ΣW² equal ones, which is Kish's effective
    number. The limits use t on the real number, so they allow for few units, but not for few
    effective ones among many. A unit that was sure to be drawn adds no error, and has no W.
    """
    group, people = np.maximum(groups, 0), design.counts * (groups >= 0)
    if design.clusters is None:
        stratum, units, weight = design.strata, people, design.weights
    else:
        mass = people * design.weights
        cluster, group, (weight,) = pair_totals(design.clusters, group, size, mass)
        stratum, units = design.cluster_strata[cluster], np.ones(len(cluster))
    weight = weight * np.sqrt(1 - design.units / design.units_in_population)[stratum]
    real = totals(group, units * (weight > 0), size)
    with np.errstate(all="ignore"):
        effective = totals(group, units * weight, size) ** 2 / totals(
            group, units * weight**2, size
        )
    is_doubtful = effective < np.minimum(_FEWEST_EFFECTIVE, real / 2)
    return [
        [say.FEW_EFFECTIVE(units=real[each], effective=effective[each])]
        if is_doubtful[each]
        else []
        for each in range(size)
    ]


def _joined(parts: Sequence[Means]) -> Means:
    return Means(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))
