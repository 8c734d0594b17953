"""Reads .xlsx and .xlsm.

This uses openpyxl's parser of cells directly. Its public reader cannot give, in one pass and in
little memory, both a formula's value and whether it has one; nor merged cells.
"""

import re
import warnings
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, iterparse

import openpyxl
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, MERGE_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser

from tbxl.inputs.values.cells import NO_VALUE
from tbxl_workbook.importing.files.sheet import Gatherer, as_shown
from tbxl_workbook.importing.source import Source

_UNCALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def read(path: Path, _encoding: str | None) -> Source:
    """Read the sheets and defined names of an .xlsx or .xlsm file."""
    gatherer = Gatherer(path)
    with warnings.catch_warnings(action="ignore"):
        book: Any = openpyxl.load_workbook(
            BytesIO(path.read_bytes()), read_only=True, data_only=True, keep_links=False
        )
        for sheet in book.worksheets:
            _read_sheet(sheet, _Cells(book, sheet), gatherer)
    # In the template for xlwings Lite, names are local to their sheets.
    for owner in (*book.worksheets, book):
        gatherer.source.names |= {n: d.attr_text or "" for n, d in owner.defined_names.items()}
    gatherer.source.dates_1904 = book.epoch.year == 1904
    return gatherer.source


def _read_sheet(sheet: Any, cells: "_Cells", gatherer: Gatherer) -> None:
    tab, number = gatherer.start(sheet.title), 0
    with sheet._get_source() as xml:
        for _, element in iterparse(xml):
            if element.tag == ROW_TAG:
                number = int(element.get("r") or number + 1)
                gatherer.put(number - 1, cells.of(element), element.get("hidden") in ("1", "true"))
                element.clear()
            elif element.tag == MERGE_TAG:
                for merged in element:
                    left, top, right, bottom = range_boundaries(merged.attrib["ref"])
                    if left and top and right and bottom:
                        tab.merged.append((top - 1, left - 1, bottom - 1, right - 1))


class _Cells:
    """A converter from the XML cells of one sheet to values."""

    def __init__(self, book: Any, sheet: Any) -> None:
        self._strings = sheet._shared_strings
        self._parser = WorkSheetParser(None, self._strings, True, book.epoch, book._date_formats)  # type: ignore[arg-type]
        formats = [
            book._number_formats[style.numFmtId - BUILTIN_FORMATS_MAX_SIZE]
            if style.numFmtId >= BUILTIN_FORMATS_MAX_SIZE
            else BUILTIN_FORMATS.get(style.numFmtId, "")
            for style in book._cell_styles
        ]
        self._percents = {str(style): code for style, code in enumerate(formats) if "%" in code}
        self._dates = set(map(str, book._date_formats))
        # A program that cannot calculate stores 0 for each formula, and asks Excel to work it out.
        self._zero_is_unknown = any(
            _UNCALCULATED.search(book._archive.read(name))
            for name in book._archive.namelist()
            if name.endswith("/workbook.xml")
        )

    def of(self, row: Element) -> list[Any]:
        """Return a row's values, with None in the gaps."""
        cells: list[Any] = []
        column = 0
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) if letters else column + 1
            if len(cell) and (value := self._value(cell)) is not None:
                cells += [None] * (column - len(cells))
                cells[column - 1] = value
        return cells

    def _value(self, cell: Element) -> Any:
        stored, kind, style = cell.findtext(VALUE_TAG), cell.get("t", "n"), cell.get("s", "0")
        if cell[0].tag == FORMULA_TAG and (
            (not stored and kind not in ("str", "inlineStr"))
            or (stored == "0" and self._zero_is_unknown)
        ):
            return NO_VALUE
        if stored and kind == "s":
            return self._strings[int(stored)]
        if stored and kind == "n" and style not in self._dates:
            code = self._percents.get(style)
            return as_shown(float(stored), code) if code else float(stored)
        return self._parser.parse_cell(cell)["value"]
