"""Files whose rows are not what they seem, and settings that name the user's own columns."""

import os
import stat

import pandas as pd
import pytest

import doors
import tbxl as library
from helpers import case, offers_in, records
from invented import as_csv


def counted(tables):
    first = records(tables["Estimates"])[0]
    return first["Positive"], first["Tested"]


def converted(tables):
    first = records(tables["Conversion"])[0]
    return first["Events"], first["People"]


def by_group(tables, grouping):
    rows = (row for row in records(tables["Groups"]) if row["Grouping"] == grouping)
    return {row["Group"]: (row["Positive"], row["Tested"]) for row in rows}


def first_outcome(tbxl, name, *flags):
    """The tables, once every question is given its first answer."""
    return next(tbxl.outcomes(case(name), *flags))


def said(tbxl, path, *flags):
    return " ".join(tbxl.ok("analyze", path, *flags).split())


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("counts_with_percent.csv", (73, 543)),
        ("residents_as_events.csv", (15, 42)),
        ("repeat_columns.csv", (13, 48)),
        ("id_once.csv", (1, 10)),
        ("one_undated_visit.csv", (6, 18)),
        ("missed_visit_999.csv", (6, 18)),
        ("over_ten_flags.csv", (10, 40)),
        ("unknown_tube_names.csv", (6, 30)),
        ("under_five_mm.csv", (13, 40)),
        ("neg_among_sizes.csv", (5, 18)),
        ("sheet_per_district.xlsx", (9, 30)),
    ],
)
def test_the_first_answers_give_the_right_count(tbxl, name, right):
    assert counted(first_outcome(tbxl, f"shapes/{name}")) == right


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("id_once.csv", (4, 9)),
        ("one_undated_visit.csv", (5, 11)),
        ("half_swapped_dates.xlsx", (2, 10)),
        ("yyyymmdd.csv", (2, 10)),
    ],
)
def test_the_first_answers_give_the_right_conversion(tbxl, name, right):
    assert converted(first_outcome(tbxl, f"shapes/{name}")) == right


def test_dates_that_are_swapped_back_give_the_right_rate(tbxl):
    tables = first_outcome(tbxl, "shapes/half_swapped_dates.xlsx")
    assert records(tables["Conversion"])[0]["Per year"] == pytest.approx(0.227, abs=0.001)


def test_residents_of_one_household_are_no_cohort(tbxl):
    assert "Conversion" not in first_outcome(tbxl, "shapes/residents_as_events.csv")


@pytest.mark.parametrize("name", ["by_class.csv", "n_of_n_by_class.csv"])
def test_a_table_by_group_needs_no_age(tbxl, name):
    tables = tbxl.tables(case(f"shapes/{name}"))
    assert counted(tables) == (40, 326)
    assert list(by_group(tables, "Class").values()) == [(4, 118), (27, 108), (9, 100)]
    assert records(tables["Estimates"])[0]["Annual risk"] == ""
    assert "Comparisons" in tables


@pytest.mark.parametrize("name", ["by_class.csv", "n_of_n_by_class.csv", "two_by_two.csv"])
def test_a_table_gives_the_same_at_every_entry_point(tbxl, name):
    text = case(f"shapes/{name}").read_text()
    found = [doors.command(tbxl, text), doors.template(text), doors.python(text)]
    assert found[0].tested in (326, 300)
    assert found[1] == pytest.approx(found[0])
    assert found[2] == pytest.approx(found[0])


def test_a_two_by_two_table_gives_both_tests_and_kappa(tbxl):
    tables = tbxl.tables(case("shapes/two_by_two.csv"))
    assert [(row["Positive"], row["Tested"]) for row in records(tables["Estimates"])] == [
        (62, 300),
        (54, 300),
    ]
    kappa = next(row for row in tables["Agreement"] if "Kappa" in row)
    assert pytest.approx(0.7865, abs=5e-5) in kappa


def test_rates_per_100000(tbxl):
    surveys = records(first_outcome(tbxl, "shapes/per_100000.csv")["Surveys"])
    assert [row["Prevalence"] for row in surveys] == pytest.approx([0.081005, 0.064001, 0.051008])


def test_a_box_for_no_scar_is_asked_about(tbxl):
    found = tbxl.outcomes(case("shapes/checkbox.csv"), "--scarred", "exclude")
    assert sorted(map(counted, found)) == [(1, 10), (5, 10)]


