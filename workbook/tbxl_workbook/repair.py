"""Writes a damaged template again, with its data and its settings."""

import re
import zipfile
from dataclasses import replace
from pathlib import Path

from tbxl_udfs.adapters.lite_layout import UPDATES
from tbxl_workbook import sheets
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.files import open_file
from tbxl_workbook.importing.questions import Asked
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import Source
from tbxl_workbook.importing.template import workbook as template
from tbxl_workbook.model import FORMAT_NAME, Target
from tbxl_workbook.output import Output, free_name

_BROKEN_NAME = re.compile(r'<definedName [^>]*name="people_data"[^>]*>[^<]*#REF!')


def is_damaged(path: Path) -> bool:
    """Tell whether this file is a template whose formulas have lost their link to People."""
    try:
        with zipfile.ZipFile(path) as workbook:
            names = workbook.read("xl/workbook.xml").decode(errors="replace")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False
    return FORMAT_NAME in names and bool(_BROKEN_NAME.search(names))


def has_data(path: Path) -> bool:
    """Tell whether any sheet of a template that can be repaired is filled in."""
    filled, _ = template.read(open_file(path, None), Request(copies_people=True))
    return not all(data.is_empty for data in filled.values())


def write_copy(path: Path, copy: Path | None, program: str | None, force: bool) -> list[str]:
    """Write a repaired copy, and return the lines to print. The original is never changed."""
    source = open_file(path, None)
    if not template.is_template(source):
        raise Refused(f"{path.name} is not a tbxl template. To analyse it, run tbxl analyze.")
    if program is None and (copy or path).suffix.lower() != ".xlsm":
        program = _program_of(source)
    suffix = ".xlsm" if program in (None, Target.EXCEL) else ".xlsx"
    output = Output.checked(copy or free_name(path, "repaired", suffix), program, force, path)
    try:
        filled, account = template.read(source, Request(copies_people=True))
    except Asked as question:
        raise Refused(str(question)) from None
    # Without an origin, a fault in the data is shown on its sheet, where the user can fix it.
    filled = {key: replace(data, origin=None) for key, data in filled.items()}
    lost = [line for line in account if line.startswith(template.NOT_CARRIED_OVER)]
    return [*lost, output.write(sheets.build(filled, output.target))]


def _program_of(source: Source) -> Target:
    """Return the program that an .xlsx template is for: xlwings Lite or else LibreOffice."""
    is_lite = any(tab.name == UPDATES for tab in source.tabs)
    return Target.LITE if is_lite else Target.LIBREOFFICE
