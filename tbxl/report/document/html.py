"""A document as HTML, for a notebook."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape

from tbxl.report import paper
from tbxl.report.document import drawing
from tbxl.report.document.parts import Bullets, Document, Exhibit, Heading, Paragraph, PrintedTable
from tbxl.report.document.plots import Plot

_DPI = 100
_LOOKS = {paper.TOTAL: "font-weight:bold", paper.DOUBTFUL: "font-style:italic"}


def page(document: Document) -> str:
    """Return the whole document, with its figures inside it."""
    pieces = [f"<h1>{escape(document.say(document.title))}</h1>"]
    for part in document.parts:
        if isinstance(part, Heading):
            tag = f"h{part.level + 1}"
            pieces.append(f"<{tag}>{escape(document.say(part.text))}</{tag}>")
        elif isinstance(part, Paragraph):
            pieces.append(f"<p>{escape(_text(document, part))}</p>")
        elif isinstance(part, Bullets):
            items = "".join(f"<li>{escape(document.say(note))}</li>" for note in part.notes)
            pieces.append(f"<ul>{items}</ul>")
        elif isinstance(part, PrintedTable):
            pieces += _table(document, part)
        else:
            pieces.append(_figure(document, part))
    # These classes stop Jupyter from reading the text between two dollar signs as a formula.
    start = f'<div lang="{document.language}" class="tex2jax_ignore mathjax_ignore">'
    return "\n".join([start, *pieces, "</div>"])


def _text(document: Document, paragraph: Paragraph) -> str:
    """Return a paragraph's text, with its citations before the last full stop."""
    text = document.joined(paragraph.sentences)
    cited = "".join(before + _name(document, each) for before, each in paragraph.citations)
    return f"{text.removesuffix('.')}{cited})." if cited else text


def _name(document: Document, exhibit: Exhibit) -> str:
    """Return the name of a table or a figure, such as "Table 2"."""
    word, number = document.numbers[exhibit]
    return f"{document.say(word)} {number}"


def _caption(document: Document, exhibit: Exhibit) -> str:
    return f"<b>{_name(document, exhibit)}.</b> {escape(document.say(exhibit.caption))}"


def _table(document: Document, table: PrintedTable) -> Iterator[str]:
    yield f'<table><caption style="text-align:left">{_caption(document, table)}</caption>'
    for line, row in zip(table.lines, table.rows, strict=True):
        tag = "th" if line.style == paper.HEADING else "td"
        label, *cells = (escape(document.say(cell)) for cell in row)
        first = f'<{tag} style="text-align:left">{label}<sup>{table.marks_on(line)}</sup></{tag}>'
        others = "".join(f"<{tag}>{cell}</{tag}>" for cell in cells)
        yield f'<tr style="{_LOOKS.get(line.style, "")}">{first}{others}</tr>'
    yield "</table>"
    for note, mark in table.marks.items():
        yield f"<div><small><sup>{mark}</sup> {escape(document.say(note))}</small></div>"


def _figure(document: Document, plot: Plot) -> str:
    picture = b64encode(drawing.saved(drawing.draw(plot, document.say), "png", _DPI)).decode()
    image = f'<img src="data:image/png;base64,{picture}" alt="{_name(document, plot)}">'
    return f"<figure>{image}<figcaption>{_caption(document, plot)}</figcaption></figure>"
