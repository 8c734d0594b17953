"""The annual risk in every group of a survey, from each person's own age.

The model is that of `survey_risk`, with one risk for each group. A Report needs it for hundreds
of groups and methods, and each has only one unknown. So all the groups of a grouping are solved
at once here, and not one by one with `Glm`. A test checks that the two give the same results.
"""

from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

from tbxl import checks as check
from tbxl.core.labels import numbered
from tbxl.core.limits import Estimate
from tbxl.core.totals import crossed, totals
from tbxl.risk.annual import arti
from tbxl.survey.estimates import GroupEstimate, Survey
from tbxl.survey.models.links import Link
from tbxl.survey.models.risk_and_decline import catalytic_link
from tbxl.survey.prevalences import t_quantiles
from tbxl.typing import Floats, Ints

# The bounds of the search, for the logarithm of the force of infection.
_LOWEST, _HIGHEST = -25.0, np.log(5)
_MOST_STEPS, _TOLERANCE = 100, 1e-10


class GroupRisks:
    """A fitter of the annual risk in the groups of one survey. ``reversion`` is as in `arti`."""

    def __init__(self, survey: Survey, level: float, reversion: float = 0) -> None:
        self._design, self._level, self._reversion = survey.design, level, reversion
        self._link = catalytic_link(reversion)
        self._has_age = (survey.design.weights > 0) & (survey.ages >= check.YOUNGEST)
        # Doubling turns ages such as 7.5 into integers, which `numbered` handles without sorting.
        doubled, self._age_places = numbered(np.where(self._has_age, 2 * survey.ages, 2))
        self._ages = doubled / 2

    def of_everyone(self, scores: Floats, found: GroupEstimate) -> Estimate:
        """Return the whole survey's risk."""
        return self.of_groups(scores, np.zeros(len(scores), dtype=np.intp), [found])[0]

    def of_groups(
        self, scores: Floats, groups: Ints, estimates: Sequence[GroupEstimate]
    ) -> list[Estimate]:
        """Return each group's risk. ``groups`` has each row's place in ``estimates``, or -1."""
        groups = np.where(self._has_age & ~np.isnan(scores), groups, -1)
        fitted = self._fitted(scores, groups, len(estimates))
        pairs = zip(fitted.tolist(), estimates, strict=True)
        return [self._with_limits_of(found, Estimate(*risk)) for risk, found in pairs]

    def _fitted(self, scores: Floats, groups: Ints, size: int) -> Floats:
        """Return each group's risk and Wald's limits, or NaN where no finite risk fits."""
        design = self._design
        mass = design.mass * (groups >= 0)
        scores = np.where(groups >= 0, scores, 0)
        # People of one group and one age share a pattern, and the fit works on patterns.
        group, age, patterns = crossed(np.maximum(groups, 0), self._age_places)
        ages, weights = self._ages[age], totals(patterns, mass)
        observed = totals(patterns, mass * scores) / np.maximum(weights, 1e-300)
        log_force = _solved(self._link, group, ages, weights, observed, size)

        curve = self._link.at(np.nan_to_num(log_force)[group], ages)
        factors = np.asarray(curve.slope_over_variance)
        information = totals(group, weights * factors * curve.slope, size)
        residuals = (scores - curve.mean[patterns]) * factors[patterns]
        means = design.means(residuals, groups, size)
        with np.errstate(all="ignore"):
            errors = np.sqrt(means.variances) * totals(group, weights, size) / information
            margin = t_quantiles(means, self._level) * errors
            forces = np.exp(np.column_stack([log_force, log_force - margin, log_force + margin]))
        return np.asarray(-np.expm1(-forces))

    def _with_limits_of(self, found: GroupEstimate, fitted: Estimate) -> Estimate:
        """Adjust a fitted risk's interval for the error that the method adds to the prevalence."""
        prevalence = found.prevalence
        if np.isnan(found.risk.value):
            return found.risk
        if np.isnan(fitted.value) or not 0 < prevalence.value < 1:
            # The prevalence still gives a confidence limit, for example if nobody is infected.
            age = min(found.mean_age, check.OLDEST)
            return Estimate(*arti(astuple(prevalence), age, self._reversion).tolist())
        if np.isnan(prevalence.lower):
            return Estimate(fitted.value)
        if (sampling := found.score_limits) is None:
            return fitted
        factors = np.array(sampling.factors_to(prevalence))
        widened = fitted.widened_by(*_force_ratios(prevalence.value, prevalence.value * factors))
        # Near 0, an interval on the log scale is much wider than the method's own.
        ratios = _force_ratios(prevalence.value, np.array([prevalence.lower, prevalence.upper]))
        lower, upper = (1 - (1 - fitted.value) ** ratios).tolist()
        return Estimate(
            fitted.value,
            widened.lower if prevalence.lower <= sampling.lower + _TOLERANCE else lower,
            widened.upper if prevalence.upper >= sampling.upper - _TOLERANCE else upper,
        )


def _force_ratios(prevalence: float, others: Floats) -> Floats:
    """Return the force of infection at other prevalences, as a multiple of that at this one."""
    return np.asarray(np.log1p(-np.clip(others, 0, 1 - 1e-9)) / np.log1p(-prevalence))


def _solved(
    link: Link, group: Ints, ages: Floats, weights: Floats, observed: Floats, size: int
) -> Floats:
    """Find each group's log force by Fisher scoring, within a bracket that narrows."""
    with np.errstate(all="ignore"):
        people = totals(group, weights, size)
        prevalence = totals(group, weights * observed, size) / people
        start = np.log(-np.log1p(-prevalence) * people / totals(group, weights * ages, size))
    can_fit = np.isfinite(start)
    found = np.clip(np.where(can_fit, start, 0), _LOWEST, _HIGHEST)
    low, high = np.full(size, _LOWEST), np.full(size, _HIGHEST)
    for _ in range(_MOST_STEPS):
        curve = link.at(found[group], ages)
        factors = weights * curve.slope_over_variance
        score = totals(group, factors * (observed - curve.mean), size)
        information = totals(group, factors * curve.slope, size)
        step = np.divide(score, information, out=np.zeros(size), where=can_fit)
        has_converged = np.abs(step) < _TOLERANCE
        if has_converged.all():
            break
        low, high = np.where(step > 0, found, low), np.where(step < 0, found, high)
        is_inside = (found + step > low) & (found + step < high)
        found = np.where(is_inside | has_converged, found + step, (low + high) / 2)
    return np.where(can_fit & has_converged, found, np.nan)
