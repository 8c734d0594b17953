"""Runs a separate instance of Excel for ``tbxl doctor``, controlled over COM.

xlwings's ``App`` is not used: as it quits, it ends every other Excel that shows no workbook.
"""

import os
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from xlsxwriter.utility import xl_range

from tbxl_udfs.adapters.excel_errors import error_text
from tbxl_udfs.cells import Cells

_TIMEOUT_SECONDS = 600
# Values of Application.AutomationSecurity.
_ALLOW_MACROS, _AS_THE_USER_HAS_SET = 1, 2
DIVISION_ERROR = "#DIV/0!"


class ExcelError(Exception):
    """Excel did not start, stopped, or refused a command."""


class ExcelSheet:
    """A worksheet for trying cell functions. Each call is placed below the previous one."""

    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self._top = 0

    def calculate(
        self, name: str, arguments: Sequence[object], height: int = 1, width: int = 1
    ) -> list[list[Any]]:
        """Put the arguments in cells, and return the call's ``height`` by ``width`` result."""
        addresses = []
        for argument in arguments:
            cells = Cells.of(argument, name)
            addresses.append(self._next(cells.height, cells.width))
            self._sheet.Range(addresses[-1]).Value2 = [list(map(_typed, r)) for r in cells.rows()]
        block = self._sheet.Range(self._next(height, width))
        # Use an array formula, as Excel 2016 and 2019 do not spill. Excel calculates it on entry.
        block.FormulaArray = f"={name}({','.join(addresses)})"
        return _read(block)

    def _next(self, height: int, width: int) -> str:
        """Reserve the next free block of cells, and return its address."""
        top, self._top = self._top, self._top + height
        return str(xl_range(top, 0, self._top - 1, width - 1))


class Workbook:
    """A workbook that is open in the session's Excel."""

    def __init__(self, book: Any) -> None:
        self._book = book

    def calculate_in_full(self) -> None:
        """Recalculate every formula."""
        self._book.Application.CalculateFull()

    def values(self, tab: str, height: int, width: int) -> list[list[Any]]:
        """Return the values of a block that starts at A1."""
        return _read(self._book.Worksheets(tab).Range(xl_range(0, 0, height - 1, width - 1)))

    def export_chart(self, path: Path) -> None:
        """Write the first chart as a picture."""
        for sheet in self._book.Worksheets:
            if sheet.ChartObjects().Count:
                # Excel writes an empty file for a chart that it has not yet drawn.
                sheet.Activate()
                sheet.ChartObjects(1).Activate()
                sheet.ChartObjects(1).Chart.Export(str(path))
                return


class Session:
    """One instance of Excel, and the workbooks that were opened in it."""

    def __init__(self, excel: Any) -> None:
        self._excel = excel
        self._books: list[Any] = []

    @property
    def version(self) -> str:
        excel = self._excel
        return f"Excel {excel.Version}, build {int(excel.Build)}, on {excel.OperatingSystem}"

    @property
    def startup_folder(self) -> str:
        return str(self._excel.StartupPath)

    def load_addin(self, path: Path) -> None:
        """Open the add-in under the user's own macro settings.

        An automated Excel does not load XLSTART, and by default it ignores those settings.
        """
        self._open(path, _AS_THE_USER_HAS_SET)

    def new_sheet(self) -> ExcelSheet:
        """Add an empty workbook, and return its first sheet."""
        self._books.append(self._excel.Workbooks.Add())
        return ExcelSheet(self._books[-1].Worksheets(1))

    def open_with_macros(self, path: Path) -> Workbook:
        """Open a workbook with its macros enabled, since nobody can click Enable Content.

        Use this only for a workbook that tbxl has just written.
        """
        return Workbook(self._open(path, _ALLOW_MACROS))

    def close(self) -> None:
        """Close the session's workbooks, and quit Excel unless the user has a file open in it."""
        for book in reversed(self._books):
            book.Close(False)
        # A file that the user opened meanwhile may have landed in this Excel.
        if self._excel.Workbooks.Count:
            self._excel.DisplayAlerts = self._excel.Visible = self._excel.UserControl = True
        else:
            self._excel.Quit()

    def _open(self, path: Path, security: int) -> Any:
        self._excel.AutomationSecurity = security
        # The arguments open the file read-only, without updating its links.
        self._books.append(self._excel.Workbooks.Open(str(path), 0, True))
        return self._books[-1]


@contextmanager
def start() -> Iterator[Session]:
    """Start a new, hidden Excel. It is ended after a timeout, in case it waits at a dialog."""
    try:
        # DispatchEx never joins an Excel that is running.
        excel = import_module("win32com.client").DispatchEx("Excel.Application")
        _, process = import_module("win32process").GetWindowThreadProcessId(excel.Hwnd)
    except Exception as error:
        raise ExcelError(f"it did not start ({error})") from error
    stuck = threading.Event()

    def end() -> None:
        stuck.set()
        with suppress(OSError):
            os.kill(process, signal.SIGTERM)

    watchdog = threading.Timer(_TIMEOUT_SECONDS, end)
    watchdog.start()
    session = Session(excel)
    try:
        excel.DisplayAlerts = False
        yield session
    except Exception as error:
        # pywin32 raises com_error, AttributeError or TypeError, depending on where a call fails.
        raise ExcelError("it stopped answering" if stuck.is_set() else repr(error)) from error
    finally:
        try:
            session.close()
        except Exception:
            end()
        finally:
            watchdog.cancel()


def _read(block: Any) -> list[list[Any]]:
    """Return a range's values as rows, with errors as text."""
    return [[error_text(cell) or cell for cell in row] for row in Cells.of(block.Value2, "").rows()]


def _typed(cell: object) -> object:
    """Return what to enter in an Excel cell so that it holds this value."""
    if cell == DIVISION_ERROR:
        return "=1/0"
    # The apostrophe keeps "5-9" from becoming a date.
    return f"'{cell}" if isinstance(cell, str) else cell
