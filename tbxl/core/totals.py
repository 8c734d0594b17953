"""Sums by group, and by pairs of groups. Groups are numbered from 0."""

import numpy as np

from tbxl.typing import Bools, Floats, Ints


def totals(groups: Ints, values: Floats | Bools | None = None, size: int = 0) -> Floats:
    """Sum ``values`` by group, or count the rows. The result has at least ``size`` groups."""
    if size == 1 and values is not None and not groups.any():
        return np.array([values.sum()], dtype=np.float64)
    return np.asarray(np.bincount(groups, values, size), dtype=np.float64)


def totals_by_pattern(
    units: Ints, patterns: Ints, amounts: Floats, vectors: Floats, size: int
) -> Floats:
    """Sum ``amounts * vectors[patterns]`` over the rows of each of ``size`` units."""
    shape = size, len(vectors)
    if size * len(vectors) < 4 * len(units) + 100_000:
        by_cell = totals(_cells(units, patterns, len(vectors)), amounts, size * len(vectors))
        return by_cell.reshape(shape) @ vectors
    from scipy.sparse import coo_array

    return np.asarray(coo_array((amounts, (units, patterns)), shape) @ vectors)


def crossed(first: Ints, second: Ints) -> tuple[Ints, Ints, Ints]:
    """Find the distinct pairs of two groupings.

    Returns the first member of each pair, the second member, and the index of each row's pair.

    >>> [each.tolist() for each in crossed(np.array([1, 0, 1]), np.array([4, 2, 4]))]
    [[0, 1], [2, 4], [1, 0, 1]]
    """
    width = int(second.max(initial=0)) + 1
    cells = _cells(first, second, width)
    if _are_few(cells):
        occurs = np.bincount(cells) > 0
        present, pair = np.flatnonzero(occurs), (np.cumsum(occurs) - 1)[cells]
    else:
        present, pair = np.unique(cells, return_inverse=True)
    return *np.divmod(present, width), pair


def pair_totals(
    first: Ints, second: Ints, width: int, *values: Floats
) -> tuple[Ints, Ints, list[Floats]]:
    """Return the distinct pairs of two groupings, and each of ``values`` summed by pair.

    Every element of ``second`` must be below ``width``.
    """
    cells = _cells(first, second, width)
    if _are_few(cells):
        present = np.flatnonzero(np.bincount(cells))
        sums = [totals(cells, each)[present] for each in values]
    else:
        present, pair = np.unique(cells, return_inverse=True)
        sums = [totals(pair, each) for each in values]
    return *np.divmod(present, width), sums


def _cells(rows: Ints, columns: Ints, width: int) -> Ints:
    """Return the flat index of each (row, column) in a table with ``width`` columns."""
    return rows if width == 1 else rows * width + columns


def _are_few(cells: Ints) -> bool:
    """Tell whether there are so few possible cells that counting is quicker than sorting."""
    return bool(cells.max(initial=0) < 4 * len(cells) + 1024)
