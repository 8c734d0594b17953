"""Questions that only the user can answer, as data. Each entry point words them in its own way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from tbxl.core.errors import InputError, shown

# If a question about codes has more answers than this, its text shows only the first.
_MOST_IN_PROSE = 3


@dataclass(frozen=True)
class Answer:
    """One possible answer to a question.

    Attributes
    ----------
    meaning : str
        What the user says by giving it.
    columns : mapping
        The column to take for a role, counted from 0; or None for no column.
    settings : mapping
        The value to give a setting. "" takes the setting away.
    missing : mapping
        The full new list of missing-value codes for a role, with semicolons between them.
    """

    meaning: str
    columns: Mapping[str, int | None] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    missing: Mapping[str, str] = field(default_factory=dict)


class Question(InputError):
    """An error for input that is ambiguous, or that cannot be read without more information.

    Attributes
    ----------
    code : str
        What is asked: "column", "cell", "codes", "measure", "subtracted", "sample", "person",
        "skin test", "diameters", "blanks", "copies", "fill down", "swapped dates" or "two steps".
    cause : str
        What is in doubt. ``wanted`` adds the remedy for a formula, which has no settings.
    answers : sequence of Answer
        Each would resolve the question. There are none if the data must be corrected.
    is_clear : bool
        Whether the first answer is clearly the likeliest. No other is ever recommended.
    column : int or None
        The column that it is about, counted from 0.
    heading : str
        The cell's own heading in the file, where that column was made of several.
    otherwise : str
        What to do if no answer is true, where that must be said.
    """

    def __init__(
        self,
        cause: str,
        argument: str = "",
        values: Sequence[object] = (),
        rows: Sequence[int] = (),
        *,
        code: str = "cell",
        answers: Sequence[Answer] = (),
        is_clear: bool = False,
        remedy: str = "",
        column: int | None = None,
    ) -> None:
        super().__init__(f"{cause} {remedy}".strip(), argument, values, rows)
        self.cause, self.code, self.column = cause, code, column
        self.answers, self.is_clear = answers, is_clear
        self.heading = self.otherwise = ""

    @classmethod
    def of(cls, error: InputError) -> "Question":
        """Return an error as a question. A plain error has no answers: the data must be fixed."""
        if isinstance(error, Question):
            return error
        return cls(error.wanted, error.argument, error.values, error.rows)

    @property
    def in_rows(self) -> str:
        """The row as text, counted from 1, such as "row 3"; or two rows that contradict."""
        numbers = [str(row + 1) for row in self.rows[: 2 if self.code == "person" else 1]]
        noun = "rows" if len(numbers) > 1 else "row"
        return f"{noun} {' and '.join(numbers)}"

    def at(self, place: str) -> str:
        """Return the cause, preceded by the entry point's name for the cell, column or setting."""
        if self.values:
            return f"{place} is {shown(self.values[0])}: {self.cause}"
        return f"{place.rstrip(',')}: {self.cause}" if place else self.cause

    def offers(self, terms: Callable[[Answer], str]) -> str:
        """Return the answers as sentences.

        ``terms`` writes what the user must type to give an answer.
        """
        if self.code == "codes" and len(self.answers) > _MOST_IN_PROSE:
            first = self.answers[0]
            return f"Follow your codebook. For example, if {first.meaning}: {terms(first)}."
        offers = [f"If {answer.meaning}: {terms(answer)}." for answer in self.answers]
        return " ".join([*offers, self.otherwise]).strip()
