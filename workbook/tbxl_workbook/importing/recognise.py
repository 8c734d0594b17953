"""Decides what a user's own file holds, and reads it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest

from tbxl_udfs.cells import is_blank
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import correlation, doubts, preparation
from tbxl_workbook.importing.headings import Header, same_heading
from tbxl_workbook.importing.layouts import LAYOUTS, Layout
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import Source, Tab
from tbxl_workbook.importing.table import Table
from tbxl_workbook.model import Data, Form
from tbxl_workbook.sheets import bcg, retest

# Titles and empty rows may stand above the headings.
_HEADER_WITHIN = 40


@dataclass(frozen=True)
class _Match:
    layout: Layout
    header: Header
    candidates: dict[str, list[int]]

    @cached_property
    def table(self) -> Table:
        return Table.under(self.header, self.candidates)

    @property
    def lacks(self) -> list[str]:
        return self.layout.lacks(self.candidates)


def read(source: Source, request: Request) -> tuple[Form, Data, list[str]]:
    """The sheet that the data fill, the data, and what to tell the user about the reading."""
    tabs = _chosen_tabs(source, request)
    matches = [_best_match(tab, request) for tab in tabs]
    whole = [match for match in matches if not match.lacks]
    corners = [
        (tab, corner)
        for tab, match in zip(tabs, matches, strict=True)
        if match.lacks and (corner := correlation.find_corner(tab, _HEADER_WITHIN))
    ]
    holding = [match.header.tab.name for match in whole] + [tab.name for tab, _ in corners]
    if len(holding) > 1:
        listed = ", ".join(f'"{name}"' for name in holding)
        raise Refused(f'The sheets {listed} each hold data. Choose one: --sheet "{holding[0]}".')
    if whole:
        layout, header = whole[0].layout, whole[0].header
        _check_chosen_columns(whole[0], request)
        if (request.by or request.positive) and layout.form.key != "people":
            raise Refused(
                f"--by and --positive are for a line list, but this is {layout.description}."
            )
        table = whole[0].table
        doubts.settle(table, layout, request)
        table.remarks += preparation.apply(table.cells, table.origin, request)
        data = layout.convert(table, layout.form, request)
        heading = f"Read {header.tab.place} as {layout.description}: {len(table.rows):,} rows."
        return layout.form, data, [heading, *table.account()]
    if corners and request.kind in (None, bcg.FORM.key, retest.FORM.key):
        tab, corner = corners[0]
        if pairs := correlation.pairs_at(tab, *corner):
            heading = (
                f"Read {tab.place} as a correlation table of {pairs.counts.sum():,.10g} people: "
                "the first test down the side, the second along the top."
            )
            if request.kind == retest.FORM.key:
                columns = {"first": pairs.first, "second": pairs.second, "count": pairs.counts}
                return (
                    retest.FORM,
                    Data({role: c.tolist() for role, c in columns.items()}),
                    [heading],
                )
            assumed = "BCG is taken to have been given in between. If it was not, add --as retest."
            return bcg.FORM, Data(matrix=correlation.matrix_of(pairs)), [heading, assumed]
    nearest = max(matches, key=lambda match: len(match.candidates))
    _check_chosen_columns(nearest, request)
    raise _unrecognised(nearest, request)


def _chosen_tabs(source: Source, request: Request) -> list[Tab]:
    tabs = source.tabs
    if request.sheet is not None:
        tabs = [tab for tab in tabs if same_heading(tab.name, request.sheet)]
        if not tabs:
            names = ", ".join(f'"{tab.name}"' for tab in source.tabs if tab.name) or "no sheets"
            raise Refused(f'There is no sheet "{request.sheet}". The file has {names}.')
    filled = [tab for tab in tabs if any(not all(map(is_blank, row)) for row in tab.rows)]
    if not filled:
        raise Refused(f"{tabs[0].place} is empty. Give a file with headings and data.")
    return filled


def _best_match(tab: Tab, request: Request) -> _Match:
    rows = [Header.at(tab, row) for row in range(min(len(tab.rows), _HEADER_WITHIN))]
    stacked = (lower.under(upper) for upper, lower in pairwise(rows))
    # Two rows that make one header come before the upper of them alone.
    headers = [header for pair in zip_longest(stacked, rows) for header in pair if header]
    matches = [
        _Match(layout, header, header.candidates(layout.roles, request.columns))
        for header in headers
        for layout in LAYOUTS
        if any(header.headings) and request.kind in (None, layout.form.key)
    ] or [_Match(LAYOUTS[0], headers[0], {})]
    # Of equal matches, the first row wins.
    matches.sort(key=lambda match: (bool(match.lacks), -len(match.candidates), len(match.lacks)))
    best = matches[0]
    if best.lacks or request.kind:
        return best
    rivals = [match for match in matches if not match.lacks and match.header is best.header]
    suitable = (m for m in rivals[:-1] if m.layout.suits(m.table, request))
    return next(suitable, rivals[-1])


def _check_chosen_columns(match: _Match, request: Request) -> None:
    for role, name in request.columns.items():
        if name and not match.header.named(name):
            raise Refused(
                f'--column {role}="{name}": {match.header.tab.place} has no such heading. '
                f"Its headings are {match.header.listed()}."
            )
        if role not in match.layout.roles:
            raise Refused(
                f"--column {role}: {match.layout.description} has no such role. Its roles are "
                f"{', '.join(match.layout.roles)}."
            )


def _unrecognised(nearest: _Match, request: Request) -> Refused:
    header = nearest.header
    start = f"{header.tab.place}, row {header.row + 1}, has the headings {header.listed()}."
    remedy = 'Rename the columns, or name them with --column ROLE="heading".'
    if nearest.candidates or request.kind:
        lacking = "; and for ".join(nearest.lacks)
        return Refused(
            f"{start} As {nearest.layout.description}, it lacks a column for {lacking}. {remedy}"
        )
    known = "".join(
        f"\n  {layout.description}: {'; '.join(layout.lacks(()))}" for layout in LAYOUTS
    )
    return Refused(f"{start} tbxl knows none of them. {remedy} It needs, for{known}")
