"""Surveys, Age curve and Areas, with their sheets of results."""

import openpyxl
import pytest

from helpers import case, labelled, shared
from tbxl_udfs import TBXL_AGES, TBXL_SURVEYS, TBXL_TREND_CHART, TBXL_TRENDS
from tbxl_workbook import sheets
from tbxl_workbook.examples import WHO_SURVEYS
from tbxl_workbook.model import Data, Target

SURVEYS = {
    "area": ["A", "B", "A"],
    "survey_year": [2000.5, 2005.5, 2010.5],
    "mean_age": [7.5] * 3,
    "tested": [1000.0] * 3,
    "infected": [100.0, 70.0, 50.0],
}
CLEAN = "area,year,age group,tested,infected\nNord,2000,5-9,1200,120\nNord,2010,5-9,1000,50\n"
TABS = ("Surveys", "Trends", "Age curve", "Age results")


def written(path, filled):
    path.write_bytes(sheets.build(filled, Target.LIBREOFFICE).content())
    return path


def said(tbxl, *arguments):
    return " ".join(tbxl.ok("analyze", *arguments).split())


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    return written(tmp_path_factory.mktemp("surveys") / "filled.xlsx", {"surveys": Data(SURVEYS)})


def test_the_who_file_prints_a_summary_with_the_declines_own_limits(tbxl):
    lines = tbxl.ok("analyze", WHO_SURVEYS).splitlines()
    assert len(lines) < 40
    assert any("Tangerang" in line and "5.8% (4.1 to 7.5)" in line for line in lines)


def test_published_risks_run_whole(tbxl):
    path = shared("data/houben-dodd-2016-surveys.csv")
    text = said(tbxl, path, "--units", "percent")
    assert "Not used: row 19" in text
    assert "Not used: row 33" in text
    assert "CAF: Two rows have the same latest year" in text
    assert "SOM 2.20% (1.50 to 3.20)" in text


@pytest.mark.parametrize("name", ["age_by_year", "age_by_birth_year"])
def test_age_tables_of_several_years(tbxl, name):
    tables = tbxl.tables(case(f"files/{name}.csv"), "--as", "ages")
    fit = labelled(tables["Risk history"])
    assert fit["Annual decline"]["Estimate"] == pytest.approx(0.1, abs=5e-4)
    assert fit["Annual risk"]["Estimate"] == pytest.approx(0.005, abs=5e-5)
    assert "Age methods" not in tables


def test_the_dutch_file_gives_both_check_values(tbxl):
    text = said(tbxl, shared("data/netherlands-1966-tuberculin.csv"))
    assert all(figure in text for figure in ("14.02%", "11.27%", " 4.5 "))


def test_a_row_with_nothing_to_use_is_named_and_the_rest_go_on(tbxl):
    path = tbxl.write("s.csv", CLEAN + "Sud\n")
    assert "Not used: row 4" in said(tbxl, path)
    assert labelled(tbxl.tables(path)["Trends"])["Nord"]["Surveys"] == 2


def test_a_bad_row_of_an_age_table_is_named(tbxl):
    path = tbxl.write("a.csv", "age,tested,infected\n1,500,10\n2,500,20\n3,500,900\n4,500,40\n")
    assert 'Not used: row 4, column C (infected), is "900"' in said(tbxl, path)
    assert "row 2, is 900" in TBXL_AGES(None, [1, 2], [500, 500], [10, 900])


def test_a_fault_in_a_template_names_its_cell(tbxl, template):
    book = openpyxl.load_workbook(template)
    book["Surveys"]["G9"] = 7000
    book.save("edited.xlsx")
    assert "row 9, column G (Infected), is 7000" in said(tbxl, "edited.xlsx")


def test_a_template_edited_by_a_script_that_leaves_the_names_behind(tbxl, template):
    book = openpyxl.load_workbook(template)
    sheet = book["Surveys"]
    sheet.title = "Mine"
    sheet.insert_rows(3, 2)
    sheet.insert_cols(6)
    sheet["F9"], sheet["F10"] = "Team", "North"
    book.save("edited.xlsx")
    assert tbxl.tables("edited.xlsx") == tbxl.tables(template)
    assert 'column F of "Mine"' in said(tbxl, "edited.xlsx")


