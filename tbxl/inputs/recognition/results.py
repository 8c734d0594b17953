"""Find the columns of a line list that hold the test: a skin test, an IGRA, or an IGRA's tubes."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.contents import LARGE_REACTION, Contents, Scale
from tbxl.inputs.recognition.fit import Suits, fit_of
from tbxl.inputs.recognition.matching import Candidate, Matching, Suggestion
from tbxl.inputs.recognition.names import (
    Naming,
    kind_of_test,
    namer_of,
    says_positive,
    step_in,
    time_of_visit,
    tube_less_nil,
)
from tbxl.inputs.recognition.table_roles import PAIRS
from tbxl.inputs.recognition.visit_names import visit_in
from tbxl.inputs.roles import ROLES, Holds

_TUBES = [key for key, role in ROLES.items() if role.holds is Holds.LAB_VALUE]
_OF_INFECTION = known.SKIN_TEST | known.BLOOD_TEST | {"infected", "infection", "ltbi", "tbi"}
# The scale with the higher score is preferred. Sizes hold more information than positive or
# negative. A laboratory's positive or negative takes the controls into account, but a value does
# not.
_SCALE_SCORES = {Scale.MILLIMETRES: 4, Scale.WORDS: 3, Scale.CODES: 2, Scale.LABORATORY: 1, None: 0}

# Columns with unclear headings are taken for tubes only if there are this many tubes in all.
_FEWEST_TUBES = 3
# A mitogen has as many filled cells as the antigen, to within this proportion.
_FILLED_TOLERANCE = 0.1
# In IU/mL. Laboratories often report any higher value as this one, or leave it blank.
ASSAY_CEILING = 10
# A column may be the mitogen if more than this proportion of its values are at the ceiling.
_OFTEN_AT_CEILING = 0.2
# In IU/mL. It may also be the mitogen if its median is over `_MITOGEN_MEDIAN`, all its values are
# under `_MITOGEN_LIMIT`, and some are under `_LOW_MITOGEN`.
_MITOGEN_MEDIAN = 2
_MITOGEN_LIMIT = 60
_LOW_MITOGEN = 0.5
# Less than this proportion of a mitogen's values are exactly 0.
_RARELY_ZERO = 0.05
# A column needs this many filled cells to be offered as the result from its cells alone.
_FEWEST_RESULTS = 4
# Numbers are clearly sizes only if more than this proportion are large reactions.
_SOME_LARGE = 0.02
# It takes this many results to show that another column only says who was tested.
_FEWEST_COMPARED = 20


def settle_results(matching: Matching) -> None:
    """Choose the columns for the result, a later result, the IGRA and the tubes.

    If there is a skin test, it is the ``result``. Any blood test is then ``igra`` or the tubes.
    """
    candidates = [each for each in matching.candidates["result"] if _is_credible(each)]
    plain = [each for each in candidates if each.fit is Suits.TYPICAL and _names_test(each)]
    candidates = [
        each for each in candidates if not any(_is_contradicted(each, by) for by in plain)
    ]
    has_tubes = _choose_tubes(matching)
    if not any(each.words & known.SKIN_TEST for each in candidates):
        unnamed = _ask_for_unnamed_tubes(matching)
        candidates = [each for each in candidates if each.at not in unnamed]
        has_tubes |= bool(unnamed)
    candidates = [each for each in candidates if not _is_control(matching, each.at)]
    tubes_chosen = any(
        matching.found[key].naming is Naming.CHOSEN and matching.column(key) is not None
        for key in _TUBES
    )
    if has_tubes:
        candidates = [
            each
            for each in candidates
            if each.fit > Suits.NO and not _is_replaced_by_tubes(each, tubes_chosen)
        ]
    usual = [each for each in candidates if each.naming is Naming.USUALLY and each.fit > Suits.NO]
    matching.settle("result", candidates, lambda each: _merit(each, usual == [each]))

    if "later" not in matching.found and matching.found["result"].naming is not Naming.CHOSEN:
        pair = in_order_of_time(matching) or _first_and_second(matching)
        if pair and matching.column("result") in (None, *(each.column for each in pair)):
            matching.found["result"], matching.found["later"] = pair
    _ask_about_vague_result(matching)
    result, at = matching.found["result"], matching.column("result")
    wants_tubes = tubes_chosen or not _is_named(result)
    if at is not None and _is_skin(matching.words(at), matching.columns[at].contents.scale):
        blood = list(filter(_is_blood, candidates))
        _choose_igra(matching, blood)
        wants_tubes |= not _is_named(matching.found["igra"]) and not _has_ties(matching)
        others = set(result.others) - {each.at for each in blood}
        matching.found["result"] = replace(result, others=tuple(sorted(others)))
    for key in _TUBES:
        if (has_tubes and wants_tubes) or (key == "mitogen" and _has_responses(matching)):
            matching.require_choice(key)
        elif matching.found[key].naming is not Naming.CHOSEN:
            matching.found[key] = Suggestion()
    matching.require_choice("result")
    if matching.column("antigen") is not None and matching.is_open("mitogen"):
        _ask_for_mitogen(matching)
    if result == Suggestion() and not has_tubes:
        _offer_by_cells(matching)


def in_order_of_time(matching: Matching) -> list[Suggestion]:
    """Return suggestions for two columns of the same test and scale, the earlier first.

    An example is "qft_month_0" and "qft_month_24". The list is empty unless there are exactly two.
    """
    times = {}
    for at, column in enumerate(matching.columns):
        time = time_of_visit(column.heading)
        is_test = time >= 0 and kind_of_test(column.heading) and not _is_control(matching, at)
        is_free = is_test and (at in matching.free() or at == matching.column("result"))
        if is_free and fit_of(column.contents, Holds.RESULT):
            times[at] = time
    columns = [matching.columns[at] for at in times]
    tests = {(kind_of_test(each.heading), each.contents.scale) for each in columns}
    if len(tests) != 1 or len(times) != 2 or len(set(times.values())) != 2:
        return []
    ordered = sorted(times, key=times.__getitem__)
    return [Suggestion(at, (), "by the time in its name", Naming.FULLY) for at in ordered]


def _first_and_second(matching: Matching) -> list[Suggestion]:
    """Find two columns that are named as a test and its retest or second step, or return []."""

    def is_named(at: int, step: int, role: str) -> bool:
        heading = matching.columns[at].heading
        if step_in(heading) == step:
            return (
                "result" in matching.namer.claims(visit_in(heading)[1]) or not visit_in(heading)[1]
            )
        claim = namer_of(PAIRS).claims(heading).get(role)
        return bool(
            claim and (claim.naming is Naming.USUALLY or matching.words(at) & known.OF_A_VISIT)
        )

    pair = []
    usable = [at for at in (*matching.free(), matching.column("result")) if at is not None]
    for step, role in enumerate(("first", "second"), 1):
        named = [at for at in usable if is_named(at, step, role)]
        named = [at for at in named if fit_of(matching.columns[at].contents, Holds.RESULT)]
        if len(named) != 1:
            return []
        pair += named
    columns = [matching.columns[at] for at in pair]
    tests = {kind_of_test(each.heading) for each in columns} - {None}
    # If only the people who were negative had a second test, its sizes can look like codes.
    scales = {
        Scale.MILLIMETRES if c.contents.scale is Scale.CODES else c.contents.scale for c in columns
    }
    if len(tests) > 1 or len(scales) > 1:
        return []
    return [Suggestion(at, (), "by its name", Naming.FULLY) for at in pair]


def _ask_about_vague_result(matching: Matching) -> None:
    """Ask about a heading such as "pos" that names no test, if the file has other tests."""
    at, naming = matching.column("result"), matching.found["result"].naming
    if at is None or naming >= Naming.USUALLY or matching.words(at) & _OF_INFECTION:
        return
    others = [other for other in matching.free() if matching.words(other) & known.POSITIVE]
    others = [other for other in others if matching.columns[other].contents.scale is Scale.WORDS]
    others = [other for other in others if not matching.words(other) & known.UNRELATED]
    if others or any(matching.words(other) & known.OTHER_TESTS for other in matching.free()):
        matching.ask("result", [*others, at], "it does not say which test it is of")


def _choose_tubes(matching: Matching) -> bool:
    """Choose the columns for an IGRA's tubes. Return whether there are enough for a result."""
    less_nil = {at: _less_nil(matching, at) for at in matching.free()}
    for key in _TUBES:
        matching.settle(key, [each for each in matching.candidates[key] if not less_nil[each.at]])
    # A tube's raw value is preferred, as it holds more information than the value minus nil.
    for key in _TUBES[1:]:
        _choose_among(matching, key, [at for at in matching.free() if less_nil[at] == key])
    if not _is_named(matching.found["antigen"]):
        return False
    # Beside an antigen, a tube's name is enough, whatever other words its heading has.
    for key in _TUBES[2:]:
        named = (
            at for at in matching.free() if matching.namer.tube_among(matching.words(at)) == key
        )
        _choose_among(matching, key, list(named))
    has_enough = any(_is_named(matching.found[key]) for key in _TUBES if key != "antigen")
    has_enough |= matching.found["antigen"].naming is Naming.CHOSEN
    if not has_enough:
        matching.withdraw("antigen")
    return has_enough


