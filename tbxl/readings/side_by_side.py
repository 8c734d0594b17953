"""The cut-off, mirror-image and mixture estimates for one frequency table, with their doubts."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import astuple, dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.readings.frequencies import Readings
from tbxl.readings.mirror import cutoff_prevalence, mirror_prevalence
from tbxl.readings.mixture.candidates import Patients
from tbxl.readings.sample import Sample
from tbxl.readings.size_classes import Distribution
from tbxl.readings.verdicts import Reactions, notes_on_zeros
from tbxl.risk.accuracy import with_non_reactors
from tbxl.risk.annual import arti
from tbxl.wording import estimators
from tbxl.wording import frequencies as say

CUTOFF, MIRROR, MIXTURE = "Cut-off", "Mirror", "Mixture"
SHIFTED = {"Mirror, mode 1 mm lower": -1, "Mirror, mode 1 mm higher": 1}
METHODS = (CUTOFF, MIRROR, *SHIFTED, MIXTURE)
WITH_NON_REACTORS = "With non-reactors"
COLUMNS = (
    *("Method", "Threshold", "Tested", "Infected"),
    *limit_columns("Prevalence"),
    *limit_columns("ARTI"),
    *(WITH_NON_REACTORS, "Verdict"),
)


@dataclass(frozen=True)
class MethodEstimate:
    """The prevalence and the annual risk by one method.

    ``threshold`` is the cut-off or the mode. ``with_non_reactors`` is NaN unless it was asked for.
    """

    method: str
    threshold: float
    prevalence: Estimate
    risk: Estimate
    with_non_reactors: float
    notes: tuple[Note, ...]

    @property
    def is_doubtful(self) -> bool:
        return any(note.is_doubtful for note in self.notes)


@dataclass(frozen=True)
class ReadingsEstimates:
    """The estimate of each method that gave one, by the method's name.

    ``remarks`` are the notes that do not belong to any one estimate.
    """

    tested: float
    estimates: dict[str, MethodEstimate]
    remarks: tuple[Note, ...]

    @property
    def table(self) -> Table:
        return Table.of(COLUMNS, map(self._row, self.estimates.values()))

    @property
    def notes(self) -> list[Note]:
        """Every note once, naming the methods that it is about. The doubts come first."""
        methods_of: dict[Note, list[str]] = {}
        for name, estimate in self.estimates.items():
            if name in SHIFTED:
                continue
            for note in estimate.notes:
                methods_of.setdefault(note, []).append(name)
        doubts, others = [], []
        for note, methods in methods_of.items():
            if note.is_doubtful:
                doubts.append(say.DOUBT_ON(methods=methods, text=note.partition(" ")[2]))
            else:
                others.append(say.NOTE_ON(methods=methods, text=note))
        return [*doubts, *others, *self.remarks]

    def _row(self, found: MethodEstimate) -> dict[str, object]:
        return {
            "Method": found.method,
            "Threshold": found.threshold,
            "Tested": self.tested,
            "Infected": round(found.prevalence.value * self.tested, 9),
            **with_limits("Prevalence", found.prevalence),
            **with_limits("ARTI", found.risk),
            WITH_NON_REACTORS: found.with_non_reactors,
            "Verdict": "Doubtful" if found.is_doubtful else "",
        }


def readings_estimates(
    sizes: ArrayLike | Distribution,
    counts: ArrayLike | None = None,
    age: float | None = None,
    cutoff: float = 10,
    mode: float | None = None,
    design_effect: float = 1,
    level: float = 0.95,
    patients: Patients | None = None,
    non_reacting: float | None = None,
) -> ReadingsEstimates:
    """Estimate the prevalence and the annual risk by every method, with the doubts about each.

    Parameters
    ----------
    sizes, counts, cutoff, mode, design_effect, level
        As for `cutoff_prevalence` and `mirror_prevalence`.
    age : float, optional
        The exact mean age. Without it there is no risk.
    patients : (float or None, float or None), optional
        As for `mixture_fit`. Their mean is the mode, unless one is given.
    non_reacting : float, optional
        The proportion of the infected assumed not to react, for `with_non_reactors`.

    Returns
    -------
    ReadingsEstimates

    Examples
    --------
    >>> found = readings_estimates([0, 12, 17], [80, 12, 8], non_reacting=0.2).estimates["Cut-off"]
    >>> found.prevalence.value, found.with_non_reactors
    (0.2, 0.25)
    """
    given = sizes if isinstance(sizes, Distribution) else Distribution.of(sizes, counts)
    readings = Readings.of(*given.for_cutoff(cutoff))
    sample = Sample.of(readings, given.open_from, design_effect)
    methods = _Methods(given, Reactions(sample, patients), design_effect, level)
    found = [methods.cutoff(cutoff), *methods.mirrors(mode), *methods.mixture()]

    estimates = {}
    for name, threshold, prevalence, notes in found:
        risk = (
            Estimate(np.nan) if age is None else Estimate(*arti(astuple(prevalence), age).tolist())
        )
        raised = with_non_reactors(
            prevalence.value, np.nan if non_reacting is None else non_reacting
        )
        notes = [*notes_on_zeros(sample.by_size), *notes]
        estimates[name] = MethodEstimate(
            name, threshold, prevalence, risk, float(raised), (*notes,)
        )
    remarks = [*_on_the_table(given, readings), *methods.remarks]
    if age is None:
        remarks.append(say.NO_AGE())
    if non_reacting is not None:
        remarks.append(say.ASSUMED(share=non_reacting))
    return ReadingsEstimates(
        readings.tested, estimates, (*remarks, estimators.CUTOFF_ERRORS(), estimators.IN_SHORT())
    )


# A method's name, its threshold, its prevalence and its notes.
_Found = tuple[str, float, Estimate, list[Note]]


@dataclass(frozen=True)
class _Methods:
    """The three methods, applied to one distribution.

    ``remarks`` collects notes on how the mode was found, and on why a method gave no estimate.
    """

    given: Distribution
    reactions: Reactions
    design_effect: float
    level: float
    remarks: list[Note] = field(default_factory=list)

    def cutoff(self, cutoff: float) -> _Found:
        """Return the estimate by a cut-off."""
        found = cutoff_prevalence(
            *self.given.for_cutoff(cutoff), cutoff, self.design_effect, self.level
        )
        notes = []
        # Wide classes hide the shape that this check needs.
        with suppress(InputError):
            self.given.fine()
            notes = self.reactions.cutoff_notes(cutoff)
        return CUTOFF, cutoff, found, notes

    def mirrors(self, typed: float | None) -> Iterator[_Found]:
        """Yield the mirror-image estimate, then those with the mode 1 mm lower and higher.

        ``typed`` is the mode that the user gave, if any.
        """
        try:
            self.given.fine()
            mode = self.reactions.mode() if typed is None else typed
            found = self._mirror(mode)
        except InputError as error:
            if typed is not None:
                raise
            self.remarks.append(say.NONE_BY(method="mirror", reason=error.wanted))
            return
        if typed is None:
            found = found.widened_by(*self.reactions.error_of_mode(found, self.level))
        self.remarks.append(self.reactions.source_of_mode() if typed is None else say.MODE_KNOWN())
        notes = self.reactions.mirror_notes(typed, found, self.level)
        yield MIRROR, mode, found, notes
        try:
            for name, shift in SHIFTED.items():
                yield name, mode + shift, self._mirror(mode + shift), notes
        except InputError as error:
            self.remarks.append(say.NONE_SHIFTED(reason=error.wanted))

    def mixture(self) -> Iterator[_Found]:
        """Yield the estimate of the mixture model, if one can be fitted."""
        try:
            self.given.fine()
            found = self.reactions.mixture.limits(self.level).prevalence
        except InputError as error:
            self.remarks.append(say.NONE_BY(method="mixture", reason=error.wanted))
            return
        yield MIXTURE, np.nan, found, self.reactions.mixture_notes(self.level)

    def _mirror(self, mode: float) -> Estimate:
        given = self.given
        return mirror_prevalence(*given.fine(), given.mode(mode), self.design_effect, self.level)


def _on_the_table(given: Distribution, readings: Readings) -> Iterator[Note]:
    """Yield notes on the input: missing readings, proportions given as counts, 2 mm classes."""
    if readings.missing:
        yield say.LEFT_OUT(people=readings.missing)
    if (readings.counts % 0.5).any() and np.isclose(readings.tested, [1, 100], rtol=0.02).any():
        yield say.SHARES()
    if (given.widths == 2).any():
        yield say.HALVED()
