"""The four functions and their confidence limits as Excel LAMBDAs.

Tests check that each agrees with the library to 1e-9. Add no other functions, and accept only plain
numbers: this must not grow into a second implementation. A _LIMIT function may call the function
for its estimate, which checks the data. ``x_used`` is the optional argument ``x``, or its default.

A check is a dict from a formula that is true for invalid input to the message for that input.
"""

import re

from pyopenvba.formula._prefixes import in_file

from tbxl.checks import LARGEST_SIZE, MOST_PEOPLE, OLDEST
from tbxl.inputs.values.cells import REFUSAL
from tbxl.two_tests.ten_dam_checks import (
    CLEAR_CHANGE_MM,
    SMALL_UNDER_MM,
    SWAPPED_ERRORS,
    SWAPPED_RATIO,
)


def _refusing(checks: dict[str, str], result: str) -> str:
    """Return a formula that gives the message of the first true check, or else ``result``.

    The checks after a true one are not evaluated.
    """
    for fault, message in reversed(checks.items()):
        text = message.replace("_used", "")
        result = f'IF({fault}, "{REFUSAL} {text}", {result})'
    return result


def _each(name: str, formula: str) -> str:
    """Return a formula that applies ``formula`` to each cell. {0} in it is the cell.

    A single cell does not go through MAP, because IronCalc's MAP reads a single blank as 0.
    """
    mapped = f"MAP({name}, LAMBDA(entry, {formula.format('entry')}))"
    return f"IF(ROWS({name}) * COLUMNS({name}) = 1, {formula.format(name)}, {mapped})"


def _not_numbers(name: str) -> dict[str, str]:
    """Return the check that every cell is a number.

    ISNUMBER is false for a blank, which arithmetic would treat as 0.
    """
    message = f"{name}: give plain numbers only. Leave out headings, and rows with a blank or text."
    return {f"MIN({_each(name, 'IF(ISNUMBER({0}), 1, 0)')}) = 0": message}


def _not_same_shape(name: str, other: str) -> dict[str, str]:
    """Return the check that two ranges have the same size and shape."""
    fault = f"OR(ROWS({name}) <> ROWS({other}), COLUMNS({name}) <> COLUMNS({other}))"
    return {fault: f"{name}: give a range of the same size and shape as {other}."}


def _not_a_list(name: str) -> dict[str, str]:
    """Return the check that a range is one column or one row."""
    return {f"MIN(ROWS({name}), COLUMNS({name})) > 1": f"{name}: give one column."}


def _not_sizes(name: str) -> dict[str, str]:
    """Return the checks that every cell is a possible size, in whole or half millimetres."""
    fault = f"SUM(({name} < 0) + ({name} > {LARGEST_SIZE:g}) + (2 * {name} <> INT(2 * {name}))) > 0"
    message = f"{name}: give whole or half mm from 0 to {LARGEST_SIZE:g}. Remove codes such as 99."
    return _not_numbers(name) | {fault: message}


def _not_one_size(name: str) -> dict[str, str]:
    """Return the checks that an argument is a single cell with a possible size."""
    return {f"ROWS({name}) * COLUMNS({name}) > 1": f"{name}: give one cell."} | _not_sizes(name)


def _not_counts(beside: str) -> dict[str, str]:
    """Return the checks that the counts are valid, and have the shape of the range ``beside``."""
    fault = f"OR(MIN(counts_used) < 0, MAX(counts_used) > {MOST_PEOPLE:.0f}, SUM(counts_used) = 0)"
    message = "counts: give numbers of people, 0 or more, and not all 0."
    return _not_same_shape("counts_used", beside) | _not_numbers("counts_used") | {fault: message}


# Newton's method for the force of infection, as in tbxl.risk. Beyond 40 the risk is 1.
_WITH_REVERSION = """REDUCE(plain, SEQUENCE(60), LAMBDA(force, pass,
    IF(force >= 40, force, LET(
        both, force + fading,
        reached, 1 - EXP(-both * span),
        gradient, fading / both ^ 2 * reached + force / both * span * (1 - reached),
        force + (share - force / both * reached) / gradient))))"""

_BAD_SHARE_OR_AGE = {
    "OR(share < 0, share > 1)": (
        "prevalence: give a number from 0 to 1, not a blank or text. Type a percentage with %."
    ),
    f"OR(span < 0.001, span > {OLDEST:g})": (
        f"age: give the exact mean age as a number, above 0 and up to {OLDEST:g}."
    ),
}
_ONE_RISK = _refusing(
    _BAD_SHARE_OR_AGE
    | {
        "OR(loss < 0, loss > 0.999)": "reversion: give a proportion from 0 to under 1, or leave it "
        "out."
    },
    f"""IF(OR(share = 0, share = 1), share, LET(
        plain, -LN(1 - share) / span,
        fading, -LN(1 - loss),
        1 - EXP(-IF(fading = 0, plain, {_WITH_REVERSION}))))""",
)

