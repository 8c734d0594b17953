"""The headings, captions and linking sentences of the report to hand in."""

from tbxl.core.notes import remark

# The parts of the document.
SURVEY_TITLE = remark("document_survey_title", "Tuberculosis infection: a cross-sectional survey")
COHORT_TITLE = remark("document_cohort_title", "Tuberculosis infection: a cohort study")
TITLE = remark("document_title", "Report on tuberculosis infection")
SOURCE = remark("document_source", "Data: {source}")
SUMMARY = remark("document_summary", "Summary")
RESULTS = remark("document_results", "Results")
ANNEX = remark("document_annex", "Annex")
TABLE = remark("document_table", "Table")
FIGURE = remark("document_figure", "Figure")
PARTICIPANTS = remark("document_participants", "Participants")
INFECTION = remark("document_infection", "Prevalence and annual risk")
BY_GROUP = remark("document_by_group", "Results by group")
COHORT = remark("document_cohort", "Conversion and reversion")
TREND = remark("document_trend", "Trend")
IN_THESE_DATA = remark("document_in_these_data", "Found in these data")
IN_ANY_STUDY = remark("document_in_any_study", "Common to all such studies")

# The sentences that lead to a table or a figure. Its number follows in brackets.
TOOK_PART = remark(
    "document_took_part",
    "Of {listed:,.10g} eligible people, {analysed:,.10g} were analysed, which is {share:.1%}.",
)
NOT_ALL_ELIGIBLE = remark(
    "document_not_all_eligible", "Not everyone who was listed was eligible for this analysis."
)
DISTRIBUTION = remark(
    "document_distribution", "The estimates are based on the distribution of the test results."
)
ASSUMPTIONS = remark(
    "document_assumptions", "Sensitivity analyses repeated the main result under other assumptions."
)
CARRIED_OVER = remark(
    "document_carried_over",
    "The results were applied to the population, to give numbers of people.",
)
NEAR_THRESHOLD = remark(
    "document_near_threshold", "IGRA results near the threshold may change if the test is repeated."
)
TWO_TESTS = remark("document_two_tests", "The two tests were compared in the people who had both.")
GROUPS = remark("document_groups", "The same method was applied to each group.")
RANGED = remark(
    "document_ranged",
    "By {grouping}, the prevalence ranged from {low:.1%} for “{lowest}” to {high:.1%} for "
    "“{highest}”.",
)
EACH_GROUPING = remark(
    "document_each_grouping", "Each group can be compared with the result for everyone."
)
WITH_AGE = remark(
    "document_with_age",
    "The prevalence at each age shows how well the data fit a risk that is constant over age and "
    "time.",
)
COMPARED = remark("document_compared", "Each group was compared with a reference group.")
ATTENDANCE = remark("document_attendance", "Attendance and prevalence were recorded at each visit.")
CHANGES = remark("document_changes", "Conversion and reversion were measured between visits.")
DEFINITIONS = remark(
    "document_definitions", "The number who converted depends on the definition of conversion."
)
OVER_TIME = remark("document_over_time", "The annual risk was compared between surveys.")
OTHER_MEASURES = remark(
    "document_other_measures", "These are the other measures of association, and the other methods."
)
COUNTS = remark(
    "document_counts", "These counts let others check the results, or analyse them in another way."
)
NO_CLUSTERS = remark(
    "document_no_clusters",
    "The counts by cluster are left out, because the clusters are too small or number over "
    "{most:d}.",
)
EACH_AREA = remark(
    "document_each_area",
    "The latest survey gives each area's annual risk, and its earlier surveys give the trend.",
)
EACH_SURVEY = remark(
    "document_each_survey", "Each survey's prevalence was turned into an annual risk."
)
LATEST_RISK = remark(
    "document_latest_risk", "The annual risk of infection in the latest survey was {risk}."
)
RESULTS_FOLLOW = remark("document_results_follow", "The results are given below.")
IN_ENGLISH = remark("document_in_english", "Some footnotes of this section are in English only.")

