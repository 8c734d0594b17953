"""Who was listed, tested and read: in all, in each group and in each cluster."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tbxl.core.labels import Labels
from tbxl.core.tables import Table
from tbxl.core.text import label_text
from tbxl.core.totals import crossed, totals
from tbxl.report.analysis import Analysis
from tbxl.report.applied import positives
from tbxl.report.people import People
from tbxl.typing import Floats
from tbxl.wording import headings

STEPS = ("Listed", "Tested", "Read", "Analysed")


def by_group(people: People) -> Table:
    """Return the people at each step, in all and in each group."""
    steps = _steps(people)
    rows: list[list[Any]] = [["", headings.ALL(), *(float(step.sum()) for step in steps)]]
    # Only those who were read have a reader.
    titles = [grouping.title for grouping in people.groupings if grouping.key != "reader"]
    groups = listed_groups(people)
    for title in titles:
        rows += ([title, *row] for row in _rows(groups[title], steps))
    return Table(("Grouping", "Group", *STEPS), rows)


def by_cluster(analysis: Analysis) -> Table:
    """Return the people at each step in each cluster, and those who were counted as positive."""
    people, plan = analysis.people, analysis.counted.plan
    counts = [*_steps(people), positives(plan.survey, plan)]
    counts[STEPS.index("Analysed")] = plan.survey.listed * plan.survey.read
    clusters = clusters_of(people)
    rows = [[*name, *numbers] for name, *numbers in _rows(clusters, counts)] if clusters else []
    return Table(("Stratum", "Cluster", *STEPS, "Positive"), rows)


def invited(people: People) -> Floats:
    """Return the number of people in each row who meet the conditions in the latest round."""
    return np.where(people.outside | people.in_earlier_round, 0.0, people.listed)


def listed_groups(people: People) -> dict[str, Labels]:
    """Return each grouping's groups by its title, including groups in which nobody was read."""
    listed = invited(people)
    return {g.title: g.given.among(listed).with_blanks_named(listed) for g in people.groupings}


def clusters_of(people: People) -> Labels | None:
    """Return each row's cluster, named by its stratum and its own label."""
    if "cluster" not in people.columns:
        return None
    listed = invited(people)
    clusters = people.columns["cluster"].with_blanks_named(listed)
    strata = people.columns.get("stratum") or Labels(np.zeros(len(listed)), [""])
    strata = strata.with_blanks_named(listed)
    stratum, cluster, codes = crossed(*(np.maximum(each.groups, 0) for each in (strata, clusters)))
    outer, inner = ([_text(name) for name in each.names] for each in (strata, clusters))
    names = [(outer[s], inner[c]) for s, c in zip(stratum.tolist(), cluster.tolist(), strict=True)]
    return Labels(codes.astype(np.float64), names).among(listed)


def _text(name: Any) -> str:
    return name if isinstance(name, str) else label_text(name)


def _steps(people: People) -> list[Floats]:
    """Return the number of people in each row at each of the `STEPS`."""
    listed = invited(people)
    return [listed, listed * people.was_tested, listed * people.was_read, people.analysed]


def _rows(labels: Labels, counts: list[Floats]) -> Iterator[list[Any]]:
    """Yield each group's name, followed by its total of each of the ``counts``."""
    size = len(labels.names) + 1
    sums = np.column_stack([totals(labels.groups + 1, each, size)[1:] for each in counts])
    for name, numbers in zip(labels.names, sums.tolist(), strict=True):
        yield [name, *numbers]
