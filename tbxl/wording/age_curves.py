"""Age curves, the history of risk, and levels. In English alone."""

from tbxl.core.notes import doubt, remark, warning

INSEPARABLE = warning(
    "history_inseparable",
    "These data cannot separate age from time: that needs the same ages tested in two or more "
    "years.",
)
ASSUMED = warning("history_age_assumed", "The decline assumes the same risk at every age.")
LIKE_AGES = remark(
    "history_like_ages",
    "Comparing the same ages only, the decline is {value:.1%} ({lower:.1%} to {upper:.1%}).",
)
DEPENDS_ON_AGE = doubt(
    "history_depends_on_age",
    "the risk varies with age, or reactions revert, and this model mistakes that for a change "
    "over time. Compare the same ages.",
)
AVERAGED = remark(
    "history_averaged",
    "The risk is the average over ages 0 to {oldest:.3g}. It is too low if there is reversion "
    "that was not given.",
)
NO_DECLINE = remark("history_periods", "Each period has its own level, so there is no decline.")
WIDENED = warning(
    "history_widened",
    "The confidence intervals are widened, because the data scatter {times:.1f} times as much as "
    "chance explains.",
)
SURVEYS_SCATTER = warning(
    "history_not_steady",
    "Some surveys lie far from the trend, so the confidence intervals are widened.",
)
FEW_SURVEYS = warning(
    "history_few_surveys",
    "So few surveys cannot show how readers and tuberculin differ between them. The confidence "
    "intervals assume that their levels vary by {spread:.0%}.",
)
WHOLE_AGES = warning(
    "history_whole_ages", "The ages are taken as exact. If they are at last birthday, add 0.5."
)

OVERLAP = warning(
    "age_groups_overlap",
    "Age groups overlap. If one is a subtotal, its people are counted twice: delete that row.",
)
POOLED = remark("ages_pooled", "Rows of the same age are pooled, into the first of them.")
TOTAL = warning("age_total_left_out", "A row that is the total of others of its age is left out.")
ONE_SURVEY = remark("ages_of_one_survey", "The rows are all of one year, so they are one survey.")
AT_AGE = warning("at_age", "Age {age:.3g}. {note}")

REVERSION = remark(
    "age_reversion", "This assumes that {reversion:.1%} of positive people revert each year."
)
RISE_OR_REVERSION = doubt(
    "age_rise_or_reversion",
    "reversion alone could explain this rise. Give a rate of reversion, such as 9.9% a year for "
    "an IGRA or 22.2% for the skin test.",
)
HELD = remark("age_decline_held", "The decline is fixed at the value given.")
TOO_FEW = warning("age_too_few", "Some confidence limits are blank, because the data are too few.")
POOR_FIT = doubt(
    "age_poor_fit", "the model fits poorly, so its confidence intervals are too narrow."
)

NO_RESULT = warning("age_method_no_result", "No result: {reason}")
NO_REVERSION = remark("age_method_no_reversion", "This method does not correct for reversion.")


OTHER_SHAPE = warning(
    "level_shape",
    "This area's curve has a different shape from the reference curve, so k may mislead.",
)

AGE_OR_TIME = warning(
    "age_or_time",
    "One survey cannot separate a risk that falls with time from one that rises with age. "
    "Confirm the decline with a repeat survey.",
)
REACTIONS_LAST = remark(
    "age_reactions_last",
    "No reversion is assumed. If some people revert, the true decline is faster. Give a rate of "
    "reversion to see how much.",
)
BEYOND_COHORTS = remark(
    "cohort_too_old", "A cohort is blank if it is older than any in the earlier survey."
)