# What is not a number becomes -1, and is refused in its own cell. Adding `zeros` repeats a
# single value for every cell.
_AS_NUMBERS = f"as_numbers, LAMBDA(given, {_each('given', 'IF(ISNUMBER({0}), {0}, -1)')})"
_IS_MISFIT = """misfit, LAMBDA(given, AND(
    ROWS(given) * COLUMNS(given) > 1,
    OR(ROWS(given) <> ROWS(zeros), COLUMNS(given) <> COLUMNS(zeros))))"""
_MISFIT = "give ranges of the same size and shape, or single cells."
_ARTI = f"""LAMBDA(prevalence, age, [reversion], LET(
    {_AS_NUMBERS},
    shares, as_numbers(prevalence),
    spans, as_numbers(age),
    losses, IF(ISOMITTED(reversion), 0, as_numbers(reversion)),
    zeros, 0 * shares * spans * losses,
    {_IS_MISFIT},
    IF(OR(misfit(shares), misfit(spans), misfit(losses)),
        "{REFUSAL} {_MISFIT}",
        MAP(zeros + shares, zeros + spans, zeros + losses,
            LAMBDA(share, span, loss, {_ONE_RISK})))))"""

_SLOPE = _refusing(
    _not_a_list("risks")
    | _not_same_shape("years", "risks")
    | _not_same_shape("weights_used", "risks")
    | _not_numbers("risks")
    | _not_numbers("years")
    | _not_numbers("weights_used")
    | {
        "OR(MIN(risks) <= 0, MAX(risks) > 1)": (
            "risks: give fractions above 0 and up to 1. Type a percentage with %."
        ),
        "MAX(ABS(years)) >= 10000": "years: give risk years, such as 1975.85, and not dates.",
        "MIN(weights_used) <= 0": "weights: give weights above 0.",
        "MAX(years) - MIN(years) < 0.000001": (
            "years: a trend needs surveys at two or more different times."
        ),
    },
    """LET(
        elapsed, years - SUM(weights_used * years) / SUM(weights_used),
        change, LN(risks / MAX(risks)),
        1 - EXP(SUM(weights_used * elapsed * change) / SUM(weights_used * elapsed ^ 2)))""",
)
_TREND_SLOPE = f"""LAMBDA(risks, years, [weights], LET(
    weights_used, IF(ISOMITTED(weights), {_each("risks", "1")}, weights),
    {_SLOPE}))"""

_MIRRORED = "SUM(counts_used * (SIGN(sizes - mode) + 1))"
_INFECTED = _refusing(
    {"ISOMITTED(mode)": "mode: give the mode, such as 17 or 17.5. Only the add-in can find it."}
    | _not_a_list("sizes")
    | _not_sizes("sizes")
    | _not_counts("sizes")
    | _not_one_size("mode")
    | {
        "mode < 1": "mode: give a mode of 1 mm or more.",
        f"{_MIRRORED} > SUM(counts_used) * (1 + 0.000000000001)": (
            "mode: the mirror-image method with this mode gives more infected than were tested. "
            "Check the mode, and that the people with 0 mm are included."
        ),
    },
    _MIRRORED,
)
_NYBOE_INFECTED = f"""LAMBDA(sizes, [counts], [mode], LET(
    counts_used, IF(ISOMITTED(counts), {_each("sizes", "1")}, counts),
    {_INFECTED}))"""

_TEN_DAM_PAIRS = """
    vanished, (second = 0) * (first > 0),
    stayed_small, (second <= first) * (first < small_used),
    kept, counts_used * (1 - vanished) * (1 - stayed_small),
    shrank, kept * (second < first),
    grew, kept * (second > first)"""
_ALL_SIZES = f"SEQUENCE({2 * LARGEST_SIZE + 1:g}, 1, 0, 0.5)"
_FELL = f"SUM(counts_used * (second < {SMALL_UNDER_MM}) * (first - second >= {CLEAR_CHANGE_MM}))"
_ROSE = f"SUM(counts_used * (first < {SMALL_UNDER_MM}) * (second - first >= {CLEAR_CHANGE_MM}))"
# For each first size, count the people on the diagonal, those under it, and the smaller of the
# numbers above and under it.
_COUNTED = f"""LET({_TEN_DAM_PAIRS},
    matched, MAP({_ALL_SIZES}, LAMBDA(size,
        MIN(SUM(shrank * (first = size)), SUM(grew * (first = size))))),
    IF(SUM(kept) = 0,
        "{REFUSAL} every pair is left out, because it stayed small or fell to 0.",
        (SUM(kept * (second <= first)) + SUM(matched)) / SUM(kept)))"""
