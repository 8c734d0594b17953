"""Tables of results, which can be printed or converted to a data frame."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False)
class Table:
    """Rows under named columns. A figure that does not exist is NaN, and absent text is "".

    Iterating gives each row as a dictionary.

    >>> table = Table.of(["Area", "ARTI"], [{"Area": "Hill", "ARTI": 0.0111}, {"Area": "Coast"}])
    >>> print(table)
    Area     ARTI
    Hill   0.0111
    Coast
    """

    columns: tuple[str, ...]
    rows: Sequence[Sequence[Any]]

    @classmethod
    def of(cls, columns: Iterable[str], records: Iterable[Mapping[str, Any]]) -> "Table":
        """Build a table from one mapping per row. A column that a row lacks is NaN there."""
        names = tuple(columns)
        return cls(names, [[record.get(name, math.nan) for name in names] for record in records])

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)

    def __getitem__(self, column: str) -> list[Any]:
        if not self.rows:
            return []
        at = {name: place for place, name in enumerate(self.columns)}[column]
        return [row[at] for row in self.rows]

    def __repr__(self) -> str:
        texts = [[_text(cell) for cell in row] for row in self.rows]
        is_text = [any(isinstance(cell, str) for cell in self[name]) for name in self.columns]
        return "\n".join(aligned([self.columns, *texts], is_text))

    def to_rows(self) -> list[list[Any]]:
        """Return a list that has the headings and then the rows."""
        return [list(self.columns), *map(list, self.rows)]

    def to_frame(self) -> "pandas.DataFrame":
        """Return a pandas data frame, with plain numbers and plain text."""
        import pandas

        rows = [[str(c) if isinstance(c, str) else c for c in row] for row in self.rows]
        return pandas.DataFrame(rows, columns=list(self.columns))


def limit_columns(name: str) -> tuple[str, str, str]:
    """Return the column headings for an estimate and its confidence limits."""
    return name, f"{name} lower", f"{name} upper"


def with_limits(name: str, estimate: Estimate) -> dict[str, float]:
    """Return an estimate and its confidence limits as three entries of a row."""
    figures = estimate.value, estimate.lower, estimate.upper
    return dict(zip(limit_columns(name), figures, strict=True))


def estimate_in(record: Mapping[str, Any], name: str) -> Estimate:
    """Return the estimate that `with_limits` put in a row."""
    return Estimate(*(record[column] for column in limit_columns(name)))


def aligned(rows: Sequence[Sequence[str]], to_left: Sequence[bool]) -> list[str]:
    """Return lines of text with aligned columns. ``to_left`` marks the left-aligned ones."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if left else cell.rjust(width)
            for cell, width, left in zip(row, widths, to_left, strict=True)
        ).rstrip()
        for row in rows
    ]


def _text(cell: Any) -> str:
    """Format a cell for printing. NaN is printed as a blank."""
    if not isinstance(cell, float):
        return str(cell)
    if math.isnan(cell):
        return ""
    return f"{cell:.0f}" if abs(cell) >= 10_000 else f"{cell:.5g}"


@dataclass(frozen=True, repr=False)
class NotedTable(Table):
    """A `Table` that prints its ``notes`` below its rows."""

    notes: tuple[Note, ...] = ()

    @classmethod
    def of_records(
        cls, records: Sequence[Mapping[str, Any]], notes: Iterable[Note]
    ) -> "NotedTable":
        """Build a table from one mapping per row, all with the same keys in the same order."""
        return cls(tuple(records[0]), [list(row.values()) for row in records], tuple(notes))

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.notes])


def fit_table(
    quantities: Mapping[str, Estimate | float | str], notes: Iterable[Note] = ()
) -> NotedTable:
    """Build a table with a row for each quantity. A plain number has no confidence limits."""
    rows = []
    for name, quantity in quantities.items():
        if isinstance(quantity, Estimate):
            rows.append([name, quantity.value, quantity.lower, quantity.upper])
        else:
            value = quantity if isinstance(quantity, str) else float(quantity)
            rows.append([name, value, math.nan, math.nan])
    return NotedTable(("Quantity", "Estimate", "Lower", "Upper"), rows, tuple(notes))
