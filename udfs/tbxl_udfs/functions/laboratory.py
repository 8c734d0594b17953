"""IGRA results, and two results on each person."""

from collections.abc import Mapping

from tbxl.inputs import kinds
from tbxl.inputs.kinds import LAB_VALUE
from tbxl.inputs.values import laboratory
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.inputs.values.results import OUTCOMES, RESULT, Results
from tbxl.two_tests.paired import paired_results
from tbxl.typing import Floats
from tbxl_udfs.arguments import column, column_or_one, each, setting
from tbxl_udfs.cells import Rows, Value
from tbxl_udfs.definition import FUNCTIONS, CellFunction, cell_function
from tbxl_udfs.functions.common import COUNTS, LEVEL, down, laid_out
from tbxl_udfs.functions.survey import CLUSTER, STRATUM, WEIGHT, labels_of

SECTION = "From the laboratory"


class _InWords(CellFunction):
    """An element-wise function that computes indices into `OUTCOMES`, and shows the words."""

    def _run(self, named: Mapping[str, object], strict: bool) -> Value | Rows:
        places = super()._run(named, strict)
        if isinstance(places, list):
            return [[_word(place) for place in row] for row in places]
        return _word(places)


def _word(place: Value) -> str:
    """Return the outcome at this index. Text, such as a blank or a refusal, is unchanged."""
    return place if isinstance(place, str) else OUTCOMES[int(place)]


def _in_words(function: CellFunction) -> CellFunction:
    """Replace a registered function with one that shows its outcomes as words."""
    FUNCTIONS[function.name] = _InWords(**vars(function))
    return FUNCTIONS[function.name]


@_in_words
@cell_function(
    SECTION,
    example=(0.08, 0.43, ">10"),
    nil=each(LAB_VALUE, "The nil tube, in IU/mL."),
    antigen=each(LAB_VALUE, 'The antigen tube, before nil is subtracted. ">10" is a value.'),
    mitogen=each(LAB_VALUE, "The mitogen tube, before nil is subtracted."),
    antigen_2=each(LAB_VALUE, "The second antigen tube of QuantiFERON-Plus."),
    threshold=each(LAB_VALUE, "The smallest antigen minus nil that is positive, in IU/mL."),
)
def IGRA_RESULT(
    nil: Floats,
    antigen: Floats,
    mitogen: Floats,
    antigen_2: Floats | None = None,
    threshold: Floats | float = 0.35,
) -> Floats:
    """Positive, negative or indeterminate, from the tubes of a QuantiFERON test.

    Indeterminate if nil is over 8. Else positive if an antigen minus nil is at least the threshold
    and at least 25% of nil. Else indeterminate if mitogen minus nil is under 0.5. Else negative.
    """
    return laboratory.igra_assay(nil, antigen, mitogen, antigen_2, threshold).results.outcomes


@_in_words
@cell_function(
    SECTION,
    example=(1, 3, 9, ">20"),
    nil=each(LAB_VALUE, "The spots in the nil well."),
    panel_a=each(LAB_VALUE, "The spots in panel A (ESAT-6), before nil is subtracted."),
    panel_b=each(LAB_VALUE, "The spots in panel B (CFP-10), before nil is subtracted."),
    mitogen=each(LAB_VALUE, 'The spots in the positive control. ">20" and "TNTC" are values.'),
    threshold=each(LAB_VALUE, "The smallest panel minus nil that is positive, in spots."),
)
def TSPOT_RESULT(
    nil: Floats, panel_a: Floats, panel_b: Floats, mitogen: Floats, threshold: Floats | float = 6
) -> Floats:
    """Positive, negative or indeterminate, from the spot counts of a T-SPOT.TB test.

    Indeterminate if nil is over 10. Else positive if a panel minus nil is at least the threshold.
    Else indeterminate if mitogen is under 20. Else negative. Borderline counts (5, 6 or 7) are not
    set aside: the threshold decides. Thresholds of 5 and 8 show how much they matter.
    """
    return laboratory.tspot_assay(nil, panel_a, panel_b, mitogen, threshold).results.outcomes


@cell_function(
    SECTION,
    example=(
        down("negative", "negative", "positive", "positive"),
        down("negative", "positive", "negative", "positive"),
        *(None, 2, None, None, None),
        down(700, 60, 25, 215),
    ),
    first=column(RESULT, "The first result: positive or negative, or mm, IU/mL or spots."),
    second=column(RESULT, "The same person's later result, or that of another test."),
    threshold=setting(
        LAB_VALUE, "The smallest positive value: 10 for mm. IU/mL and spots need one."
    ),
    years=column_or_one(
        kinds.NUMBER,
        "The years between the tests, for all or for each. They give the annual rates.",
    ),
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    counts=COUNTS,
    level=LEVEL,
)
def PAIRED_RESULTS(
    first: Results,
    second: Results,
    threshold: float | None = None,
    years: Floats | None = None,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    counts: Floats | None = None,
    level: float = 0.95,
) -> Rows:
    """Conversion, reversion, agreement and kappa, from two results on each person.

    For a retest, or a skin test against an IGRA. Conversion is the proportion of first negatives
    who were positive at the second test, and reversion the other way. Where one column is in mm and
    the other in IU/mL, give the threshold of either: the other takes 10 mm or 0.35 IU/mL.
    """
    design = labels_of(cluster), labels_of(stratum), weight
    found = paired_results(first, second, threshold, years, *design, counts, level)
    return laid_out(found.table)
