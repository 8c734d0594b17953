"""The figures of the Areas sheet."""

from functools import partial

import numpy as np

import tbxl
from tbxl import checks as check
from tbxl.levels import MAP_CLASSES
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import Table, down
from tbxl_udfs.parsing.kind import Parsed
from tbxl_udfs.parsing.spelling import label_key
from tbxl_udfs.sheet_functions import SECTION

CLASS_HEADINGS = [f"k = {k:.2f}" for k in MAP_CLASSES]

_of_areas = partial(
    cell_function,
    SECTION,
    (down("North", "North", "South", "South"), down(5, 10, 5, 10), down(0.1, 0.2, 0.2, 0.35)),
    area=column(kinds.LABEL, "The area of each row."),
    age=column(kinds.AGE, "Its exact age, or its age group."),
    prevalence=column(kinds.FRACTION, "The prevalence there at that age."),
    reference=setting(kinds.LABEL, "The area to compare with. Without it, the average of all."),
)


class _Areas:
    """Curves of several areas on their common list of ages, each with its level factor."""

    def __init__(
        self, area: Parsed, age: Floats, prevalence: Floats, reference: str | None
    ) -> None:
        columns = {"area": area.values, "age": check.ages(age, "age")}
        used = ~np.isnan(check.proportions(prevalence, "prevalence"))
        check.require(
            prevalence != 1, "prevalence", prevalence, "100% has no logarithm. Leave it out."
        )
        for name, values in columns.items():
            check.require(~(used & np.isnan(values)), name, values, "fill it in, or clear the row.")
        if not used.any():
            raise tbxl.InputError("there are no prevalences.", "prevalence")
        self.ages, row = np.unique(age[used], return_inverse=True)
        codes, place = np.unique(area.values[used], return_inverse=True)
        self.names = [area.names[int(code)] for code in codes]
        first = np.zeros(len(age), dtype=bool)
        first[np.flatnonzero(used)[np.unique(row * len(codes) + place, return_index=True)[1]]] = (
            True
        )
        check.require(first | ~used, "age", age, "this area has that age twice. Pool its rows.")
        self.observed = np.full((len(self.ages), len(codes)), np.nan)
        self.observed[row, place] = prevalence[used]

        if reference is None:
            self.reference = tbxl.nyboe_reference(self.observed)
            if np.isnan(self.reference).all():
                raise tbxl.InputError("the areas have no age in common. Give them the same ages.")
        else:
            keys, wanted = [label_key(name) for name in self.names], label_key(reference)
            check.require(wanted in keys, "reference", reference, "no area has that name.")
            self.reference = self.observed[:, keys.index(wanted)]
        self.levels = [tbxl.nyboe_level(curve, self.reference) for curve in self.observed.T]
        self.computed = tbxl.nyboe_level_curve(self.reference[:, None], self.levels)


@_of_areas()
def TBXL_AREAS(
    area: Parsed, age: Floats, prevalence: Floats, reference: str | None = None
) -> Table:
    """Each area's level factor k, and how far its curve lies from the computed one."""
    areas = _Areas(area, age, prevalence, reference)
    gaps = np.abs(areas.observed - areas.computed).T
    lowest = min(areas.levels) or np.nan
    table: Table = [["Area", "Ages", "k", "Times the lowest", "Largest gap", "Note"]]
    for name, k, gap in zip(areas.names, areas.levels, gaps, strict=True):
        note = "Its shape differs from the reference's, so k may mislead." * bool(
            np.nanmax(gap) > 0.05
        )
        table.append([name, np.count_nonzero(~np.isnan(gap)), k, k / lowest, np.nanmax(gap), note])
    return table


@_of_areas()
def TBXL_AREA_CURVES(
    area: Parsed, age: Floats, prevalence: Floats, reference: str | None = None
) -> Table:
    """By age: the reference, the map's class limits, and each area observed and computed."""
    areas = _Areas(area, age, prevalence, reference)
    header = ["Age", "Reference", *CLASS_HEADINGS]
    columns = [
        areas.ages,
        areas.reference,
        tbxl.nyboe_level_curve(areas.reference[:, None], MAP_CLASSES),
    ]
    for index, name in enumerate(areas.names):
        header += [f"{name}, observed", f"{name}, computed"]
        columns += [areas.observed[:, index], areas.computed[:, index]]
    return [header, *np.column_stack(columns).tolist()]
