"""The history of the risk, and reversion in one age curve."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tbxl
import tbxl_udfs as udfs
from helpers import down, labelled, shared
from tbxl.age.counts import age_table
from tbxl.age.history import risk_history
from validation.trends import World

AGES, YEARS = (grid.ravel() for grid in np.meshgrid([5.5, 8.5, 11.5, 14.5], [2000, 2005, 2010]))
# The simulated force of infection in 2010.
RISK = 1 - np.exp(-0.015)


def exact(world, **more):
    return risk_history(1e4 * world.prevalence(AGES, YEARS), 1e4, AGES, YEARS, **more)


def codes(result):
    return [note.code for note in result.notes]


def test_the_dutch_check_values():
    """R's optim, and its quasibinomial glm on the year of birth with age as a factor."""
    data = pd.read_csv(shared("data/netherlands-1966-tuberculin.csv"))
    columns = data.pos, data.tot, data.age + 0.5, data.birthyr + data.age + 0.5
    same_risk, like_ages = risk_history(*columns), risk_history(*columns, age_effect=True)
    assert same_risk.decline.value == pytest.approx(0.140195, abs=1e-6)
    assert same_risk.risk.value == pytest.approx(0.00014132735, rel=1e-5)
    assert same_risk.notes[0].is_doubtful
    assert like_ages.decline.value == pytest.approx(0.11265607, abs=1e-6)
    assert like_ages.lack_of_fit == pytest.approx(4.5430699, rel=1e-5)
    # The glm's standard error on the pooled rows is 0.00883.
    assert like_ages.decline.lower < 1 - np.exp(-0.11952 + 1.96 * 0.00883)


@settings(max_examples=15)
@given(st.floats(-0.08, 0.12), st.sampled_from([0, 0.1, 0.22]), st.booleans())
def test_an_exact_history_is_recovered(decline, reversion, age_effect):
    found = exact(World(decline, reversion), age_effect=age_effect, reversion=reversion)
    assert (found.risk.value, found.decline.value) == pytest.approx((RISK, decline), 2e-3, 2e-4)
    assert not any(note.is_doubtful for note in found.notes)
    years = np.array(found.by_year["Year"])
    force = 0.015 * (1 - decline) ** (years - 2010)
    assert found.by_year["Annual risk"] == pytest.approx(1 - np.exp(-force), rel=5e-3)


@pytest.mark.parametrize("world", [World(0.05, ageing=0.1), World(0.05, reversion=0.2)])
def test_like_ages_are_right_where_age_matters(world):
    assert exact(world, age_effect=True).decline.value == pytest.approx(0.05, abs=0.003)
    assert codes(exact(world))[0] == "history_depends_on_age"


def test_periods():
    before = np.clip(2000 - (YEARS - AGES), 0, AGES)
    infected = 1e4 * (1 - 0.97**before * 0.99 ** (AGES - before))
    cells = [down(column.tolist()) for column in (infected, np.full(12, 1e4), AGES, YEARS)]
    for age_effect in (False, "yes"):
        table = labelled(udfs.RISK_HISTORY(*cells, age_effect, 2000))
        assert table["Risk, 1985.5 to 2000"]["Estimate"] == pytest.approx(0.03, rel=1e-4)
        assert table["Annual risk"]["Estimate"] == pytest.approx(0.01, rel=1e-4)
    assert "after the first birth" in udfs.RISK_HISTORY(*cells, None, 1950)
    assert "fewer periods" in udfs.RISK_HISTORY(*cells, None, down(range(1987, 2010)))


def test_two_surveys_of_one_age_have_the_limits_of_a_ratio_of_hazards():
    p = np.array([0.1, 0.05])
    hazard = -np.log(1 - p)
    error = np.sqrt((p / (1 - p) / 1000 / hazard**2).sum()) / 10
    rate = np.log(hazard[0] / hazard[1]) / 10
    found = risk_history(1000 * p, 1000, 7.5, [2000, 2010]).decline
    assert found.lower == pytest.approx(1 - np.exp(1.959964 * error - rate), rel=1e-4)


