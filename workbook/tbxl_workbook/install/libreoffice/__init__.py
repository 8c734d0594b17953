"""LibreOffice Calc: the extension, its installer, and a LibreOffice without windows."""

from tbxl_workbook.install.libreoffice.installer import (
    EXTENSIONS,
    REINSTALL,
    install,
    installed,
    uninstall,
)

__all__ = ["EXTENSIONS", "REINSTALL", "install", "installed", "uninstall"]
