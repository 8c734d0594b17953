"""Makes tbxl's environment, installs or upgrades tbxl, and checks the installation.

install-tbxl.cmd runs this. It uses only the standard library, and syntax that an old Python can
parse, so that a user with an old Python gets a clear message.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = Path.home() / "tbxl-python"
PYTHON = FOLDER / "Scripts" / "python.exe"

# The user's folder may have letters that the ANSI code page lacks.
_IN_UTF8 = {**os.environ, "PYTHONUTF8": "1"}
_ONLY_CHECK = "--only-check"
_GET_PYTHON = (
    'From python.org, install Python 3.11 or later by its "Windows installer (64-bit)", also on '
    "an ARM64 laptop. Your other Pythons can stay. Then try again."
)
_NO_PACKAGES = (
    "tbxl's packages could not be installed: the lines above say why. Close Excel and "
    "LibreOffice, check the internet connection, and try again. If it is a rule of this "
    'computer, show your IT staff "What to allow" in docs/setup.md.'
)


def fault_of_python() -> str:
    """Return the reason why this Python is unsuitable, or "" if it is suitable."""
    if sys.version_info < (3, 11):  # noqa: UP036
        return f"This is Python {sys.version.split()[0]}, which is too old."
    if sysconfig.get_platform() != "win-amd64":
        return f"This Python is for {sysconfig.get_platform()}, not win-amd64."
    if "windowsapps" in Path(sys.base_prefix.lower()).parts:
        return "The Microsoft Store's Python hides its files from Excel."
    return ""


def other_pythons() -> list:
    """Return the paths of the Pythons that the ``py`` launcher knows.

    On an ARM64 laptop, the launcher's default may be the wrong one.
    """
    try:
        listed = subprocess.check_output(["py", "-0p"], env=_IN_UTF8, errors="replace")
    except (OSError, subprocess.CalledProcessError):
        return []
    return re.findall(r"[A-Za-z]:\\.*\.exe", listed)


def check_python() -> None:
    """If this Python is unsuitable, run the script with a suitable one, or exit with advice."""
    fault = fault_of_python()
    if _ONLY_CHECK in sys.argv:
        sys.exit(1 if fault else 0)
    if not fault:
        return
    for python in other_pythons():
        if _runs(python, __file__, _ONLY_CHECK):
            sys.exit(0 if _runs(python, __file__) else 1)
    sys.exit(f"{fault} {_GET_PYTHON}")


def make_environment() -> None:
    """Create the virtual environment, unless a working one exists.

    An environment stops working when the Python that made it is removed.
    """
    if _runs(PYTHON, "-c", "import pip"):
        return
    if FOLDER.exists() and any(FOLDER.iterdir()) and not (FOLDER / "pyvenv.cfg").exists():
        sys.exit(f"{FOLDER} holds other files, and is left as it is. Rename it, and try again.")
    print(f"Making {FOLDER}", flush=True)
    # Remove only Python's own folders, because the user may have saved a survey beside them.
    for part in ("Include", "Lib", "Scripts"):
        shutil.rmtree(FOLDER / part, ignore_errors=True)
    # pip is installed separately, because venv would hide the reason if that failed.
    made = _runs(sys.executable, "-m", "venv", "--without-pip", FOLDER)
    if not (made and _runs(PYTHON, "-m", "ensurepip", "--default-pip")):
        sys.exit(f"{FOLDER} could not be made. Close Excel and LibreOffice, and try again.")


def install_packages() -> None:
    """Install tbxl. If that fails, try again without support for Stata and SPSS files."""
    print("Downloading and installing tbxl's packages. This takes a few minutes.", flush=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # The user's computer has no compiler to build a package with.
    pip += ["--only-binary=:all:", "--no-warn-script-location"]
    if _runs(*pip, ".[formats]"):
        return
    # The reader of these files may not be ready for the newest Python.
    print("Trying again without the reader of Stata and SPSS files.", flush=True)
    if not _runs(*pip, "."):
        sys.exit(_NO_PACKAGES)


def _runs(*command: object) -> bool:
    """Run a command, and tell whether it succeeded."""
    try:
        return subprocess.call([str(part) for part in command], cwd=ROOT, env=_IN_UTF8) == 0
    except OSError:
        return False


if __name__ == "__main__":
    check_python()
    make_environment()
    install_packages()
    # -E and -P are used as in Excel, so that the installed tbxl runs and not the one in this
    # folder.
    sys.exit(0 if _runs(PYTHON, "-E", "-P", "-m", "tbxl_workbook.install") else 1)
