"""The Report's titles, and the labels of its tables and charts."""

from tbxl.core.notes import remark

TITLE = remark("heading_title", "Survey of tuberculosis infection")
WARNINGS = remark("heading_warnings", "Warnings")
METHODS = remark("heading_methods", "Methods")
ESTIMATES = remark("heading_estimates", "Results by each method, with {level:.4g}% CI")
FURTHER_TABLES = remark("heading_further_tables", "Tables, with {level:.4g}% CI in brackets")

# The methods.
CUTOFF = remark("heading_cutoff", "Cut-off {mm:g} mm")
POSITIVE = remark("heading_positive", "Positive result")
IGRA_IU = remark("heading_igra_iu", "IGRA {threshold:g} IU/mL")
IGRA_SPOTS = remark("heading_igra_spots", "IGRA {threshold:g} spots")
MIRROR = remark("heading_mirror", "Mirror at {mm:g} mm")
MIRRORS = remark("heading_mirrors", "Mirror at {mm:g} mm, by round")
MIXTURE = remark("heading_mixture", "Mixture")
CORRECTED = remark("heading_corrected", "{method}, corrected")
DOUBTFUL = remark("heading_doubtful", "{name} (doubtful)")

# Who is in the analysis.
FLOW = remark("heading_flow", "Who is in the analysis")
LISTED = remark("heading_listed", "Listed")
NOT_TESTED = remark("heading_not_tested", "Not tested")
TESTED = remark("heading_tested", "Tested")
NOT_READ = remark("heading_not_read", "Not read")
NO_RESULT = remark("heading_no_result", "No result recorded")
READ = remark("heading_read", "Read")
INDETERMINATE = remark("heading_indeterminate", "Indeterminate")
SCARRED = remark("heading_scarred", "Left out for a BCG scar")
EARLIER_ROUND = remark("heading_earlier_round", "In an earlier round")
ANALYSED = remark("heading_analysed", "Analysed")
PEOPLE = remark("heading_people", "People")
OF_LISTED = remark("heading_of_listed", "Of those listed")

# Groups.
AGE = remark("heading_age", "Age")
SCAR = remark("heading_scar", "BCG scar")
SEX = remark("heading_sex", "Sex")
READER = remark("heading_reader", "Reader")
YES = remark("heading_yes", "Yes")
NO = remark("heading_no", "No")
UNSURE = remark("heading_unsure", "Doubtful")
PAIR = remark("heading_pair", "{first}: {second}")

# Tables.
METHOD = remark("heading_method", "Method")
RISK = remark("heading_risk", "Annual risk")
MEAN_AGE = remark("heading_mean_age", "Mean age")
DESIGN_EFFECT = remark("heading_design_effect", "Design effect")
FRACTION = remark("heading_fraction", "{part:,.10g}/{whole:,.10g}")
LIMITS = remark("heading_limits", "{value} ({lower} to {upper})")
LESS_THAN = remark("heading_less_than", "<{value:g}")
STAR = remark("heading_star", "{text}*")
POSITIVE_OF_ALL = remark("heading_positive_of_all", "Positive, n/N")
COUNTED_BY = remark(
    "heading_counted_by",
    "n/N is the number positive ({count}). The percentages estimate infection ({main}).",
)
PREVALENCE = remark("heading_prevalence", "Prevalence")
ALL = remark("heading_all", "All")
NUMBERS = remark("heading_numbers", "Numbers infected")
POPULATION = remark("heading_population", "Population")
LOWER_LIMIT = remark("heading_lower_limit", "Lower limit")
UPPER_LIMIT = remark("heading_upper_limit", "Upper limit")
PEOPLE_INFECTED = remark("heading_people_infected", "People infected")
NEW_A_YEAR = remark("heading_new_a_year", "New infections a year")
WITH_ACCURACY = remark(
    "heading_with_accuracy", "Sensitivity {sensitivity:.0%}, specificity {specificity:.1%}"
)
PEOPLE_WEIGHTED = remark("heading_people_weighted", "People, weighted")
STARRED = remark("heading_starred", "* marks a doubtful figure: do not quote it.")
BY_GROUP = remark("heading_by_group", "By group")
BY_METHOD = remark("heading_by_method", "Groups by each method")
CRUDE = remark("heading_crude", "Comparisons, crude")
ADJUSTED = remark("heading_adjusted", "Comparisons, adjusted")
DIFFERENCE = remark("heading_difference", "Difference")
PREVALENCE_RATIO = remark("heading_prevalence_ratio", "Prevalence ratio")
ODDS_RATIO = remark("heading_odds_ratio", "Odds ratio (OR)")
RISK_RATIO = remark("heading_risk_ratio", "Ratio of annual risks")
REFERENCE = remark("heading_reference", "reference")
ROUNDS = remark("heading_rounds", "Rounds")
DECLINE = remark("heading_decline", "Annual decline")
OTHERWISE = remark("heading_otherwise", "Sensitivity analyses")
REVERSION = remark("heading_reversion", "Reversion of {rate:.3g}% a year")
NON_REACTING = remark("heading_non_reacting", "If {share:.3g}% of infected do not react")
OWN_AGES = remark("heading_own_ages", "From each person's own age")
STANDARDISED = remark("heading_standardised", "Standardised to the population")
NON_RESPONSE = remark("heading_non_response", "Adjusted for non-response")
IGRA = remark("heading_igra", "IGRA results")
GREY_ZONE = remark("heading_grey_zone", "From 0.2 to 0.7 IU/mL")
BORDERLINE_SPOTS = remark("heading_borderline_spots", "From 5 to 7 spots")
SHARE = remark("heading_share", "Proportion")
TWO_TESTS = remark("heading_two_tests", "Agreement with the IGRA")
AGREEMENT = remark("heading_agreement", "Agreement")
ESTIMATE = remark("heading_estimate", "Estimate")

