"""The estimates of the Readings sheet, side by side."""

from typing import Any

from tbxl.inputs import kinds
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.readings.side_by_side import readings_estimates
from tbxl.readings.size_classes import Distribution
from tbxl.typing import Floats
from tbxl_udfs.arguments import setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, DESIGN_EFFECT, LEVEL, note_rows
from tbxl_udfs.functions.mixture import PATIENTS_MEAN, PATIENTS_SD
from tbxl_udfs.functions.one_test import CUTOFF, EXAMPLE, MODE, SIZES
from tbxl_udfs.sheet_functions import SECTION

ARGUMENTS: dict[str, Any] = {
    "sizes": SIZES,
    "counts": COUNTS,
    "age": setting(kinds.AGE, "The mean age, or the age group. Without it there is no risk."),
    "cutoff": CUTOFF,
    "mode": MODE,
    "design_effect": DESIGN_EFFECT,
    "level": LEVEL,
}
# The first version of the template has space for only this many notes.
MOST_NOTES = 12


@cell_function(
    SECTION,
    example=(*EXAMPLE, 8.5),
    **ARGUMENTS,
    patients_mean=PATIENTS_MEAN,
    patients_sd=PATIENTS_SD,
    non_reacting=setting(kinds.FRACTION, "The proportion of the infected assumed not to react."),
)
def TBXL_READINGS_CHECKED(
    sizes: Parsed,
    counts: Floats | None = None,
    age: float | None = None,
    cutoff: float = 10,
    mode: float | None = None,
    design_effect: float = 1,
    level: float = 0.95,
    patients_mean: float | None = None,
    patients_sd: float | None = None,
    non_reacting: float | None = None,
) -> Rows:
    """TBXL_READINGS, with the effect of infected people who do not react, and each verdict."""
    given = Distribution.of(sizes.values, counts, sizes.widths)
    patients = patients_mean, patients_sd
    found = readings_estimates(
        given, None, age, cutoff, mode, design_effect, level, patients, non_reacting
    )
    return found.table.to_rows() + note_rows(found.notes[:MOST_NOTES])
