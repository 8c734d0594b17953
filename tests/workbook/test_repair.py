"""A template whose sheet People was deleted whole, and the copy that works again."""

import zipfile
from functools import cache

import openpyxl
import pytest

from helpers import case, empty_template
from tbxl_workbook import dropped, repair
from tbxl_workbook.model import SHEET_ROWS, Target

SUMMARY = "Report!A3"
# Neither column's heading says what it holds, and there is a title above them.
ROWS = [["Survey of 2020"], ["A", "B"], [0, "x"], [13, "y"], [16, "x"], [77, "y"]]


@pytest.fixture(scope="module")
def saved_by_libreoffice(calc, tmp_path_factory):
    """Returns a function that deletes People's rows, pastes these, and saves the workbook."""

    @cache
    def save(rows, target):
        folder = tmp_path_factory.mktemp("damaged")
        path = folder / "new.xlsx"
        path.write_bytes(empty_template(target))
        with calc.open(path) as book:
            book.write("people_column_result", "A")
            book.write("people_missing_result", "77")
            book.write("people_cutoff", 15)
            book.delete_rows("People", 1, SHEET_ROWS)
            for number, row in enumerate(rows, 1):
                book.write(f"People!A{number}", [row])
            book.recalculate(hard=target is Target.LITE)
            assert "tbxl repair" in book.value(SUMMARY)
            return book.save(folder / "saved.xlsx")

    return save


@pytest.fixture
def damaged(tbxl, saved_by_libreoffice):
    """Returns a function that puts such a workbook in the test's folder, as Excel would save it."""

    def save(rows, target=Target.LIBREOFFICE):
        saved = saved_by_libreoffice(tuple(map(tuple, rows)), target)
        # LibreOffice saves the name as it was. Excel shows a name for deleted cells in this way.
        path = tbxl.folder / "survey.xlsx"
        with zipfile.ZipFile(saved) as old, zipfile.ZipFile(path, "w") as new:
            for part in old.namelist():
                new.writestr(part, old.read(part).replace(b"People!$1:$1048576", b"People!#REF!"))
        return path

    return save


@pytest.mark.parametrize("is_pasted", [False, True])
def test_the_copy_keeps_the_settings_and_any_new_data(calc, tbxl, damaged, is_pasted):
    path = damaged(ROWS if is_pasted else [])
    before = path.read_bytes()
    assert "survey repaired.xlsx" in " ".join(tbxl.ok("repair", path).split())
    assert path.read_bytes() == before
    with calc.open(tbxl.folder / "survey repaired.xlsx") as book:
        book.recalculate()
        for number, row in enumerate([] if is_pasted else ROWS, 1):
            book.write(f"People!A{number}", [row])
        assert book.value("People!A1") == "Survey of 2020"
        # One of the three readings is 15 mm or more.
        assert book.value("Numbers!F5") == pytest.approx(1 / 3)


def test_data_that_raise_a_question_are_copied_and_the_question_is_on_setup(calc, tbxl, damaged):
    tbxl.ok("repair", damaged([["A"], [0], ["about 12"]]), "-o", "copy.xlsx")
    with calc.open(tbxl.folder / "copy.xlsx") as book:
        book.recalculate()
        assert "about 12" in book.value("Setup!A4")


def test_a_template_for_lite_stays_one(tbxl, damaged):
    path = damaged(ROWS, Target.LITE)
    assert repair.is_damaged(path)
    assert "xlwings Lite" in " ".join(tbxl.ok("repair", path).split())


def test_a_dropped_template_is_repaired_only_if_it_is_damaged(tbxl, damaged, monkeypatch):
    monkeypatch.setattr("builtins.input", lambda _: "")
    assert dropped.report_on(damaged([])) == 0
    assert not repair.is_damaged(tbxl.folder / "survey repaired.xlsx")
    assert not repair.is_damaged(case("doors/total_row.csv"))
    assert not list(tbxl.folder.glob("*report*"))


def test_a_damaged_template_that_has_data_gets_its_report_too(tbxl, damaged, monkeypatch):
    monkeypatch.setattr("builtins.input", lambda _: "")
    assert dropped.report_on(damaged(ROWS)) == 0
    names = {path.name for path in tbxl.folder.iterdir()}
    assert {"survey repaired.xlsx", "survey report.xlsx", "survey report.docx"} <= names


def test_a_deleted_sheet_comes_back(tbxl):
    tbxl.ok("new", "survey.xlsm")
    book = openpyxl.load_workbook("survey.xlsm")
    del book["People"]
    book.save("survey.xlsm")
    tbxl.ok("repair", "survey.xlsm")
    assert "People" in openpyxl.load_workbook("survey repaired.xlsm").sheetnames


def test_other_files_are_refused(tbxl):
    assert "not a tbxl template" in tbxl.refused("repair", case("doors/total_row.csv"))
