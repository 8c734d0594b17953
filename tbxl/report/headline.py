"""A report's headline figures: proportion positive, prevalence of infection, and annual risk."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, Severity
from tbxl.core.tables import Table
from tbxl.report.analysis import Analysis
from tbxl.report.applied import Applied
from tbxl.report.figures import noted
from tbxl.survey.models.risk_and_decline import individual_risk
from tbxl.wording import summary as say
from tbxl.wording import survey as of_survey

COLUMNS = ("Quantity", "Method", "Estimate", "Lower", "Upper", "Note", "Doubtful")


@dataclass(frozen=True)
class Figure:
    """One headline figure. If it has no estimate, its notes say why."""

    method: Applied | None
    estimate: Estimate
    notes: tuple[Note, ...]

    def row(self, name: str) -> list[object]:
        """Return this figure's row of the headline table."""
        found = self.estimate
        method = self.method.plan.name if self.method and not np.isnan(found.value) else ""
        return [name, method, found.value, found.lower, found.upper, *noted(self.notes).values()]


@dataclass(frozen=True)
class Headline:
    """The three headline figures.

    ``risk`` uses the method of ``infected`` if there is one, and otherwise that of ``positive``.
    """

    positive: Figure
    infected: Figure
    risk: Figure

    @classmethod
    def of(cls, analysis: Analysis) -> "Headline":
        """Take the three figures from the methods that the analysis chose."""
        counted = analysis.positive.everyone
        positive = Figure(analysis.positive, counted.prevalence, counted.notes)
        return cls(positive, _infected(analysis), _risk(analysis))

    @property
    def doubts(self) -> list[Note]:
        """The doubts on these figures that the summary does not already state."""
        notes = [*self.positive.notes, *self.risk.notes]
        notes += self.infected.notes if self.infected.method else ()
        doubts = (n for n in notes if n.is_doubtful and n.wording is not say.ONLY_BY_COUNT)
        return list(dict.fromkeys(doubts))

    def table(self) -> Table:
        """Return the three figures, one to a row."""
        figures = {"Positive": self.positive, "Infected": self.infected, "Annual risk": self.risk}
        return Table(COLUMNS, [figure.row(name) for name, figure in figures.items()])


def _infected(analysis: Analysis) -> Figure:
    """Return the prevalence of infection, or a blank figure with the reason."""
    if (method := analysis.infected) is None:
        return Figure(None, Estimate(np.nan), (_why_not(analysis),))
    notes = *method.everyone.notes, *method.whole.risk_doubts
    return Figure(method, method.everyone.prevalence, notes)


def _why_not(analysis: Analysis) -> Note:
    """Return the note on why no method estimates infection.

    The range that it gives spans the confidence intervals of all the methods.
    """
    if not analysis.people.has_sizes:
        return say.NO_SIZES()
    figures = [list(vars(each.everyone.prevalence).values()) for each in analysis.methods.values()]
    if np.isnan(figures).any(axis=1).all():
        return say.CANNOT_TELL_AT_ALL()
    return say.CANNOT_TELL(lowest=float(np.nanmin(figures)), highest=float(np.nanmax(figures)))


def _risk(analysis: Analysis) -> Figure:
    """Return the annual risk with its notes, or a blank figure with the reason."""
    people, method = analysis.people, analysis.leading
    plan, risk = method.plan, method.whole.risk
    if not people.gives_risk:
        return Figure(method, risk, (say.OF_CONTACTS(),))
    if np.isnan(risk.value):
        why_not = of_survey.OPEN_AGES() if people.ages.open_groups else of_survey.NO_AGE()
        return Figure(method, risk, (why_not,))
    notes = [*method.whole.risk_doubts, *method.doubts]
    if people.line_list.may_be_contacts:
        notes.append(say.MAYBE_CONTACTS())
    # The model cannot always be fitted, as when everyone is positive. It then adds no notes.
    with suppress(InputError):
        fit = individual_risk(plan.survey, plan.estimator, plan.threshold)
        notes += [note for note in fit.notes if note.severity > Severity.REMARK]
    return Figure(method, risk, tuple(notes))
