"""Writes a document as a Word file. A user's text only ever becomes the text of a run."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from tbxl import __version__
from tbxl.core.text import printable
from tbxl.report import paper
from tbxl.report.document.drawing import WIDTH
from tbxl.report.document.parts import Bullets, Document, Exhibit, Heading, Paragraph, PrintedTable
from tbxl.report.document.plots import Plot
from tbxl_workbook.document import styles

# In points: the width of a letter or digit of a table, and the margins of a cell.
_LETTER, _CELL_MARGINS = 0.5 * styles.TABLE_POINTS, 9
_LEAST_LABEL_WIDTH = Pt(90)
# A table of up to _SHORT_TABLE rows is kept on one page. A longer table keeps _KEPT_ROWS rows
# together at each end.
_SHORT_TABLE, _KEPT_ROWS = 14, 3


def content(document: Document, picture: Callable[[Plot], bytes]) -> bytes:
    """Return the .docx file. ``picture`` gives each figure as a PNG."""
    return _WordWriter(document, picture).written()


class _WordWriter:
    """A writer of one document as a Word file."""

    def __init__(self, document: Document, picture: Callable[[Plot], bytes]) -> None:
        self._document, self._picture = document, picture
        self._file = styles.empty_file(document.language)
        # Look up the IDs once, because python-docx searches all the styles each time it gets a
        # name.
        self._style_ids = {style.name: style.style_id for style in self._file.styles}

    def written(self) -> bytes:
        """Write every part in order, and return the file."""
        self._add("Title", self._document.title)
        if self._document.source:
            self._add("Subtitle", self._document.source)
        is_after_table = False
        for part in self._document.parts:
            if isinstance(part, Heading):
                self._add(f"Heading {part.level}", part.text)
            elif isinstance(part, Paragraph):
                self._paragraph(part, is_after_table)
            elif isinstance(part, Bullets):
                for note in part.notes:
                    self._add("List Bullet", note)
            elif isinstance(part, PrintedTable):
                self._table(part)
            else:
                self._figure(part)
            is_after_table = isinstance(part, PrintedTable)
        _add_field(self._file.sections[0].footer.paragraphs[0], "PAGE", "1")
        self._set_properties()
        self._file.save(output := BytesIO())
        return output.getvalue()

    def _text(self, note: str) -> str:
        """Return text in the document's language, without unprintable characters."""
        return printable(self._document.say(note))

    def _add(self, style: str, text: str = "") -> WordParagraph:
        """Add a paragraph in the given style."""
        paragraph = self._file.add_paragraph(self._text(text))
        paragraph._p.style = self._style_ids[style]
        return paragraph

    def _paragraph(self, part: Paragraph, is_after_table: bool) -> None:
        text = self._document.joined(part.sentences)
        paragraph = self._add("Normal", text.removesuffix(".") if part.cites else text)
        if is_after_table:
            paragraph.paragraph_format.space_before = Pt(12)
        for before, exhibit in part.citations:
            word, number = self._document.numbers[exhibit]
            paragraph.add_run(before)
            # Use a cross-reference, so that the number updates if the user adds a table.
            _add_field(
                paragraph, rf"REF {self._bookmark(exhibit)} \h", f"{self._text(word)} {number}"
            )
        if part.cites:
            paragraph.add_run(").")
            paragraph.paragraph_format.keep_with_next = True

    def _bookmark(self, exhibit: Exhibit) -> str:
        return f"_Ref{100_001 + list(self._document.numbers).index(exhibit)}"

    def _caption(self, exhibit: Exhibit) -> WordParagraph:
        """Add a numbered caption, with a bookmark for cross-references."""
        word, number = self._document.numbers[exhibit]
        name, paragraph = self._bookmark(exhibit), self._add("Caption")
        identity = name.removeprefix("_Ref")
        paragraph._p.append(_element("w:bookmarkStart", id=identity, name=name))
        paragraph.add_run(f"{self._text(word)} ")
        _add_field(paragraph, rf"SEQ {self._text(word)} \* ARABIC", str(number))
        paragraph._p.append(_element("w:bookmarkEnd", id=identity))
        paragraph.add_run(f". {self._text(exhibit.caption)}")
        return paragraph

    def _figure(self, plot: Plot) -> None:
        run = self._add(styles.FIGURE).add_run()
        shape: Any = run.add_picture(BytesIO(self._picture(plot)), Inches(WIDTH))
        shape._inline.docPr.set("descr", self._text(plot.caption))
        self._caption(plot).paragraph_format.space_after = Pt(12)

    def _table(self, table: PrintedTable) -> None:
        self._caption(table).paragraph_format.keep_with_next = True
        rows = [[self._text(cell) for cell in row] for row in table.rows]
        widths = _widths(rows)
        grid: Any = self._file.add_table(0, len(widths))
        grid._tbl.tblStyle_val, grid.autofit = self._style_ids[styles.TABLE], False
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = width
        for place, cells in enumerate(rows):
            self._row(grid, table, place, cells, widths)
        grid._tbl.tr_lst[0].trPr.append(_element("w:tblHeader"))

        for count, (note, mark) in enumerate(table.marks.items(), 1):
            paragraph = self._add(styles.NOTE)
            paragraph.paragraph_format.keep_with_next = count < min(len(table.marks), _SHORT_TABLE)
            paragraph.add_run(mark).font.superscript = True
            paragraph.add_run(f" {self._text(note)}" if mark else self._text(note))

    def _row(
        self,
        grid: Any,
        table: PrintedTable,
        place: int,
        cells: Sequence[str],
        widths: Sequence[int],
    ) -> None:
        """Add a row as plain elements. Through python-docx's own objects it takes far longer."""
        line, is_kept = table.lines[place], _stays_with_next(table, place)
        label = styles.INDENTED if table.is_indented(place) else styles.LABEL
        row = _child(grid._tbl, "w:tr")
        _child(_child(row, "w:trPr"), "w:cantSplit")
        look = {paper.HEADING: "w:b", paper.TOTAL: "w:b", paper.DOUBTFUL: "w:i"}.get(line.style)
        for at, (text, width) in enumerate(zip(cells, widths, strict=True)):
            cell = _child(row, "w:tc")
            _child(_child(cell, "w:tcPr"), "w:tcW", w=str(round(width / Pt(0.05))), type="dxa")
            paragraph = _child(cell, "w:p")
            properties = _child(paragraph, "w:pPr")
            _child(properties, "w:pStyle", val=self._style_ids[styles.NUMBER if at else label])
            if is_kept:
                _child(properties, "w:keepNext")
            _add_run(paragraph, text, look)
            if at == 0 and (marks := table.marks_on(line)):
                _add_run(paragraph, f"\N{NO-BREAK SPACE}{marks}", "w:vertAlign", val="superscript")

    def _set_properties(self) -> None:
        properties = self._file.core_properties
        properties.title, properties.language = (
            self._text(self._document.title),
            self._document.language,
        )
        properties.author = properties.last_modified_by = ""
        properties.comments = f"Written by tbxl {__version__}"
        properties.created = properties.modified = datetime.now(UTC)


