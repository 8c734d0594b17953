"""A user's line list, as the data of the People sheet."""

import numpy as np

from tbxl_udfs import kinds
from tbxl_udfs.cells import is_blank, label_text
from tbxl_udfs.parsing.results import RESULT
from tbxl_udfs.parsing.spelling import folded
from tbxl_udfs.sheet_functions.report.people import MOST_LEVELS, SCAR
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import cleaning
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table
from tbxl_workbook.model import Data, Form
from tbxl_workbook.sheets.people import GROUP_NAMES, GROUPS

# A column of text is taken for a grouping unasked if it has up to this many values.
_FEW_VALUES = 12


def convert(table: Table, form: Form, request: Request) -> Data:
    if "age_group" in table.cells:
        table.rename("age_group", "age") if "age" not in table.cells else table.drop("age_group")
    if ("birth" in table.cells) != ("test_date" in table.cells):
        table.drop("birth" if "birth" in table.cells else "test_date")
    if request.positive is not None:
        _decode_results(table, request.positive)
    for role, reason in (("was_tested", "not tested"), ("was_read", "not read")):
        if role in table.cells:
            _mark_absent(table, role, reason)
    names = {}
    for role, name, column in zip(GROUPS, GROUP_NAMES, _groupings(table, request), strict=False):
        table.add(role, column)
        names[name] = table.heading(role)
    data = cleaning.by_fields(table, form, request)
    data.settings |= names
    return data


def _groupings(table: Table, request: Request) -> list[int]:
    header = table.header
    if not request.by:
        unused = (
            i
            for i, name in enumerate(header.headings)
            if name and i not in table.positions.values()
        )
        return [column for column in unused if _is_grouping(table, column)][: len(GROUPS)]
    shown_anyway = [
        at for role, at in table.positions.items() if role in ("age", "scar", "sex", "reader")
    ]
    columns: list[int] = []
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
        columns += [] if found[0] in (*shown_anyway, *columns) else found
    if len(columns) > len(GROUPS):
        raise Refused(
            f"--by takes {len(GROUPS)} columns besides age, scar, sex and reader. "
            "Run it again for the rest."
        )
    return columns


def _is_grouping(table: Table, column: int) -> bool:
    cells = table.column(column)
    distinct = [cell for cell in set(cells) if not is_blank(cell)]
    few = 2 <= len(distinct) <= min(_FEW_VALUES, len(cells) / 10)
    # Remarks are mostly blank, and may name people.
    mostly_filled = few and sum(map(is_blank, cells)) < len(cells) / 4
    words = mostly_filled and all(
        isinstance(cell, str) and cell.strip()[0].isalpha() for cell in distinct
    )
    return words and not kinds.LABEL.read(distinct).faults


def _decode_results(table: Table, positive: str) -> None:
    """Results written as two codes, of which one is named."""
    codes = [folded(label_text(cell)) for cell in table.cells["result"]]
    reasons = {
        code for code in set(codes) if (read := RESULT.read([code])).blank[0] and not read.faults
    }
    others = set(codes) - reasons - {folded(positive)}
    if len(others) > 1 or folded(positive) not in codes:
        found = ", ".join(sorted(set(codes) - reasons)[:8])
        raise Refused(
            f'--positive {positive} needs that code and one other, but "{table.heading("result")}" '
            f"holds {found}. Name the codes for no result with --missing."
        )
    meaning = dict.fromkeys(others, "negative") | {folded(positive): "positive"}
    table.cells["result"] = [meaning.get(code, code) for code in codes]


def _mark_absent(table: Table, role: str, reason: str) -> None:
    """A yes / no column says why a result is blank, or that its 0 is no reading."""
    answers = cleaning.numbers(table.cells[role], SCAR, table.origin, role)
    cells, results = list(table.cells["result"]), RESULT.read(table.cells["result"])
    for row in np.flatnonzero((answers == 0) & (results.values > 0)).tolist():
        wanted = f'"{table.heading(role)}" says {reason}. Mend one of them.'
        raise table.origin.refuse("result", row, None, wanted)
    for row, answer in enumerate(answers.tolist()):
        if answer == 0 and (is_blank(cells[row]) or results.values[row] == 0):
            cells[row] = reason
        elif answer == 1 and role == "was_tested" and is_blank(cells[row]):
            cells[row] = "not read"
    table.cells["result"] = cells
