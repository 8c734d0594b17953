"""Readings in classes, or with something left out, must not pass for exact and whole ones."""

import numpy as np
import pytest

import tbxl_udfs as udfs
from helpers import down, labelled, notes
from tbxl_workbook.examples import simulated

# Simulated, with a true prevalence of 10%.
PEOPLE = np.bincount(
    simulated.single_test(simulated.generator(9), 200_000, 0.1, 0.3).astype(int), minlength=40
).tolist()


def test_a_first_class_of_0_to_4_does_not_bias_the_mixture():
    table = down(["0-4", *range(5, 40)]), down([sum(PEOPLE[:5]), *PEOPLE[5:40]])
    fit = udfs.MIXTURE_FIT(*table)
    found = labelled(fit)["Prevalence"]
    assert 0.09 < found["Lower"] < 0.1 < found["Upper"] < 0.11
    assert "under 5 mm" in notes(fit)
    assert "favour" not in notes(udfs.DIGIT_PREFERENCE(*table))


def test_classes_of_2_mm_are_no_lack_of_fit_and_show_no_preference():
    starts = range(0, 40, 2)
    table = down(f"{s}-{s + 1}" for s in starts), down(sum(PEOPLE[s : s + 2]) / 20 for s in starts)
    fit = udfs.MIXTURE_FIT(*table)
    assert labelled(fit)["Prevalence"]["Estimate"] == pytest.approx(0.1, abs=0.002)
    assert "poorly" not in notes(fit)
    assert "classes of 2 mm hide digit preference" in udfs.DIGIT_PREFERENCE(*table)


def test_a_flat_distribution_has_no_mode():
    assert "no clear mode" in udfs.REACTION_MODE(down(range(31)), down([900] + [10] * 30))


def test_a_table_in_wide_classes_is_not_read_back_as_exact_sizes():
    table = udfs.CORRELATION_TABLE(down([0, 0, 9]), down([11, 3, 9]), None, 4)
    assert table[0][1:] == ["0 to 3", "4 to 7", "8 to 11"]
    assert "too wide" in udfs.CONVERSION_RATE(table)


def test_a_20_tu_test_of_a_few_gives_no_rate():
    first, second, people = down([0, 0, 0]), down([0, 0, 24]), down([250, 730, 20])
    fit = udfs.NARAIN_INCIDENCE(first, second, people, 1, down([0, None, 0]))
    assert labelled(fit)["Annual rate, 0-4 mm to 20 TU"]["Estimate"] == ""
    assert "730 had no 20 TU" in notes(fit)


def test_a_third_code_is_named():
    found = labelled(udfs.SURVEY_ARTI(down([0, 1, 2, 0, 1]), 7, None, 1))["All"]
    assert "Codes counted as positive: 1, 2." in found["Note"]


def test_a_share_is_no_number_infected():
    assert "not the proportion" in udfs.ARTI_CI(0.0817, 860, 7)[0][0]
