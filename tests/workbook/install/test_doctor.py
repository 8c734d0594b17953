"""``tbxl doctor``: against a real LibreOffice, and an Excel with COM stood in for."""

import io
import re
import shutil
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
import xlsxwriter
from pyopenvba.interpreter._values import error

import excel_automation
import excel_vba
import tbxl as library
from excel_home import AWKWARD, as_on_windows, snapshot
from tbxl_udfs import FUNCTIONS
from tbxl_workbook.doctor import excel as excel_check
from tbxl_workbook.doctor import excel_example, excel_session
from tbxl_workbook.doctor import python as python_check
from tbxl_workbook.install import libreoffice, lite
from tbxl_workbook.install.excel import (
    addin,
    addin_path,
    build,
    install,
    installer,
    template_project,
)
from tbxl_workbook.install.libreoffice import locate, oxt

# 1 - (1 - 0.0817) ** (1 / 6.5) is 0.01303.
RISK = 1 - (1 - 0.0817) ** (1 / 6.5)
RIGHT = "=ARTI(0.0817, 6.5) gives 0.0130."


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """A user who has set nothing up. The doctor must not see the real one's programs."""
    home = tmp_path / AWKWARD
    monkeypatch.setattr(Path, "home", lambda: home)
    monkeypatch.setattr(locate, "default_profile", lambda: home / "profile")
    monkeypatch.setattr(installer, "sys", SimpleNamespace(platform="linux"))
    return home


@pytest.fixture(autouse=True)
def few_functions(monkeypatch):
    """The doctor tries only these, unless a test adds the others."""
    few = {name: FUNCTIONS[name] for name in ("ARTI", "REACTION_TABLE")}
    monkeypatch.setattr(excel_check, "FUNCTIONS", few)
    monkeypatch.setattr(python_check, "FUNCTIONS", few)
    return few


