"""A risk and its steady decline, fitted to one age curve (de Ville de Goyet 1974)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.age.by_age import Curve
from tbxl.age.curve_limits import profile_limits, squares_limits
from tbxl.age.curve_model import CurveModel, best_fit
from tbxl.core.errors import InputError
from tbxl.core.limits import SIGNIFICANT, Estimate, Scatter
from tbxl.core.notes import Note
from tbxl.risk.annual import reversion_rate
from tbxl.typing import Floats
from tbxl.wording import age_curves as say

METHODS = ("least-squares", "log-log", "likelihood")


@dataclass(frozen=True)
class AgeFit:
    """The result of `arti_fit`.

    ``sum_of_squares`` is in squared percentage points, as the paper gives it. ``risk_at_birth`` is
    the risk in the year when each age group was born. It and ``fitted`` have a value for each
    input row.
    """

    method: str
    risk: Estimate
    decline: Estimate
    sum_of_squares: float
    lack_of_fit_p: float
    fitted: Floats
    risk_at_birth: Floats
    notes: tuple[Note, ...]


def arti_fit(
    prevalences: ArrayLike,
    ages: ArrayLike,
    tested: ArrayLike | None = None,
    method: str | None = None,
    decline: float | None = None,
    level: float = 0.95,
    design_effect: float = 1.0,
    reversion: float | None = None,
) -> AgeFit:
    """Estimate the annual risk at the survey and its steady decline, from prevalence by age.

    Parameters
    ----------
    prevalences, ages : array_like
        The prevalence and the exact mean age of each group.
    tested : array_like, optional
        The number read in each.
    method : {"least-squares", "log-log", "likelihood"}, optional
        "least-squares" (the paper's method 4) minimises the squared differences in prevalence.
        "log-log" (method 5) does so in ln(-ln Q), with weights if ``tested`` is given.
        "likelihood", the default with ``tested``, is binomial, with profile limits.
    decline : float, optional
        A decline to hold fixed.
    level : float, optional
        The confidence level.
    design_effect : float, optional
        How many times the design multiplies the variance.
    reversion : float, optional
        The proportion of reactors who lose their reaction each year. It is assumed, not fitted.

    Returns
    -------
    AgeFit

    Notes
    -----
    With a force of infection λe^(st) at t years back, -ln(1 - P) = λ(e^(s·age) - 1)/s (de Ville
    de Goyet 1974). The risk is 1 - e^(-λ), and the decline 1 - e^(-s). Reversion at the rate μ
    makes dP/d(age) = force·(1 - P) - μP. Left out, it looks like a rise of about its own size.

    Examples
    --------
    >>> fit = arti_fit([0.05, 0.0975, 0.142625], [1, 2, 3])
    >>> print(f"{fit.risk.value:.1%} {abs(fit.decline.value):.1%}")
    5.0% 0.0%
    """
    method = method or ("least-squares" if tested is None else "likelihood")
    check.choice(method, "method", METHODS)
    check.level(level)
    curve = Curve.of(prevalences, check.ages(ages, "ages"))
    rate = float(reversion_rate(reversion or 0))
    sizes = None if tested is None else _sizes(curve, tested, design_effect)
    free = [0, 1] if decline is None else [0]
    with np.errstate(all="ignore"):
        weights = _weights(curve, sizes, method)
        model = CurveModel(method, curve.ages, curve.prevalences, weights, rate)
        best = best_fit(model, decline)
        fitted = -np.expm1(-model.hazard(best))
        if method == "likelihood":
            limits = profile_limits(model, best, free, level)
            p_value = Scatter.of(curve.prevalences, fitted, weights, len(free)).p_value
        else:
            limits, p_value = squares_limits(model, best, free, sizes, level), np.nan
        log_forces, slopes = np.column_stack([best, limits])
        risk = Estimate(*(-np.expm1(-np.exp(log_forces))).tolist())
        found = Estimate(*(0 - np.expm1(-slopes)).tolist())
        at_birth = -np.expm1(-np.exp(best[0] + best[1] * curve.ages))

    notes = [
        say.AGE_OR_TIME() if decline is None else say.HELD(),
        *reversion_notes(reversion, found),
    ]
    if np.isnan(limits[free]).any():
        notes.append(say.TOO_FEW())
    if p_value < SIGNIFICANT:
        notes.append(say.POOR_FIT())
    return AgeFit(
        method,
        risk=risk,
        decline=found,
        sum_of_squares=sum_of_squares(curve.prevalences, fitted),
        lack_of_fit_p=p_value,
        fitted=curve.in_rows(fitted),
        risk_at_birth=curve.in_rows(at_birth),
        notes=tuple(sorted(notes, key=lambda note: not note.is_doubtful)),
    )


def reversion_notes(reversion: float | None, decline: Estimate) -> list[Note]:
    """Return notes on how reversion, given or not, affects a ``decline`` found from ages alone."""
    if reversion:
        return [say.REVERSION(reversion=reversion)]
    # For an exact curve with no decline, rounding can put the confidence limits just under 0.
    if decline.upper < -1e-6:
        return [say.RISE_OR_REVERSION()]
    return [] if np.isnan(decline.upper) else [say.REACTIONS_LAST()]


def sum_of_squares(observed: Floats, fitted: Floats) -> float:
    """Return the sum of the squared residuals, in squared percentage points."""
    return float(np.nansum((100 * (observed - fitted)) ** 2))


def _sizes(curve: Curve, tested: ArrayLike, design_effect: float) -> Floats:
    """Return the effective number tested at each point of the curve."""
    people, given = check.columns(
        tested=check.counts(tested, "tested"), prevalences=curve.in_rows(curve.prevalences)
    )
    wanted = "give the number read, 1 or more."
    check.require(np.isnan(given) | (people >= 1), "tested", people, wanted)
    return people[curve.rows] / check.design_effects(design_effect)


def _weights(curve: Curve, sizes: Floats | None, method: str) -> Floats:
    """Return the weight of each point. Raise `InputError` if the method cannot fit these data."""
    p = curve.prevalences
    if method == "log-log":
        wanted = "the log-log method cannot take 0 or 1. Use least-squares or likelihood."
        curve.require((p > 0) & (p < 1), "prevalences", wanted)
    if not p.any() or (p == 1).all():
        raise InputError(
            "with nobody or everybody infected there is no curve. Use ARTI_CI.", "prevalences"
        )
    if sizes is None and method == "likelihood":
        raise InputError("the likelihood method needs the numbers tested.", "tested")
    if sizes is None or method == "least-squares":
        return np.ones(len(p))
    if method == "log-log":
        # The inverse of the variance of ln(-ln Q).
        return check.floats(sizes * (1 - p) * np.log1p(-p) ** 2 / p)
    return sizes
