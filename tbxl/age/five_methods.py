"""De Ville de Goyet's five methods side by side, with the likelihood fit (1974, Tables II, III)."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.age.by_age import Curve, arti_by_age
from tbxl.age.curve_fit import METHODS, arti_fit, sum_of_squares
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.inputs.tables.count_rows import one_cell
from tbxl.typing import Floats
from tbxl.wording import age_curves as say

_NONE = Estimate(np.nan)


@dataclass(frozen=True)
class MethodResult:
    """The result of one method. If it has none, the figures are NaN and ``note`` says why."""

    method: str
    risks_by_age: Floats
    fitted: Floats
    risk: Estimate = _NONE
    decline: Estimate = _NONE
    sum_of_squares: float = np.nan
    note: str = ""


def compare_methods(
    prevalences: ArrayLike,
    ages: ArrayLike,
    tested: ArrayLike | None = None,
    decline: float | None = None,
    level: float = 0.95,
    design_effect: float = 1.0,
    reversion: float | None = None,
) -> list[MethodResult]:
    """Apply methods 1 to 5 in the paper's order, and then the likelihood fit.

    Parameters
    ----------
    prevalences, ages, tested, decline, level, design_effect, reversion
        As for `arti_fit`.

    Returns
    -------
    list of MethodResult

    Notes
    -----
    Methods 1 to 3 give a risk for each age (`arti_by_age`). Their curve comes from the average
    risk: the mean of P/age for method 1, and for 2 and 3 the constant risk that reaches the
    oldest prevalence. The others are `arti_fit`'s.

    Examples
    --------
    >>> ratio = compare_methods([0.05, 0.0975, 0.142625], [1, 2, 3])[1]
    >>> print(ratio.method, f"{ratio.risk.value:.1%}")
    ratio 5.0%
    """
    curve = Curve.of(prevalences, check.ages(ages, "ages"))
    results = []
    for method in ("linear", "ratio", "exponential", *METHODS):
        try:
            if method in METHODS:
                fit = arti_fit(
                    prevalences, ages, tested, method, decline, level, design_effect, reversion
                )
                note = one_cell(
                    [n for n in fit.notes if n not in (say.AGE_OR_TIME(), say.REACTIONS_LAST())]
                )
                figures = fit.risk, fit.decline, fit.sum_of_squares
                results.append(MethodResult(method, fit.risk_at_birth, fit.fitted, *figures, note))
            else:
                result = _averaged(curve, method, arti_by_age(prevalences, ages, method))
                results.append(replace(result, note=say.NO_REVERSION()) if reversion else result)
        except InputError as error:
            if error.argument in ("decline", "level", "design_effect", "reversion"):
                raise
            empty = np.full(curve.length, np.nan)
            results.append(
                MethodResult(method, empty, empty, note=say.NO_RESULT(reason=error.wanted))
            )
    return results


def _averaged(curve: Curve, method: str, risks: Floats) -> MethodResult:
    """Return the result of method 1, 2 or 3, with the curve that its average risk gives."""
    if method == "linear":
        risk = float(np.nanmean(risks))
        fitted = np.minimum(risk * curve.ages, 1)
    else:
        with np.errstate(divide="ignore"):
            rate = float(0 - np.log1p(-curve.prevalences[-1]) / curve.ages[-1])
        risk = float(0 - np.expm1(-rate)) if method == "ratio" else rate
        fitted = 0 - np.expm1(-rate * curve.ages)
    squares = sum_of_squares(curve.prevalences, fitted)
    return MethodResult(method, risks, curve.in_rows(fitted), Estimate(risk), _NONE, squares)
