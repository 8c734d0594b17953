"""Converts the raw cells of each role's column to values, following the user's settings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.core.text import label_text
from tbxl.inputs import answers, kinds
from tbxl.inputs.checks import dates as checks_on_dates
from tbxl.inputs.checks import results as checks_on_results
from tbxl.inputs.checks.evidence import Evidence, Examined
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.people.choices import Choices
from tbxl.inputs.people.line_list import YES
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition.names import kind_of_test, says_absence
from tbxl.inputs.roles import ROLES, Holds
from tbxl.inputs.settings import TUBERCULIN, Settings
from tbxl.inputs.spelling import dates
from tbxl.inputs.values import codes, measures, sizes
from tbxl.inputs.values.cells import filled_length
from tbxl.inputs.values.codes import CODE_SETTINGS
from tbxl.inputs.values.printed import without_percentages
from tbxl.inputs.values.results import RESULT

_KINDS = {
    Holds.RESULT: RESULT,
    Holds.LAB_VALUE: kinds.LAB_VALUE,
    Holds.AGE: kinds.PERSON_AGE,
    Holds.DATE: kinds.DATE,
    Holds.YEAR: kinds.TIME,
    Holds.LABEL: kinds.CATEGORY,
    Holds.NUMBER: kinds.NUMBER,
    Holds.COUNT: kinds.COUNT,
    Holds.YES_OR_NO: kinds.YES_OR_NO,
}
ROLE_KINDS = {key: _KINDS[role.holds] for key, role in ROLES.items()}


class Decoded:
    """The cells of each role's column, which the methods convert to plain values step by step.

    Attributes
    ----------
    missing : dict
        The codes for missing that each role's column held.
    idle : dict
        For each setting that had no effect, the reason.
    used_settings : set of str
        The settings that had an effect here, whatever the values then are.
    notes : list of str
        Remarks and warnings.
    """

    def __init__(
        self,
        header: Header,
        positions: Mapping[str, int],
        titles: Mapping[str, str],
        settings: Settings,
    ) -> None:
        self._header, self._titles, self.settings = header, titles, settings
        self._given = settings
        self.cells: dict[str, Sequence[Any]] = {
            role: header.columns[at].contents.cells for role, at in positions.items()
        }
        self.missing: dict[str, str] = {}
        self.idle: dict[str, str] = {}
        self.used_settings: set[str] = set()
        self.notes: list[str] = []

    def drop_empty_columns(self) -> None:
        """Drop each optional role whose column is empty. Raise an error for a required one."""
        for role in [role for role, cells in self.cells.items() if not filled_length(cells)]:
            is_last_test = {"result", "antigen"} & self.cells.keys() == {role}
            if role == "count" or is_last_test:
                raise InputError("the column is empty. Fill it in, or choose another.", role)
            self.notes.append(f'"{self._titles[role]}" is empty.')
            del self.cells[role]

    def fill_blanks(self, read: Examined) -> Iterator[Evidence]:
        """Yield evidence of blank results that another column explains.

        The blanks are filled in if a setting or that column says what they mean.
        """
        for blanks in list(checks_on_results.explained_blanks(read)):
            evidence = checks_on_results.of_blanks(read, blanks)
            meaning = self.settings.blank_results or (blanks.likeliest if blanks.is_said else "")
            if meaning in checks_on_results.MEANINGS:
                value, cells = checks_on_results.MEANINGS[meaning], list(self.cells[blanks.role])
                for place in blanks.places:
                    cells[place] = value
                self.cells[blanks.role] = cells
                self.notes.append(
                    f'Because of the answers in "{read.name(blanks.column)}", '
                    f'{len(blanks.places):,} blanks in "{self._titles[blanks.role]}" are read as '
                    f"{label_text(value)}."
                )
            yield replace(evidence, is_settled=bool(meaning))

    def parsed(self, choices: Choices) -> dict[str, Any]:
        """Return every role's column, parsed as the kind of value that the role holds."""
        self._ask_about_negated_scar_heading()
        self._clear_missing(choices)
        self._name_codes()
        self._make_single_sizes()
        if "count" in self.cells:
            self.cells["count"] = without_percentages(self.cells["count"])
        cells = self.cells | self._dates()
        parsed = {
            role: ROLE_KINDS[role].column(cells[role], role, self._titles[role])
            for role in ROLES
            if role in cells
        }
        for role in ("was_tested", "was_read"):
            if role in parsed and says_absence(self._titles[role]):
                parsed[role] = np.where(parsed[role] <= YES, YES - parsed[role], parsed[role])
        return parsed

    def settings_in_effect(self, choices: Choices) -> Settings:
        """Return the user's settings, in a form that a workbook can hold and give again."""
        return replace(self._given, where=choices.where)

    def _ask_about_negated_scar_heading(self) -> None:
        """Ask which code means no scar, if the heading is negative and no setting says.

        Under a heading such as "no_scar", 1 may mean no scar, or it may be the number of scars.
        """
        has_codes = self.settings.scar_yes or self.settings.scar_no
        if "scar" in self.cells and not has_codes and says_absence(self._titles["scar"]):
            held = sorted(map(label_text, codes.tally(self.cells["scar"])))[: codes.MOST_CODES]
            offered = [Answer(f"{code} is no scar", settings={"scar_no": code}) for code in held]
            cause = (
                "its heading may mean the absence of a scar. Which answer means that a person "
                "has no scar?"
            )
            raise Question(cause, "scar", code="codes", answers=offered)

    def _clear_missing(self, choices: Choices) -> None:
        """Replace each missing-value code with a blank."""
        elsewhere = choices.exclude_codes(self.settings.missing, self.cells.keys())
        cleared = codes.cleared(self.cells, self._titles, self.settings.missing, elsewhere)
        self.cells.update(cleared.columns)
        self.missing = cleared.had
        self.notes += cleared.remarks
        self.idle |= cleared.idle

    def _name_codes(self) -> None:
        """Replace the user's codes for results and scars with the words that they mean."""
        for roles in (("result", "igra", "later"), ("scar",)):
            keys = CODE_SETTINGS[roles[0]]
            given = {key: codes.codes_in(getattr(self.settings, key)) for key in keys}
            every = {code: text for own in given.values() for code, text in own.items()}
            if not every:
                continue
            found = [code for role in roles if role in self.cells for code in self._put_words(role)]
            where = f"a column of {roles[0]}s in codes"
            if every.keys().isdisjoint(found):
                self.idle |= {key: f"no cell of {where} holds it" for key in given if given[key]}
            else:
                self.notes += codes.absent(every, found, where)

    def _put_words(self, role: str) -> list[codes.Code]:
        """Replace a column's codes by words. Return the codes that it held."""
        cells = self.cells[role]
        code = {cell: codes.code_of(cell) for cell in set(cells)}
        words = codes.meanings(code.values(), role, self.settings)
        if measures.named_in(self._titles[role]) or not answers.holds_codes(codes.tally(cells)):
            # Among measurements 1 is not "positive"; and 3 may be the other test's indeterminate.
            words = {c: w for c, w in words.items() if isinstance(c, str) or c > 9 or c < 0}
        self.cells[role] = [words.get(code[cell], cell) for cell in cells]
        return list(words)

    def _make_single_sizes(self) -> None:
        """Convert pairs of diameters, wide classes and words in the columns of skin-test sizes."""
        for role in self.cells.keys() & {"result", "later"}:
            title, settings = self._titles[role], self.settings
            unit = settings.measure if "igra" not in self.cells else None
            unit = unit or measures.named_in(title) or measures.MILLIMETRES
            if kind_of_test(title) == measures.BLOOD or unit != measures.MILLIMETRES:
                continue
            self.cells[role] = sizes.one_diameter(self.cells[role], settings.diameters, role)
            if found := sizes.reduced(self.cells[role], title, settings.cutoff, role):
                self.cells[role] = found.cells
                self.notes.append(found.warning)
            if found and found.are_words:
                self.used_settings.add("cutoff")
                self.settings = replace(settings, skin_test=settings.skin_test or TUBERCULIN)

    def _dates(self) -> dict[str, list[Any]]:
        """Return the columns of dates, with the year first in each."""
        from_1904 = self._header.grid.dates_1904
        dated = {r: cells for r, cells in self.cells.items() if ROLE_KINDS[r] in kinds.DATED}
        for role in dated.keys() & checks_on_dates.ROLES:
            if self.settings.swapped_dates == "yes":
                swaps = checks_on_dates.swaps_in(dated[role], from_1904)
                dated[role] = list(map(swaps.get, dated[role], dated[role]))
        return dates.settled(dated, self.settings.dates, from_1904)