@pytest.mark.parametrize(
    ("name", "wanted", "unwanted"),
    [
        ("missed_visit_999.csv", "--missing result=999", "person="),
        ("unknown_tube_names.csv", "nil=Nil", "result=ESAT"),
        ("post_before_pre.csv", "first=qft_pre", "first=qft_post"),
        ("two_arms.csv", "result=TST_induration2", "Traceback"),
        ("formulas_without_values.xlsx", "Open the file in a spreadsheet", "--positive"),
    ],
)
def test_what_is_offered(tbxl, name, wanted, unwanted):
    refusal = tbxl.refused("analyze", case(f"shapes/{name}"))
    assert wanted in refusal
    assert unwanted not in refusal


def test_an_offer_that_discards_data_does_not_stand_alone(tbxl):
    refusal = tbxl.refused("analyze", case("shapes/missed_visit_999.csv"))
    assert len(offers_in(refusal)) == 1
    assert "If not, correct the data." in refusal


def test_words_among_sizes_are_named(tbxl):
    assert 'such as "neg"' in said(tbxl, case("shapes/neg_among_sizes.csv"))


def test_each_sheet_is_a_group(tbxl):
    flags = "--sheet", "A", "--sheet", "B", "--sheet", "C"
    tables = tbxl.tables(case("shapes/sheet_per_district.xlsx"), *flags)
    assert counted(tables) == (9, 30)
    assert by_group(tables, "Sheet")["C"] == (2, 10)


@pytest.mark.parametrize(("choice", "positive"), [("first", 1), ("mean", 2), ("larger", 3)])
def test_two_diameters(choice, positive):
    data = {"mm": ["0", "8x13", "6 x 10", "12X14", "0"]}
    with pytest.raises(library.Question, match="two diameters"):
        library.survey_report(data)
    assert library.survey_report(data, diameters=choice).estimates["Positive"][0] == positive


def test_odk_joins_a_group_to_a_name_with_a_dash(tbxl):
    rows = "".join(f"{5 + n % 5},{12 * (n % 4 == 0)},uuid:{n}\n" for n in range(20))
    path = tbxl.write("odk.csv", f"grp_child-age,grp_test-tst_mm,meta-instanceID\n{rows}")
    assert counted(tbxl.tables(path)) == (5, 20)


def test_a_year_with_a_decimal_zero_is_a_calendar_year(tbxl):
    lines = "year,mean age,tested,infected\n{},8,1000,100\n{},8,1000,60\n"
    plain = tbxl.tables(tbxl.write("a.csv", lines.format(1985, 1995)))
    assert tbxl.tables(tbxl.write("b.csv", lines.format("1985.0", "1995.0"))) == plain
    assert records(plain["Surveys"])[0]["Risk year"] == 1985.5 - 8 / 2


class TestNationalSurvey:
    @pytest.fixture
    def text(self):
        return case("report/national.csv").read_text()

    def test_rows_left_under_a_shorter_file_are_asked_about(self, text):
        heading, *rows = text.splitlines()
        shorter = rows[:100] + rows[140:]
        pasted_over = "\n".join([heading, *shorter, *rows[len(shorter) :]])
        assert 'repeats an earlier "Child no"' in doors.template(pasted_over)
        right = doors.template("\n".join([heading, *shorter]))
        assert doors.template(pasted_over, repeated_rows="drop") == pytest.approx(right)

    def test_a_renamed_weight_is_named_on_the_report_and_on_setup(self, text):
        renamed = text.replace("Weight", "Final W", 1)
        warning = '"Final W" looks like a sampling weight'
        assert warning in doors.status(renamed)
        assert "looks like" not in doors.status(text)
        frame = pd.read_csv(case("report/national.csv")).rename(columns={"Weight": "Final W"})
        assert warning in " ".join(library.survey_report(frame).warnings)


def test_an_unused_cluster_is_named(tbxl):
    printed = said(tbxl, tbxl.write("f.csv", as_csv("prison=school name; age=age; mm=mm")))
    assert 'the column "prison" could name them' in printed


