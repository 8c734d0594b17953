"""A user who never leaves the spreadsheet: she pastes her file, and answers on Setup."""

import csv

import openpyxl
import pytest

from doors import pasted
from helpers import case, empty_template, shared
from tbxl_workbook import examples, sheets
from tbxl_workbook.model import SHEET_ROWS, Target
from tbxl_workbook.writing import worksheet

SUMMARY = "Report!A3"


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "empty.xlsx"
    path.write_bytes(empty_template(Target.LIBREOFFICE))
    return path


def text_of(book, sheet):
    return " ".join(" ".join(str(cell) for row in book.read_sheet(sheet) for cell in row).split())


def test_nhanes_pasted_whole_gives_rs_figures(calc, empty):
    with shared("data/nhanes-2011-tb.csv").open() as file:
        headings, *rows = csv.reader(file)
    with calc.open(empty) as book:
        book.paste("People!A1", [headings, *([float(c) if c else None for c in r] for r in rows)])
        assert 'Answer on Setup. If it is "TBDRUIND"' in book.value(SUMMARY)
        book.write("people_column_result", "TBDRUIND")
        assert book.value(SUMMARY).startswith("Of 7,821 people listed in 31 clusters, 6,128 were")
        figures = book.read("Numbers!F5:H5")[0]
        assert figures == pytest.approx([0.04248905, 0.03032163, 0.05924071])


def test_sixty_columns_under_a_title_with_codes_and_a_fault(calc, empty, tbxl):
    headings = ["id", *(f"q{n}" for n in range(57)), "Age", "Result"]
    results = [1, 2, 2, 2, 9, 7, None]
    rows = [[n, *[None] * 57, 7 if result else None, result] for n, result in enumerate(results)]
    with calc.open(empty) as book:
        book.write("People!A1", "School survey")
        book.write("People!A3", [headings, *rows])
        assert "look like codes" in book.value(SUMMARY)
        for name, code in (("positive", "1"), ("negative", "2"), ("missing_result", "9")):
            book.write(f"people_{name}", code)
        assert '"Result", row 9 of People, is 7' in book.value(SUMMARY)
        book.write("people_indeterminate", "7")
        # The last person has nothing but her number.
        assert book.value(SUMMARY).startswith("Of 7 people listed, 4 were analysed")
        assert "1/4 25.0%" in text_of(book, "Report")
        saved = book.save(tbxl.folder / "hers.xlsx")
        book.delete_rows("People", 1, 4)
        assert "no row of headings" in book.value(SUMMARY)
    printed = tbxl.ok("analyze", saved, "-o", "again.xlsx", "--for", "values")
    assert "Of 7 people listed, 4 were analysed" in printed
    people = openpyxl.load_workbook("again.xlsx", read_only=True)["People"]
    assert list(next(people.values)) == headings


def test_deleting_every_row_of_people_is_named_with_its_remedy(calc, empty):
    with calc.open(empty) as book:
        book.write("People!A1", [["mm"], [0], [15]])
        assert book.value(SUMMARY).startswith("Of 2 people")
        book.delete_rows("People", 1, SHEET_ROWS)
        for place in (SUMMARY, "Setup!A4"):
            assert "Undo that" in book.value(place)


def test_a_late_round_and_a_total_are_seen_in_any_row_or_column(calc, empty):
    rows = pasted(case("doors/late_second_round.csv").read_text())
    with calc.open(empty) as book:
        book.write("People!B1", rows)
        book.write("People!A402", [["Total", 1234]])
        assert book.value(SUMMARY).startswith("Of 400 people listed in all rounds, 80 were")
        assert "row 402 (a total)" in text_of(book, "Setup")


def test_a_report_that_outgrows_its_sheet_says_so(calc, empty):
    rows = [[15 * (n % 3 == 0), 7, f"a{n % 47}", f"b{n % 43}"] for n in range(1000)]
    with calc.open(empty) as book:
        book.write("people_column_group_1", "A")
        book.write("people_column_group_2", "B")
        book.write("People!A1", [["Induration", "Age", "A", "B"], *rows])
        assert "334/1,000" in text_of(book, "Report")
        for sheet in ("Report", "Numbers"):
            assert "Cut short: run tbxl analyze" in text_of(book, sheet)


def test_the_example_is_not_named_above_her_own_data(calc, tmp_path):
    path = tmp_path / "example.xlsx"
    path.write_bytes(
        sheets.build({"people": examples.filled()["people"]}, Target.LIBREOFFICE).content()
    )
    with calc.open(path) as book:
        book.write("people_language", "es")
        assert "SIMULATED" in book.value("Report!A2")
        assert book.value("Report!A1") == "Encuesta de infección tuberculosa"
        book.write("People!A2", [[3], [16], [0]])
        assert "Rows of the example are still here" in book.value("Report!A2")
        book.delete_rows("People", 5, 3000)
        assert book.value("Report!A2").startswith("Leído como 3 filas")
        assert book.value(SUMMARY).startswith("De 3 personas")


def test_a_long_list_whose_cells_have_no_addresses_is_read_alike(calc, tbxl, monkeypatch):
    monkeypatch.setattr(worksheet, "_MOST_ADDRESSED", 2)
    rows = [(15, 7, "F"), (None, 8, "M"), (0, None, "M"), (0, 9, None)]
    text = "\n".join(",".join("" if c is None else str(c) for c in row) for row in rows)
    path = tbxl.write("list.csv", f"mm,age,sex\n{text}\n")
    tables = tbxl.tables(path, "-o", "long.xlsx", "--for", "libreoffice")
    assert tbxl.tables("long.xlsx") == tables
    assert list(openpyxl.load_workbook("long.xlsx")["People"].values)[1:] == rows
    with calc.open(tbxl.folder / "long.xlsx") as book:
        assert book.read("People!A2:C5") == [["" if c is None else c for c in row] for row in rows]


def test_hidden_rows_are_analysed_and_the_report_says_so(calc, empty):
    with calc.open(empty) as book:
        book.write("People!A1", [["age", "mm"], *([7, 12 * (n < 2)] for n in range(10))])
        assert book.value("Report!A2").startswith("Read as 10 rows, one for each person.")
        book.hide_row("People", 2)
        assert "every row is analysed" in book.value("Report!A2")
        assert "every row is analysed" in text_of(book, "Setup")
        assert book.value(SUMMARY).startswith("Of 10 people listed, 10 were analysed")
