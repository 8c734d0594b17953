"""A survey set against earlier ones, and the projection of their trend."""

from tbxl.core.notes import doubt, remark, warning

COMPARED = remark(
    "earlier_compared",
    "The annual risk was {ratio} times that of the survey of {year:d}{p}{decline}.",
)
P_VALUE = remark("earlier_p", ", with p {p}")
EQUAL_TO = remark("earlier_equal_to", "= {value:.3f}")
UNDER = remark("earlier_under", "< {value:g}")
AS_DECLINE = remark("earlier_as_decline", ": a decline of {change} a year")
AS_RISE = remark("earlier_as_rise", ": a rise of {change} a year")
FELL = remark("earlier_fell", "Over all {surveys:d} surveys, the risk fell by {change} a year.")
ROSE = remark("earlier_rose", "Over all {surveys:d} surveys, the risk rose by {change} a year.")
PROJECTED = remark(
    "earlier_projected",
    "The projected annual risk in {year:g} is {risk}. This assumes that the trend continues.",
)
DESCRIBED = remark(
    "earlier_described",
    "The annual risk of each earlier survey was dated to the survey year less half the mean age "
    "(Cauthen, Pio and ten Dam 1988). The interval and p-value of each ratio combine the two "
    "surveys' own intervals on the log scale.",
)
LINE_DESCRIBED = remark(
    "earlier_line_described",
    "The trend is a straight line in the logarithm of the risk, fitted to all the surveys.",
)

ESTIMATE_AND_COUNT = doubt(
    "earlier_estimate_and_count",
    "This survey's figure estimates infection ({method}), but an earlier one seems to count "
    "positives. Use one method for both, or state its method under Criterion.",
)
COUNT_AND_ESTIMATE = doubt(
    "earlier_count_and_estimate",
    "This survey's figure counts positives ({method}), but an earlier one estimates infection "
    "({criterion}). Use one method for both.",
)
NO_CRITERION = warning(
    "earlier_no_criterion",
    "An earlier survey states no criterion. The comparison assumes that it used the same test "
    "and method as this one ({method}).",
)
DESIGN_ASSUMED = warning(
    "earlier_design_assumed",
    "An earlier survey has no design effect, so 1 was assumed. If it was a cluster sample, the "
    "intervals are too narrow and the p-values too small.",
)
NO_LIMITS = warning(
    "earlier_no_limits",
    "A survey has no confidence interval. Give the number tested, or the published interval.",
)
LEFT_OUT = warning("earlier_left_out", "Row {row:d} of the earlier surveys is left out. {reason}")
UNDATED = remark("earlier_undated", "It has no year.")
NOT_EARLIER = remark("earlier_not_earlier", "Its year, {year:d}, is not before this survey.")
NO_RISK = warning(
    "earlier_no_risk",
    "This survey gives no annual risk, so it is not compared with the earlier surveys.",
)
NOT_PROJECTED = warning(
    "earlier_not_projected",
    "The risk is not projected, because there is no trend to extend. That needs earlier surveys "
    "of similar ages, at least three years before this one.",
)
FAR_AHEAD = warning(
    "earlier_far_ahead",
    "The projection reaches {ahead:.0f} years past the latest risk year, which is longer than "
    "the {span:.0f} years that the surveys cover.",
)

TITLE = remark("earlier_title", "Earlier surveys")
THIS_SURVEY = remark("earlier_this_survey", "This survey, {year:d}")
SURVEY = remark("earlier_survey", "Survey of {year:d}")
AGED = remark("earlier_aged", "{survey}, age {age:.1f}")
RISK_YEAR = remark("earlier_risk_year", "Risk year")
RATIO = remark("earlier_ratio", "Ratio, now to then")
FITTED = remark("earlier_fitted", "Trend over all surveys")
PROJECTION = remark("earlier_projection", "Projection")
BELOW_ZERO = remark("earlier_below_zero", "A decline below 0 is a rise.")
GOES_ON = remark("earlier_goes_on", "A projection assumes that the trend continues.")

# What the summary says around a doubtful or uncertain comparison.
DOUBTED = remark("earlier_doubted", "This survey may not be comparable with the earlier ones.")
IF_COMPARABLE = remark(
    "earlier_if_comparable", "The next figures assume that the surveys are comparable."
)
BY_CHANCE = remark("earlier_by_chance", "This could be due to chance.")
BY_COUNT = warning(
    "earlier_by_count",
    "If its positives are counted instead ({method}), this survey's annual risk is {risk:.2%}.",
)
ONLY_WORDS = warning(
    "earlier_only_words",
    "This survey has only positive and negative results. The comparison assumes that they follow "
    "the earlier criterion ({criterion}).",
)
TWICE = warning(
    "earlier_twice",
    "Two earlier surveys have the same year, {year:d}, and the same age. If they are one survey, "
    "remove one row.",
)
ONLY_SOME = warning(
    "earlier_only_some",
    "Only some people of this survey were analysed. The comparison assumes that the earlier "
    "surveys were of the same kind of people.",
)
NOBODY = warning(
    "earlier_nobody",
    "There is no ratio where a survey found nobody infected. Compare the confidence intervals.",
)
TOO_UNCERTAIN = doubt(
    "earlier_too_uncertain", "The confidence interval is too wide to quote this projection."
)
