"""Find the column for each role in tables other than line lists."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from tbxl.inputs.recognition import words as known
from tbxl.inputs.recognition.contents import Scale
from tbxl.inputs.recognition.fit import Suits
from tbxl.inputs.recognition.line_list import doubt_count, settle_age, settle_weight
from tbxl.inputs.recognition.matching import Candidate, Column, Matching, Suggestion
from tbxl.inputs.recognition.names import Naming
from tbxl.inputs.recognition.results import in_order_of_time
from tbxl.inputs.roles import Role
from tbxl.inputs.values.printed import FOOTNOTE_MARK

Chosen = Mapping[str, int | None]
_TESTS = known.SKIN_TEST | known.BLOOD_TEST
_READ = {"read", "lus", "leidos", "leidas", "lidos", "lidas"}


def of_counts(
    roles: tuple[Role, ...], columns: Sequence[Column], chosen: Chosen
) -> dict[str, Suggestion]:
    """Return a suggestion for each role of a table that counts those tested and infected."""
    matching = Matching(roles, columns, chosen)
    _take_printed_counts(matching)
    _take_n_of_total(matching)
    _choose_to_match(matching, "infected", "tested")
    _choose_to_match(matching, "tested", "infected")
    _check_tested(matching)
    tested, infected = matching.column("tested"), matching.column("infected")
    if tested is not None and infected is not None:
        too_many = columns[infected].contents.numbers.sum() > columns[tested].contents.numbers.sum()
        for key in ("infected", "tested") if too_many else ():
            if matching.found[key].naming < Naming.USUALLY:
                matching.withdraw(key)
    return matching.suggestions()


def _choose_to_match(matching: Matching, key: str, other: str) -> None:
    """Choose the column for ``key`` whose heading best matches that of the role ``other``.

    "igra_pos" goes with "igra_n", and "Boys positive" with "Boys tested". After that, a count of
    the people whose tests were read is preferred.
    """
    at = matching.column(other)
    own = frozenset[str]() if at is None else matching.words(at) - (known.FILLER - _TESTS)

    def merit(each: Candidate) -> tuple[Any, ...]:
        return len(each.words & own), bool(each.words & _READ), *matching.merit(key, each)

    matching.settle(key, merit=merit)


def _check_tested(matching: Matching) -> None:
    """Ask about the number tested if another column counts people whose tests were not read."""
    unread = (matching.words(at) for at in matching.free())
    if any(words & known.DENIALS and words & _READ for words in unread):
        at = matching.column("tested")
        if at is not None and _READ.isdisjoint(matching.words(at)):
            reason = "it may include those not read, who must be taken away first"
            matching.withdraw("tested", reason, must_ask=True)


def has_totals(column: Column) -> bool:
    """Tell whether every cell is a count with its total, such as "12/300"."""
    return _all_match(column, r"\d[\d ,.]*/ ?\d[\d ,.]*(\(.*\))?")


def _take_printed_counts(matching: Matching) -> None:
    """Make a column such as "n/N" or "Positive n (%)" a candidate for the number infected.

    Each of its cells starts with that number.
    """
    for at in matching.free():
        column = matching.columns[at]
        claims = matching.namer.claims(column.heading).keys()
        if not claims & {"tested", "infected", "prevalence"}:
            continue
        count_and_percent = r"\d[\d ,.]*\(\d+([.,]\d+)? ?%?\)"
        with_share = "tested" not in claims and _all_match(column, count_and_percent)
        if has_totals(column) or (with_share and matching.words(at) & known.NUMBER_OF):
            for key, candidates in matching.candidates.items():
                matching.candidates[key] = [each for each in candidates if each.at != at]
            matching.candidates["infected"].append(
                matching.candidate(at, Naming.FULLY, Suits.TYPICAL)
            )


def _all_match(column: Column, pattern: str) -> bool:
    cells = column.contents.tally
    texts = (FOOTNOTE_MARK.sub("", str(cell)).strip() for cell in cells)
    return bool(cells) and all(re.fullmatch(pattern, text) for text in texts)


def _take_n_of_total(matching: Matching) -> None:
    """Take "n" as the number infected if it is beside a larger total, as in a paper's n/N."""
    totals = matching.candidates["tested"]
    if len(totals) == 2 and not matching.candidates["infected"]:
        small, large = sorted(totals, key=lambda each: each.contents.numbers.sum())
        if matching.columns[small.at].heading == "n" and large.naming is Naming.USUALLY:
            found = Suggestion(small.at, (), "by its name and its cells", Naming.FULLY)
            matching.found.setdefault("infected", found)


def of_sizes(
    roles: tuple[Role, ...], columns: Sequence[Column], chosen: Chosen
) -> dict[str, Suggestion]:
    """Return a suggestion for each role of a table of sizes, or of pairs of tests."""
    matching = Matching(roles, columns, chosen)
    if "size" in matching.candidates:
        matching.candidates["size"] = [
            each
            for each in matching.candidates["size"]
            if each.naming is Naming.USUALLY
            or (each.contents.scale is not Scale.CODES and each.words.isdisjoint(known.BLOOD_TEST))
        ]
    if "age" in matching.candidates:
        settle_age(matching)
    if "weight" in matching.candidates:
        if matching.found.keys().isdisjoint({"first", "second"}):
            matching.found |= zip(("first", "second"), in_order_of_time(matching), strict=False)
        for key in ("cluster", "stratum"):
            matching.settle(key)
            matching.require_choice(key)
        settle_weight(matching)
    matching.settle("count")
    doubt_count(matching)
    return matching.suggestions()
