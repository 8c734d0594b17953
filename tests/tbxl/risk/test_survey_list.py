"""Lists of surveys: each row's figures, and each area's trend."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tbxl
from tbxl.age.area_levels import area_levels
from tbxl.risk.area_trends import area_trends
from tbxl.risk.survey_list import survey_risks
from tbxl.risk.trend_sentences import trend_summary
from validation import trends as simulation

TWO = {"survey_year": [2000.5, 2010.5], "mean_age": 7.5, "tested": 1000, "infected": [100, 50]}
SEXES = {
    "survey_year": [2000.5, 2000.5, 2010.5, 2010.5],
    "sex": ["F", "M", "F", "M"],
    "mean_age": 7.5,
    "tested": 1000,
    "infected": [80, 90, 48, 54],
}


def risk(prevalence, age=7.5):
    return 1 - (1 - prevalence) ** (1 / age)


def trend(columns):
    (row,) = area_trends(survey_risks(columns))
    return row


def test_a_data_frame_with_its_own_headings_and_nullable_columns():
    frame = pd.DataFrame(
        {
            "place": pd.Categorical(["North", "north ", None]),
            "year": [2000.5, 2010.5, np.nan],
            "age_group": [(5, 10), (5, 10), None],
            "n": pd.array([1000, 1000, None], "Int64"),
            "infected": pd.array([100, 50, None], "Int64"),
        }
    )
    surveys = survey_risks(frame, area="place", survey_year="year", tested="n").to_frame()
    (row,) = area_trends(surveys)
    assert (row["Area"], row["Surveys"]) == ("North", 2)
    assert row["Annual decline"] == pytest.approx(1 - (risk(0.05) / risk(0.1)) ** 0.1)
    with pytest.raises(tbxl.InputError, match='tested is "N": there is no such column'):
        survey_risks(frame, tested="N")


@given(st.integers(1, 400), st.integers(1, 400), st.floats(1, 5))
def test_limits_carry_all_that_the_counts_say(early, late, effect):
    counted = TWO | {"infected": [early, late], "design_effect": effect}
    table = survey_risks(counted)
    for name, role in (("Prevalence", "prevalence"), ("ARTI", "risk")):
        limits = {side: table[f"{name} {side}"] for side in ("lower", "upper")}
        copied = {"survey_year": TWO["survey_year"], "mean_age": 7.5, role: table[name], **limits}
        assert survey_risks(copied)["Effective size"] == pytest.approx([1000 / effect] * 2)
        assert trend(copied)["Decline lower"] == pytest.approx(trend(counted)["Decline lower"])


def test_given_limits_are_of_95_percent_whatever_the_level():
    wide, narrow = (tbxl.arti_ci(80, 1000, 7.5, level=level) for level in (0.95, 0.9))
    limits = {"lower": wide.prevalence_lower, "upper": wide.prevalence_upper}
    (row,) = survey_risks(mean_age=7.5, prevalence=0.08, **limits, level=0.9)
    assert row["ARTI upper"] == pytest.approx(narrow.risk_upper)


def test_limits_beside_counts_that_can_only_be_the_risks():
    (row,) = survey_risks(mean_age=7.5, tested=1000, infected=80, lower=0.008, upper=0.015)
    assert (row["ARTI lower"], row["ARTI upper"]) == pytest.approx((0.008, 0.015))
    assert row["Note"].code == "limits_of_risk"


def test_published_risks_with_no_age_give_a_trend_on_their_survey_years():
    row = trend({"survey_year": [2000, 2010], "risk": [0.02, 0.01], "tested": 5000})
    assert row["Annual decline"] == pytest.approx(1 - 0.5**0.1)
    assert np.isnan([row["Latest risk year"], row["Risk lower"], row["Decline lower"]]).all()
    assert "no age" in row["Note"]


def test_sexes_are_pooled_and_their_total_is_not_counted_twice():
    pooled = trend(SEXES)
    assert survey_risks(SEXES)["ARTI"][::2] == pytest.approx([risk(0.085), risk(0.051)])
    assert pooled["Annual decline"] == pytest.approx(0.0513, abs=5e-5)
    assert pooled == pytest.approx(trend(TWO | {"tested": 2000, "infected": [170, 102]}))
    with_total = {
        "survey_year": [*SEXES["survey_year"], 2010.5],
        "sex": [*SEXES["sex"], "M and F"],
        "tested": [1000] * 4 + [2000],
        "infected": [*SEXES["infected"], 102],
    }
    assert trend(SEXES | with_total) == pytest.approx(pooled)


def test_sexes_are_pooled_within_an_age_alone():
    table = survey_risks(SEXES | {"survey_year": 2000, "mean_age": [6.4, 6.6, 7.5, 7.5]})
    assert table["Mean age"][::2] == pytest.approx([6.5, 7.5])


@pytest.mark.parametrize(
    ("fault", "named"),
    [
        ({"infected": 5000}, "infected is 5000"),
        ({"infected": None}, "infected is blank"),
        ({"mean_age": None}, "mean_age is blank"),
        ({"survey_year": 15}, "survey_year is 15"),
        ({"lower": 0.02}, "upper is blank"),
        ({"lower": 0.2, "upper": 0.3}, "outside these limits"),
    ],
)
def test_a_row_that_cannot_be_used_is_named_and_the_rest_go_on(fault, named):
    third = {"survey_year": 2015.5, "mean_age": 7.5, "tested": 1000, "infected": 30} | fault
    frame = pd.concat([pd.DataFrame(TWO).astype(object), pd.DataFrame([third], dtype=object)])
    assert named in survey_risks(frame)["Note"][2]
    assert trend(frame)["Fitted decline"] == pytest.approx(trend(TWO)["Fitted decline"])
    assert "left out as unusable: 1" in trend(frame)["Note"]


@pytest.mark.parametrize(
    ("years", "ages", "cause"),
    [
        ([2010, 2020], [7.5, 17.5], "mean ages run from 7.5 to 17.5"),
        ([2019, 2021], [7, 12.5], "belongs to an earlier year"),
        ([2019, 2020], [7, 7], "only 1.0 apart"),
    ],
)
def test_surveys_that_cannot_show_a_trend_are_given_none(years, ages, cause):
    row = trend(TWO | {"area": "A", "survey_year": years, "mean_age": ages})
    assert np.isnan([row["Annual decline"], row["Fitted decline"]]).all()
    assert row["Note"].is_doubtful
    assert cause in row["Note"]
    assert tbxl.trend_fit([100, 50], 1000, ages, years).notes[0] == row["Note"]


@pytest.mark.parametrize(
    ("criteria", "doubtful"),
    [(["10 mm", "12 mm"], True), (["10", "≥ 10mm"], False), (["10 mm+", None], False),
     (["Mirror", "mirror"], True)],
)  # fmt: skip
def test_criteria(criteria, doubtful):
    assert trend(TWO | {"criterion": criteria})["Note"].startswith("Doubtful:") == doubtful


def test_a_blank_design_effect_is_named():
    assert "design effect of 1 is assumed" in trend(TWO)["Note"]
    assert "design effect of 1 is assumed" not in trend(TWO | {"design_effect": 1})["Note"]


@given(
    st.lists(
        st.tuples(
            st.sampled_from("AB"),
            st.sampled_from([None, 2000, 2001, 2010]),
            st.sampled_from([None, 7, 12]),
            st.sampled_from([None, 100]),
            st.sampled_from([None, 0, 5, 100, 500]),
            st.sampled_from([None, 0.01]),
            st.sampled_from([None, "F", "M"]),
        ),
        min_size=1,
        max_size=6,
    )
)
def test_every_empty_result_has_a_reason(rows):
    roles = "area", "survey_year", "mean_age", "tested", "infected", "risk", "sex"
    surveys = survey_risks(dict(zip(roles, map(list, zip(*rows, strict=True)), strict=True)))
    assert all(row["Note"] for row in surveys if np.isnan(row["ARTI lower"]))
    trends = area_trends(surveys)
    assert set(trends["Area"]) == {row[0] for row in rows}
    assert all(
        row["Note"] for row in trends if np.isnan(row["Annual decline"] + row["Decline lower"])
    )


def test_the_summary_counts_the_areas_that_fell():
    columns = {"area": list("AABBCC"), "survey_year": [2000, 2010] * 3}
    surveys = survey_risks(TWO | columns | {"infected": [100, 50, 50, 100, 70, 70]})
    assert "fell in 1 and rose in 1. In 1 " in trend_summary(area_trends(surveys))[1]


def test_levels_from_a_data_frame():
    rows = [(area, age, 1 - 0.9 ** (k * age)) for area, k in (("A", 1), ("B", 3)) for age in (1, 2)]
    frame = pd.DataFrame(rows, columns=["region", "age", "prevalence"])
    assert area_levels(frame, area="region").levels["k"] == pytest.approx([0.5, 1.5])


def test_the_simulations_truth_is_the_closed_form():
    found = simulation.World(reversion=0.1).prevalence(np.array([8.0]), np.array([2010.0]))
    both = 0.015 - np.log(0.9)
    assert found == pytest.approx(0.015 / both * (1 - np.exp(-8 * both)), rel=1e-5)