def _ask_for_unnamed_tubes(matching: Matching) -> list[int]:
    """Ask about columns that seem to be tubes but do not say which, and return them.

    For example, the numbers under "tspot_a" and "tspot_pc" are tubes, and neither is the result.
    """
    unnamed = [
        at
        for at in matching.free()
        if matching.words(at) & known.BLOOD_TEST
        and matching.words(at) - known.FILLER - known.VERDICT
        and not (matching.words(at) & known.UNRELATED or _less_nil(matching, at))
        and (contents := matching.columns[at].contents).is_numeric
        and not (contents.is_serial or contents.is_zero_or_one)
    ]
    named = [matching.found[key] for key in _TUBES if matching.column(key) is not None]
    is_whole = matching.column("nil") is not None and matching.column("antigen") is not None
    if len(named) + len(unnamed) < _FEWEST_TUBES:
        return []
    if is_whole and all(each.naming < Naming.CHOSEN for each in named):
        return []
    if unnamed:
        for key in filter(matching.is_open, _TUBES):
            matching.ask(key, unnamed, "it is next to the tubes")
    return unnamed


def _less_nil(matching: Matching, at: int) -> str | None:
    """Return a tube's role if the column's heading or label says that nil is subtracted."""
    return tube_less_nil(matching.columns[at].heading) or tube_less_nil(matching.columns[at].label)


