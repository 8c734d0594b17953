"""TBXL_SETUP: which of the user's own columns each role has."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from tbxl import InputError
from tbxl.roles import GROUPS, ROLES
from tbxl.text import folded, label_text
from tbxl_udfs import kinds, recognition
from tbxl_udfs.arguments import grid, setting
from tbxl_udfs.cells import Cells, filled_length, is_blank, refusal
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import Table
from tbxl_udfs.sheet_functions import SECTION

NO_COLUMN = "(none)"
MIXED_UNITS = (
    "says that not all ages are in years. Put them in years in one column, and choose that."
)
# The rows that suggestions are made from.
TOP_ROWS = 300


def age_units(headings: Sequence[str], column: Callable[[int], Iterable[Any]]) -> str | None:
    """The heading of a column that says that some ages are not in years."""
    for at, heading in enumerate(headings):
        name = folded(heading)
        if re.search("age|edad|idade", name) and re.search("unit|unid", name):
            units = {folded(label_text(cell))[:1] for cell in set(column(at))} - {""}
            if units - {"y", "a"}:
                return heading
    return None


def distinct(cells: Iterable[Any]) -> list[str]:
    """Headings that tell the columns apart, also where one is empty or repeated."""
    headings, taken = [], {NO_COLUMN}
    for number, cell in enumerate(cells, 1):
        text = label_text(cell)[:200] or f"Column {number}"
        headings.append(f"{text} (column {number})" if folded(text) in taken else text)
        taken.add(folded(headings[-1]))
    return headings


@dataclass(frozen=True)
class Top:
    """The top of a pasted file: the row of its headings, from 0, and the columns below them."""

    row: int
    headings: list[str]
    columns: list[list[Any]]

    @classmethod
    def of(cls, rows: Sequence[Sequence[Any]], stated_row: float | None = None) -> "Top":
        row = int(stated_row) - 1 if stated_row else recognition.find_headings(rows)
        if row is None or not 0 <= row < len(rows) or not filled_length(rows[row]):
            raise InputError(
                "People has no row of headings. Paste your file with its headings, or give their "
                "row on Setup."
            )
        width = max(map(filled_length, rows))
        padded = [[*line[:width], *[None] * (width - len(line))] for line in rows[row:]]
        columns = [list(column[1:]) for column in zip(*padded, strict=True)]
        return cls(row, distinct(padded[0]), columns)

    def suggestions(self, choices: Mapping[str, Any]) -> dict[str, recognition.Suggestion]:
        """Each role's column: the one chosen, or else tbxl's suggestion."""
        places = {folded(heading): at for at, heading in enumerate(self.headings)}
        chosen: dict[str, int | None] = {}
        for role, choice in choices.items():
            name = folded(label_text(choice))
            if name and name != NO_COLUMN and name not in places:
                wanted = "People has no such heading. Choose again on Setup, or clear the cell."
                raise InputError(wanted, ROLES[role].label, [choice])
            if name:
                chosen[role] = places.get(name)
        return recognition.suggest(self.headings, self.columns, chosen=chosen)

    def unsettled(
        self, found: Mapping[str, recognition.Suggestion], choices: Mapping[str, Any]
    ) -> InputError | None:
        """The first question that only the user can answer."""
        if found["result"].column is None and found["antigen"].column is None:
            rivals = self.named(found["result"].rivals)
            likely = f" It may be {rivals}." if rivals else ""
            return InputError(f"on Setup, choose the column that holds it.{likely}", "Result")
        is_suggested = found["age"].column is not None and is_blank(choices.get("age"))
        if is_suggested and (units := age_units(self.headings, self.columns.__getitem__)):
            return InputError(f'"{units[:40]}" {MIXED_UNITS}', "Age")
        for role, suggestion in found.items():
            if suggestion.column is None and suggestion.rivals and role not in GROUPS:
                why = f"{suggestion.reason}. " if suggestion.reason else ""
                wanted = f"{why}On Setup, choose {self.named(suggestion.rivals)}, or {NO_COLUMN}."
                return InputError(wanted, ROLES[role].label)
        return None

    def named(self, columns: Sequence[int]) -> str:
        return " or ".join(f'"{self.headings[at][:30]}"' for at in columns[:3])


@cell_function(
    SECTION,
    example=([["Induration", "Age"], [0, 7], [14, 8]], [["result", None], ["age", "Age"]]),
    top=grid("The first rows of a line list, with its own headings.", kinds.DATE),
    choices=grid("Two columns: each role, and the heading chosen for it, if any."),
    row=setting(kinds.COUNT, "The row of the headings. Without it, tbxl finds them."),
)
def TBXL_SETUP(top: Cells, choices: Cells, row: float | None = None) -> Table:
    """For each role: tbxl's suggestion, the heading in use, its position and what it holds.

    The last columns list the headings, and give their row, the fullest column and any question.
    """
    chosen = {line[0]: line[-1] for line in choices.rows() if line[0] in ROLES}
    try:
        pasted = Top.of(top.rows(), row)
    except InputError as error:
        return _table([], [], 1, 1, error)
    unasked = pasted.suggestions({})
    try:
        is_unasked = all(map(is_blank, chosen.values()))
        found = unasked if is_unasked else pasted.suggestions(chosen)
        question = pasted.unsettled(found, chosen)
    except InputError as error:
        found, question = dict.fromkeys(ROLES, recognition.Suggestion()), error
    rows: Table = []
    for role in chosen:
        at, offered = found[role].column, unasked[role]
        if offered.column is not None:
            suggestion = pasted.headings[offered.column]
        else:
            suggestion = f"{pasted.named(offered.rivals)}?" if offered.rivals else ""
        if at is None:
            rows.append([role, suggestion, "", 0, _passed_over(pasted, found[role])])
        else:
            holds = recognition.describe(pasted.columns[at])
            rows.append([role, suggestion, pasted.headings[at], at + 1, holds])
    filled = [sum(not is_blank(cell) for cell in column) for column in pasted.columns]
    fullest = filled.index(max(filled)) + 1
    return _table(rows, pasted.headings, pasted.row + 1, fullest, question)


def _passed_over(pasted: Top, found: recognition.Suggestion) -> str:
    return f"Not taken: {pasted.named(found.others)}" if found.others else ""


def _table(
    roles: Table, headings: list[str], row: int, fullest: int, question: InputError | None
) -> Table:
    header = ["Role", "Suggestion", "In use", "Position", "Holds"]
    table: Table = [[*header, "Headings", "Row", "Fullest", "Question"]]
    for line, heading in zip_longest(roles, [NO_COLUMN, *headings]):
        table.append([*(line or [""] * len(header)), heading])
    table[1] += [row, fullest, refusal(question) if question else ""]
    return table