# Limitations.
RISK_IS_AVERAGE = remark(
    "document_risk_is_average",
    "The annual risk is an average over the lives of those tested. It is not the risk in the year"
    " of the survey, nor the risk at other ages.",
)
NOT_RESPONDING = remark(
    "document_not_responding",
    "People with no result were left out. If they differ from the others, the estimates are "
    "biased.",
)
ONLY_CHANCE = remark(
    "document_only_chance",
    "The confidence intervals do not account for bias in how people were chosen or tested.",
)
SURVEYS_MAY_DIFFER = remark(
    "document_surveys_may_differ",
    "Surveys can differ in their tuberculin, readers and sampling. Such a difference can be "
    "mistaken for a change in risk.",
)
DESIGN_EFFECTS_ASSUMED = remark(
    "document_design_effects_assumed",
    "Where a survey gave no design effect, 1 was assumed. For a cluster sample the interval is "
    "then too narrow.",
)

# The captions of tables.
OF_FLOW = remark("document_of_flow", "People listed, tested and analysed")
OF_PARTICIPATION = remark("document_of_participation", "Participation, in all and by group")
OF_ESTIMATES = remark("document_of_estimates", "Results by each method, with {level:.4g}% CI")
OF_ADJUSTMENTS = remark(
    "document_of_adjustments", "Sensitivity analyses ({method}), with {level:.4g}% CI"
)
OF_NUMBERS = remark(
    "document_of_numbers", "Estimated numbers of people in the population, with {level:.4g}% CI"
)
OF_IGRA = remark("document_of_igra", "Borderline and indeterminate IGRA results")
OF_AGREEMENT = remark("document_of_agreement", "Agreement of the two tests, with {level:.4g}% CI")
OF_GROUPS = remark(
    "document_of_groups", "Prevalence and annual risk of infection by group, with {level:.4g}% CI"
)
OF_GROUP_PREVALENCES = remark(
    "document_of_group_prevalences", "Prevalence by group, with {level:.4g}% CI"
)
OF_RATIOS = remark(
    "document_of_ratios",
    "Prevalence ratios against each reference group ({method}), with {level:.4g}% CI",
)
OF_VISITS = remark(
    "document_of_visits", "Attendance and results at each visit, with {level:.4g}% CI"
)
OF_CHANGES = remark("document_of_changes", "Conversion and reversion, with {level:.4g}% CI")
OF_DEFINITIONS = remark(
    "document_of_definitions", "Conversion by each definition, with {level:.4g}% CI"
)
OF_ROUNDS = remark(
    "document_of_rounds", "Results of each round, and the annual decline, with {level:.4g}% CI"
)
OF_EARLIER = remark(
    "document_of_earlier",
    "Annual risk in this survey ({method}) and in earlier surveys, with {level:.4g}% CI",
)
OF_PROJECTION = remark(
    "document_of_projection", "Projected annual risk ({method}), with {level:.4g}% CI"
)
OF_CRUDE = remark(
    "document_of_crude", "All measures of association, crude ({method}), with {level:.4g}% CI"
)
OF_ADJUSTED = remark(
    "document_of_adjusted", "All measures of association, adjusted ({method}), with {level:.4g}% CI"
)
OF_EACH_METHOD = remark(
    "document_of_each_method", "Prevalence in each group by each method, with {level:.4g}% CI"
)
OF_SIZES = remark("document_of_sizes", "People by the size of their reaction")
OF_CLUSTERS = remark(
    "document_of_clusters", "People in each cluster, and the number positive ({method})"
)
OF_SURVEYS = remark(
    "document_of_surveys",
    "Prevalence and annual risk of infection in each survey, with {level:.4g}% CI",
)
OF_AREAS = remark(
    "document_of_areas", "Latest annual risk and its annual decline, with {level:.4g}% CI"
)
OF_AGE_METHODS = remark(
    "document_of_age_methods",
    "Annual risk and its decline from prevalence by age, with {level:.4g}% CI",
)
OF_BIRTH_COHORTS = remark(
    "document_of_birth_cohorts", "Annual risk of each birth cohort between two surveys"
)
OF_HISTORY = remark(
    "document_of_history",
    "Latest annual risk and its decline under two assumptions, with {level:.4g}% CI",
)
OF_LEVELS = remark("document_of_levels", "Level of risk in each area")
OF_BCG = remark(
    "document_of_bcg",
    "Prevalence of infection from tests before and after BCG, with {level:.4g}% CI",
)
OF_CHANGES_BY_AGE = remark(
    "document_of_changes_by_age", "Annual rates by age at the first test, with {level:.4g}% CI"
)

