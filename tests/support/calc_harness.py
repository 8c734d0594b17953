"""A real LibreOffice Calc with the add-in, for tests, benchmarks and pictures.

    with calc_harness.start() as calc, calc.new() as book:
        book.write("A1", 0.0817)
        book.enter("B1", "=ARTI(A1; 6.5)")
        book.value("B1")

A place is "Sheet!A1:B2", a defined name, or an address on the first sheet.
"""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any, Self

from tbxl_workbook.install import libreoffice
from tbxl_workbook.install.libreoffice.headless import Headless

_FILTERS = {
    ".xlsx": "Calc MS Excel 2007 XML",
    ".xls": "MS Excel 97",
    ".ods": "calc8",
    ".csv": "Text - txt - csv (StarCalc)",
    ".pdf": "calc_pdf_Export",
}
# Commas, double quotes, UTF-8.
_CSV_OPTIONS = "44,34,76"


class Book:
    """An open document."""

    def __init__(self, office: Headless, url: str) -> None:
        self._call = office.call
        self._key = office.call("load", url)

    def read(self, place: str) -> list[list[Any]]:
        """Rows of floats and text. An empty cell is "", and an error its text, such as #N/A."""
        return self._call("read", self._place(place))

    def value(self, place: str) -> Any:
        return self.read(place)[0][0]

    def read_sheet(self, sheet: str) -> list[list[Any]]:
        """Everything from A1 to the last cell in use."""
        return self.read(f"{sheet}!{self._call('used_area', self._key, sheet)}")

    def shown(self, place: str) -> str:
        """A cell as its number format shows it."""
        return self._call("shown", self._place(place))

    def formula(self, place: str) -> str:
        """A cell as the formula bar shows it."""
        return self._call("formula", self._place(place))

    def write(self, place: str, values: Any) -> None:
        """A value, or rows from the place's first cell on. Text stays text; None empties a cell."""
        rows = values if isinstance(values, list | tuple) else [[values]]
        self._call("write", self._place(place), [[_cell(c) for c in row] for row in rows])

    def paste(self, place: str, rows: Sequence[Sequence[Any]]) -> None:
        """Copy rows from another document, and paste them as a user does.

        For a large table this is far quicker than `write`, which changes one cell at a time.
        """
        self._call("paste", self._place(place), [[_cell(c) for c in row] for row in rows])

    def clear(self, place: str) -> None:
        self._call("clear", self._place(place))

    def enter(self, place: str, text: str) -> None:
        """Type in a cell, as a user does."""
        self._call("enter", self._place(place), text)

    def enter_array(self, place: str, formula: str) -> None:
        """Type a formula over a range, as with Ctrl+Shift+Enter."""
        self._call("enter_array", self._place(place), formula)

    def fill_down(self, place: str) -> None:
        """Copy the first row of a range to the others."""
        self._call("fill_down", self._place(place))

    def recalculate(self, hard: bool = True) -> float:
        """Calculate every formula, or those that changes have left due. Gives the seconds taken."""
        return self._call("recalculate", self._key, hard)

    def insert_rows(self, sheet: str, row: int, count: int = 1) -> None:
        """Insert above ``row``, which counts from 1."""
        self._call("insert_rows", self._key, sheet, row - 1, count)

    def hide_row(self, sheet: str, row: int) -> None:
        self._call("hide_row", self._key, sheet, row - 1)

    def delete_rows(self, sheet: str, row: int, count: int = 1) -> None:
        self._call("delete_rows", self._key, sheet, row - 1, count)

    def sort(self, place: str, column: int = 0, ascending: bool = True) -> None:
        """Sort a range that has no header. Its first column is 0."""
        self._call("sort", self._place(place), column, ascending)

    def sheets(self) -> list[str]:
        return self._call("sheets", self._key)

    def add_sheet(self, name: str) -> None:
        self._call("add_sheet", self._key, name)

    def rename_sheet(self, old: str, new: str) -> None:
        self._call("rename_sheet", self._key, old, new)

    def names(self) -> dict[str, str]:
        return self._call("names", self._key)

    def define(self, name: str, content: str) -> None:
        """Define a name, in Calc's notation: ``$Sheet1.$A$1``."""
        self._call("define", self._key, name, content)

    def set_null_date(self, day: date) -> None:
        self._call("set_null_date", self._key, day.year, day.month, day.day)

    def save(self, path: Path) -> Path:
        """Write a copy as .xlsx, .xls, .ods, .csv (one sheet) or .pdf."""
        options = _CSV_OPTIONS if path.suffix == ".csv" else ""
        self._call("store", self._key, path.resolve().as_uri(), _FILTERS[path.suffix], options)
        return path

    def save_chart(self, sheet: str, index: int, path: Path, pixels: int = 900) -> None:
        """Write one of a sheet's charts, counted from 0, as a PNG picture."""
        self._call("export_chart", self._key, sheet, index, path.resolve().as_uri(), pixels)

    def close(self) -> None:
        self._call("close", self._key)

    def _place(self, place: str) -> tuple[int, str | None, str]:
        sheet, _, address = place.rpartition("!")
        return self._key, sheet.strip("'") or None, address

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Calc(Headless):
    """LibreOffice on a profile, with whatever that profile has installed."""

    def __init__(self, profile: Path) -> None:
        super().__init__(profile, Path(__file__).with_name("calc_commands.py"))
        self.profile = profile

    def new(self) -> Book:
        return Book(self, "private:factory/scalc")

    def open(self, path: Path) -> Book:
        """An .xlsx shows its stored values until an input changes or it is recalculated."""
        return Book(self, path.resolve().as_uri())

    def wizard(self, name: str) -> tuple[str, Sequence[tuple[str, str]]] | None:
        """What the Function Wizard shows: the description, and each argument with its help."""
        return self.call("wizard", name)


_LOCALE = (
    '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
    '<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale">'
    "<value>{}</value></prop></item></oor:items>"
)


@contextmanager
def start(locale: str = "") -> Iterator[Calc]:
    """Calc with the add-in, in a profile that is thrown away afterwards."""
    with tempfile.TemporaryDirectory(prefix="tbxl-calc-") as folder:
        libreoffice.install(Path(folder))
        if locale:
            Path(folder, "user/registrymodifications.xcu").write_text(_LOCALE.format(locale))
        with Calc(Path(folder)) as calc:
            yield calc


def _cell(value: Any) -> float | str | None:
    if isinstance(value, date):
        return float(value.toordinal() - date(1899, 12, 30).toordinal())
    return value if value is None else str(value) if isinstance(value, str) else float(value)
