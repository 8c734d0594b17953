"""The last release, beside this checkout and with the same libraries, to measure against."""

import compileall
import io
import subprocess
import sysconfig
import tarfile
import venv
from pathlib import Path

from environment import ROOT

COMMIT = "3d78f33"


def python_of_release(folder: Path) -> Path:
    source, environment = folder / "source", folder / "environment"
    archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as file:
        file.extractall(source, filter="data")
    compileall.compile_dir(source, quiet=1)
    venv.create(environment, symlinks=True)
    paths = source, source / "udfs", source / "workbook", sysconfig.get_path("purelib")
    (libraries,) = environment.glob("lib/*/site-packages")
    (libraries / "release.pth").write_text("\n".join(map(str, paths)))
    return environment / "bin/python"