def small_example(stored=RISK):
    """In place of the example workbook, which tests/windows calculates whole."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, chart = book.add_worksheet("Surveys"), book.add_chart({"type": "line"})
        sheet.set_vba_name("Sheet1")
        sheet.write("A1", 0.0817)
        sheet.write_formula("B1", "=ARTI(A1,6.5)", None, stored)
        chart.add_series({"values": "=Surveys!$B$1:$B$1"})
        sheet.insert_chart("D1", chart)
        book.add_vba_project(io.BytesIO(template_project(1)), is_stream=True)
    return content.getvalue()


def failed(tbxl, *arguments):
    status, report, _ = tbxl.run("doctor", *arguments)
    assert status == 1
    assert ": FAILED\n" in report
    return report


def test_with_nothing_set_up(tbxl):
    status, report, _ = tbxl.run("doctor")
    assert (status, report.count(": not set up\n")) == (1, 3)
    assert report.startswith(f"tbxl {library.__version__} on ")
    assert sys.executable in report


def test_a_python_whose_scipy_is_blocked_fails():
    code = (
        "import sys; sys.modules['scipy.special'] = None; "
        "from tbxl_workbook.doctor import python; found = python.check(); print(found.state, found)"
    )
    report = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert report.startswith("FAILED")
    assert "scipy.special cannot be loaded" in report
    assert "TREND_FIT" in report


class TestExcel:
    @pytest.fixture
    def excel(self, home, monkeypatch):
        as_on_windows(home, monkeypatch)
        install()
        monkeypatch.setattr(excel_example, "content", small_example)
        return excel_automation.stand_in(addin_path().parent, monkeypatch)

    def test_every_example_is_calculated_and_nothing_is_left_behind(
        self, tbxl, home, excel, few_functions
    ):
        few_functions.update(FUNCTIONS)
        before = snapshot(home)
        report = tbxl.ok("doctor")
        assert f"Excel 16.0, build 17928, on Windows (64-bit) NT 10.00\n  {RIGHT}" in report
        assert f"{len(FUNCTIONS)} of {len(FUNCTIONS)} functions give the same" in report
        assert "Empty cells, zeros, errors and text: told apart." in report
        assert f"{len(FUNCTIONS)} of {len(FUNCTIONS)} functions calculate their" in report
        assert "calculated in full: 2 of 2 filled cells keep their stored values." in report
        assert "Excel drew a chart" in report
        assert len(excel.addin.windows.server.received) == len(FUNCTIONS) + 3
        assert (excel.books, excel.ended) == ([], ["quit"])
        assert snapshot(home) == before

    def test_a_wrong_cell_is_reported_by_its_place(self, tbxl, excel):
        def distort(name, rows):
            wrong = name == "REACTION_TABLE"
            return (rows[0], (-1.0, *rows[1][1:]), *rows[2:]) if wrong else rows

        excel.distort = distort
        report = failed(tbxl)
        assert "REACTION_TABLE: row 2, column 1 is -1.0 in Excel and " in report
        assert "1 of 2 functions give the same" in report

    def test_two_crashes_do_not_agree(self, tbxl, excel, few_functions, monkeypatch):
        def blocked(**_):
            raise ImportError("DLL load failed", name="_ufuncs", path="scipy/_ufuncs.pyd")

        crashing = replace(FUNCTIONS["REACTION_TABLE"], compute=blocked)
        few_functions["REACTION_TABLE"] = crashing
        monkeypatch.setitem(FUNCTIONS, "REACTION_TABLE", crashing)
        report = failed(tbxl)
        assert "scipy/_ufuncs.pyd cannot be loaded: DLL load failed" in report
        assert "Excel for Windows: FAILED" in report
        assert "1 of 2 functions give the same" in report

    def test_an_example_that_does_not_keep_its_values(self, tbxl, excel, monkeypatch):
        monkeypatch.setattr(excel_example, "content", lambda: small_example(0.5))
        assert re.search(r"Surveys!B1 is 0.013\d+ in Excel, and was stored as 0.5", failed(tbxl))

    def test_a_chart_that_is_not_drawn(self, tbxl, excel):
        excel.picture = b""
        assert "Excel could not export a chart" in failed(tbxl)

    def test_pythons_own_error_is_quoted_if_it_is_new(self, tbxl, excel, tmp_path, monkeypatch):
        monkeypatch.setattr(excel_check, "gettempdir", lambda: tmp_path)
        kept = tmp_path / build.START_ERROR

        def fail(*_):
            kept.write_text('Traceback (most recent call last):\n  File "x"\nImportError: no numpy')
            raise error(440)

        with monkeypatch.context() as patch:
            patch.setattr(excel_vba.Windows, "XLPyDLLActivateAuto", fail)
            assert "Python's own error:\n    ImportError: no numpy\n" in failed(tbxl)
        excel.start_failure = "Could not create Python process."
        assert "no numpy" not in failed(tbxl)

    def test_an_excel_that_does_not_trust_the_addin(self, tbxl, excel):
        excel.trusts_xlstart = False
        report = failed(tbxl)
        assert "gives '#NAME?', and should give 0.0130." in report
        assert "Trust Center" in report

    def test_an_excel_that_may_not_start_python(self, tbxl, excel):
        excel.start_failure = "Access is denied."
        report = failed(tbxl)
        assert "Access is denied." in report
        assert "IT staff" in report

    def test_an_excel_with_another_startup_folder(self, tbxl, home, excel):
        excel.StartupPath = str(home / "network")
        assert f"loads add-ins from {home / 'network'}. Copy {addin_path()}" in failed(tbxl)
        shutil.copytree(addin_path().parent, home / "network")
        assert "Excel for Windows: ok" in tbxl.ok("doctor")

    def test_an_excel_that_does_not_start(self, tbxl, excel, monkeypatch):
        monkeypatch.setitem(sys.modules, "win32com.client", None)
        assert "Excel could not be asked: it did not start" in failed(tbxl)

    def test_an_excel_that_waits_at_a_dialog_is_ended(self, tbxl, excel, monkeypatch):
        timers = []

        def timer(_seconds, end):
            timers.append(threading.Timer(600, end))
            return timers[-1]

        def dialog():
            timers[0].function()
            raise OSError("The remote procedure call failed.")

        monkeypatch.setattr(
            excel_session, "threading", SimpleNamespace(Timer=timer, Event=threading.Event)
        )
        excel.Add = dialog
        report = failed(tbxl)
        assert "Excel 16.0" in report
        assert "it stopped answering" in report
        assert excel.ended[0] == excel_automation.PROCESS

    def test_a_workbook_that_the_user_opens_meanwhile_stays_open(self, tbxl, excel):
        theirs = excel.Add()
        tbxl.ok("doctor")
        assert (excel.books, excel.ended, excel.Visible) == ([theirs], [], True)

    @pytest.mark.parametrize(
        ("change", "reason"),
        [
            ("upgraded", f"from tbxl {library.__version__}, and this is tbxl 99.0."),
            ("other functions", "differ from those of this copy of tbxl."),
            ("xlwings upgraded", "The add-in calls xlwings 0.40.1, and this is 0.40.2."),
            ("moved", "python.exe, which is no longer there."),
            ("second copy", "The add-in runs another installation of tbxl"),
            ("damaged", "The add-in cannot be read."),
        ],
    )
    def test_a_stale_addin_is_not_opened(self, tbxl, home, excel, monkeypatch, change, reason):
        if change == "upgraded":
            monkeypatch.setattr(library, "__version__", "99.0")
        elif change == "other functions":
            monkeypatch.setattr(addin, "FUNCTIONS", {"ARTI": FUNCTIONS["ARTI"]})
        elif change == "xlwings upgraded":
            (home / "env" / "xlwings64-0.40.2.dll").touch()
            for file in home.glob("env/Lib/site-packages/*.dist-info/*"):
                file.write_text(file.read_text().replace("0.40.1", "0.40.2"))
        elif change == "damaged":
            addin_path().write_bytes(b"PK")
        else:
            if change == "moved":
                Path(build.sys.executable).unlink()
            build.sys.executable = str(home / "new" / "python.exe")
        report = failed(tbxl)
        assert reason in report
        assert "Close Excel, and run tbxl install excel" in report
        assert excel.addin is None


class TestLibreOffice:
    @pytest.fixture
    def unpacked(self, calc, home):
        """The add-in's folder, in a copy of a profile that has it."""
        extensions = libreoffice.EXTENSIONS
        shutil.copytree(calc.profile / extensions, home / "profile" / extensions)
        return libreoffice.installed().folder

    def test_it_calculates_while_the_users_own_stays_open(self, tbxl, calc, book, monkeypatch):
        monkeypatch.setattr(locate, "default_profile", lambda: calc.profile)
        book.write("A1", "unsaved")
        report = tbxl.ok("doctor")
        assert "LibreOffice Calc: ok\n" in report
        assert RIGHT in report
        assert book.value("A1") == "unsaved"

    def test_an_addin_that_libreoffice_has_not_registered(self, tbxl, unpacked):
        shutil.rmtree(unpacked.parents[2] / "registry")
        report = failed(tbxl)
        assert "gives '#NAME?', and should give 0.0130." in report
        assert "tbxl install libreoffice" in report

    def test_an_upgrade(self, tbxl, unpacked, monkeypatch):
        monkeypatch.setattr(oxt, "FUNCTIONS", {"ARTI": FUNCTIONS["ARTI"]})
        assert "differ from those of this copy of tbxl" in failed(tbxl)
        monkeypatch.setattr(library, "__version__", "99.0")
        assert "this is tbxl 99.0.\n  Close LibreOffice, and run" in failed(tbxl)

    def test_a_moved_environment(self, tbxl, unpacked):
        settings = unpacked / oxt.SETTINGS
        settings.write_text(settings.read_text().replace('"interpreter": "', '"interpreter": "old'))
        assert f"The add-in runs old{sys.executable}, which is no longer there." in failed(tbxl)

    def test_a_libreoffice_that_is_gone(self, tbxl, home, unpacked, monkeypatch):
        monkeypatch.setenv(locate.VARIABLE, str(home))
        assert "LibreOffice is not there" in failed(tbxl)


