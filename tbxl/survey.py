"""Prevalence and risk from one row a person, with limits that respect the sample design."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.ages import Ages
from tbxl.design import Design
from tbxl.errors import InputError
from tbxl.labels import Labels
from tbxl.limits import Estimate
from tbxl.mirror import MODE_ERRORS, mirror_scores
from tbxl.mixture.candidates import Candidates
from tbxl.mixture.fit import MixtureCurves, candidates_of
from tbxl.mode import reaction_mode
from tbxl.notes import Note
from tbxl.readings import Readings, head_counts
from tbxl.results import Results
from tbxl.risk import arti
from tbxl.survey_methods import Domains, Prevalence, by_mixture, by_score
from tbxl.typing import Floats, Ints
from tbxl.wording import estimators as tell
from tbxl.wording import survey as say

METHODS = ("cutoff", "mirror", "mixture")
MOST_GROUPS = {"cutoff": 5000, "mirror": 5000, "mixture": 200}
# The risk from a mean age is fair only while the curve of prevalence is nearly straight.
_WIDEST_AGES = 15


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

    @property
    def is_doubtful(self) -> bool:
        return any(isinstance(note, Note) and note.is_doubtful for note in self.notes)


class Survey:
    """Results with exact ages and a design. The arguments are those of `survey_arti`."""

    def __init__(
        self,
        results: ArrayLike | Results,
        ages: ArrayLike | Ages,
        cluster: ArrayLike | Labels | None = None,
        stratum: ArrayLike | Labels | None = None,
        weight: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        clusters_in_stratum: ArrayLike | None = None,
        scarred: ArrayLike | None = None,
        patients: tuple[float | None, float | None] | None = None,
    ) -> None:
        self.scarred, self.patients = scarred, patients
        self.results, self.given_ages = Results.of(results), Ages.of(ages)
        self.sizes, self.ages, self.listed = check.columns(
            results=self.results.sizes, ages=self.given_ages.years, counts=head_counts(counts)
        )
        self.read = self.results.read
        self.design = Design.of(self.read, cluster, stratum, weight, counts)
        self.open_from = self.results.open_from

    def positive(self, threshold: float | None) -> Floats:
        """1 for each positive result, 0 for a negative one, and NaN for none."""
        return self.results.positive(threshold, self.listed)

    def notes(self) -> list[Note]:
        """What to say of the sample, whatever the method."""
        notes = []
        if lonely := self.design.lonely_strata:
            notes.append(say.LONELY_STRATA(strata=lonely))
        ages = self.ages[self.read]
        if ageless := self.listed[self.read] @ np.isnan(ages):
            notes.append(say.WITHOUT_AGE(people=ageless))
        if np.fmax.reduce(ages) - np.fmin.reduce(ages) > _WIDEST_AGES:
            notes.append(say.WIDE_AGES())
        return notes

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

    @cached_property
    def _candidates(self) -> Candidates:
        sizes, counts = self.distribution()
        self.results.millimetres(self.listed)
        return candidates_of(Readings.of(sizes, counts), None, self.open_from)

    def mixture_curves(self) -> MixtureCurves:
        """The curves fitted to `distribution`."""
        return MixtureCurves.of(self._candidates)

    def scores(self, method: str, threshold: float | None) -> Floats:
        """Each row's score, whose weighted mean in a group is that group's estimate."""
        if check.choice(method, "method", METHODS) == "cutoff":
            return self.positive(threshold)
        if method == "mirror":
            return self._mirror_scores(self.mode() if threshold is None else threshold)
        found = self._candidates
        by_size = found.influence()[0] + found.sets[found.best[0], 0]
        return np.interp(self.sizes, np.arange(len(by_size)), by_size)

    def described(self, method: str, threshold: float | None) -> list[Note]:
        """The sentences that say how a method's estimates were made."""
        if check.choice(method, "method", METHODS) == "mixture":
            return [tell.BY_MIXTURE()]
        if method == "mirror":
            mode = self.mode() if threshold is None else threshold
            source = tell.MODE_FOUND(mode=mode) if threshold is None else tell.MODE_GIVEN()
            return [tell.BY_MIRROR(mode=mode), source]
        return [tell.BY_CUTOFF(cutoff=10 if threshold is None else threshold)]

    def unchecked(self, method: str) -> list[Note]:
        """What could make a method's estimates wrong, and would not show in any data."""
        check.choice(method, "method", METHODS)
        return [tell.NON_REACTORS(), tell.HIDDEN_BCG(), tell.HIDDEN_SKEW()]

    def estimates(
        self,
        method: str,
        threshold: float | None,
        by: Sequence[Labels] = (),
        level: float = 0.95,
    ) -> list[GroupEstimate]:
        """The whole survey, then each group."""
        check.choice(method, "method", METHODS)
        check.level(level)
        groupings: list[tuple[Ints, Sequence[object]]] = [
            (np.zeros(len(self.read), dtype=np.intp), [None])
        ]
        groupings += [(labels.groups, labels.names) for labels in by]
        if (size := sum(len(names) for _, names in groupings) - 1) > MOST_GROUPS[method]:
            raise InputError(
                f"there are {size:,} groups, and this method takes {MOST_GROUPS[method]:,}.", "by"
            )
        domains = [(np.where(self.read, groups, -1), len(names)) for groups, names in groupings]
        if method != "cutoff":
            self.results.millimetres(self.listed)
        if method == "mixture":
            if threshold is not None:
                raise InputError(
                    "the mixture method takes none. Leave it out.", "threshold", [threshold]
                )
            found = by_mixture(self.design, self.sizes, domains, level, self.open_from)
        elif method == "mirror":
            mode = self.mode() if threshold is None else threshold
            check.below_open_class(mode, self.open_from, "threshold")
            found = by_score(self.design, self._mirror_scores(mode), domains, level, largest=2)
            if threshold is None:
                found = self._with_error_of_mode(found, mode, domains)
        else:
            found = by_score(self.design, self.positive(threshold), domains, level)
        figures = [row for groups, names in groupings for row in self._describe(groups, names)]
        return [
            _with_risk(*row, prevalence) for row, prevalence in zip(figures, found, strict=True)
        ]

    def _with_error_of_mode(
        self, found: list[Prevalence], mode: float, domains: Domains
    ) -> list[Prevalence]:
        shifted = [
            np.concatenate([self.design.means(scores, *domain).means for domain in domains])
            for scores in (self._mirror_scores(mode + shift) for shift in MODE_ERRORS)
        ]
        return [
            replace(each, estimate=each.estimate.widened(one, other))
            for each, one, other in zip(found, *shifted, strict=True)
        ]

    def _mirror_scores(self, mode: float) -> Floats:
        lower, upper = self.results.millimetres(self.listed)
        return (
            mirror_scores(lower, mode, "threshold") + mirror_scores(upper, mode, "threshold")
        ) / 2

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
    results: ArrayLike | Results,
    ages: ArrayLike | Ages,
    method: str = "cutoff",
    threshold: float | None = None,
    cluster: ArrayLike | Labels | None = None,
    stratum: ArrayLike | Labels | None = None,
    weight: ArrayLike | None = None,
    by: ArrayLike | Labels | None = None,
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
    survey = Survey(results, ages, cluster, stratum, weight, counts)
    groupings = [] if by is None else [_in_released_order(by, survey)]
    everyone, *groups = survey.estimates(method, threshold, groupings, level)
    notes: list[str] = [*everyone.notes]
    if method == "mirror" and threshold is None:
        error = "limits allow for 1 mm of error, but heavy cross-reaction can cause more"
        notes.append(f"Mode found: {survey.mode():g} mm; {error}.")
    if survey.given_ages.half_added:
        notes.append(say.HALF_YEAR())
    notes += [*survey.results.notes_on_codes(threshold), *survey.notes()]
    return [replace(everyone, notes=tuple(notes)), *groups]


def _in_released_order(by: ArrayLike | Labels, survey: Survey) -> Labels:
    """Programs unpack the groups by position, so text keeps the order of its characters."""
    labels = Labels.of(by)
    codes = check.columns(results=survey.sizes, by=labels.codes)[1]
    if labels is by or not any(isinstance(name, str) for name in labels.names):
        return Labels(codes, labels.names)
    order = np.argsort([str(name) for name in labels.names])
    places = np.append(np.argsort(order), np.nan)
    return Labels(places[Labels(codes, ()).groups], [labels.names[i] for i in order])


def _with_risk(
    group: object, tested: float, missing: float, age: float, found: Prevalence
) -> GroupEstimate:
    risk, notes = Estimate(np.nan), found.notes
    if age >= 1e-3:
        risk = Estimate(*arti(astuple(found.estimate), min(age, check.OLDEST)).tolist())
    elif tested:
        notes = (*notes, say.NO_AGE())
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
