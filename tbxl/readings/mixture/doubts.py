"""The notes on a fitted mixture model, above all those that mark its estimate as doubtful.

A mixture model fits reactions to BCG as easily as reactions to infection, and its confidence
interval is then narrow and wrong. The sign of this is that the reactions of the "infected" are too
small, or are spread too widely with no peak.
"""

from collections.abc import Iterator

import numpy as np

from tbxl.core.limits import CLEARLY_SIGNIFICANT, Estimate
from tbxl.core.notes import Note
from tbxl.readings.mixture import model as m
from tbxl.readings.mixture.candidates import freed, with_bcg_curve
from tbxl.readings.mixture.fitted import Mixture
from tbxl.readings.mixture.misfit import Misfit
from tbxl.readings.mixture.search import maximise
from tbxl.wording import criteria
from tbxl.wording import mixture as say

# Tuberculosis patients' reactions to a standard dose peak at 16 or 17 mm.
USUAL_MEAN = 17
# In surveys, the mean can be as low as 13 mm. A mean under this is seldom due to infection alone.
SMALLEST_MEAN = 12.25
# A peak under this size may be due to BCG or cross-reactions, so it confirms nothing by itself.
LONE_PEAK = 14
# A fitted mean above this size, in mm, is plausible only if the histogram has such a peak.
_LARGEST_MEAN_WITHOUT_PEAK = 20
# Three means, and for each the largest plausible SD of a curve with no such peak. In simulations,
# BCG reactions of 10 mm merge with infection into a curve that is wider than this.
_WIDEST_SD_WITHOUT_PEAK = (13, 16, 20), (4.35, 4.0, 5.0)
_USUAL_SD = (2.5, 4.5)
# Models of different shapes disagree if their prevalences span this proportion of the estimate.
_DISAGREEMENT = 0.2
# A large enough survey rejects any curve, so a misfit below this Cohen's w is only a warning.
_SLIGHT_MISFIT = 0.05
# Cross-reactions with a mean above this size, in mm, may include reactions to BCG.
_LARGEST_CROSS_MEAN = 6.5
# A further curve for BCG must raise the log-likelihood by this much. Chance gives about half of it.
_GAIN_OF_BCG = 1.5


def doubts_on_size(mixture: Mixture, peak: float | None) -> list[Note]:
    """Return a doubt if the mean or the SD of the curve of infection is implausible.

    If their confidence intervals include the usual values, the interval of the prevalence covers
    the prevalence that those values would give. It is then wide but valid, so there is no doubt.
    """
    limits = mixture.limits()
    mean, sd = limits.mean, limits.sd
    held_mean, held_sd, _ = mixture.patients
    if not mixture.prevalence:
        return []
    odd_mean = held_mean is None and _excludes(mean, USUAL_MEAN, USUAL_MEAN)
    odd_sd = held_sd is None and _excludes(sd, *_USUAL_SD)
    if odd_mean and mean.value < SMALLEST_MEAN:
        return [say.TOO_SMALL(mean=mean.value)]
    inside = mixture.best.inside[0]
    if (odd_mean and not inside[m.MEAN]) or (odd_sd and not inside[m.SD]):
        return [say.AT_EDGE(mean=mean.value, sd=sd.value)]
    is_wide = sd.value > np.interp(mean.value, *_WIDEST_SD_WITHOUT_PEAK)
    is_too_large = odd_mean and mean.value > _LARGEST_MEAN_WITHOUT_PEAK
    is_odd_and_wide = (odd_mean or odd_sd) and is_wide
    needs_peak = is_too_large or is_odd_and_wide
    if needs_peak and (peak is None or peak < LONE_PEAK):
        return [say.NO_PEAK(mean=mean.value, sd=sd.value)]
    return []


