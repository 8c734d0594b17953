"""Lists of surveys, and their trends."""

from tbxl.core.notes import doubt, remark, warning

NOT_STEADY = warning(
    "trend_not_steady", "The trend is not steady, so the confidence interval is widened."
)
TWO_SURVEYS = remark("trend_of_two", "Two surveys cannot show whether the change was steady.")
NOT_FALLING = remark("trend_not_falling", "The risk is not falling, so it has no halving time.")
MAY_NOT_FALL = remark(
    "trend_may_not_fall",
    "The confidence interval of the decline includes 0, so the halving time has no upper limit.",
)

REVERSED = doubt(
    "trend_reversed",
    "the later survey is of older people, so its risk belongs to an earlier year. Compare the "
    "same ages.",
)
TOO_CLOSE = doubt(
    "trend_too_close",
    "the risk years are only {years:.1f} apart, so any slight difference between the surveys "
    "looks like a steep trend.",
)
UNLIKE_AGES = doubt(
    "trend_unlike_ages",
    "mean ages run from {youngest:.1f} to {oldest:.1f}, so reversion or a risk that varies with "
    "age could alone make a trend of {false:.1%} a year. Compare the same ages.",
)
AGES_DIFFER = doubt(
    "trend_ages_differ",
    "mean ages run from {youngest:.1f} to {oldest:.1f}, which could move the decline by "
    "{points:.1f} points.",
)

NO_ROWS = warning("area_no_rows", "Correct this area's rows in the list of surveys.")
LEFT_OUT = warning("area_rows_left_out", "Rows left out as unusable: {rows}.")
NO_YEARS = warning("area_no_years", "Give the year of each of its surveys.")
UNDATED = warning("area_rows_undated", "Rows left out because they have no year: {rows}.")
TWICE = warning(
    "area_latest_twice",
    "Two rows have the same latest year and age. Combine them, or give each its own sex or area.",
)
ONE_SURVEY = remark("area_one_survey", "A trend needs two surveys.")
ONE_DATE = remark("area_one_date", "A trend needs two dates. The youngest group's risk is shown.")
UNNAMED = remark("area_unnamed", "Rows with no area are taken as one area.")
AGE_ASSUMED = warning(
    "area_age_assumed", "A survey with no age is assumed to have the age of the others."
)
ZERO = remark(
    "area_zero_risk", "One survey has a risk of 0, so only the fitted decline can be calculated."
)
NO_LIMITS = remark(
    "area_no_limits", "The decline has no confidence interval, because one survey has none."
)
NO_TREND = warning("area_no_trend", "No trend: {reason}")
CRITERIA = doubt("trend_mixed_criteria", "the surveys differ in their criterion: {criteria}.")

LEVELS = remark(
    "summary_levels",
    "{surveys:,.0f} surveys give a latest annual risk for {areas:,} areas: from {lowest:.2%} "
    "({lowest_area}) to {highest:.2%} ({highest_area}), with a median of {median:.2%}.",
)
TRENDS = remark(
    "summary_trends",
    "Areas with a trend: {areas:,}. Their median decline is {median:.1%} a year. By the "
    "confidence intervals, the risk fell in {fell:,} and rose in {rose:,}. In {unsettled:,} the "
    "change is uncertain.",
)
DOUBTFUL = remark("summary_doubtful", "Areas left out of this summary as doubtful: {areas:,}.")

DESIGN_ASSUMED = remark("design_effect_assumed", "A design effect of 1 is assumed.")
SURVEY_NO_LIMITS = remark("survey_no_limits", "A confidence interval needs the number tested.")
NO_AGE = remark("survey_no_age", "The prevalence and the risk year need an age.")
LIMITS_OF_RISK = remark(
    "limits_of_risk", "The confidence interval given is taken to be that of the annual risk."
)
LIMITS_GIVEN = remark(
    "limits_given", "The confidence interval is used as given, so the design effect is not applied."
)
POOLED = remark("sexes_pooled", "Sexes pooled: {sexes}.")
POOLED_EQUALLY = warning(
    "sexes_pooled_equally",
    "Both sexes have the same weight, because the numbers tested are not given.",
)
POOLED_AWAY = remark("sex_pooled_away", "Pooled with the other sex, whose row has the result.")
IN_TOTAL = remark("sex_in_total", "Not counted again: another row holds both sexes.")
OTHER_RISK = warning(
    "stated_risk_differs", "The stated {stated} does not agree with the prevalence."
)
TOO_HIGH = doubt("risk_too_high", "an annual risk of {risk:.0%} is unlikely. Check its units.")
NOT_A_COUNT = doubt(
    "estimate_without_limits",
    "an estimate by the mirror-image method or a mixture model is less certain than a count. "
    "Give its confidence interval.",
)

UNUSABLE = warning("row_unusable", "Not used: {argument} is {value}: {wanted}")
COUNTS_USED = warning(
    "counts_used", "The stated {stated} does not agree with the counts. The counts are used."
)
PASSED_OVER = remark("row_passed_over", "Skipped: {why}.")
