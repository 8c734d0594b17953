"""Sets up what the checkout's scripts need. Standard library only."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LIBREOFFICE = ["libreoffice-calc", "python3-uno", "libreoffice-script-provider-python"]


def python(extras: str, oldest: bool = False) -> Path:
    """Return the Python of ``.venv``, after installing tbxl if ``pyproject.toml`` has changed.

    With ``oldest``, use ``.venv-oldest`` and the oldest allowed versions of the dependencies.
    """
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("tbxl needs Python 3.11 or later.")
    folder = ROOT / (".venv-oldest" if oldest else ".venv")
    interpreter = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = folder / f"tbxl-{extras}.stamp"
    wanted = str(ROOT).encode() + (ROOT / "pyproject.toml").read_bytes()
    if not (stamp.exists() and stamp.read_bytes() == wanted):
        print(f"Setting up {folder.name}; this takes a minute, once.", file=sys.stderr)
        if not interpreter.exists():
            venv.create(folder, clear=True, with_pip=True, symlinks=os.name != "nt")
        wanted_packages = ["--editable", f".[{extras}]", *(_oldest_versions() if oldest else [])]
        install = [str(interpreter), "-m", "pip", "install", "--quiet", *wanted_packages]
        if subprocess.run(install, cwd=ROOT, stdout=sys.stderr).returncode:
            sys.exit("The packages could not be installed. Check the network, and try again.")
        stamp.write_bytes(wanted)
    return interpreter


def project() -> dict:
    """Return the contents of ``pyproject.toml``."""
    # At the top, this import would fail on an old Python before the version check explains why.
    import tomllib

    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def requirements() -> list[str]:
    """Return the packages that a user's installation needs."""
    declared = project()["project"]
    return declared["dependencies"] + declared["optional-dependencies"]["formats"]


def _oldest_versions() -> list[str]:
    return [requirement.split(",")[0].replace(">=", "==") for requirement in requirements()]


def install_debian(packages: list[str]) -> None:
    """Install any missing Debian packages.

    Without apt this does nothing, and the tests that need the packages report it.
    """
    if not shutil.which("apt-get"):
        return
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n", *packages]
    states = subprocess.run(query, capture_output=True, text=True).stdout.split()
    if states.count("installed") == len(packages):
        return
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    if sudo and not shutil.which("sudo"):
        print(f"Ask an administrator to install: {' '.join(packages)}", file=sys.stderr)
        return
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--quiet=2"]
    subprocess.call([*apt, "update"])
    subprocess.call([*apt, "install", "--yes", "--no-install-recommends", *packages])
