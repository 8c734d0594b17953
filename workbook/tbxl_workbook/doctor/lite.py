"""Checks the module for xlwings Lite. Lite itself cannot be reached from outside Excel."""

from pathlib import Path

from tbxl_workbook.doctor.finding import Finding, State, outdated
from tbxl_workbook.install import lite
from tbxl_workbook.install.lite import module


def check(folder: Path | None) -> Finding:
    """Check that the module for xlwings Lite is installed and current."""
    path = lite.module_path(folder)
    command = "tbxl install lite" + (f' --folder "{folder}"' if folder else "")
    version = lite.installed_version(path)
    if version is None:
        remedy = f"There is no {path}. For Excel on a Mac or the web, run {command}"
        return Finding(State.FAILED if folder else State.ABSENT, [remedy])
    if reason := outdated(version, path.read_bytes() == module.build()):
        remedy = f"Run {command}, and give xlwings Lite the folder again."
        return Finding(State.FAILED, [f"{path} is out of date. {reason}", remedy])
    unseen = "The copy inside Excel is not checked: there, =ARTI(8%, 6) should give 0.0138."
    return Finding(State.OK, [f"{path} is up to date.", unseen])
