"""The tables of the report."""

from contextlib import suppress
from dataclasses import astuple

import numpy as np

import tbxl
from tbxl.readings import by_millimetre
from tbxl_udfs.functions.common import Table
from tbxl_udfs.functions.survey import HEADER, row_of
from tbxl_udfs.sheet_functions.report.analysis import Analysis
from tbxl_udfs.sheet_functions.report.people import AGE

REVERSION = "ARTI with reversion"
_FEWEST_CHARTED = 20
_FIGURES = [*HEADER[1:-1], REVERSION, f"{REVERSION} lower", f"{REVERSION} upper", "Note"]


def estimates(analysis: Analysis) -> Table:
    rows = ([m.name, *_figures(analysis, m.estimates[0])] for m in analysis.applied)
    return [["Method", *_FIGURES], *rows]


def groups(analysis: Analysis) -> Table:
    """A row for each group and method. ``Label`` names a group on its first row alone."""
    table: Table = [["Grouping", "Group", "Method", *_FIGURES, "Label"]]
    for index, title in enumerate(analysis.group_titles, 1):
        for place, method in enumerate(analysis.applied):
            found = method.estimates[index]
            label = "" if place else f"{title}: {found.group}"
            table.append([title, found.group, method.name, *_figures(analysis, found), label])
    return table


def charted(analysis: Analysis, ages: bool) -> Table:
    """A row for each age group, or each other group, with the methods along it."""
    header = ["Group"]
    for place in range(1, len(analysis.methods) + 1):
        header += [
            f"{what} {place}{side}"
            for what in ("Prevalence", "ARTI")
            for side in ("", " lower", " upper")
        ]
    table: Table = [header]
    everyone = analysis.applied[0].estimates
    # The limits of a handful of people would flatten all the other bars.
    fewest = min(_FEWEST_CHARTED, everyone[0].tested / 50)
    for index, title in enumerate(analysis.group_titles, 1):
        if (title == AGE) == ages and everyone[index].tested >= fewest:
            found = [method.estimates[index] for method in analysis.applied]
            figures = (
                value
                for each in found
                for value in (*astuple(each.prevalence), *astuple(each.risk))
            )
            table.append([found[0].group if ages else f"{title}: {found[0].group}", *figures])
    return table


def histogram(analysis: Analysis) -> Table:
    """Weighted people by mm, scaled to the number analysed."""
    names = ["No BCG scar", "BCG scar", "Scar doubtful or unknown"]
    curves = ["Mirrored infected", "Mixture, infected", "Mixture, cross-reactions"]
    header = ["Size", "People", *names, *curves]
    if not analysis.has_sizes:
        return [header]
    survey, scars = analysis.people.survey, analysis.people.scars
    sizes, counts = survey.distribution()
    table = tbxl.reaction_table(sizes, counts, analysis.mode if analysis.methods[2] else None)
    length = len(table.number)
    columns = np.full((len(header), length), np.nan)
    columns[0], columns[1], columns[5] = np.arange(length), table.number, table.mirrored
    for row, chosen in enumerate((scars == 0, scars == 1, ~(scars <= 1)), 2):
        if (own := chosen & (counts > 0)).any():
            columns[row] = by_millimetre(sizes[own], counts[own], length)
    with suppress(tbxl.InputError):
        mixture = tbxl.mixture_curves(sizes, counts, open_from=survey.open_from)
        columns[6], columns[7] = mixture.infected[:length], mixture.cross_reacting[:length]
    return [header, *columns.T.tolist()]


def _figures(analysis: Analysis, found: tbxl.GroupEstimate) -> list[object]:
    corrected = [np.nan] * 3
    if analysis.reversion is not None and not np.isnan(found.risk.value):
        corrected = tbxl.arti(
            astuple(found.prevalence), found.mean_age, analysis.reversion
        ).tolist()
    _, *figures, note = row_of(found)
    return [*figures, *corrected, note]
