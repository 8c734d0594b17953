"""What to say of a fitted mixture, and above all when not to trust it.

A mixture fits BCG's reactions as readily as those of infection, and then its limits are narrow
and wrong. What gives it away is that the "infected" are too small, or spread too wide
with no peak.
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
# In surveys they centre as low as 13 mm. Under this mean, infection is seldom the whole story.
SMALLEST_MEAN = 12.25
# A peak under this may be one of BCG or cross-reactions, and so confirms nothing by itself.
LONE_PEAK = 14
_LARGEST_UNSEEN = 20
# By its mean, the widest SD that is believed of a curve with no such peak. In simulations, BCG of
# 10 mm blends with infection into a curve that is wider.
_WIDEST_UNSEEN = (13, 16, 20), (4.35, 4.0, 5.0)
_USUAL_SD = (2.5, 4.5)
# Shapes disagree if their prevalences span this share of the estimate.
_DISAGREEMENT = 0.2
# A large enough survey rejects any curve. A misfit below this Cohen's w is only a warning.
_SLIGHT = 0.05
# In mm. Cross-reactions with a larger mean than this may include reactions to BCG.
_LARGEST_CROSS_MEAN = 6.5
# A further curve for BCG must raise the log-likelihood by this much. Chance gives about half of it.
_GAIN_OF_BCG = 1.5


def doubts_on_size(mixture: Mixture, peak: float | None) -> list[Note]:
    """Whether the curve of infection is implausible.

    Where its limits reach the usual figures, those of the prevalence cover what the usual figures
    would give. They are then wide but honest, and there is nothing to doubt.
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
    is_wide = sd.value > np.interp(mean.value, *_WIDEST_UNSEEN)
    needs_peak = (odd_mean and mean.value > _LARGEST_UNSEEN) or ((odd_mean or odd_sd) and is_wide)
    if needs_peak and (peak is None or peak < LONE_PEAK):
        return [say.NO_PEAK(mean=mean.value, sd=sd.value)]
    return []


def notes_on_fit(mixture: Mixture, test: Misfit) -> Iterator[Note]:
    """Whether the readings reject the curves, or the patients' figures."""
    from scipy.special import chdtrc

    if held := sum(given is not None for given in mixture.patients[:2]):
        free, log_likelihoods = maximise(freed(mixture.maxima), 1e-2)
        gain = 2 * (log_likelihoods.max() - mixture.log_likelihoods.max()) / test.effect
        if chdtrc(held, max(gain, 0)) < CLEARLY_SIGNIFICANT:
            mean, sd = free.sets[np.argmax(log_likelihoods), [m.MEAN, m.SD]]
            is_of_igra = mixture.patients.leeway > 0
            yield say.POOR_FIT() if is_of_igra else say.UNLIKE_PATIENTS(mean=mean, sd=sd)
    if test.p_value < CLEARLY_SIGNIFICANT:
        yield say.POOR_FIT() if test.size >= _SLIGHT else say.SLIGHT_MISFIT()
    yield from _doubts_on_bcg(mixture, test)


def _doubts_on_bcg(mixture: Mixture, test: Misfit) -> Iterator[Note]:
    """Doubt an estimate that a separate curve for reactions to BCG would raise by much.

    One curve that must hold both cross-reactions and BCG's has a long tail, which takes in the
    smaller reactions of the infected.
    """
    if mixture.model.has_bcg or not mixture.curves.cross_reacting.any():
        return
    if mixture.curves.cross_mean_and_sd[0] <= _LARGEST_CROSS_MEAN:
        return
    rival, log_likelihood = with_bcg_curve(mixture.best)
    found = mixture.limits().prevalence
    prevalence = float(rival.sets[0, m.PREVALENCE])
    fits_better = log_likelihood - mixture.log_likelihoods.max() > _GAIN_OF_BCG * test.effect
    if fits_better and prevalence > (found.value + found.upper) / 2:
        yield say.BCG_HIDES_INFECTED(prevalence=prevalence)


def notes_on_limits(mixture: Mixture, level: float) -> Iterator[Note]:
    """Why the limits are as wide as they are, and what was done to the readings."""
    limits, sample = mixture.limits(level), mixture.sample
    fall = sample.quantile(level) ** 2 * mixture.effects[m.PREVALENCE]
    if limits.prevalence.is_too_wide:
        yield criteria.TOO_WIDE()
    elif cannot_separate(limits.prevalence, fall, sample.tested):
        yield say.CANNOT_SEPARATE()
    if np.ptp(limits.rivals) > max(_DISAGREEMENT * mixture.prevalence, 1e-6):
        yield say.SHAPES_DISAGREE(lowest=limits.rivals.min(), highest=limits.rivals.max())
    if (smallest := mixture.model.classes.smallest) > 2:
        yield say.STARTS_HIGHER(smallest=smallest)
    if mixture.rounded:
        yield say.UNROUNDED(share=mixture.rounded)
    if mixture.prevalence and (shape := mixture.curves.infected_shape) != "normal":
        yield say.SKEWED(shape=shape.replace("weibull", "Weibull"))


def cannot_separate(prevalence: Estimate, fall: float, tested: float) -> bool:
    """Whether the limits are far wider than if the infected could simply be counted."""
    p = prevalence.value
    if_counted = 2 * np.sqrt(fall * p * (1 - p) / tested)
    width = prevalence.upper - prevalence.lower
    return bool(prevalence.lower <= 0 or width > max(2 * if_counted, 0.5 * p))


def _excludes(estimate: Estimate, lowest: float, highest: float) -> bool:
    """With no limits, the estimate itself must be within the range."""
    figures = estimate.value, estimate.lower, estimate.upper
    return bool(np.nanmax(figures) < lowest or np.nanmin(figures) > highest)
