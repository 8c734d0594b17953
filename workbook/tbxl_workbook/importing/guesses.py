"""Checks, on every row of a line list, what recognition guessed from a sample of them."""

from functools import cache

import numpy as np

from tbxl import InputError
from tbxl.ages import Ages
from tbxl.checks import OLDEST
from tbxl.report.codes import CODE_SETTINGS
from tbxl.roles import GROUPS, ROLES, Holds
from tbxl.typing import Bools
from tbxl_udfs import kinds
from tbxl_udfs.cells import is_blank
from tbxl_udfs.parsing.results import RESULT
from tbxl_udfs.recognition.line_list import FEW_VALUES
from tbxl_udfs.recognition.names import namer_of, words_of
from tbxl_udfs.sheet_functions.report.roles import ROLE_KINDS
from tbxl_workbook.importing.cleaning import is_open_age
from tbxl_workbook.importing.layouts import Layout
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table

_PERSON = {"id", "pid", "participant", "subject", "patient", "person", "child", "study", "record"}
_MEASURED = (Holds.RESULT, Holds.LAB_VALUE)


def check(table: Table, layout: Layout, request: Request) -> None:
    """Go on without a column that was guessed, is not needed, and would stop the analysis."""
    if layout.form.key == "people" and "age" in table.cells:
        _group_by_open_ages(table, request)
    guessed = [role for role, at in table.positions.items() if at in table.guessed]
    tested = cache(lambda: _have_results(table))
    for role in guessed:
        is_needed = layout.lacks(table.cells.keys() - {role}) or "result" not in table.cells
        if role not in ROLES or (is_needed and ROLES[role].holds in _MEASURED):
            continue
        if role in GROUPS:
            labels = kinds.LABEL.read(list(set(table.cells[role])))
            if labels.faults or (len(labels.names) > FEW_VALUES and _is_unnamed(table, role)):
                table.drop(role)
        elif fault := _fault(table, role, tested(), request):
            table.set_aside(role, fault)
    if "birth" in table.cells and "test_date" not in table.cells and "birth" not in request.columns:
        table.drop("birth")
    if "count" not in table.cells:
        _remark_on_repeated_people(table)


def _group_by_open_ages(table: Table, request: Request) -> None:
    """With a group such as "60+" there is no mean age, but there is a prevalence in each group."""
    ages = list(set(table.cells["age"]))
    faults = kinds.PERSON_AGE.read(ages).faults
    if not faults or not all(is_open_age(ages[row]) for row in faults):
        return
    table.remarks.append(
        f'"{table.heading("age")}" has an open age group, so it gives no mean age. For the annual '
        "risk, give each person's age in years."
    )
    free = [role for role in GROUPS if role not in table.cells]
    if request.by or not (free or table.positions[GROUPS[-1]] in table.guessed):
        table.drop("age")
    else:
        table.guessed.discard(table.positions["age"])
        table.rename("age", free[0] if free else GROUPS[-1])


def _is_unnamed(table: Table, role: str) -> bool:
    return words_of(table.heading(role)) != words_of(role)


def _have_results(table: Table) -> Bools:
    role = next((role for role in ("result", "nil", "first") if role in table.cells), None)
    return ~RESULT.read(table.cells[role]).blank if role else np.ones(len(table.rows), bool)


def _fault(table: Table, role: str, tested: Bools, request: Request) -> str:
    """Why a column cannot have its role, if it cannot."""
    if role == "scar" and request.settings.keys() & CODE_SETTINGS["scar"].keys():
        return ""
    is_paired = role == "age" and "first" in table.cells
    kind = kinds.ANY_AGE_GROUP if is_paired else ROLE_KINDS[role]
    reading = kind.read(table.cells[role])
    if reading.faults:
        return f"row {table.rows[min(reading.faults)]} cannot be read as one"
    wrong = np.zeros(len(tested), bool)
    if role in ("cluster", "stratum", "round"):
        wrong = tested & reading.blank
    elif role == "weight":
        wrong = tested & ~(reading.values > 0)
    elif role in ("was_tested", "was_read") and "result" in table.cells:
        wrong = (reading.values == 0) & (RESULT.read(table.cells["result"]).values > 0)
    elif role in ("birth", "test_date") and {"birth", "test_date"} <= table.cells.keys():
        birth, test = (kinds.DATE.read(table.cells[key]).values for key in ("birth", "test_date"))
        if (impossible := (test < birth) | (test - birth > 365 * OLDEST)).any():
            return f"in row {table.rows[impossible.argmax()]} the two dates give no possible age"
    elif role == "age" and not is_paired:
        try:
            Ages.stated(reading.values, reading.widths)
        except InputError as error:
            return f"row {table.rows[error.rows[0]]} holds no age"
    return f"row {table.rows[wrong.argmax()]} has a result, and lacks it" if wrong.any() else ""


def _remark_on_repeated_people(table: Table) -> None:
    """A row for each visit, or for each test, would count people more than once."""
    namer = namer_of(tuple(ROLES.values()))
    words = list(map(namer.words, table.header.headings))
    at = next((at for at, own in enumerate(words) if own & {"id", "pid"} and own <= _PERSON), None)
    if (
        at is None
        or at in table.positions.values()
        or len(set(table.column(at))) == len(table.rows)
    ):
        return
    # People may be numbered within their school.
    within = [table.cells[role] for role in ("cluster", "stratum", "round") if role in table.cells]
    people = [key for key in zip(table.column(at), *within, strict=True) if not is_blank(key[0])]
    if repeats := len(people) - len(set(people)):
        table.remarks.append(
            f'{repeats:,} rows repeat an earlier "{table.header.headings[at]}". Each row is '
            "counted as a person: if these are further visits, keep one row for each."
        )
