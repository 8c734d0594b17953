"""Has LibreOffice calculate with the installed add-in."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

from tbxl_udfs.adapters.calc import FORMULA_PREFIX
from tbxl_udfs.adapters.calc_pipe import no_window
from tbxl_workbook.doctor.finding import TRIAL, Finding, State, moved, outdated, trial
from tbxl_workbook.install import libreoffice
from tbxl_workbook.install.libreoffice import REINSTALL, locate, oxt

_TIMEOUT_SECONDS = 180
_NAMESPACE = "urn:oasis:names:tc:opendocument:xmlns"
# A spreadsheet of one formula. It has no stored value, so LibreOffice must calculate it.
_DOCUMENT = (
    '<?xml version="1.0" encoding="UTF-8"?>'
    f'<office:document xmlns:office="{_NAMESPACE}:office:1.0" xmlns:table="{_NAMESPACE}:table:1.0" '
    f'xmlns:of="{_NAMESPACE}:of:1.2" office:version="1.2" '
    'office:mimetype="application/vnd.oasis.opendocument.spreadsheet">'
    "<office:body><office:spreadsheet><table:table><table:table-row>"
    '<table:table-cell table:formula="of:={formula}"/>'
    "</table:table-row></table:table></office:spreadsheet></office:body></office:document>"
)


def check() -> Finding:
    """Check that the LibreOffice add-in is installed and current, and can calculate a formula."""
    profile = locate.default_profile()
    record = libreoffice.installed(profile)
    if record is None:
        found = locate.find()
        line = (
            f"LibreOffice lacks the add-in. {REINSTALL}" if found else "LibreOffice was not found."
        )
        return Finding(State.ABSENT, [line])
    current = oxt.is_unpacked_in(record.folder, record.interpreter)
    if reason := moved(record.interpreter, sys.executable) or outdated(record.version, current):
        return Finding(State.FAILED, [f"The add-in is out of date. {reason}", REINSTALL])
    try:
        version, cell = _calculate(profile)
    except (OSError, subprocess.TimeoutExpired) as error:
        remedy = "Start LibreOffice Calc from the menu, to see whether it runs at all."
        return Finding(State.FAILED, [f"LibreOffice could not be asked: {error}.", remedy])
    right, line = trial(cell)
    if right:
        return Finding(State.OK, [f"LibreOffice {version}", line])
    return Finding(State.FAILED, [f"LibreOffice {version}", line, REINSTALL])


def _calculate(profile: Path) -> tuple[str, object]:
    """Return LibreOffice's version and the value of the trial formula.

    It converts a file, because on a Mac no other program may start LibreOffice's Python. It uses
    a copy of the profile's extensions, so that the user's LibreOffice may stay open.
    """
    formula = f"{FORMULA_PREFIX}ARTI({';'.join(map(str, TRIAL))})"
    with TemporaryDirectory(prefix="tbxl-", ignore_cleanup_errors=True) as temporary:
        copy, question, answers = (Path(temporary, name) for name in ("copy", "trial.fods", "out"))
        shutil.copytree(profile / libreoffice.EXTENSIONS, copy / libreoffice.EXTENSIONS)
        question.write_text(_DOCUMENT.format(formula=formula), encoding="utf-8")
        soffice = [str(locate.tool(locate.require(), "soffice")), *locate.profile_options(copy)]
        subprocess.run(
            [*soffice, "--headless", "--convert-to", "fods", "--outdir", answers, question],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=locate.office_environment(),
            creationflags=no_window(),
            timeout=_TIMEOUT_SECONDS,
        )
        if not (answers / question.name).exists():
            raise OSError("it did not calculate a trial file")
        return _read_answer(answers / question.name)


def _read_answer(path: Path) -> tuple[str, object]:
    """Return LibreOffice's version and the first cell's value, from a converted file."""
    document = ElementTree.parse(path)
    # The generator is text such as "LibreOffice/7.4.7.2$Linux_X86_64".
    version = document.findtext(".//{*}generator", "").partition("/")[2].partition("$")[0]
    cell = next(document.iterfind(".//{*}table-cell"))
    text = "".join(cell.itertext()).strip()
    number = cell.get(f"{{{_NAMESPACE}:office:1.0}}value")
    is_number = cell.get(f"{{{_NAMESPACE}:office:1.0}}value-type") != "string"
    return version, float(number) if number and is_number else text
