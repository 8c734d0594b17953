"""Helpers for a table that the library has read: its cells' places, its flags and its summary."""

from collections.abc import Mapping
from typing import Any

from tbxl import InputError
from tbxl.core.text import label_text
from tbxl.inputs import kinds
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.questions import Question
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.recognition.names import Naming
from tbxl.inputs.roles import GROUPS
from tbxl.inputs.tables import cleaning
from tbxl.inputs.tables.role_columns import RoleColumns, TableSettings
from tbxl.inputs.tables.units import fractions
from tbxl.inputs.values.cell_reading import Label
from tbxl.inputs.values.cells import filled_length, is_blank
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.questions import Asked
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import Tab, place_of
from tbxl_workbook.model import Data, Field, Form, Origin
from tbxl_workbook.sheets.common import PREVALENCE_FIELDS

_MOST_UNUSED = 30


def origin_of(table: RoleColumns) -> Origin:
    """Return the place in the file of each of a table's cells."""
    columns = {role: (at + 1, table.title(role)) for role, at in table.positions.items()}
    cells = table.cells
    return Origin(place_of(table.header), table.rows, columns, {}, lambda role, i: cells[role][i])


def asked(table: RoleColumns, error: InputError) -> Refused:
    """Return the refusal or question for an error in a role's cells, with its place in the file."""
    if error.rows and not Question.of(error).answers:
        return origin_of(table).refuse(error.argument, error.rows[0], None, error.wanted)
    return Asked.of(table.placed(error), table.header)


def settings_of(request: Request) -> TableSettings:
    """Return the settings for reading a table, from the flags."""
    age = request.settings.get("age")
    mean_age = setting(age, PREVALENCE_FIELDS[1], "--age") if age else None
    dates = request.settings.get("dates")
    return TableSettings(request.units, request.missing, dates, mean_age, request.columns)


def setting(value: Any, field: Field, place: str) -> Any:
    """Convert a setting to the value for its cell. ``place`` names its flag or cell in errors."""
    if is_blank(value):
        return None
    reading = field.kind.read([value])
    if reading.faults:
        raise Refused(f'{place} is "{value}": {reading.faults[0]}')
    if isinstance(field.kind, Label) or field.style.startswith("text"):
        return label_text(value)
    return cleaning.as_cells(reading.values)[0]


def by_fields(table: RoleColumns, form: Form, request: Request) -> Data:
    """Return the table's columns, cleaned, as the data of the form's sheet."""
    columns = {}
    for field in (field for field in form.fields if field.role in table.cells):
        if field.kind is kinds.FRACTION:
            columns[field.role] = cleaning.as_cells(fractions(table, field.role, request.units))
        else:
            columns[field.role] = cleaning.cleaned(table.cells[field.role], field.role, field.kind)
    return Data(columns, origin=origin_of(table))


def account_of(
    header: Header, positions: Mapping[str, int], found: Mapping[str, Suggestion]
) -> list[str]:
    """Return lines that say which column was used for each role, and which were not used."""
    # A role that was worked out from another's column comes later, and is not listed.
    roles = dict(sorted({at: role for role, at in reversed(list(positions.items()))}.items()))
    taken = (f'{role} = "{header.title(at)}"' for at, role in roles.items())
    lines = [f"Columns: {', '.join(taken)}."]
    uncertain = {
        s.column for r, s in found.items() if s.naming < Naming.USUALLY and r not in GROUPS
    }
    guessed = [
        f'"{header.headings[at]}" ({header.holds(at)})'
        for at, role in roles.items()
        if role not in GROUPS and at in uncertain
    ]
    if guessed:
        lines.append(
            f"Recognised by name and contents: {', '.join(guessed)}. If one is wrong, "
            "change it with --column."
        )
    unused = [f'"{name}"' for at, name in enumerate(header.headings) if name and at not in roles]
    if unused:
        more = f" and {len(unused) - _MOST_UNUSED:,} more" if unused[_MOST_UNUSED:] else ""
        lines.append(
            f"Not used: {', '.join(unused[:_MOST_UNUSED])}{more}. To use one, name it with "
            "--column."
        )
    return lines


def check_widths(tab: Tab, headings: list[str], rows: list[int]) -> list[str]:
    """Raise `Refused` if a row has more values than headings. Return a remark on shorter rows."""
    width = len(headings)
    uneven = [row for row in rows if len(tab.rows[row]) != width] if tab.is_delimited else []
    for row in uneven:
        if extra := [cell for cell in tab.rows[row][width:] if not is_blank(cell)]:
            raise Refused(
                f'{tab.place}, row {row + 1}, has "{extra[0][:40]}" beyond its {width} headings. '
                "Put quotes around a value that holds the separator, or add the missing heading."
            )
    needed = filled_length(headings)
    short = [row for row in uneven if 0 < len(tab.rows[row]) < needed]
    if not short:
        return []
    return [
        f"Rows with fewer values than headings: {len(short):,}, such as row {short[0] + 1}. "
        "Their last cells are read as blank."
    ]
