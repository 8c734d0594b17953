"""Annual rates of conversion and reversion, where people have different times between tests."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tbxl.core.design import Design
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate, clopper_pearson, normal_quantile
from tbxl.survey.models import links
from tbxl.survey.models.glm import Glm, GlmFit
from tbxl.survey.models.terms import Term
from tbxl.typing import Bools, Floats, Ints

NEGLIGIBLE = 1e-12
# The design-based variance depends on the scatter between people. With this many people or fewer,
# or with fewer events than this, that scatter is poorly known. The confidence interval is then
# widened to cover the exact one.
_FEW_PEOPLE, _FEW_EVENTS = 30, 5
# A confidence interval narrower than this proportion of the exact one is too narrow by chance.
_COLLAPSED = 0.5


@dataclass(frozen=True)
class Intervals:
    """The intervals between tests in which a person could change, each with its length in years.

    They are sorted by person. ``events`` is 1 where the person did change. ``years`` is NaN where
    the time is not known.
    """

    person: Ints
    years: Floats
    events: Floats

    def among(self, people: Bools) -> "Intervals":
        """Return the intervals of some people."""
        return self._kept(people[self.person])

    @property
    def people(self) -> Ints:
        """The people who have an interval, each once."""
        return np.asarray(self.person[np.diff(self.person, prepend=-1) != 0])

    def share(self, design: Design, level: float) -> Estimate:
        """Estimate the proportion of these people who changed at all."""
        return share_of(design, *self._by_person(design), level)

    def design_effect(self, design: Design) -> float:
        """Return the design effect of the `share`, or 1 if that is less or is not known."""
        if design.clusters is None or not len(self.person):
            return 1.0
        changed, is_followed = self._by_person(design)
        means = design.means(changed, np.where(is_followed, 0, -1), 1)
        is_known = means.simple_variances[0] > 0
        if not is_known:
            return 1.0
        return float(np.fmax(means.variances[0] / means.simple_variances[0], 1))

    def per_year(self, design: Design, level: float) -> Estimate:
        """Estimate 1 - exp(-exp(β₀)), in a complementary log-log model with ln(years) as offset.

        An interval of unknown length is left out. Where each person has one interval of the same
        length, or the model has no finite fit, the estimate comes from the `share`.
        """
        timed = self._timed(design)
        if not len(timed.person):
            return Estimate(np.nan)
        have_one_length = len(timed.people) == len(timed.person) and np.ptp(timed.years) < 1e-9
        fit = None if have_one_length else timed._fit(design, [])
        if fit is None:
            followed = design.mass[timed.person] @ timed.years / design.mass[timed.people].sum()
            return per_year(timed.share(design, level), float(followed))
        found = Estimate(*(-np.expm1(-np.exp(fit.with_limits(np.eye(1), level)[0]))).tolist())
        if fit.degrees_of_freedom < 1:
            return found
        # The exact limits take each interval as one trial, of the mean length.
        weights = design.mass[timed.person]
        length = float(weights @ timed.years / weights.sum())
        trials = weights.sum() ** 2 / (design.mass * design.weights)[timed.person].sum()
        exact = per_year(clopper_pearson(1 - (1 - found.value) ** length, trials, level), length)
        return _at_least(found, exact, timed._is_small(design))

    def rate_ratios(
        self, design: Design, groups: Labels, reference: int, level: float
    ) -> list[tuple[Estimate, float]]:
        """Compare each group's rate with that of the reference: the ratio, and Wald's p-value.

        It is the model of `per_year` with a term for the groups. A group in which nobody changed,
        or everybody did at once, has no ratio.
        """
        from scipy.special import ndtr

        timed, size = self._timed(design), len(groups.names)
        timed = timed.among(groups.groups >= 0)
        fit = None
        if len(timed.person):
            fit = timed._fit(design, [Term("group", groups.codes[timed.person], size)])
        if fit is None:
            return [(Estimate(np.nan), np.nan)] * size
        contrasts = np.eye(size + 1)[1:] - np.eye(size + 1)[1 + reference]
        logs, p_values = fit.with_limits(contrasts, level), fit.p_values(contrasts)
        parts = [timed.among(groups.groups == code) for code in range(size)]
        variances = [part._least_variance(design) for part in parts]
        are_small = [part._is_small(design) for part in parts]
        ratios = []
        for code, (value, lower, upper) in enumerate(logs.tolist()):
            found, p = Estimate(value, lower, upper), float(p_values[code])
            if fit.degrees_of_freedom >= 1 and code != reference:
                error = float(np.sqrt(variances[code] + variances[reference]))
                margin = normal_quantile(level) * error
                simple = Estimate(value, value - margin, value + margin)
                wider = _at_least(found, simple, are_small[code] or are_small[reference])
                p = p if wider is found else float(np.fmax(p, 2 * ndtr(-abs(value) / error)))
                found = wider
            limits = np.exp(np.clip([found.value, found.lower, found.upper], -700, 700))
            ratios.append((Estimate(*limits.tolist()), p))
        return ratios

    def _by_person(self, design: Design) -> tuple[Floats, Bools]:
        """Return, for everybody, whether they changed and whether they have an interval."""
        size = len(design.counts)
        changed = np.bincount(self.person, self.events, size).astype(float)
        return changed, np.bincount(self.person, minlength=size) > 0

    def _kept(self, kept: Bools) -> "Intervals":
        return Intervals(self.person[kept], self.years[kept], self.events[kept])

    def _timed(self, design: Design) -> "Intervals":
        """Return the intervals that have a known length and a weight above 0."""
        return self._kept(~np.isnan(self.years) & (design.weights > 0)[self.person])

    def _fit(self, design: Design, terms: Sequence[Term]) -> GlmFit | None:
        """Fit the complementary log-log model, with a row for each interval.

        A person's rows are not independent, so each person is a cluster if the design has none.
        """
        rows = self.person
        by_interval = replace(
            design,
            counts=design.counts[rows],
            weights=design.weights[rows],
            strata=design.strata[rows],
        )
        if design.clusters is not None:
            by_interval = replace(by_interval, clusters=design.clusters[rows])
        elif len(self.people) < len(rows):
            by_interval = replace(by_interval, clusters=rows, cluster_strata=design.strata)
        return Glm(by_interval, self.events, terms, self.years).fit(links.CLOGLOG)

    def _is_small(self, design: Design) -> bool:
        """Tell whether there are too few people or events to trust the design-based variance."""
        people, events = design.counts[self.people].sum(), design.counts[self.person] @ self.events
        return bool(people <= _FEW_PEOPLE or events < _FEW_EVENTS)

    def _least_variance(self, design: Design) -> float:
        """Return the variance of the log rate if the intervals were independent trials."""
        counts = design.counts[self.person]
        trials, events = counts.sum(), counts @ self.events
        if not 0 < events < trials:
            return np.nan
        risk = events / trials
        return float(risk / (trials * (1 - risk) * np.log1p(-risk) ** 2))


def _at_least(found: Estimate, exact: Estimate, is_small: bool) -> Estimate:
    """Widen a confidence interval to cover the exact one, if the sample is small.

    It is also widened if it is much narrower than the exact one.
    """
    if not is_small and found.upper - found.lower >= _COLLAPSED * (exact.upper - exact.lower):
        return found
    lower, upper = np.fmin(found.lower, exact.lower), np.fmax(found.upper, exact.upper)
    return Estimate(found.value, float(lower), float(upper))


def per_year(share: Estimate, years: float) -> Estimate:
    """Return the constant annual proportion that accumulates to ``share`` over ``years``."""
    if np.isnan(years):
        return Estimate(np.nan)
    return Estimate(*(1 - (1 - p) ** (1 / years) for p in (share.value, share.lower, share.upper)))


def share_of(design: Design, scores: Floats, among: Bools, level: float) -> Estimate:
    """Estimate a proportion, with logit limits as R's ``svyciprop(method="xlogit")`` gives.

    For a proportion of 0 or 1, the limits are Clopper and Pearson's on the effective sample size.
    """
    from scipy.special import expit, logit, stdtrit

    among = among & (design.weights > 0)
    if not among.any():
        return Estimate(np.nan)
    means = design.means(scores, np.where(among, 0, -1), 1)
    p = round(float(means.means[0]), 15)
    if NEGLIGIBLE < p < 1 - NEGLIGIBLE:
        exact = clopper_pearson(p, means.effective_people[0], level)
        t = stdtrit(means.degrees_of_freedom[0], 0.5 + level / 2)
        error = np.sqrt(means.variances[0]) if means.variances[0] > NEGLIGIBLE**2 else np.nan
        margin = t * error / (p * (1 - p))
        found = Estimate(p, float(expit(logit(p) - margin)), float(expit(logit(p) + margin)))
        # If all strata or clusters are alike by chance, the design-based variance is 0.
        may_collapse = (
            means.degrees_of_freedom[0] >= 1 and np.isinf(design.units_in_population).all()
        )
        return _at_least(found, exact, is_small=False) if may_collapse else found
    return clopper_pearson(round(p), means.effective_people[0], level)
