"""The document for a survey or a cohort. It holds only what applies to the data."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from tbxl.core.notes import Note, Severity, Wording, figure
from tbxl.report import SurveyReport, paper
from tbxl.report.document import survey_plots as plots
from tbxl.report.document.parts import (
    Bullets,
    Contribution,
    Document,
    Paragraph,
    Part,
    PrintedTable,
    introduced,
    under,
)
from tbxl.report.figures import RISK
from tbxl.report.methods import rows_of
from tbxl.report.participation import STEPS
from tbxl.report.small_groups import MOST_CLUSTERS
from tbxl.wording import cohorts, comparisons, earlier, headings, summary
from tbxl.wording import document as say
from tbxl.wording.survey import NO_GROUP
from tbxl.wording.warnings import NONE_RAISED

# Each of these sentences starts a paragraph of the methods.
_OPENERS = (
    *(summary.RULE, summary.RISK_FORMULA, summary.LIMITS_BY),
    *(cohorts.DESCRIBED, comparisons.DESCRIBED, earlier.DESCRIBED),
)


def document(report: SurveyReport) -> Document:
    """Return the document of one report alone."""
    return Document.of([contribution(report)], title(report), "", report.settings.language)


def title(report: SurveyReport) -> Note:
    """Return a title that names the design of the study."""
    return say.COHORT_TITLE() if report.conversion else say.SURVEY_TITLE()


def contribution(report: SurveyReport) -> Contribution:
    """Return what a survey's report adds to each section of a document."""
    tables = _Tables(report)
    results = [
        *under(say.PARTICIPANTS(), _participants(tables)),
        *under(say.INFECTION() if _has_risk(report) else headings.PREVALENCE(), _infection(tables)),
        *under(say.BY_GROUP(), _groups(tables)),
        *under(say.COHORT(), _cohort(tables)),
        *under(say.TREND(), _trend(tables)),
    ]
    warnings = _cautions(report)
    limitations = [
        *under(say.IN_THESE_DATA(), [Bullets(warnings)] if warnings else []),
        *under(say.IN_ANY_STUDY(), [Bullets([*report.limitations, *_general(report)])]),
    ]
    return Contribution(
        summary=list(map(Paragraph, _findings(report))),
        methods=list(map(Paragraph, _split(_methods(report), _OPENERS))),
        results=results,
        limitations=limitations,
        annex=_annex(tables),
    )


class _Tables:
    """A source of the Report's tables, with captions and footnotes added for a document."""

    def __init__(self, report: SurveyReport) -> None:
        self.report = report
        self._fields = {"level": 100 * report.settings.level, "method": report.main_method}

    def get(self, name: str, caption: Wording) -> PrintedTable | None:
        """Return one of the `paper_tables`, or None if it does not apply."""
        lines = self.report.paper_tables.get(name)
        if not lines:
            return None
        notes = []
        # The sheet shows the doubts on the whole survey beside its tables. A page needs footnotes.
        if lines[0].label != lines[0].name:
            notes += [n for n in plots.everyone(self.report)["Note"].parts if n.is_doubtful]
        if name in ("estimates", "groups") and summary.COUNTS_UNWEIGHTED() in self.report.methods:
            notes.append(summary.COUNTS_UNWEIGHTED())
        adjusted = [r["Grouping"] for r in self.report.comparisons if r["Adjusted"]]
        if (
            name in ("ratios", "adjusted")
            and adjusted
            and not self.report.on_withheld("comparisons")
        ):
            notes.append(say.ADJUSTED_FOR(groupings=list(dict.fromkeys(adjusted))))
        if name in ("flow", "participation"):
            notes += _on_two_tests(self.report)
        return PrintedTable(caption(**self._fields), paper.noted_on_heading(lines, notes))


def _has_risk(report: SurveyReport) -> bool:
    return not math.isnan(plots.everyone(report)[RISK])


def _split(sentences: Sequence[Note], openers: Collection[Wording]) -> list[Sequence[Note]]:
    """Divide sentences into paragraphs. Each of the ``openers`` starts a new one."""
    starts = [at for at, each in enumerate(sentences) if at == 0 or each.wording in openers]
    return [sentences[start:end] for start, end in pairwise([*starts, len(sentences)])]


def _methods(report: SurveyReport) -> list[Note]:
    """Return the Report's methods, with the terms explained."""
    notes = [say.WHAT_IGRA_IS()] if any("IGRA" in note for note in report.summary) else []
    for note in report.methods:
        # Only the sheet Numbers and --json have the figures named ARTI.
        notes.append(say.WHAT_RISK_IS() if note.wording is summary.ARTI_FORMULA else note)
    return notes


