"""Annual risk of infection from prevalence (Cauthen, Pio and ten Dam 1988)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import wilson
from tbxl.typing import Floats

# Above this force of infection, the risk is exactly 1 in floating point.
_LARGEST_FORCE = 40


@dataclass(frozen=True)
class RiskLimits:
    """Prevalence and annual risk with their confidence limits, with one element per survey."""

    prevalence: Floats
    prevalence_lower: Floats
    prevalence_upper: Floats
    risk: Floats
    risk_lower: Floats
    risk_upper: Floats


def arti(prevalence: ArrayLike, age: ArrayLike, reversion: ArrayLike | None = None) -> Floats:
    """Compute the constant annual risk that gives ``prevalence`` by the exact mean ``age``.

    Parameters
    ----------
    prevalence : array_like
        The share infected, from 0 to 1.
    age : array_like
        The exact mean age in years.
    reversion : array_like, optional
        The proportion of reactors who lose their reaction each year.

    Returns
    -------
    ndarray
        The annual risk. A prevalence of 1 gives a risk of 1.

    Notes
    -----
    R = 1 - (1 - P)^(1/age) (Cauthen, Pio and ten Dam 1988). With reversion at the rate μ, the
    force of infection λ solves P = λ/(λ + μ) · (1 - e^(-(λ + μ)·age)), and R = 1 - e^(-λ).

    Examples
    --------
    >>> print(f"{arti(0.0817, 6.5):.2%}")
    1.30%
    """
    p, years = check.proportions(prevalence, "prevalence"), check.ages(age, "age")
    with np.errstate(divide="ignore"):
        force = np.log1p(-p) / -years
    if reversion is not None:
        rate = reversion_rate(reversion)
        force = _force_with_reversion(*np.broadcast_arrays(p, years, rate, force))
    return 0 - np.expm1(-force)


def reversion_rate(reversion: ArrayLike) -> Floats:
    """Convert the proportion of reactors who revert in a year to a rate, -ln(1 - reversion)."""
    wanted = "give the proportion who lose their reaction in a year, from 0 to under 1."
    return 0 - np.log1p(-check.within(reversion, "reversion", 0, 0.999, wanted))


def prevalence_after(infection: Floats, reversion: Floats) -> Floats:
    """Return the proportion who react after a series of age steps, given along the last axis.

    The arguments are the force of infection h and the rate of reversion m, each multiplied by the
    length of the step. A step takes P to P·e^(-(h + m)) + h·(1 - e^(-(h + m)))/(h + m).
    """
    both = infection + reversion
    gained = infection * exposure(np.ones(1), -both)
    in_later_steps = both.sum(axis=-1, keepdims=True) - both.cumsum(axis=-1)
    return check.floats((gained * np.exp(-in_later_steps)).sum(axis=-1))


def _force_with_reversion(p: Floats, age: Floats, rate: Floats, force: Floats) -> Floats:
    """Solve for the force of infection by Newton's method, starting from ``force``.

    The prevalence is concave in the force, so the steps rise to the solution and never pass it.
    """
    changes = (p > 0) & (rate > 0)
    with np.errstate(all="ignore"):
        for _ in range(100):
            both = force + rate
            reached = -np.expm1(-both * age)
            slope = rate / both**2 * reached + force / both * age * (1 - reached)
            step = np.where(
                changes & (force < _LARGEST_FORCE), (p - force / both * reached) / slope, 0
            )
            force = force + step
            if not (step > 1e-13 * force).any():
                break
    return force


def arti_ci(
    infected: ArrayLike,
    tested: ArrayLike,
    age: ArrayLike,
    design_effect: ArrayLike = 1.0,
    level: float = 0.95,
) -> RiskLimits:
    """Compute the prevalence and annual risk from counts, with confidence intervals.

    Parameters
    ----------
    infected, tested : array_like
        The counts of each survey.
    age : array_like
        Its exact mean age.
    design_effect : array_like, optional
        How many times its design multiplies the variance.
    level : float, optional
        The confidence level.

    Returns
    -------
    RiskLimits
        One element per survey.

    Notes
    -----
    Wilson's limits on tested / design effect, carried through the formula of `arti`.

    Examples
    --------
    >>> print(f"{arti_ci(46, 860, 8.5).risk_upper:.2%}")
    0.86%
    """
    cases, people = check.infected_of_tested(infected, tested)
    p = cases / people
    lower, upper = wilson(p, people / check.design_effects(design_effect), level)
    return RiskLimits(p, lower, upper, arti(p, age), arti(lower, age), arti(upper, age))


def expected_prevalence(risk: ArrayLike, age: ArrayLike, decline: ArrayLike = 0.0) -> Floats:
    """Compute the prevalence at ``age`` when today's risk is ``risk``: the inverse of `arti`.

    Parameters
    ----------
    risk : array_like
        The annual risk at the survey.
    age : array_like
        The exact age in years.
    decline : array_like, optional
        The share by which the force of infection has fallen each year. A rise is negative.

    Returns
    -------
    ndarray
        The prevalence.

    Notes
    -----
    -ln(1 - P) = λ(e^(s·age) - 1)/s, where the risk is 1 - e^(-λ) and the decline 1 - e^(-s)
    (de Ville de Goyet 1974, method 4).

    Examples
    --------
    >>> print(f"{expected_prevalence(0.05, 2):.2%}")
    9.75%
    """
    r, years = check.proportions(risk, "risk"), check.ages(age, "age")
    slope = -np.log1p(-check.declines(decline))
    with np.errstate(divide="ignore", invalid="ignore"):
        return 0 - np.expm1(np.where(r == 0, 0, np.log1p(-r) * exposure(years, slope)))


def exposure(age: Floats, slope: ArrayLike) -> Floats:
    """Return (e^(s·age) - 1)/s, the lifetime exposure in years at today's force of infection."""
    s = check.floats(slope)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(s == 0, age, np.expm1(s * age) / s)


