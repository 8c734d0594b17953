"""Checks on arguments, shared by the estimators. NaN stands for a missing value."""

from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike

from tbxl.core import arrays
from tbxl.core.arrays import floats as floats
from tbxl.core.errors import InputError
from tbxl.typing import Floats

# The range of ages, in years. Below it there has been no time to be infected, so the risk is
# undefined.
YOUNGEST, OLDEST = 1e-3, 120.0
# The largest size in mm is below 77, 88 and 99, which are codes for a missing reading.
LARGEST_SIZE = 75.0
MOST_PEOPLE = 1e10


def require(ok: ArrayLike, argument: str, values: ArrayLike, wanted: str) -> None:
    """Raise InputError for the elements of ``values`` where ``ok`` is false, if there are any."""
    ok = np.asarray(ok)
    if ok.all():
        return
    if np.ndim(values) == 0:
        raise InputError(wanted, argument, [np.asarray(values).item()])
    ok, values = np.broadcast_arrays(ok, values)
    rows = np.flatnonzero(~ok)
    raise InputError(wanted, argument, values.ravel()[rows].tolist(), rows.tolist())


def within(values: ArrayLike, argument: str, low: float, high: float, wanted: str) -> Floats:
    """Check that values are from ``low`` to ``high`` or missing, and return them as floats."""
    array = floats(values, argument)
    require(~((array < low) | (array > high)), argument, array, wanted)
    return array


def proportions(values: ArrayLike, argument: str) -> Floats:
    """Check proportions, which must be from 0 to 1."""
    wanted = "give a fraction from 0 to 1. If this is a percentage, type it with its % sign."
    return within(values, argument, 0, 1, wanted)


def declines(values: ArrayLike, argument: str = "decline") -> Floats:
    """Check annual declines, which must be between -1 and 1. A rise is negative."""
    wanted = (
        "give the annual decline as a fraction between -1 and 1, such as 5%. A rise is negative."
    )
    return within(values, argument, -1 + 1e-9, 1 - 1e-9, wanted)


def ages(values: ArrayLike, argument: str) -> Floats:
    """Check mean ages in years, which must be from `YOUNGEST` to `OLDEST`."""
    wanted = f"give a mean age in years, above 0 and up to {OLDEST:g}."
    return within(values, argument, YOUNGEST, OLDEST, wanted)


def years(values: ArrayLike, argument: str) -> Floats:
    """Check calendar years, which must be from 1800 to 2200."""
    return within(values, argument, 1800, 2200, "give a calendar year, such as 1975.5.")


def intervals(values: ArrayLike, argument: str) -> Floats:
    """Check time intervals, which must be from 0.001 to 100 years."""
    return within(values, argument, 0.001, 100, "give the interval in years, such as 1.5.")


def counts(values: ArrayLike, argument: str) -> Floats:
    """Check numbers of people, which must be from 0 to `MOST_PEOPLE`."""
    return within(values, argument, 0, MOST_PEOPLE, "give a number of people, 0 or more.")


def weights(values: ArrayLike, argument: str) -> Floats:
    """Check weights, which must be positive and finite."""
    return within(values, argument, 1e-30, 1e30, "give a weight above 0.")


def sizes(values: ArrayLike, argument: str) -> Floats:
    """Check reaction sizes, which must be from 0 to `LARGEST_SIZE` mm and not True or False."""
    wanted = (
        f"give a size from 0 to {LARGEST_SIZE:g} mm. If this is a code for no reading, clear it."
    )
    array = arrays.plain(values)
    if arrays.has_flags(array):
        raise InputError("give sizes in mm, not True or False.", argument)
    return within(array, argument, 0, LARGEST_SIZE, wanted)


def cutoff(value: float, argument: str = "cutoff") -> float:
    """Check a cut-off, which must be from 1 to `LARGEST_SIZE` mm."""
    require(1 <= value <= LARGEST_SIZE, argument, value, "give a cut-off in mm, such as 10.")
    return value


def below_open_class(threshold: float, open_from: float | None, argument: str) -> None:
    """Raise InputError if a cut-off or mode lies in an open-ended class such as "20+".

    The data would not show who is above it.
    """
    if open_from is not None:
        wanted = f"give a size below the open last class, which starts at {open_from:g} mm."
        require(threshold < open_from, argument, threshold, wanted)


def design_effects(values: ArrayLike) -> Floats:
    """Check design effects, which must be from 0.1 to 1000."""
    wanted = "give a design effect from 0.1 to 1000; it is 1 for a simple random sample."
    return within(values, "design_effect", 0.1, 1000, wanted)


def infected_of_tested(infected: ArrayLike, tested: ArrayLike) -> tuple[Floats, Floats]:
    """Check the numbers infected and tested. The first must not exceed the second."""
    cases = counts(infected, "infected")
    people = within(tested, "tested", 1, MOST_PEOPLE, "give the number read, 1 or more.")
    require(
        ~(cases > people), "infected", cases, "that is more than were tested. Check both numbers."
    )
    return cases, people


def level(value: float) -> float:
    """Check a confidence level, which must be at least 0.5 and below 1."""
    wanted = "give a confidence level from 0.5 to under 1, such as 95%."
    require(0.5 <= value < 1 - 1e-9, "level", value, wanted)
    return value


def choice(value: str, argument: str, options: Collection[str]) -> str:
    """Check that a value is one of ``options``."""
    require(value in options, argument, value, f"give one of {', '.join(options)}.")
    return value


def side(value: str) -> str:
    """Check the side of a confidence interval."""
    require(value in ("lower", "upper"), "side", value, 'give "lower" or "upper", in quotes.')
    return value


def columns(**named: Floats) -> list[Floats]:
    """Check that the arrays are columns of equal length, and repeat any scalar to that length."""
    lengths = {name: len(array) for name, array in named.items() if array.ndim}
    if any(array.ndim > 1 for array in named.values()) or len(set(lengths.values())) > 1:
        found = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise InputError(f"give one column for each argument, all of equal length: {found}.")
    return list(np.broadcast_arrays(*map(np.atleast_1d, named.values())))


def complete_rows(**named: Floats) -> list[Floats]:
    """Return the columns without their empty rows. Raise InputError for a partly filled row."""
    lined_up = columns(**named)
    used = np.zeros(len(lined_up[0]), dtype=bool)
    any_column = any(array.ndim for array in named.values())
    for given, array in zip(named.values(), lined_up, strict=True):
        if given.ndim or not any_column:
            used |= ~np.isnan(array)
    for name, array in zip(named, lined_up, strict=True):
        require(~(used & np.isnan(array)), name, array, "fill it in, or clear the whole row.")
    return [array[used] for array in lined_up]