class TestSettings:
    def test_two_codes_of_one_name_are_both_kept(self, tbxl):
        flags = "--label", "district=A=North; B=North; C=South", "--where", "district = North"
        assert counted(tbxl.tables(case("settings/two_codes_one_name.csv"), *flags)) == (7, 20)

    @pytest.mark.parametrize("flags", [("--missing", "999"), ()])
    def test_a_code_for_missing_meets_no_condition(self, tbxl, flags):
        where = "--where", "contact_hours >= 8"
        tables = first_outcome(tbxl, "settings/where_with_999.csv", *where, *flags)
        assert counted(tables) == (6, 10)

    @pytest.mark.parametrize(
        "flag", ["missing=99", "dates=dmy", "scarred=exclude", "units=percent"]
    )
    def test_a_setting_with_no_effect_does_not_stop_a_script(self, tbxl, flag):
        assert "had no effect" in said(tbxl, case("settings/where_with_999.csv"), f"--{flag}")

    def test_a_comma_parts_two_names(self, tbxl):
        tables = tbxl.tables(case("settings/label_with_comma.csv"), "--label=sex=1=Boys, 2=Girls")
        assert set(by_group(tables, "Sex")) == {"Boys", "Girls"}

    def test_a_failed_condition_lists_no_names(self, tbxl):
        rows = "".join(f"Child {name},{12 * (name in 'AB')}\n" for name in "ABCDEFGH")
        refusal = tbxl.refused("analyze", tbxl.write("f.csv", f"name,mm\n{rows}"), "--where=name=Z")
        assert "Child" not in refusal


@pytest.mark.skipif(os.name == "nt", reason="Windows has other permissions")
def test_force_keeps_permissions_and_respects_a_read_only_file(tbxl):
    flags = "analyze", case("shapes/by_class.csv"), "-o", "out.xlsx", "--for", "values", "--force"
    out = tbxl.write("out.xlsx", "old")
    out.chmod(0o600)
    tbxl.ok(*flags)
    assert stat.S_IMODE(out.stat().st_mode) == 0o600
    written = out.read_bytes()
    out.chmod(0o400)
    assert "read-only" in tbxl.refused(*flags)
    assert out.read_bytes() == written


@pytest.mark.parametrize(
    ("table", "right", "warned"),
    [
        # The total of a two-by-two table takes two rows.
        (
            "Area,TST,QFT pos,QFT neg/A,Positive,20,5/,Negative,2,23/B,Positive,10,1/,Negative,1,38"
            "/Total,Positive,30,6/,Negative,3,61",
            (36, 100),
            "",
        ),
        # The same people again, at another cut-off.
        (
            "Area,TST (mm),QFT pos,QFT neg/A,≥10,20,5/,<10,2,23/B,≥10,10,1/,<10,1,38"
            "/A,≥5,21,9/,<5,1,19/B,≥5,11,4/,<5,0,35",
            (36, 100),
            "same people",
        ),
        (
            "Sex,Risk,Negative,Positive/M,All,90,10/,Low,60,4/,High,30,6/F,All,80,20",
            (30, 200),
            "",
        ),
        (",Tested,Positive/All subjects,150,30/BCG,70,18/No BCG,60,7", (30, 150), "no group"),
        (
            "Region,Tested,Positive/Total,300,60/Africa,200,50/Guinea,80,20/Asia,100,10",
            (60, 300),
            "only the total",
        ),
        (
            "Area,Tested,Positive/A,200,50/B,100,10/Total,300,59",
            (60, 300),
            "differs from its row of totals",
        ),
        ("Area,Tested,Positive/A,200,50/B,100,10/C,50,7/Country,350,67", (67, 350), ""),
        ("Tested,Positive n (%)/118,4 (3.4)/108,27 (25.0)/226,31 (13.7)", (31, 226), ""),
        # One of three rows may equal the other two by chance.
        ("Area,Tested,Positive/A,100,10/B,50,5/C,50,5", (20, 200), ""),
        (",TST (n = 142),/,positive,negative/Cases,53,6/Others,5,38", (58, 102), ""),
    ],
)
def test_a_papers_table_counts_everybody_once(tbxl, table, right, warned):
    tables = tbxl.tables(tbxl.write("f.csv", table.replace("/", "\n")))
    assert counted(tables) == right
    of_rows = [text for (text,) in tables["Warnings"] if text.startswith("The table")]
    assert [warned in text for text in of_rows] == ([True] if warned else [])


def test_two_tests_side_by_side_are_each_offered(tbxl):
    table = ",TST,,QFT,\n,positive,negative,positive,negative\nA,53,6,50,9\nB,5,38,2,40"
    found = tbxl.outcomes(tbxl.write("f.csv", table))
    assert list(map(counted, found)) == [(58, 102), (52, 101)]


def test_an_id_that_is_a_households_is_offered_as_the_cluster():
    rows = {"id": [1, 1, 2, 2, 3, 3], "age": [40, 7, 35, 9, 51, 4], "mm": [15, 0, 0, 0, 14, 12]}
    with pytest.raises(library.Question, match=r"household, and so a cluster.*cluster='id'"):
        library.survey_report(rows)
