"""The four functions' confidence limits, each one number in one cell, and their help."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tbxl
import tbxl_udfs as cell
from helpers import down
from tbxl_udfs import FUNCTIONS

THE_FOUR = ["ARTI", "TREND_SLOPE", "NYBOE_INFECTED", "TEN_DAM_PREVALENCE"]
RISKS, YEARS = down([0.02, 0.016, 0.015, 0.011]), down([1990, 2000, 2008, 2018])
BEFORE, AFTER, PEOPLE = down([0, 18, 18, 18]), down([12, 17, 18, 20]), down([90, 2, 3, 5])


def both(function, *arguments):
    return [function(side, *arguments) for side in ("lower", "upper")]


def test_arti_limit_is_wilsons_limit_as_a_risk():
    # R: prop.test(46, 860, correct = FALSE)$conf.int
    prevalences = np.array([0.040338598, 0.070609375])
    assert both(cell.ARTI_LIMIT, 46 / 860, 8.5, 860) == pytest.approx(
        1 - (1 - prevalences) ** (1 / 8.5)
    )


def test_a_design_effect_of_two_halves_the_sample():
    assert both(cell.ARTI_LIMIT, 0.1, 7, 800, 2) == both(cell.ARTI_LIMIT, 0.1, 7, 400)


def test_arti_limit_answers_row_by_row():
    (first,), (blank,), (counted,), (nobody,) = cell.ARTI_LIMIT(
        "LOWER", down([0, None, 46, 0.1]), "5-9", down([100, 100, 860, 0])
    )
    assert (first, blank) == (0, "")
    assert counted.startswith("#TBXL! prevalence")
    assert nobody.startswith("#TBXL! tested")


def test_trend_slope_limit_against_r():
    # 1 - exp(confint(lm(log(risk) ~ year))["year", ]), and the same with weights and a level.
    assert both(cell.TREND_SLOPE_LIMIT, RISKS, YEARS) == pytest.approx([0.00785601, 0.03227806])
    weighted = both(cell.TREND_SLOPE_LIMIT, RISKS, YEARS, down([50, 400, 90, 200]), 0.9)
    assert weighted == pytest.approx([0.012607465, 0.028018749])


def test_two_surveys_are_sent_to_trend_fit():
    assert "TREND_FIT" in cell.TREND_SLOPE_LIMIT("lower", RISKS[:2], YEARS[:2])


def test_nyboe_infected_limit_counts_people():
    # Of 100 people 5 count once and 6 twice. So the variance is 0.29 - 0.17², as in a binomial
    # sample of 54.04. R: 100 * prop.test(0.17 * 54.04, 54.04, correct = FALSE)$conf.int
    sizes, counts = down([0, 16, 17, 18, 19]), down([80, 9, 5, 4, 2])
    assert both(cell.NYBOE_INFECTED_LIMIT, sizes, counts, 17) == pytest.approx(
        [9.2684, 29.1119], 1e-4
    )


def test_a_mode_that_is_found_widens_the_interval():
    # Invented: the cross-reactions reach far into the reactions of the infected.
    sizes = down(range(0, 28, 2))
    counts = down([700, 40, 62, 70, 58, 36, 30, 47, 62, 45, 22, 8, 3, 1])
    lower, upper = both(cell.NYBOE_INFECTED_LIMIT, sizes, counts)
    known = both(cell.NYBOE_INFECTED_LIMIT, sizes, counts, cell.REACTION_MODE(sizes, counts))
    assert lower < known[0] < cell.NYBOE_INFECTED(sizes, counts) < known[1] < upper


def test_ten_dam_prevalence_limit_is_the_tables():
    table = cell.TEN_DAM_TABLE(BEFORE, AFTER, PEOPLE, 5, 0.9, 2)
    assert both(cell.TEN_DAM_PREVALENCE_LIMIT, BEFORE, AFTER, PEOPLE, 5, 2, 0.9) == [
        cell.TABLE_VALUE(table, row, "Infected") for row in ("Lower", "Upper")
    ]


@pytest.mark.parametrize("name", THE_FOUR)
def test_each_help_names_its_limit_which_refuses_an_unknown_side(name):
    limit = FUNCTIONS[f"{name}_LIMIT"]
    assert limit.name in FUNCTIONS[name].help
    assert limit("both", *limit.example[1:]).startswith("#TBXL! side")


@given(st.integers(0, 2**32), st.floats(0.02, 0.6), st.integers(100, 3000))
def test_simulated_tests_around_bcg_are_refused_only_if_swapped(seed, prevalence, people):
    random = np.random.default_rng(seed)
    is_infected = random.random(people) < prevalence
    true = np.where(is_infected, random.normal(17, 3.5, people), 0)
    enlarged = np.where(is_infected, true, random.normal(11, 3.5, people))
    before = np.where(is_infected, true + random.normal(0, 2, people), 0).round().clip(0)
    after = (enlarged + random.normal(0, 2, people)).round().clip(0)
    assert tbxl.ten_dam_prevalence(before, after) == pytest.approx(is_infected.mean(), abs=0.25)
    with pytest.raises(tbxl.InputError, match="swapped"):
        tbxl.ten_dam_prevalence(after, before)


def test_patients_who_are_all_infected_are_not_taken_for_a_swap():
    first, second = down([18, 18, 18]), down([12, 18, 24])
    assert cell.TEN_DAM_PREVALENCE(first, second, down([12, 70, 12])) == 1
    # By chance, three of a few patients fall and none rises.
    assert cell.TEN_DAM_PREVALENCE(first, second, down([3, 9, 0])) == 1
    assert "swapped" in cell.TEN_DAM_PREVALENCE(down([12, 18]), down([0, 18]), down([3, 9]))


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_the_help_first_says_if_the_result_fills_several_cells(function):
    if function.is_for_template:
        assert function.help.startswith("For tbxl's template only.")
        return
    result = function(*function.example)
    assert len(function.help) <= 255
    assert function.help.startswith("Returns a") == isinstance(result, list)
    if isinstance(result, list):
        has_headings = isinstance(result[0][0], str)
        assert ("TABLE_VALUE" if has_headings else "INDEX") in function.help
