"""Fisher scoring: the one search behind the trend, the age curves and the linear models."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tbxl.typing import Floats

_MOST_STEPS, _MOST_HALVINGS = 500, 40
# Near the maximum, rounding alone can lower the log-likelihood by this share.
_ROUNDING = 1e-12


class Maximum(NamedTuple):
    """Where the search ended, the ``information`` there, and the negligible ``step`` left."""

    at: Floats
    step: Floats
    information: Floats


def fisher_scoring(
    start: Floats,
    log_likelihood: Callable[[Floats], float],
    information_and_score: Callable[[Floats], tuple[Floats, Floats] | None],
    is_negligible: Callable[[Floats, Floats], bool],
    longest: Floats | float = np.inf,
    bounds: tuple[Floats, Floats] | None = None,
) -> Maximum | None:
    """Step by information⁻¹·score, halving each step until the likelihood rises.

    ``information_and_score`` gives None where the data do not determine the parameters.
    ``is_negligible`` judges a step and its score. No parameter moves more than its ``longest`` at
    once. With ``bounds``, a maximum may lie on one. Returns None if there is no maximum.
    """
    with np.errstate(all="ignore"):
        at, height = start, log_likelihood(start)
        for _ in range(_MOST_STEPS):
            found = information_and_score(at)
            if found is None or not all(np.isfinite(each).all() for each in found):
                return None
            information, score = found
            step = np.linalg.lstsq(information, score, rcond=None)[0].astype(np.float64)
            if is_negligible(step, score):
                return Maximum(at, step, information)
            step /= max(1, np.abs(step / longest).max())
            floor = height if bounds else height - _ROUNDING * (abs(height) + 1e-300)
            for _ in range(_MOST_HALVINGS):
                trial = (at + step).clip(*bounds) if bounds else at + step
                if floor < (height_there := log_likelihood(trial)) < np.inf:
                    break
                step /= 2
            else:
                return Maximum(at, 0 * step, information) if bounds else None
            at, height = trial, height_there
    return None
