"""The trend of the annual risk across surveys (Cauthen, Pio and ten Dam 1988)."""

from __future__ import annotations

from dataclasses import astuple, dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate, Scatter
from tbxl.core.notes import Note
from tbxl.core.scoring import fisher_scoring
from tbxl.core.tables import NotedTable, limit_columns
from tbxl.risk.annual import arti
from tbxl.risk.trend_checks import trend_doubts
from tbxl.typing import Floats
from tbxl.wording import trends as say

_TWO_TIMES = "a trend needs surveys at two or more different times."
_NO_FIT = "no steady trend fits these surveys. Check their counts and years."


@dataclass(frozen=True)
class TrendLine:
    """ln(risk) as a straight line in the years since ``origin``.

    ``margins`` is the covariance of the two ``coefficients``, scaled so that the root of a variance
    is half of a confidence interval. It is NaN for a line with no intervals.
    """

    origin: float
    coefficients: Floats
    margins: Floats

    def at(self, year: float) -> Estimate:
        """Return the annual risk on the line in this year, with its confidence interval."""
        terms = np.array([1, year - self.origin])
        centre, margin = terms @ self.coefficients, np.sqrt(terms @ self.margins @ terms)
        logs = np.minimum([centre, centre - margin, centre + margin], 0)
        return Estimate(*np.exp(logs).tolist())


@dataclass(frozen=True)
class TrendFit:
    """A steady decline fitted to counts.

    ``lack_of_fit`` is Pearson's chi-squared divided by its degrees of freedom.
    """

    decline: Estimate
    latest_risk: Estimate
    halving_time: Estimate
    latest_risk_year: float
    surveys: int
    lack_of_fit: float
    lack_of_fit_p: float
    notes: tuple[Note, ...]
    line: TrendLine | None = field(default=None, repr=False, compare=False)


def trend_slope(risks: ArrayLike, years: ArrayLike, weights: ArrayLike = 1.0) -> float:
    """Estimate the annual decline by least squares on ln(risk) against the risk year.

    Parameters
    ----------
    risks : array_like
        The annual risk from each survey.
    years : array_like
        The time that each risk belongs to, as `risk_year` gives it.
    weights : array_like, optional
        The weight of each survey, such as its number infected.

    Returns
    -------
    float
        The proportion by which the risk falls each year. A rise is negative. `trend_fit` also gives
        a confidence interval and any doubts.

    Notes
    -----
    For two points T years apart this is 1 - (Rj/Ri)^(1/T) (Cauthen, Pio and ten Dam 1988).

    Examples
    --------
    >>> print(f"{trend_slope([0.041, 0.013], [1949.2, 1979.6]):.1%}")
    3.7%
    """
    slope, _, _ = _least_squares(risks, years, weights)
    return _decline(slope)


def trend_slope_ci(
    risks: ArrayLike, years: ArrayLike, weights: ArrayLike = 1.0, level: float = 0.95
) -> Estimate:
    """Estimate the annual decline as `trend_slope` does, with the t interval of the regression.

    Parameters
    ----------
    risks, years, weights
        As for `trend_slope`. Three surveys or more are needed.
    level : float, optional
        The confidence level.

    Returns
    -------
    Estimate
        The interval comes from the scatter of the risks about the line, and not from the sizes
        of the surveys. `trend_fit` uses their counts.

    Examples
    --------
    >>> found = trend_slope_ci([0.02, 0.016, 0.015, 0.011], [1990, 2000, 2008, 2018])
    >>> print(f"{found.value:.2%} {found.lower:.2%} {found.upper:.2%}")
    2.01% 0.79% 3.23%
    """
    from scipy.special import stdtrit

    slope, standard_error, degrees_of_freedom = _least_squares(risks, years, weights)
    if not degrees_of_freedom:
        wanted = "an interval needs three surveys. For two, use TREND_FIT, which takes the counts."
        raise InputError(wanted, "risks")
    margin = float(stdtrit(degrees_of_freedom, 0.5 + check.level(level) / 2)) * standard_error
    return Estimate(_decline(slope), _decline(slope + margin), _decline(slope - margin))


