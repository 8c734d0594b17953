"""Which column is which, by the words of its heading."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from tbxl_udfs.cells import label_text
from tbxl_udfs.parsing.spelling import folded
from tbxl_workbook.importing import vocabulary as known
from tbxl_workbook.importing.source import Tab

_ROLES: dict[str, set[str]] = {}
for _role, _listed in known.PHRASES.items():
    for _phrase in _listed.split(", "):
        _ROLES.setdefault(_phrase, set()).add(_role)


@dataclass(frozen=True)
class Header:
    """The headings that end in ``row`` of a sheet."""

    tab: Tab
    row: int
    headings: list[str]

    @classmethod
    def at(cls, tab: Tab, row: int) -> "Header":
        return cls(tab, row, [label_text(cell) for cell in tab.rows[row]])

    def under(self, upper: "Header") -> "Header | None":
        """This row and the one above as one header, as merged cells or a row of units make it."""
        if not any(upper.headings) or not any(self.headings):
            return None
        headings, spanning = [], ""
        for column in range(max(len(self.headings), len(upper.headings))):
            top, low = (label_text(self.tab.cell(row, column)) for row in (upper.row, self.row))
            if low and not re.search(r"[^\W\d]|%", low):
                return None
            # A heading merged across columns stands in the first of them alone.
            spanning = top or spanning
            both = f"{spanning} {low}".strip()
            headings.append(top if not low else both if roles_of(both) or _is_unit(low) else low)
        understood = sum(bool(low and (roles_of(low) or _is_unit(low))) for low in self.headings)
        return (
            Header(self.tab, self.row, headings)
            if 2 * understood >= sum(map(bool, self.headings))
            else None
        )

    def named(self, name: str) -> list[int]:
        return [
            i for i, heading in enumerate(self.headings) if name and same_heading(heading, name)
        ]

    def candidates(self, roles: Collection[str], chosen: Mapping[str, str]) -> dict[str, list[int]]:
        """The columns that fit each role. ``chosen`` overrides the headings' own words."""
        found = {role: self.named(name) for role, name in chosen.items() if role in roles}
        taken = {column for columns in found.values() for column in columns}
        for column, heading in enumerate(self.headings):
            for role in roles_of(heading):
                if role in roles and role not in chosen and column not in taken:
                    found.setdefault(role, []).append(column)
        return {role: columns for role, columns in found.items() if columns}

    def listed(self) -> str:
        headings = [f'"{heading[:40]}"' for heading in self.headings if heading]
        return ", ".join(headings[:30]) + (", ..." if len(headings) > 30 else "")

    def describe(self, column: int) -> str:
        return f'"{self.headings[column]}" (column {xl_col_to_name(column)})'


@lru_cache(maxsize=4096)
def roles_of(heading: str) -> frozenset[str]:
    """The roles that a heading could name."""
    if known.OTHER_UNITS & set(words_of(heading)) or "‰" in heading:
        return frozenset()
    # KoBo puts a question's groups before it, and brackets hold units or remarks.
    name = heading.rpartition("/")[2] if re.fullmatch(r"\w+(/\w+)+", heading) else heading
    words = words_of(re.sub(r"[(\[].*?[)\]]", " ", name)) or words_of(name)
    bare = [word for word in words if word not in known.UNITS | known.NUMBER_OF]
    phrase = " ".join(bare) or ("n" if known.NUMBER_OF & set(words) else " ".join(words))
    roles = _ROLES.get(phrase, set())
    if says_percent(heading):
        return frozenset(["prevalence"] if "infected" in roles else roles & {"prevalence", "later"})
    return frozenset(
        roles | ({"result"} if "size" in roles and "mm" in words_of(heading) else set())
    )


def says_percent(heading: str) -> bool:
    return "%" in heading or bool(known.PERCENT & set(words_of(heading)))


def same_heading(one: Any, other: Any) -> bool:
    return isinstance(one, str) and isinstance(other, str) and folded(one) == folded(other)


def words_of(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return [
        word for word in re.findall(r"[^\W\d_]+|\d+", folded(spaced)) if word not in known.LITTLE
    ]


def _is_unit(text: str) -> bool:
    return set(words_of(text)) <= known.UNITS | known.NUMBER_OF
