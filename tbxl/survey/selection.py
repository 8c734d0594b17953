"""Selection of the clusters that a survey will visit."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.tables import Table

COLUMNS = ("Cluster", "Size", "Hits", "Probability", "Weight")


def select_clusters(sizes: ArrayLike, number: float, start: float) -> Table:
    """Draw a systematic sample of clusters, with probability proportional to size.

    Parameters
    ----------
    sizes
        The number of people in each cluster. Their order matters: sorted by region, the sample
        is spread over the regions.
    number
        How many to draw. A cluster larger than the interval can be hit more than once.
    start
        A random number from 0 to 1. The same one repeats the draw.

    Returns
    -------
    Table
        A row for each of ``sizes``: Cluster (its place, from 1), Size, Hits, Probability of being
        drawn at all, and Weight, which is 1 / Probability.

    Notes
    -----
    The clusters are laid end to end, and the interval is I = Σ size / number. The hits fall at
    (start + k)·I for k from 0 to number - 1. A cluster holds the points above the sizes before it,
    up to and including its own end, so a start of 0 is taken as 1. Probability = min(size / I, 1).
    A person's weight is the cluster's Weight, times its size over the number tested there.

    Examples
    --------
    >>> select_clusters([100, 300, 200, 400], 2, 0.5)["Hits"]
    [0, 1, 0, 1]
    """
    (given,) = check.columns(sizes=check.counts(sizes, "sizes"))
    wanted = "give a whole number of clusters, from 1 to 100,000."
    check.require(1 <= number <= 100_000 and number % 1 == 0, "number", number, wanted)
    check.require(0 <= start <= 1, "start", start, "give a random number from 0 to 1.")
    check.require(~np.isnan(given), "sizes", given, "give its size, or 0 to leave it out.")
    ends = np.cumsum(given)
    if not ends.any():
        raise InputError("give the number of people in each cluster.", "sizes")
    # Rounding must not move a point that falls on the end of a cluster.
    passed = np.floor(np.round(ends * number / ends[-1] - (start % 1 or 1), 9)) + 1
    hits = np.diff(np.where(ends > 0, np.minimum(passed, number), 0), prepend=0).astype(int)
    probabilities = np.minimum(given * number / ends[-1], 1)
    weights = np.divide(1, probabilities, out=np.full(len(hits), np.nan), where=given > 0)
    columns = (each.tolist() for each in (given, hits, probabilities, weights))
    return Table(COLUMNS, [[i, *row] for i, row in enumerate(zip(*columns, strict=True), 1)])
