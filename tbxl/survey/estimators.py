"""The estimators of the prevalence of infection in a line list, with one class for each."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tbxl import checks as check
from tbxl.core.design import Design
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.inputs.values import measures
from tbxl.inputs.values.results import POSITIVE_OR_NEGATIVE, Results
from tbxl.readings.frequencies import mirror_scores
from tbxl.readings.mixture import model
from tbxl.readings.mixture.candidates import Held
from tbxl.readings.sample import DesignedSample
from tbxl.readings.verdicts import Reactions, notes_on_zeros
from tbxl.risk.accuracy import Accuracy
from tbxl.survey.correction import corrected
from tbxl.survey.mixture_groups import GroupFits, shared_scores
from tbxl.survey.prevalences import Domains, Prevalence, Scores, by_score, without_limits
from tbxl.typing import Bools, Floats
from tbxl.wording import estimators as say_method
from tbxl.wording import prevalence as say


@dataclass(frozen=True)
class Respondents:
    """The survey data that the estimators use. The mixture model is fitted once and cached here."""

    results: Results
    listed: Floats
    design: Design
    vaccinated: Bools | None
    patients: Held
    antigen_based: bool = False
    accuracy: Accuracy | None = None

    @cached_property
    def measure(self) -> str:
        return self.results.measure(self.listed)

    @cached_property
    def has_sizes(self) -> bool:
        return self.measure == measures.MILLIMETRES and not any(self.results.codes)

    @property
    def may_cross_react(self) -> bool:
        """Whether the results are sizes of reactions to tuberculin."""
        return self.has_sizes and not self.antigen_based

    @cached_property
    def known(self) -> Results:
        """The results, marked as mm if they are, so that this is worked out only once."""
        return replace(self.results, stated=self.measure) if self.has_sizes else self.results

    @cached_property
    def sample(self) -> DesignedSample:
        """The reaction sizes with their design. Raises InputError if they are not in mm."""
        self.known.millimetres(self.listed)
        sizes = np.where(self.design.weights > 0, self.results.sizes, np.nan)
        return DesignedSample(sizes, self.vaccinated, self.design, self.results.open_from)

    @cached_property
    def reactions(self) -> Reactions:
        return Reactions(self.sample, self.patients)

    @cached_property
    def mixture_scores(self) -> Floats:
        by_row = self.sample.cells.scores(shared_scores(self.reactions.mixture, self.sample))
        return np.where(self.results.read, by_row, np.nan)

    @cached_property
    def _group_fits(self) -> list[GroupFits]:
        return []

    def fitted_in(self, domains: Domains, level: float) -> GroupFits:
        """Fit the mixture model in these groups.

        The last fit is cached, because its scores are usually needed next.
        """
        kept = self._group_fits
        if not (kept and kept[0].is_of(domains, level)):
            kept[:] = [GroupFits(self.reactions.mixture, self.sample, domains, level)]
        return kept[0]

    def mode(self) -> float:
        """Return the mode. If none can be found, raise InputError for the argument "results"."""
        reactions = self.reactions
        try:
            return reactions.mode()
        except InputError as error:
            raise InputError(error.wanted, "results") from None

    def notes_on_zeros(self) -> list[Note]:
        """Return a note if the results are sizes and nobody has a reading of 0 mm."""
        return notes_on_zeros(self.sample.by_size) if self.has_sizes else []


@dataclass(frozen=True)
class Estimator(ABC):
    """The base class of the methods that estimate the prevalence of infection."""

    people: Respondents
    threshold: float | None

    most_groups = 5000

    @abstractmethod
    def scores(self) -> Floats:
        """See `Survey.scores`."""

    @abstractmethod
    def prevalences(self, domains: Domains, level: float) -> list[Prevalence]:
        """Return the prevalence of each group of each domain. The first is the whole survey's."""

    @abstractmethod
    def described(self) -> list[Note]:
        """See `Survey.described`."""

    def scores_in_groups(self, domains: Domains) -> list[Scores]:
        """See `Survey.scores_in_groups`. The first domain is the whole survey."""
        return [Scores(self.scores())] * len(domains)

    @abstractmethod
    def by_size(self, sizes: Floats) -> Floats:
        """See `Survey.scores_by_size`."""

    def own_error(self, level: float) -> tuple[float, float]:
        """See `Survey.own_error`."""
        return 1, 1

    def _by_scores(self, level: float, largest: int) -> Estimate:
        """Return the whole survey's estimate, with an interval that treats the scores as known."""
        everyone = np.where(self.people.results.read, 0, -1), 1
        return by_score(self.people.design, self.scores(), [everyone], level, largest)[0].estimate


