"""The template's entry point for line lists: reads the user's choices on the sheet Setup."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any

from tbxl import InputError
from tbxl.core.tables import Table
from tbxl.core.text import folded, label_text, shortened
from tbxl.inputs import kinds
from tbxl.inputs.layout.grid import Grid
from tbxl.inputs.layout.headings import NO_COLUMNS, Header, headers_of
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.reader import suggested
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.roles import ROLES
from tbxl.inputs.settings import Settings
from tbxl.inputs.values.cells import REFUSAL, filled_length, is_blank
from tbxl.risk.survey_list import NO_AREA, named_areas
from tbxl_udfs.cells import Cells
from tbxl_udfs.sheet_functions.blocks import TEXT_COLUMNS, Result

NO_COLUMN = NO_COLUMNS
# The user types this in place of an area, to use every row of the sheet Surveys.
ALL_SURVEYS = "all"
MISSING_HEADING = "Codes for missing"
# Rows of the setup that are neither roles nor settings of the report.
HEADINGS_ROW, DATES_1904 = "headings_row", "dates_1904"
# Longer text would be shrunk to fit its cell until it could not be read.
_MAX_CELL_LENGTH = 32
# A whole-number setting is capped at this value.
_LARGEST_NUMBER = 1e9
_SETTINGS = {field.name for field in fields(Settings)} - {"missing", "population"}


def distinct(cells: Iterable[Any]) -> list[str]:
    """Return a unique heading for each column. Empty and repeated ones get the column number."""
    headings, taken = [], {NO_COLUMN}
    for number, cell in enumerate(cells, 1):
        text = label_text(cell)[:200] or f"Column {number}"
        headings.append(f"{text} (column {number})" if folded(text) in taken else text)
        taken.add(folded(headings[-1]))
    return headings


class Setup:
    """The user's choices of columns and settings, from the sheet Setup.

    Each of ``rows`` has a key, a name and a value. For a role, the name is the chosen heading and
    the value is its codes for missing data. For a setting, they are its label and its cell.
    ``population`` has two columns under their headings. ``surveys`` is the table of the sheet
    Surveys, if the workbook has that sheet.
    """

    def __init__(
        self,
        rows: Iterable[Sequence[Any]],
        population: Iterable[Sequence[Any]] = (),
        surveys: Cells | None = None,
    ) -> None:
        keyed = {label_text(key): (label_text(name), value) for key, name, value in rows}
        self.names = {key: name for key, (name, _) in keyed.items()}
        self.values = {key: value for key, (_, value) in keyed.items()}
        self.roles = [key for key in keyed if key in ROLES]
        self.missing = {role: self.values[role] for role in self.roles}
        self._population = list(population)[1:]
        self._surveys = surveys

    @classmethod
    def of(cls, given: Cells, population: Cells | None, surveys: Cells | None = None) -> "Setup":
        """Make a `Setup` from the ranges that a cell function receives."""
        if given.width != 3:
            raise InputError("give three columns: a key, a name and a value.", "setup")
        return cls(given.rows(), population.rows() if population else (), surveys)

    def number(self, key: str) -> int:
        """Return a setting as a whole number, or 0 if it is blank or absent."""
        value = kinds.COUNT.column([self.values.get(key)], key)[0]
        return int(min(value, _LARGEST_NUMBER)) if value > 0 else 0

    def settings(self) -> Settings:
        """Return the settings for the analysis."""
        given = {key: cell for key, cell in self.values.items() if key in _SETTINGS}
        given |= {"missing": self.missing, "population": self._people(), "earlier": self._earlier()}
        return Settings.of(given)

    def header(self, grid: Grid) -> Header:
        """Return the header of People: at the row that Setup gives, or else the one detected."""
        stated = self.number(HEADINGS_ROW)
        if 0 < stated <= len(grid.rows) and filled_length(grid.rows[stated - 1]):
            return Header.at(grid, stated - 1)
        names = [self.names[role] for role in self.roles if self.names[role]]
        if stated or not (headers := headers_of(grid, names)):
            raise InputError(
                "People has no row of headings. Paste your file with its headings, or give their "
                "row on Setup."
            )
        return headers[0]

    @property
    def named(self) -> dict[str, str]:
        """The heading that the user chose for each role, as the file has it."""
        names = {role: self.names[role] for role in self.roles}
        return {role: name for role, name in names.items() if name and folded(name) != NO_COLUMN}

    def chosen(self, header: Header) -> dict[str, int | None]:
        """Return the column index that the user chose for each role, or None for "no column".

        Roles that were left blank are omitted.
        """
        places = {folded(name): at for at, name in enumerate(distinct(header.headings))}
        names = {role: folded(self.names[role]) for role in self.roles if self.names[role]}
        for role, name in names.items():
            if name != NO_COLUMN and name not in places:
                wanted = "People has no such heading. Choose again, or clear the cell."
                raise InputError(wanted, role, [self.names[role]])
        return {role: places.get(name) for role, name in names.items()}

    def told(self, error: InputError, header: Header | None) -> str:
        """Return the refusal for an error, with its possible answers as changes to Setup."""
        question = Question.of(error)
        headings = distinct(header.headings) if header else []
        if question.column is not None:
            place = f'"{(question.heading or headings[question.column])[:40]}"'
            if question.rows:
                place += f", {question.in_rows} of People,"
        else:
            place = question.argument and f'On Setup, "{self._label(question.argument)}"'
        offers = question.offers(lambda answer: self._on_setup(answer, headings))
        offers = f" Answer on Setup. {offers}" if offers else ""
        return f"{REFUSAL} {question.at(place)}{offers}"

    def _label(self, key: str) -> str:
        """Return the label that Setup shows for a role or a setting."""
        if key.startswith("missing"):
            return MISSING_HEADING
        return ROLES[key].label if key in ROLES else self.names.get(key) or key.capitalize()

    def _on_setup(self, answer: Answer, headings: Sequence[str]) -> str:
        """Describe what the user must change on Setup to give this answer."""
        if not answer.settings.keys() <= self.names.keys():
            return "run tbxl analyze on this workbook, to get one that has a cell for that"
        steps = [
            f"for {ROLES[role].label} choose {NO_COLUMN if at is None else headings[at][:40]}"
            for role, at in answer.columns.items()
        ]
        typed = {f'"{self._label(key)}"': text for key, text in answer.settings.items()}
        typed |= {f'"{MISSING_HEADING}" of {self._label(r)}': t for r, t in answer.missing.items()}
        steps += [
            f"type {text} in {cell}" if text else f"clear {cell}" for cell, text in typed.items()
        ]
        return ", and ".join(steps)

    def _earlier(self) -> Table | None:
        """Return the rows of the sheet Surveys for the area that Setup names."""
        name = label_text(self.values.get("earlier"))
        if not name:
            return None
        listed = Result(self._surveys, "earlier").as_table() if self._surveys else Table((), [])
        areas = list(dict.fromkeys(filter(None, listed["Area"])))
        if not areas:
            wanted = (
                "there are no surveys on the sheet Surveys. Type them there, or run tbxl analyze "
                "with --earlier and the name of their file."
            )
            raise InputError(wanted, "earlier", [name])
        chosen = areas if folded(name) == ALL_SURVEYS else named_areas(areas, name)
        if len(set(chosen) - {NO_AREA}) > 1 or not chosen:
            examples = "; ".join(shortened(area, 40) for area in (chosen or areas)[:3])
            wanted = f"name one area of the earlier surveys, such as: {examples}."
            raise InputError(wanted, "earlier", [name])
        # Other rows stay as blanks, so that a message gives a row's place in the whole list.
        blank = dict.fromkeys(TEXT_COLUMNS, "")
        return Table.of(listed.columns, (r if r["Area"] in chosen else blank for r in listed))

    def _people(self) -> dict[str, float] | None:
        """Return the number of people in each category of the standard population, or None."""
        numbers = kinds.COUNT.column([row[-1] for row in self._population], "population")
        population: dict[str, float] = {}
        for (category, *_), number in zip(self._population, numbers.tolist(), strict=True):
            name = label_text(category)
            has_number = not math.isnan(number)
            if name in population or bool(name) != has_number:
                wanted = "give each category once, with its number of people."
                raise InputError(wanted, "population", [name])
            if name:
                population[name] = number
        return population or None


def roles_table(header: Header, found: Mapping[str, Suggestion], setup: Setup) -> Table:
    """Return each role's suggested heading, and the heading, position and contents in use."""
    headings = distinct(header.headings)
    short = [shortened(heading, _MAX_CELL_LENGTH) for heading in headings]
    # If the user has chosen no role, or every role, a second search for suggestions adds nothing.
    is_mixed = len({is_blank(setup.names[role]) for role in setup.roles}) > 1
    unasked = suggested(header, {}, setup.missing) if is_mixed or not found else found

    def either(columns: Sequence[int]) -> str:
        letters = max(_MAX_CELL_LENGTH // max(len(columns), 1) - 3, 10)
        return " or ".join(f'"{shortened(headings[at], letters)}"' for at in columns)

    rows = []
    for role in setup.roles:
        offered, own = unasked[role], found.get(role, Suggestion())
        if offered.column is not None:
            suggestion = short[offered.column]
        elif offered.alternatives:
            shown = 1 if offered.is_clear else 2
            suggestion = f"{either(offered.alternatives[:shown])}?"
        else:
            suggestion = ""
        row: list[Any] = [role, suggestion]
        if own.column is None:
            row += ["", 0, f"Not taken: {either(own.others[:2])}" if own.others else ""]
        else:
            row += [short[own.column], own.column + 1, header.holds(own.column)]
        rows.append(row)
    return Table(("Role", "Suggestion", "In use", "Position", "Holds"), rows)
