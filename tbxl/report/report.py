"""The result of a survey's analysis."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from tbxl.inputs.line_list import LineList
from tbxl.inputs.reader import Reading
from tbxl.inputs.settings import Settings
from tbxl.notes import Note, translated
from tbxl.report import adjustments, comparisons, figures, paper, prose, rounds, warnings
from tbxl.report.analysis import Analysis
from tbxl.report.people import People
from tbxl.tables import Table, aligned
from tbxl.wording import headings
from tbxl.wording.warnings import NONE_RAISED

if TYPE_CHECKING:
    import pandas

_WIDTH = 100


class Notes(tuple[Note, ...]):
    """Sentences, each with its code and severity. They print one to a line."""

    def __repr__(self) -> str:
        return "\n".join(self)

    def to_frame(self) -> "pandas.DataFrame":
        rows = [[note.code, note.severity.name.lower(), note] for note in self]
        return Table(("Code", "Severity", "Text"), rows).to_frame()


@dataclass(frozen=True, repr=False)
class SurveyReport:
    """All that the Report shows. A table that does not apply has no rows.

    Attributes
    ----------
    summary, warnings, methods : Notes
        What was found, what to weigh with it (the gravest first), and the methods paragraph.
    flow : Table
        Everyone listed, down to those analysed.
    estimates, groups : Table
        Prevalence and annual risk by each method, for all and in each group.
    comparisons : Table
        Each group against its reference, crude and adjusted.
    adjustments : Table
        The main method under other assumptions: reversion, own ages, a standard population.
    rounds, declines : Table
        Each round's estimates, and the annual decline, by each method.
    igra, agreement : Table
        The indeterminate and borderline IGRA results; and two tests' agreement.
    histogram, responses : Table
        The distributions of the skin test's readings and of the IGRA's responses.
    main_method : str
        The name, as in the tables, of the method that the summary and `paper_tables` use.
    measure : str or None
        The unit of ``responses``.
    reading : tuple of str
        Remarks on how the line list was read.
    """

    summary: Notes
    flow: Table
    estimates: Table
    groups: Table
    warnings: Notes
    methods: Notes
    comparisons: Table
    adjustments: Table
    rounds: Table
    declines: Table
    igra: Table
    agreement: Table
    histogram: Table
    responses: Table
    main_method: str
    measure: str | None
    settings: Settings
    reading: tuple[str, ...] = ()

    def __repr__(self) -> str:
        warned = (line for note in self.warnings for line in _bullet(self.say(note)))
        lines = [*self.text(["estimates"]), "", self.say(headings.WARNINGS()), *warned]
        return "\n".join([*lines, *[""] * bool(self.reading), *self.reading])

    def say(self, text: str) -> str:
        """A note or label of this report, in its language."""
        return translated(text, self.settings.language)

    @cached_property
    def paper_tables(self) -> dict[str, list[paper.Line]]:
        """The tables that apply, as a paper prints them."""
        tables = {
            "estimates": paper.estimates(self.estimates),
            "flow": paper.flow(self.flow),
            "rounds": paper.rounds(self.rounds, self.declines),
            "adjustments": paper.adjustments(self.adjustments),
            "igra": paper.igra(self.igra),
            "agreement": paper.agreement(self.agreement),
            "groups": paper.groups(self.groups, self.main_method),
            "crude": paper.comparisons(self.comparisons, self.main_method, adjusted=False),
            "adjusted": paper.comparisons(self.comparisons, self.main_method, adjusted=True),
            "by method": paper.groups_by_method(self.groups),
        }
        listed = {name: list(lines) for name, lines in tables.items()}
        return {name: lines for name, lines in listed.items() if len(lines) > 1}

    def text(self, tables: Iterable[str]) -> list[str]:
        """The summary, and those of the `paper_tables` named, as lines of text."""
        lines = textwrap.wrap(" ".join(map(self.say, self.summary)), _WIDTH)
        applying = self.paper_tables
        for table in (applying[name] for name in tables if name in applying):
            rows = [[self.say(cell) for cell in line.cells] for line in table]
            lines += ["", *aligned(rows, [True, *[False] * (paper.WIDE_CELLS + 1)])]
            for note in self.footnotes(table):
                about = [line.label for line in table if note in line.notes]
                lines += _bullet(self.say(note.about(about) if len(about) <= 3 else note))
        return lines

    def footnotes(self, lines: Iterable[paper.Line]) -> list[Note]:
        """The notes on these lines, but for the whole survey's, which are among the warnings."""
        said = {note for together in self.estimates["Note"] for note in together.parts}
        notes = dict.fromkeys(note for line in lines for note in line.notes)
        return [note for note in notes if note not in said]


def analyse(reading: Reading) -> SurveyReport:
    """The report on a line list that has been read. It may still raise a `Question`."""
    with reading.asking():
        return report_on(reading.people, reading.remarks)


def report_on(line_list: LineList, remarks: Iterable[str] = ()) -> SurveyReport:
    people = People(line_list)
    analysis = Analysis(people)
    each_round, declines = rounds.compared(analysis)
    compared, agreement = comparisons.of_groups(analysis), comparisons.of_tests(people)
    adjusted = adjustments.of_main_method(analysis)
    further = declines, compared, agreement, adjusted
    raised = warnings.raised(analysis, [note for each in further for note in each.warnings])
    sentences = [sentence for each in further for sentence in each.sentences]
    return SurveyReport(
        summary=Notes(prose.summary(analysis, declines.table, raised)),
        flow=figures.flow(people),
        estimates=figures.estimates(analysis),
        groups=figures.groups(analysis),
        warnings=Notes([*(raised or [NONE_RAISED()]), *warnings.unchecked(analysis)]),
        methods=Notes(dict.fromkeys(prose.methods(analysis, sentences))),
        comparisons=compared.table,
        adjustments=adjusted.table,
        rounds=each_round,
        declines=declines.table,
        igra=figures.igra(people),
        agreement=agreement.table,
        histogram=figures.histogram(analysis),
        responses=figures.responses(people),
        main_method=analysis.main.plan.name,
        measure=people.igra.measure if people.igra else None,
        settings=analysis.settings,
        reading=tuple(remarks),
    )


def _bullet(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent="- ", subsequent_indent="  ")
