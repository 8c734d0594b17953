"""Find the column for each role of a line list, and reject columns that only look right."""

from collections.abc import Mapping, Sequence

import numpy as np

from tbxl.core.totals import crossed
from tbxl.inputs import kinds
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.contents import Contents
from tbxl.inputs.recognition.fit import Suits, fit_of
from tbxl.inputs.recognition.matching import Candidate, Column, Matching, Suggestion
from tbxl.inputs.recognition.names import Naming, is_identifier, says_months, years_in
from tbxl.inputs.recognition.results import settle_results
from tbxl.inputs.roles import GROUPS, ROLES, Holds
from tbxl.inputs.values.cells import is_word
from tbxl.inputs.values.encoded import Encoded

# A column of text becomes a grouping by default if it has up to this many values.
FEW_VALUES = 12
# A grouping must be fuller than this. Columns of remarks are mostly blank, and may name people.
_MOSTLY_FILLED = 0.75
# With fewer numbers than this, the cells cannot show that a column of counts is something else.
_FEWEST_ROWS = 5
# Each of these changes the answer, so a column that may have one of these roles is asked about.
_IMPORTANT_ROLES = (
    "weight",
    "cluster",
    "stratum",
    "round",
    "count",
    "scar",
    "age",
    "test_date",
    "birth",
)
# On average, a person has fewer rows than this.
_MOST_VISITS = 40
_TIMES = [frozenset([unit]) for unit in ("month", "week", "day", "time")]
_ROUNDS = {"round", "wave", "ronda"}
_SAMPLING = {"sampling", "samp", "survey", "svy", "design", "sample", "ipw", "expansion"}

# Counts seem to be row numbers if more than this proportion of them are distinct.
_NEARLY_ALL_DISTINCT = 0.95
# A lack of ties is evidence only among more distinct values than this.
_MANY_DISTINCT = 100
# Real counts can run from 1 up to this number with no gaps.
_FEW_COUNTS = 4
# "Children" may be a person's own if the rows exceed the first, and all are under the second.
_MANY_ROWS, _FAMILY_LIMIT = 50, 15
# Codes for age groups are below this.
_AGE_CODE_LIMIT = 12
# This is the range of body weights.
_KILOGRAMS = (2, 200)
# In a column of body weights, more than this proportion are in that range.
_NEARLY_ALL_IN_RANGE = 0.98
# Sampling weights that were scaled to average 1 have a mean between these.
_LOWEST_MEAN, _HIGHEST_MEAN = 0.5, 1.5
# Weights vary too widely for body weights if the largest is over `_LARGE_WEIGHT`, and also over
# `_WIDE_RATIO` times the quantile at `_LOW_QUANTILE`.
_LARGE_WEIGHT = 1000
_WIDE_RATIO = 20
_LOW_QUANTILE = 0.02
# On average, a cluster has at most this many distinct sampling weights.
_MOST_WEIGHTS_PER_CLUSTER = 5
# A lower average applies if more than `_MOSTLY_DISTINCT` of the rows have a weight of their own.
_WEIGHTS_PER_SMALL_CLUSTER = 1.5
_MOSTLY_DISTINCT = 0.8
# An ID with an unknown heading must average more rows than this for each value.
_LEAST_ROWS_PER_ID = 1.2
# In the first `_TOP_ROWS` rows, it must average at most `_MOST_ROWS_PER_ID`.
_TOP_ROWS, _MOST_ROWS_PER_ID = 50, 10
# A column for sex, or for yes and no, has at most this many distinct values.
_MOST_CATEGORIES = 4
# Years that are closer than this could belong to one survey.
_YEARS_BETWEEN_ROUNDS = 2
# A default grouping must average at least this many rows in each group.
_LEAST_ROWS_PER_GROUP = 10


