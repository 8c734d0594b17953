"""The test of a mixture model's fit, which allows for weights and clusters (Rao and Scott).

The classes are of 2 mm, so that a preference for even sizes does no harm. The residuals are
e = (observed − p) / √p. Let the columns of Q span the directions that no parameter could have
removed. Then X² = N·|Qᵀe|², and it is distributed as Σ δ·χ²(1), where the δ are the eigenvalues of
N·Qᵀ·Cov(e)·Q. Satterthwaite's approximation takes that sum as a multiple of one χ².
"""

from dataclasses import dataclass

import numpy as np

from tbxl.readings.mixture.curves import pooling
from tbxl.readings.mixture.fitted import Mixture
from tbxl.typing import Floats


@dataclass(frozen=True)
class Misfit:
    """The result of the goodness-of-fit test.

    ``size`` is Cohen's w among the reactors, less the part that chance explains. ``effect`` is the
    mean δ, which is the design effect of the test.
    """

    p_value: float = np.nan
    size: float = 0.0
    effect: float = 1.0


def misfit(mixture: Mixture) -> Misfit:
    """Test how well a mixture model fits its readings."""
    from scipy.special import chdtrc

    sample = mixture.sample
    (p,), (derivatives,) = mixture.best.probabilities()
    classes = _classes(mixture, p)
    root = np.sqrt(classes @ p)
    standardising = classes / root[:, None]
    fitted = standardising @ np.vstack([p, derivatives[mixture.best.inside[0]]]).T
    contrasts = _orthogonal_complement(fitted).T @ standardising
    if not (freedom := len(contrasts)):
        return Misfit()

    residuals = contrasts @ (mixture.people.ravel() / sample.tested - p)
    pearson = sample.tested * float(residuals @ residuals)
    effects = sample.tested * contrasts @ sample.covariance @ contrasts.T
    effect = float(np.trace(effects)) / freedom
    if effect > 1e-9:
        freedom = min(np.trace(effects) ** 2 / (effects**2).sum(), freedom)
    # The effect is taken as at least 1. Undoing the rounding adds noise, which raises it further.
    effect = max(effect, 1) / (1 - mixture.rounded)
    by_chance = effect * len(contrasts)
    size = np.sqrt(max(pearson - by_chance, 0) / sample.by_size[1:].sum())
    return Misfit(float(chdtrc(freedom, freedom * pearson / by_chance)), float(size), effect)


def _classes(mixture: Mixture, p: Floats) -> Floats:
    """Return a (class, cell) matrix that is 1 where a cell is pooled into a class."""
    parts, sizes = mixture.people.shape
    joined = mixture.model.classes.joined
    if not joined.any():
        joined = np.arange(sizes) % 2 == 1
    blocks = []
    for part, expected in enumerate(mixture.sample.tested * p.reshape(parts, sizes)):
        before, after = part * sizes, (parts - 1 - part) * sizes
        blocks.append(np.pad(pooling(expected, joined), ((0, 0), (before, after))))
    return np.vstack(blocks)


def _orthogonal_complement(columns: Floats) -> Floats:
    """Return an orthonormal basis of the space that is orthogonal to these columns."""
    lengths = np.maximum(np.linalg.norm(columns, axis=0), 1e-300)
    basis, spread, _ = np.linalg.svd(columns / lengths)
    return np.asarray(basis[:, np.count_nonzero(spread > 1e-6) :])
