"""Several rounds of a survey in one line list: their design, and the ages that they share."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.design import Design
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import normal_quantile
from tbxl.core.notes import Note
from tbxl.core.totals import crossed, totals
from tbxl.survey.estimates import Survey
from tbxl.survey.models.comparison import lined_up
from tbxl.survey.prevalences import Scores
from tbxl.typing import Bools, Floats
from tbxl.wording import risks as say

# Rounds that are fewer years apart than this are probably visits of the same survey.
_SHORTEST_INTERVAL = 0.5
# If mean ages differ by more than a year and by more than this proportion, the decline depends on
# how age is modelled.
_UNLIKE_AGES = 0.15
# A round's age range leaves out this proportion at each end, so that outliers do not widen it.
_OUTLIERS = 0.01
# Rounds differ in age if more than this proportion of one is outside the range that all share.
_UNSHARED = 0.05
# Rounds differ in composition if more than the first proportion of one would have to change group
# to match. That matters if it changes the mean score by more than the second proportion.
_UNLIKE_MIX, _IMPORTANT_CHANGE = 0.15, 0.1


@dataclass(frozen=True)
class Rounds:
    """A survey divided into rounds.

    ``survey`` has its strata nested in the rounds, so that each round is a separate sample.
    ``labels`` gives each row's round, named by its year, earliest first. ``compared`` marks the
    rows that have a round. If the rounds differ in their ages or strata, it marks only the rows
    with an age and a stratum that all rounds share.
    """

    survey: Survey
    labels: Labels
    compared: Bools
    notes: tuple[Note, ...]
    strata: Labels
    latest: Survey | None = None

    @classmethod
    def of(cls, survey: Survey, survey_years: ArrayLike, latest: Survey | None = None) -> "Rounds":
        """Divide a survey by the year of each row's round.

        ``latest`` is the same rows with only the last round listed. It saves fitting that again.
        """
        every = Labels.of(check.years(survey_years, "survey_years"))
        every = lined_up(survey, every, "survey_years")
        people = survey.listed * survey.read
        labels = every.among(people)
        if len(labels.names) < 2:
            raise InputError(say.ONE_ROUND(), "survey_years")
        if np.diff(labels.names).min() < _SHORTEST_INTERVAL:
            raise InputError(say.CLOSE_ROUNDS(), "survey_years")
        dated = ~np.isnan(labels.codes)
        shared, notes = _shared_ages(survey, labels)
        in_strata, of_strata = _shared_strata(survey, labels)
        shared, notes = shared & in_strata, notes + of_strata
        if undated := people @ ~dated:
            notes.append(say.WITHOUT_YEAR(people=undated))
        strata = Labels.of(survey.design.strata)
        nested = copy(survey)
        nested.design = _nested(survey.design, labels)
        return cls(nested, labels, dated & shared, tuple(notes), strata, latest)

    @property
    def years(self) -> Floats:
        return check.floats(self.labels.names)

    @cached_property
    def each(self) -> list[Survey]:
        """Each round as a survey of its own, with its own mode and its own curves.

        The tuberculin or the readers may have changed between rounds. With one mode for all, a
        shift of 1 mm would look like a change in the risk.
        """
        places = range(len(self.years))
        surveys = [self.survey.within(self.compared & (self.labels.codes == i)) for i in places]
        if self.latest and (surveys[-1].listed == self.latest.listed).all():
            surveys[-1] = self.latest
        return surveys

    def scores(self, method: str, threshold: float | None) -> Scores:
        """Return the scores of the rows that are compared, each from its own round."""
        if method == "cutoff":
            (counted,) = self.survey.scores_in_groups(method, threshold)
            return Scores(np.where(self.compared, counted.values, np.nan), counted.shifts)
        values, shifts = np.full(len(self.compared), np.nan), []
        for place, survey in enumerate(self.each):
            rows = self.compared & (self.labels.codes == place)
            values[rows] = survey.scores(method, threshold)[rows]
            down, up = survey.own_error(method, threshold, 0.95)
            relative_error = np.sqrt(((1 - down) ** 2 + (up - 1) ** 2) / 2) / normal_quantile(0.95)
            shifts.append(np.where(rows, values * relative_error, 0))
        return Scores(values, tuple(shifts))


def _nested(design: Design, rounds: Labels) -> Design:
    """Return the design with its strata nested in the rounds."""
    strata = crossed(rounds.groups + 1, design.strata)[2]
    # Unread rows with no round would make a stratum of their own, which holds nobody.
    counts = np.where((rounds.groups >= 0) | (design.weights > 0), design.counts, 0)
    in_population = design.units_in_population[design.strata]
    return Design.of(
        design.weights > 0,
        design.clusters,
        strata,
        design.weights,
        counts,
        in_population if np.isfinite(in_population).any() else None,
    )


def _shared_strata(survey: Survey, rounds: Labels) -> tuple[Bools, list[Note]]:
    """Return a mask of the rows in strata that every round has, and notes on the others.

    A town that is missing from one round could otherwise look like a decline. If no stratum is in
    every round, all rows are kept, with a note.
    """
    strata, people = survey.design.strata, survey.listed * survey.read
    in_rounds = [totals(strata, people * (rounds.codes == i)) for i in range(len(rounds.names))]
    shared: Bools = np.all(in_rounds, axis=0)[strata]
    if not shared.any():
        return ~shared, [say.NO_SHARED_STRATA()]
    left_out = people @ (~shared & ~np.isnan(rounds.codes))
    return shared, [say.SHARED_STRATA(people=left_out)] if left_out else []


def unlike_mix(rounds: Rounds, scores: Floats, parts: Labels, name: str) -> list[Note]:
    """Return a doubt if the rounds' composition by ``parts`` would alone change the mean score."""
    design = rounds.survey.design
    mass = design.mass * rounds.compared * ~np.isnan(scores + parts.codes)
    part, size = np.maximum(parts.groups, 0), len(parts.names)
    table = np.array(
        [totals(part, mass * (rounds.labels.codes == i), size) for i in range(len(rounds.years))]
    )
    if size < 2 or not table.sum(axis=1).all():
        return []
    means = totals(part, mass * np.nan_to_num(scores), size) / np.maximum(table.sum(axis=0), 1e-300)
    mix = table / table.sum(axis=1, keepdims=True)
    expected = mix @ means
    change = np.ptp(expected) / max(expected.max(), 1e-300)
    is_unlike = np.ptp(mix, axis=0).sum() / 2 > _UNLIKE_MIX and change > _IMPORTANT_CHANGE
    return [say.UNLIKE_MIX(grouping=name, change=change)] if is_unlike else []