def suggest_for(
    columns: Sequence[Column], chosen: Mapping[str, int | None]
) -> dict[str, Suggestion]:
    """Return a suggestion for each role of a line list. ``chosen`` has the user's own choices."""
    matching = Matching(tuple(ROLES.values()), columns, chosen)
    settle_results(matching)
    settle_age(matching)
    _choose_dates(matching)
    for key in ROLES:
        if key not in (*GROUPS, "weight", "person", "visit", "later", "interval"):
            matching.settle(key)
    _choose_interval(matching)
    doubt_count(matching)
    _choose_person_and_visit(matching)
    settle_weight(matching)
    _check_sex(matching)
    _check_round(matching)
    _check_yes_or_no(matching)
    _ask_about_important_roles(matching)
    _choose_groupings(matching)
    return matching.suggestions()


def with_every_label(
    columns: Sequence[Column], found: dict[str, Suggestion]
) -> dict[str, Suggestion]:
    """Return the suggestions, with the unused columns added as groupings.

    In a table of counts, any column that has no other role labels the rows.
    """
    taken = {each.column for each in found.values()}
    labels = (
        at for at, each in enumerate(columns) if at not in taken and len(each.contents.tally) > 1
    )
    free = [key for key in GROUPS if found[key] == Suggestion()]
    pairs = zip(free, labels, strict=False)
    return found | {
        key: Suggestion(at, (), "it names the rows", Naming.PARTLY) for key, at in pairs
    }


def doubt_count(matching: Matching) -> None:
    """Withdraw the suggested column of counts, or ask about it, if it may be something else.

    A column headed "No" may hold row numbers, and one headed "children" may count each person's own
    children.
    """
    if (at := matching.column("count")) is None:
        return
    contents = matching.columns[at].contents
    numbers = contents.numbers
    if matching.found["count"].naming is not Naming.USUALLY:
        matching.withdraw("count")
    elif len(numbers) >= _FEWEST_ROWS:
        # Real counts in this many rows would have ties.
        untied = len(np.unique(numbers)) > max(_NEARLY_ALL_DISTINCT * len(numbers), _MANY_DISTINCT)
        is_family = bool(matching.words(at) & {"children", "enfants", "ninos", "criancas"})
        # Row numbers that restart in each school have no gaps, and the low ones are commonest.
        distinct, times = np.unique(numbers, return_counts=True)
        has_no_gaps = len(distinct) == distinct[-1]
        restarts = has_no_gaps and len(distinct) > _FEW_COUNTS and (np.diff(times) <= 0).all()
        if contents.is_serial or untied:
            matching.withdraw("count", "it seems to number the rows")
        elif restarts and matching.words(at) <= known.NUMBER_OF:
            matching.withdraw("count", "it could number the people of each group", must_ask=True)
        elif (
            is_family
            and len(numbers) > _MANY_ROWS
            and numbers.min() == 0
            and numbers.max() < _FAMILY_LIMIT
        ):
            matching.withdraw("count", "it could be each person's own children", must_ask=True)


def settle_age(matching: Matching) -> None:
    """Choose the column of ages, preferring exact ages to groups, and years to months."""

    def merit(each: Candidate) -> tuple[bool | int, ...]:
        is_plain = each.words.isdisjoint(known.GROUPED | {"agegroup", "ages"})
        in_years = not says_months(matching.columns[each.at].heading)
        readable = each.fit > Suits.NO and not _is_coded_age(each)
        return readable, each.naming, not each.by_label, is_plain, in_years

    matching.settle("age", merit=merit)
    for each in matching.candidates["age"]:
        if each.at == matching.column("age") and _is_coded_age(each):
            matching.withdraw("age", "it could hold codes for age groups, and not ages")


def _is_coded_age(each: Candidate) -> bool:
    """Tell whether a column headed like "age group" holds small codes, such as 1, 2 and 3."""
    values = each.contents.measurements
    is_small = (
        each.contents.is_whole
        and len(values) > 0
        and values.min() <= 1
        and 1 < values.max() < _AGE_CODE_LIMIT
    )
    return is_small and bool(each.words & (known.GROUPED | {"agegroup"}))


def _tests(matching: Matching) -> tuple[frozenset[str], frozenset[str]]:
    """Return the words for the test that is analysed, and those for the other kind of test."""
    result = matching.column("result")
    if result is None and matching.column("antigen") is None:
        return known.BLOOD_TEST | known.SKIN_TEST, frozenset()
    is_blood = result is None or bool(matching.words(result) & known.BLOOD_TEST)
    return (known.BLOOD_TEST, known.SKIN_TEST) if is_blood else (known.SKIN_TEST, known.BLOOD_TEST)


