"""The answers that are offered when the cells of a column cannot be read."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from tbxl.core.errors import InputError, shown
from tbxl.core.text import label_text
from tbxl.inputs.checks.evidence import Examined
from tbxl.inputs.checks.repeats import different_people
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition.fit import fit_of
from tbxl.inputs.roles import Holds
from tbxl.inputs.settings import Settings
from tbxl.inputs.spelling import dates
from tbxl.inputs.values import codes
from tbxl.inputs.values.cells import error_remedy, is_blank, is_error
from tbxl.inputs.values.codes import CODE_SETTINGS, Code, code_of, looks_like_missing
from tbxl.inputs.values.vocabulary import WORDS

# Everyone with a result needs these, so treating a cell as missing would not help.
_NEEDED_BY_ALL = ("weight", "cluster", "stratum", "round", "count", "clusters_in_stratum")
_MEANINGS = {"scar_yes": "a scar", "scar_no": "no scar"}
_ORDERS = {"dmy": "the day comes first", "mdy": "the month comes first"}
# With more distinct unreadable values than this, the wrong column has probably been chosen.
_MOST_ODD = 5
# A column with more distinct values than this is not offered as the column of visits.
_MOST_VISITS = 40


def asked(error: InputError, read: Examined) -> Question:
    """Turn an error in a role's column into a question, with the answers that would resolve it.

    The codes in the cells of ``read`` have been decoded already.
    """
    role, settings = error.argument, read.settings
    cells, at = read.cells[role], read.positions[role]
    title = f'"{read.header.headings[at][:40]}"'
    if isinstance(error, Question) and error.code == "person":
        error.answers = list(_about_person(read))
    if isinstance(error, Question) and error.answers:
        return error
    if error.rows and is_error(cells[error.rows[0]]):
        return Question(error_remedy(cells[error.rows[0]]), role, error.values[:1], error.rows[:1])
    question = _about_codes(error, cells, title, settings) if role in CODE_SETTINGS else None
    question = question or _about_cell(error, cells, settings)
    if role in _NEEDED_BY_ALL and error.rows and is_blank(cells[error.rows[0]]) and role != "count":
        filling = ";".join([*codes.listed(settings.fill_down), read.header.names_of([at])])
        above = Answer("a blank means the same as the cell above", settings={"fill_down": filling})
        if _is_written_once(cells):
            question.answers = [above, *question.answers]
    if role not in ("result", "nil", "antigen"):
        none = Answer(f"you can do without {title} altogether", columns={role: None})
        question.answers = [*question.answers, none]
    return question


def _is_written_once(cells: Sequence[Any]) -> bool:
    """Tell whether a column seems to have each label on the first row of its group only.

    That is so if its first cell is filled, and over a third of its cells are blank.
    """
    return not is_blank(cells[0]) and 3 * sum(map(is_blank, cells)) > len(cells)


def _about_person(read: Examined) -> Iterator[Answer]:
    """Offer each unused column that could order a person's rows, then not joining the rows."""
    ids = read.cells["person"]
    for at in read.unused:
        top = read.top(at)
        role = "test_date" if fit_of(top, Holds.DATE) else "visit"
        contents = read.header.columns[at].contents
        if role in read.cells or not top.filled:
            continue
        if role == "visit" and not 1 < len(contents.tally) <= min(_MOST_VISITS, len(set(ids))):
            continue
        if len(set(zip(ids, contents.cells, strict=True))) == len(ids):
            yield Answer(f'"{read.name(at)}" orders the visits', {role: at})
    yield from different_people(read)


def holds_codes(tally: Counter[Code]) -> bool:
    """Tell whether a column has too few distinct numbers to hold measurements."""
    return sum(isinstance(code, float) for code in tally) <= codes.MOST_CODES


def _about_cell(error: InputError, cells: Sequence[Any], settings: Settings) -> Question:
    """Return a question about unreadable cells, offering a date order or a missing-value code."""
    role, faulty = error.argument, [cells[row] for row in error.rows]
    question = Question(error.wanted, role, faulty[:1] or error.values, error.rows[:1])
    odd = list(dict.fromkeys(filter(None, map(label_text, faulty))))
    if error.wanted == dates.EITHER_ORDER:
        question.answers = [Answer(_ORDERS[key], settings={"dates": key}) for key in dates.ORDERS]
    elif odd and looks_like_missing(odd[0]) and role not in _NEEDED_BY_ALL:
        question.answers = [_missing(role, list(filter(looks_like_missing, odd)), settings)]
        question.is_clear = True
    elif 0 < len(odd) <= _MOST_ODD and len(faulty) < len(cells):
        is_text = isinstance(code := code_of(odd[0]), str)
        # "Negative" among sizes is a result, and to leave it out would raise the prevalence.
        is_result = code in WORDS["positive"] | WORDS["negative"] | WORDS["nothing"]
        if not is_result and (is_text or role not in _NEEDED_BY_ALL):
            question.answers = [_missing(role, odd[:1], settings)]
    return question


