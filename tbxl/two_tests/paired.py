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
from tbxl.inputs.values.results import Results
from tbxl.two_tests.agreement import kappa_and_gradient
from tbxl.two_tests.follow_up import NEGLIGIBLE, Intervals, share_of
from tbxl.two_tests.paired_thresholds import positives
from tbxl.typing import Floats
from tbxl.wording import cohorts
from tbxl.wording import paired as say

_UNKNOWN = Estimate(np.nan)
# With fewer people than this in a cell of the 2 by 2 table, kappa's interval is only approximate.
_FEWEST_IN_CELL = 5


@dataclass(frozen=True, repr=False)
class PairedResults:
    """The result of `paired_results`. It prints as its `table` and its notes.

    ``cells[i, j]`` people (unweighted) had result i and then j, with 0 for negative and 1 for
    positive. ``missing`` is the number without both. A figure that does not exist is NaN.
    ``years`` is the mean interval.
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
    conversion_per_year: Estimate = _UNKNOWN
    reversion_per_year: Estimate = _UNKNOWN

    @property
    def pairs(self) -> float:
        return float(self.cells.sum())

    @property
    def table(self) -> NotedTable:
        """The estimates and the counts of people. It has annual rates if ``years`` is known."""
        shares = {"Conversion": self.conversion, "Reversion": self.reversion}
        if self.years is not None:
            shares["Conversion per year"] = self.conversion_per_year
            shares["Reversion per year"] = self.reversion_per_year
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
    years: ArrayLike | None = None,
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
        The smallest positive value. It is 10 for mm; IU/mL and spots need one. If the two columns
        differ in measure and it is plausible for only one, the other takes its usual threshold.
    years : float or array_like, optional
        The time between the tests: one for all, or each person's own.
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
    With p_ij the weighted proportion who had result i and then j (0 negative, 1 positive):

        conversion = p_01 / (p_00 + p_01)        reversion = p_10 / (p_10 + p_11)
        agreement = p_00 + p_11                  a year = 1 - (1 - share) ** (1 / years)
        kappa = (agreement - chance) / (1 - chance),  chance = Σ_i p_i. p_.i

    Where intervals differ, the annual rate is 1 - exp(-exp(β₀)), in a complementary log-log model
    with ln(years) as offset. Proportions have logit confidence intervals, as R's
    ``svyciprop(method="xlogit")`` gives. Kappa has the linearised standard error of ``svykappa``.
    Both use t on the design's degrees of freedom.

    Examples
    --------
    >>> found = paired_results([0.1, 0.1, 2, 2], [0, 0.6, 0.2, 3], 0.35, counts=[7, 3, 1, 3])
    >>> print(f"{found.conversion.value:.2f} {found.reversion.value:.2f} {found.kappa.value:.3f}")
    0.30 0.25 0.391
    """
    check.level(level)
    times = check.intervals(np.nan if years is None else years, "years")
    tests = {"first": Results.of(first, "first"), "second": Results.of(second, "second")}
    *_, times, people = check.columns(
        **{name: test.values for name, test in tests.items()},
        years=times,
        counts=head_counts(counts),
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
    rows = np.flatnonzero(paired)
    changes = Intervals(rows, times[rows], np.abs(after - before)[rows])
    timed = people * paired * ~np.isnan(times)
    mean_years = float(np.nansum(timed * times) / timed.sum()) if timed.any() else np.nan
    untimed = people @ paired - timed.sum()
    if timed.any() and untimed:
        notes.append(cohorts.UNTIMED(people=untimed))
    found = PairedResults(
        conversion=share_of(design, after, before == 0, level),
        reversion=share_of(design, 1 - after, before == 1, level),
        agreement=share_of(design, in_cell[:, 0] + in_cell[:, 3], paired, level),
        kappa=kappa,
        kappa_se=kappa_se,
        cells=cells,
        missing=float(people[~paired].sum()),
        years=None if years is None else round(mean_years, 12),
        notes=(),
        conversion_per_year=changes.among(before == 0).per_year(design, level),
        reversion_per_year=changes.among(before == 1).per_year(design, level),
    )
    return replace(found, notes=(*notes, *_notes_on(found)))


def _kappa(design: Design, in_cell: Floats, level: float) -> tuple[Estimate, float]:
    """Return kappa with its confidence interval, and its standard error."""
    from scipy.special import stdtrit

    shares, covariance = design.joint_means(in_cell)
    shares = shares.reshape(2, 2)
    if min(*shares.sum(axis=0), *shares.sum(axis=1)) < NEGLIGIBLE:
        return Estimate(np.nan), np.nan
    kappa, gradient = kappa_and_gradient(shares)
    variance = gradient.ravel() @ covariance @ gradient.ravel()
    if variance < NEGLIGIBLE or design.degrees_of_freedom() < 1:
        # This happens with perfect agreement. An interval of zero width would claim certainty.
        return Estimate(kappa), np.nan
    error = float(np.sqrt(variance))
    margin = float(stdtrit(design.degrees_of_freedom(), 0.5 + level / 2)) * error
    return Estimate(kappa, max(kappa - margin, -1.0), min(kappa + margin, 1.0)), error


def _notes_on(found: PairedResults) -> list[Note]:
    notes = [say.UNPAIRED(people=found.missing)] if found.missing else []
    if np.isnan(found.conversion.value):
        notes.append(say.NO_CONVERSION())
    if np.isnan(found.reversion.value):
        notes.append(say.NO_REVERSION())
    if np.isnan(found.kappa.value):
        notes.append(say.NO_KAPPA())
    elif found.cells.min() < _FEWEST_IN_CELL:
        notes.append(say.ROUGH_KAPPA())
    shares = found.conversion, found.reversion, found.agreement
    if any(np.isnan(share.lower) and not np.isnan(share.value) for share in shares):
        notes.append(say.NO_LIMITS())
    return notes
