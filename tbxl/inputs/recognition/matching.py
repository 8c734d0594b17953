"""Give each role the column whose heading and cells suit it best, unless several columns tie."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from tbxl.inputs.recognition.contents import Contents
from tbxl.inputs.recognition.fit import Suits, fit_of
from tbxl.inputs.recognition.names import Claim, Naming, namer_of, words_of
from tbxl.inputs.roles import Holds, Role


@dataclass(frozen=True)
class Suggestion:
    """The suggested column for a role, counted from 0, or None, with the reason.

    ``alternatives`` are the columns that the user must choose among. ``others`` could also have the
    role, but the analysis continues without them. ``naming`` says how well the column is named or,
    if there is no column, how well those alternatives are. ``is_clear`` says that the first of
    ``alternatives`` is clearly the likeliest.
    """

    column: int | None = None
    alternatives: tuple[int, ...] = ()
    reason: str = ""
    naming: Naming = Naming.NONE
    others: tuple[int, ...] = ()
    is_clear: bool = False


@dataclass(frozen=True)
class Column:
    """A column of a table. ``label`` is its variable label in Stata, SPSS or SAS."""

    heading: str
    label: str
    contents: Contents


@dataclass(frozen=True)
class Candidate:
    """A column that could have a role. ``words`` are those of its heading and its label."""

    at: int
    naming: Naming
    by_label: bool
    words: frozenset[str]
    contents: Contents
    fit: Suits


class Matching:
    """The ``candidates`` for each role, and the suggestions ``found`` so far."""

    def __init__(
        self, roles: tuple[Role, ...], columns: Sequence[Column], chosen: Mapping[str, int | None]
    ) -> None:
        self.columns, self.namer = columns, namer_of(roles)
        self.roles = self.namer.roles
        self.found = {
            key: Suggestion(at, (), "chosen", Naming.CHOSEN)
            for key, at in chosen.items()
            if key in self.roles
        }
        self.candidates: dict[str, list[Candidate]] = {key: [] for key in self.roles}
        # The columns that are well named for a role, but whose cells do not suit it.
        self.misfits: dict[str, list[int]] = {key: [] for key in self.roles}
        for at in self.free():
            self._enter(at)

    def free(self) -> list[int]:
        """Return the columns that have a heading and no role yet."""
        taken = {suggestion.column for suggestion in self.found.values()}
        return [at for at, column in enumerate(self.columns) if column.heading and at not in taken]

    def column(self, key: str) -> int | None:
        """Return the column that has a role so far, or None."""
        return self.found[key].column if key in self.found else None

    def words(self, at: int) -> frozenset[str]:
        """Return the words of a column's heading and label."""
        column = self.columns[at]
        return self.namer.words(column.heading) | self.namer.words(column.label)

    def settle(
        self,
        key: str,
        candidates: Sequence[Candidate] | None = None,
        merit: Callable[[Candidate], tuple[Any, ...]] | None = None,
    ) -> None:
        """Give a role to the free candidate with the highest ``merit``.

        If candidates with different contents tie, none is taken and the tie is recorded. A role
        that is already decided is left alone.
        """
        if key in self.found:
            return
        free = self.free()
        pool = self.candidates[key] if candidates is None else candidates
        merit = merit or partial(self.merit, key)
        merits = [(merit(each), each) for each in pool if each.at in free]
        if not merits:
            self.found[key] = Suggestion()
            return
        greatest = max(value for value, _ in merits)
        best, *equals = (each for value, each in merits if value == greatest)
        if all(_say_the_same(best, other, self.roles[key].holds) for other in equals):
            others = tuple(each.at for value, each in merits if value != greatest)
            self.found[key] = Suggestion(best.at, (), _reason(best), best.naming, others)
        else:
            tied, reason = tuple(each.at for each in (best, *equals)), "several could be it"
            if best.naming is Naming.USUALLY:
                self.found[key] = Suggestion(None, tied, reason, best.naming)
            else:
                self.found[key] = Suggestion(None, (), reason, best.naming, tied)

    def withdraw(self, key: str, reason: str = "", must_ask: bool = False) -> None:
        """Take back a suggestion, unless the user chose that column.

        A ``reason`` is shown to the user. With ``must_ask``, the user is asked about the column.
        """
        at = self.column(key)
        if at is None or self.found[key].naming is Naming.CHOSEN:
            return
        if must_ask:
            self.ask(key, (at,), reason)
        else:
            self.found[key] = Suggestion(reason=reason, others=(at,) if reason else ())

    def ask(self, key: str, columns: Sequence[int], reason: str) -> None:
        """Leave a role to the user, who must say whether one of these columns has it."""
        self.found[key] = Suggestion(None, tuple(columns), reason, Naming.USUALLY)

    def is_open(self, key: str) -> bool:
        """Tell whether a role has no column, no alternatives, no reason and no user's choice."""
        return self.found.get(key, Suggestion()) == Suggestion()

    def candidate(self, at: int, naming: Naming, fit: Suits, by_label: bool = False) -> Candidate:
        """Return column ``at`` as a candidate with this naming and fit."""
        return Candidate(at, naming, by_label, self.words(at), self.columns[at].contents, fit)

    def merit(self, key: str, each: Candidate) -> tuple[Any, ...]:
        """Return the default sort key of a candidate for a role. Higher is better."""
        # The role's own name is the best evidence: "cluster" beats "village", for example.
        has_own_name = each.words.issuperset(words_of(key))
        return each.fit > Suits.NO, each.naming, not each.by_label, has_own_name

    def require_choice(self, key: str) -> None:
        """Make the user choose among any columns that tie for a role that the analysis needs."""
        found = self.found[key]
        if found.column is None and found.others and found.naming:
            self.found[key] = replace(found, alternatives=found.others, others=())

    def suggestions(self) -> dict[str, Suggestion]:
        """Decide the remaining roles, and return the suggestion for every role."""
        for key in self.roles:
            self.settle(key)
        return {key: self.found[key] for key in self.roles}

    def _enter(self, at: int) -> None:
        """Make a column a candidate for the role that it is best named for, and that it fits."""
        column, entries = self.columns[at], []
        for by_label, name in ((False, column.heading), (True, column.label)):
            for key, claim in self.namer.claims(name).items() if name else ():
                fit = fit_of(column.contents, self.roles[key].holds)
                if fit >= _FIT_NEEDED[claim.naming]:
                    entries.append((claim, by_label, key, fit))
                elif claim.naming is Naming.FULLY and column.contents.filled:
                    self.misfits[key].append(at)
        if entries:
            claim, by_label, key, fit = max(entries, key=_strength)
            self.candidates[key].append(self.candidate(at, claim.naming, fit, by_label))


# The less clearly a heading names a role, the better the cells must suit it.
_FIT_NEEDED = {Naming.USUALLY: Suits.NO, Naming.FULLY: Suits.POSSIBLE, Naming.PARTLY: Suits.TYPICAL}


def _strength(entry: tuple[Claim, bool, str, Suits]) -> tuple[Any, ...]:
    """Return the sort key that chooses among the roles that one column could have."""
    claim, by_label, _, fit = entry
    return fit > Suits.NO or claim.naming is Naming.USUALLY, claim.naming, not by_label, claim.words


def _say_the_same(one: Candidate, other: Candidate, holds: Holds) -> bool:
    """Tell whether two columns are copies, or are codes and names for the same things."""
    cells = one.contents.cells, other.contents.cells
    if holds is not Holds.LABEL:
        return list(cells[0]) == list(cells[1])
    return len(set(zip(*cells, strict=False))) == len(set(cells[0])) == len(set(cells[1]))


def _reason(candidate: Candidate) -> str:
    source = "its label" if candidate.by_label else "its name"
    return f"by {source}" if candidate.naming is Naming.USUALLY else f"by {source} and its cells"
