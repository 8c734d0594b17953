"""Reads the line list of a filled template, from its sheets People and Setup."""

from typing import Any

from tbxl import InputError
from tbxl.core.text import label_text
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.roles import ROLES
from tbxl.inputs.values.cells import filled_length, is_blank
from tbxl_udfs.sheet_functions.report.setup import HEADINGS_ROW, MISSING_HEADING, Setup
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import line_list
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import Tab
from tbxl_workbook.model import Data
from tbxl_workbook.sheets import setup


def with_people(
    data: Data, tab: Tab, setup_tab: Tab, request: Request, version: int
) -> tuple[Data, list[str]]:
    """Return all the columns of People with the choices and settings of Setup, and any remarks."""
    choices = _beside_roles(setup_tab, setup.CHOICE_HEADING)
    missing = _beside_roles(setup_tab, MISSING_HEADING)
    data.settings |= {setup.CHOICE.format(role): cell for role, cell in choices.items()}
    data.settings |= {setup.MISSING.format(role): cell for role, cell in missing.items()}
    data.settings["population"] = _population(setup_tab)
    if not any(map(filled_length, tab.rows)):
        return data, []
    if request.copies_people:
        return _copied(data, tab), []
    rows = [(role, choice, None) for role, choice in choices.items()]
    said = Setup([*rows, (HEADINGS_ROW, "", data.settings.get(HEADINGS_ROW))])
    try:
        header = said.header(tab)
        # A column may have data but no heading.
        header.headings.extend([""] * (max(map(len, tab.rows)) - len(header.headings)))
        chosen = said.chosen(header)
    except InputError as error:
        raise Refused(f"{tab.place}: {error}") from None
    read, remarks = read_line_list(header, chosen, data, request, version)
    if header.row:
        remarks.append(f'Not carried over: the rows above the headings of "{tab.name}".')
    return read, remarks


def _copied(data: Data, tab: Tab) -> Data:
    """Add every cell of People. The new workbook will itself ask about any that it cannot read."""
    for at in range(max(map(len, tab.rows))):
        key = f"column {at + 1}"
        data.headings[key], data.columns[key] = label_text(tab.cell(0, at)), tab.column(at, 1)
    data.origin = None
    return data


def read_line_list(
    header: Header, chosen: dict[str, int | None], cells: Data, request: Request, version: int
) -> tuple[Data, list[str]]:
    """Read a template's line list, and return its data and remarks. --column overrides Setup."""
    # An earlier format counted each row as a person, and its figures must stay what they were.
    chosen = dict.fromkeys(("person", "visit", "later") if version < 3 else ()) | chosen
    chosen |= {role: line_list.column_named(header, name) for role, name in request.columns.items()}
    reading = line_list.read(header, chosen, request, cells, version)
    data = line_list.as_data(reading, is_whole=version > 1)
    data.source, data.settings = cells.source, cells.settings | data.settings
    if data.origin and cells.origin:
        data.origin = data.origin.with_settings(cells.origin.settings)
    listed = ", ".join(f'{role} = "{title}"' for role, title in reading.titles.items())
    return data, [f"Columns: {listed}.", *reading.remarks]


def _beside_roles(tab: Tab, heading: str) -> dict[str, Any]:
    """Return each role's cell in the column with this heading. Rows are found by their labels."""
    corner = tab.find(heading)
    if corner is None:
        raise Refused(
            "If this is a copy with no records, analyse the file that it was made from. If not, "
            f'{tab.place} has lost its cell "{heading}". Put it back.'
        )
    rows = {role: tab.find(ROLES[role].label, corner[0] + 1, 1) for role in ROLES}
    return {
        role: label_text(tab.cell(found[0], corner[1])) or None
        for role, found in rows.items()
        if found
    }


def _population(tab: Tab) -> list[list[Any]]:
    """Return the rows of the population table on Setup."""
    corner = tab.find(setup.POPULATION[0])
    if corner is None:
        return []
    columns = (tab.column(corner[1] + side, corner[0] + 1) for side in (0, 1))
    return [list(row) for row in zip(*columns, strict=True) if not all(map(is_blank, row))]