class ByCutOff(Estimator):
    """The cut-off method, which counts the results that are positive at a threshold."""

    def scores(self) -> Floats:
        return self.people.known.positive(self.threshold, self.people.listed)

    def prevalences(self, domains: Domains, level: float) -> list[Prevalence]:
        people = self.people
        found = by_score(people.design, self.scores(), domains, level)
        notes = people.reactions.cutoff_notes(self._cutoff) if people.may_cross_react else []
        return _with_notes(found, notes)

    def by_size(self, sizes: Floats) -> Floats:
        return check.floats(sizes >= self._cutoff)

    def described(self) -> list[Note]:
        measure = self.people.measure
        if measure == POSITIVE_OR_NEGATIVE:
            return [say_method.BY_RESULT()]
        if measure == measures.MILLIMETRES:
            if self.people.has_sizes:
                return [say_method.BY_CUTOFF(cutoff=self._cutoff)]
            return [say_method.BY_CODE(threshold=self._cutoff)]
        unit = say_method.SPOTS() if measure == measures.SPOTS else say_method.IU_PER_ML()
        return [say_method.BY_THRESHOLD(threshold=self._cutoff, unit=unit)]

    @property
    def _cutoff(self) -> float:
        usual = measures.USUAL_THRESHOLD[self.people.measure]
        return usual if self.threshold is None else self.threshold


class ByCorrectedCount(ByCutOff):
    """The count of positives, corrected for the test's sensitivity and specificity."""

    def scores(self) -> Floats:
        return self._accuracy.corrected(super().scores())

    def scores_in_groups(self, domains: Domains) -> list[Scores]:
        values = self.scores()
        return [Scores(values, self._accuracy.shifts(values))] * len(domains)

    def prevalences(self, domains: Domains, level: float) -> list[Prevalence]:
        design = self.people.design
        counted = by_score(design, super().scores(), domains, level)
        by_scores = by_score(design, self.scores(), domains, level)
        everyone, *groups = (
            replace(corrected(count, self._accuracy, level), score_limits=scored.estimate)
            for count, scored in zip(counted, by_scores, strict=True)
        )
        doubts = [note for note in everyone.notes if note.is_doubtful]
        return [everyone, *(group.noting(*doubts) for group in groups)]

    def described(self) -> list[Note]:
        accuracy = self._accuracy
        has_counts = min(accuracy.sensitivity.people, accuracy.specificity.people) < np.inf
        return [
            say_method.BY_CORRECTION(),
            say_method.COUNTS_ADD_ERROR() if has_counts else say_method.KNOWN(),
        ]

    @property
    def _accuracy(self) -> Accuracy:
        assert self.people.accuracy
        return self.people.accuracy


class ByMirror(Estimator):
    """The mirror-image method, which counts reactions above the mode twice and those at it once."""

    def scores(self) -> Floats:
        lower, upper = self.people.known.millimetres(self.people.listed)
        mode = self._mode
        check.below_open_class(mode, self.people.results.open_from, "threshold")
        return (
            mirror_scores(lower, mode, "threshold") + mirror_scores(upper, mode, "threshold")
        ) / 2

    def prevalences(self, domains: Domains, level: float) -> list[Prevalence]:
        found = by_score(self.people.design, self.scores(), domains, level, largest=2)
        reactions = self.people.reactions
        if self.threshold is None:
            factors = reactions.error_of_mode(found[0].estimate, level)
            found = [
                replace(
                    each, estimate=each.estimate.widened_by(*factors), score_limits=each.estimate
                )
                for each in found
            ]
        return _with_notes(found, reactions.mirror_notes(self.threshold, found[0].estimate, level))

    def by_size(self, sizes: Floats) -> Floats:
        return mirror_scores(sizes, self._mode, "threshold")

    def own_error(self, level: float) -> tuple[float, float]:
        if self.threshold is not None:
            return 1, 1
        return self.people.reactions.error_of_mode(self._by_scores(level, 2), level)

    def described(self) -> list[Note]:
        is_given = self.threshold is not None
        source = say_method.MODE_GIVEN() if is_given else self.people.reactions.source_of_mode()
        return [say_method.BY_MIRROR(mode=self._mode), source]

    @property
    def _mode(self) -> float:
        return self.people.mode() if self.threshold is None else self.threshold


