"""Prevalence and risk from one row a person, with limits that respect the sample design."""

from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.design import Design, codes
from tbxl.errors import InputError
from tbxl.limits import Estimate
from tbxl.mirror import MODE_ERRORS, below_open_class, cutoff_scores, mirror_scores
from tbxl.mode import reaction_mode
from tbxl.risk import arti
from tbxl.survey_methods import Domains, Prevalence, by_mixture, by_score
from tbxl.typing import Bools, Floats, Ints

METHODS = ("cutoff", "mirror", "mixture")
MOST_GROUPS = {"cutoff": 5000, "mirror": 5000, "mixture": 200}


@dataclass(frozen=True)
class GroupEstimate:
    """``group`` is None for the whole survey. ``missing`` people have no result."""

    group: object
    tested: float
    missing: float
    mean_age: float
    prevalence: Estimate
    standard_error: float
    design_effect: float
    risk: Estimate
    notes: tuple[str, ...]


class Survey:
    """Readings in mm with exact ages and a design. NaN is a missing reading or age.

    ``open_from`` starts a last class such as "30+". ``halved`` marks the middles of 2 mm classes,
    whose people count half at each of the two sizes.
    """

    def __init__(
        self,
        results: ArrayLike,
        ages: ArrayLike,
        cluster: ArrayLike | None = None,
        stratum: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        open_from: float | None = None,
        halved: Bools | None = None,
    ) -> None:
        years = check.within(
            ages, "ages", 0, check.OLDEST, f"give an age from 0 to {check.OLDEST:g} years."
        )
        self.sizes, self.ages = check.columns(results=check.sizes(results, "results"), ages=years)
        self.read = ~np.isnan(self.sizes)
        self.design = Design.of(self.read, cluster, stratum, weight, counts)
        self.listed = np.broadcast_to(
            1.0 if counts is None else np.nan_to_num(check.floats(counts)), len(self.read)
        )
        self.open_from, self._halved = open_from, halved

    def distribution(self) -> tuple[Floats, Floats]:
        """Sizes and weighted counts, scaled to add up to the number read."""
        people = self.design.counts * self.read
        mass = people * self.design.weights
        return self.sizes, mass * (people.sum() / mass.sum())

    def mode(self) -> float:
        """The mode of the whole survey, which the mirror method uses in every group."""
        try:
            return reaction_mode(*self.distribution(), open_from=self.open_from)
        except InputError as error:
            raise InputError(error.wanted, "results") from None

    def estimates(
        self,
        method: str,
        threshold: float | None,
        groupings: Sequence[tuple[Ints, Sequence[object]]],
        level: float = 0.95,
    ) -> list[GroupEstimate]:
        """The whole survey, then each group. A grouping is each row's number, or -1, and names."""
        check.choice(method, "method", METHODS)
        check.level(level)
        groupings = [(np.zeros(len(self.read), dtype=np.intp), [None]), *groupings]
        if (size := sum(len(names) for _, names in groupings) - 1) > MOST_GROUPS[method]:
            raise InputError(
                f"there are {size:,} groups, and this method takes {MOST_GROUPS[method]:,}.", "by"
            )
        domains = [(np.where(self.read, groups, -1), len(names)) for groups, names in groupings]
        if method == "mixture":
            if threshold is not None:
                raise InputError(
                    "the mixture method takes none. Leave it out.", "threshold", [threshold]
                )
            found = by_mixture(self.design, self.sizes, domains, level, self.open_from)
        elif method == "mirror":
            mode = self.mode() if threshold is None else threshold
            below_open_class(mode, self.open_from, "threshold")
            found = by_score(
                self.design, self._scores(mirror_scores, mode), domains, level, largest=2
            )
            if threshold is None:
                found = self._with_error_of_mode(found, mode, domains)
        else:
            cutoff = 10 if threshold is None else threshold
            below_open_class(cutoff - 0.5, self.open_from, "threshold")
            found = by_score(self.design, self._scores(cutoff_scores, cutoff), domains, level)
        figures = [row for groups, names in groupings for row in self._describe(groups, names)]
        return [
            _with_risk(*row, prevalence) for row, prevalence in zip(figures, found, strict=True)
        ]

    def _with_error_of_mode(
        self, found: list[Prevalence], mode: float, domains: Domains
    ) -> list[Prevalence]:
        shifted = [
            np.concatenate([self.design.means(scores, *domain).means for domain in domains])
            for scores in (self._scores(mirror_scores, mode + shift) for shift in MODE_ERRORS)
        ]
        return [
            replace(each, estimate=each.estimate.widened(one, other))
            for each, one, other in zip(found, *shifted, strict=True)
        ]

    def _scores(self, score: Callable[[Floats, float, str], Floats], threshold: float) -> Floats:
        if self._halved is None:
            return score(self.sizes, threshold, "threshold")
        lower, upper = (
            score(self.sizes + side * self._halved, threshold, "threshold") for side in (-0.5, 0.5)
        )
        return (lower + upper) / 2

    def _describe(
        self, groups: Ints, names: Sequence[object]
    ) -> list[tuple[object, float, float, float]]:
        """Each group's name, people read and not read, and mean age."""

        def total(values: Floats) -> Floats:
            return check.floats(np.bincount(groups + 1, values, len(names) + 1)[1:])

        aged = self.design.counts * self.design.weights * ~np.isnan(self.ages)
        with np.errstate(invalid="ignore"):
            ages = total(aged * np.nan_to_num(self.ages)) / total(aged)
        read = total(self.listed * self.read)
        return list(
            zip(
                names,
                read.tolist(),
                (total(self.listed) - read).tolist(),
                ages.tolist(),
                strict=True,
            )
        )


