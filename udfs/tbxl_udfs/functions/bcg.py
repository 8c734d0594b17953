"""Tests before and after BCG (ten Dam and Hitze 1980)."""

from functools import partial

import tbxl
from tbxl.inputs import kinds
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.correlation import unfold
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, DESIGN_EFFECT, LEVEL, SIDE, down, laid_out

SECTION = "Two tests on the same people"

FIRST = column(kinds.SIZE, "The first reading in mm; or, alone, a whole correlation table.")
SECOND = column(kinds.SIZE, "The second reading in mm. Omit it for a correlation table.")
# Declares a function of `first, second, counts` that also takes a correlation table.
paired_function = partial(
    cell_function, SECTION, prepare=unfold, first=FIRST, second=SECOND, counts=COUNTS
)
_around_bcg = partial(
    paired_function,
    first=column(kinds.SIZE, "The reading before BCG, in mm; or, alone, a correlation table."),
    second=column(kinds.SIZE, "The reading after BCG, in mm. Omit it for a correlation table."),
    small=setting(kinds.SIZE, "Pairs that did not grow and are both under this size are left out."),
)

# A made-up correlation table.
_EXAMPLE = [
    ["mm", 0, 12, 16, 20],
    [0, 2, 40, 25, 5],
    [12, None, 1, 9, 4],
    [16, 1, 1, 4, 3],
    [20, None, None, 2, 3],
]


def second_test(second: Floats | None) -> Floats:
    """Return ``second``, or raise `InputError` if it is None.

    `unfold` fills in an omitted ``second``, so None means that an empty range was given.
    """
    if second is None:
        raise tbxl.InputError("there are no readings. Give sizes in mm.", "second")
    return second


@_around_bcg(example=(_EXAMPLE,))
def TEN_DAM_PREVALENCE(
    first: Floats, second: Floats | None = None, counts: Floats | None = None, small: float = 5
) -> float:
    """The prevalence of infection from tests before and after BCG, by ten Dam's method. Give the
    test before BCG first, and the test after BCG second. TEN_DAM_PREVALENCE_LIMIT gives the
    confidence interval.

    For each first size it counts those whose reaction stayed the same, those whose reaction
    shrank, and those whose reaction grew, up to the number that shrank. Reactions that fell to 0
    are left out. Tests that seem to be swapped are refused.
    """
    return tbxl.ten_dam_prevalence(first, second_test(second), counts, small)


@_around_bcg(example=("upper", _EXAMPLE), side=SIDE, level=LEVEL, design_effect=DESIGN_EFFECT)
def TEN_DAM_PREVALENCE_LIMIT(
    side: str,
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    small: float = 5,
    design_effect: float = 1,
    level: float = 0.95,
) -> float:
    """The lower or upper confidence limit of TEN_DAM_PREVALENCE. Give the test before BCG first.

    It is the limit that TEN_DAM_TABLE gives. That table also says if the data contradict the
    method.
    """
    found = tbxl.ten_dam_count(first, second_test(second), counts, small, level, design_effect)
    return found.prevalence.limit(side)


@_around_bcg(example=(_EXAMPLE,), level=LEVEL, design_effect=DESIGN_EFFECT)
def TEN_DAM_TABLE(
    first: Floats,
    second: Floats | None = None,
    counts: Floats | None = None,
    small: float = 5,
    level: float = 0.95,
    design_effect: float = 1,
) -> Rows:
    """Ten Dam's count for each first size, and the prevalence with its confidence interval, beside
    the 10 mm rule.

    The rows Total, Prevalence, Lower and Upper follow the sizes. The 10 mm rule is applied to the
    first test of everyone who has both readings. The notes say if the data contradict the method,
    and how far a shift of 1 mm between readers would move the prevalence.
    """
    found = tbxl.ten_dam_count(first, second_test(second), counts, small, level, design_effect)
    return laid_out(found.table)


@cell_function(
    SECTION,
    example=(down(0, 0, 4, 12, 16, 16), down(8, 12, 12, 16, 12, 16), None, 4),
    first=column(kinds.SIZE, "The first reading of each person, in mm."),
    second=column(kinds.SIZE, "The second reading, in mm."),
    counts=COUNTS,
    width=setting(kinds.SIZE, "The class width in mm. Up to 2, a class is headed by its start."),
)
def CORRELATION_TABLE(
    first: Floats, second: Floats, counts: Floats | None = None, width: float = 1
) -> Rows:
    """The correlation table of paired readings: first test down the side, second along the top."""
    found = tbxl.correlation_table(first, second, counts, width)
    (corner, *_), *rows = laid_out(found.table)
    # The sizes along the top are returned as numbers, like those down the side.
    return [[corner, *found.headings], *rows]
