"""Each kind of input gives one answer in every form of file, and a broken file names its cause."""

import csv
import io
import zipfile
from collections import Counter
from datetime import date
from unittest import mock

import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.datetime import MAC_EPOCH

from helpers import labelled
from tbxl_workbook import examples, importing, sheets
from tbxl_workbook.importing.files import regular
from tbxl_workbook.importing.request import Request
from tbxl_workbook.model import Target

SAMPLES = {
    "surveys": [
        ["area", "year", "age_group", "tested", "infected"],
        ["Région Nord", 2000.5, "5–9", 1200, 120],
        ["Région Nord", 2010.25, "5–9", 1000, 50],
    ],
    "readings": [["mm", "count"], [0, 800], [6, 30], [12.5, 20], [17, 45], [18, 30], [22, 9]],
    "people": [
        ["mm", "age", "school"],
        *([size, 6.5 + i % 3, f"École {i % 4}"] for i, size in enumerate([0, 0, 12.5, 17, 3] * 4)),
    ],
    "age curve": [
        ["age_group", "tested", "infected"],
        *([f"{a}–{a + 4}", 1000, n] for a, n in ((0, 40), (5, 130), (10, 230), (15, 350))),
    ],
    "retest": [["first", "second", "count"], [0, 0, 500], [0, 2, 90], [2, 0, 80], [2, 20.5, 25]],
    "correlation": [["before/after", 0, 10, 20], [0, 50, 200, 40], [10, 0, 9, 20], [20, 0, 1, 30]],
}
samples = pytest.mark.parametrize("rows", SAMPLES.values(), ids=SAMPLES)


