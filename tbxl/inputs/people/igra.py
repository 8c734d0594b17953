"""An IGRA's own measurements in a line list: tubes or spots, or one column of responses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from tbxl.core.errors import InputError
from tbxl.inputs.questions import Answer, Question
from tbxl.inputs.recognition.names import tube_less_nil
from tbxl.inputs.settings import Settings
from tbxl.inputs.values import laboratory, measures
from tbxl.inputs.values.laboratory import Assay
from tbxl.inputs.values.measures import IU_PER_ML, SPOTS
from tbxl.inputs.values.results import Results
from tbxl.typing import Floats

TUBES = ("nil", "antigen", "antigen_2", "mitogen")
# The stricter threshold that is shown beside the usual one.
_STRICTER = {IU_PER_ML: 0.7, SPOTS: 8.0}
_ROLE_OF_PANEL = {"panel_a": "antigen", "panel_b": "antigen_2"}


@dataclass(frozen=True)
class Igra:
    """An IGRA's measurements, from which its results follow at any threshold.

    ``at`` gives the results at a threshold. ``is_main`` is False if another test is the main one.
    """

    measure: str
    threshold: float
    at: Callable[[float], Assay]
    is_main: bool
    from_tubes: bool
    # Whether the measure was guessed, because neither a setting nor a heading gave it.
    is_guessed: bool
    # Whether those who cannot respond are known: from a mitogen, or from "indeterminate".
    has_control: bool
    # The tubes that came with nil subtracted.
    subtracted: tuple[str, ...] = ()

    @classmethod
    def among(
        cls, columns: Mapping[str, Any], titles: Mapping[str, str], settings: Settings
    ) -> "Igra | None":
        """Return the IGRA in these columns, or None if they hold no IGRA measurements.

        The measure of each column of results must have been determined already.
        """
        tubes = {role: columns[role] for role in TUBES if role in columns}
        role = "igra" if "igra" in columns else "result"
        subtracted = _subtracted(tubes, titles, settings)
        responses = None if "antigen" in tubes else columns[role]
        if responses is None:
            measure = _measure_of_tubes(tubes, titles, settings)
        elif (measure := responses.stated) not in _STRICTER:
            if tubes:
                raise InputError("an IGRA's result needs this column too. Choose it.", "antigen")
            return None
        elif tubes:
            tubes, subtracted = tubes | {"antigen": responses.values}, (*subtracted, "antigen")

        if "nil" not in tubes and tubes and not {"antigen"} <= set(subtracted):
            raise InputError("an IGRA's result needs this column too. Choose it.", "nil")
        if tubes:
            at = partial(_from_tubes, _with_nil(tubes, subtracted, measure), measure)
        else:
            at = partial(_from_responses, columns[role], role)
        given = settings.threshold
        return cls(
            measure,
            measures.USUAL_THRESHOLD[measure] if given is None else given,
            cache(at),
            is_main="result" not in columns or (responses is not None and role == "result"),
            from_tubes=responses is None,
            is_guessed=bool(responses and not settings.measure and responses.named != measure),
            has_control="mitogen" in tubes
            or bool(responses and responses.are("indeterminate").any()),
            subtracted=tuple(role for role in subtracted if role in columns),
        )

    @property
    def assay(self) -> Assay:
        """The results at the threshold in use."""
        return self.at(self.threshold)

    @property
    def second_threshold(self) -> float:
        """The stricter threshold; or the usual one, if that in use is at least as strict."""
        stricter = _STRICTER[self.measure]
        return measures.USUAL_THRESHOLD[self.measure] if self.threshold >= stricter else stricter


def _subtracted(
    tubes: Mapping[str, Floats], titles: Mapping[str, str], settings: Settings
) -> tuple[str, ...]:
    """Return the tubes from which nil has been subtracted, according to the setting or headings.

    Raise a `Question` if neither says so, but the values suggest it or there is no nil.
    """
    others = [role for role in tubes if role != "nil"]
    if settings.subtracted:
        return tuple(others) if settings.subtracted == "yes" else ()
    named = tuple(role for role in others if tube_less_nil(titles.get(role, "")))
    if "antigen" in tubes and "antigen" not in named:
        antigen = tubes["antigen"]
        nil = tubes.get("nil", np.zeros(len(antigen)))
        known = ~np.isnan(antigen + nil)
        antigen, nil = antigen[known], nil[known]
        # In those who are not infected the antigen tube is much like nil, and so not under 0.
        is_negative = (antigen < 0).sum() > 0.02 * len(nil) and not (nil < 0).any()
        is_low = (nil % 1).any() and (antigen < nil / 2).sum() > max(0.4 * len(nil), 4)
        if is_negative or is_low or "nil" not in tubes:
            found = "many of its values are far under nil" if "nil" in tubes else "there is no nil"
            answers = [Answer("nil is subtracted already", settings={"subtracted": "yes"})]
            if "nil" in tubes:
                answers.append(Answer("it is not", settings={"subtracted": "no"}))
            cause = f"{found}. Has nil been subtracted from the tubes already?"
            raise Question(cause, "antigen", code="subtracted", answers=answers)
    return named


def _with_nil(
    tubes: Mapping[str, Floats], subtracted: tuple[str, ...], measure: str
) -> dict[str, Floats]:
    """Return each tube as it was measured, with nil added back where it was subtracted.

    If there is no nil, it is taken as 0, which changes no response.
    """
    for role in tubes:
        measures.refuse_missing_codes(tubes[role], measure, role)
    nil = tubes.get("nil", np.zeros(len(tubes["antigen"])))
    least = 0 if measure == SPOTS else -np.inf
    restored = {role: np.maximum(tubes[role] + nil, least) for role in subtracted}
    return {**tubes, **restored, "nil": nil}


def _measure_of_tubes(
    tubes: Mapping[str, Floats], titles: Mapping[str, str], settings: Settings
) -> str:
    """Return IU/mL or spots: from the setting, or else the heading, or else the values."""
    for said in (settings.measure, measures.named_in(titles.get("antigen"))):
        if said in _STRICTER:
            return said
    values = np.concatenate([tubes[role] for role in ("nil", "antigen") if role in tubes])
    has_fractions = (np.nan_to_num(2 * values).round(3) % 1 > 0).any()
    return IU_PER_ML if has_fractions else SPOTS


def _from_tubes(tubes: Mapping[str, Floats], measure: str, threshold: float) -> Assay:
    """Return the QuantiFERON or T-SPOT results of the tubes at a threshold."""
    nil, antigen = tubes["nil"], tubes["antigen"]
    antigen_2, mitogen = tubes.get("antigen_2"), tubes.get("mitogen")
    if measure == IU_PER_ML:
        return laboratory.igra_assay(nil, antigen, mitogen, antigen_2, threshold)
    try:
        panel_b = antigen if antigen_2 is None else antigen_2
        return laboratory.tspot_assay(nil, antigen, panel_b, mitogen, threshold)
    except InputError as error:
        role = _ROLE_OF_PANEL.get(error.argument, error.argument)
        raise InputError(error.wanted, role, error.values, error.rows) from None


def _from_responses(given: Results, role: str, threshold: float) -> Assay:
    """Return the results of a single column of responses at a threshold."""
    positive = given.positive(threshold, argument=role)
    results = Results(positive, np.where(given.read, positive, given.outcomes))
    return Assay(results, given.values, given.measure())