def _cautions(report: SurveyReport) -> list[Note]:
    """Return the warnings, and those on the main result that the sheet has only as footnotes."""
    notes = [note for note in report.warnings if note.wording is not NONE_RAISED]
    said = {note.key for note in notes}
    of_main = (n for n in plots.everyone(report)["Note"].parts if n.severity > Severity.REMARK)
    return notes + [note.about([report.main_method]) for note in of_main if note.key not in said]


def _findings(report: SurveyReport) -> list[Sequence[Note]]:
    """Return the summary in paragraphs: on prevalence, on conversion, and on the trend."""
    return _split(report.summary, (cohorts.CONVERTED, _opener_of_trend(report)))


def _opener_of_trend(report: SurveyReport) -> Wording:
    """Return the wording of the sentence that starts the summary's paragraph on the trend."""
    return earlier.DOUBTED if earlier.DOUBTED() in report.summary else earlier.COMPARED


def _finding(report: SurveyReport, opener: Wording) -> Sequence[Note]:
    """Return the paragraph of the summary that starts with this sentence, if there is one."""
    return next((each for each in _findings(report) if each[0].wording is opener), ())


def _participants(tables: _Tables) -> list[Part]:
    whole = next(iter(tables.report.participation))
    sentence = say.TOOK_PART(
        listed=whole["Listed"],
        analysed=whole["Analysed"],
        share=whole["Analysed"] / whole["Listed"],
    )
    is_everyone = whole["Listed"] == tables.report.flow["People"][0]
    sentences = [sentence] if is_everyone else [say.NOT_ALL_ELIGIBLE(), sentence]
    flow = tables.get("flow", say.OF_FLOW)
    return introduced(sentences, flow, tables.get("participation", say.OF_PARTICIPATION))


def _infection(tables: _Tables) -> list[Part]:
    report = tables.report
    # The first sentence is on who took part.
    found = _findings(report)[0][1:]
    distributions = plots.histogram(report), plots.responses(report)
    return [
        *introduced(found, tables.get("estimates", say.OF_ESTIMATES)),
        *introduced([say.DISTRIBUTION()], *distributions, *plots.histograms_by_group(report)),
        *introduced([say.ASSUMPTIONS()], tables.get("adjustments", say.OF_ADJUSTMENTS)),
        *introduced([say.CARRIED_OVER()], tables.get("numbers", say.OF_NUMBERS)),
        *introduced([say.NEAR_THRESHOLD()], tables.get("igra", say.OF_IGRA)),
        *introduced([say.TWO_TESTS()], tables.get("agreement", say.OF_AGREEMENT)),
    ]


def _groups(tables: _Tables) -> list[Part]:
    report = tables.report
    groups = tables.get("groups", say.OF_GROUPS if _has_risk(report) else say.OF_GROUP_PREVALENCES)
    return [
        *introduced([*_ranges(report)] or [say.GROUPS()], groups),
        *introduced([say.EACH_GROUPING()], *plots.by_grouping(report)),
        *introduced([say.WITH_AGE()], plots.age_curve(report)),
        *introduced([say.COMPARED()], tables.get("ratios", say.OF_RATIOS)),
    ]


def _ranges(report: SurveyReport) -> Iterator[Note]:
    """Yield the range of prevalence in each grouping, if no group is doubtful or withheld."""
    records = rows_of(report.main_method, report.printed(report.groups))
    records = [record for record in records if record["Group"] != NO_GROUP()]
    is_whole = all(note.wording is not headings.WITHHELD for note in report.on_withheld("groups"))
    for grouping in dict.fromkeys(record["Grouping"] for record in records):
        own = [record for record in records if record["Grouping"] == grouping]
        can_be_quoted = all(r["Prevalence"] >= 0 and not r["Doubtful"] for r in own)
        # A range that leaves out a group would be too narrow.
        if len(own) > 1 and can_be_quoted and is_whole:
            low, *_, high = sorted(own, key=lambda record: record["Prevalence"])
            figures = {"low": low["Prevalence"], "high": high["Prevalence"]}
            yield say.RANGED(
                grouping=grouping, lowest=low["Group"], highest=high["Group"], **figures
            )


def _cohort(tables: _Tables) -> list[Part]:
    changes = tables.get("conversion", say.OF_CHANGES), plots.conversion(tables.report)
    return [
        *introduced([say.ATTENDANCE()], tables.get("visits", say.OF_VISITS)),
        *introduced(_finding(tables.report, cohorts.CONVERTED) or [say.CHANGES()], *changes),
        *introduced([say.DEFINITIONS()], tables.get("definitions", say.OF_DEFINITIONS)),
    ]


