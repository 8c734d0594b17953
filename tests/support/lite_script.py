"""Stands in for xlwings Lite as it runs a script, by its documentation. Standard library only.

The script sees the sheets as they were when it started, and its writes are queued. An empty cell
is None, an error is None unless asked for, and a number in a date's format is a datetime.
"""

import json
import sys
from datetime import datetime
from importlib.machinery import PathFinder
from types import ModuleType, SimpleNamespace

_ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}


class _Range:
    def __init__(self, sheet, first, last):
        self._sheet, self._first, self._last = sheet, first, last
        self._lost = {"", *_ERRORS}

    def options(self, ndim, err_to_str=False):
        assert ndim == 2
        self._lost = {""} if err_to_str else self._lost
        return self

    @property
    def value(self):
        (top, left), (bottom, right) = self._first, self._last
        rows = [row[left - 1 : right] for row in self._sheet.rows[top - 1 : bottom]]
        rows += [[]] * (bottom - top + 1 - len(rows))
        width, lost = right - left + 1, self._lost
        return [[None if c in lost else c for c in r] + [None] * (width - len(r)) for r in rows]

    @value.setter
    def value(self, rows):
        (top, left), (bottom, right) = self._first, self._last
        assert [len(row) for row in rows] == [right - left + 1] * (bottom - top + 1)
        self._sheet.writes.append([self._sheet.name, top, left, rows])


class _Sheet(SimpleNamespace):
    def range(self, first, last):
        return _Range(self, first, last)


class _Sheets(dict):
    def __iter__(self):
        return iter(self.values())


def script_of(code):
    """The one script in a module, and the options of its decorator."""
    scripts = []
    xlwings = ModuleType("xlwings")
    xlwings.Book = SimpleNamespace
    xlwings.script = lambda **options: lambda function: scripts.append((function, options))
    xlwings.func = xlwings.arg = xlwings.ret = lambda *_, **__: lambda function: function
    sys.modules["xlwings"] = xlwings
    exec(compile(code, "main.py", "exec"), {"__name__": "main"})
    ((function, options),) = scripts
    assert function.__annotations__ == {"book": xlwings.Book}
    return function, options


def book_of(sheets, writes):
    each = {name: _Sheet(name=name, rows=rows, writes=writes) for name, rows in sheets.items()}
    return SimpleNamespace(sheets=_Sheets(each))


def _serve(site="", *packages):
    def find_spec(name, *_):
        return PathFinder.find_spec(name, [site]) if name in packages else None

    sys.meta_path.append(SimpleNamespace(find_spec=find_spec))

    def dated(found):
        return datetime.fromisoformat(found["date"]) if found.keys() == {"date"} else found

    code, sheets = json.load(sys.stdin, object_hook=dated)
    function, options = script_of(code)
    function(book_of(sheets, writes := []))
    print(json.dumps([options, writes], allow_nan=False))


if __name__ == "__main__":
    _serve(*sys.argv[1:])
