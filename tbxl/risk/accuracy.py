"""A prevalence corrected for the errors of the test."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.typing import Floats


def adjust_prevalence(
    prevalence: ArrayLike, sensitivity: ArrayLike, specificity: ArrayLike
) -> Floats:
    """Rogan and Gladen's estimator. A result outside 0 to 1 is refused, and not cut to fit.

    The true prevalence is (P + specificity − 1) / (sensitivity + specificity − 1).

    Parameters
    ----------
    prevalence : array_like
        P, the share who tested positive.
    sensitivity, specificity : array_like
        The shares of the infected who test positive, and of the uninfected who test negative.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> print(f"{adjust_prevalence(0.125, 0.8, 0.95):.0%}")
    10%
    """
    p = check.proportions(prevalence, "prevalence")
    found = check.proportions(sensitivity, "sensitivity")
    false = 1 - check.proportions(specificity, "specificity")
    wanted = "sensitivity and specificity must add up to more than 1."
    check.require(~(found - false < 1e-9), "sensitivity", found, wanted)
    wanted = "false positives alone would give more. The specificity must be higher than stated."
    check.require(~(p < false - 1e-12), "prevalence", p, wanted)
    wanted = "that is more than the test could find. The sensitivity must be higher than stated."
    check.require(~(p > found + 1e-12), "prevalence", p, wanted)
    return np.clip((p - false) / (found - false), 0, 1)


def with_non_reactors(prevalence: ArrayLike, share: ArrayLike) -> Floats:
    """The prevalence if a ``share`` of the infected do not react: P / (1 − share), at most 1.

    No survey can measure that share, so this shows the effect of an assumption.

    Parameters
    ----------
    prevalence : array_like
        The share of people found to be infected, or its confidence limits.
    share : array_like
        The share of the infected who do not react, from 0 to 0.99.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> with_non_reactors([0.085, 0.068, 0.102], 0.15).round(3).tolist()
    [0.1, 0.08, 0.12]
    """
    wanted = "give the share of the infected who do not react, from 0 to 99%, such as 10%."
    missed = check.within(share, "non_reacting", 0, 0.99, wanted)
    return np.minimum(check.proportions(prevalence, "prevalence") / (1 - missed), 1)
