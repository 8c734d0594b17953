"""Choose the mode for the mirror-image method, and judge each method against the readings."""

from dataclasses import astuple
from functools import cached_property

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.readings.frequencies import cutoff_scores, mirror_scores
from tbxl.readings.mixture import doubts
from tbxl.readings.mixture.candidates import Held, Patients
from tbxl.readings.mixture.fitted import Mixture, checked_patients
from tbxl.readings.mixture.misfit import Misfit, misfit
from tbxl.readings.peak import visible_peak
from tbxl.readings.sample import FEWEST_REACTORS, Sample
from tbxl.typing import Floats
from tbxl.wording import criteria as say
from tbxl.wording import estimators

# A cut-off's count gets a note if it differs from the number infected by this proportion.
_LARGE_DIFFERENCE = 0.15
# A mixture model is fitted to check a cut-off if the mirror-image method leaves out this
# proportion of the cut-off's count.
_MANY_UNMIRRORED = 0.2
# A cut-off of this many mm or more may miss many of the infected, whatever their mean size.
_HIGH_CUTOFF = 13
# The mirror-image method assumes that it counts no cross-reactions, so this proportion gets a note.
_MANY_CROSS_REACTIONS = 0.1
# The error of a peak, in mm, that is assumed when no mixture model can estimate it.
_PEAK_ERROR = 1
# The median of the infected can be the mode only if its confidence interval is this narrow, in mm.
_WIDEST_CENTRE_INTERVAL = 6
# With fewer people than this, all of them may react by chance.
_FEWEST_FOR_ZEROS = 10


