"""Reads the line list of a filled template: People and Setup, or the one sheet of format 1."""

from dataclasses import replace
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from tbxl import InputError
from tbxl.report.analysis import ASSUMED_REVERSION
from tbxl.roles import GROUPS, ROLES
from tbxl_udfs import kinds
from tbxl_udfs.cells import filled_length, is_blank, label_text
from tbxl_udfs.sheet_functions.report.setup import TOP_ROWS, Top, distinct
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import preparation
from tbxl_workbook.importing.line_list import pin_roles
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import Tab
from tbxl_workbook.model import Data, Field, Origin
from tbxl_workbook.sheets import people, setup

_FIELDS = {field.role: field for field in (*people.FORM.fields, *people.FORM.settings)}
_FIRST_COLUMNS = ("result", "age", "birth", "test_date", "cluster", "stratum", "weight", "scar")
_FIRST_SETTINGS = ("cutoff", "mode", "reversion", "scarred", "level")
_GROUP_NAMES = {role: f"name_{n}" for n, role in enumerate(GROUPS, 1)}

# People as format 1 had it: fixed columns, with the settings above them.
FIRST_FORMAT = replace(
    people.FORM,
    title="Line list: one row a person",
    fields=tuple(
        replace(_FIELDS[role], heading="Weight") if role == "weight" else _FIELDS[role]
        for role in (*_FIRST_COLUMNS, "sex", "reader", *GROUPS, "count")
    ),
    settings=(
        *(_FIELDS[role] for role in _FIRST_SETTINGS),
        *(Field(key, f"Name of group {key[-1]}", kinds.LABEL) for key in _GROUP_NAMES.values()),
    ),
    results_on=None,
)


def from_first_format(data: Data) -> Data:
    """The same columns under headings, with each one's role chosen."""
    names = {role: data.settings.pop(key, None) for role, key in _GROUP_NAMES.items()}
    headings = distinct(names.get(role) or ROLES[role].label for role in data.columns)
    data.headings = dict(zip(data.columns, headings, strict=True))
    # Format 1 came with this assumption filled in. Left empty, it is made only for the young.
    if data.settings.get("reversion") == ASSUMED_REVERSION:
        data.settings["reversion"] = None
    # An empty sheet keeps no choices, so that a file pasted into it is recognised.
    if data.columns:
        pin_roles(data, {role: role for role in data.columns})
    return data


def with_people(data: Data, tab: Tab, setup_tab: Tab, request: Request) -> list[str]:
    """Add all of People's columns, and Setup's choices, to its settings. Returns remarks."""
    choices = _beside_roles(setup_tab, setup.CHOICE_HEADING)
    missing = _beside_roles(setup_tab, setup.MISSING_HEADING)
    data.settings |= {setup.CHOICE.format(role): cell for role, cell in choices.items()}
    data.settings |= {setup.MISSING.format(role): cell for role, cell in missing.items()}
    data.settings["population"] = _population(setup_tab)
    if not any(map(filled_length, tab.rows)):
        return []
    stated_row = data.settings.get(setup.HEADINGS_ROW.role)
    try:
        pasted = Top.of(tab.rows[:TOP_ROWS], stated_row)
        positions = {r: found.column for r, found in pasted.suggestions(choices).items()}
    except InputError as error:
        raise Refused(f"{tab.place}: {error}") from None
    in_use = {role: at for role, at in positions.items() if at is not None}
    length = max(
        map(filled_length, (tab.column(at, pasted.row + 1) for at in range(len(pasted.headings))))
    )
    rows = range(pasted.row + 2, pasted.row + 2 + length)
    places = {role: (at + 1, pasted.headings[at]) for role, at in in_use.items()}
    settings = data.origin.settings if data.origin else {}
    data.origin = Origin(tab.place, rows, places, settings)

    role_at = {at: role for role, at in reversed(in_use.items())}
    for at, heading in enumerate(pasted.headings):
        key = role_at.get(at, f"column {xl_col_to_name(at)}")
        cells = tab.column(at, pasted.row + 1)[:length]
        data.columns[key] = [None if is_blank(cell) else cell for cell in cells]
        data.headings[key] = heading
    used = {role: data.columns[role] for role in role_at.values()}
    remarks = preparation.apply(used, data.origin, request)
    data.columns |= used
    if stated_row:
        data.settings[setup.HEADINGS_ROW.role] = 1
    if pasted.row:
        remarks.append(f'Not carried over: the rows above the headings of "{tab.name}".')
    listed = ", ".join(f'{role} = "{heading}"' for role, (_, heading) in places.items())
    return [f"Columns: {listed}.", *remarks]


def _beside_roles(tab: Tab, heading: str) -> dict[str, Any]:
    """Each role's cell in the column of this heading, found by the role's label."""
    corner = _find(tab, heading)
    if corner is None:
        raise Refused(f'{tab.place} has lost its cell "{heading}". Put it back.')
    rows = {role: _find(tab, ROLES[role].label, corner[0] + 1, 1) for role in ROLES}
    return {
        role: label_text(tab.cell(found[0], corner[1])) or None
        for role, found in rows.items()
        if found
    }


def _find(tab: Tab, text: str, top: int = 0, columns: int | None = None) -> tuple[int, int] | None:
    rows = enumerate((cells[:columns] for cells in tab.rows[top:]), top)
    return next(((row, cells.index(text)) for row, cells in rows if text in cells), None)


def _population(tab: Tab) -> list[list[Any]]:
    corner = _find(tab, setup.POPULATION[0])
    if corner is None:
        return []
    columns = (tab.column(corner[1] + side, corner[0] + 1) for side in (0, 1))
    return [list(row) for row in zip(*columns, strict=True) if not all(map(is_blank, row))]
