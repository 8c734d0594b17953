"""The three figures that a report leads with: the share positive, the share infected, the risk."""

from dataclasses import dataclass

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, Severity
from tbxl.core.tables import Table
from tbxl.inputs.measures import SKIN
from tbxl.report.analysis import Analysis, Applied
from tbxl.report.figures import noted
from tbxl.wording import summary as say
from tbxl.wording import survey as of_survey

COLUMNS = ("Quantity", "Method", "Estimate", "Lower", "Upper", "Note", "Doubtful")
_NOTHING = Estimate(np.nan)


@dataclass(frozen=True)
class Headline:
    """``infected`` is None where nothing can tell, and ``why_not`` then says so.

    ``risk`` is by ``infected``, or else by ``positive``.
    """

    positive: Applied
    infected: Applied | None
    why_not: Note | None
    risk: Estimate
    risk_notes: tuple[Note, ...]

    @classmethod
    def of(cls, analysis: Analysis) -> "Headline":
        main = analysis.main
        positive = main if main.is_count else analysis.first
        infected = _infected(analysis, positive)
        why_not = None if infected else _why_not(analysis)
        risk, notes = _risk(analysis, infected or positive)
        if not infected and not np.isnan(risk.value):
            notes = (say.ONLY_BY_COUNT(), *notes)
        return cls(positive, infected, why_not, risk, notes)

    @property
    def doubts(self) -> list[Note]:
        """Those on the figures that the first sentences give."""
        notes = [*self.positive.everyone.notes, *self.risk_notes]
        notes += self.infected.everyone.notes if self.infected else ()
        doubts = (n for n in notes if n.is_doubtful and n.wording is not say.ONLY_BY_COUNT)
        return list(dict.fromkeys(doubts))

    def table(self) -> Table:
        def row(
            name: str, by: Applied | None, found: Estimate, notes: tuple[Note, ...]
        ) -> list[object]:
            method = by.plan.name if by and not np.isnan(found.value) else ""
            return [name, method, found.value, found.lower, found.upper, *noted(notes).values()]

        counted, infected = self.positive.everyone, self.infected and self.infected.everyone
        return Table(
            COLUMNS,
            [
                row("Positive", self.positive, counted.prevalence, counted.notes),
                row("Infected", self.infected, infected.prevalence, infected.notes)
                if infected
                else row("Infected", None, _NOTHING, (self.why_not,) if self.why_not else ()),
                row("Annual risk", self.infected or self.positive, self.risk, self.risk_notes),
            ],
        )


def _infected(analysis: Analysis, positive: Applied) -> Applied | None:
    """The rule that `say.RULE` states."""
    people, methods = analysis.people, analysis.methods
    is_skin_test = people.has_sizes or people.results.test == SKIN
    if analysis.main_failed:
        return None
    if not analysis.main.is_count or analysis.main.plan.is_igra or not is_skin_test:
        return analysis.main
    # A doubt on the sample is on every figure alike, and no reason to prefer one.
    shared = set(positive.everyone.notes)
    for method in filter(None, map(methods.get, ("mixture", "mirror"))):
        found = method.everyone
        is_doubted = any(note.is_doubtful for note in set(found.notes) - shared)
        if not is_doubted and not np.isnan(found.prevalence.value):
            return method
    return methods.get("igra")


def _why_not(analysis: Analysis) -> Note:
    """The range is the span of every method's limits."""
    if not analysis.people.has_sizes:
        return say.NO_SIZES()
    figures = [list(vars(each.everyone.prevalence).values()) for each in analysis.methods.values()]
    if np.isnan(figures).any(axis=1).all():
        return say.CANNOT_TELL_AT_ALL()
    return say.CANNOT_TELL(lowest=float(np.nanmin(figures)), highest=float(np.nanmax(figures)))


def _risk(analysis: Analysis, method: Applied) -> tuple[Estimate, tuple[Note, ...]]:
    """From each person's own age, since the risk from their mean is too low."""
    found = method.everyone
    if not analysis.people.gives_risk:
        return _NOTHING, (say.OF_CONTACTS(),)
    if np.isnan(found.risk.value):
        is_open = analysis.people.ages.open_groups
        return _NOTHING, (of_survey.OPEN_AGES() if is_open else of_survey.NO_AGE(),)
    notes = [note for note in found.notes if note.is_doubtful]
    notes += [say.MAYBE_CONTACTS()] if analysis.people.line_list.may_be_contacts else []
    if isinstance(own := method.own_risk, InputError):
        # Where everybody is positive, say, there is still a lower limit.
        return found.risk, tuple(notes)
    notes += [note for note in own.notes if note.severity > Severity.REMARK]
    # With no positives, only the prevalence's limit allows for all that the method might miss.
    return own.risk if found.prevalence.value > 0 else found.risk, tuple(notes)
