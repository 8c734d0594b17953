"""TBXL_PEOPLE_REPORT, which fills the sheets Setup and Report from the sheet People."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import partial
from typing import Any

from tbxl import InputError
from tbxl import checks as check
from tbxl.core.notes import Note
from tbxl.core.tables import Table
from tbxl.core.text import label_text
from tbxl.inputs.layout.grid import ByColumn, Grid
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.reader import Instructions, read, suggested
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.shapes import as_line_list
from tbxl.report import SurveyReport, analyse
from tbxl.report.document import survey_plots as plots
from tbxl.report.figures import RISK_DOUBTFUL
from tbxl.wording import headings as say
from tbxl_udfs.arguments import grid
from tbxl_udfs.cells import LONGEST_TEXT, Cells, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.old_formats import report_3
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.blocks import block_size, padded
from tbxl_udfs.sheet_functions.report import charts, text
from tbxl_udfs.sheet_functions.report.setup import (
    DATES_1904,
    NO_COLUMN,
    Setup,
    distinct,
    roles_table,
)

SETUP = grid("A row for each role and setting: its key, its heading or label, and its value.")
WANTED = grid("A row for each block wanted: its name, its rows, and its columns' headings.")
POPULATION = grid("Categories and their people, under headings, to standardise to.")
_READY = "The Report is ready. Check below that each role has the right column."
_WARNED = "The Report is ready, but check this first."


def _numbers(report: SurveyReport, rows: int) -> Table:
    """Return the overall and group estimates as numbers, for use in the user's own formulas."""
    records = [record | {"Label": "" if n else "All"} for n, record in enumerate(report.estimates)]
    records += report.groups
    if len(records) > rows:
        records[rows - 1 :] = [{"Label": say.CUT_SHORT(), "Doubtful": True}]
    marked = (record | {"Doubtful": _check(record)} for record in records)
    return Table.of(("Label", *report.estimates.columns), marked)


def _check(record: Mapping[str, Any]) -> str:
    """Return the text that says which of a row's figures are doubtful."""
    if record["Doubtful"]:
        return "Doubtful"
    return "Risk doubtful" if record[RISK_DOUBTFUL] else ""


# The function that makes each block of the Report, by name. It receives the report and the number
# of rows that the sheet has for the block.
BLOCKS: dict[str, Callable[[SurveyReport, int], Table]] = {
    "Labels": text.labels,
    "Summary": text.summary,
    "First warnings": text.first_warnings,
    "Later cautions": text.later_cautions,
    "Methods": text.methods,
    "Limitations": text.limitations,
    "Main tables": text.main_tables,
    "Annex tables": text.annex_tables,
    "Method chart": lambda report, n: charts.percent_points(report, plots.by_method(report), n),
    "Group chart": lambda report, n: charts.percent_points(report, plots.all_groups(report), n),
    "Ratio chart": lambda report, n: charts.ratio_points(report, charts.marked_ratios(report), n),
    "Trend chart": charts.trend,
    "Ratio ticks": charts.ratio_ticks,
    "Distribution": charts.distribution,
    "Upper distribution": partial(charts.distribution, is_upper=True),
    "Flow": lambda report, _: report.flow,
    "Numbers": _numbers,
    **report_3.BLOCKS,
}


