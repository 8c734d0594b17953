"""The Report's own warnings."""

from tbxl.core.notes import remark, warning

NO_MIRROR = warning("no_mirror", "The mirror-image method gives no estimate: {reason}")
NO_MIXTURE = warning("no_mixture", "The mixture model gives no estimate: {reason}")
NO_TABLE = warning("no_table", "{table}: no result, because {reason}")
NONE_RAISED = remark("none_raised", "None of the checks raised a warning.")
LOW_COVERAGE = warning(
    "low_coverage",
    "Low coverage: {share:.0%} of those listed have a result. The others may differ. Describe "
    "them in your report, and see the row adjusted for non-response, if there is one.",
)
NO_CLUSTERS = warning(
    "no_clusters",
    "No clusters were given. If schools or villages were sampled, the confidence intervals are "
    "too narrow: choose their column as the cluster.",
)
FEW_CLUSTERS = warning(
    "few_clusters",
    "Few clusters ({clusters:g}): the confidence intervals and design effects are themselves "
    "uncertain. Say so when you quote them.",
)
CLUSTER_SLIP = warning(
    "cluster_slip",
    'The cluster "{small}" is very small (n = {people:g}), and its name is nearly "{other}". If '
    "it is a typing error, correct it.",
)
ROWS_WITHOUT_COUNT = warning(
    "rows_without_count", "Rows with a result but no number of people are not counted: {rows:,}."
)
AGES_CONTRADICTED = warning(
    "ages_contradicted",
    "In {rows:,} rows the dates and the age differ by over 1.5 years. The dates were used: if "
    "they are wrong, so is the risk.",
)
WITH_SCAR = warning(
    "with_scar",
    "{share:.0%} of those analysed have a BCG scar, and BCG can enlarge reactions. Compare "
    "the rows with and without a scar.",
)
TOO_MANY_GROUPS = warning(
    "too_many_groups", "{grouping} has over {most} values, so there are no results by it."
)
TAKEN_AS_IU = warning(
    "taken_as_iu",
    "The results look like IU/mL, and were read as such, with a threshold of {threshold:g}. If "
    "they are not, set the measure.",
)
DIGIT_PREFERENCE = warning(
    "digit_preference",
    "Digit preference: readers favour {sizes}, which changes the count at 10 mm by about "
    "{effect:+.0%}. This affects the mirror-image method most, so use the mixture model.",
)
FIVES = remark("fives", "multiples of 5")
EVENS = remark("evens", "even sizes")
UNLIKE_READER = warning(
    "unlike_reader",
    "Reader {reader} differs from the others, with {share:.1%} positive against "
    "{others:.1%}{sizes}. Check whether the people that they read differ.",
)
READER_SIZES = remark(
    "reader_sizes", ", and positives of {mean:.1f} against {others:.1f} mm on average"
)
REVERSION_IN_ADULTS = warning(
    "reversion_in_adults",
    "Do not quote the risk with reversion: at a mean age over {age:g} it depends almost wholly "
    "on the assumed {rate:.3g}% a year.",
)
NO_MITOGEN = warning(
    "no_mitogen",
    "The IGRA was worked out with no mitogen, so people who cannot respond count as negative, and "
    "the number indeterminate is not known. If your file has a mitogen, choose its column.",
)
SCAR_UNKNOWN = warning(
    "scar_unknown",
    "People with a scar are left out, but {people:,.10g} whose scar is not recorded are kept.",
)
CLUSTERS_REPEATED = warning(
    "clusters_repeated",
    "The same cluster appears under more than one {grouping}. If they are different clusters, "
    "the confidence intervals are wrong: give each its own name, or choose {grouping} as the "
    "stratum.",
)
TRY_AUTO = warning(
    "try_auto",
    "The tables use your main method ({main}), but the first sentences estimate infection by "
    "another ({infected}). To use that one everywhere, set the main method to auto or leave it "
    "blank.",
)
SMALL_SAMPLE = warning(
    "small_sample",
    "The sample is very small ({people:,.10g} analysed), so every estimate is imprecise. Quote "
    "the counts and the confidence intervals.",
)
MOST_ARE_SCARRED = warning(
    "most_are_scarred",
    "{share:.0%} of those read were left out for a BCG scar. Where BCG coverage is so high, the "
    "unvaccinated may have a very different risk from the rest (Cauthen and others 1988). Compare "
    "the results with everyone included.",
)
MAYBE_ANTIGEN_BASED = warning(
    "maybe_antigen_based",
    'The heading "{heading}" names an antigen-based skin test, but the results were analysed as '
    "a tuberculin test. If that is wrong, set the skin test to antigen-based.",
)
UNUSUAL_CUTOFF = warning(
    "unusual_cutoff",
    "The cut-off is {cutoff:g} mm, but the usual one for an antigen-based skin test is {usual:g} "
    "mm. Leave the cut-off blank to use that.",
)
NO_SENSITIVITY = warning(
    "no_sensitivity", "No sensitivity was given, so it is taken as 100%. Give it if you can."
)
NO_SPECIFICITY = warning(
    "no_specificity", "No specificity was given, so it is taken as 100%. Give it if you can."
)
FALSE_POSITIVES = warning(
    "unchecked_false_positives",
    "Not corrected: false positives. They raise a low prevalence most, and bring ratios and "
    "declines nearer to no difference.",
)
ACCURACY_MAY_DIFFER = warning(
    "unchecked_accuracy",
    "Not checked: the sensitivity and specificity may differ in these people, or between groups. "
    "The rate of false positives matters most where few are infected.",
)
