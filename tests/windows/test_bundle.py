"""The zip that scripts/wine.py has built and unpacked, on a Windows with no Python of its own."""

import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest

from helpers import ROOT, case
from tbxl_workbook.install.excel import addin_path, read_build

BUNDLE = Path(os.environ.get("TBXL_BUNDLE", ""))
DROP = BUNDLE / "drop-your-file-here.cmd"

pytestmark = pytest.mark.skipif(not DROP.exists(), reason="scripts/test.py --windows builds it")


def run(line, typed=""):
    """As Explorer starts a .cmd file."""
    streams = {"input": typed.encode(), "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    bare = os.environ | {"PATH": r"C:\Windows\System32"}
    # Wine 8's cmd lacks this variable, in which Windows's keeps its own command line.
    bare["CMDCMDLINE"] = whole = f'cmd /c "{line}"'
    done = subprocess.run(whole, env=bare, **streams)
    return done.returncode, done.stdout.decode(errors="replace")


def texts(report):
    book = openpyxl.load_workbook(report, read_only=True)
    return {sheet.title: [c for row in sheet.values for c in row if c] for sheet in book}


def test_one_double_click_installs_the_add_in(home, open_excel):
    _, shown = run(f'"{BUNDLE / "install-tbxl.cmd"}"', "\r\n")
    assert "Python: ok" in shown, shown
    assert Path(read_build(addin_path()).interpreter) == BUNDLE / "python/python.exe"
    excel = open_excel()
    assert excel.call("ARTI", 0.08, 6) == pytest.approx(1 - 0.92 ** (1 / 6))
    assert Path(excel.windows.server.evaluate("__import__('tbxl').__file__")).is_relative_to(BUNDLE)
    excel.windows.server.kill()


@pytest.mark.parametrize("name", ["R&D enquête.csv", "100% of ^ %OS%.csv", "R&D^1%.csv"])
def test_a_dropped_file_is_asked_about_and_gets_its_report(tmp_path, name):
    hers = Path(shutil.copy(case("doors/spots.csv"), tmp_path / name))
    earlier = hers.with_name(f"{hers.stem} report.xlsx")
    earlier.write_text("hers")
    # Explorer quotes a name only if it has a space.
    status, shown = run(f'"{DROP}" {subprocess.list2cmdline([hers])}', "1\r\n\r\n")
    assert (status, "1. they are spots" in shown) == (0, True), shown
    found = texts(hers.with_name(f"{hers.stem} report (2).xlsx"))
    assert "12/40" in found["Report"]
    assert found["People"] == []
    with zipfile.ZipFile(hers.with_name(f"{hers.stem} report (2).docx")) as report:
        assert "12/40" in report.read("word/document.xml").decode()
        assert any(name.endswith(".png") for name in report.namelist())
    assert (hers.read_bytes(), earlier.read_text()) == (
        case("doors/spots.csv").read_bytes(),
        "hers",
    )


def test_a_filled_template_and_the_command(home):
    children, filled = ROOT / "docs/simulated-children.csv", home / "filled.xlsm"
    status, shown = run(f'"{BUNDLE / "tbxl.cmd"}" analyze "{children}" --missing 99 -o "{filled}"')
    assert status == 0, shown
    status, shown = run(f'"{DROP}"', f'"{filled}"\r\n--language fr\r\n\r\n')
    assert "312/2,758" in texts(home / "filled report.xlsx")["Report"], shown
    assert "Méthodes" in texts(home / "filled report (2).xlsx")["Report"]


def test_every_licence_that_is_listed_is_there():
    listed = (BUNDLE / "LICENCES.txt").read_text().splitlines()[1:]
    assert {"Python", "numpy", "scipy", "xlwings"} <= {
        line.split()[0].strip(":") for line in listed
    }
    assert all((BUNDLE / p).is_file() for line in listed for p in line.split(": ")[1].split(", "))
    assert not (BUNDLE / "python/Lib/site-packages/xlwings/pro").exists()


def test_the_users_own_packages_are_kept_out(tmp_path):
    own = tmp_path / "Python311/site-packages"
    own.mkdir(parents=True)
    (own / "intruder.pth").write_text("import sys; sys.exit(9)")
    variables = os.environ | {"PYTHONUSERBASE": str(tmp_path), "PYTHONPATH": str(own)}
    command = [BUNDLE / "python/python.exe", "-c", "import json, sys; print(json.dumps(sys.path))"]
    folders = json.loads(subprocess.check_output(command, env=variables))
    assert [folder for folder in folders if not Path(folder).is_relative_to(BUNDLE)] == []


def test_on_a_network_folder_python_is_started_by_the_lasting_path():
    """Wine cannot load numpy from there, so a stand-in for the installer prints the path."""
    folder = Path(r"\\server\share\on the network")
    (folder / "python/tbxl_workbook").mkdir(parents=True)
    shutil.copy(BUNDLE / "install-tbxl.cmd", folder)
    for file in filter(Path.is_file, (BUNDLE / "python").iterdir()):
        shutil.copy(file, folder / "python" / file.name.replace("python311._pth", "python._pth"))
    (folder / "python/tbxl_workbook/install.py").write_text("import sys; print(sys.executable)")
    _, shown = run(f'"{folder / "install-tbxl.cmd"}"', "\r\n")
    assert str(folder / "python/python.exe") in shown, shown
