"""Columns whose headings fit a role, but whose cells suggest that they mean something else.

Naming a column with --column settles each doubt.
"""

from collections.abc import Mapping

import numpy as np

from tbxl.roles import GROUPS
from tbxl_udfs import kinds
from tbxl_udfs.cells import filled_length
from tbxl_udfs.recognition import Suggestion
from tbxl_udfs.recognition.names import Naming, namer_of
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import table_roles
from tbxl_workbook.importing.layouts import Layout
from tbxl_workbook.importing.questions import Question, column_option
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table

_FEWEST_ROWS = 5


def settle(table: Table, layout: Layout, found: Mapping[str, Suggestion], request: Request) -> None:
    _check_empty_columns(table, layout)
    for role, suggestion in found.items():
        is_told = suggestion.column is None or role == "result"
        for at in suggestion.others if is_told and role not in GROUPS else ():
            if at not in table.positions.values():
                reason = suggestion.reason if suggestion.column is None else "another was preferred"
                table.remark_on(role, at, reason)
    if "count" not in request.columns:
        _ask_for_lost_counts(table)
    if "cluster" in table.cells and "cluster" not in request.columns:
        _ask_about_repeated_clusters(table)


def _check_empty_columns(table: Table, layout: Layout) -> None:
    for role in [role for role, cells in table.cells.items() if not filled_length(cells)]:
        column = table.header.describe(table.positions[role])
        if role == "count" or layout.lacks(table.cells.keys() - {role}):
            raise Refused(f"{table.header.tab.place}: {column} is empty. Fill it in, or delete it.")
        table.remarks.append(f"{column} is empty.")


def _ask_for_lost_counts(table: Table) -> None:
    """Each size once and in order is a frequency table, whatever its counts are called."""
    role = next((role for role in ("size", "result") if role in table.cells), None)
    if role is None or "count" in table.cells or not _FEWEST_ROWS <= len(table.rows) <= 200:
        return
    steps = np.diff(kinds.SIZE_CLASS.read(table.cells[role]).values)
    if np.count_nonzero(steps > 0) < len(steps) - 1 or (steps <= 0).any():
        return
    header = table.header
    used = [at for role, at in table.positions.items() if not role.startswith("was_")]
    unused = [
        at
        for at, column in enumerate(header.columns)
        if column.heading and at not in used and column.contents.is_numeric
    ]
    if unused:
        unused.sort(key=lambda at: -header.columns[at].contents.numbers.sum())
        raise Question(
            f"{header.tab.place} has each size once, like a frequency table. Which column has the "
            "numbers of people (not percentages)?",
            [
                *(column_option(header, "count", at) for at in unused[:7]),
                column_option(header, "count", None, "none: each row is one person"),
            ],
        )


def _ask_about_repeated_clusters(table: Table) -> None:
    """Schools that are numbered within districts would be merged."""
    header, namer = table.header, namer_of(table_roles.COUNTS)
    own = [table.positions[role] for role in ("cluster", "stratum") if role in table.cells]
    for at, name in enumerate(header.headings):
        claims = [namer.claims(name).get(role) for role in ("area", "country")]
        if at in own or not any(claim and claim.naming is Naming.USUALLY for claim in claims):
            continue
        labels = np.column_stack([kinds.LABEL.read(table.column(i)).values for i in (at, *own)])
        units = np.unique(labels[~np.isnan(labels).any(axis=1)], axis=0)
        if len(units) == len(np.unique(units[:, 1:], axis=0)):
            continue
        cluster = table.heading("cluster")
        if own[0] in table.guessed:
            table.set_aside("cluster", f'the same one stands under more than one "{name}"')
            return
        raise Question(
            f'{header.tab.place}: the same "{cluster}" stands under more than one "{name}". If '
            f'they are different clusters, give each its own name; or, if every "{name}" was '
            f'sampled, add --column stratum="{name}".',
            [
                column_option(header, "stratum", at, "they differ, and every one was sampled"),
                column_option(header, "cluster", own[0], "they are the same clusters"),
            ],
        )
