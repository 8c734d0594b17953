"""What a column of numbers measures: millimetres, IU/mL or spots. They must not be confused."""

import numpy as np

from tbxl.errors import InputError
from tbxl.typing import Floats

MILLIMETRES, IU_PER_ML, SPOTS = "mm", "IU/mL", "spots"
MEASURES = (MILLIMETRES, IU_PER_ML, SPOTS)
# The threshold of each, where none is given.
USUAL_THRESHOLD = {MILLIMETRES: 10.0, IU_PER_ML: 0.35, SPOTS: 6.0}

# QuantiFERON is not read beyond this.
_HIGHEST_IU = 10
# Few reactions to tuberculin are larger.
_HUGE_MM = 35


def apparent_measure(values: Floats, counts: Floats | float = 1.0) -> str:
    """The one of `MEASURES` that these values look like. Without evidence it is millimetres.

    >>> apparent_measure(np.array([0.02, 0.41, 3.87, 10])), apparent_measure(np.array([0, 12.5]))
    ('IU/mL', 'mm')
    """
    values = values.round(9)
    people = np.broadcast_to(counts, values.shape)

    def among(chosen: np.ndarray) -> float:
        return float(people[chosen].sum())

    measured = (values > 0) & (values != _HIGHEST_IU)
    # A ruler gives whole millimetres, and an average of two readers halves.
    fine = measured & (2 * values != np.floor(2 * values))
    if among(fine & (values < 1)) > among(values > 0) / 2:
        return IU_PER_ML
    if among(fine) > among(measured) / 2 and (
        among(fine & (values < 1)) > among(fine) / 10 or not among(values > _HIGHEST_IU)
    ):
        return IU_PER_ML
    huge = (values > _HUGE_MM) & (people > 0)
    # A code such as 99 is one value, and spot counts are many.
    if len(np.unique(values[huge])) >= 5 and among(huge) > among(values >= 10) / 10:
        return SPOTS
    return MILLIMETRES


def require_millimetres(values: Floats, counts: Floats | float, argument: str) -> None:
    """Refuse a laboratory's values where a method needs skin-test readings."""
    if (measure := apparent_measure(values, counts)) != MILLIMETRES:
        raise InputError(
            f"the values look like {measure} and not mm. This needs skin-test readings: for an "
            f"IGRA use SURVEY_ARTI or PAIRED_RESULTS, with a threshold such as "
            f"{USUAL_THRESHOLD[measure]:g}.",
            argument,
        )
