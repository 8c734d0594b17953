"""The settings that name the user's columns: rows to keep, names for codes, and crossed groups.

Each is text, as on Setup. It is parsed, and never run as code.
"""

import operator
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tbxl.core.errors import InputError, shown
from tbxl.core.labels import Labels
from tbxl.core.text import label_text
from tbxl.core.totals import crossed
from tbxl.inputs import kinds
from tbxl.inputs.layout.headings import Header, same_heading
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition.names import says_months
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.codes import ANY_ROLE, Code, code_of, codes_in, listed
from tbxl.inputs.values.vocabulary import MISSING_CODES
from tbxl.typing import Bools

JOINER = " & "
# "and" separates two conditions only if a whole condition follows it.
# So "site = Trinidad and Tobago" is one condition.
_BETWEEN = re.compile(r" +(?:&|and) +(?=(?:(?! and | & )[^=<>≠≤≥])+[=<>≠≤≥])")
_CONDITION = re.compile(r"([^=<>≠≤≥]+?) *(!=|<>|<=|>=|==|[=<>≠≤≥]) *([^=<> ].*)")
_SIGNS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MOST_LISTED = 12
# A value that fewer people share, on average, may identify them.
_FEWEST_SHARING = 5


@dataclass(frozen=True)
class Condition:
    """One condition that a row must meet, such as "age >= 5".

    ``column`` is counted from 0, and ``text`` is the condition as the user wrote it.
    """

    text: str
    column: int
    sign: str
    values: list[str]

    def met_by(self, cells: Sequence[Any], names: Mapping[Code, str]) -> Bools:
        """Tell which cells meet the condition. A blank never does.

        The condition may refer to a code by its name in ``names``.
        """
        if self.sign in _ORDERINGS:
            kind = kinds.DATE if kinds.NUMBER.read(self.values).faults else kinds.NUMBER
            limit, own = kind.read(self.values), kind.read(cells)
            if limit.faults or len(self.values) > 1:
                raise self.fault(f"give one number, or one date, after {self.sign}.")
            if own.faults:
                raise self.fault("the column holds text. List the values to keep, after =.")
            return np.asarray(_ORDERINGS[self.sign](own.values, limit.values[0]))
        code = {cell: code_of(cell) for cell in set(cells) if not is_blank(cell)}
        wanted: set[Code] = set()
        for value in self.values:
            # Several codes may share one name.
            meant = {each for each, name in names.items() if code_of(name) == code_of(value)}
            meant = meant or {code_of(value)}
            if meant.isdisjoint(code.values()):
                raise self.fault(f"nobody has {shown(value)}. {_some_of(cells)}")
            wanted |= meant
        meets = {cell: (each in wanted) == (self.sign == "=") for cell, each in code.items()}
        return np.array([meets.get(cell, False) for cell in cells])

    def fault(self, wanted: str) -> InputError:
        """Return an error that quotes this row filter, and gives ``wanted`` as the remedy."""
        return InputError(wanted, "where", [self.text])


