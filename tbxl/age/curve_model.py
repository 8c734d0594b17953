"""The curve of prevalence by age under a steady decline, and the search for its best fit.

The force of infection t years back is λe^(st), so -ln(1 - P) = λ(e^(s·age) - 1)/s. The annual
risk at the survey is 1 - e^(-λ), and the decline 1 - e^(-s).
"""

from dataclasses import dataclass

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.scoring import fisher_scoring
from tbxl.risk.annual import exposure, prevalence_after
from tbxl.typing import Floats

# The bounds of ln λ and s. The search stops at a risk that doubles or halves every year.
LOWEST, HIGHEST = np.array([-120, -np.log(2)]), np.array([4, np.log(2)])
_NO_FIT = (
    "no steady decline or rise fits this curve. Prevalence should grow with age: check the data, "
    "or give a fixed decline."
)
# With reversion the curve has no closed form, so a life is followed in this many steps.
_STEPS = 64


@dataclass(frozen=True)
class CurveModel:
    """The model of one age curve, whose parameters are (ln λ, s).

    ``weights`` are the numbers tested for the likelihood method, and otherwise the weights of the
    points.
    """

    method: str
    ages: Floats
    observed: Floats
    weights: Floats
    reversion_rate: float = 0

    def hazard(self, at: Floats) -> Floats:
        """Return the cumulative hazard, -ln(1 - P), at each age."""
        if not self.reversion_rate:
            hazard: Floats = np.exp(at[0]) * exposure(self.ages, at[1])
            return np.minimum(np.maximum(hazard, 1e-100), 200)
        years_back = self.ages[:, None] * np.linspace(1, 0, _STEPS + 1)
        infection = np.minimum(-np.exp(at[0]) * np.diff(exposure(years_back, at[1])), 200)
        prevalence = prevalence_after(infection, -self.reversion_rate * np.diff(years_back))
        return check.floats(-np.log1p(-np.clip(prevalence, 1e-100, 1 - 1e-15)))

    def loss(self, at: Floats) -> float:
        """Return what the fit minimises: a weighted sum of squares, or -2 log-likelihood."""
        hazard, p = self.hazard(at), self.observed
        if self.method == "likelihood":
            return float(2 * self.weights @ ((1 - p) * hazard - p * np.log(-np.expm1(-hazard))))
        return float(self.weights @ self.residuals(hazard) ** 2)

    def gradient(self, at: Floats, hazard: Floats) -> Floats:
        """Return the derivatives of each fitted value, on the method's scale, by ln λ and s."""
        if self.reversion_rate:
            nudges = 1e-5 * np.eye(2)
            ratios = [self.hazard(at + nudge) / self.hazard(at - nudge) for nudge in nudges]
            of_log = np.log(np.column_stack(ratios)) / 2e-5
        else:
            x = at[1] * self.ages
            by_slope = np.where(np.abs(x) < 1e-4, 0.5 + x / 12, -1 / np.expm1(-x) - 1 / x)
            of_log = np.array([np.ones(len(x)), self.ages * by_slope]).T
        if self.method == "log-log":
            return check.floats(of_log)
        return check.floats(of_log * (hazard * np.exp(-hazard))[:, None])

    def normal_equations(self, at: Floats) -> tuple[Floats, Floats]:
        """Return the information matrix and the score."""
        hazard, weights = self.hazard(at), self.weights
        gradient = self.gradient(at, hazard)
        if self.method == "likelihood":
            weights = weights / (-np.expm1(-hazard) * np.exp(-hazard))
        weighted = gradient.T * weights
        return weighted @ gradient, weighted @ self.residuals(hazard)

    def descend(self, start: Floats, free: list[int], negligible: float = 0) -> Floats:
        """Return the parameters that minimise the loss, changing only the ``free`` ones.

        The search stops when the predicted gain of a step is ``negligible`` or less.
        """
        is_free = np.array([place in free for place in range(2)])
        both_free = np.outer(is_free, is_free)

        def information_and_score(at: Floats) -> tuple[Floats, Floats]:
            information, score = self.normal_equations(at)
            return np.where(both_free, information, 0), np.where(is_free, score, 0)

        found = fisher_scoring(
            start,
            lambda at: -self.loss(at),
            information_and_score,
            lambda step, score: abs(float(step @ score)) <= negligible or abs(step).max() < 1e-9,
            longest=1,
            bounds=(LOWEST, HIGHEST),
        )
        if found is None:
            raise InputError(_NO_FIT, "prevalences")
        return found.at

    def residuals(self, hazard: Floats) -> Floats:
        """Return the observed minus the fitted values, on the method's scale."""
        if self.method == "log-log":
            return np.log(-np.log1p(-self.observed) / hazard)
        return self.observed + np.expm1(-hazard)


def best_fit(model: CurveModel, decline: float | None) -> Floats:
    """Return the (ln λ, s) that fit best. A given ``decline`` is held fixed."""

    def with_slope(slope: float) -> Floats:
        total = -np.log1p(-np.minimum(model.observed, 0.999)).sum()
        return np.array([np.log(total / exposure(model.ages, slope).sum()), slope])

    if decline is not None:
        check.within(
            decline, "decline", -0.99, 0.499, "give a fraction from -0.99 to under 0.5, such as 2%."
        )
        return model.descend(with_slope(-np.log1p(-decline)), [0])
    if np.ptp(model.ages) < 1e-6:
        raise InputError(
            "a decline can be fitted only to two or more different ages. Add ages, or give a "
            "fixed decline.",
            "ages",
        )
    start = min(map(with_slope, np.linspace(-0.6, 0.6, 25)), key=model.loss)
    best = model.descend(start, [0, 1])
    # If the bound of the search fits equally well, the data do not determine a best fit.
    edge = HIGHEST[1] if best[1] > 0 else LOWEST[1]
    if model.loss(model.descend(with_slope(edge), [0])) <= model.loss(best) * (1 + 1e-9) + 1e-20:
        raise InputError(_NO_FIT, "prevalences")
    return best
