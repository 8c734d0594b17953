"""Each group's prevalence, confidence interval and annual risk, with checks on the design."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, field, replace

import numpy as np

from tbxl import checks as check
from tbxl.core.design import Design, Means
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.totals import pair_totals, totals
from tbxl.risk.annual import arti
from tbxl.typing import Floats, Ints
from tbxl.wording import prevalence as say
from tbxl.wording.survey import NO_AGE

# For each grouping: each row's group, or -1, and the number of groups.
Domains = Sequence[tuple[Ints, int]]

# With fewer effective units than this, a 95% confidence interval has a coverage of about 90% or
# less.
_FEWEST_EFFECTIVE = 15


@dataclass(frozen=True)
class Scores:
    """A value for each row, whose weighted mean in a group is that group's estimate.

    The scores may depend on estimates that many people share, such as a test's specificity. Each of
    ``shifts`` says how far every score would move if one of these changed by its standard error.
    """

    values: Floats
    shifts: tuple[Floats, ...] = ()


@dataclass(frozen=True)
class Prevalence:
    """An estimated prevalence with its standard error, design effect and notes.

    ``score_limits`` allow only for the sampling error of the scores. They are given where the
    confidence interval of ``estimate`` allows for other errors too.
    """

    estimate: Estimate = Estimate(np.nan)  # noqa: RUF009
    standard_error: float = np.nan
    design_effect: float = np.nan
    notes: tuple[Note, ...] = ()
    score_limits: Estimate | None = None

    def noting(self, *notes: Note) -> "Prevalence":
        """Return a copy with these notes first, or this object unchanged if it has no estimate."""
        return self if np.isnan(self.estimate.value) else replace(self, notes=(*notes, *self.notes))


def by_score(
    design: Design, scores: Floats, domains: Domains, level: float, largest: int = 1
) -> list[Prevalence]:
    """Estimate each group's prevalence as the mean of a score from 0 to ``largest``.

    A group with no positives has no design effect of its own, so the first group's is used.
    """
    means = Means.joined([design.means(scores, *domain) for domain in domains])
    errors, effects = np.sqrt(means.variances), design_effects(means)
    p = np.where(np.abs(means.means - 1) < 1e-12, 1, means.means)
    lower, upper = logit_limits(p, means, level)
    upper_if_none = np.minimum(largest * limits_for_none(means, effects[0], level), 1).tolist()

    def prevalence(group: int) -> Prevalence:
        value, error = float(p[group]), float(errors[group])
        if not means.people[group]:
            return Prevalence(notes=(say.NOBODY(),))
        if value > 1:
            return Prevalence(notes=(say.OVER_EVERYONE(),))
        if np.isnan(error) or effects[group] < 1e-9:
            return without_limits(value, design, means.degrees_of_freedom[group])
        if value == 0:
            return Prevalence(
                Estimate(0.0, 0.0, upper_if_none[group]), error, notes=(say.NO_POSITIVES(),)
            )
        if value == 1:
            exact = Estimate(1.0, 1 - upper_if_none[group], 1.0)
            return Prevalence(exact, error, notes=(say.NO_NEGATIVES(),))
        estimate = Estimate(value, float(lower[group]), float(upper[group]))
        return Prevalence(estimate, error, float(effects[group]))

    return [prevalence(group) for group in range(len(p))]


def logit_limits(p: Floats, means: Means, level: float) -> Floats:
    """Return the lower and the upper limits, logit(p) ± t·SE / (p·(1 − p)).

    These are the limits of R's ``svyciprop(method="xlogit")``.
    """
    from scipy.special import expit, logit

    with np.errstate(all="ignore"):
        margin = t_quantiles(means, level) * np.sqrt(means.variances) / (p * (1 - p))
        return np.asarray(expit([logit(p) - margin, logit(p) + margin]))


def limits_for_none(means: Means, design_effect: float, level: float) -> Floats:
    """Return Clopper and Pearson's upper limit for no positives, on each effective sample size."""
    with np.errstate(all="ignore"):
        people = np.fmin(means.effective_people, means.people / np.fmax(design_effect, 1))
        return np.asarray(-np.expm1(np.log((1 - level) / 2) / people))


