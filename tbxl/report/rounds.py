"""Two or more rounds in one line list: each one's estimates, and the annual decline."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.inputs.roles import GROUPS
from tbxl.report import counts, figures
from tbxl.report.analysis import Analysis
from tbxl.report.applied import Applied, GroupResult, positives
from tbxl.report.people import People
from tbxl.report.section import Section
from tbxl.survey.estimates import GroupEstimate, Survey
from tbxl.survey.models.group_risks import GroupRisks
from tbxl.survey.models.round_comparison import compare_rounds
from tbxl.survey.models.rounds import Rounds, unlike_mix
from tbxl.wording import headings, risks, warnings

_ROUNDS = ("Method", "Round", *figures.FIGURES, *figures.LATER_COLUMNS)
_DECLINES = ("Method", *limit_columns("Annual decline"), "Note", "Doubtful", "Main")


@dataclass(frozen=True)
class Trend:
    """One method's results in each round, and its annual decline."""

    method: Applied
    name: Note
    rounds: list[GroupResult]
    decline: Estimate
    notes: tuple[Note, ...]

    @property
    def decline_notes(self) -> list[Note]:
        """The notes on the decline, with the doubts on any round's risk."""
        doubts = (doubt for result in self.rounds for doubt in result.risk_doubts)
        return list(dict.fromkeys([*self.notes, *doubts]))


@dataclass(frozen=True)
class Compared:
    """The table of rounds, the table of declines, and the trend that the summary reports."""

    rounds: Table
    declines: Section
    leading: Trend | None


def compared(analysis: Analysis) -> Compared:
    """Estimate each round and the annual decline by each method, on the ages common to all."""
    trends, notes = _trends(analysis)
    rounds: list[dict[str, Any]] = []
    declines: list[dict[str, Any]] = []
    leading = None
    for trend in _with_counts_checked(analysis, trends):
        for result in trend.rounds:
            record = figures.record(analysis, result)
            rounds.append({"Method": trend.name, "Round": result.estimate.group, **record})
        if not analysis.people.gives_risk:
            continue
        method, is_main = trend.method, trend.method is analysis.main
        decline = with_limits("Annual decline", trend.decline)
        noted = figures.noted(trend.decline_notes)
        declines.append({"Method": trend.name, **decline, **noted, "Main": is_main})
        if method is analysis.leading:
            leading = trend
        if is_main or method is analysis.leading:
            said = *method.everyone.notes, *method.whole.risk_doubts
            own = [note for note in trend.decline_notes if note.is_doubtful and note not in said]
            notes += [note.about([headings.DECLINE()]) for note in own]
    sentences = [risks.DESCRIBED_ROUNDS()] if declines else []
    section = Section(Table.of(_DECLINES, declines), sentences, notes)
    return Compared(Table.of(_ROUNDS, figures.with_reversion(rounds)), section, leading)


def _trends(analysis: Analysis) -> tuple[list[Trend], list[Note]]:
    """Return the trend by each method that gives one, and any warnings."""
    people = analysis.people
    trends: list[Trend] = []
    notes: list[Note] = []
    if not people.in_earlier_round.any():
        return trends, notes
    # Methods that share a survey share its fitted mixtures too.
    of_survey: dict[Survey, Rounds] = {}
    for method in analysis.methods.values():
        latest = method.plan.survey
        try:
            if latest not in of_survey:
                whole = people.survey_of(latest.results, all_rounds=True)
                whole = whole.with_accuracy(latest.accuracy)
                of_survey[latest] = Rounds.of(whole, people.years, latest)
            trends.append(_trend(people, method, of_survey[latest]))
        except InputError as error:
            if error.rows:
                raise
            # A failure needs a warning only if the tables or the summary use that method.
            if method is analysis.main or method is analysis.leading:
                notes.append(warnings.NO_TABLE(table=headings.ROUNDS(), reason=error.wanted))
        else:
            notes += [note for note in of_survey[latest].notes if not note.is_doubtful]
    return trends, notes


def _trend(people: People, method: Applied, rounds: Rounds) -> Trend:
    """Return one method's results in each round, and its annual decline."""
    plan = method.plan
    found = compare_rounds(rounds, plan.estimator, plan.threshold, people.settings.level)
    # Only the Report knows some doubts, such as an IGRA that contradicts the method.
    notes = [*found.notes, *method.doubts]
    if not np.isnan(found.decline.value):
        scores = rounds.scores(plan.estimator, plan.threshold).values
        for role in (role for role in GROUPS if role in people.columns):
            notes += unlike_mix(rounds, scores, people.columns[role], people.line_list.titles[role])
    pairs = zip(rounds.each, found.rounds, strict=True)
    results = [_result(people, method, survey, estimate) for survey, estimate in pairs]

    name = plan.name
    if plan.estimator == "mirror" and plan.threshold is None:
        modes = [survey.mode() for survey in rounds.each]
        name = headings.MIRROR(mm=modes[0]) if len(set(modes)) == 1 else headings.MIRRORS(mm=modes)
    return Trend(method, name, results, found.decline, tuple(notes))


def _result(
    people: People, method: Applied, survey: Survey, estimate: GroupEstimate
) -> GroupResult:
    """Return one round's result: its prevalence, its number positive and its annual risk."""
    plan, risk = method.plan, Estimate(np.nan)
    if people.gives_risk and not np.isnan(estimate.prevalence.value):
        scores = survey.scores(plan.estimator, plan.threshold)
        risk = GroupRisks(survey, people.settings.level).of_everyone(scores, estimate)
    result = GroupResult(
        estimate, float(positives(survey, plan).sum()), risk, method.whole.risk_doubts
    )
    return result.noting(*(note for note in method.doubts if note not in estimate.notes))


def _with_counts_checked(analysis: Analysis, trends: list[Trend]) -> list[Trend]:
    """Check whether each round's count measures infection, as was done for the latest round."""
    infected = next((trend for trend in trends if trend.method is analysis.infected), None)
    checked = []
    for trend in trends:
        if analysis.is_tuberculin_count(trend.method):
            by_round = {f.estimate.group: f for f in infected.rounds} if infected else {}
            rounds = [counts.checked_alone(f, by_round.get(f.estimate.group)) for f in trend.rounds]
            trend = replace(trend, rounds=rounds)
        checked.append(trend)
    return checked
