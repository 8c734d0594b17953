"""Has Excel for Windows calculate every function's example, and compares with Python."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

from tbxl.inputs.values.cells import is_refusal
from tbxl_udfs import FUNCTIONS
from tbxl_udfs.cells import Cells
from tbxl_workbook import progress
from tbxl_workbook.doctor import excel_example, excel_session
from tbxl_workbook.doctor.excel_session import DIVISION_ERROR, ExcelError, ExcelSheet, Session
from tbxl_workbook.doctor.finding import (
    ASK_IT,
    TRIAL,
    Finding,
    State,
    agrees,
    moved,
    outdated,
    trial,
)
from tbxl_workbook.errors import Refused
from tbxl_workbook.install.excel import addin_path, read_build, this_build
from tbxl_workbook.install.excel.addin import addin
from tbxl_workbook.install.excel.build import START_ERROR

_REMEDY = "Close Excel, and run tbxl install excel"
_NOT_LOADED = (
    "Excel did not run the add-in. In File > Options > Trust Center > Trust Center Settings, "
    "XLSTART must be a trusted location, and add-ins must not need a signature."
)
_AWKWARD_CELLS = ([[0.0817], [None], [0], [DIVISION_ERROR]], "5-9")


def check() -> Finding:
    """Check that the Excel add-in is installed, is current, and agrees with Python."""
    try:
        path = addin_path()
    except Refused:
        return Finding(State.ABSENT, ["This computer does not run Windows."])
    if not path.exists():
        return Finding(State.ABSENT, ["The add-in is not installed. Run tbxl install excel"])
    if reason := _stale(path):
        return Finding(State.FAILED, [f"{path} is out of date. {reason}", _REMEDY])
    # Results are collected one by one, so that the report keeps those from before a failure.
    results: list[tuple[bool, str]] = []
    try:
        with (
            TemporaryDirectory(prefix="tbxl-", ignore_cleanup_errors=True) as scratch,
            excel_session.start() as session,
        ):
            results.extend(_trials(session, path, Path(scratch)))
    except ExcelError as error:
        remedy = "Open Excel yourself, answer any question that it asks, and try again."
        results += [(False, f"Excel could not be asked: {error}."), (False, remedy)]
    state = State.OK if all(right for right, _ in results) else State.FAILED
    return Finding(state, [line for _, line in results])


def _stale(path: Path) -> str:
    """Return the reason why the installed add-in is out of date, or "" if it is current."""
    found, ours = read_build(path), this_build()
    if found is None:
        return "The add-in cannot be read."
    if reason := moved(found.interpreter, ours.interpreter):
        return reason
    if found.xlwings_version != ours.xlwings_version:
        return (
            f"The add-in calls xlwings {found.xlwings_version}, and this is {ours.xlwings_version}."
        )
    expected = replace(ours, interpreter=found.interpreter, temp_folder=found.temp_folder)
    return outdated(found.tbxl_version, path.read_bytes() == addin(expected))


def _trials(session: Session, path: Path, scratch: Path) -> Iterator[tuple[bool, str]]:
    """Run the tests in Excel. Yield each line of the report as (passed, text)."""
    yield True, session.version
    folder = session.startup_folder
    loaded = Path(folder, path.name)
    if folder and not (loaded.is_file() and loaded.read_bytes() == path.read_bytes()):
        yield False, f"This Excel loads add-ins from {folder}. Copy {path} there."
    session.load_addin(path)
    sheet = session.new_sheet()
    earlier_error = _start_error_time()
    ((cell,),) = sheet.calculate("ARTI", TRIAL)
    right, line = trial(cell)
    yield right, line
    if not right:
        if cell == "#NAME?":
            yield False, _NOT_LOADED
        if _start_error_time() != earlier_error:
            yield from ((False, line) for line in _start_error())
        yield False, f"If that does not help: {ASK_IT}"
        return

    agreeing = 0
    for name, function in FUNCTIONS.items():
        progress.show(f"Excel is calculating {name}")
        if difference := _difference(sheet, name, function.example):
            yield False, f"{name}: {difference}"
        else:
            agreeing += 1
    all_agree = agreeing == len(FUNCTIONS)
    yield all_agree, f"{agreeing} of {len(FUNCTIONS)} functions give the same answers as Python."
    difference = _difference(sheet, "ARTI", _AWKWARD_CELLS)
    yield not difference, f"Empty cells, zeros, errors and text: {difference or 'told apart.'}"
    if all_agree:
        yield from excel_example.trials(session, scratch)


def _start_error_time() -> int | None:
    """Return the time when Python last wrote a start-up error, or None if there is no file."""
    path = Path(gettempdir(), START_ERROR)
    return path.stat().st_mtime_ns if path.is_file() else None


def _start_error() -> list[str]:
    """Return the error messages from Python's start-up traceback, without the stack frames."""
    lines = Path(gettempdir(), START_ERROR).read_text("utf-8", "replace").splitlines()
    said = [line for line in lines if line.strip() and not line.startswith((" ", "Traceback"))]
    return ["Python's own error:", *(f"  {line}" for line in said)]


def _difference(sheet: ExcelSheet, name: str, arguments: Sequence[object]) -> str:
    """Describe the first cell in which Excel and Python disagree. Return "" if there is none."""
    expected = Cells.of(FUNCTIONS[name](*arguments), name)
    # Excel would give the same refusal, and so would seem to agree.
    if is_refusal(expected.flat[0]):
        return f"it fails in Python too. {expected.flat[0]}"
    answer = sheet.calculate(name, arguments, expected.height, expected.width)
    for row, (cells, expected_row) in enumerate(zip(answer, expected.rows(), strict=True), 1):
        for column, (cell, value) in enumerate(zip(cells, expected_row, strict=True), 1):
            if not agrees(cell, value):
                return f"row {row}, column {column} is {cell!r} in Excel and {value!r} in Python."
    return ""
