"""Has LibreOffice calculate with the installed add-in."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tbxl_udfs.adapters.calc import FORMULA_PREFIX
from tbxl_workbook.doctor.finding import TRIAL, Finding, State, moved, outdated, trial
from tbxl_workbook.install import libreoffice
from tbxl_workbook.install.libreoffice import REINSTALL, locate, oxt
from tbxl_workbook.install.libreoffice.headless import Headless, OfficeError

_COMMANDS = Path(__file__).with_name("libreoffice_commands.py")


def check() -> Finding:
    profile = locate.default_profile()
    record = libreoffice.installed(profile)
    if record is None:
        found = locate.find()
        line = f"It lacks the add-in. {REINSTALL}" if found else "LibreOffice was not found."
        return Finding(State.ABSENT, [line])
    current = oxt.is_unpacked_in(record.folder, record.interpreter)
    if reason := moved(record.interpreter, sys.executable) or outdated(record.version, current):
        return Finding(State.FAILED, [f"The add-in is out of date. {reason}", REINSTALL])
    try:
        version, cell = _calculate(profile)
    except (OfficeError, OSError) as error:
        remedy = "Start LibreOffice Calc from the menu, to see whether it runs at all."
        return Finding(State.FAILED, [f"LibreOffice could not be asked: {error}.", remedy])
    right, line = trial(cell)
    if right:
        return Finding(State.OK, [f"LibreOffice {version}", line])
    return Finding(State.FAILED, [f"LibreOffice {version}", line, REINSTALL])


def _calculate(profile: Path) -> tuple[str, object]:
    """On a copy of the profile's extensions, so that the user's LibreOffice may stay open."""
    formula = f"={FORMULA_PREFIX}ARTI({';'.join(map(str, TRIAL))})"
    with TemporaryDirectory(prefix="tbxl-", ignore_cleanup_errors=True) as copy:
        shutil.copytree(profile / libreoffice.EXTENSIONS, Path(copy, libreoffice.EXTENSIONS))
        with Headless(Path(copy), _COMMANDS) as office:
            return office.call("version"), office.call("calculate", formula)
