"""The sentences that open the Report, and its methods paragraph."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tbxl._version import __version__
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, Wording, figure, in_a_row
from tbxl.core.tables import Table, estimate_in
from tbxl.inputs.recognition.names import time_of_visit
from tbxl.report.analysis import OLDEST_FOR_REVERSION, Analysis
from tbxl.report.applied import Applied
from tbxl.report.cohort import FollowedCohort
from tbxl.report.counts import PUBLISHED_ACCURACY
from tbxl.report.earlier import DECLINE, PROJECTED, RATIO, SinceEarlier
from tbxl.report.headline import Headline
from tbxl.report.people import People
from tbxl.report.rounds import Trend
from tbxl.risk.accuracy import Accuracy
from tbxl.wording import cohorts, headings
from tbxl.wording import earlier as of_trend
from tbxl.wording import summary as say


def summary(
    analysis: Analysis, headline: Headline, trend: Trend | None, changes: Table
) -> Iterator[Note]:
    """Yield the summary: who was surveyed, how many were positive and infected, and any doubt."""
    people = analysis.people
    design, level = people.survey.design, analysis.settings.level
    where = "" if design.clusters is None else say.IN_CLUSTERS(clusters=design.units.sum())
    if people.in_earlier_round.any():
        where = say.IN_ALL_ROUNDS()
    age = analysis.first.everyone.mean_age
    how_old = "" if np.isnan(age) else say.AT_MEAN_AGE(age=age)
    kept = cohorts.ONLY_THOSE(conditions=people.settings.where) if people.outside.any() else ""
    yield say.WHO(
        listed=people.listed.sum(),
        where=where,
        analysed=people.analysed.sum(),
        age=in_a_row(how_old, kept),
    )
    yield _positive(people, analysis.positive)
    yield from _infected(analysis, headline)
    if trend:
        yield _decline(trend, level)
    yield from headline.doubts[:1]
    if analysis.cohort:
        yield from _of_cohort(analysis.cohort, changes)


def of_earlier(since: SinceEarlier, level: float) -> Iterator[Note]:
    """Yield the sentences on the change in risk since earlier surveys, and its projection.

    A doubt on the comparison comes before its figures, so that nobody quotes them without it.
    """
    latest = _latest_before(since.surveys)
    notes = (note for record in (*latest, *since.trend) for note in record["Note"].parts)
    doubts = list(dict.fromkeys(note for note in notes if note.is_doubtful))
    of_projection = [n for n in doubts if not latest or n.wording is of_trend.TOO_UNCERTAIN]
    if doubts := [note for note in doubts if note not in of_projection][:1]:
        by_count = (note for note in since.warnings if note.wording is of_trend.BY_COUNT)
        yield from (of_trend.DOUBTED(), *doubts, *by_count, of_trend.IF_COMPARABLE())
    for record in latest:
        yield from _against(record, level)
    for record in since.trend:
        found = Estimate(record["Estimate"], record["Lower"], record["Upper"])
        if record["Quantity"] == PROJECTED:
            yield of_trend.PROJECTED(year=record["Year"], risk=with_limits(found, ".2%", level))
        else:
            yield over_all(found, len(since.surveys), level)
    yield from (doubt.about([of_trend.PROJECTION()]) for doubt in of_projection[:1])


def _latest_before(surveys: Table) -> list[dict[str, Any]]:
    """Return the latest earlier survey, if there is one. Of several, it is the nearest in age."""
    if not surveys:
        return []
    *earlier, this = surveys
    return [max(earlier, key=lambda r: (r["Survey year"], -abs(r["Mean age"] - this["Mean age"])))]


def over_all(decline: Estimate, surveys: int, level: float) -> Note:
    """Return the sentence on how fast the risk fell or rose over several surveys."""
    wording = of_trend.FELL if decline.value >= 0 else of_trend.ROSE
    return wording(surveys=surveys, change=_change(decline, level))


def _against(record: dict[str, Any], level: float) -> Iterator[Note]:
    """Yield the sentences that compare this survey's risk with that of one earlier survey."""
    ratio, decline = (estimate_in(record, name) for name in (RATIO, DECLINE))
    if np.isnan(ratio.value):
        return
    p_value, p, yearly = record["p-value"], "", ""
    if not np.isnan(p_value):
        size = of_trend.UNDER(value=0.001) if p_value < 0.001 else of_trend.EQUAL_TO(value=p_value)
        p = of_trend.P_VALUE(p=size)
    if not np.isnan(decline.value):
        wording = of_trend.AS_DECLINE if decline.value >= 0 else of_trend.AS_RISE
        yearly = wording(change=_change(decline, level))
    times = with_limits(ratio, ".2f", level)
    yield of_trend.COMPARED(ratio=times, year=int(record["Survey year"]), p=p, decline=yearly)
    if ratio.lower <= 1 <= ratio.upper:
        yield of_trend.BY_CHANCE()


