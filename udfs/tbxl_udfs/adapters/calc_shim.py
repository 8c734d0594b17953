"""The add-in as Calc sees it: a UNO component that hands each call to our interpreter.

It runs in LibreOffice's own Python, which has no numpy. Standard library only.
"""

from __future__ import annotations

import json
import time
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import uno  # type: ignore[import-not-found]
import unohelper  # type: ignore[import-not-found]

from .calc import FORMULA_PREFIX, RETURNING_TEXT, SERVICE
from .calc_blanks import Calls
from .calc_pipe import Server, Unreachable

_SETTINGS = json.loads((Path(__file__).parents[2] / "tbxl.json").read_text(encoding="utf-8"))
_SERVER = Server(_SETTINGS["interpreter"])
_DAY_ZERO = date(1899, 12, 30)
# A range with this many rows is treated as a whole column, such as B:B or B2:B1048576.
_WHOLE_COLUMN = 60_000
# This many blank rows are kept below the data, so that an array formula that is longer than the
# data shows no #N/A.
_SPARE_ROWS = 10_000
# Calls that follow each other this closely are one recalculation.
_PAUSE_SECONDS = 0.05

_Functions: Any = uno.getClass(_SETTINGS["interface"])
_Listener: Any = uno.getClass("com.sun.star.util.XModifyListener")
_LaterResult: Any = uno.getClass("com.sun.star.sheet.XVolatileResult")


class _Recalculation(unohelper.Base, _Listener):  # type: ignore[misc]
    """A cache of a document's calls, kept until the calls pause or the document changes."""

    def __init__(self) -> None:
        self.last_call = 0.0
        self._document: Any = None
        self._calls: dict[str, Calls] = {}

    def blanks(self, document: Any, name: str, given: list[Any]) -> dict[Any, list[str]]:
        """Return the result of `Calls.blanks`, and rebuild the index if nothing matches."""
        if self._document is None or document != self._document:
            if self._document is not None:
                self._document.removeModifyListener(self)
            self._document, self._calls = document, {}
            document.addModifyListener(self)
        calls = self._calls.get(name)
        found = calls.blanks(given) if calls else {}
        if not found:
            calls = self._calls[name] = Calls(document, FORMULA_PREFIX + name, len(given))
            found = calls.blanks(given)
        # A call from outside any cell, such as the Function Wizard's, keeps its arguments as they
        # are.
        return found if found else {(): []}

    def modified(self, _: object) -> None:
        """Clear the cache. Calc calls this when the document changes."""
        self._calls = {}

    def disposing(self, _: object) -> None:
        """Forget the document. Calc calls this when the document closes."""
        self._document, self._calls = None, {}


_RECALCULATION = _Recalculation()


def _call(name: str, document: Any, *received: Any) -> Any:
    """Run a cell function, and return its rows. Any failure is returned as a refusal."""
    if time.monotonic() - _RECALCULATION.last_call > _PAUSE_SECONDS:
        _RECALCULATION.modified(None)
    try:
        return _answer(name, document, _shortened(list(received)))
    except Unreachable as error:
        return _refusal(
            'The Python that holds tbxl does not run. Run "tbxl install libreoffice" and start '
            f"LibreOffice again. ({error}: {_SETTINGS['interpreter']})"
        )
    except Exception as error:
        return _refusal(f"{name} failed inside the add-in; please report it: {error!r}")
    finally:
        _RECALCULATION.last_call = time.monotonic()


class _Array(unohelper.Base, _LaterResult):  # type: ignore[misc]
    """An array result for a function that is declared to return any value.

    Python can set the UNO type of such an array only inside a struct, so it is sent in a result
    event.
    """

    def __init__(self, rows: Any) -> None:
        self._rows = rows

    def addResultListener(self, listener: Any) -> None:
        """Send the array to the listener at once."""
        event = uno.createUnoStruct("com.sun.star.sheet.ResultEvent")
        event.Source, event.Value = self, uno.Any("[][]any", self._rows)
        listener.modified(event)

    def removeResultListener(self, _: object) -> None:
        """Do nothing, because no listener is stored."""
        pass


def _call_for_words(name: str, document: Any, *received: Any) -> Any:
    """Run a function of `RETURNING_TEXT`. A single result is returned as a value, not an array."""
    rows = _call(name, document, *received)
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else _Array(rows)


def _answer(name: str, document: Any, given: list[Any]) -> Any:
    """Ask the server for the result, with None for each 0 that came from an empty cell.

    If it is unclear which cells were empty, and the result depends on it, return a refusal.
    """
    declared = _SETTINGS["functions"][name]
    offset = 0
    if declared["takes_dates"] and document is not None:
        null = document.NullDate
        offset = (date(null.Year, null.Month, null.Day) - _DAY_ZERO).days
    # FunctionAccess passes itself in place of a document.
    if 0.0 not in given or not hasattr(document, "getSheets"):
        return _SERVER.ask((name, given, offset))

    candidates = _RECALCULATION.blanks(document, name, given)
    answers = {
        _SERVER.ask((name, [None if i in blanks else v for i, v in enumerate(given)], offset))
        for blanks in candidates
    }
    if len(answers) == 1:
        return answers.pop()
    position, cell = min(
        (i, texts[i])
        for blanks, texts in candidates.items()
        for i in blanks
        if not all(i in others for others in candidates)
    )
    return _refusal(
        f"{declared['arguments'][position]}: LibreOffice does not say whether this is a 0 or the "
        f'empty cell {cell}. In each {name} formula, write the cell like IF(ISBLANK(B2);"";B2).'
    )


def _refusal(text: str) -> tuple[tuple[str]]:
    return ((f"#TBXL! {text}"[:254],),)


def _shortened(given: list[Any]) -> list[Any]:
    """Remove most of the blank rows at the end of whole columns.

    Each column loses the same number of rows, so that pairs stay aligned.
    """
    ranges = [value for value in given if isinstance(value, tuple)]
    columns = [rows for rows in ranges if len(rows) >= _WHOLE_COLUMN]
    if not columns:
        return given
    used = max(_filled_height(rows) if len(rows) >= _WHOLE_COLUMN else len(rows) for rows in ranges)
    surplus = min(map(len, columns)) - used - _SPARE_ROWS
    if surplus <= 0:
        return given
    return [v[:-surplus] if isinstance(v, tuple) and len(v) >= _WHOLE_COLUMN else v for v in given]


def _filled_height(rows: tuple[tuple[Any, ...], ...]) -> int:
    """Return the height without the blank rows at the end, which are removed 1000 at a time."""
    blanks = (("",) * len(rows[0]),) * 1000
    height = len(rows)
    while height >= 1000 and rows[height - 1000 : height] == blanks:
        height -= 1000
    return height


class AddIn(unohelper.Base, _Functions):  # type: ignore[misc]
    """The UNO component. It has one method for each cell function."""

    def __init__(self, _context: object) -> None:
        for name in _SETTINGS["functions"]:
            setattr(self, name, partial(_call_for_words if name in RETURNING_TEXT else _call, name))


# LibreOffice's loader looks for this name.
g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(AddIn, SERVICE, (SERVICE,))
