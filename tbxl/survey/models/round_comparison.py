"""Did the risk fall: each round's estimates and the annual decline, by one method."""

from dataclasses import dataclass

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import CLEARLY_SIGNIFICANT, Estimate
from tbxl.core.notes import Note
from tbxl.survey.estimates import GroupEstimate
from tbxl.survey.models import links
from tbxl.survey.models.glm import Glm
from tbxl.survey.models.risk_and_decline import risk_over_rounds
from tbxl.survey.models.rounds import Rounds
from tbxl.survey.models.terms import Term
from tbxl.wording import risks as say


@dataclass(frozen=True)
class Decline:
    """``rounds`` has each round's estimates on the ages compared, with its year as the group.

    Where no decline fits, it is NaN and ``notes`` says why.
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
    """The decline is that of `survey_risk`, on the method's scores.

    The rounds share one mode, or one curve of the infected. So a change in the tuberculin or in
    the readers would pass for a change in the risk: `_shift_in_sizes` looks for one.
    """
    compared = Labels(np.where(rounds.compared, rounds.labels.codes, np.nan), rounds.labels.names)
    everyone, *each_round = rounds.survey.estimates(method, threshold, [compared], level)
    notes = [note for note in everyone.notes if isinstance(note, Note) and note.is_doubtful]
    try:
        fit = risk_over_rounds(rounds, method, threshold, None, level)
    except InputError as error:
        if not isinstance(error.wanted, Note):
            raise
        return Decline(tuple(each_round), Estimate(np.nan), (say.NO_DECLINE(why=error.wanted),))
    notes += [note for note in rounds.notes if note.is_doubtful]
    if shift := _shift_in_sizes(rounds, threshold if method == "mirror" else None):
        notes.append((say.SIZES_SHIFTED if method == "cutoff" else say.MODE_SHIFTED)(mm=shift))
    return Decline(tuple(each_round), fit.decline, (*notes, *fit.notes))


def _shift_in_sizes(rounds: Rounds, mode: float | None) -> float:
    """How far the rounds differ in their mean reaction from the mode up; 0 if within chance.

    Reactions so large are nearly all from infection, so their sizes do not depend on its risk.
    """
    survey = rounds.survey
    try:
        survey.results.millimetres(survey.listed)
        large = rounds.compared & (survey.sizes >= (mode or survey.mode()))
    except InputError:
        return 0
    sizes = np.where(large, survey.sizes, np.nan)
    fit = Glm(survey.design, sizes, [Term.of("round", rounds.labels)]).fit(links.IDENTITY)
    each_round = np.eye(len(rounds.years) + 1)[1:]
    if fit is None or not fit.joint_p_value(np.diff(each_round, axis=0)) < CLEARLY_SIGNIFICANT:
        return 0
    return float(np.ptp(each_round @ fit.coefficients))
