"""The common form of the Report's further tables, such as comparisons and adjustments."""

from dataclasses import dataclass, field

from tbxl.core.notes import Note
from tbxl.core.tables import Table


@dataclass(frozen=True)
class Section:
    """A table, its sentences for the methods paragraph, and any warnings that it gives rise to."""

    table: Table
    sentences: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
