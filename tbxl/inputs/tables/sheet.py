"""A table of counts in a sheet's grid. Each column has a fixed role, and its heading on top."""

from collections.abc import Mapping
from typing import Any

from tbxl.core.errors import InputError
from tbxl.inputs import kinds
from tbxl.inputs.layout.body import Body
from tbxl.inputs.layout.grid import ByColumn
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.recognition.names import says_percent
from tbxl.inputs.tables import cleaning, published, units
from tbxl.inputs.tables.numbers import CellFault, Numbers
from tbxl.inputs.tables.role_columns import RoleColumns
from tbxl.inputs.values.cells import filled_length, is_blank

_EITHER_UNIT = (
    "its heading says %, so it could be a percentage or a fraction. Take the % out of the heading, "
    "and type it in each cell, as in 0.9%."
)


def numbers_of(columns: Mapping[str, list[Any]]) -> Numbers:
    """Read columns of equal length. Each row keeps its position, since results go beside it."""
    size = len(next(iter(columns.values()))) - 1
    header = Header.at(ByColumn(list(columns.values())), 0)
    header = Header(header.grid, 0, header.headings, Body(list(range(1, size + 1)), {}))
    table = RoleColumns(header, list(range(2, size + 2)))
    for at, (role, column) in enumerate(columns.items()):
        if filled_length(column) > 1:
            table.add(role, at)
    published.split_cells(table)

    faults: dict[int, CellFault] = {}
    for role in list(table.cells):
        try:
            _apply_heading(table, role)
        except InputError as error:
            wanted = _EITHER_UNIT if cleaning.KINDS[role] is kinds.FRACTION else error.wanted
            for row, cell in enumerate(table.cells[role]):
                if not is_blank(cell):
                    faults.setdefault(row, CellFault(role, cell, wanted))
    numbers = Numbers({role: table.cells.get(role, [None] * size) for role in columns})
    for row, fault in faults.items():
        numbers.refuse(row, fault)
    return numbers


def _apply_heading(table: RoleColumns, role: str) -> None:
    """Apply the unit that a heading names. The template's own headings name none."""
    cells, heading = table.cells[role], table.heading(role)
    if role in ("age_group", "mean_age"):
        table.cells[role] = list(kinds.with_age_units(cells, role, heading))
    elif cleaning.KINDS[role] is kinds.FRACTION and _says_percent(table, role):
        faults = kinds.FRACTION.read(cells).faults
        table.cells[role] = [None if row in faults else cell for row, cell in enumerate(cells)]
        stated = "percent" if role in ("lower", "upper") else published.units_shown(table, role)
        scaled = cleaning.as_cells(units.fractions(table, role, stated))
        table.cells[role] = [cells[row] if row in faults else n for row, n in enumerate(scaled)]


def _says_percent(table: RoleColumns, role: str) -> bool:
    """Tell whether a heading says %. In "95% lower limit", that is not its unit."""
    return says_percent(table.heading(role).replace("95%", "").replace("95 %", ""))
