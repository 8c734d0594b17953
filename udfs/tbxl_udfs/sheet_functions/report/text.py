"""The Report's sentences and printed tables, laid out for blocks with a fixed height."""

import textwrap
from collections.abc import Iterable, Sequence
from itertools import accumulate

from tbxl.core.notes import Note
from tbxl.core.tables import Table
from tbxl.core.text import with_minus_signs
from tbxl.report import SurveyReport, paper
from tbxl.report.document.survey_plots import curve_names, people_label
from tbxl.report.figures import CURVES
from tbxl.wording import headings as say
from tbxl.wording.document import ANNEX
from tbxl.wording.reading import FILTER_IGNORED
from tbxl_udfs.cells import LONGEST_TEXT, Rows
from tbxl_udfs.sheet_functions.blocks import padded

# The characters that fit on a line: under the summary, in the column beside the tables, and in the
# column of the tables' labels.
_LETTERS_AT_TOP, LETTERS_BESIDE, _LETTERS_IN_LABEL = 88, 78, 50
# The rows that the first screen has for the warnings and their heading.
WARNING_ROWS = 12
# The lines of tables on the first printed page, on each later one, and on one of the Annex.
FIRST_PAGE, PAGE, ANNEX_PAGE = 14, 38, 52
_IN_ANNEX = ("participation", "crude", "adjusted", "by method")
# A heading at the foot of a page needs this many lines, including its own.
_FEWEST_LINES = 4
# Styles of a line, in addition to those of `paper`.
SECTION, OF_LIMITATIONS, FOOTNOTE = "section", "limitations", "footnote"
# Plain spaces are lost from the start of a stored value.
_INDENT = 3 * "\N{NO-BREAK SPACE}"
CELLS = ("Label", *(f"Cell {n}" for n in range(1, paper.WIDE_CELLS + 2)), "Marks")


def labels(report: SurveyReport, _: int) -> Table:
    """Return the Report's titles and chart labels by key, in the report's language."""
    level, has_sizes = 100 * report.settings.level, bool(report.histogram)
    unit = say.SPOTS() if report.measure == "spots" else say.IU_PER_ML()
    texts = {
        "Title": say.TITLE(),
        "How read": report.how_read or "",
        "Filter": FILTER_IGNORED(),
        "Estimates": say.ESTIMATES(level=level),
        "Warnings": say.WARNINGS(),
        "Methods": say.METHODS(),
        "Limitations": say.LIMITATIONS(),
        "Tables": say.FURTHER_TABLES(level=level),
        "No groups": say.CHART_NO_GROUPS(),
        "Prevalence": say.SHARE(),
        "Ratio": say.PREVALENCE_RATIO(),
        "People": people_label(report),
        "Estimate": say.ESTIMATE(),
        "Doubtful": say.UNSURE(),
        "Annex": ANNEX(),
        "Size": say.INDURATION() if has_sizes else unit,
        "Unit": "mm" if has_sizes else unit,
        "Distribution": say.CHART_SIZES() if has_sizes else say.CHART_RESPONSES(),
    }
    for key, column, name in zip(
        ("Mirror", "Infected", "Cross"), CURVES, curve_names(), strict=True
    ):
        texts[key] = name if any(people > 0 for people in report.histogram[column]) else ""
    if not has_sizes and not report.responses:
        texts |= dict.fromkeys(("People", "Size", "Unit"), "")
        texts["Distribution"] = say.CHART_NONE()
    return Table(("Key", "Text"), [[key, report.say(text)] for key, text in texts.items()])


def summary(report: SurveyReport, rows: int) -> Table:
    """Lay out the summary as one paragraph."""
    return _paragraph(report, report.summary, rows)


def methods(report: SurveyReport, rows: int) -> Table:
    """Lay out the description of the methods as one paragraph."""
    return _paragraph(report, report.methods, rows)


def limitations(report: SurveyReport, rows: int) -> Table:
    """Lay out the limitations as one paragraph."""
    return _paragraph(report, report.limitations, rows)


def first_warnings(report: SurveyReport, _: int) -> Table:
    """Lay out the warnings that fit whole on the first screen."""
    shown = _fitting(report)
    lines = _listed(report, say.WARNINGS(), report.warnings[:shown], _LETTERS_AT_TOP)
    if report.warnings[shown:]:
        lines.append([SECTION, report.say(say.MORE_BESIDE())])
    return Table(("Style", "Text"), lines)


def later_cautions(report: SurveyReport, rows: int) -> Table:
    """Lay out the other warnings, and the limitations."""
    others = report.warnings[_fitting(report) :]
    return cautions(report, rows, say.MORE_WARNINGS(), others, OF_LIMITATIONS)


def _fitting(report: SurveyReport) -> int:
    """Return how many warnings fit, with their heading and any line that points to more."""
    lengths = (len(wrapped(report, [("•", note)], _LETTERS_AT_TOP)) for note in report.warnings)
    totals = list(accumulate(lengths))
    if max(totals, default=0) < WARNING_ROWS:
        return len(totals)
    return sum(total < WARNING_ROWS - 1 for total in totals)


