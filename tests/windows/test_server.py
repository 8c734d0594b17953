"""The real COM server's life: it comes back when killed, and harms no Excel as it exits."""

import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import excel_dll
from excel_vba import Excel, modules_of
from tbxl_workbook.install.excel import this_build
from tbxl_workbook.install.excel.addin import addin

RISK = pytest.approx(1 - 0.92 ** (1 / 6))
# Wine's tasklist prints nothing, so the server is told of the decoy, and of nothing else.
_LIST_THE_DECOY = """
import subprocess
def run(command, real=subprocess.run, done=subprocess.CompletedProcess, **options):
    if command[0] == "tasklist":
        return done(command, 0, "\\n\\n\\nEXCEL.EXE {pid} Console 1 100 K\\n")
    return real(command, **options)
subprocess.run = run
"""


@pytest.fixture
def excel(installed, open_excel):
    excel = open_excel()
    assert excel.call("ARTI", 0.08, 6) == RISK
    return excel


def test_a_killed_server_comes_back_at_the_next_call(excel):
    folder = Path.cwd()
    pid = excel.windows.server.pid()
    excel.windows.server.kill()
    assert excel.call("ARTI", 0.08, 6) == RISK
    assert excel.windows.server.pid() != pid
    assert Path.cwd() == folder


def test_the_first_cell_does_not_wait_for_pandas(excel):
    loaded = excel.windows.server.evaluate("' '.join(__import__('sys').modules)").split()
    assert "numpy" in loaded
    assert "pandas" not in loaded


@pytest.fixture
def decoy(tmp_path):
    """A process named EXCEL.EXE that shows no workbook, as one that another program drives."""
    program = shutil.copy(sys.executable, tmp_path / "EXCEL.EXE")
    variables = os.environ | {"PYTHONHOME": sys.base_prefix}
    command = [program, "-S", "-c", "input()"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, env=variables) as process:
        yield process
        process.kill()


@pytest.mark.parametrize("hook", ["taken away", "put back"])
def test_an_exiting_server_kills_no_excel(excel, decoy, hook):
    """With xlwings's hook put back the decoy dies, which shows that this test can fail."""
    server = excel.windows.server
    server.execute(_LIST_THE_DECOY.format(pid=decoy.pid))
    if hook == "put back":
        server.execute("import atexit, xlwings; atexit.register(xlwings._xlwindows.cleanup)")
    server.quit()
    assert (decoy.poll() is None) == (hook == "taken away")


def test_the_command_never_imports_xlwings(installed, tmp_path):
    code = (
        "import sys; from tbxl_workbook.cli import main; "
        "main(['install', 'excel']); main(['doctor']); "
        "print('xlwings' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, input=b"")
    assert run.stdout.split()[-1] == b"False", run.stderr


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("no DLL", "xlwings has changed or moved"),
        ("damaged DLL", "xlwings's DLL is damaged"),
        ("no folder", "Python has moved"),
        ("no program", "Windows did not let Excel start Python"),
    ],
)
def test_each_fault_has_its_own_message(home, tmp_path, fault, message):
    build = this_build()
    if fault == "damaged DLL":
        (tmp_path / f"xlwings64-{build.xlwings_version}.dll").write_text("Not a program. " * 99)
    changes = {
        "no DLL": {"dll_folder": str(tmp_path)},
        "damaged DLL": {"dll_folder": str(tmp_path)},
        "no folder": {"interpreter": str(tmp_path / "gone" / "python.exe")},
        "no program": {"interpreter": str(tmp_path / "absent.exe")},
    }
    broken = replace(build, **changes[fault])
    (tmp_path / "tbxl.xlam").write_bytes(addin(broken))
    excel = Excel(modules_of(tmp_path / "tbxl.xlam"), broken, excel_dll.Windows)
    assert excel.call("ARTI", 0.08, 6).startswith(f"#TBXL! {message}")
