"""What a column of numbers measures: millimetres, IU/mL or spots. They must not be confused."""

import re

import numpy as np

from tbxl.checks import LARGEST_SIZE, require
from tbxl.core.errors import InputError
from tbxl.core.text import folded
from tbxl.inputs.values.vocabulary import MISSING_CODES
from tbxl.typing import Bools, Floats

MILLIMETRES, IU_PER_ML, SPOTS = "mm", "IU/mL", "spots"
MEASURES = (MILLIMETRES, IU_PER_ML, SPOTS)
# The two kinds of test.
SKIN, BLOOD = "skin", "blood"
# The default threshold of each measure.
USUAL_THRESHOLD = {MILLIMETRES: 10.0, IU_PER_ML: 0.35, SPOTS: 6.0}

# QuantiFERON is not read beyond this.
_HIGHEST_IU = 10
# Hardly any reaction to tuberculin is larger, and a third of positive spot counts are.
_HUGE_MM = 40
# A well with more spots cannot be counted.
_MOST_SPOTS = 700
# The fractional parts of whole millimetres, and of the averages of two, three or four readers.
_RULER_ENDINGS = (0, 0.25, 0.3, 0.33, 0.333, 0.5, 0.667, 0.67, 0.7, 0.75, 1)
# "T-SPOT" names a test, whose result may be a word or a code. IU alone is a dose of tuberculin.
_UNITS = {
    MILLIMETRES: re.compile(r"(?<![a-z])(mm|millimet\w*|milimetro\w*)(?![a-z])"),
    IU_PER_ML: re.compile(r"(?<![a-z])(iu|ui)[ /_.-]*(per|por|par)?[ /_.-]*ml"),
    SPOTS: re.compile(r"spots|spot[ _.-]?counts?|manchas|(?<![a-z])sf[uc]s?(?![a-z])"),
}
_SHORT_NAMES = {"iu": IU_PER_ML, "ui": IU_PER_ML, "spot": SPOTS}


def apparent_measure(values: Floats, counts: Floats | float = 1.0) -> str:
    """Return the measure that these values look like. Without evidence it is millimetres.

    Parameters
    ----------
    values : ndarray
        One column, with NaN for a missing value.
    counts : ndarray or float, optional
        The number of people in each row.

    Returns
    -------
    str
        "mm", "IU/mL" or "spots".

    Notes
    -----
    IU/mL show in decimals that no ruler gives, on values that are mostly small. Spots show in a
    long tail of counts above 40, or in small negative counts. So some columns look the same
    as millimetres: whole spot counts that all lie from 0 to 40, and a few IU/mL that happen to
    be round. Only a heading (`named_in`) or a setting (`stated`) can identify those.

    Examples
    --------
    >>> apparent_measure(np.array([0.02, 0.41, 3.87, 10])), apparent_measure(np.array([0, 12.5]))
    ('IU/mL', 'mm')
    """
    has_zeros = bool((values == 0).any())
    values, people = _nonzero(values, counts)
    if _are_iu_per_ml(values, people, has_zeros):
        return IU_PER_ML
    return SPOTS if _are_spots(values, people) else MILLIMETRES


def named_in(heading: object) -> str | None:
    """Return the measure that a heading names, or None unless it names exactly one.

    >>> named_in("TB1-Nil (UI/ml)"), named_in("panel_a_spots"), named_in("T-SPOT result")
    ('IU/mL', 'spots', None)
    """
    text = folded(heading) if isinstance(heading, str) else ""
    named = [measure for measure, pattern in _UNITS.items() if pattern.search(text)]
    return named[0] if len(named) == 1 else None


def stated(text: str | None) -> str | None:
    """Return the measure that a setting gives, in any spelling, or None if it is empty."""
    if text is None or not text.strip():
        return None
    if (measure := _SHORT_NAMES.get(folded(text)) or named_in(text)) is None:
        raise InputError("give mm, IU/mL or spots.", "measure", [text])
    return measure


def ruler_gives(values: Floats, counts: Floats | float = 1.0) -> bool:
    """Tell whether these values could be skin-test readings, however unusual.

    No ruler or calliper gives 0.02 mm. A single reading that is far too large is a typing error.
    """
    if apparent_measure(values, counts) == MILLIMETRES:
        return True
    values, people = _nonzero(values, counts)
    values, people = (
        each[~np.isin(values, MISSING_CODES) | (values == -1)] for each in (values, people)
    )
    tiny = people[_are_fine(values) & (values < 1)].sum()
    is_tiny = tiny > people.sum() / 10 and (tiny > 1 or values.min() < 0.1)
    return not (is_tiny or (values < 0).any() or np.count_nonzero(values > LARGEST_SIZE) > 1)


