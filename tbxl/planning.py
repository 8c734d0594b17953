"""How many children a survey needs."""

from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.limits import normal_quantile
from tbxl.risk import expected_prevalence
from tbxl.typing import Floats


def arti_sample_size(
    risk: ArrayLike,
    age: ArrayLike,
    precision: ArrayLike,
    design_effect: ArrayLike = 1.0,
    level: float = 0.95,
) -> Floats:
    """Children to read, so that the limits lie within ``precision`` × risk on either side.

    The binomial variance of the prevalence, carried to the risk by the delta method.

    >>> print(arti_sample_size(0.01, 8, 0.2))
    1232.0
    """
    r = _risks(risk)
    wanted = "give a share of the risk above 0 and up to 1, such as 20%."
    margin = r * check.within(precision, "precision", 1e-4, 1, wanted)
    p = expected_prevalence(r, age)
    slope = check.floats(age) * (1 - p) / (1 - r)
    people = p * (1 - p) * (normal_quantile(level) / (slope * margin)) ** 2
    return check.floats(np.ceil(people * check.design_effects(design_effect)))


def trend_sample_size(
    risk: ArrayLike,
    age: ArrayLike,
    decline: ArrayLike,
    interval: ArrayLike,
    design_effect: ArrayLike = 1.0,
    power: ArrayLike = 0.8,
    level: float = 0.95,
) -> Floats:
    """Children to read in each of two rounds, to detect an annual ``decline`` from ``risk``.

    The usual two-sided comparison of two proportions, as in R's ``power.prop.test``.
    """
    r, fall = _risks(risk), check.declines(decline)
    check.require(fall != 0, "decline", fall, "no sample can detect no change. Give a decline.")
    later = r * (1 - fall) ** check.intervals(interval, "interval")
    check.require(~(later >= 1), "decline", fall, "that rise takes the risk past 100%.")
    chance = check.within(power, "power", 0.5, 0.9999, "give a power from 50% to under 100%.")
    one, other = expected_prevalence(r, age), expected_prevalence(later, age)
    if_none = normal_quantile(level) * np.sqrt((one + other) * (1 - (one + other) / 2))
    if_so = np.vectorize(NormalDist().inv_cdf)(chance) * np.sqrt(
        one * (1 - one) + other * (1 - other)
    )
    return check.floats(
        np.ceil(((if_none + if_so) / (one - other)) ** 2 * check.design_effects(design_effect))
    )


def _risks(risk: ArrayLike) -> Floats:
    return check.within(
        risk, "risk", 1e-7, 0.99, "give an annual risk between 0 and 1, such as 1%."
    )
