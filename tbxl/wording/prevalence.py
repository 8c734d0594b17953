"""Notes on a prevalence that has no estimate, no limits, or poor ones."""

from tbxl.core.notes import doubt, remark, warning

NOBODY = remark("nobody_read", "Nobody has a result.")
NO_ESTIMATE = warning("no_estimate_because", "No estimate: {reason}")
OVER_EVERYONE = warning(
    "mirror_over_everyone", "No estimate: the mirror-image method gives over 100%. Check the mode."
)
ONE_CLUSTER = warning(
    "limits_one_cluster",
    "There is no confidence interval, because no stratum here has two sampling units.",
)
SAME_CLUSTERS = warning(
    "limits_same_clusters",
    "There is no confidence interval, because the clusters do not differ at all.",
)
ALL_DRAWN = warning(
    "limits_all_drawn",
    "There is no confidence interval: every cluster was surveyed, so there is no sampling error.",
)
NO_POSITIVES = remark(
    "limits_no_positives",
    "No positives: the upper limit is the exact one for the effective sample size.",
)
NO_NEGATIVES = remark(
    "limits_no_negatives",
    "No negatives: the lower limit is the exact one for the effective sample size.",
)
FEW_EFFECTIVE = doubt(
    "few_effective_clusters",
    "A few of the {units:,.0f} sampling units carry most of the weight, so the effective number "
    "of units is about {effective:.0f}. The confidence interval is too narrow.",
)
FEWER_THAN_FALSE = warning(
    "fewer_than_false_positives",
    "False positives alone could explain all the positive results, so the estimate is 0%.",
)
MORE_THAN_SENSITIVITY = warning(
    "more_than_sensitivity",
    "The proportion positive is as high as the sensitivity, so the estimate is 100%.",
)
SPECIFICITY_TOO_LOW = doubt(
    "specificity_too_low",
    "Fewer people are positive than false positives alone would give. The specificity must be "
    "higher than stated: check it.",
)
SENSITIVITY_TOO_LOW = doubt(
    "sensitivity_too_low",
    "More people are positive than the test could find. The sensitivity must be higher than "
    "stated: check it.",
)
