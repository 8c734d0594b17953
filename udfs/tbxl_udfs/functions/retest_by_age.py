"""A retest by age group, as in Tables 4 to 7 of Narain et al. (1966)."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

import tbxl
from tbxl import checks as check
from tbxl.narain import DENOMINATORS
from tbxl.pairs import Pairs
from tbxl.typing import Bools, Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import column
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.bcg import SECTION
from tbxl_udfs.functions.common import COUNTS, Table, down, left_out, note_rows
from tbxl_udfs.functions.retest import EXAMPLE, HIGHEST, LOWEST, START, STRONG_TEST, YEARS

ALL_AGES = "All ages"
AGE_STARTS = (0, 5, 10, 15, 25, 35, 45)
CUTOFFS = (8, 10, 14, 18)
INCREASES = (5, 10, 15, 20)

_FIRST = column(kinds.SIZE, "The first reading of each person, in mm.")
_SECOND = column(kinds.SIZE, "The second reading, in mm.")
_AGES = column(kinds.ANY_AGE_GROUP, "Age at the first test, in years or as an age group.")
_EXAMPLE_AGES = down(3, 7, 30, 30, 30, 30, 30, 3, 7, 30)


def class_names(starts: Sequence[int]) -> list[str]:
    names = [f"{start}-{following - 1}" for start, following in pairwise(starts)]
    return [*names, f"{starts[-1]}+"]


@cell_function(
    SECTION,
    example=(*EXAMPLE[:2], _EXAMPLE_AGES, EXAMPLE[2], 1.5),
    first=_FIRST,
    second=_SECOND,
    ages=_AGES,
    counts=COUNTS,
    years=YEARS,
    strong_test=STRONG_TEST,
    lowest=LOWEST,
    highest=HIGHEST,
    start=START,
)
def RETEST_TABLE(
    first: Floats,
    second: Floats,
    ages: Floats | None = None,
    counts: Floats | None = None,
    years: float = 1,
    strong_test: Floats | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> Table:
    """Annual rates of new infection by age group: by conversion, by increase, and by Narain.

    Conversion at 8, 10, 14 and 18 mm; increases of 5, 10, 15 and 20 mm; and Narain's estimate on
    his four denominators. Each age group has its own mode, so the groups need not sum to all ages.
    """
    check.intervals(years, "years")
    pairs = Pairs.of(first, second, counts)
    strong = None if strong_test is None else pairs.beside(strong_test, "strong_test")
    header = ["Age group", "Pairs", *(f"Conversion, {mm} mm" for mm in CUTOFFS)]
    header += [*(f"Increase, {mm} mm" for mm in INCREASES), "Mode shift", "Newly infected"]
    header += [f"{what}, {name}" for what in ("Narain", "At risk") for name in DENOMINATORS]
    table: Table = [header]
    for name, rows in _age_groups(pairs, ages, AGE_STARTS):
        group = pairs.first[rows], pairs.second[rows], pairs.counts[rows]
        rates = [_or_blank(partial(tbxl.conversion_rate, *group, years, mm)) for mm in CUTOFFS]
        rates += [_or_blank(partial(tbxl.increase_rate, *group, years, mm)) for mm in INCREASES]
        narain = tbxl.narain_incidence(
            *group, years, None if strong is None else strong[rows], 0.95, lowest, highest, start
        )
        rates += [narain.differences.mode, narain.newly_infected.value]
        rates += [*(rate.value for rate in narain.rates.values()), *narain.at_risk.values()]
        table.append([name, pairs.people(rows), *rates])
    notes = left_out(pairs.missing, "a reading missing")
    if ages is not None and (ageless := pairs.people(np.isnan(ages[pairs.rows, 0]))):
        notes.append(f"In all ages alone, with no age: {ageless:,.10g}.")
    return table + note_rows(notes)


@cell_function(
    SECTION,
    example=(*EXAMPLE[:2], down(2, 12, 22, None, None, None, None, 3, 0, 21), None, EXAMPLE[2]),
    first=_FIRST,
    second=_SECOND,
    strong_test=STRONG_TEST,
    ages=_AGES,
    counts=COUNTS,
)
def BOOSTING_TABLE(
    first: Floats,
    second: Floats,
    strong_test: Floats,
    ages: Floats | None = None,
    counts: Floats | None = None,
) -> Table:
    """The share with a rise of 16 or 20 mm, by reaction to 20 TU, age and first reading.

    If large rises grow commoner with the reaction to 20 TU, they are partly boosting of
    non-specific sensitivity, and not new infection.
    """
    pairs = Pairs.of(first, second, counts)
    strong_starts = (0, 5, 10, 15, 20)
    strong = pairs.beside(strong_test, "strong_test")
    strong_class = np.where(np.isnan(strong), -1, np.digitize(strong, strong_starts) - 1)
    groups = list(_age_groups(pairs, ages, (0, 10, 25)))
    columns = ("pairs", "rise of 16 mm", "rise of 20 mm")
    table: Table = [
        ["20 TU", "Age group", *(f"{mm} mm, {c}" for mm in ("0-4", "5-9") for c in columns)]
    ]
    for index, strong_name in enumerate(class_names(strong_starts)):
        for name, rows in groups:
            line: list[object] = [strong_name, name]
            for first_class in (0, 1):
                cell = rows & (strong_class == index) & (pairs.first // 5 == first_class)
                people = pairs.people(cell)
                rises = (pairs.people(cell & (pairs.differences >= mm)) for mm in (16, 20))
                line += [people, *(rise / people if people else np.nan for rise in rises)]
            table.append(line)
    lacking = pairs.people(np.isnan(strong) & (pairs.first < 10)) + pairs.missing
    return table + note_rows(left_out(lacking, "one of the three readings missing"))


def _age_groups(
    pairs: Pairs, ages: Floats | None, starts: Sequence[int]
) -> Iterator[tuple[str, Bools]]:
    """Each age group that has people, and then all ages."""
    if ages is not None:
        youngest = check.within(ages[:, 0], "ages", 0, check.OLDEST, "give an age in years.")
        group = np.digitize(youngest, starts)
        whole = np.isnan(youngest) | (
            group == np.digitize(np.maximum(ages[:, 1] - 1e-9, youngest), starts)
        )
        wanted = f"give ages, or groups that lie within {', '.join(class_names(starts))}."
        check.require(whole, "ages", youngest, wanted)
        for index, name in enumerate(class_names(starts), 1):
            if (rows := ((group == index) & ~np.isnan(youngest))[pairs.rows]).any():
                yield name, rows
    yield ALL_AGES, np.ones(len(pairs.first), dtype=bool)


def _or_blank(rate: Callable[[], float]) -> float:
    """A group with nobody at risk has no rate."""
    try:
        return rate()
    except tbxl.InputError:
        return np.nan
