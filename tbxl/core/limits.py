"""Confidence intervals, and their adjustment for overdispersion."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.typing import Floats

# The usual significance level, and a stricter one for tests that mark a result as doubtful.
SIGNIFICANT, CLEARLY_SIGNIFICANT = 0.05, 0.01
# A proportion's confidence interval is too wide if it is wider than _WIDEST. It is also too wide
# if it is wider than _NARROW and the ratio of its limits is above _WIDEST_RATIO.
_WIDEST, _WIDEST_RATIO, _NARROW = 0.3, 3, 0.1


@dataclass(frozen=True)
class Estimate:
    """An estimate and its confidence limits. A limit that does not exist is NaN."""

    value: float
    lower: float = np.nan
    upper: float = np.nan

    @property
    def is_too_wide(self) -> bool:
        """Whether a proportion's confidence interval, though valid, is too wide to quote."""
        width = self.upper - self.lower
        return bool(
            width > _WIDEST or (width > _NARROW and self.upper > _WIDEST_RATIO * self.lower)
        )

    def widened(self, one: float, other: float) -> Estimate:
        """Widen a proportion's confidence interval to allow for a further source of error.

        That error alone could move the proportion to ``one`` or to ``other``.
        """
        below, above = self.value - np.fmin(one, other), np.fmax(one, other) - self.value
        lower = self.value - np.hypot(self.value - self.lower, below)
        upper = self.value + np.hypot(self.upper - self.value, above)
        return Estimate(self.value, *np.clip([lower, upper], 0, 1).tolist())

    def widened_by(self, one: float, other: float) -> Estimate:
        """Widen the interval for an error that could multiply the proportion by either factor."""
        return self.widened(self.value * one, self.value * other)

    def factors_to(self, wider: Estimate) -> tuple[float, float]:
        """Return the two factors with which `widened_by` would cover the ``wider`` interval."""
        if not self.value > 0:
            return 1, 1
        known = np.array([self.value - self.lower, self.upper - self.value])
        needed = np.fmax([self.value - wider.lower, wider.upper - self.value], known)
        down, up = np.nan_to_num(np.sqrt(needed**2 - known**2)) / self.value
        return 1 - down, 1 + up

    def times(self, factor: float) -> Estimate:
        """Multiply the estimate and its confidence limits by a factor."""
        return Estimate(self.value * factor, self.lower * factor, self.upper * factor)

    def limit(self, side: str) -> float:
        """Return the "lower" or the "upper" confidence limit."""
        return self.lower if check.side(side) == "lower" else self.upper


def normal_quantile(level: float) -> float:
    """Return the normal quantile z for a two-sided confidence interval."""
    return NormalDist().inv_cdf(0.5 + check.level(level) / 2)


def ratio_of(top: Estimate, bottom: Estimate, level: float) -> tuple[Estimate, float]:
    """Return the ratio of two independent estimates, and the p-value for a ratio of 1.

    Each side of the interval combines the estimates' own distances to their limits, on the log
    scale. So an asymmetric interval stays asymmetric, and p is under 1 - level only if the interval
    excludes 1.
    """
    if not (top.value > 0 and bottom.value > 0):
        return Estimate(np.nan), np.nan
    with np.errstate(all="ignore"):
        (a, a_low, a_high), (b, b_low, b_high) = np.log([astuple(top), astuple(bottom)])
        below, above = np.hypot(a - a_low, b_high - b), np.hypot(a_high - a, b - b_low)
        ratios = np.exp(a - b + np.array([0, -below, above]))
        z = normal_quantile(level) * abs(a - b) / (below if a > b else above)
    finite = np.where(np.isfinite(ratios), ratios, np.nan)
    return Estimate(*finite.tolist()), 2 * NormalDist().cdf(-z) if z >= 0 else np.nan


def wilson(proportion: ArrayLike, size: ArrayLike, level: float) -> tuple[Floats, Floats]:
    """Return Wilson's score interval for a proportion among ``size`` people."""
    p, n = check.floats(proportion), check.floats(size)
    z = normal_quantile(level)
    centre = p + z * z / (2 * n)
    margin = z * np.sqrt(p * (1 - p) / n + z * z / (4 * n * n))
    scale = 1 + z * z / n
    # Rounding must not move a limit off 0 or 1.
    lower = np.where(p == 0, 0, np.maximum((centre - margin) / scale, 0))
    upper = np.where(p == 1, 1, np.minimum((centre + margin) / scale, 1))
    return lower, upper


def clopper_pearson(proportion: float, size: float, level: float) -> Estimate:
    """Return a proportion among ``size`` people with its exact binomial limits."""
    from scipy.special import betaincinv

    events, tail = proportion * size, (1 - level) / 2
    lower = betaincinv(events, size - events + 1, tail) if events > 0 else 0
    upper = betaincinv(events + 1, size - events, 1 - tail) if events < size else 1
    return Estimate(float(proportion), float(lower), float(upper))


def mean_score(
    scores: Floats, counts: Floats, design_effect: float = 1.0, level: float = 0.95
) -> Estimate:
    """Estimate a prevalence that counts each person 0, 1 or 2 times, as mirror-image methods do.

    Its variance is above the binomial, so the limits are Wilson's on the number of people
    that would give this variance. For scores of 0 and 1 that is the number tested.
    """
    tested = counts.sum()
    p = min(float(scores @ counts / tested), 1.0)
    spread = (scores - p) ** 2 @ counts / tested
    inflation = max(spread / (p * (1 - p)), 1) if 0 < p < 1 else 1
    lower, upper = wilson(p, tested / inflation / check.design_effects(design_effect), level)
    return Estimate(p, float(lower), float(upper))


@dataclass(frozen=True)
class Scatter:
    """Pearson's chi-squared for a fit, and its residual degrees of freedom."""

    pearson: float
    freedom: int

    @classmethod
    def of(cls, observed: Floats, fitted: Floats, sizes: Floats, parameters: int) -> Scatter:
        """Compute Σ n·(observed - fitted)² / (fitted·(1 - fitted)) from prevalences."""
        with np.errstate(all="ignore"):
            terms = sizes * (observed - fitted) ** 2 / (fitted * (1 - fitted))
        return cls(float(np.nansum(terms)), len(observed) - parameters)

    @property
    def dispersion(self) -> float:
        """Chi-squared per degree of freedom. It is about 1 if the counts vary only by chance."""
        return self.pearson / self.freedom if self.freedom > 0 else np.nan

    @property
    def p_value(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.freedom, self.pearson)) if self.freedom > 0 else np.nan

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANT

    def reach(self, level: float) -> float:
        """Return the half-width of the confidence interval, in binomial standard errors.

        It is z, times the root of the dispersion where that is above 1. Where the scatter is
        significant, t replaces z, since the dispersion is then itself an estimate.
        """
        from scipy.special import stdtrit

        quantile = normal_quantile(level)
        if self.is_significant:
            quantile = float(stdtrit(self.freedom, 0.5 + level / 2))
        return quantile * float(np.sqrt(np.fmax(self.dispersion, 1)))
