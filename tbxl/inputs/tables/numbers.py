"""Converts plain cells to the library's numbers. An unreadable cell affects only its own row."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from tbxl.inputs import kinds
from tbxl.inputs.tables.cleaning import KINDS, survey_years
from tbxl.inputs.values.cells import is_blank


class CellFault(NamedTuple):
    """Why a row cannot be used: the role of its first faulty cell, that cell, and the remedy."""

    role: str
    cell: Any
    wanted: str


class Numbers:
    """The parsed columns of a table of counts.

    ``columns`` has each role's numbers or labels, and ``faults`` the rows that cannot be used.
    """

    def __init__(self, cells: Mapping[str, Sequence[Any]]) -> None:
        self.columns: dict[str, Any] = {}
        self.faults: dict[int, CellFault] = {}
        for role, column in cells.items():
            kind = KINDS[role]
            if role == "survey_year":
                column, kind = survey_years(column)
            elif role == "age_group" and "mean_age" in cells:
                column = groups_in_use(column, cells["mean_age"])
            parsed = kind.read(column)
            for row, wanted in parsed.faults.items():
                self.faults.setdefault(row, CellFault(role, column[row], wanted))
            self.columns[role] = parsed.texts() if kind is kinds.LABEL else parsed.values
        for row, fault in list(self.faults.items()):
            self.refuse(row, fault)

    def refuse(self, row: int, fault: CellFault) -> None:
        """Blank a row's numbers, and keep the first reason for that."""
        self.faults.setdefault(row, fault)
        for role, values in self.columns.items():
            if KINDS[role] is not kinds.LABEL:
                values[row] = np.nan


def groups_in_use(groups: Sequence[Any], mean_ages: Sequence[Any]) -> list[Any]:
    """Blank each age group whose row has a mean age, so that an open group there is no error."""
    pairs = zip(groups, mean_ages, strict=True)
    return [group if is_blank(mean) else None for group, mean in pairs]
