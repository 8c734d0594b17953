"""The one reader of tables of counts. The command, the sheets and Python all come through here.

Each function changes a `RoleColumns` as it goes, and returns plain cells by role. A faulty cell
stays as text, so that its own row alone is refused later.
"""

from typing import Any

import numpy as np

from tbxl.core.text import folded, label_text
from tbxl.inputs import kinds
from tbxl.inputs.questions import Question
from tbxl.inputs.spelling.ages import open_start
from tbxl.inputs.tables import cleaning, published
from tbxl.inputs.tables.cleaning import KINDS
from tbxl.inputs.tables.count_rows import CountRows, pools_of_sexes
from tbxl.inputs.tables.numbers import Numbers
from tbxl.inputs.tables.role_columns import RoleColumns, TableSettings
from tbxl.inputs.values.cells import is_blank

AGES = ("age", "age_group", "mean_age", "age_min", "age_max")
PLACES = ("country", "area")
TIMES = ("survey_year", "year_min", "year_max")
_EVERY_AGE = {"all", "any", "tous", "todos", "todas"}

CellsByRole = dict[str, list[Any]]


def list_of_surveys(table: RoleColumns, settings: TableSettings) -> CellsByRole:
    """Read a table with one row for each survey."""
    _tidy(table, settings)
    _leave_out(table, "a list of surveys", "later", "birth_year")
    return cells_with_faults(table, settings)


def age_table(table: RoleColumns, settings: TableSettings) -> CellsByRole:
    """Read a table with one place's ages in its rows."""
    _tidy(table, settings)
    _pass_over_ageless(table)
    _count_nobody_twice(table)
    for role in (*PLACES, "criterion", "sex"):
        if table.distinct(role) > 1:
            table.remarks.append(
                f'All rows are pooled into one age curve, whatever their "{table.heading(role)}".'
            )
    unused = (*PLACES, "criterion", "sex", "design_effect", "risk", "lower", "upper")
    _leave_out(table, "an age table", *unused)
    if "survey_year" in table.cells and "birth_year" in table.cells:
        table.drop("birth_year")
    return cells_with_faults(table, settings)


def curves_of_areas(table: RoleColumns, settings: TableSettings) -> CellsByRole:
    """Read the ages of several areas, as each row's area, exact age and prevalence."""
    _tidy(table, settings)
    _pass_over_ageless(table)
    _count_nobody_twice(table)
    if table.distinct("sex") > 1 and {"tested", "infected"} <= table.cells.keys():
        _pool_sexes(table)
    unused = ("survey_year", "birth_year", "criterion", "sex", "design_effect", "later", "risk")
    _leave_out(table, "the curves of areas", *unused, "lower", "upper")
    cells = published.plain_cells(table, settings.units)

    roles = "age_group", "mean_age", "tested", "infected", "prevalence"
    numbers = Numbers({role: cells[role] for role in roles if role in cells})
    for row, fault in numbers.faults.items():
        raise table.fault(fault.role, row, fault.wanted)
    rows = CountRows(None, dict.fromkeys(roles) | numbers.columns)
    ages, prevalences = rows.ages(), rows.prevalences()
    has_figure = ~np.isnan(prevalences)
    rows.require(~has_figure | ~np.isnan(ages), "mean_age", "give a mean age or an age group.")

    sources = {"area": ["country"], "age": roles[:2], "prevalence": ["infected"]}
    for role in sources.keys() - table.cells.keys():
        source = next(source for source in sources[role] if source in table.cells)
        table.derive(role, source, table.cells[source])
    places = zip(*(cells[role] for role in PLACES if role in cells), strict=True)
    return {
        "area": [": ".join(filter(None, parts)) or None for parts in places],
        "age": cleaning.as_cells(np.where(has_figure, ages, np.nan)),
        "prevalence": cleaning.as_cells(prevalences),
    }


def cells_with_faults(
    table: RoleColumns, settings: TableSettings, must_be_readable: bool = True
) -> CellsByRole:
    """Return plain cells, with each faulty one as it was.

    If ``must_be_readable``, a table with faults in over half its rows is refused.
    """
    faulty = {
        (role, row): table.cells[role][row]
        for role, kind in KINDS.items()
        if role in table.cells and kind is not kinds.AGE_GROUP
        for row in kind.read(table.cells[role]).faults
    }
    if must_be_readable and len({row for _, row in faulty}) > len(table.rows) / 2:
        faulty = {}
    for role, row in faulty:
        table.cells[role][row] = None
    cells = published.plain_cells(table, settings.units)
    for (role, row), cell in faulty.items():
        if role in cells:
            table.cells[role][row], cells[role][row] = cell, label_text(cell)
    return cells


