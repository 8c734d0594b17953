import zipfile

import numpy as np
import openpyxl
import pytest

from helpers import labelled, shared
from tbxl_workbook.examples import simulated


def line_list(tbxl, **columns):
    rows = zip(*columns.values(), strict=True)
    return tbxl.write("list.csv", "\n".join(",".join(map(str, row)) for row in [columns, *rows]))


def warnings(tables):
    return " ".join(text for (text,) in tables["Warnings"])


def test_nhanes_gives_rs_figures_with_no_flags(tbxl):
    tables = tbxl.tables(shared("data/nhanes-2011-igra.csv"))
    found = labelled(tables["Estimates"])["Positive result"]
    figures = [found[f"Prevalence{part}"] for part in ("", " SE", " lower", " upper")]
    assert figures == pytest.approx([0.05096116, 0.003909835, 0.04331618, 0.05987099], abs=1e-8)
    assert (found["Tested"], found["Design effect"]) == pytest.approx((7080, 2.2375), abs=5e-5)
    abroad = labelled([row[1:] for row in tables["Groups"]])["Abroad"]
    assert (abroad["Prevalence"], abroad["Prevalence SE"]) == pytest.approx(
        (0.1594322, 0.01218133), abs=1e-7
    )


def test_who_is_left_out_and_why(tbxl):
    results = [0, 0, 0, 12, 18, "not tested", "absent", "", ""]
    path = line_list(
        tbxl, mm=results, age=[7] * 9, bcg=["no"] * 4 + ["yes"] * 5, tested=["y"] * 8 + ["n"]
    )
    tables = tbxl.tables(path, "--scarred", "exclude", "--reversion", "20%")
    assert [row[1] for row in tables["Flow"][1:]] == [9, 2, 7, 2, 0, 5, 0, 1, 4]
    found = labelled(tables["Estimates"])["Cut-off 10 mm"]
    assert found["ARTI"] == pytest.approx(1 - 0.75 ** (1 / 7.5))
    force, loss = -np.log(1 - found["ARTI with reversion"]), -np.log(0.8)
    assert force / (force + loss) * (1 - np.exp(-(force + loss) * 7.5)) == pytest.approx(0.25)
    for phrase in ("Low coverage", "No clusters", "no clear mode"):
        assert phrase in warnings(tables)
    assert "at least 30" in labelled(tables["Estimates"])["Mixture"]["Note"]
    assert any("20% of positive people" in text for (text,) in tables["Methods"])


def test_dates_give_exact_ages(tbxl):
    path = line_list(
        tbxl, mm=[0, 15], dob=["2010-03-01"] * 2, test_date=["2018-03-01", "2022-03-01"]
    )
    assert labelled(tbxl.tables(path)["Estimates"])["Cut-off 10 mm"]["Mean age"] == 10
    path = line_list(
        tbxl, mm=[0, 15], dob=["2010-03-01", "2030-03-01"], test_date=["2018-03-01"] * 2
    )
    assert "row 3, column B (dob)" in tbxl.refused("analyze", path)


def test_warnings_come_when_due_and_not_before(tbxl):
    def warned(schools, rounding, misreading):
        survey = simulated.school_survey(
            simulated.generator(13), schools, 4000 // schools, 0.15, 0.3, rounding
        )
        readers = np.array(list("ABC"))[np.arange(len(survey.sizes)) % 3]
        sizes = survey.sizes + misreading * (readers == "B") * (survey.sizes > 0)
        return warnings(
            tbxl.tables(
                line_list(tbxl, mm=sizes, age=survey.ages, school=survey.schools, reader=readers)
            )
        )

    assert "None of the checks" in warned(40, 0, 0)
    assert "Digit preference: readers favour multiples of 5" in warned(40, 0.3, 0)
    assert "Reader B differs" in warned(40, 0, 4)
    assert "Few clusters (10)" in warned(10, 0, 0)


def test_coded_results_are_asked_about(tbxl):
    path = line_list(tbxl, result=[1, 2, 2, 2], age=[7] * 4)
    assert "look like codes" in tbxl.refused("analyze", path)
    assert (
        labelled(tbxl.tables(path, "--positive", "1")["Estimates"])["Positive result"]["Prevalence"]
        == 0.25
    )


def test_by_adds_a_grouping(tbxl):
    path = line_list(tbxl, mm=[0, 15, 0, 0], age=[7] * 4, grade=[1, 1, 2, 2])
    groups = tbxl.tables(path, "--by", "Grade")["Groups"]
    assert [(row[1], row[6]) for row in groups if row[2] == "Cut-off 10 mm"] == [
        ("1", 0.5),
        ("2", 0),
    ]
    without = tbxl.tables(path, "--by", "Grade", "--missing", "group_1=2")["Groups"]
    assert {row[1] for row in without[1:]} == {"1", "(blank)"}
    assert "exactly one column named" in tbxl.refused("analyze", path, "--by", "class")