def test_splitting_rows_changes_no_estimate_or_limit():
    infected = World(0.05, row_noise=0.2).infected(
        np.random.RandomState(1), AGES, YEARS, AGES * 200
    )
    whole = risk_history(infected, AGES * 200, AGES, YEARS)
    halves = risk_history(*(np.tile(c, 2) for c in (infected / 2, AGES * 100, AGES, YEARS)))
    assert vars(halves.decline) == pytest.approx(vars(whole.decline))
    assert whole.lack_of_fit > 2


def test_data_that_cannot_separate_age_from_time_say_so():
    columns = [229, 333, 1228], 5000, [6.5, 8.5, 13.5], [2010, 2010, 2004]
    assert "history_inseparable" in codes(risk_history(*columns))
    with pytest.raises(tbxl.InputError, match="cannot separate age from time"):
        risk_history(*columns, age_effect=True)


def test_an_age_with_nobody_infected_joins_the_next():
    infected = np.where(AGES == 5.5, 0, 300 * World(0.05).prevalence(AGES, YEARS))
    found = risk_history(infected, np.where(AGES == 5.5, 5, 300), AGES, YEARS, True)
    assert found.decline.value == pytest.approx(0.05, abs=0.005)


@pytest.mark.parametrize("infected", [[0, 0], [9, 0], [0, 9], [100, 100]])
def test_a_history_with_no_finite_answer_is_refused(infected):
    with pytest.raises(tbxl.InputError):
        risk_history(infected, 100, 7.5, [2000, 2010])


@pytest.mark.parametrize("method", ["least-squares", "log-log", "likelihood"])
def test_reversion_in_one_curve(method):
    ages = np.arange(1.5, 15, 2)
    shares = World(0.03, 0.1).prevalence(ages, np.full(len(ages), 2010))
    fit = tbxl.arti_fit(shares, ages, 5000, method, reversion=0.1)
    assert (fit.risk.value, fit.decline.value) == pytest.approx((RISK, 0.03), rel=2e-3)
    assert "10.0% of positive people revert" in fit.notes[-1]
    assert codes(tbxl.arti_fit(shares, ages, 5000, method))[0] == "age_rise_or_reversion"


def test_least_squares_on_one_age_has_binomial_limits():
    fit = tbxl.arti_fit([0.2], [10], [500], "least-squares", decline=0)
    hazard = -np.log(0.8)
    error = np.sqrt(0.2 * 0.8 / 500) / 0.8 / hazard
    assert fit.risk.upper == pytest.approx(1 - np.exp(-hazard / 10 * np.exp(1.959964 * error)))


def test_an_age_table_dates_its_cohorts_and_leaves_out_a_total():
    table = age_table(
        age_group=[(6, 7)] * 4,
        birth_year=[2004, 2004, 2004, 1994],
        tested=[100, 300, 400, 200],
        infected=[4, 16, 20, 20],
    )
    assert table["Survey year"] == pytest.approx([2010.5, 2010.5, np.nan, 2000.5], nan_ok=True)
    clash = age_table(mean_age=6.5, birth_year=[2004], survey_year=2020, tested=9, infected=1)
    assert "does not equal the survey year" in clash["Note"][0]


@pytest.mark.parametrize(
    ("text", "age"), [("6-9(7.8)", 7.8), ("(7.9)", 7.9), ("6-14 (9)", 9), ("15+ (34,2)", 34.2)]
)
def test_a_mean_age_in_brackets(text, age):
    assert udfs.MEAN_AGE(text) == pytest.approx(age)
    assert udfs.RISK_YEAR(2000, text) == pytest.approx(2000 - age / 2)
    assert "outside its group" in udfs.MEAN_AGE("6-9(12)")
