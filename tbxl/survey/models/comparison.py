"""Comparisons of groups with a reference group: differences and ratios, crude or adjusted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import SIGNIFICANT
from tbxl.core.notes import Note
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.core.text import label_key, label_text
from tbxl.core.totals import totals
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.results import Results
from tbxl.survey.estimates import Survey
from tbxl.survey.models import cross_reactions
from tbxl.survey.models.contrasts import Fits
from tbxl.survey.models.cross_reactions import Leaks
from tbxl.survey.models.glm import ColumnSpace
from tbxl.survey.models.judging import MEASURES, Comparison
from tbxl.survey.models.terms import Term, terms_of
from tbxl.survey.prevalences import Scores
from tbxl.wording import comparisons as say
from tbxl.wording import survey as of_survey

_MEASURES = {field.replace("_", " ").capitalize(): field for field in MEASURES}
COLUMNS = (
    *("Group", "Tested", "Prevalence"),
    *(column for measure in _MEASURES for column in limit_columns(measure)),
    *("p-value", "Note"),
)
# The whole survey's scores are used if they move no group's estimate by more than this many
# standard errors.
_NEGLIGIBLE = 0.5


@dataclass(frozen=True)
class Comparisons:
    """A row for each group, including the reference, and the notes that apply to all of them."""

    rows: tuple[Comparison, ...]
    notes: tuple[Note, ...]
    # This tests that all groups are equal, as R's ``regTermTest`` does for the logistic model.
    p_value: float = np.nan

    def table(self) -> Table:
        """Return the comparisons as a table.

        Of the notes that apply to all groups, the doubts go in every row except the reference's.
        The other notes go in the reference's row.
        """
        return Table.of(COLUMNS, map(self._record, self.rows))

    def _record(self, row: Comparison) -> dict[str, Any]:
        shared = [note for note in self.notes if note.is_doubtful != row.is_reference]
        # Only a few notes fit in a cell, so the most severe come first.
        shared.sort(key=lambda note: -note.severity)
        record = {"Group": row.group, "Tested": row.tested, "Prevalence": row.prevalence}
        for heading, field in _MEASURES.items():
            record |= with_limits(heading, getattr(row, field))
        return record | {"p-value": row.p_value, "Note": say.joined([*row.notes, *shared])}


def survey_compare(
    results: ArrayLike | Results,
    ages: ArrayLike | Ages,
    groups: ArrayLike | Labels,
    reference: object = None,
    method: str = "cutoff",
    threshold: float | None = None,
    cluster: ArrayLike | Labels | None = None,
    stratum: ArrayLike | Labels | None = None,
    weight: ArrayLike | None = None,
    adjust_for: Any = None,
    counts: ArrayLike | None = None,
    level: float = 0.95,
) -> Table:
    """Compare each group's prevalence and risk with those of a reference group.

    Parameters
    ----------
    results, ages, method, threshold, cluster, stratum, weight, counts, level
        As in `survey_arti`. Ages are exact.
    groups
        Each person's group. A person with none is left out, and counted in the note.
    reference
        The group that the others are compared with. By default, the first that has a result.
    adjust_for
        A column, a list or mapping of columns, or a data frame. Numbers enter as they are; text
        and pandas categoricals are categories. A person who lacks one is left out.

    Returns
    -------
    Table
        A row a group: Group, Tested, Prevalence; then Difference, Prevalence ratio, Odds ratio
        and Risk ratio, each with its limits; then the odds ratio's p-value, and Note.

    Notes
    -----
    Each measure is the group's coefficient in g(P) = β₀ + β_group + Σ γ·x, where g is the identity,
    log, logit, or complementary log-log with log(age) as offset. These are R's ``svyglm`` with the
    families gaussian, quasipoisson and quasibinomial, and its ``confint`` (Lumley's ``survey``).
    The mirror and the mixture put each person's linearised score in place of 0 or 1.

    Examples
    --------
    >>> table = survey_compare([12, 0, 12, 0], 8, list("aabb"), counts=[10, 90, 30, 70])
    >>> print(f"{table['Difference'][1]:.2f} {table['Prevalence ratio'][1]:.2f}")
    0.20 3.00
    """
    survey = Survey(results, ages, cluster, stratum, weight, counts)
    terms = terms_of(adjust_for, len(survey.read))
    found = compare_groups(survey, Labels.of(groups), reference, method, threshold, terms, level)
    notes = [*found.notes, *sample_notes(survey, threshold, method)]
    if method == "mirror" and threshold is None:
        notes.append(say.SHARED_MODE(mode=survey.mode()))
    if method == "mixture":
        notes.append(say.SHARED_CURVE())
    return replace(found, notes=tuple(notes)).table()


def compare_groups(
    survey: Survey,
    groups: Labels,
    reference: object = None,
    method: str = "cutoff",
    threshold: float | None = None,
    adjust_for: Sequence[Term] = (),
    level: float = 0.95,
    scores: Scores | None = None,
) -> Comparisons:
    """Compare the groups of a `Survey` as `survey_compare` does, without the notes on the survey.

    ``scores`` are those of `Survey.scores_in_groups`, if the caller has them already.
    """
    groups = lined_up(survey, groups, "groups")
    place = _reference_among(survey, groups, reference)
    terms = [Term.of("groups", groups), *adjust_for]
    scores = scores or survey.scores_in_groups(method, threshold, [groups])[1]
    fits = Fits(survey, scores, terms, check.level(level))
    found = _comparisons(survey, fits, 0, groups, place)
    return _check_cross_reactions(found, survey, method, threshold, groups)


def compare_adjusted(
    survey: Survey,
    groupings: Mapping[str, Labels],
    references: Mapping[str, object] | None = None,
    method: str = "cutoff",
    threshold: float | None = None,
    level: float = 0.95,
    for_age: bool = True,
    scores: Mapping[str, Scores] | None = None,
) -> dict[str, Comparisons]:
    """Compare each grouping's groups, adjusted for the other groupings and for age as a number.

    ``scores`` has those of `Survey.scores_in_groups` for the groupings that are wanted. One model
    is used for all, except for a grouping whose groups differ much in their cross-reactions.
    """
    groupings = {name: lined_up(survey, labels, "groups") for name, labels in groupings.items()}
    terms = [Term.of(name, labels) for name, labels in groupings.items()]
    ages = survey.ages[survey.read]
    if for_age and np.fmax.reduce(ages) > np.fmin.reduce(ages):
        terms.append(Term.of(say.AGE(), survey.ages))
    if scores is None:
        _, *own = survey.scores_in_groups(method, threshold, list(groupings.values()))
        scores = dict(zip(groupings, own, strict=True))
    (whole,) = survey.scores_in_groups(method, threshold)
    shared: Fits | None = None
    found = {}
    for name, own_scores in scores.items():
        groups = groupings[name]
        if method == "mixture" and _differ(survey, whole, own_scores, groups):
            fits = Fits(survey, own_scores, terms, check.level(level))
        else:
            if shared is None:
                shared = Fits(survey, whole, terms, check.level(level))
            fits = shared
        place = _reference_among(survey, groups, (references or {}).get(name))
        compared = _comparisons(survey, fits, list(groupings).index(name), groups, place)
        found[name] = _check_cross_reactions(compared, survey, method, threshold, groups)
    return found


def _differ(survey: Survey, whole: Scores, own: Scores, groups: Labels) -> bool:
    """Tell whether the whole survey's scores would give a biased estimate for any group."""
    design, size = survey.design, len(groups.names)
    found = design.means(own.values, groups.groups, size)
    mass = design.mass
    with np.errstate(invalid="ignore"):
        sums = totals(groups.groups + 1, mass * np.nan_to_num(whole.values), size + 1)
        by_whole = sums / totals(groups.groups + 1, mass, size + 1)
    gaps = np.abs(by_whole[1:] - found.means)
    return bool((gaps > _NEGLIGIBLE * np.sqrt(found.variances)).any())


def lined_up(survey: Survey, labels: Labels, argument: str) -> Labels:
    """Return the labels with one for each row of the survey. Raise InputError if lengths differ."""
    return Labels(check.columns(results=survey.sizes, **{argument: labels.codes})[1], labels.names)


def sample_notes(survey: Survey, threshold: float | None, method: str = "cutoff") -> list[Note]:
    """Return the notes on the results and the design.

    They include the doubts on the overall prevalence, which apply to every other estimate too.
    """
    (everyone,) = survey.estimates(method, threshold)
    notes = [note for note in everyone.notes if isinstance(note, Note) and note.is_doubtful]
    notes += survey.results.notes_on_codes(threshold)
    if lonely := survey.design.lonely_strata:
        notes.append(of_survey.LONELY_STRATA(strata=lonely))
    return notes


def _reference_among(survey: Survey, groups: Labels, reference: object) -> int:
    """Return the position of the reference group: by default, the first that has a result."""
    read = totals(groups.groups + 1, survey.design.weights, len(groups.names) + 1)[1:] > 0
    if np.count_nonzero(read) < 2:
        raise InputError(say.NOTHING_TO_COMPARE(), "groups")
    if reference is None:
        return int(np.argmax(read))
    keys = [label_key(label_text(name)) for name in groups.names]
    key = label_key(label_text(reference))
    if key not in keys or not read[keys.index(key)]:
        first = [say.named(groups.names[i]) for i in np.flatnonzero(read)[:2]]
        raise InputError(say.UNKNOWN_REFERENCE(groups=first), "reference", [reference])
    return keys.index(key)


def _comparisons(
    survey: Survey, fits: Fits, term: int, groups: Labels, reference: int
) -> Comparisons:
    """Compare the groups of one term, with notes on exclusions and on the adjustment."""
    model, people = fits.model, survey.listed * survey.read
    notes = []
    ungrouped = np.isnan(groups.codes)
    for wording, rows in (
        (say.WITHOUT_GROUP, ungrouped),
        (say.WITHOUT_COVARIATE, ~ungrouped & ~model.inside),
        (say.WITHOUT_AGE, model.inside & ~fits.aged.inside),
    ):
        if left_out := people @ rows:
            notes.append(wording(people=left_out))
    if others := [place for place in range(len(fits.terms)) if place != term]:
        notes.append(say.ADJUSTED_FOR(terms=[_how_entered(fits.terms[i]) for i in others]))
    if repeated := _repeated(fits, term, others):
        notes.append(say.REPEATED(terms=repeated))
    compared = tuple(fits.compared(term, groups.names, reference))
    return Comparisons(compared, tuple(notes), fits.all_alike(term, reference))


def _check_cross_reactions(
    found: Comparisons, survey: Survey, method: str, threshold: float | None, groups: Labels
) -> Comparisons:
    """Mark a difference as doubtful if it may be significant only through cross-reactions."""
    names, rows = groups.names, list(found.rows)
    beyond_chance = [max(row.difference.lower, -row.difference.upper, 0) for row in rows]
    claimed = [i for i, row in enumerate(rows) if beyond_chance[i] > 0 or row.p_value < SIGNIFICANT]
    by_size = survey.scores_by_size(method, threshold, cross_reactions.LARGEST) if claimed else None
    if by_size is None:
        return found
    leaks = Leaks.of(survey, by_size, groups.groups, len(names), method == "mixture")
    reference = next(names.index(row.group) for row in rows if row.is_reference)
    for i in claimed:
        group, gap = names.index(rows[i].group), rows[i].difference.value
        if leaks.between(group, reference, gap) > beyond_chance[i]:
            rows[i] = replace(rows[i], notes=(cross_reactions.doubt(), *rows[i].notes))
    return replace(found, rows=tuple(rows))


def _how_entered(term: Term) -> Note:
    """Return a note that says whether a term is modelled as categories or as a number."""
    if term.categories:
        return say.AS_CATEGORIES(name=term.name, categories=term.categories)
    return say.AS_NUMBER(name=term.name)


def _repeated(fits: Fits, term: int, others: Sequence[int]) -> list[str]:
    """Return the covariates that are collinear with the groups and the earlier covariates."""
    model = fits.model
    if not others or not model.parameters:
        return []
    used = np.zeros(len(model.span.products), dtype=bool)
    used[0] = True
    ranks = []
    for place in (term, *others):
        used[model.columns[place]] = True
        ranks.append(ColumnSpace.of(model.span.products[np.ix_(used, used)]).rank)
    gains = zip(others, np.diff(ranks), strict=True)
    return [fits.terms[place].name for place, gain in gains if not gain]
