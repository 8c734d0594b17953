"""Reads the user's file, and converts it to the data of the template's sheets."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from tbxl.core.errors import InputError, shown
from tbxl.inputs import kinds
from tbxl.inputs.settings import Settings
from tbxl_udfs.sheet_functions.report.setup import ALL_SURVEYS
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing import recognise
from tbxl_workbook.importing.files import open_file
from tbxl_workbook.importing.questions import Asked
from tbxl_workbook.importing.request import Request, flag_of
from tbxl_workbook.importing.source import Source
from tbxl_workbook.importing.tables.table import setting
from tbxl_workbook.importing.template import workbook as filled_workbook
from tbxl_workbook.model import Data, Origin
from tbxl_workbook.sheets import FORMS

_COPY_SETTINGS = ("language", "smallest_group")
_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
# These settings say how to read a table. Each maps to the role of the column that it affects.
_READ_WITH = {"dates": "survey_year", "age": "mean_age"}


def read(
    path: Path, request: Request, is_for_others: bool = False
) -> tuple[dict[str, Data], list[str]]:
    """Read a file. Return each filled sheet's data by key, and lines that say how it was read.

    If ``is_for_others`` is true, a copy for others will be written. The settings of that copy
    (language and smallest group) then apply to any kind of data.
    """
    source = open_file(path, request.encoding)
    request, answers = replace(request, dates_1904=source.dates_1904), []
    for tab in source.tabs:
        tab.dates_1904 = source.dates_1904
    while True:
        try:
            filled, account = _read(source, request, path.name)
            break
        except Asked as asked:
            try:
                if not asked.is_tried:
                    asked = asked.tried(request, lambda each: _read(source, each, path.name))
                request, flags = asked.answered(request)
            except Refused as refusal:
                # Include the remarks, because the way the file was read may be the cause.
                raise Refused("\n".join([*source.remarks, str(refusal)])) from None
            answers.append(flags)
    if answers:
        account.append(f"To skip these questions next time, add {' '.join(answers)}")
    account += _apply_settings(filled, request, path.name, _COPY_SETTINGS if is_for_others else ())
    if request.earlier_surveys:
        account += _apply_earlier(filled, request)
    if request.population is not None:
        _apply_population(filled, request.population)
    return filled, [*account, *source.remarks]


def settings_of_copy(filled: Mapping[str, Data], request: Request) -> Settings:
    """Return the settings `language` and `smallest_group`, for Word and `--no-records`."""
    on_setup = filled.get("people", Data()).settings
    given = {key: request.settings.get(key) or on_setup.get(key) for key in _COPY_SETTINGS}
    try:
        return Settings.of(given)
    except InputError as error:
        value = shown(given[error.argument])
        raise Refused(f"{flag_of(error.argument)} is {value}: {error.wanted}") from None


def _read(source: Source, request: Request, name: str) -> tuple[dict[str, Data], list[str]]:
    """Read the file once, as a filled template or as the user's own table."""
    if not request.sheets and filled_workbook.is_template(source):
        filled, account = filled_workbook.read(source, request)
        if all(data.is_empty for data in filled.values()):
            raise Refused(f"{name} is an empty template. Fill its yellow cells, and save it.")
        needs_people = request.columns or request.by
        if request.kind or (needs_people and filled.get("people", Data()).is_empty):
            raise Refused(f"{name} is a template. To read a sheet of your own in it, add --sheet.")
        return filled, account
    try:
        filled, account = recognise.read(source, request)
    except Asked:
        raise
    except Refused as refusal:
        raise Asked(str(refusal), []) from refusal
    for data in filled.values():
        data.source = name
    return filled, account


def _apply_population(filled: dict[str, Data], text: str) -> None:
    """Parse the text of --population, and store it in the line list's settings."""
    data = filled.get("people")
    if data is None or data.origin is None or data.is_empty:
        raise Refused("--population is for a line list. Leave it out.")
    rows = [
        [part.strip() for part in entry.rpartition("=")[::2]]
        for entry in text.strip("; ").split(";")
    ]
    numbers = kinds.COUNT.read([number for _, number in rows]).values.tolist()
    if not all(
        category and number >= 0 for (category, _), number in zip(rows, numbers, strict=True)
    ):
        raise Refused(f'--population is "{text}": write it as "5-9=1200; 10-14=900".')
    data.settings["population"] = [[row[0], n] for row, n in zip(rows, numbers, strict=True)]
    data.origin = data.origin.with_settings({"population": "--population"})


def _apply_earlier(filled: dict[str, Data], request: Request) -> list[str]:
    """Put a file of earlier surveys on the sheet Surveys, and the area to use on Setup."""
    data = filled.get("people")
    if data is None or data.origin is None or data.is_empty:
        raise Refused("--earlier is for a line list. In a list of surveys, add the earlier rows.")
    files = [Path(name) for name in request.earlier_surveys if _is_file(name)]
    areas = [name for name in request.earlier_surveys if not _is_file(name)]
    if len(files) > 1 or len(areas) > 1:
        raise Refused("Give --earlier one file, which holds all the earlier surveys, and one area.")
    account: list[str] = []
    if files and not filled.get("surveys", Data()).is_empty:
        raise Refused(
            f"--earlier {files[0]}: this template has surveys of its own. Add the earlier ones to "
            "its sheet Surveys, and give --earlier the name of their area."
        )
    if files:
        of_list = Request(kind="surveys", units=request.units, ask=request.ask)
        try:
            listed, account = read(files[0], of_list)
        except Refused as refusal:
            raise Refused(f"--earlier {files[0]}: {refusal}") from None
        filled["surveys"] = listed["surveys"]
    data.settings["earlier"] = (areas[0] or None) if areas else ALL_SURVEYS
    data.origin = data.origin.with_settings({"earlier": "--earlier"})
    return account


def _is_file(name: str) -> bool:
    """Tell whether a name is a file, not an area. A missing file is known by its extension."""
    return Path(name).is_file() or name.lower().endswith(_ENDINGS)


def _settings_used_in_reading(filled: dict[str, Data]) -> set[str]:
    """Return the settings that may have been used to read the columns of these data."""
    roles = {role for data in filled.values() for role in data.columns}
    return {setting for setting, role in _READ_WITH.items() if role in roles}


def _apply_settings(
    filled: dict[str, Data], request: Request, place: str, in_use: Collection[str]
) -> list[str]:
    """Put each flag's value in its cells. Return a warning for each flag that has no effect."""
    warnings = []
    has_prevalences = request.earlier_surveys or filled.keys() & {"surveys", "ages", "areas"}
    if request.units and not has_prevalences:
        warnings.append("Warning: --units had no effect, since these data have no prevalences.")
    for role, value in request.settings.items():
        flag = flag_of(role)
        targets = [
            (data, field)
            for key, data in filled.items()
            for field in FORMS[key].settings
            if field.role == role and not data.is_empty
        ]
        # --dates and --age may affect how a table is read, even if its sheet has no cell for them.
        if not targets and value and role not in {*in_use, *_settings_used_in_reading(filled)}:
            warnings.append(
                f"Warning: {flag} had no effect, since it does not apply to these data. tbxl "
                "analyze --help lists the settings for each kind."
            )
        # Reading a line list has already stored "where" and "fill_down" in their final form.
        for data, field in targets:
            if role in ("where", "fill_down") and data is filled.get("people"):
                continue
            data.settings[role] = setting(value, field, flag) if value else field.default
            data.origin = (data.origin or Origin(place)).with_settings({role: flag})
    return warnings
