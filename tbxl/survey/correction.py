"""A group's proportion positive, corrected for the sensitivity and specificity of the test."""

from dataclasses import astuple

import numpy as np

from tbxl.core.limits import Estimate
from tbxl.risk.accuracy import Accuracy
from tbxl.survey.prevalences import Prevalence
from tbxl.wording import prevalence as say


def corrected(positive: Prevalence, accuracy: Accuracy, level: float) -> Prevalence:
    """Correct a proportion positive and its confidence interval for the test's accuracy.

    An estimate below 0 or above 1 is clipped to that range, and gets a note.
    """
    if np.isnan(positive.estimate.value):
        return positive
    found = accuracy.estimate(positive.estimate, level)
    notes = list(positive.notes)
    if found.upper < 0:
        notes.append(say.SPECIFICITY_TOO_LOW())
    elif found.value < 0:
        notes.append(say.FEWER_THAN_FALSE())
    elif found.lower > 1:
        notes.append(say.SENSITIVITY_TOO_LOW())
    elif found.value > 1:
        notes.append(say.MORE_THAN_SENSITIVITY())
    estimate = Estimate(*np.clip(astuple(found), 0, 1).tolist())
    of_accuracy = np.hypot(*accuracy.shifts(estimate.value))
    error = float(np.hypot(positive.standard_error / accuracy.youden, of_accuracy))
    return Prevalence(estimate, error, positive.design_effect, tuple(notes))
