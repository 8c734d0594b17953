"""Each figure of the papers is reproduced, or else equals a value that is worked out here."""

from math import log

import pytest

import validate
from validation import published

FIGURES = [figure for source in published.SOURCES.values() for figure in source()]

# De Ville de Goyet's Table I: the mean age and the proportion uninfected in each group.
AGES = [0.5, 1.4, 2.45, 3.5, 4.5, 5.5, 6.5, 8.8, 12.8]
UNINFECTED = [0.955, 0.960, 0.849, 0.766, 0.767, 0.618, 0.690, 0.511, 0.39]
# For a constant risk that reaches the oldest group's prevalence, in squared points.
SQUARES = sum(
    1e4 * (q - 0.39 ** (age / 12.8)) ** 2 for age, q in zip(AGES, UNINFECTED, strict=True)
)
DODBALLAPUR = (1 - 0.9754 ** (1 / 2.5)) / (1 - 0.9742 ** (1 / 2.5))

# The right values of the figures that the papers print otherwise.
CORRECT = {
    "Lesotho 1963.8, prevalence from its counts, %": 100 * 1362 / 10216,
    "Decline, Dodballapur, %": 100 * (1 - DODBALLAPUR ** (1 / (1979.5 - 1974.8))),
    "Table II, method 2, age 3-12 months, %": 100 * (1 - 0.955 ** (12 / 7.5)),
    "Table II, method 2, age 1, %": 100 * (1 - 0.960 / 0.955),
    "Table II, method 2, age 4, %": 100 * (1 - 0.767 / 0.766),
    "Table II, method 2, age 6, %": 100 * (1 - 0.690 / 0.618),
    "Table II, method 2, age 7-10, %": 100 * (1 - (0.511 / 0.690) ** (1 / 2.5)),
    "Table II, method 3, age 1, %": 100 * log(0.955 / 0.960),
    "Table II, method 3, age 4, %": 100 * log(0.766 / 0.767),
    "Table II, method 3, age 5, %": 100 * log(0.767 / 0.618),
    "Table II, method 3, age 6, %": 100 * log(0.618 / 0.690),
    "Table II, method 3, age 7-10, %": 100 * log(0.690 / 0.511) / 2.5,
    "Two years at 5%, %": 100 * (1 - 0.95**2),
    "Average risk, method 2, %": 100 * (1 - 0.39 ** (1 / 12.8)),
    "Average risk, method 3, %": -100 * log(0.39) / 12.8,
    "Sum of squares, method 2": SQUARES,
    "Sum of squares, method 3": SQUARES,
    # R: nls(p ~ 1 - exp(-l * (exp(s * age) - 1) / s)), with s free and with s = -log(0.98).
    "Sum of squares, method 4": 119.06821,
    "Table III, method 4, falling 2%: largest gap to the printed curve, points": 0.504247,
    # R: nls(log(-log(q)) ~ log(l * (exp(s * age) - 1) / s), weights = n * q * log(q)^2 / p)
    "Sum of squares, method 5": 123.13365,
    # R: lm(-log10(q) ~ 0 + europe), on the printed column, which is rounded to three decimals.
    "k, were it least squares": pytest.approx(0.9552288, abs=0.0005),
}


@pytest.mark.parametrize("figure", FIGURES, ids=[figure.what for figure in FIGURES])
def test_a_figure_is_the_printed_one_or_the_corrected_one(figure):
    assert figure.agrees == (figure.what not in CORRECT) == (not figure.slip)
    if isinstance(correct := CORRECT.get(figure.what), float):
        assert figure.ours == pytest.approx(correct, 1e-4)
    elif correct is not None:
        assert figure.ours == correct


def test_the_page_is_current():
    assert validate.rendered("published") in validate.PAGE.read_text(encoding="utf-8")
