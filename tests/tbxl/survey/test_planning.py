import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tbxl.core.errors import InputError
from tbxl.survey.sample_size import arti_sample_size, trend_sample_size
from tbxl.survey.selection import select_clusters


def test_the_hits_fall_at_equal_intervals():
    # An interval of 250 from a start of 100: 100, 350, 600 and 850.
    found = select_clusters([100, 0, 50, 600, 250], 4, 0.4)
    assert found["Hits"] == [1, 0, 0, 2, 1]
    assert found["Probability"] == pytest.approx([0.4, 0, 0.2, 1, 1])
    assert found["Weight"] == pytest.approx([2.5, np.nan, 5, 1, 1], nan_ok=True)


@given(st.lists(st.integers(0, 900), min_size=1).filter(any), st.integers(1, 60), st.floats(0, 1))
def test_every_draw_has_its_number_of_hits_and_each_cluster_its_share(sizes, number, start):
    hits = np.array(select_clusters(sizes, number, start)["Hits"])
    assert hits.sum() == number
    assert (np.abs(hits - number * np.array(sizes) / sum(sizes)) < 1).all()


def test_a_cluster_is_drawn_as_often_as_its_probability_says():
    draws = [select_clusters([10, 70, 30, 290], 3, start / 400) for start in range(400)]
    drawn = np.mean([np.array(draw["Hits"]) > 0 for draw in draws], axis=0)
    assert drawn == pytest.approx(draws[0]["Probability"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([5, None, 5], 2, 0.5), "sizes, row 2, is blank"),
        (([0, 0], 2, 0.5), "sizes"),
        (([5, 5], 1.5, 0.5), "whole number"),
        (([5, 5], 2, 37), "start is 37"),
    ],
)
def test_a_draw_that_cannot_be_made_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        select_clusters(*arguments)


def mirrored(random, people, prevalence):
    """Estimates from many surveys in which half of the infected lie above the mode."""
    return 2 * random.binomial(people, prevalence / 2, 20_000) / people


def test_a_survey_planned_for_the_mirror_has_the_precision_planned():
    people = int(arti_sample_size(0.01, 8, 0.1, method="mirror"))
    risks = 1 - (1 - mirrored(np.random.default_rng(3), people, 1 - 0.99**8)) ** (1 / 8)
    assert np.mean(np.abs(risks - 0.01) < 0.001) == pytest.approx(0.95, abs=0.01)


def test_two_rounds_planned_for_the_mirror_have_the_power_planned():
    random = np.random.default_rng(4)
    people = int(trend_sample_size(0.01, 8, 0.05, 5, method="mirror"))
    one, other = (mirrored(random, people, 1 - (1 - r) ** 8) for r in (0.01, 0.01 * 0.95**5))
    error = np.sqrt((one * (2 - one) + other * (2 - other)) / people)
    assert np.mean(one - other > 1.96 * error) == pytest.approx(0.8, abs=0.01)
