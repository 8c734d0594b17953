"""The table on a sheet: its headings, and the rows of data under them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.body import check_widths, data_rows
from tbxl_workbook.importing.headings import Header
from tbxl_workbook.importing.source import Tab
from tbxl_workbook.model import Origin


@dataclass
class Table:
    """Cells by role, with the sheet row (from 1) of each, and what the user should be told."""

    header: Header
    positions: dict[str, int]
    cells: dict[str, list[Any]]
    rows: list[int]
    remarks: list[str] = field(default_factory=list)

    @classmethod
    def under(cls, header: Header, candidates: Mapping[str, list[int]]) -> "Table":
        for role, columns in candidates.items():
            if len(columns) > 1:
                both = " and ".join(map(header.describe, columns))
                raise Refused(
                    f"{header.tab.place}, row {header.row + 1}: {both} could each be the {role}. "
                    f'Choose with --column {role}="{header.headings[columns[0]]}", or rename one.'
                )
        positions = {role: columns[0] for role, columns in candidates.items()}
        tab = header.tab
        _fill_merged(tab, header.row + 1)
        rows, remarks = data_rows(header)
        if not rows:
            raise Refused(
                f"{tab.place} has headings in row {header.row + 1}, but no data below them."
            )
        remarks += check_widths(header, rows)
        table = cls(header, {}, {}, [row + 1 for row in rows], remarks)
        for role, column in positions.items():
            table.add(role, column)
        return table

    def column(self, column: int) -> list[Any]:
        lines = (self.header.tab.rows[row - 1] for row in self.rows)
        return [line[column] if column < len(line) else None for line in lines]

    def add(self, role: str, column: int) -> None:
        self.positions[role], self.cells[role] = column, self.column(column)

    def drop(self, role: str) -> None:
        del self.positions[role], self.cells[role]

    def heading(self, role: str) -> str:
        return self.header.headings[self.positions[role]]

    def rename(self, role: str, new: str) -> None:
        self.positions[new], self.cells[new] = self.positions.pop(role), self.cells.pop(role)

    @property
    def origin(self) -> Origin:
        columns = {role: (at + 1, self.heading(role)) for role, at in self.positions.items()}
        cells = self.cells
        return Origin(self.header.tab.place, self.rows, columns, {}, lambda role, i: cells[role][i])

    def account(self) -> list[str]:
        """Which column was taken for what, and which were not used."""
        headings = self.header.headings
        by_place = sorted(self.positions.items(), key=lambda item: item[1])
        lines = [
            "Columns: " + ", ".join(f'{role} = "{headings[at]}"' for role, at in by_place) + "."
        ]
        unused = [h for at, h in enumerate(headings) if h and at not in self.positions.values()]
        if unused:
            lines.append("Not used: " + ", ".join(f'"{heading}"' for heading in unused) + ".")
        return lines + self.remarks


def _fill_merged(tab: Tab, first_row: int) -> None:
    """A cell merged down several rows, such as a country's name, holds for each of them."""
    for top, column, bottom, _ in tab.merged:
        for line in tab.rows[top + 1 : bottom + 1] if top >= first_row else []:
            if line:
                line += [None] * (column + 1 - len(line))
                line[column] = tab.cell(top, column)