_PREVALENCE = _refusing(
    {"ISOMITTED(second)": "second: give the tests as two columns. Only the add-in reads a grid."}
    | _not_a_list("first")
    | _not_same_shape("second", "first")
    | _not_sizes("first")
    | _not_sizes("second")
    | _not_counts("first")
    | _not_one_size("small_used")
    | {
        f"{_FELL} > {SWAPPED_RATIO} * {_ROSE} + {SWAPPED_ERRORS} * SQRT({_FELL} + {_ROSE})": (
            "the tests seem to be swapped: many more reactions fell than rose. Give the test "
            "before BCG first, and the test after BCG second."
        )
    },
    _COUNTED,
)
_TEN_DAM_PREVALENCE = f"""LAMBDA(first, [second], [counts], [small], LET(
    counts_used, IF(ISOMITTED(counts), {_each("first", "1")}, counts),
    small_used, IF(ISOMITTED(small), 5, small),
    {_PREVALENCE}))"""


def _not_within(name: str, low: float, high: float, wanted: str) -> dict[str, str]:
    """Return the checks that an argument is a single number from ``low`` to ``high``."""
    message = f"{name}: give one number, {wanted}."
    return {
        f"ROWS({name}) * COLUMNS({name}) > 1": message,
        f"NOT(ISNUMBER({name}))": message,
        f"OR({name} < {low:g}, {name} > {high:g})": message,
    }


_BAD_SIDE_OR_LEVEL = {
    "ROWS(side) * COLUMNS(side) > 1": "side: give lower or upper, in quotes.",
    'AND(side <> "lower", side <> "upper")': "side: give lower or upper, in quotes.",
} | _not_within("level_used", 0.5, 0.999999, "from 0.5 to under 1, such as 95%")
_EFFECT_WANTED = "from 0.1 to 1000. It is 1 for a simple random sample"
_BAD_EFFECT = _not_within("design_effect_used", 0.1, 1000, _EFFECT_WANTED)
_LEVEL = "level_used, IF(ISOMITTED(level), 0.95, level)"
_EFFECT = "design_effect_used, IF(ISOMITTED(design_effect), 1, design_effect)"

# Wilson's limit of a proportion, on the side that is asked for.
_WILSON = """wilson, LAMBDA(part, size, LET(
    normal, NORM.S.INV(0.5 + level_used / 2) * IF(side = "lower", -1, 1),
    reach, normal * SQRT(part * (1 - part) / size + normal ^ 2 / (4 * size ^ 2)),
    IF(part = IF(side = "lower", 0, 1), part,
        (part + normal ^ 2 / (2 * size) + reach) / (1 + normal ^ 2 / size))))"""
# The same where some people count twice, as in tbxl.core.limits.mean_score.
_SCORED = """scored, LAMBDA(total, twice, people, LET(
    mean, MIN(total / people, 1),
    inflation, IF(mean * (1 - mean) > 0, 1 + 2 * twice / people / (mean * (1 - mean)), 1),
    wilson(mean, people / inflation / design_effect_used)))"""

_ONE_RISK_LIMIT = _refusing(
    _BAD_SHARE_OR_AGE
    | {
        f"OR(people < 1, people > {MOST_PEOPLE:.0f})": "tested: give the number tested and read.",
        "OR(effect < 0.1, effect > 1000)": f"design_effect: give a number {_EFFECT_WANTED}.",
    },
    "1 - (1 - wilson(share, people / effect)) ^ (1 / span)",
)
_RISK_LIMITS = _refusing(
    _BAD_SIDE_OR_LEVEL
    | {"OR(misfit(shares), misfit(spans), misfit(samples), misfit(effects))": _MISFIT},
    f"""MAP(zeros + shares, zeros + spans, zeros + samples, zeros + effects,
        LAMBDA(share, span, people, effect, {_ONE_RISK_LIMIT}))""",
)
_ARTI_LIMIT = f"""LAMBDA(side, prevalence, age, tested, [design_effect], [level], LET(
    {_LEVEL}, {_WILSON}, {_AS_NUMBERS},
    shares, as_numbers(prevalence),
    spans, as_numbers(age),
    samples, as_numbers(tested),
    effects, IF(ISOMITTED(design_effect), 1, as_numbers(design_effect)),
    zeros, 0 * shares * spans * samples * effects,
    {_IS_MISFIT},
    {_RISK_LIMITS}))"""

