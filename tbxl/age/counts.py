"""Prepare a table of counts by age for `arti_fit` or `risk_history`."""

from functools import partial
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core.limits import wilson
from tbxl.core.tables import Table, limit_columns
from tbxl.inputs.tables.count_rows import CountRows, disagreement, one_cell, total_among
from tbxl.inputs.tables.frames import count_rows
from tbxl.typing import Floats
from tbxl.wording import age_curves as say

COLUMNS = (
    *("Mean age", "Tested", *limit_columns("Prevalence"), "Later prevalence"),
    *("Infected", "Survey year", "Note"),
)

_OTHER_YEAR = "the year of birth plus the age does not equal the survey year. Check all three."


def age_table(
    data: Any = None,
    *,
    age_group: Any = None,
    mean_age: Any = None,
    tested: Any = None,
    infected: Any = None,
    prevalence: Any = None,
    later: Any = None,
    survey_year: Any = None,
    birth_year: Any = None,
    method: str = "midpoint",
    design_effect: float = 1.0,
    level: float = 0.95,
    pool: bool = True,
    units: str | None = None,
) -> Table:
    """Return the mean age, prevalence and Wilson's confidence interval of each row of a table.

    Parameters
    ----------
    data, age_group, mean_age, tested, infected, prevalence, survey_year
        As for `survey_risks`: columns, or names of columns in ``data``.
    later : optional
        The prevalence at the same age in a later survey.
    birth_year : optional
        In place of the survey year, which is then this year plus the mean age.
    method : {"midpoint", "geometric"}, optional
        The age of a group, as in `mean_age`.
    design_effect, level : float, optional
        For the limits.
    pool : bool, optional
        Whether rows of one survey that repeat an age, such as boys and girls, become one.
    units : str, optional
        As for `survey_risks`.

    Returns
    -------
    Table
        One row for each input row. "Survey year" is filled only if the rows are of several
        surveys: they are then for `risk_history`, and otherwise for `arti_fit`. A row that cannot
        be used has no figures, and its note says why.

    Examples
    --------
    >>> table = age_table(age_group=[(5, 10), (5, 10)], tested=[100, 300], infected=[4, 16])
    >>> table["Mean age"], table["Prevalence"]
    ([7.5, nan], [0.05, nan])
    """
    ages = {"age_group": age_group, "mean_age": mean_age}
    figures = {"tested": tested, "infected": infected, "prevalence": prevalence}
    others = {"later": later, "survey_year": survey_year, "birth_year": birth_year}
    rows = count_rows("ages", data, ages | figures | others, units)
    # An age with no figures is left out.
    rows.used &= ~np.isnan([rows[role] for role in figures]).all(axis=0)
    age, share, year = rows.without_faults(partial(_read, method=method))
    notes = [
        [say.AT_AGE(age=years, note=note) for note in disagreement(stated, counted)]
        for years, stated, counted in zip(age, rows["prevalence"], share, strict=True)
    ]
    dated = np.flatnonzero(~np.isnan(year))
    if len(dated) and not _are_several(year):
        notes[dated[0]].append(say.ONE_SURVEY())
        year = np.full(rows.length, np.nan)

    people, after = rows["tested"], rows["later"]
    for members in _same_age_and_year(age, year, people * share):
        total = total_among(people[members])
        if total is not None:
            notes[members[total]].append(say.TOTAL())
            share[members.pop(total)] = np.nan
        if pool and np.isnan(year).all():
            for row in members:
                notes[row].append(say.POOLED())
            _pool(members, age, people, share, after)
    for row in _overlapping(rows, year)[:1]:
        notes[row].insert(0, say.OVERLAP())

    limits = wilson(share, people / check.design_effects(design_effect), level)
    people = np.where(np.isnan(share), np.nan, people)
    numbers = np.column_stack([age, people, share, *limits, after, share * people, year])
    numbers[np.isnan(share) & ~np.isnan(year)] = np.nan
    for row, fault in rows.faults.items():
        notes[row] = [fault]
    lines = zip(numbers.tolist(), notes, strict=True)
    return Table(COLUMNS, [[*line, one_cell(own)] for line, own in lines])


def _read(rows: CountRows, method: str) -> tuple[Floats, Floats, Floats]:
    """Check the rows, and return the mean age, the prevalence and the survey year of each."""
    age, share = rows.ages(method), rows.prevalences()
    rows.require(age > 0, "mean_age", "give a mean age or an age group.")
    rows.require_figure(share, "give the numbers tested and infected, or a prevalence.")
    check.proportions(rows["later"], "later")
    stated = check.years(rows["survey_year"], "survey_year")
    of_cohort = check.years(rows["birth_year"], "birth_year") + age
    leeway = 1.5 + np.nan_to_num(np.diff(rows["age_group"]).ravel()) / 2
    rows.require(~(np.abs(stated - of_cohort) > leeway), "birth_year", _OTHER_YEAR)
    year = np.where(rows.used, np.where(np.isnan(stated), of_cohort, stated), np.nan)
    if _are_several(year):
        rows.require(
            ~np.isnan(year), "survey_year", "give this row's survey year, or its year of birth."
        )
        if (~np.isnan(rows["tested"])).any():
            rows.require(
                ~np.isnan(rows["tested"]),
                "tested",
                "give the number tested in every row, so that the surveys can be compared.",
            )
    return age, share, year


def _are_several(years: Floats) -> bool:
    """Tell whether the rows are of several surveys, which means dates at least a year apart."""
    known = years[~np.isnan(years)]
    return bool(len(known) and np.ptp(known) > 1 - 1e-6)


def _same_age_and_year(ages: Floats, years: Floats, infected: Floats) -> list[list[int]]:
    """Return the groups of two or more rows that have counts, and the same age and year."""
    alike: dict[tuple[float, float], list[int]] = {}
    for row in np.flatnonzero(~np.isnan(infected)).tolist():
        alike.setdefault((ages[row], np.nan_to_num(years[row])), []).append(row)
    return [members for members in alike.values() if len(members) > 1]


def _pool(members: list[int], age: Floats, people: Floats, share: Floats, later: Floats) -> None:
    """Pool the ``members`` rows into the first of them, in place. The others become NaN."""
    first, *others = members
    for shares in (share, later):
        shares[first] = np.average(shares[members], weights=people[members])
    people[first] = people[members].sum()
    for values in (age, people, share, later):
        values[others] = np.nan


def _overlapping(rows: CountRows, years: Floats) -> list[int]:
    """Return the rows whose age group contains the start or end of another in the same survey."""
    grouped = np.flatnonzero(rows.used & np.isnan(rows["mean_age"]))
    groups, survey = rows["age_group"][grouped], np.nan_to_num(years[grouped])
    return [
        row
        for row, (start, finish), year in zip(grouped.tolist(), groups, survey, strict=True)
        if ((groups > start) & (groups < finish))[survey == year].any()
    ]
