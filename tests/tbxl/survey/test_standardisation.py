import numpy as np
import pandas as pd
import pytest

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.survey.estimates import Survey
from tbxl.survey.standardisation import adjust_for_non_response, standardised_prevalence

# 10% of the young are positive, and 30% of the old, half of whom were not read.
SIZES, COUNTS = [12, 0, 12, 0, None], [10, 90, 30, 70, 100]
AGES = ["young", "young", "old", "old", "old"]


def standardised(population, categories=AGES, **options):
    return list(standardised_prevalence(SIZES, categories, population, counts=COUNTS, **options))


@pytest.mark.parametrize(
    "population",
    [
        {"Young": 300, "Old": 100},
        [("old", 0.25), ("young", 0.75), ("ancient", 0), (None, None)],
        pd.Series({"young": 3, "old": 1}, dtype="Int64"),
        pd.DataFrame({"age": ["young", "old"], "people": [3, 1]}),
    ],
)
def test_the_categories_are_weighted_by_the_population(population):
    (found,) = standardised(population)
    # All 300 who were listed are sampling units.
    variance = (0.75**2 * 0.1 * 0.9 + 0.25**2 * 0.3 * 0.7) / 100 * 300 / 299
    assert (found["Prevalence"], found["Prevalence SE"] ** 2) == pytest.approx((0.15, variance))


def test_the_numbers_listed_adjust_for_non_response():
    found = adjust_for_non_response(Survey(SIZES, 8, counts=COUNTS), [Labels.of(AGES)])
    (by_hand,) = standardised({"young": 100, "old": 200})
    assert found.prevalence.value == pytest.approx((10 + 60) / 300)
    assert found.prevalence.upper == pytest.approx(by_hand["Prevalence upper"])


def test_a_class_with_nobody_read_is_counted():
    found = adjust_for_non_response(Survey(SIZES, 8, counts=COUNTS), [Labels.of(list("aabbc"))])
    assert found.prevalence.value == pytest.approx(0.2)
    assert "has a result: 100." in found.notes[-1]


def test_a_population_of_0_and_a_blank_leave_people_out():
    (found,) = standardised({"young": 1, "old": 0}, ["young", "young", None, "old", "old"])
    assert (found["Tested"], found["Prevalence"]) == pytest.approx((100, 0.1))
    assert "no category: 30." in found["Note"]
    assert "their category is 0: 70." in found["Note"]


def test_a_group_that_lacks_a_category_has_no_estimate():
    _, north, south = standardised({"young": 1, "old": 1}, by=list("nnnss"))
    assert north["Prevalence"] == pytest.approx((0.1 + 1) / 2)
    assert np.isnan(south["Prevalence"])
    assert '"young"' in south["Note"]


@pytest.mark.parametrize(
    ("population", "message"),
    [
        ({"young": 1}, 'categories, row 3, is "old": the population has no such'),
        ({"young": 1, "old": 1, "ancient": 1}, 'row 3, is "ancient": nobody'),
        ([("young", 1), ("old", 1), ("Old", 2)], "listed twice"),
        ({"young": 1, "old": None}, "both a category and its number"),
        ({"young": 1, "old": -1}, "row 2, is -1"),
        ({"young": 0, "old": 0}, "has no people"),
        ([1, 2], "two columns"),
    ],
)
def test_a_population_that_does_not_fit_is_refused(population, message):
    with pytest.raises(InputError, match=message):
        standardised(population)
