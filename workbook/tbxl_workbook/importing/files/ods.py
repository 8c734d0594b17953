"""Reads OpenDocument spreadsheets.

python-calamine gives an error cell as a blank and a percentage as a bare number, which would
both be misread, so the XML is read here.
"""

import zipfile
from datetime import datetime
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from tbxl.inputs.values.cells import NO_VALUE, Percent
from tbxl_workbook.importing.files import limits
from tbxl_workbook.importing.files.sheet import Gatherer
from tbxl_workbook.importing.source import Source, Tab

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "table", "text")
)


def read(path: Path, _encoding: str | None) -> Source:
    """Read the sheets and defined names of an .ods file."""
    gatherer, row = Gatherer(path), 0
    source = gatherer.source
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as xml:
        for event, element in iterparse(xml, ("start", "end")):
            tag, name = element.tag.removeprefix(_TABLE), element.get(f"{_TABLE}name", "")
            if event == "start":
                if tag == "table":
                    tab, row = gatherer.start(name), 0
            elif tag == "table-row":
                times = _count(element, "rows-repeated")
                hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
                gatherer.put(row, _cells(element, tab, row), hidden, times)
                row += times
                element.clear()
            elif tag == "named-range":
                source.names[name] = element.get(f"{_TABLE}cell-range-address", "")
            elif tag == "named-expression":
                source.names[name] = element.get(f"{_TABLE}expression", "").rpartition("=")[2]
            elif tag == "null-date":
                source.dates_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")
    return source


def _cells(element: Element, tab: Tab, row: int) -> list[Any]:
    """Return a row's values, and record its merged cells in ``tab``."""
    cells: list[Any] = []
    column = 0
    for cell in element:
        times = _count(cell, "columns-repeated")
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            tab.merged.append((row, column, row + down - 1, column + across - 1))
        if (value := _value(cell)) is not None:
            limits.check_extent(tab.place, row, column + times, 0)
            cells += [None] * (column - len(cells)) + [value] * times
        column += times
    return cells


def _count(element: Element, what: str) -> int:
    """Return the number of repeats or the span that an element states, or 1."""
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _value(cell: Element) -> Any:
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "currency":
            return float(cell.attrib[f"{_OFFICE}value"])
        case "percentage":
            return Percent(cell.attrib[f"{_OFFICE}value"])
        case "date":
            return datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"][:19])
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
    # An error is stored as the text that it shows. `findall` skips the paragraphs of a comment,
    # because they are nested deeper.
    if paragraphs := cell.findall(f"{_TEXT}p"):
        return "\n".join(map(_text, paragraphs))
    unknown = f"{_TABLE}formula" in cell.attrib and f"{_OFFICE}value-type" not in cell.attrib
    return NO_VALUE if unknown else cell.get(f"{_OFFICE}string-value")


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
