"""Confidence intervals for the fit to one age curve.

Each result has a row for ln λ and a row for s. A limit that does not exist is NaN.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from tbxl.age.curve_model import HIGHEST, LOWEST, CurveModel
from tbxl.core.limits import Scatter, normal_quantile
from tbxl.typing import Floats


def squares_limits(
    model: CurveModel, best: Floats, free: list[int], sizes: Floats | None, level: float
) -> Floats:
    """Return the confidence intervals of a least-squares fit, whose points differ in variance.

    The parameters move with the points by A = (G'WG)⁻¹G'W, for gradients G and weights W, so
    their covariance is A·diag(v)·A'. With the numbers tested, v is binomial, and scatter beyond
    that widens the limits. Without them, v is each squared residual over (1 - leverage)² (HC3).
    The weights of the log-log method are inverse variances already, up to a factor.
    """
    from scipy.special import stdtrit

    hazard = model.hazard(best)
    gradient = model.gradient(best, hazard)[:, free]
    weighted = gradient.T * model.weights
    influence = np.linalg.pinv(weighted @ gradient) @ weighted
    freedom = len(model.ages) - len(free)
    multiplier = float(stdtrit(freedom, 0.5 + level / 2)) if freedom else np.nan
    if sizes is None:
        leverage = (gradient * influence.T).sum(axis=1)
        variances = (model.residuals(hazard) / (1 - leverage)) ** 2
    elif model.method == "log-log":
        variances = model.loss(best) / max(freedom, 1) / model.weights
    else:
        fitted = -np.expm1(-hazard)
        variances = fitted * (1 - fitted) / sizes
        # The scatter is measured about the best weighted curve, because this unweighted fit may
        # differ from it by chance.
        errors = np.sqrt(np.maximum(variances, 1e-100))
        scaled, residuals = gradient / errors[:, None], (model.observed - fitted) / errors
        left = residuals - scaled @ np.linalg.lstsq(scaled, residuals, rcond=None)[0]
        multiplier = Scatter(float(left @ left), freedom).reach(level)
    margin = multiplier * np.sqrt(influence**2 @ variances)
    limits = np.full((2, 2), np.nan)
    limits[free] = np.column_stack([best[free] - margin, best[free] + margin])
    return limits


def profile_limits(model: CurveModel, best: Floats, free: list[int], level: float) -> Floats:
    """Return the profile-likelihood confidence intervals.

    A limit is where the deviance, minimised over the other parameter, has risen by z².
    """
    least, z = model.loss(best), normal_quantile(level)
    errors = np.sqrt(np.diag(np.linalg.pinv(model.normal_equations(best)[0][np.ix_(free, free)])))

    def above(held: int, value: float) -> float:
        """Return √deviance - z, which is nearly linear, so that few steps find its zero."""
        start = best.copy()
        start[held] = value
        if held:
            start[0] += np.log(model.hazard(best).sum() / model.hazard(start).sum())
        rise = model.loss(model.descend(start, [i for i in free if i != held], 1e-8)) - least
        return float(np.sqrt(max(rise, 0))) - z

    limits = np.full((2, 2), np.nan)
    for held in free:
        for side, end in enumerate((LOWEST[held], HIGHEST[held])):
            # Start just past the Wald limit, and double the step until the limit is bracketed.
            step = np.copysign(max(1.1 * z * errors[held], 1e-8), end - best[held])
            inner = best[held], -z
            while True:
                far = best[held] + step if abs(step) < abs(end - best[held]) else end
                outer = far, above(held, far)
                if outer[1] >= 0:
                    limits[held, side] = _zero(partial(above, held), inner, outer)
                if outer[1] >= 0 or far == end:
                    break
                step, inner = 2 * step, outer
    return limits


def _zero(
    function: Callable[[float], float], one: tuple[float, float], other: tuple[float, float]
) -> float:
    """Find a zero by the Illinois method, between two points (x, value) of opposite signs.

    scipy's root finders would do, but importing them takes several times as long as the fit.
    """
    (a, at_a), (b, at_b) = one, other
    for _ in range(200):
        if abs(at_b) < 1e-7 or abs(b - a) < 1e-10:
            return b
        new = b - at_b * (b - a) / (at_b - at_a) if np.isfinite(at_b - at_a) else (a + b) / 2
        at_new = function(new)
        a, at_a = (b, at_b) if (at_new < 0) != (at_b < 0) else (a, at_a / 2)
        b, at_b = new, at_new
    return np.nan
