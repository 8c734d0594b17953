"""Words the library's questions for the command, and asks them if there is a terminal.

Without a terminal, the command stops and lists the flags that would answer the question.
"""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace

from tbxl import InputError
from tbxl.inputs.layout.headings import Header, letter_of
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.values.codes import ANY_ROLE
from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.request import Request, flag_of
from tbxl_workbook.importing.source import Tab, place_of

# This separates the names of sheets, because no sheet's name can contain it.
BETWEEN_SHEETS = "/"
_MOST_TRIES = 3
_WIDEST_FLAG = 40


class Asked(Refused):
    """A refusal that the user can resolve by choosing one of ``answers``.

    ``header`` gives the names of the columns that the answers refer to.
    """

    def __init__(
        self,
        text: str,
        answers: Sequence[Answer],
        header: Header | None = None,
        is_clear: bool = False,
        otherwise: str = "",
    ) -> None:
        super().__init__(text)
        self.answers, self.header, self.is_clear = answers, header, is_clear
        self.otherwise = otherwise
        # The library tries the answers to its own questions on a line list.
        self.is_tried = False

    @classmethod
    def of(cls, error: InputError, header: Header, places: dict[str, str] | None = None) -> "Asked":
        """Build the question for an error of the library, naming its place in the file.

        ``places`` gives the cell of each setting that came from the workbook and not from a flag.
        """
        question, place = Question.of(error), place_of(header)
        if question.column is not None:
            place += f", {_rows_of(question, header)}" if question.rows else ""
            title = question.heading or header.title(question.column)
            column = f'"{title}"' if header.source else f"{letter_of(question.column)} ({title})"
            place += f", column {column},"
        elif question.rows:
            place += f", {_rows_of(question, header)}"
        elif question.values:
            place = (places or {}).get(question.argument) or flag_of(question.argument)
        text = question.at(place)
        if question.code == "column" and question.argument == "result" and not question.is_clear:
            text += ' Any column can be named with --column result="heading".'
        return cls(text, question.answers, header, question.is_clear, question.otherwise)

    def tried(self, request: Request, read: Callable[[Request], object]) -> "Asked":
        """Keep the answers that lead to a result, or to a further question that has answers."""
        kept = []
        for answer in self.answers:
            try:
                read(self._applied(answer, request))
            except Asked as following:
                if following.answers and str(following) != str(self):
                    kept.append(answer)
            except Refused:
                continue
            else:
                kept.append(answer)
        is_clear = self.is_clear and kept[:1] == list(self.answers[:1])
        return Asked(str(self), kept, self.header, is_clear, self.otherwise)

    def answered(self, request: Request) -> tuple[Request, str]:
        """Ask the user, and return the request with the answer applied and the answer's flags.

        Raise `Refused` if there is no terminal or no answer.
        """
        numbered = {str(number): answer for number, answer in enumerate(self.answers, 1)}
        menu = "".join(f"\n  {number}. {answer.meaning}" for number, answer in numbered.items())
        menu += f"\n{self.otherwise}" if self.otherwise else ""
        prompt = question = f"{self}{menu}\nType its number, or just Enter to stop: "
        for _ in range(_MOST_TRIES if numbered else 0):
            typed = request.last_answers.pop(question, "") or (request.ask and request.ask(prompt))
            if not typed or not (typed := typed.strip()):
                break
            if typed in numbered:
                request.answers[question] = typed
                return self._applied(numbered[typed], request), self._flags(numbered[typed])
            prompt = f"Type a number from 1 to {len(numbered)}, or just Enter to stop: "
        flags = list(map(self._flags, self.answers))
        width = min(max(map(len, flags), default=0), _WIDEST_FLAG)
        lines = [f"  {f:{width}}  if {a.meaning}" for f, a in zip(flags, self.answers, strict=True)]
        if self.is_clear and request.command:
            lines += ["If so, run:" if len(flags) == 1 else "For the first of these, run:"]
            lines += [f"  {request.command} {flags[0]}"]
        raise Refused("\n".join(filter(None, [str(self), *lines, self.otherwise])))

    def _applied(self, answer: Answer, request: Request) -> Request:
        """Return the request with an answer's columns and settings added."""
        settings = {**request.settings, **answer.settings}
        of_file = {key: settings.pop(key) for key in ("sheet", "units") if key in settings}
        sheets = of_file["sheet"].split(BETWEEN_SHEETS) if "sheet" in of_file else request.sheets
        columns = {role: self._name(at) for role, at in answer.columns.items()}
        return replace(
            request,
            columns={**request.columns, **columns},
            settings=settings,
            missing={**request.missing, **answer.missing},
            sheets=sheets,
            units=of_file.get("units", request.units),
        )

    def _flags(self, answer: Answer) -> str:
        """Return the command-line flags that give this answer."""
        flags = [
            f"--column {role}={_quoted(self._name(at))}" for role, at in answer.columns.items()
        ]
        flags += [f"--missing {r}={_quoted(c)}" for r, c in answer.missing.items() if r and c]
        for key, values in answer.settings.items():
            for value in filter(None, values.split(BETWEEN_SHEETS) if key == "sheet" else [values]):
                gap = "=" if value.startswith("-") else " "
                flags.append(f"{flag_of(key)}{gap}{_quoted(value)}")
        if not flags:
            return "leave it out"
        if ANY_ROLE in answer.missing:
            flags.append("(in its place)")
        return " ".join(flags)

    def _name(self, at: int | None) -> str:
        """Return a column's heading for use in a flag.

        Return its number instead, as in "#3", if the heading is not unique or a shell would
        interpret it.
        """
        if at is None or self.header is None:
            return ""
        heading = self.header.headings[at]
        return heading if _is_safe(heading) and self.header.named(heading) == [at] else f"#{at + 1}"


def _rows_of(question: Question, header: Header) -> str:
    """Name a question's rows, with their sheet where several were read as one."""
    grid = header.in_file.grid
    if not (isinstance(grid, Tab) and grid.origins):
        return question.in_rows
    sheet, row = grid.origins[question.rows[0]]
    return f'sheet "{sheet}", row {row + 1}'


def _quoted(text: str) -> str:
    """Quote text for a command line, if it needs quotes."""
    if re.fullmatch(r"[\w./-]*", text):
        return text
    return f'"{text}"' if _is_safe(text) else shlex.quote(text)


def _is_safe(text: str) -> bool:
    """Tell whether every shell treats this text literally inside double quotes."""
    return text.isprintable() and not re.search(r'["“”„$`\\!%^]', text)