def test_a_template_edited_and_saved_in_libreoffice(tbxl, calc, template):
    with calc.open(template) as book:
        book.delete_rows("Surveys", 9)
        book.sort("Surveys!A8:N9", 2, ascending=False)
        book.insert_rows("Surveys", 8)
        book.recalculate(hard=False)
        rows = [row for row in book.read("Surveys!A8:Y20") if row[1]]
        assert [(row[15], row[16]) for row in rows] == [(2010.5, 7.5), (2000.5, 7.5)]
        assert [row[:2] for row in book.read("Trends!A23:K35") if row[0]] == [["A", 2]]
        book.insert_rows("Surveys", 4, 2)
        book.write("Surveys!A90", [[None, "B", 2015.5, None, 7.5, 1000, 30]])
        assert "not counted" in book.value("Surveys!A6")
        assert book.value("Trends!A2") == book.value("Surveys!A6")
        book.rename_sheet("Surveys", "L'enquête 2")
        book.add_sheet("My notes")
        edited = book.save(tbxl.folder / "edited.xlsx")
    clean = "A,2010.5,7.5,1000,50\nA,2000.5,7.5,1000,100\nB,2015.5,7.5,1000,30\n"
    path = tbxl.write("clean.csv", "area,year,mean age,tested,infected\n" + clean)
    assert tbxl.tables(edited) == tbxl.tables(path)
    assert 'Not carried over: the sheet "My notes"' in said(tbxl, edited)


def test_an_empty_template_fills_as_its_user_types(calc, tmp_path):
    typed = {
        "surveys": [
            [None, "North", 2000, "5-9", None, 1000, 100, None, None, None, None, None],
            [None, "North", 2010, "5-9", None, 1000, 50, None, None, None, None, None],
            [None, "South", 2000, "(7.9)", None, 900, None, None, None, 0.02, None, None],
            [None, "South", 2012, None, None, None, None, None, None, 0.01, 0.008, 0.012],
            [None, "South", 2015, "5-9", None, 10, 50, None, None, None, None, None],
        ],
        "ages": [
            [age, None, 5000, infected, None, None, year]
            for age, infected, year in (
                ("6", 420, 2004),
                ("10", 790, 2004),
                ("6", 229, 2010),
                ("10", 455, 2010),
            )
        ],
    }
    filled = {}
    with calc.open(written(tmp_path / "empty.xlsx", {})) as book:
        for key, rows in typed.items():
            form = sheets.FORMS[key]
            book.write(f"'{form.tab}'!A8", rows)
            columns = zip(form.fields, zip(*rows, strict=True), strict=False)
            filled[key] = Data({field.role: list(cells) for field, cells in columns})
        found = {tab: book.read_sheet(tab) for tab in TABS}
    # The history stands second in a template that was empty, so that sheet is compared in part.
    history = {row[0]: row[4] for row in found.pop("Age results")}
    stored = openpyxl.load_workbook(written(tmp_path / "typed.xlsx", filled), data_only=True)
    expected = {row[0]: row[4] for row in stored["Age results"].values}
    assert history["Same ages only"] == pytest.approx(expected["Same ages only"])
    for tab, rows in found.items():
        for live, cells in zip(rows, stored[tab].values, strict=False):
            for cell, value in zip(live, cells, strict=False):
                assert cell == pytest.approx("" if value is None else value), tab


def test_the_chart_names_the_areas_picked():
    given = {"country": [None] * 3, "age_group": [None] * 3} | SURVEYS
    given |= {"prevalence": [None] * 3, "design_effect": [None] * 3}
    surveys = TBXL_SURVEYS(**{role: [role, *cells] for role, cells in given.items()})
    header, first, *rest = TBXL_TREND_CHART(surveys, TBXL_TRENDS(surveys), "a; Peru")
    assert (first[header.index("Name 1")], first[header.index("Year 1")]) == ("A", 2006.75)
    assert 'No area named "Peru"' in rest[-1][1]
