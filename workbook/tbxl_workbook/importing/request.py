"""The options that the user gave on the command line for reading a file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field


def flag_of(key: str) -> str:
    """Return a setting's flag. The key "missing scar" gives "--missing for scar"."""
    return f"--{key.replace('_', '-')}" if " " not in key else f"--{key.replace(' ', ' for ')}"


@dataclass(frozen=True)
class Request:
    """The user's options for reading one file."""

    # The kind of data, as a key of the layouts. If it is None, tbxl recognises the kind.
    kind: str | None = None
    sheets: Sequence[str] = ()
    columns: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    # "percent" or "fraction".
    units: str | None = None
    # The codes for no value, by role or for any role.
    missing: Mapping[str, str] = field(default_factory=dict)
    # Whether the workbook counts its serial dates from 1904.
    dates_1904: bool = False
    encoding: str | None = None
    by: Sequence[str] = ()
    # Categories and their people, as "5-9=1200; 10-14=900".
    population: str | None = None
    # A file of earlier surveys, the name of an area in it or on the sheet Surveys, or both.
    earlier_surveys: Sequence[str] = ()
    # Puts a question to the user, where there is a terminal to answer on.
    ask: Callable[[str], str] | None = None
    # The number that the user typed for each question, so that a second run need not ask again.
    answers: dict[str, str] = field(default_factory=dict)
    # The answers of the last run. Each is used once, so that a repeated question cannot loop.
    last_answers: dict[str, str] = field(default_factory=dict)
    # Whether People is copied as it is, without being read as a line list.
    copies_people: bool = False
    # The user's command line. A suggested command starts with it.
    command: str = "tbxl analyze FILE"
