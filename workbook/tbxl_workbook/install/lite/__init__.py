"""xlwings Lite: the one module that holds every function, and its installer."""

from tbxl_workbook.install.lite.installer import install, installed_version, module_path, uninstall

__all__ = ["install", "installed_version", "module_path", "uninstall"]
