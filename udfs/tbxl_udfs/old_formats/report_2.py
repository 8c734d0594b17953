"""TBXL_SETUP and TBXL_SURVEY_REPORT, which workbooks of format 2 call. Their shapes are fixed."""

from dataclasses import astuple, replace
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np

from tbxl import InputError
from tbxl import checks as check
from tbxl.core.tables import Table
from tbxl.inputs import kinds
from tbxl.inputs.layout.grid import ByColumn
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.reader import Instructions, read, suggested
from tbxl.inputs.recognition.columns import positions
from tbxl.inputs.roles import ROLES
from tbxl.inputs.values.cells import is_blank, is_refusal
from tbxl.report import SurveyReport, analyse
from tbxl.report.report import Notes
from tbxl.wording import headings as say
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, PassedOn, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import down
from tbxl_udfs.old_formats import report_3
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS
from tbxl_udfs.sheet_functions.report import charts, people_report, text
from tbxl_udfs.sheet_functions.report.setup import (
    DATES_1904,
    HEADINGS_ROW,
    NO_COLUMN,
    Setup,
    distinct,
    roles_table,
)

_LINE_LENGTH = 132
# Excel passes 30 arguments at most.
_COLUMNS: dict[str, Any] = {f"column_{n}": grid("The next role's.") for n in range(2, 27)}


@cell_function(
    OF_OLD_WORKBOOKS,
    example=([["Induration", "Age"], [0, 7], [14, 8]], [["result", None], ["age", "Age"]]),
    top=grid("The first rows of a line list, with its own headings.", kinds.DATE),
    choices=grid("Two columns: each role, and the heading chosen for it, if any."),
    row=setting(kinds.COUNT, "The row of the headings. Without it, tbxl finds them."),
)
def TBXL_SETUP(top: Cells, choices: Cells, row: float | None = None) -> Rows:
    """For each role: tbxl's suggestion, the heading in use, its position and what it holds.

    The last columns list the headings, and give their row, the fullest column and any question.
    """
    setup = Setup(
        [*((line[0], line[-1], None) for line in choices.rows()), (HEADINGS_ROW, "", row)]
    )
    header, found, question = None, {}, ""
    try:
        header = setup.header(people_report.grid_of(top))
        # Format 2 has no cells for these roles, and its results must not change.
        found = suggested(header, {"person": None, "later": None} | setup.chosen(header), {})
        positions(header, found)
    except InputError as error:
        question = setup.told(error, header)
    roles = roles_table(header, found, setup).rows if header else []
    headings = distinct(header.headings) if header else []
    names = ["Role", "Suggestion", "In use", "Position", "Holds"]
    table: Rows = [[*names, "Headings", "Row", "Fullest", "Question"]]
    for line, heading in zip_longest(roles, [NO_COLUMN, *headings]):
        table.append([*(line or [""] * len(names)), heading])
    blanks = [sum(map(is_blank, each.contents.cells)) for each in header.columns] if header else [0]
    table[1] += [header.row + 1 if header else 1, blanks.index(min(blanks)) + 1, question]
    return table


@cell_function(
    OF_OLD_WORKBOOKS,
    example=(
        [["result", "mm", None], ["age", "Years", None], ["cutoff", "Cut-off", 10]],
        [["Flow", 9, "Step|People"]],
        None,
        down("mm", 0, 14, 0, 0, "not read", 0),
        down("Years", 6, 6, 6, 6, 6, 6),
    ),
    setup=people_report.SETUP,
    blocks=people_report.WANTED,
    population=people_report.POPULATION,
    column_1=grid("The column of the first role in the setup, with its heading."),
    **_COLUMNS,
)
def TBXL_SURVEY_REPORT(
    setup: Cells,
    blocks: Cells,
    population: Cells | None = None,
    column_1: Cells | None = None,
    **more: Cells,
) -> Rows:
    """The blocks of a survey's Report, one under another."""
    choices = Setup.of(setup, population)
    if is_refusal(question := choices.values.get("question")):
        raise PassedOn(str(question))
    given = zip(choices.roles, [column_1, *map(more.get, _COLUMNS)], strict=False)
    in_use = {role: [choices.names[role], *column.flat[1:]] for role, column in given if column}
    if len(set(map(len, in_use.values()))) != 1:
        raise InputError("give one or more columns, of equal length.")
    # Blank rows are added above the headings, so that row numbers match those on People.
    above = [None] * max(choices.number("row") - 1, 0)
    columns = [*in_use.values(), _rows_of_people(list(in_use.values()), choices.number("filled"))]
    header = Header.at(
        ByColumn([above + c for c in columns], bool(choices.number(DATES_1904))), len(above)
    )
    chosen = dict.fromkeys(ROLES) | {role: at for at, role in enumerate(in_use)}
    try:
        report = analyse(read(header, Instructions(chosen, choices.settings(), may_ask=())))
    except InputError as error:
        raise PassedOn(choices.told(error, header)) from None

    # A sheet of format 2 has no other place for the limitations.
    report = replace(report, warnings=Notes([*report.warnings, *report.limitations]))

    return people_report.laid_out(partial(_block, report), blocks.rows())


def _block(report: SurveyReport, name: str, rows: int) -> Table:
    """Return one block of a Report of format 2.

    Its charts take proportions, not percentages. Its axis of ratios starts at a power of ten.
    """
    if name in ("Method points", "Group points"):
        draw = report_3.by_method if name == "Method points" else report_3.by_group
        return charts.points(report, draw(report), rows, float)
    if name == "Ratio points":
        forest = report_3.ratios(report)
        limits = [each for point in forest.points[:rows] for each in astuple(point.estimate)]
        start = 10 ** np.floor(np.log10(max(np.nanmin([0.99, *limits]), 1e-6)))
        return charts.points(report, forest, rows, float, start)
    if name in people_report.BLOCKS:
        return people_report.BLOCKS[name](report, rows)
    return _text(report, name, rows)


def _text(report: SurveyReport, name: str, rows: int) -> Table:
    """Return a block of tables or notes.

    Format 2 shows the estimates separately, and has one list of footnotes for all the tables.
    """
    estimates, *others = report_3.tables_of(report)
    further = [line for table in others for line in table]
    marks = text.marks_of(report, [*estimates, *further])
    tables = {"Estimates": estimates, "Tables": further}
    notes = {
        "Warnings": [("•", note) for note in report.warnings],
        "Table notes": [(f"{mark}.", note) for note, mark in marks.items()],
    }
    if check.choice(name, "blocks", [*tables, *notes]) in tables:
        lines = text.tabled(report, tables[name], marks)
        return text.of_cells(text.within(rows, lines, report.say(say.CUT_SHORT())))
    lines = text.wrapped(report, notes[name], _LINE_LENGTH)
    return Table(("Style", "Text"), text.within(rows, lines, report.say(say.NO_ROOM())))


def _rows_of_people(columns: list[list[Any]], rows_filled: int) -> list[Any]:
    """Return an extra column that marks the blank rows that must still count as people.

    ``rows_filled`` is the number of people according to the other columns of the sheet People.
    """
    marks: list[Any] = [None] * len(columns[0])
    empty = [row for row, cell in enumerate(columns[0]) if is_blank(cell)]
    empty = [row for row in empty if all(is_blank(column[row]) for column in columns)]
    # The first cell is the heading, which is not a person.
    people_seen = len(marks) - 1 - len(empty)
    for row in empty[: max(rows_filled - people_seen, 0)]:
        marks[row] = row
    return marks