def _shared_ages(survey: Survey, rounds: Labels) -> tuple[Bools, list[Note]]:
    """Return a mask of the rows whose ages can be compared, and notes on the rounds' ages."""
    people = np.where(np.isnan(survey.ages + rounds.codes), 0, survey.listed * survey.read)
    completed = np.nan_to_num(survey.ages).astype(np.intp)
    # For each round, its number of people at each whole year of age.
    by_age = np.array(
        [totals(completed, people * (rounds.codes == i)) for i in range(len(rounds.names))]
    )
    if not by_age.any(axis=1).all():
        raise InputError(say.ROUND_WITHOUT_AGES(), "ages")
    shares = by_age / by_age.sum(axis=1, keepdims=True)
    up_to = shares.cumsum(axis=1)
    youngest = np.argmax(up_to > _OUTLIERS, axis=1).max()
    oldest = np.argmax(up_to >= 1 - _OUTLIERS, axis=1).min()
    held = shares[:, youngest : oldest + 1].sum(axis=1)
    if not held.all():
        raise InputError(say.NO_SHARED_AGES(), "ages")

    shared, notes = np.ones(len(people), dtype=bool), []
    if held.min() < 1 - _UNSHARED:
        shared = (survey.ages >= youngest) & (survey.ages < oldest + 1)
        first, last = _span(survey, shared & (people > 0))
        notes.append(say.SHARED_AGES(youngest=first, oldest=last, people=people @ ~shared))
    in_round = np.where(shared, rounds.groups, -1)
    means = survey.design.means(survey.ages, np.where(people > 0, in_round, -1), len(by_age)).means
    if np.ptp(means) > max(1, _UNLIKE_AGES * means.min()):
        notes.append(say.UNLIKE_MEAN_AGES(least=means.min(), most=means.max()))
    return shared, notes


def _span(survey: Survey, rows: Bools) -> tuple[float, float]:
    """Return the lowest and highest age at last birthday, including the ends of age groups."""
    widths = survey.given_ages.widths
    half_width = 0 if widths is None else np.maximum(widths[rows] / 2 - 1e-6, 0)
    ages = survey.ages[rows]
    return float(np.floor(ages - half_width).min()), float(np.floor(ages + half_width).max())
