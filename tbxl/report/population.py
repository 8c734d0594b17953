"""The survey's results applied to a population: standardised prevalence and numbers of people."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, Severity
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.core.text import folded, label_key, label_text
from tbxl.report.analysis import OLDEST_FOR_REVERSION, Analysis
from tbxl.report.applied import Applied, GroupResult
from tbxl.report.figures import noted
from tbxl.report.people import Grouping, People
from tbxl.report.section import Section
from tbxl.survey.standardisation import Standardised, numbers_for, standardise
from tbxl.wording import headings
from tbxl.wording import standardisation as say

INFECTED, NEW = "People infected", "New infections a year"
_COLUMNS = (
    *("Grouping", "Group", "Method", "Population"),
    *limit_columns(INFECTED),
    *limit_columns(NEW),
    *("Note", "Doubtful"),
)
_AGE_SPAN = re.compile(r"(\d+) ?(?:(?:-|to) ?(\d+)|(\+))?")
# This is the key of the grouping that is made from the population's own age groups.
_AGE_GROUPS = "population"
# A survey represents an age group if it covers this proportion of the group's years of age.
_MOST_AGES = 0.75


class Population:
    """The user's population, with each person of the survey placed in one of its categories."""

    def __init__(self, people: People, given: Mapping[Any, float]) -> None:
        self._people = people
        self._given = {label_text(category): number for category, number in given.items()}
        try:
            self.grouping = _categories(people, self._given)
        except InputError as error:
            raise InputError(error.wanted, "population", error.values) from None

    def standardised(self, method: Applied, numbers: Sequence[float] | None = None) -> Standardised:
        """Standardise a method's prevalence to the population, or to other ``numbers``."""
        plan, categories = method.plan, self.grouping.known
        given = (
            self._given if numbers is None else dict(zip(categories.names, numbers, strict=True))
        )
        level = self._people.settings.level
        try:
            (found,) = standardise(
                plan.survey, categories, given, plan.estimator, plan.threshold, level=level
            )
        except InputError as error:
            raise InputError(error.wanted, "population", error.values) from None
        return found

    def numbers_infected(self, analysis: Analysis) -> Section:
        """Return the people infected and the new infections a year, in all and in each category."""
        method, grouping = analysis.leading, self.grouping
        whole = self.standardised(method)
        sizes = numbers_for(method.plan.survey, grouping.known, self._given)
        total = float(sizes.sum())
        if total < self._people.analysed.sum() or np.isclose(total, 100, atol=0.5):
            return Section(Table(_COLUMNS, []), [say.ONLY_SHARES()])

        results = method.groups.get(grouping.key)
        if results is None:
            results = Applied.of(method.plan, self._people, [grouping]).groups[grouping.key]
        results = results[: len(sizes)]
        shared: list[str] = [*method.doubts, *method.whole.risk_doubts]
        records, new, slopes = [], np.zeros(len(sizes)), np.zeros(len(sizes))
        for place in np.flatnonzero(sizes):
            result, size = results[place], float(sizes[place])
            new_infections, slope = _new_infections(result)
            new[place], slopes[place] = size * new_infections.value, size * slope
            notes = [*shared, *result.risk_doubts, *result.estimate.notes]
            notes += self._notes_on_ages(int(place))
            figures = _figures(size, result.estimate.prevalence, new_infections.times(size), notes)
            records.append({"Grouping": grouping.title, "Group": result.estimate.group, **figures})

        notes = [*shared, *whole.notes]
        of_groups = (note for record in records for note in record["Note"].parts)
        notes += [note for note in of_groups if note.is_doubtful or note.wording is say.FEW_AGES]
        all_new = self._all_new_infections(method, float(new.sum()), slopes.tolist())
        if method.everyone.mean_age > OLDEST_FOR_REVERSION and not np.isnan(all_new.value):
            notes.append(say.RISK_OVER_LIVES())
        figures = _figures(total, whole.prevalence, all_new, notes)
        records.insert(0, {"Grouping": "", "Group": headings.ALL(), **figures})
        table = Table.of(_COLUMNS, ({"Method": method.plan.name, **each} for each in records))
        return Section(table, [say.DESCRIBED_NUMBERS()])

    def _notes_on_ages(self, place: int) -> list[Note]:
        """Warn if the survey lacks many of the ages of one of the population's age groups."""
        labels, ages = self.grouping.known, self._people.ages
        span = _AGE_SPAN.fullmatch(folded(str(labels.names[place])))
        if self.grouping.key != _AGE_GROUPS or not (span and span[2]) or ages.widths is not None:
            return []
        surveyed = ages.years[(labels.codes == place) & (self._people.analysed > 0)]
        youngest, oldest = np.floor([surveyed.min(), surveyed.max()])
        if oldest - youngest + 1 >= _MOST_AGES * (int(span[2]) - int(span[1]) + 1):
            return []
        return [say.FEW_AGES(youngest=youngest, oldest=oldest)]

    def _all_new_infections(self, method: Applied, value: float, slopes: list[float]) -> Estimate:
        """Return the total of new infections with its confidence interval.

        The total varies as the sum of the categories' prevalences, weighted by ``slopes``.
        """
        if np.isnan(value):
            return Estimate(np.nan)
        weighted = self.standardised(method, slopes).prevalence
        lower, upper = value + sum(slopes) * (np.array(astuple(weighted)[1:]) - weighted.value)
        return Estimate(value, float(np.maximum(lower, 0)), float(upper))


