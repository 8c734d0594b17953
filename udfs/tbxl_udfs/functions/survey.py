"""Prevalence and annual risk from a line list with a sample design."""

from dataclasses import astuple

import numpy as np

import tbxl
from tbxl.core.labels import Labels
from tbxl.inputs import kinds
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.inputs.values.results import RESULT, Results
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, column_or_one, each, setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, LEVEL, down

SECTION = "Line lists and cluster samples"

RESULTS = column(RESULT, "Each person's size in mm, or positive / negative, or TRUE / FALSE.")
CLUSTER = column(kinds.LABEL, "Each person's cluster, such as the school.")
STRATUM = column(kinds.LABEL, "Each person's stratum. Cluster numbers may restart in each.")
WEIGHT = column(kinds.NUMBER, "The sampling weight.")
CLUSTERS_IN_STRATUM = column_or_one(
    kinds.COUNT,
    "All the clusters of the person's stratum, sampled or not. This narrows the interval.",
)

HEADER = [
    *("Group", "Tested", "Missing", "Mean age", "Prevalence", "Prevalence SE", "Prevalence lower"),
    *("Prevalence upper", "Design effect", "ARTI", "ARTI lower", "ARTI upper", "Note"),
]


def labels_of(parsed: Parsed | None) -> Labels | None:
    """Return the labels of an optional column, or None if it was omitted."""
    return None if parsed is None else parsed.labels


def people_in_rows(counts: Floats | None, results: Results, *others: object) -> Floats:
    """Return the number of people in each row: ``counts`` if given, and otherwise 1.

    Without counts, and with columns besides the results, a row that is blank in all of them has 0.
    """
    if counts is not None:
        return counts
    columns = [_values_of(other) for other in others]
    blanks = [np.isnan(column) for column in columns if isinstance(column, np.ndarray)]
    if not blanks:
        return np.ones(len(results.values))
    return np.where(np.all([~results.read, np.isnan(results.outcomes), *blanks], axis=0), 0.0, 1.0)


def _values_of(column: object) -> object:
    """Return the array behind a parsed column, in which a blank is NaN."""
    if isinstance(column, Ages):
        return column.as_given
    if isinstance(column, Labels):
        return column.codes
    return column.values if isinstance(column, Parsed) else column


def row_of(found: tbxl.GroupEstimate) -> list[object]:
    """Return one group's estimates in the order of `HEADER`."""
    group = "All" if found.group is None else found.group
    p = found.prevalence
    people = group, found.tested, found.missing, found.mean_age
    prevalence = p.value, found.standard_error, p.lower, p.upper, found.design_effect
    return [*people, *prevalence, *astuple(found.risk), " ".join(found.notes)]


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
    threshold=setting(
        kinds.SIZE,
        "The cut-off (10 mm); or the mode for the mirror-image method (estimated if omitted).",
    ),
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    by=column(kinds.LABEL, "A grouping, such as sex or district. Each value gets a row."),
    counts=COUNTS,
    level=LEVEL,
    clusters_in_stratum=CLUSTERS_IN_STRATUM,
)
def SURVEY_ARTI(
    results: Results,
    ages: Ages | float,
    method: str = "cutoff",
    threshold: float | None = None,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    by: Parsed | None = None,
    counts: Floats | None = None,
    level: float = 0.95,
    clusters_in_stratum: Floats | float | None = None,
) -> Rows:
    """Prevalence and annual risk from a line list, with confidence intervals that account for the
    sampling design.

    A row for all, and one for each value of `by`. Whole-number ages are taken as age at last
    birthday. Indeterminate results are missing. For results coded 0 and 1, give a threshold of 1.
    """
    people = people_in_rows(counts, results, ages, cluster, stratum, weight, by)
    found = tbxl.survey_arti(
        results,
        ages,
        "cutoff" if method == "cut-off" else method,
        threshold,
        labels_of(cluster),
        labels_of(stratum),
        weight,
        by.labels.with_blanks_named(people) if by else None,
        people,
        level,
        clusters_in_stratum,
    )
    return [HEADER, *map(row_of, found)]


@cell_function(
    SECTION,
    example=(0.125, 0.8, 0.95),
    prevalence=each(kinds.FRACTION, "The proportion who tested positive."),
    sensitivity=each(kinds.FRACTION, "The proportion of the infected who test positive."),
    specificity=each(kinds.FRACTION, "The proportion of the uninfected who test negative."),
)
def ADJUST_PREVALENCE(prevalence: Floats, sensitivity: Floats, specificity: Floats) -> Floats:
    """A prevalence corrected for the test's sensitivity and specificity (Rogan and Gladen).

    Figures that would give less than 0 or more than 1 contradict each other, and are refused.
    """
    return tbxl.adjust_prevalence(prevalence, sensitivity, specificity)
