"""A user's line list, as the data of the People sheet and the choices on Setup."""

from tbxl.report.codes import CODE_SETTINGS
from tbxl.report.people import MOST_LEVELS
from tbxl.roles import GROUPS, ROLES
from tbxl_udfs import kinds
from tbxl_udfs.cells import is_blank
from tbxl_udfs.sheet_functions.report.setup import MIXED_UNITS, NO_COLUMN, age_units, distinct
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import cleaning, preparation
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table
from tbxl_workbook.model import Data, Form
from tbxl_workbook.sheets.setup import CHOICE, HEADINGS_ROW

_ROW_NUMBERS = "Row in the file"


def convert(table: Table, form: Form, request: Request) -> Data:
    if "age_group" in table.cells:
        table.rename("age_group", "age") if "age" not in table.cells else table.drop("age_group")
    is_suggested = "age" in table.cells and "age" not in request.columns
    if is_suggested and (units := age_units(table.header.headings, table.column)):
        raise Refused(
            f'{table.header.tab.place}: "{units}" {MIXED_UNITS} Name it with --column age=HEADING.'
        )
    _add_groupings(table, request)
    origin = table.origin
    data = Data(origin=origin)
    key_at: dict[int, str] = {}
    for field in sorted(
        (field for field in form.fields if field.role in table.cells),
        key=lambda field: table.positions[field.role],
    ):
        role, cells = field.role, table.cells[field.role]
        # A column may have two roles, as a stratum that is also a grouping does.
        if key_at.setdefault(table.positions[role], role) == role:
            has_codes = any(key in request.settings for key in CODE_SETTINGS.get(role, ()))
            data.columns[role] = (
                _as_coded(cells) if has_codes else cleaning.cleaned(cells, field, origin)
            )
            data.headings[role] = table.heading(role)
    if not all(any(not is_blank(cell) for cell in row) for row in _likely_empty(data)):
        # Without something in it, a person's row could not be told from an empty one.
        data.columns["row"], data.headings["row"] = list(table.rows), _ROW_NUMBERS
    data.headings = dict(zip(data.headings, distinct(data.headings.values()), strict=True))
    pin_roles(data, {role: key_at[at] for role, at in table.positions.items() if role in ROLES})
    return data


def pin_roles(data: Data, keys: dict[str, str]) -> None:
    """Choose each role's column, by its key in the data, so that no suggestion changes it."""
    data.settings[HEADINGS_ROW.role] = 1
    for role in ROLES:
        data.settings[CHOICE.format(role)] = (
            data.headings[keys[role]] if role in keys else NO_COLUMN
        )


def _likely_empty(data: Data) -> list[list[object]]:
    """The rows in which the fullest column has nothing."""
    columns = list(data.columns.values())
    fullest = min(columns, key=lambda column: column.count(None))
    if None not in fullest:
        return []
    return [[column[row] for column in columns] for row, cell in enumerate(fullest) if cell is None]


def _as_coded(cells: list[object]) -> list[object]:
    """Codes stay as they are, but for numbers that a text file has as text."""
    numbers = kinds.NUMBER.read(cells).values.tolist()
    return [
        None if is_blank(cell) else cell if number != number else number
        for cell, number in zip(cells, numbers, strict=True)
    ]


def _add_groupings(table: Table, request: Request) -> None:
    header = table.header
    for name in request.by:
        if len(found := header.named(name)) != 1:
            raise Refused(
                f'--by "{name}": {header.tab.place} must have one such column. '
                f"It has {header.listed()}."
            )
        if len(kinds.LABEL.read(table.column(found[0])).names) > MOST_LEVELS:
            raise Refused(
                f'--by "{name}" has over {MOST_LEVELS} values. Group them, or use SURVEY_ARTI.'
            )
        if found[0] in map(table.positions.get, ("age", "scar", "sex", "reader", *GROUPS)):
            continue
        free = [role for role in GROUPS if role not in table.cells]
        if not free:
            raise Refused(
                f"--by takes {len(GROUPS)} columns besides age, scar, sex and reader. "
                "Run it again for the rest."
            )
        table.add(free[0], found[0])
        added = {free[0]: table.cells[free[0]]}
        table.remarks += preparation.apply(added, table.origin, request)
        table.cells |= added
