"""Notes on two results for each person."""

from tbxl.core.notes import remark, warning

THRESHOLDS = remark(
    "paired_thresholds",
    "Positive is {first:g} {first_unit} or more at the first test, and {second:g} {second_unit} "
    "or more at the second.",
)
THRESHOLD = remark("paired_threshold", "A result of {threshold:g} {unit} or more is positive.")
UNPAIRED = remark(
    "unpaired",
    "People left out because they lack a positive or negative result at one of the tests: "
    "{people:,.10g}.",
)
NO_CONVERSION = remark(
    "no_conversion",
    "Conversion cannot be calculated, because nobody was negative at the first test.",
)
NO_REVERSION = remark(
    "no_reversion", "Reversion cannot be calculated, because nobody was positive at the first test."
)
NO_KAPPA = remark(
    "no_kappa",
    "Kappa cannot be calculated, because one of the tests gave everyone the same result.",
)
ROUGH_KAPPA = warning(
    "rough_kappa",
    "Fewer than 5 people have one of the four pairs of results, so the confidence interval of "
    "kappa is approximate or missing.",
)
NO_LIMITS = warning(
    "paired_no_limits",
    "Some confidence intervals are missing. They need at least one stratum with people from two "
    "or more clusters.",
)
