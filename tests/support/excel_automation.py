"""An Excel as COM automation starts it: hidden, and without the add-ins of XLSTART.

A file that it opens is read from the disk, and its VBA runs in `excel_vba`, and its formulas in
`excel_formulas`. No chart is drawn: a file with a picture's first bytes stands for one.
"""

import re
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace

from excel_com import as_rows, com_error, over_com, server
from excel_formulas import Formulas
from excel_vba import Excel, Windows, modules_of, to_com, to_vba, whole_ranges
from tbxl_workbook.doctor import excel_session
from tbxl_workbook.install.excel import read_build

PROCESS = "the stand-in's process"
_ALLOW_MACROS = 1
_LONGEST_ARRAY_FORMULA = 255


class Block:
    def __init__(self, book, address):
        self._book, self._address = book, address
        self._result = None

    @property
    def Value2(self):
        return self._result

    @Value2.setter
    def Value2(self, rows):
        self._book.cells.range(self._address).vba_set("Value2", to_vba(rows))

    def _enter(self, formula):
        assert len(formula) <= _LONGEST_ARRAY_FORMULA
        name, addresses = re.fullmatch(r"=(\w+)\((.*)\)", formula).groups()
        project = self._book.application.addin
        if project is None:
            self._result = com_error(2029)
            return
        rows = as_rows(project.call(name, *map(self._book.cells.range, addresses.split(","))))
        rows = self._book.application.distort(name, over_com(rows))
        height, width = self._book.shape(self._address)
        assert (len(rows), len(rows[0])) == (height, width), (name, rows[0])
        self._result = rows if height * width > 1 else rows[0][0]

    FormulaArray = property(fset=_enter)


class Workbook:
    """It also stands for its first sheet."""

    def __init__(self, application, listed=True):
        self.application, self.listed = application, listed
        self.cells = Excel({})

    def Worksheets(self, _):
        return self

    def Range(self, address):
        return Block(self, address)

    def shape(self, address):
        block = self.cells.range(address)
        return tuple(to_com(block.vba_get(way).vba_get("Count")) for way in ("Rows", "Columns"))

    def Close(self, save):
        assert not save
        self.application.books.remove(self)


class Example(Workbook):
    """A workbook with formulas and macros. It also stands for its sheets and its charts."""

    def __init__(self, application, path, project):
        super().__init__(application)
        self.Application = application
        self.formulas = Formulas(path, project)
        self.Worksheets = _Sheets([self])
        self.Chart = self
        with zipfile.ZipFile(path) as parts:
            self.Count = sum(name.startswith("xl/charts/chart") for name in parts.namelist())

    def block(self, tab, address):
        return SimpleNamespace(Value2=to_com(self.formulas.block(tab, address).vba_get("Value2")))

    def ChartObjects(self, _number=None):
        return self

    def Activate(self):
        pass

    def Export(self, name):
        Path(name).write_bytes(self.application.picture)


class _Sheets(list):
    def __call__(self, tab):
        return SimpleNamespace(Range=lambda address: self[0].block(tab, address))


class Application:
    """It also stands for its Workbooks. It has `addin` once the add-in is opened and trusted."""

    Version, Build, OperatingSystem, Hwnd = "16.0", 17928.0, "Windows (64-bit) NT 10.00", 1

    def __init__(self, startup, windows):
        self.windows, self.picture = windows, b"\x89PNG"
        self.StartupPath, self.Workbooks = str(startup), self
        self.AutomationSecurity, self.Visible = _ALLOW_MACROS, False
        self.books, self.addin = [], None
        self.trusts_xlstart, self.start_failure = True, None
        self.distort = lambda _name, rows: rows
        self.ended = []

    @property
    def Count(self):
        return sum(book.listed for book in self.books)

    def Add(self):
        self.books.append(Workbook(self))
        return self.books[-1]

    def Open(self, name, _update_links, read_only):
        assert read_only
        path = Path(name)
        trusted = self.trusts_xlstart and path.parent.name == "XLSTART"
        project = None
        if trusted or self.AutomationSecurity == _ALLOW_MACROS:
            project = Excel(modules_of(path), read_build(path), self.windows)
            project.host.addin = self.addin
            if path.suffix == ".xlam":
                self.addin = project
                project.windows.start_failure = self.start_failure
        is_addin = path.suffix == ".xlam"
        self.books.append(Workbook(self, False) if is_addin else Example(self, path, project))
        return self.books[-1]

    def CalculateFull(self):
        self.example = self.books[-1].formulas
        self.example.calculate_in_full()

    def Quit(self):
        self.ended.append("quit")


def stand_in(startup, monkeypatch, windows=Windows):
    """Have the doctor start an `Application`. No real process can be ended."""
    application = Application(startup, windows)
    # It stands in for the same modules while it loads, so it goes first.
    server()
    client = SimpleNamespace(DispatchEx=lambda name: {"Excel.Application": application}[name])
    monkeypatch.setitem(sys.modules, "win32com.client", client)
    windows = SimpleNamespace(GetWindowThreadProcessId=lambda _: (0, PROCESS))
    monkeypatch.setitem(sys.modules, "win32process", windows)
    system = SimpleNamespace(kill=lambda process, _: application.ended.append(process))
    monkeypatch.setattr(excel_session, "os", system)
    whole_ranges(monkeypatch)
    return application
