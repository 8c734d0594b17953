"""Runs the tests that need LibreOffice in a current version of it, on Debian and as root.

It builds a small Debian in a folder, with LibreOffice from that release's backports, and runs the
test command inside it. Standard library only.
"""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from environment import LIBREOFFICE, ROOT, install_debian

_SYSTEM = ROOT / ".venv-libreoffice"
_RELEASE = "trixie"
_PACKAGES = [*LIBREOFFICE, "libreoffice-writer", "python3-venv", "fonts-dejavu-core"]
# These are mounted inside, so that the small Debian has the same network access as the host.
_SHARED = ("/dev", "/proc", "/etc/hosts", "/etc/resolv.conf", "/etc/ssl/certs")


def run_tests(arguments: list[str]) -> int:
    """Run the LibreOffice tests in the small Debian, and return the exit code."""
    if sys.platform != "linux" or os.geteuid() != 0 or not shutil.which("apt-get"):
        print("This needs Debian, and the rights of root.", file=sys.stderr)
        return 1
    if not (_SYSTEM / "usr/bin/soffice").exists():
        _build()
    _inside(["soffice", "--version"])
    return _inside(["python3", "scripts/test.py", "-m", "libreoffice", *arguments])


def _build() -> None:
    """Build the small Debian, and install LibreOffice in it."""
    install_debian(["debootstrap"])
    sources = _SYSTEM / "etc/apt/sources.list"
    if not sources.exists():
        minimal = ["debootstrap", "--variant=minbase", _RELEASE, str(_SYSTEM)]
        subprocess.run(minimal, check=True, stdout=subprocess.DEVNULL)
    backports = sources.read_text().replace(_RELEASE, f"{_RELEASE}-backports")
    (_SYSTEM / "etc/apt/sources.list.d/backports.list").write_text(backports)
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--quiet=2"]
    install = ["install", "--yes", "--no-install-recommends", "-t", f"{_RELEASE}-backports"]
    # The certificates are this computer's own, so nothing inside may rewrite them.
    if _inside([*apt, "update"], _SHARED[:-1]) or _inside(
        [*apt, *install, *_PACKAGES], _SHARED[:-1]
    ):
        sys.exit("LibreOffice could not be installed. Check the network, and try again.")


def _inside(command: list[str], shared: tuple[str, ...] = _SHARED) -> int:
    """Run a command in the checkout, inside the small Debian. The mounts end with the command."""
    folders = [*map(Path, shared), ROOT, ROOT.parent / "shared"]
    mounts = [(path, _SYSTEM / path.relative_to("/")) for path in folders if path.exists()]
    # Its Python is not this computer's, so it needs an environment of its own.
    for folder in (_SYSTEM / "venv", ROOT / ".venv"):
        folder.mkdir(exist_ok=True)
    for source, target in mounts:
        if source.is_dir():
            target.mkdir(parents=True, exist_ok=True)
        else:
            target.touch()
    mounts.append((_SYSTEM / "venv", _SYSTEM / ROOT.relative_to("/") / ".venv"))
    steps = [["mount", "--rbind", str(source), str(target)] for source, target in mounts]
    steps.append(["chroot", str(_SYSTEM), "env", "-C", str(ROOT), *command])
    script = " && ".join(map(shlex.join, steps))
    variables = os.environ | {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "LC_ALL": "C.UTF-8"}
    return subprocess.call(["unshare", "--mount", "sh", "-c", script], env=variables)
