"""A retest by age group, as in Tables 4 to 7 of Narain et al. (1966)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.notes import Note
from tbxl.core.tables import NotedTable
from tbxl.two_tests.conversion import converted, increased
from tbxl.two_tests.differences import Band
from tbxl.two_tests.narain import DENOMINATORS, Incidence, incidence_of
from tbxl.two_tests.pairs import Pairs, unread
from tbxl.typing import Bools, Floats
from tbxl.wording import retests as say

ALL_AGES = "All ages"
AGE_STARTS = (0, 5, 10, 15, 25, 35, 45)
CUTOFFS = (8, 10, 14, 18)
INCREASES = (5, 10, 15, 20)

# A group's doubts are ignored if the upper confidence limit of its newly infected is under this.
_FEWEST_JUDGED = 25
_STRONG_STARTS, _BOOSTING_AGE_STARTS = (0, 5, 10, 15, 20), (0, 10, 25)
_FIRST_CLASSES, _RISES = {"0-4": (0, 5), "5-9": (5, 10)}, (16, 20)


def retest_table(
    first: ArrayLike,
    second: ArrayLike,
    ages: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    years: float = 1,
    strong_test: ArrayLike | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> NotedTable:
    """Tabulate annual rates of new infection by age (Narain et al. 1966, Tables 4, 5 and 7).

    Parameters
    ----------
    first, second, counts, years, strong_test, lowest, highest, start
        As in `narain_incidence`.
    ages : array_like, optional
        Age in years at the first test; or two columns, where each age group starts and ends.

    Returns
    -------
    NotedTable
        A row for each age group that has people, and one for all ages. The rates are by
        `conversion_rate` at 8, 10, 14 and 18 mm, by `increase_rate` for 5, 10, 15 and 20 mm, and
        by `narain_incidence`. Each group has its own mode, so groups need not sum to all ages.

    Examples
    --------
    >>> table = retest_table([0, 0, 0], [0, 24, 0], ages=[3, 4, 12])
    >>> table["Age group"], table["Newly infected"]
    (['0-4', '10-14', 'All ages'], [1.0, 0.0, 1.0])
    """
    pairs, band = Pairs.of(first, second, counts), Band(lowest, highest, start)
    return rates_table(pairs, ages, years, incidences(pairs, ages, years, strong_test, 0.95, band))


def boosting_table(
    first: ArrayLike,
    second: ArrayLike,
    strong_test: ArrayLike,
    ages: ArrayLike | None = None,
    counts: ArrayLike | None = None,
) -> NotedTable:
    """Tabulate large rises by the reaction to 20 TU (Narain et al. 1966, Table 6).

    Parameters
    ----------
    first, second, strong_test, ages, counts
        As in `retest_table`.

    Returns
    -------
    NotedTable
        A row for each class of reaction to 20 TU and age group. For first readings of 0-4 and
        5-9 mm it has the pairs, and the proportions that rose by 16 and by 20 mm. If these grow
        with the reaction to 20 TU, large rises are partly boosting and not new infection.

    Examples
    --------
    >>> boosting_table([0, 0], [0, 18], strong_test=[2, 3])["0-4 mm, rise of 16 mm"][0]
    0.5
    """
    return boosting_of(Pairs.of(first, second, counts), strong_test, ages)


def incidences(
    pairs: Pairs,
    ages: ArrayLike | None,
    years: float,
    strong_test: ArrayLike | None,
    level: float,
    band: Band,
    design_effect: float = 1,
) -> dict[str, Incidence]:
    """Return Narain's estimate for each age group, and for all ages."""
    return {
        name: incidence_of(pairs.among(rows), years, strong_test, level, band, design_effect)
        for name, rows in age_groups(ages, pairs.rows)
    }


def rates_table(
    pairs: Pairs, ages: ArrayLike | None, years: float, narain: dict[str, Incidence]
) -> NotedTable:
    """Return `retest_table`, from the `incidences` of the same pairs."""
    records = []
    for name, rows in age_groups(ages, pairs.rows):
        group, found = pairs.among(rows), narain[name]
        records.append(
            {
                "Age group": name,
                "Pairs": float(group.counts.sum()),
                **{f"Conversion, {mm} mm": converted(group, years, mm) for mm in CUTOFFS},
                **{f"Increase, {mm} mm": increased(group, years, mm) for mm in INCREASES},
                "Mode shift": found.differences.mode,
                "Newly infected": found.newly_infected.value,
                **{f"Narain, {each}": found.rates[each].value for each in DENOMINATORS},
                **{f"At risk, {each}": found.at_risk[each] for each in DENOMINATORS},
            }
        )
    doubts = [note for note in narain[ALL_AGES].notes if note.is_doubtful]
    notes = [
        *doubts,
        *notes_on_doubted_ages(narain),
        *unread(pairs.missing),
        *ageless(ages, pairs.rows, pairs.counts),
    ]
    return NotedTable.of_records(records, notes)


