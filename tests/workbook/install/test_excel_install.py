"""Installing into a temporary profile, from an environment laid out as on Windows."""

import os
import site
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import excel_com
import tbxl
from excel_home import AWKWARD, as_on_windows, snapshot
from tbxl_workbook.errors import Refused
from tbxl_workbook.install.excel import (
    Build,
    addin_path,
    build,
    install,
    installer,
    read_build,
    uninstall,
)


@pytest.fixture
def home(tmp_path, monkeypatch):
    return as_on_windows(tmp_path / AWKWARD, monkeypatch)


def locked(*_):
    raise PermissionError(13, "The file is being used by another process")


def test_install_writes_one_file_that_records_its_build(home):
    before = snapshot(home)
    lines = install()
    path = home / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "tbxl.xlam"
    assert snapshot(home).keys() - before.keys() == {path}
    assert lines[0] == f"Installed the Excel add-in: {path}"
    found = read_build(path)
    assert (found.tbxl_version, found.xlwings_version) == (tbxl.__version__, "0.40.1")
    assert found.interpreter == str(home / "env" / "Scripts" / "python.exe")
    assert found.dll_folder == str(home / "env")


def test_installing_twice_works_while_excel_holds_the_file(home, monkeypatch):
    install()
    monkeypatch.setattr(Path, "replace", locked)
    assert "already up to date" in install()[0]


def test_an_upgrade_waits_for_excel_to_close(home, monkeypatch):
    install()
    before = snapshot(home)
    monkeypatch.setattr(tbxl, "__version__", "99.0")
    with monkeypatch.context() as while_open:
        while_open.setattr(Path, "replace", locked)
        with pytest.raises(Refused, match="open in Excel, close it"):
            install()
    assert snapshot(home) == before
    install()
    assert read_build(addin_path()).tbxl_version == "99.0"


def test_installing_from_a_moved_environment_rebinds_the_addin(home, monkeypatch):
    install()
    moved = as_on_windows(home / "R&D's new", monkeypatch)
    monkeypatch.setenv("APPDATA", str(home / "Roaming"))
    assert install()[0].startswith("Installed")
    assert read_build(addin_path()).dll_folder == str(moved / "env")


def test_a_damaged_addin_is_replaced(home):
    assert read_build(addin_path()) is None
    install()
    whole = addin_path().read_bytes()
    addin_path().write_bytes(whole[:5000])
    assert read_build(addin_path()) is None
    install()
    assert addin_path().read_bytes() == whole


def test_uninstall_removes_ours_and_leaves_the_users_own(home):
    start = addin_path().parent
    start.mkdir(parents=True)
    for theirs in (start / "xlwings.xlam", start / "PERSONAL.XLSB"):
        theirs.write_bytes(b"the user's")
    before = snapshot(home)
    for _ in range(2):
        install()
        assert snapshot(home).items() > before.items()
    (start / ".tbxl-0a1b2c3d.part").touch()
    assert uninstall()[0].startswith("Removed")
    assert snapshot(home) == before
    assert uninstall() == ["The Excel add-in was not installed."]


def test_uninstall_while_excel_holds_the_file(home, monkeypatch):
    install()
    monkeypatch.setattr(Path, "unlink", locked)
    with pytest.raises(Refused, match="Close Excel"):
        uninstall()


@pytest.mark.parametrize("command", [install, uninstall])
def test_other_systems_are_refused(home, command):
    installer.sys.platform = "darwin"
    with pytest.raises(Refused, match="is for Windows"):
        command()


def test_python_from_the_store_is_refused(home):
    build.sys.base_prefix = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12"
    with pytest.raises(Refused, match="Microsoft Store"):
        install()


def test_a_missing_dll_is_refused(home):
    (home / "env" / "xlwings64-0.40.1.dll").unlink()
    with pytest.raises(Refused, match=r"xlwings64-0\.40\.1\.dll"):
        install()
    assert not addin_path().exists()


def test_an_xlwings_whose_dll_takes_other_arguments_is_refused(home):
    (module,) = home.rglob("xlwings.bas")
    module.write_bytes(module.read_bytes().replace(b"As Long = 1)", b"As Long = 1, x As Long)"))
    with pytest.raises(Refused, match=r"xlwings 0\.40\.1"):
        install()


def test_a_profile_that_cannot_be_written_is_refused(home):
    (home / "Roaming").write_text("a file, not a folder")
    with pytest.raises(Refused, match="cannot be written"):
        install()


def test_the_command_is_ascii_and_starts_xlwings_with_the_true_folders(monkeypatch):
    folder = f"C:\\Users\\{AWKWARD} $(x) 100% \U00020bb7"
    bound = Build("1", "1", rf"{folder}\python.exe", folder, rf"{folder}\Lib", rf"{folder}\Temp")
    assert bound.command.isascii()
    assert bound.command.count("$(") == 1
    program, script, rest = bound.command.replace("$(CLSID)", "{class}").split('"')
    assert (program, rest) == (r".\python.exe -E -P -c ", "")

    excel_com.server()
    calls = []
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(site, "addsitedir", calls.append)
    monkeypatch.setattr(sys.modules["xlwings.com_server"], "serve", calls.append)
    monkeypatch.setattr(sys, "excepthook", None)
    exec(script, {})
    assert calls == [bound.site_packages, "{class}"]
    assert os.environ["TEMP"] == bound.temp_folder

    with pytest.raises(Refused, match="too long"):
        _ = replace(bound, site_packages="C:\\" + "Ж" * 400).command
