"""Correction of a prevalence for the sensitivity and specificity of the test."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.limits import Estimate, normal_quantile
from tbxl.inputs.values.proportions import Proportion
from tbxl.typing import Floats


@dataclass(frozen=True)
class Accuracy:
    """A test's sensitivity and specificity. Each has a sampling error if it is given as counts."""

    sensitivity: Proportion
    specificity: Proportion

    @property
    def youden(self) -> float:
        """Youden's index: sensitivity + specificity − 1."""
        return self.sensitivity.value + self.specificity.value - 1

    def corrected(self, positive: ArrayLike) -> Floats:
        """Apply Rogan and Gladen's formula. The result may be below 0 or above 1."""
        return _rogan_gladen(check.floats(positive), self.sensitivity.value, self.specificity.value)

    def shifts(self, corrected: ArrayLike) -> tuple[Floats, Floats]:
        """Return the change in a corrected prevalence for one standard error in the accuracy.

        The first result is for the sensitivity, and the second for the specificity.
        """
        infected = check.floats(corrected)
        of_sensitivity, of_specificity = np.sqrt(self._variances()) / self.youden
        return -infected * of_sensitivity, (1 - infected) * of_specificity

    def estimate(self, positive: Estimate, level: float) -> Estimate:
        """Correct the proportion positive and its confidence limits, without clipping to [0, 1].

        The sampling error of the sensitivity and specificity is included as in Lang and Reiczigel
        (2014, Prev Vet Med 113:13). The survey's own confidence limits replace their binomial ones,
        so the result allows for the sample design.
        """
        sensitivity, specificity = map(_with_one_of_each, (self.sensitivity, self.specificity))
        shrunk = Accuracy(sensitivity, specificity)
        value = float(self.corrected(positive.value))
        if shrunk.youden <= 0:
            return Estimate(value, 0.0, 1.0)
        centre, lower, upper = shrunk.corrected([positive.value, positive.lower, positive.upper])
        z = normal_quantile(level)
        of_sensitivity, of_specificity = self._variances()
        variance = centre**2 * of_sensitivity + (1 - centre) ** 2 * of_specificity
        margin = z * np.sqrt(variance) / shrunk.youden
        skew = 2 * z**2 * (centre * of_sensitivity - (1 - centre) * of_specificity)
        lowest = centre + skew - np.hypot(centre - lower, margin)
        highest = centre + skew + np.hypot(upper - centre, margin)
        return Estimate(value, float(np.minimum(lowest, value)), float(np.maximum(highest, value)))

    def _variances(self) -> Floats:
        """Return the binomial variances of the sensitivity and the specificity."""
        adjusted = map(_with_one_of_each, (self.sensitivity, self.specificity))
        return np.array([value * (1 - value) / people for value, people in adjusted])


def _with_one_of_each(given: Proportion) -> Proportion:
    """Add one success and one failure to counts, so that 100/100 still has an error."""
    if np.isinf(given.people):
        return given
    return Proportion((given.value * given.people + 1) / (given.people + 2), given.people + 2)


def _rogan_gladen(
    positive: Floats, sensitivity: Floats | float, specificity: Floats | float
) -> Floats:
    false_positive_rate = 1 - specificity
    return (positive - false_positive_rate) / (sensitivity - false_positive_rate)


def adjust_prevalence(
    prevalence: ArrayLike, sensitivity: ArrayLike, specificity: ArrayLike
) -> Floats:
    """Correct a prevalence for sensitivity and specificity, by Rogan and Gladen's estimator.

    The true prevalence is (P + specificity − 1) / (sensitivity + specificity − 1). A result
    outside 0 to 1 raises InputError, and is not clipped.

    Parameters
    ----------
    prevalence : array_like
        P, the proportion who tested positive.
    sensitivity, specificity : array_like
        The proportions of the infected who test positive, and of the uninfected who test negative.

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
    cleared = check.proportions(specificity, "specificity")
    false = 1 - cleared
    wanted = "sensitivity and specificity must add up to more than 1."
    check.require(~(found - false < 1e-9), "sensitivity", found, wanted)
    wanted = (
        "false positives alone would give a higher prevalence. The specificity must be higher "
        "than stated."
    )
    check.require(~(p < false - 1e-12), "prevalence", p, wanted)
    wanted = "that is more than the test could find. The sensitivity must be higher than stated."
    check.require(~(p > found + 1e-12), "prevalence", p, wanted)
    return np.clip(_rogan_gladen(p, found, cleared), 0, 1)


def with_non_reactors(prevalence: ArrayLike, share: ArrayLike) -> Floats:
    """Compute the prevalence if a ``share`` of the infected do not react.

    The result is P / (1 − share), and at most 1. No survey can measure that proportion, so this
    shows the effect of an assumption.

    Parameters
    ----------
    prevalence : array_like
        The proportion of people found to be infected, or its confidence limits.
    share : array_like
        The proportion of the infected who do not react, from 0 to 0.99.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> with_non_reactors([0.085, 0.068, 0.102], 0.15).round(3).tolist()
    [0.1, 0.08, 0.12]
    """
    wanted = "give the proportion of the infected who do not react, from 0 to 99%, such as 10%."
    missed = check.within(share, "non_reacting", 0, 0.99, wanted)
    return np.minimum(check.proportions(prevalence, "prevalence") / (1 - missed), 1)
