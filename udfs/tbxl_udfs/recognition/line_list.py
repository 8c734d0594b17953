"""The roles of a line list, and the columns that look like one of them but are not."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from tbxl.roles import GROUPS, ROLES
from tbxl_udfs import kinds
from tbxl_udfs.cells import is_blank
from tbxl_udfs.recognition import words as known
from tbxl_udfs.recognition.contents import Contents, figure
from tbxl_udfs.recognition.fit import Fit
from tbxl_udfs.recognition.matching import Candidate, Column, Matching, Suggestion
from tbxl_udfs.recognition.names import Naming, says_months, words_of
from tbxl_udfs.recognition.results import settle_results

# A column of text is taken for a grouping unasked if it has up to this many values.
FEW_VALUES = 12
_FEWEST_ROWS = 5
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
        if key not in GROUPS:
            matching.settle(key)
    doubt_count(matching)
    _doubt_weight(matching)
    _doubt_sex(matching)
    _doubt_round(matching)
    _doubt_answers(matching)
    _settle_groupings(matching)
    return matching.suggestions()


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
        # The numbers may start again in each school.
        steps = np.diff([n for n in map(figure, contents.cells) if n is not None])
        if (steps == 1).all() or untied or (len(steps) > 50 and np.mean(steps > 0) > 0.9):
            matching.withdraw("count", "it seems to number the rows")
        elif is_family and len(numbers) > 50 and numbers.min() == 0 and numbers.max() < 15:
            matching.withdraw("count", "it could be each person's own children", must_ask=True)


def settle_age(matching: Matching) -> None:
    def merit(each: Candidate) -> tuple[bool | int, ...]:
        is_plain = each.words.isdisjoint(known.GROUPED | {"agegroup", "ages"})
        in_years = not says_months(matching.columns[each.at].heading)
        readable = each.fit > Fit.NO and not _is_coded_age(each)
        return readable, each.naming, not each.by_label, is_plain, in_years

    matching.settle("age", merit=merit)
    for each in matching.candidates["age"]:
        if each.at == matching.column("age") and _is_coded_age(each):
            matching.withdraw("age", "it could hold codes for age groups, and not ages")


def _is_coded_age(each: Candidate) -> bool:
    values = each.contents.measurements
    is_small = each.contents.is_whole and len(values) > 0 and values.min() <= 1 < values.max() < 12
    return is_small and bool(each.words & (known.GROUPED | {"agegroup"}))


def _settle_dates(matching: Matching) -> None:
    def merit(each: Candidate) -> tuple[bool | int, ...]:
        names_test = bool(each.words & (known.SKIN_TEST | known.BLOOD_TEST | {"test"}))
        # The dates of one visit are too close to matter, so the first will do.
        return each.fit > Fit.NO, each.naming, names_test, -each.at

    matching.settle("birth")
    matching.settle("test_date", merit=merit)
    if matching.column("test_date") is None:
        has_age = matching.column("age") is not None
        matching.withdraw("birth", "" if has_age else "it gives no age without the date of test")
    elif matching.found["birth"].naming < Naming.USUALLY:
        # Unless a date of birth calls for it, the analysis can do without it.
        found = matching.found["test_date"]
        if found.naming is Naming.USUALLY:
            matching.found["test_date"] = replace(found, naming=Naming.FULLY)


def _doubt_weight(matching: Matching) -> None:
    """A bare "weight" may be kilograms: beside a height, or if each child has her own."""
    if (at := matching.column("weight")) is None or matching.words(at) & _SAMPLING:
        return
    column = matching.columns[at]
    values = column.contents.measurements[column.contents.measurements > 0]
    if matching.found["weight"].naming is not Naming.USUALLY:
        # Neither kilograms nor grams average 1, or differ so widely.
        is_scaled = len(values) > 0 and 0.5 < values.mean() < 1.5
        is_wide = len(values) > 0 and values.max() > max(1000, 20 * np.quantile(values, 0.02))
        if not (is_scaled or is_wide):
            matching.withdraw("weight", "it could be body weight")
    elif len(words_of(column.label or column.heading)) == 1 or matching.words(at) & known.FOREIGN:
        in_range = len(values) > 0 and np.mean(values == values.clip(*_KILOGRAMS)) > 0.98
        is_own = in_range and _varies_within_clusters(matching, column.contents)
        measured = any(matching.words(i) & known.HEIGHT for i in range(len(matching.columns)))
        if is_own and measured:
            matching.withdraw("weight", "it seems to be body weight")
        elif is_own or measured or matching.words(at) & known.FOREIGN:
            matching.withdraw("weight", "it could be body weight", must_ask=True)


def _varies_within_clusters(matching: Matching, weights: Contents) -> bool:
    at = matching.column("cluster")
    clusters = [None] * len(weights.cells) if at is None else matching.columns[at].contents.cells
    pairs, distinct = len(set(zip(clusters, weights.cells, strict=False))), len(set(clusters))
    # In a sample of a long list, most clusters have too few people to show five weights.
    return pairs > 5 * distinct or pairs > max(1.5 * distinct, 0.8 * len(clusters), 100)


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
    contents = matching.columns[at].contents
    years = np.unique(contents.numbers)
    if len(years) < 2 or not contents.is_whole:
        matching.withdraw("round")
    elif np.diff(years).min() < 2 and "round" not in matching.words(at):
        matching.withdraw("round", "its years could be those of one survey")


def _doubt_answers(matching: Matching) -> None:
    if (at := matching.column("cluster")) is not None:
        clusters = matching.columns[at].contents
        if clusters.is_answers and {"yes", "no"} <= clusters.words.keys():
            matching.withdraw("cluster", "it holds yes and no")
    for key in ("scar", "was_tested", "was_read"):
        for each in matching.candidates[key]:
            is_other = each.fit is Fit.NO and len(each.contents.tally) > 4
            if is_other and each.at == matching.column(key):
                matching.withdraw(key, "it does not hold yes and no")
    # Whether another test was done says nothing of this one.
    result = matching.column("result")
    is_blood = result is None or bool(matching.words(result) & known.BLOOD_TEST)
    other_test = known.SKIN_TEST if is_blood else known.BLOOD_TEST
    for key in ("was_tested", "was_read"):
        if (at := matching.column(key)) is not None and matching.words(at) & other_test:
            matching.withdraw(key)


def _settle_groupings(matching: Matching) -> None:
    for key in GROUPS:
        if matching.candidates[key]:
            matching.settle(key)
    groupings = (at for at in matching.free() if is_grouping(matching.columns[at].contents))
    for key in GROUPS:
        if key not in matching.found and (at := next(groupings, None)) is not None:
            matching.found[key] = Suggestion(at, (), "it holds a few words", Naming.PARTLY)


def is_grouping(contents: Contents) -> bool:
    cells = contents.cells
    distinct = set(cells)
    if len(distinct) > FEW_VALUES + 3:
        return False
    values = [cell for cell in distinct if not is_blank(cell)]
    return (
        2 <= len(values) <= min(FEW_VALUES, len(cells) / 10)
        and all(isinstance(cell, str) and cell.strip()[0].isalpha() for cell in values)
        # Remarks are mostly blank, and may name people.
        and sum(map(is_blank, cells)) < len(cells) / 4
        and not kinds.LABEL.read(values).faults
    )
