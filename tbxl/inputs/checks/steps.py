"""Check whether a second skin test is part of a two-step test, and so cannot show new infection."""

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.totals import totals
from tbxl.inputs.people.line_list import LineList
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.values.measures import SKIN

# If under this proportion of second tests came soon after the first, they are not the protocol.
_USUAL = 0.1


def check_two_step(people: LineList, may_ask: bool) -> None:
    """Ask about two steps where the dates or the names suggest them. Refuse them for an IGRA."""
    if people.settings.two_step == "yes" and not people.may_be_skin_test:
        cause = "that is for skin tests, and these results are an IGRA's. Leave it out."
        raise InputError(cause, "two_step", ["yes"])
    if may_ask and seems_two_step(people):
        raise Question(
            f"{people.second_steps:,} people had a second skin test that seems to be within five "
            "weeks of the first. A larger reaction so soon is boosting, and not new infection. "
            "Was it a two-step test?",
            "two_step",
            code="two steps",
            answers=[
                Answer("it was, and the larger reading is the baseline", {}, {"two_step": "yes"}),
                Answer("it was not", settings={"two_step": "no"}),
            ],
        )


def early_second_tests(people: LineList) -> int:
    """Return how many second skin tests may be second steps, where the user has not said."""
    is_skin = people.has_sizes or people.results.test == SKIN or people.has_named_steps
    is_open = people.settings.two_step is None and people.may_be_skin_test
    return people.second_steps if is_skin and is_open else 0


def seems_two_step(people: LineList) -> bool:
    """Tell whether there are so many of `early_second_tests` that they seem to be the protocol."""
    if not (people.visits and early_second_tests(people)):
        return False
    visits = people.visits
    results = totals(visits.person, visits.results.read[visits.rows], len(people.listed))
    retested = float(people.listed @ np.greater(results, 1))
    return people.has_named_steps or people.second_steps >= _USUAL * retested
