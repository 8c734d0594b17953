"""The prevalence and annual risk of each survey in a list (Cauthen, Pio and ten Dam 1988)."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core.limits import normal_quantile, wilson
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns
from tbxl.core.text import folded
from tbxl.inputs.tables.count_rows import (
    CountRows,
    as_printed,
    disagreement,
    one_cell,
    pools_of_sexes,
)
from tbxl.inputs.tables.frames import count_rows
from tbxl.risk.annual import arti, expected_prevalence, risk_year
from tbxl.typing import Bools, Floats
from tbxl.wording import trends as say

COLUMNS = (
    *("Area", *limit_columns("Prevalence"), *limit_columns("ARTI")),
    *("Risk year", "Survey year", "Mean age", "Tested", "Design effect", "Note"),
    *("Criterion", "Effective size", "Design effect assumed"),
)
NO_AREA = "(no area)"
_PUBLISHED_LEVEL = 0.95
# A higher annual risk is more likely to be a mistake in the age or the prevalence than to be real.
_HIGHEST_LIKELY_RISK = 0.25
# The words by which a criterion names an estimator of infection.
_ESTIMATORS = {
    "mirror": re.compile("mirror|miroir|espejo|espelho|nyboe"),
    "mixture": re.compile("mixture|melange|mezcla|mistura"),
}


@dataclass
class _Surveys:
    """The figures of a list of surveys, with one element per row.

    A risk with no age is stored as the prevalence after one year. ``size`` is the effective sample
    size. ``lower`` and ``upper`` are the confidence limits that the user gave.
    """

    age: Floats
    prevalence: Floats
    tested: Floats
    size: Floats
    lower: Floats
    upper: Floats
    design_assumed: Bools
    notes: list[list[Note]]


def survey_risks(
    data: Any = None,
    *,
    country: Any = None,
    area: Any = None,
    survey_year: Any = None,
    age_group: Any = None,
    mean_age: Any = None,
    tested: Any = None,
    infected: Any = None,
    prevalence: Any = None,
    design_effect: Any = None,
    risk: Any = None,
    lower: Any = None,
    upper: Any = None,
    criterion: Any = None,
    sex: Any = None,
    level: float = 0.95,
    units: str | None = None,
) -> Table:
    """Compute each survey's prevalence and annual risk, with confidence intervals, row by row.

    Every argument but ``data``, ``level`` and ``units`` is a column, or its name in ``data``.

    Parameters
    ----------
    data : data frame or mapping of columns, optional
        A column with the name of an argument is used for that argument, unless another is given.
        Otherwise the table is read as the command reads it, so "Mean age", "Prevalence (%)" and
        "12/300" are understood.
    country, area : optional
        Together they name the area.
    survey_year : optional
        The midpoint of the survey: 1975.5 for the year 1975.
    age_group, mean_age
        The exact mean age, or else the exact ends of a group: (5, 10) for 5 to 9 years.
    tested, infected, prevalence, risk
        Counts are preferred to a prevalence, and that to a published annual risk.
    design_effect : optional
        A blank is taken as 1, and the note says so.
    lower, upper : optional
        The 95% limits of the prevalence, or of the risk where only that is given.
    criterion : optional
        Who counted as infected, such as "10 mm".
    sex : optional
        Rows that differ in sex alone are pooled into the first of them.
    level : float, optional
        The confidence level.
    units : {"percent", "fraction", "per-1000", "per-100000"}, optional
        How the prevalences and risks in ``data`` are written, where their heading does not say.

    Returns
    -------
    Table
        What `area_trends` takes. A row that cannot be used has no figures, and its note says why.

    Notes
    -----
    Limits are Wilson's on the effective size, tested / design effect. Given limits L and U are kept
    as they are, and their effective size is that at which Wilson's would be as wide:
    (z·(√(L(1 - L)) + √(U(1 - U))) / (U - L))².

    Examples
    --------
    >>> table = survey_risks(mean_age=[7.5], prevalence=[0.08], lower=[0.055], upper=[0.105])
    >>> print(*(f"{table[name][0]:.2%}" for name in ("ARTI", "ARTI lower", "ARTI upper")))
    1.11% 0.75% 1.47%
    """
    check.level(level)
    labels = {"country": country, "area": area, "criterion": criterion, "sex": sex}
    when = {"survey_year": survey_year, "age_group": age_group, "mean_age": mean_age}
    counts = {"tested": tested, "infected": infected, "design_effect": design_effect}
    shares = {"prevalence": prevalence, "risk": risk, "lower": lower, "upper": upper}
    rows = count_rows("surveys", data, labels | when | counts | shares, units, labels)
    areas = [
        (": ".join(filter(None, parts)) or NO_AREA) if used else ""
        for used, *parts in zip(rows.used, rows.labels["country"], rows.labels["area"], strict=True)
    ]
    surveys = rows.without_faults(_read)
    _pool_sexes(rows, surveys, areas)
    return _table(rows, surveys, areas, level)


def survey_doubts(risk: float, criterion: str, design_assumed: bool) -> list[Note]:
    """Return the reasons not to quote one survey's risk or its confidence interval."""
    if risk > _HIGHEST_LIKELY_RISK:
        return [say.TOO_HIGH(risk=risk)]
    return [say.NOT_A_COUNT()] if design_assumed and estimator_in(criterion) else []


