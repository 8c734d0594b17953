"""Reads the parts of a filled template that differ in earlier formats."""

from dataclasses import replace

from tbxl.inputs import kinds
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.roles import GROUPS, ROLES
from tbxl.report.analysis import ASSUMED_REVERSION
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import Tab
from tbxl_workbook.importing.template.people import read_line_list
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import people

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
    results_on="",
)


def from_first_format(data: Data, tab: Tab, request: Request) -> tuple[Data, list[str]]:
    """Convert the line list of format 1 to the current format. Return it with any remarks.

    The columns stay the same. Each gets a heading, and is chosen for its role.
    """
    names = {role: data.settings.pop(key, None) for role, key in _GROUP_NAMES.items()}
    # Format 1 had this value filled in. If the cell is blank, it is assumed only for the young.
    if data.settings.get("reversion") == ASSUMED_REVERSION:
        data.settings["reversion"] = None
    if not data.columns or not data.origin:
        return data, []
    chosen: dict[str, int | None] = dict.fromkeys(ROLES)
    header = Header.at(tab, data.origin.rows[0] - 2)
    for role in data.columns:
        chosen[role] = at = data.origin.columns[role][0] - 1
        header.headings[at] = names.get(role) or ROLES[role].label
    return read_line_list(header, chosen, data, request, version=1)


def as_in_format(form: Form, version: int) -> Form:
    """Return a form with the columns, settings and headings that it had in this format."""

    def as_then(fields: tuple[Field, ...]) -> tuple[Field, ...]:
        return tuple(
            replace(field, heading=field.formerly) if version == 1 and field.formerly else field
            for field in fields
            if field.since <= version
        )

    return replace(form, fields=as_then(form.fields), settings=as_then(form.settings))
