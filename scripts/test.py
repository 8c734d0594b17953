"""Runs the tests, installing what they need first. Other arguments go to pytest.

--oldest    Test the oldest versions of the dependencies that pyproject.toml allows.
--windows   Run tests/windows under Wine, in place of the others.
--new-calc  Run the tests that need LibreOffice in a current one, in place of the others.
--pyodide   Run the Lite template's code in Pyodide, in place of the others.
"""

import os
import shutil
import subprocess
import sys

import current_libreoffice
import environment
import pyodide_runtime
import wine

_SOURCE = ("tbxl", "udfs", "workbook")
_OWN_FLAGS = ("--oldest", "--windows", "--pyodide", "--new-calc")


def on_this_system(arguments: list[str], oldest: bool) -> int:
    """Run the tests with this computer's Python, and return the exit code."""
    environment.install_debian(environment.LIBREOFFICE)
    python = environment.python("test", oldest)
    # Many tests start a Python, which would compile tbxl anew where bytecode is not kept.
    subprocess.call([str(python), "-m", "compileall", "-q", *_SOURCE], cwd=environment.ROOT)
    # pytest starts one process for each core, so numpy must use only one thread in each. Pass -n0
    # to run in a single process.
    command = [str(python), "-m", "pytest", "-n", "auto", "--maxprocesses=8", "--dist=worksteal"]
    variables = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
    return subprocess.call([*command, *arguments], cwd=environment.ROOT, env=variables)


def under_wine(arguments: list[str]) -> int:
    """Run the Windows tests under Wine, and return the exit code."""
    environment.install_debian(wine.DEBIAN)
    if absent := wine.missing():
        print(f"The Windows tests did not run. They need: {', '.join(absent)}.", file=sys.stderr)
        return 1
    return wine.run_tests(environment.python("test"), arguments)


def in_pyodide(arguments: list[str]) -> int:
    """Run the Lite template's tests in Pyodide, and return the exit code."""
    environment.install_debian(environment.LIBREOFFICE)
    if not shutil.which("npm"):
        environment.install_debian(pyodide_runtime.DEBIAN)
    if not shutil.which("npm"):
        print("The tests in Pyodide did not run. They need Node.js and npm.", file=sys.stderr)
        return 1
    python = environment.python("test")
    variables = {"TBXL_PYODIDE": str(pyodide_runtime.set_up(python)), **os.environ}
    tests = ["tests/workbook/sheets/test_lite_template.py", "-k", "pyodide"]
    command = [str(python), "-m", "pytest", *tests, *arguments]
    return subprocess.call(command, cwd=environment.ROOT, env=variables)


if __name__ == "__main__":
    for_pytest = [argument for argument in sys.argv[1:] if argument not in _OWN_FLAGS]
    if "--windows" in sys.argv:
        sys.exit(under_wine(for_pytest))
    if "--new-calc" in sys.argv:
        sys.exit(current_libreoffice.run_tests(for_pytest))
    if "--pyodide" in sys.argv:
        sys.exit(in_pyodide(for_pytest))
    sys.exit(on_this_system(for_pytest, oldest="--oldest" in sys.argv))
