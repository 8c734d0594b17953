"""The Report's main tables, as numbers."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note, joined
from tbxl.core.tables import Table, limit_columns, with_limits
from tbxl.inputs.values.measures import IU_PER_ML, SPOTS
from tbxl.readings.frequencies import by_millimetre
from tbxl.readings.mirror import reaction_table
from tbxl.report.analysis import Analysis
from tbxl.report.applied import GroupResult
from tbxl.report.people import People
from tbxl.risk.annual import arti
from tbxl.wording import headings

REVERSION = "ARTI with reversion"
# This risk is from each person's own age. The columns named ARTI are from the mean age.
RISK, RISK_DOUBTFUL = "Annual risk", "Annual risk doubtful"
RISK_COLUMNS = (*limit_columns(RISK), RISK_DOUBTFUL)
FIGURES = (
    *("Tested", "Missing", "Mean age"),
    *("Prevalence", "Prevalence SE", "Prevalence lower", "Prevalence upper", "Design effect"),
    *limit_columns("ARTI"),
    *limit_columns(REVERSION),
    "Note",
)
LATER_COLUMNS = ("Positive", "Reversion", "Doubtful", *RISK_COLUMNS)
SCARS = ("No BCG scar", "BCG scar", "Scar doubtful or unknown")
CURVES = ("Mirrored infected", "Mixture, infected", "Mixture, cross-reactions")
# These are the lower bounds of the classes of IGRA response. The first also holds those below 0.
_CLASSES = {
    IU_PER_ML: (0, 0.1, 0.2, 0.35, 0.5, 0.7, 1, 2, 3, 4, 6, 8, 10),
    SPOTS: (0, 1, 3, 5, 6, 8, 10, 15, 20, 30, 50),
}
# An IGRA response in this range, including its ends, is borderline.
_BORDERLINE_IU, _BORDERLINE_SPOTS = (0.2, 0.7), (5, 7)


def has_risk_ratios(comparisons: Iterable[Mapping[str, Any]]) -> bool:
    """Tell whether any group, other than a reference group, has a risk ratio."""
    return any(record["Risk ratio"] > 0 and not record["Reference"] for record in comparisons)


def flow(people: People, later: Mapping[str, float]) -> Table:
    """Return the participant flow from listed to analysed, then the ``later`` steps of a cohort."""
    listed, steps = people.listed.sum(), {**people.flow(), **later}
    rows = [[step, number, float(number / listed)] for step, number in steps.items()]
    return Table(("Step", "People", "Share"), rows)


def estimates(analysis: Analysis) -> Table:
    """Return a row for each method, with its results for the whole survey."""
    records = (
        {"Method": method.plan.name, **record(analysis, method.whole)}
        for method in analysis.methods.values()
    )
    return Table.of(("Method", *FIGURES, *LATER_COLUMNS), with_reversion(records))


def groups(analysis: Analysis) -> Table:
    """Return a row for each group and method. ``Label`` is filled only on a group's first row."""
    records = []
    for grouping, place in analysis.each_group():
        for method in analysis.methods.values():
            result = method.groups[grouping.key][place]
            found = result.estimate
            label = headings.PAIR(first=grouping.title, second=found.group)
            records.append(
                {
                    "Grouping": grouping.title,
                    "Group": found.group,
                    "Method": method.plan.name,
                    "Label": label if method is analysis.first else "",
                    **record(analysis, result),
                }
            )
    return Table.of(
        ("Grouping", "Group", "Method", *FIGURES, "Label", *LATER_COLUMNS), with_reversion(records)
    )


def histogram(analysis: Analysis) -> Table:
    """Return the distribution of reaction sizes by mm, with the fitted curves and the counts.

    "People" is weighted, and scaled to add up to the number analysed.
    """
    names = ("Size", "People", *SCARS, *CURVES, "Counted", "Counted, weighted")
    people = analysis.people
    if not people.has_sizes:
        return Table(names, [])
    sizes, counts = people.survey.distribution()
    mirror = analysis.methods.get("mirror")
    table = reaction_table(sizes, counts, mirror.plan.name.values["mm"] if mirror else None)
    length = len(table.number)
    columns = {"Size": np.arange(length, dtype=float), "People": table.number}
    columns["Mirrored infected"] = table.mirrored
    is_read = counts > 0
    # Unlike the bars, the counts round a reading down, so that they add up to those of a cut-off.
    for name, own in (("Counted", people.analysed), ("Counted, weighted", counts)):
        columns[name] = by_millimetre(np.floor(sizes[is_read]), own[is_read], length)
    scars = people.scars == 0, people.scars == 1, ~(people.scars <= 1)
    for name, chosen in zip(SCARS, scars, strict=True):
        if (own := chosen & (counts > 0)).any():
            columns[name] = by_millimetre(sizes[own], counts[own], length)
    if people.is_tuberculin:
        with suppress(InputError):
            curves = people.survey.mixture_curves()
            columns["Mixture, infected"] = curves.infected[:length]
            columns["Mixture, cross-reactions"] = curves.cross_reacting[:length]
    lacking = np.full(length, np.nan)
    return Table(names, np.column_stack([columns.get(name, lacking) for name in names]).tolist())


