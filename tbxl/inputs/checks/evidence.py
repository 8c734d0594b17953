"""The input of a check (`Examined`), and its output (`Evidence`)."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from tbxl.core.notes import Note
from tbxl.core.text import shortened
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.questions import Question
from tbxl.inputs.recognition.contents import Contents
from tbxl.inputs.roles import GROUPS
from tbxl.inputs.settings import Settings

# About this many rows of an unused column are sampled, so that the cost is the same in any file.
_SAMPLED = 1000


@dataclass(frozen=True)
class Evidence:
    """A sign that the table was interpreted wrongly.

    Attributes
    ----------
    warning : Note
        What the Report says, where no question is asked.
    columns : sequence of int
        The unused columns that show it. A workbook must keep them, to find it again.
    role : str
        The role that one of them may have.
    question : Question or None
        What to ask, if the sign is strong and would change the answer.
    is_settled : bool
        Whether the user has answered that already.
    rules_out_offer : bool
        Whether an answer to another question is wrong if it leads to this.
    """

    warning: Note
    columns: Sequence[int] = ()
    role: str = ""
    question: Question | None = None
    is_settled: bool = False
    rules_out_offer: bool = False

    @property
    def explains_blanks(self) -> bool:
        """Whether its columns say what some blank results mean."""
        return bool(self.question and self.question.code == "blanks")


@dataclass
class Examined:
    """A table and its roles, as the checks see them. ``cells`` has the cells of each role used."""

    header: Header
    chosen: Container[str]
    positions: Mapping[str, int]
    cells: Mapping[str, Sequence[Any]]
    settings: Settings

    @property
    def size(self) -> int:
        """The number of rows."""
        return len(self.header.body.rows)

    @cached_property
    def unused(self) -> list[int]:
        """The columns that have a heading and no role."""
        used = {self.positions[role] for role in self.cells}
        return [at for at, name in enumerate(self.header.headings) if name and at not in used]

    @property
    def groupings(self) -> list[int]:
        """The columns that are used only as groupings, and so could have another role."""
        return [self.positions[role] for role in GROUPS if role in self.cells]

    @cached_property
    def sampled(self) -> range:
        """The places of some rows that are spread through the table, or of all if it is short."""
        return range(0, self.size, max(self.size // _SAMPLED, 1))

    def sample(self, at: int) -> Contents:
        """Return a column's cells in the `sampled` rows."""
        if len(self.sampled) == self.size:
            return self.header.columns[at].contents
        rows = self.header.body.rows[:: self.sampled.step]
        return Contents(partial(self.header.grid.cells_in, at, rows))

    def top(self, at: int) -> Contents:
        """Return a column's first cells, which rule out most columns at little cost."""
        return self.header.columns[at].contents.of_top()

    def is_chosen(self, role: str) -> bool:
        """Tell whether the user has said which column has a role, or that none has."""
        return role in self.chosen

    def name(self, at: int) -> str:
        """Return a heading, short enough for a sentence."""
        return shortened(self.header.headings[at], 40)

    def row(self, place: int) -> int:
        """Return the row of the file, counted from 0, for a position among the rows of data."""
        return self.header.file_row(self.header.body.rows[place])
