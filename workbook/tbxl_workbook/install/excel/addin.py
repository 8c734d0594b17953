"""Writes ``tbxl.xlam``, and reads back what it was built for.

The add-in calls xlwings's DLL itself. xlwings's own VBA would start one Python for each active
workbook, take the program to run from a sheet of that workbook, wait two minutes a cell for a
Python that has failed, and lose any letter of a path outside the ANSI code page.
"""

import json
from dataclasses import asdict
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from zipfile import BadZipFile

from pyopenvba import ExcelFile, PyOpenVBAError  # type: ignore[import-untyped, unused-ignore]

from tbxl_udfs import FUNCTIONS, CellFunction
from tbxl_udfs.arguments import Argument
from tbxl_workbook.install.excel import syntax
from tbxl_workbook.install.excel.build import ADAPTER, START_ERROR, Build

FILE_NAME = "tbxl.xlam"
_RECORD = "'> "
_RECORD_WIDTH = 96
_PRIVATE = "Option Explicit\nOption Private Module\n"


def addin(build: Build) -> bytes:
    """Return the add-in's file. The same build gives the same bytes."""
    modules = {
        "TbxlFunctions": "\n".join(["Option Explicit\n", *map(_wrapper, FUNCTIONS.values())]),
        "TbxlCells": syntax.source("cells.bas"),
        "TbxlServer": syntax.source("server.bas").format(
            version=build.xlwings_version, start_error=START_ERROR
        ),
        "TbxlBuild": _build_module(build),
        "TbxlHelp": _help_module(),
        "TbxlText": syntax.source("text.bas"),
    }
    with TemporaryDirectory() as folder:
        path = Path(folder) / FILE_NAME
        with ExcelFile.create_new(path) as book:
            book.set_module("ThisWorkbook", syntax.stored(syntax.source("this_workbook.cls")))
            project = book.vba_project()
            project.delete_module("Module1")
            for name, code in modules.items():
                project.add_module(name, syntax.stored(code))
            book.save()
        return path.read_bytes()


def read_build(path: Path) -> Build | None:
    """Return the build of the add-in at ``path``, or None if it is absent or unreadable."""
    try:
        with ExcelFile(path) as book:
            lines = book.get_module("TbxlBuild").splitlines()
        record = "".join(line.removeprefix(_RECORD) for line in lines if line.startswith(_RECORD))
        return Build(**json.loads(record))
    except (OSError, BadZipFile, PyOpenVBAError, KeyError, TypeError, ValueError):
        return None


def _wrapper(function: CellFunction) -> str:
    """Return the VBA function that passes a cell function's arguments to Python."""
    names = " ".join(argument.name for argument in function.arguments)
    dated = "".join("D" if argument.kind.takes_dates else "-" for argument in function.arguments)
    parameters = syntax.parameters(function)
    given = ", ".join(parameters)
    return (
        f"{syntax.opening(function, parameters)}"
        f'    {function.name} = TbxlCall("{function.name}", "{names}", "{dated}", _\n'
        f"        Array({given}))\n"
        "End Function\n"
    )


def _build_module(build: Build) -> str:
    """Return the VBA module with the build's settings, and their record for `read_build`."""
    record = json.dumps(asdict(build))
    lines = [
        _RECORD + record[at : at + _RECORD_WIDTH] for at in range(0, len(record), _RECORD_WIDTH)
    ]
    settings = {
        "PythonFolder": str(PureWindowsPath(build.interpreter).parent),
        "PythonCommand": build.command,
        "DllFolder": build.dll_folder,
        "AdapterModule": ADAPTER,
    }
    functions = (
        f"Public Function {name}() As String\n    {name} = {syntax.literal(text)}\nEnd Function\n"
        for name, text in settings.items()
    )
    return "\n".join([_PRIVATE, *lines, "", *functions])


def _help_module() -> str:
    """Return the VBA module that describes the functions in Excel's Insert Function dialog."""
    # Each function has its own procedure, because VBA limits the size of a procedure.
    listed = [function for function in FUNCTIONS.values() if not function.is_for_template]
    calls = "".join(f"    Describe_{function.name}\n" for function in listed)
    everything = f"Public Sub DescribeFunctions()\n{calls}End Sub\n"
    return "\n".join([_PRIVATE, everything, *map(_description, listed)])


def _description(function: CellFunction) -> str:
    """Return the VBA procedure that registers one function's help."""
    lines = [f"Private Sub Describe_{function.name}()"]
    options = f'Macro:="\'" & ThisWorkbook.Name & "\'!{function.name}", Category:="tbxl"'
    if function.arguments:
        lines.append(f"    Dim notes(1 To {len(function.arguments)}) As String")
        for place, argument in enumerate(function.arguments, 1):
            lines.append(f"    notes({place}) = {syntax.literal(_argument_help(argument))}")
        options += ", ArgumentDescriptions:=notes"
    summary = syntax.literal(syntax.clipped(function.help))
    lines += [f"    Application.MacroOptions {options}, _", f"        Description:={summary}"]
    return "\n".join([*lines, "End Sub\n"])


def _argument_help(argument: Argument) -> str:
    default = argument.default
    if default is None:
        prefix = "Optional. " if argument.optional else ""
        return syntax.clipped(prefix + argument.help)
    shown = f'"{default}"' if isinstance(default, str) else f"{default:g}"
    return syntax.clipped(f"Optional ({shown} if left out). {argument.help}")
