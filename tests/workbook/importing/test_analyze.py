import openpyxl
import pytest

from helpers import labelled, who_surveys
from tbxl_workbook.examples import WHO_SURVEYS

SURVEYS = "area,year,age group,tested,infected\nNorth,2000,5-9,1000,100\nNorth,2010,5-9,1000,50\n"


def test_the_who_file_gives_the_papers_risks_and_declines(tbxl):
    tables = tbxl.tables(WHO_SURVEYS)
    header, *rows = tables["Surveys"]
    for row, survey in zip(rows, who_surveys(), strict=True):
        result, printed = dict(zip(header, row, strict=True)), survey["printed_risk_pct"]
        assert result["Survey year"] == float(survey["survey_year"])
        if survey["area"] == "Rural Maseru":
            assert "13.14%" in result["Note"]
        else:
            last_digit = 10 ** -len(printed.partition(".")[2])
            assert 100 * result["ARTI"] == pytest.approx(float(printed), abs=last_digit)
    decline = labelled(tables["Trends"])["Cameroon: Yaounde"]["Annual decline"]
    assert decline == pytest.approx(0.036, abs=5e-4)


def test_whole_years_mean_their_middle(tbxl):
    trend = labelled(tbxl.tables(tbxl.write("s.csv", SURVEYS))["Trends"])["North"]
    early, late = 1 - 0.9 ** (1 / 7.5), 1 - 0.95 ** (1 / 7.5)
    assert trend["Latest risk year"] == 2010.5 - 3.75
    assert trend["Annual decline"] == pytest.approx(1 - (late / early) ** 0.1)


def test_age_groups_of_one_survey_give_no_trend(tbxl):
    path = tbxl.write("s.csv", SURVEYS.replace("2010,5-9", "2000,0-4"))
    trend = labelled(tbxl.tables(path, "--as", "surveys")["Trends"])["North"]
    assert (trend["Annual decline"], trend["Note"][:23]) == ("", "A trend needs two dates")


def test_a_frequency_table_with_settings(tbxl):
    path = tbxl.write("r.csv", "Induration (mm),N\n0,80\n12,6\n17,8\n19,6\n")
    table = labelled(tbxl.tables(path, "--mode", "17", "--age", "10")["Readings"])
    assert table["Cut-off"]["ARTI"] == pytest.approx(1 - 0.8**0.1)
    assert [table[row]["Infected"] for row in list(table)[1:4]] == [8 + 12, 2 * 14, 12]


@pytest.mark.parametrize(
    "text",
    [
        "Table 3\n,0,12,16\n0,-,40,20\n12,,1,9\n16,1,2,4\nSource: a survey\n",
        "before,after,n\n0,12,40\n0,16,20\n12,12,1\n12,16,9\n16,0,1\n16,12,2\n16,16,4\n",
    ],
)
def test_a_correlation_table_or_its_pairs(tbxl, text):
    table = labelled(tbxl.tables(tbxl.write("b.csv", text))["BCG"])
    assert table["Prevalence"]["Infected"] == pytest.approx(7 / 76)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SURVEYS.replace(",50", ",5000"), 'row 3, column E (infected), is "5000": that is more'),
        (SURVEYS.replace("2010,5-9", "2010,65+"), 'row 3, column C (age group), is "65+"'),
        (SURVEYS.replace("1000,50", "many,50"), 'row 3, column D (tested), is "many"'),
        (SURVEYS.replace("tested", "x"), "lacks a column for prevalence or tested and infected"),
        ("mm,n\n0,5\n\n-3,2\n", 'row 4, column A (mm), is "-3"'),
        (",0,9,12\n0,1,x,1\n", 'row 2, column C, is "x"'),
        ("mean age,prevalence\n6,8.17\n", "--units percent"),
        ("colour,shape\nred,round\n", "recognises none"),
        ("mm,n\n", "no data"),
        ("", "is empty"),
    ],
)
def test_bad_input_names_the_place_and_leaves_no_file(tbxl, text, message):
    path = tbxl.write("bad.csv", text)
    assert message in tbxl.refused("analyze", path, "-o", "out.xlsx")
    assert list(tbxl.folder.iterdir()) == [path]
    assert path.read_text() == text


def test_a_workbook_names_its_sheet(tbxl):
    book = openpyxl.Workbook()
    book.active.title = "Round 2"
    for row in (["mm", "count"], [0, 9], [12, "#DIV/0!"]):
        book.active.append(row)
    book.save("in.xlsx")
    assert 'sheet "Round 2", row 3, column B (count)' in tbxl.refused("analyze", "in.xlsx")


def test_column_overrides_a_heading(tbxl):
    path = tbxl.write("s.csv", SURVEYS.replace("tested", "Lus"))
    assert tbxl.tables(path, "--column", "tested=lus") == tbxl.tables(tbxl.write("t.csv", SURVEYS))
    assert "no such heading" in tbxl.refused("analyze", path, "--column", "tested=Vus")


def test_nothing_is_overwritten_unasked(tbxl):
    tbxl.ok("analyze", tbxl.write("s.csv", SURVEYS), "-o", "out.xlsx")
    assert "--force" in tbxl.refused("analyze", "s.csv", "-o", "out.xlsx")
    assert "never writes over" in tbxl.refused("analyze", "out.xlsx", "-o", "out.xlsx", "--force")
    assert "Wrote" in tbxl.ok("analyze", "s.csv", "-o", "out.xlsx", "--force")


def test_functions_lists_and_explains(tbxl):
    assert "TEN_DAM_PREVALENCE(first, [second]" in tbxl.ok("functions")
    assert "=ARTI(0.0817,6.5)" in tbxl.ok("functions", "arti")
    assert "Did you mean ARTI?" in tbxl.refused("functions", "artti")


def test_an_age_table_with_a_later_survey(tbxl):
    rows = [
        f"{age},500,{1 - 0.95 ** (age + 0.5)},{1 - 0.95 ** (age - 0.5) * 0.98}"
        for age in (1, 2, 3, 4)
    ]
    path = tbxl.write("a.csv", "\n".join(["age,tested,prevalence,later survey", *rows]))
    tables = tbxl.tables(path, "--interval", "1")
    assert labelled(tables["Age methods"])["likelihood"]["Annual risk"] == pytest.approx(0.05)
    assert [row[2] for row in tables["Cohorts"][1:]] == pytest.approx([0.02] * 4)


def test_age_curves_of_areas(tbxl):
    rows = [
        f"{area},{age},1000,{1000 * (1 - 0.9 ** (k * age))}"
        for area, k in (("A", 1), ("B", 3))
        for age in (1, 2, 3)
    ]
    text = "\n".join(["region,mean age,tested,infected", *rows])
    assert labelled(tbxl.tables(tbxl.write("a.csv", text))["Areas"])["B"]["k"] == pytest.approx(1.5)
    assert "row 8, column B" in tbxl.refused("analyze", tbxl.write("b.csv", f"{text}\nB,3,10,1"))


def test_paired_readings(tbxl):
    text = "age,TST1,TST2\n" + "3,0,0\n" * 9 + "3,0,24\n"
    table = labelled(tbxl.tables(tbxl.write("p.csv", text), "--years", "2")["Retest"])
    assert table["0-4"]["Narain, 0-9 mm"] == 1 / 10 / 2
    assert "row 12, column C (TST2)" in tbxl.refused(
        "analyze", tbxl.write("q.csv", f"{text}3,0,-2")
    )