def _choose_among(matching: Matching, key: str, columns: list[int]) -> None:
    """Choose among these columns for a tube that has no suggestion yet."""
    fits = {at: fit_of(matching.columns[at].contents, Holds.LAB_VALUE) for at in columns}
    if matching.is_open(key):
        del matching.found[key]
        matching.settle(
            key, [matching.candidate(at, Naming.FULLY, fits[at]) for at in fits if fits[at]]
        )


def _has_responses(matching: Matching) -> bool:
    """Tell whether an IGRA's result is one column of values, which a mitogen could validate."""
    at = matching.column("igra")
    if at is None:
        at = matching.column("result")
    return at is not None and matching.columns[at].contents.scale is Scale.LABORATORY


def _ask_for_mitogen(matching: Matching) -> None:
    """Ask about unused columns that could be the mitogen.

    Nearly everybody responds to a mitogen, so its values can be recognised under any heading.
    """
    antigen = matching.columns[matching.column("antigen") or 0].contents
    likely = [at for at in matching.misfits["mitogen"] if at in matching.free()]
    # The cells are searched only if no heading names the mitogen.
    to_search = [] if likely else matching.free()
    for at in to_search:
        column = matching.columns[at]
        if matching.namer.claims(column.heading) or matching.words(at) & known.UNRELATED:
            continue
        values = column.contents.measurements if column.contents.is_numeric else np.zeros(0)
        is_equally_filled = (
            abs(column.contents.filled - antigen.filled) <= _FILLED_TOLERANCE * antigen.filled
        )
        is_capped = len(values) > 0 and np.mean(values == ASSAY_CEILING) > _OFTEN_AT_CEILING
        is_alike = is_like_tube(column.contents) and np.median(values) > _MITOGEN_MEDIAN
        is_in_range = is_alike and values.max() < _MITOGEN_LIMIT and values.min() < _LOW_MITOGEN
        if is_equally_filled and (is_capped or is_in_range):
            likely.append(at)
    if likely:
        matching.ask("mitogen", likely, "it is next to the tubes, and may be their control")


