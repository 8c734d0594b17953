"""One row a visit, chosen rows, and codes with names. The limits are R's (survey 4.1)."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import doors
import tbxl as library
import tbxl_udfs as udfs
from helpers import case, down, labelled, shared

NHANES = {"result": "TBDRUIND", "age": "RIDAGEYR", "cluster": "SDMVPSU", "stratum": "SDMVSTRA"}
NHANES["weight"] = "WTMEC2YR"


def report_on(name, **said):
    return library.survey_report(pd.read_csv(case(f"cohorts/{name}.csv")), **said)


def limits(row, name):
    return [row[name], row[f"{name} lower"], row[f"{name} upper"]]


def overall(report):
    return [row for row in report.conversion if not row["Grouping"]]


def counted(report):
    return report.estimates["Positive"][0], report.estimates["Tested"][0]


@pytest.fixture(scope="module")
def nhanes():
    return pd.read_csv(shared("data/nhanes-2011-tb.csv"))


@pytest.mark.parametrize(
    ("name", "tested", "share"),
    [("two_visits", 20, 0.2), ("events", 20, 0.2), ("three_visits", 500, 0.242)],
)
def test_people_are_counted_at_every_door(tbxl, name, tested, share):
    text = case(f"cohorts/{name}.csv").read_text()
    for found in (doors.command(tbxl, text), doors.template(text), doors.python(text)):
        assert (found.tested, found.prevalence) == pytest.approx((tested, share))


def test_an_age_and_a_school_that_are_written_once_hold_for_the_result():
    report = report_on("events")
    assert "in 4 clusters" in report.summary[0]
    assert report.estimates["ARTI"][0] == pytest.approx(1 - 0.8 ** (1 / 8.5))


def test_conversion_and_reversion_over_each_persons_own_intervals():
    report = report_on("three_visits")
    converted, reverted = overall(report)
    assert [(row["Events"], row["People"]) for row in (converted, reverted)] == [
        (85, 373),
        (9, 118),
    ]
    assert limits(converted, "Per year") == pytest.approx([0.12506812, 0.09344687, 0.16636639])
    assert limits(reverted, "Per year") == pytest.approx([0.04053996, 0.01981607, 0.08201107])
    assert "85 converted" in " ".join(report.summary)
    assert f"{500 - 373 - 118} had no second one" in " ".join(report.methods)


@settings(max_examples=5, deadline=None)
@given(st.integers(0, 1000))
def test_the_order_of_the_rows_changes_nothing(seed):
    rows = pd.read_csv(case("cohorts/three_visits.csv")).sample(frac=1, random_state=seed)
    report = library.survey_report(rows)
    assert counted(report) == (121, 500)
    assert overall(report)[0]["Per year"] == pytest.approx(0.12506812)


def test_a_later_visit_can_be_chosen_and_the_age_moves_with_it():
    rows = {"id": [1, 1, 2, 2], "visit": ["baseline", "month 24"] * 2, "mm": [0, 15, 0, 0]}
    rows["age"] = [7, None, 9, None]
    report = library.survey_report(rows, where="visit = month 24")
    assert counted(report) == (1, 2)
    assert report.estimates["Mean age"][0] == pytest.approx(8.5 + 2)
    assert overall(report)[0]["Per year"] == pytest.approx(1 - 0.5**0.5)


def test_without_times_there_is_no_yearly_figure():
    rows = {"id": [1, 1, 2, 2], "visit": [2, 1, 1, 2], "qft": ["pos", "neg", "neg", "neg"]}
    report = library.survey_report(rows)
    assert (counted(report), overall(report)[0]["Share"]) == ((0, 2), 0.5)
    assert np.isnan(overall(report)[0]["Per year"])
    assert "cohort_no_intervals" in [note.code for note in report.warnings]


def test_screening_comes_first_and_an_untimed_exit_does_not_leave_only_the_converters():
    # 1 of 4 converts in the first year. The others come to an exit of unknown time.
    visits = ["Screening", "Visit 2 (month 12)", "Exit"]
    rows = {"id": np.repeat(range(4), 3), "visit": visits * 4}
    report = library.survey_report(rows | {"qft": ["neg", "pos", None] + ["neg"] * 9})
    assert counted(report) == (0, 4)
    assert overall(report)[0]["Per year"] == pytest.approx(1 / 4)


def test_an_id_under_an_unknown_heading_is_asked_about():
    rows = {"barcode": [*"ABCDE"] * 2, "date": ["2019-01-05"] * 5 + ["2020-01-05"] * 5}
    with pytest.raises(library.Question, match="Is it the person"):
        library.survey_report(rows | {"mm": [0, 15] * 5})


def test_an_interval_needs_its_unit(tbxl):
    text = "first,second,{}\n" + "neg,pos,24\nneg,neg,24\n" * 5
    assert "unit" in tbxl.refused("analyze", tbxl.write("f.csv", text.format("interval")))
    paired = labelled(tbxl.tables(tbxl.write("f.csv", text.format("interval_months")))["Paired"])
    assert paired["Conversion per year"]["Estimate"] == pytest.approx(1 - 0.5**0.5)


def test_a_code_in_the_later_column_is_named_by_its_own_row():
    rows = {"qft_month_0 (IU/mL)": [0.02, 0.1, 2.31], "qft_month_12 (IU/mL)": [0.05, 1.9, 997]}
    with pytest.raises(library.Question, match=r"qft_month_12.*row 3"):
        library.survey_report(rows)


def test_every_table_is_of_the_chosen_people():
    rows = pd.DataFrame(
        {"nil": 0.05, "tb1": [0.06, 2.1, 0.3, 0.07] * 10, "age": [6] * 20 + [9] * 20}
    )
    rows["mitogen"] = [9.1] * 30 + [0.1] * 10
    chosen = library.survey_report(rows, where="age < 7")
    alone = library.survey_report(rows[rows["age"] < 7])
    for table in ("igra", "responses"):
        assert str(getattr(chosen, table)) == str(getattr(alone, table))


def test_copies_are_counted_once_and_numbers_within_schools_are_not_copies():
    copied = library.survey_report({"id": [1, 2, 2, 3], "mm": [0, 15, 15, 0]})
    assert counted(copied) == (1, 3)
    assert "of the same person: 1." in " ".join(copied.reading)
    within = {"id": [1, 2, 3] * 2, "school": [*"AAABBB"], "mm": [0, 15, 0, 0, 15, 15]}
    assert counted(library.survey_report(within)) == (3, 6)


@pytest.mark.parametrize(
    ("more", "asked"),
    [
        ("id,mm\n1,0\n2,15\n3,0\n2,0", "neither is later"),
        ("id,visit,mm\n1,month 6,0\n2,month 6,15\n3,month 6,0\n2,recall,0", "which came first"),
        (
            "id,date,mm\n1,2019-01-01,0\n2,2019-01-01,0\n3,2019-01-01,0\n2,2091-01-01,0",
            "years apart",
        ),
        ("id,visit,sex,mm\n1,1,F,0\n2,1,F,15\n3,1,M,0\n2,2,M,0", 'differ in "sex"'),
    ],
)
def test_rows_that_contradict_each_other_are_named(tbxl, more, asked):
    told = tbxl.refused("analyze", tbxl.write("f.csv", more), "--as", "people")
    assert "rows 3 and 5" in told
    assert asked in told


def test_a_wide_file_has_its_clusters_and_the_interval_of_its_headings(tbxl):
    paired = labelled(tbxl.tables(case("cohorts/retest_in_schools.csv"))["Paired"])
    found = [paired["Conversion"][name] for name in ("Estimate", "Lower", "Upper")]
    assert found == pytest.approx([0.2, 0.04836232, 0.55153498])
    assert paired["Conversion per year"]["Estimate"] == pytest.approx(1 - 0.8**0.5)
    converted = overall(report_on("retest_in_schools"))[0]
    assert limits(converted, "Share") == pytest.approx(found)
    assert converted["Per year"] == pytest.approx(1 - 0.8**0.5)


def test_a_verdict_at_baseline_does_not_displace_the_later_sizes(tbxl):
    rows = [["negative", size, 8] for size in (0, 15, 0, 12, 4)] * 4
    rows.insert(0, ["tst_baseline", "tst_12_months", "age"])
    assert udfs.TBXL_SETUP(rows, [["result", None]])[1][2] == "tst_12_months"
    text = "\n".join(",".join(map(str, row)) for row in rows)
    for found in (doors.command(tbxl, text), doors.template(text), doors.python(text)):
        assert (found.tested, found.prevalence) == pytest.approx((20, 2 / 5))


def test_a_retest_with_no_interval_gives_no_yearly_figure(tbxl):
    path = tbxl.write("f.csv", "first,second\n" + "neg,pos\nneg,neg\npos,pos\n" * 5)
    assert not labelled(tbxl.tables(path)["Paired"])["Conversion per year"]["Estimate"]
    assert "--years" in tbxl.ok("analyze", path)


def test_worcesters_retest_by_school():
    rows = pd.read_csv(shared("data/worcester-retest.csv"))
    found = library.retest_report(
        rows["qft_first"], rows["qft_second"], counts=rows["count"], years=2, cluster=rows["school"]
    )
    yearly = vars(found.paired.conversion_per_year).values()
    assert list(yearly) == pytest.approx([0.1415354, 0.1077029, 0.1828717], abs=1e-7)
    for share, of_r in (
        (found.paired.conversion, [0.2630385, 0.2038059, 0.3323013]),
        (found.paired.reversion, [0.0979717, 0.0822075, 0.1163755]),
    ):
        assert list(vars(share).values()) == pytest.approx(of_r, abs=1e-7)
    assert found.by_age["Conversion per year lower"] == [pytest.approx(0.1077029, abs=1e-7)]


def test_a_column_of_years_in_a_cell():
    # 1 of 10 convert in one year, and 19 of 100 in two: both are 10% a year.
    first, second = down(["neg"] * 4), down(["pos", "neg"] * 2)
    table = udfs.PAIRED_RESULTS(
        first, second, None, down([1, 1, 2, 2]), counts=down([1, 9, 19, 81])
    )
    assert labelled(table)["Conversion per year"]["Estimate"] == pytest.approx(0.1)


def test_chosen_rows_are_a_domain_of_the_design(nhanes):
    report = library.survey_report(nhanes, **NHANES, where=["DMDBORN4 = 2", "age >= 25"])
    row = next(iter(report.estimates))
    assert row["Tested"] == 1141
    assert limits(row, "Prevalence") == pytest.approx([0.2173382, 0.1643300, 0.2816817], abs=1e-7)
    assert "keeping those with DMDBORN4 = 2 & age >= 25" in report.summary[0]
    chosen = ((nhanes["DMDBORN4"] == 2) & (nhanes["RIDAGEYR"] >= 25)).sum()
    assert report.flow.rows[1][:2] == ["Outside the conditions", 7821 - chosen]


def test_crossed_groups_with_names_go_through_a_workbook(tbxl):
    flags = [part for role, name in NHANES.items() for part in ("--column", f"{role}={name}")]
    flags += ["--by", "RIAGENDR*DMDBORN4", "--label", "RIAGENDR=1=Men; 2=Women"]
    flags += ["--label", "DMDBORN4=1=US; 2=Abroad", "-o", "r.xlsx", "--for", "libreoffice"]
    for tables in (tbxl.tables(shared("data/nhanes-2011-tb.csv"), *flags), tbxl.tables("r.xlsx")):
        cutoff = [row[1:] for row in tables["Groups"] if {"Method", "Cut-off 10 mm"} & set(row)]
        men = labelled(cutoff)["Men, Abroad"]
        assert men["Tested"] == 721
        assert limits(men, "Prevalence") == pytest.approx(
            [0.1990924, 0.1484736, 0.2616656], abs=1e-7
        )


def test_one_p_value_for_a_whole_grouping(nhanes):
    bands = pd.cut(nhanes["RIDAGEYR"], [5, 14, 24, 44, 64, 99], labels=[*"ABCDE"])
    report = library.survey_report(nhanes.assign(band=bands), **NHANES, by="band")
    crude = next(row for row in report.comparisons if row["Grouping"] == "band")
    assert crude["Grouping p-value"] == pytest.approx(2.57202053e-05, rel=1e-5)


@pytest.mark.parametrize(
    ("said", "told"),
    [
        ({"where": "age"}, "write a heading"),
        ({"where": "__import__('os') = 1"}, "there must be one column"),
        ({"where": "site = C"}, 'nobody has "C". Check its spelling'),
        ({"where": "age > 90"}, "leaves nobody"),
        ({"where": "site > 3"}, "List the values"),
        ({"labels": "sex=Boys"}, "write it as"),
        ({"labels": {"sex": {0: "Boys", 1: "Girls"}}}, "no cell holds 0"),
        ({"labels": "mm=0=None"}, "not a grouping in use"),
        ({"by": "sex*town"}, "there must be one column"),
    ],
)
def test_a_choice_that_cannot_be_followed_says_why(said, told):
    rows = {"mm": [0, 15], "age": [6, 8], "sex": [1, 2], "site": ["A", "Trinidad and Tobago"]}
    assert counted(library.survey_report(rows, where="site = Trinidad and Tobago and age > 5")) == (
        1,
        1,
    )
    with pytest.raises(library.Question, match=told):
        library.survey_report(rows, **said)


@pytest.mark.parametrize(
    ("first", "second", "codes"),
    [
        ("(0=positive, 1=negative)", "(0=positive, 1=negative)", "0101"),
        ("(1=positive, 2=negative)", "(1=negative, 2=positive)", "1221"),
        ("positive", "positive", "1010"),
    ],
)
def test_each_of_two_results_is_read_by_its_own_heading(tbxl, first, second, codes):
    yes, no, yes_later, no_later = codes
    pairs = [(no, no_later)] * 12 + [(no, yes_later)] * 4 + [(yes, yes_later)] * 4
    data = pd.DataFrame(pairs, columns=[f"QFT month 0 {first}", f"QFT month 12 {second}"])
    assert overall(library.survey_report(data))[0]["Share"] == pytest.approx(4 / 16)
    roles = (
        f"--column={role}={name}" for role, name in zip(("first", "second"), data, strict=True)
    )
    paired = labelled(tbxl.tables(tbxl.write("f.csv", data.to_csv(index=False)), *roles)["Paired"])
    assert paired["Conversion"]["Estimate"] == pytest.approx(4 / 16)


def test_a_skin_test_and_an_igra_are_no_conversion():
    data = {"TST (mm)": [0, 0, 15, 0], "T-SPOT (spots)": [0, 14, 30, 1]}
    with pytest.raises(library.Question, match="names another test or unit"):
        library.survey_report(data, result="TST (mm)", later="T-SPOT (spots)")
