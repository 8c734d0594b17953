"""A line list with a sample design."""

from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

import tbxl
from tbxl.survey import Survey
from tbxl.typing import Floats, Ints
from tbxl_udfs import kinds
from tbxl_udfs.arguments import column, column_or_one, each, setting
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, LEVEL, Table, down
from tbxl_udfs.parsing.kind import Parsed
from tbxl_udfs.parsing.results import RESULT, Results, exact_ages

SECTION = "Surveys today"

RESULTS = column(RESULT, "Each person's size in mm, or positive / negative, or TRUE / FALSE.")
CLUSTER = column(kinds.LABEL, "Each person's cluster, such as the school.")
STRATUM = column(kinds.LABEL, "The stratum. Clusters may be numbered within it.")
WEIGHT = column(kinds.NUMBER, "The sampling weight.")

HEADER = [
    *("Group", "Tested", "Missing", "Mean age", "Prevalence", "Prevalence SE", "Prevalence lower"),
    *("Prevalence upper", "Design effect", "ARTI", "ARTI lower", "ARTI upper", "Note"),
]
NO_GROUP = "(blank)"
HALF_YEAR = "Ages are at last birthday: half a year added."
# The risk from a mean age is fair only while the curve of prevalence is nearly straight.
_WIDEST_AGES = 15


def labels_of(reading: Parsed | None) -> Floats | None:
    return None if reading is None else reading.values


def grouping(labels: Parsed, people: Floats) -> tuple[Ints, list[str]]:
    """Each row's group, and the groups' names. People with no label are a group of their own."""
    names, blank = list(labels.names), labels.blank
    groups = np.where(blank, -1, labels.values).astype(np.intp)
    if people[blank].any():
        groups[blank] = len(names)
        names.append(NO_GROUP)
    return groups, names


def listed(counts: Floats | None, *columns: Floats | None) -> Floats:
    """The people in each row. Given several columns, a row that is blank in all is nobody."""
    blanks = [np.isnan(column) for column in columns if column is not None]
    if counts is not None:
        return counts
    return np.ones(len(blanks[0])) - (np.logical_and.reduce(blanks) if len(blanks) > 1 else 0)


def design_notes(survey: Survey) -> list[str]:
    notes = []
    if lonely := survey.design.lonely_strata:
        notes.append(f"Strata with one cluster ({lonely}) are compared with the overall mean.")
    ages = survey.ages[survey.read]
    if ageless := survey.listed[survey.read] @ np.isnan(ages):
        notes.append(f"With no age, and so not in the mean age: {ageless:,.10g}.")
    if np.fmax.reduce(ages) - np.fmin.reduce(ages) > _WIDEST_AGES:
        notes.append("Ages range widely, so the risk from their mean is rough.")
    return notes


def row_of(found: tbxl.GroupEstimate, more_notes: Sequence[str] = ()) -> list[object]:
    p = found.prevalence
    return [
        *(
            "All" if found.group is None else found.group,
            found.tested,
            found.missing,
            found.mean_age,
        ),
        *(
            p.value,
            found.standard_error,
            p.lower,
            p.upper,
            found.design_effect,
            *astuple(found.risk),
        ),
        " ".join([*found.notes, *more_notes]),
    ]


@cell_function(
    SECTION,
    example=(
        down(0, 14, 0, 17, 0, 21),
        8,
        None,
        None,
        down(1, 1, 2, 2, 3, 3),
        None,
        None,
        None,
        down(90, 10, 75, 15, 92, 8),
    ),
    results=RESULTS,
    ages=column_or_one(kinds.PERSON_AGE, "Each person's age; or one number, the exact mean age."),
    method=setting(kinds.WORD, '"cutoff", "mirror" or "mixture".'),
    threshold=setting(kinds.SIZE, "The cut-off (10 mm); or the mirror's mode (found if omitted)."),
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    by=column(kinds.LABEL, "A grouping, such as sex or district. Each value gets a row."),
    counts=COUNTS,
    level=LEVEL,
)
def SURVEY_ARTI(
    results: Results,
    ages: Parsed | float,
    method: str = "cutoff",
    threshold: float | None = None,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    by: Parsed | None = None,
    counts: Floats | None = None,
    level: float = 0.95,
) -> Table:
    """Prevalence and annual risk from one row a person, with limits that respect the design.

    A row for all, and one for each value of `by`. Whole-number ages are taken as age at last
    birthday. Indeterminate results are missing. For results coded 0 and 1, give a threshold of 1.
    """
    method = "cutoff" if method == "cut-off" else method
    if threshold is None and not results.blank.all():
        results.check_are_millimetres(
            "results", "If 1 is positive and 0 negative, give a threshold of 1; or use words."
        )
    threshold = results.cutoff(threshold, method)
    years, half_added = exact_ages(ages, "ages") if isinstance(ages, Parsed) else (ages, False)
    design = labels_of(cluster), labels_of(stratum), weight
    stated = (
        results.values if results.outcomes is None else np.fmin(results.values, results.outcomes)
    )
    people = listed(
        counts,
        stated,
        *design,
        labels_of(by),
        labels_of(ages) if isinstance(ages, Parsed) else None,
    )
    survey = results.survey(years, *design, people)
    notes = [HALF_YEAR] * half_added + results.notes_on_codes(threshold) + design_notes(survey)
    if method == "mirror" and threshold is None:
        doubt = "limits allow for 1 mm of error, but heavy cross-reaction can cause more"
        notes.insert(0, f"Mode found: {survey.mode():g} mm; {doubt}.")
    everyone, *groups = survey.estimates(
        method, threshold, [grouping(by, people)] if by else [], level
    )
    return [HEADER, row_of(everyone, notes), *map(row_of, groups)]


@cell_function(
    SECTION,
    example=(0.125, 0.8, 0.95),
    prevalence=each(kinds.FRACTION, "The share who tested positive."),
    sensitivity=each(kinds.FRACTION, "The share of the infected who test positive."),
    specificity=each(kinds.FRACTION, "The share of the uninfected who test negative."),
)
def ADJUST_PREVALENCE(prevalence: Floats, sensitivity: Floats, specificity: Floats) -> Floats:
    """A prevalence corrected for the test's sensitivity and specificity (Rogan and Gladen).

    Figures that would give less than 0 or more than 1 contradict each other, and are refused.
    """
    return tbxl.adjust_prevalence(prevalence, sensitivity, specificity)
