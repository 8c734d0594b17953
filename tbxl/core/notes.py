"""Sentences and labels that are declared once, with a code, a severity and their wording."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache
from numbers import Real
from string import Formatter
from typing import Any

# From a translation of `NUMBER`, this captures the thousands separator, the decimal separator
# and any space before "%".
SIGNS = re.compile(r"1(\D?)234(\D)5(\D?)%")


class Severity(IntEnum):
    """How much a note matters. ``DOUBTFUL`` means "do not quote this number"."""

    REMARK = 1
    WARNING = 2
    DOUBTFUL = 3


@dataclass(frozen=True, eq=False)
class Wording:
    """The declaration of a note. Call it with the values of its fields to get a `Note`."""

    code: str
    severity: Severity
    text: str

    def __call__(self, **values: Any) -> "Note":
        return Note(self, values)

    def filled(self, language: str, values: Mapping[str, Any]) -> str:
        """Return the text in a language, with its fields filled in from ``values``."""
        text = self.in_language(language)
        if "subjects" in values:
            # The first letter becomes lower case, except in an abbreviation such as "BCG".
            is_plain_word = text[1:2].islower() or text[1:2] == " "
            start = text[:1].lower() if is_plain_word else text[:1]
            text = _ABOUT.in_language(language) + start + text[1:]
        if language == "en" and {list, tuple}.isdisjoint(map(type, values.values())):
            # This gives the same result ten times as fast, and a report has a thousand such notes.
            text = text.format_map(values)
        else:
            text = _Local(language).vformat(text, (), values)
        return DOUBTFUL.in_language(language) + text if self.severity is Severity.DOUBTFUL else text

    def in_language(self, language: str) -> str:
        """Return the text with its fields unfilled, in English if there is no translation."""
        return self.text if language == "en" else _texts(language).get(self.code) or self.text


class Note(str):
    """English text that also carries its `code`, its `severity` and its translations.

    >>> few = Wording("few", Severity.DOUBTFUL, "{p:.1%}.")(p=0.015)
    >>> print(few, few.code, few.is_doubtful)
    Doubtful: 1.5%. few True
    """

    wording: Wording
    values: Mapping[str, Any]

    def __new__(cls, wording: Wording, values: Mapping[str, Any]) -> "Note":
        note = super().__new__(cls, wording.filled("en", values))
        note.wording, note.values = wording, values
        return note

    def __reduce__(self) -> tuple[Any, ...]:
        return Note, (self.wording, self.values)

    @property
    def code(self) -> str:
        return self.wording.code

    @property
    def key(self) -> str:
        """A text that identifies the note's content, ignoring any subjects added by `about`."""
        return f"{self.code} {[f'{k} {v}' for k, v in self.values.items() if k != 'subjects']}"

    @property
    def severity(self) -> Severity:
        return self.wording.severity

    @property
    def is_doubtful(self) -> bool:
        return self.severity is Severity.DOUBTFUL

    @property
    def parts(self) -> tuple["Note", ...]:
        """The notes that `joined` combined into this one, or else this note alone."""
        return self.values.get("parts", (self,))  # type: ignore[no-any-return]

    def as_remark(self) -> "Note":
        """Return the same note as a remark, for use where it does not refer to an estimate."""
        return replace(self.wording, severity=Severity.REMARK)(**self.values)

    def about(self, subjects: Sequence[str]) -> "Note":
        """Return the same note, prefixed with the names of the things that it applies to."""
        return self.wording(**self.values, subjects=list(subjects))


# Every declaration, by its code.
WORDINGS: dict[str, Wording] = {}


def remark(code: str, text: str) -> Wording:
    """Declare a label, or a sentence that says what was done."""
    return _declare(code, Severity.REMARK, text)


def warning(code: str, text: str) -> Wording:
    """Declare a caution to keep in mind when interpreting a number."""
    return _declare(code, Severity.WARNING, text)


def doubt(code: str, text: str) -> Wording:
    """Declare a reason not to quote a number. Its text follows "Doubtful: "."""
    return _declare(code, Severity.DOUBTFUL, text)


def languages() -> tuple[str, ...]:
    """Return the codes of the available languages, with English first."""
    from tbxl.core._translated import LANGUAGES

    return "en", *LANGUAGES


def translated(text: str, language: str) -> str:
    """Translate a note into one of the `languages`.

    Other text, such as a user's label, is returned unchanged.
    """
    if language == "en" or not isinstance(text, Note):
        return text
    return text.wording.filled(language, text.values)


def is_doubt(text: object) -> bool:
    """Tell whether a text is a doubtful note, or has a part that is one.

    A note that is read back from a cell is plain text, so it is recognised by its first word.
    """
    if isinstance(text, Note):
        return any(part.is_doubtful for part in text.parts)
    return str(text).startswith(DOUBTFUL.text)


def joined(texts: Iterable[str]) -> Note:
    """Join several notes into one, with the most severe first."""
    notes = (text if isinstance(text, Note) else _plain("{text}")(text=text) for text in texts)
    return in_order(sorted(notes, key=lambda note: -note.severity))


def from_text(text: str) -> Note:
    """Convert text that was read back from a cell to a note. It cannot be translated."""
    if text.startswith(DOUBTFUL.text):
        return replace(_plain("{text}"), severity=Severity.DOUBTFUL)(
            text=text.removeprefix(DOUBTFUL.text)
        )
    return _plain("{text}")(text=text)


def in_order(notes: Iterable[Note]) -> Note:
    """Join several notes into one, in the order given."""
    return _plain("{parts}")(parts=tuple(notes))


def in_a_row(one: str, other: str) -> Note:
    """Concatenate two phrases with no separator. Each must include its own space or comma."""
    return _plain("{one}{other}")(one=one, other=other)


def figure(value: float, form: str) -> Note:
    """Return a note that writes a number in each language's style. ``form`` is as in `format`."""
    return _plain(f"{{value:{form}}}")(value=value)


@cache
def _plain(text: str) -> Wording:
    """Return a wording that is not registered and has no translation of its own."""
    return Wording("text", Severity.REMARK, text)


@cache
def _texts(language: str) -> dict[str, str]:
    """Return the translations into a language, by the code of each note."""
    from tbxl.core._translated import LANGUAGES, TEXTS

    return {code: texts[LANGUAGES.index(language)] for code, texts in TEXTS.items()}


def _declare(code: str, severity: Severity, text: str) -> Wording:
    if code in WORDINGS:
        raise ValueError(f"the note {code} is declared twice")
    WORDINGS[code] = Wording(code, severity, text)
    return WORDINGS[code]


DOUBTFUL = remark("before_a_doubt", "Doubtful: ")
NUMBER = remark("how_a_number_is_written", "1,234.5%")
_ABOUT = remark("before_a_note", "{subjects}: ")
_AND = remark("last_of_a_list", " and ")


class _Local(Formatter):
    """A formatter for one language. It joins a list with "and", and a tuple with spaces."""

    def __init__(self, language: str) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, tuple):
            return " ".join(self.format_field(each, format_spec) for each in value)
        if isinstance(value, list):
            *first, last = (self.format_field(each, format_spec) for each in value)
            return ", ".join(first) + _AND.in_language(self.language) + last if first else last
        if isinstance(value, str):
            return format(translated(value, self.language), format_spec)
        text = format(value, format_spec)
        if self.language == "en" or not isinstance(value, Real):
            return text
        ((thousands, decimals, space),) = SIGNS.findall(NUMBER.in_language(self.language))
        return text.translate({ord(","): thousands, ord("."): decimals, ord("%"): f"{space}%"})
