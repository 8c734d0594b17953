"""New infection in a cohort: conversion and reversion a year, by group and by definition."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table, estimate_in, limit_columns, with_limits
from tbxl.inputs.checks.steps import early_second_tests, seems_two_step
from tbxl.inputs.people.visits import DAYS_A_YEAR
from tbxl.inputs.values.measures import MILLIMETRES
from tbxl.report.analysis import Analysis
from tbxl.report.attendance import FollowUp
from tbxl.report.cohort import FollowedCohort
from tbxl.report.comparisons import FEWEST_IN_REFERENCE, named_references
from tbxl.report.figures import noted
from tbxl.report.people import Grouping
from tbxl.report.section import Section
from tbxl.two_tests.definitions import Definition, Tests
from tbxl.two_tests.follow_up import Intervals
from tbxl.two_tests.narain import DENOMINATORS
from tbxl.two_tests.retest import retest_report
from tbxl.wording import cohorts as say

_FIGURES = ("People", "Events", "Years", *limit_columns("Share"), *limit_columns("Per year"))
RATIO = "Rate ratio"
COLUMNS = (
    *("Quantity", "Grouping", "Group", *_FIGURES, "Mean rise", "Note", "Doubtful"),
    *(*limit_columns(RATIO), "p-value", "Reference"),
)
_BY_DEFINITION = ("Definition", "In use", *_FIGURES, "Note", "Doubtful")
# This is in years. A test takes up to eight weeks to turn positive after infection.
_SHORTEST = 56 / DAYS_A_YEAR
# Two annual rates are far apart if they differ by this factor and their intervals do not overlap.
_FAR_APART = 2


def of_cohort(analysis: Analysis, follow_up: FollowUp | None) -> Section:
    """Return conversion and reversion, overall and by group. Without a cohort it has no rows."""
    cohort = analysis.cohort
    if cohort is None or follow_up is None:
        return Section(Table(COLUMNS, []), warnings=_of_steps(analysis))
    people = analysis.people
    doubts = _doubts(cohort, cohort.definition, cohort.tests)
    references = named_references(people.groupings, people.settings.reference)
    converted = _figures(cohort, cohort.conversions, doubts)
    records = [{"Quantity": say.CONVERSION(), "Grouping": "", "Group": "", **converted}]
    for grouping in people.groupings:
        records += _compared(cohort, grouping, references.get(grouping.key), doubts)
    reverted = _figures(cohort, cohort.reversions)
    records.append({"Quantity": say.REVERSION(), "Grouping": "", "Group": "", **reverted})
    for grouping in people.groupings:
        records += _by_group(cohort, say.REVERSION(), cohort.reversions, grouping)

    sentences = [say.DESCRIBED(), say.LOST(people=follow_up.lost, tested=follow_up.due)]
    if any(record.get("Reference") for record in records):
        sentences.append(say.RATIOS_DESCRIBED())
    sentences += people.line_list.of_conditions
    warnings = [*follow_up.warnings(), *converted["Note"].parts, *_of_steps(analysis)]
    warnings += _far_from_ages(analysis, converted)
    if cohort.series.measure == MILLIMETRES:
        records.append(_of_sizes(cohort))
        is_open_to_boosting = people.is_tuberculin and people.settings.two_step != "yes"
        if is_open_to_boosting:
            warnings.append(say.BOOSTED())
    return Section(
        Table.of(COLUMNS, ({"Reference": False} | r for r in records)), sentences, warnings
    )


def by_definition(cohort: FollowedCohort | None) -> Table:
    """Return conversion by the plain definition, the one in use, and each stricter one."""
    if cohort is None:
        return Table(_BY_DEFINITION, [])
    plain, tests = Definition(), cohort.tests
    rows: list[tuple[Note, Definition, Tests]] = [(cohort.name_of(plain), plain, cohort.all_tests)]
    if cohort.is_limited:
        rows.append((say.BY_CHOSEN_VISITS(), plain, tests))
    for each in dict.fromkeys([*cohort.stricter(tests), cohort.definition]):
        if each != plain:
            rows.append((cohort.name_of(each), each, tests))
    is_end = tests.is_first | tests.is_last
    if not is_end.all():
        rows.append((say.BY_ENDS(), plain, tests.kept(is_end)))
    records = []
    for name, definition, own in rows:
        notes = _doubts(cohort, definition, own)
        if definition.rise or definition.borderline:
            notes.append(say.RUNS_LOW())
        is_same_tests = own is tests or (own is cohort.all_tests and not cohort.is_limited)
        in_use = definition == cohort.definition and is_same_tests
        figures = _figures(cohort, definition.conversions(own), notes)
        records.append({"Definition": name, "In use": in_use, **figures})
    return Table.of(_BY_DEFINITION, records)


def _doubts(cohort: FollowedCohort, definition: Definition, tests: Tests) -> list[Note]:
    """Return the reasons not to quote conversion by a definition."""
    line_list = cohort.people.line_list
    if not cohort.series.is_igra and seems_two_step(line_list):
        return [say.LIKE_TWO_STEP(people=line_list.second_steps)]
    return cohort.doubts_of_noise(definition, tests)


def _of_steps(analysis: Analysis) -> list[Note]:
    """Warn if a few second skin tests came too soon to show new infection."""
    line_list = analysis.people.line_list
    people = 0 if seems_two_step(line_list) else early_second_tests(line_list)
    return [say.SOME_TWO_STEP(people=people)] if people else []


def _figures(
    cohort: FollowedCohort, intervals: Intervals, more: Sequence[Note] = ()
) -> dict[str, Any]:
    """Return the counts and the estimates of one row. ``more`` has further notes for it."""
    counts = cohort.people.listed[intervals.person]
    untimed = np.isnan(intervals.years)
    years = float(counts @ np.nan_to_num(intervals.years))
    notes = list(more)
    if untimed.any():
        notes.append(say.NO_INTERVALS() if untimed.all() else say.UNTIMED(people=counts @ untimed))
    if years < _SHORTEST * cohort.count(intervals.people) and not untimed.any():
        notes.append(say.TOO_SHORT())
    return {
        "People": int(cohort.count(intervals.people)),
        "Events": float(counts @ intervals.events),
        "Years": years or np.nan,
        **with_limits("Share", intervals.share(cohort.design, cohort.level)),
        **with_limits("Per year", intervals.per_year(cohort.design, cohort.level)),
        **noted(notes),
    }


def _by_group(
    cohort: FollowedCohort,
    quantity: Note,
    intervals: Intervals,
    grouping: Grouping,
    more: Sequence[Note] = (),
) -> Iterator[dict[str, Any]]:
    """Yield a row of conversion or reversion for each group of one grouping."""
    for code, name in enumerate(grouping.labels.names):
        figures = _figures(cohort, intervals.among(grouping.labels.groups == code), more)
        yield {"Quantity": quantity, "Grouping": grouping.title, "Group": name, **figures}


def _compared(
    cohort: FollowedCohort, grouping: Grouping, reference: str | None, doubts: Sequence[Note]
) -> list[dict[str, Any]]:
    """Return conversion in each group, with its rate ratio to the reference."""
    records = list(_by_group(cohort, say.CONVERSION(), cohort.conversions, grouping, doubts))
    names = list(grouping.known.names)
    # People with no label come last, and get no rate ratio.
    known = records[: len(names)]
    if sum(record["Years"] > 0 for record in known) < 2:
        return records
    if reference in names:
        place = names.index(reference)
    else:
        events = [min(record["Events"], FEWEST_IN_REFERENCE) for record in known]
        place = events.index(max(events))
    ratios = cohort.conversions.rate_ratios(cohort.design, grouping.known, place, cohort.level)
    for record, (ratio, p) in zip(known, ratios, strict=True):
        record |= with_limits(RATIO, ratio) | {"p-value": p}
    known[place] |= with_limits(RATIO, Estimate(1.0)) | {"p-value": np.nan, "Reference": True}
    return records


def _far_from_ages(analysis: Analysis, converted: Mapping[str, Any]) -> list[Note]:
    """Warn if the measured conversion is far from the annual risk that is estimated from ages."""
    risk = analysis.leading.whole.risk
    rate = estimate_in(converted, "Per year")
    figures = {"rate": rate.value, "risk": risk.value}
    if rate.value > _FAR_APART * risk.value and rate.lower > risk.upper:
        return [say.ABOVE_AGES(**figures)]
    if risk.value > _FAR_APART * rate.value and risk.lower > rate.upper:
        return [say.BELOW_AGES(**figures)]
    return []


def _of_sizes(cohort: FollowedCohort) -> dict[str, Any]:
    """Return the row of Narain's estimate, from each person's first two tests.

    It also has the mean increase in size among the people who were negative at first.
    """
    tests, design = cohort.tests, cohort.design
    pairs = np.flatnonzero(tests.is_first & ~tests.is_last)
    first, second = tests.values[pairs], tests.values[pairs + 1]
    counts = cohort.people.listed[tests.person[pairs]]
    years = tests.years[pairs + 1] - tests.years[pairs]
    is_timed = years > 0
    mean_years = (
        np.average(years[is_timed], weights=counts[is_timed]) if counts @ is_timed else None
    )
    negative = counts * (tests.positive[pairs] == 0)
    record = {"Quantity": say.NARAIN(), "Grouping": "", "Group": "", "People": int(counts.sum())}
    if negative.any():
        record["Mean rise"] = np.average(second - first, weights=negative)
    try:
        found = retest_report(
            first,
            second,
            counts=counts,
            years=mean_years,
            measure=MILLIMETRES,
            level=cohort.level,
            design_effect=cohort.conversions.design_effect(design),
        ).narain
    except InputError:
        found = None
    notes = [say.NARAIN_SIMPLE()]
    if found and any(note.is_doubtful for note in found.notes):
        notes.append(say.NARAIN_DOUBTED())
    rate = found.rates[DENOMINATORS[0]] if found else Estimate(np.nan)
    return record | {**with_limits("Per year", rate), **noted(notes)}
