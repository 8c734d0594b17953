"""Sample sizes, and the choice of clusters."""

import tbxl
from tbxl.inputs import kinds
from tbxl.survey.selection import select_clusters
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, each, setting
from tbxl_udfs.cells import Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import DESIGN_EFFECT_HELP, LEVEL, down

SECTION = "Planning a survey"

_AGE = each(kinds.AGE, "The children's mean age, or their age group as text.")
_EFFECT = each(kinds.NUMBER, DESIGN_EFFECT_HELP)
_METHOD = setting(kinds.WORD, '"cutoff"; or "mirror", which needs about twice as many.')


@cell_function(
    SECTION,
    example=(0.01, 8, 0.2, 2),
    risk=each(kinds.FRACTION, "The annual risk that you expect."),
    age=_AGE,
    precision=each(
        kinds.FRACTION, "How far each limit may lie from the risk, as a proportion of it."
    ),
    design_effect=_EFFECT,
    level=LEVEL,
    method=_METHOD,
)
def ARTI_SAMPLE_SIZE(
    risk: Floats,
    age: Floats,
    precision: Floats,
    design_effect: Floats | float = 1.0,
    level: float = 0.95,
    method: str = "cutoff",
) -> Floats:
    """The number of children to read, to estimate the annual risk to a relative precision."""
    return tbxl.arti_sample_size(
        risk, age, precision, design_effect, level, method.replace("-", "")
    )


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
    method=_METHOD,
)
def TREND_SAMPLE_SIZE(
    risk: Floats,
    age: Floats,
    decline: Floats,
    interval: Floats,
    design_effect: Floats | float = 1.0,
    power: Floats | float = 0.8,
    level: float = 0.95,
    method: str = "cutoff",
) -> Floats:
    """The number of children to read in each of two rounds, to detect an annual decline."""
    return tbxl.trend_sample_size(
        risk, age, decline, interval, design_effect, power, level, method.replace("-", "")
    )


@cell_function(
    SECTION,
    example=(down(420, 180, 950, 310, 640), 2, 0.37),
    sizes=column(kinds.COUNT, "The number of people in each cluster, such as a school's roll."),
    number=setting(kinds.NUMBER, "How many clusters to draw."),
    start=setting(
        kinds.FRACTION, "A random number from 0 to 1. Type it: RAND() would keep changing."
    ),
)
def SELECT_CLUSTERS(sizes: Floats, number: float, start: float) -> Rows:
    """A systematic sample of clusters, with probability proportional to size.

    A row for each cluster, in the order given: visit those with a hit. One that is larger than the
    interval can have two or more, and takes that many times the sample. Weight is 1 / Probability.
    """
    return select_clusters(sizes, number, start).to_rows()
