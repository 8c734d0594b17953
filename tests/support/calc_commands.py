"""What `calc_harness` can do to a document. Runs in the Python that has ``uno``.

A place is (document, sheet, address), or (document, None, a defined name).
"""

from __future__ import annotations

import itertools
import re
import time
from functools import lru_cache, reduce
from typing import Any

import uno

_DOCUMENTS: dict[int, Any] = {}
_CORNER = re.compile(r"([A-Z]{1,3})(\d+)\b")
_KEYS = itertools.count()
_ALL_CONTENTS = 1 | 2 | 4 | 16  # CellFlags: numbers, dates, text and formulas


def _struct(name: str, **fields: Any) -> Any:
    struct = uno.createUnoStruct(f"com.sun.star.{name}")
    for field, value in fields.items():
        setattr(struct, field, value)
    return struct


def _properties(**values: Any) -> tuple[Any, ...]:
    return tuple(_struct("beans.PropertyValue", Name=k, Value=v) for k, v in values.items())


def _service(context: Any, name: str) -> Any:
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", context)


@lru_cache(None)
def _sheet(key: int, name: str | None) -> Any:
    """Kept, since each object that comes over the bridge costs milliseconds."""
    sheets = _DOCUMENTS[key].Sheets
    return sheets.getByIndex(0) if name is None else sheets.getByName(name)


def _range(place: tuple[int, str | None, str]) -> Any:
    key, sheet, address = place
    if sheet is None and not _CORNER.match(address):
        for owner in (_DOCUMENTS[key], *_DOCUMENTS[key].Sheets):
            if owner.NamedRanges.hasByName(address):
                return owner.NamedRanges.getByName(address).getReferredCells()
    return _sheet(key, sheet).getCellRangeByName(address)


def _corner(place: tuple[int, str | None, str]) -> tuple[Any, int, int]:
    """A place's sheet, and its first column and row."""
    if found := _CORNER.match(place[2]):
        column = reduce(lambda n, letter: 26 * n + ord(letter) - ord("@"), found[1], 0)
        return _sheet(*place[:2]), column - 1, int(found[2]) - 1
    cells = _range(place)
    return cells.Spreadsheet, cells.RangeAddress.StartColumn, cells.RangeAddress.StartRow


def load(context: Any, url: str) -> int:
    desktop = _service(context, "frame.Desktop")
    document = desktop.loadComponentFromURL(url, "_blank", 0, _properties(Hidden=True))
    if document is None:
        raise ValueError(f"LibreOffice cannot open {url}")
    key = next(_KEYS)
    _DOCUMENTS[key] = document
    return key


def close(_: Any, key: int) -> None:
    _sheet.cache_clear()
    _DOCUMENTS.pop(key).close(True)


def store(_: Any, key: int, url: str, filter_name: str, options: str) -> None:
    _DOCUMENTS[key].storeToURL(url, _properties(FilterName=filter_name, FilterOptions=options))


def read(_: Any, place: Any) -> list[list[Any]]:
    cells = _range(place)
    rows = [list(row) for row in cells.getDataArray()]
    # An error comes as None.
    for i, row in enumerate(rows):
        for j in (j for j, cell in enumerate(row) if cell is None):
            row[j] = cells.getCellByPosition(j, i).String
    return rows


def shown(_: Any, place: Any) -> str:
    return _range(place).getCellByPosition(0, 0).String


def formula(_: Any, place: Any) -> str:
    return _range(place).getCellByPosition(0, 0).FormulaLocal


def write(_: Any, place: Any, rows: list[list[Any]]) -> None:
    sheet, left, top = _corner(place)
    cells = sheet.getCellRangeByPosition(left, top, left + len(rows[0]) - 1, top + len(rows) - 1)
    # Here "" makes an empty cell, and None would make #N/A.
    cells.setDataArray(tuple(tuple("" if c is None else c for c in row) for row in rows))


def paste(context: Any, place: Any, rows: list[list[Any]]) -> None:
    source = load(context, "private:factory/scalc")
    try:
        write(context, (source, None, "A1"), rows)
        copying = _DOCUMENTS[source].CurrentController
        cells = _sheet(source, None).getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1)
        copying.select(cells)
        pasting = _DOCUMENTS[place[0]].CurrentController
        pasting.select(_range(place).getCellByPosition(0, 0))
        pasting.insertTransferable(copying.getTransferable())
    finally:
        close(context, source)


