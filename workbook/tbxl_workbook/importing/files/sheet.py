"""What the readers of workbooks share: gathering rows, and cells that show a percentage."""

import re
from pathlib import Path
from typing import Any

from tbxl.inputs.values.cells import Percent
from tbxl_workbook.importing.files import limits
from tbxl_workbook.importing.source import Source, Tab

_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


class Gatherer:
    """Builds a `Source` a row at a time, within the limits."""

    def __init__(self, path: Path) -> None:
        self.source = Source([])
        self._file, self._cells, self._hidden = path.name, 0, False

    def start(self, title: str) -> Tab:
        """Start a new sheet, and return it."""
        self.source.tabs.append(Tab([], place=f'{self._file}, sheet "{title}"', name=title))
        self._hidden = False
        return self.source.tabs[-1]

    def put(self, row: int, cells: list[Any], hidden: bool = False, times: int = 1) -> None:
        """Store the cells of ``row``, counted from 0, in the current sheet.

        Empty rows need not be given. ``times`` repeats the row.
        """
        if not cells:
            return
        tab = self.source.tabs[-1]
        self._cells += len(cells) * times + max(row - len(tab.rows), 0)
        limits.check_extent(tab.place, row + times, len(cells), self._cells)
        while len(tab.rows) < row + times:
            tab.rows.append([])
        for repeat in range(times):
            tab.rows[row + repeat] = cells.copy() if repeat else cells
        if hidden and not self._hidden:
            self._hidden = True
            self.source.remarks.append(
                f'Hidden or filtered rows are read too, such as row {row + 1} of "{tab.name}".'
            )


def as_shown(number: float, number_format: str) -> float | str:
    """Return the value of a number whose format has a percent sign.

    A sign in quotes is displayed but does not scale the number, so the result is then text.
    """
    return Percent(number) if "%" in _LITERAL.sub("", number_format) else f"{number!r}%"
