"""Sample sizes."""

import tbxl
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import each
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import DESIGN_EFFECT_HELP, LEVEL
from tbxl_udfs.functions.survey import SECTION

_AGE = each(kinds.AGE, "The children's mean age, or their age group as text.")
_EFFECT = each(kinds.NUMBER, DESIGN_EFFECT_HELP)


@cell_function(
    SECTION,
    example=(0.01, 8, 0.2, 2),
    risk=each(kinds.FRACTION, "The annual risk that you expect."),
    age=_AGE,
    precision=each(kinds.FRACTION, "How far each limit may lie from the risk, as a share of it."),
    design_effect=_EFFECT,
    level=LEVEL,
)
def ARTI_SAMPLE_SIZE(
    risk: Floats,
    age: Floats,
    precision: Floats,
    design_effect: Floats | float = 1.0,
    level: float = 0.95,
) -> Floats:
    """The number of children to read, to estimate the annual risk to a relative precision."""
    return tbxl.arti_sample_size(risk, age, precision, design_effect, level)


@cell_function(
    SECTION,
    example=(0.01, 8, 0.05, 5, 2),
    risk=each(kinds.FRACTION, "The annual risk that you expect in the first round."),
    age=_AGE,
    decline=each(kinds.FRACTION, "The annual decline to detect."),
    interval=each(kinds.NUMBER, "The years between the two rounds."),
    design_effect=_EFFECT,
    power=each(kinds.FRACTION, "The chance of detecting that decline."),
    level=LEVEL,
)
def TREND_SAMPLE_SIZE(
    risk: Floats,
    age: Floats,
    decline: Floats,
    interval: Floats,
    design_effect: Floats | float = 1.0,
    power: Floats | float = 0.8,
    level: float = 0.95,
) -> Floats:
    """The number of children to read in each of two rounds, to detect an annual decline."""
    return tbxl.trend_sample_size(risk, age, decline, interval, design_effect, power, level)