def _stays_with_next(table: PrintedTable, place: int) -> bool:
    """Tell whether a page must not end after this line of a table."""
    line, after = table.lines[place], len(table.lines) - 1 - place
    if not after:
        return bool(table.marks)
    is_title = line.style in (paper.HEADING, paper.TOTAL)
    return is_title or len(table.lines) <= _SHORT_TABLE or min(place, after) < _KEPT_ROWS


def _widths(rows: Sequence[Sequence[str]]) -> list[int]:
    """Return the column widths. Columns of numbers get what they need, and labels the rest."""
    needed = []
    for heading, *cells in list(zip(*rows, strict=True))[1:]:
        # A heading may take several lines, but a figure should stay on one.
        letters = max(
            *(1.15 * len(word) for word in heading.split(" ")), *(0.92 * len(c) for c in cells)
        )
        needed.append(int(Pt(_LETTER * letters + _CELL_MARGINS)))
    longest = Pt(_LETTER * max(len(row[0]) for row in rows) + 4 * _CELL_MARGINS)
    left = styles.TEXT_WIDTH - sum(needed)
    label = max(min(left, longest), min(_LEAST_LABEL_WIDTH, longest))
    scale = (styles.TEXT_WIDTH - label) / max(sum(needed), 1)
    return [label, *(int(width * scale) for width in needed)]


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})


def _child(parent: Any, tag: str, **attributes: str) -> Any:
    """Append a new XML element to ``parent``, and return it."""
    child = parent.makeelement(qn(tag), {qn(f"w:{name}"): v for name, v in attributes.items()})
    parent.append(child)
    return child


def _add_run(paragraph: Any, text: str, look: str | None, **attributes: str) -> None:
    run = _child(paragraph, "w:r")
    if look:
        _child(_child(run, "w:rPr"), look, **attributes)
    _child(run, "w:t").text = text


def _add_field(paragraph: WordParagraph, code: str, shown: str) -> None:
    """Add a field with its present value. ``code`` never holds a user's text."""
    field = _child(paragraph._p, "w:fldSimple", instr=f" {code} ")
    _add_run(field, shown, None)
