"""The age that stands for an age group."""

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.typing import Floats

METHODS = ("midpoint", "geometric")


def mean_age(start: ArrayLike, finish: ArrayLike, method: str = "midpoint") -> Floats:
    """The mean age of children between two exact ages.

    Parameters
    ----------
    start, finish : array_like
        The exact ends of the group: "5 to 9 years" runs from 5 to 10.
    method : {"midpoint", "geometric"}, optional
        Cauthen's rule (1988), or de Ville de Goyet's (1974).

    Returns
    -------
    ndarray
        (start + finish) / 2, or √(start·finish).

    Examples
    --------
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
