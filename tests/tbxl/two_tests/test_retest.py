import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tbxl
from helpers import case
from tbxl.two_tests.retest import retest_report
from tbxl.two_tests.retest_tables import retest_table
from tbxl_workbook.examples import simulated
from validation import two_tests

PAIRS = [
    (0, 0, 500),  # A mean under 10: outside the band.
    (8, 11, 20),  # Outside the band, but a conversion at 10 mm.
    (15, 18, 20),
    (15, 19, 50),  # The mode of the differences is 4.
    (15, 20, 20),
    (20, 13, 5),  # -7 is reflected to 15, short of the start.
    (20, 12, 2),  # -8 is reflected to 16.
    (9, 25, 3),  # 16.
    (0, 24, 10),  # 24.
    (20, 40, 7),  # A mean of 30: outside the band.
]
COLUMNS = tuple(zip(*PAIRS, strict=True))


def test_three_methods_step_by_step():
    at_risk = 500 + 20 + 3 + 10
    assert tbxl.conversion_rate(*COLUMNS, years=1.5) == pytest.approx((20 + 3 + 10) / at_risk / 1.5)
    assert tbxl.increase_rate(*COLUMNS, years=1.5) == pytest.approx((3 + 10) / at_risk / 1.5)
    assert tbxl.narain_infected(*COLUMNS) == 3 + 10 - 2
    found = tbxl.narain_incidence(*COLUMNS)
    assert found.differences.mode == 4
    assert found.differences.excess_mean == pytest.approx((16 * 1 + 24 * 10) / 11)
    assert np.nansum(found.differences.normal) == pytest.approx(11, abs=0.02)
    assert found.rates["uninfected at both tests"].value == pytest.approx(11 / (520 + 11))


def test_narain_finds_a_simulated_truth_that_conversion_inflates():
    cohort = simulated.retested_cohort(simulated.generator(5), 100_000, 0.03)
    found = tbxl.narain_incidence(cohort.first, cohort.second, lowest=5)
    assert found.newly_infected.value == pytest.approx(cohort.newly_infected.sum(), rel=0.05)
    bulge = found.differences
    assert (bulge.mode, bulge.excess_mean, bulge.excess_sd) == pytest.approx((4, 24, 4), abs=0.6)
    assert tbxl.conversion_rate(cohort.first, cohort.second) > 3 * 0.03


def test_a_bulge_taller_than_the_main_peak_is_not_its_mode():
    assert tbxl.narain_infected([15, 0], [17, 24], [3, 40]) == 40
    assert tbxl.narain_infected([0, 0], [0, 24], [900, 40]) == 40


def test_no_bulge():
    assert tbxl.narain_infected([15, 15], [17, 18]) == 0
    shrunk = [15, 25], [17, 5], [50, 4]
    with pytest.raises(tbxl.InputError, match="no excess of large increases"):
        tbxl.narain_infected(*shrunk)
    assert "no excess of large increases" in tbxl.narain_incidence(*shrunk).notes[0]


def test_agreement_by_hand():
    first, second, counts = [4, 8, 12, 18], [4, 15, 9, 18], [40, 10, 5, 45]
    found = tbxl.reader_agreement(first, second, counts)
    differences = np.repeat([0, 7, -3, 0], counts)
    limits = stats.ttest_1samp(differences, 0).confidence_interval()
    assert (found.mean_difference.lower, found.mean_difference.upper) == pytest.approx(limits)
    assert found.limits_of_agreement.upper == pytest.approx(
        0.55 + 1.959964 * differences.std(ddof=1)
    )
    assert found.beyond_6_mm.value == 0.1
    # 85% agree, where chance gives 0.5 × 0.45 + 0.5 × 0.55.
    assert found.kappa.value == pytest.approx((0.85 - 0.5) / 0.5)


def test_kappas_limits_cover_a_simulated_truth():
    random = np.random.default_rng(6)
    samples = random.multinomial(400, [0.6, 0.1, 0.05, 0.25], 500)
    chance = 0.7 * 0.65 + 0.3 * 0.35
    truth = (0.85 - chance) / (1 - chance)
    kappas = [tbxl.reader_agreement([0, 0, 20, 20], [0, 20, 0, 20], n).kappa for n in samples]
    assert 0.92 < np.mean([k.lower < truth < k.upper for k in kappas]) < 0.98


def test_the_upper_limit_counts_new_reactions_that_the_band_leaves_out():
    # 0 to 18 mm has a mean of 9. Score limits of a Poisson count n reach n + z²/2 + z√(n + z²/4).
    found = tbxl.narain_incidence([0, 15, 0, 0], [0, 19, 24, 18], [900, 50, 90, 10])
    z = 1.959964
    assert found.newly_infected.value == 90
    assert found.newly_infected.upper == pytest.approx(100 + z**2 / 2 + z * (100 + z**2 / 4) ** 0.5)
    assert not found.is_doubtful
    assert "count is 90. It would be 100 with a lowest mean of 5 mm" in " ".join(found.notes)


@pytest.mark.parametrize(
    "name", ["Sound", "New reactions of 17 ± 3.5 mm", "5% of the infected fade to 0"]
)
def test_narain_seldom_misses_silently_or_doubts_sound_data(name):
    judged = two_tests.judged(two_tests.NARAIN[name], runs=30)
    assert judged["Silent miss"] <= 0.1
    assert (judged["Doubtful"] <= 0.1) == (name == "Sound")


def test_a_bulge_cut_off_is_doubtful_until_the_settings_take_it_in():
    pairs = pd.read_csv(case("estimates/small_new_reactions.csv"))
    assert tbxl.narain_incidence(pairs.First, pairs.Second).notes[0].code == "bulge_cut_off"
    assert retest_table(pairs.First, pairs.Second).notes[0].is_doubtful
    rate = tbxl.narain_incidence(pairs.First, pairs.Second, lowest=5, start=10).rates["0-9 mm"]
    assert rate.lower < 0.03 < rate.upper


def test_a_report_by_age_from_nullable_columns():
    first = pd.Series([0, 0, 0, 12, None, 4], dtype="Int64")
    second = pd.Series([0, 24, 0, 5, 3, 11], dtype="Int64")
    report = retest_report(first, second, ages=pd.Series([3, 4, 30, 30, 30, None], dtype="Int64"))
    frame = report.by_age.to_frame().set_index("Age group")
    assert frame["Conversion per year"].to_dict() == {"0-4": 0.5, "25-34": 0, "All ages": 0.5}
    assert frame.loc["25-34", "Reversion per year"] == 1
    assert report.rates["Newly infected"] == [1, 0, 1]
    assert {"unpaired", "retest_ageless"} <= {note.code for note in report.notes}


def test_a_stated_measure_overrules_the_look_of_the_values():
    assert retest_report([0, 4.6, 3.2], [0, 6.1, 12.4]).rates["Conversion, 10 mm"] == [1 / 3]
    callipers = [1.27, 4.61, 3.24], [2.05, 6.13, 12.42]
    with pytest.raises(tbxl.InputError, match="look like IU/mL"):
        retest_report(*callipers)
    assert retest_report(*callipers, measure="mm").rates["Conversion, 10 mm"] == [1 / 3]


def test_results_coded_0_and_1_are_no_sizes():
    with pytest.raises(tbxl.InputError, match="codes"):
        retest_report([0, 0, 1], [0, 1, 1])
    report = retest_report([0, 0, 1], [0, 1, 1], threshold=1)
    assert (report.paired.conversion.value, report.narain) == (0.5, None)
