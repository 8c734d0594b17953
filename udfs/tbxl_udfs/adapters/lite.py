"""xlwings Lite: the head of the file that holds all of tbxl, in a workbook or in a folder.

That file goes on with the text of tbxl's modules. Lite may load it in a workbook that has no
scipy, so tbxl is imported at the first call.
"""

import gc
import json
import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_loader
from types import ModuleType
from typing import Any

# The text of each module, by its path.
SOURCES: dict[str, str] = {}

# The script reads the first of these hidden sheets, and writes its results to the second.
UPDATES, WORKINGS = "Updates", "Workings"
# The cell of the first that lists each form's rows, and the column of the second for results.
INDEX, RESULTS_COLUMN = (1, 0), 100
# A form's row of cells. Excel calculates the first two, and the script writes the others.
STATE = ("fingerprint", "status", "failure", "numbers", "probe", "seen")
# It shows whether Excel keeps the script's text as text.
PROBE = "=1"


class _Importer:
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        stem = name.replace(".", "/")
        for path in (f"{stem}/__init__.py", f"{stem}.py"):
            if path in SOURCES:
                loader: Any = self
                return spec_from_loader(name, loader, origin=path, is_package=path != f"{stem}.py")
        return None

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        path = module.__spec__.origin
        exec(compile(SOURCES[path], path, "exec"), vars(module))


_IMPORTER: Any = _Importer()


def _library() -> ModuleType:
    if _IMPORTER not in sys.meta_path:
        # Asked for here, where their absence can be given its remedy.
        import_module("numpy")
        import_module("scipy")
        sys.meta_path.insert(0, _IMPORTER)
        # A range is a great many small objects, none of them garbage: look for it less often.
        gc.set_threshold(100_000)
    return import_module("tbxl_udfs")


def call(name: str, *given: Any) -> list[list[Any]]:
    """Run a cell function. Each argument is a list of rows, or None if it was left out."""
    try:
        function = _library().FUNCTIONS[name]
    except ModuleNotFoundError as error:
        return [[f"#TBXL! {_reason(error)}"]]
    # A single cell comes as a range of one, but is to serve every row.
    result = function(*(v[0][0] if v and len(v) == len(v[0]) == 1 else v for v in given))
    return result if isinstance(result, list) else [[result]]


def update(book: Any) -> None:
    """Calculate each form that is out of date. Nothing is written but to the hidden sheets."""
    tabs = {sheet.name for sheet in book.sheets}

    def cells(tab: str, row: int, column: int, height: int, width: int) -> Any:
        if tab not in tabs:
            raise LookupError(f'There is no sheet "{tab}". If you renamed it, give its name back.')
        return book.sheets[tab].range((row + 1, column + 1), (row + height, column + width))

    def read(tab: str, *place: int) -> Any:
        return cells(tab, *place).options(ndim=2, err_to_str=True).value

    def write(tab: str, row: int, column: int, rows: list[list[Any]]) -> None:
        # The apostrophe keeps text from becoming a formula, a number or a date.
        kept = [[f"'{c}" if c and isinstance(c, str) else c for c in line] for line in rows]
        cells(tab, row, column, len(rows), len(rows[0])).value = kept

    if UPDATES not in tabs:
        print("This is no template for xlwings Lite. Open tbxl-lite.xlsx, and update that.")
        return
    for row, first, count in json.loads(read(UPDATES, *INDEX, 1, 1)[0][0]):
        ((fingerprint, status),) = read(UPDATES, row, 0, 1, 2)
        if not status:
            continue
        blocks, numbers, failure = {}, 0, ""
        try:
            _library()
            recipes = import_module("tbxl_udfs.recipes")
            calculation = recipes.Calculation(read, UPDATES)
            for (recipe,) in read(UPDATES, first, 0, count, 1):
                calculation.block(*json.loads(recipe))
            blocks = calculation.blocks
            numbers = recipes.STEPS["COUNT"](*blocks.values())
        except Exception as error:
            failure = (
                f"Out of date: the update failed, and your data are as they were. {_reason(error)}"
            )
            print(failure)
        for top, rows in blocks.items():
            write(WORKINGS, top, RESULTS_COLUMN, rows)
        # Last, so that an update that is cut short is still out of date.
        write(UPDATES, row, STATE.index("failure"), [[failure, numbers, PROBE, fingerprint]])


def _reason(error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError):
        remedy = "Add the lines numpy and scipy to requirements.txt in xlwings Lite, and restart it"
        return f"This workbook lacks {error.name}. {remedy}."
    return str(error) or repr(error)
