"""The roles of a line list, and the columns that look like one of them but are not."""

from collections.abc import Mapping, Sequence

import numpy as np

from tbxl.inputs import kinds
from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.contents import Contents
from tbxl.inputs.recognition.fit import Suits, fit_of
from tbxl.inputs.recognition.matching import Candidate, Column, Matching, Suggestion
from tbxl.inputs.recognition.names import Naming, is_identifier, says_months, years_in
from tbxl.inputs.recognition.results import settle_results
from tbxl.inputs.roles import GROUPS, ROLES, Holds
from tbxl.inputs.values.cells import is_word

# A column of text is taken for a grouping unasked if it has up to this many values.
FEW_VALUES = 12
# Remarks are mostly blank, and may name people.
_MOSTLY_FILLED = 0.75
_FEWEST_ROWS = 5
# Each of these changes the answer, so a column that may have one of these roles is asked about.
_WEIGHTY = ("weight", "cluster", "stratum", "round", "count", "scar", "age", "test_date", "birth")
_MOST_VISITS = 40
_TIMES = [frozenset([unit]) for unit in ("month", "week", "day", "time")]
_ROUNDS = {"round", "wave", "ronda"}
_KILOGRAMS = (2, 200)
_SAMPLING = {"sampling", "samp", "survey", "svy", "design", "sample", "ipw", "expansion"}


def suggest_for(
    columns: Sequence[Column], chosen: Mapping[str, int | None]
) -> dict[str, Suggestion]:
    matching = Matching(tuple(ROLES.values()), columns, chosen)
    settle_results(matching)
    settle_age(matching)
    _settle_dates(matching)
    for key in ROLES:
        if key not in (*GROUPS, "weight", "person", "visit", "later", "interval"):
            matching.settle(key)
    _settle_interval(matching)
    doubt_count(matching)
    _settle_people(matching)
    settle_weight(matching)
    _doubt_sex(matching)
    _doubt_round(matching)
    _doubt_answers(matching)
    _drop_nothing_unasked(matching)
    _settle_groupings(matching)
    return matching.suggestions()


def with_every_label(
    columns: Sequence[Column], found: dict[str, Suggestion]
) -> dict[str, Suggestion]:
    """Take each column that has no role as a grouping. In a table of counts, that is what it is."""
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
    """A column headed "No" may number the people, and one headed "children" count their own."""
    if (at := matching.column("count")) is None:
        return
    contents = matching.columns[at].contents
    numbers = contents.numbers
    if matching.found["count"].naming is not Naming.USUALLY:
        matching.withdraw("count")
    elif len(numbers) >= _FEWEST_ROWS:
        # Real counts of so many rows would have ties.
        untied = len(np.unique(numbers)) > max(0.95 * len(numbers), 100)
        is_family = bool(matching.words(at) & {"children", "enfants", "ninos", "criancas"})
        # Numbers that start again in each school leave none out, and the low ones are commonest.
        distinct, times = np.unique(numbers, return_counts=True)
        restarts = len(distinct) == distinct[-1] > 4 and (np.diff(times) <= 0).all()
        if contents.is_serial or untied:
            matching.withdraw("count", "it seems to number the rows")
        elif restarts and matching.words(at) <= known.NUMBER_OF:
            matching.withdraw("count", "it could number the people of each group", must_ask=True)
        elif is_family and len(numbers) > 50 and numbers.min() == 0 and numbers.max() < 15:
            matching.withdraw("count", "it could be each person's own children", must_ask=True)


def settle_age(matching: Matching) -> None:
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
    values = each.contents.measurements
    is_small = each.contents.is_whole and len(values) > 0 and values.min() <= 1 < values.max() < 12
    return is_small and bool(each.words & (known.GROUPED | {"agegroup"}))


def _tests(matching: Matching) -> tuple[frozenset[str], frozenset[str]]:
    """The words for the test that is analysed, and those for the other kind."""
    result = matching.column("result")
    if result is None and matching.column("antigen") is None:
        return known.BLOOD_TEST | known.SKIN_TEST, frozenset()
    is_blood = result is None or bool(matching.words(result) & known.BLOOD_TEST)
    return (known.BLOOD_TEST, known.SKIN_TEST) if is_blood else (known.SKIN_TEST, known.BLOOD_TEST)


