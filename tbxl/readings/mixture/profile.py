"""Profile-likelihood confidence limits for the parameters of a mixture model.

A limit is the value of one parameter at which the log-likelihood ℓ, maximised over the other
parameters, falls to a threshold. The search is over the distance x from the maximum, where ℓ is
``top``. The root of the deviance, R(x) = √(2·(top − ℓ(x))), is nearly linear in x. So a straight
line through two known points finds where R = √(2·(top − threshold)) in a few tries.
"""

import numpy as np

from tbxl.readings.mixture.search import Trials, likelihood_and_derivatives, maximise, solve
from tbxl.typing import Bools, Floats, Ints

_MOST_TRIES = 60
# If R is this near to its target, the limit is read from the straight line with no further search.
_NEAR = 0.03


def profile_limits(maxima: Trials, parameters: Ints, sides: Floats, thresholds: Floats) -> Trials:
    """Return each trial moved to the confidence limit of its parameter.

    A side is -1 for the lower limit, and 1 for the upper.
    """
    held = parameters[:, None] == np.arange(maxima.model.size)
    origin = maxima.sets[held]
    ends = np.where(sides > 0, maxima.high[held], maxima.low[held])
    top, _, information = likelihood_and_derivatives(maxima)
    bracket = _Bracket(np.sqrt(2 * np.maximum(top - thresholds, 1e-12)), np.abs(ends - origin))

    # The first try is the Wald limit, in the direction given by the parameter's column of J⁻¹.
    ridge = solve(information, 1.0 * held, maxima.inside | held, 1e-6)
    variance = ridge[held]
    farthest = np.minimum(bracket.to_bound, 0.5 * np.abs(origin) + 1e-3)
    distance = np.clip(bracket.target * np.sqrt(variance), 1e-4 * bracket.to_bound, farthest)
    # These are the farthest set found within the limit, and its rate of change with x.
    inner_sets, direction = maxima.sets.copy(), ridge * (sides / variance)[:, None]

    def expected_sets() -> Floats:
        sets: Floats = inner_sets + direction * (distance - bracket.inner)[:, None]
        sets[held] = np.where(distance >= bracket.to_bound, ends, origin + sides * distance)
        return sets

    rows = np.flatnonzero(bracket.to_bound > 0)
    for attempt in range(_MOST_TRIES):
        if not len(rows):
            break
        found, log_likelihoods = maximise(
            maxima.at(expected_sets()).holding(held)[rows], 1e-2, 1e-4
        )
        roots = np.sqrt(2 * np.maximum(top[rows] - log_likelihoods, 0))
        is_within = roots < bracket.target[rows]
        within, advance = rows[is_within], (distance - bracket.inner)[rows[is_within], None]
        direction[within] = (found.sets[is_within] - inner_sets[within]) / advance
        inner_sets[within] = found.sets[is_within]
        # Every third try halves the bracket, in case R is far from linear.
        distance[rows], converged = bracket.narrow(rows, distance[rows], roots, attempt % 3 == 2)
        rows = rows[~converged]
    # If the search did not converge, use the outer end of the bracket, which gives a wider
    # interval.
    distance[rows] = np.fmin(bracket.outer, bracket.to_bound)[rows]
    return maxima.at(expected_sets())


class _Bracket:
    """The farthest x known to be within each limit, and the nearest known to be beyond it.

    ``target`` is R at the limit, and ``to_bound`` is x at the parameter's bound.
    """

    def __init__(self, target: Floats, to_bound: Floats) -> None:
        self.target, self.to_bound = target, to_bound
        self.inner, self.inner_root = np.zeros((2, len(target)))
        self.outer, self.outer_root = np.full((2, len(target)), np.nan)

    def narrow(self, rows: Ints, tried: Floats, roots: Floats, halve: bool) -> tuple[Floats, Bools]:
        """Record R at the x that was tried. Return the next x, and whether that is the limit."""
        target, to_bound = self.target[rows], self.to_bound[rows]
        within = roots < target
        self.inner[rows[within]], self.inner_root[rows[within]] = tried[within], roots[within]
        self.outer[rows[~within]], self.outer_root[rows[~within]] = tried[~within], roots[~within]
        inner, inner_root = self.inner[rows], self.inner_root[rows]
        gap = self.outer[rows] - inner
        close = (np.abs(roots - target) < _NEAR) | (gap < 1e-3 * self.outer[rows])

        # With a point on each side, interpolate, but keep clear of the ends.
        share = (target - inner_root) / (self.outer_root[rows] - inner_root)
        share = np.where(close, share, 0.5 if halve else np.clip(share, 0.1, 0.9))
        # With no point beyond the limit, extrapolate from the maximum to a little past the limit.
        stretch = target / np.maximum(inner_root, 1e-9) * np.where(close, 1, 1.01)
        following = np.where(np.isnan(gap), inner * np.minimum(stretch, 2.5), inner + share * gap)
        return np.minimum(following, to_bound), close | (inner >= to_bound)