def _change(decline: Estimate, level: float) -> Note:
    """Format an annual decline. A negative decline is given as the size of the rise."""
    if decline.value < 0:
        decline = Estimate(-decline.value, -decline.upper, -decline.lower)
    return with_limits(decline, "z.1%", level)


def _of_cohort(cohort: FollowedCohort, changes: Table) -> Iterator[Note]:
    """Yield the sentences on conversion, its definition and any doubt, and on reversion."""
    converted, reverted, *_ = (record for record in changes if not record["Grouping"])
    if converted["People"]:
        yield _changed(cohorts.CONVERTED, converted, cohort.level)
        yield cohort.defined()
        yield from [note for note in converted["Note"].parts if note.is_doubtful][:1]
    if reverted["People"]:
        yield _changed(cohorts.REVERTED, reverted, cohort.level)


def _decline(trend: Trend, level: float) -> Note:
    """Return the sentence on the annual decline between rounds."""
    is_doubtful = any(note.is_doubtful for note in trend.decline_notes)
    if is_doubtful or not np.isfinite(trend.decline.value):
        return say.DECLINE_UNKNOWN()
    return say.DECLINE_FOUND(decline=with_limits(trend.decline, ".1%", level), method=trend.name)


def _changed(wording: Wording, record: dict[str, Any], level: float) -> Note:
    """Return the sentence on how many people converted or reverted."""
    share, risk = estimate_in(record, "Share"), estimate_in(record, "Per year")
    yearly = cohorts.YEARLY(risk=with_limits(risk, ".1%", level), years=record["Years"])
    return wording(
        people=record["People"],
        events=record["Events"],
        share=figure(share.value, ".1%") if risk.value >= 0 else with_limits(share, ".1%", level),
        yearly=yearly if risk.value >= 0 else "",
    )


def _positive(people: People, method: Applied) -> Note:
    """Return the sentence on the proportion who were positive."""
    year, plan = people.survey_year(), method.plan
    share = with_limits(method.everyone.prevalence, ".1%", people.settings.level)
    when: str = "" if np.isnan(year) else _in(year)
    visit = people.line_list.visit
    if people.settings.two_step == "yes" and not plan.is_igra and not time_of_visit(visit) > 0:
        when = in_a_row(cohorts.AT_TWO_STEPS(), when)
    elif visit:
        when = in_a_row(
            cohorts.AT_VISIT(visit=visit if isinstance(visit, Note) else visit[:40]), when
        )
    elif people.line_list.visits:
        when = in_a_row(cohorts.AT_FIRST_TEST(), when)
    if people.has_sizes and not plan.is_igra:
        return say.REACTED(share=share, cutoff=plan.threshold, when=when)
    by = headings.IN_BRACKETS(text=plan.name) if plan.is_igra else ""
    return say.WERE_POSITIVE(share=share, when=when, by=by)


def _infected(analysis: Analysis, headline: Headline) -> Iterator[Note]:
    """Yield the sentences on the prevalence of infection and the annual risk."""
    people, method, level = analysis.people, analysis.infected, analysis.settings.level
    age, year = analysis.leading.everyone.mean_age, people.survey_year()
    if age > OLDEST_FOR_REVERSION:
        when = say.OVER_LIVES()
    elif np.isnan(year + age):
        when = say.YEARS_BEFORE(years=age / 2)
    else:
        when = _in(year - age / 2)
    figures = {"risk": with_limits(headline.risk.estimate, ".2%", level), "when": when}
    has_risk = not np.isnan(headline.risk.estimate.value)
    risk = say.A_RISK(**figures) if has_risk else ""
    share = with_limits(headline.infected.estimate, ".1%", level)
    if method is None:
        if analysis.main_failed:
            yield say.NOT_FOUND()
        yield headline.infected.notes[0].as_remark()
        if has_risk:
            yield say.RISK_BY_COUNT(**figures)
    elif accuracy := method.plan.survey.accuracy:
        test = say.THE_IGRA() if method.plan.is_igra else say.THE_TEST()
        yield say.CORRECTED(test=test, **_accuracy(accuracy), share=share, risk=risk)
    elif method is analysis.positive:
        yield say.AS_INFECTED(risk=risk)
    else:
        wording = say.BY_IGRA if method.is_count else say.ESTIMATED
        yield wording(share=share, risk=risk)
    if analysis.takes_test_as_exact:
        yield from _if_not_exact(analysis)
    if not people.gives_risk:
        yield say.OF_CONTACTS()


