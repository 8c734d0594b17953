"""A prevalence corrected for the errors of the test."""

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.typing import Floats


def adjust_prevalence(
    prevalence: ArrayLike, sensitivity: ArrayLike, specificity: ArrayLike
) -> Floats:
    """Rogan and Gladen's estimator. A result outside 0 to 1 is refused, and not cut to fit.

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