class TestLite:
    def test_current_changed_and_upgraded(self, tbxl, monkeypatch):
        tbxl.ok("install", "lite")
        assert "The copy inside Excel is not checked" in tbxl.ok("doctor")
        with lite.module_path().open("a") as module:
            module.write("# changed")
        assert "differ from those of this copy of tbxl" in failed(tbxl)
        monkeypatch.setattr(library, "__version__", "99.0")
        assert "this is tbxl 99.0.\n  Run tbxl install lite," in failed(tbxl)
        tbxl.ok("install", "lite")
        assert "xlwings Lite: ok" in tbxl.ok("doctor")

    def test_a_folder_that_lacks_the_module(self, tbxl):
        assert 'run tbxl install lite --folder "R&D"' in failed(tbxl, "--folder", "R&D")


class TestBlockedMacros:
    """Off Windows, the stream ``name:Zone.Identifier`` is an ordinary file of that name."""

    @pytest.mark.parametrize(
        ("name", "zone", "encoding", "state"),
        [
            ("R&D's é.xlsm", 3, "ascii", "FAILED"),
            ("SURVEY.XLSM", 4, "utf-16", "FAILED"),
            ("intranet.xlsm", 1, "ascii", "ok"),
            ("values.xlsx", 3, "ascii", "ok"),
            ("own.xlsm", None, "", "ok"),
        ],
    )
    def test_the_mark_of_a_download(self, tbxl, name, zone, encoding, state):
        tbxl.write(name, "a workbook")
        if zone:
            mark = f"[ZoneTransfer]\r\nZoneId={zone}\r\nHostUrl=about:internet\r\n"
            tbxl.write(f"{name}:Zone.Identifier", mark.encode(encoding))
        _, report, _ = tbxl.run("doctor", name)
        assert f"{name}: {state}\n" in report
        assert ("tick Unblock" in report) == (state == "FAILED")

    def test_a_missing_workbook_is_refused(self, tbxl):
        assert "There is no file lost.xlsm" in tbxl.refused("doctor", "lost.xlsm")
