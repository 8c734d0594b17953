"""Risk and trend (Cauthen, Pio and ten Dam 1988)."""

from dataclasses import astuple
from functools import partial

import numpy as np

import tbxl
from tbxl import checks as check
from tbxl.core.tables import fit_table
from tbxl.inputs import kinds
from tbxl.inputs.values.cells import filled_length
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, column_or_one, each, grid, setting
from tbxl_udfs.cells import Cells, Rows, fault
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import (
    DESIGN_EFFECT_HELP,
    LEVEL,
    REVERSION_HELP,
    SIDE,
    down,
    laid_out,
    note_rows,
)

SECTION = "Risk and trend"

_AGE_HELP = 'The exact mean age in years, or an age group as text, such as "5-9".'
_AGE = each(kinds.AGE, _AGE_HELP)
_PREVALENCE = each(kinds.FRACTION, "The proportion infected, as a fraction or a cell shown as %.")
_INFECTED_HELP = "The number found infected."
_TESTED_HELP = "The number tested and read."
_RISKS = column(kinds.FRACTION, "The annual risk from each survey.")
_RISK_YEARS = column(kinds.TIME, "The risk year of each survey, as RISK_YEAR gives it.")
_WEIGHTS = column(
    kinds.NUMBER, "How much each survey counts in the fit, such as its number infected."
)
_on_counts_of_surveys = partial(
    cell_function,
    SECTION,
    infected=column(kinds.COUNT, _INFECTED_HELP),
    tested=column(kinds.COUNT, _TESTED_HELP),
    ages=column_or_one(kinds.AGE, _AGE_HELP),
    survey_years=column(kinds.TIME, "The midpoint of each survey, not its risk year."),
    design_effect=column_or_one(kinds.NUMBER, DESIGN_EFFECT_HELP),
    level=LEVEL,
)


@cell_function(
    SECTION,
    example=(0.0817, 6.5),
    prevalence=_PREVALENCE,
    age=_AGE,
    reversion=each(kinds.FRACTION, REVERSION_HELP),
)
def ARTI(prevalence: Floats, age: Floats, reversion: Floats | None = None) -> Floats:
    """The annual risk of tuberculosis infection, from a prevalence and a mean age. Give the exact
    mean age: children aged 6 are 6.5. ARTI_LIMIT gives the confidence interval.

    1 − (1 − prevalence)^(1/age): the constant risk that would give this prevalence. With
    reversion it is the higher risk that would give it although some reactions fade.
    """
    return tbxl.arti(prevalence, age, None if reversion is None else np.nan_to_num(reversion))


@cell_function(
    SECTION,
    example=("upper", 0.0817, 6.5, 1200),
    side=SIDE,
    prevalence=_PREVALENCE,
    age=_AGE,
    tested=each(kinds.COUNT, _TESTED_HELP),
    design_effect=each(kinds.NUMBER, DESIGN_EFFECT_HELP),
    level=LEVEL,
)
def ARTI_LIMIT(
    side: str,
    prevalence: Floats,
    age: Floats,
    tested: Floats,
    design_effect: Floats | float = 1.0,
    level: float = 0.95,
) -> Floats:
    """The lower or upper confidence limit of ARTI. For a cluster survey, give its design effect.

    It is the limit that ARTI_CI gives, from Wilson's interval for the prevalence.
    """
    check.side(side)
    infected = check.proportions(prevalence, "prevalence") * check.counts(tested, "tested")
    found = tbxl.arti_ci(infected, tested, age, design_effect, level)
    return found.risk_lower if side == "lower" else found.risk_upper


