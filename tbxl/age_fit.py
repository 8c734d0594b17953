"""A risk and its steady decline, fitted to one age curve (de Ville de Goyet 1974, methods 4, 5).

The force of infection t years back is λe^(st), so -ln(1 - P) = λ(e^(s·age) - 1)/s. The annual
risk at the survey is 1 - e^(-λ), and the decline 1 - e^(-s).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.by_age import Curve
from tbxl.errors import InputError
from tbxl.limits import Estimate, normal_quantile
from tbxl.risk import exposure
from tbxl.typing import Floats

METHODS = ("least-squares", "log-log", "likelihood")
AGE_OR_TIME = (
    "One survey cannot tell a risk that falls with time from one that rises with age. "
    "Confirm the decline with a repeat survey."
)

# Of ln λ and s. The search ends at a risk that doubles or halves every year.
_LOWEST, _HIGHEST = np.array([-120, -np.log(2)]), np.array([4, np.log(2)])
_NO_FIT = (
    "no steady decline or rise fits this curve. Prevalence should grow with age: check the data, "
    "or give a fixed decline."
)


@dataclass(frozen=True)
class AgeFit:
    """``sum_of_squares`` is in squared percentage points, as the paper gives it.

    ``fitted`` and ``risk_at_birth``, the risk in the year each age was born, are by input row.
    """

    method: str
    risk: Estimate
    decline: Estimate
    sum_of_squares: float
    lack_of_fit_p: float
    fitted: Floats
    risk_at_birth: Floats
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Model:
    """Parameters are (ln λ, s). ``weights`` are the people tested, or the points' weights."""

    method: str
    ages: Floats
    observed: Floats
    weights: Floats

    def hazard(self, at: Floats) -> Floats:
        return check.floats(np.clip(np.exp(at[0]) * exposure(self.ages, at[1]), 1e-100, 200))

    def loss(self, at: Floats) -> float:
        """A sum of squares, or -2 log-likelihood."""
        hazard, p = self.hazard(at), self.observed
        if self.method == "likelihood":
            return float(2 * self.weights @ ((1 - p) * hazard - p * np.log(-np.expm1(-hazard))))
        return float(self.weights @ self._residuals(hazard) ** 2)

    def normal_equations(self, at: Floats) -> tuple[Floats, Floats]:
        """The information matrix and the score."""
        hazard, x = self.hazard(at), at[1] * self.ages
        by_slope = self.ages * np.where(np.abs(x) < 1e-4, 0.5 + x / 12, -1 / np.expm1(-x) - 1 / x)
        gradient = np.column_stack([np.ones_like(x), by_slope])
        weights = self.weights
        if self.method != "log-log":
            gradient *= (hazard * np.exp(-hazard))[:, None]
        if self.method == "likelihood":
            weights = weights / (-np.expm1(-hazard) * np.exp(-hazard))
        weighted = gradient.T * weights
        return weighted @ gradient, weighted @ self._residuals(hazard)

    def descend(self, start: Floats, free: list[int], negligible: float = 0) -> Floats:
        """The best parameters, changing only the ``free`` ones, to a ``negligible`` gain."""
        at, loss = start, self.loss(start)
        for _ in range(500 if free else 0):
            information, score = self.normal_equations(at)
            step = np.zeros(2)
            own = information[np.ix_(free, free)]
            step[free] = np.linalg.lstsq(own, score[free], rcond=None)[0]
            if abs(step @ score) < max(negligible, 1e-16 * loss):
                return at
            step /= max(1, np.abs(step).max())
            while np.abs(step).max() > 1e-9:
                trial = np.clip(at + step, _LOWEST, _HIGHEST)
                if (trial_loss := self.loss(trial)) < loss:
                    at, loss = trial, trial_loss
                    break
                step /= 2
            else:
                return at
        if free:
            raise InputError(_NO_FIT, "prevalences")
        return at

    def _residuals(self, hazard: Floats) -> Floats:
        if self.method == "log-log":
            return np.log(-np.log1p(-self.observed) / hazard)
        return self.observed + np.expm1(-hazard)


def arti_fit(
    prevalences: ArrayLike,
    ages: ArrayLike,
    tested: ArrayLike | None = None,
    method: str | None = None,
    decline: float | None = None,
    level: float = 0.95,
    design_effect: float = 1.0,
) -> AgeFit:
    """Fit the model. A given ``decline`` is held fixed.

    "least-squares" (method 4) minimises the squared differences in prevalence. "log-log"
    (method 5) does so in ln(-ln Q), with the years of exposure as an offset, and weights if
    ``tested`` is given. Their limits come from the scatter. "likelihood", the default with
    ``tested``, is binomial, with profile limits.

    >>> fit = arti_fit([0.05, 0.0975, 0.142625], [1, 2, 3])
    >>> print(f"{fit.risk.value:.1%} {abs(fit.decline.value):.1%}")
    5.0% 0.0%
    """
    method = method or ("least-squares" if tested is None else "likelihood")
    curve = Curve.of(prevalences, check.ages(ages, "ages"))
    check.level(level)
    free = [0, 1] if decline is None else [0]
    with np.errstate(all="ignore"):
        model = _model(curve, tested, check.choice(method, "method", METHODS), design_effect)
        best = _best(model, decline)
        limits = (_profile_limits if method == "likelihood" else _scatter_limits)(
            model, best, free, level
        )
        fitted = -np.expm1(-model.hazard(best))
        log_forces, slopes = np.column_stack([best, limits])
        p_value = _lack_of_fit(model, fitted, len(free))
        risks = -np.expm1(-np.exp(log_forces))
        at_birth = -np.expm1(-np.exp(best[0] + best[1] * curve.ages))

    notes = [AGE_OR_TIME if decline is None else "The decline is held at the value given."]
    if np.isnan(limits[free]).any():
        notes.append("The data are too few to set the limits that are left blank.")
    if p_value < 0.05:
        notes.append("The model fits poorly, so its limits are too narrow.")
    return AgeFit(
        method,
        risk=Estimate(*risks.tolist()),
        decline=Estimate(*(0 - np.expm1(-slopes)).tolist()),
        sum_of_squares=sum_of_squares(curve.prevalences, fitted),
        lack_of_fit_p=p_value,
        fitted=curve.in_rows(fitted),
        risk_at_birth=curve.in_rows(at_birth),
        notes=tuple(notes),
    )


