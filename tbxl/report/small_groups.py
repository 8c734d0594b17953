"""A report without its small groups, for a copy that goes to other people."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl.core.labels import Labels
from tbxl.core.notes import Note, joined
from tbxl.core.tables import Table
from tbxl.core.totals import totals
from tbxl.report import participation
from tbxl.report.analysis import Analysis
from tbxl.report.disclosure import GroupKey, to_withhold, without_small_rows
from tbxl.report.figures import FIGURES, LATER_COLUMNS, RISK_DOUBTFUL, SCARS, noted
from tbxl.report.people import Grouping
from tbxl.two_tests.retest_tables import ALL_AGES
from tbxl.typing import Floats
from tbxl.wording import cohorts, headings
from tbxl.wording.comparisons import named
from tbxl.wording.survey import NO_GROUP

# A longer table of clusters would be a list of households, and is not printed.
MOST_CLUSTERS = 300
# Clusters are kept among the groupings under this title. No real heading is empty.
_CLUSTERS = ""

Record = Mapping[str, Any]


@dataclass(frozen=True)
class Membership:
    """Who is in each group and in each table. It is kept so that small groups can be withheld."""

    groupings: Mapping[str, Labels]
    # These count the people in each row who are analysed, used by the main method, and listed.
    analysed: Floats
    of_main: Floats
    listed: Floats
    # These are the same counts for each other method, or event of a cohort, that uses other people.
    further: Mapping[str, Floats]
    population: Grouping | None

    @classmethod
    def of(cls, analysis: Analysis, population: Grouping | None) -> "Membership":
        """Collect the groups of an analysis.

        ``population`` has the categories of the user's population.
        """
        people, main = analysis.people, analysis.main.plan.survey
        groupings = participation.listed_groups(people)
        clusters = participation.clusters_of(people)
        if clusters and len(clusters.names) <= MOST_CLUSTERS:
            groupings[_CLUSTERS] = clusters
        further = {
            str(plan.name): plan.survey.listed * plan.survey.read
            for plan in (method.plan for method in analysis.methods.values())
            if not np.array_equal(plan.survey.read, main.read)
        }
        if cohort := analysis.cohort:
            events = {cohorts.CONVERSION: cohort.conversions, cohorts.REVERSION: cohort.reversions}
            for name, intervals in events.items():
                further[name()] = people.listed * totals(intervals.people, None, len(people.listed))
        of_main, listed = main.listed * main.read, participation.invited(people)
        return cls(groupings, people.analysed, of_main, listed, further, population)

    def withheld(self, smallest: float) -> "Withheld":
        """Find the groups to leave out.

        Tables can be based on different people, so a group can be small in only some of them.
        """
        everywhere = to_withhold(self.groupings, self.analysed, smallest)
        if not np.array_equal(self.of_main, self.analysed):
            everywhere = to_withhold(self.groupings, self.of_main, smallest, everywhere)
        further = {
            name: to_withhold(self.groupings, people, smallest, everywhere)
            for name, people in self.further.items()
        }
        listed = to_withhold(self.groupings, self.listed, smallest, everywhere)
        return Withheld(everywhere, further, listed, self._reveals(everywhere, smallest))

    def _reveals(self, withheld: Collection[GroupKey], smallest: float) -> bool:
        """Tell whether the population's total, with its different weights, could reveal a group."""
        if self.population is None:
            return False
        title, categories = self.population.title, self.population.known
        sizes = totals(categories.groups + 1, self.of_main)[1:]
        has_small = ((sizes > 0) & (sizes < smallest)).any()
        return bool(has_small) or any((title, name) in withheld for name in categories.names)


