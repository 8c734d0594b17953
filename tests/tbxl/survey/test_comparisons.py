import csv
from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import shared
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.tables import limit_columns
from tbxl.survey.estimates import Survey
from tbxl.survey.models.comparison import compare_adjusted, compare_groups, survey_compare
from tbxl.survey.models.risk_and_decline import survey_risk
from tbxl.survey.models.terms import Term
from tbxl.survey.standardisation import standardised_prevalence
from tbxl_workbook.examples import simulated
from validation import against_svyglm

DESIGNS = against_svyglm.designs()
with against_svyglm.FIXTURE.open() as file:
    R_ANSWERS = list(csv.DictReader(file))
PLAIN = DESIGNS["unequal weights"]
RATIOS = ("Prevalence ratio", "Odds ratio", "Risk ratio")


def limits(row, name):
    return [row[column] for column in limit_columns(name)]


def compared(groups=PLAIN["group"], sizes=PLAIN["size"], **options):
    return list(survey_compare(sizes, PLAIN["age"], groups, **options))


def counted(positives, negatives, **options):
    """Groups a, b and so on, of these numbers."""
    groups = list("abcd"[: len(positives)]) * 2
    results = [True] * len(positives) + [False] * len(negatives)
    return list(survey_compare(results, 8, groups, counts=positives + negatives, **options))


@pytest.mark.parametrize("name", DESIGNS)
def test_agreement_with_rs_survey(name):
    found = against_svyglm.ours(DESIGNS[name])
    answers = [row for row in R_ANSWERS if row["design"] == name]
    assert len(answers) == 22
    for row in answers:
        expected = [float(row[figure]) for figure in against_svyglm.FIGURES]
        assert astuple(found[row["quantity"]]) == pytest.approx(expected, 1e-6), row["quantity"]


def test_nhanes_gives_rs_figures():
    people = pd.read_csv(shared("data/nhanes-2011-tb.csv"))
    sizes, ages = people.TBDRUIND, people.RIDAGEYR + 0.5
    born = people.DMDBORN4.map({1: "US", 2: "Abroad"}).astype("category")
    design = {"cluster": people.SDMVPSU, "stratum": people.SDMVSTRA, "weight": people.WTMEC2YR}
    abroad, at_home = survey_compare(sizes, ages, born, "us", **design)
    covariates = people[["RIDAGEYR", "RIAGENDR"]]
    adjusted, _ = survey_compare(sizes, ages, born, "US", adjust_for=covariates, **design)
    for found, expected in [
        (limits(abroad, "Difference"), [0.1830668, 0.1318664, 0.2342672]),
        (limits(abroad, "Prevalence ratio"), [13.42968, 7.674155, 23.50177]),
        (limits(abroad, "Odds ratio"), [16.49439, 9.157449, 29.70967]),
        (limits(adjusted, "Odds ratio"), [17.36184, 9.539108, 31.59975]),
        (limits(abroad, "Risk ratio"), [15.12525, 8.452073, 27.06712]),
        (astuple(survey_risk(sizes, ages, **design).risk), [0.001052046, 0.000731548, 0.001512852]),
    ]:
        assert found == pytest.approx(expected, 1e-6)
    assert "no group: 3." in at_home["Note"]
    bands = np.digitize(ages, [15, 25, 45, 65])
    (standard,) = standardised_prevalence(sizes, bands, dict.fromkeys(range(5), 1), **design)
    assert standard["Prevalence"] == pytest.approx(0.036326, abs=5e-7)


@settings(max_examples=20)
@given(st.lists(st.integers(1, 500), min_size=4, max_size=4))
def test_a_two_by_two_table_gives_the_textbook_measures(cells):
    a, b, c, d = cells
    p, q = a / (a + c), b / (b + d)
    _, row = counted([a, b], [c, d])
    expected = [q - p, q / p, b * c / (a * d), np.log1p(-q) / np.log1p(-p)]
    assert [row[name] for name in ("Difference", *RATIOS)] == pytest.approx(expected, abs=1e-9)
    excludes_one = not row["Odds ratio lower"] <= 1 <= row["Odds ratio upper"]
    assert (row["p-value"] < 0.05) == excludes_one


@pytest.mark.parametrize(("b", "d"), [(57, 3), (59, 1), (4, 1), (29, 1)])
def test_a_small_group_that_is_far_from_the_others_is_not_taken_for_separation(b, d):
    _, row = counted([30, b], [2970, d])
    assert row["Odds ratio"] == pytest.approx(b * 2970 / (30 * d))
    assert row["Risk ratio"] == pytest.approx(np.log(d / (b + d)) / np.log(0.99))


def test_with_no_clusters_each_person_is_a_unit():
    alone, each = (
        compared(cluster=cluster, stratum=PLAIN["year"], adjust_for=PLAIN["home"])[1]
        for cluster in (None, PLAIN["cluster"])
    )
    assert alone == pytest.approx(each)


def test_the_reference_turns_the_ratios_over():
    (_, b), (a, _) = compared(), compared(reference=" B")
    assert 1 / np.array(limits(a, "Risk ratio"))[[0, 2, 1]] == pytest.approx(
        limits(b, "Risk ratio")
    )


def test_a_group_with_no_positives_has_an_exact_limit_and_spoils_no_other():
    _, b, c = counted([20, 40, 0], [80, 60, 5])
    assert b["Odds ratio"] == pytest.approx((40 / 60) / (20 / 80))
    assert np.isnan([c[name] for name in (*RATIOS, "p-value")]).all()
    # None of 5 allows up to 52%, so a prevalence above the reference's is not ruled out.
    assert c["Difference upper"] == pytest.approx(-0.2 + np.hypot(0.52, 0.08), abs=0.005)
    assert 'No positives in "c"' in c["Note"]