def survey_arti(
    results: ArrayLike,
    ages: ArrayLike,
    method: str = "cutoff",
    threshold: float | None = None,
    cluster: ArrayLike | None = None,
    stratum: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    by: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    level: float = 0.95,
) -> list[GroupEstimate]:
    """The whole survey, then each value of ``by``. ``ages`` are exact.

    ``results`` are sizes in mm, or an array of booleans. ``threshold`` is the cut-off (10 mm) or
    the mirror's mode. Cut-off and mirror limits are logit limits with t on the group's degrees of
    freedom, as R's ``svyciprop(method="xlogit")`` gives. If the mode is found and not given, the
    limits are widened for its being 1 mm out.

    >>> (everyone,) = survey_arti([0, 12, 0, 0, 15, 18], 8, cluster=[1, 1, 2, 2, 3, 3])
    >>> print(everyone.prevalence.value, f"{everyone.standard_error:.3f}")
    0.5 0.289
    """
    if np.asarray(results).dtype == bool:
        check.require(method == "cutoff", "method", method, "that needs sizes in mm.")
        threshold = 1
    survey = Survey(results, ages, cluster, stratum, weight, counts)
    groupings = []
    if by is not None:
        labels = check.columns(results=survey.sizes, by=codes(by))[1]
        known = np.flatnonzero(~np.isnan(labels))
        groups = np.full(len(labels), -1)
        _, first, groups[known] = np.unique(labels[known], return_index=True, return_inverse=True)
        groupings.append((groups, np.asarray(by)[known[first]].tolist()))
    return survey.estimates(method, threshold, groupings, level)


def _with_risk(
    group: object, tested: float, missing: float, age: float, found: Prevalence
) -> GroupEstimate:
    risk, notes = Estimate(np.nan), found.notes
    if age >= 1e-3:
        risk = Estimate(*arti(astuple(found.estimate), min(age, check.OLDEST)).tolist())
    elif tested:
        notes = (*notes, "No age, so no risk.")
    return GroupEstimate(
        group,
        tested,
        missing,
        age,
        found.estimate,
        found.standard_error,
        found.design_effect,
        risk,
        notes,
    )
