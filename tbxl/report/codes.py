"""Turns the codes of a survey's own codebook into the words that tbxl knows."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from tbxl import vocabulary
from tbxl.errors import InputError
from tbxl.report.settings import Settings
from tbxl.results import Results
from tbxl.text import folded, label_text

# The setting that holds each word's codes. The first two words are each other's opposite.
_RESULT_WORDS = {"positive": "positive", "negative": "negative", "indeterminate": "indeterminate"}
_SCAR_WORDS = {"scar_yes": "yes", "scar_no": "no"}
CODE_SETTINGS = {"result": _RESULT_WORDS, "igra": _RESULT_WORDS, "scar": _SCAR_WORDS}
_NO_ANSWER = vocabulary.MISSING.union(
    [""], *(vocabulary.WORDS[w] for w in ("not tested", "not read", "indeterminate", "doubtful"))
)
# A column with more values than this holds measurements.
_MOST_CODES = 6


def listed(given: Any) -> list[str]:
    """One code or label, a list of them, or text with semicolons between them."""
    if isinstance(given, str):
        given = given.split(";")
    several = given if isinstance(given, Iterable) else [given]
    return [text for text in map(label_text, several) if text]


def looks_like_missing(cell: Any) -> bool:
    """Whether a value is one that codebooks often use for none, such as 99 or -1."""
    return bool(re.fullmatch(r"-|-[19]+|-?(77|88|99)[789]*", label_text(cell)))


def has_codes(role: str, settings: Settings) -> bool:
    given = [
        settings.missing.get(role),
        *(getattr(settings, key) for key in CODE_SETTINGS.get(role, ())),
    ]
    return any(map(listed, given))


def decoded(
    cells: Sequence[Any], role: str, settings: Settings, roles: Collection[str]
) -> Sequence[Any]:
    """A column with each code replaced by its word, or by None if it means missing.

    Where only one of two opposites has a code, and one other code is left, that is the other.
    """
    if not has_codes(role, settings):
        return cells
    keys = {cell: _key(cell) for cell in set(cells)}
    meanings: dict[str, str | None] = dict.fromkeys(_keys(settings.missing.get(role)))
    present = set(keys.values()) - meanings.keys()
    # Beside a second test, the codes are for whichever of the two is not measured.
    is_measured = len(present) > _MOST_CODES and {"result", "igra"} <= set(roles)
    if role in CODE_SETTINGS and not is_measured:
        meanings |= _meanings(present, CODE_SETTINGS[role], settings)
    words = {cell: meanings[key] for cell, key in keys.items() if key in meanings}
    return [words.get(cell, cell) for cell in cells]


def refuse_codes(results: Results, role: str) -> None:
    """Numbers such as 1 and 2 must be explained. Zeros alone are negative whatever they are."""
    if any(codes := results.codes):
        raise InputError(
            f"it holds only {', '.join(map(str, codes))}, which look like codes and not mm. Set "
            "the codes for positive and negative; in the command, --positive and --negative.",
            role,
        )


def _meanings(present: set[str], words: Mapping[str, str], settings: Settings) -> dict[str, str]:
    meanings: dict[str, str] = {}
    for setting, word in words.items():
        for code in _keys(getattr(settings, setting)):
            if meanings.setdefault(code, word) != word:
                raise InputError("that code has another meaning too.", setting, [code])
    one, other, *_ = words
    for given, opposite in ((one, other), (other, one)):
        codes = _keys(getattr(settings, given))
        if codes and not _keys(getattr(settings, opposite)):
            left = present - meanings.keys() - _NO_ANSWER
            if len(left) > 1 or present.isdisjoint(codes):
                found = ", ".join(sorted(present - _NO_ANSWER)[:8])
                raise InputError(
                    f"the column needs that code and one other, but holds {found}. Give the codes "
                    f'for "{words[opposite]}" and for missing too.',
                    given,
                    [codes[0]],
                )
            meanings |= dict.fromkeys(left, words[opposite])
    return meanings


def _keys(given: Any) -> list[str]:
    codes = listed(given)
    # "88, 99" is two codes, and "9,0" is one.
    return [_key(part) for code in codes for part in re.split(r", +", code)]


def _key(cell: Any) -> str:
    """What spellings of one code share: 1, "1" and "1.0" are alike."""
    return re.sub(r"(?<=\d)[.,]0+$", "", folded(label_text(cell)))
