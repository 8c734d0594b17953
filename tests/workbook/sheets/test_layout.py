"""What she sees first, on a screen of 1366 by 768, and what follows it."""

import re
import zipfile
from io import BytesIO
from itertools import groupby

import openpyxl
import pandas as pd
import pytest

import tbxl
from doors import pasted
from helpers import case, empty_template, shared
from tbxl_udfs.old_formats.surveys import TBXL_SURVEYS
from tbxl_udfs.sheet_functions.report import charts, text
from tbxl_udfs.sheet_functions.trends import TBXL_TREND_PLOT, TBXL_TRENDS
from tbxl_workbook import examples, sheets
from tbxl_workbook.model import Target

# What LibreOffice's window leaves for cells, less what its wider columns take.
PIXELS, ROWS = 1250, 23
# The same width beside an open sidebar, and the row of the template's first table.
BESIDE_SIDEBAR, TABLES = 930, 24
SURVEYS = {
    **{"country": [None] * 2, "area": ["A"] * 2, "year": [2000, 2020], "ages": ["5-9"] * 2},
    **{"mean age": [None] * 2, "tested": [1000] * 2, "infected": [150, 80]},
    **{"prevalence": [None] * 2, "design effect": [None] * 2},
}


@pytest.fixture(scope="module")
def example():
    return sheets.build(examples.filled(), Target.LIBREOFFICE)


@pytest.mark.parametrize(
    "tab", ["Report", "Readings results", "Area levels", "BCG results", "Retest results"]
)
def test_every_chart_is_within_the_screens_width_and_the_first_within_its_height(example, tab):
    sheet = example.worksheets[tab]
    corners = [
        (row + chart.height / 20, sum(map(sheet._size_col, range(column))) + chart.width)
        for row, column, chart, *_ in sheet.charts
    ]
    assert min(corners)[0] <= ROWS
    assert max(right for _, right in corners) <= PIXELS


def test_the_first_chart_and_the_warnings_fit_beside_an_open_sidebar():
    sheet = sheets.build({}, Target.LIBREOFFICE).worksheets["Report"]
    row, column, chart, *_ = min(sheet.charts, key=lambda each: each[0])
    assert sum(map(sheet._size_col, range(column))) + chart.width <= BESIDE_SIDEBAR
    assert row + text.WARNING_ROWS <= ROWS


def test_the_trend_is_on_the_first_screen_on_an_axis_that_suits_it(example):
    row, column, chart, *_ = min(example.worksheets["Trends"].charts, key=lambda each: each[0])
    assert (column, row + chart.height / 20 <= ROWS, chart.width <= BESIDE_SIDEBAR) == (
        0,
        True,
        True,
    )
    surveys = TBXL_SURVEYS(*([role, *cells] for role, cells in SURVEYS.items()))
    header, *rows = TBXL_TREND_PLOT(surveys, TBXL_TRENDS(surveys))
    column = {name: [row[at] for row in rows if row[at] != ""] for at, name in enumerate(header)}
    assert " ".join(column["Risk"]).split() == ["0.7%", "1%", "1.5%", "2%", "3%"]
    # The line through two surveys ends on them: 1 - 0.85 ** (1 / 7.5), and 1 - 0.92 ** (1 / 7.5).
    for heights in (column["Y 1"], column["Line Y 1"]):
        risks = [0.007 * (3 / 0.7) ** height for height in heights]
        assert risks == pytest.approx([0.021436, 0.011056], abs=1e-6)
    assert min(column["Below 1"] + column["Above 1"]) > 0


def test_the_national_survey_prints_whole_with_its_provinces_and_earlier_surveys(calc, tmp_path):
    path = tmp_path / "empty.xlsx"
    path.write_bytes(empty_template(Target.LIBREOFFICE))
    choices = {"column_stratum": "Province", "survey_year": 2025, "earlier": "all"}
    with calc.open(path) as book:
        book.write("Surveys!C8", [[2015, "7-9", None, 10000, 1240]])
        for name, value in choices.items():
            book.write(f"people_{name}", value)
        book.paste("People!A1", pasted(case("report/national.csv").read_text()))
        book.recalculate()
        labels = {tab: [row[0] for row in book.read_sheet(tab)] for tab in ("Report", "Annex")}
        book.write("Surveys!G8", 620)
        # 1 - (1 - 620 / 10000) ** (1 / 8.5) is 0.750%.
        assert book.value(f"Report!C{_row_of(labels['Report'], 'Survey of 2015')}")[:5] == "0.75%"
    assert "Coast" in labels["Report"]
    assert "Consent" not in labels["Report"] + labels["Annex"]
    stored = openpyxl.load_workbook(path)
    for tab, cells in labels.items():
        last = max(row for row, label in enumerate(cells, 1) if label)
        assert "Cut short" not in cells[last - 1]
        assert last <= int(stored[tab].print_area.rpartition("$")[2])
    assert stored["People"].print_area.endswith("$A$1:$H$1")


