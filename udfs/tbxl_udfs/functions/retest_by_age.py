"""A retest by age group, as in Tables 4 to 7 of Narain et al. (1966)."""

from tbxl.inputs import kinds
from tbxl.two_tests.retest_tables import boosting_table, retest_table
from tbxl.typing import Floats
from tbxl_udfs.arguments import column
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.bcg import SECTION
from tbxl_udfs.functions.common import COUNTS, down, laid_out
from tbxl_udfs.functions.retest import EXAMPLE, HIGHEST, LOWEST, START, STRONG_TEST, YEARS

_FIRST = column(kinds.SIZE, "The first reading of each person, in mm.")
_SECOND = column(kinds.SIZE, "The second reading, in mm.")
AGES = column(kinds.ANY_AGE_GROUP, "Age at the first test, in years or as an age group.")
_EXAMPLE_AGES = down(3, 7, 30, 30, 30, 30, 30, 3, 7, 30)


@cell_function(
    SECTION,
    example=(*EXAMPLE[:2], _EXAMPLE_AGES, EXAMPLE[2], 1.5),
    first=_FIRST,
    second=_SECOND,
    ages=AGES,
    counts=COUNTS,
    years=YEARS,
    strong_test=STRONG_TEST,
    lowest=LOWEST,
    highest=HIGHEST,
    start=START,
)
def RETEST_TABLE(
    first: Floats,
    second: Floats,
    ages: Floats | None = None,
    counts: Floats | None = None,
    years: float = 1,
    strong_test: Floats | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> Rows:
    """Annual rates of new infection by age group: by conversion, by increase, and by Narain.

    Conversion at 8, 10, 14 and 18 mm; increases of 5, 10, 15 and 20 mm; and Narain's estimate on
    his four denominators. Each age group has its own mode, so the groups need not sum to all ages.
    """
    band = lowest, highest, start
    return laid_out(retest_table(first, second, ages, counts, years, strong_test, *band))


@cell_function(
    SECTION,
    example=(*EXAMPLE[:2], down(2, 12, 22, None, None, None, None, 3, 0, 21), None, EXAMPLE[2]),
    first=_FIRST,
    second=_SECOND,
    strong_test=STRONG_TEST,
    ages=AGES,
    counts=COUNTS,
)
def BOOSTING_TABLE(
    first: Floats,
    second: Floats,
    strong_test: Floats,
    ages: Floats | None = None,
    counts: Floats | None = None,
) -> Rows:
    """The proportion with a rise of 16 or 20 mm, by reaction to 20 TU, age and first reading.

    If large rises become more common with the reaction to 20 TU, they are partly boosting of
    non-specific sensitivity, and not new infection.
    """
    return laid_out(boosting_table(first, second, strong_test, ages, counts))
