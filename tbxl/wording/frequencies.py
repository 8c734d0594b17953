"""Frequency tables, and how a column of results was read. In English alone."""

from tbxl.core.notes import doubt, remark, warning

DOUBT_ON = doubt("table_doubt_on", "{methods}. {text}")
LEFT_OUT = warning(
    "table_left_out", "People left out because they have no reading: {people:,.10g}."
)
SHARES = warning(
    "table_shares",
    "The counts look like percentages or proportions. If so, the confidence intervals are wrong: "
    "give the numbers of people.",
)
HALVED = remark(
    "table_halved", "The people in each class of 2 mm are divided evenly between its two sizes."
)
NO_AGE = remark("table_no_age", "Give the mean age to get the annual risk.")
NONE_BY = warning("table_none_by", "No {method} estimate: {reason}")
NONE_SHIFTED = remark(
    "table_none_shifted",
    "The mirror-image method gives no estimate with the mode shifted: {reason}",
)
NOTE_ON = warning("table_note_on", "{methods}: {text}")
MODE_KNOWN = remark(
    "table_mode_known",
    "The mirror-image interval takes the mode as known. See how far a change of 1 mm moves the "
    "estimate.",
)
ASSUMED = remark(
    "table_non_reactors",
    '"With non-reactors" assumes that {share:.0%} of the infected do not react.',
)

AS_POSITIVE = remark(
    "read_as_positive", 'In "{heading}", {positive} is read as positive and {negative} as negative.'
)
ROUND_SIZES = warning("table_round_sizes", "Readers favour round sizes.")
