"""How the cells of each role and each setting of a line list are read."""

from typing import Any

from tbxl import vocabulary
from tbxl.ages import Ages
from tbxl.report.columns import ANSWERS, WANTED_ANSWER
from tbxl.roles import ROLES, Holds
from tbxl_udfs import kinds
from tbxl_udfs.parsing.kind import Coded, Kind, Parsed
from tbxl_udfs.parsing.results import LAB_VALUE, RESULT

YES_OR_NO = Coded(WANTED_ANSWER, words=tuple(vocabulary.WORDS[answer] for answer in ANSWERS))
_KINDS: dict[Holds, Kind] = {
    Holds.RESULT: RESULT,
    Holds.LAB_VALUE: LAB_VALUE,
    Holds.AGE: kinds.PERSON_AGE,
    Holds.DATE: kinds.DATE,
    Holds.YEAR: kinds.TIME,
    Holds.LABEL: kinds.LABEL,
    Holds.NUMBER: kinds.NUMBER,
    Holds.COUNT: kinds.COUNT,
    Holds.YES_OR_NO: YES_OR_NO,
}
ROLE_KINDS = {key: _KINDS[role.holds] for key, role in ROLES.items()}
SETTING_KINDS = {
    **dict.fromkeys(("main_method", "scarred", "language"), kinds.WORD),
    **dict.fromkeys(("cutoff", "mode"), kinds.SIZE),
    **dict.fromkeys(("threshold", "patients_mean", "patients_sd"), kinds.NUMBER),
    **dict.fromkeys(("reversion", "non_reacting", "level"), kinds.FRACTION),
    "survey_year": kinds.TIME,
    "measure": kinds.LABEL,
}


def for_library(role: str, given: Any) -> Any:
    """A column that its kind has read, as the library's report takes it."""
    if not isinstance(given, Parsed):
        return given
    if ROLES[role].holds is Holds.AGE:
        return Ages.stated(given.values, given.widths, role)
    return given.labels
