"""Age curves (de Ville de Goyet 1974; Nyboe 1957; Narain 1966, Annex 1)."""

from dataclasses import astuple

import numpy as np

import tbxl
from tbxl.core.tables import fit_table
from tbxl.inputs import kinds
from tbxl.typing import Floats
from tbxl.wording import age_curves as say
from tbxl_udfs.arguments import column, column_or_one, setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import (
    DESIGN_EFFECT,
    LEVEL,
    REVERSION_HELP,
    down,
    laid_out,
    note_rows,
)

SECTION = "Age curves"

PREVALENCES = column(kinds.FRACTION, "The prevalence at each age.")
AGES = column(kinds.AGE, 'The exact mean age of each row, or its age group as text, like "5-9".')
TESTED = column_or_one(kinds.COUNT, "The number tested and read at each age.")
DECLINE = setting(kinds.FRACTION, "An annual decline to hold fixed. Without it, one is fitted.")
REVERSION = setting(kinds.FRACTION, REVERSION_HELP)
INTERVAL = setting(kinds.NUMBER, "The years between the two surveys.")

# The Transkei survey, from Table I of de Ville de Goyet (1974).
_EXAMPLE = (
    down(0.045, 0.04, 0.151, 0.234, 0.233, 0.382, 0.31, 0.489, 0.61),
    down(0.5, 1.4, 2.45, 3.5, 4.5, 5.5, 6.5, 8.8, 12.8),
    down(69, 86, 100, 117, 110, 111, 109, 401, 352),
)


@cell_function(
    SECTION,
    example=(down(0.021, 0.06), down(2.5, 7.5), "exponential"),
    prevalences=PREVALENCES,
    ages=AGES,
    method=setting(kinds.WORD, '"ratio", "exponential" or "linear".'),
)
def ARTI_BY_AGE(prevalences: Floats, ages: Floats, method: str = "ratio") -> Floats:
    """A column of the annual risk from the previous age, or from birth, to each age.

    "ratio" compares the uninfected at the two ages (Nyboe; method 2). "exponential" gives the
    rate at which they decrease (Narain; method 3). "linear" is prevalence / age (method 1). A
    negative value is shown as it is. The ages may be in any order.
    """
    return tbxl.arti_by_age(prevalences, ages, method)


@cell_function(
    SECTION,
    example=_EXAMPLE,
    prevalences=PREVALENCES,
    ages=AGES,
    tested=TESTED,
    method=setting(kinds.WORD, '"least-squares", "log-log", or "likelihood" (default if tested).'),
    decline=DECLINE,
    level=LEVEL,
    design_effect=DESIGN_EFFECT,
    reversion=REVERSION,
)
def ARTI_FIT(
    prevalences: Floats,
    ages: Floats,
    tested: Floats | None = None,
    method: str | None = None,
    decline: float | None = None,
    level: float = 0.95,
    design_effect: float = 1,
    reversion: float | None = None,
) -> Rows:
    """The annual risk at the survey and its steady decline, fitted to one age curve.

    The sum of squares is in squared percentage points. Likelihood gives profile limits; the
    other methods take theirs from the numbers tested and the scatter about the curve. Reversion
    that is left out looks like a rise.
    """
    fit = tbxl.arti_fit(prevalences, ages, tested, method, decline, level, design_effect, reversion)
    return laid_out(
        fit_table(
            {
                "Annual risk": fit.risk,
                "Annual decline": fit.decline,
                "Sum of squares": fit.sum_of_squares,
                "Lack of fit p-value": fit.lack_of_fit_p,
            },
            fit.notes,
        )
    )


@cell_function(
    SECTION,
    example=_EXAMPLE,
    prevalences=PREVALENCES,
    ages=AGES,
    tested=TESTED,
    decline=DECLINE,
    level=LEVEL,
    design_effect=DESIGN_EFFECT,
    reversion=REVERSION,
)
def ARTI_METHODS(
    prevalences: Floats,
    ages: Floats,
    tested: Floats | None = None,
    decline: float | None = None,
    level: float = 0.95,
    design_effect: float = 1,
    reversion: float | None = None,
) -> Rows:
    """De Ville de Goyet's five methods and the likelihood fit, compared by sum of squares.

    The first three give an average risk over the children's lives; the others, the risk at the
    survey.
    """
    results = tbxl.compare_methods(
        prevalences, ages, tested, decline, level, design_effect, reversion
    )
    header = ["Method", "Annual risk", "Annual risk lower", "Annual risk upper"]
    header += ["Annual decline", "Annual decline lower", "Annual decline upper"]
    return [
        [*header, "Sum of squares", "Note"],
        *(
            [r.method, *astuple(r.risk), *astuple(r.decline), r.sum_of_squares, r.note]
            for r in results
        ),
    ]


