"""Where a workbook goes, and which program it is written for."""

import stat
import sys
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from tbxl_workbook.errors import Refused
from tbxl_workbook.model import Target
from tbxl_workbook.saving import save
from tbxl_workbook.writing.book import Book

WORD = ".docx"
_ADVICE = {
    Target.EXCEL: "live in Excel once you have run tbxl install excel",
    Target.LIBREOFFICE: "live in LibreOffice once you have run tbxl install libreoffice. To send "
    "it to others, add --no-records; for Excel, name it .xlsm",
    Target.LITE: "for Excel with the free add-in xlwings Lite. Fill it, and press Update results",
    Target.VALUES: "values only, to open anywhere. For live formulas, name it .xlsm (Excel) or "
    "add --for libreoffice",
}
_TO_SEND = "values only, with no one's record, to send to others"


@dataclass(frozen=True)
class Output:
    """The path of a workbook to write, and the program that it is for."""

    path: Path
    target: Target

    @classmethod
    def checked(
        cls, path: Path, program: str | None, force: bool, *sources: Path | None
    ) -> "Output":
        """Return the output for these options. Raise `Refused` early if it cannot be written."""
        suffix = path.suffix.lower()
        if suffix not in (".xlsx", ".xlsm"):
            raise Refused(
                f"{path}: end the name with .xlsx, or with .xlsm for live Excel formulas."
                + (" For a Word report, end it with .docx." if sources else "")
            )
        if suffix == ".xlsm" and program not in (None, Target.EXCEL):
            raise Refused(
                f"{path}: .xlsm is for Excel. With --for {program}, end the name with .xlsx."
            )
        if suffix == ".xlsx" and program == Target.EXCEL:
            raise Refused(f"{path}: live Excel formulas need macros, so end the name with .xlsm.")
        check_output(path, force, *sources)
        # Excel would show LibreOffice's formulas as errors, so they are the default on Linux alone.
        plain = Target.LIBREOFFICE if sys.platform == "linux" else Target.VALUES
        return cls(path, Target(program or (Target.EXCEL if suffix == ".xlsm" else plain)))

    def write(self, book: Book) -> str:
        """Save the workbook, and return the line that says what was written."""
        save(self.path, book.content())
        return self.done(book)

    def done(self, book: Book) -> str:
        """Return the line that says what was written."""
        return f"Wrote {self.path}: {_ADVICE[self.target] if book.keeps_records else _TO_SEND}."


def free_name(source: Path, word: str, *suffixes: str) -> Path:
    """Return a name such as "survey report (2).xlsx" beside ``source``, that no file has yet.

    It has the first of the ``suffixes``, and is free with each of them.
    """
    for number in count(1):
        stem = f"{source.stem} {word}" if number == 1 else f"{source.stem} {word} ({number})"
        paths = [source.with_name(stem + suffix) for suffix in suffixes]
        if not any(path.exists() for path in paths):
            break
    return paths[0]


def check_output(path: Path, force: bool, *sources: Path | None) -> None:
    """Raise `Refused` if the path is an input, cannot be replaced, or is in a missing folder."""
    for source in sources:
        if source and source.exists() and path.exists() and path.samefile(source):
            raise Refused(
                f"{path} is the input, which tbxl never writes over. Choose another name."
            )
    check_free(path, force)
    if not path.parent.is_dir():
        raise Refused(f"There is no folder {path.parent}. Make it, or choose another.")


def check_free(path: Path, force: bool) -> None:
    """Refuse a file that exists, unless ``force`` allows it and it can be replaced."""
    if not path.exists():
        return
    if not force:
        raise Refused(f"{path} exists. Choose another name, or add --force to replace it.")
    if path.is_dir():
        raise Refused(f"{path} is a folder. Choose another name.")
    # Check this explicitly, because a rename or an administrator can replace a read-only file.
    if not path.stat().st_mode & stat.S_IWUSR:
        raise Refused(f"{path} is read-only. Choose another name, or make it writable.")
    # Look for lock files, because only Windows stops a rename over an open file. In the name of
    # Word's lock file, "~$" replaces up to two letters of the file's name.
    is_word = path.suffix.lower() == WORD
    locks = [f"~${path.name[start:]}" for start in range(3 if is_word else 1)]
    for lock in map(path.with_name, (*locks, f".~lock.{path.name}#")):
        if lock.exists():
            raise Refused(
                f"{path} is open in {'Word' if is_word else 'Excel'} or LibreOffice. Close it, or "
                f"choose another name. If it is not open, delete {lock.name}."
            )
