"""From prevalence by age to risk by age, and back (Nyboe 1957; de Ville de Goyet 1974).

Results keep the order of the rows given, and an empty row stays empty.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.typing import Floats, Ints

RISK_METHODS = ("ratio", "exponential", "linear")
SMOOTHERS = ("parabola", "moving-average")


@dataclass(frozen=True)
class Curve:
    """Prevalences, sorted by age.

    ``rows`` is the position of each point in the input, which had ``length`` rows.
    """

    ages: Floats
    prevalences: Floats
    rows: Ints
    length: int

    @classmethod
    def of(cls, prevalences: ArrayLike, ages: Floats, name: str = "prevalences") -> Curve:
        """Check the prevalences and sort them by age. An age with no prevalence is left out."""
        p, age = check.columns(**{name: check.proportions(prevalences, name), "ages": ages})
        check.require(np.isnan(p) | ~np.isnan(age), "ages", age, "give the age of this row.")
        rows = np.flatnonzero(~np.isnan(p))
        if not len(rows):
            raise InputError("there are no prevalences.", name)
        rows = rows[np.argsort(age[rows], kind="stable")]
        return cls(age[rows], p[rows], rows, len(p))

    def in_rows(self, values: ArrayLike) -> Floats:
        """Return one value for each point in the order of the input, with NaN in empty rows."""
        placed = np.full(self.length, np.nan)
        placed[self.rows] = values
        return placed

    def require(self, ok: ArrayLike, argument: str, wanted: str) -> None:
        """Raise `InputError`, for the row of the input, if ``ok`` is false at any point."""
        values = self.ages if argument == "ages" else self.prevalences
        check.require(self.in_rows(ok) != 0, argument, self.in_rows(values), wanted)

    def distinct(self) -> Curve:
        """Return this curve. Raise `InputError` if an age occurs twice."""
        self.require(
            np.diff(self.ages, prepend=-np.inf) > 0,
            "ages",
            "that age appears twice. Combine the two rows.",
        )
        return self


@dataclass(frozen=True)
class CohortRisks:
    """The risk of each birth cohort between two ages."""

    from_ages: Floats
    to_ages: Floats
    risks: Floats


def arti_by_age(prevalences: ArrayLike, ages: ArrayLike, method: str = "ratio") -> Floats:
    """Return the annual risk from the previous age, or from birth, to each age.

    Parameters
    ----------
    prevalences, ages : array_like
        The prevalence at each exact age, in any order.
    method : {"ratio", "exponential", "linear"}, optional
        De Ville de Goyet's methods 2, 3 and 1 (1974).

    Returns
    -------
    ndarray
        One value for each input row. A risk may be negative.

    Notes
    -----
    For the uninfected Q' and Q, n years apart, "ratio" is 1 - (Q/Q')^(1/n) (Nyboe 1957, formula
    4), and "exponential" is the rate ln(Q'/Q)/n (Narain et al. 1966). "linear" is P/age.

    Examples
    --------
    >>> arti_by_age([0.021, 0.06], [2.5, 7.5], "exponential").round(3)
    array([0.008, 0.008])
    """
    curve = Curve.of(prevalences, check.ages(ages, "ages"))
    if check.choice(method, "method", RISK_METHODS) == "linear":
        return curve.in_rows(curve.prevalences / curve.ages)
    # Only the ratio method accepts a prevalence of 1, and only at the last age, because nobody is
    # at risk after it.
    allowed = (curve.ages == curve.ages[-1]) & (method == "ratio")
    wanted = "with everyone infected, the risk cannot be found. Leave this age out."
    curve.distinct().require((curve.prevalences < 1) | allowed, "prevalences", wanted)
    with np.errstate(divide="ignore", over="ignore"):
        rates = np.diff(-np.log1p(-curve.prevalences), prepend=0) / np.diff(curve.ages, prepend=0)
        return curve.in_rows(0 - np.expm1(-rates) if method == "ratio" else rates)


def age_curve(risks: ArrayLike) -> Floats:
    """Return the prevalence at each birthday, from the annual risk at each age.

    Parameters
    ----------
    risks : array_like
        The annual risk at ages 0, 1, 2 and so on.

    Returns
    -------
    ndarray
        1 - Π(1 - risk) (Nyboe 1957, formula 3).

    Examples
    --------
    >>> age_curve([0.05, 0.05])
    array([0.05  , 0.0975])
    """
    wanted = "give the risk at every age from birth, as a fraction up to 1."
    (risk,) = check.columns(risks=check.within(risks, "risks", -1, 1, wanted))
    if not len(risk):
        raise InputError(wanted, "risks")
    check.require(~np.isnan(risk), "risks", risk, wanted)
    prevalence = 1 - np.cumprod(1 - risk)
    check.require(
        prevalence > -1e-12,
        "risks",
        risk,
        "that would make the prevalence negative. Check its sign.",
    )
    return check.floats(np.maximum(prevalence, 0))


def smooth_prevalence(prevalences: ArrayLike, ages: ArrayLike, method: str = "parabola") -> Floats:
    """Smooth the prevalence by age.

    Parameters
    ----------
    prevalences, ages : array_like
        The prevalence at each exact age, in any order.
    method : {"parabola", "moving-average"}, optional
        De Ville de Goyet's least-squares parabola (1974), or Nyboe's mean of three ages (1957).

    Returns
    -------
    ndarray
        One value for each input row. The parabola may go below 0 or above 1. The moving average
        leaves the youngest and the oldest age unchanged.

    Examples
    --------
    >>> smooth_prevalence([0.1, 0.5, 0.3], [1, 2, 3], "moving-average").round(2)
    array([0.1, 0.3, 0.3])
    """
    curve = Curve.of(prevalences, check.ages(ages, "ages"))
    if len(np.unique(curve.ages.round(6))) < 3:
        raise InputError("smoothing needs three or more different ages.", "ages")
    p = curve.prevalences
    if check.choice(method, "method", SMOOTHERS) == "parabola":
        return curve.in_rows(np.polynomial.Polynomial.fit(curve.ages, p, 2)(curve.ages))
    return curve.distinct().in_rows(np.r_[p[0], np.convolve(p, np.ones(3), "valid") / 3, p[-1]])


def exact_age_prevalence(prevalences: ArrayLike, ages: ArrayLike, correction: float) -> Floats:
    """Convert the prevalence at stated ages to the prevalence at exact ages.

    Parameters
    ----------
    prevalences, ages : array_like
        The prevalence at each stated age.
    correction : float
        The true mean age minus the stated one: 0.5 for ages at last birthday.

    Returns
    -------
    ndarray
        One value for each input row. An age beyond the oldest observed has no value.

    Notes
    -----
    Linear interpolation, from nobody infected at birth (Nyboe 1957, Annex 3).

    Examples
    --------
    >>> exact_age_prevalence([0.038, 0.051], [1, 2], -0.1).round(3)
    array([0.039,   nan])
    """
    check.within(
        correction,
        "correction",
        -1,
        1,
        "give the true mean age minus the stated age, from -1 to 1 year.",
    )
    stated = check.within(ages, "ages", 0, check.OLDEST, "give an age in years.")
    curve = Curve.of(prevalences, stated).distinct()
    curve.require(
        curve.ages + correction > 0,
        "ages",
        "the corrected age would be below 0. Check the age and the correction.",
    )
    known = np.r_[0, curve.ages + correction], np.r_[0, curve.prevalences]
    return curve.in_rows(np.interp(curve.ages, *known, right=np.nan))


def cohort_arti(
    earlier: ArrayLike, later: ArrayLike, ages: ArrayLike, interval: float
) -> CohortRisks:
    """Return the annual risk of each birth cohort between two surveys.

    Parameters
    ----------
    earlier, later : array_like
        The prevalence at the same ages in the two surveys.
    ages : array_like
        Those exact ages.
    interval : float
        The years between the surveys.

    Returns
    -------
    CohortRisks
        One element for each input row, which is an age in the later survey.

    Notes
    -----
    1 - (Q later / Q earlier)^(1/years) along each cohort (Nyboe 1957, formula 6), which needs no
    assumption on age or trend. The earlier Q is interpolated in ln Q. A cohort born between the
    surveys is followed from birth.

    Examples
    --------
    >>> cohort_arti([0.1, 0.2], [0.05, 0.19], [1, 2], 1).risks.round(2)
    array([0.05, 0.1 ])
    """
    check.intervals(interval, "interval")
    age = check.ages(ages, "ages")
    before, after = Curve.of(earlier, age, "earlier").distinct(), Curve.of(later, age, "later")
    before.require(
        before.prevalences < 1,
        "earlier",
        "everyone was already infected at this age, so nobody was at risk. Leave this age out.",
    )
    start = np.maximum(after.ages - interval, 0)
    known = np.r_[0, before.ages], np.r_[0, np.log1p(-before.prevalences)]
    log_before = np.interp(start.round(9), known[0].round(9), known[1], right=np.nan)
    with np.errstate(divide="ignore", over="ignore"):
        risks = 0 - np.expm1((np.log1p(-after.prevalences) - log_before) / (after.ages - start))
    return CohortRisks(after.in_rows(start), after.in_rows(after.ages), after.in_rows(risks))