def sum_of_squares(observed: Floats, fitted: Floats) -> float:
    """In squared percentage points."""
    return float(np.nansum((100 * (observed - fitted)) ** 2))


def _model(curve: Curve, tested: ArrayLike | None, method: str, design_effect: float) -> _Model:
    p, weights = curve.prevalences, np.ones(len(curve.ages))
    if method == "log-log":
        wanted = "the log-log method cannot take 0 or 1. Use least-squares or likelihood."
        curve.require((p > 0) & (p < 1), "prevalences", wanted)
    if not p.any() or (p == 1).all():
        raise InputError(
            "with nobody or everybody infected there is no curve. Use ARTI_CI.", "prevalences"
        )
    if tested is None:
        if method == "likelihood":
            raise InputError("the likelihood method needs the numbers tested.", "tested")
        return _Model(method, curve.ages, p, weights)
    people, given = check.columns(
        tested=check.counts(tested, "tested"), prevalences=curve.in_rows(p)
    )
    check.require(
        np.isnan(given) | (people >= 1), "tested", people, "give the number read, 1 or more."
    )
    people = people[curve.rows] / check.design_effects(design_effect)
    if method == "log-log":
        # The inverse of the variance of ln(-ln Q).
        weights = people * (1 - p) * np.log1p(-p) ** 2 / p
    return _Model(method, curve.ages, p, people if method == "likelihood" else weights)


def _best(model: _Model, decline: float | None) -> Floats:
    def with_slope(slope: float) -> Floats:
        total = -np.log1p(-np.minimum(model.observed, 0.999)).sum()
        return np.array([np.log(total / exposure(model.ages, slope).sum()), slope])

    if decline is not None:
        check.within(
            decline, "decline", -0.99, 0.499, "give a fraction from -0.99 to under 0.5, such as 2%."
        )
        return model.descend(with_slope(-np.log1p(-decline)), [0])
    if np.ptp(model.ages) < 1e-6:
        raise InputError("a decline needs two or more different ages. Or give a fixed one.", "ages")
    start = min(map(with_slope, np.linspace(-0.6, 0.6, 25)), key=model.loss)
    best = model.descend(start, [0, 1])
    # Where the end of the search fits as well, the data have no best fit of their own.
    edge = _HIGHEST[1] if best[1] > 0 else _LOWEST[1]
    if model.loss(model.descend(with_slope(edge), [0])) <= model.loss(best) * (1 + 1e-9) + 1e-20:
        raise InputError(_NO_FIT, "prevalences")
    return best


def _scatter_limits(model: _Model, best: Floats, free: list[int], level: float) -> Floats:
    from scipy.special import stdtrit

    limits = np.full((2, 2), np.nan)
    if spare := len(model.ages) - len(free):
        inverse = np.linalg.pinv(model.normal_equations(best)[0][np.ix_(free, free)])
        reach = stdtrit(spare, 0.5 + level / 2) * np.sqrt(
            np.diag(inverse) * model.loss(best) / spare
        )
        limits[free] = np.column_stack([best[free] - reach, best[free] + reach])
    return limits


def _profile_limits(model: _Model, best: Floats, free: list[int], level: float) -> Floats:
    least, z = model.loss(best), normal_quantile(level)
    errors = np.sqrt(np.diag(np.linalg.pinv(model.normal_equations(best)[0][np.ix_(free, free)])))

    def above(held: int, value: float) -> float:
        """The root of the deviance, less z: nearly straight, so few steps find its zero."""
        start = best.copy()
        start[held] = value
        if held:
            start[0] += np.log(model.hazard(best).sum() / model.hazard(start).sum())
        rise = model.loss(model.descend(start, [i for i in free if i != held], 1e-8)) - least
        return float(np.sqrt(max(rise, 0))) - z

    limits = np.full((2, 2), np.nan)
    for held in free:
        for side, end in enumerate((_LOWEST[held], _HIGHEST[held])):
            reach, inner = (
                np.copysign(max(1.1 * z * errors[held], 1e-8), end - best[held]),
                (best[held], -z),
            )
            while True:
                far = best[held] + reach if abs(reach) < abs(end - best[held]) else end
                outer = far, above(held, far)
                if outer[1] >= 0:
                    limits[held, side] = _zero(partial(above, held), inner, outer)
                if outer[1] >= 0 or far == end:
                    break
                reach, inner = 2 * reach, outer
    return limits


def _zero(
    function: Callable[[float], float], one: tuple[float, float], other: tuple[float, float]
) -> float:
    """The Illinois method, between two (place, value) of opposite signs.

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


def _lack_of_fit(model: _Model, fitted: Floats, parameters: int) -> float:
    """The p-value of Pearson's chi-squared, where there are counts and ages to spare."""
    from scipy.special import chdtrc

    if model.method != "likelihood" or len(fitted) <= parameters:
        return np.nan
    pearson = np.nansum(model.weights * (model.observed - fitted) ** 2 / (fitted * (1 - fitted)))
    return float(chdtrc(len(fitted) - parameters, pearson))
