"""Notes on a mixture analysis."""

from tbxl.core.notes import doubt, remark, warning

TOO_FEW = remark(
    "mixture_too_few",
    "a mixture model needs at least {fewest} reactions above 0 mm, of 5 or more sizes.",
)
OPEN_CLASS = remark(
    "mixture_open_class",
    "for a mixture model, an open class must be the last, and start at 15 mm or more.",
)
NOT_CONVERGED = remark(
    "mixture_not_converged",
    "the mixture model did not converge. Use a cut-off or the mirror-image method.",
)
TOO_SMALL = doubt(
    "mixture_too_small",
    "The reactions taken as infection average only {mean:.1f} mm, so BCG or cross-reactions "
    "are probably among them. Record scars, or give the mean of tuberculosis patients.",
)
NO_PEAK = doubt(
    "mixture_no_peak",
    "The reactions taken as infection ({mean:.1f} ± {sd:.1f} mm) are unusual, and no peak "
    "supports them. BCG or cross-reactions may be among them. Record scars, or give the mean "
    "of tuberculosis patients.",
)
AT_EDGE = doubt(
    "mixture_at_edge",
    "The fitted reactions of infected people ({mean:.1f} ± {sd:.1f} mm) are barely plausible. "
    "Look at the histogram.",
)
POOR_FIT = doubt(
    "mixture_poor_fit", "The mixture model fits poorly (p < 0.01). Look at the histogram."
)
SLIGHT_MISFIT = warning(
    "mixture_slight_misfit",
    "The readings depart a little from the fitted curves, so the confidence interval may be too "
    "narrow.",
)
UNLIKE_PATIENTS = doubt(
    "mixture_unlike_patients",
    "The readings contradict the patients' figures: without those figures, infected people have "
    "{mean:.1f} ± {sd:.1f} mm. Check that the tuberculin and the readers were the same.",
)
UNLIKE_SURVEY = doubt(
    "mixture_unlike_survey",
    "This group's large reactions centre on {mean:.1f} mm, and the whole survey's on "
    "{whole:.1f} mm, so they do not share one curve of infection. Analyse the group alone.",
)
CANNOT_SEPARATE = warning(
    "mixture_cannot_separate",
    "The data cannot separate infection from cross-reactions, so the confidence interval is wide.",
)
SHAPES_DISAGREE = warning(
    "mixture_shapes_disagree",
    "Other models fit equally well, and give {lowest:.1%} to {highest:.1%}.",
)
SMALL_GROUP = remark(
    "mixture_small_group",
    "This group has under {fewest} reactions, so its cross-reactions are assumed to have the same "
    "sizes as in the whole survey.",
)
BCG_HIDES_INFECTED = doubt(
    "mixture_bcg_hides_infected",
    "Reactions to BCG seem to hide some of the infected, so the estimate is probably too low. A "
    "model with a separate curve for BCG gives {prevalence:.1%}. Record scars, or give the mean "
    "of tuberculosis patients.",
)
SKEWED = remark(
    "mixture_skewed", "A skewed curve ({shape}) best fits the reactions of infected people."
)
STARTS_HIGHER = remark(
    "mixture_starts_higher", "No reaction under {smallest} mm is recorded, so the fit starts there."
)
UNROUNDED = remark(
    "mixture_unrounded",
    "About {share:.0%} of readings were rounded to a multiple of 5 mm. The model corrected for "
    "this first.",
)
