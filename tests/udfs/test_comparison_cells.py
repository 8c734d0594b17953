import numpy as np
import pytest

from helpers import down, labelled, notes
from tbxl_udfs import SELECT_CLUSTERS, STANDARDISED_PREVALENCE, SURVEY_COMPARE, SURVEY_RISK

# In both homes the odds are twice as high in b, which has more of its people in town.
ROWS = [
    (size, group, home, count)
    for group, home, positive, negative in [
        ("a", "farm", 10, 100),
        ("a", "town", 10, 20),
        ("b", "farm", 4, 20),
        ("b", "town", 50, 50),
    ]
    for size, count in ((15, positive), (0, negative))
]
SIZES, GROUPS, HOMES, COUNTS = map(list, zip(*ROWS, strict=True))


def whole_column(heading, values):
    return down([heading, *values, None, None])


def compared(adjust_for):
    columns = whole_column("mm", SIZES), 8, whole_column("Group", GROUPS)
    return SURVEY_COMPARE(*columns, adjust_for=adjust_for, counts=whole_column("n", COUNTS))


def beside(*columns):
    return [[cell for (cell,) in row] for row in zip(*columns, strict=True)]


HOME, EMPTY = whole_column("Home", HOMES), whole_column(None, [None] * 8)
CODED = whole_column("Town", [1.0 * (home == "town") for home in HOMES])


@pytest.mark.parametrize("adjust_for", [HOME, CODED, beside(EMPTY, HOME), beside(CODED, HOME)])
def test_covariates_lose_their_headings_and_blanks_with_the_rest(adjust_for):
    assert labelled(compared(adjust_for))["b"]["Odds ratio"] == pytest.approx(2)


def test_the_note_says_how_each_covariate_entered():
    note = labelled(compared(beside(CODED, HOME)))["a"]["Note"]
    assert "column 1 (as a number) and column 2 (2 categories)" in note


def test_an_error_among_the_covariates_is_refused_with_its_row():
    broken = whole_column("Age", [6, 7, "#DIV/0!", 6, 7, 8, 9, 9])
    assert compared(beside(HOME, broken)).startswith("#TBXL! adjust_for, row 4,")


def test_a_word_among_many_numbers_makes_no_categories():
    found = SURVEY_COMPARE(
        down([0, 15] * 10), 8, down(list("aabb") * 5), adjust_for=down([*range(19), "adult"])
    )
    assert found.startswith('#TBXL! adjust_for, row 20, is "adult": the column mixes')


def test_whole_ages_gain_half_a_year_and_rounds_give_a_decline():
    found = SURVEY_RISK(
        down([15, 0, 15, 0]),
        down([7] * 4),
        survey_years=down([2000, 2000, 2010, 2010]),
        counts=down([200, 800, 100, 900]),
    )
    rows = labelled(found)
    assert rows["Annual risk"]["Estimate"] == pytest.approx(1 - 0.9 ** (1 / 7.5))
    assert rows["Annual decline"]["Estimate"] == pytest.approx(
        1 - (np.log(0.9) / np.log(0.8)) ** 0.1
    )
    assert "half a year" in notes(found)


def standardised(population):
    return STANDARDISED_PREVALENCE(down(SIZES), down(HOMES), population, counts=down(COUNTS))


def test_a_population_may_have_a_heading_a_total_and_blanks():
    table = [["Home", "People"], ["Farm", 3000], ["Town", "1 000"], ["Total", 4000], [None, None]]
    expected = 0.75 * 14 / 134 + 0.25 * 60 / 130
    assert labelled(standardised(table))["All"]["Prevalence"] == pytest.approx(expected)


def test_a_fault_in_the_population_names_its_row():
    found = standardised([["Home", "People"], ["Farm", 3], ["Town", 1], ["City", 1]])
    assert found.startswith('#TBXL! population, row 4, is "City"')


def test_selected_clusters_stand_beside_a_column_with_a_heading():
    found = SELECT_CLUSTERS(whole_column("Roll", [100, 300, 200, 400]), 2, "50%")
    assert [row[2] for row in found] == ["Hits", 0, 1, 0, 1]
