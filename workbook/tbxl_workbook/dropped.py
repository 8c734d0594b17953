"""Writes a Word report and a workbook with no records, for drop-your-file-here.cmd."""

import gc
import os
import re
from contextlib import suppress
from pathlib import Path

from tbxl_workbook.cli import main
from tbxl_workbook.output import WORD, free_name
from tbxl_workbook.repair import has_data, is_damaged

_SCRIPT = re.compile(r'drop-your-file-here\.cmd"?', re.IGNORECASE)
_WHICH = "Drag your survey or filled template into this window, and press Enter: "
_REPAIRING = (
    "This workbook has lost its link to the sheet People, so tbxl is writing a repaired copy. Use "
    "that copy from now on."
)
_MORE = "\nPress Enter to finish. Or add an option, such as --language fr (--help lists them): "


def dropped(command_line: str, first: str) -> list[Path]:
    """Return the dropped files, parsed from the raw Windows command line.

    ``first`` is the first file as cmd parsed it. It is used if the command line gives no files.
    """
    after = _SCRIPT.split(command_line, 1)[1:]
    names = re.findall(r'"([^"]+)"|([^\s"]+)', after[0]) if after else []
    files = [Path(quoted or bare) for quoted, bare in names if (quoted or bare).strip()]
    return files or [Path(name) for name in [first] if name]


def report_on(path: Path) -> int:
    """Write reports on a file until the user stops, and return the last exit status.

    The user's answers and options carry over from one report to the next. A damaged template is
    repaired first.
    """
    if is_damaged(path):
        print(_REPAIRING)
        status = main(["repair", str(path)])
        if status or not has_data(path):
            _typed("\nPress Enter to finish. ")
            return status
    kept: list[str] = []
    added: list[str] = []
    answers: dict[str, str] = {}
    while True:
        report, status = free_name(path, "report", ".xlsx", WORD), 2
        arguments = ["analyze", str(path), "--no-records", "-o", str(report), *kept, *added]
        # The parser exits on options that it does not know, and has said why.
        with suppress(SystemExit):
            status = main(arguments, answers, report.with_suffix(WORD))
        if status:
            print("No report was written.")
        elif kept := kept + added:
            print(f"Options in use: {' '.join(kept)}. To start again, drop the file again.")
        if not (typed := _typed(_MORE)):
            return status
        added = [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|[^\s"])+', typed)]


def _typed(prompt: str) -> str:
    """Return what the user types, or "" at the end of input."""
    try:
        return input(prompt).strip()
    except EOFError:
        return ""


if __name__ == "__main__":
    # Collect garbage rarely, for speed. Unlike the command, do not turn collection off, because the
    # user may make several reports in one run.
    gc.set_threshold(100_000)
    files = dropped(os.environ.get("TBXL_LINE", ""), os.environ.get("TBXL_FIRST", ""))
    if not files and (name := _typed(_WHICH).strip('"')):
        files = [Path(name)]
    raise SystemExit(max((report_on(path.absolute()) for path in files), default=2))