class Reactions:
    """A sample with its peak and its mixture model, each found once and only if needed."""

    def __init__(
        self,
        sample: Sample,
        patients: Patients | Held | None = None,
        cross_reactions: str | None = None,
    ) -> None:
        self.sample, self.patients = sample, checked_patients(patients)
        self._cross_reactions = cross_reactions

    @cached_property
    def peak(self) -> float | None:
        return visible_peak(self.sample)

    @property
    def mixture(self) -> Mixture:
        """The fitted mixture model. Raises `InputError` if none can be fitted."""
        if isinstance(self._fitted, InputError):
            raise self._fitted
        return self._fitted

    @cached_property
    def misfit(self) -> Misfit:
        return misfit(self.mixture)

    def mixture_notes(self, level: float) -> list[Note]:
        """Return every note on the mixture model's estimate."""
        return [*self._size_doubts, *self._fit_notes, *doubts.notes_on_limits(self.mixture, level)]

    def mode(self, smallest: float = 10) -> float:
        """Choose the mode for the mirror-image method, to the nearest 0.5 mm.

        It is the patients' mean if that is given, and otherwise the peak. The median of the
        infected in a reliable mixture model is used if there is no peak, or if it contradicts the
        peak. Cross-reactions or a skew can move the peak down.
        """
        if (mean := self.patients.mean) is not None:
            return _to_half(mean)
        peak = self.peak if smallest == 10 else visible_peak(self.sample, smallest)
        if self._is_sound and (peak is None or self._contradicts(peak)):
            limits = self.mixture.limits()
            is_precise = limits.centre.upper - limits.centre.lower <= _WIDEST_CENTRE_INTERVAL
            if limits.prevalence.lower > 0 and is_precise and limits.centre.value >= smallest:
                return _to_half(limits.centre.value)
        if peak is None:
            raise InputError(say.NO_MODE(smallest=smallest), "sizes")
        return peak

    def source_of_mode(self) -> Note:
        """Return the note that says how `mode` was chosen."""
        mode = self.mode()
        if self.patients.leeway:
            return estimators.CENTRE_OF_IGRA(mean=self.patients.mean, leeway=self.patients.leeway)
        if self.patients.mean is not None:
            return estimators.MODE_OF_PATIENTS(mode=mode)
        if mode == self.peak:
            return estimators.MODE_FOUND(mode=mode)
        return estimators.MODE_OF_MIXTURE(mode=mode)

    def error_of_mode(self, mirror: Estimate, level: float) -> tuple[float, float]:
        """Return the factors, down and up, by which an error in `mode` could change ``mirror``.

        ``mirror`` is the mirror-image estimate, with the confidence interval for a known mode. With
        the true median of the infected as its mode, that method counts what the mixture model
        estimates. The interval of a reliable mixture model allows for not knowing that median. So
        the factors are those that widen the interval of ``mirror`` to cover the model's. Without a
        reliable model, they are the effect of moving the mode by 1 mm.
        """
        if not mirror.value > 0:
            return 1, 1
        if not self._is_sound:
            mode = self.mode()
            lowest, found, highest = (
                self._mean(mirror_scores(self.sample.sizes, mode + shift))
                for shift in (_PEAK_ERROR, 0, -_PEAK_ERROR)
            )
            return lowest / found, highest / found
        return mirror.factors_to(self.mixture.limits(level).prevalence)

    def mirror_notes(self, given: float | None, mirror: Estimate, level: float) -> list[Note]:
        """Return the notes on a mirror estimate about the mode ``given``, or else about `mode`."""
        notes = self._notes_on_mode(given)
        if mirror.is_too_wide and not any(note.is_doubtful for note in notes):
            notes = [say.TOO_WIDE(), *notes]
        if given is None and self._is_sound:
            limits = self.mixture.limits(level).prevalence
            if np.isclose([mirror.lower, mirror.upper], [limits.lower, limits.upper]).any():
                notes = [*notes, estimators.SPANS_MIXTURE()]
        return notes

    def _notes_on_mode(self, given: float | None) -> list[Note]:
        """Return notes on whether the mixture model supports the mode, given or estimated."""
        mode = self.mode() if given is None else given
        if isinstance(self._fitted, InputError):
            if given is None and mode < doubts.LONE_PEAK:
                return [say.MODE_UNCONFIRMED(mode=mode)]
            return [] if given is None else [say.MODE_UNCHECKED()]
        if self._size_doubts:
            return [say.MODE_UNCONFIRMED(mode=mode)]
        if self._contradicts(mode):
            centre, lower, upper = astuple(self.mixture.limits().centre)
            return [say.MODE_CONTRADICTED(mode=mode, centre=centre, lower=lower, upper=upper)]
        if not self._is_sound:
            return [note for note in self._fit_notes if note.is_doubtful]
        if given is None and self._width_doubts:
            return self._width_doubts
        share = self._share_cross_reacting(mirror_scores(self.sample.sizes, mode))
        if share < _MANY_CROSS_REACTIONS:
            return []
        if given is None:
            # With an estimated mode, the interval covers the mixture model's, which allows for
            # these cross-reactions.
            return [say.PARTLY_CROSS(share=share)]
        return [say.MOSTLY_CROSS(share=share)]

    def cutoff_notes(self, cutoff: float) -> list[Note]:
        """Return a note if the count at this cut-off is far above or below the number infected.

        The count itself is still correct, so these notes are not doubts. The mirror-image method is
        a quick first check, so that most counts need no mixture model.
        """
        counted = cutoff_scores(self.sample.sizes, cutoff)
        if self._mean(counted) * self.sample.tested < FEWEST_REACTORS:
            return []
        has_excess = self._unmirrored(cutoff, self.usual_mode) >= _MANY_UNMIRRORED
        if not (has_excess or cutoff >= _HIGH_CUTOFF) or isinstance(self._fitted, InputError):
            return []
        if not self._is_sound or self._width_doubts:
            return [say.NEAR_CUTOFF()]
        curves = self.mixture.curves
        by_size, infected = counted[: len(curves.observed)], curves.infected.sum()
        fitted = by_size @ (curves.infected + curves.cross_reacting)
        if fitted > (1 + _LARGE_DIFFERENCE) * infected:
            return [say.TOO_MANY(share=self._share_cross_reacting(counted))]
        if fitted < (1 - _LARGE_DIFFERENCE) * infected:
            return [say.TOO_FEW(share=float(1 - by_size @ curves.infected / infected))]
        return []

    @property
    def usual_mode(self) -> float:
        """The patients' mean if it is given, or else the usual mean, to the nearest 0.5 mm."""
        return _to_half(self.patients.mean or doubts.USUAL_MEAN)

    def _unmirrored(self, cutoff: float, mode: float) -> float:
        """Return the proportion of a cut-off's count that the mirror-image method leaves out.

        A large proportion is returned as 0 if chance could explain it.
        """
        if cutoff >= mode or (self.sample.open_from or np.inf) <= mode:
            return 0.0
        counted = cutoff_scores(self.sample.sizes, cutoff)
        # The score is 1 from the cut-off up to the mode, and -1 at the mirror images of those
        # sizes.
        sizes = self.sample.sizes
        excess = np.sign(mode - sizes) * (np.abs(sizes - mode) <= mode - cutoff)
        share = self._mean(excess) / self._mean(counted)
        if share < _MANY_UNMIRRORED:
            return share
        variance = (self._mean(excess**2) - self._mean(excess) ** 2) / self.sample.tested
        error = np.sqrt(variance * np.fmax(self.sample.effect(excess), 1))
        return share if self._mean(excess) > 2 * error else 0.0

    def _share_cross_reacting(self, scores: Floats) -> float:
        """Return the fitted proportion of cross-reactions in the count that these scores give."""
        curves = self.mixture.curves
        by_size = scores[: len(curves.observed)]
        fitted = by_size @ (curves.infected + curves.cross_reacting)
        return float(by_size @ curves.cross_reacting / fitted) if fitted > 0 else 0.0

    def _contradicts(self, mode: float) -> bool:
        """Tell whether a mode is far from the infected's median, and outside its interval."""
        centre = self.mixture.limits().centre
        leeway = 0.5 if self._is_sound else 1.5
        is_outside = mode < centre.lower or mode > centre.upper
        return bool(self.mixture.prevalence) and is_outside and abs(mode - centre.value) > leeway

    def _mean(self, scores: Floats) -> float:
        return float(self.sample.shares @ scores)

    @cached_property
    def _fitted(self) -> Mixture | InputError:
        """The fitted mixture model, or the error that prevented the fit."""
        try:
            mixture = Mixture(self.sample, self._cross_reactions, self.patients)
            mixture.limits()
        except InputError as error:
            return error
        return mixture

    @cached_property
    def _size_doubts(self) -> list[Note]:
        return doubts.doubts_on_size(self.mixture, self.peak)

    @cached_property
    def _fit_notes(self) -> list[Note]:
        return list(doubts.notes_on_fit(self.mixture, self.misfit))

    @cached_property
    def _width_doubts(self) -> list[Note]:
        notes = doubts.notes_on_limits(self.mixture, 0.95)
        return [note for note in notes if note.is_doubtful]

    @property
    def _is_sound(self) -> bool:
        """Whether there is a mixture model, with no doubt about its sizes or its fit."""
        if isinstance(self._fitted, InputError):
            return False
        return not any(note.is_doubtful for note in self._size_doubts + self._fit_notes)


def notes_on_zeros(by_size: Floats) -> list[Note]:
    """Return a note if nobody has 0 mm, because a list of reactors can be mistaken for a survey."""
    return [say.NO_ZEROS()] if not by_size[0] and by_size.sum() >= _FEWEST_FOR_ZEROS else []


def _to_half(size: float) -> float:
    """Round a size to the nearest 0.5 mm."""
    return round(2 * size) / 2
