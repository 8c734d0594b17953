"""Which columns of a line list hold the test: a skin test, an IGRA, or the laboratory's tubes."""

from dataclasses import replace
from typing import Any

from tbxl.roles import ROLES, Holds
from tbxl_udfs.recognition import words as known
from tbxl_udfs.recognition.contents import Scale
from tbxl_udfs.recognition.fit import Fit
from tbxl_udfs.recognition.matching import Candidate, Matching, Suggestion
from tbxl_udfs.recognition.names import Naming

_TUBES = [key for key, role in ROLES.items() if role.holds is Holds.LAB_VALUE]
# Sizes say more than a verdict. A laboratory's verdict allows for its controls, and a value not.
_WORTH = {Scale.MILLIMETRES: 4, Scale.WORDS: 3, Scale.CODES: 2, Scale.LABORATORY: 1, None: 0}


def settle_results(matching: Matching) -> None:
    """``result`` is the skin test if there is one, and ``igra`` or the tubes stand beside it."""
    candidates = [each for each in matching.candidates["result"] if _is_credible(each)]
    plain = [each for each in candidates if each.fit is Fit.TYPICAL and _names_test(each)]
    candidates = [each for each in candidates if not any(_is_belied(each, by) for by in plain)]
    for key in _TUBES:
        matching.settle(key)
    has_tubes = all(_is_named(matching.found[key]) for key in ("nil", "antigen"))
    tubes_chosen = any(
        matching.found[key].naming is Naming.CHOSEN and matching.column(key) is not None
        for key in _TUBES
    )
    if has_tubes:
        candidates = [
            each
            for each in candidates
            if each.fit > Fit.NO and not _yields_to_tubes(each, tubes_chosen)
        ]
    usual = [each for each in candidates if each.naming is Naming.USUALLY and each.fit > Fit.NO]
    matching.settle("result", candidates, lambda each: (usual == [each], *_merit(each)))

    result, at = matching.found["result"], matching.column("result")
    wants_tubes = tubes_chosen or not _is_named(result)
    if at is not None and _is_skin(matching.words(at), matching.columns[at].contents.scale):
        blood = list(filter(_is_blood, candidates))
        _settle_igra(matching, blood)
        wants_tubes |= not _is_named(matching.found["igra"]) and not _has_ties(matching)
        others = set(result.others) - {each.at for each in blood}
        matching.found["result"] = replace(result, others=tuple(sorted(others)))
    for key in _TUBES:
        if has_tubes and wants_tubes:
            matching.insist(key)
        elif matching.found[key].naming is not Naming.CHOSEN:
            matching.found[key] = Suggestion()
    matching.insist("result")
    if result == Suggestion() and not has_tubes:
        _offer_by_cells(matching)


def _settle_igra(matching: Matching, blood: list[Candidate]) -> None:
    # Codes are declared for the result, and may mean something else here.
    readable = [
        # The analysis can do without a second test, so a doubt about it must not stop it.
        replace(each, naming=min(each.naming, Naming.FULLY))
        for each in (*matching.candidates["igra"], *blood)
        if each.fit > Fit.NO and each.contents.scale is not Scale.CODES
    ]
    matching.settle("igra", readable, _merit)


def _offer_by_cells(matching: Matching) -> None:
    likely = [at for at in matching.likely("result") if not matching.words(at) & known.FOREIGN]
    likely.sort(key=lambda at: -_WORTH[matching.columns[at].contents.scale])
    matching.found["result"] = Suggestion(
        None, tuple(likely), "no heading names it" if likely else ""
    )


def _is_named(found: Suggestion) -> bool:
    """Whether a role has a column, or several that tie for it."""
    return found.column is not None or bool(found.rivals or found.others)


def _has_ties(matching: Matching) -> bool:
    return any(matching.column(key) is None and matching.found[key].others for key in _TUBES)


def _yields_to_tubes(each: Candidate, tubes_chosen: bool) -> bool:
    """The tubes say all that one value does."""
    is_value = each.contents.scale is Scale.LABORATORY and each.naming is not Naming.USUALLY
    return is_value or (tubes_chosen and _is_blood(each))


def _is_credible(each: Candidate) -> bool:
    if _names_test(each):
        return True
    if each.words & known.OTHER_TESTS:
        return False
    # A vague name such as "outcome" needs cells that are plainly results.
    is_coded = each.contents.scale is Scale.CODES and bool(each.words & known.POSITIVE)
    is_coded |= each.contents.scale is Scale.CODES and "result" in each.words
    return each.naming is Naming.USUALLY or each.fit is Fit.TYPICAL or is_coded


def _is_belied(each: Candidate, by: Candidate) -> bool:
    """Whether plain results show that a column holds something else, whatever it is called."""
    if each.contents.scale is Scale.MILLIMETRES:
        # A "size" that is never 0 is that of a household.
        return not _names_test(each) and each.fit < Fit.TYPICAL and 0 not in each.contents.numbers
    # If everybody with a result has the same answer, it says that the test was done.
    pairs = zip(each.contents.cells, by.contents.cells, strict=False)
    answers = {answer for answer, result in pairs if result in by.contents.tally}
    return each.contents.scale is Scale.CODES and len(answers) == 1 and by.contents.filled >= 20


def _merit(each: Candidate) -> tuple[Any, ...]:
    scale = each.contents.scale
    is_sure = each.naming >= Naming.FULLY or _names_test(each)
    is_skin = _is_skin(each.words, scale)
    return each.fit > Fit.NO, is_sure, is_skin, _WORTH[scale], each.naming, not each.by_label


def _names_test(each: Candidate) -> bool:
    return bool(each.words & (known.SKIN_TEST - {"mm"} | known.BLOOD_TEST))


def _is_blood(each: Candidate) -> bool:
    return bool(each.words & known.BLOOD_TEST)


def _is_skin(words: frozenset[str], scale: Scale | None) -> bool:
    is_named = bool(words & known.SKIN_TEST)
    return not words & known.BLOOD_TEST and (is_named or scale is Scale.MILLIMETRES)