def _if_not_exact(analysis: Analysis) -> Iterator[Note]:
    """Yield the sentences that the test is taken as exact, and what a published accuracy gives."""
    yield say.TAKEN_AS_EXACT()
    published = analysis.with_published_accuracy
    if published and not published.estimate.is_doubtful:
        share = figure(published.estimate.prevalence.value, ".1%")
        yield say.IF_PUBLISHED(**_accuracy(PUBLISHED_ACCURACY), share=share)


def _accuracy(accuracy: Accuracy) -> dict[str, float]:
    """Return the sensitivity and the specificity as percentages."""
    return {
        "sensitivity": 100 * accuracy.sensitivity.value,
        "specificity": 100 * accuracy.specificity.value,
    }


def methods(analysis: Analysis, further: list[Note]) -> Iterator[Note]:
    """Yield the sentences of the methods paragraph.

    ``further`` has the sentences on the other tables, such as the comparisons and adjustments.
    """
    people = analysis.people
    plans = {key: method.plan for key, method in analysis.methods.items()}
    igras = [plans.pop(key).name for key in ("igra", "second-igra") if people.igra]
    if people.igra:
        if people.igra.from_tubes and people.igra.has_control:
            yield say.FROM_TUBES()
        yield say.IGRA_THRESHOLDS(methods=igras)
    for key, plan in plans.items():
        if not np.isnan(analysis.methods[key].everyone.prevalence.value):
            yield from plan.survey.described(plan.estimator, plan.threshold)
    if people.is_antigen_based:
        yield say.ANTIGEN_BASED()
    if people.has_tuberculin_sizes:
        yield say.RULE()
        if analysis.infected:
            yield say.RULE_GAVE(method=analysis.infected.plan.name)
    if len(analysis.methods) > 1:
        yield say.TABLES_BY(method=analysis.main.plan.name)
    if people.settings.two_step == "yes":
        yield cohorts.TWO_STEPS_JOINED()
    if people.left_out_for_scar.any():
        yield say.SCARRED_LEFT_OUT()
    if people.in_earlier_round.any():
        yield say.LATEST_ROUND(year=people.years[people.analysed > 0].max())
    yield from _of_the_risk(analysis)
    yield from _of_the_limits(people)
    yield from further
    yield say.VERSION(version=__version__)


def _of_the_risk(analysis: Analysis) -> Iterator[Note]:
    """Yield the sentences on how the annual risk was computed."""
    ages, everyone = analysis.people.ages, analysis.first.everyone
    if np.isnan(everyone.mean_age) or not analysis.people.gives_risk:
        return
    yield say.RISK_FORMULA()
    yield say.ARTI_FORMULA()
    if ages.from_dates:
        yield say.AGES_FROM_DATES()
    if ages.half_added:
        yield say.AGES_AT_BIRTHDAY()
    reversion = analysis.reversion(everyone)
    if reversion is None:
        yield say.REVERSION_NOT_ASSUMED(age=OLDEST_FOR_REVERSION)
    elif reversion == analysis.measured_reversion:
        yield cohorts.REVERSION_MEASURED(rate=100 * reversion)
    elif reversion:
        yield say.REVERSION_ASSUMED(rate=100 * reversion)


def _of_the_limits(people: People) -> Iterator[Note]:
    """Yield the sentences on the confidence intervals and the sample design."""
    design, is_weighted = people.survey.design, "weight" in people.columns
    has_clusters, strata = design.clusters is not None, len(design.units)
    yield say.LIMITS_BY(
        level=100 * people.settings.level,
        sample=say.CLUSTERS(clusters=design.units.sum()) if has_clusters else say.INDIVIDUALS(),
        strata=say.IN_STRATA(strata=strata) if strata > 1 else "",
        weights=say.WEIGHTED() if is_weighted else say.UNWEIGHTED(),
    )
    if "clusters_in_stratum" in people.columns:
        yield say.FINITE_POPULATION()
    if is_weighted:
        yield say.COUNTS_UNWEIGHTED()


def _in(year: float) -> Note:
    return say.IN_YEAR(year=int(year))


def with_limits(estimate: Estimate, form: str, level: float) -> Note:
    """Format an estimate and its confidence interval for use in a sentence."""
    value = figure(estimate.value, form)
    if np.isnan(estimate.lower + estimate.upper):
        return value
    lower, upper = figure(estimate.lower, form), figure(estimate.upper, form)
    return say.WITH_LIMITS(value=value, level=100 * level, lower=lower, upper=upper)
