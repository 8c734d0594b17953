"""Notes on the risk from individual ages and on rounds, and sentences for the methods paragraph."""

from tbxl.core.notes import doubt, remark, warning

NO_AGES = warning("fitted_risk_no_ages", "nobody with a result has an age above 0.")
WITHOUT_AGE = warning(
    "fitted_risk_without_age", "People left out because they have no age above 0: {people:,.10g}."
)
NO_POSITIVES = warning(
    "fitted_risk_no_positives",
    "No positives: the upper limit is exact, and accounts for the weights but not for clusters.",
)
NO_RISK = warning(
    "fitted_risk_no_risk",
    "no finite risk fits the data: too many are positive, or the fit does not converge.",
)
NO_TREND = warning(
    "fitted_risk_no_trend",
    "no finite trend fits the data: the earlier or the later rounds have no positives or no "
    "negatives, or the fit does not converge.",
)
NO_DECLINE = warning("fitted_risk_no_decline", "No decline can be calculated, as {why}")
NO_LIMITS = warning(
    "fitted_risk_no_limits",
    "There is no confidence interval: the sampling units are too few, or do not differ at all.",
)
FEW_POSITIVES = warning(
    "fitted_risk_few_positives",
    "The estimate is based on fewer than {fewest} positives, so its confidence interval is "
    "approximate.",
)
RISK_DIFFERS_BY_AGE = warning(
    "fitted_risk_risk_differs_by_age",
    "The risk differs between ages, so this figure is an average. The cause may be age itself, "
    "or a change in the risk during these people's lives.",
)
NOT_STEADY = warning(
    "fitted_risk_not_steady",
    "The rounds do not follow one steady trend: the decline is an average, and the line may "
    "miss the latest round.",
)
ONE_ROUND = warning(
    "fitted_risk_one_round",
    "a decline needs results from two or more years. For one round, leave the years out.",
)
CLOSE_ROUNDS = warning(
    "fitted_risk_close_rounds",
    "some rounds are under half a year apart. Give all the rows of a round the same year, and "
    "not each person's date.",
)
WITHOUT_YEAR = warning(
    "fitted_risk_without_year",
    "People left out of the rounds because they have no year: {people:,.10g}.",
)
ROUND_WITHOUT_AGES = warning(
    "fitted_risk_round_without_ages",
    "in one round nobody has an age, so its risk cannot be compared.",
)
NO_SHARED_AGES = warning(
    "fitted_risk_no_shared_ages",
    "the rounds share no ages, so a change over time cannot be separated from an effect of age.",
)
SHARED_AGES = warning(
    "fitted_risk_shared_ages",
    "The rounds cover different ages, and are compared on those that they share: {youngest:g} to "
    "{oldest:g} years. People left out: {people:,.10g}.",
)
UNLIKE_MEAN_AGES = warning(
    "fitted_risk_unlike_mean_ages",
    "The rounds' mean ages run from {least:.1f} to {most:.1f} years. If the risk depends on "
    "age, that biases the decline.",
)
SIZES_SHIFTED = warning(
    "fitted_risk_sizes_shifted",
    "Large reactions differ by {mm:.1f} mm between rounds. A change of tuberculin or of "
    "readers would do that, and would bias the decline.",
)
MODE_SHIFTED = doubt(
    "fitted_risk_mode_shifted",
    "Large reactions differ by {mm:.1f} mm between rounds, which biases this method. The "
    "tuberculin or the readers may have changed. If you gave a mode or the patients' mean, clear "
    "it, so that each round has its own.",
)
DESCRIBED = remark(
    "fitted_risk_described",
    "The risk from individual ages comes from a weighted complementary log-log model with the "
    "logarithm of age as its offset, and a design-based variance.",
)
DESCRIBED_ROUNDS = remark(
    "fitted_risk_described_rounds",
    "Each round was analysed by itself, as an independent sample. The annual decline comes from a "
    "weighted complementary log-log model on the year, with the logarithm of age as its offset, "
    "and a design-based variance.",
)
SHARED_STRATA = warning(
    "shared_strata",
    "The rounds cover different strata, and are compared on those that they share. People left "
    "out: {people:,.10g}.",
)
NO_SHARED_STRATA = doubt(
    "no_shared_strata",
    "The rounds share no stratum, so a difference between places may look like a change over "
    "time. If they cover the same population, give their strata the same names.",
)
UNLIKE_MIX = doubt(
    "unlike_mix",
    "The rounds differ in their mix of {grouping}, which alone would change the prevalence by "
    "{change:.0%}. Give sampling weights, or analyse each part by itself.",
)