def survey_midpoint(start: ArrayLike, finish: ArrayLike) -> Floats:
    """Return the time halfway between the start and the finish of a survey.

    Parameters
    ----------
    start, finish : array_like
        Years with decimals. A missing ``finish`` leaves ``start`` as it is.

    Returns
    -------
    ndarray
        (start + finish) / 2.

    Examples
    --------
    >>> print(survey_midpoint(1981.5, 1982.5))
    1982.0
    """
    first, last = check.years(start, "start"), check.years(finish, "finish")
    check.require(
        ~(last < first),
        "finish",
        last,
        "that is before the start of the survey. Give the earlier time first.",
    )
    return np.where(np.isnan(last), first, (first + last) / 2)


def risk_year(survey_year: ArrayLike, age: ArrayLike) -> Floats:
    """Return the time that a survey's risk refers to: halfway through the children's lives.

    Parameters
    ----------
    survey_year : array_like
        The midpoint of the survey.
    age : array_like
        The exact mean age.

    Returns
    -------
    ndarray
        survey_year - age/2 (Cauthen, Pio and ten Dam 1988).

    Examples
    --------
    >>> print(f"{risk_year(1978.9, 6.1):.2f}")
    1975.85
    """
    return check.years(survey_year, "survey_year") - check.ages(age, "age") / 2


def pooled_prevalence(infected: ArrayLike, tested: ArrayLike, weights: ArrayLike = 1.0) -> float:
    """Compute the weighted prevalence over several strata.

    Parameters
    ----------
    infected, tested : array_like
        The counts of each stratum.
    weights : array_like, optional
        The number of people that one tested stands for.

    Returns
    -------
    float
        Σ weight·infected / Σ weight·tested.

    Examples
    --------
    >>> print(f"{pooled_prevalence([61, 61], [176, 400], [1000 / 50, 1000 / 7]):.2%}")
    16.38%
    """
    cases, people, weight = check.complete_rows(
        infected=check.floats(infected, "infected"),
        tested=check.floats(tested, "tested"),
        weights=check.weights(weights, "weights"),
    )
    check.infected_of_tested(infected, tested)
    if not len(cases):
        raise InputError("there are no strata to pool. Give the counts of at least one.", "tested")
    return float(cases @ weight / (people @ weight))
