"""The sentences that open the Report, and those of its methods paragraph."""

from tbxl.core.notes import doubt, remark, warning

WHO = remark("who", "Of {listed:,.10g} people listed{where}, {analysed:,.10g} were analysed{age}.")
IN_CLUSTERS = remark("in_clusters", " in {clusters:,.0f} clusters")
IN_ALL_ROUNDS = remark("in_all_rounds", " in all rounds")
AT_MEAN_AGE = remark("at_mean_age", ", at a mean age of {age:.1f} years")
IN_YEAR = remark("in_year", " in {year:d}")
YEARS_BEFORE = remark("years_before", " about {years:.1f} years before the survey")
DECLINE_FOUND = remark(
    "decline_found",
    "Between the rounds, the risk fell by {decline} a year ({method}). A figure below 0 is a rise.",
)
DECLINE_UNKNOWN = remark(
    "decline_unknown", "These data cannot show how the risk changed between the rounds."
)

# The methods paragraph.
FROM_TUBES = remark(
    "from_tubes",
    "IGRA results were derived from the nil, antigen and mitogen values, and indeterminate "
    "ones were left out.",
)
IGRA_THRESHOLDS = remark(
    "igra_thresholds", "A response at or above the threshold was positive ({methods})."
)
SCARRED_LEFT_OUT = remark(
    "scarred_left_out", "People with a BCG scar, or an unclear one, were left out."
)
RISK_FORMULA = remark(
    "risk_formula",
    "Annual risks come from each person's own age, by a complementary log-log model.",
)
ARTI_FORMULA = remark(
    "arti_formula", "The figures named ARTI are 1 − (1 − prevalence)^(1 / mean age)."
)
AGES_FROM_DATES = remark("ages_from_dates", "Ages came from the dates of birth and test.")
AGES_AT_BIRTHDAY = remark("ages_at_birthday", "Half a year was added to ages at last birthday.")
REVERSION_ASSUMED = remark(
    "reversion_assumed",
    "The risk with reversion assumes that {rate:.3g}% of positive people revert each year. "
    "Schwalb and others give 9.9% for IGRA and 22.2% for the skin test.",
)
REVERSION_NOT_ASSUMED = remark(
    "reversion_not_assumed", "No reversion was assumed, as the mean age is over {age:g}."
)
LIMITS_BY = remark(
    "limits_by",
    "Confidence intervals ({level:.4g}% CI) use Taylor linearisation for {sample}{strata}, "
    "{weights}. Those of counted prevalences are on the logit scale, with the t distribution.",
)
INDIVIDUALS = remark("individuals", "independent individuals")
CLUSTERS = remark("clusters", "{clusters:,.0f} clusters")
IN_STRATA = remark("in_strata", " in {strata:,} strata")
WEIGHTED = remark("weighted", "with sampling weights")
UNWEIGHTED = remark("unweighted", "without sampling weights")
FINITE_POPULATION = remark(
    "finite_population",
    "The confidence intervals have a finite population correction for the clusters of each "
    "stratum.",
)
COUNTS_UNWEIGHTED = remark("counts_unweighted", "n/N is not weighted, and the percentages are.")
LATEST_ROUND = remark(
    "latest_round", "All tables except that of the rounds describe the latest round, {year:g}."
)
VERSION = remark("version", "Analysed with tbxl {version}.")
NOT_FOUND = remark(
    "not_found",
    "The main method, which was chosen beforehand, gives no estimate: see the warnings.",
)
REACTED = remark("reacted", "{share} had a reaction of {cutoff:g} mm or more{when}.")
WERE_POSITIVE = remark("were_positive", "{share} had a positive result{when}{by}.")
ESTIMATED = remark(
    "estimated", "Allowing for cross-reactions, an estimated {share} were infected{risk}."
)
BY_IGRA = remark("by_igra", "By the IGRA, an estimated {share} were infected{risk}.")
AS_INFECTED = remark("as_infected", "These people are taken as infected{risk}.")
A_RISK = remark("a_risk", ", an annual risk of {risk}{when}")
OVER_LIVES = remark("over_lives", " on average over their lives")
RISK_BY_COUNT = remark(
    "risk_by_count",
    "If all who were positive were truly infected, the annual risk would be {risk}{when}.",
)
CANNOT_TELL = doubt(
    "cannot_tell",
    "The readings cannot show how many were infected: anything from {lowest:.1%} to "
    "{highest:.1%} is possible. To find out, add an IGRA on some of the same people, or the "
    "readings of tuberculosis patients.",
)
NO_SIZES = doubt(
    "no_sizes",
    "Without the sizes of the reactions, infection cannot be separated from cross-reactions. "
    "Give them in mm, or add an IGRA on the same people.",
)
ONLY_BY_COUNT = doubt(
    "only_by_count",
    "Infection could not be estimated, so do not quote an annual risk, ratio or decline from this "
    "count. The count itself can be quoted.",
)
COUNT_MISSTATES = doubt(
    "count_misstates",
    "This count differs from infection, so do not quote an annual risk, ratio or decline from it. "
    "The count itself can be quoted.",
)
TOO_FEW_FOR_INFECTION = doubt(
    "too_few_for_infection",
    "The confidence interval is too wide to quote this as infection, or to quote an annual risk, "
    "ratio or decline from it. The count itself can be quoted.",
)
TOO_IMPRECISE = doubt(
    "too_imprecise",
    "The confidence interval is too wide to quote this estimate. It needs more people, in the "
    "survey or in the study of the test's accuracy.",
)
MANY_FALSE_POSITIVES = warning(
    "many_false_positives",
    "False positives could be a large part of the positives: about {share:.0%} of them, if the "
    "specificity is {specificity:.1%}. To correct for this, give the sensitivity and specificity.",
)
FALSE_POSITIVES_IN_GROUP = warning(
    "false_positives_in_group",
    "Few are positive here, so false positives could be a large part of them.",
)
CORRECTED = remark(
    "corrected",
    "Allowing for a sensitivity of {sensitivity:.3g}% and a specificity of {specificity:.4g}% in "
    "{test}, an estimated {share} were infected{risk}.",
)
THE_IGRA = remark("the_igra", "the IGRA")
THE_TEST = remark("the_test", "the test")
TAKEN_AS_EXACT = remark("taken_as_exact", "The test is assumed to give no false results.")
IF_PUBLISHED = remark(
    "if_published",
    "With a sensitivity of {sensitivity:.3g}% and a specificity of {specificity:.3g}%, as "
    "published for an IGRA, {share} would be infected.",
)
PUBLISHED_SOURCE = remark(
    "published_source",
    "The published accuracy is that of QuantiFERON (sensitivity: Adams and others 2019; "
    "specificity: Stout and others 2018).",
)
ANTIGEN_BASED = remark(
    "antigen_based",
    "The skin test was antigen-based, so no allowance was made for BCG or cross-reactions.",
)
TABLES_BY = remark("tables_by", "Groups, comparisons and adjustments all use one method: {method}.")
OF_CONTACTS = remark(
    "of_contacts",
    "No annual risk is given: contacts were exposed to a known case, so their ages do not "
    "measure their exposure.",
)
MAYBE_CONTACTS = doubt(
    "maybe_contacts",
    "The headings mention an index case. The annual risk cannot be calculated from the ages of "
    "contacts. Set the sample to contacts or to population.",
)
RULE = remark(
    "rule",
    "The method of estimating infection was chosen by a rule fixed beforehand. It is the first "
    "that applies of: the main method, unless that is a cut-off; an IGRA of stated accuracy; the "
    "mixture model or the mirror-image method, unless doubtful; any IGRA on the same people.",
)
RULE_GAVE = remark("rule_gave", "The rule chose: {method}.")
WITH_LIMITS = remark("with_limits", "{value} ({level:.4g}% CI {lower} to {upper})")
CANNOT_TELL_AT_ALL = doubt("cannot_tell_at_all", "The readings cannot show how many were infected.")
