"""Reads a range of covariates, and keeps it aligned with a function's other columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl.core.labels import Labels
from tbxl.core.text import label_text
from tbxl.inputs import kinds
from tbxl.inputs.values.cell_reading import Label, Parsed
from tbxl.inputs.values.cells import filled_length, is_blank
from tbxl.survey.models.terms import MIXED, MOST_MIXED_CATEGORIES
from tbxl.typing import Floats
from tbxl_udfs.cells import Cells


class _Row(tuple[Any, ...]):
    """One person's covariates, packed so that they can be handled as a single cell."""

    def __str__(self) -> str:
        return ", ".join("blank" if is_blank(cell) else label_text(cell) for cell in self)


@dataclass(frozen=True, kw_only=True)
class ParsedCovariates(Parsed):
    """Parsed covariates. ``columns`` has each non-empty column, as numbers or categories."""

    columns: dict[str, Floats | Labels]


class _Covariates(Label):
    """The kind of cell that holds one covariate, or a `_Row` of several."""

    def read(self, flat: Sequence[Any]) -> ParsedCovariates:
        width = next((len(cell) for cell in flat if isinstance(cell, _Row)), 0)
        blank = (None,) * width
        cells = zip(*(row or blank for row in flat), strict=True) if width else [flat]
        faults: dict[int, str] = {}
        columns, filled = {}, np.zeros(len(flat), dtype=bool)
        for place, column in enumerate(cells, 1):
            parsed = _numbers_or_labels(column)
            faults |= parsed.faults
            if not parsed.blank.all():
                columns[f"column {place}"] = parsed.labels if parsed.names else parsed.values
                filled |= ~parsed.blank
        return ParsedCovariates(np.where(filled, 0, np.nan), faults, columns=columns)


def as_one_column(given: dict[str, Cells]) -> dict[str, Cells]:
    """Pack each row of ``adjust_for`` into one cell.

    The range can then be aligned, and its header removed, like any other column.
    """
    cells = given.get("adjust_for")
    if cells is None or min(cells.height, cells.width) == 1:
        return given
    lies_in_rows = given["results"].height == 1
    columns = (
        cells.rows() if lies_in_rows else [cells.flat[j :: cells.width] for j in range(cells.width)]
    )
    length, end = len(columns[0]), max(map(filled_length, columns))
    rows = zip(*(column[:end] for column in columns), strict=True)
    flat = [None if all(map(is_blank, row)) else _Row(row) for row in rows]
    return given | {"adjust_for": Cells(flat + [None] * (length - end), length, 1, True)}


def _numbers_or_labels(cells: Sequence[Any]) -> Parsed:
    """Parse a column as numbers if possible, and otherwise as categories.

    A mix of numbers and text is an error if it would give too many categories.
    """
    if {float, int}.isdisjoint(map(type, cells)):
        return kinds.LABEL.read(cells)
    numbers = kinds.NUMBER.read(cells)
    if not numbers.faults:
        return numbers
    labels = kinds.LABEL.read(cells)
    if len(labels.names) <= MOST_MIXED_CATEGORIES:
        return labels
    return Parsed(numbers.values, dict.fromkeys(numbers.faults, MIXED) | labels.faults)


COVARIATES = _Covariates("give numbers, or the names of categories.")
