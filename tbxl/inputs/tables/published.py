"""Reads values as papers print them, such as "12/100", "8.0 (5.5-10.5)" and ranges of ages."""

import re
from typing import Any

import numpy as np

from tbxl.core.text import folded, label_text
from tbxl.inputs import kinds
from tbxl.inputs.recognition.names import says_months
from tbxl.inputs.tables import cleaning, units
from tbxl.inputs.tables.role_columns import RoleColumns, TableSettings
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.printed import FOOTNOTE_MARK, WITH_TOTAL
from tbxl.typing import Floats

_NUMBER = r"([0-9]*[.,]?[0-9]+ ?%?)"
_LIMITS = rf"[(\[]?(?:95 ?% ?(?:ci|ic):? ?)?{_NUMBER} ?(?:-|to|a|;|, |,(?=\d+\.)) ?{_NUMBER}[)\]]?"
_WITH_LIMITS = re.compile(rf"{_NUMBER} ?(?=[(\[]){_LIMITS}")
# A wide age group that ends at this age or later is treated as an open group.
_OPEN_END = 99
# The units are tried in this order on values that other columns can confirm.
_UNITS = ("fraction", "percent", "per-1000", "per-100000")


def take_apart(table: RoleColumns, settings: TableSettings) -> None:
    """Convert a published table to the standard columns that the sheets use."""
    split_cells(table)
    _join_ages(table)
    _join_years(table)
    if "uninfected" in table.cells:
        if "infected" in table.cells and "tested" not in table.cells:
            tested = _counts(table, "infected") + _counts(table, "uninfected")
            table.derive("tested", "uninfected", cleaning.as_cells(tested))
        else:
            _remark_on_the_rest(table)
            table.drop("uninfected")
    has_figure = ~np.isnan(_prevalence_from_counts(table)) | _is_filled(table, "prevalence")
    if "risk" in table.cells and "risk" not in settings.named and has_figure.all():
        table.drop("risk")


def split_cells(table: RoleColumns) -> None:
    """Split the cells that hold two or three numbers, such as "12/100", into separate roles."""
    _drop_footnote_marks(table)
    _split_counts(table)
    _split_limits(table)


def plain_cells(table: RoleColumns, stated: str | None) -> dict[str, list[Any]]:
    """Return each role's cells, with proportions as fractions. ``stated`` is their units."""
    cells = {}
    for role, kind in cleaning.KINDS.items():
        if role not in table.cells or role in ("lower", "upper"):
            continue
        if kind is kinds.FRACTION:
            shown = units_shown(table, role)
            cells[role] = cleaning.as_cells(units.fractions(table, role, stated or shown))
        else:
            cells[role] = cleaning.cleaned(table.cells[role], role, kind)
    return cells | _limits(table, cells)


def _remark_on_the_rest(table: RoleColumns) -> None:
    """Add a remark if some of those tested are counted as neither infected nor uninfected."""
    roles = ("tested", "infected", "uninfected")
    if set(roles) <= table.cells.keys():
        tested, infected, uninfected = (kinds.COUNT.read(table.cells[r]).values for r in roles)
        if (rest := np.nansum(tested - infected - uninfected)) > 0:
            table.remarks.append(
                f'{rest:,.0f} of "{table.heading("tested")}" are neither positive nor negative, '
                "and count as not infected. To leave them out, choose no column as the number "
                "tested."
            )


def _drop_footnote_marks(table: RoleColumns) -> None:
    for role in table.cells.keys() - {"country", "area", "sex", "criterion"}:
        cells = table.cells[role]
        table.cells[role] = [FOOTNOTE_MARK.sub("", c) if isinstance(c, str) else c for c in cells]
        if table.cells[role] != cells:
            table.remarks.append(f'The footnote marks in "{table.heading(role)}" are ignored.')


def _split_counts(table: RoleColumns) -> None:
    """Split cells such as "12/100 (12%)" into the count and the number tested."""
    for role in table.cells.keys() & {"infected", "tested", "uninfected"}:
        parts = _parts(table.cells[role], WITH_TOTAL)
        has_totals = any(part[1] for part in parts if part)
        if has_totals and role != "infected":
            continue
        cells = zip(parts, table.cells[role], strict=True)
        table.cells[role] = [part[0] if part and any(part[1:]) else cell for part, cell in cells]
        if has_totals and "tested" not in table.cells:
            table.derive("tested", role, [part and part[1] for part in parts])
        elif has_totals:
            # A cell's own total is its denominator, whatever another column says.
            totals = zip(parts, table.cells["tested"], strict=True)
            table.cells["tested"] = [(part and part[1]) or cell for part, cell in totals]


def _split_limits(table: RoleColumns) -> None:
    """Move confidence intervals, as in "8.0 (5.5-10.5)", to the roles "lower" and "upper"."""
    source, limits = "limits", []
    if "limits" in table.cells:
        limits = _parts(table.cells["limits"], re.compile(_LIMITS))
    for role in ("risk", "prevalence"):
        parts = _parts(table.cells.get(role, []), _WITH_LIMITS)
        if any(parts):
            cells = zip(parts, table.cells[role], strict=True)
            table.cells[role] = [part[0] if part else cell for part, cell in cells]
            source, limits = role, [part and part[1:] for part in parts]
    if any(limits) and "lower" not in table.cells and "upper" not in table.cells:
        # In "5.5-10.5%" the one percent sign applies to both limits.
        signs = ["%" if pair and "%" in pair[0] + pair[1] else "" for pair in limits]
        for end, role in enumerate(("lower", "upper")):
            pairs = zip(limits, signs, strict=True)
            table.derive(role, source, [p and p[end].rstrip(" %") + sign for p, sign in pairs])
    elif "limits" in table.cells:
        table.drop("limits")


