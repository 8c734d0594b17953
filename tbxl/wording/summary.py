"""The sentences that open the Report, and those of its methods paragraph."""

from tbxl.core.notes import doubt, remark

WHO = remark("who", "Of {listed:,.10g} people listed{where}, {analysed:,.10g} were analysed{age}.")
IN_CLUSTERS = remark("in_clusters", " in {clusters:,.0f} clusters")
IN_ALL_ROUNDS = remark("in_all_rounds", " in all rounds")
AT_MEAN_AGE = remark("at_mean_age", ", at a mean age of {age:.1f} years")
IN_YEAR = remark("in_year", " in {year:d}")
YEARS_BEFORE = remark("years_before", " about {years:.1f} years before the survey")
DECLINE_FOUND = remark(
    "decline_found",
    "Between the rounds, the risk fell by {decline} a year ({method}); a figure below 0 is a rise.",
)

# The methods paragraph.
FROM_TUBES = remark(
    "from_tubes",
    "IGRA results were derived from the nil, antigen and mitogen values, and indeterminate "
    "ones were left out.",
)
IGRA_THRESHOLDS = remark(
    "igra_thresholds", "A response at or above the threshold was taken as infection ({methods})."
)
SCARRED_LEFT_OUT = remark(
    "scarred_left_out", "People with a BCG scar, or a doubtful one, were left out."
)
RISK_FORMULA = remark(
    "risk_formula",
    "The first annual risk comes from each person's own age, by a complementary log-log "
    "model. Those in the tables are 1 − (1 − share)^(1 / mean age), which is too low where "
    "ages range widely.",
)
AGES_FROM_DATES = remark("ages_from_dates", "Ages came from the dates of birth and test.")
AGES_AT_BIRTHDAY = remark("ages_at_birthday", "Half a year was added to ages at last birthday.")
REVERSION_ASSUMED = remark(
    "reversion_assumed",
    "The risk with reversion assumes that {rate:.3g}% of reactors revert each year; Schwalb "
    "and others give 9.9% for IGRA and 22.2% for the skin test.",
)
REVERSION_NOT_ASSUMED = remark(
    "reversion_not_assumed", "No reversion was assumed, as the mean age is over {age:g}."
)
LIMITS_BY = remark(
    "limits_by",
    "Limits ({level:.4g}%) use Taylor linearisation for {sample}{strata}, {weights}; those of "
    "counted prevalences are on the logit scale, with the t distribution.",
)
INDIVIDUALS = remark("individuals", "independent individuals")
CLUSTERS = remark("clusters", "{clusters:,.0f} clusters")
IN_STRATA = remark("in_strata", " in {strata:,} strata")
WEIGHTED = remark("weighted", "with sampling weights")
UNWEIGHTED = remark("unweighted", "without sampling weights")
FINITE_POPULATION = remark(
    "finite_population",
    "The limits are corrected for the share of each stratum's clusters that was sampled.",
)
COUNTS_UNWEIGHTED = remark("counts_unweighted", "n/N is not weighted, and the percentages are.")
LATEST_ROUND = remark(
    "latest_round", "All but the table of rounds describes the latest round, {year:g}."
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
AS_INFECTED = remark("as_infected", "They are taken as infected{risk}.")
A_RISK = remark("a_risk", ", an annual risk of {risk}{when}")
OVER_LIVES = remark("over_lives", " on average over their lives")
RISK_BY_COUNT = remark(
    "risk_by_count",
    "If all who were positive had been infected, the annual risk would be {risk}{when}.",
)
CANNOT_TELL = doubt(
    "cannot_tell",
    "The readings cannot tell how many were infected: anything from {lowest:.1%} to "
    "{highest:.1%} is possible. An IGRA on some of the same people, or the readings of "
    "tuberculosis patients, would settle it.",
)
NO_SIZES = doubt(
    "no_sizes",
    "Without the sizes of the reactions, infection cannot be told from cross-reactions. Give "
    "them in mm, or an IGRA on the same people.",
)
ONLY_BY_COUNT = doubt(
    "only_by_count",
    "This is the risk by the count of positives, and not an estimate of the risk of infection.",
)
OF_CONTACTS = remark(
    "of_contacts",
    "No annual risk is given: contacts were exposed to a known case, so their ages do not "
    "measure their exposure.",
)
MAYBE_CONTACTS = doubt(
    "maybe_contacts",
    "The headings speak of an index case. Contacts have no annual risk from their ages: set "
    "the sample to contacts or to population.",
)
RULE = remark(
    "rule",
    "By a rule fixed beforehand, infection was estimated by the main method if that was not a "
    "cut-off; otherwise by the mixture or else the mirror, where not doubtful; or else by an "
    "IGRA on the same people.",
)
RULE_GAVE = remark("rule_gave", "Here that was: {method}.")
WITH_LIMITS = remark("with_limits", "{value} ({level:.4g}% limits {lower} to {upper})")
CANNOT_TELL_AT_ALL = doubt("cannot_tell_at_all", "The readings cannot tell how many were infected.")