def _least_squares(
    risks: ArrayLike, years: ArrayLike, weights: ArrayLike
) -> tuple[float, float, int]:
    """Return the slope of ln(risk) on the year, its standard error and its degrees of freedom."""
    given = check.proportions(risks, "risks")
    wanted = "this method cannot use a risk of 0. Use TREND_FIT, which takes the counts."
    check.require(given != 0, "risks", given, wanted)
    risk, year, weight = check.complete_rows(
        risks=given,
        years=check.within(years, "years", -1e4, 1e4, "give a risk year, such as 1975.85."),
        weights=check.weights(weights, "weights"),
    )
    if len(year) < 2 or np.ptp(year) < 1e-6:
        raise InputError(_TWO_TIMES, "years")
    time, logs = year - np.average(year, weights=weight), np.log(risk / risk[0])
    sum_of_squares = weight @ time**2
    slope = (weight * time) @ logs / sum_of_squares
    degrees_of_freedom = len(year) - 2
    if not degrees_of_freedom:
        return slope, np.nan, 0
    residuals = logs - np.average(logs, weights=weight) - slope * time
    variance = weight @ residuals**2 / degrees_of_freedom
    return slope, np.sqrt(variance / sum_of_squares), degrees_of_freedom


def _decline(slope: float) -> float:
    """Convert a slope of ln(risk) to an annual decline."""
    # Subtracting from 0 avoids a negative zero.
    return float(0 - np.expm1(slope))


def trend_fit(
    infected: ArrayLike,
    tested: ArrayLike,
    ages: ArrayLike,
    survey_years: ArrayLike,
    design_effect: ArrayLike = 1.0,
    level: float = 0.95,
) -> TrendFit:
    """Fit ln(risk) as a straight line in the risk year, by binomial likelihood.

    Parameters
    ----------
    infected, tested : array_like
        The counts of each survey.
    ages : array_like
        Its exact mean age.
    survey_years : array_like
        Its midpoint, not its risk year.
    design_effect : array_like, optional
        How many times its design multiplies the variance.
    level : float, optional
        The confidence level.

    Returns
    -------
    TrendFit
        Its notes call the decline doubtful if the surveys are of unlike ages, or if their risk
        years are close together or reversed.

    Notes
    -----
    P = 1 - (1 - R)^age, with ln R = a + b·(survey year - age/2), and the decline is 1 - e^b.
    Two surveys give exactly `trend_slope`. Limits are Wald's on the log scale, and are widened
    where the surveys lie further from the line than chance allows.

    Examples
    --------
    >>> fit = trend_fit([55, 86], [897, 6151], [7, 7], [1969.5, 1981.4])
    >>> print(f"{fit.decline.value:.0%}")
    12%
    """
    cases, people, age, year, effect = check.complete_rows(
        infected=check.floats(infected, "infected"),
        tested=check.floats(tested, "tested"),
        ages=check.ages(ages, "ages"),
        survey_years=check.years(survey_years, "survey_years"),
        design_effect=check.design_effects(design_effect),
    )
    check.infected_of_tested(infected, tested)
    size = people / effect
    fit = fit_steady_trend(cases / people, size, age, year - age / 2, level)
    doubts = trend_doubts(age, year, fit.decline, cases / effect)
    return replace(fit, notes=(*doubts, *fit.notes))


def trend_forecast(
    years: ArrayLike,
    infected: ArrayLike,
    tested: ArrayLike,
    ages: ArrayLike,
    survey_years: ArrayLike,
    design_effect: ArrayLike = 1.0,
    level: float = 0.95,
) -> NotedTable:
    """Compute the annual risk on `trend_fit`'s line in these years.

    Parameters
    ----------
    years : array_like
        The times at which the risk is wanted. 2030 is the start of that year.
    infected, tested, ages, survey_years, design_effect, level
        As for `trend_fit`.

    Returns
    -------
    Table
        For each year, the annual risk and its confidence interval. The doubts on the trend are in
        its ``notes``.

    Notes
    -----
    A projection assumes that the trend goes on. The interval does not allow for a change in it.

    Examples
    --------
    >>> table = trend_forecast(2030, [900, 700, 520], [6000] * 3, 8, [2000.5, 2010.5, 2020.5])
    >>> print(f"{table['Annual risk'][0]:.2%}")
    0.77%
    """
    wanted = np.atleast_1d(check.years(years, "years")).ravel().tolist()
    fit = trend_fit(infected, tested, ages, survey_years, design_effect, level)
    assert fit.line
    rows = [[year, *astuple(fit.line.at(year))] for year in wanted]
    doubts = tuple(note for note in fit.notes if note.is_doubtful)
    return NotedTable(("Year", *limit_columns("Annual risk")), rows, doubts)