class Choices:
    """The settings ``where``, ``labels`` and ``crossed``, parsed and matched to their columns.

    ``roles`` has the column of each role.
    """

    def __init__(self, header: Header, roles: Mapping[str, int], settings: Any) -> None:
        self._header, self._roles = header, roles
        self.where: str | None = settings.where
        self.conditions = list(map(self._condition, _parts(settings.where)))
        # By column, the name of each code.
        self.names: dict[int, dict[Code, str]] = {}
        for text in _parts(settings.labels):
            self._add_names(text)
        self.crossings = [
            [self._column(name, "crossed", text) for name in text.split("*")]
            for text in (settings.crossed or "").split(JOINER)
            if text.strip()
        ]

    @property
    def columns(self) -> set[int]:
        """The columns that the conditions and the crossed groupings use."""
        return {each.column for each in self.conditions}.union(*self.crossings)

    def exclude_codes(self, missing: Mapping[str, Any], roles: Iterable[str]) -> set[Code]:
        """Exclude the rows with a missing-value code in a condition's column, if it has no role.

        Return the codes that were found. ``where`` gains a condition for them, since a workbook
        has no other place for such a column's codes.
        """
        found: set[Code] = set()
        given = codes_in(missing.get(ANY_ROLE))
        with_role = {self._roles[role] for role in roles}
        for at in sorted({each.column for each in self.conditions} - with_role) if given else ():
            held = given.keys() & set(map(code_of, self._header.columns[at].contents.tally))
            if held:
                text = self._excluding(at, [given[code] for code in given if code in held])
                self.conditions.append(self._condition(text))
                self.where = f"{self.where}{JOINER}{text}"
                found |= held
        return found

    def ask_about_codes(self, condition: Condition) -> None:
        """Ask about a number such as 999, which a condition would take for a large value."""
        contents = self._header.columns[condition.column].contents
        if condition.sign not in _ORDERINGS or not contents.is_numeric:
            return
        others = [each for each in self.conditions if each.column == condition.column]
        # Do not ask about a code that some condition already names or leaves out.
        said = {code_of(value) for each in others for value in each.values}
        numbers = np.unique(contents.numbers)
        is_code = np.isin(numbers, MISSING_CODES)
        real = numbers[~is_code]
        apart = numbers[
            is_code
            & ((numbers > 2 * real.max(initial=0)) | (numbers < min(real.min(initial=0), 0)))
        ]
        for code in (code for code in apart.tolist() if code not in said and len(real)):
            text = label_text(code)
            if all(each.sign not in _ORDERINGS or each.met_by([code], {})[0] for each in others):
                row = next(i for i, cell in enumerate(contents.cells) if code_of(cell) == code)
                name = self._header.names_of([condition.column])
                without = f"{self.where}{JOINER}{self._excluding(condition.column, [text])}"
                within = f"{self.where}{JOINER}{name} {'<=' if code > 0 else '>='} {text}"
                raise Question(
                    "that looks like a code for a missing value, and it meets the condition. "
                    "Does it mean missing?",
                    values=[code],
                    rows=[self._header.file_row(self._header.body.rows[row])],
                    answers=[
                        Answer(f"{text} means no value", settings={"where": without}),
                        Answer(f"{text} is a real value", settings={"where": within}),
                    ],
                    is_clear=True,
                    column=condition.column,
                )

    def _excluding(self, column: int, codes: Sequence[str]) -> str:
        """Write the condition that leaves out these codes of a column."""
        return f"{self._header.names_of([column])} != {'; '.join(codes)}"

    def named(self, column: int, labels: Labels) -> Labels:
        """Return a column's labels with the user's names in place of its codes.

        Codes with the same name become one group.
        """
        if not (own := self.names.get(column)):
            return labels
        names = [own.get(code_of(name), name) for name in labels.names]
        distinct = list(dict.fromkeys(names))
        codes = np.array([*map(distinct.index, names), np.nan])[labels.groups]
        return replace(labels, codes=codes, names=distinct)

    def _condition(self, text: str) -> Condition:
        """Parse one condition, such as "age >= 5"."""
        found = _CONDITION.fullmatch(text)
        if not found or not listed(found[3]):
            wanted = 'write a heading, one of = != < <= > >= and a value, as in "age >= 5".'
            raise InputError(wanted, "where", [text])
        column = self._column(found[1], "where", text)
        values = [value.strip("\"'") for value in listed(found[3])]
        return Condition(text, column, _SIGNS.get(found[2], found[2]), values)

    def _add_names(self, text: str) -> None:
        """Parse and store the names of one column's codes, as in "sex=1=Boys; 2=Girls"."""
        name, _, rest = text.partition("=")
        # A comma separates two names too, if another code and its = follow it.
        rest = re.sub(r", *(?=[^,;= ]+ ?=)", ";", rest)
        pairs = [[half.strip() for half in pair.split("=", 1)] for pair in listed(rest)]
        if not pairs or not all(len(pair) == 2 and all(pair) for pair in pairs):
            raise InputError('write it as "sex=1=Boys; 2=Girls".', "labels", [text])
        column = self._column(name, "labels", text)
        held = list(self._header.columns[column].contents.tally)
        names = {code_of(code): meaning for code, meaning in pairs}
        absent = [code for code, _ in pairs if code_of(code) not in map(code_of, held)]
        # A codebook may list more than occur. But 0 and 1 for 1 and 2 would swap the names.
        if absent and not names.keys() >= set(map(code_of, held)):
            raise InputError(
                f"no cell holds {absent[0]}. {_some_of(self._header.column(column))}",
                "labels",
                [text],
            )
        self.names.setdefault(column, {}).update(names)

    def _column(self, name: str, setting: str, text: str) -> int:
        """Find a column by its heading, or else by its role."""
        header, name = self._header, name.strip().strip("\"'")
        # In a workbook that tbxl wrote, a Stata variable's label follows its name.
        bare = (heading.partition(": ")[0] for heading in header.headings)
        found = header.named(name) or [at for at, x in enumerate(bare) if same_heading(x, name)]
        if not found and (at := self._roles.get(name.lower())) is not None:
            # "age >= 5" means years, so it must not be applied to a column of months.
            found = [] if says_months(header.title(at)) and setting == "where" else [at]
        if len(found) != 1:
            wanted = f"there must be one column {shown(name)}. The headings are {header.listed()}."
            raise InputError(wanted, setting, [text])
        return found[0]


def as_text(given: Any) -> str:
    """Write a list of conditions, or a mapping such as {"sex": {1: "Boys"}}, as text."""
    if isinstance(given, Mapping):
        given = [
            f"{name}=" + "; ".join(f"{label_text(code)}={text}" for code, text in names.items())
            if isinstance(names, Mapping)
            else f"{name}={names}"
            for name, names in given.items()
        ]
    return JOINER.join(map(label_text, given if isinstance(given, list | tuple) else [given]))


def is_crossing(name: Any) -> bool:
    """Tell whether a name crosses two or more columns, as "sex*district" does.

    "District*" does not: it is a heading with a footnote mark.
    """
    return isinstance(name, str) and "*" in name and all(map(str.strip, name.split("*")))


def cross(parts: Sequence[Labels]) -> Labels:
    """Return the combinations of labels that occur. A person who lacks any label gets none."""
    known = ~np.isnan(sum(part.codes for part in parts))
    combined, names = parts[0].groups[known], list(map(label_text, parts[0].names))
    for part in parts[1:]:
        *pairs, combined = crossed(combined, part.groups[known])
        names = [f"{names[i]}, {label_text(part.names[j])}" for i, j in zip(*pairs, strict=True)]
    codes = np.full(len(known), np.nan)
    codes[known] = combined
    return Labels(codes, names)


def _parts(text: str | None) -> list[str]:
    """Split a setting's text into its conditions, or its lists of names."""
    return [part.strip() for part in _BETWEEN.split(text or "") if part.strip()]


def _some_of(cells: Sequence[Any]) -> str:
    """Return a sentence that lists a column's values, if they are few and widely shared.

    Other values are not listed, since they may be names or IDs.
    """
    tally = Counter(filter(None, map(label_text, cells)))
    if len(tally) > _MOST_LISTED or tally.total() < _FEWEST_SHARING * len(tally):
        return "Check its spelling in the column."
    return f"The column holds {', '.join(text[:30] for text in sorted(tally))}."
