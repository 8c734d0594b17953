"""Long text files whose rows are all of one width.

Making a string of every cell would take most of the run, and few columns are wanted. So numpy
finds where each cell ends, and a row or a column is cut out when it is asked for.
"""

import csv
from collections.abc import Sequence
from functools import cache
from typing import Any, cast, overload

import numpy as np
from numpy.typing import NDArray

from tbxl.inputs.values.encoded import Encoded, from_row
from tbxl.typing import Ints
from tbxl_workbook.importing.source import Tab

Positions = NDArray[np.int32]
_QUOTE, _NEW_LINE, _RETURN = b'"\n\r'
# A block of this many bytes is small enough to stay in the processor's cache.
_BLOCK = 1 << 17
# The bytes in one integer, and the masks that keep its first 0, 1, 2... bytes.
_WORD = 8
_FIRST_BYTES = np.array([256**count - 1 for count in range(_WORD + 1)], dtype=np.uint64)


class Rows(Sequence[list[str]]):
    """The rows of a delimited text, each parsed only when it is needed.

    ``edges`` has the position of the separator before each cell, and of the one after the last.
    """

    def __init__(self, content: bytes, delimiter: str, edges: Positions, width: int):
        self._content, self._delimiter, self._edges, self.width = content, delimiter, edges, width
        self._columns: dict[int, Encoded] = {}

    @classmethod
    def of(cls, text: str, delimiter: str) -> "Rows | None":
        """Index the cells of a text, or return None if anything in it is irregular.

        The ordinary reader then reads the text, or reports the error.
        """
        if "\0" in text or not delimiter.isascii() or delimiter in ' "':
            return None
        # The final zeros let a whole integer be read from the start of the last cell.
        content = b"".join([b"\n", text.encode().rstrip(b"\r\n"), b"\n", bytes(_WORD)])
        codes = np.frombuffer(content, np.uint8)
        found = _edges(codes, ord(delimiter), has_quotes=b'"' in content)
        if found is None:
            return None
        edges, line_ends = found
        widths = np.diff(edges.searchsorted(line_ends))
        is_regular = widths.min() == widths.max() > 1
        return cls(content, delimiter, edges, int(widths[0])) if is_regular else None

    def __len__(self) -> int:
        return (len(self._edges) - 1) // self.width

    @overload
    def __getitem__(self, row: int) -> list[str]: ...
    @overload
    def __getitem__(self, row: slice) -> list[list[str]]: ...
    def __getitem__(self, row: int | slice) -> Any:
        if isinstance(row, slice):
            return [self[each] for each in range(len(self))[row]]
        first = range(len(self))[row] * self.width
        line = self._content[self._edges[first] + 1 : self._edges[first + self.width]].decode()
        return next(csv.reader([line], delimiter=self._delimiter, skipinitialspace=True))

    def column(self, column: int) -> Encoded:
        """Return all the cells of a column. The result is cached."""
        if column not in self._columns:
            before = self._edges[column : -1 : self.width]
            after = self._edges[column + 1 :: self.width]
            texts, places = _encoded(self._content, before + 1, after)
            self._columns[column] = Encoded.from_places(_each_unquoted(texts), places)
        return self._columns[column]

    def cells_in(self, column: int, rows: Sequence[int]) -> list[str]:
        """Return a column's cells in the given rows."""
        places = np.asarray(rows) * self.width + column
        spans = zip(self._edges[places].tolist(), self._edges[places + 1].tolist(), strict=True)
        return [_unquoted(self._content[before + 1 : after].decode()) for before, after in spans]

    def filled(self, column: int) -> int:
        """Count the cells of a column that have at least one character."""
        before, after = (self._edges[column + side :: self.width][: len(self)] for side in (0, 1))
        return int(np.count_nonzero(after - before > 1))


