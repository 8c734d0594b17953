"""Notes on a prevalence that has no estimate, no limits, or poor ones."""

from tbxl.core.notes import doubt, remark, warning

NOBODY = remark("nobody_read", "Nobody has a result.")
NO_ESTIMATE = warning("no_estimate_because", "No estimate: {reason}")
OVER_EVERYONE = warning(
    "mirror_over_everyone", "No estimate: the mirror gives over 100%. Check the mode."
)
ONE_CLUSTER = warning(
    "limits_one_cluster", "No limits: it has no two sampling units in one stratum."
)
SAME_CLUSTERS = warning("limits_same_clusters", "No limits: its clusters do not differ at all.")
ALL_DRAWN = warning(
    "limits_all_drawn", "No limits: every cluster was taken, so there is no sampling error."
)
NO_POSITIVES = remark(
    "limits_no_positives", "No positives: exact limit on the effective sample size."
)
NO_NEGATIVES = remark(
    "limits_no_negatives", "No negatives: exact limit on the effective sample size."
)
FEW_EFFECTIVE = doubt(
    "few_effective_clusters",
    "A few sampling units carry most of the weight: the {units:,.0f} count as about "
    "{effective:.0f}. The limits are too narrow.",
)
