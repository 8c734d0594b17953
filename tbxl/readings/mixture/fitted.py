"""The mixture model fitted to one sample: its best curves, and their confidence intervals."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.inputs.kinds import LOWEST_OPEN_CLASS
from tbxl.readings.digits import rounded_share, unrounded
from tbxl.readings.mixture import model as m
from tbxl.readings.mixture.candidates import Held, Patients, find_maxima
from tbxl.readings.mixture.curves import MixtureCurves
from tbxl.readings.mixture.profile import profile_limits
from tbxl.readings.mixture.search import Trials, influence, maximise
from tbxl.readings.mixture.shapes import NORMAL, SHAPES, Classes, median
from tbxl.readings.sample import FEWEST_REACTORS, Sample
from tbxl.typing import Floats
from tbxl.wording import mixture as say

_PROFILED = (m.PREVALENCE, m.MEAN, m.SD)
# A skewed curve of infection can absorb the tail of cross-reactions whose shape is slightly wrong.
# So its log-likelihood must exceed that of the normal curve by this much, which is about the BIC
# penalty for one more parameter.
_SKEW_PENALTY = 3
# Penalised log-likelihoods that differ by less than this are a tie.
_TIE = 0.005
# A fit needs reactions of at least this many different sizes above 0 mm.
_FEWEST_SIZES = 5


@dataclass(frozen=True)
class Limits:
    """The estimates of a mixture model, with their profile-likelihood confidence intervals.

    ``centre`` is the median reaction of the infected: the mode at which the mirror-image method
    gives the right count. ``alternatives`` are the prevalences from the shapes that fit about as
    well as the best. ``extremes`` are the fits at the lower and the upper limit of the prevalence.
    """

    prevalence: Estimate
    mean: Estimate
    sd: Estimate
    centre: Estimate
    alternatives: Floats
    extremes: Trials


def can_be_fitted(by_size: Floats, reactors: float) -> bool:
    """Tell whether there are enough reactors, and enough different sizes, for a mixture model."""
    return bool(reactors >= FEWEST_REACTORS and np.count_nonzero(by_size[1:]) >= _FEWEST_SIZES)


def checked_patients(patients: Patients | Held | None) -> Held:
    """Return the patients' mean and SD as `Held`. Raise `InputError` if one is implausible.

    A value that is missing becomes None.
    """
    if isinstance(patients, Held):
        return patients
    mean, sd = (
        None if given is None or np.isnan(given) else given for given in patients or (None, None)
    )
    if mean is not None:
        wanted = "give the mean reaction of tuberculosis patients, from 10 to 25 mm."
        check.within(mean, "patients_mean", 10, 25, wanted)
    if sd is not None:
        wanted = "give the SD of the patients' reactions above 0 mm, from 1.5 to 6 mm."
        check.within(sd, "patients_sd", 1.5, 6, wanted)
    return Held(mean, sd)


class Mixture:
    """A mixture model, fitted by maximum likelihood to classes of 1 mm.

    ``best`` is the one trial that gives the estimate.
    """

    def __init__(
        self,
        sample: Sample,
        cross_reactions: str | None = None,
        patients: Patients | Held | None = None,
    ) -> None:
        self.sample, self.patients = sample, checked_patients(patients)
        names = SHAPES if cross_reactions is None else [cross_reactions]
        shapes = [SHAPES.index(check.choice(name, "cross_reactions", SHAPES)) for name in names]
        if not can_be_fitted(sample.by_size, sample.reactors):
            raise InputError(say.TOO_FEW(fewest=FEWEST_REACTORS), "sizes")
        if (start := sample.open_from) is not None:
            is_last = start == len(sample.by_size) - 1
            check.require(is_last and start >= LOWEST_OPEN_CLASS, "sizes", start, say.OPEN_CLASS())
        # Spikes at 5 and 10 mm would distort the curve of cross-reactions, and so the prevalence.
        self.rounded = rounded_share(sample.by_size)
        self.people = unrounded(sample.people, self.rounded)
        table = tuple(map(tuple, self.people.tolist()))
        self.maxima, self.log_likelihoods, self._profiles = searched(
            table, tuple(shapes), self.patients
        )
        self.model = self.maxima.model
        is_skewed = self.maxima.shapes[:, m.INFECTED] != NORMAL
        penalised = self.log_likelihoods - _SKEW_PENALTY * is_skewed
        # A tie goes to the first shape, so that every computer chooses the same one.
        first = np.argmax(penalised > penalised.max() - _TIE)
        self.best, _ = maximise(self.maxima[[int(first)]], damping=1e-4)
        self._best_penalised = float(penalised.max())
        self.prevalence = float(self.best.sets[0, m.PREVALENCE])
        self._limits: dict[float, Limits] = {}

    @cached_property
    def curves(self) -> MixtureCurves:
        return MixtureCurves.of(self)

    @cached_property
    def influences(self) -> Floats:
        """The influence scores by (parameter, cell), for the prevalence, the mean and the SD."""
        return influence(self.best[[0] * len(_PROFILED)], np.array(_PROFILED))

    @cached_property
    def effects(self) -> Floats:
        """The design effects of the prevalence, and of the mean and SD of the infected.

        One that cannot be estimated is replaced by that of the prevalence.
        """
        effects = np.array([self.sample.effect(scores) for scores in self.influences])
        return np.where(np.isnan(effects), effects[m.PREVALENCE], effects)

    def limits(self, level: float = 0.95) -> Limits:
        """Return profile-likelihood confidence intervals that cover every shape of curve.

        At a limit, the deviance exceeds its minimum by the square of Student's t quantile, times
        the estimate's design effect. That factor is Rao and Scott's correction.
        """
        if level not in self._limits:
            self._limits[level] = self._profile(self.sample.quantile(level) ** 2 * self.effects)
        return self._limits[level]

    def _profile(self, falls: Floats) -> Limits:
        """Find the intervals, given the change in deviance that is allowed for each parameter."""
        thresholds = self._best_penalised - falls / 2
        searches = [
            (row, parameter, side)
            for row, parameter, side in product(range(len(self.maxima)), _PROFILED, (-1, 1))
            if self.log_likelihoods[row] > thresholds[parameter]
        ]
        values = self.best.sets[0]
        centre = float(_medians(self.best)[0])
        if not searches:
            prevalence, mean, sd = (Estimate(float(values[each])) for each in _PROFILED)
            return Limits(prevalence, mean, sd, Estimate(centre), values[:1], self.best[[0, 0]])
        rows, parameters, sides = np.array(searches).T
        key = thresholds.tobytes()
        if key not in self._profiles:
            starts = self.maxima[rows]
            self._profiles[key] = profile_limits(
                starts, parameters, 1.0 * sides, thresholds[parameters]
            )
        ends = self._profiles[key]
        prevalence, mean, sd = (
            _spanning(values[each], ends.sets[parameters == each, each]) for each in _PROFILED
        )
        # A narrow curve can fit any stray reading, so a lower limit under one person becomes 0.
        if prevalence.lower * self.sample.tested < 1:
            prevalence = replace(prevalence, lower=0.0)
        order = np.argsort(ends.sets[:, m.PREVALENCE])
        return Limits(
            prevalence,
            mean,
            sd,
            centre=_spanning(centre, _medians(ends[parameters != m.PREVALENCE])),
            alternatives=self.maxima.sets[
                self.log_likelihoods > thresholds[m.PREVALENCE], m.PREVALENCE
            ],
            extremes=ends[order[[0, -1]]],
        )


@lru_cache(16)
def searched(
    table: tuple[tuple[float, ...], ...], shapes: tuple[int, ...], patients: Held
) -> tuple[Trials, Floats, dict[bytes, Trials]]:
    """Find the local maxima for a table of readings, and their log-likelihoods.

    Recent results are cached, because a sheet calls several functions on the same readings. The
    third item starts empty, and lets those functions share the profile limits that they find.
    """
    people, has_scars = np.array(table), len(table) == 2
    has_bcg = has_scars or patients.mean is not None
    model = m.Model(Classes(people.sum(axis=0)), has_bcg, has_scars)
    return *find_maxima(model, people, list(shapes), patients), {}


def _medians(trials: Trials) -> Floats:
    """Return the median reaction of the infected in each trial."""
    return median(trials.shapes[:, m.INFECTED], trials.sets[:, m.MEAN], trials.sets[:, m.SD])


def _spanning(value: float, others: Floats) -> Estimate:
    """Return ``value`` with the smallest interval that contains it and all the ``others``."""
    return Estimate(
        float(value), float(others.min(initial=value)), float(others.max(initial=value))
    )
