"""Reads CSV and other delimited text."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator
from io import StringIO
from itertools import islice
from pathlib import Path

from tbxl.inputs.layout.headings import is_usual
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.files import limits
from tbxl_workbook.importing.files.regular import RegularTab, Rows
from tbxl_workbook.importing.source import Source, Tab

# UTF-32 comes first, because its byte order mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# If two delimiters fit equally well, the first wins. The comma is last, because it may be a decimal
# mark.
_DELIMITERS = "\t;|,"
_SAMPLE_LINES = 60
_MOST_HEADINGS_CHECKED = 300
# Text with a number of characters between these two may use the fast reader. Longer text is checked
# against the limits before more memory is allocated.
_LONG, _LONGEST = 100_000, 100_000_000
_NUMBER = re.compile(r"\s*[+-]?[\d.,]*\d\s*(mm|%)?\s*")
_DECIMAL = re.compile(r"\s*\d+,\d+\s*(mm)?\s*")
_NAME_IT = "name its code page, as in --encoding cp1250, or save it as CSV UTF-8."


def read(path: Path, encoding: str | None) -> Source:
    """Read a delimited text file, detecting its encoding and delimiter."""
    content = path.read_bytes()
    text, remarks = _decoded(path.name, content, encoding or _declared(content))
    # Ctrl-Z ends the files of some older programs.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    stated = re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE)
    text = text[stated.end() :] if stated else text
    delimiter = stated[1] if stated else _delimiter(text)
    if _LONG < len(text) < _LONGEST and (regular := Rows.of(text, delimiter)):
        limits.check_extent(path.name, len(regular), regular.width, len(regular) * regular.width)
        return Source([RegularTab(path.name, regular)], remarks=remarks)
    lines = max(text.count("\n"), text.count("\r")) + (not text.endswith(("\n", "\r")))
    limits.check_extent(path.name, lines, 0, lines + text.count(delimiter))
    rows = list(_rows(path.name, text, delimiter))
    limits.check_extent(path.name, 0, max(map(len, rows), default=0), 0)
    _check_ending(path.name, text, rows)
    return Source([Tab(rows, place=path.name, is_delimited=True)], remarks=remarks)


def known_encoding(name: str) -> str:
    """Return the name of an encoding. Raise `Refused` if Python does not know it."""
    try:
        b"a".decode(name, "ignore")
    except LookupError as error:
        raise Refused(
            f'--encoding "{name}" is unknown. Give one such as cp1252, cp1251 or mac-roman.'
        ) from error
    return name


def other_content(start: bytes) -> str:
    """Describe what a file holds, from its first bytes. Return "" if it may be delimited text."""
    text = start.decode(_declared(start) or "latin-1", "ignore").lstrip("\ufeff \t\r\n").lower()
    if text.startswith("%pdf"):
        return "a PDF document"
    if re.match(r"<(\?xml|!doctype|html|table|head|meta)|mime-version", text):
        return "a web page or XML"
    return "binary data" if re.search(r"[\x00-\x08]", text) else ""


def _declared(content: bytes) -> str | None:
    """Return the encoding shown by a byte order mark or by the zero bytes of UTF-16, or None."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:1000:2], content[1:1000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 3 > 10 * low.count(0):
            return encoding
    return None


def _decoded(place: str, content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Return the decoded text, and a remark if the encoding was guessed."""
    try:
        return content.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        fault = error
    # A file with some valid UTF-8 mixes encodings, so cp1252 would give one name two spellings.
    if not encoding and not re.search(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]", content):
        remark = f"The text is read as Western European (cp1252). If names look wrong, {_NAME_IT}"
        # Western text never has the five bytes that cp1252 lacks.
        if not re.search(rb"[\x81\x8d\x8f\x90\x9d]", content):
            return content.decode("cp1252"), [remark]
    line = content[: fault.start].decode(encoding or "utf-8", "ignore").count("\n") + 1
    raise Refused(
        f"{place}, row {line}, has the byte {content[fault.start]:#04x}, which is not "
        f"{encoding or 'UTF-8'}. If the file is whole, and in one encoding, {_NAME_IT}"
    )


def _delimiter(text: str) -> str:
    """Choose the delimiter that gives the most known headings and numbers in the first lines."""
    sample = list(islice(StringIO(text[:100_000], newline=""), _SAMPLE_LINES))

    def score(delimiter: str) -> tuple[int, bool]:
        cells = [cell for row in _reader(sample, delimiter, strict=False) for cell in row]
        headings = sum(is_usual(cell) for cell in cells[:_MOST_HEADINGS_CHECKED] if len(cell) < 100)
        numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)
        return headings + numbers, len(cells) > len(sample)

    # A single column may have decimal commas.
    splits = any("," in line and not _DECIMAL.fullmatch(line) for line in sample)
    return max(_DELIMITERS if splits else _DELIMITERS[:-1], key=score)


def _reader(lines: Iterable[str], delimiter: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _rows(place: str, text: str, delimiter: str) -> Iterator[list[str]]:
    # Equal cells share one string, to save memory.
    seen: dict[str, str] = {}
    # Spaces after a closing quote are harmless, but the strict reader would stop at them.
    if '" ' in text:
        text = re.sub(rf'(?<=[^"])" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    count = 0
    try:
        for row in _reader(StringIO(text.replace("\r\r\n", "\n"), newline=""), delimiter, True):
            count += 1
            yield list(map(seen.setdefault, row, row))
    except csv.Error as error:
        raise Refused(
            f'{place}, row {count + 1}, has a quotation mark (") that is not closed where its '
            "cell ends. Remove it, or close it."
        ) from error


def _check_ending(place: str, text: str, rows: list[list[str]]) -> None:
    """Raise `Refused` if the file seems truncated: it ends within a row, after complete rows."""
    widths = {len(row) for row in rows[-20:-1]}
    unfinished = len(rows) > 2 and not text.endswith(("\n", "\r")) and len(widths) == 1
    if unfinished and len(rows[-1]) < min(widths) and any(map(_NUMBER.fullmatch, rows[-1])):
        raise Refused(
            f"{place} ends in the middle of row {len(rows)}, so it may be truncated. Copy it "
            "again; or if it is whole, complete that row."
        )
