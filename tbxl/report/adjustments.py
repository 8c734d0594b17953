"""The main method's result under other assumptions."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.core.text import folded, label_key, label_text
from tbxl.report.analysis import PUBLISHED_REVERSIONS, Analysis
from tbxl.report.figures import noted
from tbxl.report.further import Section
from tbxl.report.people import People
from tbxl.risk.accuracy import with_non_reactors
from tbxl.risk.annual import arti
from tbxl.survey.standardisation import adjust_for_non_response, standardise
from tbxl.wording import headings, standardisation

_COLUMNS = ("Assumption", *limit_columns("Prevalence"), *limit_columns("ARTI"), "Note", "Doubtful")
# Over a wider span of ages, the risk from their mean is noticeably too low.
_WIDE_AGES = 7
_AGE_SPAN = re.compile(r"(\d+) ?(?:(?:-|to) ?(\d+)|(\+))?")
_NOTHING = Estimate(np.nan)

# A row's label, prevalence, risk and notes, and its sentence for the methods paragraph.
Row = tuple[Note, Estimate, Estimate, tuple[str, ...], Note | None]


def of_main_method(analysis: Analysis) -> Section:
    steps = (_own_ages, _standardised, _non_response, _non_reacting, _reversion)
    rows = [row for step in steps for row in step(analysis)]
    of_main = noted(analysis.main.everyone.notes)["Note"].parts
    doubts = [note for note in of_main if note.is_doubtful]
    records = (
        {
            "Assumption": label,
            **with_limits("Prevalence", prevalence),
            **with_limits("ARTI", risk),
            **noted(dict.fromkeys([*notes, *doubts])),
        }
        for label, prevalence, risk, notes, _ in rows
    )
    return Section(Table.of(_COLUMNS, records), [sentence for *_, sentence in rows if sentence])


def _own_ages(analysis: Analysis) -> Iterator[Row]:
    plan = analysis.main.plan
    ages = plan.survey.ages[analysis.people.analysed > 0]
    if not (
        np.fmax.reduce(ages) - np.fmin.reduce(ages) > _WIDE_AGES and analysis.people.gives_risk
    ):
        return
    if isinstance(found := analysis.main.own_risk, InputError):
        yield headings.OWN_AGES(), _NOTHING, _NOTHING, (found.wanted,), None
    else:
        yield headings.OWN_AGES(), _NOTHING, found.risk, found.notes, None


def _standardised(analysis: Analysis) -> Iterator[Row]:
    plan, population = analysis.main.plan, analysis.settings.population
    if population is None:
        return
    population = {label_text(category): people for category, people in population.items()}
    try:
        categories = _categories(analysis.people, population)
        (found,) = standardise(
            plan.survey,
            categories,
            population,
            plan.estimator,
            plan.threshold,
            level=analysis.settings.level,
        )
    except InputError as error:
        raise InputError(error.wanted, "population", error.values) from None
    yield (
        headings.STANDARDISED(),
        found.prevalence,
        _NOTHING,
        found.notes,
        standardisation.DESCRIBED(),
    )


def _non_response(analysis: Analysis) -> Iterator[Row]:
    """Those with a result stand for all who were listed of their stratum, age group and sex."""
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
    # Those who were left out would pass for people who did not respond.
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
        yield headings.NON_RESPONSE(), found.prevalence, _NOTHING, found.notes, sentence
    except InputError as error:
        yield headings.NON_RESPONSE(), _NOTHING, _NOTHING, (error.wanted,), None


def _non_reacting(analysis: Analysis) -> Iterator[Row]:
    found, share = analysis.main.everyone, analysis.settings.non_reacting
    if not share:
        return
    wanted = "with so many, more than everyone would be infected. Give a smaller share."
    if found.prevalence.value > 1 - share:
        raise InputError(wanted, "non_reacting", [share])
    figures = with_non_reactors(np.minimum(astuple(found.prevalence), 1 - share), share)
    age = found.mean_age if analysis.people.gives_risk else np.nan
    risk = Estimate(*arti(figures, age).tolist())
    yield headings.NON_REACTING(share=100 * share), Estimate(*figures.tolist()), risk, (), None


def _reversion(analysis: Analysis) -> Iterator[Row]:
    """The rate in use, and the published ones that differ from it."""
    found = analysis.main.everyone
    if not (rate := analysis.reversion(found)) or np.isnan(found.risk.value):
        return
    for each in sorted([rate, *(r for r in PUBLISHED_REVERSIONS if abs(r - rate) > 0.005)]):
        risk = Estimate(*arti(astuple(found.prevalence), found.mean_age, each).tolist())
        yield headings.REVERSION(rate=100 * each), _NOTHING, risk, (), None


def _categories(people: People, population: Mapping[str, Any]) -> Labels:
    """Each person's category: the grouping that has the population's labels, or an age group."""
    keys = {label_key(category) for category in population}
    spans = [_AGE_SPAN.fullmatch(folded(category)) for category in population]
    for grouping in people.groupings:
        labels = set(map(label_key, grouping.known.names))
        # The ages 1 to 14 are not the sexes 1 and 2.
        is_by_label = grouping.key != "age" or people.ages.open_groups
        if is_by_label and (keys == labels or (keys > labels and not all(spans))):
            return grouping.known
    if not all(spans):
        raise InputError(
            "give age groups such as 5-9 and 65+, or every label of one of the groupings."
        )
    years = people.ages.years
    reach = 0 if people.ages.widths is None else people.ages.widths / 2
    codes = np.full(len(years), np.nan)
    for place, span in enumerate(filter(None, spans)):
        start, finish = int(span[1]), np.inf if span[3] else int(span[2] or span[1]) + 1
        inside = (years - reach >= start) & (years < finish) & (years + reach <= finish)
        if not np.isnan(codes[inside]).all():
            raise InputError("that age group overlaps another.", values=[span[0]])
        codes[inside] = place
    outside = years[np.isnan(codes) & ~np.isnan(years) & (people.analysed > 0)]
    if len(outside):
        raise InputError(f"no age group holds those aged {int(outside.min())}. Add or widen one.")
    return Labels(codes, list(population))