class Outcome:
    """The result of analysing People with Setup: a ``report``, or the ``question`` to answer."""

    def __init__(self, people: Grid, setup: Setup) -> None:
        self.setup = setup
        self.header: Header | None = None
        self.found: dict[str, Suggestion] = {}
        self.report: SurveyReport | None = None
        self.question: InputError | None = None
        self._warnings: list[Note] = []
        try:
            self.header = setup.header(people)
            self.header = as_line_list(self.header, setup.named)
            chosen = setup.chosen(self.header)
            self.found = suggested(self.header, chosen, setup.missing)
            # A workbook that has no cell for a setting is not asked for it.
            instructions = Instructions(chosen, setup.settings(), may_ask={"sample", *setup.names})
            reading = read(self.header, instructions, self.found)
            self.report, self._warnings = analyse(reading), reading.warnings
        except InputError as error:
            self.question = error

    @property
    def status(self) -> str:
        """The message for Setup: the question, or else that the Report is ready."""
        if self.question:
            return self.setup.told(self.question, self.header)
        first = [_WARNED, *self._warnings] if self._warnings else [_READY]
        return " ".join([*first, *(self.report.reading if self.report else ())])

    def without_small_groups(self) -> "Outcome":
        """Return a copy whose report withholds the small groups, so that it can be shared."""
        shown = copy(self)
        shown.report = self.report and self.report.without_small_groups()
        return shown

    def block(self, name: str, rows: int) -> Table | None:
        """Return the block with this name, or None if there is nothing to show."""
        check.choice(name, "blocks", [*BLOCKS, "Status", "Roles", "Headings"])
        if name == "Status":
            pieces = textwrap.wrap(
                self.status, LONGEST_TEXT, max_lines=rows, break_on_hyphens=False
            )
            return Table(("Text",), [[piece] for piece in pieces])
        if name in BLOCKS or not self.header:
            return BLOCKS[name](self.report, rows) if self.report else None
        if name == "Roles":
            return roles_table(self.header, self.found, self.setup)
        return Table(
            ("Heading",), [[each] for each in (NO_COLUMN, *distinct(self.header.headings))]
        )


def laid_out(block: Callable[[str, int], Table | None], wanted: Sequence[Sequence[Any]]) -> Rows:
    """Return the wanted blocks one under another, each padded to its full size.

    The first row is empty. If the whole call fails, the refusal appears in its first cell.
    """
    if any(len(row) != 3 for row in wanted):
        raise InputError("give three columns: a name, the rows and the columns.", "blocks")
    table: Rows = [[""]]
    for name, rows, columns in wanted:
        headings, keys = label_text(columns).split("|"), label_text(rows).split("|")
        by_count = keys[0].isdecimal()
        height, width = block_size(int(keys[0]) if by_count else len(keys), len(headings))
        found = block(label_text(name), height)
        found = Table(tuple(headings), []) if found is None else found
        for heading in headings:
            check.require(heading in found.columns, "blocks", heading, "there is no such column.")
        records = list(found)
        if not by_count:
            by_key = {record[found.columns[0]]: record for record in records}
            records = [by_key.get(key, {}) for key in keys]
        table += padded(
            [[r.get(heading, "") for heading in headings] for r in records], height, width
        )
    return table


def grid_of(people: Cells, are_from_1904: bool = False) -> Grid:
    """Convert the cells of People to the `Grid` that the library reads."""
    columns = [people.flat[at :: people.width] for at in range(people.width)]
    return ByColumn(columns, are_from_1904)


@cell_function(
    SECTION,
    example=(
        [["mm", "Years"], [0, 6], [14, 6], [0, 6], [0, 6], ["not read", 6], [0, 6]],
        [["result", None, None], ["age", "Years", None], ["cutoff", "Cut-off", 10]],
        [["Flow", 9, "Step|People"]],
    ),
    people=grid("A line list, with its own headings."),
    setup=SETUP,
    blocks=WANTED,
    population=POPULATION,
    surveys=grid("The result of TBXL_SURVEY_LIST, among which are the earlier surveys."),
)
def TBXL_PEOPLE_REPORT(
    people: Cells,
    setup: Cells,
    blocks: Cells,
    population: Cells | None = None,
    surveys: Cells | None = None,
) -> Rows:
    """The blocks of Setup and of a survey's Report, one under another.

    A question is in the block Status, and the Report's blocks are then empty.
    """
    choices = Setup.of(setup, population, surveys)
    are_from_1904 = bool(choices.number(DATES_1904))
    outcome = Outcome(grid_of(people, are_from_1904), choices)
    return laid_out(outcome.block, blocks.rows())