def _settle_dates(matching: Matching) -> None:
    """A test is dated by its own date, or by the visit's; never by another test's."""
    own, other = _tests(matching)

    def merit(each: Candidate) -> tuple[bool | int, ...]:
        names_test = bool(each.words & own), "test" in each.words
        # The dates of one visit are too close to matter, so the first will do.
        return each.fit > Suits.NO, names_test[0], each.naming, names_test[1], -each.at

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


def _settle_interval(matching: Matching) -> None:
    """Take a time between two results only if there are two, and if its heading has a unit."""
    if matching.column("later") is not None:
        matching.settle("interval")
    matching.found.setdefault("interval", Suggestion())
    at = matching.column("interval")
    if at is not None and np.isnan(years_in("1", matching.columns[at].heading)):
        matching.withdraw("interval", "its heading does not say years, months or days")


def settle_weight(matching: Matching) -> None:
    """A "weight" may be kilograms. It is, if each child has her own and there are heights."""
    measured = any(matching.words(at) & known.HEIGHT for at in range(len(matching.columns)))
    candidates = matching.candidates["weight"]
    own = [each for each in candidates if _is_like_kilograms(matching, each)]
    bodies = own if measured else []
    matching.settle("weight", [each for each in candidates if each not in bodies])
    if bodies and matching.is_open("weight"):
        reason, columns = "it seems to be body weight", tuple(each.at for each in bodies)
        matching.found["weight"] = Suggestion(reason=reason, others=columns)
    for each in candidates:
        if each.at != matching.column("weight") or each.words & _SAMPLING:
            continue
        if each.naming is Naming.USUALLY:
            is_in_doubt = each in own or bool(each.words & known.FOREIGN)
            is_in_doubt |= measured and len(each.words) == 1
        else:
            # Neither kilograms nor grams average 1, or differ so widely.
            values = np.append(each.contents.measurements[each.contents.measurements > 0], 1)
            is_wide = values.max() > max(1000, 20 * np.quantile(values, 0.02))
            is_in_doubt = not (0.5 < values.mean() < 1.5 or is_wide)
        if is_in_doubt:
            matching.withdraw("weight", "it could be body weight", must_ask=True)


def _is_like_kilograms(matching: Matching, each: Candidate) -> bool:
    values = each.contents.measurements[each.contents.measurements > 0]
    in_range = len(values) > 0 and np.mean(values == values.clip(*_KILOGRAMS)) > 0.98
    may_be = each.words.isdisjoint(_SAMPLING) and bool(in_range)
    return may_be and _varies_within_clusters(matching, each.contents)


def _varies_within_clusters(matching: Matching, weights: Contents) -> bool:
    at = matching.column("cluster")
    clusters = [None] * len(weights.cells) if at is None else matching.columns[at].contents.cells
    found = set(zip(clusters, weights.cells, strict=True))
    pairs, distinct = len(found), len({cluster for cluster, _ in found})
    # Small clusters have too few people to show five weights.
    return pairs > 5 * distinct or pairs > max(1.5 * distinct, 0.8 * len(clusters), 100)


def _settle_people(matching: Matching) -> None:
    """An ID is taken only if it repeats, and a visit only beside an ID."""
    named = {each.at for each in matching.candidates["person"]}
    ids = [
        at for at in matching.free() if at in named or is_identifier(matching.columns[at].heading)
    ]
    # Beside a person's ID, a record's may number the rows.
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
        could_be = [at for at in others if _tells_apart(matching, at, times[0] or 0)]
        if could_be:
            matching.ask("person", could_be, "it repeats from visit to visit")
    for key in ("person", "visit", "later"):
        matching.found.setdefault(key, Suggestion())


def _repeats_as_people_do(matching: Matching, at: int) -> bool:
    """A few times each, at least within a cluster."""
    ids, clusters = matching.columns[at].contents, matching.column("cluster")
    distinct = len(ids.tally)
    if clusters is not None and 1 < distinct <= ids.filled / _MOST_VISITS:
        distinct = len(set(zip(ids.cells, matching.columns[clusters].contents.cells, strict=True)))
    return 1 < distinct < ids.filled < _MOST_VISITS * distinct


