"""Reads the columns of a grid of counts, so that an invalid cell affects only its own row."""

from collections.abc import Mapping
from typing import Any

from tbxl import InputError
from tbxl.core.notes import Note
from tbxl.core.tables import Table
from tbxl.inputs.tables.sheet import numbers_of
from tbxl.inputs.values.cells import filled_length
from tbxl.wording.trends import UNUSABLE
from tbxl_udfs.cells import Cells, refusal
from tbxl_udfs.elementwise import Batch


class CountGrid:
    """Ranges that start with a heading. ``columns`` has their parsed values, without it."""

    def __init__(self, given: Mapping[str, Cells | None]) -> None:
        flats = {role: cells.flat for role, cells in given.items() if cells is not None}
        if len({len(flat) for flat in flats.values()}) > 1:
            raise InputError("give ranges of equal length. Insert or delete cells in all columns.")
        size = max(2, *map(filled_length, flats.values()))
        # The heading stays in place, so that row numbers in messages match the range.
        cells = {role: [None] * size for role in given}
        for role, flat in flats.items():
            cells[role][: min(size, len(flat))] = flat[:size]
        numbers = numbers_of(cells)
        self.columns = numbers.columns
        self._batch = Batch(cells, size)
        for row, fault in numbers.faults.items():
            self._batch.refuse(fault.role, [row + 1], fault.wanted)

    def with_faults(self, table: Table) -> list[list[Any]]:
        """Return the table's rows, with the error of each unusable row in its Note column."""
        batch, at = self._batch, table.columns.index("Note")
        rows = table.to_rows()
        for row, note in enumerate(table["Note"], 1):
            if isinstance(note, Note) and note.code == UNUSABLE.code:
                batch.refuse(note.values["argument"], [row], note.values["wanted"])
        for row, fault in batch.faults.items():
            rows[row][at] = fault
        return rows


def error_as_text(cell: Any) -> Any:
    """Convert an error to text without a row number. Return any other cell unchanged.

    The text is shown in the row that it concerns, and does not stop the other rows.
    """
    if not isinstance(cell, InputError):
        return cell
    return refusal(type(cell)(cell.wanted, cell.argument, cell.values))
