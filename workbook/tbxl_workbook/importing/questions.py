"""What only the user can settle: asked on a terminal, and otherwise refused with the command."""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from tbxl_workbook.errors import Refused
from tbxl_workbook.importing.headings import Header
from tbxl_workbook.importing.request import Request

_MOST_OPTIONS = 8
_MOST_TRIES = 3
_WIDEST_FLAG = 40


@dataclass(frozen=True)
class Option:
    """An answer: what it means, the flag that gives it, and the request with that flag."""

    meaning: str
    flag: str
    applied: Callable[[Request], Request]


class Question(Refused):
    """A refusal that one of ``options`` would lift. The likeliest comes first."""

    def __init__(self, text: str, options: Sequence[Option]) -> None:
        super().__init__(text)
        self.text, self.options = text, options[:_MOST_OPTIONS]

    def answer(self, request: Request) -> Option:
        """Ask, if there is a terminal. Without an answer, refuse with the command to paste."""
        ask = request.ask
        numbered = {str(number): option for number, option in enumerate(self.options, 1)}
        menu = "".join(f"\n  {number}. {option.meaning}" for number, option in numbered.items())
        prompt = f"{self.text}{menu}\nType its number, or just Enter to stop: "
        for _ in range(_MOST_TRIES if ask and numbered else 0):
            typed = ask(prompt).strip() if ask else ""
            if typed in numbered:
                return numbered[typed]
            if not typed:
                break
            prompt = f"Type a number from 1 to {len(numbered)}, or just Enter to stop: "
        width = min(max((len(option.flag) for option in self.options), default=0), _WIDEST_FLAG)
        lines = [f"  {option.flag:{width}}  {option.meaning}" for option in self.options]
        if lines:
            which = "For the first of these" if len(lines) > 1 else "If so"
            lines += [f"{which}, run:", f"  {request.command} {self.options[0].flag}"]
        raise Refused("\n".join([self.text, *lines]))


def column_option(header: Header, role: str, at: int | None, meaning: str = "") -> Option:
    """Take a column for a role, or none."""
    name = "" if at is None else _name(header, at)
    if at is not None and not meaning:
        meaning = f'"{header.title(at)[:60]}": {header.holds(at)}'
    return Option(
        meaning or "none of these",
        column_flag(header, role, at),
        lambda request: replace(request, columns={**request.columns, role: name}),
    )


def pair_option(header: Header, first: int, second: int) -> Option:
    one, other = column_option(header, "first", first), column_option(header, "second", second)
    return Option(
        "both: the same people were tested again, a year or more later",
        f"{one.flag} {other.flag}",
        lambda request: other.applied(one.applied(request)),
    )


def column_flag(header: Header, role: str, at: int | None) -> str:
    name = "" if at is None else _name(header, at)
    return f"--column {role}={_quoted(name)}"


def sheet_option(name: str) -> Option:
    flag = _flag("--sheet", name)
    return Option(f'the sheet "{name}"', flag, lambda request: replace(request, sheet=name))


def settings_option(meaning: str, **settings: str) -> Option:
    flags = (_flag(f"--{role.replace('_', '-')}", value) for role, value in settings.items())
    return Option(
        meaning,
        " ".join(flags),
        lambda request: replace(request, settings={**request.settings, **settings}),
    )


def units_options(example: float) -> list[Option]:
    def option(units: str, share: float) -> Option:
        meaning = f"{example:g} means {share:.4g}%"
        return Option(meaning, f"--units {units}", lambda request: replace(request, units=units))

    percent = option("percent", example)
    if example > 1:
        return [percent]
    fraction = option("fraction", 100 * example)
    return [fraction, percent] if example < 0.1 else [percent, fraction]


def _name(header: Header, at: int) -> str:
    """A column's heading; or its number, if that is not its own or a shell would act on it."""
    heading = header.headings[at]
    return heading if _is_safe(heading) and header.named(heading) == [at] else f"#{at + 1}"


def _flag(name: str, value: str) -> str:
    return f"{name}={_quoted(value)}" if value.startswith("-") else f"{name} {_quoted(value)}"


def _quoted(text: str) -> str:
    if re.fullmatch(r"[\w./-]*", text):
        return text
    return f'"{text}"' if _is_safe(text) else shlex.quote(text)


def _is_safe(text: str) -> bool:
    """Whether double quotes keep it text, in every shell."""
    return text.isprintable() and not re.search(r'["“”„$`\\!%^]', text)
