"""The annual risk from each person's own age, and its decline between rounds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.checks import YOUNGEST
from tbxl.core.errors import InputError
from tbxl.core.labels import Labels
from tbxl.core.limits import SIGNIFICANT, Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.results import Results
from tbxl.survey.estimates import Survey
from tbxl.survey.models import cross_reactions, links
from tbxl.survey.models.comparison import sample_notes
from tbxl.survey.models.cross_reactions import Leaks
from tbxl.survey.models.glm import Glm
from tbxl.survey.models.rounds import Rounds, unlike_mix
from tbxl.survey.models.terms import Term
from tbxl.survey.prevalences import Scores
from tbxl.typing import Bools, Floats
from tbxl.wording import risks as say
from tbxl.wording import survey as of_survey
from tbxl.wording.headings import STRATUM

_NONE = Estimate(np.nan)
# With fewer positives than this, Wald's confidence interval is inaccurate.
_FEW_POSITIVES = 5
# Above this log force of infection, the risk is exactly 1 in floating point.
_LARGEST_LOG_FORCE = 50


@dataclass(frozen=True, repr=False)
class SurveyRisk:
    """The annual risk estimated from individual ages, and its decline if there are rounds.

    With several rounds, ``risk`` is the fitted risk in ``year``, the year of the latest round. With
    one round, ``decline`` and ``year`` are NaN.

    ``same_at_all_ages_p`` tests that a person's risk does not depend on age.
    """

    risk: Estimate
    tested: float
    same_at_all_ages_p: float = np.nan
    decline: Estimate = _NONE
    year: float = np.nan
    notes: tuple[Note, ...] = ()

    @property
    def is_doubtful(self) -> bool:
        return any(note.is_doubtful for note in self.notes)

    def table(self) -> Table:
        """Return the estimates as a table with a row for each, without the notes."""
        figures = {"Annual risk": self.risk}
        if not np.isnan(self.year):
            figures |= {"Annual decline": self.decline, "Latest year": Estimate(self.year)}
        figures["Same risk at all ages p-value"] = Estimate(self.same_at_all_ages_p)
        figures["Tested"] = Estimate(self.tested)
        rows = [[name, each.value, each.lower, each.upper] for name, each in figures.items()]
        return Table(("Quantity", "Estimate", "Lower", "Upper"), rows)

    def __repr__(self) -> str:
        return "\n".join([repr(self.table()), *self.notes])


def survey_risk(
    results: ArrayLike | Results,
    ages: ArrayLike | Ages,
    threshold: float | None = None,
    cluster: ArrayLike | Labels | None = None,
    stratum: ArrayLike | Labels | None = None,
    weight: ArrayLike | None = None,
    survey_years: ArrayLike | None = None,
    reversion: float | None = None,
    counts: ArrayLike | None = None,
    level: float = 0.95,
) -> SurveyRisk:
    """Estimate the annual risk of infection from each person's own age, not from the mean age.

    Parameters
    ----------
    results, ages, threshold, cluster, stratum, weight, counts, level
        As in `survey_arti`. Ages are exact.
    survey_years
        The year of each person's round. Each round is a sample of its own, and rounds with
        different ages are compared on the ages that they share.
    reversion
        The proportion of reactors who lose their reaction in a year, as in `arti`.

    Returns
    -------
    SurveyRisk
        The risk, a test that it is the same at all ages, and with rounds the annual decline.

    Notes
    -----
    The model is log(-log(1 - P)) = log(age) + β₀ + β₁·(year - latest year), fitted as by R's
    ``svyglm``. The risk is 1 - exp(-exp(β₀)) and the decline 1 - exp(β₁). The test adds log(age)
    as a covariate. One survey cannot separate an effect of age from a change over time
    (Nyboe 1957).

    Examples
    --------
    >>> found = survey_risk([12, 0, 12, 0], [1, 1, 2, 2], counts=[10, 90, 19, 81])
    >>> print(f"{found.risk.value:.1%}")
    10.0%
    """
    survey = Survey(results, ages, cluster, stratum, weight, counts)
    if survey_years is None:
        found = individual_risk(survey, "cutoff", threshold, reversion, level)
    else:
        rounds = Rounds.of(survey, survey_years)
        found = risk_over_rounds(rounds, "cutoff", threshold, reversion, level)
        survey, found = rounds.survey, replace(found, notes=(*found.notes, *rounds.notes))
    notes = [*found.notes, *sample_notes(survey, threshold)]
    if survey.given_ages.half_added:
        notes.append(of_survey.HALF_YEAR())
    return replace(found, notes=tuple(sorted(notes, key=lambda note: -note.severity)))


def individual_risk(
    survey: Survey,
    method: str = "cutoff",
    threshold: float | None = None,
    reversion: float | None = None,
    level: float = 0.95,
) -> SurveyRisk:
    """Fit the model of `survey_risk` to one round, given as a `Survey`.

    The confidence interval treats the method's scores as known.
    """
    (scores,) = survey.scores_in_groups(method, threshold)
    return _fitted(survey, scores, [], catalytic_link(reversion), level)


def risk_over_rounds(
    rounds: Rounds,
    method: str = "cutoff",
    threshold: float | None = None,
    reversion: float | None = None,
    level: float = 0.95,
) -> SurveyRisk:
    """Fit the model of `survey_risk` to several rounds, by any method.

    The result does not include the notes of ``rounds``.
    """
    survey, years, link = rounds.survey, rounds.years, catalytic_link(reversion)
    scores = rounds.scores(method, threshold)
    time = Term("year", np.append(years - years[-1], np.nan)[rounds.labels.groups])
    found = replace(_fitted(survey, scores, [time], link, level), year=float(years[-1]))
    notes = [*found.notes, *unlike_mix(rounds, scores.values, rounds.strata, STRATUM())]
    if len(years) > 2 and _steadiness(rounds, scores, link) < SIGNIFICANT:
        notes.append(say.NOT_STEADY())
    if _cross_reactions_matter(rounds, method, threshold, scores.values):
        notes.append(cross_reactions.doubt())
    return replace(found, notes=tuple(notes))


def _cross_reactions_matter(
    rounds: Rounds, method: str, threshold: float | None, scores: Floats
) -> bool:
    """Tell whether a change in cross-reactions could bias the decline.

    It could if it moves the last round against the first by more than one standard error.
    """
    groups, size = np.where(rounds.compared, rounds.labels.groups, -1), len(rounds.years)
    by_size = rounds.each[-1].scores_by_size(method, threshold, cross_reactions.LARGEST)
    # Each round has a mixture of its own, with its own shapes.
    if by_size is None or method == "mixture":
        return False
    leaks = Leaks.of(rounds.survey, by_size, groups, size)
    variances = rounds.survey.design.means(scores, groups, size).variances
    error = float(np.sqrt(variances[0] + variances[-1]))
    return max(leaks.between(size - 1, 0, direction) for direction in (-1, 1)) > error


def catalytic_link(reversion: float | None) -> links.Link:
    """Return the GLM link function for a constant risk of infection.

    ``reversion`` is the proportion of positive people who turn negative each year. None means 0.
    """
    wanted = "give the proportion who lose their reaction in a year, from 0 to under 1."
    share = reversion or 0
    check.require(0 <= share <= 0.999, "reversion", share, wanted)
    return links.catalytic(float(-np.log1p(-share)))


def _fitted(
    survey: Survey, scored: Scores, time: Sequence[Term], link: links.Link, level: float
) -> SurveyRisk:
    """Fit the annual risk, and its decline if ``time`` has a term for the year."""
    check.level(level)
    scores = scored.values
    model = Glm(survey.design, scores, time, survey.ages, scored.shifts)
    if not model.inside.any():
        raise InputError(say.NO_AGES(), "ages")
    tested, notes = float(survey.listed @ model.inside), []
    if ageless := survey.listed @ (~np.isnan(scores) & ~(survey.ages >= YOUNGEST)):
        notes.append(say.WITHOUT_AGE(people=ageless))
    if not time and not model.scores.any():
        return _with_no_positives(survey, model.inside, level, tested, notes)

    fit = model.fit(link)
    figures = fit.with_limits(np.eye(1 + len(time)), level) if fit else np.full((1, 3), np.nan)
    figures = np.minimum(figures, _LARGEST_LOG_FORCE)
    if np.isnan(figures[:, 0]).any():
        raise InputError(say.NO_TREND() if time else say.NO_RISK(), "results")
    risk = Estimate(*(-np.expm1(-np.exp(figures[0]))).tolist())
    decline = Estimate(*(0 - np.expm1(figures[1, [0, 2, 1]])).tolist()) if time else _NONE
    if np.isnan(figures).any():
        notes.append(say.NO_LIMITS())
    elif _fewest_positives(model, time) < _FEW_POSITIVES:
        notes.append(say.FEW_POSITIVES(fewest=_FEW_POSITIVES))
    if (same := _same_at_all_ages(survey, scored, time, link)) < SIGNIFICANT:
        notes.append(say.RISK_DIFFERS_BY_AGE())
    return SurveyRisk(risk, tested, same, decline, notes=tuple(notes))


def _with_no_positives(
    survey: Survey, inside: Bools, level: float, tested: float, notes: list[Note]
) -> SurveyRisk:
    """Return a risk of 0 with its exact upper confidence limit.

    The limit solves e^(-λ·years lived) = α/2, where the years lived are the mean age times Kish's
    effective sample size.
    """
    found = survey.design.means(survey.ages, np.where(inside, 0, -1), 1)
    upper = -np.expm1(np.log((1 - level) / 2) / (found.means * found.effective_people)[0])
    return SurveyRisk(Estimate(0.0, 0.0, float(upper)), tested, notes=(say.NO_POSITIVES(), *notes))


def _fewest_positives(model: Glm, time: Sequence[Term]) -> float:
    """Count the positives on which the estimate depends.

    For one round this is all of them. For a trend it is the smaller of two counts: in the rounds
    after the first, and in the rounds before the last.
    """
    positives = model.design.counts * (model.scores >= 0.5)
    if not time:
        return float(positives.sum())
    years = time[0].values
    return float(min(positives @ (years > np.nanmin(years)), positives @ (years < 0)))


def _same_at_all_ages(
    survey: Survey, scores: Scores, time: Sequence[Term], link: links.Link
) -> float:
    """Return the p-value for log(age) as a covariate, which tests for an effect of age."""
    log_age = Term("age", np.log(np.maximum(survey.ages, YOUNGEST)))
    fit = Glm(survey.design, scores.values, [*time, log_age], survey.ages, scores.shifts).fit(link)
    return float(fit.p_values(np.eye(len(time) + 2)[-1:])[0]) if fit else np.nan


def _steadiness(rounds: Rounds, scores: Scores, link: links.Link) -> float:
    """Return the p-value of the test that the slope is the same from each round to the next."""
    survey = rounds.survey
    terms = [Term.of("round", rounds.labels)]
    model = Glm(survey.design, scores.values, terms, survey.ages, scores.shifts)
    each_round = np.eye(len(rounds.years) + 1)[1:]
    slopes = np.diff(each_round, axis=0) / np.diff(rounds.years)[:, None]
    fit = model.fit(link)
    return fit.joint_p_value(np.diff(slopes, axis=0)) if fit else np.nan
