"""Two results on each person: conversion, reversion and agreement, in any sample design."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.design import Design, head_counts
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import NotedTable, fit_table
from tbxl.inputs.results import Results
from tbxl.two_tests.agreement import kappa_and_gradient
from tbxl.two_tests.paired_thresholds import positives
from tbxl.typing import Bools, Floats
from tbxl.wording import paired as say

_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, repr=False)
class PairedResults:
    """What `paired_results` finds. It prints as its `table` and its notes.

    ``cells[i, j]`` people (unweighted) had result i and then j, with 0 for negative and 1 for
    positive. ``missing`` is the number without both. A figure that does not exist is NaN.
    """

    conversion: Estimate
    reversion: Estimate
    agreement: Estimate
    kappa: Estimate
    kappa_se: float
    cells: Floats
    missing: float
    years: float | None
    notes: tuple[Note, ...]

    @property
    def pairs(self) -> float:
        return float(self.cells.sum())

    @property
    def table(self) -> NotedTable:
        """The estimates, and the people behind them. Rates a year are there if ``years`` is."""
        shares = {"Conversion": self.conversion, "Reversion": self.reversion}
        if self.years is not None:
            shares |= {f"{name} per year": per_year(p, self.years) for name, p in shares.items()}
        people = {
            "Pairs": self.pairs,
            "Negative at both": self.cells[0, 0],
            "Negative, then positive": self.cells[0, 1],
            "Positive, then negative": self.cells[1, 0],
            "Positive at both": self.cells[1, 1],
        }
        agreement = {"Agreement": self.agreement, "Kappa": self.kappa}
        return fit_table({**shares, **agreement, **people}, self.notes)

    def __repr__(self) -> str:
        return repr(self.table)


def paired_results(
    first: ArrayLike | Results,
    second: ArrayLike | Results,
    threshold: float | None = None,
    years: float | None = None,
    cluster: ArrayLike | Labels | None = None,
    stratum: ArrayLike | Labels | None = None,
    weight: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    level: float = 0.95,
    second_threshold: float | None = None,
) -> PairedResults:
    """Compare two results on each person: a retest, or a skin test and an IGRA.

    Parameters
    ----------
    first, second : array_like
        Words such as "positive", True and False, or values in mm, IU/mL or spots.
    threshold : float, optional
        The smallest positive value. It is 10 for mm; IU/mL and spots need one. Where the two
        columns differ in measure, one that it cannot be meant for takes its usual threshold.
    years : float, optional
        The time between the tests.
    cluster, stratum, weight, counts : array_like, optional
        The design, as in `survey_arti`.
    level : float, optional
        The confidence level.
    second_threshold : float, optional
        The threshold of ``second``, if it has its own.

    Returns
    -------
    PairedResults

    Notes
    -----
    With p_ij the weighted share who had result i and then j (0 negative, 1 positive):

        conversion = p_01 / (p_00 + p_01)        reversion = p_10 / (p_10 + p_11)
        agreement = p_00 + p_11                  a year = 1 - (1 - share) ** (1 / years)
        kappa = (agreement - chance) / (1 - chance),  chance = Σ_i p_i. p_.i

    Shares have logit limits, as R's ``svyciprop(method="xlogit")`` gives. Kappa has the
    linearised standard error of ``svykappa``. Both use t on the design's degrees of freedom.

    Examples
    --------
    >>> found = paired_results([0.1, 0.1, 2, 2], [0, 0.6, 0.2, 3], 0.35, counts=[7, 3, 1, 3])
    >>> print(f"{found.conversion.value:.2f} {found.reversion.value:.2f} {found.kappa.value:.3f}")
    0.30 0.25 0.391
    """
    check.level(level)
    if years is not None:
        check.intervals(years, "years")
    tests = {"first": Results.of(first, "first"), "second": Results.of(second, "second")}
    *_, people = check.columns(
        **{name: test.values for name, test in tests.items()}, counts=head_counts(counts)
    )
    (before, after), notes = positives(tests, threshold, second_threshold, people)
    paired = ~np.isnan(before + after)
    if not people[paired].any():
        raise InputError("nobody has a positive or negative result at both tests.", "first")
    design = Design.of(paired, cluster, stratum, weight, people)

    # One column for each pair of results, in the order 00, 01, 10, 11.
    in_cell = np.column_stack([i * j for i in (1 - before, before) for j in (1 - after, after)])
    cells = (people[paired] @ in_cell[paired]).reshape(2, 2)
    kappa, kappa_se = _kappa(design, in_cell, level)
    found = PairedResults(
        conversion=_share(design, after, before == 0, level),
        reversion=_share(design, 1 - after, before == 1, level),
        agreement=_share(design, in_cell[:, 0] + in_cell[:, 3], paired, level),
        kappa=kappa,
        kappa_se=kappa_se,
        cells=cells,
        missing=float(people[~paired].sum()),
        years=years,
        notes=(),
    )
    return replace(found, notes=(*notes, *_notes_on(found)))


def _share(design: Design, scores: Floats, among: Bools, level: float) -> Estimate:
    from scipy.special import expit, logit, stdtrit

    among = among & (design.weights > 0)
    if not among.any():
        return Estimate(np.nan)
    means = design.means(scores, np.where(among, 0, -1), 1)
    p = round(float(means.means[0]), 15)
    if _NEGLIGIBLE < p < 1 - _NEGLIGIBLE:
        t = stdtrit(means.degrees_of_freedom[0], 0.5 + level / 2)
        error = np.sqrt(means.variances[0]) if means.variances[0] > _NEGLIGIBLE**2 else np.nan
        reach = t * error / (p * (1 - p))
        return Estimate(p, float(expit(logit(p) - reach)), float(expit(logit(p) + reach)))
    # Clopper and Pearson's limit for none or all, on the people that the weights leave.
    unseen = float(1 - ((1 - level) / 2) ** (1 / means.effective_people[0]))
    return Estimate(0.0, 0.0, unseen) if p < 0.5 else Estimate(1.0, 1 - unseen, 1.0)


def _kappa(design: Design, in_cell: Floats, level: float) -> tuple[Estimate, float]:
    """Kappa and its standard error."""
    from scipy.special import stdtrit

    shares, covariance = design.joint_means(in_cell)
    shares = shares.reshape(2, 2)
    if min(*shares.sum(axis=0), *shares.sum(axis=1)) < _NEGLIGIBLE:
        return Estimate(np.nan), np.nan
    kappa, gradient = kappa_and_gradient(shares)
    variance = gradient.ravel() @ covariance @ gradient.ravel()
    if variance < _NEGLIGIBLE or design.degrees_of_freedom() < 1:
        # As with perfect agreement: limits of no width would claim certainty.
        return Estimate(kappa), np.nan
    error = float(np.sqrt(variance))
    reach = float(stdtrit(design.degrees_of_freedom(), 0.5 + level / 2)) * error
    return Estimate(kappa, max(kappa - reach, -1.0), min(kappa + reach, 1.0)), error


def per_year(share: Estimate, years: float) -> Estimate:
    """The steady yearly share that would add up to ``share`` in so many years."""
    return Estimate(*(1 - (1 - p) ** (1 / years) for p in (share.value, share.lower, share.upper)))


def _notes_on(found: PairedResults) -> list[Note]:
    notes = [say.UNPAIRED(people=found.missing)] if found.missing else []
    if np.isnan(found.conversion.value):
        notes.append(say.NO_CONVERSION())
    if np.isnan(found.reversion.value):
        notes.append(say.NO_REVERSION())
    if np.isnan(found.kappa.value):
        notes.append(say.NO_KAPPA())
    elif found.cells.min() < 5:
        notes.append(say.ROUGH_KAPPA())
    shares = found.conversion, found.reversion, found.agreement
    if any(np.isnan(share.lower) and not np.isnan(share.value) for share in shares):
        notes.append(say.NO_LIMITS())
    return notes
