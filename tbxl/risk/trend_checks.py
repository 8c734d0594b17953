"""Checks for a decline that may be caused only by the ages or dates of the surveys."""

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.typing import Floats
from tbxl.wording import trends as say

# If a fifth of reactors revert each year, a survey's estimated risk falls by about this
# proportion for each year of mean age. A risk that grows with age has the opposite effect.
_AGE_EFFECT = 0.1
# Rounds that test the same age group differ in mean age by less than this many years.
_LIKE_AGES = 0.5
# A bias of this proportion of its half-width makes a 95% confidence interval miss one time in ten.
_TOLERATED_SHARE = 1 / 3
# This much bias is tolerated in a decline that has no confidence interval.
_TOLERATED_WITHOUT_LIMITS = 0.01
# A bias of this size could be mistaken for a real decline.
_AS_LARGE_AS_REAL_DECLINES = 0.02
# The risk years must span at least this many years.
_FEWEST_YEARS = 3

# These are the codes of the doubts that make a decline meaningless.
WITHHOLD_DECLINE = frozenset(
    wording.code for wording in (say.REVERSED, say.TOO_CLOSE, say.UNLIKE_AGES)
)


def trend_doubts(
    ages: Floats, survey_years: Floats, decline: Estimate, weights: Floats
) -> list[Note]:
    """Return the reason, if there is one, not to quote the ``decline`` of these surveys.

    If the mean age drifts by d years for each risk year, and the risk that a survey shows changes
    by a proportion k for each year of age, the decline is biased by k·d. ``weights`` are the
    surveys' weights in the fitted decline. The drift is also calculated with equal weights, and the
    larger of the two is used.
    """
    risk_years = survey_years - ages / 2
    period = float(np.ptp(risk_years))
    equal = np.ones(len(ages))
    if np.ptp(survey_years) > 0 and _slope(risk_years, survey_years, equal) < 0:
        return [say.REVERSED()]
    if period < _FEWEST_YEARS:
        return [say.TOO_CLOSE(years=period)]

    drift = max(abs(_slope(ages, risk_years, each)) for each in (equal, weights + 0.5))
    if drift * period < _LIKE_AGES:
        return []
    bias = _AGE_EFFECT * drift
    youngest, oldest = float(ages.min()), float(ages.max())
    if bias >= _AS_LARGE_AS_REAL_DECLINES:
        return [say.UNLIKE_AGES(youngest=youngest, oldest=oldest, false=bias)]
    half_width = (decline.upper - decline.lower) / 2
    tolerated = _TOLERATED_WITHOUT_LIMITS if np.isnan(half_width) else _TOLERATED_SHARE * half_width
    if bias > tolerated:
        return [say.AGES_DIFFER(youngest=youngest, oldest=oldest, points=100 * bias)]
    return []


def _slope(y: Floats, x: Floats, weights: Floats) -> float:
    """Return the slope of the weighted least-squares line of y on x."""
    centred = x - np.average(x, weights=weights)
    return float((weights * centred) @ y / (weights @ centred**2))