# Charts.
CHART_METHODS = remark(
    "heading_chart_methods", "Prevalence by method, with CI. Diamonds mark doubtful estimates."
)
CHART_GROUPS = remark("heading_chart_groups", "By group, with CI ({method})")
CHART_CRUDE = remark("heading_chart_crude", "Prevalence ratio against the reference group, with CI")
CHART_ADJUSTED = remark(
    "heading_chart_adjusted", "Adjusted prevalence ratio against the reference group, with CI"
)
CHART_FIRST = remark("heading_chart_first", "{caption}: the first {shown} of {rows}")
CHART_SIZES = remark(
    "heading_chart_sizes", "Reactions from 1 mm, and those from 10 mm on a scale of their own"
)
CHART_NONE = remark(
    "heading_chart_none", "The results are not measurements, so these two charts stay empty"
)
CHART_NO_GROUPS = remark("heading_chart_no_groups", "No groups to chart: choose some on Setup")
CHART_RESPONSES = remark(
    "heading_chart_responses",
    "IGRA responses by the start of their class, and the higher ones on a scale of their own",
)
INDURATION = remark("heading_induration", "Induration (mm)")
IU_PER_ML = remark("heading_iu_per_ml", "IU/mL")
SPOTS = remark("heading_spots", "Spots")
MIRRORED = remark("heading_mirrored", "Mirror-image, infected")
MIXTURE_INFECTED = remark("heading_mixture_infected", "Mixture, infected")
MIXTURE_CROSS = remark("heading_mixture_cross", "Mixture, cross-reactions")
NO_ROOM = remark(
    "heading_no_room",
    "The results do not all fit here. Run tbxl analyze on this workbook to get a larger copy.",
)
CUT_SHORT = remark("heading_cut_short", "Cut short: run tbxl analyze")
LIMITATIONS = remark("heading_limitations", "Limitations")
COUNTED = remark("heading_counted", "Positive")
INFECTED = remark("heading_infected", "Infected")
STRATUM = remark("heading_stratum", "Stratum")
P_OF_ODDS = remark("heading_p_of_odds", "p (OR)")
BOTH_TESTS = remark("heading_both_tests", "Positive by both tests")
EITHER_TEST = remark("heading_either_test", "Positive by either test")
IN_BRACKETS = remark("in_brackets", " ({text})")
RATIO_CRUDE = remark("heading_ratio_crude", "Crude")
RATIO_ADJUSTED = remark("heading_ratio_adjusted", "Adjusted")
PARTICIPATION = remark("heading_participation", "Participation")
PART = remark("heading_part", "{people:,.10g} ({share:.1%})")
OF_ROW = remark("heading_of_row", "Percentages are of those listed, and are not weighted.")
WITHHELD = remark(
    "heading_withheld",
    "To protect privacy, groups of fewer than {people:g} people are not shown. Nor are the groups "
    "from which they could be worked out.",
)

# The titles of the Report's charts, and the labels around them.
BY_METHOD_TITLE = remark("heading_by_method_title", "Prevalence by method, with {level:.4g}% CI")
BY_GROUP_TITLE = remark(
    "heading_by_group_title", "Prevalence by group ({method}), with {level:.4g}% CI"
)
RATIO_TITLE = remark("heading_ratio_title", "Prevalence ratios ({kind}), with {level:.4g}% CI")
TREND_TITLE = remark(
    "heading_trend_title", "Annual risk by risk year, with {level:.4g}% CI and fitted trend"
)
SIZES_TITLE = remark("heading_sizes_title", "Reactions of {mm:g} mm or more")
RESPONSES_TITLE = remark("heading_responses_title", "IGRA responses, by the start of their class")
HIGHER_TITLE = remark("heading_higher_title", "IGRA responses of {least:g} or more")
MORE_WARNINGS = remark("heading_more_warnings", "More warnings")
MORE_BESIDE = remark("heading_more_beside", "More warnings are beside the tables.")
P_OF_ALL = remark(
    "heading_p_of_all",
    "Each p-value is from a logistic model, and tests for any difference among the groups under "
    "it.",
)
BLANKS_WITHHELD = remark(
    "heading_blanks_withheld",
    "Where fewer than {people:g} people have a blank label, they count in the total but have no "
    "row.",
)
POPULATION_WITHHELD = remark(
    "heading_population_withheld",
    "To protect privacy, the results for the population are not shown, because they would reveal "
    "a group of fewer than {people:g} people. Merge its smallest groups to see them.",
)
