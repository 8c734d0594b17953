"""The mixture fitted to one sample: its best curves, and the limits that all good ones allow."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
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
# A skewed curve of infection can take up the tail of cross-reactions whose shape is a little off.
# So it must beat the normal by this much in ℓ, about what BIC charges for one more parameter.
_PRICE_OF_SKEW = 3


@dataclass(frozen=True)
class Limits:
    """``centre`` is the infected's median, about which the mirror method counts rightly.

    ``rivals`` are the prevalences of the shapes that fit about as well as the best. ``extremes``
    are the fits at the lower and the upper limit of the prevalence.
    """

    prevalence: Estimate
    mean: Estimate
    sd: Estimate
    centre: Estimate
    rivals: Floats
    extremes: Trials


def can_be_fitted(by_size: Floats, reactors: float) -> bool:
    return bool(reactors >= FEWEST_REACTORS and np.count_nonzero(by_size[1:]) >= 5)


def checked_patients(patients: Patients | Held | None) -> Held:
    """A mean and an SD that are plausible, or None."""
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
    """Maximum likelihood on 1 mm classes. ``best`` is the one trial that gives the estimate."""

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
            check.require(is_last and start >= 15, "sizes", start, say.OPEN_CLASS())
        # Spikes at 5 and 10 mm would bend the cross-reactions, and the prevalence with them.
        self.rounded = rounded_share(sample.by_size)
        self.people = unrounded(sample.people, self.rounded)
        table = tuple(map(tuple, self.people.tolist()))
        self.maxima, self.log_likelihoods = searched(table, tuple(shapes), self.patients)
        self.model = self.maxima.model
        is_skewed = self.maxima.shapes[:, m.INFECTED] != NORMAL
        merit = self.log_likelihoods - _PRICE_OF_SKEW * is_skewed
        # Heights that hardly differ go to the first shape, whatever the machine.
        first = np.argmax(merit > merit.max() - 0.005)
        self.best, _ = maximise(self.maxima[[int(first)]], damping=1e-4)
        self._merit = float(merit.max())
        self.prevalence = float(self.best.sets[0, m.PREVALENCE])
        self._limits: dict[float, Limits] = {}

    @cached_property
    def curves(self) -> MixtureCurves:
        return MixtureCurves.of(self)

    @cached_property
    def influences(self) -> Floats:
        """By (parameter, cell), for the prevalence and the infected's mean and SD."""
        return influence(self.best[[0] * len(_PROFILED)], np.array(_PROFILED))

    @cached_property
    def effects(self) -> Floats:
        """The design effects of those three. One that cannot be found is the prevalence's."""
        effects = np.array([self.sample.effect(scores) for scores in self.influences])
        return np.where(np.isnan(effects), effects[m.PREVALENCE], effects)

    def limits(self, level: float = 0.95) -> Limits:
        """Profile limits, over the shapes too.

        The deviance may fall by t² times the design effect of each estimate's influence score,
        which is Rao and Scott's correction.
        """
        if level not in self._limits:
            self._limits[level] = self._profile(self.sample.quantile(level) ** 2 * self.effects)
        return self._limits[level]

    def _profile(self, falls: Floats) -> Limits:
        thresholds = self._merit - falls / 2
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
        ends = profile_limits(self.maxima[rows], parameters, 1.0 * sides, thresholds[parameters])
        prevalence, mean, sd = (
            _spanning(values[each], ends.sets[parameters == each, each]) for each in _PROFILED
        )
        # A narrow curve can fit any stray reading, so under one person is nobody.
        if prevalence.lower * self.sample.tested < 1:
            prevalence = replace(prevalence, lower=0.0)
        order = np.argsort(ends.sets[:, m.PREVALENCE])
        return Limits(
            prevalence,
            mean,
            sd,
            centre=_spanning(centre, _medians(ends[parameters != m.PREVALENCE])),
            rivals=self.maxima.sets[self.log_likelihoods > thresholds[m.PREVALENCE], m.PREVALENCE],
            extremes=ends[order[[0, -1]]],
        )


@lru_cache(1)
def searched(
    table: tuple[tuple[float, ...], ...], shapes: tuple[int, ...], patients: Held
) -> tuple[Trials, Floats]:
    """The last search is kept, since a sheet asks several things of the same readings in turn."""
    people, has_scars = np.array(table), len(table) == 2
    has_bcg = has_scars or patients.mean is not None
    model = m.Model(Classes(people.sum(axis=0)), has_bcg, has_scars)
    return find_maxima(model, people, list(shapes), patients)


def _medians(trials: Trials) -> Floats:
    return median(trials.shapes[:, m.INFECTED], trials.sets[:, m.MEAN], trials.sets[:, m.SD])


def _spanning(value: float, others: Floats) -> Estimate:
    return Estimate(
        float(value), float(others.min(initial=value)), float(others.max(initial=value))
    )
