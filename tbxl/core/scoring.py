"""Fisher scoring, which fits the trend, the age curves and the generalised linear models."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tbxl.typing import Floats

_MOST_STEPS, _MOST_HALVINGS = 500, 40
# Near the maximum, rounding alone can lower the log-likelihood by this proportion.
_ROUNDING = 1e-12


class Maximum(NamedTuple):
    """A maximum: the parameters, the negligible last ``step``, and the ``information`` matrix."""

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
    """Maximise a log-likelihood by Fisher scoring. Return None if no maximum is found.

    Each step is information⁻¹·score, and is halved until the likelihood rises.

    ``information_and_score`` returns None where the data do not determine the parameters.
    ``is_negligible`` takes a step and its score, and tells whether the search has converged.
    ``longest`` limits how far each parameter moves in one step. With ``bounds``, the maximum may
    lie on a bound.
    """
    with np.errstate(all="ignore"):
        at, current_value = start, log_likelihood(start)
        for _ in range(_MOST_STEPS):
            found = information_and_score(at)
            if found is None or not all(np.isfinite(each).all() for each in found):
                return None
            information, score = found
            step = np.linalg.lstsq(information, score, rcond=None)[0].astype(np.float64)
            if is_negligible(step, score):
                return Maximum(at, step, information)
            step /= max(1, np.abs(step / longest).max())
            threshold = current_value
            if not bounds:
                threshold = current_value - _ROUNDING * (abs(current_value) + 1e-300)
            for _ in range(_MOST_HALVINGS):
                trial = (at + step).clip(*bounds) if bounds else at + step
                trial_value = log_likelihood(trial)
                if threshold < trial_value < np.inf:
                    break
                step /= 2
            else:
                return Maximum(at, 0 * step, information) if bounds else None
            at, current_value = trial, trial_value
    return None
