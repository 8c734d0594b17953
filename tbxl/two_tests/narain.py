"""The newly infected, from the distribution of differences (Narain et al. 1966).

Reading error and boosting spread the differences evenly about their mode. New infection adds a
bulge far to the right, so its size is what remains when the left tail is reflected onto it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate, normal_quantile
from tbxl.core.notes import Note
from tbxl.core.tables import NotedTable, fit_table
from tbxl.two_tests import narain_checks
from tbxl.two_tests.differences import Band, differences_of
from tbxl.two_tests.differences import Differences as Differences
from tbxl.two_tests.pairs import Pairs, unread
from tbxl.wording import retests as say

# Table 7's four ways to count those at risk.
DENOMINATORS = ("0-9 mm", "0-4 mm", "0-4 mm to 20 TU", "uninfected at both tests")

# If more than this proportion of negatives have no 20 TU reading, that denominator is not used.
_MOST_WITHOUT_STRONG = 0.1


@dataclass(frozen=True, repr=False)
class Incidence:
    """The result of `narain_incidence`. It prints as a table.

    ``rates`` and ``at_risk`` have an entry for each of `DENOMINATORS`.
    """

    newly_infected: Estimate
    rates: dict[str, Estimate]
    at_risk: dict[str, float]
    differences: Differences
    notes: tuple[Note, ...]

    @property
    def is_doubtful(self) -> bool:
        return any(note.is_doubtful for note in self.notes)

    @property
    def table(self) -> NotedTable:
        quantities: dict[str, Estimate | float] = {
            "Newly infected": self.newly_infected,
            "Mode shift": self.differences.mode,
            "Excess mean": self.differences.excess_mean,
            "Excess SD": self.differences.excess_sd,
            **{f"Annual rate, {name}": rate for name, rate in self.rates.items()},
            **{f"At risk, {name}": people for name, people in self.at_risk.items()},
        }
        return fit_table(quantities, [*self.notes, *unread(self.differences.missing)])

    def __repr__(self) -> str:
        return repr(self.table)


def narain_differences(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> Differences:
    """Tabulate the differences between two tests (Narain et al. 1966, Figure 3).

    Parameters
    ----------
    first, second : array_like
        Each person's two readings, in mm.
    counts : array_like, optional
        The number of people in each row.
    lowest, highest : float, optional
        Only pairs whose mean is from ``lowest`` to under ``highest`` count.
    start : float, optional
        The increase at which the bulge starts, in whole mm.

    Returns
    -------
    Differences

    Notes
    -----
    The mode m is that of the 3-point moving average below ``start``. From ``start`` up,
    excess(d) = observed(d) - observed(2m - d). The paper fits its normal curve by eye; this one
    has the mean and SD of the excess.

    Examples
    --------
    >>> narain_differences([14, 14, 14, 0], [17, 18, 19, 24], [20, 50, 20, 9]).mode
    4.0
    """
    return differences_of(Pairs.of(first, second, counts), Band(lowest, highest, start))


def narain_infected(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> float:
    """Estimate the number newly infected: the differences' right tail minus their left tail.

    Parameters
    ----------
    first, second, counts, lowest, highest, start
        As in `narain_differences`.

    Returns
    -------
    float
        The estimate alone; a negative one is refused. `narain_incidence` says if it is doubtful.

    Examples
    --------
    >>> narain_infected([14, 14, 14, 20, 0], [17, 18, 19, 10, 24], [20, 50, 20, 2, 9])
    7.0
    """
    found = narain_differences(first, second, counts, lowest, highest, start)
    if found.right_tail < found.left_tail:
        raise InputError(say.NO_BULGE().lower())
    return found.right_tail - found.left_tail


def narain_incidence(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    years: float = 1,
    strong_test: ArrayLike | None = None,
    level: float = 0.95,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
    design_effect: float = 1,
) -> Incidence:
    """Estimate the annual rate of infection on each denominator of Narain et al. (1966, Table 7).

    Parameters
    ----------
    first, second, counts, lowest, highest, start
        As in `narain_differences`.
    years : float, optional
        The time between the tests.
    strong_test : array_like, optional
        Each person's reading with 20 TU at the first round.
    level : float, optional
        The confidence level.
    design_effect : float, optional
        How many times a cluster sample multiplies the variance.

    Returns
    -------
    Incidence
        Its notes say whether the data contradict the method, and how far the count would move.

    Notes
    -----
    rate = (right tail - left tail) / at risk / years. The limits take the tails as Poisson
    counts, and the mode and denominators as known. The band leaves out some of the newly
    infected, such as one who goes from 0 to 18 mm, so the upper limit counts such pairs too.

    Examples
    --------
    >>> found = narain_incidence([0, 14, 0], [0, 18, 24], [980, 100, 20], years=2)
    >>> found.rates["0-9 mm"].value
    0.01
    """
    pairs = Pairs.of(first, second, counts)
    return incidence_of(
        pairs, years, strong_test, level, Band(lowest, highest, start), design_effect
    )


def incidence_of(
    pairs: Pairs,
    years: float,
    strong_test: ArrayLike | None,
    level: float,
    band: Band,
    design_effect: float = 1,
) -> Incidence:
    """Return `narain_incidence` for pairs that are already checked."""
    check.intervals(years, "years")
    found = differences_of(pairs, band)
    whole = differences_of(pairs, replace(band, lowest=0), found.mode)
    effect = float(check.design_effects(design_effect))
    infected = _difference_of_counts(found.right_tail, found.left_tail, level, effect)
    most = _difference_of_counts(whole.right_tail, whole.left_tail, level, effect).upper
    infected = replace(infected, upper=float(np.fmax(infected.upper, most)))

    negative_to_strong, notes = _negative_to_20_tu(pairs, strong_test)
    people = (
        pairs.people(pairs.first < 10),
        pairs.people(pairs.first < 5),
        negative_to_strong,
        pairs.people(pairs.means < band.lowest) + infected.value,
    )
    at_risk = dict(zip(DENOMINATORS, people, strict=True))
    rates = {name: infected.times(1 / (n * years) if n else np.nan) for name, n in at_risk.items()}
    if infected.value == 0:
        notes.append(say.NO_BULGE())
    elif infected.lower == 0:
        notes.append(say.CHANCE_BULGE())
    notes += narain_checks.notes_on(pairs, band, found, whole)
    return Incidence(infected, rates, at_risk, found, tuple(notes))


def _negative_to_20_tu(pairs: Pairs, strong_test: ArrayLike | None) -> tuple[float, list[Note]]:
    """Count the people with under 5 mm to 20 TU, and return notes on missing readings.

    The count is NaN if there is no such test, or if too many people lack it.
    """
    if strong_test is None:
        return np.nan, []
    sizes = pairs.beside(strong_test, "strong_test")
    lacking = pairs.people(np.isnan(sizes) & (pairs.first < 5))
    if lacking > _MOST_WITHOUT_STRONG * pairs.people(pairs.first < 5):
        return np.nan, [say.MANY_LACK_STRONG(people=lacking)]
    return pairs.people(sizes < 5), [say.SOME_LACK_STRONG(people=lacking)] if lacking else []


def _difference_of_counts(
    right: float, left: float, level: float, design_effect: float
) -> Estimate:
    """Return the difference of two Poisson counts, with its confidence interval.

    The score intervals of the counts are combined as Newcombe combines those of proportions.
    """
    z = normal_quantile(level) * np.sqrt(design_effect)
    counts = np.array([right, left])
    half_width = z * np.sqrt(counts + z * z / 4)
    below, above = half_width - z * z / 2, half_width + z * z / 2
    margins = np.array([0, -np.hypot(below[0], above[1]), np.hypot(above[0], below[1])])
    value, lower, upper = np.maximum(right - left + margins, 0).tolist()
    # A left tail far above the right contradicts the method, and sets no upper limit.
    return Estimate(value, lower, upper or np.nan)
