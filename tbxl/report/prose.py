"""The sentences that open the Report, and its methods paragraph."""

from collections.abc import Iterator

import numpy as np

from tbxl._version import __version__
from tbxl.limits import Estimate
from tbxl.notes import Note, figure
from tbxl.report.analysis import OLDEST_FOR_REVERSION, Analysis
from tbxl.report.people import People
from tbxl.tables import Table, limit_columns
from tbxl.wording import summary as say


def summary(analysis: Analysis, declines: Table, warnings: list[Note]) -> Iterator[Note]:
    """Who was surveyed, what the main method found, what the others did, and the gravest doubt."""
    people, found = analysis.people, analysis.main.everyone
    design, level = people.survey.design, analysis.settings.level
    where = "" if design.clusters is None else say.IN_CLUSTERS(clusters=design.units.sum())
    age = analysis.first.everyone.mean_age
    yield say.WHO(
        listed=people.listed.sum(),
        where=say.IN_ALL_ROUNDS() if people.in_earlier_round.any() else where,
        analysed=people.analysed.sum(),
        age="" if np.isnan(age) else say.AT_MEAN_AGE(age=age),
    )
    year = people.survey_year()
    if analysis.main_failed:
        yield say.NOT_FOUND()
    else:
        risk = ""
        if not np.isnan(found.risk.value):
            earlier = found.mean_age / 2
            when = say.YEARS_BEFORE(years=earlier) if np.isnan(year) else _in(year - earlier)
            risk = say.AND_RISK(when=when, risk=_with_limits(found.risk, ".2%", level))
        yield say.FOUND(
            method=analysis.main.plan.name,
            when="" if np.isnan(year) else _in(year),
            prevalence=_with_limits(found.prevalence, ".1%", level),
            risk=risk,
        )
    yield from _other_methods(analysis)
    for row in declines:
        decline = Estimate(*(row[name] for name in limit_columns("Annual decline")))
        if row["Main"] and not row["Doubtful"] and not np.isnan(decline.value):
            yield say.DECLINE_FOUND(decline=_with_limits(decline, ".1%", level))
    yield from _gravest(analysis, warnings)


def methods(analysis: Analysis, further: list[Note]) -> Iterator[Note]:
    """``further`` are the sentences on the comparisons and adjustments."""
    people = analysis.people
    plans = {key: method.plan for key, method in analysis.methods.items()}
    igras = [plans.pop(key).name for key in ("igra", "second-igra") if people.igra]
    for plan in plans.values():
        yield from plan.survey.described(plan.estimator, plan.threshold)
    if people.igra:
        if people.igra.from_tubes and people.igra.has_control:
            yield say.FROM_TUBES()
        yield say.IGRA_THRESHOLDS(methods=igras)
    if people.left_out_for_scar.any():
        yield say.SCARRED_LEFT_OUT()
    if people.in_earlier_round.any():
        yield say.LATEST_ROUND(year=people.years[people.analysed > 0].max())
    yield from _of_the_risk(analysis)
    yield from _of_the_limits(people)
    yield from further
    yield say.VERSION(version=__version__)


def _other_methods(analysis: Analysis) -> Iterator[Note]:
    others = [
        method
        for method in analysis.methods.values()
        if (analysis.main_failed or method is not analysis.main)
        and not np.isnan(method.everyone.prevalence.value)
    ]
    sound = [method for method in others if not method.everyone.is_doubtful]
    doubts = say.DOUBTFUL_ASIDE() if len(sound) < len(others) else ""
    values = [method.everyone.prevalence.value for method in sound]
    if len(sound) == 1:
        yield say.OTHER_METHOD(method=sound[0].plan.name, prevalence=values[0], doubts=doubts)
    elif sound:
        yield say.OTHER_METHODS(lowest=min(values), highest=max(values), doubts=doubts)


def _gravest(analysis: Analysis, warnings: list[Note]) -> list[Note]:
    """A doubt on another method is no reason to doubt the main one, so it comes last."""
    others = {each.plan.name for each in analysis.methods.values() if each is not analysis.main}
    relevant = [note for note in warnings if not others >= set(note.values.get("subjects", [""]))]
    return (relevant or warnings)[:1]


def _of_the_risk(analysis: Analysis) -> Iterator[Note]:
    ages, everyone = analysis.people.ages, analysis.first.everyone
    if np.isnan(everyone.mean_age):
        return
    yield say.RISK_FORMULA()
    if ages.from_dates:
        yield say.AGES_FROM_DATES()
    if ages.half_added:
        yield say.AGES_AT_BIRTHDAY()
    reversion = analysis.reversion(everyone)
    if reversion is None:
        yield say.REVERSION_NOT_ASSUMED(age=OLDEST_FOR_REVERSION)
    elif reversion:
        yield say.REVERSION_ASSUMED(rate=100 * reversion)


def _of_the_limits(people: People) -> Iterator[Note]:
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


def _with_limits(estimate: Estimate, form: str, level: float) -> Note:
    value = figure(estimate.value, form)
    if np.isnan(estimate.lower):
        return value
    lower, upper = figure(estimate.lower, form), figure(estimate.upper, form)
    return say.WITH_LIMITS(value=value, level=100 * level, lower=lower, upper=upper)