def named_areas(areas: Iterable[str], name: str) -> list[str]:
    """Return the area that has this name, or else those whose names contain it."""
    found = [area for area in areas if folded(name) in folded(area)]
    return [area for area in found if folded(area) == folded(name)] or found


def estimator_in(criterion: str) -> str | None:
    """Return "mirror" or "mixture", if a criterion names one of them."""
    text = folded(criterion)
    return next((name for name, words in _ESTIMATORS.items() if words.search(text)), None)


def _read(rows: CountRows) -> _Surveys:
    """Check the rows, and work out each survey's prevalence, effective size and notes."""
    check.years(rows["survey_year"], "survey_year")
    effect = check.design_effects(rows["design_effect"])
    age, observed = rows.ages(), rows.prevalences()
    stated_risk = check.proportions(rows["risk"], "risk")
    from_risk = np.isnan(observed) & ~np.isnan(stated_risk)
    rows.require(from_risk | ~np.isnan(age), "mean_age", "give a mean age or an age group.")
    years = np.nan_to_num(age, nan=1)
    share = np.where(from_risk, expected_prevalence(stated_risk, years), observed)
    rows.require_figure(share, "give the numbers tested and infected, a prevalence or a risk.")

    risk = arti(share, years)
    lower, upper, of_risk = _given_limits(rows, np.where(from_risk, np.nan, share), risk)
    lower, upper = (np.where(of_risk, expected_prevalence(x, years), x) for x in (lower, upper))
    has_limits = upper > lower
    counted = np.where(np.isnan(age), np.nan, rows["tested"]) / np.nan_to_num(effect, nan=1)
    size = np.where(has_limits, effective_size(lower, upper), counted)

    notes: list[list[Note]] = [[] for _ in range(rows.length)]
    for row in np.flatnonzero(rows.used):
        notes[row] += disagreement(rows["prevalence"][row], share[row])
        written, last_digit = as_printed(stated_risk[row])
        # Allow some difference, since a published risk comes from a rounded prevalence and age.
        if abs(stated_risk[row] - risk[row]) > last_digit + 0.05 * risk[row]:
            notes[row].append(say.OTHER_RISK(stated=written))
        if of_risk[row] and not from_risk[row]:
            notes[row].append(say.LIMITS_OF_RISK())
        if has_limits[row] and not np.isnan(effect[row]):
            notes[row].append(say.LIMITS_GIVEN())
    assumed = np.isnan(effect) & ~has_limits & ~np.isnan(size)
    return _Surveys(age, share, rows["tested"].copy(), size, lower, upper, assumed, notes)


def _given_limits(rows: CountRows, share: Floats, risk: Floats) -> tuple[Floats, Floats, Bools]:
    """Return the given confidence limits, and a mask of the rows where they belong to the risk.

    They belong to the risk if they enclose the risk and do not enclose the prevalence.
    """
    lower, upper = (check.proportions(rows[role], role) for role in ("lower", "upper"))
    neither = np.isnan(lower) & np.isnan(upper)
    rows.require(neither | ~np.isnan(lower), "lower", "give both confidence limits, or neither.")
    rows.require(neither | (upper > lower), "upper", "give a limit above the lower one.")
    rounding = 0.05 * (upper - lower)
    of_share, of_risk = ((x >= lower - rounding) & (x <= upper + rounding) for x in (share, risk))
    wanted = "the estimate lies outside these limits. Check them, and their units."
    rows.require(neither | of_share | of_risk, "lower", wanted)
    return lower, upper, of_risk & ~of_share


