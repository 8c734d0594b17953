"""Comparisons of each group with its reference by the main method, and of two tests."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.core.text import label_key
from tbxl.inputs.values import codes
from tbxl.inputs.values.results import Results
from tbxl.report.analysis import Analysis
from tbxl.report.applied import GroupResult
from tbxl.report.figures import has_risk_ratios, noted
from tbxl.report.people import CROSSED, Grouping, People
from tbxl.report.section import Section
from tbxl.survey.models.comparison import COLUMNS, Comparisons, compare_adjusted, compare_groups
from tbxl.two_tests.paired import paired_results
from tbxl.wording import comparisons as wording
from tbxl.wording import headings, paired, warnings
from tbxl.wording.cohorts import P_OF_GROUPING
from tbxl.wording.prevalence import FEW_EFFECTIVE

_COLUMNS = ("Grouping", "Adjusted", *COLUMNS, "Method", "Reference", "Doubtful", "Grouping p-value")
# A reference with fewer positives, or fewer negatives, would make every ratio to it imprecise.
FEWEST_IN_REFERENCE = 5
_AGREEMENT = ("Quantity", "Tested", *limit_columns("Estimate"), "Note", "Doubtful")


def of_groups(analysis: Analysis) -> Section:
    """Return the crude comparisons, and then those adjusted for age and the other groupings."""
    plan, level = analysis.main.plan, analysis.settings.level
    groupings = {
        grouping.key: grouping
        for grouping in analysis.people.groupings
        if len(grouping.known.among(plan.survey.listed * plan.survey.read).names) > 1
    }
    references = {key: _first_with_cases(analysis, each) for key, each in groupings.items()}
    references |= named_references(list(groupings.values()), analysis.settings.reference)
    records: list[dict[str, Any]] = []
    for key, grouping in groupings.items():
        found = compare_groups(
            plan.survey,
            grouping.known,
            references.get(key),
            plan.estimator,
            plan.threshold,
            level=level,
            scores=analysis.main.group_scores.get(key),
        )
        records += _records(analysis, grouping, found, adjusted=False)
    sentences = [wording.DESCRIBED(), P_OF_GROUPING()] if records else []
    if has_risk_ratios(records):
        sentences.insert(1, wording.DESCRIBED_RISKS())
    failures = []
    # A crossed grouping cannot be adjusted for the groupings that it is made of, so it is left out.
    groupings = {key: each for key, each in groupings.items() if not key.startswith(CROSSED)}
    if len(groupings) > 1:
        try:
            for key, found in _adjusted(analysis, groupings, references).items():
                records += _records(analysis, groupings[key], found, adjusted=True)
            sentences.append(wording.DESCRIBED_ADJUSTED())
        except InputError as error:
            failures.append(warnings.NO_TABLE(table=headings.ADJUSTED(), reason=error.wanted))
    return Section(Table.of(_COLUMNS, records), sentences, failures)


def both_and_either(people: People) -> Table:
    """Return the proportion positive by both tests, and by either, among people who have both."""
    if people.second is None:
        return Table(_AGREEMENT, [])
    first, second = people.survey.positive(people.settings.cutoff), people.second.values
    records = []
    for name, positive in (
        (headings.BOTH_TESTS(), first * second),
        (headings.EITHER_TEST(), first + second - first * second),
    ):
        if not (people.analysed @ ~np.isnan(positive)):
            continue
        survey = people.survey_of(Results(positive, np.where(np.isnan(positive), np.nan, 0)))
        (found,) = survey.estimates("cutoff", None, level=people.settings.level)
        notes = [note for note in found.notes if note.is_doubtful]
        figures = {"Tested": found.tested, **with_limits("Estimate", found.prevalence)}
        records.append({"Quantity": name, **figures, **noted(notes)})
    return Table.of(_AGREEMENT, records)


def of_tests(people: People) -> Section:
    """Return the agreement between the main test and an IGRA on the same people."""
    if (second := people.second) is None:
        return Section(Table(_AGREEMENT, []))
    try:
        found = paired_results(
            people.results.without(~people.in_scope),
            second,
            people.settings.cutoff,
            cluster=people.columns.get("cluster"),
            stratum=people.columns.get("stratum"),
            weight=people.columns.get("weight"),
            counts=people.survey.listed,
            level=people.settings.level,
        )
    except InputError as error:
        failure = warnings.NO_TABLE(table=headings.TWO_TESTS(), reason=error.wanted)
        return Section(Table(_AGREEMENT, []), warnings=[failure])
    of_kappa = [n for n in found.notes if n.wording in (paired.NO_KAPPA, paired.ROUGH_KAPPA)]
    rows = [(headings.AGREEMENT(), found.agreement, []), ("Kappa", found.kappa, of_kappa)]
    records = (
        {"Quantity": name, "Tested": found.pairs, **with_limits("Estimate", value), **noted(notes)}
        for name, value, notes in rows
    )
    return Section(Table.of(_AGREEMENT, records))


def _adjusted(
    analysis: Analysis, groupings: dict[str, Grouping], references: dict[str, Any]
) -> dict[str, Comparisons]:
    """Return each grouping's comparisons, adjusted for age and the other groupings.

    Age enters as a number, except in the model that compares the age groups themselves. If some age
    groups are open-ended, it enters every model as groups.
    """
    plan, level = analysis.main.plan, analysis.settings.level

    def fitted(terms: list[str], wanted: list[str], for_age: bool) -> dict[str, Comparisons]:
        # A model's notes name its terms, so the terms are given the titles that the user sees.
        titles = {key: groupings[key].title for key in terms}
        labels: dict[str, Labels] = {titles[key]: groupings[key].known for key in terms}
        chosen = {titles[key]: references.get(key) for key in terms}
        scores = {titles[key]: analysis.main.group_scores[key] for key in wanted}
        found = compare_adjusted(
            plan.survey, labels, chosen, plan.estimator, plan.threshold, level, for_age, scores
        )
        return {key: found[titles[key]] for key in wanted}

    every, others = list(groupings), [key for key in groupings if key != "age"]
    if analysis.people.ages.open_groups:
        return fitted(every, every, for_age=False)
    by_age = fitted(every, ["age"], for_age=False) if "age" in groupings else {}
    return by_age | fitted(others, others, for_age=True)


def _records(
    analysis: Analysis, grouping: Grouping, found: Comparisons, adjusted: bool
) -> Iterator[dict[str, Any]]:
    """Yield the rows of one grouping's comparisons, with their notes."""
    # If a group's prevalence or risk is doubtful, so is every comparison with that group.
    of_group = [_doubts(result) for result in analysis.main.groups[grouping.key]]
    reference = next(place for place, row in enumerate(found.rows) if row.is_reference)
    doubts = [[*of_group[place], *of_group[reference]] for place in range(len(found.rows))]
    is_doubted = any(row.is_doubtful for row in found.rows)
    for row, record, own in zip(found.rows, found.table(), doubts, strict=True):
        shared = [note for note in found.notes if row.is_reference or note.is_doubtful]
        if not analysis.people.gives_risk:
            record |= dict.fromkeys(limit_columns("Risk ratio"), np.nan)
        yield record | {
            "Grouping": grouping.title,
            "Adjusted": adjusted,
            "Method": analysis.main.plan.name,
            "Reference": row.is_reference,
            "Grouping p-value": np.nan if is_doubted else found.p_value,
            **noted(dict.fromkeys([*row.notes, *shared, *analysis.main.doubts, *own])),
        }


