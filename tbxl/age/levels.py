"""Areas whose risks differ in level alone, and risk by age and time (Nyboe 1957, Annexes 2, 3)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.typing import Floats

# The limits of the classes on the paper's map. Each is 1.5 times the one before.
MAP_CLASSES = 1.5 ** np.arange(-3, 3)


def nyboe_curve(
    ages: ArrayLike,
    base: ArrayLike,
    age_slope: ArrayLike,
    level: ArrayLike,
    level_change: ArrayLike,
    years: ArrayLike,
) -> Floats:
    """Return the prevalence under the force (base + age_slope·age) × (level + level_change·t).

    Parameters
    ----------
    ages : array_like
        Exact ages.
    base, age_slope : array_like
        The force of infection at birth, and its growth with each year of age.
    level, level_change : array_like
        The level, which was constant until t = 0, and its growth each year since.
    years : array_like
        The time t of the survey.

    Returns
    -------
    ndarray
        1 - exp(-∫ force), over each life (Nyboe 1957, Annex 2).

    Examples
    --------
    >>> print(f"{nyboe_curve(10, 0.02, 0.002, 1, 1 / 12, 0):.3f}")
    0.259
    """
    age = check.within(ages, "ages", 0, check.OLDEST, "give an age in years.")
    a = check.within(base, "base", 0, 1, "give the force of infection at birth, from 0 to 1.")
    b, change = check.floats(age_slope, "age_slope"), check.floats(level_change, "level_change")
    k = _levels(level, "level")
    since = np.maximum(
        check.within(years, "years", -500, 500, "give the years since the change began."), 0
    )
    negative = "that makes the force of infection negative. Check the signs of the arguments."
    check.require(~(a + b * age < -1e-12), "age_slope", b, negative)
    check.require(~(k + change * since < -1e-12), "level_change", change, negative)
    # The changed level applies only to the part of a life since the change began.
    lived = np.minimum(age, since)
    changed = (a + b * age) * lived * (since - lived / 2) - b * lived**2 * (since / 2 - lived / 3)
    return check.floats(0 - np.expm1(-(k * age * (a + b * age / 2) + change * changed)))


def nyboe_reference(prevalences: ArrayLike) -> Floats:
    """Return the average age curve of several areas.

    Parameters
    ----------
    prevalences : array_like
        A row for each age, and a column for each area.

    Returns
    -------
    ndarray
        The prevalence at the mean of -ln(1 - P) (Nyboe 1957, Annex 3), or NaN if an area lacks it.

    Examples
    --------
    >>> nyboe_reference([[0.36, 0.75]]).round(2)
    array([0.6])
    """
    hazards = _hazards(prevalences, "prevalences")
    return check.floats(0 - np.expm1(-hazards.reshape(len(hazards), -1).mean(axis=1)))


def nyboe_level(prevalences: ArrayLike, reference: ArrayLike) -> float:
    """Return the level factor k, which is an area's risk as a multiple of the reference's.

    Parameters
    ----------
    prevalences, reference : array_like
        The two curves, at the same ages.

    Returns
    -------
    float
        Σ ln Q / Σ ln Q of the reference, over the ages that both have.

    Notes
    -----
    Nyboe (1957, Annex 3) calls this least squares, but computes this ratio of sums.

    Examples
    --------
    >>> round(nyboe_level([0.631], [0.057]))
    17
    """
    area, average = check.columns(
        prevalences=_hazards(prevalences, "prevalences"), reference=_hazards(reference, "reference")
    )
    both = ~np.isnan(area + average)
    if not average[both].sum() > 1e-12:
        raise InputError(
            "its prevalence is 0 at every age that this area surveyed. Choose another reference.",
            "reference",
        )
    return float(area[both].sum() / average[both].sum())


def nyboe_level_curve(reference: ArrayLike, k: ArrayLike) -> Floats:
    """Return the prevalence where the risk has always been ``k`` times the reference's.

    Parameters
    ----------
    reference : array_like
        The prevalence on the reference curve.
    k : array_like
        The level factor.

    Returns
    -------
    ndarray
        1 - (1 - reference)^k (Nyboe 1957, Annex 3).

    Examples
    --------
    >>> print(f"{nyboe_level_curve(0.292, 1.5):.2%}")
    40.43%
    """
    return check.floats(1 - (1 - check.proportions(reference, "reference")) ** _levels(k, "k"))


def _levels(values: ArrayLike, argument: str) -> Floats:
    """Check level factors, and return them as an array."""
    return check.within(values, argument, 0, 1e6, "give a level factor, 0 or more.")


def _hazards(prevalences: ArrayLike, argument: str) -> Floats:
    """Check the prevalences, and return their cumulative hazards, -ln(1 - P)."""
    p = np.atleast_1d(check.proportions(prevalences, argument))
    check.require(
        p != 1, argument, p, "this method cannot use a prevalence of 100%. Leave this age out."
    )
    return 0 - np.log1p(-p)
