"""How well two readings of the same reactions agree (Narain et al. 1966, Study 3)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate, mean_score, normal_quantile
from tbxl.core.tables import NotedTable, fit_table
from tbxl.two_tests.pairs import Pairs, unread
from tbxl.typing import Floats
from tbxl.wording import retests as say

# Narain's readers differed by more than this in no more than 5% of readings.
_TOLERATED_MM = 6


@dataclass(frozen=True)
class Agreement:
    """The result of `reader_agreement`.

    A difference is the second reading minus the first. The limits of agreement contain the
    proportion ``level`` of the differences.
    """

    mean_difference: Estimate
    sd: Estimate
    limits_of_agreement: Estimate
    beyond_6_mm: Estimate
    kappa: Estimate
    pairs: float
    missing: float

    @property
    def table(self) -> NotedTable:
        quantities: dict[str, Estimate | float] = {
            "Mean difference": self.mean_difference,
            "SD of differences": self.sd,
            "Limits of agreement": self.limits_of_agreement,
            "Share beyond 6 mm": self.beyond_6_mm,
            "Kappa": self.kappa,
            "Pairs": self.pairs,
        }
        no_kappa = [say.NO_KAPPA()] if np.isnan(self.kappa.value) else []
        return fit_table(quantities, [*unread(self.missing), *no_kappa])


def reader_agreement(
    first: ArrayLike,
    second: ArrayLike,
    counts: ArrayLike | None = None,
    cutoff: float = 10,
    level: float = 0.95,
) -> Agreement:
    """Measure how well two readings of the same reactions agree.

    Parameters
    ----------
    first, second : array_like
        The two readings, in mm.
    counts : array_like, optional
        The number of people in each row.
    cutoff : float, optional
        The smallest positive reaction, for kappa.
    level : float, optional
        The confidence level.

    Returns
    -------
    Agreement
        Kappa is NaN where both readers put everyone in the same one class.

    Notes
    -----
    Bland and Altman's limits of agreement are the mean difference ± z·SD. Cohen's kappa has the
    large-sample variance of Fleiss, Cohen and Everitt (1969).

    Examples
    --------
    >>> reader_agreement([4, 12, 20], [5, 14, 23]).mean_difference.value
    2.0
    """
    from scipy.special import chdtri, stdtrit

    check.cutoff(cutoff)
    z = normal_quantile(level)
    pairs = Pairs.of(first, second, counts)
    n, differences = float(pairs.counts.sum()), pairs.differences
    if n < 2:
        raise InputError("agreement needs two or more pairs of readings.", "first")
    mean = float(differences @ pairs.counts / n)
    sd = float(np.sqrt((differences - mean) ** 2 @ pairs.counts / (n - 1)))
    margin = float(stdtrit(n - 1, 0.5 + level / 2) * sd / np.sqrt(n))
    spread = sd * np.sqrt((n - 1) / chdtri(n - 1, [0.5 - level / 2, 0.5 + level / 2]))
    shares = np.zeros((2, 2))
    results = tuple((test >= cutoff).astype(np.intp) for test in (pairs.first, pairs.second))
    np.add.at(shares, results, pairs.counts / n)
    far_apart = check.floats(np.abs(differences) > _TOLERATED_MM)
    return Agreement(
        mean_difference=Estimate(mean, mean - margin, mean + margin),
        sd=Estimate(sd, *spread.tolist()),
        limits_of_agreement=Estimate(mean, mean - z * sd, mean + z * sd),
        beyond_6_mm=mean_score(far_apart, pairs.counts, 1, level),
        kappa=_kappa(shares, z / np.sqrt(n)),
        pairs=n,
        missing=pairs.missing,
    )


def kappa_and_gradient(shares: Floats) -> tuple[float, Floats]:
    """Return Cohen's kappa of the proportions p_ij of a 2 by 2 table, and its derivatives.

    κ = (Σ p_ii - c) / (1 - c), where chance gives c = Σ p_i. p_.i.
    ∂κ/∂p_ij = (δ_ij - (1 - κ)(p_.i + p_j.)) / (1 - c).
    """
    rows, columns = shares.sum(axis=1), shares.sum(axis=0)
    chance = float(rows @ columns)
    kappa = float((np.trace(shares) - chance) / (1 - chance))
    return kappa, (np.eye(2) - (1 - kappa) * np.add.outer(columns, rows)) / (1 - chance)


def _kappa(shares: Floats, scale: float) -> Estimate:
    """Return kappa with its confidence interval. ``scale`` is z / √n."""
    if np.diag(shares).max() > 1 - 1e-12:
        return Estimate(np.nan)
    kappa, influence = kappa_and_gradient(shares)
    variance = (shares * influence**2).sum() - (shares * influence).sum() ** 2
    if variance < 1e-12:
        # This happens with perfect agreement. An interval of zero width would claim certainty.
        return Estimate(kappa)
    margin = float(scale * np.sqrt(variance))
    return Estimate(kappa, max(kappa - margin, -1), min(kappa + margin, 1))
