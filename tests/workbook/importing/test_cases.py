"""Files in the shapes of published ones, through the command."""

import numpy as np
import pandas as pd
import pytest

from helpers import case, labelled, shared
from tbxl_workbook import importing
from tbxl_workbook.importing.request import Request


def main_estimate(tables):
    return next(iter(labelled(tables["Estimates"]).values()))


def flow(tables):
    return {step: people for step, people, _ in tables["Flow"][1:]}


def groups(tables, grouping):
    header, *rows = tables["Groups"]
    method = tables["Estimates"][1][0]
    named = [dict(zip(header, row, strict=True)) for row in rows]
    return {
        row["Group"]: (row["Positive"], row["Tested"])
        for row in named
        if (row["Grouping"], row["Method"]) == (grouping, method)
    }


def column(table, heading):
    return [row[table[0].index(heading)] for row in table[1:] if row[0] != "Note"]


@pytest.mark.parametrize(
    ("name", "flags", "positive", "tested"),
    [
        ("header_from_data_row.csv", [], 3, 20),
        ("float_codes.csv", ["--positive", "1"], 3, 20),
        ("label_on_mm.dta", [], 4, 18),
    ],
)
def test_line_lists(tbxl, name, flags, positive, tested):
    found = main_estimate(tbxl.tables(case(f"files/{name}"), *flags))
    assert (found["Positive"], found["Tested"]) == (positive, tested)
    assert found["Mean age"] > 0


def test_a_surveys_own_headings(tbxl):
    tables = tbxl.tables(case("files/survey_headings.csv"))
    assert groups(tables, "Age") == {"2-4": (2, 10), "5-9": (2, 10)}
    assert groups(tables, "BCG scar") == {"No": (2, 7), "Yes": (2, 13)}


def test_blank_results_are_counted(tbxl):
    tables = tbxl.tables(case("files/blank_results_vanish.csv"), "--column", "result=mm_left_arm")
    assert [flow(tables)[step] for step in ("Listed", "No result recorded", "Read")] == [20, 4, 16]
    assert any("Low coverage: 80%" in text for (text,) in tables["Warnings"])


def test_na_does_not_hide_who_was_not_tested(tbxl):
    found = flow(tbxl.tables(case("files/na_hides_not_tested.csv")))
    assert (found["Not tested"], found["Not read"]) == (3, 1)


def test_the_laboratorys_tubes(tbxl):
    tables = tbxl.tables(case("files/qft_tubes.csv"))
    found = main_estimate(tables)
    assert (found["Positive"], found["Tested"], flow(tables)["Indeterminate"]) == (3, 8, 2)


def test_scars_in_codes_and_in_doubt(tbxl):
    flags = ["--scar-yes", "1", "--scar-no", "2"]
    refusal = tbxl.refused("analyze", case("files/scar_codes.csv"))
    assert " ".join(flags) in refusal
    assert "run:" not in refusal
    found = groups(tbxl.tables(case("files/scar_codes.csv"), *flags), "BCG scar")
    assert found == {"Yes": (3, 8), "No": (1, 8)}
    assert groups(tbxl.tables(case("files/scar_unsure.csv")), "BCG scar")["Doubtful"] == (0, 1)


def test_groups_are_printed(tbxl):
    lines = tbxl.ok("analyze", case("files/by_not_printed.csv"), "--by", "district").splitlines()
    assert any("East" in line and "6/16" in line for line in lines)
    assert any("West" in line and "2/16" in line for line in lines)


@pytest.mark.parametrize(
    ("name", "flags"),
    [("igra_pairs_words.csv", []), ("igra_pairs_as_mm.csv", ["--measure", "IU/mL"])],
)
def test_pairs_of_igras(tbxl, name, flags):
    if flags:
        assert tbxl.refused("analyze", case(f"files/{name}")).split()[-2:] == flags
    found = labelled(tbxl.tables(case(f"files/{name}"), *flags)["Paired"])
    figures = [found[row]["Estimate"] for row in ("Conversion", "Reversion", "Kappa")]
    assert figures == pytest.approx([3 / 10, 1 / 4, 0.391], abs=5e-4)


