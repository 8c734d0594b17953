"""The Setup sheet's choices and the columns in use, read into one call of the library."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from tbxl import InputError
from tbxl.errors import shown
from tbxl.report import SurveyReport, analyse, codes
from tbxl.report.settings import Settings
from tbxl.roles import ROLES, Holds
from tbxl.text import label_text
from tbxl.typing import Floats, Ints
from tbxl_udfs import kinds, recognition
from tbxl_udfs.cells import Cells, PassedOn, fault, filled_length, is_blank, is_refusal
from tbxl_udfs.columns import read_cells
from tbxl_udfs.parsing.spelling import dates
from tbxl_udfs.sheet_functions.report.roles import ROLE_KINDS, SETTING_KINDS, for_library

# Rows of the setup that are neither roles nor settings.
QUESTION, HEADINGS_ROW, ROWS_FILLED, DATES_1904 = "question", "row", "filled", "dates_1904"
_SETTINGS = {field.name for field in fields(Settings)} - {"missing", "population"}


class Placed(InputError):
    """A fault that names the user's own heading and row, or the label of a setting."""

    place = ""

    def __str__(self) -> str:
        if not self.values:
            return f"{self.place}: {self.wanted}"
        is_code = self.rows and codes.looks_like_missing(self.values[0])
        remedy = ' Or type it under "Codes for missing" on Setup.' if is_code else ""
        return f"{self.place} is {shown(self.values[0])}: {self.wanted}{remedy}"


@dataclass(frozen=True)
class Setup:
    """By key: the name that its user knows (a heading or a label), and a value.

    A role's value is its codes for missing. The roles are in the order of the columns.
    """

    names: dict[str, str]
    values: dict[str, Any]

    @classmethod
    def of(cls, given: Cells) -> "Setup":
        if given.width != 3:
            raise InputError("give three columns: a key, a name and a value.", "setup")
        rows = [(label_text(key), label_text(name), value) for key, name, value in given.rows()]
        return cls({key: name for key, name, _ in rows}, {key: value for key, _, value in rows})

    @property
    def roles(self) -> list[str]:
        return [key for key in self.names if key in ROLES]

    def number(self, key: str) -> int:
        value = read_cells(key, kinds.COUNT, [self.values.get(key)]).values[0]
        return int(np.clip(np.nan_to_num(value), 0, 1e9))

    def settings(self, population: Cells | None) -> Settings:
        given = {}
        for key, cell in self.values.items():
            if key in _SETTINGS and not is_blank(cell):
                given[key] = _setting(key, cell)
        missing = {role: self.values[role] for role in self.roles}
        return Settings(**given, missing=missing, population=_population(population))


def report_of(
    setup: Cells, population: Cells | None, columns: Sequence[Cells | None]
) -> SurveyReport:
    """``columns`` start with their headings. A role that is not in use has None."""
    chosen = Setup.of(setup)
    if is_refusal(question := chosen.values.get(QUESTION)):
        raise PassedOn(str(question))
    in_use = {
        role: column.flat[1:]
        for role, column in zip(chosen.roles, columns, strict=False)
        if column is not None
    }
    try:
        settings = chosen.settings(population)
        return analyse(_read(in_use, chosen, settings), chosen.names, settings)
    except InputError as error:
        raise _placed(error, chosen, in_use) from None


def _read(in_use: Mapping[str, list[Any]], setup: Setup, settings: Settings) -> dict[str, Any]:
    if len({len(cells) for cells in in_use.values()}) != 1:
        raise InputError("give one or more columns, of equal length.")
    columns, blanks = {}, []
    for role, given in in_use.items():
        cells = _as_headed(codes.decoded(given, role, settings, in_use), role, setup)
        kind = ROLE_KINDS[role]
        parsed = read_cells(role, kind, cells)
        blanks.append(parsed.blank)
        if filled_length(given) or role in ("result", "count"):
            columns[role] = for_library(role, kind.typed(parsed))
    if "count" not in columns:
        unread = np.flatnonzero(np.all(blanks, axis=0))
        columns["count"] = _people(unread, in_use, setup.number(ROWS_FILLED))
    return columns


def _people(unread: Ints, in_use: Mapping[str, list[Any]], rows_filled: int) -> Floats:
    """One a row, but for empty rows. The file's other columns may show that some are people."""
    columns = list(in_use.values())
    empty = [row for row in unread.tolist() if all(is_blank(cells[row]) for cells in columns)]
    people = np.ones(len(columns[0]))
    unseen = max(rows_filled - (len(people) - len(empty)), 0)
    people[empty[unseen:]] = 0
    return people


def _as_headed(cells: Sequence[Any], role: str, setup: Setup) -> Sequence[Any]:
    """Apply what the heading, or the workbook's calendar, says of plain numbers."""
    if ROLES[role].holds is Holds.DATE and setup.number(DATES_1904):
        return [dates.from_1904(cell) for cell in cells]
    if ROLES[role].holds is Holds.AGE and recognition.says_months(setup.names[role]):
        texts = {cell: label_text(cell) for cell in set(cells)}
        return [f"{texts[c]} months" if texts[c][-1:].isdecimal() else c for c in cells]
    return cells


def _setting(key: str, cell: Any) -> Any:
    if key not in SETTING_KINDS:
        return label_text(cell)
    parsed = SETTING_KINDS[key].read([cell])
    if parsed.faults or parsed.blank[0]:
        raise fault(key, cell, parsed.faults.get(0, SETTING_KINDS[key].wanted))
    value = SETTING_KINDS[key].single(parsed)
    return value.replace("cut-off", "cutoff") if key == "main_method" else value


def _population(given: Cells | None) -> dict[str, float] | None:
    """Two columns under their headings: a category, and its people."""
    if given is None:
        return None
    rows = given.rows()[1:]
    numbers = read_cells("population", kinds.COUNT, [row[-1] for row in rows]).values
    population: dict[str, float] = {}
    for (category, *_), number in zip(rows, numbers.tolist(), strict=True):
        name = label_text(category)
        if name in population or bool(name) != (number == number):
            wanted = "give each category once, with its number of people."
            raise InputError(wanted, "population", [name])
        if name:
            population[name] = number
    return population or None


def _placed(error: InputError, setup: Setup, in_use: Mapping[str, list[Any]]) -> InputError:
    key = error.argument
    if isinstance(error, PassedOn) or key not in (*setup.names, "population"):
        return error
    placed = Placed(error.wanted, key, error.values, error.rows)
    if key not in in_use:
        label = ROLES[key].label if key in ROLES else setup.names.get(key, "Population")
        placed.place = f'On Setup, "{label}"'
    elif error.rows:
        row = max(setup.number(HEADINGS_ROW), 1) + 1 + error.rows[0]
        placed.place = f'"{setup.names[key][:40]}", row {row} of People,'
        placed.values = [in_use[key][error.rows[0]]]
    else:
        placed.place = f'"{setup.names[key][:40]}"'
    return placed
