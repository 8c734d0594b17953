"""The parts of a document: headings, paragraphs, tables with their footnotes, and figures."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from tbxl.core.notes import Note, translated
from tbxl.core.text import folded, with_minus_signs
from tbxl.report import paper
from tbxl.report.document.plots import Forest, Graph, Plot
from tbxl.wording import document as say
from tbxl.wording import headings


@dataclass(frozen=True)
class Heading:
    """The title of a section, at level 1 or 2."""

    text: str
    level: int = 1


@dataclass(frozen=True, eq=False)
class PrintedTable:
    """A table with its caption. The first line has the headings and the whole table's notes."""

    caption: str
    lines: Sequence[paper.Line]

    @cached_property
    def marks(self) -> dict[Note, str]:
        """Each footnote, with its letter. The one that explains the star needs none."""
        notes = list(dict.fromkeys(note for line in self.lines for note in line.notes))
        lettered = [note for note in notes if note != headings.STARRED()]
        marks = {note: paper.letter(place) for place, note in enumerate(lettered)}
        return marks | {note: "" for note in notes if note not in marks}

    @cached_property
    def rows(self) -> list[list[str]]:
        """The cells of each line, without the columns that have nothing under their heading."""
        width = max(len(line.cells) for line in self.lines)
        rows = [[*line.cells, *[""] * (width - len(line.cells))] for line in self.lines]
        kept = [0, *(at for at in range(1, width) if any(r[at] not in ("", "–") for r in rows[1:]))]
        return [[row[at] for at in kept] for row in rows]

    def marks_on(self, line: paper.Line) -> str:
        """Return the letters of a line's footnotes."""
        return ",".join(sorted(filter(None, {self.marks[note] for note in line.notes})))

    def is_indented(self, place: int) -> bool:
        """Tell whether a line is indented, because it is under the line that names its grouping."""
        for line in reversed(self.lines[: place + 1]):
            if line.style == paper.TOTAL or line.is_of_all:
                return (
                    line is not self.lines[place] and not any(line.wide[:1]) and not line.is_of_all
                )
        return False


Exhibit = PrintedTable | Plot


@dataclass(frozen=True)
class Paragraph:
    """Sentences, and the tables and figures that are cited at their end."""

    sentences: Sequence[str]
    cites: Sequence[Exhibit] = ()

    @property
    def citations(self) -> list[tuple[str, Exhibit]]:
        """The cited tables and figures, each with the punctuation that comes before it.

        Three or more of one kind are cited as a range.
        """
        citations: list[tuple[str, Exhibit]] = []
        for _, alike in groupby(self.cites, lambda each: isinstance(each, PrintedTable)):
            first, *others = alike
            citations.append((", " if citations else " (", first))
            if others:
                citations.append(("–" if len(others) > 1 else ", ", others[-1]))
        return citations


@dataclass(frozen=True)
class Bullets:
    """A list, with one note to an item."""

    notes: Sequence[str]


Part = Heading | Paragraph | Bullets | Exhibit


@dataclass
class Contribution:
    """What one kind of data adds to each section of a document."""

    summary: list[Part] = field(default_factory=list)
    methods: list[Part] = field(default_factory=list)
    results: list[Part] = field(default_factory=list)
    limitations: list[Part] = field(default_factory=list)
    annex: list[Part] = field(default_factory=list)


@dataclass(frozen=True)
class Document:
    """A whole document. Its texts are notes, which `say` translates into its language."""

    title: str
    source: str
    language: str
    parts: Sequence[Part]

    @classmethod
    def of(
        cls, contributions: Sequence[Contribution], title: str, source: str, language: str
    ) -> "Document":
        """Put the sections in order. One that nothing contributes to is left out."""
        sections = {
            "summary": say.SUMMARY(),
            "methods": headings.METHODS(),
            "results": say.RESULTS(),
            "limitations": headings.LIMITATIONS(),
            "annex": say.ANNEX(),
        }
        parts: list[Part] = []
        for name, heading in sections.items():
            if own := [part for each in contributions for part in getattr(each, name)]:
                parts += [Heading(heading), *own]
        return cls(title, source, language, parts)

    def say(self, text: str) -> str:
        """Return a note in the document's language."""
        return translated(text, self.language)

    def joined(self, sentences: Iterable[str]) -> str:
        """Return sentences as one text, in the document's language."""
        return with_minus_signs(" ".join(map(self.say, sentences)))

    @cached_property
    def numbers(self) -> dict[Exhibit, tuple[Note, int]]:
        """The word and the number of each table and figure, as in Table 2."""
        tables = [part for part in self.parts if isinstance(part, PrintedTable)]
        numbers: dict[Exhibit, tuple[Note, int]] = {}
        for word, exhibits in ((say.TABLE(), tables), (say.FIGURE(), self.plots)):
            numbers |= {each: (word, number) for number, each in enumerate(exhibits, 1)}
        return numbers

    @property
    def plots(self) -> list[Plot]:
        """The figures, in order."""
        return [part for part in self.parts if isinstance(part, Graph | Forest)]

    @property
    def named_plots(self) -> dict[str, Plot]:
        """The figures by names such as "figure-2-risk-by-sex", valid for a file on any system."""
        words = (re.findall("[a-z0-9]+", folded(plot.name)[:50]) for plot in self.plots)
        names = ("-".join(["figure", str(number), *own]) for number, own in enumerate(words, 1))
        return dict(zip(names, self.plots, strict=True))


def introduced(sentences: Sequence[str], *exhibits: Exhibit | None) -> list[Part]:
    """Return a paragraph and the tables and figures that it cites, or nothing if there are none."""
    shown = [each for each in exhibits if each]
    return [Paragraph(sentences, shown), *shown] if shown else []


def under(heading: str, parts: Sequence[Part]) -> list[Part]:
    """Return parts under a heading of the second level, or nothing if there are none."""
    return [Heading(heading, 2), *parts] if parts else []