_SLOPE_LIMIT = _refusing(
    _BAD_SIDE_OR_LEVEL
    | {"COUNT(risks) < 3": "risks: an interval needs three surveys. For two, use the full tbxl."},
    """LET(
        elapsed, years - SUM(weights_used * years) / SUM(weights_used),
        change, LN(risks) - SUM(weights_used * LN(risks)) / SUM(weights_used),
        squares, SUM(weights_used * elapsed ^ 2),
        gradient, SUM(weights_used * elapsed * change) / squares,
        freedom, COUNT(risks) - 2,
        scatter, SUM(weights_used * (change - gradient * elapsed) ^ 2) / freedom,
        margin, T.INV.2T(1 - level_used, freedom) * SQRT(scatter / squares),
        1 - EXP(gradient + IF(side = "lower", margin, -margin)))""",
)
_TREND_SLOPE_LIMIT = f"""LAMBDA(side, risks, years, [weights], [level], LET(
    {_LEVEL},
    weights_used, IF(ISOMITTED(weights), {_each("risks", "1")}, weights),
    estimate, TREND_SLOPE(risks, years, weights_used),
    IF(ISNUMBER(estimate), {_SLOPE_LIMIT}, estimate)))"""

_INFECTED_LIMIT = _refusing(
    _BAD_SIDE_OR_LEVEL | _BAD_EFFECT,
    "SUM(counts_used) * scored(estimate, SUM(counts_used * (sizes > mode)), SUM(counts_used))",
)
_NYBOE_INFECTED_LIMIT = f"""LAMBDA(side, sizes, [counts], [mode], [design_effect], [level], LET(
    {_LEVEL}, {_EFFECT}, {_WILSON}, {_SCORED},
    counts_used, IF(ISOMITTED(counts), {_each("sizes", "1")}, counts),
    estimate, IF(ISOMITTED(mode), NYBOE_INFECTED(sizes), NYBOE_INFECTED(sizes, counts_used, mode)),
    IF(ISNUMBER(estimate), {_INFECTED_LIMIT}, estimate)))"""

# The two limits are those that tbxl.ten_dam_count explains.
_PREVALENCE_LIMIT = _refusing(
    _BAD_SIDE_OR_LEVEL | _BAD_EFFECT,
    f"""LET({_TEN_DAM_PAIRS},
        failed, SUM((counts_used - kept) * (first < small_used)),
        doubled, SUM(MAP({_ALL_SIZES}, LAMBDA(size, LET(
            under, SUM(shrank * (first = size)),
            IF(SUM(grew * (first = size)) > under, under, 0))))),
        slight, (ABS(second - first) >= 3) * (ABS(second - first) <= 5),
        misread, MAX(SUM(counts_used * slight * SIGN(second - first)), 0) / 16 / SUM(kept),
        IF(side = "lower",
            MAX(scored(estimate * SUM(kept), doubled, SUM(kept) + failed) - misread, 0),
            scored(SUM(kept * (second <= first)) + SUM(shrank), SUM(shrank), SUM(kept))))""",
)
_TEN_DAM_PREVALENCE_LIMIT = f"""\
LAMBDA(side, first, [second], [counts], [small], [design_effect], [level], LET(
    {_LEVEL}, {_EFFECT}, {_WILSON}, {_SCORED},
    counts_used, IF(ISOMITTED(counts), {_each("first", "1")}, counts),
    small_used, IF(ISOMITTED(small), 5, small),
    estimate, IF(ISOMITTED(second),
        TEN_DAM_PREVALENCE(first), TEN_DAM_PREVALENCE(first, second, counts_used, small_used)),
    IF(ISNUMBER(estimate), {_PREVALENCE_LIMIT}, estimate)))"""

LAMBDAS = {
    "ARTI": _ARTI,
    "ARTI_LIMIT": _ARTI_LIMIT,
    "TREND_SLOPE": _TREND_SLOPE,
    "TREND_SLOPE_LIMIT": _TREND_SLOPE_LIMIT,
    "NYBOE_INFECTED": _NYBOE_INFECTED,
    "NYBOE_INFECTED_LIMIT": _NYBOE_INFECTED_LIMIT,
    "TEN_DAM_PREVALENCE": _TEN_DAM_PREVALENCE,
    "TEN_DAM_PREVALENCE_LIMIT": _TEN_DAM_PREVALENCE_LIMIT,
}


def as_stored(formula: str) -> str:
    """Return the formula as a file stores it, with Excel's prefixes.

    Spaces outside text are removed, because a space is an operator in Excel.
    """
    packed = re.sub(r'("[^"]*")|\s+', lambda found: found[1] or "", formula)
    return in_file(f"={packed}")
