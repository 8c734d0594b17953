"""The kinds of table that tbxl recognises by their columns, and the sheet that each one fills."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from tbxl.inputs.recognition import table_roles
from tbxl.inputs.recognition import tables as table_columns
from tbxl.inputs.recognition.line_list import suggest_for
from tbxl.inputs.recognition.matching import Column, Suggestion
from tbxl.inputs.recognition.tables import Chosen
from tbxl.inputs.roles import ROLES, Role
from tbxl.inputs.tables.role_columns import RoleColumns
from tbxl.inputs.values.results import split_words
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.tables import count_tables, sizes
from tbxl_workbook.model import Data, Form
from tbxl_workbook.sheets import age_curve, areas, bcg, people, readings, retest, surveys


@dataclass(frozen=True)
class Layout:
    """One kind of table: its roles, and how to recognise and convert it.

    Each item of ``needs`` is one requirement, written as "a|b+c": role a, or both b and c.
    """

    form: Form
    description: str
    roles: tuple[Role, ...]
    needs: tuple[str, ...]
    suggest: Callable[[tuple[Role, ...], Sequence[Column], Chosen], dict[str, Suggestion]]
    # This is None for a line list, which the library reads.
    convert: Callable[[RoleColumns, Form, Request], Data] | None
    # This checks the rows, to distinguish kinds of table that have the same columns.
    suits: Callable[[RoleColumns, Request], bool] | None = None

    @property
    def keys(self) -> list[str]:
        return [role.key for role in self.roles]

    @property
    def choices(self) -> list[list[list[str]]]:
        """For each need, the sets of roles that would meet it."""
        return [[option.split("+") for option in need.split("|")] for need in self.needs]

    def lacks(self, found: Collection[str]) -> list[list[list[str]]]:
        """Return the requirements that the roles in ``found`` do not meet."""
        return [
            need for need in self.choices if not any(set(option) <= set(found) for option in need)
        ]


def _is_frequency_table(table: RoleColumns, request: Request) -> bool:
    """Tell whether a table should be read as a distribution of sizes, not as a line list."""
    line_list_settings = {
        "positive",
        "negative",
        "threshold",
        "measure",
        "where",
        "labels",
        "crossed",
    }
    if request.by or request.settings.keys() & line_list_settings:
        return False
    # A table with one row per person is a line list, whose Report says who has no reading. The
    # exception is a column whose heading clearly names sizes.
    is_tally = "count" in table.cells or table.positions["size"] not in table.guessed
    return is_tally and not (split_words(table.cells["size"])[0] <= 1).any()


_COUNTS = "prevalence|tested+infected|infected+uninfected"
_AGE = "age|age_group|mean_age|age_min+age_max"

# Of layouts that fit equally well, the first that suits the rows is taken.
LAYOUTS = (
    Layout(
        age_curve.FORM,
        "an age table",
        table_roles.COUNTS,
        (_COUNTS, _AGE),
        table_columns.of_counts,
        count_tables.age_table,
        count_tables.is_one_curve,
    ),
    Layout(
        areas.FORM,
        "age curves of areas",
        table_roles.COUNTS,
        (_COUNTS, _AGE, "area|country"),
        table_columns.of_counts,
        count_tables.curves_of_areas,
        count_tables.is_several_curves,
    ),
    Layout(
        surveys.FORM,
        "a list of surveys",
        table_roles.COUNTS,
        (f"{_COUNTS}|risk", f"{_AGE}|risk"),
        table_columns.of_counts,
        count_tables.list_of_surveys,
    ),
    Layout(
        retest.FORM,
        "paired readings",
        table_roles.PAIRS,
        ("first", "second"),
        table_columns.of_sizes,
        sizes.retest,
    ),
    Layout(
        bcg.FORM,
        "readings before and after BCG",
        table_roles.AROUND_BCG,
        ("before|first", "after|second"),
        table_columns.of_sizes,
        sizes.around_bcg,
    ),
    Layout(
        readings.FORM,
        "a distribution of readings",
        table_roles.SIZES_COUNTED,
        ("size",),
        table_columns.of_sizes,
        sizes.tally,
        _is_frequency_table,
    ),
    Layout(
        people.FORM,
        "a line list",
        tuple(ROLES.values()),
        ("result|antigen",),
        # Two results in one row go to the sheet Retest, unless the user chooses otherwise.
        lambda _, columns, chosen: suggest_for(columns, {"later": None, **chosen}),
        None,
    ),
)