def line_through(risks: Floats, risk_years: Floats, decline: float) -> TrendLine:
    """Return the line of `trend_slope`, which has no intervals."""
    coefficients = np.array([np.log(risks).mean(), np.log1p(-decline)])
    return TrendLine(float(risk_years.mean()), coefficients, np.full((2, 2), np.nan))


def fit_steady_trend(
    prevalences: Floats, sizes: Floats, ages: Floats, risk_years: Floats, level: float
) -> TrendFit:
    """Fit the model of `trend_fit` to checked prevalences and effective sample sizes.

    The notes do not include those of `trend_doubts`.
    """
    if len(risk_years) < 2 or np.ptp(risk_years) < 1e-6:
        raise InputError(_TWO_TIMES, "survey_years")
    time = risk_years - risk_years.max()
    informative = time[prevalences > 0]
    # If all the infections are at one end of the period, the slope is infinite.
    if not len(informative) or informative.max() == time.min() or informative.min() == 0:
        wanted = (
            "nobody was infected in the earlier or in the later surveys, so no decline can be "
            "fitted."
        )
        raise InputError(wanted, "infected")
    line, covariance, scatter = _fit_line(prevalences, sizes, ages, time)
    latest_year = float(risk_years.max())
    fitted = TrendLine(latest_year, line, covariance * scatter.reach(level) ** 2)
    rates = -line[1] + np.array([0, -1, 1]) * np.sqrt(fitted.margins[1, 1])
    notes = []
    if scatter.is_significant:
        notes.append(say.NOT_STEADY())
    elif not scatter.freedom:
        notes.append(say.TWO_SURVEYS())
    if rates[0] <= 0:
        notes.append(say.NOT_FALLING())
    elif rates[1] <= 0:
        notes.append(say.MAY_NOT_FALL())
    halving = [np.log(2) / rate if min(rate, rates[0]) > 1e-12 else np.nan for rate in rates]
    return TrendFit(
        decline=Estimate(*(0 - np.expm1(-rates)).tolist()),
        latest_risk=fitted.at(latest_year),
        halving_time=Estimate(float(halving[0]), float(halving[2]), float(halving[1])),
        latest_risk_year=latest_year,
        surveys=len(time),
        lack_of_fit=scatter.dispersion,
        lack_of_fit_p=scatter.p_value,
        notes=tuple(notes),
        line=fitted,
    )


def _fit_line(
    observed: Floats, size: Floats, age: Floats, time: Floats
) -> tuple[Floats, Floats, Scatter]:
    """Fit ln(risk) against time. Return the coefficients, their covariance and the `Scatter`."""
    design = np.column_stack([np.ones_like(time), time])

    def log_likelihood(line: Floats) -> float:
        log_q = age * np.log1p(-np.exp(design @ line))
        return float(size @ (observed * np.log(-np.expm1(log_q)) + (1 - observed) * log_q))

    def prevalences(line: Floats) -> Floats:
        return -np.expm1(age * np.log1p(-np.exp(design @ line)))

    def information_and_score(line: Floats) -> tuple[Floats, Floats] | None:
        risk, p = np.exp(design @ line), prevalences(line)
        gradient = design * (age * (1 - p) * risk / (1 - risk))[:, None]
        weighted = gradient.T * size / (p * (1 - p))
        information = weighted @ gradient
        is_usable = np.isfinite(information).all() and np.linalg.cond(information) < 1e14
        return (information, weighted @ (observed - p)) if is_usable else None

    pooled = (observed @ size + 0.5) / (size.sum() + 1)
    start = np.array([np.log(min(float(arti(pooled, age.mean())), 0.5)), 0.0])
    found = fisher_scoring(
        start, log_likelihood, information_and_score, lambda s, _: abs(design @ s).max() < 1e-9
    )
    if found is None:
        raise InputError(_NO_FIT, "infected")
    scatter = Scatter.of(observed, prevalences(found.at), size, parameters=2)
    return found.at + found.step, check.floats(np.linalg.inv(found.information)), scatter