def _join_ages(table: RoleColumns) -> None:
    """Combine the columns of the lowest and the highest age into age groups."""
    ends = table.cells.keys() & {"age_min", "age_max"}
    has_age = bool(table.cells.keys() & {"age_group", "age", "mean_age"})
    if len(ends) < 2 or (has_age and table.guessed.issuperset(map(table.positions.get, ends))):
        for role in ends:
            table.drop(role)
        return
    low, high = (kinds.NUMBER.read(table.cells[role]).values for role in ("age_min", "age_max"))
    # In 0-5, 5-10 a group ends on the birthday that starts the next.
    meets = np.isin(high[high > low], low).sum() > np.isin(high + 1, low).sum()
    ending = "an exact age" if meets else "an age at last birthday"
    months = " months" if says_months(table.title("age_min")) else ""
    if not months:
        table.remarks.append(f'"{table.heading("age_max")}" is read as {ending}.')
    groups = []
    for row, (start, end) in enumerate(zip(low.tolist(), high.tolist(), strict=True)):
        written = [label_text(table.cells[role][row]) for role in ("age_min", "age_max")]
        if start != start:
            groups.append("-".join(written) if end == end else None)
        elif end != end or (end >= _OPEN_END and not months and end - start > 15):
            groups.append(f"{start:g}+")
        else:
            last = end - 1 if meets and end % 1 == 0 and end - 1 >= start else end
            groups.append(f"{start:g}-{last:g}{months}")
    table.derive("age_group", "age_min", groups)


def _join_years(table: RoleColumns) -> None:
    """Combine the columns of the first and the last year into a survey period."""
    ends = [role for role in ("year_min", "year_max") if role in table.cells]
    if "survey_year" in table.cells:
        for role in ends:
            table.drop(role)
    elif ends:
        years = zip(*(kinds.NUMBER.read(table.cells[r]).values.tolist() for r in ends), strict=True)
        spans = [sorted({f"{year:g}" for year in pair if year == year}) for pair in years]
        table.derive("survey_year", ends[0], ["-".join(span) or None for span in spans])


def _limits(table: RoleColumns, cells: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """Return the confidence limits as fractions, trying units until most enclose their estimate.

    If no units do, drop the limits with a remark.
    """
    roles = [role for role in ("lower", "upper") if role in table.cells]
    estimate = _prevalence_from_counts(table)
    for role in ("prevalence", "risk"):
        if role in cells:
            estimate = np.where(np.isnan(estimate), np.array(cells[role], float), estimate)
    for scale in _UNITS if len(roles) == 2 else ():
        lower, upper = (units.scaled(table.cells[role], scale) for role in roles)
        stated = ~np.isnan(lower + upper + estimate)
        enclosed = (lower <= estimate) & (estimate <= upper)
        if 2 * enclosed.sum() > stated.sum():
            return {"lower": cleaning.as_cells(lower), "upper": cleaning.as_cells(upper)}
    if any(not is_blank(cell) for role in roles for cell in table.cells[role]):
        names = " and ".join(dict.fromkeys(f'"{table.heading(role)}"' for role in roles))
        table.remarks.append(
            f"The confidence limits in {names} are not used, because the estimates do not lie "
            "between them."
        )
    for role in table.cells.keys() & {*roles, "limits"}:
        table.drop(role)
    return {}


def units_shown(table: RoleColumns, role: str) -> str | None:
    """Return the units in which the stated prevalences agree with the counts, or None."""
    if role != "prevalence":
        return None
    counted = _prevalence_from_counts(table)
    for scale in _UNITS:
        stated = units.scaled(table.cells["prevalence"], scale)
        both = (stated > 0) & (counted > 0)
        if both.any() and 0.5 < np.median(stated[both] / counted[both]) < 2:
            return scale
    return None


def _prevalence_from_counts(table: RoleColumns) -> Floats:
    """Return infected / tested for each row, or NaN where the counts do not give it."""
    if not {"tested", "infected"} <= table.cells.keys():
        return np.full(len(table.rows), np.nan)
    tested, infected = (kinds.COUNT.read(table.cells[r]).values for r in ("tested", "infected"))
    return infected / np.where(tested > 0, tested, np.nan)


def _counts(table: RoleColumns, role: str) -> Floats:
    return table.read(role, kinds.COUNT).values


def _is_filled(table: RoleColumns, role: str) -> Any:
    return role in table.cells and ~kinds.FRACTION.read(table.cells[role]).blank


def _parts(cells: list[Any], pattern: re.Pattern[str]) -> list[Any]:
    """Return the groups that the pattern matches in each cell, or None for no match."""
    found = (pattern.fullmatch(folded(cell)) if isinstance(cell, str) else None for cell in cells)
    return [each and each.groups() for each in found]
