"""The add-in's VBA in pyOpenVBA's interpreter, joined to the real DLL and the real COM server.

Excel itself is stood in for. Each file has a user's folder of its own, with awkward letters.
"""

import faulthandler

import pytest

import excel_dll
from excel_home import AWKWARD
from excel_vba import Excel, modules_of, whole_ranges
from tbxl_workbook.install.excel import addin_path, install, read_build


@pytest.fixture(scope="session", autouse=True)
def _quiet_about_handled_exceptions():
    """Python would print a "fatal exception" for each one that COM raises and handles itself."""
    faulthandler.disable()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("users") / AWKWARD
    home.mkdir(parents=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("USERPROFILE", str(home))
        patch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
        whole_ranges(patch)
        yield home


@pytest.fixture(scope="module")
def open_excel(home):
    """Starts an Excel with the add-in that is now installed."""
    return lambda: Excel(modules_of(addin_path()), read_build(addin_path()), excel_dll.Windows)


@pytest.fixture(scope="module")
def installed(home):
    install()
