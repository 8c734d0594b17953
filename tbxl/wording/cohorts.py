"""People who were tested at several visits, and rows that were chosen."""

from tbxl.core.notes import doubt, remark, warning

CONVERSION = remark("cohort_conversion", "Conversion")
REVERSION = remark("cohort_reversion", "Reversion")
NARAIN = remark("cohort_narain", "Newly infected (Narain)")
TITLE = remark("cohort_title", "Between visits")
YEARS = remark("cohort_years", "Years")
A_YEAR = remark("cohort_a_year", "Per year")
RISE = remark("cohort_rise", "Mean increase among those who were negative: {mm:.1f} mm")
AT_VISIT = remark("cohort_at_visit", ' at the visit "{visit}"')
AT_FIRST_TEST = remark("cohort_at_first_test", " at their first test")
CONVERTED = remark(
    "cohort_converted",
    "Of {people:,.0f} who were negative at first and were tested again, {events:,.0f} converted: "
    "{share}{yearly}.",
)
REVERTED = remark(
    "cohort_reverted",
    "Of {people:,.0f} who were positive, {events:,.0f} reverted: {share}{yearly}.",
)
YEARLY = remark("cohort_yearly", ", or {risk} a year over {years:,.0f} person-years")
DESCRIBED = remark(
    "cohort_described",
    "Each person's results were put in order of time. Annual conversion was estimated from every "
    "interval up to the first positive result, by a complementary log-log model with a "
    "design-based variance. Reversion was estimated in the same way.",
)
LOST = remark(
    "cohort_lost",
    "Of {tested:,.0f} who were due for another test, {people:,.0f} had no second one.",
)
MANY_LOST = warning(
    "cohort_many_lost",
    "Lost to follow-up: {share:.0%} of those who were due for a second test have no result. If "
    "their risk differs from that of the others, conversion is biased.",
)
NO_INTERVALS = warning(
    "cohort_no_intervals",
    "The time between visits is not known, so no yearly figure is given. Add dates, or name the "
    'visits as in "month 12".',
)
UNTIMED = warning(
    "cohort_untimed",
    "Intervals of unknown length are left out of the yearly figure: {people:,.0f}.",
)
BOOSTED = warning(
    "cohort_boosted",
    "One skin test boosts the next, so conversion overstates new infection. Compare it with "
    "Narain's estimate.",
)
NARAIN_SIMPLE = remark(
    "cohort_narain_simple",
    "This uses each person's first two tests, with no weights. Its interval takes the design "
    "effect of conversion.",
)
NARAIN_DOUBTED = doubt(
    "cohort_narain_doubted",
    "The changes in reaction size do not fit the assumptions of Narain's method. The sheet "
    "Retest gives the reasons.",
)

TOO_SHORT = doubt(
    "cohort_too_short",
    "People were followed for under eight weeks on average, which is too short for a yearly "
    "figure.",
)
ABOVE_AGES = warning(
    "cohort_above_ages",
    "Conversion ({rate:.1%} a year) is far above the annual risk from ages ({risk:.1%}). The risk "
    "may be higher now, or at these ages, than earlier in life. Reversion also lowers the risk "
    "from ages, and false conversions raise the measured rate.",
)
BELOW_AGES = warning(
    "cohort_below_ages",
    "Conversion ({rate:.1%} a year) is far below the annual risk from ages ({risk:.1%}). The risk "
    "may have fallen, or those who were still negative may be less exposed. False positives also "
    "raise the risk from ages.",
)
AS_MEASURED = remark("cohort_as_measured", "This reversion was measured in the cohort.")
REVERSION_MEASURED = remark(
    "cohort_reversion_measured",
    "The risk with reversion uses the rate that the cohort measured, {rate:.3g}% a year.",
)
RATE_RATIO = remark("cohort_rate_ratio", "Rate ratio")
RATIOS_DESCRIBED = remark(
    "cohort_ratios_described", "Rate ratios of conversion are crude, and come from the same model."
)

