"""A sample design, and the one variance engine that every estimator uses.

Every estimate is linearised to a weighted total, Σ w·z, of a value z of each person. Let t_hi be
that total in unit i of the n_h sampling units of stratum h, and T_h their sum. Then

    V = Σ_h (1 - n_h/N_h) · n_h/(n_h - 1) · (Σ_i t_hi² - T_h²/n_h)

where N_h is the number of units that the stratum has in all, or infinite if it is not known. A
stratum of one unit gives (1 - 1/N_h)·t_h1². A group is a domain: the others have z = 0, and their
units still count in n_h. These are the conventions of R's ``survey``, with
``survey.lonely.psu = "adjust"``.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels, numbered
from tbxl.core.totals import crossed, pair_totals, totals, totals_by_pattern
from tbxl.typing import Bools, Floats, Ints

# A design keeps the totals of this many groupings. Each takes memory for every row.
_MOST_KEPT = 8


@dataclass(frozen=True)
class Means:
    """The weighted mean of a score in each group.

    The variance is NaN for a group with no degrees of freedom.
    """

    means: Floats
    variances: Floats
    # The variance that a simple random sample of as many people would have.
    simple_variances: Floats
    degrees_of_freedom: Floats
    people: Floats
    # Kish's effective sample size, which allows for unequal weights.
    effective_people: Floats

    @classmethod
    def joined(cls, parts: Sequence["Means"]) -> "Means":
        """Concatenate the groups of several groupings."""
        columns = zip(*(vars(part).values() for part in parts), strict=True)
        return cls(*map(np.concatenate, columns))


@dataclass(frozen=True)
class Design:
    """A sample design: the weights, strata and clusters.

    Without ``clusters``, each person is a sampling unit.
    """

    # These have one element per row. A row with no result has weight 0. The largest weight is 1.
    counts: Floats
    weights: Floats
    strata: Ints
    clusters: Ints | None
    # The stratum of each cluster.
    cluster_strata: Ints
    # These are n_h and N_h, with one element per stratum.
    units: Floats
    units_in_population: Floats

    @classmethod
    def of(
        cls,
        read: Bools,
        cluster: ArrayLike | Labels | None = None,
        stratum: ArrayLike | Labels | None = None,
        weight: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        clusters_in_stratum: ArrayLike | None = None,
    ) -> "Design":
        """Build the design of a line list.

        Parameters
        ----------
        read
            Whether each row has a result. A row with a result needs a cluster, a stratum and a
            weight above 0, where these are given. Other rows count towards the design if their
            cluster and stratum are known.
        cluster, stratum
            Numbers or text. A cluster's name may repeat between strata.
        weight
            The number of people that one person stands for.
        counts
            The number of people in each row.
        clusters_in_stratum
            The number of clusters (with no ``cluster``, of people) from which those of the row's
            stratum were drawn: R's ``fpc``. It corrects the variance, and changes no weight.
        """
        in_all = np.inf if clusters_in_stratum is None else clusters_in_stratum
        _, people, weights, clusters, strata, in_all = check.columns(
            results=check.floats(read),
            counts=head_counts(counts),
            weight=check.floats(1 if weight is None else weight, "weight"),
            cluster=Labels.of(0 if cluster is None else cluster).codes,
            stratum=Labels.of(0 if stratum is None else stratum).codes,
            clusters_in_stratum=check.floats(in_all, "clusters_in_stratum"),
        )
        read = read & (people > 0)
        check_rows(read, Labels(clusters, ()), Labels(strata, ()), weights)
        weights = np.where(read, weights / weights[read].max(), 0)

        # A row with no cluster or stratum is given a count of 0 and put in an existing cluster,
        # so that it adds no sampling unit.
        placed = ~np.isnan(clusters + strata) & (people > 0)
        people, first_read = people * placed, int(np.argmax(read))
        in_stratum = numbered(np.where(placed, strata, strata[first_read]))[1]
        if cluster is None:
            in_cluster, cluster_strata = None, in_stratum[:0]
            units = totals(in_stratum, people)
        else:
            named = numbered(np.where(placed, clusters, clusters[first_read]))[1]
            cluster_strata, _, in_cluster = crossed(in_stratum, named)
            units = totals(cluster_strata)

        population = np.full(len(units), np.inf)
        if clusters_in_stratum is not None:
            population = _population(np.where(placed, in_all, np.nan), read, in_stratum, units)
        return cls(people, weights, in_stratum, in_cluster, cluster_strata, units, population)

    @cached_property
    def mass(self) -> Floats:
        """Each row's number of people, times their weight."""
        return self.counts * self.weights

    @property
    def lonely_strata(self) -> int:
        """The number of strata in which only one unit was sampled out of several.

        The variance of such a stratum is measured from the overall mean.
        """
        return int(np.count_nonzero((self.units == 1) & (self.units_in_population > 1)))

    def degrees_of_freedom(self, among: Bools | None = None) -> float:
        """Return the number of sampling units minus the number of strata.

        Only units and strata that contain a result are counted. ``among`` selects the rows.
        """
        inside = self.weights > 0 if among is None else among & (self.weights > 0)
        if self.clusters is None:
            return float(self.counts @ inside - np.count_nonzero(totals(self.strata, inside)))
        is_read = np.zeros(len(self.cluster_strata), dtype=bool)
        is_read[self.clusters[inside]] = True
        return float(is_read.sum() - np.count_nonzero(totals(self.cluster_strata, is_read)))

    def means(self, scores: Floats, groups: Ints, size: int) -> Means:
        """Estimate the mean of each group, m = Σ w·y / Σ w, and its variance.

        The linearised value of the mean is (y - m) / Σ w.

        ``groups`` numbers each row's group below ``size``, or is -1 for a row in none.
        """
        domains = self._domains(groups, size)
        score, group = scores[domains.rows], domains.groups[domains.rows]
        mass, total = self.mass[domains.rows], domains.mass
        with np.errstate(divide="ignore", invalid="ignore"):
            means = totals(group, mass * score, size) / total
            deviations = score - means[group]
            residuals = mass * deviations
            spread, freedom = self._spread_in_groups(domains, deviations, residuals)
            squares = totals(group, residuals * deviations, size)
            return Means(
                means=means,
                variances=np.where(freedom >= 1, spread / total**2, np.nan),
                simple_variances=squares / total / (domains.people - 1),
                degrees_of_freedom=freedom,
                people=domains.people,
                effective_people=total**2 / domains.squared_weights,
            )

    def joint_means(self, scores: Floats, among: Bools | None = None) -> tuple[Floats, Floats]:
        """Return the means of the columns of ``scores``, and their covariance matrix.

        ``among`` selects the rows.
        """
        inside = self.weights > 0 if among is None else among & (self.weights > 0)
        mass = self.mass[inside]
        means = mass @ scores[inside] / mass.sum()
        return means, self.covariance(np.where(inside[:, None], scores - means, 0) / mass.sum())

    def covariance(self, values: Floats) -> Floats:
        """Return the covariance of the totals Σ count·weight·value of the columns of ``values``."""
        read = self.weights > 0
        values = np.where(read[:, None], values, 0)
        return self.covariance_by_pattern(check.floats(read), np.arange(len(read)), values)

    def covariance_by_pattern(self, factors: Floats, patterns: Ints, vectors: Floats) -> Floats:
        """Return the `covariance` of ``factors[i] * vectors[patterns[i]]``.

        The full matrix of these values is never built.

        A model's rows have few patterns of covariates, so this takes one pass over the people
        however many parameters there are.
        """

        def summed(units: Ints, size: int) -> Floats:
            amounts = self.mass * factors
            return totals_by_pattern(units, patterns, amounts, vectors, size)

        of_squares, of_total = self._multipliers()
        if self.clusters is None:
            squares = of_squares[self.strata] * self.counts * (self.weights * factors) ** 2
            within = vectors.T * totals(patterns, squares, len(vectors)) @ vectors
            by_stratum = summed(self.strata, len(self.units))
        else:
            by_cluster = summed(self.clusters, len(self.cluster_strata))
            within = by_cluster.T * of_squares[self.cluster_strata] @ by_cluster
            by_stratum = np.zeros((len(self.units), vectors.shape[1]))
            np.add.at(by_stratum, self.cluster_strata, by_cluster)
        return np.asarray(within - by_stratum.T * of_total @ by_stratum)

    def _domains(self, groups: Ints, size: int) -> "_Domains":
        """Return the `_Domains` of a grouping. They are kept, since each method needs them."""
        for known in self._known_domains:
            if known.size == size and np.array_equal(known.groups, groups):
                return known
        self._known_domains.append(_Domains(self, groups, size))
        return self._known_domains[-1]

    @cached_property
    def _known_domains(self) -> deque["_Domains"]:
        return deque(maxlen=_MOST_KEPT)

    def _spread_in_groups(
        self, domains: "_Domains", deviations: Floats, residuals: Floats
    ) -> tuple[Floats, Floats]:
        """Return the variance V of each group's total residual, and its degrees of freedom."""
        rows, size = domains.rows, domains.size
        if self.clusters is None:
            stratum, group = self.strata[rows], domains.groups[rows]
            sums, units = residuals, self.counts[rows]
            squares = residuals * self.weights[rows] * deviations
        else:
            cluster, group, pair = domains.by_cluster
            sums = totals(pair, residuals)
            stratum, squares, units = self.cluster_strata[cluster], sums**2, np.ones(len(sums))
        stratum, group, (sums, squares, units) = pair_totals(
            stratum, group, size, sums, squares, units
        )
        of_squares, of_total = self._multipliers()
        spread = of_squares[stratum] * squares - of_total[stratum] * sums**2
        return np.maximum(totals(group, spread, size), 0), totals(group, units - 1, size)

    def _multipliers(self) -> tuple[Floats, Floats]:
        """Return each stratum's coefficients of Σ t_hi² and of T_h² in the variance V."""
        n, several = self.units, self.units > 1
        undrawn = 1 - n / self.units_in_population
        of_total = np.divide(undrawn, n - 1, out=np.zeros(len(n)), where=several)
        return np.where(several, n * of_total, undrawn), of_total