# The captions of figures.
OF_REACTIONS = remark(
    "document_of_reactions",
    "Skin test reactions of 1 mm or more. The {zero:.1%} of people with no reaction are not drawn",
)
OF_REACTIONS_BY = remark(
    "document_of_reactions_by", "Skin test reactions of 1 mm or more, by {grouping}"
)
ONLY_LARGEST = remark(
    "document_only_largest", "{caption} (the {shown:d} largest of {groups:d} groups)"
)
PART_OF = remark("document_part_of", "{caption} ({first:d} to {last:d} of {all:d})")
OF_RESPONSES = remark(
    "document_of_responses", "IGRA responses. Each bar is labelled with the start of its class"
)
OF_RISK_BY = remark(
    "document_of_risk_by", "Annual risk of infection by {grouping} ({method}), with {level:.4g}% CI"
)
OF_PREVALENCE_BY = remark(
    "document_of_prevalence_by", "Prevalence by {grouping} ({method}), with {level:.4g}% CI"
)
OF_AGE_CURVE = remark(
    "document_of_age_curve", "Prevalence at each age ({method}), with {level:.4g}% CI"
)
OF_TREND = remark(
    "document_of_trend", "Annual risk of infection over time, on a log scale, with {level:.4g}% CI"
)
OF_CONVERSION = remark(
    "document_of_conversion", "Conversion, in all and by group, with {level:.4g}% CI"
)
OF_LATEST = remark(
    "document_of_latest", "Latest annual risk of infection in each area, with {level:.4g}% CI"
)
OF_OBSERVED_AND_FITTED = remark(
    "document_of_observed_and_fitted", "Prevalence by age, observed and fitted"
)
OF_RISK_BY_YEAR = remark(
    "document_of_risk_by_year",
    "Fitted annual risk in each year, on a log scale, with {level:.4g}% CI",
)
OF_BEFORE_BCG = remark("document_of_before_bcg", "Reactions of 1 mm or more before BCG")

# Labels.
PERCENT = remark("document_percent", "{value:.3g}%")
ALL_RESPONSES = remark("document_all_responses", "All responses")
RESPONSES_FROM = remark("document_responses_from", "From {least:g} up")
OF_GROUP = remark("document_of_group", "Proportion of the group")
OF_ALL = remark("document_of_all", "Proportion of all")
OBSERVED = remark("document_observed", "Observed")
CONSTANT_RISK = remark("document_constant_risk", "Constant risk of {risk:.2%} a year")
AGE_IN_YEARS = remark("document_age_in_years", "Age (years)")
SURVEYS = remark("document_surveys", "Surveys")
FITTED_LINE = remark("document_fitted_line", "Fitted trend")
CONVERSION_A_YEAR = remark("document_conversion_a_year", "Annual conversion")
CLUSTER = remark("document_cluster", "Cluster")
AREA = remark("document_area", "Area")
YEAR = remark("document_year", "Year")
EQUAL_DECLINE = remark("document_equal_decline", "Decline, equal weights")
FITTED_DECLINE = remark("document_fitted_decline", "Fitted decline")
WITH_NON_REACTORS = remark("document_with_non_reactors", "With non-reactors")
OTHER_MODE = remark("document_other_mode", "Another mode")
LINEAR = remark("document_linear", "Prevalence / age")
RATIO_OF_UNINFECTED = remark("document_ratio_of_uninfected", "Ratio of the uninfected")
EXPONENTIAL = remark("document_exponential", "Exponential rate")
LEAST_SQUARES = remark("document_least_squares", "Least squares")
LOG_LOG = remark("document_log_log", "Log-log")
LIKELIHOOD = remark("document_likelihood", "Likelihood")
SPAN = remark("document_span", "{start:.3g} to {end:.3g}")
ASSUMPTION = remark("document_assumption", "Assumption")
SAME_RISK = remark("document_same_risk", "Same risk at every age")
LIKE_AGES = remark("document_like_ages", "Same ages only")
AGES_COMPARED = remark("document_ages_compared", "Ages compared")
LEVEL = remark("document_level", "Level k")
TIMES_LOWEST = remark("document_times_lowest", "Times the lowest")
LARGEST_GAP = remark("document_largest_gap", "Largest gap in curve")
FROM_LEVEL = remark("document_from_level", "Computed from k")
TEN_DAM = remark("document_ten_dam", "Ten Dam's method")
COUNTED_INFECTED = remark("document_counted_infected", "Counted as infected")

