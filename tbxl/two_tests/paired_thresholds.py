"""Classify the results of two tests as positive or negative. The tests may differ in measure."""

from dataclasses import replace

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.notes import Note
from tbxl.inputs.values.measures import IU_PER_ML, MILLIMETRES, SPOTS, USUAL_THRESHOLD
from tbxl.inputs.values.results import POSITIVE_OR_NEGATIVE, Results
from tbxl.typing import Floats
from tbxl.wording import paired as say

# The thresholds that could be meant for each measure: from the first, to under the second.
_PLAUSIBLE = {MILLIMETRES: (5, np.inf), IU_PER_ML: (0, 5), SPOTS: (2, 10)}


def positives(
    tests: dict[str, Results], threshold: float | None, of_second: float | None, people: Floats
) -> tuple[list[Floats], list[Note]]:
    """Return 1 or 0 for each result of each test, and notes on the thresholds that were used."""
    thresholds = [threshold, of_second]
    if of_second is None:
        tests = _with_measures_resolved(tests, threshold, people)
        thresholds = _threshold_for_each(
            threshold, [test.measure(people) for test in tests.values()]
        )
    found, notes, rules = [], [], []
    for (name, test), limit in zip(tests.items(), thresholds, strict=True):
        found.append(test.positive(limit, people, name))
        unit = test.measure(people)
        if unit == MILLIMETRES and any(test.codes):
            notes += test.notes_on_codes(limit)
        elif unit != POSITIVE_OR_NEGATIVE:
            rules.append((USUAL_THRESHOLD[unit] if limit is None else limit, unit))
    return found, [*dict.fromkeys(notes), *_described(rules)]


def _with_measures_resolved(
    tests: dict[str, Results], threshold: float | None, people: Floats
) -> dict[str, Results]:
    """Return the tests, using each one to decide the measure of the other if that is unclear.

    This applies to a column that was taken as mm only because nothing showed another measure. Raise
    `InputError` if it is still ambiguous.
    """
    for name, other_name in (("first", "second"), ("second", "first")):
        test, other = tests[name], tests[other_name]
        if test.stated or test.measure(people) != MILLIMETRES:
            continue
        beside = other.measure(people)
        if any(test.codes) and not other.codes and beside != POSITIVE_OR_NEGATIVE:
            if beside == MILLIMETRES and 1 not in test.codes:
                return tests | {name: replace(test, stated=MILLIMETRES)}
            if beside == SPOTS and threshold is not None and threshold > 1:
                return tests | {name: replace(test, named=SPOTS)}
            # A threshold of 1, given for the codes, would be used for the other test too.
            codes = ", ".join(map(str, test.codes))
            wanted = (
                f'it holds only {codes}, which look like codes. Write "positive" and "negative" '
                "instead."
            )
            raise InputError(wanted, name)
        is_unsure = not test.named and not (test.values > 10).any()
        if is_unsure and beside == SPOTS and _suits(threshold, SPOTS):
            return tests | {name: replace(test, named=SPOTS)}
        if is_unsure and beside == IU_PER_ML and (test.values % 10 > 0).any():
            wanted = 'these could be mm or IU/mL. Put a heading on top, such as "Test (mm)".'
            raise InputError(wanted, name)
    return tests


def _threshold_for_each(threshold: float | None, units: list[str]) -> list[float | None]:
    """Return a threshold for each test, from the one that was given.

    If that is plausible for only one of the tests, the other takes its usual threshold.
    """
    if not any(_suits(threshold, unit) for unit in units):
        return [threshold, threshold]
    return [threshold if _suits(threshold, unit) else USUAL_THRESHOLD.get(unit) for unit in units]


def _suits(threshold: float | None, unit: str) -> bool:
    """Tell whether a threshold is plausible for this unit."""
    low, high = _PLAUSIBLE.get(unit, (0, 0))
    return threshold is not None and low <= threshold < high


def _described(rules: list[tuple[float, str]]) -> list[Note]:
    """Return a note that states the thresholds. Each rule is a threshold and its unit."""
    if len(set(rules)) < 2:
        return [say.THRESHOLD(threshold=threshold, unit=unit) for threshold, unit in set(rules)]
    (one, one_unit), (other, other_unit) = rules
    return [say.THRESHOLDS(first=one, first_unit=one_unit, second=other, second_unit=other_unit)]
