"""Which groups to leave out, so that no small group is shown or can be found by subtraction.

A group is a set of people, and a table shows sums over such sets. A set that is not shown can be
recovered exactly if it is a linear combination of the sets that are. That covers a total less the
other groups, a margin less the other cells of a crossed grouping, and a province less its other
schools. The test needs only the number of people that each pair of sets shares.
"""

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from tbxl.core.labels import Labels
from tbxl.core.totals import totals
from tbxl.typing import Bools, Floats, Ints
from tbxl.wording.survey import NO_GROUP

# A grouping's title, and one group's name.
GroupKey = tuple[str, Hashable]
# What is left of a set that the others cannot make up is at least a large part of one person.
_ROUNDING = 1e-4


def to_withhold(
    groupings: Mapping[str, Labels],
    people: Floats,
    smallest: float,
    already: Collection[GroupKey] = (),
) -> frozenset[GroupKey]:
    """Return the groups that have too few of these people, and the others that would reveal them.

    The total of all the people is taken as shown. ``already`` are withheld for another reason.
    """
    keys = [(title, name) for title, labels in groupings.items() for name in labels.names]
    by_grouping = (totals(g.groups + 1, people, len(g.names) + 1)[1:] for g in groupings.values())
    sizes = np.concatenate([[], *by_grouping])
    is_small = (sizes > 0) & (sizes < smallest)
    if not is_small.any():
        return frozenset(key for key in keys if key in already)

    # The total is the last set, and a grouping of its own.
    shared = _shared([*groupings.values(), Labels(np.zeros(len(people)), [""])], people)
    counts = [len(labels.names) for labels in groupings.values()]
    owners = np.repeat(np.arange(len(counts) + 1), [*counts, 1])
    if people.sum() < smallest:
        return frozenset(keys)
    hidden = np.append(is_small | np.array([key in already for key in keys]), False)
    # Nobody can tell who has a blank label, so no other group is given up to protect them.
    is_named = np.array([*(name != NO_GROUP() for _, name in keys), True])
    while True:
        small_sets = _small_sets(shared, owners, hidden, smallest)
        secrets = [members for members in small_sets if is_named[members].any()]
        revealing = _revealing(secrets, shared, owners, hidden)
        if not revealing:
            break
        hidden[revealing] = True
    return frozenset(key for key, is_hidden in zip(keys, hidden, strict=False) if is_hidden)


def _shared(groupings: list[Labels], people: Floats) -> Floats:
    """Return the number of people who are in both of each pair of groups."""
    starts = np.cumsum([0, *(len(labels.names) for labels in groupings)])
    shared = np.zeros((starts[-1], starts[-1]))
    for i, j in combinations_with_replacement(range(len(groupings)), 2):
        height, width = len(groupings[i].names) + 1, len(groupings[j].names) + 1
        cells = (groupings[i].groups + 1) * width + groupings[j].groups + 1
        block = totals(cells, people, height * width).reshape(height, width)[1:, 1:]
        shared[starts[i] : starts[i + 1], starts[j] : starts[j + 1]] = block
        shared[starts[j] : starts[j + 1], starts[i] : starts[i + 1]] = block.T
    return shared


def _revealing(secrets: list[list[int]], shared: Floats, owners: Ints, hidden: Bools) -> list[int]:
    """For each secret set that can be recovered, choose a shown group that is needed for that."""
    sizes = np.diag(shared)
    shown = np.flatnonzero(~hidden & (sizes > 0))
    inverse = np.linalg.pinv(shared[np.ix_(shown, shown)], 1e-12, hermitian=True)
    chosen: set[int] = set()
    for members in secrets:
        overlaps = shared[:, members][shown].sum(axis=1)
        factors = inverse @ overlaps
        if sizes[members].sum() - factors @ overlaps > _ROUNDING:
            continue
        # Small factors only spread the total over the other groupings. The total itself stays.
        groups, parts = shown[:-1], np.abs(factors[:-1])
        needed = groups[parts > parts.max(initial=0) / 2].tolist()
        # A group that is chosen already may be enough, and the next pass will tell.
        if needed and chosen.isdisjoint(needed):
            own = [at for at in needed if owners[at] == owners[members[0]]]
            chosen.add(min(own or needed, key=lambda at: sizes[at]))
    return sorted(chosen)


def _small_sets(
    shared: Floats, owners: Ints, hidden: Bools, smallest: float
) -> Iterator[list[int]]:
    """Yield each small group, and each small remainder of one grouping within a shown set."""
    sizes = np.diag(shared)
    small = np.flatnonzero(hidden & (sizes > 0) & (sizes < smallest))
    yield from ([at] for at in small.tolist())
    for owner in np.unique(owners[small]):
        own = small[owners[small] == owner]
        is_inside = shared[np.ix_(~hidden, own)] > sizes[own] - _ROUNDING
        for inside in np.unique(is_inside, axis=0):
            if inside.sum() > 1 and sizes[own[inside]].sum() < smallest:
                yield own[inside].tolist()


def without_small_rows(
    rows: Sequence[Sequence[Any]], total: str, smallest: float
) -> list[list[Any]]:
    """Blank the small groups of a table whose columns start with a group and its people.

    ``total`` is the name of the row for everyone. Rows that hold no number of people are kept.
    """
    groups = [row for row in rows if row[0] != total and isinstance(row[1], float | int)]
    labels = Labels(np.arange(len(groups), dtype=np.float64), [row[0] for row in groups])
    people = np.array([row[1] for row in groups], dtype=np.float64)
    hidden = {name for _, name in to_withhold({"": labels}, people, smallest)}
    return [[row[0], *[""] * (len(row) - 1)] if row[0] in hidden else list(row) for row in rows]
