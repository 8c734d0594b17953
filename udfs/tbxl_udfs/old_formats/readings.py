"""TBXL_READINGS, which the sheet Readings of format 1 calls."""

from tbxl.inputs.values.cell_reading import Parsed
from tbxl.readings.side_by_side import COLUMNS, WITH_NON_REACTORS, readings_estimates
from tbxl.readings.size_classes import Distribution
from tbxl.typing import Floats
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import note_rows
from tbxl_udfs.functions.one_test import EXAMPLE
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS
from tbxl_udfs.sheet_functions.readings import ARGUMENTS, MOST_NOTES


@cell_function(OF_OLD_WORKBOOKS, example=(*EXAMPLE, 8.5), **ARGUMENTS)
def TBXL_READINGS(
    sizes: Parsed,
    counts: Floats | None = None,
    age: float | None = None,
    cutoff: float = 10,
    mode: float | None = None,
    design_effect: float = 1,
    level: float = 0.95,
) -> Rows:
    """Prevalence and risk with limits: by cut-off, by mirror at three modes, and by mixture."""
    given = Distribution.of(sizes.values, counts, sizes.widths)
    found = readings_estimates(given, None, age, cutoff, mode, design_effect, level)
    width = COLUMNS.index(WITH_NON_REACTORS)
    return [row[:width] for row in found.table.to_rows()] + note_rows(found.notes[:MOST_NOTES])