@pytest.mark.parametrize("name", ["age_by_year.csv", "age_by_birth_year.csv"])
def test_an_age_table_of_several_years(tbxl, name):
    found = labelled(tbxl.tables(case(f"files/{name}"))["Risk history"])
    assert found["Annual decline"]["Estimate"] == pytest.approx(0.1, abs=1e-3)
    assert found["Annual risk"]["Estimate"] == pytest.approx(0.005, abs=1e-4)


def test_ages_from_and_to(tbxl):
    tables = tbxl.tables(case("files/age_min_max.csv"), "--decline", "0")
    assert column(tables["Age curve"], "Age") == [5, 15, 25]
    risk = labelled(tables["Age methods"])["likelihood"]["Annual risk"]
    assert risk == pytest.approx(0.02, abs=5e-5)


def test_an_age_group_with_its_mean(tbxl):
    surveys = tbxl.tables(case("files/age_with_mean.csv"))["Surveys"]
    assert column(surveys, "Mean age") == [7.8, 7.9]
    assert column(surveys, "ARTI") == pytest.approx([0.0159, 0.00801], abs=5e-6)


@pytest.mark.parametrize(
    ("name", "flags", "decline"),
    [("trend_blank_no_reason.csv", [], 0.0513), ("risks_only.csv", ["--units=percent"], 0.0342)],
)
def test_trends_of_sexes_and_of_published_risks(tbxl, name, flags, decline):
    trends = tbxl.tables(case(f"files/{name}"), *flags)["Trends"]
    assert column(trends, "Annual decline") == pytest.approx([decline], abs=5e-5)


def test_a_prevalence_with_its_limits(tbxl):
    surveys = labelled(tbxl.tables(case("files/prevalence_with_limits.csv"))["Surveys"])
    for area, percent in (("Hill", [1.11, 0.75, 1.47]), ("Coast", [0.54, 0.34, 0.75])):
        found = [100 * surveys[area][f"ARTI{part}"] for part in ("", " lower", " upper")]
        assert found == pytest.approx(percent, abs=5e-3)


def test_houben_and_dodds_surveys_need_only_their_units(tbxl):
    tables = tbxl.tables(shared("data/houben-dodd-2016-surveys.csv"), "--units", "percent")
    risks = column(tables["Surveys"], "ARTI")
    assert (len(risks), risks.count(""), risks[:2]) == (37, 2, [0.023, 0.011])


def test_the_dutch_pupils_need_no_flags(tbxl):
    path = shared("data/netherlands-1966-tuberculin.csv")
    found = labelled(tbxl.tables(path)["Risk history"])
    # Roughly, it is how fast the prevalence at 13 falls from one year of birth to the next.
    cohorts = pd.read_csv(path).query("age == 13").groupby("birthyr")[["pos", "tot"]].sum()
    cohorts = cohorts[cohorts.tot > 50_000]
    slope = np.polyfit(cohorts.index, np.log(cohorts.pos / cohorts.tot), 1)[0]
    assert found["Annual decline"]["Estimate"] == pytest.approx(1 - np.exp(slope), abs=0.04)


def test_nhanes_needs_one_answer_and_shows_nobodys_record(tbxl):
    path = shared("data/nhanes-2011-tb.csv")
    refusal = tbxl.refused("analyze", path)
    assert refusal.split()[-2:] == ["--column", "result=TBDRUIND"]
    assert "104236" not in refusal
    assert not any(f"result={tube}" in refusal for tube in ("LBXTBN", "LBXTBM"))
    _, account = importing.read(path, Request(columns={"result": "TBDRUIND"}))
    assert account[1] == (
        'Columns: sex = "RIAGENDR", age = "RIDAGEYR", weight = "WTMEC2YR", cluster = "SDMVPSU", '
        'stratum = "SDMVSTRA", result = "TBDRUIND".'
    )
