"""Levels of risk among areas, and risk by age and time (Nyboe 1957)."""

import tbxl
from tbxl.inputs import kinds
from tbxl.typing import Floats
from tbxl_udfs import columns
from tbxl_udfs.arguments import column, each, grid
from tbxl_udfs.cells import Cells
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.age_curves import PREVALENCES, SECTION
from tbxl_udfs.functions.common import down


@cell_function(
    SECTION,
    example=(14, 0.02, 0.002, 1, 0.0833, 12),
    ages=each(kinds.AGE, "The exact age in years."),
    base=each(kinds.FRACTION, "a: the force of infection at birth."),
    age_slope=each(kinds.FRACTION, "b: how much it grows with each year of age."),
    level=each(kinds.NUMBER, "k: the level before the change began."),
    level_change=each(kinds.NUMBER, "l: how much the level grows each year; negative for a fall."),
    years=each(kinds.NUMBER, "The years since the change began."),
)
def NYBOE_CURVE(
    ages: Floats,
    base: Floats,
    age_slope: Floats,
    level: Floats,
    level_change: Floats,
    years: Floats,
) -> Floats:
    """The prevalence when the force of infection is (a + b × age) × (k + l × time)."""
    return tbxl.nyboe_curve(ages, base, age_slope, level, level_change, years)


@cell_function(
    SECTION,
    example=([[0.04, 0.07], [0.12, 0.19], [0.26, 0.4]],),
    prevalences=grid("Prevalence by age: one row an age, one column an area.", kinds.FRACTION),
)
def NYBOE_REFERENCE(prevalences: Cells) -> Floats:
    """A column of the average age curve of several areas: the mean of −log(1 − prevalence).

    An age that any area lacks is left blank.
    """
    block = columns.CellBlock.of("prevalences", kinds.FRACTION, prevalences)
    try:
        return tbxl.nyboe_reference(block.values)
    except tbxl.InputError as error:
        raise block.located(error) from None


@cell_function(
    SECTION,
    example=(down(0.039, 0.115, 0.262), down(0.054, 0.133, 0.292)),
    prevalences=PREVALENCES,
    reference=column(kinds.FRACTION, "The reference curve at the same ages."),
)
def NYBOE_LEVEL(prevalences: Floats, reference: Floats) -> float:
    """Nyboe's level factor k: an area's risk as a multiple of the reference's.

    The ratio of the sums of log(1 − prevalence), over the ages that both curves have. With
    another area as the reference, it is the ratio of their levels.
    """
    return tbxl.nyboe_level(prevalences, reference)


@cell_function(
    SECTION,
    example=(0.292, 1.5),
    reference=each(kinds.FRACTION, "The prevalence on the reference curve."),
    k=each(kinds.NUMBER, "The level factor."),
)
def NYBOE_LEVEL_CURVE(reference: Floats, k: Floats) -> Floats:
    """The prevalence at k times the reference's risk: a computed curve, or a map's class limit."""
    return tbxl.nyboe_level_curve(reference, k)
