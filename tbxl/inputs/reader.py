"""The line-list reader, which turns headings, raw cells and settings into people.

Every entry point uses it. It guesses which column has which role, reads the cells, and then checks
its guesses.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from tbxl.core.errors import InputError
from tbxl.core.notes import Note, Severity
from tbxl.inputs import account, answers, offers
from tbxl.inputs.checks import dates, design, repeats, results, rows, steps
from tbxl.inputs.checks.evidence import Evidence, Examined
from tbxl.inputs.decoding import Decoded
from tbxl.inputs.layout.body import passed_over
from tbxl.inputs.layout.headings import Header
from tbxl.inputs.people.assembly import Assembly
from tbxl.inputs.people.choices import Choices
from tbxl.inputs.people.line_list import LineList
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition import columns
from tbxl.inputs.recognition.line_list import suggest_for, with_every_label
from tbxl.inputs.recognition.matching import Suggestion
from tbxl.inputs.recognition.names import names_antigen_test, names_tuberculin, says_contacts
from tbxl.inputs.roles import GROUPS, ROLES
from tbxl.inputs.settings import ANTIGEN_BASED, SAMPLES, TUBERCULIN, Settings
from tbxl.inputs.values.measures import SKIN
from tbxl.wording import reading as say

# If `Instructions.may_ask` allows this setting, every question of the checks may be asked.
CHECKS = "repeated_rows"
# The estimators' names for the roles.
_ROLE_OF = {"results": "result", "ages": "age", "counts": "count", "sizes": "result"}

Chosen = Mapping[str, int | None]


def suggested(header: Header, chosen: Chosen, missing: Mapping[str, Any]) -> dict[str, Suggestion]:
    """Suggest a column for every role.

    ``chosen`` has the user's choices: a column counted from 0, or None for no column.
    """
    chosen = {**header.source.roles, **chosen} if header.source else chosen
    without_codes = header.without(missing, tuple(ROLES.values()), chosen)
    found = suggest_for(without_codes, chosen)
    is_table = header.source and "count" in header.source.roles
    return with_every_label(without_codes, found) if is_table else found


@dataclass(frozen=True)
class Instructions:
    """Everything that the user has specified about a line list.

    Attributes
    ----------
    chosen : mapping
        The column of each role that was named, or None for no column.
    by : sequence of int
        The columns to group by.
    may_ask : container of str, or None
        The settings that a question may ask for; or None for all. Programs and workbooks that are
        older than a setting could not have given it, and get a warning instead.
    suggest : callable
        Gives every role its column, as `suggested` does.
    """

    chosen: Chosen
    settings: Settings
    by: Sequence[int] = ()
    may_ask: Container[str] | None = None
    suggest: Callable[[Header, Chosen, Mapping[str, Any]], dict[str, Suggestion]] = suggested

    def with_answer(self, answer: Answer) -> "Instructions":
        """Return a copy of these instructions with an answer applied."""
        chosen = {**self.chosen, **answer.columns}
        return replace(self, chosen=chosen, settings=self.settings.with_answer(answer))

    def allow(self, setting: str) -> bool:
        """Tell whether a question may ask for a setting."""
        return self.may_ask is None or setting in self.may_ask


def read(
    header: Header, said: Instructions, found: Mapping[str, Suggestion] | None = None
) -> "Reading":
    """Read a line list, or raise a `Question` whose answers have each been tried.

    ``found`` has the suggestions for these instructions, if the caller has them already.
    """
    try:
        return Reading.of(header, said, found)
    except Question as question:
        raise offers.tried(
            question, lambda each: Reading.of(header, said.with_answer(each))
        ) from None


class Reading:
    """A line list that has been read. Creating one raises a `Question` if the input is unclear.

    Attributes
    ----------
    people : LineList
    positions : dict
        The column of each role in use.
    missing : dict
        The codes for missing that each role's column held.
    evidence : list of Evidence
        All that the checks found, whether or not the user has answered it.
    warnings : list of Note
        What the Report must say about how the data were read.
    remarks : list of str
        The other steps that were taken. None of them was uncertain.
    """

    def __init__(self, header: Header, said: Instructions, found: Mapping[str, Suggestion]) -> None:
        self.header, self.settings, self._said = header, said.settings, said
        self.positions = columns.positions(header, found, said.by)
        self.titles = {role: header.title(at) for role, at in self.positions.items()}
        self.evidence: list[Evidence] = []
        self.copies: list[int] = []
        self._assembly: Assembly | None = None
        self._decoded = decoded = Decoded(header, self.positions, self.titles, self.settings)
        self._examined = examined = Examined(
            header, said.chosen, self.positions, decoded.cells, self.settings
        )
        with self.asking():
            self.choices = Choices(header, self.positions, self.settings)
            decoded.drop_empty_columns()
            self._ask_or_record(rows.unused_counts(examined), rows.labels_written_once(examined))
            self._ask_or_record(results.second_reading(examined), dates.swapped_dates(examined))
            self._ask_or_record(decoded.fill_blanks(examined))
            self._ungroup_flags()
            parsed = decoded.parsed(self.choices)
            repeated = repeats.Repeats(examined, parsed)
            self._ask_or_record(repeated.evidence)
            if self.settings.repeated_rows == "drop":
                self.copies = repeated.copies
            self.people = self._assembled(parsed)
            self._ask_or_record(design.unused_design(examined), results.unused_tubes(examined))
        self._check_contacts()
        self._check_skin_test()
        steps.check_two_step(self.people, said.allow("two_step"))
        self.missing, self.settings = decoded.missing, decoded.settings_in_effect(self.choices)
        self.warnings, self.remarks = self._notes(found)

    @classmethod
    def of(
        cls, header: Header, said: Instructions, found: Mapping[str, Suggestion] | None = None
    ) -> "Reading":
        """Read a line list as the user said, without trying the answers to any question."""
        filled = header.filling_down(said.settings.fill_down)
        if found is None or filled is not header:
            found = said.suggest(filled, said.chosen, said.settings.missing)
        reading = cls(filled, said, found)
        if reading.copies:
            return cls(filled.leaving_out(reading.copies, "a copy"), said, found)
        return reading

    @property
    def open_evidence(self) -> list[Evidence]:
        """The findings of the checks that the user has not answered."""
        return [each for each in self.evidence if not each.is_settled]

    @property
    def how_read(self) -> Note:
        """One line that says what a row represents, and which columns give the result."""
        return account.in_one_line(self.header, self.people, self.titles)

    @contextmanager
    def asking(self) -> Iterator[None]:
        """Turn an `InputError` into a `Question` whose rows are the file's, counted from 0."""
        try:
            yield
        except InputError as error:
            cells = self._decoded.cells
            error.argument = role = _ROLE_OF.get(error.argument, error.argument)
            if role not in cells or getattr(error, "column", None) is not None:
                raise Question.of(error) from None
            if self._assembly and self._assembly.sources:
                error.rows = self._assembly.sources[role][list(error.rows)].tolist()
            question = answers.asked(error, self._examined)
            question.column = self.positions[role]
            if question.rows:
                question.heading = self.header.heading_in_file(question.column, question.rows[0])
            question.rows = list(map(self._examined.row, question.rows))
            raise question from None

    def _ask_or_record(self, *found: Iterable[Evidence]) -> None:
        """Raise the first unanswered question in the evidence. Record the rest for warnings."""
        for each in (each for evidence in found for each in evidence):
            if each.question and not each.is_settled and self._said.allow(CHECKS):
                raise each.question
            self.evidence.append(each)

    def _ungroup_flags(self) -> None:
        """Stop grouping by a column that explains blank results, unless the user chose it."""
        flags = {at for each in self.evidence if each.explains_blanks for at in each.columns}
        flags -= {*self._said.by, *self._said.chosen.values()}
        for role in [role for role in GROUPS if self.positions.get(role) in flags]:
            del self.positions[role], self._decoded.cells[role]

    def _assembled(self, parsed: dict[str, Any]) -> LineList:
        """Join each person's rows, apply the conditions, and reset settings with no effect."""
        decoded = self._decoded
        self._assembly = Assembly(
            self.header, self.positions, self.titles, decoded.cells, decoded.settings, self.choices
        )

        def check_join(join: Any) -> None:
            self._ask_or_record(repeats.unlike_ages(self._examined, parsed, join))

        people = self._assembly.people(dict(parsed), check_join)
        decoded.idle |= people.drop_idle_settings(decoded.used_settings)
        return people

    def _notes(self, found: Mapping[str, Suggestion]) -> tuple[list[Note], list[str]]:
        """Return the warnings and the remarks."""
        header, decoded = self.header, self._decoded
        assert self._assembly
        notes: list[str] = [each.warning for each in self.open_evidence]
        notes += header.source.notes if header.source else ()
        notes += [say.NO_EFFECT(setting=setting) for setting in decoded.idle]
        notes += passed_over(header.in_file.body.passed)
        notes += [*columns.not_taken(header, found), *decoded.notes, *self._assembly.remarks]
        notes += [f"{setting} had no effect: {why}." for setting, why in decoded.idle.items()]
        notes += account.of_columns(self.people, self.titles)
        warnings = [n for n in notes if isinstance(n, Note) and n.severity > Severity.REMARK]
        return warnings, [note for note in notes if note not in warnings]

    def _check_contacts(self) -> None:
        """Ask whether the people are contacts, if a heading mentions an index case."""
        named = filter(says_contacts, map(self.header.title, range(len(self.header.headings))))
        has_ages = not self.people.columns.keys().isdisjoint({"age", "birth"})
        if self.settings.sample or not has_ages or not (heading := next(named, None)):
            return
        self.people.may_be_contacts = True
        if self._said.allow("sample"):
            meanings = "they are a sample of a population", "they are contacts of known cases"
            raise Question(
                f'"{heading[:40]}" mentions an index case. Who are these people? The ages of '
                "contacts do not give an annual risk.",
                "sample",
                code="sample",
                answers=[
                    Answer(m, settings={"sample": s})
                    for m, s in zip(meanings, SAMPLES, strict=True)
                ][::-1],
            )

    def _check_skin_test(self) -> None:
        """Ask which skin test was used, if a heading names one that is antigen-based."""
        people, own = self.people, self.titles.get("result", "")
        if self.settings.skin_test or not (people.has_sizes or people.results.test == SKIN):
            return
        # Other headings count only if that of the results does not name its test.
        others = [] if names_tuberculin(own) else self.header.headings
        if not (heading := next(filter(names_antigen_test, [own, *others]), None)):
            return
        people.may_be_antigen_based = heading
        # With words, or with a cut-off of the user's own, the count is right whatever the test.
        may_ask = self._said.allow("skin_test")
        if may_ask and people.has_sizes and self.settings.cutoff == Settings.cutoff:
            raise Question(
                f'"{heading[:40]}" names an antigen-based skin test, which has a cut-off of 5 mm '
                "and does not react to BCG. Which test gave the results?",
                "skin_test",
                code="skin test",
                answers=[
                    Answer("it is antigen-based", settings={"skin_test": ANTIGEN_BASED}),
                    Answer("it is tuberculin", settings={"skin_test": TUBERCULIN}),
                ],
            )
