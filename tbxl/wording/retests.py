"""Two tests on the same people. In English alone."""

from tbxl.core.notes import doubt, remark, warning

NO_KAPPA = remark(
    "readers_no_kappa",
    "Kappa cannot be calculated, because every reading is on the same side of the cut-off.",
)

NO_BULGE = warning(
    "no_bulge",
    "There is no excess of large increases: they are no more common than decreases of the same "
    "size.",
)
CHANCE_BULGE = warning("chance_bulge", "The excess of large increases could be due to chance.")
SOME_LACK_STRONG = warning(
    "some_lack_20_tu",
    "Of those with 0-4 mm at first, {people:,.10g} had no 20 TU test, so the rate that uses it "
    "is a little high.",
)
MANY_LACK_STRONG = warning(
    "many_lack_20_tu",
    "Of those with 0-4 mm at first, {people:,.10g} had no 20 TU test, so the rate that uses it "
    "is not given.",
)

CUT_OFF = doubt(
    "bulge_cut_off",
    "Narain's method needs the large increases to lie well above {start:g} mm, but {near:,.0f} "
    "of {whole:,.0f} lie within 4 mm of that. Small new reactions would make its count too low, "
    "and heavy boosting too high.",
)
FADED = doubt(
    "reactions_faded",
    "{people:,.0f} large reactions fell to under 5 mm. Narain's method takes these for errors, "
    "and subtracts them from the newly infected. If they truly faded, its count is too low.",
)
MOVES = remark(
    "narain_moves",
    "Narain's count is {found:,.0f}. It would be {wider:,.0f} with a lowest mean of {lowest:g} "
    "mm, and {earlier:,.0f} if large increases also started at {start:g} mm.",
)
UNCHECKED = remark(
    "narain_unchecked",
    "Not checked: new infections that add little to a reaction, and old reactions that are fully "
    "boosted, which look like new ones.",
)

OUTSIDE = remark(
    "outside_band",
    "People left out because the mean of their readings is outside the chosen range: "
    "{people:,.10g}.",
)

UNREAD = remark("reading_missing", "People left out because a reading is missing: {people:,.10g}.")

BOOSTED = warning(
    "conversion_boosted", "One skin test boosts the next, so conversion overstates new infection."
)
NOT_SIZES = remark(
    "retest_not_sizes", "Narain's method needs two skin tests in mm, so its tables are empty."
)

AGELESS = remark(
    "retest_ageless",
    "People who have no age, and are counted only in the row for all ages: {people:,.10g}.",
)
FAILS_AT_AGES = warning(
    "narain_fails_at_ages",
    "At ages {groups}, the changes in reaction size do not fit the assumptions of Narain's "
    "method. Do not quote its rates for those ages.",
)
LACKING = remark(
    "boosting_lacking",
    "People left out because one of the three readings is missing: {people:,.10g}.",
)

SHIFTED = doubt(
    "reader_shift",
    "Large reactions, which BCG should leave as they are, were read {way} at the second test: "
    "{rose:,.0f} rose by 1 to 4 mm, and {fell:,.0f} fell. A shift between readers or tuberculins "
    "would make ten Dam's prevalence too {effect}.",
)
ALL_GREW = doubt(
    "large_reactions_grew",
    "Of {large:,.0f} people with {mm} mm or more at first, ten Dam's method counts only "
    "{counted:,.0f} as infected. Either most are cross-reactions, or the second test read larger.",
)
WEAK_VACCINE = doubt(
    "weak_vaccine",
    "{small:,.0f} of the {counted:,.0f} counted as infected had under 10 mm at both tests. BCG may "
    "have been too weak to enlarge cross-reactions, which makes ten Dam's prevalence too high.",
)
FAILED = doubt(
    "vaccine_failed",
    "{share:.0%} of the pairs stayed small, and are left out. With this many failed "
    "vaccinations, ten Dam's prevalence is too high.",
)
FEW_LARGE = warning(
    "few_large_reactors",
    "Only {people:,.0f} people had large reactions, so a shift between readers may go unseen.",
)
TEN_DAM_MOVES = remark(
    "ten_dam_moves",
    "If the second test read 1 mm larger than the first, the prevalence would be about "
    "{if_larger:.1%}; if 1 mm smaller, {if_smaller:.1%}.",
)
TEN_DAM_UNCHECKED = remark(
    "ten_dam_unchecked", "Not checked: infected people who do not react, and earlier vaccination."
)
NO_YEARS = warning(
    "retest_no_years",
    "Annual rates need the years between the tests. Give them (in the command, with --years).",
)
NARAIN_NO_DESIGN = warning(
    "narain_no_design",
    "Narain's figures allow for no weights or clusters. Give a design effect to widen their "
    "intervals.",
)
