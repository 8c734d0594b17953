"""A sample design, and the one variance engine that every estimator uses.

Taylor linearisation, with clusters nested in strata and drawn with replacement, and groups as
domains of the whole design: the conventions of R's ``survey``.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.errors import InputError
from tbxl.labels import Labels, numbered
from tbxl.readings import head_counts
from tbxl.typing import Bools, Floats, Ints


@dataclass(frozen=True)
class Means:
    """The weighted mean of a score in each group. With no degrees of freedom, no variance."""

    means: Floats
    variances: Floats
    # The variance that a simple random sample of as many people would have.
    simple_variances: Floats
    degrees_of_freedom: Floats
    people: Floats
    # Kish's: the sample size that the unequal weights leave.
    effective_people: Floats


@dataclass(frozen=True)
class Design:
    """One element a row. Without ``clusters``, each person is a sampling unit."""

    counts: Floats
    weights: Floats
    strata: Ints
    clusters: Ints | None
    # The sampling units of each stratum, and the stratum of each cluster.
    units: Floats
    cluster_strata: Ints

    @classmethod
    def of(
        cls,
        read: Bools,
        cluster: ArrayLike | Labels | None = None,
        stratum: ArrayLike | Labels | None = None,
        weight: ArrayLike | None = None,
        counts: ArrayLike | None = None,
    ) -> "Design":
        """Clusters and strata are numbers or text, and may repeat between strata.

        Everyone ``read`` needs a cluster, a stratum and a weight above 0, where these are given.
        The others count towards the design if they can be placed in it.
        """
        _, people, given, clusters, strata = check.columns(
            results=check.floats(read),
            counts=head_counts(counts),
            weight=check.floats(1 if weight is None else weight, "weight"),
            cluster=Labels.of(0 if cluster is None else cluster).codes,
            stratum=Labels.of(0 if stratum is None else stratum).codes,
        )
        read = read & (people > 0)
        wanted = "everyone with a result needs a weight above 0."
        check.require(
            np.where(read, (given > 0) & (given < 1e30), ~(given < 0)), "weight", given, wanted
        )
        for name, labels in (("cluster", clusters), ("stratum", strata)):
            check.require(
                ~(read & np.isnan(labels)), name, labels, f"everyone with a result needs a {name}."
            )
        placed = ~np.isnan(clusters + strata) & (people > 0)
        if not read.any():
            raise InputError("nobody has a result.", "results")
        # The rest join a cluster that exists anyway, with nobody in them.
        some, people = int(np.argmax(read)), people * placed
        in_stratum = numbered(np.where(placed, strata, strata[some]))[1]
        weights = np.where(read, given / given[read].max(), 0)
        if cluster is None:
            units = check.floats(np.bincount(in_stratum, people))
            return cls(people, weights, in_stratum, None, units, in_stratum[:0])
        own = numbered(np.where(placed, clusters, clusters[some]))[1]
        nested = numbered(check.floats(in_stratum * (own.max() + 1) + own))[1]
        cluster_strata = np.zeros(nested.max() + 1, dtype=np.intp)
        cluster_strata[nested] = in_stratum
        return cls(
            people,
            weights,
            in_stratum,
            nested,
            check.floats(np.bincount(cluster_strata)),
            cluster_strata,
        )

    @property
    def lonely_strata(self) -> int:
        """Strata of one unit. Each is measured from the overall mean, as R's "adjust" does."""
        return int(np.count_nonzero(self.units == 1))

    def means(self, scores: Floats, groups: Ints, size: int) -> Means:
        """``groups`` numbers each row's group below ``size``, or is -1 for a row in none."""
        inside = (groups >= 0) & (self.counts > 0) & (self.weights > 0)
        rows = slice(None) if inside.all() else np.flatnonzero(inside)
        score, group, count, weight = (
            scores[rows],
            groups[rows],
            self.counts[rows],
            self.weights[rows],
        )

        def by_group(values: Floats) -> Floats:
            return check.floats(np.bincount(group, values, size))

        mass = count * weight
        people, total = by_group(count), by_group(mass)
        with np.errstate(divide="ignore", invalid="ignore"):
            means = by_group(mass * score) / total
            deviations = score - means[group]
            residuals = mass * deviations
            if self.clusters is None:
                cells = self.strata[rows] * size + group
                sums, squares, units = residuals, residuals * weight * deviations, count
            else:
                keys, sums = _totals(self.clusters[rows] * size + group, residuals)
                cells = self.cluster_strata[keys // size] * size + keys % size
                squares, units = sums**2, np.ones(len(sums))
            keys, sums, squares, units = _totals(cells, sums, squares, units)
            n = self.units[keys // size]
            spread = np.where(n > 1, n / (n - 1) * (squares - sums**2 / n), squares)
            freedom = check.floats(np.bincount(keys % size, units - 1, size))
            variances = np.maximum(np.bincount(keys % size, spread, size), 0) / total**2
            return Means(
                means,
                np.where(freedom >= 1, variances, np.nan),
                by_group(residuals * deviations) / total / (people - 1),
                freedom,
                people,
                total**2 / by_group(mass * weight),
            )


def _totals(keys: Ints, *values: Floats) -> tuple[Any, ...]:
    """The keys that occur, and the sum of each of ``values`` for them."""
    if len(keys) and keys.max() < 4 * len(keys) + 1024:
        present = np.flatnonzero(np.bincount(keys))
        return present, *(np.bincount(keys, each)[present] for each in values)
    present, index = np.unique(keys, return_inverse=True)
    return present, *(np.bincount(index, each) for each in values)
