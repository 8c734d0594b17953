"""Writes the folder of personal modules for xlwings Lite, and takes our file out of it."""

from contextlib import suppress
from pathlib import Path

from tbxl_udfs import FUNCTIONS
from tbxl_workbook.errors import Refused
from tbxl_workbook.install.lite import module
from tbxl_workbook.saving import save

FILE_NAME = "tbxl_functions.py"
# Lite loads modules only from a folder of this name.
_PERSONAL = "personal"


def module_path(folder: Path | None = None) -> Path:
    """Return the path of tbxl's module in the folder ``personal``.

    That folder is ``folder`` itself if it has that name, and otherwise a folder inside it.
    """
    folder = (folder or Path.home() / "tbxl-lite").expanduser().absolute()
    return (folder if folder.name == _PERSONAL else folder / _PERSONAL) / FILE_NAME


def installed_version(path: Path) -> str | None:
    """Return the version of tbxl that wrote ``path``, or None if there is no file."""
    try:
        with path.open(encoding="utf-8", errors="replace") as file:
            first = file.readline()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}. Give another --folder.") from error
    if not first.startswith(module.MARK):
        raise Refused(
            f"{path} was not written by tbxl, and is left as it is. Rename it, or give another "
            "--folder."
        )
    return first.removeprefix(module.MARK).strip()


def install(folder: Path | None = None) -> list[str]:
    """Write or upgrade the module, and return the lines to print."""
    path = module_path(folder)
    earlier = installed_version(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Refused(
            f"The folder {path.parent} cannot be made: {error.strerror}. Give another --folder."
        ) from error
    save(path, module.build())
    return [
        f"{'Wrote' if earlier is None else 'Replaced'} {path}: {len(FUNCTIONS)} functions.",
        "Now, in Excel:",
        "1. Under Home > Add-ins, add xlwings Lite, and open it.",
        f"2. In its menu, choose Files, and drag the folder {path.parent} onto Import/Export.",
        "3. In each workbook, add two lines to its requirements.txt tab: numpy, and scipy.",
        "4. In its menu, choose Restart. Then =ARTI(8%, 6) in any cell gives 0.0138. Where",
        "   decimals have a comma, type ; between the arguments, here and below.",
        "5. With Z1 and Z2 empty, type =ARTI(Z1:Z2, 6). It must stay blank. If it shows 0, this",
        "   Excel takes empty cells for zeros, and would count a missing reading as 0 mm: then",
        '   write every reference that may hold an empty cell as IF(B2:B99="", "", B2:B99).',
        "For the template, run tbxl new survey.xlsx --for lite, which needs none of this.",
    ]


def uninstall(folder: Path | None = None) -> list[str]:
    """Remove the module, and return the lines to print. A folder that the user chose is kept."""
    path = module_path(folder)
    if installed_version(path) is None:
        return [f"There is no {path}: nothing to remove. If it is elsewhere, add --folder."]
    try:
        path.unlink()
    except OSError as error:
        raise Refused(f"{path} cannot be removed: {error.strerror}. Delete it yourself.") from error
    if folder is None:
        # Each fails, as it should, on a folder that holds anything else.
        with suppress(OSError):
            path.parent.rmdir()
            path.parents[1].rmdir()
    return [
        f"Removed {path}.",
        f"xlwings Lite keeps a copy: in its menu, choose Files, and delete {FILE_NAME} there.",
    ]
