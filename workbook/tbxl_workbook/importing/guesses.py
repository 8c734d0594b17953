"""Checks, on every row of a line list, what recognition guessed from a sample of them."""

from functools import cache

import numpy as np

from tbxl import InputError, measures
from tbxl.ages import Ages
from tbxl.results import split_words
from tbxl.roles import GROUPS, ROLES, Holds
from tbxl.typing import Bools
from tbxl.vocabulary import WORDS
from tbxl_udfs import kinds
from tbxl_udfs.parsing.kind import Coded, Kind
from tbxl_udfs.parsing.results import LAB_VALUE, RESULT
from tbxl_udfs.recognition import words as known
from tbxl_udfs.recognition.contents import Scale
from tbxl_udfs.recognition.line_list import FEW_VALUES
from tbxl_udfs.recognition.names import namer_of, words_of
from tbxl_workbook.importing.layouts import Layout
from tbxl_workbook.importing.questions import Question, setting_option
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.table import Table

_ANSWERS = Coded("", words=tuple(WORDS[answer] for answer in ("no", "yes", "doubtful")))
_KINDS: dict[Holds, Kind] = {
    Holds.RESULT: RESULT,
    Holds.LAB_VALUE: LAB_VALUE,
    Holds.AGE: kinds.PERSON_AGE,
    Holds.DATE: kinds.DATE,
    Holds.YEAR: kinds.TIME,
    Holds.LABEL: kinds.LABEL,
    Holds.NUMBER: kinds.NUMBER,
    Holds.COUNT: kinds.COUNT,
    Holds.YES_OR_NO: _ANSWERS,
}
_PERSON = {"id", "pid", "participant", "subject", "patient", "person", "child", "study", "record"}
_MEASURED = (Holds.RESULT, Holds.LAB_VALUE)


def check(table: Table, layout: Layout, request: Request) -> None:
    """Go on without a column that was guessed, is not needed, and would stop the analysis."""
    _decode_flags(table, request)
    _ask_for_measure(table, request)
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


def _ask_for_measure(table: Table, request: Request) -> None:
    """Whole spot counts look like millimetres, and only their heading tells."""
    if request.settings.keys() & {"measure", "threshold"} or request.positive:
        return
    for role in sorted(table.cells.keys() & {"result", "first", "second"}):
        contents = table.header.columns[table.positions[role]].contents
        words = namer_of(tuple(ROLES.values())).words(table.title(role))
        is_measured = contents.is_numeric and len(contents.tally) > 4
        is_blood = words & known.BLOOD_TEST and words.isdisjoint(known.SKIN_TEST)
        if is_measured and is_blood and contents.scale is Scale.MILLIMETRES:
            raise Question(
                f'{table.header.tab.place}: "{table.heading(role)}" names an IGRA, and holds '
                f"{contents.described()}. What do they measure?",
                [setting_option("measure", each, each) for each in measures.MEASURES[::-1]],
            )


def _is_unnamed(table: Table, role: str) -> bool:
    return words_of(table.heading(role)) != words_of(role)


def _have_results(table: Table) -> Bools:
    role = next((role for role in ("result", "nil", "first") if role in table.cells), None)
    return ~RESULT.read(table.cells[role]).blank if role else np.ones(len(table.rows), bool)


def _fault(table: Table, role: str, tested: Bools, request: Request) -> str:
    """Why a column cannot have its role, if it cannot."""
    if role == "scar" and (getattr(request, "scar", None) or getattr(request, "no_scar", None)):
        return ""
    is_paired = role == "age" and "first" in table.cells
    kind = kinds.ANY_AGE_GROUP if is_paired else _KINDS[ROLES[role].holds]
    reading = kind.read(table.cells[role])
    if reading.faults:
        row = min(reading.faults)
        is_open = "open age group" in reading.faults[row]
        return f"row {table.rows[row]} " + ("has an open age group" if is_open else "is unreadable")
    wrong = np.zeros(len(tested), bool)
    if role in ("cluster", "stratum", "round"):
        wrong = tested & reading.blank
    elif role == "weight":
        wrong = tested & ~(reading.values > 0)
    elif role in ("was_tested", "was_read") and "result" in table.cells:
        wrong = (reading.values == 0) & (RESULT.read(table.cells["result"]).values > 0)
    elif role == "age" and not is_paired:
        try:
            Ages.stated(reading.values, reading.widths)
        except InputError as error:
            return f"row {table.rows[error.rows[0]]} holds no age"
    return f"row {table.rows[wrong.argmax()]} has a result, and lacks it" if wrong.any() else ""


def _remark_on_repeated_people(table: Table) -> None:
    """A row for each visit, or for each test, would count people more than once."""
    namer = namer_of(tuple(ROLES.values()))
    for at, heading in enumerate(table.header.headings):
        words = namer.words(heading)
        if words & {"id", "pid"} and words <= _PERSON and at not in table.positions.values():
            codes = kinds.LABEL.read(table.column(at)).values if _repeats(table, at) else None
            if codes is None:
                continue
            within = [table.cells[role] for role in ("cluster", "stratum") if role in table.cells]
            people = [key for key in zip(codes.tolist(), *within, strict=True) if key[0] == key[0]]
            if repeats := len(people) - len(set(people)):
                table.remarks.append(
                    f'{repeats:,} rows repeat an earlier "{heading}". Each row is counted as a '
                    "person: if these are further visits, keep one row for each."
                )
            return


def _repeats(table: Table, at: int) -> bool:
    return len(set(table.column(at))) < len(table.rows)


def _decode_flags(table: Table, request: Request) -> None:
    """Under a heading such as "igra_positive", 1 and 0 can mean only one thing."""
    if request.positive or request.settings.keys() & {"threshold", "cutoff", "measure"}:
        return
    cells = table.cells.get("result")
    if cells is None or not table.header.columns[table.positions["result"]].contents.is_zero_or_one:
        return
    words = namer_of(tuple(ROLES.values())).words(table.title("result"))
    values = kinds.NUMBER.read(split_words(cells)[1]).values
    if words & known.POSITIVE and np.isin(values[~np.isnan(values)], (0, 1)).all():
        meaning = {0: "negative", 1: "positive"}
        table.cells["result"] = list(map(meaning.get, values.tolist(), cells))
        table.remarks.append(f'In "{table.heading("result")}", 1 is positive and 0 negative.')
