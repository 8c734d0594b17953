"""What all spellings share."""

import re
import unicodedata

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-") | dict.fromkeys(map(ord, "\u200b\ufeff\u00ad"))
# Full-width forms alone: NFKC would also make area 1² into area 12.
_LOOK_ALIKES = _DASHES | {ord("’"): "'"} | {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}
_TOTAL = re.compile(
    r"((grand|sub|sous)[ -]?)?(totals?|totaux|totales?|totais|sum|somme|suma|soma)"
    r"( general| geral)?"
    r"|all ages|overall|ensemble|tous( les)? ages|todas las edades|todas as idades"
)


class Unreadable(Exception):
    """A cell that is not of the kind wanted. The text, if any, is the cause and remedy."""


def folded(text: str) -> str:
    """Text without case, accents or odd spaces and dashes."""
    if not text.isascii():
        # Decomposed, a footnote mark would become a digit: 12² is not 122.
        letters = unicodedata.normalize("NFKD", re.sub("[¹²³⁰-⁹¼-¾]", "^", text).translate(_DASHES))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(text.casefold().split())


def label_key(text: str) -> str:
    """What spellings of one label share. Accents stay, as they can tell two places apart."""
    key = unicodedata.normalize("NFC", text).translate(_LOOK_ALIKES).casefold()
    return key.rstrip(" .,;:") or text


def is_total(cell: object) -> bool:
    """Whether a cell heads a row or column of totals."""
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(folded(cell).strip(" :.*")))
