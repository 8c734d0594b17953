"""Contrasts of each group with a reference group, from one model fitted with four links."""

from collections.abc import Sequence

import numpy as np

from tbxl.checks import YOUNGEST
from tbxl.core.limits import Estimate
from tbxl.survey.estimates import Survey
from tbxl.survey.models import links
from tbxl.survey.models.glm import Glm, GlmFit
from tbxl.survey.models.judging import Comparison, described, judged
from tbxl.survey.models.terms import Term
from tbxl.survey.prevalences import Scores
from tbxl.typing import Floats
from tbxl.wording import comparisons as say

# The exponential of a much larger number would overflow.
_LARGEST_LOG = 700


class Fits:
    """A model of ``scores`` on ``terms``, fitted with each link.

    ``aged`` is the model for the risk ratio. It includes only the people who have an age.
    """

    def __init__(self, survey: Survey, scores: Scores, terms: Sequence[Term], level: float) -> None:
        self.terms, self.level = terms, level
        self.model = self.aged = Glm(
            survey.design, scores.values, terms, survey.ages, scores.shifts
        )
        # Without ages there are fewer patterns, and nobody is left out for a missing age.
        lacks_age = survey.read & ~(survey.ages >= YOUNGEST)
        if lacks_age.any() or all(term.categories for term in terms):
            self.model = Glm(survey.design, scores.values, terms, shifts=scores.shifts)
        self.linear = self.model.fit(links.IDENTITY)
        self.log = self.model.fit(links.LOG)
        self.logit = self.model.fit(links.LOGIT)
        self.cloglog = self.aged.fit(links.CLOGLOG)

    def compared(self, term: int, names: Sequence[object], reference: int) -> list[Comparison]:
        """Compare each category of ``terms[term]`` with the reference, with one row for each."""
        model = self.model
        codes = np.where(model.inside, self.terms[term].values, -1).astype(np.intp)
        groups = described(model, codes, names)
        has_ages = bool((self.aged.inside == model.inside).all())
        contrasts = np.eye(model.matrix.shape[1])[model.columns[term]]
        contrasts = contrasts - contrasts[reference]
        differences = self._with_limits(self.linear, contrasts)
        log_ratios = [self._with_limits(f, contrasts) for f in (self.log, self.logit, self.cloglog)]
        ratios = np.exp(np.clip(log_ratios, -_LARGEST_LOG, _LARGEST_LOG))
        # The axes are the group, the measure, and the value with its confidence limits.
        figures = np.stack([differences, *ratios], axis=1)
        p_values = self.logit.p_values(contrasts) if self.logit else np.full(len(names), np.nan)

        rows = []
        for i, (name, group) in enumerate(zip(names, groups, strict=True)):
            own = name, group.tested, group.prevalence if group.is_possible else np.nan
            if i == reference:
                zero, one, notes = Estimate(0.0), Estimate(1.0), (say.REFERENCE(),)
                rows.append(Comparison(*own, zero, one, one, one, notes=notes, is_reference=True))
                continue
            difference, ratio, odds, risk = (Estimate(*each) for each in figures[i].tolist())
            row = Comparison(*own, difference, ratio, odds, risk, float(p_values[i]))
            rows.append(judged(row, (group, groups[reference]), model, has_ages, self.level))
        return rows

    def all_alike(self, term: int, reference: int) -> float:
        """Return the p-value of Wald's F test that a term's categories do not differ."""
        model = self.model
        own = np.eye(model.matrix.shape[1])[model.columns[term]]
        others = (own @ model.matrix.any(axis=0) > 0) & (np.arange(len(own)) != reference)
        # With more contrasts than the clusters allow, the covariance is singular.
        if not self.logit or not 0 < others.sum() <= model.degrees_of_freedom:
            return np.nan
        return self.logit.joint_p_value(own[others] - own[reference])

    def _with_limits(self, fit: GlmFit | None, contrasts: Floats) -> Floats:
        return (
            fit.with_limits(contrasts, self.level) if fit else np.full((len(contrasts), 3), np.nan)
        )
