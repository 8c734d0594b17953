"""Confidence limits, and how far the scatter of counts about a model widens them."""

from __future__ import annotations

from dataclasses import astuple, dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.typing import Floats

# The usual level, and the stricter one for a test that casts doubt on a result.
SIGNIFICANT, CLEARLY_SIGNIFICANT = 0.05, 0.01
# A proportion's limits are too wide past this width; or past this ratio, unless they are narrow.
_WIDEST, _WIDEST_RATIO, _NARROW = 0.3, 3, 0.1


@dataclass(frozen=True)
class Estimate:
    """A figure and its confidence limits. A limit that does not exist is NaN."""

    value: float
    lower: float = np.nan
    upper: float = np.nan

    @property
    def is_too_wide(self) -> bool:
        """Whether a proportion's limits, though honest, are too wide for it to be quoted."""
        width = self.upper - self.lower
        return bool(
            width > _WIDEST or (width > _NARROW and self.upper > _WIDEST_RATIO * self.lower)
        )

    def widened(self, one: float, other: float) -> Estimate:
        """A proportion's limits with a further error, which could make it either of these."""
        below, above = self.value - np.fmin(one, other), np.fmax(one, other) - self.value
        lower = self.value - np.hypot(self.value - self.lower, below)
        upper = self.value + np.hypot(self.upper - self.value, above)
        return Estimate(self.value, *np.clip([lower, upper], 0, 1).tolist())

    def widened_by(self, one: float, other: float) -> Estimate:
        """The same, for an error that could multiply the proportion by either of these."""
        return self.widened(self.value * one, self.value * other)

    def factors_to(self, wider: Estimate) -> tuple[float, float]:
        """The factors of a further error, with which `widened_by` would span these wider limits."""
        if not self.value > 0:
            return 1, 1
        known = np.array([self.value - self.lower, self.upper - self.value])
        needed = np.fmax([self.value - wider.lower, wider.upper - self.value], known)
        down, up = np.nan_to_num(np.sqrt(needed**2 - known**2)) / self.value
        return 1 - down, 1 + up

    def times(self, factor: float) -> Estimate:
        return Estimate(self.value * factor, self.lower * factor, self.upper * factor)

    def limit(self, side: str) -> float:
        """Return the "lower" or the "upper" confidence limit."""
        return self.lower if check.side(side) == "lower" else self.upper


def normal_quantile(level: float) -> float:
    """The z of two-sided limits."""
    return NormalDist().inv_cdf(0.5 + check.level(level) / 2)


def ratio_of(top: Estimate, bottom: Estimate, level: float) -> tuple[Estimate, float]:
    """Return the ratio of two independent estimates, and the p-value for a ratio of 1.

    Each side of the interval combines the estimates' own distances to their limits, on the log
    scale. So an interval that is lopsided stays so, and p is under 1 - level only if it excludes 1.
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
    """Wilson's score limits for a proportion among ``size`` people."""
    p, n = check.floats(proportion), check.floats(size)
    z = normal_quantile(level)
    centre = p + z * z / (2 * n)
    reach = z * np.sqrt(p * (1 - p) / n + z * z / (4 * n * n))
    scale = 1 + z * z / n
    # Rounding must not move a limit off 0 or 1.
    lower = np.where(p == 0, 0, np.maximum((centre - reach) / scale, 0))
    upper = np.where(p == 1, 1, np.minimum((centre + reach) / scale, 1))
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
    """A prevalence that counts each person 0, 1 or 2 times, as the mirror methods do.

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
    """Pearson's chi-squared, and the degrees of freedom that the fit leaves ``spare``."""

    pearson: float
    spare: int

    @classmethod
    def of(cls, observed: Floats, fitted: Floats, sizes: Floats, parameters: int) -> Scatter:
        """Σ n·(observed - fitted)² / (fitted·(1 - fitted)), over prevalences."""
        with np.errstate(all="ignore"):
            terms = sizes * (observed - fitted) ** 2 / (fitted * (1 - fitted))
        return cls(float(np.nansum(terms)), len(observed) - parameters)

    @property
    def dispersion(self) -> float:
        """About 1 where chance alone scatters the counts."""
        return self.pearson / self.spare if self.spare > 0 else np.nan

    @property
    def p_value(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.spare, self.pearson)) if self.spare > 0 else np.nan

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANT

    def reach(self, level: float) -> float:
        """The number of binomial standard errors from an estimate to its limit.

        It is z, times the root of the dispersion where that is above 1. Where the scatter is
        significant, t replaces z, since the dispersion is then itself an estimate.
        """
        from scipy.special import stdtrit

        quantile = normal_quantile(level)
        if self.is_significant:
            quantile = float(stdtrit(self.spare, 0.5 + level / 2))
        return quantile * float(np.sqrt(np.fmax(self.dispersion, 1)))