def _row_of(labels, start):
    return next(row for row, label in enumerate(labels, 1) if label.startswith(start))


@pytest.mark.parametrize(
    ("declined", "groupings"),
    [({"group_1": ""}, {"Sex", "Area"}), ({"sex": ""}, {"Province", "Area"})],
)
def test_a_column_that_was_declined_does_not_come_back_as_another_grouping(declined, groupings):
    people = {"Province": ["North", "South"] * 40, "Area": ["Town"] * 40 + ["Country"] * 40}
    people |= {"Sex": ["F", "F", "M", "M"] * 20, "igra": ["positive"] * 3 + ["negative"] * 77}
    assert set(tbxl.survey_report(people, **declined).groups["Grouping"]) == groupings


@pytest.mark.parametrize("target", [Target.EXCEL, Target.VALUES])
def test_each_chart_of_the_report_has_its_own_title(target):
    book = sheets.build({"people": examples.filled()["people"]}, target)
    with zipfile.ZipFile(BytesIO(book.content())) as file:
        parts = [file.read(n).decode() for n in file.namelist() if n.startswith("xl/charts/chart")]
    titles = [re.search(r"<c:chart><c:title>.*?<c:v>(.*?)<", part)[1] for part in parts]
    assert len(set(filter(str.strip, titles))) == len(parts) == 5
    assert all("<c:legend>" in part for part in parts if "<c:barChart>" in part)


def test_the_tables_of_a_pasted_survey_follow_one_another(calc, tmp_path):
    path = tmp_path / "empty.xlsx"
    path.write_bytes(empty_template(Target.LIBREOFFICE))
    with calc.open(path) as book:
        book.write("People!A1", pasted(shared("data/worcester-readings.csv").read_text()))
        lines = ["".join(map(str, row)) for row in book.read(f"Report!A{TABLES}:F230")]
    blanks = groupby(enumerate(lines, 1), lambda line: not line[1])
    *gaps, _ = ([row for row, _ in run] for is_blank, run in blanks if is_blank)
    assert len(gaps) >= 2
    # A table may wait for the top of the next printed page.
    assert all(len(gap) == 1 or (gap[-1] - text.FIRST_PAGE) % text.PAGE == 0 for gap in gaps)


def test_nhanes_pasted_into_the_template_rests_on_its_igra(calc, tmp_path):
    path = tmp_path / "empty.xlsx"
    path.write_bytes(empty_template(Target.LIBREOFFICE))
    choices = {"column_result": "TBDRUIND", "column_igra": "LBXTBIN", "column_group_1": "DMDBORN4"}
    choices |= {"missing_group_1": "77; 99", "positive": "1", "negative": "2", "indeterminate": "3"}
    with calc.open(path) as book:
        for name, value in choices.items():
            book.write(f"people_{name}", value)
        book.paste("People!A1", pasted(shared("data/nhanes-2011-tb.csv").read_text()))
        book.recalculate()
        cells = [str(cell) for row in book.read("Annex!A1:F160") for cell in row]
        cells += [str(cell) for row in book.read("Report!A1:J230") for cell in row]
        titles = [row[0] for row in book.read_sheet("Workings")]
    assert any("By the IGRA, an estimated 5.1%" in cell for cell in cells)
    assert "By group: IGRA results" in cells
    assert "Prevalence by group (IGRA results), with 95% CI" in titles
    # R's svyglm gives 5.775 (3.794 to 8.791) for those born abroad.
    assert "5.78 (3.79 to 8.79)" in cells


def report(positives):
    """Two groups of 2,000, of whom so many are positive."""
    igra = [person < n for n in positives for person in range(2000)]
    sexes = ["F"] * 2000 + ["M"] * 2000
    return tbxl.survey_report({"igra": igra, "age": [7, 12] * 2000, "sex": sexes})


