"""Finds maxima of the likelihood within bounds. Many searches advance together.

For counts n and cell probabilities p with derivatives D, the log-likelihood is ℓ = Σ n·ln p and
its gradient is g = D·(n/p). A step d is Levenberg and Marquardt's: (J + λ·diag J)·d = g, where J
is the information and the damping λ falls after a good step and rises after a poor one.

scipy's optimisers do not suit, because they take one problem at a time. A fit is a few hundred
small problems (every start, every pair of shapes, every point of a profile), and nearly all the
time of so small a problem is the cost of calling numpy. Taken together, a step of them all costs
little more than a step of one.
"""

from dataclasses import dataclass, replace

import numpy as np

from tbxl.core.errors import InputError
from tbxl.readings.mixture.model import Model
from tbxl.typing import Bools, Floats, Ints
from tbxl.wording import mixture as say

_MOST_STEPS = 2000
# Readings with no clear shape give a likelihood with flat ridges, where a search would use up all
# its steps. So a search stops if this many steps gain almost nothing.
_PATIENCE = 30
# A step is good if it gains this proportion of g·d. A perfect step gains half.
_GOOD_SHARE = 0.15


@dataclass(frozen=True)
class Trials:
    """A batch of searches, one in each row. A parameter is held fixed by giving it equal bounds.

    ``sets`` has each search's parameters, and ``low`` and ``high`` have their bounds.
    """

    model: Model
    counts: Floats
    shapes: Ints
    sets: Floats
    low: Floats
    high: Floats

    def __len__(self) -> int:
        return len(self.sets)

    def __getitem__(self, rows: Ints | Bools | list[int]) -> "Trials":
        bounds = self.low[rows], self.high[rows]
        return Trials(self.model, self.counts[rows], self.shapes[rows], self.sets[rows], *bounds)

    @property
    def inside(self) -> Bools:
        """The parameters that are at neither bound."""
        return (self.sets > self.low) & (self.sets < self.high)

    def at(self, sets: Floats) -> "Trials":
        """Return the trials moved to these sets of parameters, or as near as the bounds allow."""
        within = np.minimum(np.maximum(sets, self.low), self.high)
        return Trials(self.model, self.counts, self.shapes, within, self.low, self.high)

    def holding(self, held: Bools) -> "Trials":
        """Return the trials with these parameters fixed at their current values."""
        low, high = np.where(held, self.sets, self.low), np.where(held, self.sets, self.high)
        return replace(self, low=low, high=high)

    def joined(self, others: "Trials") -> "Trials":
        """Return these trials followed by the ``others``."""
        names = "counts", "shapes", "sets", "low", "high"
        both = (np.concatenate([getattr(self, name), getattr(others, name)]) for name in names)
        return Trials(self.model, *both)

    def marking(self, parameters: list[int]) -> Bools:
        """Return a mask over a set of parameters, which is true at these indices."""
        return np.array([place in parameters for place in range(self.model.size)])

    def probabilities(self) -> tuple[Floats, Floats]:
        """Return the cell probabilities of each trial, and their derivatives."""
        return self.model.probabilities(self.sets, self.shapes)


def likelihood_and_derivatives(trials: Trials) -> tuple[Floats, Floats, Floats]:
    """Return the log-likelihood ℓ, the gradient g and the information J of each trial.

    J = D·diag(w)·Dᵀ. Expected information has w = N/p, and observed information nearly w = n/p².
    Their mean is used, because it is more stable than either.
    """
    p, derivatives = trials.probabilities()
    ratio = trials.counts / p
    weights = (ratio + trials.counts.sum(axis=1, keepdims=True)) / (2 * p)
    log_likelihood = (trials.counts * np.log(p)).sum(axis=1)
    gradient = (derivatives @ ratio[:, :, None])[:, :, 0]
    information = (derivatives * weights[:, None, :]) @ derivatives.swapaxes(1, 2)
    return log_likelihood, gradient, information


