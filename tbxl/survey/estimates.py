"""Prevalence and annual risk from a line list, with design-based confidence intervals."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.design import Design, head_counts
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.notes import Note
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.measures import MILLIMETRES, USUAL_THRESHOLD
from tbxl.inputs.values.results import Results
from tbxl.readings.mixture.candidates import Held, Patients
from tbxl.readings.mixture.curves import MixtureCurves
from tbxl.readings.mixture.fitted import checked_patients
from tbxl.risk.accuracy import Accuracy
from tbxl.survey.estimators import ESTIMATORS, ByCorrectedCount, Estimator, Respondents
from tbxl.survey.prevalences import GroupEstimate as GroupEstimate
from tbxl.survey.prevalences import Scores, doubts_on_weights, groups_of
from tbxl.typing import Bools, Floats, Ints
from tbxl.wording import estimators as say_method
from tbxl.wording import survey as say
from tbxl.wording.paired import THRESHOLD

METHODS = tuple(ESTIMATORS)
# A risk calculated from the mean age is accurate only if prevalence is nearly linear in age. So a
# range of ages wider than this many years gets a note.
_WIDEST_AGES = 15


class Survey:
    """Results with exact ages and a design.

    Parameters
    ----------
    results, ages, cluster, stratum, weight, counts, clusters_in_stratum
        As for `survey_arti`.
    scarred : array_like, optional
        1 for a BCG scar, 0 for none, or missing. In the mixture model, people with a scar or a
        missing value get a further curve for reactions to BCG, if they and the rest each have 30
        reactions.
    patients : (float or None, float or None), optional
        The mean and SD of tuberculosis patients' reactions. The mixture model fixes the curve of
        infection at these. The mirror-image method uses the mean as its mode unless one is given.
    antigen_based : bool
        Whether a skin test is one that does not react to BCG. Its count is then not checked for
        cross-reactions.

    Examples
    --------
    >>> (everyone,) = Survey([0, 12, 0, 0], 8).estimates("cutoff", 10)
    >>> everyone.prevalence.value, everyone.is_doubtful
    (0.25, False)
    """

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
        patients: Patients | Held | None = None,
        antigen_based: bool = False,
    ) -> None:
        self.results, self.given_ages = Results.of(results), Ages.of(ages)
        self.sizes, self.ages, self.listed, scars = check.columns(
            results=self.results.sizes,
            ages=self.given_ages.years,
            counts=head_counts(counts),
            scarred=check.floats(0 if scarred is None else scarred, "scarred"),
        )
        self.read, self.open_from = self.results.read, self.results.open_from
        self.design = Design.of(self.read, cluster, stratum, weight, counts, clusters_in_stratum)
        if scarred is not None:
            wanted = "give 1 for a scar, 0 for none, or a missing value."
            check.require(np.isin(scars, (0, 1)) | np.isnan(scars), "scarred", scars, wanted)
        vaccinated = None if scarred is None else scars != 0
        held = checked_patients(patients)
        self._people = Respondents(
            self.results, self.listed, self.design, vaccinated, held, antigen_based
        )

    @property
    def accuracy(self) -> Accuracy | None:
        """The sensitivity and specificity for which the method "cutoff" is corrected, if any."""
        return self._people.accuracy

    @property
    def has_fixed_centre(self) -> bool:
        """Whether the mean reaction of the infected was given, and is not found in the readings."""
        return self._people.patients.mean is not None

    def with_accuracy(self, accuracy: Accuracy | None) -> Survey:
        """Return the same survey, with its count corrected for this accuracy or not at all."""
        if accuracy == self.accuracy:
            return self
        other = copy(self)
        other._people = replace(self._people, accuracy=accuracy)
        return other

    def within(self, rows: Bools) -> Survey:
        """Return these rows as a survey of their own. The others still count in the design."""
        part = copy(self)
        part.results = self._people.known.without(~rows)
        part.read, part.listed = self.read & rows, self.listed * rows
        part.design = replace(self.design, weights=self.design.weights * rows)
        part._people = replace(
            self._people, results=part.results, listed=part.listed, design=part.design
        )
        return part

    def positive(self, threshold: float | None) -> Floats:
        """Return 1 for each positive result, 0 for a negative one, and NaN for a missing one."""
        return self.results.positive(threshold, self.listed)

    def notes(self) -> list[Note]:
        """Return the notes on the sample that apply to every method."""
        notes = []
        if lonely := self.design.lonely_strata:
            notes.append(say.LONELY_STRATA(strata=lonely))
        ages = self.ages[self.read]
        if self.given_ages.open_groups:
            notes.append(say.OPEN_AGES())
        elif (ageless := self.listed[self.read] @ np.isnan(ages)) and not np.isnan(ages).all():
            notes.append(say.WITHOUT_AGE(people=ageless))
        if np.fmax.reduce(ages) - np.fmin.reduce(ages) > _WIDEST_AGES:
            notes.append(say.WIDE_AGES())
        return notes

    def distribution(self) -> tuple[Floats, Floats]:
        """Return the sizes and their weighted counts, scaled to add up to the number read."""
        people = self.design.counts * self.read
        mass = people * self.design.weights
        return self.sizes, mass * (people.sum() / mass.sum())

    def mode(self) -> float:
        """Return the whole survey's mode, which the mirror-image method uses in every group."""
        return self._people.mode()

    def mixture_curves(self) -> MixtureCurves:
        """Return the curves of the mixture model, on the scale of `distribution`."""
        return self._people.reactions.mixture.curves

    def scores(self, method: str, threshold: float | None) -> Floats:
        """Return a score for each row, whose weighted mean in a group is that group's estimate.

        For a cut-off, a score is 1 for a positive person and 0 otherwise. For the mixture model it
        is a linear approximation, and may be below 0 or above 1. The scores ignore the sampling
        error in the sizes of infected people's reactions, which come from the whole survey.
        """
        return self._estimator(method, threshold).scores()

    def scores_in_groups(
        self, method: str, threshold: float | None, by: Sequence[Labels] = ()
    ) -> list[Scores]:
        """Return the scores for the whole survey, and then those for each grouping.

        Unlike `scores`, they give exactly the groups' `estimates` by the mixture too.
        """
        estimator = self._estimator(method, threshold)
        domains = [self._domain(*grouping) for grouping in self._groupings(by)]
        if sum(len(labels.names) for labels in by) > estimator.most_groups:
            return estimator.scores_in_groups(domains[:1]) * len(domains)
        return estimator.scores_in_groups(domains)

    def scores_by_size(self, method: str, threshold: float | None, largest: int) -> Floats | None:
        """Return the score of each size from 0 to ``largest`` mm.

        Returns None if the test has no cross-reactions.
        """
        if not self._people.may_cross_react:
            return None
        return self._estimator(method, threshold).by_size(np.arange(largest + 1.0))

    def own_error(self, method: str, threshold: float | None, level: float) -> tuple[float, float]:
        """Return the factors, down and up, by which an error in the mode or curve scales `scores`.

        The scores treat the mode or the curve of infection as known. So the confidence interval of
        any figure that is calculated from them must be widened by these factors.
        """
        return self._estimator(method, threshold).own_error(level)

    def described(self, method: str, threshold: float | None) -> list[Note]:
        """Return the sentences that say how a method's estimates were made."""
        return self._estimator(method, threshold).described()

    def unchecked(self, method: str) -> list[Note]:
        """Return notes on what could bias a method's estimates without showing in any data."""
        check.choice(method, "method", METHODS)
        if not self._people.may_cross_react:
            return [say_method.NON_REACTORS()]
        own = say_method.CUTOFF_ERRORS() if method == "cutoff" else say_method.HIDDEN_SKEW()
        return [say_method.NON_REACTORS(), say_method.HIDDEN_BCG(), own]

    def estimates(
        self,
        method: str,
        threshold: float | None,
        by: Sequence[Labels] = (),
        level: float = 0.95,
    ) -> list[GroupEstimate]:
        """Estimate the prevalence and annual risk in the whole survey, and then in each group.

        Each estimate has its own notes, with the most severe first.
        """
        estimator = self._estimator(method, threshold)
        groupings = self._groupings(by)
        if (size := sum(len(labels.names) for labels in by)) > (most := estimator.most_groups):
            raise InputError(f"there are {size:,} groups, and this method takes {most:,}.", "by")
        domains = [self._domain(*grouping) for grouping in groupings]

        prevalences = estimator.prevalences(domains, check.level(level))
        doubts = [each for domain in domains for each in doubts_on_weights(self.design, *domain)]
        zeros = self._people.notes_on_zeros()
        groups = [
            group
            for grouping in groupings
            for group in groups_of(self.design, self.listed, self.ages, *grouping)
        ]
        return [
            group.with_prevalence(found.noting(*zeros, *own))
            for group, found, own in zip(groups, prevalences, doubts, strict=True)
        ]

    def _groupings(self, by: Sequence[Labels]) -> list[tuple[Ints, Sequence[object]]]:
        """Return each row's group and the groups' names: for everyone, then for each grouping."""
        everyone = np.zeros(len(self.read), dtype=np.intp), [None]
        return [everyone, *((labels.groups, labels.names) for labels in by)]

    def _domain(self, groups: Ints, names: Sequence[object]) -> tuple[Ints, int]:
        """Return each row's group (-1 if the row has no result), and the number of groups."""
        return np.where(self.read, groups, -1), len(names)

    def _estimator(self, method: str, threshold: float | None) -> Estimator:
        if self._people.design is not self.design:
            # A copy of the survey may be given another design, and then needs a fit of its own.
            self._people = replace(self._people, design=self.design)
        if method == "cutoff" and self.accuracy:
            return ByCorrectedCount(self._people, threshold)
        return ESTIMATORS[check.choice(method, "method", METHODS)](self._people, threshold)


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
    clusters_in_stratum: ArrayLike | None = None,
) -> list[GroupEstimate]:
    """Estimate the prevalence P and the annual risk 1 − (1 − P)^(1/age), allowing for the design.

    Cut-off and mirror limits are logit limits with t on the group's degrees of freedom, as R's
    ``svyciprop(method="xlogit")`` gives. They are widened for the error of an estimated mode.

    Parameters
    ----------
    results : array_like
        Sizes in mm, a laboratory's values, True and False, or words such as "positive".
    ages : array_like
        Exact ages in years, or one mean age.
    method : {"cutoff", "mirror", "mixture"}
    threshold : float, optional
        The cut-off, which is 10 mm unless given; or the mirror's mode, which is found unless given.
    cluster, stratum, weight : array_like, optional
        The sample design. Clusters may be numbered within their stratum.
    by : array_like, optional
        A grouping, such as sex.
    counts : array_like, optional
        The people in each row.
    level : float
        The confidence level.
    clusters_in_stratum : array_like, optional
        The number of clusters from which those of the row's stratum were drawn: R's ``fpc``.

    Returns
    -------
    list of GroupEstimate
        The whole survey, then each value of ``by``. Do not quote one that ``is_doubtful``.

    Examples
    --------
    >>> (everyone,) = survey_arti([0, 12, 0, 0, 15, 18], 8, cluster=[1, 1, 2, 2, 3, 3])
    >>> print(everyone.prevalence.value, f"{everyone.standard_error:.3f}")
    0.5 0.289
    """
    results = Results.of(results)
    if method != "cutoff" or (threshold or 0) >= USUAL_THRESHOLD[MILLIMETRES]:
        results = results.as_millimetres()
    elif threshold is None and (results.named or results.is_blood):
        results = results.settled(
            check.columns(results=results.values, counts=head_counts(counts))[1]
        )
    survey = Survey(results, ages, cluster, stratum, weight, counts, clusters_in_stratum)
    groupings = [] if by is None else [_in_released_order(by, survey)]
    everyone, *groups = survey.estimates(method, threshold, groupings, level)
    notes = [*everyone.notes]
    if method == "mirror" and threshold is None:
        notes.append(survey.described(method, threshold)[-1])
    if threshold is None and results.stated not in (None, MILLIMETRES):
        notes.append(THRESHOLD(threshold=USUAL_THRESHOLD[results.stated], unit=results.stated))
    if results.remark:
        notes.append(results.remark)
    if survey.given_ages.half_added:
        notes.append(say.HALF_YEAR())
    notes += [*survey.results.notes_on_codes(threshold), *survey.notes()]
    if method != "cutoff" and not np.isnan(everyone.prevalence.value):
        notes.append(say_method.IN_SHORT())
    return [replace(everyone, notes=tuple(notes)), *groups]


def _in_released_order(by: ArrayLike | Labels, survey: Survey) -> Labels:
    """Return the labels of ``by``, with text labels sorted character by character.

    Callers unpack the groups by position, so this order must not change. A `Labels` object keeps
    its own order.
    """
    labels = Labels.of(by)
    codes = check.columns(results=survey.sizes, by=labels.codes)[1]
    if labels is by or not any(isinstance(name, str) for name in labels.names):
        return Labels(codes, labels.names)
    order = np.argsort([str(name) for name in labels.names])
    places = np.append(np.argsort(order), np.nan)
    return Labels(places[Labels(codes, ()).groups], [labels.names[i] for i in order])
