"""The risk of infection through time, from age tables of several years (Nyboe 1957)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.age.curve_fit import reversion_notes
from tbxl.age.history_model import ALIKE, Cohorts, Fitted, History, excess_p_value, fit
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate, Scatter
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns
from tbxl.risk.annual import reversion_rate
from tbxl.typing import Floats, Ints
from tbxl.wording import age_curves as say

_RISK = limit_columns("Annual risk")
# The fit uses a matrix of cohorts by periods, and must be fast enough for a spreadsheet cell.
_MOST_COHORTS, _MOST_PERIODS = 2000, 50
# The significance level for an age effect. It is under 5% because a second test compares the two
# declines.
_AGE_MATTERS = 0.01
# With this many surveys or fewer, their levels are assumed to scatter with this relative SD.
_FEW_SURVEYS, _SURVEY_SPREAD = 4, 0.1


@dataclass(frozen=True)
class RiskHistory:
    """The result of `risk_history`. ``risk`` is the risk at the latest survey, in ``year``.

    ``lack_of_fit`` is Pearson's dispersion over the rows as given. ``periods`` and ``by_year``
    give the risk with its limits, and ``cohorts`` the observed and fitted prevalence.
    """

    risk: Estimate
    decline: Estimate
    year: float
    lack_of_fit: float
    lack_of_fit_p: float
    periods: Table
    by_year: Table
    cohorts: Table
    notes: tuple[Note, ...]


def risk_history(
    infected: ArrayLike,
    tested: ArrayLike,
    ages: ArrayLike,
    survey_years: ArrayLike,
    age_effect: bool = False,
    periods: ArrayLike | None = None,
    reversion: float | None = None,
    design_effect: ArrayLike = 1.0,
    level: float = 0.95,
) -> RiskHistory:
    """Estimate the annual risk and its decline, from prevalence by age in several years.

    Parameters
    ----------
    infected, tested : array_like
        The counts. Rows that repeat an age and a year are pooled.
    ages : array_like
        The exact mean age of each row.
    survey_years : array_like
        When it was tested. For a table by year of birth, that year plus the age.
    age_effect : bool, optional
        Give each age a risk of its own, so that only equal ages are compared.
    periods : array_like, optional
        Years at which the level may change, in place of a steady decline.
    reversion : float, optional
        The proportion of reactors who lose their reaction each year. It is assumed, not fitted.
    design_effect : array_like, optional
        How many times the design multiplies the variance.
    level : float, optional
        The confidence level.

    Returns
    -------
    RiskHistory
        Without ``age_effect`` it is doubtful if comparing equal ages gives a different result.

    Notes
    -----
    The force of infection is f(age)·g(time), so -ln(1 - P) = ∫ f(x)·g(year - age + x) dx from
    birth to the test (Nyboe 1957, Annex 2). By default f is constant and g = e^(-s·time), and the
    decline is 1 - e^(-s). With ``age_effect``, f is constant from one tested age to the next,
    and the decline is that of a cloglog regression on the year of birth with age as a factor.
    The fit is binomial. Wald limits widen with the scatter of the pooled rows, or of whole surveys.

    Examples
    --------
    >>> history = risk_history([229, 333, 1228], 5000, [6.5, 8.5, 13.5], [2010, 2010, 2004])
    >>> print(f"{history.risk.value:.2%} {history.decline.value:.1%}")
    0.50% 10.0%
    """
    check.level(level)
    cases, people, age, year, effect = check.complete_rows(
        infected=check.floats(infected, "infected"),
        tested=check.floats(tested, "tested"),
        ages=check.ages(ages, "ages"),
        survey_years=check.years(survey_years, "survey_years"),
        design_effect=check.design_effects(design_effect),
    )
    check.infected_of_tested(infected, tested)
    cohorts, place = _pooled(cases / people, people / effect, age, year)
    rate = float(reversion_rate(reversion or 0))
    same_risk = History(cohorts, age.max(keepdims=True), _breaks(periods, cohorts), rate)
    by_age = _with_age_effect(same_risk)
    if not age_effect:
        fitted = fit(same_risk)
        notes = _age_notes(fitted, by_age, reversion, level)
    elif by_age:
        fitted = _allowing_for_few(by_age)
        notes = [say.AVERAGED(oldest=age.max()), *reversion_notes(reversion, Estimate(np.nan))]
        if fitted is not by_age:
            notes.append(say.FEW_SURVEYS(spread=_SURVEY_SPREAD))
    else:
        wanted = say.INSEPARABLE() + (" Or give fewer periods." if len(same_risk.breaks) else "")
        raise InputError(wanted, "age_effect")
    notes += _fit_notes(fitted)

    given = Scatter.of(cases / people, fitted.prevalences[place], people / effect, len(fitted.at))
    years = np.arange(year.max(), (year - age).min() - 1e-9, -1)[::-1]
    risks = fitted.risks(years, level)
    return RiskHistory(
        risk=Estimate(*risks[-1].tolist()),
        decline=_decline(fitted, level),
        year=float(year.max()),
        lack_of_fit=given.dispersion,
        lack_of_fit_p=given.p_value,
        periods=_period_table(fitted, level),
        by_year=Table(("Year", *_RISK), np.column_stack([years, risks]).tolist()),
        cohorts=_cohort_table(fitted, np.bincount(place, people)),
        notes=tuple(notes),
    )


def _pooled(shares: Floats, sizes: Floats, ages: Floats, years: Floats) -> tuple[Cohorts, Ints]:
    """Pool the rows by age and year. Return the cohorts, and the index of each row's cohort."""
    if not shares.any() or (shares == 1).all():
        raise InputError(
            "with nobody or everybody infected no history of risk can be fitted.", "infected"
        )
    distinct, place = np.unique(np.column_stack([ages, years]), axis=0, return_inverse=True)
    if not 2 <= len(distinct) <= _MOST_COHORTS:
        wanted = f"give from 2 to {_MOST_COHORTS:,} different pairs of an age group and a year."
        raise InputError(wanted, "ages")
    place = place.ravel()
    size = check.floats(np.bincount(place, sizes))
    observed = np.minimum(np.bincount(place, shares * sizes) / size, 1)
    return Cohorts(distinct[:, 0], distinct[:, 1], observed, size), place


