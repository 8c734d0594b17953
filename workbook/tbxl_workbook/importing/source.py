"""A file of any format, as sheets of cells."""

from dataclasses import dataclass, field

from tbxl.inputs.layout.grid import Grid
from tbxl.inputs.layout.headings import Header


@dataclass(kw_only=True)
class Tab(Grid):
    """The cells of one sheet. ``place`` names the file and sheet in messages."""

    place: str
    name: str = ""
    # In delimited text, a row that is longer or shorter than the header may have shifted cells.
    is_delimited: bool = False
    # If several sheets are read as one, this gives each row's sheet and its row on that sheet.
    origins: list[tuple[str, int]] = field(default_factory=list)

    def find(self, text: str, top: int = 0, columns: int | None = None) -> tuple[int, int] | None:
        """Return the row and column of the first cell that equals ``text``, or None.

        The search starts at row ``top``, and covers the first ``columns`` columns.
        """
        rows = enumerate((cells[:columns] for cells in self.rows[top:]), top)
        return next(((row, cells.index(text)) for row, cells in rows if text in cells), None)


@dataclass
class Source:
    """The sheets of a file, with its defined names and remarks on how it was read.

    ``names`` holds the reference of each defined name, such as "Surveys!$A$9:$A$49".
    """

    tabs: list[Tab]
    names: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    dates_1904: bool = False


def place_of(header: Header) -> str:
    """Return the file and sheet of a table, as messages name them."""
    grid = header.in_file.grid
    assert isinstance(grid, Tab)
    return grid.place
