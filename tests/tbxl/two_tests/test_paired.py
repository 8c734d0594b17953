"""Two results on each person."""

from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tbxl_udfs as udfs
from helpers import case, down, labelled, notes, shared
from tbxl import InputError
from tbxl.two_tests.paired import paired_results

FIRST, SECOND = [False, False, True, True], [False, True, False, True]


def test_nhanes_agrees_with_r():
    people = pd.read_csv(shared("data/nhanes-2011-tb.csv"))
    igra = people.LBXTBIN.map({1: "positive", 2: "negative", 3: "indeterminate"}).astype("category")
    design = people.SDMVPSU, people.SDMVSTRA, people.WTMEC2YR
    found = paired_results(people.TBDRUIND, igra, None, None, *design)
    # R's survey 4.1: svykappa with confint(df = degf), and svyciprop(method = "xlogit").
    assert astuple(found.kappa) == pytest.approx((0.3928944952, 0.3276330751, 0.4581559152))
    assert found.kappa_se == pytest.approx(0.03093228658)
    assert astuple(found.conversion) == pytest.approx((0.03022406998, 0.02368512797, 0.0384970867))
    assert astuple(found.reversion) == pytest.approx((0.5534278613, 0.4960569230, 0.6094101654))
    assert astuple(found.agreement) == pytest.approx((0.9474598491, 0.9369278873, 0.9563151523))
    assert (found.pairs, found.missing) == (6064, 7821 - 6064)


@pytest.mark.parametrize(("name", "threshold"), [("as_mm", 0.35), ("words", None)])
def test_values_and_words(name, threshold):
    pairs = pd.read_csv(case(f"files/igra_pairs_{name}.csv"))
    table = labelled(udfs.PAIRED_RESULTS(pairs["first"], pairs["second"], threshold, 2))
    expected = {"Conversion": 3 / 10, "Reversion": 1 / 4, "Agreement": 10 / 14, "Kappa": 9 / 23}
    expected["Conversion per year"] = 1 - 0.7**0.5
    assert {label: table[label]["Estimate"] for label in expected} == pytest.approx(expected)


def test_iu_per_ml_need_a_threshold():
    assert "look like IU/mL" in udfs.PAIRED_RESULTS(down([0.02, 2.4]), down([0.6, ">10"]))


@pytest.mark.parametrize("threshold", [10, 0.35])
def test_a_skin_test_beside_an_igra_each_take_their_own_threshold(threshold):
    found = paired_results([0, 4, 12, 18], [0.02, 0.4, 0.1, 3.2], threshold)
    assert found.cells.tolist() == [[1, 1], [1, 1]]
    assert "10 mm or more at the first test, and 0.35 IU/mL" in found.notes[0]


def test_small_counts_beside_spots_are_spots():
    found = paired_results([0, 1, 7, 2], [1, 85, 120, 64], 6)
    assert (found.cells.tolist(), found.notes[0]) == (
        [[1, 2], [0, 1]],
        "A result of 6 spots or more is positive.",
    )


def test_what_could_be_read_in_two_ways_is_refused():
    with pytest.raises(InputError, match="second: it holds only 1, 2"):
        paired_results([0, 4, 12, 18], [2, 1, 2, 1], 1)
    with pytest.raises(InputError, match="could be mm or IU/mL"):
        paired_results([0, 0.5, 3], [0.02, 0.41, 2.2], 0.35)


def test_an_empty_figure_has_its_reason():
    table = udfs.PAIRED_RESULTS(down(["neg"] * 3 + ["indeterminate"]), down(["neg"] * 4))
    # Nobody of 3 converts: (1 - upper) ** 3 = 2.5%.
    assert table[1] == ["Conversion", 0, 0, pytest.approx(1 - 0.025 ** (1 / 3))]
    for reason in ("Reversion cannot", "Kappa cannot", "at one of the tests: 1."):
        assert reason in notes(table)
    assert paired_results(FIRST, SECOND, cluster=[1] * 4).notes[-1].code == "paired_no_limits"


@given(st.lists(st.integers(1, 30), min_size=4, max_size=4))
def test_counts_are_rows_and_kappa_is_symmetric(counts):
    found = paired_results(FIRST, SECOND, counts=counts)
    listed = paired_results(np.repeat(FIRST, counts), np.repeat(SECOND, counts))
    swapped = paired_results(SECOND, FIRST, counts=counts)
    assert astuple(listed.conversion) == pytest.approx(astuple(found.conversion))
    for other in listed, swapped:
        assert astuple(other.kappa) == pytest.approx(astuple(found.kappa), nan_ok=True, abs=1e-9)
