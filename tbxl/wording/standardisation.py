"""Notes on standardisation and non-response, and their sentences for the methods paragraph."""

from tbxl.core.notes import remark, warning

NOT_LISTED = warning(
    "standardised_not_listed",
    "the population has no such category. Add it there, with 0 if it is to be left out.",
)
NOBODY_READ = warning(
    "standardised_nobody_read",
    "nobody in that category has a result. Check its spelling, merge it with another, or "
    "remove it.",
)
LISTED_TWICE = warning(
    "standardised_listed_twice",
    "that category is listed twice. Give it once, with its whole number.",
)
HALF_A_ROW = warning(
    "standardised_half_a_row", "give both a category and its number, or clear the row."
)
EMPTY_POPULATION = warning(
    "standardised_empty_population", "it has no people. Give the number in each category."
)
GROUP_LACKS = warning(
    "standardised_group_lacks",
    'No estimate: nobody here in the category "{category}" has a result. Use wider categories.',
)
THIN = warning(
    "standardised_thin",
    "Categories with fewer than {fewest} results make up {share:.0%} of the population, so the "
    "confidence interval may be too narrow. Use wider categories.",
)
WITHOUT_CATEGORY = warning(
    "standardised_without_category",
    "People left out because they have no category: {people:,.10g}.",
)
NOT_IN_POPULATION = remark(
    "standardised_not_in_population",
    "People left out because the population of their category is 0: {people:,.10g}.",
)
NOBODY_LIKE_THEM = warning(
    "standardised_nobody_like_them",
    "People left out of the adjustment for non-response, because nobody similar to them has a "
    "result: {people:,.10g}.",
)
DESCRIBED = remark(
    "standardised_described",
    "The prevalence was standardised directly to the population given, whose proportions were "
    "taken as known.",
)
DESCRIBED_NON_RESPONSE = remark(
    "standardised_described_non_response",
    "To allow for non-response, weights were divided by the response rate in each class of "
    "{classes}. This assumes that people with no result are like the others of their class.",
)
DESCRIBED_NUMBERS = remark(
    "described_numbers_infected",
    "The people infected are the population times the prevalence in each of its categories. New "
    "infections are those not yet infected times the annual risk, so reinfections are not counted.",
)
ONLY_SHARES = remark(
    "population_only_shares",
    "The population seems to be given as proportions, so no numbers of people were estimated.",
)
RISK_OVER_LIVES = warning(
    "risk_over_lives",
    "In adults the annual risk is an average over their lives. If it has fallen, there are fewer "
    "new infections today.",
)
FEW_AGES = warning(
    "few_ages_of_group",
    "One age group of the population was surveyed only at ages {youngest:g} to {oldest:g}, so "
    "its estimates may be wrong for its other ages. Give the population of the ages that were "
    "surveyed.",
)
