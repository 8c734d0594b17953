"""Prevalence from tests before and after BCG (ten Dam and Hitze 1980).

BCG enlarges the reaction of everyone but the infected, whose second reaction differs from the
first by reading error alone: as often up as down.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate, mean_score
from tbxl.core.notes import Note
from tbxl.core.tables import NotedTable
from tbxl.two_tests import ten_dam_checks
from tbxl.two_tests.pairs import Pairs, unread
from tbxl.typing import Bools, Floats


@dataclass(frozen=True, repr=False)
class TenDamCount:
    """The result of `ten_dam_count`.

    The arrays have one element for each size at the first test. ``tested`` includes ``left_out``.
    """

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
    notes: tuple[Note, ...] = ()

    @property
    def is_doubtful(self) -> bool:
        return any(note.is_doubtful for note in self.notes)

    @property
    def table(self) -> NotedTable:
        """A row for each first size, and then the rows Total, Prevalence, Lower and Upper."""
        columns = {
            "Tested": self.tested,
            "Left out": self.left_out,
            "Under diagonal": self.under,
            "On diagonal": self.on_diagonal,
            "Above diagonal": self.above,
            "Infected": self.infected,
            "10 mm rule": self.ten_mm_positive,
        }
        ours, rule, gap = self.prevalence, self.ten_mm_prevalence, [np.nan] * 5
        rows = [
            *np.column_stack([self.first_sizes, *columns.values()]).tolist(),
            ["Total", *(float(values.sum()) for values in columns.values())],
            ["Prevalence", *gap, ours.value, rule.value],
            ["Lower", *gap, ours.lower, rule.lower],
            ["Upper", *gap, ours.upper, rule.upper],
        ]
        return NotedTable(("First size", *columns), rows, (*self.notes, *unread(self.missing)))

    def __repr__(self) -> str:
        return repr(self.table)


def ten_dam_count(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    small: float = 5,
    level: float = 0.95,
    design_effect: float = 1,
) -> TenDamCount:
    """Count the infected at each first size, and their prevalence (ten Dam and Hitze 1980).

    Parameters
    ----------
    first, second : array_like
        Each person's readings before and after BCG, in mm. If many more reactions fell than
        rose, the two were probably swapped, and they are refused.
    counts : array_like, optional
        The number of people in each row.
    small : float, optional
        Pairs under this size that did not grow are left out, as failed vaccinations (the paper
        names no number). So are reactions that fell to 0.
    level : float, optional
        The confidence level.
    design_effect : float, optional
        How many times a cluster sample multiplies the variance.

    Returns
    -------
    TenDamCount
        Its notes say whether the data contradict the method, and how far a shift between readers
        would move the prevalence. The 10 mm rule is applied to everyone's first test.

    Notes
    -----
    For each first size, with people on, under and above the diagonal of the correlation table,

        infected = on + under + min(above, under).

    The minimum biases the count downwards, by chance and by regression to the mean. Over the whole
    table the reactions of the infected rise as often as they fall, so on + 2·under has no such
    bias, and the upper limit is taken from that count. The lower limit keeps the failed
    vaccinations among those tested, and allows for the uninfected whose small rise was misread as
    none: 1 for every 16 more who rose by 3 to 5 mm than fell as much. Both limits are Wilson's,
    for a person who counts 0, 1 or 2 times.

    Examples
    --------
    >>> count = ten_dam_count([0, 18, 18, 18], [12, 17, 18, 20], [90, 2, 3, 5])
    >>> print(count.infected, count.prevalence.value)
    [0. 7.] 0.07
    """
    check.sizes(small, "small")
    pairs = Pairs.of(first, second, counts)
    ten_dam_checks.refuse_swapped(pairs)
    kept = _kept(pairs, small)
    if not kept.any():
        raise InputError(
            "every pair is left out, because it stayed small or fell to 0. Check the order of "
            "the tests."
        )
    sizes, row = np.unique(pairs.first, return_inverse=True)
    change = np.sign(pairs.differences)

    def by_row(chosen: ArrayLike) -> Floats:
        return check.floats(np.bincount(row, pairs.counts * np.asarray(chosen)))

    under, on_diagonal, above = (by_row(kept & (change == side)) for side in (-1, 0, 1))
    # A pair scores 2 under the diagonal, 1 on it, and 0 above it.
    mirrored = np.where(kept, 1 - change, 0)
    scores = np.where((above > under)[row], mirrored, kept)
    failed = ~kept & (pairs.first < small)
    least = mean_score(scores, pairs.counts * (kept | failed), design_effect, level).lower
    prevalence = replace(
        mean_score(scores, pairs.counts * kept, design_effect, level),
        lower=max(least - _barely_enlarged(pairs) / 16 / pairs.people(kept), 0),
        upper=mean_score(mirrored, pairs.counts * kept, design_effect, level).upper,
    )
    return TenDamCount(
        first_sizes=sizes,
        tested=by_row(True),
        left_out=by_row(~kept),
        under=under,
        on_diagonal=on_diagonal,
        above=above,
        infected=by_row(scores),
        ten_mm_positive=by_row(pairs.first >= 10),
        prevalence=prevalence,
        ten_mm_prevalence=mean_score(
            check.floats(pairs.first >= 10), pairs.counts, design_effect, level
        ),
        missing=pairs.missing,
        notes=tuple(ten_dam_checks.notes_on(pairs, kept, failed, scores)),
    )


def ten_dam_prevalence(
    first: ArrayLike, second: ArrayLike, counts: ArrayLike | None = None, small: float = 5
) -> float:
    """Estimate the prevalence of infection at the first test (ten Dam and Hitze 1980).

    Parameters
    ----------
    first, second, counts, small
        As in `ten_dam_count`.

    Returns
    -------
    float
        The estimate alone. `ten_dam_count` gives its interval, and says if it is doubtful.

    Examples
    --------
    >>> ten_dam_prevalence([0, 18, 18, 18], [12, 17, 18, 20], [90, 2, 3, 5])
    0.07
    """
    return ten_dam_count(first, second, counts, small).prevalence.value


def _barely_enlarged(pairs: Pairs) -> float:
    """Return the number of rises of 3 to 5 mm minus the number of such falls, at least 0."""
    slight = (np.abs(pairs.differences) >= 3) & (np.abs(pairs.differences) <= 5)
    return max(float(pairs.counts @ (np.sign(pairs.differences) * slight)), 0)


def _kept(pairs: Pairs, small: float) -> Bools:
    """Mark the pairs that count: all but those that fell to 0, or were small and did not grow."""
    vanished = (pairs.second == 0) & (pairs.first > 0)
    stayed_small = (pairs.differences <= 0) & (pairs.first < small)
    kept: Bools = ~(vanished | stayed_small)
    return kept
