"""The last step of the Windows set-up file: installs tbxl in each program, and checks it."""

import sys
from contextlib import suppress

from tbxl_workbook.cli import main
from tbxl_workbook.install import excel, lite
from tbxl_workbook.install.libreoffice import locate


def programs() -> list[str]:
    """Return the programs to install tbxl in.

    Excel is included unless LibreOffice is the only spreadsheet program. Lite is included only to
    upgrade an existing module.
    """
    has_libreoffice = locate.find() is not None
    wanted = {
        "excel": not has_libreoffice or _has_excel() or excel.addin_path().exists(),
        "libreoffice": has_libreoffice,
        "lite": lite.module_path().exists(),
    }
    return [program for program, is_wanted in wanted.items() if is_wanted]


def _has_excel() -> bool:
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, "Excel.Application"):
            return True
    return False


if __name__ == "__main__":
    statuses = [main(["install", program]) for program in programs()]
    print("\nChecking the set-up. This takes a minute or two.\n", flush=True)
    if max(*statuses, main(["doctor"])):
        sys.exit("\nThe set-up is NOT complete. The lines above say why, and what to do.")
    print("\ntbxl is ready.")
