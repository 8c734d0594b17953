"""A report without its small groups, for a copy that goes to other people."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tbxl.core.notes import Note, joined
from tbxl.core.tables import Table
from tbxl.core.totals import totals
from tbxl.report import participation
from tbxl.report.analysis import Analysis
from tbxl.report.disclosure import GroupKey, to_withhold, without_small_rows
from tbxl.report.figures import FIGURES, LATER_COLUMNS, RISK_DOUBTFUL, SCARS, noted
from tbxl.two_tests.retest_tables import ALL_AGES
from tbxl.wording import cohorts, headings
from tbxl.wording.comparisons import named

# A longer table of clusters would be a list of households, and is not printed.
MOST_CLUSTERS = 300
# The title under which clusters stand among the groupings. No heading is empty.
_CLUSTERS = ""

Record = Mapping[str, Any]


@dataclass(frozen=True)
class Withheld:
    """The groups to leave out of every table; and further ones for a method or a cohort's event."""

    everywhere: frozenset[GroupKey] = frozenset()
    further: Mapping[str, frozenset[GroupKey]] = field(default_factory=dict)
    of_participation: frozenset[GroupKey] = frozenset()

    @classmethod
    def of(cls, analysis: Analysis) -> "Withheld":
        """Find them. Each table has its own people, and so its own small groups."""
        people, smallest = analysis.people, analysis.settings.smallest_group
        groupings = participation.listed_groups(people)
        clusters = participation.clusters_of(people)
        if clusters and len(clusters.names) <= MOST_CLUSTERS:
            groupings[_CLUSTERS] = clusters

        surveys = {m.plan.name: m.plan.survey for m in analysis.methods.values()}
        main = analysis.main.plan.survey
        everywhere = to_withhold(groupings, people.analysed, smallest)
        if not np.array_equal(main.read, people.survey.read):
            everywhere = to_withhold(groupings, main.listed * main.read, smallest, everywhere)
        sets = {
            str(name): survey.listed * survey.read
            for name, survey in surveys.items()
            if not np.array_equal(survey.read, main.read)
        }
        if cohort := analysis.cohort:
            events = {cohorts.CONVERSION: cohort.conversions, cohorts.REVERSION: cohort.reversions}
            for name, intervals in events.items():
                sets[name()] = people.listed * totals(intervals.people, None, len(people.listed))
        further = {
            name: to_withhold(groupings, own, smallest, everywhere) for name, own in sets.items()
        }
        listed = to_withhold(groupings, participation.invited(people), smallest, everywhere)
        return cls(everywhere, further, listed)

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
            "numbers_infected": self.has,
            # A ratio to a withheld reference would give that group's prevalence away.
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
        """Tell whether a note speaks of a withheld group."""
        names = (note.values[key] for key in ("group", "reader") if key in note.values)
        return any(name == named(group) for name in names for _, group in self.everywhere)

    def _is_reference(self, record: Record) -> bool:
        return bool(record["Reference"]) and self.has(record)

    def _without_ratios(self, conversion: Table) -> Table:
        """Blank the rate ratios of each grouping whose reference is withheld."""
        groupings = {record["Grouping"] for record in conversion if self._is_reference(record)}
        blank = _blanks([name for name in conversion.columns if name.startswith(("Rate", "p-"))])
        records = (r | blank if r["Grouping"] in groupings else r for r in conversion)
        return Table.of(conversion.columns, records)

    def _without_scars(self, histogram: Table) -> Table:
        """Blank the reactions by scar, if a group of scar is withheld."""
        is_withheld = any(grouping == headings.SCAR() for grouping, _ in self.everywhere)
        blank = _blanks(SCARS if is_withheld else ())
        return Table.of(histogram.columns, (record | blank for record in histogram))

    def _without_figures(self, groups: Table) -> Table:
        """Blank the rows of a second test that too few people of a group had."""
        blank = _blanks([*FIGURES, *LATER_COLUMNS]) | noted([]) | {RISK_DOUBTFUL: False}
        return Table.of(groups.columns, (r | blank if self.has(r) else r for r in groups))

    def _shown(self, table: Table, is_hidden: Callable[[Record], bool]) -> Table:
        records = [record for record in table if not is_hidden(record)]
        for record in records:
            if record.get("Note"):
                record["Note"] = joined(n for n in record["Note"].parts if not self.is_named_in(n))
        return Table.of(table.columns, records)


def _blanks(columns: Collection[str]) -> dict[str, float]:
    return dict.fromkeys(columns, np.nan)


def of_retest(name: str, rows: Sequence[Sequence[Any]], smallest: float) -> list[list[Any]]:
    """Return what may be shown of one of a retest's tables, as cells hold it."""
    if name in ("Retest", "Paired by age"):
        return without_small_rows(rows, ALL_AGES, smallest)
    if name == "Boosting":
        # Its groups have totals in two directions, and it is a detail, so it goes whole.
        places = [at for at, heading in enumerate(rows[0]) if str(heading).endswith("pairs")]
        if any(
            row[at] and row[at] < smallest for row in rows[1:] for at in places if row[0] != "Note"
        ):
            return [list(rows[0]), *([""] * len(row) for row in rows[1:])]
    return list(map(list, rows))