class _Domains:
    """The groups of one grouping in a design, with the totals that do not depend on a score.

    ``rows`` are those that have a result and a group. ``by_cluster`` is `crossed` of their clusters
    and their groups. The totals have one element for each group.
    """

    def __init__(self, design: Design, groups: Ints, size: int) -> None:
        self.groups, self.size = groups.copy(), size
        inside = (groups >= 0) & (design.weights > 0)
        self.rows = slice(None) if inside.all() else np.flatnonzero(inside)
        group, mass = groups[self.rows], design.mass[self.rows]
        self.people = totals(group, design.counts[self.rows], size)
        self.mass = totals(group, mass, size)
        self.squared_weights = totals(group, mass * design.weights[self.rows], size)
        if design.clusters is not None:
            self.by_cluster = crossed(design.clusters[self.rows], group)


def check_rows(
    read: Bools, cluster: Labels | None, stratum: Labels | None, weight: Floats | None
) -> None:
    """Raise InputError if a row with a result lacks a valid weight, a cluster or a stratum.

    It is also raised if any weight is negative, or if no row has a result.
    """
    if weight is not None:
        fit = np.where(read, (weight > 0) & (weight < 1e30), ~(weight < 0))
        check.require(fit, "weight", weight, "everyone with a result needs a weight above 0.")
    for name, labels in (("cluster", cluster), ("stratum", stratum)):
        if labels is not None:
            wanted = f"everyone with a result needs a {name}."
            check.require(~(read & np.isnan(labels.codes)), name, labels.codes, wanted)
    if not read.any():
        raise InputError("nobody has a result.", "results")


def _population(given: Floats, read: Bools, strata: Ints, units: Floats) -> Floats:
    """Return N_h for each stratum, from a column that repeats it in every row of the stratum."""
    name, known = "clusters_in_stratum", ~np.isnan(given)
    check.require(
        known | ~read,
        name,
        given,
        "everyone with a result needs the number of clusters in their stratum.",
    )
    population = np.full(len(units), np.inf)
    stated, first_row = np.unique(strata[known], return_index=True)
    population[stated] = given[known][first_row]
    wanted = "an earlier row of this stratum has another number. Give one for each stratum."
    check.require(~known | (given == population[strata]), name, given, wanted)
    wanted = (
        "that is fewer clusters than were sampled. Give the number in the whole stratum, sampled "
        "or not."
    )
    check.require(~(given < units[strata]), name, given, wanted)
    return population


def head_counts(counts: ArrayLike | None) -> Floats:
    """Return the number of people in each row: 1 if there are no counts, 0 for a blank count."""
    return check.floats(1) if counts is None else np.nan_to_num(check.counts(counts, "counts"))