def test_each_footnote_stands_under_the_table_that_has_its_mark():
    rows = text.main_tables(report((3, 400)), 300).rows
    tables = [list(run) for is_filled, run in groupby(rows, lambda row: bool(row[0])) if is_filled]
    for table in tables:
        marked = [at for at, row in enumerate(table) if row[-1]]
        notes = {row[1][1]: at for at, row in enumerate(table) if row[1].startswith("[")}
        assert all(table[at][1].endswith(f" [{table[at][-1]}]") for at in marked)
        assert set(notes) == {mark for at in marked for mark in table[at][-1].split(",")}
        assert all(note > at for note in notes.values() for at in marked)
    assert any(row[-1] for row in rows)


@pytest.mark.parametrize(
    ("positives", "ticks"),
    [((400, 440), "0.5 1 2"), ((100, 400), "0.5 1 2 4 8"), ((10, 1900), "0.1 1 10 100 1,000")],
)
def test_the_forest_plots_axis_is_no_longer_than_its_ratios_need(positives, ticks):
    found = report(positives)
    axis = charts.ratio_ticks(found, charts.MOST_TICKS)
    assert list(axis["Label"]) == ticks.split()
    place = dict(zip(axis["Label"], axis["At"], strict=True))
    *_, reference, boys = charts.ratio_points(found, charts.marked_ratios(found), 9)["Sound"]
    assert reference == pytest.approx(place["1"])
    following = ticks.split()[2]
    ratio = float(following) ** ((boys - place["1"]) / (place[following] - place["1"]))
    assert ratio == pytest.approx(positives[1] / positives[0])


def test_a_table_of_more_methods_than_columns_goes_on_below():
    people = pd.read_csv(shared("data/worcester-readings.csv"))
    rows = text.annex_tables(tbxl.survey_report(people, by=["school"]), 900).rows
    assert sum(row[1].startswith("Groups by each method") for row in rows) == 2


def test_a_table_that_crosses_a_page_has_its_heading_again():
    people = {"mm": [0, 0, 15] * 900, "age": [7] * 2700, "school": [n // 54 for n in range(2700)]}
    rows = text.main_tables(tbxl.survey_report(people, by=["school"]), 900).rows
    tops = range(text.FIRST_PAGE, len(rows), text.PAGE)
    assert [rows[top][1][:8] for top in tops[1:3]] == ["By group", "Prevalen"]
    assert all("heading" not in [row[0] for row in rows[top - 3 : top]] for top in tops)


def test_limitations_that_many_warnings_crowd_out_follow_the_methods(calc, tmp_path):
    path = tmp_path / "empty.xlsx"
    path.write_bytes(empty_template(Target.LIBREOFFICE))
    with calc.open(path) as book:
        book.paste("People!A1", pasted(shared("data/nhanes-2011-tb.csv").read_text()))
        # The IGRA has few warnings, and the skin test alone has many.
        for column, after_methods in (("LBXTBA", False), ("TBDRUIND", True)):
            book.write("people_column_result", column)
            book.write("people_measure", "IU/mL" if column == "LBXTBA" else "mm")
            book.recalculate()
            *others, methods = (line for (line,) in book.read("Report!J1:J160") if line)
            assert ("Limit" in methods.rpartition("tbxl")[2]) == after_methods
            assert any(line.startswith("Limit") for line in others) != after_methods


def test_the_first_sentences_and_the_table_print_the_same_risk():
    found = tbxl.survey_report({"igra": [True, False, False, False] * 99, "age": [60, 2] * 198})
    own_ages, mean_age = (f"{found.estimates[name][0]:.2%}" for name in ("Annual risk", "ARTI"))
    assert own_ages != mean_age
    assert f"an annual risk of {own_ages}" in " ".join(found.summary)
    assert found.paper_tables["estimates"][1].cells[3].startswith(own_ages)


def test_the_example_prints_no_analysis_that_it_lacks(example):
    sheet = openpyxl.load_workbook(BytesIO(example.content()), data_only=True)["Age results"]
    printed = [
        cell.value
        for area in sheet.print_area.split(",")
        for row in sheet[area.partition("!")[2]]
        for cell in row
    ]
    assert "One survey: the methods side by side" in printed
    assert "Several surveys: was it age or time?" not in printed
