"""The number infected, from one test: the cut-off and mirror-image methods."""

import tbxl
from tbxl.inputs import kinds
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.readings.size_classes import Distribution
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, DESIGN_EFFECT, LEVEL, SIDE, down, left_out, note_rows

SECTION = "Who is infected: one test"

SIZES = column(kinds.SIZE_CLASS, 'Sizes in mm, or classes like "10-11". A blank is missing, not 0.')
MODE = setting(kinds.SIZE, "The mode of the infected, in mm. Without it, REACTION_MODE finds it.")
CUTOFF = setting(kinds.SIZE, "The smallest reaction that counts as positive, in mm.")

# A made-up frequency table.
EXAMPLE = (
    down(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26),
    down(700, 40, 52, 37, 21, 15, 19, 31, 40, 31, 17, 7, 2, 1),
)


@cell_function(SECTION, example=(*EXAMPLE, 16), sizes=SIZES, counts=COUNTS, mode=MODE)
def NYBOE_INFECTED(sizes: Parsed, counts: Floats | None = None, mode: float | None = None) -> float:
    """The number infected by the mirror-image method: those at the mode, plus twice those above it.
    For the prevalence, divide by the number read, with those of 0 mm. NYBOE_INFECTED_LIMIT gives
    the confidence interval.

    For a mode between two sizes, such as 17 and 18, give 17.5.
    """
    readings = Distribution.of(sizes.values, counts, sizes.widths)
    return tbxl.nyboe_infected(*readings.fine(), readings.mode(mode))


@cell_function(
    SECTION,
    example=("lower", *EXAMPLE, 16),
    side=SIDE,
    sizes=SIZES,
    counts=COUNTS,
    mode=MODE,
    design_effect=DESIGN_EFFECT,
    level=LEVEL,
)
def NYBOE_INFECTED_LIMIT(
    side: str,
    sizes: Parsed,
    counts: Floats | None = None,
    mode: float | None = None,
    design_effect: float = 1,
    level: float = 0.95,
) -> float:
    """The lower or upper confidence limit of NYBOE_INFECTED, as a number of people. The sizes must
    include the people with 0 mm.

    A mode that you give is taken as exact. If you give no mode, the interval also accounts for the
    error in finding it.
    """
    readings = Distribution.of(sizes.values, counts, sizes.widths)
    return readings.mirrored_people(mode, design_effect, level).limit(side)


@cell_function(SECTION, example=EXAMPLE, sizes=SIZES, counts=COUNTS, cutoff=CUTOFF)
def CUTOFF_INFECTED(sizes: Parsed, counts: Floats | None = None, cutoff: float = 10) -> float:
    """The number of people whose reaction is at or above a cut-off."""
    return tbxl.cutoff_infected(
        *Distribution.of(sizes.values, counts, sizes.widths).for_cutoff(cutoff), cutoff
    )


@cell_function(
    SECTION,
    example=EXAMPLE,
    sizes=SIZES,
    counts=COUNTS,
    smallest=setting(kinds.SIZE, "The smallest size that the mode may have, in mm."),
)
def REACTION_MODE(sizes: Parsed, counts: Floats | None = None, smallest: float = 10) -> float:
    """The mode of the reactions of the infected, to the nearest half millimetre.

    The peak of a smoothed distribution, without the zeros or the spikes at multiples of 5. If no
    peak stands clear of chance, or a reliable mixture model contradicts it, that model's centre is
    used.
    """
    return Distribution.of(sizes.values, counts, sizes.widths).mode(smallest=smallest)


@cell_function(SECTION, example=EXAMPLE, sizes=SIZES, counts=COUNTS, mode=MODE)
def REACTION_TABLE(sizes: Parsed, counts: Floats | None = None, mode: float | None = None) -> Rows:
    """The distribution by mm: number, proportion, 3-point moving average, and the mirrored
    infected.

    An averaged reading, such as 12.5, is divided between its two neighbours.
    """
    readings, notes = Distribution.of(sizes.values, counts, sizes.widths), []
    try:
        mode = readings.mode(mode)
    except tbxl.InputError:
        if mode is not None:
            raise
        notes.append("No clear mode, so nothing is mirrored.")
    table = tbxl.reaction_table(*readings.fine(), mode)
    rows = zip(table.number, table.share, table.moving_average, table.mirrored, strict=True)
    return [
        ["Size", "Number", "Share", "Moving average", "Mirrored infected"],
        *([size, *row] for size, row in enumerate(rows)),
        *note_rows([*notes, *left_out(table.missing)]),
    ]
