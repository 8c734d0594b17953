"""What each method did, and what no data can check, for the methods paragraph."""

from tbxl.core.notes import remark, warning

BY_RESULT = remark("described_result", "Positive results were counted.")
BY_CUTOFF = remark(
    "described_cutoff", "The cut-off method counted reactions of {cutoff:g} mm or more as positive."
)
BY_THRESHOLD = remark(
    "described_threshold", "A result of {threshold:g} {unit} or more was taken as infection."
)
BY_MIRROR = remark(
    "described_mirror",
    "The mirror-image method counted reactions at a mode of {mode:g} mm, and twice those above it.",
)
MODE_GIVEN = remark(
    "mode_given", "The mode was given, and the confidence interval takes it as known."
)
MODE_FOUND = remark(
    "mode_found",
    "The mode was estimated as {mode:g} mm. The confidence interval accounts for its error.",
)
BY_MIXTURE = remark(
    "described_mixture",
    "A mixture model fitted one curve for infection and one for cross-reactions, by maximum "
    "likelihood. Its profile-likelihood intervals cover several shapes of each curve, and are "
    "scaled for the design.",
)
MODE_OF_MIXTURE = remark(
    "mode_of_mixture",
    "The mode was estimated as {mode:g} mm, by the mixture model. The confidence interval "
    "accounts for its error.",
)
SPANS_MIXTURE = remark(
    "spans_mixture",
    "The mode is uncertain, so the interval of the mirror-image method is widened to include that "
    "of the mixture model. The two intervals may therefore be the same.",
)
BY_CORRECTION = remark(
    "described_correction",
    "The proportion positive was corrected for the test's sensitivity and specificity (Rogan and "
    "Gladen 1978).",
)
COUNTS_ADD_ERROR = remark(
    "described_counts_add_error",
    "The intervals include the uncertainty of those given as counts (Lang and Reiczigel 2014).",
)
KNOWN = remark("described_accuracy_known", "The intervals take both as known exactly.")
MODE_OF_PATIENTS = remark(
    "mode_of_patients", "The mode, {mode:g} mm, is the mean of tuberculosis patients."
)
GROUPS_SHARE = remark(
    "described_groups_share",
    "Groups share the whole survey's curve of infection, and each has its own cross-reactions.",
)
WITH_SCARS = remark(
    "described_scars",
    "The model had an extra curve for reactions to BCG, in people with a BCG scar or with no "
    "record of it.",
)
PATIENTS_MEAN = remark(
    "described_patients_mean",
    "The mean reaction of infected people was fixed at that of tuberculosis patients, {mean:g} "
    "mm, and reactions to BCG had a curve of their own.",
)
PATIENTS_SD = remark(
    "described_patients_sd",
    "The SD of the reactions of infected people was fixed at that of tuberculosis patients, "
    "{sd:g} mm.",
)
BY_CODE = remark("described_code", "A result coded {threshold:g} or more was counted as positive.")
SPOTS = remark("described_spots", "spots")
IU_PER_ML = remark("described_iu", "IU/mL")

NON_REACTORS = warning(
    "unchecked_non_reactors",
    "Not checked: infected people who do not react (HIV, malnutrition, a waned reaction) are "
    "missed, and no survey can show how many they are.",
)
HIDDEN_SKEW = warning(
    "unchecked_skew",
    "Not checked: if many of the infected have small reactions, these look like cross-reactions, "
    "and the estimate is too low.",
)
HIDDEN_BCG = warning(
    "unchecked_bcg",
    "Not checked: reactions to BCG or to other mycobacteria are counted as infection if they are "
    "as large as those of infection. If they are a little smaller, they can hide infected "
    "people.",
)
CUTOFF_ERRORS = warning(
    "unchecked_cutoff",
    "Not corrected: a cut-off counts the cross-reactions above it and misses infected people "
    "below it. Its confidence interval is for the proportion who react, not for the prevalence "
    "of infection.",
)
IN_SHORT = remark(
    "unchecked_in_short",
    "Not checked: infected people with small reactions or none, and large reactions to BCG.",
)
CENTRE_OF_IGRA = remark(
    "centre_of_igra",
    "The reactions of infected people were centred on those of IGRA-positive people, {mean:.1f} "
    "± {leeway:.1f} mm.",
)
