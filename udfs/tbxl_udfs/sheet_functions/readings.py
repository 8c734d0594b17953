"""The estimates of the Readings sheet, side by side."""

from dataclasses import astuple

import numpy as np

import tbxl
from tbxl.readings import Readings
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import setting
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, DESIGN_EFFECT, LEVEL, Table, left_out, note_rows
from tbxl_udfs.functions.one_test import CUTOFF, EXAMPLE, MODE, SIZES
from tbxl_udfs.parsing.distribution import Distribution
from tbxl_udfs.parsing.kind import Parsed
from tbxl_udfs.sheet_functions import SECTION

MIRROR_ROWS = {"Mirror": 0, "Mirror, mode 1 mm lower": -1, "Mirror, mode 1 mm higher": 1}
NO_ZEROS = "Nobody has 0 mm. If non-reactors were left out, the prevalence is far too high."
_MODE_KNOWN = "Mirror limits take the mode as known: see how far 1 mm moves the estimate."
_MODE_FOUND = "The mode was found in the readings, so the mirror's limits allow for 1 mm of error."


def doubt_on_mode(mirror: tbxl.Estimate, mixture: tbxl.Estimate) -> list[str]:
    """For a mode that was found in the readings."""
    doubt = (
        "The mirror estimate is above the mixture's limits. Cross-reactions may have pulled the "
        "mode down: give a mode from tuberculosis patients, or prefer the mixture."
    )
    return [doubt] if mirror.value > mixture.upper else []


@cell_function(
    SECTION,
    example=(*EXAMPLE, 8.5),
    sizes=SIZES,
    counts=COUNTS,
    age=setting(kinds.AGE, "The mean age, or the age group. Without it there is no risk."),
    cutoff=CUTOFF,
    mode=MODE,
    design_effect=DESIGN_EFFECT,
    level=LEVEL,
)
def TBXL_READINGS(
    sizes: Parsed,
    counts: Floats | None = None,
    age: float | None = None,
    cutoff: float = 10,
    mode: float | None = None,
    design_effect: float = 1,
    level: float = 0.95,
) -> Table:
    """Prevalence and risk with limits: by cut-off, by mirror at three modes, and by mixture."""
    given = Distribution.of(sizes, counts)
    readings = Readings.of(*given.for_cutoff(cutoff))

    def row(method: str, threshold: float, prevalence: tbxl.Estimate) -> list[object]:
        risks = [] if age is None else tbxl.arti(astuple(prevalence), age).tolist()
        infected = round(prevalence.value * readings.tested, 9)
        return [method, threshold, readings.tested, infected, *astuple(prevalence), *risks]

    header = ["Method", "Threshold", "Tested", "Infected"]
    header += [
        "Prevalence",
        "Prevalence lower",
        "Prevalence upper",
        "ARTI",
        "ARTI lower",
        "ARTI upper",
    ]
    by_cutoff = tbxl.cutoff_prevalence(
        readings.sizes, readings.counts, cutoff, design_effect, level
    )
    table: Table = [header, row("Cut-off", cutoff, by_cutoff)]
    notes = left_out(readings.missing, "no reading")
    if readings.sizes[0] > 0:
        notes.append(NO_ZEROS)
    if (readings.counts % 0.5).any() and np.isclose(readings.tested, [1, 100], rtol=0.02).any():
        notes.append("The counts look like shares. If so, the limits are wrong: give the people.")
    if (given.widths == 2).any():
        notes.append("Each class of 2 mm is shared evenly between its two sizes.")
    if age is None:
        notes.append("Give the mean age to get the annual risk.")
    mirrors = []
    try:
        found = given.mode(mode)
        for method, shift in MIRROR_ROWS.items():
            at = given.mode(found + shift) if shift else mode
            mirrored = tbxl.mirror_prevalence(
                *given.fine(), at, design_effect, level, given.open_from
            )
            table.append(row(method, found + shift, mirrored))
            mirrors.append(mirrored)
        notes.append(_MODE_FOUND if mode is None else _MODE_KNOWN)
    except tbxl.InputError as error:
        if mode is not None and not mirrors:
            raise
        notes.append(
            f"No mirror estimate{' with the mode shifted' * bool(mirrors)}: {error.wanted}"
        )
    try:
        fit = tbxl.mixture_fit(*given.fine(), None, level, design_effect, given.open_from)
        table.append(row("Mixture", np.nan, fit.prevalence))
        notes += fit.notes
        if mirrors and mode is None:
            notes += doubt_on_mode(mirrors[0], fit.prevalence)
    except tbxl.InputError as error:
        notes.append(f"No mixture estimate: {error.wanted}")
    return table + note_rows(notes)
