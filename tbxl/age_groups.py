"""The age that stands for an age group."""

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.typing import Floats

METHODS = ("midpoint", "geometric")


def mean_age(start: ArrayLike, finish: ArrayLike, method: str = "midpoint") -> Floats:
    """The mean age of children between two exact ages: "5 to 9 years" runs from 5 to 10.

    The midpoint is Cauthen's rule (1988), the geometric mean de Ville de Goyet's (1974).

    >>> print(mean_age(5, 10), f"{mean_age(7, 11, 'geometric'):.1f}")
    7.5 8.8
    """
    wanted = f"give ages from 0 to {check.OLDEST:g} years, the younger first."
    low = check.within(start, "age_group", 0, check.OLDEST, wanted)
    high = check.within(finish, "age_group", 0, check.OLDEST + 1, wanted)
    check.require(~(high < low), "age_group", low, wanted)
    if check.choice(method, "method", METHODS) == "midpoint":
        return (low + high) / 2
    wanted = 'a group from birth has no geometric mean. Give its youngest age, as in "3m-4".'
    check.require(low != 0, "age_group", low, wanted)
    return np.sqrt(low * high)
