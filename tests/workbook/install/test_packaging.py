"""tbxl as others install it: away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT


def run(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True, **options
    ).stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_the_main_job(tmp_path, route):
    pip = (sys.executable, "-m", "pip")
    if route == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        source = next(tmp_path.glob("*.whl"))
    elif shutil.which("git") and (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("This is no git checkout.")
    run(*pip, "install", "--no-deps", "--target", tmp_path / "site", source)
    place = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    code = "import tbxl, tbxl_udfs, tbxl_workbook as w; print(tbxl, tbxl_udfs, w)"
    assert run(sys.executable, "-c", code, **place).count(tmp_path.name) == 3
    assert "Syria: Aleppo" in run(
        sys.executable, "-m", "tbxl_workbook", "demo", "-o", "d.xlsm", **place
    )
    assert (tmp_path / "d.xlsm").exists()
