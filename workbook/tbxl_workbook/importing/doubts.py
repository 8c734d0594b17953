"""Columns whose headings fit a role, but whose cells suggest that they mean something else.

Naming a column with --column settles each doubt.
"""

import numpy as np

from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.cells import filled_length
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.headings import roles_of, words_of
from tbxl_workbook.importing.layouts import Layout
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table
from tbxl_workbook.importing.vocabulary import HEIGHT

_FEWEST_ROWS = 5
_KILOGRAMS = (2, 200)


def settle(table: Table, layout: Layout, request: Request) -> None:
    _check_empty_columns(table, layout)
    if "count" not in request.columns:
        _drop_row_numbers(table)
        _refuse_lost_counts(table)
    if "weight" in table.cells and "weight" not in request.columns:
        _refuse_body_weight(table)
    if "cluster" in table.cells and "cluster" not in request.columns:
        _refuse_repeated_clusters(table)


def _check_empty_columns(table: Table, layout: Layout) -> None:
    for role in [role for role, cells in table.cells.items() if not filled_length(cells)]:
        column = table.header.describe(table.positions[role])
        if role == "count" or layout.lacks(table.cells.keys() - {role}):
            raise Refused(f"{table.header.tab.place}: {column} is empty. Fill it in, or delete it.")
        table.remarks.append(f"{column} is empty.")


def _drop_row_numbers(table: Table) -> None:
    """A column headed "No" may number the people, and not count them."""
    if "count" not in table.cells or len(table.rows) < _FEWEST_ROWS:
        return
    numbers = kinds.COUNT.read(table.cells["count"]).values
    known = numbers[~np.isnan(numbers)]
    # Real counts of so many rows would have ties.
    untied = len(np.unique(known)) > max(0.95 * len(known), 100)
    if (np.diff(numbers) == 1).all() or untied:
        name = table.heading("count")
        table.remarks.append(
            f'"{name}" seems to number the rows. If it counts people, add --column count="{name}".'
        )
        table.drop("count")


def _refuse_lost_counts(table: Table) -> None:
    """Each size once and in order is a frequency table, whatever its counts are called."""
    role = next((role for role in ("size", "result") if role in table.cells), None)
    if role is None or "count" in table.cells or not _FEWEST_ROWS <= len(table.rows) <= 200:
        return
    steps = np.diff(kinds.SIZE_CLASS.read(table.cells[role]).values)
    if np.count_nonzero(steps > 0) < len(steps) - 1 or (steps <= 0).any():
        return
    used = [at for role, at in table.positions.items() if not role.startswith("was_")]
    for at, name in reversed(list(enumerate(table.header.headings))):
        if name and at not in used and _numbers(table, at) is not None:
            raise Refused(
                f"{table.header.tab.place} has each size once, like a frequency table. Name the "
                f'column of people (not percentages), as in --column count="{name}". '
                "If each row is one person, add --column count=."
            )


def _refuse_body_weight(table: Table) -> None:
    """A bare "weight" may be kilograms: beside a height, or if each child has her own."""
    name, values = table.heading("weight"), _numbers(table, table.positions["weight"])
    measured = any(HEIGHT & set(words_of(heading)) for heading in table.header.headings)
    if values is not None and _KILOGRAMS[0] <= values.min() <= values.max() <= _KILOGRAMS[1]:
        clusters = table.cells.get("cluster", [None] * len(table.rows))
        kinds_of_people = len(set(zip(clusters, table.cells["weight"], strict=True)))
        measured |= kinds_of_people > 5 * len(set(clusters))
    if measured and len(words_of(name)) == 1:
        raise Refused(
            f'{table.header.tab.place}: "{name}" could be body weight. If it is the '
            f'sampling weight, add --column weight="{name}"; if not, add --column weight=.'
        )


def _refuse_repeated_clusters(table: Table) -> None:
    """Schools that are numbered within districts would be merged."""
    areas = [
        at
        for at, name in enumerate(table.header.headings)
        if roles_of(name) & {"area", "country"} and at not in table.positions.values()
    ]
    own = [table.positions[role] for role in ("cluster", "stratum") if role in table.cells]
    for at in areas:
        labels = np.column_stack([kinds.LABEL.read(table.column(i)).values for i in (at, *own)])
        units = set(map(tuple, labels[~np.isnan(labels).any(axis=1)].tolist()))
        if len(units) > len({unit[1:] for unit in units}):
            cluster, area = table.heading("cluster"), table.header.headings[at]
            raise Refused(
                f'{table.header.tab.place}: the same "{cluster}" stands under more than one '
                f'"{area}". If they are different clusters, give each its own name; or, if every '
                f'"{area}" was sampled, add --column stratum="{area}". If they are the same, add '
                f'--column cluster="{cluster}".'
            )


def _numbers(table: Table, column: int) -> Floats | None:
    reading = kinds.NUMBER.read(table.column(column))
    return None if reading.faults or reading.blank.all() else reading.values[~reading.blank]
