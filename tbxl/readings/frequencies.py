"""Skin-test readings as a frequency distribution, and the score that each method gives a size."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.design import head_counts
from tbxl.core.errors import InputError
from tbxl.core.labels import numbered
from tbxl.inputs.values.measures import require_millimetres
from tbxl.typing import Bools, Floats, Ints

# Small reactions were written as 0 if the first size with any people is at most this many mm, and
# has at least this many people.
_LATEST_JUMP, _SMALLEST_JUMP = 10, 8
# This many pairs of neighbouring sizes with equal counts show that the classes were of 2 mm.
_FEWEST_EQUAL_PAIRS = 5


@dataclass(frozen=True)
class Readings:
    """The distinct sizes in order, the number of people at each, and the number not read."""

    sizes: Floats
    counts: Floats
    missing: float

    @classmethod
    def of(cls, sizes: ArrayLike, counts: ArrayLike | None) -> "Readings":
        """Check the sizes and counts, and add up the people at each distinct size."""
        size, count = check.columns(sizes=check.floats(sizes, "sizes"), counts=head_counts(counts))
        read = ~np.isnan(size) & (count > 0)
        distinct, index = numbered(size[read])
        people = check.floats(np.bincount(index, count[read]))
        require_millimetres(distinct, people, "sizes")
        check.sizes(sizes, "sizes")
        if not read.any():
            raise InputError("there are no readings. Give sizes in mm.", "sizes")
        return cls(distinct, people, float(count[np.isnan(size)].sum()))

    @property
    def tested(self) -> float:
        return float(self.counts.sum())

    def by_millimetre(self) -> Floats:
        """Return the number of people at each whole mm, from 0 to the largest size."""
        return by_millimetre(self.sizes, self.counts, int(np.ceil(self.sizes[-1])) + 1)


def by_millimetre(sizes: Floats, counts: Floats, length: int) -> Floats:
    """Return the number of people at 0, 1, 2... mm.

    A fractional size, such as the average of two readings, is split between its two neighbours.
    """
    below = np.floor(sizes).astype(np.intp)
    share = sizes - below
    lower = np.bincount(below, counts * (1 - share), length + 1)
    upper = np.bincount(below + 1, counts * share, length + 1) if share.any() else 0 * lower
    return check.floats(lower[:length] + upper[:length])


def moving_average(counts: Floats) -> Floats:
    """Return the 3-point moving average, taking the counts beyond both ends as 0."""
    return check.floats(np.convolve(np.pad(counts, 1), np.ones(3), "valid") / 3)


def recorded_from(people: Floats) -> Ints:
    """Find the smallest size above 0 that was recorded, for each row of counts by mm.

    Smaller reactions were written as 0. A first class such as "0-4", or a habit of ignoring small
    reactions, shows as a sudden jump from empty sizes to a large count. With no such jump, the
    result is 1.
    """
    if people[:, 1:2].all():
        return np.ones(len(people), dtype=np.intp)
    first = np.argmax(people[:, 1:] > 0, axis=1) + 1
    is_jump = (first <= _LATEST_JUMP) & (people[np.arange(len(people)), first] >= _SMALLEST_JUMP)
    # It is common to have nobody at 1 mm, so that counts only if the first class is 0-1 mm.
    is_jump &= (first >= 3) | ((first == 2) & joined_to_next(people)[:, 2::2].any(axis=1))
    return np.where(is_jump, first, 1)


def joined_to_next(people: Floats) -> Bools:
    """Mark each size that shares a 2 mm class evenly with the next, in rows of counts by mm."""
    joined = np.zeros(people.shape, dtype=bool)
    equal = people[:, :-1] == people[:, 1:]
    if not equal[:, 4:6].any():
        return joined
    filled = equal & (people[:, 1:] > 0)
    for start in (2, 3):
        # One pair may differ, for an open last class.
        unequal = np.count_nonzero(~equal[:, start::2], axis=1)
        filled_pairs = np.count_nonzero(filled[:, start::2], axis=1)
        paired = (filled_pairs >= _FEWEST_EQUAL_PAIRS) & (unequal <= 1)
        joined[:, start:-2:2] = equal[:, start:-1:2] & paired[:, None]
    joined[joined[:, 2::2].any(axis=1), 3::2] = False
    return joined


def cutoff_scores(sizes: Floats, cutoff: float, argument: str = "cutoff") -> Floats:
    """Return 1 for each reaction at or above the cut-off, and 0 for the others."""
    return check.floats(sizes >= check.cutoff(cutoff, argument))


def mirror_scores(sizes: Floats, mode: float, argument: str = "mode") -> Floats:
    """Return 0 for each reaction below the mode, 1 for one at it, and 2 for one above it."""
    wanted = "give a mode in whole or half millimetres, such as 17 or 17.5."
    check.require(1 <= mode <= check.LARGEST_SIZE and 2 * mode % 1 == 0, argument, mode, wanted)
    return np.sign(sizes - mode) + 1
