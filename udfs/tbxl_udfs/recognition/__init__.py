"""Which column of somebody's own table is which, by its name and by what it holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tbxl.roles import GROUPS, ROLES
from tbxl_udfs import kinds
from tbxl_udfs.cells import is_blank, label_text
from tbxl_udfs.parsing.spelling import folded

__all__ = ["Suggestion", "describe", "find_headings", "suggest"]


@dataclass(frozen=True)
class Suggestion:
    """The column for a role, counted from 0, or None; others that could be it; and why."""

    column: int | None = None
    rivals: tuple[int, ...] = ()
    reason: str = ""


def find_headings(rows: Sequence[Sequence[Any]]) -> int | None:
    """The row of the headings, counted from 0."""
    filled = [[cell for cell in row if not is_blank(cell)] for row in rows[:40]]
    widest = max(map(len, filled), default=0)
    for row, cells in enumerate(filled):
        if cells and 2 * len(cells) > widest:
            return row if len(kinds.NUMBER.read(cells).faults) == len(cells) else None
    return None


def suggest(
    headings: Sequence[Any],
    columns: Sequence[Sequence[Any]],
    labels: Sequence[str] | None = None,
    chosen: Mapping[str, int | None] | None = None,
) -> dict[str, Suggestion]:
    """A suggestion for every role of a line list. ``chosen`` has those that the user has set."""
    found = {key: Suggestion(at, reason="chosen") for key, at in (chosen or {}).items()}
    names = [folded(label_text(heading)) for heading in headings]
    for key, role in ROLES.items():
        usual = {key, folded(role.label), *filter(None, role.headings.split(", "))}
        taken = {each.column for each in found.values()}
        fitting = [at for at, name in enumerate(names) if name in usual and at not in taken]
        if key not in found and len(fitting) == 1:
            found[key] = Suggestion(fitting[0], reason="by its name")
        found.setdefault(key, Suggestion(None, () if key in GROUPS else tuple(fitting)))
    return found


def describe(column: Sequence[Any]) -> str:
    """A few words on what a column holds."""
    reading = kinds.NUMBER.read(column)
    return "text" if reading.faults else "empty" if reading.blank.all() else "numbers"
