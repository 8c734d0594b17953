"""Finds LibreOffice, its tools and the user's profile."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from tbxl_udfs.adapters.calc_pipe import no_window, plain_environment
from tbxl_workbook.errors import Refused

VARIABLE = "TBXL_LIBREOFFICE"
PYTHON_REMEDY = (
    "Install LibreOffice's Python support: python3-uno on Debian and Ubuntu, libreoffice-pyuno "
    "on Fedora."
)


def find() -> Path | None:
    """Return the folder that holds soffice and unopkg, or None."""
    for place in _places():
        place = place.resolve()
        for folder in (place.parent, place, place / "program", place / "Contents" / "MacOS"):
            if tool(folder, "soffice").is_file() and tool(folder, "unopkg").is_file():
                return folder
    return None


def require() -> Path:
    """Return the folder that `find` gives. Raise `Refused` if there is none."""
    folder = find()
    if folder:
        return folder
    if chosen := os.environ.get(VARIABLE):
        raise Refused(f"{VARIABLE} is {chosen}, but LibreOffice is not there. Correct or unset it.")
    raise Refused(
        f"LibreOffice was not found. Install it, or set {VARIABLE} to its folder. A Snap or "
        "Flatpak copy will not do: it cannot start programs outside itself."
    )


def tool(folder: Path, name: str) -> Path:
    """Return the path of one of LibreOffice's programs."""
    # On Windows, only the .com program waits until it is done and prints its output.
    return folder / (f"{name}.com" if sys.platform == "win32" else name)


def python_with_uno(folder: Path) -> Path:
    """Find a Python that can control LibreOffice: its own, or on Linux the distribution's."""
    own = (folder / "python.exe", folder / "python", folder.parent / "Resources" / "python")
    for python in (*own, Path("/usr/bin/python3")):
        if python.is_file():
            trial = subprocess.run(
                [python, "-c", "import uno"],
                capture_output=True,
                env=plain_environment(),
                creationflags=no_window(),
            )
            if trial.returncode == 0:
                return python
    raise Refused(f"The LibreOffice in {folder} cannot run Python. {PYTHON_REMEDY}")


def office_environment() -> dict[str, str]:
    """Return the environment variables for running LibreOffice.

    On Linux, LibreOffice's Python crashes if another python3 (venv, pyenv) is first on PATH.
    """
    environment = plain_environment()
    if sys.platform == "linux":
        environment["PATH"] = f"/usr/bin:{environment.get('PATH', os.defpath)}"
    return environment


def default_profile() -> Path:
    """Return the folder of the user's LibreOffice profile."""
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming", "LibreOffice/4")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    chosen = os.environ.get("XDG_CONFIG_HOME")
    # LibreOffice ignores a folder that does not exist.
    settings = Path(chosen) if chosen and Path(chosen).exists() else Path.home() / ".config"
    return settings / "libreoffice/4"


def profile_options(profile: Path | None) -> list[str]:
    """Return the options that make soffice or unopkg use a profile other than the default."""
    return [f"-env:UserInstallation={profile.resolve().as_uri()}"] if profile else []


def _places() -> Iterator[Path]:
    """Yield the places where LibreOffice may be, in the order to try them."""
    if chosen := os.environ.get(VARIABLE):
        yield Path(chosen)
        return
    yield from map(Path, filter(None, map(shutil.which, ("soffice", "libreoffice"))))
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            try:
                yield Path(winreg.QueryValue(hive, r"SOFTWARE\LibreOffice\UNO\InstallPath"))
            except OSError:
                continue
        for variable in ("PROGRAMW6432", "PROGRAMFILES", "PROGRAMFILES(X86)"):
            if variable in os.environ:
                yield Path(os.environ[variable], "LibreOffice")
    elif sys.platform == "darwin":
        yield Path("/Applications/LibreOffice.app")
        yield Path.home() / "Applications/LibreOffice.app"
    else:
        yield from map(Path, ("/usr/lib/libreoffice", "/usr/lib64/libreoffice"))
        yield from sorted(Path("/opt").glob("libreoffice*"), reverse=True)
