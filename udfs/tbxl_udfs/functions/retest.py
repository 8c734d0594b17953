"""New infection from a retest (Narain et al. 1966)."""

import tbxl
from tbxl.inputs import kinds
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.functions.bcg import paired_function, second_test
from tbxl_udfs.functions.common import DESIGN_EFFECT, LEVEL, down, laid_out
from tbxl_udfs.functions.one_test import CUTOFF

YEARS = setting(kinds.NUMBER, "The years between the two tests.")
STRONG_TEST = column(kinds.SIZE, "Each person's reading with 20 TU at the first round, in mm.")
LOWEST = setting(kinds.SIZE, "Pairs whose mean is under this size are left out.")
HIGHEST = setting(kinds.SIZE, "Pairs whose mean is this size or more are left out.")
START = setting(kinds.SIZE, "The increase in mm from which an increase counts as large.")

# Made-up pairs: first, second and number.
EXAMPLE = (
    down(0, 4, 8, 14, 14, 14, 22, 0, 0, 2),
    down(0, 6, 12, 17, 18, 19, 12, 21, 24, 29),
    down(800, 120, 40, 30, 60, 30, 2, 6, 11, 5),
)


@paired_function(example=(*EXAMPLE, 1.5), years=YEARS, cutoff=CUTOFF)
def CONVERSION_RATE(
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    years: float = 1,
    cutoff: float = 10,
) -> float:
    """The annual conversion rate: the proportion of people under the cut-off at the first test who
    reach it at the second, per year.

    Boosting and reading error can make it several times too high.
    """
    return tbxl.conversion_rate(first, second_test(second), counts, years, cutoff)


@paired_function(
    example=(*EXAMPLE, 1.5),
    years=YEARS,
    increase=setting(kinds.SIZE, "The smallest increase that counts as new infection, in mm."),
    negative=setting(kinds.SIZE, "The largest first reading that counts as uninfected, in mm."),
)
def INCREASE_RATE(
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    years: float = 1,
    increase: float = 16,
    negative: float = 9,
) -> float:
    """The annual rate of large increases: the proportion of people negative at the first test whose
    reaction grew by a set amount, per year.
    """
    return tbxl.increase_rate(first, second_test(second), counts, years, increase, negative)


@paired_function(example=EXAMPLE, lowest=LOWEST, highest=HIGHEST, start=START)
def NARAIN_INFECTED(
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> float:
    """The number newly infected between two tests, from the excess of large increases.

    The left tail of the differences is reflected about their smoothed mode, and taken from the
    number with a large increase.
    """
    return tbxl.narain_infected(first, second_test(second), counts, lowest, highest, start)


@paired_function(example=EXAMPLE, lowest=LOWEST, highest=HIGHEST, start=START)
def NARAIN_TABLE(
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
) -> Rows:
    """By difference in mm: observed, smoothed, reflected, excess, and the excess's normal curve."""
    found = tbxl.narain_differences(first, second_test(second), counts, lowest, highest, start)
    return laid_out(found.table)


@paired_function(
    example=(*EXAMPLE, 1.5),
    years=YEARS,
    strong_test=STRONG_TEST,
    level=LEVEL,
    lowest=LOWEST,
    highest=HIGHEST,
    start=START,
    design_effect=DESIGN_EFFECT,
)
def NARAIN_INCIDENCE(
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    years: float = 1,
    strong_test: Floats | None = None,
    level: float = 0.95,
    lowest: float = 10,
    highest: float = 30,
    start: float = 16,
    design_effect: float = 1,
) -> Rows:
    """The newly infected, the boosting, and the annual rate on each of Narain's four denominators.

    The mode shift measures boosting. Those at risk are counted as 0-9 mm at first, 0-4 mm at
    first, 0-4 mm to 20 TU, or uninfected at both tests plus the newly infected. The notes say if
    the data contradict the method, and how far the count would move with other settings.
    """
    band = lowest, highest, start
    result = tbxl.narain_incidence(
        first, second_test(second), counts, years, strong_test, level, *band, design_effect
    )
    return laid_out(result.table)


@paired_function(
    example=(down(0, 4, 9, 11, 15, 18, 22), down(0, 6, 10, 9, 16, 18, 25)),
    cutoff=CUTOFF,
    level=LEVEL,
)
def READER_AGREEMENT(
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    cutoff: float = 10,
    level: float = 0.95,
) -> Rows:
    """How well two readings of the same reactions agree: differences, their limits, and kappa.

    A difference is the second reading less the first. Kappa is for positive or negative at the
    cut-off.
    """
    return laid_out(tbxl.reader_agreement(first, second_test(second), counts, cutoff, level).table)
