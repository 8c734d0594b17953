"""People who were tested at several visits, and rows that were chosen."""

from tbxl.core.notes import doubt, remark, warning

CONVERSION = remark("cohort_conversion", "Conversion")
REVERSION = remark("cohort_reversion", "Reversion")
NARAIN = remark("cohort_narain", "Newly infected (Narain)")
TITLE = remark("cohort_title", "Between visits")
YEARS = remark("cohort_years", "Years")
A_YEAR = remark("cohort_a_year", "A year")
RISE = remark("cohort_rise", "Mean rise of the negative: {mm:.1f} mm")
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
    "Each person's results were put in order. Conversion a year comes from every interval up to "
    "the first positive result, by a complementary log-log model with the design's variance; "
    "reversion likewise.",
)
LOST = remark("cohort_lost", "Of {tested:,.0f} with a result, {people:,.0f} had no second one.")
MANY_LOST = warning(
    "cohort_many_lost",
    "Lost to follow-up: {share:.0%} of those with a result have no second one. Say who they are.",
)
NO_INTERVALS = warning(
    "cohort_no_intervals",
    "The time between visits is not known, so no yearly figure is given. Add dates, or name the "
    'visits as in "month 12".',
)
UNTIMED = warning(
    "cohort_untimed", "Intervals of unknown length, left out of the yearly figure: {people:,.0f}."
)
BOOSTED = warning(
    "cohort_boosted",
    "One skin test boosts the next, so conversion overstates new infection. Compare it with "
    "Narain's estimate.",
)
NARAIN_SIMPLE = remark(
    "cohort_narain_simple",
    "This uses each person's first two tests, and allows for no weights or clusters.",
)
NARAIN_DOUBTED = doubt(
    "cohort_narain_doubted",
    "The differences are not as Narain's method assumes. The sheet Retest gives the reasons.",
)

OUTSIDE = remark("step_outside", "Outside the conditions")
ONLY_THOSE = remark("only_those", ", keeping those with {conditions}")
P_OF_GROUPING = remark(
    "p_of_grouping", "The p-value beside a grouping is Wald's F test that all its groups are alike."
)
