"""An IGRA's own measurements in a line list: tubes or spots, or one column of responses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl import laboratory, measures
from tbxl.errors import InputError
from tbxl.laboratory import Assay
from tbxl.measures import IU_PER_ML, SPOTS
from tbxl.report.settings import Settings
from tbxl.results import Results
from tbxl.typing import Floats

TUBES = ("nil", "antigen", "antigen_2", "mitogen")
# The stricter threshold that is shown beside the usual one.
_STRICTER = {IU_PER_ML: 0.7, SPOTS: 8.0}
_ROLE_OF_PANEL = {"panel_a": "antigen", "panel_b": "antigen_2"}


@dataclass(frozen=True)
class Igra:
    """``at`` gives the results at any threshold. ``is_main`` is False beside another test."""

    measure: str
    threshold: float
    at: Callable[[float], Assay]
    is_main: bool
    from_tubes: bool
    # Neither a setting nor a heading gave the measure.
    is_guessed: bool

    @classmethod
    def among(cls, columns: Mapping[str, Any], people: Floats, settings: Settings) -> "Igra | None":
        """None where the columns hold no measurements of an IGRA."""
        if any(role in columns for role in TUBES):
            measure = _measure_of_tubes(columns, settings)
            at, role = partial(_from_tubes, columns, measure), "antigen"
            is_main, is_guessed = "result" not in columns, False
        else:
            role = "igra" if "igra" in columns else "result"
            results = replace(columns[role], stated=settings.measure)
            measure = results.measure(people)
            if measure not in _STRICTER:
                if settings.threshold is not None:
                    wanted = "that is for IU/mL or spots. Clear it, or set the measure too."
                    raise InputError(wanted, "threshold", [settings.threshold])
                return None
            is_guessed = not (results.stated or results.named == measure)
            if measure == SPOTS and is_guessed:
                raise InputError("the values look like spots and not mm. Set the measure.", role)
            at = partial(_from_responses, replace(results, stated=measure), role)
            is_main = role == "result"
        wanted = "that is for a skin test. For an IGRA, set the threshold."
        check.require(
            not is_main or settings.cutoff == Settings.cutoff, "cutoff", settings.cutoff, wanted
        )
        given = settings.threshold
        threshold = measures.USUAL_THRESHOLD[measure] if given is None else given
        return cls(measure, threshold, cache(at), is_main, role == "antigen", is_guessed)

    @property
    def assay(self) -> Assay:
        return self.at(self.threshold)

    @property
    def second_threshold(self) -> float:
        stricter = _STRICTER[self.measure]
        return measures.USUAL_THRESHOLD[self.measure] if self.threshold >= stricter else stricter


def _measure_of_tubes(columns: Mapping[str, Any], settings: Settings) -> str:
    for role in ("nil", "antigen"):
        if role not in columns:
            raise InputError("an IGRA's result needs this column too. Choose it.", role)
    if settings.measure in _STRICTER:
        return settings.measure
    values = np.concatenate([columns["nil"], columns["antigen"]])
    has_fractions = (np.nan_to_num(2 * values).round(3) % 1 > 0).any()
    return IU_PER_ML if has_fractions else SPOTS


def _from_tubes(columns: Mapping[str, Any], measure: str, threshold: float) -> Assay:
    nil, antigen = columns["nil"], columns["antigen"]
    antigen_2, mitogen = columns.get("antigen_2"), columns.get("mitogen")
    if measure == IU_PER_ML:
        return laboratory.igra_assay(nil, antigen, mitogen, antigen_2, threshold)
    try:
        panel_b = antigen if antigen_2 is None else antigen_2
        return laboratory.tspot_assay(nil, antigen, panel_b, mitogen, threshold)
    except InputError as error:
        role = _ROLE_OF_PANEL.get(error.argument, error.argument)
        raise InputError(error.wanted, role, error.values, error.rows) from None


def _from_responses(given: Results, role: str, threshold: float) -> Assay:
    positive = given.positive(threshold, argument=role)
    results = Results(positive, np.where(given.read, positive, given.outcomes))
    return Assay(results, given.values, given.measure())
