"""Reads a correlation table, as the papers print it, into pairs and their counts."""

import numpy as np

from tbxl import InputError
from tbxl.checks import counts as checked_counts
from tbxl.checks import sizes as checked_sizes
from tbxl.inputs import kinds
from tbxl.inputs.spelling import is_total
from tbxl.inputs.values.cell_reading import Kind
from tbxl.inputs.values.cells import is_blank
from tbxl.typing import Floats
from tbxl_udfs.cells import Cells, fault, pass_on_error

_SHAPE = (
    "give two columns of readings, or one correlation table with the second test's sizes "
    "along the top and the first test's down the side."
)


def unfold(given: dict[str, Cells]) -> dict[str, Cells]:
    """Convert a correlation table in ``first`` to the columns first, second and counts.

    If ``second`` is given, the arguments are returned unchanged.
    """
    if "second" in given:
        return given
    table = given["first"]
    pass_on_error(table, "first")
    if min(table.height, table.width) < 2:
        raise InputError(_SHAPE, "first")
    for name in ("counts", "strong_test"):
        if name in given:
            raise InputError(
                "this goes with columns of readings, not with a correlation table.", name
            )
    columns = zip(("first", "second", "counts"), read_table(table), strict=True)
    return given | {name: Cells.of(values, name) for name, values in columns}


def read_table(table: Cells) -> tuple[Floats, Floats, Floats]:
    """Return the first size, second size and count of each cell whose count is not 0."""
    cells = np.array(table.flat, dtype=object).reshape(table.height, table.width)
    rows = [i for i in range(1, table.height) if not _is_margin(cells[i, 0])]
    columns = [j for j in range(1, table.width) if not _is_margin(cells[0, j])]

    def refused(row: int, column: int, wanted: str) -> InputError:
        return fault("first", cells[row, column], wanted, row, column)

    def read(kind: Kind, at_rows: list[int], at_columns: list[int]) -> Floats:
        reading = kind.read(cells[np.ix_(at_rows, at_columns)].ravel().tolist())
        faults = dict(reading.faults)
        check = checked_counts if kind is kinds.COUNT else checked_sizes
        try:
            check(reading.values, "first")
        except InputError as error:
            faults[error.rows[0]] = error.wanted
        if faults:
            row, column = divmod(min(faults), len(at_columns))
            raise refused(at_rows[row], at_columns[column], faults[min(faults)])
        return reading.values

    first, second = read(kinds.SIZE, rows, [0]), read(kinds.SIZE, [0], columns)
    people = np.nan_to_num(read(kinds.COUNT, rows, columns)).reshape(len(rows), len(columns))
    for sizes, used, places in (
        (first, np.count_nonzero(people, axis=1), [(row, 0) for row in rows]),
        (second, np.count_nonzero(people, axis=0), [(0, column) for column in columns]),
    ):
        seen = set()
        for size, holds_people, place in zip(sizes.tolist(), used, places, strict=True):
            if holds_people and is_blank(size):
                raise refused(*place, "give the size in mm that these counts belong to.")
            # This catches two columns of readings that were given by mistake as one range.
            if holds_people and size in seen:
                raise refused(*place, f"that size appears twice; {_SHAPE}")
            if holds_people:
                seen.add(size)
    if len(columns) == 1:
        raise InputError(_SHAPE, "first")
    row, column = np.nonzero(people)
    return first[row], second[column], people[row, column]


def _is_margin(heading: object) -> bool:
    """Tell whether a heading marks a total or a note, which is not part of the data."""
    return heading == "Note" or is_total(heading)