def _choose_dates(matching: Matching) -> None:
    """Choose the columns for the dates of birth and of the test.

    A test takes its own date or that of the visit, but never the date of another test.
    """
    own, other = _tests(matching)

    def merit(each: Candidate) -> tuple[bool | int, ...]:
        names_own_test = bool(each.words & own)
        says_test = "test" in each.words
        # The dates of one visit are too close to matter, so the first will do.
        return each.fit > Suits.NO, names_own_test, each.naming, says_test, -each.at

    dates = matching.candidates["test_date"]
    foreign = [each for each in dates if each.words & other and not each.words & own]
    matching.settle("birth")
    matching.settle("test_date", [each for each in dates if each not in foreign], merit)
    if foreign and matching.is_open("test_date"):
        reason, columns = "it is the date of another test", tuple(each.at for each in foreign)
        matching.found["test_date"] = Suggestion(reason=reason, others=columns)
    if matching.column("test_date") is None:
        has_age = matching.column("age") is not None
        matching.withdraw("birth", "" if has_age else "it gives no age without the date of test")


def _choose_interval(matching: Matching) -> None:
    """Take a time between two results only if there are two, and if its heading has a unit."""
    if matching.column("later") is not None:
        matching.settle("interval")
    matching.found.setdefault("interval", Suggestion())
    at = matching.column("interval")
    if at is not None and np.isnan(years_in("1", matching.columns[at].heading)):
        matching.withdraw("interval", "its heading does not say years, months or days")


def settle_weight(matching: Matching) -> None:
    """Choose the column of sampling weights, and avoid one of body weights.

    A "weight" is taken for kilograms if it varies from person to person and the table also has
    heights. In less clear cases the user is asked.
    """
    has_heights = any(matching.words(at) & known.HEIGHT for at in range(len(matching.columns)))
    candidates = matching.candidates["weight"]
    like_kilograms = [each for each in candidates if _is_like_kilograms(matching, each)]
    body_weights = like_kilograms if has_heights else []
    matching.settle("weight", [each for each in candidates if each not in body_weights])
    if body_weights and matching.is_open("weight"):
        reason, columns = "it seems to be body weight", tuple(each.at for each in body_weights)
        matching.found["weight"] = Suggestion(reason=reason, others=columns)
    for each in candidates:
        if each.at != matching.column("weight") or each.words & _SAMPLING:
            continue
        if each.naming is Naming.USUALLY:
            is_in_doubt = each in like_kilograms or bool(each.words & known.UNRELATED)
            is_in_doubt |= has_heights and len(each.words) == 1
        else:
            # Body weights, in kilograms or in grams, neither average 1 nor vary this widely.
            values = np.append(each.contents.measurements[each.contents.measurements > 0], 1)
            low = np.quantile(values, _LOW_QUANTILE)
            is_wide = values.max() > max(_LARGE_WEIGHT, _WIDE_RATIO * low)
            is_normalised = _LOWEST_MEAN < values.mean() < _HIGHEST_MEAN
            is_in_doubt = not (is_normalised or is_wide)
        if is_in_doubt:
            matching.withdraw("weight", "it could be body weight", must_ask=True)


def _is_like_kilograms(matching: Matching, each: Candidate) -> bool:
    """Tell whether a column's heading, range and variation all suit a body weight."""
    values = each.contents.measurements[each.contents.measurements > 0]
    in_range = (
        len(values) > 0 and np.mean(values == values.clip(*_KILOGRAMS)) > _NEARLY_ALL_IN_RANGE
    )
    may_be = each.words.isdisjoint(_SAMPLING) and bool(in_range)
    return may_be and _varies_within_clusters(matching, each.contents)


