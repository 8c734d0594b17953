"""A table's cells by role, and what the user has said about how to read them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tbxl.core.errors import InputError
from tbxl.core.text import label_text
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.recognition.names import Naming
from tbxl.inputs.values.cell_reading import Kind, Parsed


@dataclass(frozen=True)
class TableSettings:
    """The user's settings for a table of counts.

    Attributes
    ----------
    units : str or None
        How bare prevalences and risks are written: a key of `units.SCALES`.
    missing : mapping
        The missing-value codes, by role.
    dates : str or None
        Whether the day or the month comes first.
    age : float or None
        One mean age for all the rows.
    named : collection of str
        The roles whose column the user chose.
    """

    units: str | None = None
    missing: Mapping[str, Any] = field(default_factory=dict)
    dates: str | None = None
    age: float | None = None
    named: Collection[str] = ()


@dataclass
class RoleColumns:
    """Cells by role, with the sheet row (from 1) of each, and what the user should be told.

    ``guessed`` are the columns that neither the user nor a usual heading named. ``passed`` has
    the reason for each row, counted from 0, that is left out.
    """

    header: Header
    rows: list[int]
    positions: dict[str, int] = field(default_factory=dict)
    cells: dict[str, list[Any]] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    guessed: set[int] = field(default_factory=set)
    passed: dict[int, str] = field(default_factory=dict)

    @classmethod
    def under(cls, header: Header, found: Mapping[str, Suggestion]) -> "RoleColumns":
        """Create the table from the suggested column of each role that has one."""
        table = cls(header, [row + 1 for row in header.body.rows], passed=dict(header.body.passed))
        for role, suggestion in found.items():
            if suggestion.column is not None:
                table.add(role, suggestion.column)
                if suggestion.naming < Naming.USUALLY:
                    table.guessed.add(suggestion.column)
        return table

    def add(self, role: str, column: int) -> None:
        """Give a role a column of the sheet."""
        self.positions[role], self.cells[role] = column, self.header.column(column)

    def derive(self, role: str, source: str, cells: list[Any]) -> None:
        """Give a role cells that were derived from another role's column.

        Messages about the new role then name that column.
        """
        self.positions[role], self.cells[role] = self.positions[source], cells

    def drop(self, role: str) -> None:
        """Remove a role and its cells."""
        del self.positions[role], self.cells[role]

    def rename(self, role: str, new: str) -> None:
        """Give a role's column to another role."""
        self.positions[new], self.cells[new] = self.positions.pop(role), self.cells.pop(role)

    def pass_over(self, reasons: Mapping[int, str]) -> None:
        """Leave out some rows, given by their position in the table, and record the reasons."""
        self.passed |= {self.rows[i] - 1: why for i, why in reasons.items()}
        self.keep([i for i in range(len(self.rows)) if i not in reasons])

    def keep(self, kept: list[int]) -> None:
        """Keep only these rows, given by their place in the table."""
        self.rows = [self.rows[i] for i in kept]
        self.cells = {role: [cells[i] for i in kept] for role, cells in self.cells.items()}

    def heading(self, role: str) -> str:
        """Return the user's heading of the column that has this role."""
        return self.header.headings[self.positions[role]]

    def title(self, role: str) -> str:
        """Return the heading of a role's column, with its label if it has one."""
        return self.header.title(self.positions[role])

    def keys(self, *roles: str) -> list[tuple[Any, ...]]:
        """Return each row's labels in those of these roles that have a column."""
        columns = [map(label_text, self.cells[role]) for role in roles if role in self.cells]
        return list(zip(*columns, strict=True)) or [()] * len(self.rows)

    def distinct(self, *roles: str) -> int:
        """Count the different rows that these roles' columns have."""
        return len(set(self.keys(*roles)))

    def read(self, role: str, kind: Kind) -> Parsed:
        """Read a role's cells, or refuse the first that cannot be read."""
        reading = kind.read(self.cells[role])
        if reading.faults:
            row = min(reading.faults)
            raise self.fault(role, row, reading.faults[row])
        return reading

    def fault(self, role: str, row: int, wanted: str, answers: Sequence[Answer] = ()) -> Question:
        """Return the question about one cell, given by its place in the table."""
        value = self.cells[role][row]
        return Question(wanted, role, [value], [row], answers=answers, is_clear=len(answers) == 1)

    def placed(self, error: InputError) -> Question:
        """Return an error as a question that has its column and its sheet rows, counted from 0."""
        question = Question.of(error)
        question.column = self.positions.get(question.argument)
        question.rows = [self.rows[row] - 1 for row in question.rows]
        return question
