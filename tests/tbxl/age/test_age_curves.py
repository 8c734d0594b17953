import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import tbxl
from tbxl_workbook.examples.papers import TRANSKEI

_, AGES, TESTED, UNINFECTED = (np.array(column) for column in zip(*TRANSKEI, strict=True))
P = 1 - UNINFECTED


def model(ages, risk, decline):
    force, s = -np.log(1 - risk), -np.log(1 - decline)
    return 1 - np.exp(-force * (np.exp(s * ages) - 1) / s)


def test_the_transkei_check_values():
    squares = tbxl.arti_fit(P, AGES)
    assert squares.sum_of_squares == pytest.approx(119.1, abs=0.05)
    assert squares.risk.value == pytest.approx(0.063, abs=5e-4)
    decline = tbxl.arti_fit(P, AGES, TESTED).decline
    assert (decline.value, decline.lower, decline.upper) == pytest.approx(
        (0.02, -0.029, 0.063), abs=5e-4
    )
    assert tbxl.arti_fit(P, AGES, method="log-log").sum_of_squares < 1.5 * 119.1


def test_the_limits_of_the_risk_are_where_the_profile_falls_by_chi_squared():
    def deviance(risk, decline):
        fitted = model(AGES, risk, decline)
        return -2 * TESTED @ (P * np.log(fitted) + (1 - P) * np.log(1 - fitted))

    fit = tbxl.arti_fit(P, AGES, TESTED)
    for limit in (fit.risk.lower, fit.risk.upper):
        best = optimize.minimize_scalar(lambda d, r=limit: deviance(r, d), bounds=(-0.2, 0.2)).fun
        assert best - deviance(fit.risk.value, fit.decline.value) == pytest.approx(
            stats.chi2.ppf(0.95, 1), abs=1e-3
        )


@pytest.mark.parametrize("method", ["least-squares", "log-log", "likelihood"])
@given(st.floats(0.001, 0.05), st.floats(0.005, 0.12), st.sampled_from([1, -1]))
def test_every_method_recovers_an_exact_curve(method, risk, change, sign):
    fit = tbxl.arti_fit(model(AGES, risk, sign * change), AGES, TESTED, method)
    assert (fit.risk.value, fit.decline.value) == pytest.approx((risk, sign * change), rel=1e-4)


def test_a_given_decline_is_held():
    fit = tbxl.arti_fit([0.2], [10], [500], decline=0)
    assert (fit.risk.value, fit.decline.value) == pytest.approx((1 - 0.8**0.1, 0))
    assert fit.risk.lower < fit.risk.value < fit.risk.upper


def test_prevalences_of_0_and_1_are_fitted_or_refused_by_row():
    curve = [0, 0.3, 0.8, 1], [0.5, 4, 12, 40]
    assert 0 < tbxl.arti_fit(*curve, 50).risk.value < 0.2
    with pytest.raises(tbxl.InputError, match="row 1, is 0"):
        tbxl.arti_fit(*curve, method="log-log")
    assert tbxl.arti_by_age(*curve)[[0, 3]].tolist() == [0, 1]
    with pytest.raises(tbxl.InputError, match="row 4, is 1"):
        tbxl.arti_by_age(*curve, "exponential")


@pytest.mark.parametrize("tested", [None, 100])
@pytest.mark.parametrize(
    ("prevalences", "ages"),
    [([0.3, 0.2, 0.1], [2, 6, 10]), ([0, 0, 0.2], [2, 6, 10]), ([0, 0], [2, 6]), ([0.1], [5])],
)
def test_a_curve_with_no_best_fit_is_refused(prevalences, ages, tested):
    with pytest.raises(tbxl.InputError):
        tbxl.arti_fit(prevalences, ages, tested)


def test_ages_may_be_out_of_order_but_not_repeated():
    assert tbxl.arti_by_age([0.4, 0.2], [2, 1]) == pytest.approx([0.25, 0.2])
    with pytest.raises(tbxl.InputError, match="row 3, is 1: that age appears twice"):
        tbxl.arti_by_age([0.2, 0.4, 0.3], [1, 2, 1])


@given(st.lists(st.floats(0, 0.3), min_size=1, max_size=20))
def test_risks_to_a_curve_and_back(risks):
    assert tbxl.arti_by_age(tbxl.age_curve(risks), np.arange(len(risks)) + 1) == pytest.approx(
        risks, abs=1e-9
    )


@pytest.mark.parametrize("age", [3, 12, 19])
def test_nyboes_curve_is_the_integral_of_its_force(age):
    def force(x):
        return (0.02 + 0.002 * x) * (2 - max(12 - age + x, 0) / 12)

    expected = 1 - np.exp(-integrate.quad(force, 0, age)[0])
    assert tbxl.nyboe_curve(age, 0.02, 0.002, 2, -1 / 12, 12) == pytest.approx(expected)


def test_cohorts_give_the_recent_risk_whatever_went_before():
    ages = np.array([1.5, 4.5, 7.5, 10.5])
    # 4% a year until the first survey, and 1% in the five years since.
    later = 1 - 0.96 ** np.maximum(ages - 5, 0) * 0.99 ** np.minimum(ages, 5)
    assert tbxl.cohort_arti(1 - 0.96**ages, later, ages, 5).risks == pytest.approx([0.01] * 4)


def test_levels_of_proportional_areas():
    q = np.array([0.95, 0.8, 0.6])
    reference = tbxl.nyboe_reference(np.column_stack([1 - q, 1 - q**3]))
    assert reference == pytest.approx(1 - q**2)
    assert tbxl.nyboe_level(1 - q**3, reference) == pytest.approx(1.5)


def test_the_moving_average_keeps_its_ends():
    smooth = tbxl.smooth_prevalence([0.1, 0.5, 0.3], [1, 2, 3], "moving-average")
    assert smooth == pytest.approx([0.1, 0.3, 0.3])
