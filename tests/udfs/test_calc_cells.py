"""How values, ranges, errors and files pass between Calc and the add-in."""

import random
from datetime import date

import pytest
import xlsxwriter

from calc_checks import area
from tbxl_udfs import ARTI, ARTI_CI, POOLED_PREVALENCE, TREND_FIT
from tbxl_udfs.adapters.calc import FORMULA_PREFIX


def test_literals_array_constants_and_results(book):
    book.enter("A1", "=arti(8.17%;6.5)")
    book.enter("A2", "=POOLED_PREVALENCE({1;2};{10;20})")
    book.enter("A3", '=EXPECTED_PREVALENCE(ARTI(0.3;MEAN_AGE("5-9"));7.5)')
    book.enter("A4", "=INDEX(ARTI_CI(46;860;8.5);1;1)")
    book.enter("A5", '=IF(ARTI(0.5;1)>0.4;2;3)*ARTI("50%";1)')
    expected = [1 - 0.9183 ** (1 / 6.5), 0.1, 0.3, 46 / 860, 1]
    assert [cell for [cell] in book.read("A1:A5")] == pytest.approx(expected)


def test_true_arrives_as_one(book):
    book.enter("A1", "=ARTI(0.25;TRUE())")
    assert book.value("A1") == pytest.approx(0.25)


def test_a_bad_row_is_refused_alone(book):
    prevalences = [[0.1], [8.17], [None], ["dix é"], [0.0]]
    book.write("A1", prevalences)
    book.enter_array("B1:B5", "=ARTI(A1:A5;6.5)")
    results = book.read("B1:B5")
    assert results == ARTI(prevalences, 6.5)
    assert [str(c).startswith("#TBXL!") for [c] in results] == [False, True, False, True, False]


@pytest.mark.parametrize(
    ("infected", "shown"), [("A2", "#DIV/0!"), ("A1:A2", "Err:504"), ("1/{1;0}", "#DIV/0!")]
)
def test_an_error_is_never_skipped(book, infected, shown):
    book.write("A1", 1)
    book.enter("A2", "=1/0")
    book.enter_array("B1", f"=POOLED_PREVALENCE({infected};{{10;10}})")
    assert book.value("B1") == shown


def test_a_refusal_is_passed_on(book):
    book.enter("A1", "=EXPECTED_PREVALENCE(ARTI(8.17;6.5);5)")
    assert book.value("A1") == ARTI(8.17, 6.5)


def test_a_block_of_nested_calls(book):
    surveys = [[497, 1371, 9.3, 1972.2], [440, 1649, 8.8, 1978.4], [286, 1549, 8.8, 1983.6]]
    call = 'TREND_FIT(A1:A9;B1:B9;C1:C9;D1:D9;;IF(E1="";"";E1))'
    book.enter_array("G1:L20", f'=IF(COUNTA(A1:A9)=0;"";TBXL_PAD({call};20;6))')
    assert book.read("G1:L20") == [[""] * 6] * 20
    book.write("A1", surveys)
    for level in (None, 0.9):
        book.write("E1", level)
        table = TREND_FIT(*zip(*surveys, strict=True), None, level)
        filled = [[*row, "", ""] for row in table] + [[""] * 6] * (20 - len(table))
        assert book.read("G1:L20") == filled
    book.enter("N1", "=ISTEXT(L20)")
    assert book.value("N1") == 1


def test_whole_columns_stay_aligned(book):
    book.write("A1", [["Infected", "Tested"], [1, 10], [2, 30]])
    book.write("A70000", [[7, 60]])
    book.enter("D1", "=POOLED_PREVALENCE(A:A;B:B)")
    assert book.value("D1") == pytest.approx(0.1)


def test_whole_columns_leave_room_in_an_array_formula(book):
    book.write("A1", [[0.1, 5], [0.2, None], [None, 7]])
    book.enter_array("D1:D500", "=ARTI(A:A;B:B)")
    assert book.read("D1:D500") == [[ARTI(0.1, 5)]] + [[""]] * 499


