"""Tables that carry their notes, and the table of named estimates."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table


@dataclass(frozen=True, repr=False)
class NotedTable(Table):
    """A `Table` that prints its ``notes`` below its rows."""

    notes: tuple[Note, ...] = ()

    @classmethod
    def of_records(
        cls, records: Sequence[Mapping[str, Any]], notes: Iterable[Note]
    ) -> "NotedTable":
        """From one mapping a row, all with the same keys."""
        return cls(tuple(records[0]), [list(row.values()) for row in records], tuple(notes))

    def __repr__(self) -> str:
        return "\n".join([super().__repr__(), *self.notes])


def fit_table(quantities: Mapping[str, Estimate | float], notes: Iterable[Note]) -> NotedTable:
    """A row for each quantity. A plain number has no limits."""
    rows = []
    for name, quantity in quantities.items():
        estimate = quantity if isinstance(quantity, Estimate) else Estimate(float(quantity))
        rows.append([name, estimate.value, estimate.lower, estimate.upper])
    return NotedTable(("Quantity", "Estimate", "Lower", "Upper"), rows, tuple(notes))
