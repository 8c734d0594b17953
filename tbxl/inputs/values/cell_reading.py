"""Converts cells to numbers, in the same way for every spreadsheet program and for files."""

import math
import re
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.text import folded, label_text
from tbxl.inputs.spelling import Unreadable, dates, numbers
from tbxl.inputs.values.cells import error_remedy, is_blank, is_error
from tbxl.inputs.values.encoded import Encoded
from tbxl.inputs.values.vocabulary import MISSING, NO_LABEL
from tbxl.typing import Bools, Floats

_PLAIN = {float, int, type(None)}


@dataclass(frozen=True)
class Parsed:
    """Cells as numbers, with NaN for a blank or unreadable cell.

    ``faults`` has the advice for each unreadable cell, by position. For words and labels, a number
    is a position in ``names``.
    """

    values: Floats
    faults: dict[int, str] = field(default_factory=dict)
    names: Sequence[str] = ()
    # Where any cell is a class, such as "5-9": each one's width, and 0 for a plain number.
    widths: Floats | None = None

    @property
    def blank(self) -> Bools:
        missing = np.isnan(self.values)
        return missing if missing.ndim == 1 else missing[:, 0]

    @property
    def labels(self) -> Labels:
        return Labels(self.values, self.names)

    def texts(self) -> list[str]:
        """Return each cell's label, or "" for a blank."""
        return ["" if code != code else self.names[int(code)] for code in self.values.tolist()]


@dataclass(frozen=True)
class Kind:
    """The rules for reading the cells of one argument. The library checks their range later."""

    wanted: str
    # Gives a number; or for a class, its middle and its width.
    from_text: Callable[[str], float | tuple[float, float]] = numbers.number
    from_date: Callable[[date], float] | None = None
    # Plain numbers are converted together; infinity marks one that is refused.
    from_numbers: Callable[[Floats], Floats] | None = None
    number_fault: str = ""
    # What `numbers.with_points` may assume.
    scale: str = "small"
    missing: frozenset[str] = MISSING
    # Whether a function is given the whole `Parsed`, and not its values alone.
    whole: bool = False
    # Applies what a column's heading says of its cells, given the argument's name too.
    under: Callable[[Sequence[Any], str, str], Sequence[Any]] | None = None

    @property
    def takes_dates(self) -> bool:
        """Whether an adapter should pass a date as a date, not as its serial number."""
        return self.from_date is not None

    def read(self, flat: Sequence[Any]) -> Parsed:
        """Parse a column of cells. Unreadable cells are recorded in ``faults``, and not raised."""
        if isinstance(flat, Encoded):
            column = flat
        elif _are_plain(flat):
            return self._read_numbers(flat)
        else:
            column = Encoded.of(flat)
        # A column repeats a few spellings, so each is read once.
        cells, index = column.distinct, column.places
        distinct = self._read_numbers(cells) if _are_plain(cells) else self._read_mixed(cells)
        faulty: list[int] = []
        if distinct.faults:
            faulty = np.flatnonzero(np.isin(index, list(distinct.faults))).tolist()
        faults = {row: distinct.faults[int(index[row])] for row in faulty}
        widths = None if distinct.widths is None else distinct.widths[index]
        return Parsed(distinct.values[index], faults, distinct.names, widths)

    def checked(self, cells: Sequence[Any], argument: str) -> Parsed:
        """Parse cells as `read` does, but raise an `InputError` if any is unreadable.

        The error has the advice for the first such cell.
        """
        reading = self.read(cells)
        if rows := sorted(reading.faults):
            raise InputError(reading.faults[rows[0]], argument, [cells[row] for row in rows], rows)
        return reading

    def column(self, cells: Sequence[Any], argument: str, heading: str = "") -> Any:
        """Parse a column, and return it in the form that a function receives."""
        if self.under and heading:
            cells = self.under(cells, argument, heading)
        reading = self.checked(cells, argument)
        return reading if self.whole else reading.values

    def is_foreign(self, cell: Any) -> bool:
        """Tell whether a cell is so unlike this kind that it gets only the general error."""
        return self.read([cell]).faults.get(0) == self.wanted

    def single(self, reading: Parsed) -> Any:
        """Return one parsed, filled cell in the form that a function receives."""
        return float(reading.values[0])

    def _read_numbers(self, flat: Sequence[Any]) -> Parsed:
        """Parse cells that are all numbers or None, in one vectorised step."""
        values = np.array(flat, dtype=np.float64)
        if self.from_numbers:
            with np.errstate(invalid="ignore"):
                values = self.from_numbers(values)
        refused = np.flatnonzero(np.isinf(values))
        values[refused] = np.nan
        return Parsed(values, dict.fromkeys(refused.tolist(), self.number_fault or self.wanted))

    def _read_mixed(self, cells: list[Any]) -> Parsed:
        """Parse distinct cells that may be numbers, text, dates or errors."""
        plain = [cell if _is_number(cell) else None for cell in cells]
        reading, widths = self._read_numbers(plain), np.zeros(len(cells))
        others = {row: c for row, c in enumerate(cells) if plain[row] is None and not is_blank(c)}
        texts = {
            row: folded(c) for row, c in others.items() if isinstance(c, str) and not is_error(c)
        }
        respelt = numbers.with_points(
            dates.in_one_order(texts) if self.takes_dates else texts, self.scale
        )
        for row, cell in others.items():
            try:
                reading.values[row], widths[row] = self._read_other(cell, respelt.get(row))
            except Unreadable as fault:
                reading.faults[row] = str(fault) or self.wanted
        return Parsed(reading.values, reading.faults, widths=widths if widths.any() else None)

    def _read_other(self, cell: object, text: str | Unreadable | None) -> tuple[float, float]:
        """Return the value and the class width of a cell that is not a plain number."""
        if isinstance(cell, date) and self.from_date:
            return self.from_date(cell), 0
        if not isinstance(text, str):
            raise text or Unreadable(error_remedy(cell) if is_error(cell) else "")
        found = math.nan if text in self.missing else self.from_text(text)
        value, width = found if isinstance(found, tuple) else (found, 0)
        if math.isinf(value):
            raise Unreadable
        return value, width


