"""A standard population, matched to a survey's categories."""

from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core import arrays
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.text import label_key, label_text
from tbxl.core.totals import totals
from tbxl.survey.estimates import Survey
from tbxl.typing import Floats
from tbxl.wording import standardisation as say


def numbers_for(survey: Survey, categories: Labels, population: Any) -> Floats:
    """The population in each of the survey's categories. Each must cover the other."""
    names, numbers = _two_columns(population)
    keys = [label_key(label_text(name)) for name in categories.names]
    is_read = totals(categories.groups + 1, survey.design.weights, len(keys) + 1)[1:] > 0
    read = {key for key, has_results in zip(keys, is_read, strict=True) if has_results}
    number_of: dict[str, float] = {}
    for row, (name, number) in enumerate(zip(names, numbers.tolist(), strict=True)):
        key = label_key(label_text(name))
        if not key and np.isnan(number):
            continue
        for is_faulty, fault in (
            (not key or np.isnan(number), say.HALF_A_ROW),
            (key in number_of, say.LISTED_TWICE),
            (number > 0 and key not in read, say.NOBODY_READ),
        ):
            if is_faulty:
                raise InputError(fault(), "population", [name], [row])
        number_of[key] = number
    for place, key in enumerate(keys):
        if is_read[place] and key not in number_of:
            rows = np.flatnonzero(categories.codes == place)[:1].tolist()
            raise InputError(say.NOT_LISTED(), "categories", [categories.names[place]], rows)
    if not sum(number_of.values()):
        raise InputError(say.EMPTY_POPULATION(), "population")
    return np.array([number_of.get(key, 0.0) for key in keys])


def _two_columns(population: Any) -> tuple[list[Any], Floats]:
    if hasattr(population, "columns"):
        population = population.to_numpy(dtype=object)
    try:
        pairs = population.items() if hasattr(population, "items") else population
        names, numbers = zip(*((name, number) for name, number in pairs), strict=True)
    except (TypeError, ValueError):
        raise InputError("give two columns: each category, and its number.", "population") from None
    return arrays.plain(names).tolist(), check.counts(numbers, "population")
