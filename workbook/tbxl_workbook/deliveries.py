"""What ``tbxl analyze`` writes: a workbook, a Word report, and a folder of figures."""

from argparse import Namespace
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from tbxl.inputs.settings import Settings
from tbxl_workbook.errors import Refused
from tbxl_workbook.model import Data, Target
from tbxl_workbook.output import WORD, Output, check_output
from tbxl_workbook.saving import save_all
from tbxl_workbook.sheets import FORMS
from tbxl_workbook.writing.book import Book
from tbxl_workbook.writing.formulas import is_number

NOTHING_WRITTEN = (
    "Add -o report.docx for a Word report, or -o report.xlsx for a workbook with the charts."
)
_IDENTIFY = "could identify them. Check this before you send the report to anyone."
_TO_ADD = (
    "the report to hand in. Add what only you know: the place and dates, how people were chosen "
    "and tested, ethics and funding"
)


@dataclass(frozen=True)
class Deliveries:
    """The outputs that the user asked for. An output is None if it is not wanted."""

    workbook: Output | None
    word: Path | None
    figures: Path | None
    force: bool

    @classmethod
    def checked(cls, options: Namespace) -> "Deliveries":
        """Return the requested outputs. Raise `Refused` early if one cannot be written."""
        path, word, workbook = options.output, options.word, None
        sources = options.input, *map(Path, options.earlier or ())
        if path and path.suffix.lower() == WORD:
            if options.program not in (None, Target.VALUES):
                raise Refused(f"{path}: --for is for a workbook. Leave it out for a Word report.")
            word = path
        elif path:
            is_live = options.program not in (None, Target.VALUES) or path.suffix.lower() == ".xlsm"
            if options.no_records and is_live:
                raise Refused(
                    "Formulas need the records. Use --no-records with --for values and .xlsx."
                )
            program = Target.VALUES if options.no_records else options.program
            workbook = Output.checked(path, program, options.force, *sources)
        if word:
            check_output(word, options.force, *sources)
        if options.figures:
            _check_folder(options.figures)
        return cls(workbook, word, options.figures, options.force)

    @property
    def target(self) -> Target:
        """The program that the workbook is calculated for."""
        return self.workbook.target if self.workbook else Target.VALUES

    @property
    def has_document(self) -> bool:
        """Whether the report to hand in is wanted, as a Word file or as its figures."""
        return bool(self.word or self.figures)

    def write(self, book: Book, filled: Mapping[str, Data], settings: Settings) -> list[str]:
        """Write all the files, or none of them. Return the lines that say so."""
        files: dict[Path, bytes] = {}
        is_for_others = self.has_document or (self.workbook and not book.keeps_records)
        lines = (
            list(_small_group_warnings(book, filled, settings.smallest_group))
            if is_for_others
            else []
        )
        if self.workbook:
            files[self.workbook.path] = book.content()
            lines.append(self.workbook.done(book))
        if self.has_document:
            lines += self._add_document(files, book, filled, settings)
        folder = self.figures if self.figures and not self.figures.exists() else None
        try:
            if folder:
                folder.mkdir()
            save_all(files)
        except OSError as error:
            raise Refused(f"{folder} cannot be made: {error.strerror}.") from error
        finally:
            if folder and folder.is_dir() and not any(folder.iterdir()):
                folder.rmdir()
        return lines

    def _add_document(
        self, files: dict[Path, bytes], book: Book, filled: Mapping[str, Data], settings: Settings
    ) -> list[str]:
        """Add the Word report and the figures to ``files``. Return the lines to print."""
        try:
            from tbxl_workbook.document import document_of
            from tbxl_workbook.document.files import figure_files, warnings_on, word_file

            document = document_of(book, filled, settings)
            figures = figure_files(document, self.figures, self.force) if self.figures else {}
            files |= ({self.word: word_file(document)} if self.word else {}) | figures
        except ImportError as error:
            raise Refused(
                f"The Word report and the figures need python-docx and matplotlib ({error}). "
                "Install tbxl again."
            ) from error
        lines = warnings_on(document)
        if self.figures and (stale := set(self.figures.glob("figure-*.*")) - figures.keys()):
            lines.append(
                f"Warning: {self.figures} also holds older figures, such as {min(stale).name}."
            )
        if self.word:
            lines.append(f"Wrote {self.word}: {_TO_ADD}.")
        if figures:
            lines.append(
                f"Wrote the figures in {self.figures}: {len(document.plots)}, as PNG and SVG."
            )
        elif self.figures:
            lines.append("Warning: these data give no figure, so --figures wrote nothing.")
        return lines


def _small_group_warnings(book: Book, filled: Mapping[str, Data], smallest: float) -> Iterator[str]:
    """Warn of small groups that cannot be withheld: the whole sample, or a row the user gave."""
    people = book.survey_report.participation["Analysed"][0] if book.survey_report else 0
    if 0 < people < smallest:
        yield f"Warning: the people analysed number only {people:g}, so the results {_IDENTIFY}"
    for key, data in filled.items():
        if any(is_number(n) and 0 < n < smallest for n in data.columns.get("tested", ())):
            yield (
                f"Warning: your own table on {FORMS[key].tab} is shown as you gave it, and a row "
                f"has fewer than {smallest:g} people. That {_IDENTIFY}"
            )


def _check_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise Refused(f"--figures {folder}: that is a file. Give a folder.")
    if not folder.parent.is_dir():
        raise Refused(f"There is no folder {folder.parent}. Make it, or choose another.")
