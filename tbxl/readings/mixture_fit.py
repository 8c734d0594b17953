"""The mixture model fitted to one distribution of readings."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.readings.frequencies import Readings
from tbxl.readings.mixture.candidates import Patients
from tbxl.readings.mixture.curves import MixtureCurves as MixtureCurves
from tbxl.readings.mixture.fitted import Mixture
from tbxl.readings.sample import Sample
from tbxl.readings.verdicts import Reactions, notes_on_zeros
from tbxl.wording import estimators as say


@dataclass(frozen=True)
class MixtureFit:
    """The result of `mixture_fit`.

    The prevalence and the proportion cross-reacting are among all tested, zeros included. The
    log-likelihood is that of the classes above zero. ``lack_of_fit`` is Pearson's χ² on 1 mm
    classes, divided by its degrees of freedom. The notes come from a different test, which allows
    for the design effect and uses 2 mm classes, so that a preference for even sizes does not fail
    it.
    """

    prevalence: Estimate
    infected_mean: Estimate
    infected_sd: Estimate
    cross_reacting: float
    cross_mean: float
    cross_sd: float
    log_likelihood: float
    aic: float
    lack_of_fit: float
    lack_of_fit_p: float
    curves: MixtureCurves
    missing: float
    notes: tuple[Note, ...]

    @property
    def is_doubtful(self) -> bool:
        return any(note.is_doubtful for note in self.notes)

    @property
    def unchecked(self) -> tuple[Note, ...]:
        """Notes on what could make the estimate wrong without showing in the readings."""
        return say.NON_REACTORS(), say.HIDDEN_BCG(), say.HIDDEN_SKEW()


def mixture_curves(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    cross_reactions: str | None = None,
    open_from: float | None = None,
    patients: Patients | None = None,
) -> MixtureCurves:
    """Return the curves of `mixture_fit`, without finding confidence intervals.

    Parameters
    ----------
    sizes : array_like
        Reactions in mm, zeros included. A missing one is left out.
    counts, cross_reactions, open_from, patients : optional
        As for `mixture_fit`.

    Returns
    -------
    MixtureCurves

    Examples
    --------
    >>> sizes, counts = [0, 2, 4, 6, 8, 14, 16, 18, 20], [700, 40, 90, 50, 20, 15, 35, 35, 15]
    >>> print(f"{mixture_curves(sizes, counts).infected.sum():.0f}")
    100
    """
    sample = Sample.of(Readings.of(sizes, counts), open_from)
    return Mixture(sample, cross_reactions, patients).curves


def mixture_fit(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    cross_reactions: str | None = None,
    level: float = 0.95,
    design_effect: float = 1.0,
    open_from: float | None = None,
    patients: Patients | None = None,
) -> MixtureFit:
    """Estimate the prevalence of infection P by a mixture model, with a profile-likelihood CI.

    The readings are fitted by maximum likelihood as P·I + (1 − P)·(r·C + (1 − r)·Z), where I is
    the curve of infection, C that of cross-reactions, and Z is all at 0 mm. Each curve may be
    normal, lognormal, gamma or Weibull, and the limits allow for that choice. A marked rounding
    to multiples of 5 is undone first.

    Parameters
    ----------
    sizes : array_like
        Reactions in mm, zeros included. A missing one is left out.
    counts : array_like, optional
        The people at each size. Without it, each is one person.
    cross_reactions : {"lognormal", "weibull", "normal", "gamma"}, optional
        The shape of C. Without it, the best by AIC.
    level : float
        The confidence level.
    design_effect : float
        How many times the sample design multiplies the variance.
    open_from : float, optional
        The start of a last class such as "30+".
    patients : (float or None, float or None), optional
        The mean and SD of tuberculosis patients' reactions, at which I is held. With the mean,
        reactions to BCG get a curve of their own.

    Returns
    -------
    MixtureFit
        Do not quote one that ``is_doubtful``: its ``notes`` say why.

    Examples
    --------
    >>> fit = mixture_fit([0, 2, 4, 6, 8, 14, 16, 18, 20], [700, 40, 90, 50, 20, 15, 35, 35, 15])
    >>> print(f"{fit.prevalence.value:.0%}")
    10%
    """
    from scipy.special import chdtrc

    readings = Readings.of(sizes, counts)
    sample = Sample.of(readings, open_from, design_effect)
    reactions = Reactions(sample, patients, cross_reactions)
    mixture = reactions.mixture
    limits, curves, people = mixture.limits(level), mixture.curves, mixture.people[0]

    pearson, freedom = curves.lack_of_fit(people)
    fitted = (curves.infected + curves.cross_reacting)[1:]
    log_likelihood = float(people[1:] @ np.log(np.maximum(fitted / fitted.sum(), 1e-300)))
    # This likelihood covers only sizes above zero, so the proportion that reacts is not a
    # parameter.
    parameters = np.count_nonzero(mixture.best.low < mixture.best.high) - 1
    cross_mean, cross_sd = curves.cross_mean_and_sd
    return MixtureFit(
        prevalence=limits.prevalence,
        infected_mean=limits.mean if mixture.prevalence else Estimate(np.nan),
        infected_sd=limits.sd if mixture.prevalence else Estimate(np.nan),
        cross_reacting=float(curves.cross_reacting.sum() / readings.tested),
        cross_mean=cross_mean,
        cross_sd=cross_sd,
        log_likelihood=log_likelihood,
        aic=float(2 * parameters - 2 * log_likelihood),
        lack_of_fit=pearson / freedom,
        lack_of_fit_p=float(chdtrc(freedom, pearson)),
        curves=curves,
        missing=readings.missing,
        notes=(*notes_on_zeros(sample.by_size), *reactions.mixture_notes(level)),
    )