@dataclass(frozen=True)
class Label(Kind):
    """Names of areas, groups or clusters."""

    whole: bool = True

    def single(self, reading: Parsed) -> str:
        """Return the name in one parsed, filled cell."""
        return reading.names[int(reading.values[0])]

    def _read_numbers(self, flat: Sequence[Any]) -> Parsed:
        labels = Labels.of(np.array(flat, dtype=np.float64))
        return Parsed(labels.codes, names=[label_text(name) for name in labels.names])

    def _read_mixed(self, cells: list[Any]) -> Parsed:
        labels = Labels.of(["" if text in NO_LABEL else text for text in map(label_text, cells)])
        faults = {row: error_remedy(cell) for row, cell in enumerate(cells) if is_error(cell)}
        return Parsed(labels.codes, faults, labels.names)


class Category(Label):
    """A `Label` whose column is given to a function as `Labels`."""

    def column(self, cells: Sequence[Any], argument: str, heading: str = "") -> Labels:
        """Parse a column as `Labels`."""
        return self.checked(cells, argument).labels


@dataclass(frozen=True)
class Word(Label):
    """The name of a method, in any case."""

    def single(self, reading: Parsed) -> str:
        """Return the word in one parsed cell, in lower case and with hyphens for spaces."""
        return folded(super().single(reading)).replace(" ", "-")


@dataclass(frozen=True)
class Coded(Kind):
    """One of a few answers, read as its place in ``words``. A number is read as if it were text."""

    words: tuple[frozenset[str], ...] = ()

    def read(self, flat: Sequence[Any]) -> Parsed:
        """Parse each cell as the position of its answer in ``words``."""
        labels = Label("").read(flat)
        meaning = dict.fromkeys(self.missing, math.nan)
        meaning |= {word: code for code, words in enumerate(self.words) for word in words}
        names = (re.sub(r"[.,]0+$", "", folded(name)) for name in labels.names)
        codes = np.array([*(meaning.get(name, -1) for name in names), math.nan])
        values = codes[np.nan_to_num(labels.values, nan=-1).astype(np.intp)]
        unknown = np.flatnonzero(values < 0)
        values[unknown] = np.nan
        return Parsed(values, dict.fromkeys(unknown.tolist(), self.wanted) | labels.faults)

    def column(self, cells: Sequence[Any], argument: str, heading: str = "") -> Any:
        """Parse a column, using any key to its codes that the heading gives."""
        return super().column(by_key(cells, heading, frozenset().union(*self.words)), argument)


def by_key(cells: Sequence[Any], heading: str, words: Container[str]) -> Sequence[Any]:
    """Replace codes with words, if the heading says what they mean, as in "1=yes, 2=no"."""
    pairs = re.findall(
        r"(?<![\d.])(\d) ?[=:] ?([^\W\d][a-z ]*?) ?(?=[\d,;/)\]]|$)", folded(heading)
    )
    key = {code: word for code, word in pairs if word in words}
    if len(key) < 2:
        return cells
    meant = {cell: key.get(label_text(cell), cell) for cell in set(cells)}
    return [meant.get(cell, cell) for cell in cells]


@dataclass(frozen=True)
class Span(Kind):
    """A range, such as an age group. Each cell gives two numbers: its start and its end."""

    ends: tuple[Kind, ...] = ()

    def read(self, flat: Sequence[Any]) -> Parsed:
        """Parse cells into two columns: the starts and the ends."""
        start, finish = (end.read(flat) for end in self.ends)
        return Parsed(np.column_stack([start.values, finish.values]), start.faults)


def _are_plain(cells: Sequence[Any]) -> bool:
    """Tell whether every cell is a plain number or None."""
    starts_with_text = len(cells) > 0 and isinstance(cells[0], str)
    return not starts_with_text and set(map(type, cells)) <= _PLAIN


def _is_number(cell: object) -> bool:
    return isinstance(cell, float | int | np.number) and not isinstance(cell, bool)