@dataclass(frozen=True)
class Withheld:
    """The groups to leave out of every table, and further ones for each method or cohort event."""

    everywhere: frozenset[GroupKey]
    further: Mapping[str, frozenset[GroupKey]]
    of_participation: frozenset[GroupKey]
    has_population: bool

    def has(self, record: Record) -> bool:
        """Tell whether a row of results by group must not be shown."""
        own = self.further.get(record.get("Method") or record.get("Quantity", ""), self.everywhere)
        return (record["Grouping"], record["Group"]) in own

    def left_of(self, tables: Mapping[str, Table], smallest: float) -> dict[str, Table]:
        """Return what may be shown of a report's tables, by the names of its attributes."""
        no_reference = {r["Grouping"] for r in tables["comparisons"] if self._is_reference(r)}
        has_clusters = len(tables["cluster_results"]) <= MOST_CLUSTERS
        is_hidden: dict[str, Callable[[Record], bool]] = {
            "groups": lambda r: (r["Grouping"], r["Group"]) in self.everywhere,
            "group_histograms": self.has,
            "numbers_infected": lambda _: self.has_population,
            "adjustments": lambda r: (
                self.has_population and r["Assumption"] == headings.STANDARDISED()
            ),
            # A ratio to a withheld reference would reveal that group's prevalence.
            "comparisons": lambda r: self.has(r) or r["Grouping"] in no_reference,
            "conversion": lambda r: bool(r["Grouping"]) and self.has(r),
            "participation": lambda r: (r["Grouping"], r["Group"]) in self.of_participation,
            "cluster_results": lambda r: (
                not has_clusters
                or (_CLUSTERS, (r["Stratum"], r["Cluster"])) in self.of_participation
            ),
            "visits": lambda r: 0 < r["With a result"] < smallest,
            "rounds": lambda r: 0 < r["Tested"] < smallest,
        }
        tables = dict(tables)
        tables["conversion"] = self._without_ratios(tables["conversion"])
        left = {"histogram": self._without_scars(tables["histogram"])}
        tables["groups"] = self._without_figures(tables["groups"])
        return left | {name: self._shown(tables[name], test) for name, test in is_hidden.items()}

    def is_named_in(self, note: Note) -> bool:
        """Tell whether a note names a withheld group."""
        names = (note.values[key] for key in ("group", "reader") if key in note.values)
        return any(name == named(group) for name in names for _, group in self.everywhere)

    def _is_reference(self, record: Record) -> bool:
        """Tell whether a row is a reference group that is withheld."""
        return bool(record["Reference"]) and self.has(record)

    def _without_ratios(self, conversion: Table) -> Table:
        """Blank the rate ratios of each grouping whose reference is withheld."""
        groupings = {record["Grouping"] for record in conversion if self._is_reference(record)}
        blank = _blanks([name for name in conversion.columns if name.startswith(("Rate", "p-"))])
        records = (r | blank if r["Grouping"] in groupings else r for r in conversion)
        return Table.of(conversion.columns, records)

    def _without_scars(self, histogram: Table) -> Table:
        """Blank the reactions by BCG scar, if any scar group is withheld."""
        is_withheld = any(grouping == headings.SCAR() for grouping, _ in self.everywhere)
        blank = _blanks(SCARS if is_withheld else ())
        return Table.of(histogram.columns, (record | blank for record in histogram))

    def _without_figures(self, groups: Table) -> Table:
        """Blank the rows of a second test that too few people of a group had."""
        blank = _blanks([*FIGURES, *LATER_COLUMNS]) | noted([]) | {RISK_DOUBTFUL: False}
        return Table.of(groups.columns, (r | blank if self.has(r) else r for r in groups))

    def _shown(self, table: Table, is_hidden: Callable[[Record], bool]) -> Table:
        """Return a table without its hidden rows, and without notes that name a withheld group."""
        records = [record for record in table if not is_hidden(record)]
        for record in records:
            if record.get("Note"):
                record["Note"] = joined(n for n in record["Note"].parts if not self.is_named_in(n))
        return Table.of(table.columns, records)


def footnote(whole: Table, left: Table, smallest: float) -> Note:
    """Return the footnote for a table that has lost rows."""
    before, after = (sum(r.get("Group") != NO_GROUP() for r in table) for table in (whole, left))
    wording = headings.BLANKS_WITHHELD if before == after else headings.WITHHELD
    return wording(people=smallest)


def _blanks(columns: Collection[str]) -> dict[str, float]:
    return dict.fromkeys(columns, np.nan)


def of_retest(name: str, rows: Sequence[Sequence[Any]], smallest: float) -> list[list[Any]]:
    """Return the rows of cells of one of a retest's tables, with the small groups blanked."""
    if name in ("Retest", "Paired by age"):
        return without_small_rows(rows, ALL_AGES, smallest)
    if name == "Boosting":
        # This table has totals by row and by column, and is of minor interest. So one small group
        # blanks all of it.
        places = [at for at, heading in enumerate(rows[0]) if str(heading).endswith("pairs")]
        if any(
            row[at] and row[at] < smallest for row in rows[1:] for at in places if row[0] != "Note"
        ):
            return [list(rows[0]), *([""] * len(row) for row in rows[1:])]
    return list(map(list, rows))
