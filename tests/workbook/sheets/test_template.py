"""The workbook as a file: what a viewer without tbxl finds in it."""

import re
import zipfile
from functools import cache
from io import BytesIO

import openpyxl
import pytest
from openpyxl.utils.cell import coordinate_from_string

import generate
from helpers import ROOT, empty_template, example_book, example_template
from tbxl_udfs import FUNCTIONS
from tbxl_workbook.model import Target


def load(content, **options):
    return openpyxl.load_workbook(BytesIO(content), **options)


def cells(content, values=False, visible=False):
    book = openpyxl.load_workbook(BytesIO(content), data_only=values, read_only=True)
    return {
        (sheet.title, cell.coordinate): getattr(cell.value, "text", cell.value)
        for sheet in book
        if sheet.sheet_state == "visible" or not visible
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


@cache
def excel_formulas():
    return cells(example_template(Target.EXCEL))


def test_the_named_functions_can_be_seen_on_their_sheets():
    written = excel_formulas()
    for tab, name in [
        ("Surveys", "ARTI"),
        ("Trends", "TREND_SLOPE"),
        ("Readings", "NYBOE_INFECTED"),
        ("BCG results", "TEN_DAM_PREVALENCE"),
    ]:
        assert any(at[0] == tab and f",{name}(" in str(text) for at, text in written.items())
    listed = " ".join(str(text) for at, text in written.items() if at[0] == "Functions")
    for name, function in FUNCTIONS.items():
        assert (name if name.startswith("TBXL_") else function.usage) in listed


def test_formulas_keep_within_excels_limits():
    formulas = [str(text) for text in excel_formulas().values()]
    for formula in (text for text in formulas if text.startswith("=")):
        assert len(formula) < 8192
        assert all(len(text) <= 255 for text in re.findall(r'"([^"]*)"', formula))
        assert "ORG.TBXL" not in formula


def test_a_values_copy_is_the_same_without_formulas():
    def shown(target, values):
        # A values copy needs no spare rows, so only the order of its cells is the same.
        found = cells(example_template(target), values, visible=True)
        return [cell for (tab, _), cell in sorted(found.items(), key=by_column) if tab != "Start"]

    def by_column(item):
        (tab, address), cell = item
        column, row = coordinate_from_string(address)
        # Beside the Report's tables, the charts take whichever order fills the pages.
        return tab, column, cell if (tab, column) == ("Report", "J") else row

    # A formula's stored value keeps one digit more than a constant.
    assert shown(Target.VALUES, False) == pytest.approx(shown(Target.LIBREOFFICE, True))
    with zipfile.ZipFile(BytesIO(example_template(Target.VALUES))) as file:
        assert not any(
            b"<f>" in file.read(name) for name in file.namelist() if "worksheets" in name
        )


def test_only_the_excel_workbook_has_macros():
    for target in Target:
        parts = zipfile.ZipFile(BytesIO(example_template(target))).namelist()
        assert ("xl/vbaProject.bin" in parts) == (target is Target.EXCEL)


@pytest.mark.parametrize("target", Target)
def test_an_empty_template_shows_no_error(target):
    content = empty_template(target)
    shown = cells(content, values=True, visible=True)
    assert not [at for at, value in shown.items() if str(value).startswith("#")]
    book = load(content, read_only=True)
    names = book.defined_names | book["Surveys"].defined_names
    ages = names["surveys_age_group"].value.split("!")[1].replace("$", "")
    assert book["Surveys"][ages][1][0].number_format == "@"


def test_the_example_reads_back_whole(tbxl):
    tbxl.ok("new", "filled.xlsm", "--example")
    assert tbxl.tables("filled.xlsm") == example_book(Target.VALUES).results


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


@pytest.mark.parametrize("name", generate.DERIVED)
def test_derived_files_are_current(name):
    path, content = ROOT / name, generate.DERIVED[name]()
    remedy = "Run scripts/generate.py"
    if path.suffix in (".md", ".csv", ".py"):
        assert path.read_bytes() == content, remedy
    else:
        # A fit's last digits differ from machine to machine.
        fresh = {
            at: pytest.approx(cell, 1e-5, 1e-7) if isinstance(cell, float | int) else cell
            for at, cell in cells(content).items()
        }
        assert cells(path.read_bytes()) == fresh, remedy
        parts = [zipfile.ZipFile(BytesIO(book)).namelist() for book in (path.read_bytes(), content)]
        assert parts[0] == parts[1], remedy