def _trend(tables: _Tables) -> list[Part]:
    report = tables.report
    caption = say.OF_EARLIER if report.earlier_surveys else say.OF_PROJECTION
    exhibits = tables.get("rounds", say.OF_ROUNDS), tables.get("earlier", caption)
    found = _finding(report, _opener_of_trend(report)) or [say.OVER_TIME()]
    return introduced(found, *exhibits, plots.trend(report))


def _general(report: SurveyReport) -> list[Note]:
    """Return the standard limitations, which a document states but the sheet leaves out."""
    notes = []
    if _has_risk(report):
        notes += [say.RISK_IS_AVERAGE(), say.MAY_REVERT()]
    if report.participation["Analysed"][0] < report.participation["Listed"][0]:
        notes.append(say.NOT_RESPONDING())
    return [*notes, say.ONLY_CHANCE()]


def _annex(tables: _Tables) -> list[Part]:
    """Return the annex: other measures, each method by group, and counts by size and cluster."""
    report = tables.report
    measures = tables.get("crude", say.OF_CRUDE), tables.get("adjusted", say.OF_ADJUSTED)
    methods = _one_to_a_heading(tables.get("by method", say.OF_EACH_METHOD))
    parts = [
        *introduced([say.OTHER_MEASURES()], *measures, *methods),
        *introduced([say.COUNTS()], _sizes(report), _clusters(report)),
    ]
    if report.on_withheld("cluster_results") and not report.cluster_results:
        parts.append(Paragraph([say.NO_CLUSTERS(most=MOST_CLUSTERS)]))
    return parts


def _one_to_a_heading(table: PrintedTable | None) -> list[PrintedTable]:
    """Split a table at each further row of headings, since a page repeats only the first."""
    if table is None:
        return []
    starts = [at for at, line in enumerate(table.lines) if line.style == paper.HEADING]
    ends = pairwise([*starts, len(table.lines)])
    return [PrintedTable(table.caption, table.lines[start:end]) for start, end in ends]


def _on_two_tests(report: SurveyReport) -> list[Note]:
    """Return a footnote if the tables use a second test that a different number of people had."""
    people = plots.everyone(report)["Tested"]
    is_same = people == report.participation["Analysed"][0]
    return [] if is_same else [say.SECOND_TEST(people=people, method=report.counted_method)]


def _sizes(report: SurveyReport) -> PrintedTable | None:
    """Return the table of people at each mm, with the weighted number if there are weights."""
    if not report.histogram:
        return None
    is_weighted = plots.people_label(report) != headings.PEOPLE()
    weighted, shared = report.histogram["Counted, weighted"], report.histogram["People"]
    names = [headings.PEOPLE(), plots.people_label(report) if is_weighted else "", say.OF_ALL()]
    notes = [] if all(map(math.isclose, weighted, shared)) else [say.ROUNDED_DOWN()]
    lines = [paper.Line(paper.HEADING, headings.INDURATION(), names, notes=notes)]
    for size, (counted, people) in enumerate(
        zip(report.histogram["Counted"], weighted, strict=True)
    ):
        cells = [figure(counted, ",.10g"), figure(people, ",.1f") if is_weighted else ""]
        if counted:
            lines.append(
                paper.Line(paper.PLAIN, str(size), [*cells, figure(people / sum(weighted), ".1%")])
            )
    whole = figure(sum(report.histogram["Counted"]), ",.10g")
    return PrintedTable(say.OF_SIZES(), [*lines, paper.Line(paper.TOTAL, headings.ALL(), [whole])])


def _clusters(report: SurveyReport) -> PrintedTable | None:
    """Return the table of counts in each cluster, or None if there are none or too many."""
    if not 0 < len(report.cluster_results) <= MOST_CLUSTERS:
        return None
    names = [headings.LISTED(), headings.TESTED(), headings.READ(), headings.ANALYSED()]
    notes = [*_on_two_tests(report), *report.on_withheld("cluster_results")]
    lines = [paper.Line(paper.HEADING, say.CLUSTER(), names, headings.COUNTED(), notes)]
    stratum = ""
    for record in report.cluster_results:
        if record["Stratum"] != stratum:
            stratum = record["Stratum"]
            label = headings.PAIR(first=headings.STRATUM(), second=stratum)
            lines.append(paper.Line(paper.TOTAL, label))
        cells = [figure(record[step], ",.10g") for step in STEPS]
        positive = figure(record["Positive"], ",.10g")
        lines.append(paper.Line(paper.PLAIN, record["Cluster"], cells, positive))
    return PrintedTable(say.OF_CLUSTERS(method=report.counted_method), lines)
