"""The Report's sentences and printed tables, laid out for blocks of so many rows."""

import textwrap
from collections.abc import Iterable, Sequence
from string import ascii_lowercase

from tbxl.core.notes import Note
from tbxl.core.tables import Table
from tbxl.report import SurveyReport, paper
from tbxl.report.figures import CURVES
from tbxl.wording import headings as say
from tbxl_udfs.cells import LONGEST_TEXT

# What fits across the Report in its font, with some to spare for a wider one.
LETTERS_A_LINE = 132
CELLS = ("Label", *(f"Cell {n}" for n in range(1, paper.WIDE_CELLS + 2)), "Marks")


def labels(report: SurveyReport, _: int) -> Table:
    level, has_sizes = 100 * report.settings.level, bool(report.histogram)
    unit = say.SPOTS() if report.measure == "spots" else say.IU_PER_ML()
    texts = {
        "Title": say.TITLE(),
        "Estimates": say.ESTIMATES(level=level),
        "Warnings": say.WARNINGS(),
        "Methods": say.METHODS(),
        "Tables": say.FURTHER_TABLES(level=level),
        "Limitations": say.LIMITATIONS(),
        "Prevalence": say.SHARE(),
        "Ratio": say.PREVALENCE_RATIO(),
        "People": say.PEOPLE(),
        "Size": say.INDURATION() if has_sizes else unit,
        "Unit": "mm" if has_sizes else unit,
        "Distribution": say.CHART_SIZES() if has_sizes else say.CHART_RESPONSES(),
    }
    curves = say.MIRRORED(), say.MIXTURE_INFECTED(), say.MIXTURE_CROSS()
    for key, column, name in zip(("Mirror", "Infected", "Cross"), CURVES, curves, strict=True):
        texts[key] = name if any(people > 0 for people in report.histogram[column]) else ""
    if not has_sizes and not report.responses:
        texts |= dict.fromkeys(("Distribution", "People", "Size", "Unit"), "")
    return Table(("Key", "Text"), [[key, report.say(text)] for key, text in texts.items()])


def summary(report: SurveyReport, rows: int) -> Table:
    return _paragraph(report, report.summary, rows)


def methods(report: SurveyReport, rows: int) -> Table:
    return _paragraph(report, report.methods, rows)


def limitations(report: SurveyReport, rows: int) -> Table:
    return _paragraph(report, report.limitations, rows)


def warnings(report: SurveyReport, rows: int) -> Table:
    return _lines(report, (("•", note) for note in report.warnings), rows)


def table_notes(report: SurveyReport, rows: int) -> Table:
    return _lines(report, ((f"{mark}.", note) for note, mark in _marks(report).items()), rows)


def estimates(report: SurveyReport, rows: int) -> Table:
    return _tabled(report, report.paper_tables["estimates"], rows)


def tables(report: SurveyReport, rows: int) -> Table:
    """Every other table that applies, one under another."""
    lines: list[paper.Line] = []
    for name, table in report.paper_tables.items():
        if name != "estimates":
            lines += table
    return _tabled(report, lines, rows)


def _paragraph(report: SurveyReport, sentences: Sequence[Note], rows: int) -> Table:
    """Pieces that each fit a cell, for the sheet to join."""
    text = " ".join(map(report.say, sentences))
    no_room = f" ... {report.say(say.NO_ROOM())}"
    pieces = textwrap.wrap(
        text, LONGEST_TEXT, max_lines=rows, placeholder=no_room, break_on_hyphens=False
    )
    return Table(("Text",), [[piece] for piece in pieces])


def _lines(report: SurveyReport, notes: Iterable[tuple[str, Note]], rows: int) -> Table:
    lines = []
    for mark, note in notes:
        style = paper.DOUBTFUL if note.is_doubtful else paper.PLAIN
        text = f"{mark} {report.say(note)}"
        lines += [
            [style, line] for line in textwrap.wrap(text, LETTERS_A_LINE, subsequent_indent="   ")
        ]
    if len(lines) > rows:
        lines[rows - 1 :] = [[paper.DOUBTFUL, report.say(say.NO_ROOM())]]
    return Table(("Style", "Text"), lines)


def _tabled(report: SurveyReport, lines: Sequence[paper.Line], rows: int) -> Table:
    marks = _marks(report)
    laid_out: list[list[str]] = []
    for line in lines:
        if line.style == paper.HEADING and laid_out:
            laid_out.append([""] * (1 + len(CELLS)))
        own = ",".join(marks[note] for note in line.notes if note in marks)
        laid_out.append([line.style, *map(report.say, line.cells), own])
    if len(laid_out) > rows:
        cut_short = paper.Line(paper.DOUBTFUL, report.say(say.CUT_SHORT()))
        laid_out[rows - 1 :] = [[cut_short.style, *cut_short.cells, ""]]
    return Table(("Style", *CELLS), laid_out)


def _marks(report: SurveyReport) -> dict[Note, str]:
    """A letter for each note on a table."""
    notes = report.footnotes(line for table in report.paper_tables.values() for line in table)
    return {note: _letter(number) for number, note in enumerate(notes)}


def _letter(number: int) -> str:
    times, place = divmod(number, len(ascii_lowercase))
    return ascii_lowercase[place] + (str(times + 1) if times else "")
