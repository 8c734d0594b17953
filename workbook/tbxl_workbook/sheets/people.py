"""The People sheet, where the user pastes a file as it is, and the sheets made from it."""

from typing import Any

from tbxl import InputError
from tbxl.core.errors import shown
from tbxl.inputs.decoding import ROLE_KINDS
from tbxl.inputs.layout.grid import ByColumn
from tbxl.inputs.roles import ROLES
from tbxl_udfs.cells import Cells
from tbxl_udfs.sheet_functions.report.people_report import Outcome
from tbxl_udfs.sheet_functions.report.setup import Setup
from tbxl_workbook.errors import Refused
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import annex, numbers, report, setup
from tbxl_workbook.sheets.report_blocks import Blocks
from tbxl_workbook.writing.page import Page
from tbxl_workbook.writing.pasted import Pasted

FORM = Form(
    "people",
    "People",
    setup.TITLE,
    fields=tuple(Field(key, role.label, ROLE_KINDS[key]) for key, role in ROLES.items()),
    settings=(*setup.SETTINGS, *setup.CODES, *setup.ANSWERS, setup.HEADINGS_ROW),
    settings_span=2,
    is_line_list=True,
    settings_on=setup.TAB,
    results_on=report.TAB,
    more_on=(annex.TAB, numbers.TAB),
    inputs=("data", "source", "choices", "missing", "settings", "population"),
)


def draw(page: Page, data: Data) -> None:
    """Draw the sheets People, Setup, Report, Annex and Numbers."""
    labels = {key: role.label for key, role in ROLES.items()}
    headings = [data.headings.get(key) or labels.get(key, "") for key in data.columns]
    pasted = Pasted(page, report.PEOPLE_NAME, headings, list(data.columns.values()))
    setup_page = Page(page.book, setup.TAB)
    wired = setup.draw(setup_page, FORM, data, pasted)
    outcome = None
    if data.length:
        surveys = Cells.of(wired.surveys.cells, "surveys") if wired.surveys else None
        choices = Setup(wired.setup.cells, wired.population.cells, surveys)
        outcome = Outcome(ByColumn(pasted.columns), choices)
        if outcome.question:
            _refuse_at_origin(outcome.question, data)
        report.keep_results(page.book, outcome)
        if not page.book.will_be_saved:
            return
        if not page.book.keeps_records:
            outcome = outcome.without_small_groups()
    # Setup describes the user's records, so a copy without them omits that description too.
    wanted = setup.BLOCKS if page.book.keeps_records else {"Status": setup.BLOCKS["Status"]}
    blocks = Blocks(page.book, report.BLOCKS | wanted, wired, outcome)
    report.draw(Page(page.book, report.TAB), blocks, wired)
    if page.book.keeps_records:
        setup.show(setup_page, blocks, report.status(blocks), report.of_filter(blocks, wired))


def _refuse_at_origin(error: InputError, data: Data) -> None:
    """Raise a refusal that says where the user gave a wrong value, if that is known.

    It names the row and column of a value in a file, or the flag of a value on the command line.
    """
    origin, key = data.origin, error.argument
    if (
        origin
        and not error.values
        and key in ("earlier", "survey_year")
        and "earlier" in origin.settings
    ):
        remedy = " Add --survey-year." if key == "survey_year" else ""
        raise Refused(f"{origin.settings['earlier'].rstrip(',')}: {error.wanted}{remedy}")
    if origin is None or not error.values:
        return
    value: Any = error.values[0]
    if error.rows and key in origin.columns:
        raise origin.refuse(key, error.rows[0] - 1, value, error.wanted)
    if key in origin.settings:
        raise Refused(f"{origin.settings[key]} is {shown(value)}: {error.wanted}")
