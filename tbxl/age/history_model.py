"""Nyboe's force of infection, an age factor times a time factor, summed over each cohort's life.

The parameters are the force in each band of age at the latest survey, then those of time: the
rate s of a steady decline, or for each period but the last the logarithm of its relative level.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import SIGNIFICANT, Scatter, normal_quantile
from tbxl.core.scoring import fisher_scoring
from tbxl.risk.annual import exposure, prevalence_after
from tbxl.typing import Floats

# Mean ages nearer than this are one age, and surveys nearer than this are one survey.
ALIKE = 0.75
# With reversion there is no closed form, so a life is also cut into this many steps.
_STEPS = 32
# The step in a parameter for numerical derivatives.
_DIFFERENCE_STEP = 1e-7
# The bounds of the time parameters. The first is a risk that halves or doubles each year. The
# second is a period with almost none of the risk, or almost all of it.
_STEEPEST, _LARGEST_LOG_RATIO = np.log(2), 9
_NO_TREND = "no steady decline or rise fits these data. Check their counts, ages and years."
_NO_PERIODS = "the data cannot give every period a risk of its own. Give fewer periods."


@dataclass(frozen=True)
class Cohorts:
    """The data, with one element for each age and survey year.

    ``observed`` are the prevalences, and ``sizes`` are the effective numbers tested.
    """

    ages: Floats
    years: Floats
    observed: Floats
    sizes: Floats

    def age_bands(self) -> Floats:
        """Return the upper ends of the age bands.

        A band has one age, or ages that are nearly equal. It is extended until it has both infected
        and uninfected people.
        """
        ages = np.unique(self.ages)
        ends: list[float] = []
        start = 0
        for last, age in enumerate(ages):
            is_whole = last + 1 == len(ages) or ages[last + 1] - ages[start] >= ALIKE
            shares = self.observed[(self.ages >= ages[start]) & (self.ages <= age)]
            if is_whole and 0 < shares.mean() < 1:
                ends.append(age)
                start = last + 1
        return np.array([*ends[:-1], ages[-1]])

    def repeats_an_age(self) -> bool:
        """Tell whether some age was tested at two different times."""
        same_age = np.abs(self.ages[:, None] - self.ages) < ALIKE
        return bool((same_age & (self.years[:, None] - self.years >= ALIKE)).any())


@dataclass(frozen=True)
class History:
    """A model of the force of infection by age and time.

    ``bands`` are the upper ends of the age bands. ``breaks`` are the years in which new periods
    start. With no breaks, the model has a steady decline.
    """

    cohorts: Cohorts
    bands: Floats
    breaks: Floats
    reversion_rate: float

    def time_factor(self, at: Floats, years: Floats) -> Floats:
        """Return the force of infection in these years, relative to that at the latest survey."""
        of_time = at[len(self.bands) :]
        if len(self.breaks):
            levels = np.exp(np.append(of_time, 0))
            return check.floats(levels[np.searchsorted(self.breaks, years)])
        return check.floats(np.exp(of_time[0] * (self.cohorts.years.max() - years)))

    def force(self, at: Floats, years: Floats) -> Floats:
        """Return the force of infection in these years, averaged over the ages up to the oldest."""
        by_age = np.average(at[: len(self.bands)], weights=np.diff(self.bands, prepend=0))
        return check.floats(by_age * self.time_factor(at, years))

    def prevalences(self, at: Floats) -> Floats:
        """Return the prevalence in each cohort at these parameters.

        It is 1 - exp(-∫ f(x)·g(year - age + x) dx) (Nyboe 1957, Annex 2), minus those who revert.
        """
        ages, times, lengths = self._steps
        by_age = at[np.minimum(np.searchsorted(self.bands, ages), len(self.bands) - 1)]
        if len(self.breaks):
            exposed = self.time_factor(at, times) * lengths
        else:
            exposed = self.time_factor(at, times + lengths / 2) * exposure(lengths, at[-1])
        if self.reversion_rate:
            return prevalence_after(by_age * exposed, self.reversion_rate * lengths)
        return check.floats(-np.expm1(-(by_age * exposed).sum(axis=1)))

    @cached_property
    def _steps(self) -> tuple[Floats, Floats, Floats]:
        """The middle age, middle time and length of each step in each cohort's life.

        A life is cut into steps wherever the age factor or the time factor changes.
        """
        age = self.cohorts.ages[:, None]
        born = self.cohorts.years[:, None] - age
        even = age * np.linspace(0, 1, 1 + (_STEPS if self.reversion_rate else 1))
        bands = np.tile(self.bands, (len(age), 1))
        cuts = np.sort(np.clip(np.hstack([even, bands, self.breaks - born]), 0, age))
        middles = (cuts[:, 1:] + cuts[:, :-1]) / 2
        return middles, born + middles, np.diff(cuts)


@dataclass(frozen=True)
class Fitted:
    """A fitted model. ``at`` has its parameters, and ``covariance`` assumes binomial scatter."""

    model: History
    at: Floats
    covariance: Floats
    prevalences: Floats
    scatter: Scatter
    # The scatter of whole surveys about the model, where it exceeds that of their rows.
    between_surveys: Scatter | None

    def with_surveys_scattering(self, spread: float) -> "Fitted":
        """Return this fit with more variance, for surveys whose levels scatter about the trend.

        ``spread`` is the SD of a survey's level, as a proportion of that level.
        """
        _, gradient, _ = _linearised(self.model, self.at)
        shifts = (
            spread * self.covariance @ gradient.T @ _by_level(self.model.cohorts, self.prevalences)
        )
        # `reach` will widen the whole covariance for the rows' own scatter.
        further = shifts @ shifts.T * (normal_quantile(0.95) / self.reach(0.95)) ** 2
        return replace(self, covariance=self.covariance + further)

    def reach(self, level: float) -> float:
        """Return the number of binomial standard errors from an estimate to each of its limits."""
        return max(each.reach(level) for each in (self.scatter, self.between_surveys) if each)

    def risks(self, years: Floats, level: float) -> Floats:
        """Return a row for each year, with the annual risk and its confidence limits.

        The limits are by the delta method on ln(force).
        """
        with np.errstate(all="ignore"):
            force = self.model.force(self.at, years)
            stepped = [
                self.model.force(self.at + n, years)
                for n in _DIFFERENCE_STEP * np.eye(len(self.at))
            ]
            gradient = np.log(np.array(stepped) / force).T / _DIFFERENCE_STEP
            errors = np.sqrt(((gradient @ self.covariance) * gradient).sum(axis=1))
            margins = np.outer(self.reach(level) * errors, [0, -1, 1])
            return check.floats(-np.expm1(-np.exp(np.log(force)[:, None] + margins)))


def fit(model: History) -> Fitted:
    """Fit the model by binomial maximum likelihood, starting from a constant risk."""
    cohorts, of_time = model.cohorts, max(len(model.breaks), 1)
    share = np.average(cohorts.observed, weights=cohorts.sizes)
    force = -np.log1p(-share) / np.average(cohorts.ages, weights=cohorts.sizes)
    start = np.concatenate([np.full(len(model.bands), force), np.zeros(of_time)])
    furthest = _LARGEST_LOG_RATIO if len(model.breaks) else _STEEPEST
    pearson = np.inf

    def log_likelihood(at: Floats) -> float:
        p, observed = model.prevalences(at), cohorts.observed
        return float(cohorts.sizes @ (observed * np.log(p) + (1 - observed) * np.log1p(-p)))

    def information_and_score(at: Floats) -> tuple[Floats, Floats] | None:
        nonlocal pearson
        _, gradient, residuals = _linearised(model, at)
        pearson = float(residuals @ residuals)
        scaled = gradient / np.linalg.norm(gradient, axis=0)
        is_usable = np.isfinite(scaled).all() and np.abs(at[-of_time:]).max() <= furthest
        is_usable = is_usable and len(scaled) >= len(at) and np.linalg.cond(scaled) < 1e6
        return (gradient.T @ gradient, gradient.T @ residuals) if is_usable else None

    found = fisher_scoring(
        start,
        log_likelihood,
        information_and_score,
        lambda step, score: float(step @ score) < 1e-9 * max(1, pearson),
        longest=np.where(np.arange(len(start)) < len(model.bands), np.inf, furthest / 4),
    )
    if found is None:
        if len(model.breaks):
            raise InputError(_NO_PERIODS, "periods")
        raise InputError(_NO_TREND, "infected")
    fitted, gradient, residuals = _linearised(model, found.at)
    scatter = Scatter(pearson, len(fitted) - len(start))
    between = _between_surveys(cohorts, fitted, gradient, residuals)
    covariance = check.floats(np.linalg.inv(found.information))
    return Fitted(model, found.at, covariance, fitted, scatter, between)


def excess_p_value(explained: Scatter, left: Scatter) -> float:
    """Return the p-value of the F test that further parameters explain more than chance would.

    If the scatter that is ``left`` is no more than binomial, the χ² test is used.
    """
    from scipy.special import fdtrc

    if not left.dispersion > 1:
        return explained.p_value
    return float(fdtrc(explained.freedom, left.freedom, explained.dispersion / left.dispersion))


def _linearised(model: History, at: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the fitted prevalences, their gradient and their residuals.

    The last two are in units of binomial standard errors.
    """
    fitted = model.prevalences(at)
    stepped = np.array(
        [model.prevalences(at + nudge) for nudge in _DIFFERENCE_STEP * np.eye(len(at))]
    )
    errors = np.sqrt(fitted * (1 - fitted) / model.cohorts.sizes)
    gradient = ((stepped - fitted) / _DIFFERENCE_STEP / errors).T
    return fitted, gradient, (model.cohorts.observed - fitted) / errors


def _by_level(cohorts: Cohorts, fitted: Floats) -> Floats:
    """Return the gradient by the logarithm of each survey's level, indexed by (row, survey)."""
    in_year = np.floor(cohorts.years)[:, None] == np.unique(np.floor(cohorts.years))
    slopes = -np.log1p(-fitted) * np.sqrt(cohorts.sizes * (1 - fitted) / fitted)
    return check.floats(in_year * slopes[:, None])


def _between_surveys(
    cohorts: Cohorts, fitted: Floats, gradient: Floats, residuals: Floats
) -> Scatter | None:
    """Return the scatter between surveys if it is significant, or else None.

    A reader or a batch of tuberculin can shift a whole survey, so the test adds a level for each
    survey year.
    """
    wider = np.hstack([gradient, _by_level(cohorts, fitted)])
    wider = wider / np.linalg.norm(wider, axis=0)
    step, _, rank, _ = np.linalg.lstsq(wider, residuals, rcond=1e-4)
    explained = Scatter(float(np.sum((wider @ step) ** 2)), int(rank) - gradient.shape[1])
    left = Scatter(float(residuals @ residuals) - explained.pearson, len(fitted) - int(rank))
    return explained if excess_p_value(explained, left) < SIGNIFICANT else None
