"""The table on a sheet: its headings, and the rows of data under them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tbxl.roles import GROUPS
from tbxl_udfs.recognition import Suggestion
from tbxl_udfs.recognition.names import Naming
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.body import check_widths, passed_over
from tbxl_workbook.importing.headings import Header
from tbxl_workbook.importing.questions import column_flag
from tbxl_workbook.model import Origin

_MOST_UNUSED = 30


@dataclass
class Table:
    """Cells by role, with the sheet row (from 1) of each, and what the user should be told.

    ``guessed`` are the columns that neither she nor a usual heading named. ``passed`` has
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
    def under(cls, header: Header, found: Mapping[str, Suggestion]) -> "Table":
        tab, body = header.tab, header.body
        if not body.rows:
            raise Refused(
                f"{tab.place} has headings in row {header.row + 1}, but no data below them."
            )
        table = cls(header, [row + 1 for row in body.rows])
        table.passed |= body.passed
        table.remarks += check_widths(tab, header.headings, body.rows)
        for role, suggestion in found.items():
            if suggestion.column is not None:
                table.add(role, suggestion.column)
                if suggestion.naming < Naming.USUALLY:
                    table.guessed.add(suggestion.column)
        return table

    def column(self, column: int) -> list[Any]:
        if len(self.rows) == len(self.header.body.rows):
            return self.header.column(column)
        return [self.header.tab.cell(row - 1, column) for row in self.rows]

    def add(self, role: str, column: int) -> None:
        self.positions[role], self.cells[role] = column, self.column(column)

    def derive(self, role: str, source: str, cells: list[Any]) -> None:
        """Fill a role from the column of another, which a message about it then names."""
        self.positions[role], self.cells[role] = self.positions[source], cells

    def drop(self, role: str) -> None:
        del self.positions[role], self.cells[role]

    def set_aside(self, role: str, reason: str) -> None:
        """Go on without a column, and say how to have it all the same."""
        self.remark_on(role, self.positions[role], reason)
        self.drop(role)

    def remark_on(self, role: str, column: int, reason: str) -> None:
        self.remarks.append(
            f'"{self.header.headings[column]}" is not taken for {role}: {reason}. '
            f"To take it, add {column_flag(self.header, role, column)}"
        )

    def pass_over(self, reasons: Mapping[int, str]) -> None:
        """Go on without some rows, given by their place in the table, and name them."""
        self.passed |= {self.rows[i] - 1: why for i, why in reasons.items()}
        self.keep([i for i in range(len(self.rows)) if i not in reasons])

    def keep(self, kept: list[int]) -> None:
        self.rows = [self.rows[i] for i in kept]
        self.cells = {role: [cells[i] for i in kept] for role, cells in self.cells.items()}

    def heading(self, role: str) -> str:
        return self.header.headings[self.positions[role]]

    def title(self, role: str) -> str:
        return self.header.title(self.positions[role])

    def rename(self, role: str, new: str) -> None:
        self.positions[new], self.cells[new] = self.positions.pop(role), self.cells.pop(role)

    @property
    def origin(self) -> Origin:
        columns = {role: (at + 1, self.title(role)) for role, at in self.positions.items()}
        cells = self.cells
        return Origin(self.header.tab.place, self.rows, columns, {}, lambda role, i: cells[role][i])

    def account(self) -> list[str]:
        """Which column was taken for what, and which were not used."""
        header = self.header
        # A role that was worked out from another's column comes later, and is not listed.
        roles = {at: role for role, at in reversed(self.positions.items())}
        taken = (f'{role} = "{header.title(at)}"' for at, role in sorted(roles.items()))
        lines = [f"Columns: {', '.join(taken)}."]
        guessed = [
            f'"{header.headings[at]}" ({header.holds(at)})'
            for at, role in sorted(roles.items())
            if at in self.guessed and role not in GROUPS
        ]
        if guessed:
            lines.append(
                f"Recognised by name and contents: {', '.join(guessed)}. If one is wrong, "
                "change it with --column."
            )
        unused = [
            f'"{name}"' for at, name in enumerate(header.headings) if name and at not in roles
        ]
        if unused:
            more = f" and {len(unused) - _MOST_UNUSED:,} more" if unused[_MOST_UNUSED:] else ""
            lines.append(f"Not used: {', '.join(unused[:_MOST_UNUSED])}{more}.")
        return lines + passed_over(self.passed) + self.remarks