@cell_function(
    SECTION,
    example=_EXAMPLE,
    prevalences=PREVALENCES,
    ages=AGES,
    tested=TESTED,
    decline=DECLINE,
    reversion=REVERSION,
)
def ARTI_CURVES(
    prevalences: Floats,
    ages: Floats,
    tested: Floats | None = None,
    decline: float | None = None,
    reversion: float | None = None,
) -> Rows:
    """For each age: the prevalence observed and as each method fits it, and each method's risk.

    The risk of a fitted method is that in each age group's year of birth.
    """
    results = tbxl.compare_methods(prevalences, ages, tested, decline, reversion=reversion)
    columns = {"Age": ages, "Observed": prevalences, "Parabola": np.full(len(ages), np.nan)}
    if len(np.unique(ages[~np.isnan(prevalences)].round(6))) > 2:
        columns["Parabola"] = tbxl.smooth_prevalence(prevalences, ages)
    columns |= {f"Fitted, {result.method}": result.fitted for result in results}
    columns |= {f"Risk, {result.method}": result.risks_by_age for result in results}
    rows = np.column_stack(list(columns.values()))[~np.isnan(prevalences)]
    return [
        list(columns),
        *rows[np.argsort(rows[:, 0], kind="stable")].tolist(),
        *note_rows([say.AGE_OR_TIME()] if reversion else [say.AGE_OR_TIME(), say.REACTIONS_LAST()]),
    ]


@cell_function(
    SECTION,
    example=_EXAMPLE[:2],
    prevalences=PREVALENCES,
    ages=AGES,
    method=setting(kinds.WORD, '"parabola", or "moving-average" over three ages.'),
)
def SMOOTH_PREVALENCE(prevalences: Floats, ages: Floats, method: str = "parabola") -> Floats:
    """A column of prevalences smoothed by the least-squares parabola."""
    return tbxl.smooth_prevalence(prevalences, ages, method)


@cell_function(
    SECTION,
    example=(down(0.02, 0.026, 0.032),),
    risks=column(kinds.FRACTION, "The annual risk at ages 0, 1, 2 and so on."),
)
def AGE_CURVE(risks: Floats) -> Floats:
    """A column of the prevalence at each birthday, from the annual risk at each age."""
    return tbxl.age_curve(risks)


@cell_function(
    SECTION,
    example=(down(0.038, 0.051, 0.07), down(1, 2, 3), -0.1),
    prevalences=PREVALENCES,
    ages=column(kinds.NUMBER, "The age stated for each row, in years."),
    correction=setting(kinds.NUMBER, "True mean age less stated age: 0.5 for last birthday."),
)
def EXACT_AGE_PREVALENCE(prevalences: Floats, ages: Floats, correction: float) -> Floats:
    """A column of the prevalence at exact ages, by Nyboe's linear interpolation.

    An age beyond the oldest observed is left blank.
    """
    return tbxl.exact_age_prevalence(prevalences, ages, correction)


@cell_function(
    SECTION,
    example=(down(0.05, 0.14, 0.23), down(0.03, 0.1, 0.18), down(2.5, 7.5, 12.5), 5),
    earlier=column(kinds.FRACTION, "The prevalence at each age in the earlier survey."),
    later=column(kinds.FRACTION, "The prevalence at the same ages in the later survey."),
    ages=AGES,
    interval=INTERVAL,
)
def COHORT_ARTI(earlier: Floats, later: Floats, ages: Floats, interval: float) -> Rows:
    """The annual risk by age between two surveys, following each birth cohort.

    One row for each age of the later survey. Its earlier prevalence is interpolated, and a cohort
    born between the surveys is followed from birth.
    """
    rows = np.column_stack(astuple(tbxl.cohort_arti(earlier, later, ages, interval)))
    rows = rows[~np.isnan(rows[:, 0])]
    beyond = [say.BEYOND_COHORTS()] if np.isnan(rows).any() else []
    in_order = rows[np.argsort(rows[:, 1], kind="stable")].tolist()
    return [["From age", "To age", "ARTI"], *in_order, *note_rows(beyond)]