def group_histograms(people: People) -> Table:
    """Return the weighted number of people at each mm, by BCG scar and by reader."""
    rows: list[list[Any]] = []
    for grouping in people.groupings:
        if not (people.has_sizes and grouping.key in ("scar", "reader")):
            continue
        sizes, counts = people.survey.distribution()
        length = int(np.ceil(sizes[counts > 0].max())) + 1
        for place, name in enumerate(grouping.labels.names):
            own = (grouping.labels.groups == place) & (counts > 0)
            numbers = by_millimetre(sizes[own], counts[own], length).tolist()
            rows += ([grouping.title, name, float(mm), n] for mm, n in enumerate(numbers))
    return Table(("Grouping", "Group", "Size", "People"), rows)


def responses(people: People) -> Table:
    """Return the unweighted number of people in each class of IGRA response."""
    names = ("From", "People")
    if not people.igra:
        return Table(names, [])
    starts, response = _CLASSES[people.igra.measure], people.igra.assay.response
    known = ~np.isnan(response) & people.in_scope
    classes = np.digitize(response[known], starts[1:])
    numbers = np.bincount(classes, people.listed[known], len(starts))
    return Table(names, np.column_stack([starts, numbers]).tolist())


def igra(people: People) -> Table:
    """Count the IGRA results that are indeterminate, or so borderline that a retest may differ."""
    names = ("Result", "People", "Tested", "Share")
    if not people.igra:
        return Table(names, [])
    assay = people.igra.assay
    if people.igra.measure == IU_PER_ML:
        label = headings.GREY_ZONE()
        low, high = _BORDERLINE_IU
    else:
        label = headings.BORDERLINE_SPOTS()
        low, high = _BORDERLINE_SPOTS
    is_near = (assay.response >= low) & (assay.response <= high)
    indeterminate, counted = assay.results.are("indeterminate"), people.listed * people.in_scope
    tested = float(counted @ (assay.results.read | indeterminate))
    numbers = {label: counted @ is_near}
    numbers[headings.INDETERMINATE()] = people.indeterminate(assay.results, counted)
    return Table(
        names, [[name, float(n), tested, float(n / tested)] for name, n in numbers.items()]
    )


def noted(notes: Iterable[str]) -> dict[str, Any]:
    """Return a row's "Note" and "Doubtful" cells for these notes."""
    together = joined(notes)
    return {"Note": together, "Doubtful": any(note.is_doubtful for note in together.parts)}


def noted_with_risk(
    notes: Sequence[str], risk: Estimate, risk_doubts: Sequence[Note]
) -> dict[str, Any]:
    """Return a row's annual risk and its notes. "Doubtful" refers only to the prevalence."""
    has_risk = not np.isnan(risk.value)
    of_both = noted([*notes, *risk_doubts] if has_risk else notes)
    return {
        **with_limits(RISK, risk),
        "Note": of_both["Note"],
        "Doubtful": noted(notes)["Doubtful"],
        RISK_DOUBTFUL: has_risk and of_both["Doubtful"],
    }


def with_reversion(records: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Add the risk with reversion to each `record` that has a risk and a rate."""
    records = list(records)
    known = [each for each in records if not np.isnan(each["ARTI"] + each["Reversion"])]
    for name, source in zip(limit_columns(REVERSION), limit_columns("Prevalence"), strict=True):
        given = ([each[key] for each in known] for key in (source, "Mean age", "Reversion"))
        for each, risk in zip(known, arti(*given).tolist(), strict=True):
            each[name] = risk
    return records


def record(analysis: Analysis, result: GroupResult) -> dict[str, Any]:
    """Return a result as a row of the tables of estimates."""
    found = result.estimate
    reversion = analysis.reversion(found)
    return {
        "Tested": found.tested,
        "Missing": found.missing,
        "Positive": result.positive,
        "Mean age": found.mean_age,
        **with_limits("Prevalence", found.prevalence),
        "Prevalence SE": found.standard_error,
        "Design effect": found.design_effect,
        **with_limits("ARTI", found.risk if analysis.people.gives_risk else Estimate(np.nan)),
        "Reversion": np.nan if reversion is None else reversion,
        **noted_with_risk(found.notes, result.risk, result.risk_doubts),
    }
