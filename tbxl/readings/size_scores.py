"""How many infected people a reaction of each size stands for."""

import numpy as np

from tbxl import checks as check
from tbxl.typing import Floats


def cutoff_scores(sizes: Floats, cutoff: float, argument: str = "cutoff") -> Floats:
    """1 for a reaction at or above the cut-off, else 0."""
    return check.floats(sizes >= check.cutoff(cutoff, argument))


def mirror_scores(sizes: Floats, mode: float, argument: str = "mode") -> Floats:
    """0 below the mode, 1 at it and 2 above it."""
    wanted = "give a mode in whole or half millimetres, such as 17 or 17.5."
    check.require(1 <= mode <= check.LARGEST_SIZE and 2 * mode % 1 == 0, argument, mode, wanted)
    return np.sign(sizes - mode) + 1
