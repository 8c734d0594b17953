import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tbxl
from helpers import case
from tbxl_workbook.examples import simulated
from validation import two_tests


def test_a_small_table_step_by_step():
    rows = [
        (0, 0, 3),  # Left out: small, and did not grow.
        (0, 14, 50),  # Above the diagonal, with nobody under it.
        (4, 3, 1),  # Left out.
        (4, 4, 1),  # Left out.
        (5, 5, 1),  # On the diagonal: 1.
        (12, 0, 2),  # Left out: fell to 0.
        (12, 11, 2),  # Under: 2.
        (12, 18, 9),  # Above: 2 of the 9.
        (22, 20, 4),  # Under: 4.
        (22, 22, 3),  # On: 3.
        (22, 23, 1),  # Above: only 1 to take.
    ]
    count = tbxl.ten_dam_count(*zip(*rows, strict=True))
    assert count.infected.tolist() == [0, 0, 1, 4, 8]
    assert count.left_out.tolist() == [3, 2, 0, 2, 0]
    assert count.prevalence.value == pytest.approx(13 / (77 - 7))
    assert count.ten_mm_prevalence.value == pytest.approx(21 / 77)


def test_it_finds_a_simulated_prevalence_that_the_10_mm_rule_doubles():
    count = tbxl.ten_dam_count(*simulated.bcg_tests(simulated.generator(4), 50_000, 0.12, 0.6))
    assert count.prevalence.value == pytest.approx(0.12, abs=0.01)
    assert count.ten_mm_prevalence.value > 0.24


def test_correlation_classes_start_at_multiples_of_the_width():
    table = tbxl.correlation_table([0, 1, 2, np.nan], [3, 2, 0, 5], [1, 2, 4, 8], width=2)
    assert (table.counts.tolist(), table.missing) == ([[0, 3], [4, 0]], 8)


def test_a_shift_between_readers_is_doubtful_and_its_effect_is_shown():
    pairs = pd.read_csv(case("estimates/reader_shift.csv"))
    shift, moves, _ = tbxl.ten_dam_count(pairs.First, pairs.Second).notes
    assert (shift.code, shift.values["way"]) == ("reader_shift", "larger")
    assert moves.values["if_larger"] == pytest.approx(0.12, abs=0.025)


@pytest.mark.parametrize(
    "name",
    [
        "Sound",
        "Second test read 1 mm larger",
        "Second test read 1 mm smaller",
        "Second test read 4 mm larger",
        "Weak BCG: 8 mm, or 1 mm more",
        "10% of vaccinations fail",
    ],
)
def test_it_seldom_misses_silently_or_doubts_sound_data(name):
    judged = two_tests.judged(two_tests.TEN_DAM[name], runs=50)
    assert judged["Silent miss"] <= 0.1
    assert (judged["Doubtful"] <= 0.1) == (name == "Sound")


@given(st.lists(st.tuples(st.integers(5, 30), st.integers(1, 30)), min_size=1, max_size=40))
def test_the_limits_hold_the_estimate(pairs):
    # The other way round, they might be refused as swapped.
    changes = [second - first for first, second in pairs if min(first, second) < 10]
    if sum(np.sign(change) for change in changes if abs(change) >= 5) < 0:
        pairs = [(max(second, 5), first) for first, second in pairs]
    found = tbxl.ten_dam_count(*zip(*pairs, strict=True)).prevalence
    assert 0 <= found.lower <= found.value <= found.upper <= 1
