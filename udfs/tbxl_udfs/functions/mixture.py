"""The shape of a distribution of readings: the mixture model, and digit preference."""

import numpy as np

import tbxl
from tbxl.core.tables import fit_table
from tbxl.inputs import kinds
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.readings.frequencies import Readings
from tbxl.readings.size_classes import Distribution
from tbxl.typing import Floats
from tbxl.wording.frequencies import ROUND_SIZES
from tbxl_udfs.arguments import setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import (
    COUNTS,
    DESIGN_EFFECT,
    LEVEL,
    down,
    laid_out,
    left_out,
    note_rows,
)
from tbxl_udfs.functions.one_test import SECTION, SIZES

_SHAPE = setting(
    kinds.WORD, '"lognormal", "weibull", "normal" or "gamma". Without it, the best by AIC.'
)
PATIENTS_MEAN = setting(kinds.SIZE, "The mean reaction of tuberculosis patients, in mm, if known.")
PATIENTS_SD = setting(kinds.SIZE, "The SD of their reactions above 0 mm, if known.")
# A made-up frequency table.
_EXAMPLE = (
    down(*range(25)),
    down(
        1900,
        3,
        55,
        150,
        170,
        140,
        95,
        62,
        40,
        26,
        28,
        15,
        18,
        20,
        26,
        41,
        31,
        35,
        32,
        25,
        31,
        14,
        12,
        7,
        4,
    ),
)


@cell_function(
    SECTION,
    example=_EXAMPLE,
    sizes=SIZES,
    counts=COUNTS,
    cross_reactions=_SHAPE,
    level=LEVEL,
    design_effect=DESIGN_EFFECT,
    patients_mean=PATIENTS_MEAN,
    patients_sd=PATIENTS_SD,
)
def MIXTURE_FIT(
    sizes: Parsed,
    counts: Floats | None = None,
    cross_reactions: str | None = None,
    level: float = 0.95,
    design_effect: float = 1,
    patients_mean: float | None = None,
    patients_sd: float | None = None,
) -> Rows:
    """The prevalence of infection by a mixture model, with a profile-likelihood confidence
    interval.

    The interval accounts for skewed reactions of the infected. Prevalence is among all tested,
    zeros included. The best cut-off is the one that misclassifies the fewest people.
    """
    readings = Distribution.of(sizes.values, counts, sizes.widths)
    patients = patients_mean, patients_sd
    fit = tbxl.mixture_fit(
        *readings.fine(), cross_reactions, level, design_effect, readings.open_from, patients
    )
    return laid_out(
        fit_table(
            {
                "Prevalence": fit.prevalence,
                "Infected mean": fit.infected_mean,
                "Infected SD": fit.infected_sd,
                "Cross-reaction share": fit.cross_reacting,
                "Cross-reaction mean": fit.cross_mean,
                "Cross-reaction SD": fit.cross_sd,
                "Cross-reaction shape": fit.curves.shape,
                "Log-likelihood": fit.log_likelihood,
                "AIC": fit.aic,
                "Lack of fit": fit.lack_of_fit,
                "Lack of fit p-value": fit.lack_of_fit_p,
                "Best cut-off": fit.curves.best_cutoff,
            },
            [*fit.notes, *left_out(fit.missing), *fit.unchecked],
        )
    )


@cell_function(
    SECTION,
    example=_EXAMPLE,
    sizes=SIZES,
    counts=COUNTS,
    cross_reactions=_SHAPE,
    patients_mean=PATIENTS_MEAN,
    patients_sd=PATIENTS_SD,
)
def MIXTURE_TABLE(
    sizes: Parsed,
    counts: Floats | None = None,
    cross_reactions: str | None = None,
    patients_mean: float | None = None,
    patients_sd: float | None = None,
) -> Rows:
    """By mm: people observed and in each component, and what a cut-off at that size would do.

    The last row stands for that size and all above it.
    """
    readings = Distribution.of(sizes.values, counts, sizes.widths)
    patients = patients_mean, patients_sd
    curves = tbxl.mixture_curves(*readings.fine(), cross_reactions, readings.open_from, patients)
    columns = {
        "Size": np.arange(len(curves.observed)),
        "Observed": curves.observed,
        "Infected": curves.infected,
        "Cross-reactions": curves.cross_reacting,
        "Probability of infection": curves.probability_infected,
        "Sensitivity": curves.sensitivity,
        "Specificity": curves.specificity,
    }
    notes = left_out(Readings.of(*readings.fine()).missing)
    return [list(columns), *np.column_stack(list(columns.values())).tolist(), *note_rows(notes)]


@cell_function(SECTION, example=_EXAMPLE, sizes=SIZES, counts=COUNTS, level=LEVEL)
def DIGIT_PREFERENCE(sizes: Parsed, counts: Floats | None = None, level: float = 0.95) -> Rows:
    """The excess of readings at multiples of 5 and at even sizes, and its effect at 10 mm.

    An excess of 0.5 means that such sizes are read 1.5 times as often as a smooth curve expects.
    """
    readings = Distribution.of(sizes.values, counts, sizes.widths)
    found = tbxl.digit_preference(*readings.fine(), level, readings.open_from)
    notes = [ROUND_SIZES()] if found.is_marked else []
    return laid_out(
        fit_table(
            {
                "Excess at multiples of 5": found.fives,
                "Excess at even sizes": found.evens,
                "Count at 10 mm or more": found.counted,
                "Count without preference": found.smoothed,
                "Effect on the count": found.effect,
            },
            notes + left_out(found.missing),
        )
    )
