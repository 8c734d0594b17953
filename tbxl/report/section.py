"""What a referee asks of a survey: the shape in which each such table comes."""

from dataclasses import dataclass, field

from tbxl.core.notes import Note
from tbxl.core.tables import Table


@dataclass(frozen=True)
class Section:
    """A table, its sentences for the methods paragraph, and any warnings that it gives rise to."""

    table: Table
    sentences: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
