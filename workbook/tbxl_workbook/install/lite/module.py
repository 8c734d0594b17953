"""Builds the module for xlwings Lite from the definitions of the cell functions.

It is one file, so that an upgrade inside Lite cannot leave a mix of two versions.
"""

from collections.abc import Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable

import tbxl
from tbxl_udfs import FUNCTIONS, CellFunction

# Marks the file as ours to replace or remove: never change it. The version follows.
MARK = "# Written by tbxl install lite, which will replace any change. Version "


def build() -> bytes:
    """The file. The same tbxl gives the same bytes."""
    head = (files("tbxl_udfs.adapters") / "lite.py").read_text(encoding="utf-8")
    sources = (
        f"SOURCES[{path!r}] = {text!a}"
        for package in ("tbxl", "tbxl_udfs")
        for path, text in _sources(files(package), package)
    )
    parts = [MARK + tbxl.__version__, head, "from xlwings import arg, func, ret\n"]
    return "\n".join([*parts, *map(_wrapper, FUNCTIONS.values()), *sources, ""]).encode()


def _sources(folder: Traversable, path: str) -> Iterator[tuple[str, str]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir() and entry.name != "adapters":
            yield from _sources(entry, f"{path}/{entry.name}")
        elif entry.name.endswith(".py"):
            yield f"{path}/{entry.name}", entry.read_text(encoding="utf-8")


def _wrapper(function: CellFunction) -> str:
    """Without these options a row would pass for a column, and an error cell for a blank."""
    options = "".join(
        f"@arg({a.name!r}, ndim=2, err_to_str=True, doc={a.explained!a})\n"
        for a in function.arguments
    )
    declared = ", ".join(a.name + "=None" * a.optional for a in function.arguments)
    given = ", ".join([repr(function.name), *(a.name for a in function.arguments)])
    # Raw, because xlwings takes text that starts with # for an error, and a refusal's does.
    return (
        f'\n@func\n{options}@ret("raw")\n'
        f"def {function.name}({declared}):\n"
        f"    {function.summary!a}\n"
        f"    return call({given})\n"
    )