class RegularTab(Tab):
    """A sheet that reads its columns directly from `Rows`."""

    def __init__(self, place: str, rows: Rows) -> None:
        super().__init__(cast("list[list[Any]]", rows), place=place)
        self._rows = rows

    def column(self, column: int, first_row: int) -> list[Any]:
        if column >= self._rows.width:
            return super().column(column, first_row)
        return from_row(self._rows.column(column), first_row)

    def cells_in(self, column: int, rows: Sequence[int]) -> list[Any]:
        if column >= self._rows.width:
            return super().cells_in(column, rows)
        return self._rows.cells_in(column, rows)

    def most_filled(self, column: int) -> int:
        return self._rows.filled(column) if column < self._rows.width else 0


def _edges(
    codes: NDArray[np.uint8], delimiter: int, has_quotes: bool
) -> tuple[Positions, Positions] | None:
    """Return the positions of all separators outside quotes, and of those that end a line.

    Return None if a quote is not at the edge of its cell, or a carriage return has no line feed.
    """
    edges, line_ends, starts_inside = [], [], False
    for start in range(0, len(codes), _BLOCK):
        # Take one extra byte, to see what follows the block's last byte.
        block = codes[start : start + _BLOCK + 1]
        is_line_end, is_return = block == _NEW_LINE, block == _RETURN
        is_edge = is_line_end | (block == delimiter)
        if (is_return[:-1] & ~is_line_end[1:]).any():
            return None
        if has_quotes:
            is_quote = block == _QUOTE
            is_inside = np.logical_xor.accumulate(is_quote) ^ starts_inside
            # A quote within quotes is doubled.
            is_text = ~(is_edge | is_quote | is_return)
            opens_late = is_quote[1:] & is_inside[1:] & is_text[:-1]
            closes_early = is_quote[:-1] & ~is_inside[:-1] & is_text[1:]
            if opens_late.any() or closes_early.any():
                return None
            starts_inside = bool(is_inside[:_BLOCK][-1])
            is_edge &= ~is_inside
            is_line_end &= ~is_inside
        edges.append((np.flatnonzero(is_edge[:_BLOCK]) + start).astype(np.int32))
        line_ends.append((np.flatnonzero(is_line_end[:_BLOCK]) + start).astype(np.int32))
    return None if starts_inside else (np.concatenate(edges), np.concatenate(line_ends))


def _encoded(content: bytes, starts: Positions, ends: Positions) -> tuple[list[str], Ints]:
    """Return the texts of the cells between these positions, and each cell's place among them.

    A short cell is compared as one integer, so that only the distinct ones need a string.
    """
    lengths = ends - starts
    if lengths[1:].max(initial=0) > _WORD:
        return _texts(content, starts, ends), np.arange(len(starts))
    words = np.ndarray(len(content) - _WORD + 1, "<u8", content, strides=(1,))
    keys = words[starts] & _FIRST_BYTES[np.minimum(lengths, _WORD)]
    # The first cell is usually a heading, and may be long. No UTF-8 text has this key.
    keys[0] = _FIRST_BYTES[_WORD]
    ordered = np.sort(keys)
    distinct = ordered[np.r_[True, ordered[1:] != ordered[:-1]]]
    places = distinct.searchsorted(keys)
    examples = np.empty(len(distinct), dtype=np.intp)
    examples[places] = np.arange(len(keys))
    return _texts(content, starts[examples], ends[examples]), places


def _texts(content: bytes, starts: Positions, ends: Positions) -> list[str]:
    """Return the text from each start to its end."""
    # The cells are gathered into one string with a NUL after each, and that is split.
    lengths = ends + 1 - starts
    stops = lengths.cumsum()
    places = np.arange(stops[-1]) + np.repeat(ends + 1 - stops, lengths)
    gathered = np.frombuffer(content, np.uint8)[places]
    gathered[stops - 1] = 0
    return bytes(gathered).decode().split("\0")[:-1]


def _each_unquoted(cells: list[str]) -> list[str]:
    """Apply `_unquoted` to every cell, unless none can need it."""
    text = "".join(cells)
    return list(map(cache(_unquoted), cells)) if any(mark in text for mark in '" \r') else cells


def _unquoted(cell: str) -> str:
    """Return a cell without its quotes or leading spaces, and without a final carriage return."""
    cell = cell.removesuffix("\r")
    return cell[1:-1].replace('""', '"') if cell[:1] == '"' else cell.lstrip(" ")