@pytest.mark.parametrize(
    ("positives", "negatives", "difference"),
    [
        ([0, 9], [50, 41], 0.18),
        ([0, 0], [50, 50], 0),
        ([0, 50], [50, 0], 1),
        ([9, 50], [41, 0], 0.82),
    ],
)
def test_groups_that_are_all_alike_give_a_difference_and_no_odds(positives, negatives, difference):
    _, row = counted(positives, negatives)
    assert row["Difference"] == pytest.approx(difference)
    assert row["Difference lower"] < row["Difference upper"]
    assert np.isnan([row["Odds ratio"], row["Risk ratio"], row["Prevalence ratio upper"]]).all()


@pytest.mark.parametrize("as_number", [False, True])
def test_a_covariates_category_with_no_positives_tells_nothing(as_number):
    clear = (PLAIN["size"] < 10) & (PLAIN["home"] == "farm")
    _, adjusted = compared(adjust_for=clear if as_number else np.where(clear, "yes", "no"))
    _, without = compared(sizes=np.where(clear, np.nan, PLAIN["size"]))
    assert [adjusted[name] for name in RATIOS] == pytest.approx([without[name] for name in RATIOS])


def test_separation_gives_no_odds_ratio():
    _, row = compared(adjust_for=PLAIN["size"])
    assert np.isnan([row["Odds ratio"], row["Risk ratio"], row["p-value"]]).all()
    assert "Some ratios are blank" in row["Note"]


def test_a_covariate_that_repeats_another_changes_nothing():
    _, once = compared(adjust_for=PLAIN["age"])
    reference, twice = compared(adjust_for={"age": PLAIN["age"], "born": 1e9 - 365 * PLAIN["age"]})
    assert twice == pytest.approx(once)
    assert "repeat other columns: born." in reference["Note"]


def test_a_group_is_not_compared_across_what_is_adjusted_for():
    _, town, village = compared(PLAIN["home"], adjust_for=PLAIN["home"] == "town")
    assert np.isnan(town["Difference"])
    assert "No comparison" in town["Note"]
    assert village == pytest.approx(compared(PLAIN["home"])[2])


def test_more_parameters_than_degrees_of_freedom_give_no_limits():
    _, row = compared(cluster=np.arange(960) % 4, adjust_for=[PLAIN["age"], PLAIN["home"]])
    assert "parameters (5) than the design has degrees of freedom (3)" in row["Note"]
    assert row["Odds ratio"] > 0
    assert np.isnan([row["Difference lower"], row["Odds ratio upper"], row["p-value"]]).all()


@pytest.mark.parametrize(
    ("clusters", "note"),
    [(1, "There is no confidence interval"), (3, "Doubtful:"), (6, '"b" comes from about 6')],
)
def test_a_group_in_few_clusters_says_so(clusters, note):
    cluster = np.arange(960) % 40
    _, row = compared(np.where(cluster < clusters, "b", "a"), cluster=cluster)
    assert row["Note"].startswith(note)
    assert np.isnan(row["p-value"]) == (clusters == 1)


def test_those_left_out_are_counted():
    groups, home, ages = (pd.Series(PLAIN[name]) for name in ("group", "home", "age"))
    groups[:3], home[2:7], ages[6:9] = None, None, np.nan
    reference, row = survey_compare(PLAIN["size"], ages, groups, adjust_for=home.astype("string"))
    assert reference["Tested"] + row["Tested"] == 960 - 7
    for count in ("no group: 3.", "adjusted for is blank: 4.", "no age above 0: 2."):
        assert count in reference["Note"]


def test_every_way_of_giving_covariates_is_the_same():
    frame = pd.DataFrame({"age": PLAIN["age"], "year": PLAIN["year"].astype(str)})
    coded = [frame.age.astype("Float64"), pd.Series(PLAIN["year"], dtype="category")]
    for form in (frame.to_dict("list"), frame.to_numpy(), frame.to_numpy().tolist(), coded):
        assert compared(adjust_for=form)[1] == pytest.approx(compared(adjust_for=frame)[1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reference": "z"}, 'reference is "z": .* such as a and b'),
        ({"groups": ["a"] * 960}, "two groups"),
        ({"groups": ["a", "b"]}, "equal length"),
        ({"groups": range(960)}, "960 categories"),
        ({"adjust_for": [1, 2, 3]}, "give 960 values"),
        ({"adjust_for": [*range(959), "old"]}, 'row 960, is "old"'),
        ({"method": "probit"}, "method"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        compared(**options)


def test_one_model_serves_every_grouping():
    survey = Survey(PLAIN["size"], PLAIN["age"])
    group, home = Labels.of(PLAIN["group"]), Labels.of(PLAIN["home"])
    found = compare_adjusted(survey, {"Group": group, "Home": home}, {"Home": "town"})["Home"]
    terms = [Term.of("Group", group), Term.of("age", PLAIN["age"])]
    alone = compare_groups(survey, home, "town", adjust_for=terms)
    assert astuple(found.rows[0].odds_ratio) == pytest.approx(astuple(alone.rows[0].odds_ratio))


@pytest.mark.parametrize("method", ["mirror", "mixture"])
def test_cross_reactions_do_not_dilute_a_ratio(method):
    random = simulated.generator(5)
    sizes = np.r_[*(simulated.single_test(random, 20_000, p, 0.6) for p in (0.05, 0.15))]
    _, row = survey_compare(sizes, 8, np.repeat(["a", "b"], 20_000), method=method)
    assert row["Prevalence ratio lower"] < 3 < row["Prevalence ratio upper"] < 3.7
