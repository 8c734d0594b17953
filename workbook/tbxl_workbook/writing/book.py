"""A workbook's hidden workings, and the results that it holds."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tbxl.inputs.settings import SMALLEST_GROUP
from tbxl.inputs.values.cells import is_blank, is_refusal
from tbxl_udfs.adapters.lite_layout import WORKINGS as WORKINGS
from tbxl_udfs.cells import to_cell
from tbxl_workbook.model import Data, Form, Target
from tbxl_workbook.writing.file import File
from tbxl_workbook.writing.formulas import Area, Call, Formula, as_rows, or_zero, plotted
from tbxl_workbook.writing.sheet import HiddenSheet

if TYPE_CHECKING:
    from tbxl.report import SurveyReport

# A later release may add rows and columns to a table, and old workbooks must still hold it.
_SPARE_ROWS, _SPARE_COLUMNS = 12, 2


@dataclass(frozen=True)
class Printed:
    """A table for the terminal, with the heading and style of each column, or only a title."""

    title: str
    columns: Sequence[tuple[str, str]] = ()
    rows: Sequence[Sequence[Any]] = ()
    # Text that is already laid out. It is printed in place of the title.
    lines: Sequence[str] = ()


class Book(File):
    """A workbook being written, with its hidden sheet Workings and its results.

    A copy that does not keep the records also leaves out groups smaller than ``smallest_group``.
    """

    def __init__(self, target: Target, tabs: list[str], keeps_records: bool = True) -> None:
        super().__init__(target, [*tabs, WORKINGS])
        self.keeps_records = keeps_records
        self.smallest_group: float = SMALLEST_GROUP
        self.will_be_saved = True
        # The data of every sheet are kept, because some sheets read the data of another.
        self.filled: Mapping[str, Data] = {}
        self.survey_report: SurveyReport | None = None
        # Result tables by name, each with its header, and (sheet, text) of every note.
        self.results: dict[str, list[list[Any]]] = {}
        # The inputs of other sheets that the form being drawn reads.
        self.borrowed: list[Area] = []
        self.printed: list[Printed] = []
        self.remarks: list[tuple[str, str]] = []
        purpose = "This sheet holds the calculations and the data of the charts."
        self._workings = HiddenSheet(self, WORKINGS, purpose)

    @contextmanager
    def drawing(self, form: Form) -> Iterator[None]:
        """Make the formulas written inside the ``with`` block depend on this form's inputs."""
        self.inputs_name = f"{form.key}_inputs"
        self.borrowed = []
        yield
        names = [*form.input_names, *(area.name for area in self.borrowed)]
        # In Lite, each name is local to a sheet, and no formula uses this name.
        if self.target is not Target.LITE:
            self.xlsx.define_name(self.inputs_name, f"=COUNTA({','.join(names)})")
        self.inputs_name, self.overflow = "", None

    def working(self, formula: Formula, height: int, width: int, lasting: int = 0) -> Area:
        """Put an array formula on the hidden sheet, and return its cells.

        In xlwings Lite, the last ``lasting`` rows are still shown while the results are out of
        date.
        """
        return self._workings.block(formula, height, width)

    def table(self, call: Formula, rows: int, columns: int) -> Area:
        """Put a function's whole table on the hidden sheet, so that its inputs are sent once."""
        height, width = rows + 1 + _SPARE_ROWS, columns + _SPARE_COLUMNS
        return self.working(Call("TBXL_PAD", call, height, width), height, width)

    def take(self, table: Formula, rows: int | Sequence[str], columns: Sequence[str]) -> Area:
        """Put some columns of a table on the hidden sheet.

        ``rows`` is the number of rows to take, or their labels.
        """
        height, wanted = (rows, rows) if isinstance(rows, int) else (len(rows), "|".join(rows))
        return self.working(
            Call("TBXL_TAKE", table, wanted, "|".join(columns)), height, len(columns)
        )

    def cells(self, rows: Sequence[Sequence[Formula | float | str]]) -> Area:
        """Put constants and ordinary formulas on the hidden sheet, such as a chart's data."""
        return self._workings.cells(rows)

    def plot(self, numbers: Area, positive: bool = False) -> Area:
        """Return a copy of ``numbers`` in which a blank or a message is a gap, not a zero.

        With ``positive``, numbers of 0 or less are gaps too, as a log axis needs.
        """
        places = [
            [numbers.part(i, j) for j in range(len(row))] for i, row in enumerate(numbers.cells)
        ]
        return self.cells(
            [[plotted(cell, self.target, positive) for cell in row] for row in places]
        )

    def zeroed(self, numbers: Area) -> Area:
        """Return a copy of one column in which a blank or a message is 0."""
        return self.cells([[or_zero(numbers.part(row))] for row in range(len(numbers.cells))])

    def keep(self, name: str, rows: list[list[Any]]) -> None:
        """Keep a table that the library returned, for --json."""
        self.results[name] = [list(map(to_cell, row)) for row in rows]

    def report(self, name: str, table: Formula) -> None:
        """Keep a formula's table for output, without its padding.

        A refusal is not kept here, because it is reported as a remark.
        """
        rows = [row for row in as_rows(table.value) if not all(map(is_blank, row))]
        if rows and not is_refusal(rows[0][0]):
            width = max(i for i, heading in enumerate(rows[0]) if not is_blank(heading)) + 1
            self.results[name] = [row[:width] for row in rows]

    def remark(self, tab: str, text: str) -> None:
        """Keep a note for the terminal, unless an earlier note of this sheet contains it."""
        if text and not any(tab == other and text in said for other, said in self.remarks):
            self.remarks.append((tab, text))
