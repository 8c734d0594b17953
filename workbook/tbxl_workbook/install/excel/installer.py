"""Installs and uninstalls the Excel add-in. It is one file, with no settings."""

import os
import sys
from pathlib import Path

from tbxl_workbook.errors import Refused
from tbxl_workbook.install.excel.addin import FILE_NAME, addin
from tbxl_workbook.install.excel.build import this_build
from tbxl_workbook.saving import save


def addin_path() -> Path:
    """Return the add-in's path in the user's XLSTART folder, which Excel trusts by default.

    Excel opens every file in that folder as it starts.
    """
    if sys.platform != "win32":
        raise Refused(
            "The Excel add-in is for Windows, and this computer does not run Windows. "
            "Use tbxl install lite for Excel on a Mac or the web, or tbxl install libreoffice."
        )
    profile = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
    return Path(profile) / "Microsoft" / "Excel" / "XLSTART" / FILE_NAME


def install() -> list[str]:
    """Install or upgrade the add-in for this user, and return the lines to print."""
    path = addin_path()
    build = this_build()
    content = addin(build)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _remove_partial_files(path.parent)
        # Excel locks an add-in that it has loaded, so leave one that is already right.
        current = path.is_file() and path.read_bytes() == content
    except OSError as error:
        raise Refused(
            f"{path} cannot be written: {error.strerror}. Close Excel and try again."
        ) from error
    if not current:
        save(path, content)
    return [
        f"The Excel add-in is already up to date: {path}"
        if current
        else f"Installed the Excel add-in: {path}",
        f"It runs tbxl {build.tbxl_version} with {build.interpreter}.",
        "Close Excel and open it again. Then =ARTI(8%, 6) in any cell gives 0.0138.",
        "Where decimals have a comma, as in French, Spanish or Portuguese, type =ARTI(8%; 6).",
        "After you upgrade or move tbxl, run tbxl install excel again.",
    ]


def uninstall() -> list[str]:
    """Remove the add-in, and return the lines to print."""
    path = addin_path()
    try:
        _remove_partial_files(path.parent)
        path.unlink()
    except FileNotFoundError:
        return ["The Excel add-in was not installed."]
    except OSError as error:
        raise Refused(
            f"{path} cannot be removed: {error.strerror}. Close Excel and try again."
        ) from error
    return [f"Removed the Excel add-in: {path}"]


def _remove_partial_files(folder: Path) -> None:
    """Delete the half-written files of a killed run, which Excel would try to open."""
    for partial in folder.glob(".tbxl-*.part"):
        partial.unlink()
