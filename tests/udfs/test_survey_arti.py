import pytest

import tbxl_udfs as udfs
from helpers import down, labelled


def everyone(*arguments, **named):
    return labelled(udfs.SURVEY_ARTI(*arguments, **named))["All"]


@pytest.mark.parametrize(
    "results",
    [
        ["mm", 12, 0, 3, 9, None],
        ["Result", "Positive", "NEG", "négatif", "negativo", "Indeterminate"],
        ["igra", True, False, False, False, None],
    ],
)
def test_results_as_sizes_words_or_flags(results):
    found = everyone(down(results), down(["age", 7, 7, 8, 8, 30]))
    assert (found["Tested"], found["Missing"], found["Prevalence"], found["Mean age"]) == (
        4,
        1,
        0.25,
        8,
    )
    assert "half a year was added" in found["Note"]


@pytest.mark.parametrize(
    ("ages", "mean"), [(7, 7), (down([6.5, 8]), 7.25), (down(["6-7", "6-7"]), 7)]
)
def test_exact_ages_and_groups_gain_nothing(ages, mean):
    assert everyone(down([12, 0]), ages)["Mean age"] == mean


def test_codes_are_asked_about():
    assert "threshold of 1" in udfs.SURVEY_ARTI(down([0, 1, 0, 0]), 8)
    assert everyone(down([0, 1, 0, 0]), 8, None, 1)["Prevalence"] == 0.25


def test_words_and_sizes_do_not_mix():
    assert 'row 2, is "negative"' in udfs.SURVEY_ARTI(down([12, "negative", 0]), 8)
    assert "needs sizes" in udfs.SURVEY_ARTI(down(["pos", "neg"]), 8, "mirror")


def test_groups_ignore_case_sort_naturally_and_keep_the_unlabelled():
    table = udfs.SURVEY_ARTI(
        down([12, 0, 0, 0]), 8, by=down(["Zone 10", "zone 10 ", "Zone 9", None])
    )
    assert [row[:2] for row in table[1:]] == [
        ["All", 4],
        ["Zone 9", 1],
        ["Zone 10", 2],
        ["(blank)", 1],
    ]


def test_a_lone_cluster_is_noted():
    found = everyone(
        down([12, 0, 0, 15]), 8, cluster=down([1, 2, 1, 1]), stratum=down(list("aabb"))
    )
    assert "one cluster (1)" in found["Note"]


def test_taking_half_the_clusters_halves_the_variance():
    given = down([12, 0, 0, 0, 15, 18]), 8
    plain, corrected = (
        everyone(*given, cluster=down([1, 1, 2, 2, 3, 3]), clusters_in_stratum=clusters)
        for clusters in (None, 6)
    )
    assert corrected["Prevalence SE"] ** 2 == pytest.approx(plain["Prevalence SE"] ** 2 / 2)
