"""Values cross from VBA through xlwings's DLL and COM to Python, and come back."""

from datetime import datetime

import pytest
from pyopenvba.interpreter._values import MISSING, VBADate, VBAErrorValue

import excel_automation
import excel_dll
from excel_com import as_rows
from excel_home import AWKWARD
from helpers import down, labelled
from tbxl_udfs import FUNCTIONS
from tbxl_workbook.install.excel import addin_path

RISK = pytest.approx(1 - 0.92 ** (1 / 6))


@pytest.fixture(scope="module")
def excel(installed, open_excel):
    return open_excel()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_example(excel, name):
    function = FUNCTIONS[name]
    expected = as_rows(function.strictly(*function.example))
    assert as_rows(excel.call(name, *function.example)) == expected


def test_the_doctor_calculates_every_formula_of_the_example_workbook(installed, tbxl, monkeypatch):
    application = excel_automation.stand_in(addin_path().parent, monkeypatch, excel_dll.Windows)
    status, report, _ = tbxl.run("doctor")
    assert (status, "Excel for Windows: ok" in report) == (0, True), report
    called = application.example.called
    assert len(called) > 100
    assert "keep their stored values" in report
    print(f"{len(called)} calls of {len(set(called))} functions.\n{report}")


def test_blanks_zeros_text_and_errors_are_told_apart(excel):
    shares = [0.08, None, 0, "8 %", True, VBAErrorValue(2007), VBAErrorValue(2045)]
    *read, flag, division, spill = (cell for (cell,) in excel.call("ARTI", down(shares), 6))
    assert read == [RISK, "", 0, RISK]
    assert flag.startswith("#TBXL!")
    assert "#DIV/0!" in division
    assert "#SPILL!" in spill


def test_rows_columns_and_blocks_keep_their_shape(excel):
    block = excel.range("A1:C2", [[0.08, 0, None], [None, 0.08, 0]])
    assert excel.call("ARTI", block, 6) == [[RISK, 0, ""], ["", RISK, 0]]
    assert excel.call("ARTI", [0.08, 0], 6) == [RISK, 0]
    assert excel.call("ARTI", excel.range("A:A"), 6)[:2] == [[RISK], [""]]


def test_an_argument_left_out_takes_its_default(excel):
    assert excel.call("ARTI", 0.08, 6, MISSING) == RISK


@pytest.mark.parametrize(
    ("day", "year"),
    [(datetime(2011, 7, 5), 2011 + 185.5 / 365), (datetime(1961, 1, 1), 1961 + 0.5 / 365)],
)
def test_a_date_keeps_its_day_also_before_1970(excel, day, year):
    assert excel.call("SURVEY_YEAR", VBADate.from_datetime(day)) == pytest.approx(year, abs=1e-9)


def test_any_letter_comes_back(excel):
    label = f"{AWKWARD} \U00020bb7 الريف"
    assert excel.call("TBXL_PAD", [[label, 1]], 1, 2) == [label, 1]


def test_100_000_rows_go_and_come_back(excel):
    assert excel.call("ARTI", down([0.08, None] * 50_000), 6) == [[RISK], [""]] * 50_000
    table = excel.call("SURVEY_ARTI", down([15, *[0] * 9] * 10_000), down([6, 7] * 50_000))
    assert labelled(table)["All"]["Tested"] == 100_000
    assert labelled(table)["All"]["Prevalence"] == pytest.approx(0.1)
