"""Gives the add-in's VBA the real Windows: kernel32, xlwings's DLL, and its COM server."""

import ctypes
from ctypes import POINTER, byref, c_int32, c_uint16, c_uint32, c_void_p, c_wchar_p

import win32api
import win32con
import win32event
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import error

import excel_variant
import excel_vba
from excel_variant import Variant, oleaut

# As Excel has done before it runs any macro.
ctypes.WinDLL("ole32").CoInitialize(None)

_KERNEL = ctypes.WinDLL("kernel32", use_last_error=True)
_KERNEL.LoadLibraryW.restype = c_void_p
# Places in IDispatch's table of methods.
_GET_IDS_OF_NAMES, _INVOKE = 5, 6
_AS_METHOD = 1
_PATIENCE_MS = 120_000
_NO_INTERFACE = (ctypes.c_byte * 16)()
_AUTOMATION_ERROR = 440


class _Arguments(ctypes.Structure):
    _fields_ = (
        ("values", POINTER(Variant)),
        ("names", c_void_p),
        ("count", c_uint32),
        ("named", c_uint32),
    )


class _Failure(ctypes.Structure):
    _fields_ = (
        ("_codes", c_uint16 * 2),
        ("_source", c_void_p),
        ("description", c_void_p),
        ("_rest", c_void_p * 5),
    )


class Server(VBAObject):
    """The IDispatch that the DLL gives, called as VBA calls an object."""

    def __init__(self, pointer):
        self._pointer = c_void_p(pointer)

    @method
    def CallUDF(self, script, function, given):
        return self._take(self._invoke("CallUDF", script, function, given))

    def evaluate(self, expression):
        """The value of a Python expression inside the server, which must be text or a float."""
        held = self._invoke("Eval", expression)
        return self._take(self._invoke("Var", held))

    def execute(self, statements):
        self._invoke("Exec", statements)

    def pid(self):
        return int(self.evaluate("str(__import__('os').getpid())"))

    def kill(self):
        self._end(lambda process: win32api.TerminateProcess(process, 1))

    def quit(self):
        """Have Python exit in good order, and so run its exit hooks."""
        self._end(lambda _: self.execute("import win32api; win32api.PostQuitMessage()"))

    def _end(self, ask):
        process = win32api.OpenProcess(win32con.PROCESS_ALL_ACCESS, False, self.pid())
        ask(process)
        assert win32event.WaitForSingleObject(process, _PATIENCE_MS) == win32event.WAIT_OBJECT_0

    def _invoke(self, name, *given):
        member, result, failure = c_int32(), Variant(), _Failure()
        self._call(_GET_IDS_OF_NAMES, _NO_INTERFACE, byref(c_wchar_p(name)), 1, 0, byref(member))
        # COM takes the last argument first.
        values = (Variant * len(given))(*map(_as_variant, reversed(given)))
        arguments = _Arguments(values, None, len(given), 0)
        details = byref(arguments), byref(result), byref(failure), byref(c_uint32())
        try:
            self._call(_INVOKE, member, _NO_INTERFACE, 0, _AS_METHOD, *details, failure=failure)
        finally:
            for value in values:
                oleaut.VariantClear(byref(value))
        return result

    def _call(self, place, *arguments, failure=None):
        table = ctypes.cast(self._pointer, POINTER(POINTER(c_void_p)))[0]
        # 64-bit Windows has one calling convention, and CFUNCTYPE takes any arguments.
        status = ctypes.CFUNCTYPE(c_int32)(table[place])(self._pointer, *arguments)
        if status < 0:
            said = excel_variant.text(failure.description) if failure else ""
            raise error(_AUTOMATION_ERROR, said or ctypes.FormatError(status))

    @staticmethod
    def _take(variant):
        try:
            return excel_variant.read(variant)
        finally:
            oleaut.VariantClear(byref(variant))


def _as_variant(value):
    return value if isinstance(value, Variant) else excel_variant.fill(Variant(), value)


class Windows(excel_vba.Declared):
    def __init__(self, interpreter, build):
        super().__init__(interpreter)
        self.server = None

    def LoadLibraryW(self, _):
        loaded = _KERNEL.LoadLibraryW(self.text())
        self.last_error = ctypes.get_last_error()
        return int(bool(loaded))

    def GetCurrentDirectoryW(self, capacity, _):
        folder = ctypes.create_unicode_buffer(self.pointed_at.get())
        length = _KERNEL.GetCurrentDirectoryW(int(capacity.get()), folder)
        self.pointed_at.set(folder[:-1])
        return length

    def SetCurrentDirectoryW(self, _):
        return _KERNEL.SetCurrentDirectoryW(self.text())

    def XLPyDLLActivateAuto(self, result, command, mode):
        # By its bare name, as Declare finds it: only a DLL that is already loaded answers to that.
        dll, given = ctypes.WinDLL(self.library), Variant()
        status = dll.XLPyDLLActivateAuto(
            byref(given), command.get().encode("mbcs"), int(mode.get())
        )
        if given.type == excel_variant.DISPATCH:
            self.server = Server(given.pointer)
            result.set(self.server)
        else:
            result.set(excel_variant.read(given))
        return status