def _doubts(result: GroupResult) -> list[Note]:
    """Return the doubts on a group's prevalence and risk.

    The doubt on too few effective clusters is left out, since the model makes its own check.
    """
    doubts = (note for note in result.estimate.notes if note.is_doubtful)
    return [*(note for note in doubts if note.wording is not FEW_EFFECTIVE), *result.risk_doubts]


def _first_with_cases(analysis: Analysis, grouping: Grouping) -> Any:
    """Return the first group with enough positives and negatives to be the reference, or None."""
    counted, estimated = (
        method.groups[grouping.key][: len(grouping.known.names)]
        for method in (analysis.first, analysis.main)
    )
    for count, by_main in zip(counted, estimated, strict=True):
        fewest = min(count.positive, count.estimate.tested - count.positive)
        if fewest >= FEWEST_IN_REFERENCE and 0 < by_main.estimate.prevalence.value < 1:
            return count.estimate.group
    return None


def named_references(groupings: list[Grouping], given: Any) -> dict[str, str]:
    """Return the reference that the user names for each grouping, by the grouping's key.

    A label is the reference of all the groupings that have it. "Sex=F" names one of them.
    """
    references: dict[str, str] = {}
    for text in codes.listed(given):
        title, _, label = (part.strip() for part in text.rpartition("="))
        matches = {
            grouping.key: name
            for grouping in groupings
            for name in grouping.known.names
            if label_key(name) == label_key(label)
            and label_key(title) in ("", label_key(grouping.title), grouping.key)
        }
        if not matches:
            examples = "; ".join(grouping.known.names[0][:20] for grouping in groupings[:4])
            raise InputError(
                f"no group has that name. Give names as in {examples}.", "reference", [text]
            )
        references |= matches
    return references
