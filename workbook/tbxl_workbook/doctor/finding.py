"""What one check found, and the reasons that several checks share."""

import math
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

import tbxl
from tbxl_udfs import FUNCTIONS

# What each program is asked first.
TRIAL = (0.0817, 6.5)
TRIAL_FORMULA = f"=ARTI{TRIAL}"
ASK_IT = 'Show your IT staff this report, and "What to allow" in docs/setup.md.'


class State(StrEnum):
    OK = "ok"
    FAILED = "FAILED"
    ABSENT = "not set up"


@dataclass(frozen=True)
class Finding:
    state: State
    lines: list[str]


def agrees(cell: object, expected: object) -> bool:
    if isinstance(expected, str | bool) or not isinstance(expected, int | float):
        return cell == expected or (cell is None and expected == "")
    return isinstance(cell, float) and math.isclose(cell, expected, rel_tol=1e-9, abs_tol=1e-12)


def trial(cell: object) -> tuple[bool, str]:
    """Whether a program's answer to `TRIAL_FORMULA` is right, and a line that says so."""
    expected = FUNCTIONS["ARTI"](*TRIAL)
    if agrees(cell, expected):
        return True, f"{TRIAL_FORMULA} gives {cell:.4f}."
    return False, f"{TRIAL_FORMULA} gives {cell!r}, and should give {expected:.4f}."


def outdated(version: str, same_content: bool) -> str:
    """Why something that tbxl wrote is not what it would write now. Empty if it is."""
    if version != tbxl.__version__:
        return f"It is from tbxl {version}, and this is tbxl {tbxl.__version__}."
    return "" if same_content else "It differs from what this tbxl would install."


def moved(interpreter: str, ours: str) -> str:
    """Why an add-in does not run this installation. Empty if it does."""
    if not Path(interpreter).exists():
        return f"It runs {interpreter}, which is no longer there."
    # One environment has its Python under several names.
    if Path(interpreter).parent.resolve() != Path(ours).parent.resolve():
        return f"It runs another installation of tbxl, in {interpreter}."
    return ""