def solve(information: Floats, gradient: Floats, free: Bools, damping: Floats | float) -> Floats:
    """Solve (J + λ·diag J)·d = g for the free parameters. The step d is 0 in the others."""
    # The matrix is scaled to a diagonal of 1, because proportions and mm differ so much in size.
    scale = free / np.sqrt(information.diagonal(0, 1, 2) + 1e-9)
    matrix = information * scale[:, :, None] * scale[:, None, :]
    diagonal = np.einsum("tii->ti", matrix)
    diagonal += np.asarray(damping).reshape(-1, 1) + ~free
    step: Floats = np.linalg.solve(matrix, (gradient * scale)[:, :, None])[:, :, 0] * scale
    return step


def influence(trials: Trials, parameters: Ints) -> Floats:
    """Return the influence scores of one parameter in each trial, by (trial, cell).

    The mean of the score has the same variance as the estimate of that parameter. The score is that
    parameter's row of J⁻¹·D/p, where J is the expected information of one person.
    """
    p, derivatives = trials.probabilities()
    information = (derivatives / p[:, None, :]) @ derivatives.swapaxes(1, 2)
    wanted = parameters[:, None] == np.arange(trials.model.size)
    row = solve(information, 1.0 * wanted, trials.inside | wanted, 1e-9)
    scores: Floats = np.einsum("tj,tjc->tc", row, derivatives) / p
    return scores


def maximise(
    trials: Trials, tolerance: float = 1e-7, damping: float = 1e-2
) -> tuple[Trials, Floats]:
    """Find the local maximum from each trial. Return the maxima and their log-likelihoods.

    A search has converged when g·d, or the gain of the last `_PATIENCE` steps, is under
    ``tolerance``.
    """
    maxima, log_likelihoods = trials.sets.copy(), np.empty(len(trials))
    rows, active = np.arange(len(trials)), trials.at(trials.sets)
    log_likelihood, gradient, information = likelihood_and_derivatives(active)
    dampings = np.full(len(trials), damping)
    earlier = log_likelihood.copy()
    for steps in range(1, _MOST_STEPS + 1):
        step = _step_within_bounds(active, gradient, information, dampings)
        predicted_gain = (step * gradient).sum(axis=1)
        # A heavily damped step predicts a small gain even far from the maximum.
        arrived = predicted_gain < np.where(dampings < 1e-2, tolerance, 1e-4 * tolerance)

        moved = active.at(active.sets + step)
        new_log_likelihood, new_gradient, new_information = likelihood_and_derivatives(moved)
        gain = new_log_likelihood - log_likelihood
        better = gain > 0
        if better.all():
            active, log_likelihood = moved, new_log_likelihood
            gradient, information = new_gradient, new_information
        else:
            active.sets[better] = moved.sets[better]
            log_likelihood[better] = new_log_likelihood[better]
            gradient[better], information[better] = new_gradient[better], new_information[better]
        went_well = gain > _GOOD_SHARE * predicted_gain
        dampings = np.where(went_well, np.maximum(dampings / 5, 1e-9), dampings * 4 + 1e-5)

        maxima[rows], log_likelihoods[rows] = active.sets, log_likelihood
        if steps % _PATIENCE == 0:
            arrived |= log_likelihood - earlier[rows] < tolerance
            earlier[rows] = log_likelihood
        if arrived.all():
            break
        if arrived.any():
            going = ~arrived
            rows, active, dampings = rows[going], active[going], dampings[going]
            log_likelihood = log_likelihood[going]
            gradient, information = gradient[going], information[going]
    # A search that still moves along a flat ridge is accepted: it has reached the maximum
    # log-likelihood, although its parameters are not determined.
    if (predicted_gain[~arrived] > max(tolerance, 1e-3)).any():
        raise InputError(say.NOT_CONVERGED(), "sizes")
    return trials.at(maxima), log_likelihoods


def _step_within_bounds(
    trials: Trials, gradient: Floats, information: Floats, dampings: Floats
) -> Floats:
    """Return the next step of each search.

    A parameter at a bound stays there if the gradient, or else the step, points outwards.
    """
    at_low, at_high = trials.sets <= trials.low, trials.sets >= trials.high
    free = ~((at_low & (gradient <= 0)) | (at_high & (gradient >= 0)))
    step = solve(information, gradient, free, dampings)
    blocked = (at_low & (step < 0)) | (at_high & (step > 0))
    if (again := blocked.any(axis=1)).any():
        step[again] = solve(
            information[again], gradient[again], (free & ~blocked)[again], dampings[again]
        )
    return step