def _tells_apart(matching: Matching, at: int, visit: int) -> bool:
    """Whether a column's values repeat, but never at one visit."""
    own, visits = (matching.columns[each].contents for each in (at, visit))
    if len(own.of_top().tally) < min(len(own.cells), 50) / 10 or not fit_of(own, Holds.LABEL):
        return False
    pairs = set(zip(own.cells, visits.cells, strict=True))
    return 1.2 * len(own.tally) < own.filled == len(pairs) and _repeats_as_people_do(matching, at)


def _doubt_sex(matching: Matching) -> None:
    """Yes and no under "sex_male" would be printed as the sexes."""
    at = matching.column("sex")
    if at is not None and matching.found["sex"].naming is not Naming.USUALLY:
        sexes = matching.columns[at].contents
        if sexes.is_answers or len(sexes.tally) > 4:
            matching.withdraw("sex")


def _doubt_round(matching: Matching) -> None:
    if (at := matching.column("round")) is None:
        return
    years = np.unique(kinds.TIME.read(list(matching.columns[at].contents.tally)).values)
    if (np.diff(years) < 2).any() and _ROUNDS.isdisjoint(matching.words(at)):
        matching.withdraw("round", "it holds years that could be those of one survey", True)


def _doubt_answers(matching: Matching) -> None:
    if (at := matching.column("cluster")) is not None:
        clusters = matching.columns[at].contents
        if clusters.is_answers and {"yes", "no"} <= clusters.words.keys():
            matching.withdraw("cluster", "it holds yes and no")
    for key in ("scar", "was_tested", "was_read"):
        for each in matching.candidates[key]:
            is_other = each.fit is Suits.NO and len(each.contents.tally) > 4
            if is_other and each.at == matching.column(key):
                matching.withdraw(key, "it does not hold yes and no", must_ask=key == "scar")
    # Whether another test was done says nothing of this one.
    other_test = _tests(matching)[1]
    for key in ("was_tested", "was_read"):
        if (at := matching.column(key)) is not None and matching.words(at) & other_test:
            matching.withdraw(key)


def _drop_nothing_unasked(matching: Matching) -> None:
    """Ask where columns tie for a role, or where one is well named for it and cannot be read."""
    has_age = matching.column("age") is not None
    for key in _WEIGHTY:
        matching.require_choice(key)
        misfits = [at for at in matching.misfits[key] if at in matching.free()]
        if key == "round":
            # A bare "year" may be that of school.
            misfits = [at for at in misfits if matching.words(at) & _ROUNDS]
        # Yes and no say whether there is a weight or a date, and are none themselves.
        held = {at: matching.columns[at].contents for at in misfits}
        misfits = [at for at in held if len(held[at].tally) > 1 and not held[at].is_answers]
        is_spare = key in ("count", "scar") or (key == "birth" and has_age)
        if misfits and matching.is_open(key) and not is_spare:
            matching.ask(key, misfits, "it is named so, but its cells cannot be read as such")


def _settle_groupings(matching: Matching) -> None:
    for key in GROUPS:
        if matching.candidates[key]:
            matching.settle(key)
    groupings = (at for at in _could_group(matching) if is_grouping(matching.columns[at].contents))
    for key in GROUPS:
        if key not in matching.found and (at := next(groupings, None)) is not None:
            matching.found[key] = Suggestion(at, (), "it holds a few words", Naming.PARTLY)
        elif _is_declined(matching, key):
            # The user declined the column that this row would have, so no later row takes it.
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
    found = matching.found.get(key, Suggestion())
    return found.naming is Naming.CHOSEN and found.column is None


def is_grouping(contents: Contents) -> bool:
    if contents.most_filled <= _MOSTLY_FILLED or not all(map(is_word, contents.of_top().tally)):
        return False
    cells, values = contents.cells, list(contents.tally)
    return (
        2 <= len(values) <= min(FEW_VALUES, len(cells) / 10)
        and all(map(is_word, values))
        and contents.filled > _MOSTLY_FILLED * len(cells)
    )