def doubted_groups(narain: dict[str, Incidence]) -> list[str]:
    """Return the age groups whose rate is doubtful: all of them, if the rate for all ages is."""
    if narain and narain[ALL_AGES].is_doubtful:
        return list(narain)
    # Among seven small groups, chance alone would fail one or two.
    return [
        name
        for name, found in narain.items()
        if found.is_doubtful and found.newly_infected.upper >= _FEWEST_JUDGED
    ]


def notes_on_doubted_ages(narain: dict[str, Incidence]) -> list[Note]:
    """Return a note on the age groups that fail a check which all ages together pass."""
    groups = doubted_groups(narain)
    return [say.FAILS_AT_AGES(groups=groups)] if groups and ALL_AGES not in groups else []


def boosting_of(pairs: Pairs, strong_test: ArrayLike, ages: ArrayLike | None) -> NotedTable:
    """Return `boosting_table` for pairs that are already checked."""
    strong = pairs.beside(strong_test, "strong_test")
    groups = dict(age_groups(ages, pairs.rows, _BOOSTING_AGE_STARTS))
    records = []
    for strong_name, (low, high) in _classes(_STRONG_STARTS).items():
        for name, rows in groups.items():
            chosen = rows[pairs.rows] & (strong >= low) & (strong < high)
            records.append({"20 TU": strong_name, "Age group": name, **_rises(pairs, chosen)})
    lacking = pairs.people(np.isnan(strong) & (pairs.first < 10)) + pairs.missing
    return NotedTable.of_records(records, [say.LACKING(people=lacking)] if lacking else [])


def class_names(starts: Sequence[int]) -> list[str]:
    """Return the names of classes that start at these numbers, such as "0-4" and "45+"."""
    names = [f"{start}-{following - 1}" for start, following in pairwise(starts)]
    return [*names, f"{starts[-1]}+"]


def age_groups(
    ages: ArrayLike | None, used: Bools, starts: Sequence[int] = AGE_STARTS
) -> Iterator[tuple[str, Bools]]:
    """Yield the name and the ``used`` rows of each age group that has any, then of all ages."""
    if ages is not None:
        youngest, oldest = _age_limits(ages, used)
        is_split = np.digitize(youngest, starts) != np.digitize(oldest, starts)
        wanted = f"give ages, or groups that lie within {', '.join(class_names(starts))}."
        check.require(~is_split, "ages", youngest, wanted)
        for name, (low, high) in _classes(starts).items():
            if (rows := used & (youngest >= low) & (youngest < high)).any():
                yield name, rows
    yield ALL_AGES, used


def ageless(ages: ArrayLike | None, used: Bools, counts: Floats) -> list[Note]:
    """Return a note on the people with no age. ``counts`` has an element for each ``used`` row."""
    people = 0 if ages is None else float(counts @ np.isnan(_age_limits(ages, used)[0][used]))
    return [say.AGELESS(people=people)] if people else []


def _age_limits(ages: ArrayLike, used: Bools) -> tuple[Floats, Floats]:
    """Return the youngest and the oldest age of each row. They are equal for a single age."""
    given = check.floats(ages, "ages")
    starts, ends = given.T if given.ndim == 2 and given.shape[1] == 2 else (given, given)
    youngest = check.columns(first=check.floats(used), ages=starts)[1]
    check.within(youngest, "ages", 0, check.OLDEST, "give an age in years.")
    # A group ends just short of the next one's start.
    return youngest, np.maximum(ends - 1e-9, youngest)


def _classes(starts: Sequence[int]) -> dict[str, tuple[float, float]]:
    """Return the start and the end of each class, by its name."""
    return dict(zip(class_names(starts), pairwise([*starts, np.inf]), strict=True))


def _rises(pairs: Pairs, chosen: Bools) -> dict[str, float]:
    """Return the number of pairs and the proportions with large rises, by class of first size."""
    record = {}
    for name, (low, high) in _FIRST_CLASSES.items():
        cell = chosen & (pairs.first >= low) & (pairs.first < high)
        record[f"{name} mm, pairs"] = people = pairs.people(cell)
        for mm in _RISES:
            rose = pairs.people(cell & (pairs.differences >= mm))
            record[f"{name} mm, rise of {mm} mm"] = rose / people if people else np.nan
    return record
