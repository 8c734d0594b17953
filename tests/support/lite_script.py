"""Stands in for xlwings Lite as it runs a script. Standard library only.

The book follows Lite's documentation. The round trips and the button follow the client in
xlwings-server, on which Lite is built. Writes are queued. An empty cell is None, an error is None
unless asked for, and a number in a date's format is a datetime. As in Excel on the web, a request
or a response over 5 MB fails.
"""

import asyncio
import json
import sys
import time
from datetime import datetime
from importlib.machinery import PathFinder
from types import ModuleType, SimpleNamespace

_ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}
_MOST_BYTES = 5_000_000
# Each cell that is read comes with its category of number format.
_BYTES_OF_A_FORMAT = len('"General",')
# Before any script, and for the tables and pictures of each sheet that is not excluded.
_TRIPS_TO_START, _TRIPS_A_SHEET = 9, 3


class _Range:
    def __init__(self, sheet, first, last):
        self.sheet, self._first, self._last = sheet, first, last
        self._book = sheet.book
        self._lost = {"", *_ERRORS}

    @property
    def address(self):
        return f"${chr(ord('@') + self._first[1])}${self._first[0]}"

    def options(self, ndim, err_to_str=False):
        assert ndim == 2
        self._lost = {""} if err_to_str else self._lost
        return self

    def offset(self, rows, columns):
        cell = self._first[0] + rows, self._first[1] + columns
        return _Range(self.sheet, cell, cell)

    def select(self):
        self._book.trips += 1
        self._book.selection = self

    async def get_value(self):
        assert not self._book.preloaded
        self._book.trips += 1
        rows = self._cells()
        _check_size(rows, _BYTES_OF_A_FORMAT)
        return rows

    @property
    def value(self):
        assert self.sheet.name in self._book.preloaded
        return self._cells()

    @value.setter
    def value(self, rows):
        (top, left), (bottom, right) = self._first, self._last
        assert [len(row) for row in rows] == [right - left + 1] * (bottom - top + 1)
        _check_size(rows)
        self._book.trips += 2
        self._book.writes.append([self.sheet.name, top, left, rows])

    def _cells(self):
        (top, left), (bottom, right) = self._first, self._last
        rows = [row[left - 1 : right] for row in self.sheet.rows[top - 1 : bottom]]
        rows += [[]] * (bottom - top + 1 - len(rows))
        width, lost = right - left + 1, self._lost
        return [[None if c in lost else c for c in r] + [None] * (width - len(r)) for r in rows]


def _check_size(rows, bytes_a_cell=0):
    size = len(json.dumps(rows, default=str, separators=(",", ":")))
    if size + bytes_a_cell * sum(map(len, rows)) > _MOST_BYTES:
        raise RuntimeError("The payload size has exceeded the limit.")


class _Sheet(SimpleNamespace):
    def range(self, first, last):
        return _Range(self, first, last)


class _Sheets(dict):
    def __iter__(self):
        return iter(self.values())


class Book:
    """``names`` counts the named ranges that are local to each sheet, and under "" the rest."""

    def __init__(self, sheets, names=None, selected=(1, 1)):
        self.sheets = _Sheets({n: _Sheet(name=n, rows=r, book=self) for n, r in sheets.items()})
        self.selection = next(iter(self.sheets)).range(selected, selected)
        self.names, self.writes, self.trips, self.preloaded = names or {}, [], 0, []

    def load(self, is_lazy, include=(), exclude=(), **_):
        """Do what the client does before it calls a script."""
        tabs = [tab for tab in include or self.sheets.keys() if tab not in exclude]
        self.trips += _TRIPS_TO_START + self.names.get("", 0)
        self.trips += sum(_TRIPS_A_SHEET + self.names.get(tab, 0) for tab in tabs)
        if not is_lazy:
            self.preloaded = [tab for tab in tabs if tab in self.sheets]
            rows = [row for tab in self.preloaded for row in self.sheets[tab].rows]
            _check_size(rows, _BYTES_OF_A_FORMAT)
        return self

    async def flush(self):
        pass


def _start(code, book, is_old):
    """Load a module, and return its one script and the options of its decorator."""

    async def selection():
        return SimpleNamespace(address=book.selection.address.replace("$", ""))

    async def active_book():
        return book.load(is_lazy=True)

    scripts = []
    xlwings = sys.modules["xlwings"] = ModuleType("xlwings")
    xlwings.Book, xlwings.books = "Book", SimpleNamespace(get_active=active_book)
    if not is_old:
        xlwings.BookAsync = "BookAsync"
    xlwings.script = lambda **options: lambda function: scripts.append((function, options))
    xlwings.func = xlwings.arg = xlwings.ret = lambda *_, **__: lambda function: function
    sys.modules["js"] = SimpleNamespace(xlwings=SimpleNamespace(getSelection=selection))
    exec(compile(code, "main.py", "exec"), {"__name__": "main"})
    ((function, options),) = scripts
    return function, options


def _dated(found):
    return datetime.fromisoformat(found["date"]) if found.keys() == {"date"} else found


async def run(request):
    """Start Lite with the code and the sheets of a request in JSON, and say what it did.

    With "only_loads" the script is not run, and with "waits" it is run once Lite is idle. "old" is
    for xlwings before 0.36.9.
    """
    given = json.loads(request, object_hook=_dated)
    book = Book(given["sheets"], given.get("names"), given.get("selected", (1, 1)))
    function, options = _start(given["code"], book, given.get("old"))
    if given.get("only_loads") or given.get("waits"):
        await asyncio.gather(*asyncio.all_tasks() - {asyncio.current_task()})
    start = time.perf_counter()
    if not given.get("only_loads"):
        running = function(book.load(function.__annotations__["book"] == "BookAsync", **options))
        if running is not None:
            await running
    done = {"options": options, "writes": book.writes, "trips": book.trips}
    done["seconds"] = time.perf_counter() - start
    return json.dumps(done | {"selected": book.selection.address}, allow_nan=False)


def _serve(site="", *packages):
    def find_spec(name, *_):
        return PathFinder.find_spec(name, [site]) if name in packages else None

    sys.meta_path.append(SimpleNamespace(find_spec=find_spec))
    print(asyncio.run(run(sys.stdin.read())))


if __name__ == "__main__":
    _serve(*sys.argv[1:])
