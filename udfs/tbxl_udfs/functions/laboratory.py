"""IGRA results, and two results on each person."""

from collections.abc import Mapping

from tbxl import laboratory
from tbxl.results import OUTCOMES
from tbxl.typing import Floats
from tbxl_udfs.arguments import each
from tbxl_udfs.cells import Rows, Value
from tbxl_udfs.definition import FUNCTIONS, CellFunction, cell_function
from tbxl_udfs.parsing.results import LAB_VALUE

SECTION = "From the laboratory"


class _InWords(CellFunction):
    """An element-wise function that computes places in `OUTCOMES`, and shows their words."""

    def _run(self, named: Mapping[str, object], strict: bool) -> Value | Rows:
        places = super()._run(named, strict)
        if isinstance(places, list):
            return [[_word(place) for place in row] for row in places]
        return _word(places)


def _word(place: Value) -> str:
    return place if isinstance(place, str) else OUTCOMES[int(place)]


def _in_words(function: CellFunction) -> CellFunction:
    FUNCTIONS[function.name] = _InWords(**vars(function))
    return FUNCTIONS[function.name]


@_in_words
@cell_function(
    SECTION,
    example=(0.08, 0.43, ">10"),
    nil=each(LAB_VALUE, "The nil tube, in IU/mL."),
    antigen=each(LAB_VALUE, 'The antigen tube, before nil is taken off. ">10" is a value.'),
    mitogen=each(LAB_VALUE, "The mitogen tube, before nil is taken off."),
    antigen_2=each(LAB_VALUE, "The second antigen tube of QuantiFERON-Plus."),
    threshold=each(LAB_VALUE, "The smallest antigen less nil that is positive, in IU/mL."),
)
def IGRA_RESULT(
    nil: Floats,
    antigen: Floats,
    mitogen: Floats,
    antigen_2: Floats | None = None,
    threshold: Floats | float = 0.35,
) -> Floats:
    """Positive, negative or indeterminate, from the tubes of a QuantiFERON test.

    Indeterminate if nil is over 8. Else positive if an antigen less nil is at least the threshold
    and at least 25% of nil. Else indeterminate if mitogen less nil is under 0.5. Else negative.
    """
    return laboratory.igra_assay(nil, antigen, mitogen, antigen_2, threshold).results.outcomes


@_in_words
@cell_function(
    SECTION,
    example=(1, 3, 9, ">20"),
    nil=each(LAB_VALUE, "The spots in the nil well."),
    panel_a=each(LAB_VALUE, "The spots in panel A (ESAT-6), before nil is taken off."),
    panel_b=each(LAB_VALUE, "The spots in panel B (CFP-10), before nil is taken off."),
    mitogen=each(LAB_VALUE, 'The spots in the positive control. ">20" and "TNTC" are values.'),
    threshold=each(LAB_VALUE, "The smallest panel less nil that is positive, in spots."),
)
def TSPOT_RESULT(
    nil: Floats, panel_a: Floats, panel_b: Floats, mitogen: Floats, threshold: Floats | float = 6
) -> Floats:
    """Positive, negative or indeterminate, from the spot counts of a T-SPOT.TB test.

    Indeterminate if nil is over 10. Else positive if a panel less nil is at least the threshold.
    Else indeterminate if mitogen is under 20. Else negative. Borderline counts (5, 6 or 7) are not
    set aside: the threshold decides. Thresholds of 5 and 8 show how much they matter.
    """
    return laboratory.tspot_assay(nil, panel_a, panel_b, mitogen, threshold).results.outcomes
