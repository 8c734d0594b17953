"""The workbook as a file: what a viewer without tbxl finds in it."""

import re
import zipfile
from io import BytesIO

import openpyxl
import pytest

import generate
from tbxl_udfs import FUNCTIONS
from tbxl_workbook import examples, sheets
from tbxl_workbook.model import Target


def load(content, **options):
    return openpyxl.load_workbook(BytesIO(content), **options)


def cells(book):
    return {
        (sheet.title, cell.coordinate): getattr(cell.value, "text", cell.value)
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


@pytest.fixture(scope="module")
def example():
    return {target: sheets.build(examples.filled(), target).content() for target in Target}


def test_the_named_functions_can_be_seen_on_their_sheets(example):
    written = cells(load(example[Target.EXCEL]))
    for tab, name in [
        ("Surveys", "ARTI"),
        ("Trends", "TREND_SLOPE"),
        ("Readings", "NYBOE_INFECTED"),
        ("BCG", "TEN_DAM_PREVALENCE"),
    ]:
        assert any(at[0] == tab and f",{name}(" in str(text) for at, text in written.items())
    listed = " ".join(str(text) for at, text in written.items() if at[0] == "Functions")
    for name, function in FUNCTIONS.items():
        assert (name if name.startswith("TBXL_") else function.usage) in listed


def test_formulas_keep_within_excels_limits(example):
    formulas = [str(text) for text in cells(load(example[Target.EXCEL])).values()]
    for formula in (text for text in formulas if text.startswith("=")):
        assert len(formula) < 8192
        assert all(len(text) <= 255 for text in re.findall(r'"([^"]*)"', formula))
        assert "ORG.TBXL" not in formula


def test_a_values_copy_is_the_same_without_formulas(example):
    live = cells(load(example[Target.LIBREOFFICE], data_only=True))
    plain = load(example[Target.VALUES])
    assert not any(c.data_type == "f" for sheet in plain for row in sheet.iter_rows() for c in row)
    stored = {at: value for at, value in cells(plain).items() if at[0] != "Start"}
    # A formula's stored value keeps one digit more than a constant.
    assert stored == {at: pytest.approx(value) for at, value in live.items() if at[0] != "Start"}


def test_only_the_excel_workbook_has_macros(example):
    for target, content in example.items():
        parts = zipfile.ZipFile(BytesIO(content)).namelist()
        assert ("xl/vbaProject.bin" in parts) == (target is Target.EXCEL)


@pytest.mark.parametrize("target", Target)
def test_an_empty_template_shows_no_error(target):
    book = load(sheets.build({}, target).content(), data_only=True)
    shown = {at: v for at, v in cells(book).items() if book[at[0]].sheet_state == "visible"}
    assert not [at for at, value in shown.items() if str(value).startswith("#")]
    assert (
        book["Surveys"][book.defined_names["surveys_age_group"].value.split("!")[1]][1][
            0
        ].number_format
        == "@"
    )


def test_the_example_reads_back_whole(tbxl):
    tbxl.ok("new", "filled.xlsm", "--example")
    assert tbxl.tables("filled.xlsm") == sheets.build(examples.filled(), Target.VALUES).results


def test_an_empty_template_has_nothing_to_analyse(tbxl):
    tbxl.ok("new", "empty.xlsx")
    assert "empty template" in tbxl.refused("analyze", "empty.xlsx")


def test_a_users_text_stays_text(tbxl):
    path = tbxl.write("s.csv", "area,mean age,tested,infected\n=1+1,7,100,5\n@SUM(A1),7,100,5\n")
    tbxl.ok("analyze", path, "--as", "surveys", "-o", "out.xlsm")
    found = [
        cell
        for sheet in openpyxl.load_workbook("out.xlsm")
        for row in sheet.iter_rows()
        for cell in row
        if cell.value in ("=1+1", "@SUM(A1)")
    ]
    assert found
    assert all(cell.data_type == "s" for cell in found)


@pytest.mark.parametrize(
    ("path", "content"), generate.derived().items(), ids=["docs", "csv", "xlsm", "xlsx"]
)
def test_derived_files_are_current(path, content):
    remedy = "Run scripts/generate.py"
    if path.suffix in (".md", ".csv"):
        assert path.read_bytes() == content, remedy
    else:
        # A fit's last digits differ from machine to machine.
        fresh = {
            at: pytest.approx(cell, 1e-5, 1e-7) if isinstance(cell, float | int) else cell
            for at, cell in cells(load(content)).items()
        }
        assert cells(load(path.read_bytes())) == fresh, remedy
        parts = [zipfile.ZipFile(BytesIO(book)).namelist() for book in (path.read_bytes(), content)]
        assert parts[0] == parts[1], remedy
