import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tbxl
from tbxl_workbook.examples import simulated

SIZES, COUNTS = [0, 9, 10, 16, 17, 18, 19], [70, 3, 4, 9, 5, 4, 2]
MM = np.arange(36)


def population(mode, infected=1000, cross=3000):
    """The expected counts of 17 ± 3.5 mm reactions over cross-reactions and zeros."""
    counts = infected * stats.norm.pdf(MM, mode, 3.5) + cross * stats.lognorm.pdf(
        MM, 0.3, scale=4.5
    )
    return counts + 9000 * (MM == 0)


def overlapping():
    """So few infected, at 17 ± 3.5 mm, that they make a shoulder and no peak."""
    below = 200 * stats.norm.cdf(MM + 0.5, 17, 3.5) + 6000 * stats.lognorm.cdf(
        MM + 0.5, 0.45, scale=4.7
    )
    return np.r_[4000, np.diff(below)]


def test_counts_by_hand():
    assert tbxl.nyboe_infected(SIZES, COUNTS, 17) == 5 + 2 * (4 + 2)
    assert tbxl.nyboe_infected(SIZES, COUNTS, 17.5) == 2 * (4 + 2)
    assert tbxl.cutoff_infected(SIZES, COUNTS) == 4 + 9 + 5 + 4 + 2


@pytest.mark.parametrize("mode", [15, 16.5, 17, 20])
def test_the_mode_is_that_of_the_infected(mode):
    assert tbxl.reaction_mode(MM, population(mode)) == mode


@pytest.mark.parametrize("spikes", [[10], [15], [20], [5, 10, 15, 20, 25]])
def test_a_spike_is_not_the_mode(spikes):
    counts = population(17)
    counts[spikes] *= 4
    assert tbxl.reaction_mode(MM, counts) == pytest.approx(17, abs=0.5)


def test_a_taller_peak_of_cross_reactions_is_passed_over():
    counts = 5000 * stats.norm.pdf(MM, 10.5, 1.5) + 2000 * stats.norm.pdf(MM, 19, 3)
    assert tbxl.reaction_mode(MM, counts) == 19


def test_cross_reactions_alone_have_no_mode():
    counts = population(17, infected=0).round()
    counts[[10, 15]] += 60
    with pytest.raises(tbxl.InputError, match="no clear mode"):
        tbxl.reaction_mode(MM, counts)


def test_more_infected_than_tested_is_refused():
    with pytest.raises(tbxl.InputError, match="more infected than were tested"):
        tbxl.nyboe_infected([18, 19, 20], None, 12)


@given(st.lists(st.integers(0, 80), min_size=1, max_size=40), st.integers(20, 44))
def test_the_mirrored_column_sums_to_the_count(halves, mode_halves):
    sizes = [half / 2 for half in halves] + [0] * 40
    mode = mode_halves / 2
    expected = sum(2 if size > mode else size == mode for size in sizes)
    assert tbxl.reaction_table(sizes, None, mode).mirrored.sum() == pytest.approx(expected)


def test_mirror_limits_cover_a_simulated_prevalence():
    random = simulated.generator(3)
    surveys = (simulated.single_test(random, 2000, 0.1, 0.3) for _ in range(600))
    estimates = [tbxl.mirror_prevalence(sizes, mode=17) for sizes in surveys]
    assert 0.93 <= np.mean([e.lower < 0.1 < e.upper for e in estimates]) <= 0.97


def test_the_limits_of_a_mode_that_is_found_span_a_sound_mixtures():
    counts = overlapping()
    known, found = (tbxl.mirror_prevalence(MM, counts, mode) for mode in (17, None))
    mixture = tbxl.mixture_fit(MM, counts).prevalence
    assert found.lower == pytest.approx(min(known.lower, mixture.lower))
    assert found.upper == pytest.approx(max(known.upper, mixture.upper))
    assert found.upper - found.lower > known.upper - known.lower


def test_with_no_mixture_a_mode_that_is_found_may_be_1_mm_out():
    sizes, counts = [0, 16, 17, 18], [900, 20, 40, 20]
    known, found = (tbxl.mirror_prevalence(sizes, counts, mode) for mode in (17, None))
    moved = (20 + 40) / 980
    assert found.upper - found.value == pytest.approx(np.hypot(known.upper - known.value, moved))


def test_where_no_peak_shows_the_mode_is_that_of_a_sound_mixture():
    counts = overlapping()
    assert (np.diff(counts[5:]) < 0).all()
    assert tbxl.reaction_mode(MM, counts) == 17


def test_a_peak_that_a_skew_pulls_down_gives_way_to_the_middle():
    skewed = stats.lognorm(0.28, scale=17)
    counts = 3000 * skewed.pdf(MM) + 20_000 * (MM == 0)
    assert np.argmax(counts[1:]) + 1 == 16
    assert tbxl.reaction_mode(MM, counts) == skewed.median() == 17
