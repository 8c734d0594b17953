"""The result of an interferon-gamma release assay (IGRA), from its tubes or its spot counts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tbxl import checks as check
from tbxl.core import arrays
from tbxl.inputs.kinds import LAB_VALUE
from tbxl.inputs.values import measures
from tbxl.inputs.values.results import OUTCOMES, Results
from tbxl.typing import Bools, Floats


@dataclass(frozen=True)
class Assay:
    """Each person's IGRA result and response.

    Attributes
    ----------
    results : Results
        Positive, negative or indeterminate. A person who lacks a value has no result.
    response : ndarray
        The larger antigen value minus nil. It is NaN for an indeterminate or missing result.
    measure : str
        The unit of ``response``: "IU/mL" or "spots".
    """

    results: Results
    response: Floats
    measure: str


def igra_result(
    nil: ArrayLike,
    antigen: ArrayLike,
    mitogen: ArrayLike | None,
    antigen_2: ArrayLike | None = None,
    threshold: ArrayLike = 0.35,
) -> str | NDArray[np.str_]:
    """Return the result of a QuantiFERON test.

    Parameters
    ----------
    nil, antigen, mitogen : array_like
        Interferon gamma in each tube, in IU/mL. Text such as ">10" is a value. For a kit with
        no mitogen tube give None: a person who cannot respond then counts as negative.
    antigen_2 : array_like, optional
        The second antigen tube of QuantiFERON-Plus.
    threshold : float, optional
        The smallest response that is positive.

    Returns
    -------
    str or ndarray of str
        "positive", "negative" or "indeterminate"; or "" where a needed value is missing.

    Notes
    -----
    With response = max(antigen, antigen_2) - nil, the first of these that holds decides:

    1. nil > 8: indeterminate.
    2. response >= threshold and response >= nil / 4: positive.
    3. mitogen - nil < 0.5: indeterminate.
    4. Otherwise negative.

    Examples
    --------
    >>> igra_result(nil=0.08, antigen=0.43, mitogen=">10")
    'positive'
    >>> igra_result([0.05, 0.04], [0.06, 0.05], [10, 0.2]).tolist()
    ['negative', 'indeterminate']
    """
    assay = igra_assay(nil, antigen, mitogen, antigen_2, threshold)
    return _words(assay, nil, antigen, mitogen, antigen_2, threshold)


def tspot_result(
    nil: ArrayLike,
    panel_a: ArrayLike,
    panel_b: ArrayLike,
    mitogen: ArrayLike | None,
    threshold: ArrayLike = 6,
) -> str | NDArray[np.str_]:
    """Return the result of a T-SPOT.TB test.

    Parameters
    ----------
    nil, panel_a, panel_b, mitogen : array_like
        The spots in each well. Text such as ">20" or "TNTC" is a value.
    threshold : float, optional
        The smallest response that is positive.

    Returns
    -------
    str or ndarray of str
        "positive", "negative" or "indeterminate"; or "" where a value is missing.

    Notes
    -----
    With response = max(panel_a, panel_b) - nil, the first of these that holds decides:

    1. nil > 10: indeterminate.
    2. response >= threshold: positive.
    3. mitogen < 20: indeterminate.
    4. Otherwise negative.

    A clinic calls a response of 5, 6 or 7 borderline, and tests again. A survey has one sample,
    and to leave such people out would bias its prevalence, so here the threshold decides.
    Thresholds of 5 and 8 show how much they matter.

    References
    ----------
    The controls: Canadian Tuberculosis Standards, 7th edition, Appendix D, Figure 1.
    Positive from 6 spots: Sarivalasis et al. (2012), BMC Infectious Diseases 12:285, Figure 2.
    The borderline, and 8 spots in the United States: National Jewish Health's page on the test.

    Examples
    --------
    >>> tspot_result(nil=1, panel_a=3, panel_b=7, mitogen=">20")
    'positive'
    """
    assay = tspot_assay(nil, panel_a, panel_b, mitogen, threshold)
    return _words(assay, nil, panel_a, panel_b, mitogen, threshold)


def igra_assay(
    nil: ArrayLike,
    antigen: ArrayLike,
    mitogen: ArrayLike | None,
    antigen_2: ArrayLike | None = None,
    threshold: ArrayLike = 0.35,
) -> Assay:
    """Return the results of `igra_result` as an `Assay`, with each person's response.

    >>> igra_assay(nil=0.08, antigen=0.2, mitogen=7, antigen_2=0.5).response.tolist()
    [0.42]
    """
    nil, antigen, antigen_2, mitogen, threshold = check.columns(
        nil=_iu_per_ml(nil, "nil"),
        antigen=_iu_per_ml(antigen, "antigen"),
        antigen_2=_iu_per_ml(antigen_2, "antigen_2"),
        mitogen=np.array(np.inf) if mitogen is None else _iu_per_ml(mitogen, "mitogen"),
        threshold=_threshold(threshold, 0.01, 10, "give a threshold in IU/mL, such as 0.35."),
    )
    response = _minus(np.fmax(antigen, antigen_2), nil)
    return _decided(
        response,
        measures.IU_PER_ML,
        is_complete=~np.isnan(nil + antigen + mitogen),
        nil_fails=nil > 8,
        responds=(response >= threshold) & (_minus(response, nil / 4) >= 0),
        mitogen_fails=_minus(mitogen, nil) < 0.5,
    )


def tspot_assay(
    nil: ArrayLike,
    panel_a: ArrayLike,
    panel_b: ArrayLike,
    mitogen: ArrayLike | None,
    threshold: ArrayLike = 6,
) -> Assay:
    """Return the results of `tspot_result` as an `Assay`, with each person's response.

    >>> tspot_assay(nil=1, panel_a=3, panel_b=7, mitogen=80).response.tolist()
    [6.0]
    """
    nil, panel_a, panel_b, mitogen, threshold = check.columns(
        nil=_spots(nil, "nil"),
        panel_a=_spots(panel_a, "panel_a"),
        panel_b=_spots(panel_b, "panel_b"),
        mitogen=np.array(np.inf) if mitogen is None else _spots(mitogen, "mitogen"),
        threshold=_threshold(threshold, 1, 100, "give a number of spots, such as 6."),
    )
    response = _minus(np.maximum(panel_a, panel_b), nil)
    return _decided(
        response,
        measures.SPOTS,
        is_complete=~np.isnan(response + mitogen),
        nil_fails=nil > 10,
        responds=response >= threshold,
        mitogen_fails=mitogen < 20,
    )


def _decided(
    response: Floats,
    measure: str,
    *,
    is_complete: Bools,
    nil_fails: Bools,
    responds: Bools,
    mitogen_fails: Bools,
) -> Assay:
    """Classify each person by the first rule that applies, in the order of the arguments."""
    negative, positive, indeterminate = map(
        OUTCOMES.index, ("negative", "positive", "indeterminate")
    )
    outcomes = np.select(
        [~is_complete, nil_fails, responds, mitogen_fails],
        [np.nan, indeterminate, positive, indeterminate],
        negative,
    )
    is_valid = np.isin(outcomes, (negative, positive))
    results = Results(np.where(is_valid, outcomes, np.nan), outcomes)
    return Assay(results, np.where(is_valid, response, np.nan), measure)


def _minus(one: Floats, other: Floats) -> Floats:
    """Subtract and round, so that 0.43 minus 0.08 is exactly 0.35."""
    return (one - other).round(9)


def _iu_per_ml(given: ArrayLike | None, argument: str) -> Floats:
    """Read and check a tube's values in IU/mL."""
    wanted = "give a value in IU/mL. If this is a code for no result, clear it."
    values = _numbers(given, argument)
    measures.refuse_missing_codes(values, measures.IU_PER_ML, argument)
    return check.within(values, argument, -8, 500, wanted)


