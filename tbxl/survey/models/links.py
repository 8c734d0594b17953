"""Link functions, which give the prevalence μ and working variance V(μ) from the predictor η.

The working variance only weights the fit, and confidence intervals come from the design. So the
difference and the prevalence ratio use the normal and the Poisson variance, with which there is
always a solution.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from tbxl.typing import Floats


@dataclass(frozen=True)
class LinkValues:
    """The mean and its slope at given values of η."""

    mean: Floats
    # dμ/dη.
    slope: Floats | float
    slope_over_variance: Floats | float
    # This gives the quasi-likelihood of each observed prevalence.
    quasi_likelihood: Callable[[Floats], Floats]


@dataclass(frozen=True)
class Link:
    """A link function with its working variance.

    ``at`` evaluates it from η and the age. ``start`` gives a starting value of η from the observed
    prevalence and the age.
    """

    at: Callable[[Floats, Floats], LinkValues]
    start: Callable[[float, float], float]
    # A finite η gives a prevalence strictly between these bounds.
    lowest: float = -np.inf
    highest: float = np.inf


def _identity(eta: Floats, _: Floats) -> LinkValues:
    return LinkValues(eta, 1.0, 1.0, lambda observed: -((observed - eta) ** 2) / 2)


def _log(eta: Floats, _: Floats) -> LinkValues:
    mean = np.exp(eta)
    return LinkValues(mean, mean, 1.0, lambda observed: observed * eta - mean)


def _logit(eta: Floats, _: Floats) -> LinkValues:
    odds = np.exp(eta)
    mean = odds / (1 + odds)
    slope = mean / (1 + odds)
    return LinkValues(mean, slope, 1.0, lambda observed: observed * eta - np.log1p(odds))


def _cloglog(eta: Floats, age: Floats) -> LinkValues:
    cumulative_force = np.exp(eta) * age
    positive, negative = -np.expm1(-cumulative_force), np.exp(-cumulative_force)
    return _binomial(positive, negative, cumulative_force * negative)


def _with_reversion(eta: Floats, age: Floats, loss: float) -> LinkValues:
    force = np.exp(eta)
    both = force + loss
    ceiling, reached, remaining = force / both, -np.expm1(-both * age), np.exp(-both * age)
    positive, negative = ceiling * reached, loss / both + ceiling * remaining
    slope = ceiling * (loss / both * reached + force * age * remaining)
    return _binomial(positive, negative, slope)


def _binomial(positive: Floats, negative: Floats, slope: Floats) -> LinkValues:
    """Return a link's values with the binomial variance.

    ``negative`` is 1 - μ. It is passed in, because subtracting would lose precision near μ = 1.
    """

    def log_likelihood(observed: Floats) -> Floats:
        return observed * np.log(positive) + (1 - observed) * np.log(negative)

    return LinkValues(positive, slope, slope / (positive * negative), log_likelihood)


def catalytic(loss: float = 0.0) -> Link:
    """Return the link for infection at the rate λ = e^η and reversion at the rate r = ``loss``.

    μ = λ/(λ + r) · (1 - e^(-(λ + r)·age)). With no loss this is the complementary log-log link
    with log(age) as its offset.
    """
    at = partial(_with_reversion, loss=loss) if loss else _cloglog
    return Link(at, lambda p, age: np.log(-np.log1p(-p) / age), 0, 1)


IDENTITY = Link(_identity, lambda p, _: p)
LOG = Link(_log, lambda p, _: np.log(p), 0)
LOGIT = Link(_logit, lambda p, _: np.log(p / (1 - p)), 0, 1)
CLOGLOG = catalytic()
