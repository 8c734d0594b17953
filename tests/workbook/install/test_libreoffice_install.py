"""Installing, upgrading and removing the add-in, in a real LibreOffice."""

import os
import sys
from pathlib import Path

import pytest

import calc_harness
from calc_harness import Calc
from tbxl._version import __version__
from tbxl_udfs import FUNCTIONS
from tbxl_workbook.errors import Refused
from tbxl_workbook.install import libreoffice
from tbxl_workbook.install.libreoffice import locate, oxt
from tbxl_workbook.install.libreoffice.headless import OfficeError

AWKWARD = "Zoë's R&D 100% files"
as_root = pytest.mark.skipif(sys.platform == "win32" or os.geteuid() != 0, reason="needs root")
with_shell = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")


def mean_age(calc):
    with calc.new() as book:
        book.enter("A1", '=MEAN_AGE("5-9")')
        return book.value("A1")


def test_install_upgrade_and_uninstall(needs_libreoffice, tmp_path, monkeypatch):
    profile = tmp_path / AWKWARD
    assert "nothing to remove" in libreoffice.uninstall(profile)[0]
    macro = profile / "user/Scripts/python/mine.py"
    macro.parent.mkdir(parents=True)
    macro.write_text("# the user's")

    with monkeypatch.context() as older:
        older.setattr(oxt, "__version__", "0.0.1")
        older.setattr(oxt, "FUNCTIONS", {"ARTI": FUNCTIONS["ARTI"]})
        libreoffice.install(profile)
    assert libreoffice.installed(profile).version == "0.0.1"
    with Calc(profile) as calc:
        assert mean_age(calc) == "#NAME?"

    for _ in range(2):
        assert __version__ in libreoffice.install(profile)[0]
        record = libreoffice.installed(profile)
        assert (record.version, record.interpreter) == (__version__, sys.executable)
    with Calc(profile) as calc:
        assert mean_age(calc) == 7.5

    assert "Removed" in libreoffice.uninstall(profile)[0]
    assert libreoffice.installed(profile) is None
    with Calc(profile) as calc:
        assert mean_age(calc) == "#NAME?"
        assert calc.wizard("ARTI") is None
    assert macro.read_text() == "# the user's"


@with_shell
def test_an_interpreter_that_is_gone_gives_a_remedy(needs_libreoffice, tmp_path, monkeypatch):
    python = tmp_path / f'{AWKWARD} "$x" <b>'
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    libreoffice.install(tmp_path / "profile")
    with Calc(tmp_path / "profile") as calc:
        assert mean_age(calc) == 7.5
    python.unlink()
    with Calc(tmp_path / "profile") as calc:
        cell = mean_age(calc)
    assert cell.startswith("#TBXL!")
    assert "tbxl install libreoffice" in cell


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets the profile be moved so")
def test_the_users_own_profile_is_found_and_a_damaged_addin_removed(
    needs_libreoffice, tmp_path, monkeypatch
):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "absent"))
    monkeypatch.delenv("SUDO_USER", raising=False)
    libreoffice.install()
    folder = libreoffice.installed().folder
    assert folder.is_relative_to(tmp_path / ".config")
    (folder / oxt.SETTINGS).write_text("{")
    with pytest.raises(Refused, match=r"damaged\. Close LibreOffice"):
        libreoffice.installed()
    libreoffice.uninstall()
    assert libreoffice.installed() is None


def test_an_open_libreoffice_is_left_alone(calc, book):
    book.write("A1", "unsaved")
    for change in (libreoffice.install, libreoffice.uninstall):
        with pytest.raises(Refused, match="Close LibreOffice"):
            change(calc.profile)
    with pytest.raises(OfficeError, match="already open"):
        Calc(calc.profile)
    assert book.value("A1") == "unsaved"


@as_root
def test_sudo_is_refused(needs_libreoffice, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.setenv("SUDO_USER", "zoe")
    with pytest.raises(Refused, match="without sudo"):
        libreoffice.install()


def test_an_interpreter_that_cannot_run_is_refused(needs_libreoffice, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(Refused, match="could not run tbxl"):
        libreoffice.install(tmp_path)


def test_libreoffice_calculates_with_another_python_first_on_the_path(
    needs_libreoffice, monkeypatch
):
    folders = [Path(sys.executable).parent, Path(sys.executable).resolve().parent]
    monkeypatch.setenv("PATH", os.pathsep.join([*map(str, folders), os.environ["PATH"]]))
    with calc_harness.start() as calc, calc.new() as book:
        book.enter("A1", "=ARTI(0.19;2)")
        assert book.value("A1") == pytest.approx(1 - 0.81**0.5)


def test_a_missing_libreoffice_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv(locate.VARIABLE, str(tmp_path))
    with pytest.raises(Refused, match="LibreOffice is not there"):
        libreoffice.install(tmp_path)


@pytest.mark.parametrize("inner", ["program", "Contents/MacOS"])
def test_the_tools_are_found_inside_an_installation(tmp_path, monkeypatch, inner):
    folder = Path(tmp_path, inner).resolve()
    folder.mkdir(parents=True)
    for name in ("soffice", "unopkg"):
        locate.tool(folder, name).touch()
    monkeypatch.setenv(locate.VARIABLE, str(tmp_path))
    assert locate.find() == folder
