"""The flags of ``tbxl analyze`` for the sheets' settings, grouped by the kind of data."""

from argparse import ArgumentParser

from tbxl_workbook.importing.request import flag_of
from tbxl_workbook.model import Field
from tbxl_workbook.sheets import DATA_FORMS, SETTINGS

# The settings that may be given several times: their flags, and their help.
REPEATED = {
    "where": (["--where"], 'Keep only these people, as in "age >= 5" or "site = A; B".'),
    "labels": (["--label", "--labels"], 'Names for codes, as in "sex=1=Boys; 2=Girls".'),
    "crossed": (["--crossed"], 'The same as --by "sex*district".'),
    "earlier": (
        ["--earlier"],
        "A file of earlier surveys to compare with. If it has several areas, give --earlier again "
        "with the name of one. For a template, name an area of its sheet Surveys.",
    ),
}
_DATA = {
    "people": "a line list",
    "surveys": "a list of surveys",
    "readings": "a frequency table",
    "ages": "an age table",
    "areas": "curves of areas",
    "bcg": "tests before and after BCG",
    "retest": "a retest",
}
# The placeholders for the values of flags that have neither options nor a clear unit.
_TAKES = {
    "CODES": ("positive", "negative", "indeterminate", "scar_yes", "scar_no"),
    "NAMES": ("reference", "chart_areas", "labels", "visits", "fill_down"),
    "YEARS": ("age", "interval", "years"),
    "YEAR": ("survey_year", "project_to"),
    "FILE|AREA": ("earlier",),
    "CONDITION": ("where",),
    "PROPORTION|n/N": ("sensitivity", "specificity"),
    "LOW-HIGH": ("borderline",),
    "A*B": ("crossed",),
}


def add_settings(parser: ArgumentParser) -> None:
    """Add a flag for each setting, in one group for each kind of data.

    A setting that several kinds share is listed under the first, and the other groups refer to it.
    """
    added: set[str] = set()
    for key, form in DATA_FORMS.items():
        fields = [field for field in form.settings if field.role in SETTINGS]
        shared = ", ".join(flag_of(field.role) for field in fields if field.role in added)
        group = parser.add_argument_group(
            f"settings for {_DATA[key]} (--as {key})", shared and f"From above: {shared}."
        )
        for field in (field for field in fields if field.role not in added):
            added.add(field.role)
            if field.role in REPEATED:
                flags, text = REPEATED[field.role]
                group.add_argument(
                    *flags, dest=field.role, action="append", metavar=_takes(field), help=text
                )
            else:
                # Other words are checked later, in any spelling.
                choices = field.options if field.role == "dates" else None
                group.add_argument(
                    flag_of(field.role), choices=choices, metavar=_takes(field), help=_help(field)
                )
        if key == "people":
            text = 'For numbers infected and a standardised prevalence: "5-9=1200; 10-14=900".'
            group.add_argument("--population", metavar="GROUP=N", help=text)


def _takes(field: Field) -> str:
    """Return the placeholder that the help shows for a flag's value."""
    if field.options:
        return f"{{{','.join(field.options)}}}"
    if "(mm)" in field.heading:
        unit = "MM"
    elif "%" in field.style:
        unit = "PROPORTION"
    else:
        unit = "NUMBER"
    return next((word for word, roles in _TAKES.items() if field.role in roles), unit)


def _help(field: Field) -> str:
    """Return a flag's help: the sheet's hint, reworded for an omitted flag, not an empty cell."""
    hint = field.hint.replace("Leave blank for", "Default:").replace("Leave blank", "Omit it")
    default = "" if field.default is None else f"Default: {field.default}."
    return f"{field.heading}. {hint} {default}".replace("%", "%%")