def _is_control(matching: Matching, at: int) -> bool:
    """Tell whether a heading names nil or the mitogen, which are controls and not results."""
    words, less_nil = matching.words(at), _less_nil(matching, at)
    namer = namer_of()
    is_nil = words & known.NIL or "nil" in namer.claims(matching.columns[at].heading)
    return bool(is_nil and not less_nil) or namer.tube_among(words) == "mitogen"


def _choose_igra(matching: Matching, blood: list[Candidate]) -> None:
    """Choose the column for an IGRA that accompanies a skin test."""
    # Codes other than 0 and 1 are declared for the result, and may mean something else here.
    fitting = [each for each in (*matching.candidates["igra"], *blood) if each.fit > Suits.NO]
    coded = [
        each
        for each in fitting
        if each.contents.scale is Scale.CODES and not _is_flag(matching, each)
    ]
    # The analysis can do without a second test, so an unclear one must not cause a question.
    readable = [
        replace(each, naming=min(each.naming, Naming.FULLY))
        for each in fitting
        if each not in coded
    ]
    matching.settle("igra", readable, _merit)
    if coded and matching.is_open("igra"):
        matching.found["igra"] = Suggestion(
            reason="it holds codes", others=tuple(e.at for e in coded)
        )


def _is_flag(matching: Matching, each: Candidate) -> bool:
    """Tell whether a column holds 0 and 1 under a heading that says "positive"."""
    return each.contents.is_zero_or_one and says_positive(matching.columns[each.at].heading)


def _offer_by_cells(matching: Matching) -> None:
    """Offer the columns whose cells look most like results, when no heading names one.

    Columns that look like tubes are not offered, because any of them could be a control.
    """
    held = {
        at: matching.columns[at].contents for at in matching.free() if _is_unclaimed(matching, at)
    }
    # A column of results has more than one value, and some of its values repeat.
    held = {
        at: each
        for at, each in held.items()
        if 1 < len(each.tally) < each.filled and each.filled >= _FEWEST_RESULTS
    }
    fits = {at: fit_of(each, Holds.RESULT) for at, each in held.items()}
    scales = {at: held[at].scale for at in fits if fits[at] and not held[at].is_age_groups}
    tubes = [at for at in scales if is_like_tube(held[at]) and not _less_nil(matching, at)]
    tubes = [at for at in tubes if len(tubes) > 1 or matching.words(at) & known.BLOOD_TEST]
    likely = sorted(
        scales.keys() - tubes, key=lambda at: (-fits[at], -_SCALE_SCORES[scales[at]], at)
    )
    typical = [scales[at] for at in likely if fits[at] is Suits.TYPICAL]
    reason = ""
    if tubes:
        reason = "If the file has an IGRA's tubes, choose its nil, antigen and mitogen."
    # Words could be the results of any test. Numbers that rarely reach 10 could count anything.
    is_clear = typical == [Scale.MILLIMETRES]
    if is_clear:
        large = np.mean(held[likely[0]].measurements >= LARGE_REACTION)
        is_clear = bool(large > _SOME_LARGE)
    matching.found["result"] = Suggestion(None, tuple(likely), reason, is_clear=is_clear)


def _is_unclaimed(matching: Matching, at: int) -> bool:
    """Tell whether a column is free to be taken as the result or an antigen tube.

    That is so unless its heading suggests another role, a control tube or an unrelated subject.
    """
    claims = matching.namer.claims(matching.columns[at].heading).keys()
    is_other = bool(matching.words(at) & known.UNRELATED) or _is_control(matching, at)
    return not is_other and claims <= {"result", "antigen"}


