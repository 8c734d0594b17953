"""The Python entry point of the line-list reader: a data frame, with roles and settings."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from tbxl.core import arrays
from tbxl.core.errors import InputError
from tbxl.core.text import label_text
from tbxl.inputs.layout.grid import ByColumn
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.people.choices import as_text, is_crossing
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.reader import Instructions, Reading, read, suggested
from tbxl.inputs.recognition.columns import positions
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.recognition.names import Naming
from tbxl.inputs.roles import ROLES
from tbxl.inputs.settings import Settings
from tbxl.inputs.shapes import as_line_list
from tbxl.inputs.values.codes import ANY_ROLE

# A column that could have one of these roles is pointed out, if the user has not named it.
_POINTED_OUT = ("weight", "cluster", "stratum", "round", "count", "antigen_2", "mitogen")


def header_of(data: Any, in_use: Collection[Any] = ()) -> tuple[Header, list[Any]]:
    """Return a frame as a table of cells, and the original names of its columns."""
    given = [(name, np.atleast_1d(np.asarray(column)), column) for name, column in data.items()]
    used = [(name, array) for name, array, _ in given if name in in_use]
    if len({array.shape for _, array in used}) > 1 or any(array.ndim > 1 for _, array in used):
        found = ", ".join(f"{name} has {len(array)}" for name, array in used)
        raise InputError(f"give one column for each argument, all of equal length: {found}.")
    shape = next((array.shape for _, array, *_ in (*used, *given)), None)
    columns = [
        [name, *arrays.cells(column)] for name, array, column in given if array.shape == shape
    ]
    if not columns or len(columns[0]) < 2:
        raise InputError("give a table with columns and rows.", "data")
    return Header.at(ByColumn(columns), 0), [column[0] for column in columns]


class Frame:
    """A data frame that is to be read as a line list.

    ``named`` has the name of each role's column, or "" for no column. If ``recognise`` is true, the
    columns of the other roles are recognised automatically.
    """

    def __init__(self, data: Any, named: Mapping[str, Any], by: Any, recognise: bool) -> None:
        wanted = [] if by is None else list(by) if np.ndim(by) else [by]
        self.crossed = [name for name in wanted if name not in data and is_crossing(name)]
        wanted = [name for name in wanted if name not in self.crossed]
        header, self.names = header_of(data, [*named.values(), *wanted])
        self.recognise, self.header = recognise, header
        if recognise:
            self.header = as_line_list(header, {role: label_text(n) for role, n in named.items()})
        if self.header.source:
            self.names = self.header.headings
        self.chosen = {role: self._position(role, name) for role, name in named.items()}
        self.by = [at for name in wanted if (at := self._position("by", name)) is not None]

    def read(self, settings: Mapping[str, Any]) -> Reading:
        """Read the frame with these settings."""
        missing = self._by_role(settings.get("missing"), as_text(settings.get("where")))
        given = Settings.of({"crossed": self.crossed, **settings, "missing": missing})
        may_ask = None if self.recognise else ()
        reading = read(self.header, Instructions(self.chosen, given, self.by, may_ask, self._found))
        whole = reading.header.in_file
        if empty := len(whole.grid.rows) - 1 - len(whole.body.rows) - len(whole.body.passed):
            reading.remarks.append(f"Empty rows that were skipped: {empty:,}.")
        return reading

    def placed(self, question: Question) -> Question:
        """Reword a question for a Python caller, with its rows as positions in the frame."""
        if question.column is not None:
            name = question.heading or self.names[question.column]
            question.argument = f'{question.argument} "{name}"'.strip()
            question.rows = [row - 1 for row in question.rows]
        both = f"of {question.in_rows}, " if question.code == "person" else ""
        question.wanted = f"{both}{question.cause} {question.offers(self._arguments)}".strip()
        return question

    def _position(self, role: str, name: Any) -> int | None:
        """Return the position of a named column, or None for "". Refuse an unknown name."""
        if name not in self.names and name != "":
            listed = ", ".join(map(str, self.names[:40]))
            raise InputError(f"there is no such column. The columns are {listed}.", role, [name])
        return None if name == "" else self.names.index(name)

    def _found(
        self, header: Header, chosen: Mapping[str, int | None], missing: Mapping[str, Any]
    ) -> dict[str, Suggestion]:
        """Suggest a column for each role. With recognition off, use only the named columns."""
        found = suggested(header, chosen, missing)
        for role in () if self.recognise else ROLES.keys() - chosen.keys():
            columns = (
                (*found[role].alternatives, found[role].column) if role in _POINTED_OUT else ()
            )
            others = tuple(at for at in columns if at is not None)
            found[role] = Suggestion(None, (), "you did not name it", Naming.CHOSEN, others)
        return found

    def _by_role(self, missing: Any, where: str) -> dict[str, Any]:
        """Return the missing-value codes by role. The user may give them by role or by column."""
        if not isinstance(missing, Mapping):
            return {ANY_ROLE: missing}
        by_role = {name: codes for name, codes in missing.items() if name in ROLES}
        for name in missing.keys() - by_role.keys():
            taken = positions(self.header, self._found(self.header, self.chosen, by_role), self.by)
            roles = [role for role, at in taken.items() if self.names[at] == name]
            if not roles and name in self.names and str(name) in where:
                roles = [ANY_ROLE]
            if not roles:
                wanted = f"give a column in use, or its role: {', '.join(taken)}."
                raise InputError(wanted, "missing", [name])
            by_role |= dict.fromkeys(roles, missing[name])
        return by_role

    def _arguments(self, answer: Answer) -> str:
        """Write an answer as the keyword arguments that would give it."""
        said: dict[str, Any] = {
            r: "" if at is None else self.names[at] for r, at in answer.columns.items()
        }
        # Naming a result would otherwise stop the other columns from being recognised.
        if self.recognise and said.keys() & {"result", "antigen"}:
            said["recognise"] = True
        said |= {key: value or None for key, value in answer.settings.items()}
        missing = {role: codes for role, codes in answer.missing.items() if codes}
        if answer.missing:
            said["missing"] = missing or None
        return ", ".join(f"{key}={value!r}" for key, value in said.items())
