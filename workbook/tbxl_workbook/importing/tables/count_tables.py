"""Tables of numbers tested and infected, or of published figures, as the data of their sheets."""

from tbxl.inputs.tables import reader
from tbxl.inputs.tables.reader import AGES, PLACES, TIMES
from tbxl.inputs.tables.role_columns import RoleColumns
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.request import Request
from tbxl_workbook.importing.source import place_of
from tbxl_workbook.importing.tables.table import origin_of, settings_of
from tbxl_workbook.model import Data, Form


def is_one_curve(table: RoleColumns, _: Request) -> bool:
    """Tell whether the table gives one place's prevalence at several ages."""
    if table.distinct(*PLACES, "criterion") > 1 or "design_effect" in table.cells:
        return False
    if table.distinct(*TIMES) == 1:
        return table.distinct(*AGES) > 1
    # Where an age was tested in two years, a list of surveys gives its trend.
    return _is_history(table) and table.distinct(*AGES, *TIMES) == table.distinct(*AGES)


def _is_history(table: RoleColumns) -> bool:
    """Tell whether these are counts by age, for one place, in several years."""
    years, ages = table.distinct(*TIMES), table.distinct(*AGES)
    by_age = ages > 2 and years > 1 and table.distinct(*AGES, *TIMES) > years
    return by_age and table.distinct(*PLACES) == 1 and "infected" in table.cells


def is_several_curves(table: RoleColumns, _: Request) -> bool:
    """Tell whether the rows form an age curve for each of several areas, at one time."""
    places, ages = table.distinct(*PLACES), table.distinct(*AGES)
    crossed = len(table.rows) >= max(3 * places, 0.75 * places * ages)
    return table.distinct(*TIMES, "criterion") == 1 and places > 1 and ages > 2 and crossed


def list_of_surveys(table: RoleColumns, _: Form, request: Request) -> Data:
    """Read a list of surveys, for the sheet Surveys."""
    cells = reader.list_of_surveys(table, settings_of(request))
    if _is_history(table):
        table.remarks.append("To fit one history of risk to all the ages and years, add --as ages.")
    return Data(cells, origin=origin_of(table))


def age_table(table: RoleColumns, _: Form, request: Request) -> Data:
    """Read an age table, for the sheet Age curve."""
    if "later" in table.cells and "interval" not in request.settings:
        raise Refused(
            f'{place_of(table.header)} has a second survey in "{table.heading("later")}". Give the '
            "years between the two, as in --interval 5."
        )
    cells = reader.age_table(table, settings_of(request))
    return Data(cells, origin=origin_of(table))


def curves_of_areas(table: RoleColumns, _: Form, request: Request) -> Data:
    """Read the age curves of areas, for the sheet Areas."""
    cells = reader.curves_of_areas(table, settings_of(request))
    return Data(cells, origin=origin_of(table))