# The other kinds of data, and their methods.
LIST = remark("document_list", "List of surveys")
LIST_METHODS = remark(
    "document_list_methods",
    "The annual risk of each survey is 1 − (1 − prevalence)^(1 / mean age), and is dated to the "
    "survey year less half the mean age (Cauthen, Pio and ten Dam 1988). Intervals are those "
    "published, or else Wilson's on the number tested divided by the design effect.",
)
TREND_METHODS = remark(
    "document_trend_methods",
    "The trend is a straight line in the logarithm of the risk. The fitted decline weighs the "
    "surveys by their precision, and the other decline weighs them equally.",
)
READINGS = remark("document_readings", "Frequency table of reactions")
READINGS_METHODS = remark(
    "document_readings_methods",
    "The cut-off counts the people who reacted. The mirror-image method (Nyboe 1960) and the "
    "mixture model estimate how many were infected.",
)
AGES = remark("document_ages", "Prevalence by age")
AGES_METHODS = remark(
    "document_ages_methods",
    "The annual risk and its decline were estimated from the rise of prevalence with age, after "
    "de Ville de Goyet (1974) and Nyboe (1957). The methods that give no decline give the average"
    " risk over the lives of those tested.",
)
AREAS = remark("document_areas", "Levels of risk among areas")
AREAS_METHODS = remark(
    "document_areas_methods",
    "Each area's force of infection was taken as k times that of a reference curve, at every age "
    "(Nyboe 1957).",
)
BCG = remark("document_bcg", "Tests before and after BCG")
BCG_METHODS = remark(
    "document_bcg_methods",
    "BCG enlarges every reaction except those of the infected. So the infected are the people "
    "whose reaction stayed the same, and twice those whose reaction shrank (ten Dam and Hitze "
    "1980).",
)
RETEST = remark("document_retest", "Two tests of each person")
RETEST_METHODS = remark(
    "document_retest_methods",
    "Conversion is a change from negative to positive, and reversion is the opposite. For skin "
    "tests, new infection was also estimated from the excess of large increases (Narain and "
    "others 1966).",
)

# Footnotes.
SECOND_TEST = remark(
    "document_second_test",
    "The participation figures are for the skin test. The results by group are from the "
    "{people:,.10g} people with a result by the second test ({method}).",
)
ROUNDED_DOWN = remark("document_rounded_down", "A reading such as 9.5 mm is counted under 9 mm.")
ADJUSTED_FOR = remark("document_adjusted_for", "The adjusted ratios allow for {groupings}.")

# What a reader outside the field needs to be told.
WHAT_RISK_IS = remark(
    "document_what_risk_is",
    "The annual risk of infection is the chance that a person who is not infected becomes so "
    "within a year. It is dated to the survey year less half the mean age.",
)
WHAT_IGRA_IS = remark(
    "document_what_igra_is",
    "An IGRA is an interferon-gamma release assay, a blood test for infection.",
)
MAY_REVERT = remark(
    "document_may_revert",
    "A positive test can turn negative again. The main annual risk is not corrected for this, "
    "and so may be too low.",
)
