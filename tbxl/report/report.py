"""The result of a survey's analysis."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from tbxl.core.notes import Note, translated
from tbxl.core.tables import Table, aligned
from tbxl.inputs.people.line_list import LineList
from tbxl.inputs.reader import Reading
from tbxl.inputs.settings import Settings
from tbxl.report import (
    adjustments,
    attendance,
    comparisons,
    conversion,
    figures,
    paper,
    participation,
    prose,
    rounds,
    warnings,
)
from tbxl.report.analysis import Analysis
from tbxl.report.earlier import since_earlier
from tbxl.report.headline import Headline
from tbxl.report.people import People
from tbxl.report.population import Population, no_numbers
from tbxl.report.section import Section
from tbxl.report.small_groups import Membership, footnote
from tbxl.wording import headings
from tbxl.wording.warnings import NONE_RAISED

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

_WIDTH = 100
# A footnote names the rows that it is about, unless there are more than this.
_MOST_ROWS_NAMED = 3
# For each of the `paper_tables` that can lose rows, this gives the attribute that it is made from,
# if the two names differ.
_SOURCES = {
    **dict.fromkeys(("ratios", "crude", "adjusted"), "comparisons"),
    "by method": "groups",
    "numbers": "numbers_infected",
}


class Notes(tuple[Note, ...]):
    """Sentences, each with its code and severity. They print one to a line."""

    def __repr__(self) -> str:
        return "\n".join(self)

    def to_frame(self) -> "pandas.DataFrame":
        """Return a data frame with the code, the severity and the text of each note."""
        rows = [[note.code, note.severity.name.lower(), note] for note in self]
        return Table(("Code", "Severity", "Text"), rows).to_frame()


@dataclass(frozen=True, repr=False)
class SurveyReport:
    """All that the Report shows. A table that does not apply has no rows.

    Attributes
    ----------
    summary, warnings, methods, limitations : Notes
        What was found; the warnings on these data (the most serious first); the methods paragraph;
        and the limitations of every such survey.
    headline : Table
        The figures of the summary: the proportions Positive and Infected, and the Annual risk.
    flow : Table
        The number of people at each step, from those listed to those analysed.
    estimates, groups : Table
        Each method's prevalence and annual risk, overall and in each group. A cut-off gives the
        proportion positive. The mirror-image method and the mixture model give the proportion
        infected. Annual risk is from each person's own age, and ARTI from their mean age. Doubtful
        refers to the prevalence, and Annual risk doubtful to both risks.
    comparisons : Table
        Each group against its reference, crude and adjusted.
    adjustments : Table
        The main method under other assumptions: reversion, a standard population, and others.
    numbers_infected : Table
        With a population: the people infected and the new infections a year.
    rounds, declines : Table
        Each round's estimates, and the annual decline, by each method.
    igra, agreement, two_tests : Table
        The indeterminate and borderline IGRA results; two tests' agreement; and the proportion
        positive by both, and by either.
    conversion : Table
        In a cohort: conversion and reversion between visits, for all and in each group, with
        rate ratios of conversion.
    conversion_by_definition, visits : Table
        In a cohort: the plain definition beside stricter ones; and attendance and prevalence at
        each visit.
    histogram, responses : Table
        The distributions of the skin test's readings and of the IGRA's responses.
    group_histograms : Table
        The same readings in each group of scar and of reader.
    participation, cluster_results : Table
        The people listed, tested, read and analysed, in each group and in each cluster.
    earlier_surveys : Table
        With ``earlier``: each survey's annual risk, and the ratio and decline from it to this one.
    trend, trend_line : Table
        The decline over all the surveys, and the risk in ``project_to``; and points on that line.
    main_method : str
        The name, as in the tables, of the method that `paper_tables` use.
    counted_method : str
        The name of the count whose n/N is printed beside it.
    measure : str or None
        The unit of ``responses``.
    how_read : str
        One line on what a row was taken for, and which columns were used.
    reading : tuple of str
        Further remarks on how the line list was read.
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
    main_method: Note
    measure: str | None
    settings: Settings
    reading: tuple[str, ...] = ()
    headline: Table = field(default_factory=lambda: Table((), []))
    limitations: Notes = field(default_factory=Notes)
    two_tests: Table = field(default_factory=lambda: Table((), []))
    conversion: Table = field(default_factory=lambda: Table((), []))
    numbers_infected: Table = field(default_factory=lambda: Table((), []))
    counted_method: Note | None = None
    how_read: Note | None = None
    conversion_by_definition: Table = field(default_factory=lambda: Table((), []))
    visits: Table = field(default_factory=lambda: Table((), []))
    participation: Table = field(default_factory=lambda: Table((), []))
    cluster_results: Table = field(default_factory=lambda: Table((), []))
    group_histograms: Table = field(default_factory=lambda: Table((), []))
    earlier_surveys: Table = field(default_factory=lambda: Table((), []))
    trend: Table = field(default_factory=lambda: Table((), []))
    trend_line: Table = field(default_factory=lambda: Table((), []))
    # These groupings have only one value, so they are not printed.
    _single: frozenset[str] = frozenset()
    # `without_small_groups` needs the membership. The copy that it returns has, in its place, a
    # footnote for each table that lost rows.
    _membership: Membership | None = field(default=None, compare=False)
    _on_withheld: Mapping[str, Note] = field(default_factory=dict)

    def __repr__(self) -> str:
        warned = (line for note in self.warnings for line in _bullet(self.say(note)))
        lines = [*self.text(["estimates", "earlier"]), "", self.say(headings.WARNINGS()), *warned]
        if self.how_read or self.reading:
            lines.append("")
        if self.how_read:
            lines.append(self.say(self.how_read))
        return "\n".join([*lines, *self.reading])

    def _repr_html_(self) -> str:
        from tbxl.report.document import html, of_survey

        return html.page(of_survey.document(self))

    def figures(self) -> "dict[str, Figure]":
        """Draw the figures that apply with matplotlib. Each key can be used as a file name."""
        from tbxl.report.document import drawing, of_survey

        plots = of_survey.document(self).named_plots
        return {name: drawing.draw(plot, self.say, titled=True) for name, plot in plots.items()}

    def without_small_groups(self) -> "SurveyReport":
        """Return a copy to share, with no group of fewer people than ``smallest_group``.

        Further groups are left out where a subtraction would reveal a small one.
        """
        if self._membership is None:
            return self
        smallest = self.settings.smallest_group
        withheld = self._membership.withheld(smallest)
        tables = {name: table for name, table in vars(self).items() if isinstance(table, Table)}
        left: dict[str, Any] = withheld.left_of(tables, smallest)
        shortened = (name for name in left if len(left[name]) < len(tables[name]))
        footnotes = {name: footnote(tables[name], left[name], smallest) for name in shortened}
        warned = [note for note in self.warnings if not withheld.is_named_in(note)]
        if withheld.has_population:
            warned.append(headings.POPULATION_WITHHELD(people=smallest))
        return replace(
            self, **left, warnings=Notes(warned), _membership=None, _on_withheld=footnotes
        )

    def printed(self, table: Table) -> Table:
        """Return a table of results by group without the groupings that have one value."""
        return Table.of(table.columns, (r for r in table if r["Grouping"] not in self._single))

    def on_withheld(self, name: str) -> list[Note]:
        """Return the footnote for the table with this attribute name, if it lost small groups."""
        return [self._on_withheld[name]] if name in self._on_withheld else []

    def say(self, text: str) -> str:
        """Translate a note or a label into the language of this report."""
        return translated(text, self.settings.language)

    @cached_property
    def paper_tables(self) -> dict[str, list[paper.Line]]:
        """The tables that apply, formatted as in a scientific paper."""
        of_whole = {note for together in self.estimates["Note"] for note in together.parts}
        counted = self.counted_method or self.main_method
        layout = paper.Typesetter(self.main_method, counted, frozenset(of_whole))
        groups = self.printed(self.groups)
        tables = {
            "estimates": layout.estimates(self.estimates),
            "earlier": layout.earlier(self.earlier_surveys, self.trend),
            "flow": paper.flow(self.flow),
            "visits": layout.visits(self.visits),
            "definitions": layout.definitions(self.conversion_by_definition),
            "conversion": layout.conversion(self.printed(self.conversion)),
            "rounds": layout.rounds(self.rounds, self.declines),
            "adjustments": layout.adjustments(self.adjustments),
            "numbers": layout.numbers_infected(self.numbers_infected),
            "igra": paper.igra(self.igra),
            "agreement": layout.agreement([*self.two_tests, *self.agreement]),
            "groups": layout.groups(
                groups, self.estimates if groups or self.on_withheld("groups") else ()
            ),
            "ratios": layout.prevalence_ratios(self.comparisons),
            "crude": layout.comparisons(self.comparisons, adjusted=False),
            "adjusted": layout.comparisons(self.comparisons, adjusted=True),
            "by method": layout.groups_by_method(groups),
            "participation": paper.participation(self.printed(self.participation)),
        }
        listed = {name: list(lines) for name, lines in tables.items()}
        return {
            name: paper.noted_on_heading(lines, self.on_withheld(_SOURCES.get(name, name)))
            for name, lines in listed.items()
            if len(lines) > 1
        }

    def text(self, tables: Iterable[str]) -> list[str]:
        """Return the summary and the named `paper_tables` as lines of text."""
        lines = textwrap.wrap(" ".join(map(self.say, self.summary)), _WIDTH)
        applying = self.paper_tables
        for table in (applying[name] for name in tables if name in applying):
            rows = [[self.say(cell) for cell in line.cells] for line in table]
            lines += ["", *aligned(rows, [True, *[False] * (paper.WIDE_CELLS + 1)])]
            for note in self.footnotes(table):
                about = [line.name for line in table[1:] if note in line.notes]
                names_rows = 0 < len(about) <= _MOST_ROWS_NAMED
                lines += _bullet(self.say(note.about(about) if names_rows else note))
        return lines

    def footnotes(self, lines: Iterable[paper.Line]) -> list[Note]:
        """Return the notes on these lines, except those that are already among the warnings."""
        said = {note.key for note in self.warnings}
        notes = dict.fromkeys(note for line in lines for note in line.notes)
        return [note for note in notes if note.key not in said]


