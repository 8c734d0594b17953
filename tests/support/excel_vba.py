"""Runs the VBA of a built add-in or template in pyOpenVBA's Excel.

Stood in for: the Windows and DLL calls, COM, and the members of Excel that pyOpenVBA lacks.
From there on a call goes through the real xlwings to the real functions.
"""

import re
from datetime import UTC
from pathlib import PureWindowsPath

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter._objects import VBAObject, member, method, setter
from pyopenvba.interpreter._values import (
    EMPTY,
    MISSING,
    NOTHING,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
    error,
)

import excel_com

DOCUMENTS = r"C:\Users\Ana\Documents"
# pyOpenVBA runs neither a procedure's description nor events, so the tests raise the events.
_UNSUPPORTED = re.compile(r'Attribute \w+\.VB_Description = "(?:[^"\r]|"")*"(?=\r)|WithEvents ')
_DECLARE = re.compile(r'Private Declare PtrSafe Function (\w+) Lib "([^"]+)" (\([^\r]*)')


def whole_ranges(monkeypatch):
    """pyOpenVBA clips a range's values to the used cells. Excel gives them all."""
    monkeypatch.setattr(Range, "bounded", lambda block: block.first)


def modules_of(path):
    with ExcelFile(path) as book:
        return book.vba_modules()


def to_com(value):
    if isinstance(value, VBAArray):
        rows, *columns = (range(lower, upper + 1) for lower, upper in value.bounds)
        if not columns:
            return tuple(to_com(value.get([row])) for row in rows)
        return tuple(tuple(to_com(value.get([r, c])) for c in columns[0]) for r in rows)
    if isinstance(value, VBADate):
        when = value.to_datetime()
        return excel_com.ComTime.combine(when.date(), when.time(), UTC)
    if isinstance(value, VBAErrorValue):
        return excel_com.com_error(value.number)
    if isinstance(value, VBAInt):
        return int(value)
    assert not isinstance(value, VBAObject | VBACurrency), f"{value!r} should not cross to Python"
    return None if value is EMPTY else excel_com.MISSING if value is MISSING else value


def to_vba(value):
    """A value, a flat list or a list of rows, as Excel or COM gives it to VBA."""
    if not isinstance(value, list | tuple):
        return EMPTY if value is None else float(value) if type(value) is int else value
    if not isinstance(value[0], list | tuple):
        return VBAArray([(1, len(value))], items=list(map(to_vba, value)))
    items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(1, len(value)), (1, len(value[0]))], items=items)


def to_python(result):
    def lists(value):
        return list(map(lists, value)) if isinstance(value, tuple) else value

    return lists(to_com(result))


class Server(VBAObject):
    def __init__(self):
        self.received = []
        self.failure = None

    @method
    def CallUDF(self, script, function, given):
        if self.failure:
            raise error(440, self.failure)
        sent = to_com(given)
        self.received.append(sent[2:])
        return to_vba(excel_com.server().CallUDF(script, function, sent))


class Declared(VBAObject):
    """Takes the calls of the declared functions. Each has a method of its name in a subclass."""

    def __init__(self, interpreter):
        self.interpreter = interpreter
        self.library = self.pointed_at = None
        self.last_error = 0

    @method
    def Invoke(self, name, library):
        self.library = library
        frame = self.interpreter.frames[-1]
        slots = [frame.locals[parameter.name.lower()] for parameter in frame.procedure.params]
        return VBAInt(getattr(self, name)(*slots), "Long")

    @member
    def LastDllError(self):
        return VBAInt(self.last_error, "Long")

    def StrPtr(self, text):
        self.pointed_at = text
        return 1

    def text(self):
        # VBA's strings are UTF-16: a letter past U+FFFF is a pair.
        return self.pointed_at.get().encode("utf-16", "surrogatepass").decode("utf-16")


class Windows(Declared):
    """Stands in for a computer where ``build`` is installed. `excel_dll` has the real one."""

    def __init__(self, interpreter, build):
        super().__init__(interpreter)
        self.files = {f"{build.dll_folder}\\xlwings64-{build.xlwings_version}.dll"}
        self.folders = {DOCUMENTS, str(PureWindowsPath(build.interpreter).parent)}
        self.folder = DOCUMENTS
        self.started = []
        self.start_failure = None
        self.last_error = 126
        self.server = Server()

    def LoadLibraryW(self, _):
        return int(self.text() in self.files)

    def GetCurrentDirectoryW(self, capacity, _):
        assert len(self.pointed_at.get()) >= capacity.get()
        self.pointed_at.set((self.folder + "\0").ljust(capacity.get()))
        return len(self.folder)

    def SetCurrentDirectoryW(self, _):
        if self.text() not in self.folders:
            return 0
        self.folder = self.text()
        return 1

    def XLPyDLLActivateAuto(self, result, command, mode):
        assert mode.get() == 1
        self.started.append((self.folder, command.get()))
        result.set(self.start_failure or self.server)
        return 0x80004005 - 2**32 if self.start_failure else 0


