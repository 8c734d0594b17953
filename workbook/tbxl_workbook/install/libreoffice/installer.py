"""Installs the add-in in the user's LibreOffice profile, and takes it out."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from tbxl._version import __version__
from tbxl_udfs import FUNCTIONS
from tbxl_udfs.adapters.calc_pipe import Server, Unreachable, no_window
from tbxl_workbook.errors import Refused
from tbxl_workbook.install.libreoffice import locate, oxt
from tbxl_workbook.install.libreoffice.headless import Headless, OfficeError

# Where a profile keeps its extensions.
EXTENSIONS = "user/uno_packages"
REINSTALL = "Close LibreOffice, and run tbxl install libreoffice"
_FILE_NAME = "tbxl.oxt"
_TIMEOUT_SECONDS = 180
_NOT_FROM_HERE = "Start it from the menu: in an activated environment, its own Python crashes."
_CLOSE_IT = "Close LibreOffice, with its Quickstarter, and run this again."


@dataclass(frozen=True)
class Installed:
    """What an installed add-in records of the tbxl that made it."""

    version: str
    interpreter: str
    folder: Path


def install(profile: Path | None = None) -> list[str]:
    """Install or upgrade the add-in, and return the lines to print."""
    folder = locate.require()
    _check_python_support(folder)
    _check_closed(profile)
    _check_interpreter(sys.executable)
    with tempfile.TemporaryDirectory(prefix="tbxl-") as scratch:
        package = Path(scratch, _FILE_NAME)
        package.write_bytes(oxt.build(sys.executable))
        if _is_root():
            _manage(profile, "add_extension", package.as_uri())
        else:
            _unopkg(folder, profile, "add", "--force", package.as_uri())
    return [
        f"Installed tbxl {__version__} in LibreOffice Calc: {len(FUNCTIONS)} functions.",
        f"They run in {sys.executable}. If that moves, or tbxl is upgraded, install again.",
        "Start LibreOffice Calc, and type =ARTI(8%; 6) in a cell: it gives 0.0138.",
        *([_NOT_FROM_HERE] if sys.platform == "linux" and "VIRTUAL_ENV" in os.environ else []),
    ]


def uninstall(profile: Path | None = None) -> list[str]:
    """Remove the add-in, and return the lines to print."""
    if _unpacked(profile) is None:
        return ["tbxl is not installed in LibreOffice: nothing to remove."]
    _check_closed(profile)
    if _is_root():
        _manage(profile, "remove_extension", oxt.IDENTIFIER)
    else:
        _unopkg(locate.require(), profile, "remove", oxt.IDENTIFIER)
    return ["Removed tbxl from LibreOffice Calc."]


def installed(profile: Path | None = None) -> Installed | None:
    """Return the record of a profile's add-in, or None. LibreOffice is not started."""
    folder = _unpacked(profile)
    if folder is None:
        return None
    try:
        record = json.loads((folder / oxt.SETTINGS).read_text(encoding="utf-8"))
        return Installed(record["version"], record["interpreter"], folder)
    except (OSError, ValueError, KeyError) as error:
        raise Refused(f"The add-in in {folder} is damaged. {REINSTALL}") from error


def _unpacked(profile: Path | None) -> Path | None:
    """Return the folder of a profile's registered add-in, or None."""
    cache = (profile or locate.default_profile()) / EXTENSIONS / "cache"
    try:
        register = (cache / "uno_packages.pmap").read_bytes()
    except OSError:
        return None
    for folder in cache.glob(f"uno_packages/*_/{_FILE_NAME}"):
        # The files of a removed version stay until LibreOffice next tidies up.
        if folder.parent.name.removesuffix("_").encode() in register:
            return folder
    return None


def _check_python_support(folder: Path) -> None:
    """Raise `Refused` if LibreOffice lacks its Python support.

    Linux distributions package it separately, and without it every cell would show an error.
    """
    if sys.platform == "linux" and not (folder / "pythonloader.py").exists():
        raise Refused(f"The LibreOffice in {folder} cannot run Python. {locate.PYTHON_REMEDY}")


def _check_closed(profile: Path | None) -> None:
    """Raise `Refused` if LibreOffice is open.

    With LibreOffice open, unopkg starts another copy, which ignores the profile it was given.
    """
    if ((profile or locate.default_profile()) / ".lock").exists():
        raise Refused(
            f"LibreOffice is open. {_CLOSE_IT} If it is not open, it did not end cleanly: start "
            "it and close it once."
        )


def _check_interpreter(interpreter: str) -> None:
    """Raise `Refused` if the add-in's server cannot start in this Python."""
    server = Server(interpreter)
    try:
        server.start()
    except Unreachable as error:
        raise Refused(
            f"LibreOffice could not run tbxl in {interpreter} ({error}). Install tbxl in that "
            "Python with pip: PYTHONPATH does not reach it."
        ) from error
    finally:
        server.stop()


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _manage(profile: Path | None, command: str, argument: str) -> None:
    """Run a command through LibreOffice's Extension Manager.

    This is needed for root, for whom unopkg changes only the shared installation, not a profile.
    """
    if profile is None and os.environ.get("SUDO_USER", "root") != "root":
        raise Refused("Run this without sudo: the add-in belongs in your own LibreOffice profile.")
    try:
        with Headless(profile) as office:
            office.call(command, argument)
    except OfficeError as error:
        raise Refused(f"The add-in could not be changed: {error}. {_CLOSE_IT}") from error


def _unopkg(folder: Path, profile: Path | None, *arguments: str) -> None:
    """Run unopkg, LibreOffice's tool for extensions. Raise `Refused` if it fails."""
    try:
        run = subprocess.run(
            [locate.tool(folder, "unopkg"), *arguments, *locate.profile_options(profile)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=locate.office_environment(),
            creationflags=no_window(),
            timeout=_TIMEOUT_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Refused(f"LibreOffice's unopkg did not run: {error}. {_CLOSE_IT}") from error
    if run.returncode:
        # On Windows it prints UTF-16.
        said = (run.stderr + run.stdout).replace(b"\0", b"").decode(errors="replace")
        raise Refused(f"LibreOffice's unopkg failed: {' '.join(said.split())} {_CLOSE_IT}")
