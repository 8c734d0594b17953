"""Limits on the size of a file. Each is checked before the memory is allocated."""

from tbxl_workbook.errors import Refused
from tbxl_workbook.model import SHEET_ROWS

SHEET_COLUMNS = 16_384
MOST_CELLS = 25_000_000
MOST_BYTES = 1_000_000_000
# Real data unpack to less than 100 times their size. The most that zip can reach is about 1,000.
_MOST_INFLATION = 250
_HARMLESS_BYTES = 50_000_000
_TRIM = "Save only the rows and columns that are needed."


def check_size(place: str, size: int) -> None:
    """Raise `Refused` if a file has too many bytes."""
    if size > MOST_BYTES:
        raise Refused(
            f"{place} holds {size / 1e6:,.0f} MB, and the limit is {MOST_BYTES // 10**6:,} MB. "
            f"{_TRIM}"
        )


def check_unpacked(place: str, packed: int, unpacked: int) -> None:
    """Raise `Refused` if a zip archive would unpack to too many bytes."""
    limit = min(max(_HARMLESS_BYTES, _MOST_INFLATION * packed), MOST_BYTES)
    if unpacked > limit:
        raise Refused(
            f"{place} unpacks to {unpacked / 1e6:,.0f} MB, and the limit for a file of its size "
            f"is {limit / 1e6:,.0f} MB. If it is a real survey, save it as CSV."
        )


def check_extent(place: str, rows: int, columns: int, cells: int) -> None:
    """Raise `Refused` if there are too many rows, columns or cells."""
    for count, limit, what in (
        (rows, SHEET_ROWS, "rows"),
        (columns, SHEET_COLUMNS, "columns"),
        (cells, MOST_CELLS, "cells"),
    ):
        if count > limit:
            raise Refused(f"{place} has more than {limit:,} {what}, which is the limit. {_TRIM}")


def encrypted(place: str) -> Refused:
    """Return the refusal for an encrypted file."""
    return Refused(f"{place} is encrypted. Open it with its password, and save a copy without.")
