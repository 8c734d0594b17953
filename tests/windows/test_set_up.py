"""The file that the user double-clicks, run by cmd, and the installation that it leaves.

Packages come from a folder of wheels, not from the internet. No Excel is there to be started.
"""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

import tbxl as library
from helpers import ROOT
from tbxl_workbook.install.excel import addin_path, read_build
from tbxl_workbook.install.excel.build import START_ERROR

SET_UP = "install-tbxl.cmd"
RISK = pytest.approx(1 - 0.92 ** (1 / 6))


def run(*command, **options):
    """The status and the output. A key is pressed, for a program that waits for one."""
    streams = {"input": b"\r\n", "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run(command, **streams, **options)
    return done.returncode, done.stdout.decode(errors="replace")


def double_click(folder, **options):
    return run("cmd", "/c", SET_UP, cwd=folder, **options)


def command(home, *arguments):
    return run(home / "tbxl-python/Scripts/tbxl.exe", *arguments, cwd=home)


@contextmanager
def blocked(path):
    """A library that Windows refuses to load, as under Smart App Control."""
    aside = path.rename(path.with_suffix(".aside"))
    path.write_text("Not a program. " * 99)
    try:
        yield
    finally:
        aside.replace(path)


@pytest.fixture(scope="module")
def download(home):
    folder = home / "Téléchargements" / "tbxl (1)"
    for part in ("tbxl", "udfs", "workbook", "scripts"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    for part in (SET_UP, "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / part, folder)
    return folder


@pytest.fixture(scope="module")
def first_run(download):
    return double_click(download)


@pytest.fixture
def packages(home, first_run):
    return home / "tbxl-python/Lib/site-packages"


def test_it_installs_runs_the_doctor_and_waits(home, first_run, open_excel):
    status, shown = first_run
    assert "Installed the Excel add-in" in shown, shown
    assert "Python: ok" in shown
    # It must not claim success: there is no Excel here.
    assert "Excel could not be asked: it did not start" in shown
    assert (status, "The set-up is NOT complete" in shown) == (1, True)
    assert "any key" in shown.partition("NOT complete")[2]

    excel = open_excel()
    assert excel.call("ARTI", 0.08, 6) == RISK
    served_from = excel.windows.server.evaluate("__import__('tbxl').__file__")
    assert Path(served_from).is_relative_to(home / "tbxl-python")
    excel.windows.server.kill()


def test_the_installed_command_does_the_main_job(home, download, first_run):
    surveys = download / "workbook/tbxl_workbook/examples/cauthen-1988-surveys.csv"
    status, shown = command(home, "analyze", surveys, "-o", "enquête.xlsm")
    assert (status, "121 rows" in shown) == (0, True), shown
    assert (home / "enquête.xlsm").is_file()


def test_the_doctor_names_a_blocked_part_of_scipy(home, packages):
    (part,) = packages.glob("scipy/special/_ufuncs.*.pyd")
    with blocked(part):
        status, report = command(home, "doctor")
    assert (status, "Python: FAILED" in report) == (1, True), report
    assert f"{part.name} cannot be loaded" in report


def test_pythons_own_error_is_kept_when_it_cannot_start(packages, open_excel):
    (part,) = packages.glob("numpy/*core/_multiarray_umath.*.pyd")
    with blocked(part):
        cell = open_excel().call("ARTI", 0.08, 6)
    assert cell.startswith("#TBXL! Python stopped as it started")
    assert START_ERROR in cell
    kept = Path(tempfile.gettempdir(), START_ERROR).read_text(encoding="utf-8")
    assert "DLL load failed while importing _multiarray_umath" in kept


def test_the_same_file_upgrades(download, first_run, open_excel):
    assert read_build(addin_path()).tbxl_version == library.__version__
    (download / "tbxl/_version.py").write_text('__version__ = "99.0"\n')
    _, shown = double_click(download)
    assert "Making" not in shown
    assert read_build(addin_path()).tbxl_version == "99.0", shown
    excel = open_excel()
    assert excel.call("ARTI", 0.08, 6) == RISK
    assert excel.windows.server.evaluate("__import__('tbxl').__version__") == "99.0"
    excel.windows.server.kill()


def test_uninstall_waits_for_excel_to_let_go(home, first_run):
    with addin_path().open("rb"):
        status, shown = command(home, "uninstall", "excel")
    assert (status, "Close Excel" in shown) == (2, True), shown
    assert command(home, "uninstall", "excel")[0] == 0
    assert list(addin_path().parent.iterdir()) == []


def test_without_python(download):
    status, shown = double_click(download, env=os.environ | {"PATH": r"C:\Windows\System32"})
    assert (status, "Python was not found" in shown) == (1, True), shown


def test_opened_inside_a_zip_file(tmp_path):
    shutil.copy(ROOT / SET_UP, tmp_path)
    status, shown = double_click(tmp_path)
    assert (status, "Extract All" in shown) == (1, True), shown


def test_a_folder_of_the_users_own_is_left_alone(download, tmp_path):
    theirs = tmp_path / "tbxl-python" / "Scripts" / "mine.txt"
    theirs.parent.mkdir(parents=True)
    theirs.touch()
    status, shown = double_click(download, env=os.environ | {"USERPROFILE": str(tmp_path)})
    assert (status, "holds other files" in shown, theirs.exists()) == (1, True, True), shown