class Book(VBAObject):
    """The add-in as a workbook. It also stands for the calling cell, its sheet and its book."""

    vba_type_name = "Workbook"

    def __init__(self):
        self.hidden, self.saved, self.date1904 = True, True, False

    @member
    def Name(self):
        return "tbxl.xlam"

    @setter("IsAddin")
    def set_hidden(self, value):
        self.hidden, self.saved = value, False

    @setter("Saved")
    def set_saved(self, value):
        self.saved = value

    @member
    def Worksheet(self):
        return self

    @member
    def Parent(self):
        return self

    @member
    def Date1904(self):
        return self.date1904


class Host(VBAObject):
    """pyOpenVBA's Application, with more members."""

    vba_type_name = "Application"

    def __init__(self, inner):
        self.inner = inner
        self.book = Book()
        self.addin = self.run_failure = None
        self.help = {}
        self.no_workbook = False
        self.refuses_hidden = False

    def vba_get(self, name, args=(), named=None):
        owner = super() if self.vba_member(name) else self.inner
        return owner.vba_get(name, args, named)

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self.inner.vba_set(name, value, args, named, by_ref=by_ref)

    @member
    def Caller(self):
        return self.book

    @member
    def ActiveWorkbook(self):
        return NOTHING if self.no_workbook else self.inner.vba_get("ActiveWorkbook")

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
        if self.no_workbook or (self.refuses_hidden and self.book.hidden):
            raise error(1004, "Cannot edit a macro on a hidden workbook.")
        notes = [] if ArgumentDescriptions is MISSING else list(ArgumentDescriptions.items)
        if max(map(len, [Description, *notes])) > 255:
            raise error(1004, "Method 'MacroOptions' of object '_Application' failed")
        self.book.saved = False
        self.help[Macro] = (Category, Description, notes)

    @method
    def Run(self, Macro, *given):
        book, _, name = Macro.partition("!")
        assert book == "'tbxl.xlam'"
        assert len(given) <= 30
        if self.run_failure:
            raise self.run_failure
        return self.addin.interpreter.run(name, given)


class Workbooks(VBAObject):
    def __init__(self, host):
        self.host = host

    @member(default=True)
    def Item(self, name):
        if self.host.addin is None or name != "tbxl.xlam":
            raise error(9)
        return self.host.book


class Excel:
    """An Excel with one empty workbook, and one VBA project."""

    def __init__(self, modules, build=None, windows=Windows):
        self.app = ExcelApplication()
        self.app.add_workbook()
        self.interpreter = self.app.interpreter
        self.host = Host(self.app.application)
        self.windows = windows(self.interpreter, build) if build else None
        objects = {
            "application": self.host,
            "thisworkbook": self.host.book,
            "workbooks": Workbooks(self.host),
            "standin": self.windows,
        }
        others = self.interpreter.host.global_object
        self.interpreter.host.global_object = lambda name: objects.get(name) or others(name)
        for name, stored in modules.items():
            code = _UNSUPPORTED.sub("", stored)
            if name == "ThisWorkbook":
                self.app.add_module(code, name=name, kind="document")
            elif not name.startswith("Sheet"):
                self.app.add_module(_without_declares(code), name=name)

    def do(self, *statements):
        self.app.add_module("Sub Prepare()\n" + "\n".join(statements) + "\nEnd Sub", name="Steps")
        self.interpreter.run("Prepare")

    def range(self, address, rows=(), sheet=1):
        """A range, with ``rows`` typed from its first cell."""
        block = self.app.workbook.sheets_[sheet - 1].vba_get("Range", [address])
        for r, row in enumerate(rows, 1):
            for c, cell in enumerate(row, 1):
                # The apostrophe keeps "5-9" from becoming a date.
                typed = f"'{cell}" if isinstance(cell, str) else to_vba(cell)
                block.vba_get("Cells", [r, c]).vba_set("Value", typed)
        return block

    def call(self, name, *given):
        return to_python(self.interpreter.run(name, list(map(to_vba, given))))


def _without_declares(code):
    """As 64-bit Excel compiles it: the first of two declarations holds."""
    declared = {name: (library, rest) for name, library, rest in reversed(_DECLARE.findall(code))}
    if not declared:
        return code
    declared["StrPtr"] = ("", "(ByRef pointed As String) As Long")
    return _DECLARE.sub("", code).replace("Err.LastDllError", "StandIn.LastDllError") + "".join(
        f"Private Function {name}{rest.replace('LongPtr', 'Long')}\n"
        f'{name} = StandIn.Invoke("{name}", "{library}")\nEnd Function\n'
        for name, (library, rest) in declared.items()
    )
