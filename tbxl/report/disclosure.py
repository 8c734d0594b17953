"""Which groups to leave out, so that no small group is shown or can be found by subtraction.

A group is a set of people, and a table shows sums over such sets. A set that is not shown can be
recovered exactly if it is a linear combination of the sets that are. That covers a total less the
other groups, a margin less the other cells of a crossed grouping, and a province less its other
schools. The test needs only the number of people that each pair of sets shares.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from tbxl.core.labels import Labels
from tbxl.core.totals import totals
from tbxl.typing import Bools, Floats, Ints
from tbxl.wording.survey import NO_GROUP

# A group is identified by its grouping's title and its own name.
GroupKey = tuple[str, Hashable]
# A smaller residual is rounding error. If a set cannot be recovered from the others, its residual
# is at least a large fraction of one person.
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
    if people.sum() < smallest:
        return frozenset(keys)
    # The total is the last set, and a grouping of its own.
    shared = _shared([*groupings.values(), Labels(np.zeros(len(people)), [""])], people)
    counts = [len(labels.names) for labels in groupings.values()]
    owners = np.repeat(np.arange(len(counts) + 1), [*counts, 1])
    sizes = np.diag(shared)
    is_small = (sizes > 0) & (sizes < smallest)
    hidden = is_small | np.array([*(key in already for key in keys), False])
    # Nobody can identify the people with a blank label, so no other group is withheld for them.
    is_blank = np.array([*(name == NO_GROUP() for _, name in keys), False])
    while True:
        revealing = _with_small_remainder(shared, owners, hidden, is_blank, smallest)
        revealing = revealing or _revealing(is_small & ~is_blank, shared, owners, hidden)
        if not revealing:
            return frozenset(key for key, is_hidden in zip(keys, hidden, strict=False) if is_hidden)
        hidden[revealing] = True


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


def _with_small_remainder(
    shared: Floats, owners: Ints, hidden: Bools, is_blank: Bools, smallest: float
) -> list[int]:
    """Find a group to withhold where subtraction would leave only a few people.

    This happens if a shown set consists of shown groups of one grouping and a few other people.
    Return the smallest of those groups, since withholding it makes the remainder larger. Return an
    empty list if there is no such set.
    """
    sizes = np.diag(shared)
    is_shown = ~hidden & (sizes > 0)
    for owner in np.unique(owners):
        own = np.flatnonzero((owners == owner) & is_shown)
        holds = shared[:, own] > sizes[own] - _ROUNDING
        left = sizes - holds @ sizes[own]
        blanks = shared[:, (owners == owner) & is_blank & hidden].sum(axis=1)
        is_few = (left > blanks + _ROUNDING) & (left < smallest) & is_shown & holds.any(axis=1)
        if is_few.any():
            inside = own[holds[is_few.argmax()]]
            return [int(inside[sizes[inside].argmin()])]
    return []


def _revealing(is_secret: Bools, shared: Floats, owners: Ints, hidden: Bools) -> list[int]:
    """Choose a shown group to withhold for each secret group that could be recovered."""
    if not is_secret.any():
        return []
    sizes = np.diag(shared)
    shown = np.flatnonzero(~hidden & (sizes > 0))
    inverse = np.linalg.pinv(shared[np.ix_(shown, shown)], 1e-12, hermitian=True)
    chosen: set[int] = set()
    for secret in np.flatnonzero(is_secret):
        factors = inverse @ shared[shown, secret]
        if sizes[secret] - factors @ shared[shown, secret] > _ROUNDING:
            continue
        # Small factors only spread the total over the other groupings. The total is never withheld.
        groups, parts = shown[:-1], np.abs(factors[:-1])
        needed = groups[parts > parts.max(initial=0) / 2].tolist()
        # A group that is already chosen may be enough. The next pass checks that.
        if needed and chosen.isdisjoint(needed):
            own = [at for at in needed if owners[at] == owners[secret]]
            chosen.add(min(own or needed, key=lambda at: sizes[at]))
    return sorted(chosen)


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
