"""New infection counted person by person, from a retest (Narain et al. 1966, Tables 4 and 5).

Boosting by the first test inflates both rates, the conversion rate most.
"""

from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.errors import InputError
from tbxl.mirror import cutoff_scores
from tbxl.pairs import Pairs
from tbxl.typing import Bools


def conversion_rate(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    years: float = 1,
    cutoff: float = 10,
) -> float:
    """Of those under ``cutoff`` at first, the share at or above it later, divided by ``years``.

    >>> conversion_rate([0, 0, 4, 9, 15], [0, 2, 5, 10, 20], years=2)
    0.125
    """
    pairs = Pairs.of(first, second, counts)
    return _rate(pairs, cutoff_scores(pairs.first, cutoff) == 0, pairs.second >= cutoff, years)


def increase_rate(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    years: float = 1,
    increase: float = 16,
    negative: float = 9,
) -> float:
    """Of those at or under ``negative``, the share that grew by ``increase``, over ``years``.

    >>> increase_rate([0, 9, 10], [15, 25, 30])
    0.5
    """
    check.within(increase, "increase", 1, check.LARGEST_SIZE, "give an increase in mm, such as 16.")
    check.sizes(negative, "negative")
    pairs = Pairs.of(first, second, counts)
    return _rate(pairs, pairs.first <= negative, pairs.differences >= increase, years)


def _rate(pairs: Pairs, at_risk: Bools, infected: Bools, years: float) -> float:
    check.intervals(years, "years")
    if not at_risk.any():
        raise InputError("nobody was negative at the first test, so nobody was at risk.", "first")
    return pairs.people(at_risk & infected) / pairs.people(at_risk) / years