# Definitions of conversion.
DEFINED = remark("cohort_defined", "Conversion means {change} {when}{more}.")
TO_POSITIVE = remark("cohort_to_positive", "a change from negative to positive")
ACROSS_THRESHOLD = remark(
    "cohort_across_threshold", "a change from negative to positive ({threshold:g} {unit} or more)"
)
ACROSS_ZONE = remark("cohort_across_zone", "a change from under {low:g} to over {high:g} {unit}")
AT_ANY = remark("cohort_at_any", "at any later visit")
AT_VISITS = remark("cohort_at_visits", "between the chosen visits ({visits})")
WITH_RISE = remark("cohort_with_rise", ", with a rise of {mm:g} mm or more")
IF_CONFIRMED = remark("cohort_if_confirmed", ", if any next test is positive too")
BY_DEFINITION = remark("cohort_by_definition", "Conversion by definition")
IN_USE = remark("cohort_in_use", "{name} (in use)")
BY_ANY_POSITIVE = remark("cohort_by_any_positive", "Any later positive")
BY_RISE = remark("cohort_by_rise", "Rise of {mm:g} mm or more")
BY_ZONE = remark("cohort_by_zone", "Under {low:g} to over {high:g} {unit}")
BY_NEXT_TEST = remark("cohort_by_next_test", "Sustained at the next test")
BY_ENDS = remark("cohort_by_ends", "First and last tests only")
BY_CHOSEN_VISITS = remark("cohort_by_chosen_visits", "The chosen visits only")
AND_ALSO = remark("cohort_and_also", "{first} + {second}")
RUNS_LOW = remark(
    "cohort_runs_low",
    "A strict definition misses some true infections, so its rate may be too low.",
)
NOISE_NEAR_THRESHOLD = doubt(
    "cohort_noise_near_threshold",
    "Test variation inflates conversion: {people:,.0f} of {conversions:,.0f} conversions are small "
    'changes near the threshold. Prefer the definition "{better}" (setting {setting}).',
)
NOISE_TRANSIENT = doubt(
    "cohort_noise_transient",
    "Test variation inflates conversion: {people:,.0f} of {conversions:,.0f} converters were "
    'negative again at their next test. Prefer the definition "{better}" (setting {setting}).',
)
NOISE_UNCHECKED = remark(
    "cohort_noise_unchecked",
    "The two results are recorded only as positive or negative, so false conversions near the "
    "threshold cannot be detected.",
)

# Two-step skin tests.
AT_TWO_STEPS = remark("cohort_at_two_steps", " at the two-step baseline")
TWO_STEPS_JOINED = remark(
    "cohort_two_steps_joined",
    "Where a second skin test came within five weeks, the larger of the two readings was used as "
    "the baseline.",
)
LIKE_TWO_STEP = doubt(
    "cohort_like_two_step",
    "Second skin tests that seem to be within five weeks of the first: {people:,.0f}. Boosting is "
    "then counted as conversion. Set two_step to yes, or to no.",
)
SOME_TWO_STEP = warning(
    "cohort_some_two_step",
    "Second skin tests within five weeks of the first: {people:,.0f}. If they are part of the "
    "baseline, set two_step to yes.",
)

# Attendance.
VISITS = remark("cohort_visits", "Visits")
VISIT = remark("cohort_visit", "Visit {number}")
EXPECTED = remark("cohort_expected", "Expected")
SEEN = remark("cohort_seen", "Seen")
ONLY_THE_NEGATIVE = remark(
    "cohort_only_the_negative",
    "People who were positive earlier were not tested again, so this is not the prevalence.",
)
OTHER_VISIT_ONLY = remark("step_other_visit_only", "With a result only at other visits")
NOT_DUE = remark("step_not_due", "Positive, and not due for another test")
LOST_TO_FOLLOW_UP = remark("step_lost", "Lost to follow-up")
TESTED_AGAIN = remark("step_tested_again", "With results at two or more visits")
AT_RISK = remark("step_at_risk", "Of those, at risk of conversion")

# Conditions.
CONDITION_AT_ENTRY = remark(
    "condition_at_entry",
    'The condition "{condition}" was tested at one visit. All visits of the people who met it '
    "were used.",
)
CONDITION_AT_VISITS = remark(
    "condition_at_visits", 'The condition "{condition}" was tested at each visit.'
)
OUTSIDE = remark("step_outside", "Outside the conditions")
ONLY_THOSE = remark("only_those", ", keeping those with {conditions}")
P_OF_GROUPING = remark(
    "p_of_grouping",
    "The p-value beside a grouping is from Wald's F test of no difference among its groups.",
)