@pytest.mark.parametrize(("column", "values"), [("weight", [1, 0]), ("school", ["A", ""])])
def test_a_broken_design_names_its_cell(tbxl, column, values):
    path = line_list(tbxl, mm=[0, 15], age=[7, 7], **{column: values})
    assert f"row 3, column C ({column})" in tbxl.refused("analyze", path)


def test_a_copy_without_records_holds_none(tbxl):
    path = line_list(
        tbxl, mm=[0, 15, 0], age=[7] * 3, school=["Saint Kizito", "B", "B"], weight=[123.456, 1, 1]
    )
    tbxl.ok("analyze", path, "-o", "copy.xlsx", "--no-records")
    with zipfile.ZipFile("copy.xlsx") as file:
        content = b"".join(map(file.read, file.namelist()))
    assert b"Kizito" not in content
    assert b"123.456" not in content
    book = openpyxl.load_workbook("copy.xlsx")
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == [
        "Start",
        "Report",
        "Annex",
        "Numbers",
    ]
    assert "need the records" in tbxl.refused("analyze", path, "-o", "copy.xlsm", "--no-records")


def test_nhanes_skin_tests_give_rs_figures_once_the_result_is_named(tbxl):
    tables = tbxl.tables(shared("data/nhanes-2011-tb.csv"), "--column", "result=TBDRUIND")
    flow, found = labelled(tables["Flow"]), labelled(tables["Estimates"])["Cut-off 10 mm"]
    assert (flow["Listed"]["People"], flow["Read"]["People"]) == (7821, 6128)
    figures = [found[f"Prevalence{side}"] for side in ("", " lower", " upper")]
    assert figures == pytest.approx([0.04248905, 0.03032163, 0.05924071])


def test_the_terminal_leads_with_the_answer_in_her_language_and_json_stays_english(tbxl):
    path = line_list(
        tbxl, result=["pos", "neg", "neg", "neg"] * 2, age=[7] * 8, zone=["E", "W"] * 4
    )
    printed = " ".join(tbxl.ok("analyze", path, "--language", "fr", "--by", "zone").split())
    assert printed.startswith("Lu comme 8 lignes, une par personne.")
    assert "(âge). Sur 8 personnes inscrites, 8 ont été analysées" in printed
    assert "25,0 %" in printed
    assert "E 2/4 50,0 %" in printed
    assert "Positive result" in labelled(tbxl.tables(path, "--language", "fr")["Estimates"])


def test_a_population_standardises_and_a_reference_can_be_chosen(tbxl):
    path = line_list(tbxl, mm=[0, 15, 0, 0, 0, 15], age=[7] * 6, sex=list("FFMMMM"))
    tables = tbxl.tables(path, "--population", "F=3; M=1", "--reference", "M")
    found = labelled(tables["Adjustments"])["Standardised to the population"]
    assert found["Prevalence"] == pytest.approx(0.75 / 2 + 0.25 / 4)
    assert labelled([row[2:] for row in tables["Comparisons"]])["F"][
        "Prevalence ratio"
    ] == pytest.approx(2)
    assert "5-9=1200" in tbxl.refused("analyze", path, "--population", "F")


def test_a_written_workbook_has_her_headings_and_reads_back_the_same(tbxl):
    path = line_list(
        tbxl,
        id=range(8),
        res=[1, 2, 2, 2, 1, 2, 2, ""],
        years=[7] * 7 + [""],
        cicatrice=[1, 2] * 3 + [1, ""],
    )
    flags = ("--column", "result=res", "--column", "age=years", "--column", "scar=cicatrice")
    flags += ("--positive", "1", "--scar-yes", "1", "--scar-no", "2")
    tables = tbxl.tables(path, *flags, "-o", "out.xlsx")
    assert labelled(tables["Flow"])["Listed"]["People"] == 8
    headings = next(openpyxl.load_workbook("out.xlsx")["People"].values)
    assert headings == ("res", "years", "cicatrice", "Row in the file")
    assert tbxl.tables("out.xlsx") == tables


def test_ages_in_mixed_units_are_not_read_as_years(tbxl):
    path = line_list(tbxl, mm=[0, 15, 0, 0], age=[7, 9, 8, 6], age_unit=["years", "months"] * 2)
    assert "not all ages are in years" in tbxl.refused("analyze", path)