def notes_on_fit(mixture: Mixture, test: Misfit) -> Iterator[Note]:
    """Yield notes if the readings reject the fitted curves, or the patients' mean and SD."""
    from scipy.special import chdtrc

    if held := sum(given is not None for given in mixture.patients[:2]):
        free, log_likelihoods = maximise(freed(mixture.maxima), 1e-2)
        gain = 2 * (log_likelihoods.max() - mixture.log_likelihoods.max()) / test.effect
        if chdtrc(held, max(gain, 0)) < CLEARLY_SIGNIFICANT:
            mean, sd = free.sets[np.argmax(log_likelihoods), [m.MEAN, m.SD]]
            is_of_igra = mixture.patients.leeway > 0
            yield say.POOR_FIT() if is_of_igra else say.UNLIKE_PATIENTS(mean=mean, sd=sd)
    if test.p_value < CLEARLY_SIGNIFICANT:
        yield say.POOR_FIT() if test.size >= _SLIGHT_MISFIT else say.SLIGHT_MISFIT()
    yield from _doubts_on_bcg(mixture, test)


def _doubts_on_bcg(mixture: Mixture, test: Misfit) -> Iterator[Note]:
    """Yield a doubt if a separate curve for reactions to BCG would raise the estimate by much.

    A single curve that must fit both cross-reactions and reactions to BCG has a long tail, which
    absorbs the smaller reactions of the infected.
    """
    if mixture.model.has_bcg or not mixture.curves.cross_reacting.any():
        return
    if mixture.curves.cross_mean_and_sd[0] <= _LARGEST_CROSS_MEAN:
        return
    with_bcg, log_likelihood = with_bcg_curve(mixture.best)
    found = mixture.limits().prevalence
    prevalence = float(with_bcg.sets[0, m.PREVALENCE])
    fits_better = log_likelihood - mixture.log_likelihoods.max() > _GAIN_OF_BCG * test.effect
    if fits_better and prevalence > (found.value + found.upper) / 2:
        yield say.BCG_HIDES_INFECTED(prevalence=prevalence)


def notes_on_limits(mixture: Mixture, level: float) -> Iterator[Note]:
    """Yield notes on the width of the confidence interval, and on how the readings were treated."""
    limits, sample = mixture.limits(level), mixture.sample
    fall = sample.quantile(level) ** 2 * mixture.effects[m.PREVALENCE]
    if limits.prevalence.is_too_wide:
        yield criteria.TOO_WIDE()
    elif cannot_separate(limits.prevalence, fall, sample.tested):
        yield say.CANNOT_SEPARATE()
    if np.ptp(limits.alternatives) > max(_DISAGREEMENT * mixture.prevalence, 1e-6):
        yield say.SHAPES_DISAGREE(
            lowest=limits.alternatives.min(), highest=limits.alternatives.max()
        )
    if (smallest := mixture.model.classes.smallest) > 2:
        yield say.STARTS_HIGHER(smallest=smallest)
    if mixture.rounded:
        yield say.UNROUNDED(share=mixture.rounded)
    if mixture.prevalence and (shape := mixture.curves.infected_shape) != "normal":
        yield say.SKEWED(shape=shape.replace("weibull", "Weibull"))


def cannot_separate(prevalence: Estimate, fall: float, tested: float) -> bool:
    """Tell whether the interval is far wider than if the infected could simply be counted.

    An interval that reaches 0 also counts. ``fall`` is the change in deviance that defines the
    confidence limits: t² times the design effect.
    """
    p = prevalence.value
    if_counted = 2 * np.sqrt(fall * p * (1 - p) / tested)
    width = prevalence.upper - prevalence.lower
    return bool(prevalence.lower <= 0 or width > max(2 * if_counted, 0.5 * p))


def _excludes(estimate: Estimate, lowest: float, highest: float) -> bool:
    """Tell whether the confidence interval lies wholly outside ``lowest`` to ``highest``.

    If there is no interval, the estimate itself is compared with that range.
    """
    figures = estimate.value, estimate.lower, estimate.upper
    return bool(np.nanmax(figures) < lowest or np.nanmin(figures) > highest)