def _tidy(table: RoleColumns, settings: TableSettings) -> None:
    """Do what every kind of table needs: clean it, split its cells and find its ages."""
    cleaning.prepare(table, settings)
    published.take_apart(table, settings)
    _classify_bare_age(table)
    if {"tested", "infected"} <= table.cells.keys() and "infected" not in settings.named:
        _refuse_classes(table)
    if settings.age is None:
        return
    if own := table.cells.keys() & set(AGES):
        table.remarks.append(f'The age given had no effect: "{table.heading(min(own))}" has ages.')
    else:
        table.derive("mean_age", next(iter(table.cells)), [settings.age] * len(table.rows))


def _classify_bare_age(table: RoleColumns) -> None:
    """Treat a column called just "age" as mean ages if any has decimals, or else as age groups."""
    if "age" not in table.cells:
        return
    numbers = kinds.NUMBER.read(table.cells["age"]).values
    exact = (np.nan_to_num(numbers) % 1).any()
    role = "mean_age" if exact else "age_group"
    if role in table.cells:
        role = "age_group" if exact else "mean_age"
    if role in table.cells:
        table.drop("age")
        return
    if not np.isnan(numbers).all():
        meaning = "the exact mean age" if role == "mean_age" else "age at last birthday"
        table.remarks.append(f'"{table.heading("age")}" is read as {meaning}.')
    table.rename("age", role)


def _refuse_classes(table: RoleColumns) -> None:
    """Raise a `Question` if the "infected" counts of each survey add up to its number tested.

    Such rows divide a survey's people into classes, such as by size of reaction. They do not count
    the infected.
    """
    keys = table.keys(*PLACES, *TIMES, *AGES, "birth_year", "sex", "tested")
    tested, counts = (kinds.COUNT.read(table.cells[role]).values for role in ("tested", "infected"))
    rows_of: dict[Any, list[int]] = {}
    for row, key in enumerate(keys):
        rows_of.setdefault(key, []).append(row)
    shared_out = [
        rows for rows in rows_of.values() if len(rows) > 1 and counts[rows].sum() == tested[rows[0]]
    ]
    if 2 * sum(map(len, shared_out)) > len(keys):
        first, *_, last = (table.rows[row] for row in shared_out[0])
        raise Question(
            f'in rows {first} to {last}, "{table.heading("infected")}" '
            f'adds up to "{table.heading("tested")}". So it counts the people in each class of '
            "one survey, and not the infected. Give each survey one row, with its number infected."
        )


def _count_nobody_twice(table: RoleColumns) -> None:
    """Leave out the rows for each sex if there is a row for both, as a list of surveys does."""
    if "sex" not in table.cells:
        return
    keys = table.keys(*PLACES, *TIMES, *AGES, "birth_year", "criterion")
    sexes, blank = list(map(label_text, table.cells["sex"])), np.full(len(keys), np.nan)
    tested = kinds.COUNT.read(table.cells["tested"]).values if "tested" in table.cells else blank
    pools = pools_of_sexes(keys, sexes, blank, tested, np.ones(len(keys), bool))
    parts = (row for rows, total in pools if total is not None for row in rows if row != total)
    table.pass_over(dict.fromkeys(parts, "counted in the row for both sexes"))


def _pass_over_ageless(table: RoleColumns) -> None:
    """Leave out totals, and open groups such as "65+" with no mean age: a curve cannot use them."""
    groups = table.cells.get("age_group", [])
    means = table.cells.get("mean_age", [None] * len(groups))
    reasons = {}
    for row in kinds.AGE_GROUP.read(groups).faults:
        if folded(label_text(groups[row])) in _EVERY_AGE:
            reasons[row] = "a total"
        elif is_blank(means[row]) and open_start(folded(label_text(groups[row]))) is not None:
            reasons[row] = "an open age group, with no mean age"
    if len(reasons) < len(table.rows):
        table.pass_over(reasons)


def _pool_sexes(table: RoleColumns) -> None:
    """Add up the counts of the sexes within each place and age."""
    keys = table.keys(*PLACES, *AGES)
    first = {key: row for row, key in reversed(list(enumerate(keys)))}
    into = np.array([first[key] for key in keys])
    for role in ("tested", "infected"):
        counts = table.read(role, kinds.COUNT).values
        table.cells[role] = cleaning.as_cells(np.bincount(into, counts, len(keys)).astype(float))
    if "prevalence" in table.cells:
        table.drop("prevalence")
    table.keep(sorted(first.values()))
    table.remarks.append(f'Rows that differ only in "{table.heading("sex")}" are added together.')


def _leave_out(table: RoleColumns, kind: str, *roles: str) -> None:
    """Drop the roles that this kind of table does not use, so that they are not listed as used."""
    for role in table.cells.keys() & roles:
        if role in ("later", "design_effect"):
            remedy = " Give it as a setting instead." if role == "design_effect" else ""
            table.remarks.append(f'"{table.heading(role)}" has no part in {kind}.{remedy}')
        table.drop(role)
