"""Reads the workbooks of Excel 97 to 2003."""

from io import StringIO
from pathlib import Path
from typing import Any

import xlrd

from tbxl_workbook.importing.files import limits
from tbxl_workbook.importing.files.sheet import Gatherer, as_shown
from tbxl_workbook.importing.source import Source


def read(path: Path, encoding: str | None) -> Source:
    """Read the sheets and defined names of an .xls file."""
    try:
        book = xlrd.open_workbook(
            file_contents=path.read_bytes(),
            logfile=StringIO(),
            formatting_info=True,
            ragged_rows=True,
            encoding_override=encoding,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise limits.encrypted(path.name) from error
        raise
    gatherer = Gatherer(path)
    for sheet in book.sheets():
        tab = gatherer.start(sheet.name)
        tab.merged = [(top, left, end - 1, edge - 1) for top, end, left, edge in sheet.merged_cells]
        for row in range(sheet.nrows):
            cells = [_value(book, cell) for cell in sheet.row(row)]
            while cells and cells[-1] is None:
                cells.pop()
            gatherer.put(row, cells, row in sheet.rowinfo_map and sheet.rowinfo_map[row].hidden)
    gatherer.source.names = {n.name: n.result.text for n in book.name_obj_list if n.result}
    gatherer.source.dates_1904 = book.datemode == 1
    return gatherer.source


def _value(book: Any, cell: Any) -> Any:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return cell.value
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        case xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        case xlrd.XL_CELL_NUMBER:
            shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            code = (shown and shown.format_str) or ""
            return as_shown(cell.value, code) if "%" in code else cell.value
    return None