def as_text(rows, delimiter=",", mark=".", end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(
        [[str(cell).replace(".", mark) for cell in row] for row in rows]
    )
    return text.getvalue()


def as_workbook(rows, name="book.xlsx", formats=None, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for row in rows:
        book.active.append(row)
    for place, code in (formats or {}).items():
        book.active[place].number_format = code
    book.save(name)
    return name


def saved_again(calc, tbxl, name, suffixes=("xlsx", "xls", "ods")):
    with calc.open(tbxl.folder / name) as book:
        return [book.save(tbxl.folder / f"again.{suffix}") for suffix in suffixes]


def estimate(tbxl, *arguments):
    return labelled(tbxl.tables(*arguments)["Estimates"])["Cut-off 10 mm"]


@samples
def test_text_in_any_encoding_with_any_separator(tbxl, rows):
    clean = tbxl.tables(tbxl.write("clean.csv", as_text(rows)))
    for content in (
        as_text(rows, end="\r\n").encode("utf-8-sig"),
        as_text(rows, ";", ",", "\r\n").encode("cp1252"),
        as_text(rows, "\t", ",").encode("utf-16"),
        as_text(rows, ",", ",", "\r").encode("utf-16-be"),
        ("sep=;\n" + as_text(rows, ";").rstrip()).encode(),
    ):
        assert tbxl.tables(tbxl.write("other.csv", content)) == clean


@samples
def test_workbooks_of_any_format(tbxl, calc, rows):
    clean = tbxl.tables(tbxl.write("clean.csv", as_text(rows)))
    for path in (as_workbook(rows, "book.xlsm"), *saved_again(calc, tbxl, as_workbook(rows))):
        assert tbxl.tables(path) == clean, path


@pytest.mark.parametrize("kind", list(SAMPLES)[:-1])
def test_stata_and_spss(tbxl, kind):
    headings, *rows = SAMPLES[kind]
    frame = pd.DataFrame(rows, columns=headings)
    frame.to_stata("a.dta", write_index=False, version=118)
    pyreadstat.write_sav(frame, "a.sav")
    clean = tbxl.tables(tbxl.write("clean.csv", as_text(SAMPLES[kind])))
    assert tbxl.tables("a.dta") == tbxl.tables("a.sav") == clean


def test_labels_of_values_and_variables(tbxl):
    frame = pd.DataFrame({"q7": [0.0, 12, 99, 30, 4], "school": [1.0, 2, 3, 3, 1]})
    labels = {
        "q7": {0: "No reaction", 99: "Not read", 30: "30 or more"},
        "school": {1: "Central", 2: "Central", 3: "Hill"},
    }
    names = {"q7": "Induration (mm)"}
    pyreadstat.write_sav(frame, "a.sav", column_labels=names, variable_value_labels=labels)
    clean = tbxl.write("clean.csv", "mm,school\n0,a\n12,b\nnot read,c\n30,c\n4,a\n")
    assert estimate(tbxl, "a.sav") == pytest.approx(estimate(tbxl, clean))

    coded = pd.DataFrame({"result": [1, 2, 2, 2]}).astype("int32")
    coded.to_stata("a.dta", write_index=False, value_labels={"result": {1: "1. Pos", 2: "2. Neg"}})
    assert tbxl.tables("a.dta") == tbxl.tables(tbxl.write("b.csv", "result\npos\nneg\nneg\nneg\n"))


def test_a_filled_template_saved_in_other_formats(tbxl, calc):
    filled = {key: data for key, data in examples.filled().items() if key in ("bcg", "ages")}
    assert len(filled) == 2
    path = tbxl.write("t.xlsx", sheets.build(filled, Target.VALUES).content())
    clean = tbxl.tables(path)
    for again in saved_again(calc, tbxl, path, ("xls", "ods")):
        assert tbxl.tables(again) == clean


def test_one_column_with_decimal_commas(tbxl):
    commas, points = (f"mm\n9{mark}5\n0\n10{mark}5\n3\n" for mark in ",.")
    assert tbxl.tables(tbxl.write("a.csv", commas)) == tbxl.tables(tbxl.write("b.csv", points))


def test_a_code_page_is_told_and_can_be_named(tbxl):
    path = tbxl.write("s.csv", as_text(SAMPLES["surveys"]).replace("Région", "Юг").encode("cp1251"))
    assert "--encoding" in tbxl.ok("analyze", path)
    assert "Юг Nord" in tbxl.ok("analyze", path, "--encoding", "cp1251")
    assert "is unknown" in tbxl.refused("analyze", path, "--encoding", "russian")


def test_cells_that_show_a_percentage(tbxl, calc):
    rows = [["mean age", "prevalence"], [6.5, 0.008], [7.5, 8.17]]
    path = as_workbook(rows, formats={"B2": "0.0%", "B3": '0.00"%"'})
    clean = tbxl.tables(tbxl.write("clean.csv", "mean age,prevalence\n6.5,0.8%\n7.5,8.17%\n"))
    for each in (path, *saved_again(calc, tbxl, path, ("xls",))):
        assert tbxl.tables(each) == clean, each


def test_dates_of_1904_with_and_without_a_format(tbxl, calc):
    born, tested = date(2010, 7, 1), date(2019, 1, 1)
    rows = [
        ["mm", "dob", "test date"],
        *([mm, born, (tested - MAC_EPOCH.date()).days] for mm in (0, 15)),
    ]
    path = as_workbook(rows, epoch=MAC_EPOCH)
    for each in (path, *saved_again(calc, tbxl, path)):
        age = estimate(tbxl, each)["Mean age"]
        assert age == pytest.approx((tested - born).days / 365.25), each


def test_error_cells_and_formulas_without_values(tbxl, calc):
    rows = [["mm", "age"], [0, 7], ["=1/0", 7], [12, 7]]
    assert "row 3, column A (mm)" in (message := tbxl.refused("analyze", as_workbook(rows)))
    assert "no stored value" in message
    for path in saved_again(calc, tbxl, "book.xlsx"):
        assert "holds an error" in tbxl.refused("analyze", path), path
    with xlsxwriter.Workbook("zero.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["mm", 0, "=6+6"])
    assert "no stored value" in tbxl.refused("analyze", "zero.xlsx")


def test_hidden_rows_are_read_and_told(tbxl):
    book = openpyxl.load_workbook(as_workbook([["mm", "age"], [0, 7], [12, 7], [15, 7]]))
    book.active.row_dimensions[3].hidden = True
    book.save("book.xlsx")
    assert estimate(tbxl, "book.xlsx")["Tested"] == 3
    assert "Hidden or filtered rows are read too" in tbxl.ok("analyze", "book.xlsx")


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


LOCKED_ODS = {
    "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
    "META-INF/manifest.xml": "<manifest:encryption-data/>",
}
BROKEN = {
    "empty.csv": (b"", "is empty"),
    "text.xlsx": (b"mm\n0\n", "holds text. End its name with .csv"),
    "page.xls": (b"<html><table>", "a web page"),
    "report.csv": (b"%PDF-1.7", "a PDF"),
    "noise.csv": (bytes(range(256)), "binary data"),
    "letter.xlsx": (zipped({"word/document.xml": ""}), "not a workbook"),
    "locked.xlsx": (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "is encrypted"),
    "locked.ods": (zipped(LOCKED_ODS), "is encrypted"),
    "quote.csv": (b'mm,name\n0,"Ann\n12,Bo\n', "row 2, has a quotation mark"),
    "slipped.csv": (b"mm,age\n0,7\n12,5,7\n", 'row 3, has "7" beyond its 2 headings'),
    "cut.csv": (b"mm,age\n0,7\n12,7\n1", "may be truncated"),
    "mixed.csv": (b"mm,school\n0,\xc3\x89cole\n0,\xc9cole\n", "row 3, has the byte 0xc9"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_names_its_cause(tbxl, name):
    content, message = BROKEN[name]
    assert message in tbxl.refused("analyze", tbxl.write(name, content))


def test_truncated_files(tbxl, calc):
    frame = pd.DataFrame({"mm": [0.0, 12.0] * 500})
    frame.to_stata("a.dta", write_index=False)
    pyreadstat.write_sav(frame, "a.sav")
    paths = saved_again(calc, tbxl, as_workbook([["mm"], *frame.to_numpy().tolist()]))
    for path in (*paths, tbxl.folder / "a.dta", tbxl.folder / "a.sav"):
        path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
        assert "truncated or damaged" in tbxl.refused("analyze", path), path


def test_an_output_that_is_open_is_left_alone(tbxl):
    output = tbxl.write("out.xlsx", "earlier")
    tbxl.write("~$out.xlsx", "")
    assert "is open in Excel" in tbxl.refused("new", output, "--force")
    assert output.read_text() == "earlier"


@given(
    st.lists(st.lists(st.text('a1é ,"\n', max_size=4), min_size=3, max_size=3), min_size=1),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from([2, 7, 1000]),
)
@settings(max_examples=80, deadline=None, derandomize=True)
def test_the_quick_reader_of_long_files_agrees_with_pythons(rows, end, quoting, block):
    text = io.StringIO()
    csv.writer(text, lineterminator=end, quoting=quoting).writerows(rows)
    lines = io.StringIO(text.getvalue(), newline="")
    expected = list(csv.reader(lines, skipinitialspace=True))
    with mock.patch.object(regular, "_BLOCK", block):
        found = regular.Rows.of(text.getvalue(), ",")
    assert found[:] == expected
    assert [found.column(at) for at in range(3)] == list(map(list, zip(*expected, strict=True)))


@pytest.mark.parametrize(
    "text", ["a,b\n1\n", "a,b\n\n1,2\n", 'a,b\n1,2"\n', 'a,b\n"1"2,3\n', 'a,b\n"1,2\n', "a,b\r1,2"]
)
def test_the_quick_reader_leaves_irregular_text_to_the_ordinary_one(text):
    assert regular.Rows.of(text, ",") is None


def test_a_long_file_loses_its_totals_and_empty_rows_and_nobody_else(tbxl):
    people = "P1,7,0,Banda\n" * 6000 + "P2,8,15,\n" * 4000
    headings = "id,age,mm,surname\n"
    path = tbxl.write("long.csv", f"{headings}{people},,,\n{headings}{people}Total,,,\n")
    filled, account = importing.read(path, Request())
    assert Counter(filled["people"].columns["result"]) == {0: 12_000, 15: 8000}
    assert "Skipped: row 10003 (the headings again), row 20004 (a total)." in account


def test_sas_transport_files(tbxl):
    frame = pd.DataFrame({"TBDRUIND": [0, 10, 12.5, None, 0], "RIDAGEYR": [6.0, 7, 8, 7, 7]})
    labels = ["Induration (mm)", "Age in years at screening"]
    clean = estimate(tbxl, tbxl.write("clean.csv", "mm,age\n0,6\n10,7\n12.5,8\n,7\n0,7\n"))
    for version in (5, 8):
        pyreadstat.write_xport(frame, "a.xpt", column_labels=labels, file_format_version=version)
        assert estimate(tbxl, "a.xpt") == clean
    cut = tbxl.write("cut.xpt", (tbxl.folder / "a.xpt").read_bytes()[:-50])
    assert "truncated or damaged" in tbxl.refused("analyze", cut)
