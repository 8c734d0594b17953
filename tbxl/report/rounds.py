"""Two or more rounds in one line list: each one's estimates, and the annual decline."""

from dataclasses import replace
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.inputs.roles import GROUPS
from tbxl.report import figures
from tbxl.report.analysis import Analysis, positives
from tbxl.report.further import Section
from tbxl.survey.estimates import Survey
from tbxl.survey.models.round_comparison import compare_rounds
from tbxl.survey.models.rounds import Rounds, unlike_mix
from tbxl.wording import headings, risks, warnings

_ROUNDS = ("Method", "Round", *figures.FIGURES, *figures.LATER_COLUMNS)
_DECLINES = ("Method", *limit_columns("Annual decline"), "Note", "Doubtful", "Main")


def compared(analysis: Analysis) -> tuple[Table, Section]:
    """Each round's estimates on the ages that all share; and the declines, by each method."""
    people = analysis.people
    rounds: list[dict[str, Any]] = []
    declines: list[dict[str, Any]] = []
    notes: list[Note] = []
    # Methods that share a survey share its fitted mixture too.
    of_survey: dict[Survey, Rounds] = {}
    places = {
        people.line_list.titles[role]: people.columns[role]
        for role in GROUPS
        if role in people.columns
    }
    for method in analysis.methods.values() if people.in_earlier_round.any() else ():
        plan = method.plan
        try:
            if plan.survey not in of_survey:
                whole = people.survey_of(plan.survey.results, all_rounds=True)
                of_survey[plan.survey] = Rounds.of(whole, people.years)
            together = of_survey[plan.survey]
            found = compare_rounds(
                together, plan.estimator, plan.threshold, analysis.settings.level
            )
        except InputError as error:
            if error.rows:
                raise
            notes.append(warnings.NO_TABLE(table=headings.ROUNDS(), reason=error.wanted))
            continue
        notes += [note for note in together.notes if not note.is_doubtful]
        # All the rounds together may show another mode than the latest does.
        is_found = plan.estimator == "mirror" and plan.threshold is None
        name = headings.MIRROR(mm=together.survey.mode()) if is_found else plan.name
        for place, estimate in enumerate(found.rounds):
            rows = together.compared & (together.labels.codes == place)
            positive = float(positives(together.survey, plan)[rows].sum())
            record = figures.record(analysis, estimate, positive)
            rounds.append({"Method": name, "Round": estimate.group, **record})
        if not people.gives_risk:
            continue
        if places and not np.isnan(found.decline.value):
            scores = together.survey.scores(plan.estimator, plan.threshold)
            for title, labels in places.items():
                doubts = unlike_mix(together, scores, labels, title)
                found = replace(found, notes=(*found.notes, *doubts))
        decline = with_limits("Annual decline", found.decline)
        declines.append(
            {
                "Method": name,
                **decline,
                **figures.noted(found.notes),
                "Main": method is analysis.main,
            }
        )
        if method is analysis.main:
            own = [note for note in found.notes if note not in method.everyone.notes]
            notes += [note.about([headings.DECLINE()]) for note in own if note.is_doubtful]
    sentences = [risks.DESCRIBED_ROUNDS()] if declines else []
    return Table.of(_ROUNDS, figures.with_reversion(rounds)), Section(
        Table.of(_DECLINES, declines), sentences, notes
    )
