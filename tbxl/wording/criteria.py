"""Notes on what the readings say of a cut-off or a mode."""

from tbxl.core.notes import doubt, remark, warning

NO_ZEROS = doubt(
    "no_zeros", "Nobody has 0 mm. If non-reactors were left out, the prevalence is far too high."
)
NO_MODE = remark(
    "no_mode",
    "the readings show no clear mode at {smallest:g} mm or more. Give the mode found in "
    "tuberculosis patients or older children, or use a cut-off.",
)
MOSTLY_CROSS = doubt(
    "much_cross_reaction",
    "Cross-reactions or BCG seem to make up about {share:.0%} of this count, so it overstates "
    "infection.",
)
PARTLY_CROSS = warning(
    "some_cross_reaction", "Cross-reactions or BCG seem to make up about {share:.0%} of this count."
)
MODE_CONTRADICTED = doubt(
    "mode_contradicted",
    "The readings contradict a mode of {mode:g} mm: the reactions of infected people centre on "
    "{centre:.1f} mm ({lower:.1f} to {upper:.1f}).",
)
MODE_UNCONFIRMED = doubt(
    "mode_unconfirmed",
    "The readings do not confirm a mode of {mode:g} mm: BCG or cross-reactions seem to hide "
    "the infected. If it comes from tuberculosis patients, give it as their mean.",
)
MODE_UNCHECKED = warning(
    "mode_unchecked", "The readings are too few or too coarse to check the mode."
)
TOO_MANY = warning(
    "counts_too_many",
    "This count overstates infection: about {share:.0%} of it seems to be cross-reactions or "
    "BCG. Do not call it infection.",
)
TOO_FEW = warning(
    "counts_too_few",
    "This count understates infection: about {share:.0%} of the infected seem to have smaller "
    "reactions. Do not call it infection.",
)
NEAR_CUTOFF = warning(
    "small_positives",
    "Many reactions lie near this cut-off, and the readings cannot show which are due to "
    "infection. Do not call this count infection.",
)
MORE_THAN_IGRA = warning(
    "more_than_igra",
    "This count overstates infection, by the IGRA: only {confirmed:.0%} of those counted are "
    "IGRA-positive. Do not call it infection.",
)
FEWER_THAN_IGRA = warning(
    "fewer_than_igra",
    "This count understates infection, by the IGRA: {confirmed:.0%} of those counted are "
    "IGRA-positive, but {missed:.0%} of the IGRA-positive have smaller reactions. Do not call "
    "it infection.",
)
UNLIKE_IGRA = doubt(
    "unlike_igra",
    "The IGRA on the same people contradicts this estimate, with {share:.1%} positive. Quote "
    "the IGRA's figure.",
)
TOO_WIDE = doubt(
    "too_wide",
    "The confidence interval is too wide to be useful. To narrow it, give the mean reaction of "
    "tuberculosis patients.",
)
CROSS_DIFFER = doubt(
    "cross_differ",
    "Small reactions differ between the groups compared, so cross-reactions may explain this "
    "difference. Compare by an IGRA, or by reactions of {mm:g} mm or more.",
)
