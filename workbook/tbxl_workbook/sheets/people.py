"""The People sheet, where a user pastes her file as it is, and the sheets that follow from it."""

from functools import partial
from typing import Any

from tbxl import InputError
from tbxl.errors import shown
from tbxl.report import SurveyReport
from tbxl.report.columns import ANSWERS
from tbxl.roles import GROUPS as GROUPS
from tbxl.roles import ROLES, Holds
from tbxl_udfs.cells import Cells, refusal
from tbxl_udfs.sheet_functions.report.line_list import report_of
from tbxl_udfs.sheet_functions.report.roles import ROLE_KINDS
from tbxl_workbook.errors import Refused
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import numbers, report, setup
from tbxl_workbook.writing.page import Page
from tbxl_workbook.writing.pasted import Pasted

_OPTIONS = {Holds.YES_OR_NO: ANSWERS}

FORM = Form(
    "people",
    "People",
    setup.TITLE,
    "One row a person. Paste your whole file here, with its own headings.",
    fields=tuple(
        Field(key, role.label, ROLE_KINDS[key], options=_OPTIONS.get(role.holds, ()))
        for key, role in ROLES.items()
    ),
    settings=(*setup.SETTINGS, *setup.CODES, setup.HEADINGS_ROW),
    settings_span=2,
    is_line_list=True,
    settings_on=(setup.TAB, setup.SUITS),
    results_on=(report.TAB, report.SUITS),
    numbers_on=(numbers.TAB, numbers.SUITS),
    inputs=("data", "source", "choices", "missing", "settings", "population"),
)
# The sheets that a copy without records leaves out.
RECORDS = (FORM.tab, setup.TAB)


def draw(page: Page, data: Data) -> None:
    headings = [data.headings.get(key) or ROLES[key].label for key in data.columns]
    pasted = Pasted(page, "people_data", headings, list(data.columns.values()))
    setup_page = Page(page.book, setup.TAB)
    wired = setup.draw(setup_page, FORM, data, pasted)
    found = _report(wired, data) if data.length else None
    status = report.draw(Page(page.book, report.TAB), wired, found)
    setup.show_status(setup_page, status)


def _report(wired: setup.Wired, data: Data) -> SurveyReport | str:
    """The report that the sheet's formula will give, or its refusal."""
    cells = partial(Cells.of, argument="")
    columns = [cells(column.value) if column.value else None for column in wired.columns]
    try:
        return report_of(cells(wired.setup.value), cells(wired.population.value), columns)
    except InputError as error:
        _blame(error, data)
        return refusal(error)


def _blame(error: InputError, data: Data) -> None:
    """A fault in a file is refused with its own row and column, and one in a flag with the flag."""
    origin, key = data.origin, error.argument
    if origin is None or not error.values:
        return
    value: Any = error.values[0]
    if error.rows and key in origin.columns:
        raise origin.refuse(key, error.rows[0], value, error.wanted)
    if key in origin.settings:
        raise Refused(f"{origin.settings[key]} is {shown(value)}: {error.wanted}")
