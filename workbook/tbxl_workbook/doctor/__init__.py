"""``tbxl doctor``: tests the set-up without changing it, and says how to fix what fails."""

import platform
import sys
from collections.abc import Callable
from functools import partial
from importlib import metadata
from pathlib import Path

import tbxl
from tbxl_workbook import progress
from tbxl_workbook.doctor import excel, libreoffice, lite, python, workbook
from tbxl_workbook.doctor.finding import Finding, State
from tbxl_workbook.errors import Refused

_PACKAGES = ("numpy", "scipy", "xlwings", "pyopenvba", "pywin32")


def examine(file: Path | None = None, lite_folder: Path | None = None) -> tuple[list[str], bool]:
    """Run every check. Return the lines of the report, and whether the set-up works.

    A program without the add-in is not a failure, provided that another program has the functions.
    """
    files = {file.name: workbook.check(file)} if file else {}
    progress.show("Checking Python")
    itself = python.check()
    checks: dict[str, Callable[[], Finding]] = {
        "Excel for Windows": excel.check,
        "LibreOffice Calc": libreoffice.check,
        "xlwings Lite": partial(lite.check, lite_folder),
    }
    programs = {}
    for subject, check in checks.items():
        progress.show(f"Checking {subject}")
        try:
            programs[subject] = check()
        except Refused as refusal:
            programs[subject] = Finding(State.FAILED, [str(refusal)])

    lines = _versions()
    findings = [("Python", itself), *programs.items(), *files.items()]
    for subject, finding in findings:
        lines += ["", f"{subject}: {finding.state}", *(f"  {line}" for line in finding.lines)]
    if any(finding.state is State.FAILED for _, finding in findings):
        advice = (
            "If the remedy does not help, show this report to whoever supports you: it holds no "
            "survey data."
        )
        return [*lines, "", f"A check failed. {advice}"], False
    if all(finding.state is State.ABSENT for finding in programs.values()):
        return [*lines, "", "No program has the functions yet."], False
    return [*lines, "", "No check failed."], True


def _versions() -> list[str]:
    """Return lines with the versions of tbxl, Python and the main packages."""
    found = (
        f"{name} {package.version}"
        for name in _PACKAGES
        for package in list(metadata.distributions(name=name))[:1]
    )
    return [
        f"tbxl {tbxl.__version__} on {platform.platform()}",
        f"Python {platform.python_version()} in {sys.executable}",
        ", ".join(found),
    ]
