"""Prevalence from tests before and after BCG (ten Dam and Hitze 1980).

BCG enlarges the reaction of everyone but the infected, whose second reaction differs from the
first by reading error alone: as often up as down.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.errors import InputError
from tbxl.limits import Estimate, mean_score
from tbxl.mirror import cutoff_prevalence
from tbxl.pairs import Pairs
from tbxl.typing import Floats


@dataclass(frozen=True)
class TenDamCount:
    """The arrays have one element for each first size. ``tested`` includes ``left_out``."""

    first_sizes: Floats
    tested: Floats
    left_out: Floats
    under: Floats
    on_diagonal: Floats
    above: Floats
    infected: Floats
    ten_mm_positive: Floats
    prevalence: Estimate
    ten_mm_prevalence: Estimate
    missing: float


def ten_dam_count(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    small: float = 5,
    level: float = 0.95,
) -> TenDamCount:
    """For each first size: those on the diagonal, those under it, and as many above it.

    Left out of numerator and denominator are reactions that fell to 0, and pairs on or under
    the diagonal with both under ``small`` mm (the paper names no number). The 10 mm rule is
    applied to the first test of everyone with both readings.

    >>> count = ten_dam_count([0, 18, 18, 18], [12, 17, 18, 20], [90, 2, 3, 5])
    >>> print(count.infected, count.prevalence.value)
    [0. 7.] 0.07
    """
    check.sizes(small, "small")
    pairs = Pairs.of(first, second, counts)
    sizes, row = np.unique(pairs.first, return_inverse=True)
    change = np.sign(pairs.second - pairs.first)
    vanished = (pairs.second == 0) & (pairs.first > 0)
    kept = ~(vanished | ((change <= 0) & (pairs.first < small)))
    if not kept.any():
        raise InputError("every pair is left out, as small or fallen to 0. Check the tests' order.")

    def by_row(chosen: ArrayLike) -> Floats:
        return check.floats(np.bincount(row, pairs.counts * np.asarray(chosen)))

    under, on_diagonal, above = (by_row(kept & (change == side)) for side in (-1, 0, 1))
    # In a row that has more above the diagonal than under it, each one under counts twice.
    doubled = (above > under)[row]
    scores = np.where(doubled, 1 - change, 1)
    return TenDamCount(
        first_sizes=sizes,
        tested=by_row(True),
        left_out=by_row(~kept),
        under=under,
        on_diagonal=on_diagonal,
        above=above,
        infected=on_diagonal + under + np.minimum(above, under),
        ten_mm_positive=by_row(pairs.first >= 10),
        prevalence=mean_score(scores[kept], pairs.counts[kept], level=level),
        ten_mm_prevalence=cutoff_prevalence(pairs.first, pairs.counts, level=level),
        missing=pairs.missing,
    )


def ten_dam_prevalence(
    first: ArrayLike, second: ArrayLike, counts: ArrayLike | None = None, small: float = 5
) -> float:
    """The prevalence of infection at the first test, by `ten_dam_count`."""
    return ten_dam_count(first, second, counts, small).prevalence.value
