import numpy as np
import pytest
from scipy import optimize, special, stats

import tbxl
from tbxl_workbook.examples import simulated

MM = np.arange(45)
SHAPES = {
    "lognormal": stats.lognorm(0.5, scale=5),
    "weibull": stats.weibull_min(2, scale=6),
    "normal": stats.norm(5, 2.5),
}


def classes(distribution):
    """The probabilities of 1, 2, ... mm, given a reaction."""
    return np.r_[0, -np.diff(distribution.sf(MM + 0.5))] / distribution.sf(0.5)


def expected(prevalence, cross_share, infected, cross):
    zeros = (1 - prevalence - cross_share) * (MM == 0)
    return zeros + prevalence * classes(infected) + cross_share * classes(cross)


@pytest.mark.parametrize("shape", SHAPES)
def test_an_exact_mixture_is_recovered_with_its_shape(shape):
    fit = tbxl.mixture_fit(MM, 50_000 * expected(0.08, 0.3, stats.norm(17, 3.5), SHAPES[shape]))
    found = (
        fit.prevalence.value,
        fit.infected_mean.value,
        fit.infected_sd.value,
        fit.cross_reacting,
    )
    assert found == pytest.approx((0.08, 17, 3.5, 0.3), rel=2e-3)
    assert (fit.curves.shape, fit.notes) == (shape, ())
    assert fit.curves.sensitivity[10] == pytest.approx(stats.norm.sf(9.5, 17, 3.5), abs=1e-3)
    false = 0.3 * SHAPES[shape].sf(9.5) / SHAPES[shape].sf(0.5)
    assert fit.curves.specificity[10] == pytest.approx(1 - false / 0.92, abs=1e-3)


def test_the_maximum_and_its_limits_agree_with_a_general_optimiser():
    counts = np.bincount(
        simulated.single_test(simulated.generator(9), 1500, 0.08, 0.4).astype(int), minlength=45
    )

    def profile(prevalence, infected):
        def deviance(rest):
            share, mean, sd, median, spread = rest
            cross = np.r_[0, -np.diff(special.ndtr(np.log((MM + 0.5) / median) / spread))]
            own = np.r_[0, -np.diff(infected(MM + 0.5, mean, sd / mean))]
            p = prevalence * own / own.sum() + share * cross / cross.sum()
            return -2 * counts @ np.log(p + (1 - prevalence - share) * (MM == 0) + 1e-300)

        bounds = [(0.1, 0.7), (12, 25), (1.5, 6), (1, 11), (0.15, 1)]
        return optimize.minimize(deviance, [0.35, 17, 3.5, 5, 0.5], bounds=bounds).fun

    # The share below x, for a mean and a ratio c of SD to mean. The gamma here is the exact one.
    shapes = {
        "normal": lambda x, mean, c: special.ndtr((x / mean - 1) / c),
        "lognormal": lambda x, mean, c: special.ndtr(np.log(x / mean) / c),
        "gamma": lambda x, mean, c: special.gammainc(c**-2, x / mean / c**2),
        "weibull": lambda x, mean, c: -np.expm1(-((x / mean) ** (1 / c))),
    }
    fit = tbxl.mixture_fit(MM, counts, "lognormal")
    best = profile(fit.prevalence.value, shapes[fit.curves.infected_shape])
    for limit in (fit.prevalence.lower, fit.prevalence.upper):
        fall = min(profile(limit, shape) for shape in shapes.values()) - best
        assert fall == pytest.approx(3.84, abs=0.05)


def test_overlapping_components_get_a_note_and_wide_limits():
    counts = 1500 * expected(0.05, 0.5, stats.norm(14, 4), stats.lognorm(0.5, scale=8))
    fit = tbxl.mixture_fit(MM, counts.round())
    assert fit.notes[0].is_doubtful
    assert "too wide to be useful" in fit.notes[0]
    assert fit.prevalence.lower < 0.02 < 0.1 < fit.prevalence.upper


def test_an_open_last_class_is_not_read_as_a_spike():
    counts = 20_000 * expected(0.1, 0.3, stats.norm(17, 3.5), SHAPES["lognormal"])
    fit = tbxl.mixture_fit(MM[:21], np.r_[counts[:20], counts[20:].sum()], open_from=20)
    assert (fit.prevalence.value, fit.infected_sd.value) == pytest.approx((0.1, 3.5), rel=0.01)


def test_too_few_reactions_are_refused():
    with pytest.raises(tbxl.InputError, match="at least 30"):
        tbxl.mixture_fit([0, 4, 8, 12, 16, 20], [900, 5, 5, 5, 5, 5])


def test_digit_preference_finds_a_known_excess():
    smooth = 30_000 * expected(0.1, 0.3, stats.norm(17, 3.5), SHAPES["lognormal"])
    assert not tbxl.digit_preference(MM, smooth).is_marked
    found = tbxl.digit_preference(MM, smooth * np.where(MM % 5, 1, 2) * np.where(MM % 2, 1, 1.3))
    assert (found.fives.value, found.evens.value) == pytest.approx((1, 0.3), abs=0.08)


def test_digit_preference_finds_what_rounding_adds_at_10_mm():
    smooth = 30_000 * expected(0.1, 0.3, stats.norm(17, 3.5), SHAPES["lognormal"])
    rounded = 0.7 * smooth + 0.3 * np.bincount(5 * np.round(MM / 5).astype(int), smooth)[:45]
    found = tbxl.digit_preference(MM, rounded)
    assert found.smoothed == pytest.approx(smooth[10:].sum(), rel=0.01)
    assert found.effect > 0.05


def test_rounding_to_fives_does_not_bend_the_mixture():
    smooth = 30_000 * expected(0.1, 0.3, stats.norm(17, 3.5), SHAPES["lognormal"])
    nearest = np.where(MM < 3, MM, 5 * np.round(MM / 5)).astype(int)
    fit = tbxl.mixture_fit(MM, 0.7 * smooth + 0.3 * np.bincount(nearest, smooth)[:45])
    assert fit.prevalence.value == pytest.approx(0.1, abs=0.003)
    assert "corrected for this first" in fit.notes[0]
