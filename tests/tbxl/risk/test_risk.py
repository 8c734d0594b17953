import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tbxl


@pytest.mark.parametrize(("infected", "tested"), [(0, 50), (46, 860), (20, 20)])
def test_limits_are_wilsons(infected, tested):
    wilson = stats.binomtest(infected, tested).proportion_ci(0.9, "wilson")
    limits = tbxl.arti_ci(2 * infected, 2 * tested, 8, design_effect=2, level=0.9)
    assert (limits.prevalence_lower, limits.prevalence_upper) == pytest.approx(wilson)
    assert limits.risk_upper == pytest.approx(1 - (1 - wilson.high) ** (1 / 8))


@given(st.floats(0, 0.999), st.floats(0.5, 90))
def test_expected_prevalence_undoes_arti(prevalence, age):
    assert tbxl.expected_prevalence(tbxl.arti(prevalence, age), age) == pytest.approx(prevalence)


def test_a_decline_adds_up_the_higher_force_of_past_years():
    back = (np.arange(10_000) + 0.5) / 1000
    force = -np.log(1 - 0.02) / (1 - 0.05) ** back
    assert tbxl.expected_prevalence(0.02, 10, 0.05) == pytest.approx(
        1 - np.exp(-force.sum() / 1000)
    )


def test_weighted_slope_is_least_squares():
    risks, years, weights = [0.04, 0.035, 0.01], [1960, 1971, 1980], np.array([1, 9, 4])
    slope = np.polyfit(years, np.log(risks), 1, w=np.sqrt(weights))[0]
    assert tbxl.trend_slope(risks, years, weights) == pytest.approx(1 - np.exp(slope))


def test_two_surveys_fit_exactly_with_delta_method_limits():
    infected, tested, age = np.array([31, 46]), np.array([326, 860]), np.array([7.5, 8.5])
    fit = tbxl.trend_fit(infected, tested, age, [1964.3, 1984.5])
    p = infected / tested
    risk = 1 - (1 - p) ** (1 / age)
    span = (1984.5 - 8.5 / 2) - (1964.3 - 7.5 / 2)
    log_risk_se = np.sqrt(p * (1 - p) / tested) * (1 - risk) / (age * (1 - p) * risk)
    rate, reach = np.log(risk[0] / risk[1]) / span, 1.959964 * np.hypot(*log_risk_se) / span
    assert fit.decline.value == pytest.approx(1 - np.exp(-rate))
    assert fit.decline.lower == pytest.approx(1 - np.exp(reach - rate), rel=1e-5)
    assert fit.latest_risk.value == pytest.approx(risk[1])
    assert fit.halving_time.value == pytest.approx(np.log(2) / rate)


def test_trend_limits_cover_a_simulated_decline():
    random = np.random.default_rng(1)
    years = np.array([1990, 1995, 2000, 2005, 2010])
    prevalence = 1 - (1 - 0.02 * 0.95 ** (years - 1990)) ** 8
    fits = [tbxl.trend_fit(random.binomial(2000, prevalence), 2000, 8, years) for _ in range(400)]
    assert 0.93 <= np.mean([f.decline.lower < 0.05 < f.decline.upper for f in fits]) <= 0.99


def test_scatter_widens_the_limits():
    steady, scattered = (
        tbxl.trend_fit(infected, 2000, 8, [1990, 1995, 2000, 2005])
        for infected in ([300, 250, 208, 173], [340, 190, 270, 140])
    )
    assert scattered.lack_of_fit_p < 0.001
    widths = [fit.decline.upper - fit.decline.lower for fit in (steady, scattered)]
    assert widths[1] > 3 * widths[0]


@pytest.mark.parametrize("infected", [[0, 0], [5, 0], [0, 5], [100, 100]])
def test_a_trend_with_no_finite_answer_is_refused(infected):
    with pytest.raises(tbxl.InputError):
        tbxl.trend_fit(infected, 100, 8, [1990, 2000])
