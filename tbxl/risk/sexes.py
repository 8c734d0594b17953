"""Which rows of a list of surveys are one survey, split by sex."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from tbxl.core.text import folded
from tbxl.inputs.count_rows import total_among
from tbxl.inputs.vocabulary import BOTH_SEXES
from tbxl.typing import Bools, Floats

# The mean ages of boys and girls of one age group differ by less.
_SAME_AGE = 0.9


def pools_of_sexes(
    surveys: Sequence[Hashable], sexes: Sequence[str], ages: Floats, tested: Floats, used: Bools
) -> Iterator[tuple[list[int], int | None]]:
    """Rows of one survey and age that differ in sex, and the one that is their total, if any."""
    ages = np.nan_to_num(ages, nan=-1)
    pools: dict[Hashable, list[list[int]]] = {}
    for row in np.argsort(ages, kind="stable").tolist():
        if not used[row]:
            continue
        own = pools.setdefault(surveys[row], [])
        last = own[-1] if own else []
        is_same_age = bool(last) and ages[row] - ages[last[0]] < _SAME_AGE
        if is_same_age and all(sexes[other] != sexes[row] for other in last):
            last.append(row)
        else:
            own.append([row])
    for own in pools.values():
        for members in map(sorted, own):
            if len(members) > 1:
                yield members, _total(members, sexes, tested)


def _total(members: list[int], sexes: Sequence[str], tested: Floats) -> int | None:
    summed = total_among(tested[members])
    if summed is not None:
        return members[summed]
    return next((row for row in members if folded(sexes[row]) in BOTH_SEXES), None)
