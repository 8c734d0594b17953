"""New infection counted person by person, from a retest (Narain et al. 1966, Tables 4 and 5).

Boosting by the first test inflates both rates, the conversion rate most.
"""

from __future__ import annotations

import math

from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.two_tests.pairs import Pairs
from tbxl.typing import Bools


def conversion_rate(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    years: float = 1,
    cutoff: float = 10,
) -> float:
    """Return the proportion of negatives who became positive, per year.

    This is the rate in Table 4 of Narain et al. (1966).

    Parameters
    ----------
    first, second : array_like
        Each person's two readings, in mm.
    counts : array_like, optional
        The number of people in each row.
    years : float, optional
        The time between the tests.
    cutoff : float, optional
        The smallest positive reaction, in mm.

    Returns
    -------
    float
        #(first < cutoff <= second) / #(first < cutoff) / years.

    Examples
    --------
    >>> conversion_rate([0, 0, 4, 9, 15], [0, 2, 5, 10, 20], years=2)
    0.125
    """
    check.cutoff(cutoff)
    return _unless_nobody(converted(Pairs.of(first, second, counts), years, cutoff))


def increase_rate(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    years: float = 1,
    increase: float = 16,
    negative: float = 9,
) -> float:
    """Return the proportion of negatives whose reaction grew by ``increase`` or more, per year.

    This is the rate in Table 5 of Narain et al. (1966).

    Parameters
    ----------
    first, second, counts, years
        As in `conversion_rate`.
    increase : float, optional
        The smallest increase that counts as new infection, in mm.
    negative : float, optional
        The largest first reading that counts as uninfected, in mm.

    Returns
    -------
    float
        #(first <= negative and second - first >= increase) / #(first <= negative) / years.

    Examples
    --------
    >>> increase_rate([0, 9, 10], [15, 25, 30])
    0.5
    """
    check.within(increase, "increase", 1, check.LARGEST_SIZE, "give an increase in mm, such as 16.")
    check.sizes(negative, "negative")
    return _unless_nobody(increased(Pairs.of(first, second, counts), years, increase, negative))


def converted(pairs: Pairs, years: float, cutoff: float) -> float:
    """Return `conversion_rate` for checked pairs, or NaN if nobody was at risk."""
    return _rate(pairs, pairs.first < cutoff, pairs.second >= cutoff, years)


def increased(pairs: Pairs, years: float, increase: float, negative: float = 9) -> float:
    """Return `increase_rate` for checked pairs, or NaN if nobody was at risk."""
    return _rate(pairs, pairs.first <= negative, pairs.differences >= increase, years)


def _rate(pairs: Pairs, at_risk: Bools, infected: Bools, years: float) -> float:
    check.intervals(years, "years")
    if not at_risk.any():
        return math.nan
    return pairs.people(at_risk & infected) / pairs.people(at_risk) / years


def _unless_nobody(rate: float) -> float:
    """Return the rate. Raise `InputError` if it is NaN, which means that nobody was at risk."""
    if math.isnan(rate):
        raise InputError("nobody was negative at the first test, so nobody was at risk.", "first")
    return rate
