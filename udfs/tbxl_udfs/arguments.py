"""How an argument of a cell function is declared."""

from dataclasses import dataclass
from enum import Enum, auto

from tbxl.core.errors import shown
from tbxl.inputs.kinds import NUMBER
from tbxl.inputs.values.cell_reading import Kind


class Takes(Enum):
    """The shape of input that an argument accepts."""

    EACH = auto()  # A cell or a range, with one result for each cell.
    COLUMN = auto()  # A column or a row, aligned with the function's other columns.
    COLUMN_OR_ONE = auto()  # The same, or one value for every row.
    SETTING = auto()  # One cell.
    GRID = auto()  # Any range, given to the function unparsed, as `Cells`.


@dataclass(frozen=True)
class Argument:
    """The declaration of one argument of a cell function.

    ``name``, ``optional`` and ``default`` are filled in from the function's signature.
    """

    form: Takes
    kind: Kind
    help: str
    name: str = ""
    optional: bool = False
    default: float | str | None = None

    @property
    def explained(self) -> str:
        """The help text, followed by the default value if there is one."""
        return self.help if self.default is None else f"{self.help} Default: {shown(self.default)}."


def each(kind: Kind, help: str) -> Argument:
    """Declare an argument that takes a cell or a range, and gives a result for each cell."""
    return Argument(Takes.EACH, kind, help)


def column(kind: Kind, help: str) -> Argument:
    """Declare an argument that takes a column or a row, aligned with the other columns."""
    return Argument(Takes.COLUMN, kind, help)


def column_or_one(kind: Kind, help: str) -> Argument:
    """Declare an argument that takes a column, or one value that applies to every row."""
    return Argument(Takes.COLUMN_OR_ONE, kind, help)


def setting(kind: Kind, help: str) -> Argument:
    """Declare an argument that takes one cell."""
    return Argument(Takes.SETTING, kind, help)


def grid(help: str, kind: Kind = NUMBER) -> Argument:
    """Declare an argument that takes any range, which the function receives unparsed."""
    return Argument(Takes.GRID, kind, help)
