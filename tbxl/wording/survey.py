"""Notes on a sample, its design and the limits of a prevalence."""

from tbxl.core.notes import remark, warning

NO_GROUP = remark("no_group", "(blank)")
NONE = remark("none", "none")
CODES_COUNTED = warning(
    "codes_counted", "Codes counted as positive: {codes}. If that is wrong, write them as words."
)
HALF_YEAR = remark("half_year", "Ages are at last birthday, so half a year was added.")
LONELY_STRATA = warning(
    "lonely_strata", "Strata with one cluster ({strata}) are compared with the overall mean."
)
WITHOUT_AGE = warning(
    "without_age", "People left out of the mean age because they have no age: {people:,.10g}."
)
OPEN_AGES = warning(
    "open_ages",
    "An open age group, such as 60+, has no mean age. For the annual risk, give each person's age.",
)
WIDE_AGES = warning(
    "wide_ages",
    "Ages range widely, so the annual risk is an average over many years, and a risk from the "
    "mean age (ARTI) is too low. Compare age groups.",
)
NO_AGE = warning("no_age", "The annual risk needs an age.")
