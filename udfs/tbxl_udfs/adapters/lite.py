"""xlwings Lite: the head of the file that holds all of tbxl, in a workbook or in a folder.

That file goes on with the text of tbxl's modules. Lite may load it in a workbook that has no
scipy, so tbxl is imported at the first call.
"""

import asyncio
import gc
import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_loader
from types import ModuleType
from typing import Any, NamedTuple

from tbxl_udfs.adapters.lite_cells import LiteCells, Place, Rows, around
from tbxl_udfs.adapters.lite_layout import (
    INDEX,
    PROBE,
    RESULTS_COLUMN,
    UPDATES,
    UPDATES_WIDTH,
    WORKINGS,
)

# The text of each module, by its path.
SOURCES: dict[str, str] = {}

_FIRST_NEEDED = ("scipy.special", "tbxl.report", "tbxl_udfs.recipes")


class _Form(NamedTuple):
    """A form's entry in the index: its rows on Updates, and the rows of its results on Workings."""

    state_row: int
    first_recipe: int
    recipes: int
    # Format 3 lacks these. It has each result beside the block that shows it.
    first_result: int | None = None
    record_row: int = 0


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


async def warm_up() -> None:
    """Import what an update needs, while the user is still filling the workbook.

    These imports take about half the time of the first update.
    """
    # The update itself will report a package that is missing.
    with suppress(ImportError):
        _library()
        for name in _FIRST_NEEDED:
            # Let Lite's pane answer between the imports.
            await asyncio.sleep(0)
            import_module(name)
        import_module("tbxl_udfs").FUNCTIONS  # noqa: B018


def call(name: str, *given: Any) -> list[list[Any]]:
    """Run a cell function. Each argument is a list of rows, or None if it was left out."""
    try:
        function = _library().FUNCTIONS[name]
    except ModuleNotFoundError as error:
        return [[f"#TBXL! {_reason(error)}"]]
    # A single cell comes as a range of one, but is to serve every row.
    result = function(*(v[0][0] if v and len(v) == len(v[0]) == 1 else v for v in given))
    return result if isinstance(result, list) else [[result]]


async def update(book: Any, is_preloaded: bool = False) -> None:
    """Calculate each form that is out of date. Nothing is written but to the hidden sheets."""
    cells = LiteCells(book, is_preloaded)
    if UPDATES not in cells.tabs:
        print("This is not a template for xlwings Lite. Open tbxl-lite.xlsx, and update that.")
        return
    stale = await _stale_forms(cells)
    await _fetch_inputs(cells, list(stale.values()))
    results: dict[int, list[Any]] = {}
    for form, recipes in stale.items():
        blocks, record = _calculate(cells, form, recipes)
        if form.first_result is None:
            _write_format_3(cells, form, blocks, record)
        else:
            results |= _laid_out(range(form.first_result, form.record_row), recipes, blocks)
            # Under the results, so that an update that is cut short is still out of date.
            results[form.record_row] = record
    cells.write(WORKINGS, RESULTS_COLUMN, results)


async def _stale_forms(cells: LiteCells) -> dict[_Form, list[Any]]:
    """Fetch the sheet Updates, and return the recipes of each form that needs an update."""
    await cells.fetch(UPDATES, Place(*INDEX, 1, 1))
    forms = [_Form(*entry) for entry in json.loads(cells.read(UPDATES, *INDEX, 1, 1)[0][0])]
    height = max(form.first_recipe + form.recipes for form in forms)
    await cells.fetch(UPDATES, Place(0, 0, height, UPDATES_WIDTH))
    stale = {}
    for form in forms:
        ((fingerprint, status),) = cells.read(UPDATES, form.state_row, 0, 1, 2)
        # Without a fingerprint no result would be shown. The form's sheets already say why.
        if status and isinstance(fingerprint, int | float):
            texts = cells.read(UPDATES, form.first_recipe, 0, form.recipes, 1)
            stale[form] = [json.loads(text) for (text,) in texts]
    return stale


async def _fetch_inputs(cells: LiteCells, recipes: list[Any]) -> None:
    """Fetch the filled rows of the inputs that the recipes name, as one rectangle a sheet."""
    places = defaultdict(list)
    for tab, row in dict.fromkeys(_inputs_of(recipes)):
        (given,) = cells.read(UPDATES, row, 0, 1, 5)
        if not any(isinstance(number, str) for number in given):
            top, left, height, width, filled = given
            height = height if filled is None else max(filled, 1)
            places[tab].append(Place(int(top) - 1, int(left) - 1, int(height), int(width)))
    for tab, own in places.items():
        await cells.fetch(tab, around(own))


def _inputs_of(recipe: Any) -> Iterator[tuple[str, int]]:
    """Find each input of a recipe: its sheet, and the row of Updates that says where it is."""
    match recipe:
        case ["input", str(tab), int(row)]:
            yield tab, row
        case [*parts]:
            for part in parts:
                yield from _inputs_of(part)


def _calculate(
    cells: LiteCells, form: _Form, recipes: list[Any]
) -> tuple[dict[int, Rows], list[Any]]:
    """Return a form's blocks of results by their rows, and its `RECORD`."""
    ((fingerprint,),) = cells.read(UPDATES, form.state_row, 0, 1, 1)
    try:
        _library()
        module = import_module("tbxl_udfs.recipes")
        calculation = module.Calculation(cells.read, UPDATES)
        for recipe in recipes:
            calculation.block(*recipe[:4])
    except Exception as error:
        failure = (
            f"Out of date: the update failed, and your data are as they were. {_reason(error)}"
        )
        print(failure)
        return {}, [failure, 0, PROBE, fingerprint]
    numbers = module.STEPS["COUNT"](*calculation.blocks.values())
    return calculation.blocks, ["", numbers, PROBE, fingerprint]


def _laid_out(rows: range, recipes: list[Any], blocks: dict[int, Rows]) -> dict[int, list[Any]]:
    """Put each block where its recipe says. Blanks clear what an earlier update left there."""
    lines: dict[int, list[Any]] = {row: [""] for row in rows}
    for key, height, width, _, top, left in recipes:
        for row in range(top, top + height):
            lines[row] += [""] * (left + width - len(lines[row]))
        for row, values in enumerate(blocks.get(key, []), top):
            lines[row][left : left + len(values)] = values
    return lines


def _write_format_3(
    cells: LiteCells, form: _Form, blocks: dict[int, Rows], record: list[Any]
) -> None:
    for top, rows in blocks.items():
        cells.write(WORKINGS, RESULTS_COLUMN, dict(enumerate(rows, top)))
    # It follows the fingerprint and the status.
    cells.write(UPDATES, 2, {form.state_row: record})


def _reason(error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError):
        remedy = "Add the lines numpy and scipy to requirements.txt in xlwings Lite, and restart it"
        return f"This workbook lacks {error.name}. {remedy}."
    return str(error) or repr(error)
