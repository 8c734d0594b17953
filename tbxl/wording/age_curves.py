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
    "Comparing like ages only, the decline is {value:.1%} ({lower:.1%} to {upper:.1%}).",
)
DEPENDS_ON_AGE = doubt(
    "history_depends_on_age",
    "the risk varies with age, or reactions revert, and this model takes that for a change in "
    "time. Compare like ages.",
)
AVERAGED = remark(
    "history_averaged",
    "The risk is the average over ages 0 to {oldest:.3g}. Reversion that is left out lowers it.",
)
NO_DECLINE = remark("history_periods", "Each period has its own level, so there is no decline.")
WIDENED = warning("history_widened", "Limits are widened for scatter {times:.1f} times chance.")
SURVEYS_SCATTER = warning(
    "history_not_steady", "Whole surveys lie off the trend, so the limits are widened."
)
FEW_SURVEYS = warning(
    "history_few_surveys",
    "So few surveys cannot show how readers and tuberculin differ between them. The limits assume "
    "that their levels scatter by {spread:.0%}.",
)
WHOLE_AGES = warning(
    "history_whole_ages", "The ages are taken as exact. If they are at last birthday, add 0.5."
)

OVERLAP = warning(
    "age_groups_overlap",
    "Age groups overlap. If one is a subtotal, its people count twice: clear it.",
)
POOLED = remark("ages_pooled", "Rows of the same age are pooled, into the first of them.")
TOTAL = warning("age_total_left_out", "A row that is the total of others of its age is left out.")
ONE_SURVEY = remark("ages_of_one_survey", "The rows are all of one year, so they are one survey.")
AT_AGE = warning("at_age", "Age {age:.3g}. {note}")

REVERSION = remark("age_reversion", "Assumes that {reversion:.1%} of reactors revert each year.")
RISE_OR_REVERSION = doubt(
    "age_rise_or_reversion",
    "reversion alone gives such a rise. Give a reversion, such as 9.9% a year for an IGRA or "
    "22.2% for the skin test.",
)
HELD = remark("age_decline_held", "The decline is held at the value given.")
TOO_FEW = warning("age_too_few", "The data are too few to set the limits that are left blank.")
POOR_FIT = doubt("age_poor_fit", "the model fits poorly, so its limits are too narrow.")

NO_RESULT = warning("age_method_no_result", "No result: {reason}")
NO_REVERSION = remark("age_method_no_reversion", "This method leaves reversion out.")


OTHER_SHAPE = warning("level_shape", "Its shape differs from the reference's, so k may mislead.")

AGE_OR_TIME = warning(
    "age_or_time",
    "One survey cannot tell a risk that falls with time from one that rises with age. "
    "Confirm the decline with a repeat survey.",
)
REACTIONS_LAST = remark(
    "age_reactions_last",
    "Reactions are taken to last. If some revert, the true decline is faster: give a reversion "
    "to see how much.",
)
BEYOND_COHORTS = remark(
    "cohort_too_old", "A blank is a cohort older than any in the earlier survey."
)