def _about_codes(
    error: InputError, cells: Sequence[Any], title: str, settings: Settings
) -> Question | None:
    """Return a question about the unknown codes in a column of results or scars.

    Return None unless the column holds a few distinct values, some of which tbxl does not know.
    """
    role, tally = error.argument, codes.tally(cells)
    one, other, *_ = words = CODE_SETTINGS[role]
    known = WORDS[words[one]] | WORDS[words[other]]
    if role == "scar" and {0, 1} <= tally.keys():
        known |= {0.0, 1.0}  # type: ignore[arg-type]
    unknown = sorted(tally.keys() - known, key=lambda code: (-tally[code], str(code)))
    are_sizes = any(
        isinstance(code, float) and (code > 9 or code % 1) and not looks_like_missing(code)
        for code in unknown
    )
    if not unknown or are_sizes or not holds_codes(tally):
        return None
    typed = {code_of(cell): label_text(cell) for cell in sorted(set(cells), key=str)}
    typed |= {code: label_text(code) for code in tally if isinstance(code, float)}
    if len(unknown) < len(tally):
        row = next(row for row, cell in enumerate(cells) if code_of(cell) in unknown)
        return _about_one(role, row, cells[row], typed[code_of(cells[row])], settings)
    is_about_all = getattr(error, "code", "") == "codes" or len(error.rows) > len(cells) / 5
    if not is_about_all or len(unknown) > codes.MOST_CODES or any(map(looks_like_missing, unknown)):
        return None
    return _about_all(role, {typed[code]: tally[code] for code in unknown}, title, settings)


def _about_one(role: str, row: int, cell: Any, text: str, settings: Settings) -> Question:
    """Return a question about one unknown value in a column that also has known ones."""
    words = CODE_SETTINGS[role]
    answers = {
        word: Answer(
            f"{shown(text)} means {_MEANINGS.get(key, key)}",
            settings={key: ";".join([*codes.listed(getattr(settings, key)), text])},
        )
        for key, word in words.items()
    }
    answers["missing"] = _missing(role, [text], settings)
    # "POS*" is a known word with a mark on it.
    bare = code_of(re.sub(r"^[*#†(\s]+|[*#†.)\s]+$", "", text))
    clear = [word for word in words.values() if isinstance(bare, str) and bare in WORDS[word]]
    if looks_like_missing(cell):
        clear.append("missing")
    offered = [answers[word] for word in dict.fromkeys([*clear, *answers])]
    cause = "tbxl does not know what that means."
    return Question(cause, role, [cell], [row], answers=offered, is_clear=bool(clear))


def _about_all(role: str, tally: dict[str, int], title: str, settings: Settings) -> Question:
    """Return a question about a column in which no code is known.

    ``tally`` has the most common code first.
    """
    one, other, *third = CODE_SETTINGS[role]
    commonest, *rarer = tally
    # The most common code has one of the two opposite meanings, usually "negative" or "no scar".
    pairs = [*((code, commonest) for code in rarer), *((commonest, code) for code in rarer)]
    pairs = sorted(pairs, key=lambda pair: pair[0] != "1")
    answers = []
    for yes, no in pairs:
        meaning = f"{yes} is {_MEANINGS.get(one, one)}, {no} {_MEANINGS.get(other, other)}"
        given, missing = {one: yes, other: no}, {}
        if rest := [code for code in sorted(tally) if code not in (yes, no)]:
            meaning += f", and {', '.join(rest)} neither"
            given |= {
                key: ";".join([*codes.listed(getattr(settings, key)), *rest]) for key in third
            }
            missing = {} if third else dict(_missing(role, rest, settings).missing)
        answers.append(Answer(meaning, settings=given, missing=missing))
    if not rarer:
        meanings = {key: f"{commonest} is {_MEANINGS.get(key, key)}" for key in (one, other)}
        answers = [Answer(text, settings={key: commonest}) for key, text in meanings.items()]
    # Programs also number words in the order of the alphabet, which makes 1 negative.
    is_rare = tally.keys() == {"1", "2"} and 2 * tally["1"] < tally["2"]
    is_clear = role != "scar" and "neg" not in title.lower()
    is_clear &= tally.keys() == {"0", "1"} or is_rare
    if role != "scar" and len(tally) > 2 and all(map(str.isdecimal, tally)):
        answers.append(Answer("they are sizes in mm after all", settings={"measure": "mm"}))
    held, rows = ", ".join(sorted(tally)), ", ".join(f"{tally[c]:,}" for c in sorted(tally))
    cause = (
        f"it holds only {held} (in {rows} rows), which look like codes. What does each code mean?"
    )
    return Question(cause, role, code="codes", answers=answers, is_clear=is_clear)


def _missing(role: str, texts: Sequence[str], settings: Settings) -> Answer:
    """Return the answer that adds ``texts`` to a role's missing-value codes."""
    every = ";".join([*codes.listed(settings.missing.get(role)), *texts])
    quoted = [text if isinstance(code_of(text), float) else shown(text) for text in texts]
    verb = "mean" if texts[1:] else "means"
    value = "no result" if role in ("result", "igra") else "no value"
    return Answer(f"{' and '.join(quoted)} {verb} {value}", missing={role: every})
