"""The Report's warnings, with the most serious first, and its limitations."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import get_close_matches

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.notes import Note, Severity
from tbxl.core.text import folded, label_text
from tbxl.inputs.recognition.columns import MOST_LEVELS, is_split, names_area
from tbxl.inputs.settings import ANTIGEN_CUTOFF
from tbxl.readings.digits import digit_preference
from tbxl.report.analysis import OLDEST_FOR_REVERSION, Analysis
from tbxl.report.headline import Headline
from tbxl.report.people import People
from tbxl.report.unlike_reader import unlike_reader
from tbxl.typing import Ints
from tbxl.wording import headings
from tbxl.wording import warnings as say
from tbxl.wording.cohorts import NOISE_UNCHECKED
from tbxl.wording.mixture import CANNOT_SEPARATE, SHAPES_DISAGREE
from tbxl.wording.reading import LIKE_CLUSTER
from tbxl.wording.summary import MAYBE_CONTACTS
from tbxl.wording.survey import WIDE_AGES

# Below this coverage, the people who were missed could bias the estimate beyond its interval.
_LOW_COVERAGE = 0.85
# With fewer clusters, the variance between them is itself poorly estimated.
_FEW_CLUSTERS = 20
# A few examples are enough to make the user check the column.
_MOST_TYPOS = 3
# A cluster of up to this many people may come from a typing error in its name.
_TINY_CLUSTER = 2
# Matching is slow, and very many small clusters are unlikely to be typing errors.
_MOST_NAMES_MATCHED = 50
# Two names are close if difflib gives them at least this similarity.
_CLOSE_NAMES = 0.75
# With fewer people, even a prevalence near 50% is known only to about 10 points either way.
_SMALL_SAMPLE = 100
# If this proportion is vaccinated, the unvaccinated may not represent the population.
_HIGH_BCG_COVERAGE = 0.75
_OF_WIDTH = (CANNOT_SEPARATE, SHAPES_DISAGREE)


def raised(
    analysis: Analysis, headline: Headline, of_reading: Sequence[Note], more: list[Note]
) -> list[Note]:
    """Return the warnings on the data, with the most serious first.

    Among warnings of the same severity, those in ``of_reading`` come first.
    """
    people = analysis.people
    # A method's failure matters only if the user chose it, or if no method estimates infection.
    found = [
        *of_reading,
        *_of_the_methods(analysis),
        *_of_the_choice(analysis),
        *(note for note in headline.risk.notes if note.wording is MAYBE_CONTACTS),
        *_of_the_sample(people),
        *_of_the_scars(analysis),
        *_of_the_test(people),
        *_of_the_readings(people),
        *(analysis.failures if analysis.main_failed or not analysis.infected else ()),
        *more,
    ]
    age = analysis.first.everyone.mean_age
    if analysis.settings.reversion and age > OLDEST_FOR_REVERSION:
        rate = 100 * analysis.settings.reversion
        found.append(say.REVERSION_IN_ADULTS(age=OLDEST_FOR_REVERSION, rate=rate))
    # The warning from reading the file is better, since it also names the likely cluster column.
    if any(note.wording is LIKE_CLUSTER for note in of_reading):
        found = [note for note in found if note.wording is not say.NO_CLUSTERS]
    found.sort(key=lambda note: -note.severity)
    return list(dict.fromkeys(found))


def limitations(analysis: Analysis) -> list[Note]:
    """Return the limitations that hold for every such survey, and that its data cannot check."""
    plans = (method.plan for method in analysis.methods.values())
    notes = [note for plan in plans for note in plan.survey.unchecked(plan.estimator)]
    if analysis.people.accuracy:
        notes.append(say.ACCURACY_MAY_DIFFER())
    elif analysis.takes_test_as_exact:
        notes.append(say.FALSE_POSITIVES())
    if (cohort := analysis.cohort) and not any(cohort.stricter(cohort.all_tests)):
        notes.append(NOISE_UNCHECKED())
    return list(dict.fromkeys(notes))


def _of_the_methods(analysis: Analysis) -> Iterator[Note]:
    """Yield the doubts on every method, and the warnings on the main and headline methods.

    Other warnings are footnotes to their table. Each note is given once, with the names of the
    methods that it is about.
    """
    names: dict[Note, list[Note]] = {}
    leading = analysis.main, analysis.positive, analysis.infected
    for method in sorted(analysis.methods.values(), key=lambda each: each is not analysis.main):
        least = Severity.WARNING if any(method is each for each in leading) else Severity.DOUBTFUL
        for note in method.everyone.notes:
            # A wide confidence interval already shows what the notes in `_OF_WIDTH` say.
            if note.severity >= least and note.wording not in _OF_WIDTH:
                names.setdefault(note, []).append(method.plan.name)
    for note, methods in names.items():
        yield note if len(methods) == len(analysis.methods) else note.about(methods)


def _of_the_choice(analysis: Analysis) -> Iterator[Note]:
    """Warn if the tables are based on a count that is not the estimate of infection."""
    main, infected = analysis.main, analysis.infected
    has_comparisons = analysis.people.groupings or not np.isnan(main.whole.risk.value)
    if has_comparisons or main is infected:
        yield from (doubt.about([main.plan.name]) for doubt in main.whole.risk_doubts)
    if infected and infected is not main:
        yield say.TRY_AUTO(main=main.plan.name, infected=infected.plan.name)


def _of_the_test(people: People) -> Iterator[Note]:
    """Yield the warnings on the kind of test, its cut-off and its accuracy."""
    settings = people.settings
    if heading := people.line_list.may_be_antigen_based:
        yield say.MAYBE_ANTIGEN_BASED(heading=heading[:40])
    if people.is_antigen_based and people.has_sizes and settings.cutoff != ANTIGEN_CUTOFF:
        yield say.UNUSUAL_CUTOFF(cutoff=settings.cutoff, usual=ANTIGEN_CUTOFF)
    if settings.specificity and not settings.sensitivity:
        yield say.NO_SENSITIVITY()
    if settings.sensitivity and not settings.specificity:
        yield say.NO_SPECIFICITY()


def _of_the_sample(people: People) -> Iterator[Note]:
    """Yield the warnings on the sample: its size, coverage, clusters, ages and groupings."""
    design = people.survey.design
    if (analysed := people.analysed.sum()) < _SMALL_SAMPLE:
        yield say.SMALL_SAMPLE(people=analysed)
    chosen = people.listed * ~people.outside
    coverage = chosen @ people.results.read / chosen.sum()
    if coverage < _LOW_COVERAGE:
        yield say.LOW_COVERAGE(share=coverage)
    if design.clusters is None:
        yield say.NO_CLUSTERS()
    else:
        if (clusters := design.units.sum()) < _FEW_CLUSTERS:
            yield say.FEW_CLUSTERS(clusters=clusters)
        yield from _mistyped_clusters(people.columns["cluster"], people)
        yield from _merged_clusters(design.clusters, people)
    for note in people.survey.notes():
        if people.gives_risk or note.wording is not WIDE_AGES:
            yield note
    if "count" in people.columns:
        uncounted = np.isnan(people.columns["count"]) & people.results.read
        if uncounted.any():
            yield say.ROWS_WITHOUT_COUNT(rows=int(uncounted.sum()))
    if people.ages.contradicted:
        yield say.AGES_CONTRADICTED(rows=people.ages.contradicted)
    for title in people.too_many:
        yield say.TOO_MANY_GROUPS(grouping=title[:60], most=MOST_LEVELS)


def _of_the_scars(analysis: Analysis) -> Iterator[Note]:
    """Yield the warnings on including or excluding the people who have a BCG scar."""
    people = analysis.people
    # The mixture and an IGRA allow for BCG, and the other methods do not.
    plan = analysis.infected and analysis.infected.plan
    is_allowed_for = plan and (plan.is_igra or plan.estimator == "mixture")
    scarred = people.analysed @ (people.scars == 1)
    if people.has_tuberculin_sizes and scarred and not is_allowed_for:
        yield say.WITH_SCAR(share=scarred / people.analysed.sum())
    unknown = people.analysed @ np.isnan(people.scars)
    if people.settings.scarred == "exclude" and unknown:
        yield say.SCAR_UNKNOWN(people=unknown)
    left_out = people.flow()[headings.SCARRED()]
    in_all_rounds = people.listed @ (people.results.read & ~people.outside)
    if left_out >= _HIGH_BCG_COVERAGE * in_all_rounds:
        yield say.MOST_ARE_SCARRED(share=left_out / in_all_rounds)


def _mistyped_clusters(clusters: Labels, people: People) -> Iterator[Note]:
    """Warn of cluster names that look like typing errors.

    Such a cluster has one or two people, while most have more, and its name is close to that of a
    larger cluster.
    """
    sizes = np.bincount(clusters.groups + 1, people.listed, len(clusters.names) + 1)[1:]
    if np.median(sizes[sizes > 0]) <= _TINY_CLUSTER:
        return
    names = [label_text(name) for name in clusters.names]
    named_sizes = list(zip(names, sizes, strict=True))
    larger = {folded(name): name for name, size in named_sizes if size > _TINY_CLUSTER}
    small = [(name, size) for name, size in named_sizes if 0 < size <= _TINY_CLUSTER]
    typos = 0
    for name, size in small[:_MOST_NAMES_MATCHED]:
        if typos >= _MOST_TYPOS:
            break
        if near := get_close_matches(folded(name), larger, 1, _CLOSE_NAMES):
            typos += 1
            yield say.CLUSTER_SLIP(small=name[:40], people=size, other=larger[near[0]][:40])


def _merged_clusters(clusters: Ints, people: People) -> Iterator[Note]:
    """Warn if the same cluster labels occur in several areas.

    Schools that are numbered within districts look like one school in several districts.
    """
    for grouping in people.groupings:
        areas = np.where(people.analysed > 0, grouping.known.codes, np.nan)
        if names_area(grouping.title) and is_split(clusters, areas):
            yield say.CLUSTERS_REPEATED(grouping=grouping.title[:30])


def _of_the_readings(people: People) -> Iterator[Note]:
    """Yield the warnings on the results: IGRA units and control, codes, rounding and readers."""
    igra, survey = people.igra, people.survey
    if igra and igra.is_guessed:
        yield say.TAKEN_AS_IU(threshold=igra.threshold)
    if igra and not igra.has_control:
        yield say.NO_MITOGEN()
    if not people.has_sizes:
        yield from people.results.notes_on_codes(people.settings.cutoff)
        return
    # Too few reactions show no preference either way.
    with suppress(InputError):
        digits = digit_preference(survey.sizes, survey.listed, open_from=survey.open_from)
        if digits.is_marked and people.is_tuberculin:
            excesses = {say.FIVES(): digits.fives, say.EVENS(): digits.evens}
            favoured = [name for name, excess in excesses.items() if excess.lower > 0]
            yield say.DIGIT_PREFERENCE(sizes=favoured, effect=digits.effect)
    readers = people.columns.get("reader")
    if readers and (odd := unlike_reader(survey, readers.codes, people.settings.cutoff)):
        has_positives = odd.mean + odd.others_mean > 0
        yield say.UNLIKE_READER(
            reader=label_text(readers.names[odd.reader])[:40],
            share=odd.share,
            others=odd.others_share,
            sizes=say.READER_SIZES(mean=odd.mean, others=odd.others_mean) if has_positives else "",
        )
