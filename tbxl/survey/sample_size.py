"""Sample sizes for estimating the annual risk and for detecting its decline."""

from __future__ import annotations

from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.limits import normal_quantile
from tbxl.risk.annual import expected_prevalence
from tbxl.typing import Floats

# The score of a person who is counted. The mirror-image method counts half of the infected twice.
_POSITIVE_SCORE = {"cutoff": 1, "mirror": 2}


def arti_sample_size(
    risk: ArrayLike,
    age: ArrayLike,
    precision: ArrayLike,
    design_effect: ArrayLike = 1.0,
    level: float = 0.95,
    method: str = "cutoff",
) -> Floats:
    """Compute the number of children to read for confidence limits of ± ``precision`` × risk.

    Parameters
    ----------
    risk, age
        The annual risk that you expect, and the children's exact mean age.
    precision
        How far each limit may lie from the risk, as a proportion of it.
    design_effect
        How many times the sample design multiplies the variance.
    level
        The confidence level of the limits.
    method
        "cutoff", or "mirror" with its mode given. A larger sample does not reduce the error from a
        wrong mode.

    Returns
    -------
    ndarray
        Whole numbers of children, in the shape of the arguments.

    Notes
    -----
    By the delta method, n = design effect · v · (z / (P' · precision · risk))², where P is the
    prevalence and P' = age·(1 - P)/(1 - risk). One child's variance v is P·(1 - P) for a cut-off
    and P·(2 - P) for the mirror.

    Examples
    --------
    >>> print(arti_sample_size(0.01, 8, 0.2))
    1232.0
    """
    r = _risks(risk)
    wanted = "give a proportion of the risk above 0 and up to 1, such as 20%."
    margin = r * check.within(precision, "precision", 1e-4, 1, wanted)
    p = expected_prevalence(r, age)
    slope = check.floats(age) * (1 - p) / (1 - r)
    people = _variance(p, method) * (normal_quantile(level) / (slope * margin)) ** 2
    return check.floats(np.ceil(people * check.design_effects(design_effect)))


def trend_sample_size(
    risk: ArrayLike,
    age: ArrayLike,
    decline: ArrayLike,
    interval: ArrayLike,
    design_effect: ArrayLike = 1.0,
    power: ArrayLike = 0.8,
    level: float = 0.95,
    method: str = "cutoff",
) -> Floats:
    """Compute the number of children to read in each of two rounds, to detect a ``decline``.

    Parameters
    ----------
    risk, age, design_effect, level, method
        As in `arti_sample_size`. The risk is the first round's.
    decline, interval
        The annual decline to detect, and the years between the rounds.
    power
        The chance of detecting it.

    Returns
    -------
    ndarray
        Whole numbers of children, in the shape of the arguments.

    Notes
    -----
    n = design effect · ((z·√(2·v(P̄)) + z_power·√(v(P₁) + v(P₂))) / (P₁ - P₂))², where P̄ is the
    mean of the two prevalences and v is as in `arti_sample_size`. For a cut-off this is R's
    ``power.prop.test``.

    Examples
    --------
    >>> by_mirror = trend_sample_size(0.01, 8, 0.05, 5, method="mirror")
    >>> print(f"{by_mirror / trend_sample_size(0.01, 8, 0.05, 5):.1f}")
    2.1
    """
    r, fall = _risks(risk), check.declines(decline)
    check.require(fall != 0, "decline", fall, "give a decline other than 0.")
    later = r * (1 - fall) ** check.intervals(interval, "interval")
    check.require(
        ~(later >= 1), "decline", fall, "that rise takes the risk past 100%. Give a smaller rise."
    )
    chance = check.within(power, "power", 0.5, 0.9999, "give a power from 50% to under 100%.")
    one, other = expected_prevalence(r, age), expected_prevalence(later, age)
    under_null = normal_quantile(level) * np.sqrt(2 * _variance((one + other) / 2, method))
    z_power = np.vectorize(NormalDist().inv_cdf)(chance)
    under_alternative = z_power * np.sqrt(_variance(one, method) + _variance(other, method))
    people = ((under_null + under_alternative) / (one - other)) ** 2
    return check.floats(np.ceil(people * check.design_effects(design_effect)))


def _variance(prevalence: Floats, method: str) -> Floats:
    """Return the variance of one child's score.

    For the mirror-image method it is slightly too high if any reactions are exactly at the mode.
    """
    score = _POSITIVE_SCORE[check.choice(method, "method", _POSITIVE_SCORE)]
    return prevalence * (score - prevalence)


def _risks(risk: ArrayLike) -> Floats:
    """Check annual risks, which must be between 0 and 1."""
    return check.within(
        risk, "risk", 1e-7, 0.99, "give an annual risk between 0 and 1, such as 1%."
    )
