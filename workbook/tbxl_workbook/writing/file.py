"""The file being written: its worksheets, formats and defined names."""

from collections.abc import Callable, Sequence
from datetime import datetime
from io import BytesIO
from typing import Any

import xlsxwriter

from tbxl import __version__
from tbxl_workbook import progress
from tbxl_workbook.model import FORMAT_NAME, FORMAT_VERSION, Target
from tbxl_workbook.writing import styles
from tbxl_workbook.writing.formulas import Area, Corner, Formula
from tbxl_workbook.writing.worksheet import QuickWorksheet


class File:
    def __init__(self, target: Target, tabs: Sequence[str]) -> None:
        self.target = target
        # Writing a long grid is slow, and is not needed to know the results.
        self.deferred: list[Callable[[], None]] = []
        # A name that depends on every input of the sheet being drawn.
        self.inputs_name = ""
        # Where results can be stale: the cell that says so of the sheet being drawn, or is "".
        self.staleness: Area | None = None
        # The cell that says if rows lie below the grid of the form being drawn, or is "".
        self.overflow: Area | None = None
        # The cells of each defined name, and the formula of each cell.
        self.named: dict[str, Area | Corner] = {}
        self.written: dict[tuple[str, int, int], Formula] = {}
        self._output = BytesIO()
        self.xlsx = xlsxwriter.Workbook(self._output, {"in_memory": True, "remove_timezone": True})
        # A fixed date, so that the same input gives the same file.
        made = {"comments": f"Written by tbxl {__version__}", "created": datetime(2026, 1, 1)}
        self.xlsx.set_properties(made)
        # As if a current Excel had calculated it, so a reader without tbxl keeps the results.
        self.xlsx.calc_on_load, self.xlsx.calc_id = False, 191029
        self.xlsx.define_name(FORMAT_NAME, f"={FORMAT_VERSION}")
        self.worksheets = {tab: self.xlsx.add_worksheet(tab, QuickWorksheet) for tab in tabs}
        self._formats: dict[str, Any] = {}

    def format(self, style: str) -> Any:
        if style not in self._formats:
            self._formats[style] = self.xlsx.add_format(styles.properties(style))
        return self._formats[style]

    def define(self, area: Area) -> Area:
        self.define_range(area.name, area.tab, area.address)
        self.named[area.name] = area
        return area

    def define_range(self, name: str, tab: str, formula: str) -> None:
        """Name the range that a formula gives. The name belongs to the sheet ``tab``."""
        self.xlsx.define_name(name, f"={formula}")

    def reachable(self, formula: Formula) -> Formula:
        """The formula, or else a cell with its value, if this program's cells cannot call tbxl."""
        return formula

    def content(self) -> bytes:
        """Finish the file."""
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
        self.xlsx.close()
        if self.target is Target.LITE:
            from tbxl_workbook.install.lite.embedding import with_script

            return with_script(self._output.getvalue())
        return self._output.getvalue()