def _breaks(periods: ArrayLike | None, cohorts: Cohorts) -> Floats:
    """Check the years at which the level may change, and return them sorted and distinct."""
    given = check.floats([] if periods is None else periods, "periods").ravel()
    first, last = (cohorts.years - cohorts.ages).min(), cohorts.years.max()
    wanted = f"give years after the first birth ({first:g}) and before the last survey ({last:g})."
    check.require(~((given <= first) | (given >= last)), "periods", given, wanted)
    breaks = np.unique(given[~np.isnan(given)])
    if len(breaks) > _MOST_PERIODS:
        raise InputError(f"give at most {_MOST_PERIODS} years.", "periods")
    return breaks


def _with_age_effect(same_risk: History) -> Fitted | None:
    """Return the fit with a free age factor, or None if the data cannot separate age from time."""
    if not same_risk.cohorts.repeats_an_age():
        return None
    try:
        return fit(replace(same_risk, bands=same_risk.cohorts.age_bands()))
    except InputError:
        return None


def _allowing_for_few(by_age: Fitted) -> Fitted:
    """Add an assumed scatter between surveys to the fit, if there are only a few surveys.

    With a free age factor, the decline depends on the levels of the surveys alone. A few surveys
    cannot show how much such levels scatter, so a typical scatter is assumed.
    """
    is_few = len(np.unique(np.floor(by_age.model.cohorts.years))) <= _FEW_SURVEYS
    if is_few and not by_age.between_surveys:
        return by_age.with_surveys_scattering(_SURVEY_SPREAD)
    return by_age


def _decline(fitted: Fitted, level: float) -> Estimate:
    """Return the annual decline with its confidence interval, or NaN for a model with periods."""
    if len(fitted.model.breaks):
        return Estimate(np.nan)
    margin = fitted.reach(level) * np.sqrt(fitted.covariance[-1, -1])
    with np.errstate(over="ignore"):
        return Estimate(*(0 - np.expm1(-(fitted.at[-1] + margin * np.array([0, -1, 1])))).tolist())


def _age_notes(
    fitted: Fitted, by_age: Fitted | None, reversion: float | None, level: float
) -> list[Note]:
    """Return notes on the assumption that the risk is the same at every age."""
    if by_age is None:
        one_survey = np.ptp(fitted.model.cohorts.years) < ALIKE
        notes = [say.AGE_OR_TIME()] if one_survey else [say.INSEPARABLE(), say.ASSUMED()]
        return [*reversion_notes(reversion, _decline(fitted, level)), *notes]
    notes = reversion_notes(reversion, Estimate(np.nan))
    if len(by_age.at) == len(fitted.at):
        return notes
    depends = [say.DEPENDS_ON_AGE()] if _age_matters(fitted, by_age) else []
    if len(fitted.model.breaks):
        return [*depends, *notes]
    return [
        *(depends or [say.ASSUMED()]),
        say.LIKE_AGES(**vars(_decline(_allowing_for_few(by_age), level))),
        *notes,
    ]


def _age_matters(fitted: Fitted, by_age: Fitted) -> bool:
    """Tell whether the age factor improves the fit, or moves the decline by more than chance.

    Where age does not matter, the variance of the gap between the declines is the difference of
    their variances, since the simpler model is then the efficient one.
    """
    gain = max(fitted.scatter.pearson - by_age.scatter.pearson, 0)
    explained = Scatter(gain, len(by_age.at) - len(fitted.at))
    if excess_p_value(explained, by_age.scatter) < _AGE_MATTERS:
        return True
    variance = by_age.covariance[-1, -1] - fitted.covariance[-1, -1]
    if len(fitted.model.breaks) or not variance > 0:
        return False
    return bool(abs(by_age.at[-1] - fitted.at[-1]) > by_age.reach(0.95) * np.sqrt(variance))


def _fit_notes(fitted: Fitted) -> list[Note]:
    notes = [say.NO_DECLINE()] if len(fitted.model.breaks) else []
    if fitted.between_surveys:
        notes.append(say.SURVEYS_SCATTER())
    elif fitted.scatter.is_significant:
        notes.append(say.WIDENED(times=fitted.scatter.dispersion))
    if not (fitted.model.cohorts.ages % 1).any():
        notes.append(say.WHOLE_AGES())
    return notes


def _period_table(fitted: Fitted, level: float) -> Table:
    cohorts, breaks = fitted.model.cohorts, fitted.model.breaks
    ends = [(cohorts.years - cohorts.ages).min(), *breaks, cohorts.years.max()]
    spans = np.array(list(pairwise(ends)))
    rows = np.hstack([spans, fitted.risks(spans.mean(axis=1), level)]).tolist()
    return Table(("From", "To", *_RISK), rows if len(breaks) else [])


def _cohort_table(fitted: Fitted, tested: ArrayLike) -> Table:
    cohorts = fitted.model.cohorts
    born = cohorts.years - cohorts.ages
    figures = [born, cohorts.ages, cohorts.years, tested, cohorts.observed, fitted.prevalences]
    rows = np.column_stack(figures)[np.lexsort([cohorts.ages, born.round(6)])]
    headings = "Year of birth", "Mean age", "Survey year", "Tested", "Observed", "Fitted"
    return Table(headings, rows.tolist())