def clear(_: Any, place: Any) -> None:
    _range(place).clearContents(_ALL_CONTENTS)


def enter(context: Any, place: Any, text: str) -> None:
    controller = _DOCUMENTS[place[0]].CurrentController
    controller.select(_range(place).getCellByPosition(0, 0))
    _dispatch(context, controller, "EnterString", StringName=text)


def enter_array(context: Any, place: Any, text: str) -> None:
    controller = _DOCUMENTS[place[0]].CurrentController
    controller.select(_range(place))
    _dispatch(context, controller, "InsertMatrix", Formula=text)


def _dispatch(context: Any, controller: Any, command: str, **values: Any) -> None:
    helper = _service(context, "frame.DispatchHelper")
    helper.executeDispatch(controller.Frame, f".uno:{command}", "", 0, _properties(**values))


def fill_down(_: Any, place: Any) -> None:
    _range(place).fillAuto(uno.Enum("com.sun.star.sheet.FillDirection", "TO_BOTTOM"), 1)


def recalculate(_: Any, key: int, hard: bool) -> float:
    start = time.perf_counter()
    if hard:
        _DOCUMENTS[key].calculateAll()
    else:
        _DOCUMENTS[key].calculate()
    return time.perf_counter() - start


def insert_rows(_: Any, key: int, sheet: str, index: int, count: int) -> None:
    _DOCUMENTS[key].Sheets.getByName(sheet).Rows.insertByIndex(index, count)


def hide_row(_: Any, key: int, sheet: str, index: int) -> None:
    _DOCUMENTS[key].Sheets.getByName(sheet).Rows.getByIndex(index).IsVisible = False


def delete_rows(_: Any, key: int, sheet: str, index: int, count: int) -> None:
    _DOCUMENTS[key].Sheets.getByName(sheet).Rows.removeByIndex(index, count)


def sort(_: Any, place: Any, column: int, ascending: bool) -> None:
    field = _struct("table.TableSortField", Field=column, IsAscending=ascending)
    fields = uno.Any("[]com.sun.star.table.TableSortField", (field,))
    _range(place).sort(_properties(SortFields=fields, ContainsHeader=False))


def sheets(_: Any, key: int) -> list[str]:
    return list(_DOCUMENTS[key].Sheets.ElementNames)


def add_sheet(_: Any, key: int, name: str) -> None:
    _DOCUMENTS[key].Sheets.insertNewByName(name, _DOCUMENTS[key].Sheets.Count)


def rename_sheet(_: Any, key: int, old: str, new: str) -> None:
    _DOCUMENTS[key].Sheets.getByName(old).Name = new
    _sheet.cache_clear()


def names(_: Any, key: int) -> dict[str, str]:
    return {name.Name: name.Content for name in _DOCUMENTS[key].NamedRanges}


def define(_: Any, key: int, name: str, content: str) -> None:
    _DOCUMENTS[key].NamedRanges.addNewByName(name, content, _struct("table.CellAddress"), 0)


def used_area(_: Any, key: int, sheet: str) -> str:
    cursor = _sheet(key, sheet).createCursor()
    cursor.gotoEndOfUsedArea(False)
    return "A1:" + cursor.AbsoluteName.rpartition(".")[2].replace("$", "")


def set_null_date(_: Any, key: int, year: int, month: int, day: int) -> None:
    _DOCUMENTS[key].NullDate = _struct("util.Date", Year=year, Month=month, Day=day)


def wizard(context: Any, name: str) -> tuple[str, list[tuple[str, str]]] | None:
    descriptions = _service(context, "sheet.FunctionDescriptions")
    if not descriptions.hasByName(name):
        return None
    entry = {field.Name: field.Value for field in descriptions.getByName(name)}
    return entry["Description"], [(a.Name, a.Description) for a in entry["Arguments"]]


def export_chart(context: Any, key: int, sheet: str, index: int, url: str, pixels: int) -> None:
    shape = _DOCUMENTS[key].Sheets.getByName(sheet).DrawPage.getByIndex(index)
    size = _properties(
        PixelWidth=pixels, PixelHeight=pixels * shape.Size.Height // shape.Size.Width
    )
    data = uno.Any("[]com.sun.star.beans.PropertyValue", size)
    exporter = _service(context, "drawing.GraphicExportFilter")
    exporter.setSourceDocument(shape)
    exporter.filter(_properties(URL=url, MediaType="image/png", FilterData=data))
