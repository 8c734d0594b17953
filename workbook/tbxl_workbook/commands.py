"""What each command does. Every one returns the lines to print."""

import json
import os
import re
import shlex
import subprocess
import sys
from argparse import Namespace
from importlib import import_module

from tbxl.inputs.people.choices import as_text, is_crossing
from tbxl.inputs.values.cells import is_refusal
from tbxl.inputs.values.codes import ANY_ROLE
from tbxl_workbook import importing, progress, sheets, terminal
from tbxl_workbook.deliveries import NOTHING_WRITTEN, Deliveries
from tbxl_workbook.errors import Refused
from tbxl_workbook.flags import REPEATED
from tbxl_workbook.importing.request import Request
from tbxl_workbook.output import Output


class CheckFailed(Exception):
    """Carries the lines to print, when the command ran but found something wrong."""

    def __init__(self, lines: list[str]) -> None:
        super().__init__()
        self.lines = lines


def demo(options: Namespace) -> list[str]:
    """Write the workbook with the example data, and return its main results."""
    from tbxl_workbook import examples

    output = Output.checked(options.output, options.program, options.force)
    filled = examples.filled()
    book = sheets.build(filled, output.target)
    sources = [f"{sheets.FORMS[key].tab}. {data.source}" for key, data in filled.items()]
    return [*map(terminal.wrapped, sources), *terminal.summary(book), "", output.write(book)]


def new(options: Namespace) -> list[str]:
    """Write the template, empty or with the example data."""
    from tbxl_workbook import examples

    output = Output.checked(options.file, options.program, options.force)
    return [output.write(sheets.build(examples.filled() if options.example else {}, output.target))]


def analyze(options: Namespace) -> list[str]:
    """Analyse the user's file, write the requested outputs, and return the results."""
    deliveries = Deliveries.checked(options)
    request = _request(options)
    progress.show(f"Reading {options.input.name[:40]}")
    filled, account = importing.read(
        options.input, request, deliveries.has_document or options.no_records
    )
    settings = importing.settings_of_copy(filled, request)
    progress.show("Calculating")
    book = sheets.build(
        filled,
        deliveries.target,
        keeps_records=not options.no_records,
        smallest_group=settings.smallest_group,
        will_be_saved=deliveries.workbook is not None,
    )
    if not book.results:
        reasons = [f"{tab}: {text}" for tab, text in book.remarks if is_refusal(text)]
        raise Refused(f"{options.input.name} gives no result. {' '.join(reasons)}")
    account = [terminal.wrapped(line) for line in account]
    done = deliveries.write(book, filled, settings)
    progress.show()
    if options.json:
        # Standard output holds the JSON and nothing else.
        print(*account, *terminal.remarks(book), *done, sep="\n", file=sys.stderr)
        return [json.dumps(book.results, allow_nan=False)]
    return [*terminal.summary(book)[1:], "", *account, *(done or [NOTHING_WRITTEN])]


def repair(options: Namespace) -> list[str]:
    """Copy a damaged template's data and settings into a new one."""
    from tbxl_workbook.repair import write_copy

    lines = write_copy(options.file, options.output, options.program, options.force)
    return list(map(terminal.wrapped, lines))


def functions(options: Namespace) -> list[str]:
    """List the cell functions, or explain one."""
    from tbxl_workbook import reference

    return reference.entry(options.name) if options.name else reference.listing()


def install(options: Namespace) -> list[str]:
    """Install the cell functions in a spreadsheet program."""
    return _change(options, "install")


def uninstall(options: Namespace) -> list[str]:
    """Remove the cell functions from a spreadsheet program."""
    return _change(options, "uninstall")


def doctor(options: Namespace) -> list[str]:
    """Check the set-up. Raise `CheckFailed` if it does not work."""
    from tbxl_workbook.doctor import examine

    lines, is_ok = examine(options.file, options.folder)
    if not is_ok:
        raise CheckFailed(lines)
    return lines


def _change(options: Namespace, action: str) -> list[str]:
    """Run ``action``, which is "install" or "uninstall", for the chosen program."""
    if options.folder and options.program != "lite":
        raise Refused(
            f"--folder applies only to xlwings Lite. Run tbxl {action} {options.program} without "
            "it."
        )
    change = getattr(import_module(f"tbxl_workbook.install.{options.program}"), action)
    return list(change(options.folder) if options.folder else change())


def _ask(question: str) -> str:
    """Ask the user a question on standard error, since standard output is for the results."""
    progress.show()
    print(question, end=" ", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip()


def _request(options: Namespace) -> Request:
    """Build the request for reading a file from the parsed options."""
    columns = {}
    for choice in options.column:
        role, equals, name = choice.partition("=")
        if not equals:
            raise Refused(f'--column {choice}: write it as ROLE=HEADING, such as tested="N read".')
        columns[role.strip().lower().replace("-", "_")] = name.strip()
    settings = {
        role: value for role in sheets.SETTINGS if (value := getattr(options, role)) is not None
    }
    settings.pop("earlier", None)
    if crossings := list(filter(is_crossing, options.by)):
        settings["crossed"] = [*settings.get("crossed", []), *crossings]
    settings |= {role: as_text(settings[role]) for role in REPEATED if role in settings}
    missing: dict[str, str] = {}
    for given in options.missing:
        role, codes = re.fullmatch(r"(?:([a-z_0-9]+)=)?(.*)", given, re.DOTALL).groups(ANY_ROLE)  # type: ignore[union-attr]
        missing[role] = f"{missing[role]};{codes}" if role in missing else codes
    same = ("kind", "sheets", "units", "encoding")
    quoted = subprocess.list2cmdline if os.name == "nt" else shlex.join
    on_terminal = sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
    in_window = options.answers is not None
    answers = options.answers if in_window else {}
    return Request(
        columns=columns,
        settings=settings,
        missing=missing,
        by=[name for name in options.by if not is_crossing(name)],
        population=options.population,
        earlier_surveys=options.earlier or (),
        ask=_ask if on_terminal or in_window else None,
        answers=answers,
        last_answers=dict(answers),
        command="" if in_window else quoted(["tbxl", *options.typed]),
        **{name: getattr(options, name) for name in same},
    )
