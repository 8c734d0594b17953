"""Normalisation of typed text, so that different spellings can be compared."""

import re
import unicodedata
from functools import lru_cache

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-") | dict.fromkeys(map(ord, "\u200b\ufeff\u00ad"))
# Full-width forms are mapped here because NFKC would also turn area 1² into area 12.
_LOOK_ALIKES = _DASHES | {ord("’"): "'"} | {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}
# The marks for decimals, thousands and per cent, and those that set the direction of writing.
_ARABIC_MARKS = {0x66B: ".", 0x66C: " ", 0x66A: "%"} | dict.fromkeys((0x200E, 0x200F, 0x61C))


def folded(text: str) -> str:
    """Return text in lower case, without accents, and with standard spaces, dashes and digits."""
    if not text.isascii():
        # Footnote marks are replaced first, because NFKD would turn 12² into 122.
        letters = unicodedata.normalize("NFKD", re.sub("[¹²³⁰-⁹¼-¾]", "^", text).translate(_DASHES))
        text = "".join(c for c in letters if not unicodedata.combining(c))
        # Arabic-Indic and other digits become ASCII digits, since they mean the same numbers.
        text = re.sub(
            r"(?![0-9])\d", lambda digit: str(int(digit[0])), text.translate(_ARABIC_MARKS)
        )
    return " ".join(text.casefold().split())


@lru_cache(4096)
def label_key(text: str) -> str:
    """Return a key that is the same for different spellings of one label.

    Accents are kept, because two place names may differ only in an accent.
    """
    key = unicodedata.normalize("NFC", text).translate(_LOOK_ALIKES).casefold()
    return key.rstrip(" .,;:") or text


def shortened(text: str, letters: int) -> str:
    """Shorten text to at most ``letters`` characters by removing its middle.

    Both ends are kept, since long names often differ only at the end.
    """
    half = letters // 2
    return text if len(text) <= letters else f"{text[: half - 1]}…{text[-half:]}"


def printable(text: str) -> str:
    """Replace the control characters, which no XML file may hold, with a visible mark."""
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def label_text(cell: object) -> str:
    """Return a value as the label that the user sees: 1.0 is "1", and a blank is ""."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return " ".join(str(cell).removesuffix(" 00:00:00").split())


def with_minus_signs(text: str) -> str:
    """Replace the hyphen of each negative percentage with a true minus sign.

    Excel and Word may end a line after a hyphen, and the number would then look positive. Printed
    text keeps the hyphen, because some code pages have no minus sign.
    """
    return re.sub(r"(?<![^\s(])-(?=\d+[.,]\d+\s?%)", "\N{MINUS SIGN}", text)
