"""When surveys show a decline that is not there."""

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.typing import Floats
from tbxl.wording import trends as say

# With a fifth of reactors reverting each year, the risk that a survey shows falls by about this
# share for each year of mean age. A risk that grows with age works the other way.
_AGE_EFFECT = 0.1
# Rounds of one age group differ by less in their mean age.
_LIKE_AGES = 0.5
# A bias of this share of the limits' reach makes 95% limits miss one time in ten.
_TOLERATED_SHARE = 1 / 3
_TOLERATED_WITHOUT_LIMITS = 0.01
_AS_LARGE_AS_REAL_DECLINES = 0.02
_FEWEST_YEARS = 3

# The doubts that leave nothing of a decline.
GRAVE = frozenset(wording.code for wording in (say.REVERSED, say.TOO_CLOSE, say.UNLIKE_AGES))


def trend_doubts(
    ages: Floats, survey_years: Floats, decline: Estimate, weights: Floats
) -> list[Note]:
    """The reason, if there is one, not to quote the ``decline`` of these surveys.

    If the mean age drifts by d years for each risk year, and the risk that a survey shows changes
    by a share k for each year of age, the decline is off by k·d. ``weights`` are the surveys'
    weights in the fitted decline; the drift is also taken with equal ones.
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
    false = _AGE_EFFECT * drift
    youngest, oldest = float(ages.min()), float(ages.max())
    if false >= _AS_LARGE_AS_REAL_DECLINES:
        return [say.UNLIKE_AGES(youngest=youngest, oldest=oldest, false=false)]
    reach = (decline.upper - decline.lower) / 2
    tolerated = _TOLERATED_WITHOUT_LIMITS if np.isnan(reach) else _TOLERATED_SHARE * reach
    if false > tolerated:
        return [say.AGES_DIFFER(youngest=youngest, oldest=oldest, points=100 * false)]
    return []


def _slope(y: Floats, x: Floats, weights: Floats) -> float:
    centred = x - np.average(x, weights=weights)
    return float((weights * centred) @ y / (weights @ centred**2))
