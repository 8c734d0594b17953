"""The main method's result under other assumptions."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, replace

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.report.analysis import PUBLISHED_REVERSIONS, Analysis
from tbxl.report.counts import PUBLISHED_ACCURACY
from tbxl.report.figures import RISK_COLUMNS, noted_with_risk
from tbxl.report.population import Population
from tbxl.report.section import Section
from tbxl.risk.accuracy import with_non_reactors
from tbxl.risk.annual import arti
from tbxl.survey.models.group_risks import GroupRisks
from tbxl.survey.standardisation import adjust_for_non_response
from tbxl.wording import cohorts, headings, standardisation, summary

_COLUMNS = (
    *("Assumption", *limit_columns("Prevalence"), *limit_columns("ARTI"), "Note", "Doubtful"),
    *RISK_COLUMNS,
)
# Over a wider span of ages, the risk from their mean is noticeably too low.
_WIDE_AGES = 7
# A rate of reversion that is this close to the one in use gets no row of its own.
_SAME_RATE = 0.005
_NOTHING = Estimate(np.nan)


@dataclass(frozen=True)
class Row:
    """The result under one assumption.

    ``arti`` is from the mean age, and ``risk`` from each person's own age.
    """

    label: Note
    prevalence: Estimate = _NOTHING
    arti: Estimate = _NOTHING
    risk: Estimate = _NOTHING
    notes: tuple[str, ...] = ()
    # This sentence goes into the methods paragraph.
    sentence: Note | None = None


def of_main_method(analysis: Analysis, population: Population | None) -> Section:
    """Return a row for each other assumption that applies."""
    rows = [
        *_own_ages(analysis),
        *_standardised(analysis, population),
        *_non_response(analysis),
        *_non_reacting(analysis),
        *_reversion(analysis),
        *_published_accuracy(analysis),
    ]
    records = []
    for row in rows:
        notes, risk_doubts = [*row.notes, *analysis.main.doubts], analysis.main.whole.risk_doubts
        if np.isnan(row.prevalence.value):
            notes, risk_doubts = [*notes, *risk_doubts], ()
        records.append(
            {
                "Assumption": row.label,
                **with_limits("Prevalence", row.prevalence),
                **with_limits("ARTI", row.arti),
                **noted_with_risk(list(dict.fromkeys(notes)), row.risk, risk_doubts),
            }
        )
    return Section(Table.of(_COLUMNS, records), [row.sentence for row in rows if row.sentence])


def _own_ages(analysis: Analysis) -> Iterator[Row]:
    """Repeat the annual risk if ages range widely, since programs look it up here by its label."""
    ages = analysis.main.plan.survey.ages[analysis.people.analysed > 0]
    if np.fmax.reduce(ages) - np.fmin.reduce(ages) > _WIDE_AGES and analysis.people.gives_risk:
        risk = analysis.main.whole.risk
        yield Row(headings.OWN_AGES(), arti=risk, risk=risk)


def _standardised(analysis: Analysis, population: Population | None) -> Iterator[Row]:
    """Yield the prevalence standardised to the user's population, if one was given."""
    if population:
        found, sentence = population.standardised(analysis.main), standardisation.DESCRIBED()
        yield Row(headings.STANDARDISED(), found.prevalence, notes=found.notes, sentence=sentence)


def _non_response(analysis: Analysis) -> Iterator[Row]:
    """Yield the prevalence adjusted for non-response.

    People with a result represent everyone listed in their stratum, age group and sex.
    """
    people, plan = analysis.people, analysis.main.plan
    unread = plan.survey.listed * ~plan.survey.read
    classes = {
        headings.STRATUM(): people.columns.get("stratum"),
        headings.AGE(): people.ages.grouped(),
    }
    classes[headings.SEX()] = people.columns.get("sex")
    known = {
        name: labels
        for name, labels in classes.items()
        if labels and labels.among(unread).names and len(labels.among(people.analysed).names) > 1
    }
    # People who were excluded would be mistaken for people who did not respond.
    if not known or (people.left_out_for_scar | people.outside).any():
        return
    try:
        found = adjust_for_non_response(
            plan.survey,
            list(known.values()),
            plan.estimator,
            plan.threshold,
            analysis.settings.level,
        )
        sentence = standardisation.DESCRIBED_NON_RESPONSE(classes=list(known))
        yield Row(headings.NON_RESPONSE(), found.prevalence, notes=found.notes, sentence=sentence)
    except InputError as error:
        yield Row(headings.NON_RESPONSE(), notes=(error.wanted,))


def _non_reacting(analysis: Analysis) -> Iterator[Row]:
    """Yield the estimate corrected for infected non-reactors, if their proportion is set."""
    main, share = analysis.main, analysis.settings.non_reacting
    if not (share and main.scores):
        return
    found = main.everyone
    wanted = "with that proportion, the prevalence would be over 100%. Give a smaller proportion."
    if found.prevalence.value > 1 - share:
        raise InputError(wanted, "non_reacting", [share])

    def raised(estimate: Estimate) -> Estimate:
        return Estimate(*with_non_reactors(np.clip(astuple(estimate), 0, 1), share).tolist())

    row = Row(headings.NON_REACTING(share=100 * share), raised(found.prevalence))
    if analysis.people.gives_risk:
        sampling = raised(found.score_limits or found.prevalence)
        found = replace(found, prevalence=row.prevalence, score_limits=sampling)
        fitting = GroupRisks(main.plan.survey, analysis.settings.level)
        risk = fitting.of_everyone(main.scores.values / (1 - share), found)
        by_mean_age = Estimate(*arti(astuple(row.prevalence), found.mean_age).tolist())
        row = replace(row, arti=by_mean_age, risk=risk)
    yield row


def _reversion(analysis: Analysis) -> Iterator[Row]:
    """Yield the risk at the reversion rate in use, and at the measured or else published rates."""
    main, found = analysis.main, analysis.main.everyone
    rate, measured = analysis.reversion(found), analysis.measured_reversion
    if not rate or np.isnan(found.risk.value) or not main.scores:
        return
    others = PUBLISHED_REVERSIONS if measured is None else [measured]
    for each in sorted([rate, *(r for r in others if r and abs(r - rate) > _SAME_RATE)]):
        by_mean_age = Estimate(*arti(astuple(found.prevalence), found.mean_age, each).tolist())
        fitting = GroupRisks(main.plan.survey, analysis.settings.level, each)
        risk = fitting.of_everyone(main.scores.values, found)
        notes = (cohorts.AS_MEASURED(),) if each == measured else ()
        yield Row(headings.REVERSION(rate=100 * each), arti=by_mean_age, risk=risk, notes=notes)


def _published_accuracy(analysis: Analysis) -> Iterator[Row]:
    """Yield the result corrected by a published accuracy, if the test was taken as exact."""
    result = analysis.with_published_accuracy
    if not result or analysis.main is not analysis.infected:
        return
    found, accuracy = result.estimate, PUBLISHED_ACCURACY
    label = headings.WITH_ACCURACY(
        sensitivity=accuracy.sensitivity.value, specificity=accuracy.specificity.value
    )
    row = Row(label, found.prevalence, notes=found.notes, sentence=summary.PUBLISHED_SOURCE())
    yield replace(row, arti=found.risk, risk=result.risk) if analysis.people.gives_risk else row