def is_like_tube(contents: Contents) -> bool:
    """Tell whether a column's values look like those of an IGRA's tube.

    A mitogen's values are as large as sizes in mm, but they have two decimals and are rarely 0.
    """
    values = contents.measurements
    has_hundredths = (
        contents.is_numeric
        and (values.round(1) != values).any()
        and np.mean(values == 0) < _RARELY_ZERO
    )
    return contents.scale is Scale.LABORATORY or bool(has_hundredths)


def _is_named(found: Suggestion) -> bool:
    """Tell whether a role has a column, or several that tie for it."""
    return found.column is not None or bool(found.alternatives or (found.others and found.naming))


def _has_ties(matching: Matching) -> bool:
    """Tell whether any tube has possible columns, but none was taken."""
    return any(matching.column(key) is None and matching.found[key].others for key in _TUBES)


def _is_replaced_by_tubes(each: Candidate, tubes_chosen: bool) -> bool:
    """Tell whether the tubes should be used instead of this column.

    The tubes hold all the information that a single laboratory value does.
    """
    is_value = each.contents.scale is Scale.LABORATORY and each.naming is not Naming.USUALLY
    return is_value or (tubes_chosen and _is_blood(each))


def _is_credible(each: Candidate) -> bool:
    """Tell whether a candidate's heading and cells together make it a plausible result."""
    if (
        each.words & known.POSITIVE
        and each.contents.is_whole
        and each.contents.scale is not Scale.CODES
    ):
        # Under "ltbi" or "tst_pos", whole numbers count people.
        return bool(each.words & {"mm", "size", "induration"})
    if _names_test(each):
        return True
    if each.words & known.OTHER_TESTS:
        return False
    # A vague name such as "outcome" needs cells that are plainly results.
    is_coded = each.contents.scale is Scale.CODES and bool(each.words & known.POSITIVE)
    is_coded |= each.contents.scale is Scale.CODES and "result" in each.words
    return each.naming is Naming.USUALLY or each.fit is Suits.TYPICAL or is_coded


def _is_contradicted(each: Candidate, by: Candidate) -> bool:
    """Tell whether the clear results in ``by`` show that ``each`` is not a result after all."""
    if each.contents.scale is Scale.MILLIMETRES:
        # A "size" that is never 0 is probably the size of a household.
        return not _names_test(each) and each.fit < Suits.TYPICAL and 0 not in each.contents.numbers
    # If everybody with a result has the same answer, that answer only says that the test was done.
    pairs = zip(each.contents.cells, by.contents.cells, strict=False)
    answers = {answer for answer, result in pairs if result in by.contents.tally}
    return (
        each.contents.scale is Scale.CODES
        and len(answers) == 1
        and by.contents.filled >= _FEWEST_COMPARED
    )


class ResultMerit(NamedTuple):
    """How well a column would serve as the result. Earlier fields count for more."""

    is_only_usual: bool
    fits: bool
    is_sure: bool
    is_skin_test: bool
    worth: int
    naming: Naming
    by_heading: bool


def _merit(each: Candidate, is_only_usual: bool = False) -> ResultMerit:
    """Return the sort key of a candidate for the result. Higher is better."""
    scale = each.contents.scale
    return ResultMerit(
        is_only_usual,
        fits=each.fit > Suits.NO,
        is_sure=each.naming >= Naming.FULLY or _names_test(each),
        is_skin_test=_is_skin(each.words, scale),
        worth=_SCALE_SCORES[scale],
        naming=each.naming,
        by_heading=not each.by_label,
    )


def _names_test(each: Candidate) -> bool:
    return bool(each.words & (known.SKIN_TEST - {"mm"} | known.BLOOD_TEST))


def _is_blood(each: Candidate) -> bool:
    return bool(each.words & known.BLOOD_TEST)


def _is_skin(words: frozenset[str], scale: Scale | None) -> bool:
    """Tell whether a column is a skin test, from its heading or because it holds millimetres."""
    is_named = bool(words & known.SKIN_TEST)
    return not words & known.BLOOD_TEST and (is_named or scale is Scale.MILLIMETRES)
