"""How well two readings of the same reactions agree (Narain et al. 1966, Study 3)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl.checks import floats
from tbxl.errors import InputError
from tbxl.limits import Estimate, mean_score, normal_quantile
from tbxl.mirror import cutoff_scores
from tbxl.pairs import Pairs
from tbxl.typing import Floats

# Narain's readers differed by more than this in no more than 5% of readings.
_TOLERATED_MM = 6


@dataclass(frozen=True)
class Agreement:
    """Differences are second less first. The limits of agreement hold ``level`` of them."""

    mean_difference: Estimate
    sd: Estimate
    limits_of_agreement: Estimate
    beyond_6_mm: Estimate
    kappa: Estimate
    pairs: float
    missing: float


def reader_agreement(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    cutoff: float = 10,
    level: float = 0.95,
) -> Agreement:
    """Bland and Altman's limits, and Cohen's kappa for positive or negative at ``cutoff``.

    Kappa is NaN where both readers put everyone in the same one class.

    >>> reader_agreement([4, 12, 20], [5, 14, 23]).mean_difference.value
    2.0
    """
    from scipy.special import chdtri, stdtrit

    z = normal_quantile(level)
    pairs = Pairs.of(first, second, counts)
    n, differences = float(pairs.counts.sum()), pairs.differences
    if n < 2:
        raise InputError("agreement needs two or more pairs of readings.", "first")
    mean = float(differences @ pairs.counts / n)
    sd = float(np.sqrt((differences - mean) ** 2 @ pairs.counts / (n - 1)))
    reach = float(stdtrit(n - 1, 0.5 + level / 2) * sd / np.sqrt(n))
    spread = sd * np.sqrt((n - 1) / chdtri(n - 1, [0.5 - level / 2, 0.5 + level / 2]))
    classes = 2 * cutoff_scores(pairs.first, cutoff) + cutoff_scores(pairs.second, cutoff)
    shares = np.bincount(classes.astype(np.intp), pairs.counts, 4).reshape(2, 2) / n
    return Agreement(
        mean_difference=Estimate(mean, mean - reach, mean + reach),
        sd=Estimate(sd, *spread.tolist()),
        limits_of_agreement=Estimate(mean, mean - z * sd, mean + z * sd),
        beyond_6_mm=mean_score(floats(np.abs(differences) > _TOLERATED_MM), pairs.counts, 1, level),
        kappa=_kappa(shares, z / np.sqrt(n)),
        pairs=n,
        missing=pairs.missing,
    )


def _kappa(shares: Floats, scale: float) -> Estimate:
    """With the large-sample variance of Fleiss, Cohen and Everitt (1969)."""
    rows, columns = shares.sum(axis=1), shares.sum(axis=0)
    chance = float(rows @ columns)
    if chance > 1 - 1e-12:
        return Estimate(np.nan)
    kappa = float((np.trace(shares) - chance) / (1 - chance))
    influence = np.eye(2) - (1 - kappa) * np.add.outer(columns, rows)
    variance = (shares * influence**2).sum() - (shares * influence).sum() ** 2
    if variance < 1e-12:
        # As with perfect agreement: limits of no width would claim certainty.
        return Estimate(kappa)
    reach = float(scale * np.sqrt(variance) / (1 - chance))
    return Estimate(kappa, max(kappa - reach, -1), min(kappa + reach, 1))