def analyse(reading: Reading) -> SurveyReport:
    """Return the report on a line list that has been read. This may still raise a `Question`."""
    with reading.asking():
        report = report_on(reading.people, reading.remarks, reading.warnings)
    return replace(report, how_read=reading.how_read)


def report_on(
    line_list: LineList, remarks: Iterable[str] = (), of_reading: Sequence[Note] = ()
) -> SurveyReport:
    """Analyse a line list and return its report.

    ``of_reading`` has the warnings that were raised while the line list was read.
    """
    people = People(line_list)
    analysis = Analysis(people)
    trends = rounds.compared(analysis)
    declines = trends.declines
    compared, agreement = comparisons.of_groups(analysis), comparisons.of_tests(people)
    given = people.settings.population
    population = None if given is None else Population(people, given)
    adjusted = adjustments.of_main_method(analysis, population)
    numbers = population.numbers_infected(analysis) if population else no_numbers()
    follow_up = attendance.FollowUp.of(analysis.cohort) if analysis.cohort else None
    cohort = conversion.of_cohort(analysis, follow_up)
    later = follow_up.steps(float(people.analysed.sum())) if follow_up else {}
    since = since_earlier(analysis, trends.rounds)
    of_earlier = Section(since.surveys, list(since.sentences), list(since.warnings))
    further = cohort, declines, compared, agreement, adjusted, numbers, of_earlier
    headline = Headline.of(analysis)
    of_tables = [note for each in further for note in each.warnings]
    raised = warnings.raised(analysis, headline, of_reading, of_tables)
    summary = [*prose.summary(analysis, headline, trends.leading, cohort.table)]
    summary += prose.of_earlier(since, people.settings.level)
    summary += [note for note in of_reading if note.is_doubtful][:1]
    sentences = [sentence for each in further for sentence in each.sentences]
    return SurveyReport(
        summary=Notes(summary),
        flow=figures.flow(people, later),
        estimates=figures.estimates(analysis),
        groups=figures.groups(analysis),
        warnings=Notes(raised or [NONE_RAISED()]),
        methods=Notes(dict.fromkeys(prose.methods(analysis, sentences))),
        comparisons=compared.table,
        adjustments=adjusted.table,
        rounds=trends.rounds,
        declines=declines.table,
        igra=figures.igra(people),
        agreement=agreement.table,
        histogram=figures.histogram(analysis),
        responses=figures.responses(people),
        main_method=analysis.main.plan.name,
        measure=people.igra.measure if people.igra else None,
        settings=analysis.settings,
        reading=tuple(remarks),
        headline=headline.table(),
        limitations=Notes(warnings.limitations(analysis)),
        conversion=cohort.table,
        conversion_by_definition=conversion.by_definition(analysis.cohort),
        visits=attendance.by_visit(analysis.cohort),
        two_tests=comparisons.both_and_either(people),
        numbers_infected=numbers.table,
        counted_method=analysis.counted.plan.name,
        participation=participation.by_group(people),
        cluster_results=participation.by_cluster(analysis),
        group_histograms=figures.group_histograms(people),
        earlier_surveys=since.surveys,
        trend=since.trend,
        trend_line=since.line,
        _single=frozenset(each.title for each in people.groupings if len(each.labels.names) == 1),
        _membership=Membership.of(analysis, population.grouping if population else None),
    )


def _bullet(text: str) -> list[str]:
    """Wrap a text as one item of a list."""
    return textwrap.wrap(text, _WIDTH, initial_indent="- ", subsequent_indent="  ")
