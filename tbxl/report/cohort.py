"""The people who were tested again: which test is followed, and how conversion is defined."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tbxl.core.design import Design
from tbxl.core.errors import InputError
from tbxl.core.notes import Note, in_a_row
from tbxl.inputs.people.join import values_of
from tbxl.inputs.people.visits import Visits
from tbxl.inputs.values.measures import IU_PER_ML, MILLIMETRES, SPOTS
from tbxl.inputs.values.results import Results
from tbxl.inputs.values.zones import Zone
from tbxl.report.methods import Plan
from tbxl.report.people import People
from tbxl.two_tests.definitions import Definition, Tests
from tbxl.two_tests.follow_up import Intervals
from tbxl.typing import Bools, Floats, Ints
from tbxl.wording import cohorts as say
from tbxl.wording import estimators, headings

_DESIGN = ("cluster", "stratum", "weight", "clusters_in_stratum")
# These are the stricter definitions in common use for each measure. The first is preferred.
_STRICTER = {
    MILLIMETRES: (Definition(rise=6), Definition(rise=10)),
    IU_PER_ML: (Definition(borderline=Zone(0.2, 0.7)),),
    SPOTS: (Definition(borderline=Zone(5, 7)),),
}
_SUSTAINED = Definition(sustained=True)
# This is the smallest difference between two recorded values of each measure.
_STEP = {MILLIMETRES: 1, IU_PER_ML: 0.01, SPOTS: 1}
# If fewer positive people were tested again, a published rate of reversion is more reliable.
_FEWEST_TO_REVERT = 10
# A higher rate comes from tests that were days apart.
_MOST_REVERSION = 0.9


@dataclass(frozen=True)
class SerialTest:
    """One test at each visit. ``measure`` is None, and ``values`` NaN, for results in words."""

    results: Results
    positive: Floats
    values: Floats
    measure: str | None
    threshold: float
    is_igra: bool


class FollowedCohort:
    """The repeated results of the people analysed, by the main method's test if it is repeated.

    Attributes
    ----------
    is_in_scope : array
        Which visits are of people in the analysis, and meet the conditions.
    tests, all_tests : Tests
        The results at the visits that the user chose, and the results at every visit.
    definition : Definition
        The definition of conversion that the user's settings give.
    design : Design
        The sample design of everybody with a result at some visit.
    """

    def __init__(self, people: People, visits: Visits, main: Plan) -> None:
        self.people, self.visits, self.level = people, visits, people.settings.level
        self.series = series = _followed(people, visits, main)
        is_left_out = people.left_out_for_scar | people.in_earlier_round | ~_has_design(people)
        self.is_in_scope = visits.is_chosen & ~is_left_out[visits.person]
        every = Tests(visits.person, visits.years, series.positive, series.values)
        is_read = self.is_in_scope & ~np.isnan(series.positive)
        self.all_tests, self.tests = every.kept(is_read), every.kept(is_read & visits.is_wanted)
        self.definition = self._chosen_definition()

    @classmethod
    def of(cls, people: People, main: Plan) -> "FollowedCohort | None":
        """Return the cohort, or None unless somebody has results at two visits."""
        if (visits := people.line_list.visits) is None:
            return None
        cohort = cls(people, visits, main)
        return None if cohort.tests.is_first.all() else cohort

    @cached_property
    def design(self) -> Design:
        """The sample design of the people who have a result at any visit."""
        cluster, stratum, weight, in_all = map(self.people.columns.get, _DESIGN)
        is_read = np.bincount(self.all_tests.person, minlength=len(self.people.listed)) > 0
        return Design.of(is_read, cluster, stratum, weight, self.people.listed, in_all)

    @cached_property
    def conversions(self) -> Intervals:
        """The intervals at risk of conversion, by the definition in use."""
        return self.definition.conversions(self.tests)

    @cached_property
    def reversions(self) -> Intervals:
        """The intervals at risk of reversion."""
        return self.definition.reversions(self.tests)

    @cached_property
    def measured_reversion(self) -> float | None:
        """The proportion who revert in a year, if enough positive people were tested again."""
        reversions = self.reversions
        rate = reversions.per_year(self.design, self.level).value
        is_enough = (
            self.count(np.unique(reversions.person[reversions.years > 0])) >= _FEWEST_TO_REVERT
        )
        return rate if is_enough and rate < _MOST_REVERSION else None

    @property
    def is_limited(self) -> bool:
        """Whether the user's choice of visits leaves out some results."""
        return len(self.tests.person) < len(self.all_tests.person)

    def count(self, people: Ints) -> float:
        """Return the number of people in these rows of the line list."""
        return float(self.people.listed[people].sum())

    def stricter(self, tests: Tests) -> Iterator[Definition]:
        """Yield the usual stricter definitions that these results allow."""
        for each in _STRICTER.get(self.series.measure or "", ()):
            if not each.borderline or self._surrounds_threshold(each.borderline):
                yield each
        if (~tests.is_first & ~tests.is_last).any():
            yield _SUSTAINED

    def doubts_of_noise(self, definition: Definition, tests: Tests) -> list[Note]:
        """Return a doubt if too many of a definition's conversions fail a stricter definition."""
        # A rise or a borderline zone already allows for noise.
        if definition.rise or definition.borderline:
            return []
        others = [each for each in self.stricter(tests) if each != definition]
        for each in (each for each in others if each in (others[0], _SUSTAINED)):
            failing = definition.failing(definition.and_also(each), tests, self.people.listed)
            if failing.shows_noise:
                wording = say.NOISE_TRANSIENT if each.sustained else say.NOISE_NEAR_THRESHOLD
                counts = {"people": failing.people, "conversions": failing.conversions}
                better = others[0]
                return [wording(**counts, better=self.name_of(better), setting=_setting(better))]
        return []

    def name_of(self, definition: Definition) -> Note:
        """Return a definition's label."""
        parts = [say.BY_RISE(mm=definition.rise)] if definition.rise else []
        if zone := definition.borderline:
            parts.append(say.BY_ZONE(low=zone.low, high=zone.high, unit=self._unit()))
        if definition.sustained:
            parts.append(say.BY_NEXT_TEST())
        name = parts[0] if parts else say.BY_ANY_POSITIVE()
        for part in parts[1:]:
            name = say.AND_ALSO(first=name, second=part)
        return name

    def defined(self) -> Note:
        """Return the sentence that says what conversion means in this Report."""
        series, definition = self.series, self.definition
        if zone := definition.borderline:
            change = say.ACROSS_ZONE(low=zone.low, high=zone.high, unit=self._unit())
        elif series.measure:
            change = say.ACROSS_THRESHOLD(threshold=series.threshold, unit=self._unit())
        else:
            change = say.TO_POSITIVE()
        if series.is_igra and not series.measure:
            change = in_a_row(change, headings.IN_BRACKETS(text=headings.IGRA()))
        more = in_a_row(
            say.WITH_RISE(mm=definition.rise) if definition.rise else "",
            say.IF_CONFIRMED() if definition.sustained else "",
        )
        names = self.visits.visit.names
        wanted = np.unique(self.visits.visit.groups[self.visits.is_wanted]).tolist()
        when = (
            say.AT_VISITS(visits=[names[at] for at in wanted]) if self.is_limited else say.AT_ANY()
        )
        return say.DEFINED(change=change, when=when, more=more)

    def _unit(self) -> str:
        return estimators.SPOTS() if self.series.measure == SPOTS else self.series.measure or ""

    def _surrounds_threshold(self, zone: Zone) -> bool:
        """Tell whether the threshold is inside a borderline zone, or is the next value above it."""
        step = _STEP[self.series.measure or MILLIMETRES]
        return zone.low <= self.series.threshold <= round(zone.high + step, 6)

    def _chosen_definition(self) -> Definition:
        """Return the definition that the settings give. Raise if it does not suit the data."""
        settings, series = self.people.settings, self.series
        held = f"in {series.measure}" if series.measure else "positive or negative"
        if settings.rise and series.measure != MILLIMETRES:
            cause = f"a rise needs a skin test's sizes in mm, and these results are {held}."
            other = "borderline" if series.measure else "sustained"
            raise InputError(f'{cause} Leave it out, or use "{other}".', "rise", [settings.rise])
        if (zone := settings.borderline) and not series.measure:
            cause = f"a borderline zone needs measurements, and these results are {held}."
            raise InputError(
                f'{cause} Leave it out, or use "sustained".', "borderline", [str(zone)]
            )
        if zone and not self._surrounds_threshold(zone):
            wanted = f"give a range around the threshold, {series.threshold:g} {series.measure}."
            raise InputError(wanted, "borderline", [str(zone)])
        return Definition(settings.rise, zone, settings.sustained == "yes")