def test_a_long_range(book):
    draw = random.Random(1).randrange
    rows = [[draw(50), 50 + draw(50)] for _ in range(20_000)]
    book.write("A1", rows)
    book.enter("D1", "=POOLED_PREVALENCE(A1:A20000;B1:B20000)")
    assert book.value("D1") == POOLED_PREVALENCE(*zip(*rows, strict=True))


@pytest.mark.parametrize("null", [date(1899, 12, 30), date(1900, 1, 1), date(1904, 1, 1)], ids=str)
def test_dates_follow_the_null_date(book, null):
    book.set_null_date(null)
    book.enter("A1", "=DATE(1975;7;2)")
    book.write("A2", 1975)
    book.enter_array("B1:B2", "=SURVEY_YEAR(A1:A2)")
    # Noon on 2 July is the middle of a common year.
    assert book.read("B1:B2") == [[1975.5], [1975.5]]


def test_formulas_follow_moved_rows_and_renamed_sheets(book):
    book.add_sheet("Data")
    book.write("Data!A1", [[0.3, 7], [0.1, 5], [0.2, 6]])
    book.enter_array("A1:A3", "=ARTI($Data.A1:A3;$Data.B1:B3)")
    book.sort("Data!A1:B3")
    book.rename_sheet("Data", "Enquête 1")
    book.insert_rows("Enquête 1", 2)
    book.delete_rows("Enquête 1", 3)
    assert book.read("A1:A3") == [[ARTI(0.1, 5)], [""], [ARTI(0.3, 7)]]


@pytest.mark.parametrize("suffix", [".xlsx", ".ods", ".xls"])
def test_a_file_calculates_after_libreoffice_has_saved_it_again(calc, tmp_path, suffix):
    limits = area(ARTI_CI(46, 860, 8.5))
    with xlsxwriter.Workbook(tmp_path / "ours.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_array_formula(limits, f"={FORMULA_PREFIX}ARTI_CI(infected,860,8.5)")
        sheet.write_formula("A2", f"={FORMULA_PREFIX}ARTI(B3,6.5)")
        # The remedy that the add-in prints where it cannot tell an empty cell from 0.
        for place, cell in (("B2", "B3"), ("C2", "C3")):
            sheet.write_formula(place, f'={FORMULA_PREFIX}ARTI(IF(ISBLANK({cell}),"",{cell}),7.5)')
        sheet.write_row("A3", [1, 0.1, 0.1])
        workbook.define_name("infected", "=Sheet1!$A$3")
    with calc.open(tmp_path / "ours.xlsx") as book:
        book.recalculate()
        assert book.value("A2") == ARTI(0.1, 6.5)
        again = book.save(tmp_path / f"again{suffix}")
    with calc.open(again) as book:
        book.write("A3", [[46, None, 0]])
        assert book.read(limits) == ARTI_CI(46, 860, 8.5)
        assert book.read("A2:C2") == [["", "", 0]]


def test_exports(book, tmp_path):
    book.write("A1", "Âge")
    book.enter("B1", '=MEAN_AGE("5-9")')
    assert book.save(tmp_path / "a.csv").read_text(encoding="utf-8") == "Âge,7.5\n"
    assert book.save(tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_words_can_be_counted(book):
    book.write("A1", [[2], [0.1]])
    book.enter("B1", "=IGRA_RESULT(0.05;A1;10)")
    book.enter("C1", '=COUNTIF(B1:B1;"positive")')
    book.enter_array("B3:B4", "=IGRA_RESULT(0.05;A1:A2;10)")
    book.enter_array("B6:B7", '=IGRA_RESULT(0.05;A1:A2;10)&""')
    book.enter("C6", '=COUNTIF(B6:B7;"positive")')
    book.enter("D1", '=TABLE_VALUE(SURVEY_ARTI(IGRA_RESULT(0.05;A1:A2;10);6);"All";"Prevalence")')
    assert book.read("B3:B4") == [["positive"], ["negative"]]
    assert [book.value(cell) for cell in ("C1", "C6", "D1")] == [1, 1, 0.5]
    book.write("A2", 3)
    assert book.read("B3:B4") == [["positive"], ["positive"]]
    assert [book.value(cell) for cell in ("C1", "C6", "D1")] == [1, 2, 1]