def effective_size(lower: Floats, upper: Floats, level: float = _PUBLISHED_LEVEL) -> Floats:
    """Return the number tested at which Wilson's interval of a prevalence is as wide as this."""
    spreads = np.sqrt(lower * (1 - lower)) + np.sqrt(upper * (1 - upper))
    with np.errstate(all="ignore"):
        return np.maximum((normal_quantile(level) * spreads / (upper - lower)) ** 2, 1)


def _pool_sexes(rows: CountRows, surveys: _Surveys, areas: list[str]) -> None:
    """Pool the rows that differ only in sex, in place.

    The first row gets the pooled figures, unless there is already a row for the total, which is
    then kept. The other rows are left blank.
    """
    sexes = rows.labels["sex"]
    years = np.nan_to_num(rows["survey_year"]).tolist()
    keys = list(zip(areas, years, rows.labels["criterion"], strict=True))
    for members, total in pools_of_sexes(keys, sexes, surveys.age, surveys.tested, rows.used):
        kept = members[0] if total is None else total
        if total is None:
            surveys.notes[kept].append(say.POOLED(sexes=[sexes[row] or "blank" for row in members]))
            _pool(surveys, members)
        for row in set(members) - {kept}:
            surveys.notes[row].append(say.POOLED_AWAY() if total is None else say.IN_TOTAL())
            areas[row], rows.used[row] = "", False


def _pool(surveys: _Surveys, members: list[int]) -> None:
    """Combine the rows ``members`` into the first of them.

    If the rows have proportions w of the people, the effective size is 1 / Σ(w² / size).
    """
    first, people = members[0], surveys.tested[members]
    if np.isnan(people).any():
        people = np.ones(len(members))
        surveys.notes[first].append(say.POOLED_EQUALLY())
    weights = people / people.sum()
    surveys.prevalence[first] = min(weights @ surveys.prevalence[members], 1)
    surveys.age[first] += weights @ (surveys.age[members] - surveys.age[first])
    surveys.size[first] = 1 / (weights**2 @ (1 / surveys.size[members]))
    surveys.tested[first] = surveys.tested[members].sum()
    surveys.design_assumed[first] = surveys.design_assumed[members].any()
    surveys.lower[first] = surveys.upper[first] = np.nan


def _table(rows: CountRows, surveys: _Surveys, areas: list[str], level: float) -> Table:
    """Build the table that `survey_risks` returns."""
    lower, upper = wilson(surveys.prevalence, surveys.size, level)
    if level == _PUBLISHED_LEVEL:
        given = ~np.isnan(surveys.lower)
        lower, upper = np.where(given, surveys.lower, lower), np.where(given, surveys.upper, upper)
    shares = np.array([surveys.prevalence, lower, upper])
    risks = arti(shares, np.nan_to_num(surveys.age, nan=1))
    shares[:, np.isnan(surveys.age)] = np.nan
    effect = np.where(np.isnan(surveys.age), np.nan, surveys.tested / surveys.size).round(12)
    effect = np.where(np.isnan(surveys.size), np.nan_to_num(rows["design_effect"], nan=1), effect)
    when = risk_year(rows["survey_year"], surveys.age), rows["survey_year"]
    figures = np.column_stack([*shares, *risks, *when, surveys.age, surveys.tested, effect])
    figures[~rows.used] = np.nan

    table = []
    for row, (area, criterion) in enumerate(zip(areas, rows.labels["criterion"], strict=True)):
        notes = [rows.faults[row]] if row in rows.faults else surveys.notes[row]
        precision = [np.nan, np.nan]
        if rows.used[row]:
            assumed = bool(surveys.design_assumed[row])
            doubts = survey_doubts(risks[0, row], criterion, assumed)
            notes = [*doubts, *notes, *_lacking(surveys, row)]
            precision = [float(surveys.size[row]), float(assumed)]
        table.append([area, *figures[row].tolist(), one_cell(notes), criterion, *precision])
    return Table(COLUMNS, table)


def _lacking(surveys: _Surveys, row: int) -> list[Note]:
    """Return a note if a survey has no age, no sample size or no design effect."""
    if np.isnan(surveys.age[row]):
        return [say.NO_AGE()]
    if np.isnan(surveys.size[row]):
        return [say.SURVEY_NO_LIMITS()]
    return [say.DESIGN_ASSUMED()] if surveys.design_assumed[row] else []