@cell_function(
    SECTION,
    example=(46, 860, 8.5),
    result_width=6,
    infected=each(kinds.COUNT, _INFECTED_HELP),
    tested=each(kinds.COUNT, _TESTED_HELP),
    age=_AGE,
    design_effect=each(kinds.NUMBER, DESIGN_EFFECT_HELP),
    level=LEVEL,
)
def ARTI_CI(
    infected: Floats,
    tested: Floats,
    age: Floats,
    design_effect: Floats | float = 1.0,
    level: float = 0.95,
) -> Floats:
    """For each survey: the prevalence, its lower and upper limits, the annual risk, and its limits.
    The first cell is not the risk. For one limit in one cell, use ARTI_LIMIT.

    Wilson limits on tested / design effect. There is no header row.
    """
    wanted = "give the number infected, not the proportion."
    check.require(~((infected > 0) & (infected < 1)), "infected", infected, wanted)
    return np.column_stack(astuple(tbxl.arti_ci(infected, tested, age, design_effect, level)))


@cell_function(
    SECTION,
    example=(0.013, 6.5),
    risk=each(kinds.FRACTION, "The annual risk of infection at the time of the survey."),
    age=_AGE,
    decline=each(kinds.FRACTION, "How much the risk has fallen each year. A rise is negative."),
)
def EXPECTED_PREVALENCE(risk: Floats, age: Floats, decline: Floats | float = 0.0) -> Floats:
    """The prevalence that an annual risk gives by a given age: the inverse of ARTI.

    With a decline, the force of infection was higher by that proportion for each year back.
    """
    return tbxl.expected_prevalence(risk, age, decline)


@cell_function(
    SECTION,
    example=("5-9",),
    age_group=each(kinds.AGE_GROUP, 'Ages at last birthday: 6, "5-9", "3-12 months", "<1".'),
    method=setting(kinds.WORD, '"midpoint" or "geometric".'),
)
def MEAN_AGE(age_group: Floats, method: str = "midpoint") -> Floats:
    """The mean age of an age group: 6 gives 6.5, and "5-9" gives 7.5.

    A number with decimals is already an exact age. An open group, such as "65+", is refused.
    """
    return tbxl.mean_age(age_group[:, 0], age_group[:, 1], method)


@cell_function(
    SECTION,
    example=("May 1952", "September 1953"),
    start=each(kinds.PERIOD, 'When the survey began, or all of it: 1975, "1981-82", a date.'),
    finish=each(kinds.PERIOD, "When it ended."),
)
def SURVEY_YEAR(start: Floats, finish: Floats | None = None) -> Floats:
    """The midpoint of a survey, as a year with decimals: 1975 gives 1975.5.

    A number with decimals, such as 1978.9, is already a point in time.
    """
    return tbxl.survey_midpoint(start, np.nan if finish is None else finish)


@cell_function(
    SECTION,
    example=(1978.9, 6.1),
    survey_year=each(kinds.TIME, "The midpoint of the survey, as SURVEY_YEAR gives it."),
    age=_AGE,
)
def RISK_YEAR(survey_year: Floats, age: Floats) -> Floats:
    """The time that a survey's risk belongs to: the survey year less half the mean age."""
    return tbxl.risk_year(survey_year, age)


@cell_function(
    SECTION,
    example=(down(61, 61), down(176, 400), down(20, 142.86)),
    infected=column(kinds.COUNT, "The number found infected in each stratum."),
    tested=column(kinds.COUNT, "The number tested and read in each stratum."),
    weights=column(
        kinds.NUMBER, "The people that one tested person represents: 1 / sampling fraction."
    ),
)
def POOLED_PREVALENCE(infected: Floats, tested: Floats, weights: Floats | None = None) -> float:
    """The prevalence over several strata, pooled by sampling weight."""
    return tbxl.pooled_prevalence(infected, tested, 1.0 if weights is None else weights)


@cell_function(
    SECTION,
    example=(down(0.041, 0.013), down(1949.2, 1979.6)),
    risks=_RISKS,
    years=_RISK_YEARS,
    weights=_WEIGHTS,
)
def TREND_SLOPE(risks: Floats, years: Floats, weights: Floats | None = None) -> float:
    """The annual decline in the risk of infection. Unlike SLOPE, it is positive for a fall and
    negative for a rise. TREND_SLOPE_LIMIT gives the confidence interval.

    Two surveys T years apart give 1 − (later / earlier)^(1/T). More are fitted by least
    squares on the logarithm of the risk.
    """
    return tbxl.trend_slope(risks, years, 1.0 if weights is None else weights)


