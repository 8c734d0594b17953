"""The file being written: its worksheets, formats and defined names."""

from collections.abc import Callable, Sequence
from datetime import datetime
from io import BytesIO
from typing import Any

import xlsxwriter

from tbxl import __version__
from tbxl_workbook import progress
from tbxl_workbook.model import FORMAT_NAME, FORMAT_VERSION, Target
from tbxl_workbook.writing import packing, styles
from tbxl_workbook.writing.formulas import Area, Corner, Formula
from tbxl_workbook.writing.worksheet import QuickWorksheet


class File:
    """A workbook file in memory, for one target program."""

    def __init__(self, target: Target, tabs: Sequence[str]) -> None:
        self.target = target
        # These run when the file is finished. A long grid is slow, and the results do not need it.
        self.deferred: list[Callable[[], None]] = []
        # A name that depends on every input of the sheet being drawn.
        self.inputs_name = ""
        # In Lite, this cell warns that the current form's results are out of date, or holds "".
        self.staleness: Area | None = None
        # This cell warns of rows below the current form's grid, or holds "".
        self.overflow: Area | None = None
        # The cells of each defined name, and the formula of each cell.
        self.named: dict[str, Area | Corner] = {}
        self.written: dict[tuple[str, int, int], Formula] = {}
        self._output = BytesIO()
        self.xlsx = xlsxwriter.Workbook(self._output, {"in_memory": True, "remove_timezone": True})
        # The date is fixed, so that the same input gives the same file.
        made = {"comments": f"Written by tbxl {__version__}", "created": datetime(2026, 1, 1)}
        self.xlsx.set_properties(made)
        # The file claims that a current Excel calculated it, so the results survive without tbxl.
        self.xlsx.calc_on_load, self.xlsx.calc_id = False, 191029
        self.xlsx.define_name(FORMAT_NAME, f"={FORMAT_VERSION}")
        self.worksheets = {tab: self.xlsx.add_worksheet(tab, QuickWorksheet) for tab in tabs}
        self._formats: dict[str, Any] = {}

    def format(self, style: str) -> Any:
        """Return the XlsxWriter format of a style, and create it on first use."""
        if style not in self._formats:
            self._formats[style] = self.xlsx.add_format(styles.properties(style))
        return self._formats[style]

    def define(self, area: Area) -> Area:
        """Define the area's name in the workbook, and return the area."""
        self.define_range(area.name, area.tab, area.address)
        self.named[area.name] = area
        return area

    def define_range(self, name: str, tab: str, formula: str) -> None:
        """Name the range that a formula gives. The name belongs to the sheet ``tab``."""
        self.xlsx.define_name(name, f"={formula}")

    def reachable(self, formula: Formula) -> Formula:
        """Return a formula that a cell in the target program can calculate.

        This is the formula itself. Where cells cannot call tbxl, a subclass returns a cell that
        holds the formula's value.
        """
        return formula

    def content(self) -> bytes:
        """Finish the file, and return its bytes."""
        for write in self.deferred:
            write()
        if self.target is Target.EXCEL:
            from tbxl_workbook.install.excel import template_project

            self.xlsx.set_vba_name("ThisWorkbook")
            for number, worksheet in enumerate(self.worksheets.values(), 1):
                worksheet.set_vba_name(f"Sheet{number}")
            project = BytesIO(template_project(len(self.worksheets)))
            self.xlsx.add_vba_project(project, is_stream=True)
        progress.show("Packing the workbook")
        packing.close(self.xlsx)
        if self.target is Target.LITE:
            from tbxl_workbook.install.lite.embedding import with_script

            return with_script(self._output.getvalue())
        return self._output.getvalue()
