"""The curves of a mixture model, and the proportion of each that falls in each 1 mm class.

Every shape has a location m and a scale s. With z = (g(x) − m) / s, the proportion above x mm is

    normal      1 − Φ(z)    g(x) = x
    lognormal   1 − Φ(z)    g(x) = ln x
    gamma       1 − Φ(z)    g(x) = ∛x     Wilson and Hilferty's approximation
    Weibull     exp(−e^z)   g(x) = ln x   m = ln(scale) and s = 1 / shape

The exact gamma has no simple derivative in its shape, and would take most of the time of a fit.
"""

import numpy as np

from tbxl.readings.frequencies import joined_to_next, recorded_from
from tbxl.typing import Floats, Ints

SHAPES = ("lognormal", "weibull", "normal", "gamma")
LOGNORMAL, WEIBULL, NORMAL, GAMMA = range(4)


class Classes:
    """The classes of a frequency table. Curves are truncated below the smallest size recorded."""

    def __init__(self, people: Floats) -> None:
        self.smallest = int(recorded_from(people[None, :])[0])
        self.joined = joined_to_next(people[None, :])[0]
        lower_edges = np.maximum(np.arange(1.0, len(people)), self.smallest) - 0.5
        self._edges = transformed(lower_edges)
        self._pairs = np.flatnonzero(self.joined[1:])

    def shares(self, shapes: Ints, location: Floats, scale: Floats) -> Floats:
        """Return the proportion in each class from 1 mm up, and its derivatives by m and by s.

        These three make the first axis, and the classes the last.
        """
        from scipy.special import ndtr

        z = (self._edges[shapes] - location[..., None]) / scale[..., None]
        # Working with the proportion above each edge keeps precision in the right tail, where it
        # matters.
        above = np.empty((3, *z.shape))
        above[0], density = ndtr(-z), np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi)
        if (weibull := shapes == WEIBULL).any():
            hazard = np.exp(np.minimum(z[weibull], 6))
            above[0, weibull] = surviving = np.exp(-hazard)
            density[weibull] = hazard * surviving
        above[1] = density / scale[..., None]
        above[2] = above[1] * z

        # Divide by the proportion above the first edge: (a/b)' = a'/b − (a/b)·b'/b.
        above /= above[0, ..., :1].copy()
        above[1:] -= above[0] * above[1:, ..., :1]
        within = above.copy()
        within[..., :-1] -= above[..., 1:]
        if len(self._pairs):
            # Where the count of a 2 mm class was split evenly, its probability is split evenly too.
            halves = (within[..., self._pairs] + within[..., self._pairs + 1]) / 2
            within[..., self._pairs] = within[..., self._pairs + 1] = halves
        return within


def transformed(sizes: Floats) -> Floats:
    """Return g(x) for each of `SHAPES`, along a new first axis."""
    return np.array([np.log(sizes), np.log(sizes), sizes, np.cbrt(sizes)])


def location_and_scale(shapes: Ints, mean: Floats, sd: Floats) -> Floats:
    """Return m and s of the curves with this mean and SD.

    With c = SD / mean:

    lognormal   s² = ln(1 + c²)          m = ln(mean) − s² / 2
    Weibull     s = c^1.086 (nearly)     m = ln(mean) − ln Γ(1 + s)
    gamma       s = ∛mean · c / 3        m = ∛mean · (1 − c² / 9)
    """
    from scipy.special import gammaln

    if (shapes == NORMAL).all():
        return np.array([mean, sd])
    c, log_mean, root = sd / mean, np.log(mean), np.cbrt(mean)
    log_variance, weibull_scale = np.log1p(c * c), c**1.086
    by_shape = (
        (log_mean - log_variance / 2, np.sqrt(log_variance)),
        (log_mean - gammaln(1 + weibull_scale), weibull_scale),
        (mean, sd),
        (root * (1 - c * c / 9), root * c / 3),
    )
    return np.asarray(np.choose(shapes, np.array(by_shape)))


def median(shapes: Ints, mean: Floats, sd: Floats) -> Floats:
    """Return the median of each curve, in mm."""
    m, s = location_and_scale(shapes, mean, sd)
    return np.asarray(np.choose(shapes, [np.exp(m), np.exp(m) * np.log(2) ** s, m, m**3]))
