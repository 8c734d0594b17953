"""What a data sheet takes in, and the data that fill it. Importing and writing share this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from tbxl.core.errors import shown
from tbxl.core.text import label_text
from tbxl.inputs.spelling import dates
from tbxl.inputs.values.cell_reading import Kind
from tbxl.inputs.values.codes import looks_like_missing
from tbxl_workbook.errors import Refused

# Increase this when a heading, label or defined name changes. Earlier formats must stay readable.
FORMAT_VERSION = 4
FORMAT_NAME = "tbxl_format"
# The source note of example data starts with this text.
EXAMPLE = "Example: "
SHEET_ROWS = 1_048_576
# This many rows remain on a sheet below the settings and headings.
MOST_ROWS = SHEET_ROWS - 15


class Target(StrEnum):
    """The program that a workbook's formulas are written for."""

    EXCEL = "excel"
    LIBREOFFICE = "libreoffice"
    LITE = "lite"
    VALUES = "values"

    @property
    def is_in_excel(self) -> bool:
        return self in (Target.EXCEL, Target.LITE)


@dataclass(frozen=True)
class Field:
    """A column of an input grid, or a setting. ``role`` is its name on the command line."""

    role: str
    heading: str
    kind: Kind
    style: str = "general"
    limits: tuple[float, float] | None = None
    hint: str = ""
    width: float = 9.5
    default: float | str | None = None
    options: Sequence[str] = ()
    # An empty template has this column filled already.
    prefilled: bool = False
    # The format that added it: a workbook of an earlier one lacks it.
    since: int = 1
    # Its heading in format 1, if that was different.
    formerly: str = ""


@dataclass(frozen=True)
class Form:
    """A data sheet's inputs. ``key`` starts its defined names, and ``title`` is shown in A1."""

    key: str
    tab: str
    title: str
    fields: tuple[Field, ...]
    settings: tuple[Field, ...]
    # A correlation table has this in its corner, and sizes where a grid has headings.
    corner: str = ""
    # The number of columns from a setting's label to its cell.
    settings_span: int = 1
    # Its rows are records of people, which a copy for others can leave out.
    is_line_list: bool = False
    # The tabs of other sheets that hold its settings, its results, and further results.
    settings_on: str = ""
    results_on: str = ""
    more_on: tuple[str, ...] = ()
    # The defined names of its input cells, where these are not its fields and settings.
    inputs: tuple[str, ...] = ()

    @property
    def tabs(self) -> list[str]:
        return list(filter(None, (self.tab, self.settings_on, self.results_on, *self.more_on)))

    @property
    def input_names(self) -> list[str]:
        """The defined names of the sheet's input cells."""
        roles = ["source", *(field.role for field in (*self.fields, *self.settings))]
        if self.corner:
            roles.append("table")
        return [f"{self.key}_{role}" for role in self.inputs or roles]

    @property
    def takes_data(self) -> bool:
        return bool(self.fields or self.corner)


@dataclass(frozen=True)
class Origin:
    """Where data came from, so that a message can name the cell. Rows and columns count from 1."""

    place: str
    rows: Sequence[int] = ()
    columns: Mapping[str, tuple[int, str]] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    # The cell as its user wrote it, by role and position.
    written: Callable[[str, int], Any] | None = None

    def with_settings(self, places: Mapping[str, str]) -> "Origin":
        """Return a copy that also records where these settings came from."""
        return replace(self, settings={**self.settings, **places})

    def refuse(self, role: str, index: int, value: object, wanted: str) -> Refused:
        """Return the refusal for a bad value, naming its row and column in the file."""
        if role not in self.columns:
            return Refused(f"{self.place}, row {self.rows[index]}, has no {role}: {wanted}")
        number, heading = self.columns[role]
        value = self.written(role, index) if self.written else value
        wanted += _flag_for(value, wanted)
        column = f"column {xl_col_to_name(number - 1)}" + (f" ({heading})" if heading else "")
        return Refused(
            f"{self.place}, row {self.rows[index]}, {column}, is {shown(value)}: {wanted}"
        )


@dataclass
class Data:
    """The contents of one data sheet: columns by role, or a correlation table with its sizes."""

    columns: dict[str, list[Any]] = field(default_factory=dict)
    matrix: list[list[Any]] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    # A line list keeps its user's own headings, by the keys of ``columns``.
    headings: dict[str, str] = field(default_factory=dict)
    source: str = ""
    # Without an origin, faults are shown on the sheet instead of refused.
    origin: Origin | None = None

    @property
    def length(self) -> int:
        return max(map(len, self.columns.values()), default=0)

    @property
    def is_empty(self) -> bool:
        return not (self.length or self.matrix)


def _flag_for(value: object, wanted: str) -> str:
    """Return a sentence that suggests a flag to fix a bad value, or "" if there is none."""
    if wanted == dates.EITHER_ORDER:
        return " Or add --dates dmy or --dates mdy."
    if looks_like_missing(value):
        return f" Or, if it means missing, add --missing={label_text(value)}."
    return ""