@dataclass(frozen=True)
class ByMixture(Estimator):
    """The mixture model, which fits separate curves to infection and to cross-reactions."""

    most_groups = 200

    def __post_init__(self) -> None:
        if self.threshold is not None:
            wanted = "the mixture model takes no threshold. Leave it out."
            raise InputError(wanted, "threshold", [self.threshold])

    def scores(self) -> Floats:
        return self.people.mixture_scores

    def scores_in_groups(self, domains: Domains) -> list[Scores]:
        """Return each grouping's scores, from a fit of each group's own cross-reactions."""
        whole, divided = Scores(self.scores()), self._divided(domains)
        if not divided:
            return [whole] * len(domains)
        own = iter(self._in_groups(domains, 0.95).scores)
        return [next(own) if place in divided else whole for place in range(len(domains))]

    def prevalences(self, domains: Domains, level: float) -> list[Prevalence]:
        reactions = self.people.reactions
        try:
            whole = self._whole(level)
        except InputError as error:
            if error.values:
                raise
            nothing = Prevalence(notes=(say.NO_ESTIMATE(reason=error.wanted),))
            return [nothing] * sum(size for _, size in domains)
        divided = self._divided(domains)
        own = iter(self._in_groups(domains, level).prevalences() if divided else ())
        nobody = Prevalence(notes=(say.NOBODY(),))
        found: list[Prevalence] = []
        for place, (groups, size) in enumerate(domains):
            if place in divided:
                found += [next(own) for _ in range(size)]
            else:
                only = groups[np.argmax(self.people.design.weights)]
                found += [whole if group == only else nobody for group in range(size)]
        return _with_notes(found, reactions.mixture_notes(level))

    def by_size(self, sizes: Floats) -> Floats:
        """Approximate the scores by the mirror-image method, about the fitted centre."""
        return np.sign(sizes - self.people.reactions.mixture.limits().centre.value) + 1

    def own_error(self, level: float) -> tuple[float, float]:
        profile = self.people.reactions.mixture.limits(level).prevalence
        return self._by_scores(level, 1).factors_to(profile)

    def described(self) -> list[Note]:
        mean, sd, leeway = self.people.patients
        sentences = [say_method.BY_MIXTURE()]
        if self.people.sample.cells.parts == 2:
            sentences.append(say_method.WITH_SCARS())
        if leeway:
            sentences.append(say_method.CENTRE_OF_IGRA(mean=mean, leeway=leeway))
        elif mean is not None:
            sentences.append(say_method.PATIENTS_MEAN(mean=mean))
        if sd is not None:
            sentences.append(say_method.PATIENTS_SD(sd=sd))
        return [*sentences, say_method.GROUPS_SHARE()]

    def _whole(self, level: float) -> Prevalence:
        """Return the prevalence in the whole survey."""
        mixture, sample = self.people.reactions.mixture, self.people.sample
        estimate = mixture.limits(level).prevalence
        effect = float(mixture.effects[model.PREVALENCE])
        if np.isnan(effect):
            return without_limits(estimate.value, sample.design, sample.freedom)
        variance = sample.means(mixture.influences[model.PREVALENCE]).variances[0]
        error = float(np.sqrt(variance)) if 0 < estimate.value < 1 else np.nan
        return Prevalence(estimate, error, effect, score_limits=self._by_scores(level, 1))

    def _divided(self, domains: Domains) -> list[int]:
        """Return the positions of the groupings with results in several groups.

        The other groupings need no new fit.
        """
        is_read = self.people.design.weights > 0
        return [place for place, (groups, _) in enumerate(domains) if np.ptp(groups[is_read])]

    def _in_groups(self, domains: Domains, level: float) -> GroupFits:
        """Fit the mixture model in the groupings that `_divided` selects."""
        divided = [domains[place] for place in self._divided(domains)]
        return self.people.fitted_in(divided, level)


ESTIMATORS: dict[str, type[Estimator]] = {
    "cutoff": ByCutOff,
    "mirror": ByMirror,
    "mixture": ByMixture,
}


def _with_notes(found: list[Prevalence], notes: list[Note]) -> list[Prevalence]:
    """Add all these notes to the whole survey's estimate, and the doubts to every group's."""
    doubts = [note for note in notes if note.is_doubtful]
    return [found[0].noting(*notes), *(group.noting(*doubts) for group in found[1:])]