def _varies_within_clusters(matching: Matching, weights: Contents) -> bool:
    """Tell whether weights vary within clusters more than sampling weights would."""
    at = matching.column("cluster")
    rows = len(weights.cells)
    clusters = Encoded.of([None] * rows) if at is None else matching.columns[at].contents.cells
    cluster_of_pair, _, _ = crossed(clusters.places, weights.cells.places)
    pairs, distinct = len(cluster_of_pair), len(clusters.distinct)
    if pairs > _MOST_WEIGHTS_PER_CLUSTER * distinct:
        return True
    # Small clusters have too few people to show that many weights.
    return pairs > max(
        _WEIGHTS_PER_SMALL_CLUSTER * distinct, _MOSTLY_DISTINCT * rows, _MANY_DISTINCT
    )


def _choose_person_and_visit(matching: Matching) -> None:
    """Choose the columns for the person's ID and the visit.

    An ID is used only if it repeats, and a visit only if there is an ID.
    """
    named = {each.at for each in matching.candidates["person"]}
    ids = [
        at for at in matching.free() if at in named or is_identifier(matching.columns[at].heading)
    ]
    # A table may have both a person's ID and a record's ID. Only the person's repeats.
    repeating = [at for at in ids if _repeats_as_people_do(matching, at)]
    if "person" not in matching.found and matching.column("count") is None and repeating:
        found = Suggestion(repeating[0], (), "by its name and its cells", Naming.FULLY)
        matching.found["person"] = found
    if matching.column("person") is not None:
        timed = [at for at in matching.free() if matching.words(at) in _TIMES]
        timed = [at for at in timed if matching.column("test_date") is None]
        extra = [matching.candidate(at, Naming.PARTLY, Suits.POSSIBLE) for at in timed]
        matching.settle("visit", [*matching.candidates["visit"], *extra])
    elif "person" not in matching.found and not ids and matching.column("count") is None:
        times = [*(each.at for each in matching.candidates["visit"]), matching.column("test_date")]
        others = [at for at in matching.free() if at not in times] if times != [None] else []
        could_be = [at for at in others if _identifies_people(matching, at, times[0] or 0)]
        if could_be:
            matching.ask("person", could_be, "it repeats from visit to visit")
    for key in ("person", "visit", "later"):
        matching.found.setdefault(key, Suggestion())


def _repeats_as_people_do(matching: Matching, at: int) -> bool:
    """Tell whether each ID occurs a few times, in the whole table or within its cluster."""
    ids, clusters = matching.columns[at].contents, matching.column("cluster")
    distinct = len(ids.tally)
    if clusters is not None and 1 < distinct <= ids.filled / _MOST_VISITS:
        distinct = len(set(zip(ids.cells, matching.columns[clusters].contents.cells, strict=True)))
    return 1 < distinct < ids.filled < _MOST_VISITS * distinct


def _identifies_people(matching: Matching, at: int, visit: int) -> bool:
    """Tell whether a column's values repeat, but never within one visit."""
    own, visits = (matching.columns[each].contents for each in (at, visit))
    fewest_ids = min(len(own.cells), _TOP_ROWS) / _MOST_ROWS_PER_ID
    if len(own.of_top().tally) < fewest_ids or not fit_of(own, Holds.LABEL):
        return False
    pairs = set(zip(own.cells, visits.cells, strict=True))
    repeats = own.filled > _LEAST_ROWS_PER_ID * len(own.tally)
    is_once_per_visit = own.filled == len(pairs)
    return repeats and is_once_per_visit and _repeats_as_people_do(matching, at)


def _check_sex(matching: Matching) -> None:
    """Withdraw a loosely named column for sex if it holds yes and no, or too many values.

    Otherwise the yes and no under "sex_male" would be printed as the sexes.
    """
    at = matching.column("sex")
    if at is not None and matching.found["sex"].naming is not Naming.USUALLY:
        sexes = matching.columns[at].contents
        if sexes.is_answers or len(sexes.tally) > _MOST_CATEGORIES:
            matching.withdraw("sex")


def _check_round(matching: Matching) -> None:
    """Ask about the column of rounds if its years are close enough to be from one survey."""
    if (at := matching.column("round")) is None:
        return
    years = np.unique(kinds.TIME.read(list(matching.columns[at].contents.tally)).values)
    if (np.diff(years) < _YEARS_BETWEEN_ROUNDS).any() and _ROUNDS.isdisjoint(matching.words(at)):
        matching.withdraw("round", "it holds years that could be those of one survey", True)


