"""Direct standardisation of a prevalence, and adjustment for non-response."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core import arrays
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import Estimate
from tbxl.core.tables import Table, with_limits
from tbxl.core.text import label_key, label_text
from tbxl.core.totals import crossed, totals
from tbxl.inputs.values.results import Results
from tbxl.survey.correction import corrected
from tbxl.survey.estimates import Survey
from tbxl.survey.models.comparison import lined_up, sample_notes
from tbxl.survey.prevalences import by_score
from tbxl.typing import Floats, Ints
from tbxl.wording import standardisation as say
from tbxl.wording.comparisons import joined, named

COLUMNS = (
    *("Group", "Tested", "Prevalence", "Prevalence SE"),
    *("Prevalence lower", "Prevalence upper", "Note"),
)
# A category with fewer than _FEW_READ results is sparse. A note is added if such categories make
# up more than _MOST_SPARSE of the standard population.
_FEW_READ, _MOST_SPARSE = 10, 0.05
# A column with more groups than this is probably a column of identifiers.
_MOST_GROUPS = 1000


@dataclass(frozen=True)
class Standardised:
    """The standardised prevalence of one group. ``group`` is None for the whole survey."""

    group: object
    tested: float
    prevalence: Estimate
    standard_error: float
    notes: tuple[str, ...]


def standardised_prevalence(
    results: ArrayLike | Results,
    categories: ArrayLike | Labels,
    population: Any,
    threshold: float | None = None,
    cluster: ArrayLike | Labels | None = None,
    stratum: ArrayLike | Labels | None = None,
    weight: ArrayLike | None = None,
    by: ArrayLike | Labels | None = None,
    counts: ArrayLike | None = None,
    level: float = 0.95,
) -> Table:
    """Standardise the prevalence to a population, from the survey's prevalence in each category.

    Parameters
    ----------
    results, threshold, cluster, stratum, weight, counts, level
        As in `survey_arti`.
    categories
        Each person's category, such as an age group. A person with none is left out.
    population
        The number or share in each category: a mapping, a Series, or two columns. With the
        numbers listed for the survey, the result is adjusted for non-response.
    by
        A grouping. Each group is standardised to the same population.

    Returns
    -------
    Table
        Group, Tested, Prevalence with its SE and limits, and Note; for All, then each group.

    Notes
    -----
    P = Σ π_k·p_k, where π_k is the population's share in category k and p_k the survey's
    prevalence there. The shares are taken as known, so a person's linearised value is
    π_k·(y - p_k) over the category's total weight. That is R's ``postStratify`` and
    ``svystandardize``. The limits are logit limits, as in `survey_arti`.

    Examples
    --------
    >>> table = standardised_prevalence(
    ...     [12, 0, 12, 0], list("aabb"), {"a": 3, "b": 1}, counts=[10, 90, 30, 70]
    ... )
    >>> print(f"{table['Prevalence'][0]:.2f}")
    0.15
    """
    survey = Survey(results, np.nan, cluster, stratum, weight, counts)
    groups = None if by is None else Labels.of(by)
    everyone, *others = standardise(
        survey, Labels.of(categories), population, "cutoff", threshold, groups, level
    )
    everyone = replace(everyone, notes=(*everyone.notes, *sample_notes(survey, threshold)))
    return Table.of(COLUMNS, map(_record, [everyone, *others]))


def standardise(
    survey: Survey,
    categories: Labels,
    population: Any,
    method: str = "cutoff",
    threshold: float | None = None,
    by: Labels | None = None,
    level: float = 0.95,
) -> list[Standardised]:
    """Standardise the prevalence of a `Survey`, for everyone and then for each group.

    This is `standardised_prevalence` for any method.
    """
    categories = lined_up(survey, categories, "categories")
    numbers = numbers_for(survey, categories, population)
    groupings = [Labels(np.zeros(len(survey.read)), [None])]
    if by is not None and by.names:
        groupings.append(lined_up(survey, by, "by"))
        if len(by.names) > _MOST_GROUPS:
            raise InputError(
                f"there are {len(by.names):,} groups. Give {_MOST_GROUPS:,} at most.", "by"
            )
    # With these scores, the mixture model gives a category the same prevalence as in a table of
    # groups.
    scores = survey.with_accuracy(None).scores_in_groups(method, threshold, [categories])[1].values
    everyone, *others = (
        row
        for groups in groupings
        for row in _reweighted(
            survey, scores, categories, numbers, groups, method, threshold, level
        )
    )
    people, notes = survey.listed * survey.read, list(everyone.notes)
    if unplaced := people @ np.isnan(categories.codes):
        notes.append(say.WITHOUT_CATEGORY(people=unplaced))
    if unwanted := people @ np.append(numbers == 0, False)[categories.groups]:
        notes.append(say.NOT_IN_POPULATION(people=unwanted))
    return [replace(everyone, notes=tuple(notes)), *others]


def adjust_for_non_response(
    survey: Survey,
    by: Sequence[Labels],
    method: str = "cutoff",
    threshold: float | None = None,
    level: float = 0.95,
) -> Standardised:
    """Estimate the prevalence among everyone listed, including those with no result.

    People with no result are assumed to be like those with a result in the same class. The classes
    are the combinations of the groupings in ``by``, where a blank is a category too. The population
    of a class is the total weight of those read, times the number listed over the number read. So
    people with no result need no weight.
    """
    classes = np.zeros(len(survey.read), dtype=np.intp)
    for labels in by:
        classes = crossed(classes, lined_up(survey, labels, "by").groups + 1)[2]
    listed, read = totals(classes, survey.listed), totals(classes, survey.listed * survey.read)
    mass = totals(classes, survey.design.mass)
    numbers = mass * listed / np.where(read > 0, read, 1)
    everyone = Labels(np.zeros(len(classes)), [None])
    unnamed = Labels(check.floats(classes), [""] * len(listed))
    scores = survey.with_accuracy(None).scores(method, threshold)
    (found,) = _reweighted(survey, scores, unnamed, numbers, everyone, method, threshold, level)
    if unmatched := listed @ (read == 0):
        return replace(found, notes=(*found.notes, say.NOBODY_LIKE_THEM(people=unmatched)))
    return found


def _reweighted(
    survey: Survey,
    scores: Floats,
    categories: Labels,
    numbers: Floats,
    groups: Labels,
    method: str,
    threshold: float | None,
    level: float,
) -> list[Standardised]:
    """Return the standardised prevalence of each group.

    Each category's weights are scaled to its proportion of the population, and its scores are
    centred on their own mean.

    ``scores`` are not corrected for the test's accuracy. That correction comes last, because the
    corrected confidence limits are calculated from the uncorrected ones.
    """
    design, shares = survey.design, numbers / numbers.sum()
    wanted = np.append(shares > 0, False)[categories.groups]
    inside = wanted & (groups.groups >= 0) & (design.weights > 0)
    cells = groups.groups[inside], categories.groups[inside]
    shape = len(groups.names), len(shares)
    mass = design.mass[inside]
    read, weight = _table(cells, shape, design.counts[inside]), _table(cells, shape, mass)
    prevalences = _table(cells, shape, mass * scores[inside]) / np.where(read > 0, weight, 1)

    weights, values = np.zeros((2, len(inside)))
    weights[inside] = design.weights[inside] * shares[cells[1]] / weight[cells]
    values[inside] = scores[inside] - prevalences[cells] + (prevalences @ shares)[cells[0]]
    domain = np.where(inside, groups.groups, -1), len(groups.names)
    largest = 2 if method == "mirror" else 1
    found = by_score(
        replace(design, weights=weights), values, [domain], check.level(level), largest
    )

    if survey.accuracy and method == "cutoff":
        found = [corrected(each, survey.accuracy, level) for each in found]

    rows, factors = [], survey.own_error(method, threshold, level)
    for name, each, in_category in zip(groups.names, found, read, strict=True):
        tested = float(in_category.sum())
        row = Standardised(
            name, tested, each.estimate.widened_by(*factors), each.standard_error, each.notes
        )
        if len(empty := np.flatnonzero((in_category == 0) & (shares > 0))):
            note = say.GROUP_LACKS(category=named(categories.names[empty[0]]))
            row = Standardised(name, tested, Estimate(np.nan), np.nan, (note,))
        elif (sparse := shares @ (in_category < _FEW_READ)) > _MOST_SPARSE:
            row = replace(row, notes=(*row.notes, say.THIN(fewest=_FEW_READ, share=sparse)))
        rows.append(row)
    return rows


def _table(cells: tuple[Ints, Ints], shape: tuple[int, int], values: Floats) -> Floats:
    """Sum ``values`` into a table of groups by categories."""
    return totals(np.ravel_multi_index(cells, shape), values, shape[0] * shape[1]).reshape(shape)


def _record(found: Standardised) -> dict[str, Any]:
    return {
        "Group": "All" if found.group is None else found.group,
        "Tested": found.tested,
        **with_limits("Prevalence", found.prevalence),
        "Prevalence SE": found.standard_error,
        "Note": joined(found.notes),
    }


def numbers_for(survey: Survey, categories: Labels, population: Any) -> Floats:
    """Return the population in each of the survey's categories.

    Raises InputError if a category with results is missing from the population, or if a category
    with people in the population has no results.
    """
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
    """Split a mapping, a Series or a table of two columns into categories and numbers."""
    if hasattr(population, "columns"):
        population = population.to_numpy(dtype=object)
    try:
        pairs = population.items() if hasattr(population, "items") else population
        names, numbers = zip(*((name, number) for name, number in pairs), strict=True)
    except (TypeError, ValueError):
        raise InputError("give two columns: each category, and its number.", "population") from None
    return arrays.plain(names).tolist(), check.counts(numbers, "population")