def _setting(definition: Definition) -> str:
    """Return the setting that gives one of the usual stricter definitions."""
    if definition.sustained:
        return "sustained=yes"
    return f"rise={definition.rise:g}" if definition.rise else f"borderline={definition.borderline}"


def _has_design(people: People) -> Bools:
    """Tell who has a cluster, a stratum and a weight, where the survey has those."""
    known = np.ones(len(people.listed), dtype=bool)
    for role in people.columns.keys() & _DESIGN:
        values = values_of(people.columns[role])
        known &= values > 0 if role == "weight" else ~np.isnan(values)
    return known


def _followed(people: People, visits: Visits, main: Plan) -> SerialTest:
    """Choose the test that gives conversion: that of the main method, if it was repeated."""
    options = list(_series_of(people, visits, main))
    settings = people.settings
    wants_igra = not settings.rise and (main.is_igra or bool(settings.borderline))
    options.sort(key=lambda each: each.is_igra != wants_igra)

    def changes_in(series: SerialTest) -> tuple[bool, bool]:
        """Tell whether a test's result ever changes, and whether it is repeated at all."""
        is_read = ~np.isnan(series.positive)
        is_same = np.diff(visits.person[is_read]) == 0
        values = np.where(np.isnan(series.values), series.positive, series.values)[is_read]
        return bool(np.diff(values)[is_same].any()), bool(is_same.any())

    # A result that never changes may be that of the baseline, copied to each row.
    return max(options, key=changes_in) if len(options) > 1 else options[0]


def _series_of(people: People, visits: Visits, main: Plan) -> Iterator[SerialTest]:
    """Yield the main test, and any IGRA beside it, at the thresholds of the main method."""
    igra, results, rows = visits.igra, visits.results, visits.rows
    blanks = np.full(len(rows), np.nan)
    if not (igra and igra.is_main):
        cutoff = main.threshold or people.settings.cutoff
        has_sizes = results.stated == MILLIMETRES
        values = results.values[rows] if has_sizes else blanks
        measure = MILLIMETRES if has_sizes else None
        yield SerialTest(results, results.positive(cutoff)[rows], values, measure, cutoff, False)
    if igra:
        threshold = main.name.values.get("threshold", igra.threshold)
        assay = igra.at(threshold)
        own = assay.results.without(~results.read) if igra.is_main else assay.results
        yield SerialTest(own, own.values[rows], assay.response[rows], igra.measure, threshold, True)
    elif second := visits.second:
        yield SerialTest(second, second.values[rows], blanks, None, 1, True)
