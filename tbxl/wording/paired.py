"""Notes on two results for each person."""

from tbxl.core.notes import remark, warning

THRESHOLDS = remark(
    "paired_thresholds",
    "Positive is {first:g} {first_unit} or more at the first test, and {second:g} {second_unit} "
    "or more at the second.",
)
THRESHOLD = remark("paired_threshold", "Positive is {threshold:g} {unit} or more.")
UNPAIRED = remark(
    "unpaired", "Left out, without a positive or negative result at both tests: {people:,.10g}."
)
NO_CONVERSION = remark("no_conversion", "No conversion: nobody was negative at the first test.")
NO_REVERSION = remark("no_reversion", "No reversion: nobody was positive at the first test.")
NO_KAPPA = remark("no_kappa", "No kappa: one of the tests gave everyone the same result.")
ROUGH_KAPPA = warning(
    "rough_kappa",
    "Fewer than 5 people have one of the four pairs of results, so kappa's limits are rough, or "
    "do not exist.",
)
NO_LIMITS = warning(
    "paired_no_limits",
    "Some limits are missing: they need people from two clusters of one stratum.",
)
