"""A survey that has one sheet for each district, read as one table."""

from collections.abc import Sequence
from typing import Any

from tbxl.core.text import folded
from tbxl.inputs.layout.headings import Header, headers_of
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.source import Tab

# The heading of the column that names each row's sheet. It becomes a grouping.
SHEET = "Sheet"


def have_same_headings(headers: Sequence[Header]) -> bool:
    """Tell whether tables have the same columns, in any order."""
    return len({frozenset(_keys(header)) for header in headers}) == 1


def as_one(tabs: Sequence[Tab], chosen_names: list[str]) -> Tab:
    """Put the sheets' rows one under another, with their columns matched by heading."""
    headers = []
    for tab in tabs:
        if not (found := headers_of(tab, chosen_names)):
            raise Refused(f"{tab.place} has no headings. Add them, or leave that sheet out.")
        headers.append(found[0])
    first = _keys(headers[0])
    for tab, header in zip(tabs, headers, strict=True):
        for key in sorted(first.keys() ^ _keys(header).keys())[:1]:
            raise Refused(
                f'Only one of the sheets "{tabs[0].name}" and "{tab.name}" has the heading '
                f'"{key[0]}". Give them the same headings, or read one at a time.'
            )
    rows: list[list[Any]] = [[*(headers[0].headings[at] for at in first.values()), SHEET]]
    origins = [(tabs[0].name, headers[0].row)]
    for tab, header in zip(tabs, headers, strict=True):
        own = _keys(header)
        columns = [header.column(own[key]) for key in first]
        rows += [[*cells, tab.name] for cells in zip(*columns, strict=True)]
        origins += [(tab.name, row) for row in header.body.rows]
    file = tabs[0].place.rpartition(", sheet")[0] or tabs[0].place
    return Tab(rows, dates_1904=tabs[0].dates_1904, place=file, origins=origins)


def _keys(header: Header) -> dict[tuple[str, int], int]:
    """Return each column's position, keyed by its heading and the count of earlier duplicates."""
    names = list(map(folded, header.headings))
    return {(name, names[:at].count(name)): at for at, name in enumerate(names) if name}
