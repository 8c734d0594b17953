"""Comparison of survey rounds by one method: each round's estimates and the annual decline."""

from dataclasses import dataclass, replace

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import CLEARLY_SIGNIFICANT, SIGNIFICANT, Estimate
from tbxl.core.notes import Note
from tbxl.survey.estimates import GroupEstimate
from tbxl.survey.models import links
from tbxl.survey.models.glm import Glm
from tbxl.survey.models.risk_and_decline import risk_over_rounds
from tbxl.survey.models.rounds import Rounds
from tbxl.survey.models.terms import Term
from tbxl.wording import risks as say

# Large reactions start this many mm below the mode. Using only those above the mode would hide
# most of a shift.
_BELOW_MODE = 3
# If large reactions shift by more than this many mm, a mode for each round does not remove the
# bias.
_LARGE_SHIFT = 1


@dataclass(frozen=True)
class Decline:
    """The estimates of each round, and the annual decline between them.

    ``rounds`` has each round's estimates on the ages compared, with its year as the group. If no
    decline can be fitted, ``decline`` is NaN and ``notes`` says why.
    """

    rounds: tuple[GroupEstimate, ...]
    decline: Estimate
    notes: tuple[Note, ...]

    @property
    def is_doubtful(self) -> bool:
        return any(note.is_doubtful for note in self.notes)


def compare_rounds(
    rounds: Rounds, method: str = "cutoff", threshold: float | None = None, level: float = 0.95
) -> Decline:
    """Analyse each round by itself, and fit the decline of `survey_risk` to the method's scores."""
    each_round, notes = [], []
    for year, survey in zip(rounds.labels.names, rounds.each, strict=True):
        (found,) = survey.estimates(method, threshold, level=level)
        each_round.append(replace(found, group=year))
        notes += [note for note in found.notes if note.is_doubtful]
    try:
        fit = risk_over_rounds(rounds, method, threshold, None, level)
    except InputError as error:
        if not isinstance(error.wanted, Note):
            raise
        return Decline(tuple(each_round), Estimate(np.nan), (say.NO_DECLINE(why=error.wanted),))
    notes += [note for note in rounds.notes if note.is_doubtful]
    notes += _notes_on_shift(rounds, method, threshold)
    return Decline(tuple(each_round), fit.decline, (*dict.fromkeys(notes), *fit.notes))


def _notes_on_shift(rounds: Rounds, method: str, threshold: float | None) -> list[Note]:
    """Look for a change of tuberculin or of readers, and say what it means for this method."""
    mode = threshold if method == "mirror" else None
    if method != "cutoff" and (mode or rounds.survey.has_fixed_centre):
        # With one mode for all rounds, even a small shift biases the decline greatly.
        shift = _shift_in_sizes(rounds, mode, SIGNIFICANT)
        return [say.MODE_SHIFTED(mm=shift)] if shift else []
    shift = _shift_in_sizes(rounds, None, CLEARLY_SIGNIFICANT)
    if method != "cutoff" and shift > _LARGE_SHIFT:
        return [say.MODE_SHIFTED(mm=shift)]
    return [say.SIZES_SHIFTED(mm=shift)] if shift else []


def _shift_in_sizes(rounds: Rounds, mode: float | None, significance: float) -> float:
    """Return how far the rounds differ in the mean of their large reactions; 0 if within chance.

    Reactions so large are nearly all from infection, so their sizes do not depend on its risk.
    """
    survey = rounds.survey
    try:
        survey.results.millimetres(survey.listed)
        smallest = (mode or rounds.each[-1].mode()) - _BELOW_MODE
    except InputError:
        return 0
    sizes = np.where(rounds.compared & (survey.sizes >= smallest), survey.sizes, np.nan)
    fit = Glm(survey.design, sizes, [Term.of("round", rounds.labels)]).fit(links.IDENTITY)
    each_round = np.eye(len(rounds.years) + 1)[1:]
    if fit is None or not fit.joint_p_value(np.diff(each_round, axis=0)) < significance:
        return 0
    return float(np.ptp(each_round @ fit.coefficients))
