"""Builds dist/tbxl-windows.zip: tbxl with its own Python, for a Windows that is offline.

It runs on any system, and needs the network. Standard library only.

--lock   Choose the packages anew, and rewrite bundle.lock with their hashes.
"""

import hashlib
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path, PurePosixPath
from urllib.request import urlopen

from environment import ROOT, requirements

# Python 3.11 gets no security fixes after October 2027. Move to a later one before then.
PYTHON = "https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip"
PYTHON_SHA256 = "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"
LOCK = ROOT / "scripts/bundle.lock"
FOR_WINDOWS = ["--only-binary=:all:", "--platform=win_amd64", "--python-version=3.11"]
# Users get the versions that the tests run. numpy 2 calls crealf, which Wine 8 lacks.
UNDER_WINE = ["numpy==1.26.4", "scipy==1.11.4"]
# pip leaves these out, because it evaluates "only on Windows" for the system that it runs on.
ONLY_ON_WINDOWS = ["pywin32", "tzdata"]

_PACKAGES = "python/Lib/site-packages"
# There is no "import site", which would let in the user's own packages. So .pth files are not read,
# and pywin32's folders are listed here.
_PATHS = [
    "python311.zip",
    ".",
    *(rf"Lib\site-packages{own}" for own in ("", r"\win32", r"\win32\lib")),
]
_SOURCES = ("tbxl", "udfs/tbxl_udfs", "workbook/tbxl_workbook")
# These parts of xlwings are not under its BSD licence.
_NOT_FREE = ("xlwings/pro/", "xlwings/server.py", "xlwings/xlwingslib")

Entry = tuple[str, bytes]


def build(python: bytes, wheels: list[Path], output: Path) -> None:
    """Write the bundle to ``output``. ``python`` is the zip file of an embeddable Python."""
    entries = dict([*_python(python), *_own_files()])
    licences = ["Python: python/LICENSE.txt", "tbxl: LICENSE"]
    for wheel in sorted(wheels):
        files = dict(_unpacked(wheel))
        entries |= files
        found = list(filter(_is_licence, files))
        if not found:
            sys.exit(f"{wheel.name} holds no licence.")
        licences.append(f"{' '.join(wheel.name.split('-')[:2])}: {', '.join(found)}")
    entries["LICENCES.txt"] = "\r\n".join(["Where each licence is:", *licences, ""]).encode()
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w") as bundle:
        for name, content in sorted(entries.items()):
            # Entries have a fixed date, so that the same inputs give the same file.
            bundle.writestr(zipfile.ZipInfo(f"tbxl/{name}"), content, zipfile.ZIP_DEFLATED)


def locked_wheels(python: Path | str, folder: Path) -> list[Path]:
    """Download the wheels in the lock file. pip rejects any whose hash does not match."""
    _download(python, folder, "--no-deps", "--require-hashes", "--requirement", LOCK)
    return list(folder.glob("*.whl"))


def checked(content: bytes, sha256: str, name: str) -> bytes:
    """Return ``content``, or exit if it does not have this hash."""
    if (found := hashlib.sha256(content).hexdigest()) != sha256:
        sys.exit(f"{name} has the hash {found}, and not {sha256}. It is not used.")
    return content


def _python(archive: bytes) -> Iterator[Entry]:
    """Yield the files of the embeddable Python, and the file that sets its import path."""
    with zipfile.ZipFile(BytesIO(archive)) as files:
        for name in filter(lambda name: not name.endswith("/"), files.namelist()):
            yield f"python/{PurePosixPath(name).name}", files.read(name)
    yield "python/python311._pth", "\n".join([*_PATHS, ""]).encode()


def _own_files() -> Iterator[Entry]:
    """Yield tbxl's packages, command files, licence, templates and docs."""
    for package in (ROOT / name for name in _SOURCES):
        for path in package.rglob("*"):
            if path.is_file() and "__pycache__" not in path.parts:
                yield (
                    f"{_PACKAGES}/{path.relative_to(package.parent).as_posix()}",
                    path.read_bytes(),
                )
    for path in (ROOT / "install-tbxl.cmd", *(ROOT / "scripts/bundled").iterdir()):
        yield path.name, path.read_text(encoding="utf-8").replace("\n", "\r\n").encode()
    manual = [*ROOT.glob("docs/**/*.*"), ROOT / "scripts/validation/README.md"]
    for path in (ROOT / "LICENSE", *ROOT.glob("workbook/tbxl-*"), *manual):
        yield path.relative_to(ROOT).as_posix(), path.read_bytes()


def _unpacked(wheel: Path) -> Iterator[Entry]:
    """Yield the files of a wheel that the bundle needs, each with its path in the bundle."""
    with zipfile.ZipFile(wheel) as files:
        for name in files.namelist():
            top, _, rest = name.partition("/")
            if top.endswith(".data"):
                # xlwings's DLLs belong beside python.exe.
                if rest.startswith("data/"):
                    yield f"python/{rest.removeprefix('data/')}", files.read(name)
            elif top == "pywin32_system32" and rest:
                # Windows finds a DLL beside python.exe.
                yield f"python/{rest}", files.read(name)
            elif not (name.endswith("/") or "/tests/" in name or name.startswith(_NOT_FREE)):
                yield f"{_PACKAGES}/{name}", files.read(name)


def _is_licence(name: str) -> bool:
    return PurePosixPath(name).name.lower().startswith(("licen", "copying"))


def _download(python: Path | str, folder: Path, *wanted: str | Path) -> None:
    command = [python, "-m", "pip", "download", "--quiet", *FOR_WINDOWS, "--dest", folder, *wanted]
    if subprocess.run(command, stdout=sys.stderr).returncode:
        sys.exit("The Windows packages could not be fetched. Check the network, and try again.")


def _lock(folder: Path) -> None:
    """Resolve the packages again, and write their versions and hashes to the lock file."""
    _download(sys.executable, folder, *requirements(), *UNDER_WINE, *ONLY_ON_WINDOWS)
    lines = ["# Written by scripts/bundle.py --lock."]
    for wheel in sorted(folder.glob("*.whl")):
        name, version, *_ = wheel.name.split("-")
        lines.append(
            f"{name}=={version} --hash=sha256:{hashlib.sha256(wheel.read_bytes()).hexdigest()}"
        )
    LOCK.write_text("\n".join([*lines, ""]), encoding="utf-8")


def _build_for_users(folder: Path) -> None:
    try:
        with urlopen(PYTHON, timeout=60) as response:
            python = checked(response.read(), PYTHON_SHA256, PYTHON)
    except OSError as error:
        sys.exit(f"{PYTHON} could not be fetched: {error}. Check the network, and try again.")
    output = ROOT / "dist/tbxl-windows.zip"
    build(python, locked_wheels(sys.executable, folder), output)
    print(f"Wrote {output}: {output.stat().st_size / 1e6:.0f} MB.")


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["--lock"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        if sys.argv[1:]:
            _lock(Path(scratch))
        else:
            _build_for_users(Path(scratch))
