"""xlwings's Windows code on any system, with pywin32 (COM) alone stood in for."""

import ctypes
import sys
from datetime import UTC, datetime
from functools import cache
from importlib import import_module
from unittest.mock import MagicMock, patch

MISSING = 0x80020004 - 2**32
_COM_MODULES = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone "
    "win32com win32com.client win32com.server win32com.server.dispatcher win32com.server.policy "
    "win32com.server.util"
)


class ComTime(datetime):
    """pywin32's subclass of datetime."""


def com_date(year, month, day):
    return ComTime(year, month, day, tzinfo=UTC)


def com_error(number):
    """An error cell: the signed HRESULT of VBA's ``CVErr(number)``."""
    return ctypes.c_int32(0x800A0000 | number).value


@cache
def server():
    """The object that xlwings serves to Excel."""
    stand_ins = {name: MagicMock(name=name) for name in _COM_MODULES.split()}
    stand_ins["pythoncom"].__file__ = "pythoncom.dll"
    stand_ins["pywintypes"].TimeType = ComTime
    stand_ins["win32com"].server.util.unwrap.side_effect = ValueError("not a COM object")
    # The part of xlwings that is not under the BSD licence cannot be imported.
    sys.modules.update({"xlwings.pro": None, "xlwings.server": None})
    if sys.platform == "win32":
        # First, since it takes away the hook with which xlwings kills hidden Excels.
        import_module("tbxl_udfs.adapters.excel")
        return import_module("xlwings.com_server").XLPython()
    xlwings = import_module("xlwings")
    sys.modules.update(stand_ins)
    try:
        libraries = dict.fromkeys(("windll", "oledll", "PyDLL"), MagicMock())
        with patch.multiple(ctypes, create=True, **libraries):
            windows = import_module("xlwings._xlwindows")
            xlwings.engines.add(xlwings.Engine(impl=windows.engine))
            return import_module("xlwings.com_server").XLPython()
    finally:
        for name in stand_ins:
            del sys.modules[name]


def call(name, *given, date1904=False):
    """What Excel gets back: one value, a flat list for a row, or a list of rows."""
    return server().CallUDF("tbxl_udfs.adapters.excel", "call", (name, date1904, *given))


def over_com(argument):
    """An example's argument as COM delivers it: tuples, and every number a float."""
    if isinstance(argument, list | tuple):
        return tuple(map(over_com, argument))
    return float(argument) if type(argument) is int else argument


def as_rows(result):
    if not isinstance(result, list):
        return [[result]]
    return result if isinstance(result[0], list) else [result]