def without_limits(value: float, design: Design, freedom: float) -> Prevalence:
    """Return an estimate whose variance is unknown or 0, with a note that says why."""
    if (design.units == design.units_in_population).all():
        return Prevalence(Estimate(value), notes=(say.ALL_DRAWN(),))
    reason = say.SAME_CLUSTERS() if freedom >= 1 else say.ONE_CLUSTER()
    return Prevalence(Estimate(value), notes=(reason,))


def design_effects(means: Means) -> Floats:
    """Return each group's design effect, or NaN if its scores do not vary."""
    with np.errstate(all="ignore"):
        return np.where(
            means.simple_variances > 1e-20, means.variances / means.simple_variances, np.nan
        )


def t_quantiles(means: Means, level: float) -> Floats:
    """Return each group's t quantile for a two-sided confidence interval."""
    from scipy.special import stdtrit

    return np.asarray(stdtrit(means.degrees_of_freedom, 0.5 + level / 2))


def doubts_on_weights(design: Design, groups: Ints, size: int) -> list[list[Note]]:
    """Return for each group a doubt, if a few sampling units carry most of its weight.

    With W the total weight of a unit, Kish's effective number of units is (ΣW)² / ΣW². The
    confidence interval uses t on the actual number of units. So it allows for a small actual
    number, but not for a small effective number. A unit that was certain to be sampled adds no
    error, and its W is taken as 0.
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


@dataclass(frozen=True)
class GroupEstimate:
    """The prevalence and annual risk of one group.

    ``group`` is None for the whole survey. ``missing`` is the number of people with no result.
    """

    group: object
    tested: float
    missing: float
    mean_age: float
    prevalence: Estimate
    standard_error: float
    design_effect: float
    risk: Estimate
    notes: tuple[Note, ...]
    score_limits: Estimate | None = field(default=None, repr=False, compare=False)

    @property
    def is_doubtful(self) -> bool:
        """Whether a note says not to quote this estimate."""
        return any(note.is_doubtful for note in self.notes)


@dataclass(frozen=True)
class Group:
    """The size and age of a group. The mean age is weighted, and covers those with a result."""

    name: object
    tested: float
    missing: float
    mean_age: float

    def with_prevalence(self, found: Prevalence) -> GroupEstimate:
        """Return the group's estimate, with the annual risk that this prevalence gives."""
        risk, notes = Estimate(np.nan), found.notes
        if self.mean_age >= check.YOUNGEST:
            age = min(self.mean_age, check.OLDEST)
            risk = Estimate(*arti(astuple(found.estimate), age).tolist())
        elif self.tested:
            notes = (*notes, NO_AGE())
        most_severe_first = tuple(sorted(notes, key=lambda note: -note.severity))
        people = self.name, self.tested, self.missing, self.mean_age
        figures = found.estimate, found.standard_error, found.design_effect
        return GroupEstimate(*people, *figures, risk, most_severe_first, found.score_limits)


def groups_of(
    design: Design, listed: Floats, ages: Floats, groups: Ints, names: Sequence[object]
) -> list[Group]:
    """Count the people with and without a result in each group, and find their mean age.

    ``groups`` is each row's position in ``names``, or -1. ``listed`` is each row's number of
    people.
    """
    # Rows in no group, if there are any, are summed first and then dropped.
    skipped = int((groups < 0).any())
    places = groups + skipped

    def total(values: Floats) -> Floats:
        return totals(places, values, len(names) + skipped)[skipped:]

    aged = design.mass * ~np.isnan(ages)
    with np.errstate(invalid="ignore"):
        mean_ages = total(aged * np.fmax(ages, 0)) / total(aged)
    read = total(listed * (design.weights > 0))
    figures = read.tolist(), (total(listed) - read).tolist(), mean_ages.tolist()
    return [Group(*group) for group in zip(names, *figures, strict=True)]
