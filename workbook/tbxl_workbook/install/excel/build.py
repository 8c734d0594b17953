"""The installation of Python, xlwings and tbxl to which an add-in is bound."""

import re
import sys
import tempfile
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath

import tbxl
from tbxl_workbook.errors import Refused

ADAPTER = "tbxl_udfs.adapters.excel"
# The file in the temporary folder to which a Python that cannot start writes its error.
START_ERROR = "tbxl-start-error.txt"
# Python runs without a window, so its error goes to a file. The code is part of the command,
# because the error may be that tbxl cannot be imported.
_KEEP_ERROR = (
    "import sys,tempfile,traceback;sys.excepthook=lambda *error:traceback.print_exception(*error,"
    f"file=open(tempfile.gettempdir()+'/{START_ERROR}','w',1,'utf-8'))"
)
# xlwings's DLL copies the command into 2,048 bytes, and ends Excel if it does not fit.
_LONGEST_COMMAND = 2000
_ENTRY_POINT = re.compile(
    r'Function XLPyDLLActivateAuto Lib "[^"]+" \(ByRef \w+ As Variant, '
    r'Optional ByVal \w+ As String = "", Optional ByVal \w+ As Long = 1\) As Long'
)


@dataclass(frozen=True)
class Build:
    """The versions and paths that an add-in is built for.

    An add-in is current if its build equals `this_build`, apart from ``temp_folder``.
    """

    tbxl_version: str
    xlwings_version: str
    interpreter: str
    dll_folder: str
    site_packages: str
    temp_folder: str

    @property
    def command(self) -> str:
        """The command that xlwings's DLL runs, from the interpreter's folder.

        The DLL fills in ``$(CLSID)``. It passes the command and the environment in the ANSI code
        page. So the command is ASCII, and it restores the temporary folder and site-packages if
        their paths are not ASCII, since Python could not then find them.
        """
        steps = [_KEEP_ERROR]
        if not self.temp_folder.isascii():
            steps.append(
                f"import os;os.environ['TMP']=os.environ['TEMP']={_text(self.temp_folder)}"
            )
        if not self.site_packages.isascii():
            steps.append(f"import site;site.addsitedir({_text(self.site_packages)})")
        steps.append(f"import {ADAPTER},xlwings.com_server as server;server.serve('$(CLSID)')")
        # -E and -P keep out the settings and modules of any other Python.
        command = f'.\\{PureWindowsPath(self.interpreter).name} -E -P -c "{";".join(steps)}"'
        if len(command) > _LONGEST_COMMAND:
            raise Refused(
                f"The path {self.site_packages} is too long for Excel to start Python from. "
                "Install tbxl in a folder with a shorter path."
            )
        return command


def this_build() -> Build:
    """Return the build of the running installation. Raise `Refused` if Excel cannot use it."""
    if "windowsapps" in PureWindowsPath(sys.base_prefix.lower()).parts:
        raise Refused(
            "This Python is from the Microsoft Store, which hides the files that it writes from "
            "Excel. Install Python from python.org, install tbxl in it, and try again."
        )
    try:
        xlwings = metadata.distribution("xlwings")
    except metadata.PackageNotFoundError:
        raise Refused("xlwings is not installed. Install tbxl again: it brings xlwings.") from None
    packages = Path(str(xlwings.locate_file("")))
    _check_entry_point(packages / "xlwings" / "xlwings.bas", xlwings.version)
    return Build(
        tbxl.__version__,
        xlwings.version,
        sys.executable,
        str(_dll_folder(xlwings)),
        str(packages),
        tempfile.gettempdir(),
    )


def _dll_folder(xlwings: metadata.Distribution) -> Path:
    """Find the folder that holds xlwings's DLL."""
    name = f"xlwings64-{xlwings.version}.dll"
    listed = [Path(str(file.locate())) for file in xlwings.files or () if file.name == name]
    for dll in [*listed, Path(sys.prefix) / name]:
        if dll.is_file():
            return dll.resolve().parent
    raise Refused(
        f"{name}, a part of xlwings, is not in {sys.prefix}. Close Excel and install tbxl again. "
        "If it is still missing, look in the quarantine of your virus scanner."
    )


def _check_entry_point(module: Path, version: str) -> None:
    """Raise `Refused` if xlwings declares its DLL's entry point differently from tbxl.

    A DLL that is called with the wrong arguments would crash Excel.
    """
    if not module.is_file() or not _ENTRY_POINT.search(module.read_text(encoding="latin-1")):
        raise Refused(
            f"xlwings {version} does not start Python in the way that this tbxl knows. "
            "Upgrade tbxl, or install xlwings 0.37.8."
        )


def _text(path: str) -> str:
    """Return a path as a Python literal, escaping all that Windows or the DLL would interpret."""
    escaped = re.sub(r"[^A-Za-z0-9 .:/_-]", lambda found: _escape(found.group()), path)
    return f"'{escaped}'"


def _escape(letter: str) -> str:
    return f"\\u{ord(letter):04x}" if ord(letter) <= 0xFFFF else f"\\U{ord(letter):08x}"
