"""Opens a file with the reader for its format, which is detected from its contents."""

import zipfile
from importlib import import_module
from pathlib import Path

from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.files import limits, text
from tbxl_workbook.importing.source import Source

# Each format has a name and its extensions, the usual one first. The key is the module that reads
# it, except for the formats that the module `labelled` reads.
_FORMATS = {
    "text": ("text", ".csv", ".tsv", ".txt"),
    "xlsx": ("an Excel workbook", ".xlsx", ".xlsm"),
    "xls": ("an Excel 97-2003 workbook", ".xls"),
    "ods": ("an OpenDocument spreadsheet", ".ods"),
    "stata": ("a Stata file", ".dta"),
    "spss": ("an SPSS file", ".sav", ".zsav"),
    "sas": ("a SAS transport file", ".xpt"),
}
_LABELLED = ("stata", "spss", "sas")
_SAVE_AS = "Open it in the program that made it, and save it as .xlsx or CSV."


def open_file(path: Path, encoding: str | None = None) -> Source:
    """Read a file of any supported format. Raise `Refused` if it cannot be read."""
    try:
        limits.check_size(path.name, path.stat().st_size)
        held = _format_of(path)
        _check_extension(path, held)
        reader = import_module(f"{__name__}.{'labelled' if held in _LABELLED else held}")
        source: Source = reader.read(path, encoding and text.known_encoding(encoding))
    except Refused:
        raise
    except MemoryError as error:
        raise Refused(
            f"{path.name} is too large for this computer's memory. Save the columns that are "
            "needed as CSV."
        ) from error
    # Each library has its own errors for a broken file, and some can raise any exception.
    except Exception as error:
        raise _unreadable(path, error) from error
    if not source.tabs:
        raise Refused(f"{path.name} has no sheet of cells. Give a file with headings and data.")
    return source


def _unreadable(path: Path, error: Exception) -> Refused:
    """Return the refusal that explains why a file could not be read."""
    if path.is_dir():
        return Refused(f"{path} is a folder. Choose a file inside it.")
    if isinstance(error, PermissionError):
        return Refused(f"{path} cannot be read. If it is open in another program, close it.")
    if isinstance(error, OSError) and error.filename:
        return Refused(f"{path} cannot be read: {error.strerror}. Check its name.")
    return Refused(
        f"{path.name} is truncated or damaged ({str(error)[:120]}). Copy it again from where it "
        "came, or save it again."
    )


def _format_of(path: Path) -> str:
    """Detect a file's format from its first bytes, and return its key in `_FORMATS`."""
    with path.open("rb") as file:
        start = file.read(4096)
    if not start:
        raise Refused(f"{path.name} is empty. Give a file with headings and data.")
    if start.startswith(b"PK\x03\x04"):
        return _format_of_archive(path)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        # Excel keeps an encrypted .xlsx in the older container.
        if "EncryptedPackage".encode("utf-16-le") in path.read_bytes():
            raise limits.encrypted(path.name)
        return "xls"
    if start[8:17] == b"ENCRYPTED":
        raise limits.encrypted(path.name)
    if start.startswith((b"$FL2", b"$FL3")):
        return "spss"
    if start.startswith(b"HEADER RECORD*******LIB"):
        # Its records have 80 bytes each, and nothing else shows that it was cut short.
        if path.stat().st_size % 80:
            raise EOFError("it ends within a record")
        return "sas"
    # Before version 13, a Stata file begins with its release, its byte order, and a 1.
    is_old_stata = 104 <= start[0] <= 115 and start[1:3] in (b"\x01\x01", b"\x02\x01")
    if is_old_stata or start.startswith(b"<stata_dta>"):
        return "stata"
    if other := text.other_content(start):
        raise Refused(f"{path.name} holds {other}, which tbxl does not read. {_SAVE_AS}")
    return "text"


def _format_of_archive(path: Path) -> str:
    """Return "ods" or "xlsx" for a zip archive. Raise `Refused` if it is neither."""
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        limits.check_unpacked(path.name, path.stat().st_size, sum(p.file_size for p in parts))
        names = archive.namelist()
        if any(part.flag_bits & 1 for part in parts) or "encrypted-package" in names:
            raise limits.encrypted(path.name)
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise limits.encrypted(path.name)
            return "ods"
    if "xl/workbook.bin" in names:
        raise Refused(f"{path.name} is a binary workbook, which tbxl does not read. {_SAVE_AS}")
    if not any(name.startswith("xl/") for name in names):
        raise Refused(
            f"{path.name} is a zip archive or a document, not a workbook. Unpack it, or give the "
            "file that holds the data."
        )
    return "xlsx"


def _check_extension(path: Path, held: str) -> None:
    """Raise `Refused` if a file's extension belongs to another format than its contents."""
    name, *extensions = _FORMATS[held]
    suffix = path.suffix.lower()
    if suffix not in extensions and any(suffix in listed for listed in _FORMATS.values()):
        raise Refused(
            f"{path.name} is named {suffix}, but holds {name}. End its name with {extensions[0]}."
        )