def require_millimetres(values: Floats, counts: Floats | float, argument: str) -> None:
    """Refuse a laboratory's values where a method needs skin-test readings."""
    if not ruler_gives(values, counts):
        measure = apparent_measure(values, counts)
        raise InputError(f"the values look like {measure} and not mm. {remedy(measure)}", argument)


def refuse_missing_codes(values: Floats, measure: str, argument: str) -> None:
    """Refuse missing-value codes, such as 999, that are implausible as values of this measure."""
    coded = np.isin(values, MISSING_CODES)
    if measure == IU_PER_ML:
        coded &= values != -1
    elif measure == SPOTS:
        coded &= (values > _MOST_SPOTS) | (values < -_HUGE_MM)
    elif coded.any():
        # 55 and 66 are sizes too, but not if several people have them and no other is huge.
        huge = values > _HUGE_MM
        coded &= huge & ((values > LARGEST_SIZE) | (coded[huge].all() and coded.sum() > 2))
    wanted = f"among {measure} that looks like a code for no result. Clear it."
    require(~coded, argument, values, wanted)


def remedy(measure: str) -> str:
    """Return advice for a user who gave laboratory values in place of skin-test readings."""
    return (
        "This needs skin-test readings: for an IGRA use SURVEY_ARTI or PAIRED_RESULTS, with a "
        f"threshold such as {USUAL_THRESHOLD[measure]:g}."
    )


def _nonzero(values: Floats, counts: Floats | float) -> tuple[Floats, Floats]:
    """Return the values that are neither 0 nor missing, and the number of people with each.

    Most readings are 0. They do not show the unit, and leaving them out makes the check faster.
    """
    people = np.broadcast_to(counts, values.shape)
    is_kept = (np.abs(values) > 0) & (people > 0)
    return values[is_kept].round(9), people[is_kept]


def _are_fine(values: Floats) -> Bools:
    """Tell which values are neither whole millimetres nor averages of whole millimetres."""
    fine: Bools = values != np.floor(values)
    if fine.any():
        fine[fine] = (values[fine] < 0) | ~np.isin((values[fine] % 1).round(3), _RULER_ENDINGS)
    return fine


def _are_iu_per_ml(values: Floats, people: Floats, has_zeros: bool) -> bool:
    """Tell whether the values look like IU/mL. ``values`` has no zeros."""

    def among(chosen: Bools) -> float:
        return float(people[chosen].sum())

    fine = _are_fine(values)
    everyone, below_cap = float(people.sum()), among(values != _HIGHEST_IU)
    if among(fine & (values < 1)) > everyone / 10:
        return True
    if among(fine) <= below_cap / 3:
        return False
    # Two cases remain: readings made with callipers, and IU/mL from mostly positive people.
    large = among(values > _HIGHEST_IU)
    has_hundredths = among(fine & (values != values.round(1))) > below_cap / 3
    if not large:
        # A ruler leaves a gap between no reaction and the smallest one, and has no cap at 10.
        has_gap = has_zeros and not among(values < 1)
        return not has_gap and (has_hundredths or among(values == _HIGHEST_IU) > 1)
    return has_hundredths and large < everyone / 2 and not has_zeros


def _are_spots(values: Floats, people: Floats) -> bool:
    """Tell whether the values look like spot counts. ``values`` has no zeros."""
    if ((values >= 0) & (values <= _HUGE_MM)).all():
        return False
    is_count = ~np.isin(values, MISSING_CODES) | (values == 55)
    huge = is_count & (values > _HUGE_MM)
    # A few huge values are strong reactions, or mistakes. One repeated value is a code or a cap.
    is_tail = len(np.unique(values[huge])) > 2 or bool(np.isin(values[huge], (50, 100)).any())
    if is_tail and people[huge].sum() > 1 + people[is_count & (values >= 10)].sum() / 12:
        return True
    # A panel minus nil is often a little under 0, and then as often a little over.
    under, over = (people[np.isin(sign * values, (1, 2, 3))].sum() for sign in (-1, 1))
    return bool(np.isin((-1, -2), values).all() and over >= under / 2)
