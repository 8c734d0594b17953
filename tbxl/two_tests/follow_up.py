"""Conversion and reversion a year, where each person has intervals of her own."""

from dataclasses import dataclass, replace

import numpy as np

from tbxl.core.design import Design
from tbxl.core.limits import Estimate
from tbxl.survey.models import links
from tbxl.survey.models.glm import Glm
from tbxl.typing import Bools, Floats, Ints

NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Intervals:
    """The times between tests in which a person could change: each one's person, and its years.

    ``events`` is 1 where she did. ``years`` is NaN where the time is not known.
    """

    person: Ints
    years: Floats
    events: Floats

    @classmethod
    def of(cls, person: Ints, times: Floats, positive: Floats, start: int) -> "Intervals":
        """Of those whose first result is ``start``, up to their first other result.

        The arrays have an element for each test, by person and then by time.
        """
        known = ~np.isnan(positive)
        person, times, differs = person[known], times[known], positive[known] != start
        is_first = np.diff(person, prepend=-1) != 0
        before = np.cumsum(differs) - differs
        # Those of earlier people are taken away.
        changes_before = before - np.maximum.accumulate(np.where(is_first, before, 0))
        ends = np.flatnonzero(~is_first & (changes_before == 0))
        years = times[ends] - times[ends - 1]
        return cls(person[ends], np.where(years > 0, years, np.nan), differs[ends].astype(float))

    def among(self, people: Bools) -> "Intervals":
        kept = people[self.person]
        return Intervals(self.person[kept], self.years[kept], self.events[kept])

    def share(self, design: Design, level: float) -> Estimate:
        """The share of these people who changed at all."""
        size = len(design.counts)
        changed = np.bincount(self.person, self.events, size).astype(float)
        return share_of(design, changed, np.bincount(self.person, minlength=size) > 0, level)

    def per_year(self, design: Design, level: float) -> Estimate:
        """1 - exp(-exp(β₀)), in a complementary log-log model with ln(years) as offset.

        An interval of unknown length is left out. Where each person has one interval of the same
        length, or the model has no finite fit, it comes from the share.
        """
        kept = ~np.isnan(self.years) & (design.weights > 0)[self.person]
        timed = Intervals(self.person[kept], self.years[kept], self.events[kept])
        if not len(timed.person):
            return Estimate(np.nan)
        people = np.unique(timed.person)
        is_alike = len(people) == len(timed.person) and np.ptp(timed.years) < 1e-9
        fit = None
        if not is_alike:
            # Everybody stays in the design, with a first row of no weight.
            blanks = np.full(len(design.counts), np.nan)
            scores, years = np.append(blanks, timed.events), np.append(blanks, timed.years)
            fit = Glm(_by_interval(design, timed.person), scores, [], years).fit(links.CLOGLOG)
        if fit is None:
            mass = design.counts * design.weights
            followed = mass[timed.person] @ timed.years / mass[people].sum()
            return per_year(timed.share(design, level), float(followed))
        return Estimate(*(-np.expm1(-np.exp(fit.with_limits(np.eye(1), level)[0]))).tolist())


def _by_interval(design: Design, person: Ints) -> Design:
    """The design with a further row for each interval. A person's rows are one unit at least."""
    size = len(design.counts)
    rows = np.append(np.arange(size), person)
    weights = np.append(np.zeros(size), design.weights[person])
    longer = replace(
        design, counts=design.counts[rows], weights=weights, strata=design.strata[rows]
    )
    if design.clusters is not None:
        return replace(longer, clusters=design.clusters[rows])
    if len(np.unique(person)) == len(person):
        counts = np.where(np.isin(np.arange(len(rows)), person), 0, longer.counts)
        return replace(longer, counts=counts)
    return replace(longer, clusters=rows, cluster_strata=design.strata)


def per_year(share: Estimate, years: float) -> Estimate:
    """The steady yearly share that would add up to ``share`` in so many years."""
    if np.isnan(years):
        return Estimate(np.nan)
    return Estimate(*(1 - (1 - p) ** (1 / years) for p in (share.value, share.lower, share.upper)))


def share_of(design: Design, scores: Floats, among: Bools, level: float) -> Estimate:
    """With logit limits, as R's ``svyciprop(method="xlogit")`` gives."""
    from scipy.special import expit, logit, stdtrit

    among = among & (design.weights > 0)
    if not among.any():
        return Estimate(np.nan)
    means = design.means(scores, np.where(among, 0, -1), 1)
    p = round(float(means.means[0]), 15)
    if NEGLIGIBLE < p < 1 - NEGLIGIBLE:
        t = stdtrit(means.degrees_of_freedom[0], 0.5 + level / 2)
        error = np.sqrt(means.variances[0]) if means.variances[0] > NEGLIGIBLE**2 else np.nan
        reach = t * error / (p * (1 - p))
        return Estimate(p, float(expit(logit(p) - reach)), float(expit(logit(p) + reach)))
    # Clopper and Pearson's limit for none or all, on the people that the weights leave.
    unseen = float(1 - ((1 - level) / 2) ** (1 / means.effective_people[0]))
    return Estimate(0.0, 0.0, unseen) if p < 0.5 else Estimate(1.0, 1 - unseen, 1.0)
