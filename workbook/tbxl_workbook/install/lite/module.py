"""Builds the module for xlwings Lite from the definitions of the cell functions.

It is one file, so that an upgrade inside Lite cannot leave a mix of two versions.
"""

import ast
import base64
import bz2
import json
import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable

import tbxl
from tbxl_udfs import FUNCTIONS, CellFunction
from tbxl_udfs.adapters.lite_layout import BUTTON_CELL, BUTTON_TAB, WORKINGS

# Marks the file as ours to replace or remove: never change it. The version follows.
MARK = "# Written by tbxl install lite, which will replace any change. Version "
_LINE = 2000
_WORDING_PATH = re.compile("wording|translated")
# Base 85 is smaller than base 64, once the three signs that XML would escape are replaced.
_IN_XML, _INSTEAD = b"&<>", b",.:"
# These serve only the Word report and notebooks.
_UNUSED = tuple(f"document/{name}.py" for name in ("drawing", "html", "of_survey", "of_tables"))
# The name of the button's shape.
BUTTON = "tbxl_update"

# For each sheet that is included, Lite makes several round trips before it starts the script.
_SCRIPT_OF_TEMPLATE = f'''
import xlwings as xw
from xlwings import script

button = Button(update)
button.listen(warm_up)


@script(name="Update results", include=["{BUTTON_TAB}"], show_taskpane=True,
        button="[{BUTTON}]{BUTTON_TAB}!{BUTTON_CELL}")
async def update_results(book: xw.BookAsync):
    """Calculate the results of tbxl's template from your data."""
    await button.press(book)
'''
# Such a workbook may have an xlwings before 0.36.9, which loads all its cells at the start.
_SCRIPT_OF_ANY_WORKBOOK = f'''
import xlwings as xw
from xlwings import arg, func, ret, script

IS_PRELOADED = not hasattr(xw, "BookAsync")
SHEETS = {{"exclude": ["{WORKINGS}"]}} if IS_PRELOADED else {{"include": ["{BUTTON_TAB}"]}}


@script(name="Update results", **SHEETS)
async def update_results(book: xw.Book if IS_PRELOADED else xw.BookAsync):
    """Calculate the results of tbxl's template from your data."""
    await update(book, IS_PRELOADED)
'''


def build() -> bytes:
    """Return the module's file. The same version of tbxl gives the same bytes."""
    sources = (f"SOURCES[{path!r}] = {text!a}" for path, text in _all_sources().items())
    parts = [
        MARK + tbxl.__version__,
        _head("lite_layout", "lite_cells", "lite"),
        _SCRIPT_OF_ANY_WORKBOOK,
    ]
    return "\n".join([*parts, *map(_wrapper, FUNCTIONS.values()), *sources, ""]).encode()


def packed() -> str:
    """Return the module for embedding in a workbook: compressed, and without the cell functions.

    Office is reported to fail near 1 MB. Lite's Python has bz2, but loads lzma only on request.
    """
    sources = {
        p: _without_comments(text) for p, text in _all_sources().items() if not p.endswith(_UNUSED)
    }
    # The sentences and their translations pack better side by side, and apart from the code.
    wording = {path: text for path, text in sources.items() if _WORDING_PATH.search(path)}
    code = {path: text for path, text in sources.items() if path not in wording}
    parts = (json.dumps(part, ensure_ascii=False) + "\n" for part in (code, wording))
    compressed = b"".join(bz2.compress(part.encode()) for part in parts)
    text = base64.b85encode(compressed).translate(bytes.maketrans(_IN_XML, _INSTEAD)).decode()
    lines = "\n".join(text[at : at + _LINE] for at in range(0, len(text), _LINE))
    restored = (
        f'b"""\n{lines}\n""".translate(bytes.maketrans({_INSTEAD!r}, {_IN_XML!r}), b"\\r\\n")'
    )
    unpack = (
        f"for part in bz2.decompress(base64.b85decode({restored})).splitlines():\n"
        "    SOURCES.update(json.loads(part))"
    )
    head = _head("lite_layout", "lite_cells", "lite_button", "lite")
    return f"# tbxl {tbxl.__version__}\n{head}\nimport base64, bz2\n{unpack}\n{_SCRIPT_OF_TEMPLATE}"


@cache
def _without_comments(source: str) -> str:
    """Return a module without its docstrings and comments. Its lines keep their numbers."""
    lines = source.split("\n")
    for node in ast.walk(ast.parse(source)):
        if not isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            continue
        if ast.get_docstring(node):
            text = node.body[0]
            blank = [""] * ((text.end_lineno or text.lineno) - text.lineno)
            lines[text.lineno - 1 : text.end_lineno] = [" " * text.col_offset + '""', *blank]
    return "\n".join("" if line.lstrip().startswith("# ") else line for line in lines)


def _head(*adapters: str) -> str:
    """Join the text of these adapters into one module, without their imports of each other."""
    folder = files("tbxl_udfs.adapters")
    text = "\n".join((folder / f"{name}.py").read_text(encoding="utf-8") for name in adapters)
    return re.sub(r"(?m)^from tbxl_udfs\.adapters\.\w+ import (\([^)]*\)|.*)\n", "", text)


def _all_sources() -> dict[str, str]:
    """Return the source of each module of tbxl and tbxl_udfs, by path, except the adapters."""
    return dict(pair for name in ("tbxl", "tbxl_udfs") for pair in _sources(files(name), name))


def _sources(folder: Traversable, path: str) -> Iterator[tuple[str, str]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir() and entry.name != "adapters":
            yield from _sources(entry, f"{path}/{entry.name}")
        elif entry.name.endswith(".py"):
            yield f"{path}/{entry.name}", entry.read_text(encoding="utf-8")


def _wrapper(function: CellFunction) -> str:
    """Return the source of the xlwings function that wraps a cell function.

    Without its ``@arg`` options, a row would be read as a column, and an error cell as a blank.
    """
    options = "".join(
        f"@arg({a.name!r}, ndim=2, err_to_str=True, doc={a.explained!a})\n"
        for a in function.arguments
    )
    declared = ", ".join(f"{a.name}=None" if a.optional else a.name for a in function.arguments)
    given = ", ".join([repr(function.name), *(a.name for a in function.arguments)])
    # The result is raw, because xlwings treats text that starts with # as an error, and a refusal
    # starts with #.
    return (
        f'\n@func\n{options}@ret("raw")\n'
        f"def {function.name}({declared}):\n"
        f"    {function.help!a}\n"
        f"    return call({given})\n"
    )