def _check_yes_or_no(matching: Matching) -> None:
    """Withdraw columns that wrongly hold yes and no, lack them, or are about another test."""
    if (at := matching.column("cluster")) is not None:
        clusters = matching.columns[at].contents
        if clusters.is_answers and {"yes", "no"} <= clusters.words.keys():
            matching.withdraw("cluster", "it holds yes and no")
    for key in ("scar", "was_tested", "was_read"):
        for each in matching.candidates[key]:
            is_other = each.fit is Suits.NO and len(each.contents.tally) > _MOST_CATEGORIES
            if is_other and each.at == matching.column(key):
                matching.withdraw(key, "it does not hold yes and no", must_ask=key == "scar")
    # Whether another test was done says nothing of this one.
    other_test = _tests(matching)[1]
    for key in ("was_tested", "was_read"):
        if (at := matching.column(key)) is not None and matching.words(at) & other_test:
            matching.withdraw(key)


def _ask_about_important_roles(matching: Matching) -> None:
    """Ask if columns tie for an important role, or if a well-named column cannot be parsed."""
    has_age = matching.column("age") is not None
    for key in _IMPORTANT_ROLES:
        matching.require_choice(key)
        misfits = [at for at in matching.misfits[key] if at in matching.free()]
        if key == "round":
            # A heading that is just "year" may mean the school year.
            misfits = [at for at in misfits if matching.words(at) & _ROUNDS]
        # A column of yes and no only says whether a weight or a date exists, so it is skipped.
        held = {at: matching.columns[at].contents for at in misfits}
        misfits = [at for at in held if len(held[at].tally) > 1 and not held[at].is_answers]
        is_spare = key in ("count", "scar") or (key == "birth" and has_age)
        if misfits and matching.is_open(key) and not is_spare:
            matching.ask(key, misfits, "it is named so, but its cells cannot be read as such")


def _choose_groupings(matching: Matching) -> None:
    """Choose the groupings: first by their headings, then any column that holds a few words."""
    for key in GROUPS:
        if matching.candidates[key]:
            matching.settle(key)
    groupings = (at for at in _could_group(matching) if is_grouping(matching.columns[at].contents))
    for key in GROUPS:
        if key not in matching.found and (at := next(groupings, None)) is not None:
            matching.found[key] = Suggestion(at, (), "it holds a few words", Naming.PARTLY)
        elif _is_declined(matching, key):
            # The user declined the column that this role would get, so no later role takes it.
            next(groupings, None)


def _could_group(matching: Matching) -> list[int]:
    """Return the columns with no role, and one that the user chose as the stratum.

    A column that is named for a role is not among them if the user chose to have no such role.
    """
    declined = (key for key in ROLES if _is_declined(matching, key))
    named = {each.at for key in declined for each in matching.candidates[key]}
    columns = set(matching.free()) - named
    stratum = matching.column("stratum")
    if stratum is not None and matching.found["stratum"].naming is Naming.CHOSEN:
        has_one_role = [each.column for each in matching.found.values()].count(stratum) == 1
        # A column that is headed "Stratum" was never a grouping.
        if has_one_role and not matching.namer.claims(matching.columns[stratum].heading):
            columns.add(stratum)
    return sorted(columns)


def _is_declined(matching: Matching, key: str) -> bool:
    """Tell whether the user has said that no column has this role."""
    found = matching.found.get(key, Suggestion())
    return found.naming is Naming.CHOSEN and found.column is None


def is_grouping(contents: Contents) -> bool:
    """Tell whether a column is mostly filled, and holds only a few distinct words."""
    if contents.most_filled <= _MOSTLY_FILLED or not all(map(is_word, contents.of_top().tally)):
        return False
    cells, values = contents.cells, list(contents.tally)
    return (
        2 <= len(values) <= min(FEW_VALUES, len(cells) / _LEAST_ROWS_PER_GROUP)
        and all(map(is_word, values))
        and contents.filled > _MOSTLY_FILLED * len(cells)
    )
