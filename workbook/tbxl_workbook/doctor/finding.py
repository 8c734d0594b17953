"""What one check found, and the reasons that several checks share."""

import math
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

import tbxl
from tbxl_udfs import FUNCTIONS

# Each program first calculates ARTI with these arguments.
TRIAL = (0.0817, 6.5)
TRIAL_FORMULA = f"=ARTI{TRIAL}"
ASK_IT = 'Show your IT staff this report, and "What to allow" in docs/setup.md.'


class State(StrEnum):
    """The outcome of a check."""

    OK = "ok"
    FAILED = "FAILED"
    ABSENT = "not set up"


@dataclass(frozen=True)
class Finding:
    """The outcome of one check, and the lines that explain it."""

    state: State
    lines: list[str]


def agrees(cell: object, expected: object) -> bool:
    """Tell whether a cell has the expected value, allowing for rounding error in numbers."""
    if isinstance(expected, str | bool) or not isinstance(expected, int | float):
        return cell == expected or (cell is None and expected == "")
    return isinstance(cell, float) and math.isclose(cell, expected, rel_tol=1e-9, abs_tol=1e-12)


def trial(cell: object) -> tuple[bool, str]:
    """Return whether a program's answer to `TRIAL_FORMULA` is right, and a line that says so."""
    expected = FUNCTIONS["ARTI"](*TRIAL)
    if agrees(cell, expected):
        return True, f"{TRIAL_FORMULA} gives {cell:.4f}."
    return False, f"{TRIAL_FORMULA} gives {cell!r}, and should give {expected:.4f}."


def outdated(version: str, same_content: bool) -> str:
    """Return the reason why an installed file is out of date, or "" if it is current."""
    if version != tbxl.__version__:
        return f"The installed copy is from tbxl {version}, and this is tbxl {tbxl.__version__}."
    return "" if same_content else "The installed files differ from those of this copy of tbxl."


def moved(interpreter: str, ours: str) -> str:
    """Return the reason why an add-in does not run this installation, or "" if it does."""
    if not Path(interpreter).exists():
        return f"The add-in runs {interpreter}, which is no longer there."
    # One environment has its Python under several names.
    if Path(interpreter).parent.resolve() != Path(ours).parent.resolve():
        return f"The add-in runs another installation of tbxl, in {interpreter}."
    return ""