def cautions(
    report: SurveyReport, rows: int, title: Note, warnings: Sequence[Note], style: str
) -> Table:
    """Lay out warnings, and the limitations if they fit. If not, the sheet has them elsewhere.

    ``style`` is that of the heading of the limitations.
    """
    first = _listed(report, title, warnings, LETTERS_BESIDE) if warnings else []
    second = _listed(report, say.LIMITATIONS(), report.limitations, LETTERS_BESIDE, style)
    both = [*first, ["", ""], *second] if first else second
    lines = both if len(both) <= rows else within(rows, first, report.say(say.NO_ROOM()))
    return Table(("Style", "Text"), lines)


def _listed(
    report: SurveyReport, title: Note, notes: Sequence[Note], letters: int, style: str = SECTION
) -> Rows:
    """Return a title line, and then the lines of a bulleted list of notes."""
    return [[style, report.say(title)], *wrapped(report, (("•", n) for n in notes), letters)]


def main_tables(report: SurveyReport, rows: int) -> Table:
    """Lay out the tables of the Report."""
    tables = [lines for name, lines in report.paper_tables.items() if name not in _IN_ANNEX]
    return noted(report, tables, rows, FIRST_PAGE)


def annex_tables(report: SurveyReport, rows: int) -> Table:
    """Lay out participation, the other measures of comparison, and the other methods."""
    tables = [report.paper_tables[name] for name in _IN_ANNEX if name in report.paper_tables]
    return noted(report, tables, rows, ANNEX_PAGE, ANNEX_PAGE)


def noted(
    report: SurveyReport,
    tables: Iterable[Sequence[paper.Line]],
    rows: int,
    first_page: int,
    page: int = PAGE,
) -> Table:
    """Lay out tables one under another, each with its footnotes.

    ``first_page`` and ``page`` are the numbers of lines on the first page and on each later one.
    """
    lines = []
    for table in tables:
        marks = marks_of(report, table)
        footnotes = ((f"[{mark}]", note) for note, mark in marks.items())
        lines.append(["", ""])
        for style, label, *cells in of_cells(tabled(report, table, marks)).rows:
            lines.append([style, f"{label} [{cells[-1]}]" if cells[-1] else label, *cells])
        # Text cannot overflow into the formula cells beside it, so footnotes are wrapped to the
        # width of the labels' column.
        lines += wrapped(report, footnotes, _LETTERS_IN_LABEL, FOOTNOTE)
    paged = _paged(lines[1:], first_page, page)
    return of_cells(within(rows, paged, report.say(say.CUT_SHORT())))


def _paged(lines: Rows, first_page: int, page: int) -> Rows:
    """Adjust the lines for page breaks.

    A heading near the foot of a page moves to the next page. A table that continues on a new page
    repeats its headings.
    """
    paged: Rows = []
    above: Rows = []
    for line in lines:
        left = (first_page - len(paged)) % page
        has_figures = len(line) > 2
        is_subheading = line[0] == paper.TOTAL and not line[2]
        if line[0] == paper.HEADING:
            if left < _FEWEST_LINES:
                paged += [["", ""]] * left
            above = [line]
        elif has_figures and not left:
            paged += above[:1] if is_subheading else above
        if is_subheading:
            above = [above[0], line]
        paged.append(line)
    return paged


def _paragraph(report: SurveyReport, sentences: Sequence[Note], rows: int) -> Table:
    """Split a paragraph into pieces that each fit in a cell. The sheet joins them again."""
    text = with_minus_signs(" ".join(map(report.say, sentences)))
    no_room = f" ... {report.say(say.NO_ROOM())}"
    pieces = textwrap.wrap(
        text, LONGEST_TEXT, max_lines=rows, placeholder=no_room, break_on_hyphens=False
    )
    return Table(("Text",), [[piece] for piece in pieces])


def wrapped(
    report: SurveyReport, notes: Iterable[tuple[str, Note]], letters: int, style: str = paper.PLAIN
) -> Rows:
    """Wrap the notes, each after its mark, and return the style and text of each line."""
    return [
        [paper.DOUBTFUL if note.is_doubtful else style, line]
        for mark, note in notes
        for line in textwrap.wrap(f"{mark} {report.say(note)}", letters, subsequent_indent=_INDENT)
    ]


def tabled(report: SurveyReport, lines: Iterable[paper.Line], marks: dict[Note, str]) -> Rows:
    """Return a row for each line of a table: its style, its cells and its footnote marks."""
    laid_out: Rows = []
    for line in lines:
        if line.style == paper.HEADING and laid_out:
            laid_out.append(["", ""])
        own = ",".join(marks[note] for note in line.notes if note in marks)
        laid_out.append([line.style, *map(report.say, line.cells), own])
    return laid_out


def within(rows: int, lines: Rows, otherwise: str) -> Rows:
    """Cut the lines to ``rows``. If any are lost, the last line shows the text ``otherwise``."""
    return lines if len(lines) <= rows else [*lines[: rows - 1], [paper.DOUBTFUL, otherwise]]


def of_cells(lines: Rows) -> Table:
    """Return the lines as a table with the columns Style and `CELLS`."""
    return Table(("Style", *CELLS), padded(lines, len(lines), 1 + len(CELLS)))


def marks_of(report: SurveyReport, lines: Iterable[paper.Line]) -> dict[Note, str]:
    """Return the footnote letter of each note on these lines."""
    return {note: paper.letter(place) for place, note in enumerate(report.footnotes(lines))}
