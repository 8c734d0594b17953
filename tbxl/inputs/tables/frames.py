"""A table of counts from Python: a data frame, with columns or their names as arguments."""

from collections.abc import Callable, Collection, Mapping
from typing import TYPE_CHECKING, Any

from tbxl import checks as check
from tbxl.core import arrays
from tbxl.core.errors import InputError, shown
from tbxl.inputs.questions import Question
from tbxl.inputs.tables.count_rows import CountRows, column_of
from tbxl.wording import trends as say

if TYPE_CHECKING:
    from tbxl.inputs.recognition.matching import Suggestion
    from tbxl.inputs.tables.reader import CellsByRole
    from tbxl.inputs.tables.role_columns import RoleColumns, TableSettings

_FIGURES = ({"tested", "infected"}, {"prevalence"}, {"risk"})
_PROPORTIONS = ("prevalence", "later", "risk", "lower", "upper")


def count_rows(
    kind: str, data: Any, given: Mapping[str, Any], units: str | None, labels: Collection[str] = ()
) -> CountRows:
    """Return the rows of a list of "surveys", or of a table of "ages"."""
    if _needs_no_reading(data, given, units, ({"mean_age"}, {"age_group"}, {"risk"}), labels):
        return CountRows(data, given, labels)
    # Imported here, since a cell never needs it and must answer quickly.
    from tbxl.inputs.tables import reader
    from tbxl.inputs.tables.numbers import Numbers

    read = reader.list_of_surveys if kind == "surveys" else reader.age_table
    table, cells = _read(read, data, given, units)
    # Each row keeps its place in the frame, so that the result can stand beside it.
    size = len(table.header.grid.rows) - 1
    columns: dict[str, list[Any]] = {role: [None] * size for role in cells if role in given}
    for role, column in columns.items():
        for row, cell in zip(table.rows, cells[role], strict=True):
            column[row - 2] = cell
    numbers = Numbers(columns)
    own = {role: column for role, column in given.items() if not isinstance(column, str | None)}
    rows = CountRows(None, dict.fromkeys(given) | numbers.columns | own, labels)
    for row, fault in numbers.faults.items():
        note = say.UNUSABLE(argument=fault.role, value=shown(fault.cell), wanted=fault.wanted)
        rows.leave_out(row, note)
    for row, why in table.passed.items():
        rows.leave_out(row - 1, say.PASSED_OVER(why=why))
    return rows


def columns_of_areas(data: Any, given: Mapping[str, Any], units: str | None) -> dict[str, Any]:
    """Return each row's area, exact age and prevalence."""
    has_columns = any(not isinstance(column, str | None) for column in given.values())
    if has_columns or _needs_no_reading(data, given, units, ({"area", "age"},), ["area"]):
        return {role: column_of(data, role, column) for role, column in given.items()}
    from tbxl.inputs.tables import reader

    _, cells = _read(reader.curves_of_areas, data, given, units, needs_area=True)
    return {role: arrays.plain(column) for role, column in cells.items()}


def _needs_no_reading(
    data: Any,
    given: Mapping[str, Any],
    units: str | None,
    needs: Collection[set[str]],
    labels: Collection[str],
) -> bool:
    """Tell whether the arguments can be used as they are, without recognising or parsing columns.

    They can if there is no frame. Otherwise they must give plain numbers for counts, a prevalence
    or a risk, and give one of the sets of roles in ``needs``.
    """
    if data is None:
        if units is not None:
            raise InputError("that is for the columns of a data frame.", "units", [units])
        return True
    columns = {role: column_of(data, role, column) for role, column in given.items()}
    found = {role for role, column in columns.items() if column is not None}
    has_text = any(
        isinstance(cell, str) and not cell.replace(".", "", 1).isdecimal()
        for role in found - set(labels)
        if columns[role].dtype.kind == "O" and isinstance(given[role], str | None)
        for cell in columns[role].flat
    )
    says_percent = any("%" in name for r in _PROPORTIONS if isinstance(name := given.get(r), str))
    is_whole = any(need <= found for need in _FIGURES) and any(need <= found for need in needs)
    return is_whole and not (has_text or says_percent or units)


def _read(
    read: "Callable[[RoleColumns, TableSettings], CellsByRole]",
    data: Any,
    given: Mapping[str, Any],
    units: str | None,
    needs_area: bool = False,
) -> "tuple[RoleColumns, CellsByRole]":
    """Recognise a frame's columns and read them. Return the table and its plain cells."""
    from tbxl.inputs.frames import header_of
    from tbxl.inputs.recognition.table_roles import COUNTS
    from tbxl.inputs.recognition.tables import of_counts
    from tbxl.inputs.tables.role_columns import RoleColumns, TableSettings
    from tbxl.inputs.tables.stacked import by_age_alone
    from tbxl.inputs.tables.units import SCALES

    header, names = header_of(data)
    chosen: dict[str, int | None] = {}
    for role, column in given.items():
        name = role if column is None else column
        if not isinstance(name, str):
            chosen[role] = None
        elif name in names:
            chosen[role] = names.index(name)
    header = by_age_alone(header)
    found = of_counts(COUNTS, header.columns, chosen)
    table = RoleColumns.under(header, found)
    _require_columns(table, found, chosen, needs_area)
    # A column named "prevalence" or "risk" holds fractions, like the argument of that name.
    is_fractions = any(role in chosen and role in names for role in ("prevalence", "risk"))
    stated = units and check.choice(units, "units", SCALES)
    settings = TableSettings(stated or ("fraction" if is_fractions else None), named=chosen)
    try:
        return table, read(table, settings)
    except InputError as error:
        question = table.placed(error)
    if question.column is not None:
        question.argument += f' "{names[question.column]}"'
        question.rows = [row - 1 for row in question.rows]
    offers = question.offers(lambda answer: f"units={answer.settings['units']!r}")
    question.wanted = f"{question.cause} {offers}".strip()
    raise question


def _require_columns(
    table: "RoleColumns",
    found: "Mapping[str, Suggestion]",
    chosen: Mapping[str, int | None],
    needs_area: bool,
) -> None:
    """Raise an error that names the missing column, if one that every row needs is absent."""
    header = table.header
    for role, each in found.items():
        if each.column is None and each.alternatives:
            names = " or ".join(f'"{header.headings[at]}"' for at in each.alternatives)
            raise Question(f"is it {names}? Name its column.", role, code="column")
    roles = {*table.cells, *chosen}
    has_counts = "infected" in roles and (
        roles & {"tested", "uninfected"}
        or any("/" in str(cell) for cell in table.cells.get("infected", ()))
    )
    has_age = roles & {"age", "age_group", "mean_age", "risk"} or {"age_min", "age_max"} <= roles
    needs = {
        "tested and infected, or prevalence": has_counts or roles & {"prevalence", "risk"},
        "mean_age or age_group": has_age,
        "area": not needs_area or roles & {"area", "country"},
    }
    for name, is_met in needs.items():
        if not is_met:
            cause = f"no heading names {name}. Name the column, from {header.listed()}."
            raise Question(cause, "data", code="column")
