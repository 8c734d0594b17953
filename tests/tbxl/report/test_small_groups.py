"""A copy for others shows no small group, and nothing from which one can be worked out."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tbxl
from helpers import case
from tbxl.core.labels import Labels
from tbxl.report.disclosure import to_withhold


def people(**sizes):
    """One grouping with so many people in each group, of whom every other one is positive."""
    groups = [name for name, size in sizes.items() for _ in range(size)]
    return {"site": groups, "igra": [at % 2 == 0 for at in range(len(groups))]}


def shown(data, **settings):
    copy = tbxl.survey_report(data, result="igra", by="site", **settings).without_small_groups()
    return copy.groups["Group"]


@pytest.mark.parametrize(
    ("sizes", "left"),
    [
        ({"a": 5, "b": 50}, ["a", "b"]),
        ({"a": 4, "b": 50}, []),
        ({"a": 1, "b": 50, "c": 20, "d": 30}, ["b", "d"]),
        # Together the two small groups are not small.
        ({"a": 3, "b": 3, "c": 20}, ["c"]),
        ({"a": 2, "b": 2, "c": 20, "d": 30}, ["d"]),
    ],
)
def test_a_small_group_goes_with_the_next_smallest_if_the_total_would_reveal_it(sizes, left):
    assert shown(people(**sizes)) == left


def test_the_user_chooses_how_small():
    data = people(a=4, b=9, c=50)
    assert shown(data, smallest_group=1) == ["a", "b", "c"]
    assert shown(data, smallest_group=10) == ["c"]
    with pytest.raises(tbxl.InputError, match="whole number"):
        shown(data, smallest_group=2.5)


def test_a_few_blank_labels_cost_no_other_group():
    data = people(a=20, b=20, c=2)
    data["site"][-2:] = [None, None]
    copy = tbxl.survey_report(data, result="igra", by="site").without_small_groups()
    assert copy.groups["Group"] == ["a", "b"]
    assert "count in the total but have no row" in copy.on_withheld("groups")[0]


def test_one_child_who_is_the_difference_between_an_area_and_its_schools_is_protected():
    data = people(town=60, country=61) | {"school": [1] * 30 + [2] * 31 + [3] * 20 + [4] * 40}
    found = tbxl.survey_report(data, result="igra", by="site", cluster="school")
    assert found.without_small_groups().cluster_results["Cluster"] == ["1", "2", "4"]


def test_a_total_for_the_population_goes_if_it_has_a_small_group():
    settings = {"result": "igra", "by": "site", "population": {"a": 900, "b": 900, "c": 900}}
    for smallest, is_shown in ((3, True), (5, False)):
        found = tbxl.survey_report(people(a=3, b=60, c=60), smallest_group=smallest, **settings)
        copy = found.without_small_groups()
        assert bool(copy.numbers_infected) == is_shown
        assert ("Standardised to the population" in copy.adjustments["Assumption"]) == is_shown


def test_no_table_of_the_copy_names_the_child_with_hiv():
    found = tbxl.survey_report(pd.read_csv(case("report/group_of_one.csv")), by="hiv_status")
    assert "hiv_status" in found.groups["Grouping"]
    copy = pickle.loads(pickle.dumps(found)).without_small_groups()
    assert "hiv_status" not in " ".join(map(str, vars(copy).values()))
    assert "fewer than 5 people are not shown" in " ".join(copy.text(copy.paper_tables))


def test_a_cohorts_group_with_one_positive_person_shows_no_reversion():
    data = people(a=20, b=20, c=20)
    data["igra"][:20] = [True] + [False] * 19
    data["later"] = [at % 3 == 0 for at in range(60)]
    found = tbxl.survey_report(data, result="igra", later="later", by="site", years=1)
    rows = [(r["Quantity"], r["Group"]) for r in found.without_small_groups().conversion]
    assert ("Conversion", "a") in rows
    assert [group for quantity, group in rows if quantity == "Reversion"] == ["", "c"]


def test_a_second_test_that_few_of_a_group_had_is_blank_there():
    data = people(a=30, b=30, c=30) | {"mm": [0, 15] * 45}
    data["igra"][2:30] = [None] * 28
    found = tbxl.survey_report(data, result="mm", igra="igra", by="site", main_method="cutoff")
    rows = {(r["Group"], r["Method"]): r for r in found.without_small_groups().groups}
    assert rows["a", "Cut-off 10 mm"]["Positive"] == 15
    assert np.isnan([rows[g, "IGRA results"]["Positive"] for g in "ab"]).all()


@given(st.lists(st.sampled_from([0, 1, 2, 4, 6, 15, 40]), min_size=12, max_size=12), st.booleans())
def test_no_combination_of_the_groups_that_are_shown_gives_a_small_one(counts, is_crossed):
    """Twelve cells of sex by district, with districts nested in two provinces."""
    cell, counts = np.arange(12), np.array(counts, dtype=float)
    codes = {"sex": cell % 2, "district": cell // 2, "province": cell // 6}
    codes |= {"crossed": cell} if is_crossed else {}
    groupings = {name: Labels.of(each) for name, each in codes.items()}
    withheld = to_withhold(groupings, counts, 5)
    sets = {(name, k): (each == k) & (counts > 0) for name, each in codes.items() for k in each}
    known = [counts > 0, *(members for key, members in sets.items() if key not in withheld)]
    rank = np.linalg.matrix_rank(np.array(known, dtype=float))
    for key, members in sets.items():
        if 0 < counts @ members < min(5, counts.sum()):
            assert key in withheld
            assert np.linalg.matrix_rank(np.array([*known, members], dtype=float)) > rank
