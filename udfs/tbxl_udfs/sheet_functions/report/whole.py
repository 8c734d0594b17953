"""TBXL_SURVEY_REPORT: all that the Report shows from one call, so its columns are sent once."""

from collections.abc import Callable, Sequence
from typing import Any

from tbxl import InputError
from tbxl import checks as check
from tbxl.report import SurveyReport
from tbxl.tables import Table as Figures
from tbxl.text import label_text
from tbxl.wording import headings as say
from tbxl_udfs.arguments import grid
from tbxl_udfs.cells import Cells
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import Table, down
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.blocks import block_size, padded
from tbxl_udfs.sheet_functions.report import charts, text
from tbxl_udfs.sheet_functions.report.line_list import report_of

# Excel passes 30 arguments at most.
MOST_COLUMNS = 26
_COLUMNS: dict[str, Any] = {
    f"column_{n}": grid("The next role's.") for n in range(2, MOST_COLUMNS + 1)
}


def _numbers(report: SurveyReport, rows: int) -> Figures:
    """The estimates for all and for each group, as numbers to calculate with."""
    records = [record | {"Label": "" if n else "All"} for n, record in enumerate(report.estimates)]
    records += report.groups
    if len(records) > rows:
        records[rows - 1 :] = [{"Label": say.CUT_SHORT(), "Doubtful": True}]
    marked = (record | {"Doubtful": "Doubtful" if record["Doubtful"] else ""} for record in records)
    return Figures.of(("Label", *report.estimates.columns), marked)


# Each block by name. It is given the number of rows that the sheet has for it.
BLOCKS: dict[str, Callable[[SurveyReport, int], Figures]] = {
    "Labels": text.labels,
    "Summary": text.summary,
    "Estimates": text.estimates,
    "Warnings": text.warnings,
    "Methods": text.methods,
    "Table notes": text.table_notes,
    "Tables": text.tables,
    "Method points": charts.method_points,
    "Group points": charts.group_points,
    "Ratio points": charts.ratio_points,
    "Distribution": charts.distribution,
    "Upper distribution": charts.upper_distribution,
    "Flow": lambda report, _: report.flow,
    "Numbers": _numbers,
}


def laid_out(report: SurveyReport, blocks: Sequence[Sequence[Any]]) -> Table:
    """An empty row, whose first cell would hold a refusal; then each block at its full size."""
    table: Table = [[""]]
    for name, rows, columns in blocks:
        headings, keys = label_text(columns).split("|"), label_text(rows).split("|")
        by_count = keys[0].isdecimal()
        height, width = block_size(int(keys[0]) if by_count else len(keys), len(headings))
        found = BLOCKS[check.choice(label_text(name), "blocks", BLOCKS)](report, height)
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


@cell_function(
    SECTION,
    example=(
        [["result", "mm", None], ["age", "Years", None], ["cutoff", "Cut-off", 10]],
        [["Flow", 9, "Step|People"]],
        None,
        down("mm", 0, 14, 0, 0, "not read", 0),
        down("Years", 6, 6, 6, 6, 6, 6),
    ),
    setup=grid("A row for each role and setting: its key, its heading or label, and its value."),
    blocks=grid("A row for each block wanted: its name, its rows, and its columns' headings."),
    population=grid("Categories and their people, under headings, to standardise to."),
    column_1=grid("The column of the first role in the setup, with its heading."),
    **_COLUMNS,
)
def TBXL_SURVEY_REPORT(
    setup: Cells,
    blocks: Cells,
    population: Cells | None = None,
    column_1: Cells | None = None,
    **more: Cells,
) -> Table:
    """The blocks of a survey's Report, one under another."""
    if blocks.width != 3:
        raise InputError("give three columns: a name, the rows and the columns.", "blocks")
    columns = [column_1, *map(more.get, _COLUMNS)]
    return laid_out(report_of(setup, population, columns), blocks.rows())
