"""The ``tbxl`` command line.

The exit status is 0 for success, 1 for a failed check, and 2 for refused input.
"""

import io
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from tbxl import __version__
from tbxl.inputs.tables.units import SCALES
from tbxl_workbook import commands, flags, progress, sheets
from tbxl_workbook.errors import Refused
from tbxl_workbook.model import Target

_PROGRAMS = ("excel", "libreoffice", "lite")
_BY_ENDING = "Without it, .xlsm means excel; .xlsx means libreoffice on Linux, and values elsewhere"


def main(
    arguments: Sequence[str] | None = None,
    answers: dict[str, str] | None = None,
    word: Path | None = None,
) -> int:
    """Run a command, and return its exit status.

    For a dropped file, ``answers`` keeps the user's answers, and ``word`` is a Word report to
    write beside the workbook.
    """
    for stream in (sys.stdout, sys.stderr):
        # The run must not stop if the console cannot show a letter in an area's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    options = _parser().parse_args(arguments)
    options.typed = [str(word) for word in (sys.argv[1:] if arguments is None else arguments)]
    options.answers, options.word = answers, word
    try:
        lines = options.run(options)
        progress.show()
        print(*lines, sep="\n", flush=True)
    except commands.CheckFailed as failure:
        progress.show()
        print(*failure.lines, sep="\n")
        return 1
    except Refused as refusal:
        progress.show()
        print(f"tbxl: {refusal}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


@cache
def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="tbxl", description="Tuberculosis infection statistics as spreadsheet formulas."
    )
    parser.add_argument("--version", action="version", version=f"tbxl {__version__}")
    parser.set_defaults(run=lambda _: [parser.format_help()])
    choices = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(run: Callable[[Namespace], list[str]], purpose: str) -> ArgumentParser:
        # An abbreviation that works today would break when a flag is added.
        added = choices.add_parser(
            run.__name__, help=purpose, description=purpose, allow_abbrev=False
        )
        added.set_defaults(run=run)
        return added

    demo = command(
        commands.demo, "write the workbook with example data, and print the main results"
    )
    demo.add_argument("-o", "--output", type=Path, default=Path("tbxl-demo.xlsx"), metavar="FILE")
    _writing_flags(demo)

    new = command(commands.new, "write the template")
    new.add_argument("file", type=Path, metavar="FILE", help="a name ending in .xlsm or .xlsx")
    new.add_argument("--example", action="store_true", help="fill it with the example data")
    _writing_flags(new)

    analyze = command(commands.analyze, "analyse your own file, or recompute a filled template")
    _analyze_flags(analyze)

    repair = command(commands.repair, "copy a damaged template's data and settings into a new one")
    repair.add_argument("file", type=Path, metavar="FILE", help="the damaged workbook")
    repair.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help='the copy (default: "FILE repaired")'
    )
    _writing_flags(repair, "Without it, the program that FILE was written for")

    functions = command(commands.functions, "list the cell functions, or explain one")
    functions.add_argument("name", nargs="?", metavar="NAME")

    install = command(commands.install, "make the functions available in every workbook")
    uninstall = command(commands.uninstall, "remove them again")
    for either in (install, uninstall):
        either.add_argument(
            "program", choices=_PROGRAMS, help="excel is for Windows; lite, for a Mac or the web"
        )

    doctor = command(commands.doctor, "check the set-up, and say how to fix what fails")
    doctor.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="a workbook whose macros do not run"
    )
    for each in (install, uninstall, doctor):
        each.add_argument(
            "--folder",
            type=Path,
            help="the folder for xlwings Lite (default: tbxl-lite in your home folder)",
        )
    return parser


def _writing_flags(parser: ArgumentParser, default: str = _BY_ENDING) -> None:
    """Add the flags --for and --force to a command that writes a workbook."""
    parser.add_argument(
        "--for",
        dest="program",
        choices=[target.value for target in Target],
        help="the program to write formulas for: excel on Windows, lite on a Mac or the web, or "
        f"values for no formulas. {default}",
    )
    parser.add_argument("--force", action="store_true", help="replace an existing file")


def _analyze_flags(parser: ArgumentParser) -> None:
    """Add the arguments of ``tbxl analyze``."""
    parser.add_argument(
        "input",
        type=Path,
        metavar="INPUT",
        help="a CSV, workbook, Stata, SPSS or SAS transport file",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="the Word report (.docx) or the workbook (.xlsx or .xlsm) to write",
    )
    parser.add_argument(
        "--figures", type=Path, metavar="FOLDER", help="save each figure there, as PNG and as SVG"
    )
    _writing_flags(parser)
    parser.add_argument("--json", action="store_true", help="print the result tables as JSON")
    parser.add_argument(
        "--no-records",
        action="store_true",
        help="write values only, and leave out the line list and the small groups",
    )
    how = parser.add_argument_group("how to read the file")
    how.add_argument("--as", dest="kind", choices=list(sheets.DATA_FORMS), help="the kind of data")
    how.add_argument(
        "--sheet",
        dest="sheets",
        action="append",
        default=[],
        metavar="NAME",
        help="the sheet that holds the data; give several to read them as one survey",
    )
    how.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=NAME",
        help="take this column for this role; ROLE= takes none",
    )
    how.add_argument("--units", choices=list(SCALES), help="how prevalences are written")
    how.add_argument(
        "--missing",
        action="append",
        default=[],
        metavar="CODE",
        help='a code for no value, such as 99; scar=9 or "result=88;99" for one role',
    )
    how.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp850")
    how.add_argument(
        "--by",
        action="append",
        default=[],
        metavar="NAME",
        help="also give a line list's results by this column, or by two crossed, as sex*district",
    )
    flags.add_settings(parser)
    parser.usage = "%(prog)s INPUT [-o FILE] [options]"
    parser.epilog = "A PROPORTION is written 10% or 0.1. Put ; between several CODES or NAMES."
