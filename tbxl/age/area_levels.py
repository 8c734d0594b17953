"""The age curves of several areas, compared by Nyboe's level factor (1957, Annex 3)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.age.levels import MAP_CLASSES, nyboe_level, nyboe_level_curve, nyboe_reference
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.tables import Table
from tbxl.core.text import label_key, label_text
from tbxl.inputs.tables.frames import columns_of_areas
from tbxl.typing import Floats
from tbxl.wording import age_curves as say

CLASS_HEADINGS = [f"k = {k:.2f}" for k in MAP_CLASSES]
# An area whose prevalence is further than this from its curve is not described by one level.
_LARGEST_GAP = 0.05


@dataclass(frozen=True)
class AreaLevels:
    """The result of `area_levels`: ``levels`` has a row for each area, ``curves`` for each age."""

    levels: Table
    curves: Table


def area_levels(
    data: Any = None,
    *,
    area: Any = None,
    age: Any = None,
    prevalence: Any = None,
    reference: str | None = None,
    units: str | None = None,
) -> AreaLevels:
    """Estimate each area's risk as a multiple of the reference's, from prevalence by age.

    Parameters
    ----------
    data : data frame or mapping of columns, optional
        A column that is named as an argument is taken for it, unless another is given.
    area, age, prevalence : columns, or names of columns in ``data``
        One row for each area and exact age.
    reference : str, optional
        The area to compare with. Without it, the average of all (`nyboe_reference`).
    units : str, optional
        As for `survey_risks`, which also says how other headings are read.

    Returns
    -------
    AreaLevels
        Each area's k (`nyboe_level`) and the largest gap between its observed curve and the one
        computed from k; and by age, those curves and the class limits of Nyboe's map.

    Examples
    --------
    >>> found = area_levels(area=["A", "B"], age=[5, 5], prevalence=[0.1, 0.19], reference="A")
    >>> [round(k, 6) for k in found.levels["k"]]
    [1.0, 2.0]
    """
    given = {"area": area, "age": age, "prevalence": prevalence}
    columns = columns_of_areas(data, given, units)
    for role, column in columns.items():
        if column is None:
            raise InputError("give this column.", role)
    names, ages, observed = _by_age_and_area(**columns)
    if reference is None:
        average = nyboe_reference(observed)
        if np.isnan(average).all():
            raise InputError("the areas have no age in common. Give them the same ages.")
    else:
        keys, wanted = [label_key(name) for name in names], label_key(label_text(reference))
        check.require(wanted in keys, "reference", reference, "no area has that name.")
        average = observed[:, keys.index(wanted)]
    factors = [nyboe_level(curve, average) for curve in observed.T]
    computed = nyboe_level_curve(average[:, None], factors)

    headings = ["Age", "Reference", *CLASS_HEADINGS]
    curves = [ages, average, nyboe_level_curve(average[:, None], MAP_CLASSES)]
    levels = []
    lowest = min(factors) or np.nan
    for name, k, seen, expected in zip(names, factors, observed.T, computed.T, strict=True):
        headings += [f"{name}, observed", f"{name}, computed"]
        curves += [seen, expected]
        gaps = np.abs(seen - expected)
        gap, compared = float(np.nanmax(gaps)), int(np.count_nonzero(~np.isnan(gaps)))
        note = say.OTHER_SHAPE() if gap > _LARGEST_GAP else ""
        levels.append([name, compared, k, k / lowest, gap, note])
    return AreaLevels(
        Table(("Area", "Ages", "k", "Times the lowest", "Largest gap", "Note"), levels),
        Table(tuple(headings), np.column_stack(curves).tolist()),
    )


def _by_age_and_area(area: Any, age: Any, prevalence: Any) -> tuple[list[str], Floats, Floats]:
    """Return the areas' names, the ages, and the prevalences by (age, area)."""
    labels = Labels.of(area)
    codes, years, shares = check.columns(
        area=labels.codes,
        age=check.ages(age, "age"),
        prevalence=check.proportions(prevalence, "prevalence"),
    )
    used = ~np.isnan(shares)
    check.require(
        shares != 1,
        "prevalence",
        shares,
        "this method cannot use a prevalence of 100%. Leave this row out.",
    )
    for name, values in (("area", codes), ("age", years)):
        check.require(~(used & np.isnan(values)), name, values, "fill it in, or clear the row.")
    if not used.any():
        raise InputError("there are no prevalences.", "prevalence")

    is_repeat = used.copy()
    _, first_rows = np.unique(np.column_stack([codes, years, used]), axis=0, return_index=True)
    is_repeat[first_rows] = False
    check.require(~is_repeat, "age", years, "this area has that age twice. Combine the two rows.")
    ages, row = np.unique(years[used], return_inverse=True)
    areas, column = np.unique(codes[used], return_inverse=True)
    observed = np.full((len(ages), len(areas)), np.nan)
    observed[row, column] = shares[used]
    return [label_text(labels.names[int(code)]) for code in areas], ages, observed
