"""The figures of the Surveys sheet, one row a survey."""

import re
from collections.abc import Sequence
from dataclasses import astuple
from functools import partial
from typing import Any

import numpy as np

import tbxl
from tbxl import checks as check
from tbxl.typing import Bools, Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import grid
from tbxl_udfs.cells import Cells, filled_length, is_blank
from tbxl_udfs.definition import cell_function
from tbxl_udfs.elementwise import Batch
from tbxl_udfs.functions.common import LEVEL, Table, down
from tbxl_udfs.parsing.kind import Kind, Parsed
from tbxl_udfs.sheet_functions import SECTION

_FIGURES = (
    *("Prevalence", "Prevalence lower", "Prevalence upper", "ARTI", "ARTI lower", "ARTI upper"),
    *("Risk year", "Survey year", "Mean age", "Tested", "Design effect"),
)
_KINDS = {
    "age_group": kinds.AGE_GROUP,
    "mean_age": kinds.AGE,
    "tested": kinds.COUNT,
    "infected": kinds.COUNT,
    "prevalence": kinds.FRACTION,
    "design_effect": kinds.NUMBER,
}
NO_AREA = "(no area)"
COUNTS_USED = "Counts used"


@cell_function(
    SECTION,
    example=(
        down("Country", "Cameroon", "Cameroon"),
        down("Area", "Yaounde", "Yaounde"),
        down("Survey year", 1984.5, 1964.3),
        down("Age group", "7-9", "5-9"),
        down("Mean age", 8.5, None),
        down("Tested", 860, 326),
        down("Infected", 46, 31),
        down("Prevalence", None, None),
        down("Design effect", None, None),
    ),
    country=grid("Each survey's country. This and the next eight columns start with a header."),
    area=grid("Its area within the country."),
    survey_year=grid("When it took place.", kinds.TIME),
    age_group=grid("Its age group.", kinds.AGE_GROUP),
    mean_age=grid("Its mean age, which is preferred to the age group.", kinds.AGE),
    tested=grid("The number tested and read."),
    infected=grid("The number infected."),
    prevalence=grid("The prevalence, used where a count is lacking."),
    design_effect=grid("The design effect; a blank is 1."),
    level=LEVEL,
)
def TBXL_SURVEYS(
    country: Cells,
    area: Cells,
    survey_year: Cells,
    age_group: Cells,
    mean_age: Cells,
    tested: Cells,
    infected: Cells,
    prevalence: Cells,
    design_effect: Cells,
    level: float = 0.95,
) -> Table:
    """Prevalence, risk and limits for a list of surveys, row for row.

    If any survey year has decimals, the years are midpoints as they stand. Otherwise a whole
    year means the middle of that year.
    """
    given = (country, area, survey_year, age_group, mean_age, tested, infected, prevalence)
    names = ("country", "area", "survey_year", *_KINDS)
    flats = dict(zip(names, (cells.flat for cells in (*given, design_effect)), strict=True))
    if len({len(flat) for flat in flats.values()}) > 1:
        raise tbxl.InputError("give ranges of equal length. Insert or delete cells in all columns.")
    check.level(level)
    size = max(2, *map(filled_length, flats.values()))
    # The header keeps its place, so that a message counts rows as the range does.
    cells = {
        name: [None, *flat[1:size], *[None] * (size - len(flat))] for name, flat in flats.items()
    }
    cells["age_group"] = groups_in_use(cells["age_group"], cells["mean_age"])

    batch = Batch(cells, size)
    areas = _area_names(batch.read("country", kinds.LABEL), batch.read("area", kinds.LABEL))
    values = {name: batch.read(name, kind).values for name, kind in _KINDS.items()}
    values["survey_year"] = batch.read("survey_year", _year_kind(cells["survey_year"])).values
    used = [not all(map(is_blank, row)) for row in zip(*cells.values(), strict=False)]
    batch.live &= used
    figures = batch.compute(partial(_figures, level=level), values, len(_FIGURES))

    table: Table = [["Area", *_FIGURES, "Note"]]
    for row in range(1, size):
        note = batch.faults.get(row) or _note(values["prevalence"][row], figures[row])
        table.append([areas[row], *figures[row], note] if used[row] else [""])
    return table


def groups_in_use(groups: Sequence[Any], mean_ages: Sequence[Any]) -> list[Any]:
    """An open or damaged age group does no harm beside a mean age."""
    return [
        group if is_blank(mean) else None for group, mean in zip(groups, mean_ages, strict=True)
    ]


def age_and_share(
    age_group: Floats,
    mean_age: Floats,
    tested: Floats,
    infected: Floats,
    prevalence: Floats,
    used: Bools | np.bool_ = np.True_,
    method: str = "midpoint",
) -> tuple[Floats, Floats]:
    """The mean age and prevalence of each row. A mean age and counts are preferred."""
    of_group = tbxl.mean_age(age_group[:, 0], age_group[:, 1], method)
    age = np.where(np.isnan(mean_age), of_group, check.ages(mean_age, "mean_age"))
    check.require(~used | (age > 0), "mean_age", age, "give a mean age or an age group.")
    check.ages(age, "age_group")
    check.infected_of_tested(infected, tested)
    counted = infected / tested
    share = np.where(np.isnan(counted), check.proportions(prevalence, "prevalence"), counted)
    wanted = "give the numbers tested and infected, or a prevalence."
    check.require(~used | ~np.isnan(share) | ~np.isnan(tested), "tested", tested, wanted)
    check.require(~used | ~np.isnan(share), "infected", infected, wanted)
    return age, share


def _year_kind(cells: Sequence[Any]) -> Kind:
    """A cell cannot tell 1982 from 1982.0, so the rest of the column decides."""
    written = (f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in cells)
    decimals = any(re.fullmatch(r"\s*\d{4}[.,]\d+\s*", text) for text in written)
    return kinds.TIME if decimals else kinds.PERIOD


def _area_names(countries: Parsed, areas: Parsed) -> list[str]:
    return [
        ": ".join(filter(None, parts)) or NO_AREA
        for parts in zip(countries.texts(), areas.texts(), strict=True)
    ]


def _figures(
    survey_year: Floats,
    age_group: Floats,
    mean_age: Floats,
    tested: Floats,
    infected: Floats,
    prevalence: Floats,
    design_effect: Floats,
    level: float,
) -> Floats:
    age, share = age_and_share(age_group, mean_age, tested, infected, prevalence)
    effect = np.where(np.isnan(design_effect), 1, design_effect)
    _, lower, upper, _, *risk_limits = astuple(
        tbxl.arti_ci(share * tested, tested, age, effect, level)
    )
    when = tbxl.risk_year(survey_year, age)
    return np.column_stack(
        [
            share,
            lower,
            upper,
            tbxl.arti(share, age),
            *risk_limits,
            when,
            survey_year,
            age,
            tested,
            effect,
        ]
    )


def _note(stated: float, figures: Floats) -> str:
    figure = dict(zip(_FIGURES, figures.tolist(), strict=True))
    if np.isnan(figure["Tested"]):
        return "No limits without the number tested."
    return disagreement(stated, figure["Prevalence"])


def disagreement(stated: float, counted: float) -> str:
    """A stated prevalence is right if it is the counts' own, rounded or cut to its last digit."""
    decimals = len(f"{100 * stated:.4f}".rstrip("0").partition(".")[2])
    if abs(stated - counted) * 100 >= 10**-decimals:
        return f"{COUNTS_USED}: they do not give the stated {stated:.{decimals}%}."
    return ""
