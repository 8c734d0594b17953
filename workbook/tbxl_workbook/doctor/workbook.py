"""Checks whether Windows has marked a workbook so that Excel will not run its macros."""

import re
from pathlib import Path

from tbxl_workbook.doctor.finding import Finding, State
from tbxl_workbook.errors import Refused

# Windows's zones for the internet, and for restricted sites.
_BLOCKED = re.compile(rb"^ZoneId\s*=\s*[34]\s*$", re.MULTILINE | re.IGNORECASE)


def check(path: Path) -> Finding:
    """Check whether a workbook is marked as a download or an attachment."""
    if not path.is_file():
        raise Refused(f"There is no file {path}. Give the workbook's name with its folder.")
    if path.suffix.lower() not in (".xlsm", ".xlsb", ".xltm", ".xlam", ".xls"):
        return Finding(State.OK, ["This kind of file holds no macros for Windows to block."])
    try:
        mark = Path(f"{path}:Zone.Identifier").read_bytes()
    except OSError:
        # The file has no mark, or its drive does not store marks.
        mark = b""
    # Some programs write the mark in UTF-16.
    if not _BLOCKED.search(mark.replace(b"\0", b"")):
        return Finding(State.OK, ["The file is not marked as a download or an attachment."])
    return Finding(
        State.FAILED,
        [
            "Windows marked it as a download or an attachment, so Excel blocks its macros.",
            "If you trust it: close it, right-click it, choose Properties, and tick Unblock.",
        ],
    )
