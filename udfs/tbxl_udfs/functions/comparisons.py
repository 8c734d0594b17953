"""Comparisons of groups, the risk from individual ages, and standardised prevalence."""

from typing import Any

from tbxl import InputError
from tbxl.inputs import kinds
from tbxl.inputs.spelling import is_total
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.inputs.values.cells import filled_length, is_blank
from tbxl.inputs.values.results import Results
from tbxl.survey.models.comparison import survey_compare
from tbxl.survey.models.risk_and_decline import survey_risk
from tbxl.survey.standardisation import standardised_prevalence
from tbxl.typing import Floats
from tbxl_udfs import columns
from tbxl_udfs.arguments import column, column_or_one, grid, setting
from tbxl_udfs.cells import Cells, Rows, pass_on_error
from tbxl_udfs.covariates import COVARIATES, ParsedCovariates, as_one_column
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, LEVEL, REVERSION_HELP, down, note_rows
from tbxl_udfs.functions.survey import (
    CLUSTER,
    RESULTS,
    STRATUM,
    WEIGHT,
    labels_of,
    people_in_rows,
)

SECTION = "Comparisons"

_AGES = column_or_one(kinds.PERSON_AGE, "Each person's age; or one number, the exact mean age.")
_CUTOFF = setting(kinds.SIZE, "The cut-off (10 mm).")
_SIZES, _PEOPLE = down(0, 14, 0, 17), down(360, 40, 320, 80)


@cell_function(
    SECTION,
    example=(_SIZES, 8, down("Rural", "Rural", "Urban", "Urban"), *[None] * 7, _PEOPLE),
    prepare=as_one_column,
    results=RESULTS,
    ages=_AGES,
    groups=column(kinds.LABEL, "Each person's group, such as sex or district."),
    reference=setting(kinds.LABEL, "The group to compare the others with. If omitted, the first."),
    method=setting(kinds.WORD, '"cutoff", "mirror" or "mixture".'),
    threshold=setting(
        kinds.SIZE,
        "The cut-off (10 mm); or the mode for the mirror-image method (estimated if omitted).",
    ),
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    adjust_for=column(COVARIATES, "One or more columns: numbers as they are, text as categories."),
    counts=COUNTS,
    level=LEVEL,
)
def SURVEY_COMPARE(
    results: Results,
    ages: Ages | float,
    groups: Parsed,
    reference: str | None = None,
    method: str = "cutoff",
    threshold: float | None = None,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    adjust_for: ParsedCovariates | None = None,
    counts: Floats | None = None,
    level: float = 0.95,
) -> Rows:
    """Each group against a reference: the difference and three ratios, crude or adjusted.

    The confidence intervals account for the design, as those of R's svyglm do. The risk ratio
    compares the annual rates of infection, from each person's age. The p-value is the odds ratio's.
    Prevalence is never adjusted. Write coded categories in `adjust_for` as words, or they enter as
    numbers.
    """
    return survey_compare(
        results,
        ages,
        groups.labels,
        reference,
        "cutoff" if method == "cut-off" else method,
        threshold,
        labels_of(cluster),
        labels_of(stratum),
        weight,
        adjust_for.columns if adjust_for else None,
        people_in_rows(counts, results, ages, groups, cluster, stratum, weight),
        level,
    ).to_rows()


@cell_function(
    SECTION,
    example=(_SIZES, down(6, 6, 13, 13), *[None] * 6, _PEOPLE),
    results=RESULTS,
    ages=_AGES,
    threshold=_CUTOFF,
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    survey_years=column(kinds.PERIOD, "The year of each person's round, if there are several."),
    reversion=setting(kinds.FRACTION, REVERSION_HELP),
    counts=COUNTS,
    level=LEVEL,
)
def SURVEY_RISK(
    results: Results,
    ages: Ages | float,
    threshold: float | None = None,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    survey_years: Floats | None = None,
    reversion: float | None = None,
    counts: Floats | None = None,
    level: float = 0.95,
) -> Rows:
    """The annual risk from each person's own age, and its decline between rounds.

    Use it where ages range widely. It also tests that the risk is the same at all ages. With
    `survey_years`, each round is a sample of its own and the risk is that of the latest year.
    Rounds of different ages are compared on the ages that they share.
    """
    found = survey_risk(
        results,
        ages,
        threshold,
        labels_of(cluster),
        labels_of(stratum),
        weight,
        survey_years,
        reversion,
        people_in_rows(counts, results, ages, cluster, stratum, weight, survey_years),
        level,
    )
    return found.table().to_rows() + note_rows(found.notes)


@cell_function(
    SECTION,
    example=(
        _SIZES,
        down("Rural", "Rural", "Urban", "Urban"),
        [["Rural", 70_000], ["Urban", 30_000]],
        *[None] * 5,
        _PEOPLE,
    ),
    results=RESULTS,
    categories=column(kinds.LABEL, "Each person's category, such as an age group."),
    population=grid("Two columns: each category, and its number of people or its proportion."),
    threshold=_CUTOFF,
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    by=column(kinds.LABEL, "A grouping. Each value gets a row, for the same population."),
    counts=COUNTS,
    level=LEVEL,
)
def STANDARDISED_PREVALENCE(
    results: Results,
    categories: Parsed,
    population: Cells,
    threshold: float | None = None,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    by: Parsed | None = None,
    counts: Floats | None = None,
    level: float = 0.95,
) -> Rows:
    """The prevalence in a standard population, with confidence intervals that account for the
    sampling design.

    With the numbers listed for the survey as the population, it adjusts for non-response. Every
    category in which someone was read must be in the population: give it 0 to leave it out.
    """
    people = people_in_rows(counts, results, categories, cluster, stratum, weight, by)
    return standardised_prevalence(
        results,
        categories.labels,
        _pairs(population),
        threshold,
        labels_of(cluster),
        labels_of(stratum),
        weight,
        by.labels.with_blanks_named(people) if by else None,
        people,
        level,
    ).to_rows()


def _pairs(population: Cells) -> list[tuple[Any, Any]]:
    """Return the category and number in each row of the standard population.

    A total at the end is dropped. A heading becomes a blank row, so that row numbers stay correct.
    """
    pass_on_error(population, "population")
    if population.width != 2:
        raise InputError("give two columns: each category, and its number.", "population")
    names, numbers = population.flat[::2], population.flat[1::2]
    end = max(filled_length(names), filled_length(numbers))
    top = next((row for row in range(end) if not is_blank(numbers[row])), 0)
    skipped = top + 1 if end and _is_heading(numbers[top]) else 0
    if end and is_total(names[end - 1]):
        end -= 1
    categories = columns.read_cells("population", kinds.LABEL, names[skipped:end], skipped)
    sizes = columns.read_cells("population", kinds.NUMBER, numbers[skipped:end], skipped)
    return [(None, None)] * skipped + list(zip(categories.texts(), sizes.values, strict=True))


def _is_heading(cell: object) -> bool:
    return isinstance(cell, str) and cell.strip()[:1].isalpha()
