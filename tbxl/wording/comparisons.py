"""Notes on comparisons between groups, and their sentences for the methods paragraph."""

from collections.abc import Iterable

from tbxl.core.notes import Note, doubt, remark, warning
from tbxl.core.text import label_text, shortened


def named(label: object) -> str:
    """A group's name, short enough to leave room in a cell for the rest of a note."""
    text = label if isinstance(label, Note) else label_text(label)
    return shortened(text, 30)


def joined(notes: Iterable[str]) -> str:
    """Notes as the text of one cell, which starts with "Doubtful:" if any of them does."""
    ordered = sorted(notes, key=lambda note: not (isinstance(note, Note) and note.is_doubtful))
    return " ".join(dict.fromkeys(ordered))


REFERENCE = remark("compared_reference", "Reference.")
AGE = remark("compared_age", "age")
AS_NUMBER = remark("compared_as_number", "{name} (as a number)")
AS_CATEGORIES = remark("compared_as_categories", "{name} ({categories} categories)")
ADJUSTED_FOR = remark("compared_adjusted_for", "Adjusted for {terms}.")
REPEATED = remark(
    "compared_repeated",
    "These add nothing to the model, because they are constant or repeat other columns: {terms}.",
)
WITHOUT_GROUP = warning(
    "compared_without_group", "People left out because they have no group: {people:,.10g}."
)
WITHOUT_COVARIATE = warning(
    "compared_without_covariate",
    "People left out because a variable that is adjusted for is blank: {people:,.10g}.",
)
WITHOUT_AGE = warning(
    "compared_without_age",
    "People left out of the risk ratio because they have no age above 0: {people:,.10g}.",
)
TOO_MANY_PARAMETERS = warning(
    "compared_too_many_parameters",
    "There is no confidence interval: the model has more parameters ({parameters}) than the "
    "design has degrees of freedom ({freedom:g}). Merge groups, or adjust for fewer variables.",
)
TOO_MANY_CATEGORIES = warning(
    "compared_too_many_categories",
    "the groups and the variables adjusted for have {categories:,} categories. Merge them to "
    "fewer than {most}.",
)
NOTHING_TO_COMPARE = warning(
    "compared_nothing_to_compare", "a comparison needs two groups in which someone has a result."
)
UNKNOWN_REFERENCE = warning(
    "compared_unknown_reference",
    "nobody in that group has a result. Give one of the groups, such as {groups}.",
)
NOBODY_IN = warning(
    "compared_nobody_in",
    'No comparison: nobody in "{group}" has both a result and a value for every variable '
    "adjusted for.",
)
OUT_OF_RANGE = warning(
    "compared_out_of_range", 'No comparison: this method puts "{group}" below 0% or above 100%.'
)
CONFOUNDED = warning(
    "compared_confounded",
    "No comparison: the variables adjusted for separate this group completely from the "
    "reference. Adjust for fewer variables.",
)
NO_POSITIVES = warning(
    "compared_no_positives",
    'No positives in "{group}": there are no ratios or p-value, and the difference uses an exact '
    "confidence limit.",
)
ALL_POSITIVE = warning(
    "compared_all_positive",
    'No negatives in "{group}": only the difference has a confidence interval, which uses an '
    "exact limit.",
)
NO_FIT = warning(
    "compared_no_fit",
    "Some ratios are blank, because the variables separate the positives from the negatives "
    "completely, or the fit does not converge. Adjust for fewer variables.",
)
UNDETERMINED = doubt(
    "compared_undetermined",
    "the data say too little about this comparison. Merge groups, or adjust for fewer variables.",
)
FEW_RESULTS = warning(
    "compared_few_results",
    '"{group}" has fewer than {fewest} positives or negatives, so the confidence interval is '
    "approximate.",
)
ONE_UNIT = warning(
    "compared_one_unit",
    'There is no confidence interval, because "{group}" lies in one sampling unit.',
)
NO_VARIATION = warning(
    "compared_no_variation",
    "There is no confidence interval, because the sampling units do not differ at all.",
)
FEW_CLUSTERS = warning(
    "compared_few_clusters",
    '"{group}" comes from about {clusters:.0f} clusters, so the confidence interval may be too '
    "narrow.",
)
VERY_FEW_CLUSTERS = doubt(
    "compared_very_few_clusters",
    '"{group}" comes from about {clusters:.0f} clusters, so the confidence interval is too '
    "narrow and the p-value too small.",
)
SHARED_MODE = remark(
    "compared_shared_mode",
    "The mode was estimated as {mode:g} mm, and is taken as known in every group.",
)
SHARED_CURVE = remark(
    "compared_shared_curve",
    "The groups share one curve for infected people, and each has its own cross-reactions.",
)
DESCRIBED = remark(
    "compared_described",
    "Groups were compared by weighted generalised linear models with design-based variances: "
    "linear for differences, Poisson for prevalence ratios, and logistic for odds ratios and "
    "p-values.",
)
DESCRIBED_RISKS = remark(
    "compared_described_risks",
    "Ratios of annual risks come from a complementary log-log model with each person's age.",
)
DESCRIBED_ADJUSTED = remark(
    "compared_described_adjusted",
    "Adjusted comparisons come from one model with all the groupings, and with age if it is given. "
    "They use the people who have a value for each. P-values are not corrected for multiple "
    "comparisons.",
)
