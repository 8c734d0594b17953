"""Finds a correlation table on a sheet, and lays pairs out as one."""

from typing import Any

import numpy as np

from tbxl import InputError
from tbxl.inputs import kinds
from tbxl.inputs.spelling import is_total
from tbxl.inputs.values.cells import is_blank
from tbxl.two_tests.pairs import Pairs
from tbxl_udfs.cells import Cells, TableFault
from tbxl_udfs.correlation import read_table
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.source import Tab
from tbxl_workbook.model import Origin

_LARGEST_LISTED = 30
_FEWEST_SIZES = 3
# A table with more rows and columns than this is refused.
_MOST_SIZES = 400


def find_corner(tab: Tab, rows: int) -> tuple[int, int] | None:
    """Find the corner of a table whose top row holds increasing sizes, in the first ``rows``."""
    for row, cells in enumerate(tab.rows[:rows]):
        filled = [i for i, cell in enumerate(cells) if not is_blank(cell) and not is_total(cell)]
        sizes = kinds.SIZE.read([cells[i] for i in filled]).values
        if np.count_nonzero(~np.isnan(sizes)) < _FEWEST_SIZES:
            continue
        first = int(np.argmax(~np.isnan(sizes)))
        # Only the first row of numbers is tested. Later rows are data, even if they increase.
        return (
            (row, filled[first] - 1)
            if filled[first] and (np.diff(sizes[first:]) > 0).all()
            else None
        )
    return None


def pairs_at(tab: Tab, row: int, column: int, width: int | None = None) -> Pairs | None:
    """Return the pairs of readings in the table with this corner, or None if it is empty."""
    lines = [(i, line[column:][:width]) for i, line in enumerate(tab.rows[row:], row + 1)]
    # A footnote has text in its first cell and nothing beside it.
    lines = lines[:1] + [(i, line) for i, line in lines[1:] if not all(map(is_blank, line[1:]))]
    if len(lines) < 2:
        return None
    widest = max(len(line) for _, line in lines)
    cells = [[*line, *[None] * (widest - len(line))] for _, line in lines]
    try:
        return Pairs.of(*read_table(Cells.of(cells, "first")))
    except TableFault as error:
        origin = Origin(tab.place, [i for i, _ in lines], {"": (column + error.column + 1, "")})
        raise origin.refuse("", error.rows[0], error.values[0], error.wanted) from None
    except InputError as error:
        raise Refused(f"{tab.place}, the table from row {row + 1}: {error.wanted}") from None


def matrix_of(pairs: Pairs) -> list[list[Any]]:
    """Return a correlation table with a row and a column for each whole size and each size read."""
    sizes = np.unique(np.r_[pairs.first, pairs.second])
    sizes = np.union1d(sizes, np.arange(max(_LARGEST_LISTED, sizes[-1]) + 1e-9))
    if len(sizes) > _MOST_SIZES:
        raise Refused("The readings have too many decimals for a table. Round them to 0.5 mm.")
    people = np.zeros((len(sizes), len(sizes)))
    np.add.at(
        people, (sizes.searchsorted(pairs.first), sizes.searchsorted(pairs.second)), pairs.counts
    )
    rows = zip(sizes.tolist(), people.tolist(), strict=True)
    return [[None, *sizes.tolist()], *([size, *(n or None for n in row)] for size, row in rows)]
