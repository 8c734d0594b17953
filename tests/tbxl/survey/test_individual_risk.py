from dataclasses import astuple

import numpy as np
import pytest

from tbxl.core.errors import InputError
from tbxl.survey.estimates import Survey
from tbxl.survey.models.risk_and_decline import survey_risk
from tbxl.survey.models.round_comparison import compare_rounds
from tbxl.survey.models.rounds import Rounds
from tbxl_workbook.examples import simulated

AGES = np.arange(15) + 0.5


def exactly(prevalences, ages, years=None, **options):
    """The fit to 1,000 people at each age, of whom exactly these shares are positive."""
    counts = 1000 * np.r_[prevalences, 1 - np.asarray(prevalences)]
    results = np.repeat([True, False], len(ages))
    years = None if years is None else np.tile(years, 2)
    return survey_risk(results, np.tile(ages, 2), survey_years=years, counts=counts, **options)


def codes(found):
    return [note.code.removeprefix("fitted_risk_") for note in found.notes]


def test_a_constant_risk_is_found_from_ages_that_range_widely():
    found = exactly(1 - 0.97**AGES, AGES)
    assert (found.risk.value, found.same_at_all_ages_p) == pytest.approx((0.03, 1))
    assert not found.notes


def test_reversion_is_undone():
    force, loss = -np.log(0.97), -np.log(0.9)
    prevalences = force / (force + loss) * (1 - np.exp(-(force + loss) * AGES))
    assert exactly(prevalences, AGES, reversion=0.1).risk.value == pytest.approx(0.03)


def test_a_risk_that_rises_with_age_is_noticed():
    assert codes(exactly(1 - np.exp(-0.002 * AGES**2), AGES)) == ["risk_differs_by_age"]


@pytest.mark.parametrize(("middle", "notes"), [(1, []), (1.5, ["not_steady"])])
def test_three_rounds_give_the_decline_and_the_latest_risk(middle, notes):
    years, ages = np.repeat([2000, 2004, 2010], 15), np.tile(AGES, 3)
    force = 0.01 * 0.95 ** (years - 2010) * np.where(years == 2004, middle, 1)
    found = exactly(1 - np.exp(-force * ages), ages, years)
    assert codes(found) == notes
    if not notes:
        assert (found.decline.value, found.risk.value) == pytest.approx((0.05, 1 - np.exp(-0.01)))


def test_rounds_of_unlike_ages_are_compared_on_those_that_they_share():
    # The risk rises with age and never changes, and the later round has only the young.
    ages, years = np.r_[AGES[5:], AGES[3:8]], np.repeat([2000, 2010], [10, 5])
    found = exactly(1 - np.exp(-0.002 * ages**2), ages, years)
    assert found.decline.value == pytest.approx(0, abs=1e-9)
    assert "5 to 7 years. People left out: 9,000." in " ".join(found.notes)


def test_no_positives_give_an_exact_limit():
    # 200 people lived 1,000 years: (1 - risk)^1000 = 2.5%.
    found = survey_risk([False, False], [2, 8], counts=[100, 100])
    assert astuple(found.risk) == pytest.approx((0, 0, 1 - 0.025**0.001))


@pytest.mark.parametrize(
    ("prevalences", "ages", "years", "message"),
    [
        ([1, 1], [6, 7], None, "no finite risk"),
        ([0.1, 0], [6, 6], [2000, 2010], "no finite trend"),
        ([0.1, 0.1], [6, 12], [2000, 2010], "share no ages"),
        ([0.1, 0.1], [6, 6], [2000, 2000], "two or more years"),
        ([0.1, 0.1], [6, 6], [2000.1, 2000.2], "half a year apart"),
        ([0.1, 0.1], [6, 6], [1, 2], "calendar year"),
        ([0.1, 0.1], [6, np.nan], [2000, 2010], "nobody has an age"),
        ([0.1, 0.1], [0, np.nan], None, "age above 0"),
    ],
)
def test_what_has_no_answer_is_refused(prevalences, ages, years, message):
    with pytest.raises(InputError, match=message):
        exactly(prevalences, ages, years)


def two_rounds(shift=0):
    """10% and then 5% are infected, in schools that bear the same numbers."""
    random = simulated.generator(9)
    first, second = (simulated.single_test(random, 20_000, p, 0.3) for p in (0.1, 0.05))
    sizes = np.r_[first, second + shift * (second > 0)]
    survey = Survey(sizes, 8, np.arange(40_000) % 50)
    return Rounds.of(survey, np.repeat([2000, 2010], 20_000))


@pytest.mark.parametrize("method", ["mirror", "mixture"])
def test_each_method_finds_a_halving(method):
    rounds = two_rounds()
    found = compare_rounds(rounds, method)
    assert rounds.survey.design.units.tolist() == [50, 50]
    assert [each.group for each in found.rounds] == [2000, 2010]
    truth = 1 - (np.log(0.95) / np.log(0.9)) ** 0.1
    assert found.decline.lower < truth < found.decline.upper < truth + 0.025
    assert not found.is_doubtful


def test_readers_who_measure_more_in_one_round_make_the_mirror_doubtful():
    assert "mode_shifted" in codes(compare_rounds(two_rounds(shift=2), "mirror"))


def test_a_round_with_no_positives_keeps_its_estimates():
    survey = Survey([True, False, False], 8, counts=[10, 90, 100])
    found = compare_rounds(Rounds.of(survey, [2000, 2000, 2010]))
    assert [each.prevalence.value for each in found.rounds] == pytest.approx([0.1, 0])
    assert np.isnan(found.decline.value)
    assert codes(found) == ["no_decline"]
