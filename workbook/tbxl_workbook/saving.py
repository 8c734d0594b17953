"""Writes a file whole or not at all."""

import os
import secrets
import shutil
import stat
from collections.abc import Mapping
from pathlib import Path

from tbxl_workbook.errors import Refused


def save(path: Path, content: bytes) -> None:
    """Write one file, as `save_all` does."""
    save_all({path: content})


def save_all(files: Mapping[Path, bytes]) -> None:
    """Write by rename, so that a failed or killed run leaves the earlier files as they were."""
    partials = {path: path.with_name(f".tbxl-{secrets.token_hex(4)}.part") for path in files}
    try:
        for path, partial in partials.items():
            _write_beside(path, partial, files[path])
        for path, partial in partials.items():
            partial.replace(path)
    except PermissionError as error:
        program = "Word" if path.suffix.lower() == ".docx" else "Excel"
        raise Refused(
            f"{path} cannot be written. If it is open in {program}, close it; otherwise choose a "
            "folder that you may write in."
        ) from error
    except OSError as error:
        raise Refused(f"{path} cannot be written: {error.strerror}.") from error
    finally:
        for partial in partials.values():
            if partial.exists():
                partial.unlink()


def _write_beside(path: Path, partial: Path, content: bytes) -> None:
    """Write ``content`` to the temporary file ``partial``, with the permissions of ``path``."""
    mode = stat.S_IMODE(path.stat().st_mode) if path.exists() else 0o666
    with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if path.exists():
        # The new file replaces the old one, so it must have the same permissions.
        shutil.copymode(path, partial)
