"""Excel for Windows: the add-in, its installer, and the macros of the ``.xlsm`` template."""

from tbxl_workbook.install.excel.addin import read_build
from tbxl_workbook.install.excel.build import Build, this_build
from tbxl_workbook.install.excel.installer import addin_path, install, uninstall
from tbxl_workbook.install.excel.workbook_macros import template_project

__all__ = [
    "Build",
    "addin_path",
    "install",
    "read_build",
    "template_project",
    "this_build",
    "uninstall",
]
