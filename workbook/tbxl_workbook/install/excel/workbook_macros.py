"""The macros of the ``.xlsm`` template: wrappers that reach the add-in, and hold no path."""

from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter
from pyopenvba import ExcelFile  # type: ignore[import-untyped, unused-ignore]

from tbxl_udfs import FUNCTIONS, CellFunction
from tbxl_workbook.install.excel import syntax
from tbxl_workbook.install.excel.addin import FILE_NAME


def template_project(sheet_count: int) -> bytes:
    """Return a ``vbaProject.bin`` for a workbook of ``sheet_count`` worksheets.

    The workbook's code name must be ``ThisWorkbook``, and its sheets' ``Sheet1``, ``Sheet2``
    and so on. The same functions give the same bytes.
    """
    shared = syntax.source("workbook_macros.bas").replace("{addin}", FILE_NAME)
    code = "\n".join([shared, *map(_wrapper, FUNCTIONS.values())])
    with TemporaryDirectory() as folder:
        path = Path(folder) / "template.xlsm"
        with xlsxwriter.Workbook(path, {"in_memory": True}) as sheets:
            for _ in range(sheet_count):
                sheets.add_worksheet()
        with ExcelFile(path) as book:
            book.add_vba_project().add_module("TbxlFunctions", syntax.stored(code))
            book.save()
        with ExcelFile(path) as book:
            return bytes(book.vba_project_bytes())


def _wrapper(function: CellFunction) -> str:
    """Return the VBA function that calls the add-in, or gives advice if that fails."""
    # Macro scanners take a name with _change for an event that runs by itself. A cell passes
    # arguments by position, and the add-in keeps the true name.
    parameters = [name.replace("_change", "Change") for name in syntax.parameters(function)]
    given = ", ".join([f'TbxlMacro("{function.name}")', *parameters])
    return (
        f"{syntax.opening(function, parameters)}"
        "    On Error GoTo TbxlFailed\n"
        f"    {function.name} = Application.Run({given})\n"
        "    Exit Function\n"
        "TbxlFailed:\n"
        f"    {function.name} = TbxlRemedy(Err.Number, Err.Description)\n"
        "End Function\n"
    )
