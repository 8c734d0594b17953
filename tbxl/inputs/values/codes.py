"""A survey's own codes for missing values, results and scars."""

import re
from collections import Counter
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from tbxl.checks import LARGEST_SIZE
from tbxl.core.errors import shown
from tbxl.core.text import folded, label_text
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.values.vocabulary import MISSING, MISSING_CODES, WORDS

Code = float | str
Columns = Mapping[str, Sequence[Any]]
# The word that each setting's codes stand for. The first two are each other's opposite.
_RESULT_WORDS = {"positive": "positive", "negative": "negative", "indeterminate": "indeterminate"}
_SCAR_WORDS = {"scar_yes": "yes", "scar_no": "no"}
CODE_SETTINGS = {"result": _RESULT_WORDS, "igra": _RESULT_WORDS, "later": _RESULT_WORDS}
CODE_SETTINGS["scar"] = _SCAR_WORDS
# Among the codes for missing, the key of those that were given for no role in particular.
ANY_ROLE = ""
# In other columns 99 is an ordinary number: of children, or of a school.
_CODED_ROLES = (
    *("result", "later", "igra", "nil", "antigen", "antigen_2", "mitogen", "size"),
    *("first", "second", "strong", "before", "after", "age", "scar", "sex"),
)
NO_ANSWER = MISSING.union(
    [""], *(WORDS[w] for w in ("not tested", "not read", "indeterminate", "doubtful"))
)
# A column with more numbers than this holds measurements.
MOST_CODES = 6
_NUMBER = re.compile(r"([+-]?[0-9]+(?:[.,][0-9]+)?)(?: ?mm)?")


def listed(given: Any) -> list[str]:
    """Return a list of texts from one code or label, a list, or text separated by semicolons."""
    if isinstance(given, str):
        given = given.split(";")
    several = given if isinstance(given, Iterable) else [given]
    return [text for text in map(label_text, several) if text]


def codes_in(given: Any) -> dict[Code, str]:
    """Return each code in a setting, with the text that was typed for it.

    "88, 99" is two codes, and "9,0" is one.
    """
    parts = (part for text in listed(given) for part in re.split(r"; *|(?<=\d), +", text))
    return {code_of(part): part for part in parts if part}


def code_of(cell: Any) -> Code:
    """Return a cell's code in a standard form, so that 1, "1" and "1,0" are equal."""
    if type(cell) is float and cell == cell:
        return cell
    text = folded(label_text(cell))
    number = _NUMBER.fullmatch(text)
    return float(number[1].replace(",", ".")) if number else text


def tally(cells: Sequence[Any]) -> Counter[Code]:
    """Count how often each code occurs, ignoring blanks and words such as "not read"."""
    counted: Counter[Code] = Counter()
    for cell, times in Counter(cells).items():
        if (code := code_of(cell)) not in NO_ANSWER:
            counted[code] += times
    return counted


def looks_like_missing(cell: Any) -> bool:
    """Tell whether a value is a common missing-value code, such as 99 or -9."""
    return code_of(cell) in MISSING_CODES


class Cleared(NamedTuple):
    """Columns with their missing-value codes made blank.

    ``had`` has the codes that each column held, and ``remarks`` describes the changes. ``idle``
    says why a list of codes had no effect, by the name of its setting.
    """

    columns: dict[str, Sequence[Any]]
    had: dict[str, str]
    remarks: list[str]
    idle: dict[str, str]


def cleared(
    columns: Columns,
    titles: Mapping[str, str],
    missing: Mapping[str, Any],
    elsewhere: Collection[Code] = (),
) -> Cleared:
    """Replace the missing-value codes with blanks.

    ``elsewhere`` has the codes that were found in columns with no role.
    """
    given = {role: found for role, each in missing.items() if (found := codes_in(each))}
    anywhere = given.get(ANY_ROLE, {})
    clean, had, remarks = dict(columns), {}, []
    for role, cells in columns.items():
        wanted = {c: t for c, t in anywhere.items() if role in _CODED_ROLES or isinstance(c, str)}
        wanted |= given.get(role, {})
        coded = {cell for cell in set(cells) if code_of(cell) in wanted} if wanted else set()
        if coded:
            had[role] = {code: wanted[code] for code in wanted if code in map(code_of, coded)}
            clean[role] = [None if cell in coded else cell for cell in cells]
            number = sum(map(coded.__contains__, cells))
            remarks.append(f'Taken as missing in "{titles[role]}": {number:,} cells.')
    for code, text in anywhere.items():
        roles = [role for role in had if code in had[role]]
        # A code such as 9 is a real age or size in another column.
        if len(roles) > 1 and isinstance(code, float) and 0 <= code <= LARGEST_SIZE:
            raise Question(
                f"that code occurs in several columns ({', '.join(roles)}). Say which one it is "
                "for.",
                "missing",
                [text],
                answers=[Answer(f"it is for {r}", missing=_moved(given, code, r)) for r in roles],
            )
    idle = {}
    for role, own in given.items():
        held = {code for each in had if role in (each, ANY_ROLE) for code in had[each]}
        held.update(elsewhere if role == ANY_ROLE else ())
        where = f'"{titles[role]}"' if role in columns else f"the roles here ({', '.join(columns)})"
        if held:
            remarks += absent(own, held, where)
        else:
            codes = ";".join(own.values())
            idle[f"missing {role}={codes}" if role else f"missing {codes}"] = (
                f"no cell of {where} holds that"
            )
    return Cleared(
        clean, {role: ";".join(own.values()) for role, own in had.items()}, remarks, idle
    )


def absent(given: Mapping[Code, str], found: Container[Code], where: str) -> list[str]:
    """Return a remark for each given code that does not occur.

    This is not an error, since a codebook may list codes that nobody has.
    """
    texts = (text for code, text in given.items() if code not in found)
    return [f"No cell of {where} holds the code {shown(text)}." for text in texts]


def meanings(present: Iterable[Code], role: str, settings: Any) -> dict[Code, str]:
    """Return the word for each code that is ``present`` in a column.

    If the user gave a code for only one of two opposites, such as positive, and one other code is
    left in the column, that code gets the opposite meaning.
    """
    words, present = CODE_SETTINGS[role], set(present)
    given = {setting: codes_in(getattr(settings, setting)) for setting in words}
    found: dict[Code, str] = {}
    for setting, word in words.items():
        for code, text in given[setting].items():
            if found.setdefault(code, word) != word:
                raise Question(
                    "that code already has another meaning. Give each code one meaning.",
                    setting,
                    [text],
                    code="codes",
                )
    left = present - found.keys() - NO_ANSWER
    one, other, *_ = words
    for said, unsaid in ((one, other), (other, one)):
        if len(left) == 1 and not given[unsaid] and (own := present & given[said].keys()):
            # "POS" is not the opposite of "POS*", but "yes" is the opposite of "no".
            is_alike = left <= WORDS[words[said]] and not own & WORDS[words[unsaid]]
            if not is_alike:
                found |= dict.fromkeys(left, words[unsaid])
    return {code: word for code, word in found.items() if code in present}


def _moved(given: Mapping[str, Mapping[Code, str]], code: Code, role: str) -> dict[str, str]:
    """Return the missing-value codes, with ``code`` moved from all roles to this one role."""
    rest = (text for other, text in given[ANY_ROLE].items() if other != code)
    own = [*given.get(role, {}).values(), given[ANY_ROLE][code]]
    return {ANY_ROLE: ";".join(rest), role: ";".join(own)}