def _spots(given: ArrayLike, argument: str) -> Floats:
    """Read and check a well's spot counts."""
    wanted = "give a number of spots. If this is a code for no result, clear it."
    spots = check.within(_numbers(given, argument), argument, 0, 998, wanted)
    # The mean of two wells may end in a half.
    is_fraction = (2 * spots).round(9) % 1 > 0
    check.require(~is_fraction, argument, spots, "give whole spots. For IU/mL use IGRA_RESULT.")
    return spots


def _numbers(given: ArrayLike | None, argument: str) -> Floats:
    """Convert laboratory values, which may include text such as ">10", to numbers."""
    array = arrays.plain(given)
    if array.dtype.kind != "O":
        return arrays.floats(array, argument)
    return LAB_VALUE.checked(array.ravel().tolist(), argument).values.reshape(array.shape)


def _threshold(given: ArrayLike, low: float, high: float, wanted: str) -> Floats:
    threshold = check.floats(given, "threshold")
    check.require((threshold >= low) & (threshold <= high), "threshold", threshold, wanted)
    return threshold


def _words(assay: Assay, *given: ArrayLike | None) -> str | NDArray[np.str_]:
    """Return the results as words: one string if all inputs are scalars, or else an array."""
    places = np.nan_to_num(assay.results.outcomes, nan=len(OUTCOMES)).astype(np.intp)
    words = np.array([*OUTCOMES, ""])[places]
    return words if any(np.ndim(np.array(each)) for each in given) else str(words[0])