@cell_function(
    SECTION,
    example=("lower", down(0.02, 0.016, 0.015, 0.011), down(1990, 2000, 2008, 2018)),
    side=SIDE,
    risks=_RISKS,
    years=_RISK_YEARS,
    weights=_WEIGHTS,
    level=LEVEL,
)
def TREND_SLOPE_LIMIT(
    side: str, risks: Floats, years: Floats, weights: Floats | None = None, level: float = 0.95
) -> float:
    """The lower or upper confidence limit of TREND_SLOPE. It needs three surveys or more: for two,
    use TREND_FIT.

    It is the t interval of the regression, which comes from the scatter of the risks about the
    line. With few surveys, TREND_FIT's interval is better, because it uses their counts.
    """
    return tbxl.trend_slope_ci(risks, years, 1.0 if weights is None else weights, level).limit(side)


@_on_counts_of_surveys(
    example=(down(497, 440, 286), down(1371, 1649, 1549), down(9.3, 8.8, 8.8),
             down(1972.2, 1978.4, 1983.6)),
)  # fmt: skip
def TREND_FIT(
    infected: Floats,
    tested: Floats,
    ages: Floats | float,
    survey_years: Floats,
    design_effect: Floats | float = 1.0,
    level: float = 0.95,
) -> Rows:
    """The annual decline, latest risk and halving time, with confidence intervals, from surveys'
    counts.

    A straight line in the logarithm of the risk, fitted by binomial likelihood. The latest risk is
    the line's, at the latest risk year. Lack of fit is Pearson's chi-squared over its degrees of
    freedom; above 1 it widens the limits.
    """
    fit = tbxl.trend_fit(infected, tested, ages, survey_years, design_effect, level)
    return laid_out(
        fit_table(
            {
                "Annual decline": fit.decline,
                "Latest risk": fit.latest_risk,
                "Halving time": fit.halving_time,
                "Latest risk year": fit.latest_risk_year,
                "Surveys": fit.surveys,
                "Lack of fit": fit.lack_of_fit,
                "Lack of fit p-value": fit.lack_of_fit_p,
            },
            fit.notes,
        )
    )


@_on_counts_of_surveys(
    example=(down(2030, 2035), down(900, 700, 520), down(6000, 6000, 6000), 8.5,
             down(2000.5, 2010.5, 2020.5)),
    has_headings=False,
    years=grid("The years for which the risk is wanted, such as 2030.", kinds.TIME),
)  # fmt: skip
def TREND_FORECAST(
    years: Cells,
    infected: Floats,
    tested: Floats,
    ages: Floats | float,
    survey_years: Floats,
    design_effect: Floats | float = 1.0,
    level: float = 0.95,
) -> Rows:
    """For each year: the annual risk and its two limits, if the surveys' trend continues.

    The risk is on TREND_FIT's line. The limits do not account for a change in the trend. There is
    no header row. If the trend is doubtful, a row under the years says why.
    """
    cells = years.flat[: filled_length(years.flat)]
    check.require(bool(cells), "years", np.nan, "give a year, such as 2030.")
    wanted, faults = _years(cells)
    table = tbxl.trend_forecast(wanted, infected, tested, ages, survey_years, design_effect, level)
    rows = [[faults[at]] if at in faults else list(row[1:]) for at, row in enumerate(table.rows)]
    return rows + note_rows(table.notes)


def _years(cells: list[object]) -> tuple[Floats, dict[int, tbxl.InputError]]:
    """Parse calendar years, and return them with the errors by position. Invalid ones are NaN."""
    parsed = kinds.TIME.read(cells)
    years, reasons = parsed.values.copy(), dict(parsed.faults)
    try:
        check.years(years, "years")
    except tbxl.InputError as error:
        reasons |= dict.fromkeys(error.rows, error.wanted)
    years[list(reasons)] = np.nan
    return years, {at: fault("years", cells[at], why, at) for at, why in reasons.items()}
