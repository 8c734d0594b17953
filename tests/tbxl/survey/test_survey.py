import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tbxl
from tbxl_workbook.examples import simulated
from validation import against_survey

DESIGNS = against_survey.designs()
with against_survey.FIXTURE.open() as file:
    R_ANSWERS = list(csv.DictReader(file))


@pytest.mark.parametrize("name", DESIGNS)
@pytest.mark.parametrize("method", ["cutoff", "mirror"])
def test_agreement_with_rs_survey(name, method):
    expected = {
        row["group"]: pytest.approx(
            [float(row[f]) for f in against_survey.FIGURES], rel=0, abs=1e-8
        )
        for row in R_ANSWERS
        if (row["design"], row["method"]) == (name, method)
    }
    assert against_survey.ours(DESIGNS[name], method) == expected


@pytest.mark.parametrize("clustered", [False, True])
def test_counts_stand_for_that_many_rows(clustered):
    columns = np.array([[0, 12, 20, 0, 18, 3], [1, 1, 2, 2, 3, 3], [1, 1, 2, 2, 5, 5]])
    counts = [30, 4, 2, 20, 7, 11]
    found = [
        tbxl.survey_arti(sizes, 8, cluster=cluster if clustered else None, weight=weight, counts=n)[
            0
        ]
        for (sizes, cluster, weight), n in (
            (columns, counts),
            (np.repeat(columns, counts, axis=1), None),
        )
    ]
    assert found[0].prevalence.upper == pytest.approx(found[1].prevalence.upper)


def test_no_positives_get_an_exact_upper_limit():
    (found,) = tbxl.survey_arti(np.zeros(200), 8)
    assert (found.prevalence.lower, found.prevalence.upper) == pytest.approx(
        stats.binomtest(0, 200).proportion_ci()
    )
    assert "No positives" in found.notes[0]


def test_a_group_inside_one_cluster_gets_no_limits():
    _, lone, _ = tbxl.survey_arti(
        [0, 12, 0, 15, 0, 0], 8, cluster=[1, 1, 2, 2, 3, 3], by=list("aabbbb")
    )
    assert lone.prevalence.value == 0.5
    assert np.isnan([lone.prevalence.lower, lone.standard_error]).all()


def test_a_mirror_over_100_percent_is_no_estimate():
    (found,) = tbxl.survey_arti([20, 21, 0], 8, "mirror", 17)
    assert np.isnan(found.prevalence.value)
    assert "over 100%" in found.notes[0]


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"weight": [1, 0, 1]}, "weight, row 2, is 0"),
        ({"weight": [1, 1, -2]}, "weight, row 3, is -2"),
        ({"cluster": ["a", None, "b"]}, "cluster, row 2, is blank"),
    ],
)
def test_a_broken_design_is_refused(design, message):
    with pytest.raises(tbxl.InputError, match=message):
        tbxl.survey_arti([0, 12, np.nan], 8, **design)


def test_the_mixtures_limits_allow_for_the_design():
    survey = simulated.school_survey(simulated.generator(7), 20, 1000, 0.1, 0.3)
    simple, clustered = (
        tbxl.survey_arti(survey.sizes, 8, "mixture", None, cluster, None, survey.weights)[0]
        for cluster in (None, survey.schools)
    )
    assert clustered.prevalence.value == simple.prevalence.value
    assert clustered.prevalence.lower < 0.1 < clustered.prevalence.upper
    assert clustered.standard_error > 2 * simple.standard_error
    assert clustered.prevalence.upper - clustered.prevalence.lower > 4 * clustered.standard_error


@given(st.floats(0.001, 0.5), st.floats(1, 60), st.floats(0, 0.6))
def test_reversion_solves_its_equation(risk, age, reversion):
    force, loss = -np.log1p(-risk), -np.log1p(-reversion)
    prevalence = force / (force + loss) * -np.expm1(-(force + loss) * age)
    if prevalence < 0.9999:
        assert tbxl.arti(prevalence, age, reversion) == pytest.approx(risk)


@pytest.mark.parametrize("age", [8, 10, 12])
def test_reversion_multiplies_the_risk_as_schwalb_found(age):
    high, low = tbxl.arti(0.1, age, [0.222, 0.099]) / tbxl.arti(0.1, age)
    assert 2 < high < 5
    assert 1.45 < low < 2


def test_a_planned_survey_has_the_precision_planned():
    people = tbxl.arti_sample_size(0.01, 8, 0.1, design_effect=2)
    found = tbxl.arti_ci((1 - 0.99**8) * people, people, 8, design_effect=2)
    assert (found.risk_upper - found.risk_lower) / 2 == pytest.approx(0.1 * 0.01, rel=0.01)


def test_two_planned_rounds_have_the_power_planned():
    people = int(tbxl.trend_sample_size(0.01, 8, 0.05, 5, power=0.9))
    prevalences = 1 - (1 - np.array([[0.01], [0.01 * 0.95**5]])) ** 8
    one, other = np.random.default_rng(8).binomial(people, prevalences, (2, 20_000)) / people
    pooled = (one + other) / 2
    assert np.mean(
        one - other > 1.96 * np.sqrt(2 * pooled * (1 - pooled) / people)
    ) == pytest.approx(0.9, abs=0.01)


def test_rogan_gladen():
    assert tbxl.adjust_prevalence(0.2 * 0.9 + 0.8 * 0.05, 0.9, 0.95) == pytest.approx(0.2)
    with pytest.raises(tbxl.InputError, match="false positives alone"):
        tbxl.adjust_prevalence(0.03, 0.9, 0.95)