def no_numbers() -> Section:
    """Return the empty table of numbers infected, for a report with no population."""
    return Section(Table(_COLUMNS, []))


def _figures(
    people: float, prevalence: Estimate, new: Estimate, notes: Sequence[str]
) -> dict[str, Any]:
    """Return one row's numbers of people, with its warnings and doubts but not its remarks."""
    serious = (n for n in notes if not isinstance(n, Note) or n.severity > Severity.REMARK)
    return {
        "Population": people,
        **with_limits(INFECTED, prevalence.times(people)),
        **with_limits(NEW, new),
        **noted(dict.fromkeys(serious)),
    }


def _new_infections(result: GroupResult) -> tuple[Estimate, float]:
    """Return the new infections a year for each person, (1 − P)·risk, and their slope in P.

    A higher prevalence P means a higher risk but fewer people to infect, so the true slope is 0
    near P = 63%. The slope is kept at no less than the figure over P, which widens the interval.
    """
    prevalence, risk = result.estimate.prevalence, result.risk
    p = prevalence.value
    value = (1 - p) * risk.value
    if not 0 < p < 1:
        # The risk is then that from the mean age, and nearly P / age.
        slope = 1 / result.estimate.mean_age
    else:
        slope = max(value / p, abs(risk.value * (1 + 1 / np.log1p(-p))))
    lower, upper = value + slope * (np.array([prevalence.lower, prevalence.upper]) - p)
    return Estimate(value, float(np.maximum(lower, 0)), float(upper)), slope


def _categories(people: People, population: Mapping[str, Any]) -> Grouping:
    """Find the grouping that has the population's labels, or else make its age groups."""
    keys = {label_key(category) for category in population}
    spans = [_AGE_SPAN.fullmatch(folded(category)) for category in population]
    for grouping in people.groupings:
        labels = set(map(label_key, grouping.known.names))
        # The ages 1 to 14 are not the sexes 1 and 2.
        is_by_label = grouping.key != "age" or people.ages.open_groups
        if is_by_label and (keys == labels or (keys > labels and not all(spans))):
            return grouping
    if not all(spans):
        raise InputError(
            "give age groups such as 5-9 and 65+, or every label of one of the groupings."
        )
    years = people.ages.years
    half_width = 0 if people.ages.widths is None else people.ages.widths / 2
    codes = np.full(len(years), np.nan)
    for place, span in enumerate(filter(None, spans)):
        start = int(span[1])
        finish = np.inf if span[3] else int(span[2] or span[1]) + 1
        inside = (years - half_width >= start) & (years < finish) & (years + half_width <= finish)
        if not np.isnan(codes[inside]).all():
            raise InputError("that age group overlaps another.", values=[span[0]])
        codes[inside] = place
    outside = years[np.isnan(codes) & ~np.isnan(years) & (people.analysed > 0)]
    if len(outside):
        raise InputError(f"no age group holds those aged {int(outside.min())}. Add or widen one.")
    categories = Labels(codes, list(population))
    return Grouping(_AGE_GROUPS, headings.AGE(), categories, categories, categories)
