"""The latest risk and the trend of each area in a list of surveys."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate
from tbxl.core.notes import Note
from tbxl.core.tables import Table
from tbxl.core.text import folded
from tbxl.inputs.tables.count_rows import CountRows, one_cell
from tbxl.risk.annual import expected_prevalence
from tbxl.risk.survey_list import NO_AREA, survey_doubts
from tbxl.risk.trend import TrendLine, fit_steady_trend, line_through, trend_slope
from tbxl.risk.trend_checks import WITHHOLD_DECLINE, trend_doubts
from tbxl.typing import Floats
from tbxl.wording import trends as say
from tbxl.wording.trends import DESIGN_ASSUMED, NOT_STEADY

COLUMNS = (
    *("Area", "Surveys", "Latest risk year", "Latest risk", "Risk lower", "Risk upper"),
    *("Annual decline", "Fitted decline", "Decline lower", "Decline upper", "Note"),
)
# The columns of `survey_risks` that are read, by the field of `AreaSurveys` that holds each.
NUMBERS = {
    "year": "Survey year",
    "risk_year": "Risk year",
    "risk": "ARTI",
    "lower": "ARTI lower",
    "upper": "ARTI upper",
    "age": "Mean age",
    "size": "Effective size",
    "design_assumed": "Design effect assumed",
}
_NONE = Estimate(np.nan)


@dataclass(frozen=True)
class AreaSurveys:
    """The surveys of one area in order of time, with one element per survey."""

    year: Floats
    risk_year: Floats
    risk: Floats
    lower: Floats
    upper: Floats
    age: Floats
    size: Floats
    design_assumed: Floats
    criterion: Any

    def only(self, kept: Any) -> "AreaSurveys":
        """Return the surveys that an index or a mask selects."""
        return AreaSurveys(*(getattr(self, field.name)[kept] for field in fields(self)))

    @property
    def ages(self) -> Floats:
        """The mean ages. A missing one is replaced by the mean of the others, or else by 1."""
        has_age = ~np.isnan(self.age)
        return np.where(has_age, self.age, self.age[has_age].mean() if has_age.any() else 1)

    @property
    def times(self) -> Floats:
        """The risk years calculated from `ages`, or the survey years if no survey has an age."""
        return self.year if np.isnan(self.age).all() else self.year - self.ages / 2

    @property
    def doubts(self) -> list[Note]:
        """The reasons not to quote the risks of individual surveys."""
        each = zip(self.risk, self.criterion, self.design_assumed == 1, strict=True)
        return [note for survey in each for note in survey_doubts(*survey)]


@dataclass(frozen=True)
class AreaTrend:
    """The decline with equal weights, the fitted decline, and the line to draw or to extend."""

    decline: float = np.nan
    fitted: Estimate = _NONE
    line: TrendLine | None = None
    notes: tuple[Note, ...] = ()


def area_trends(surveys: Any, level: float = 0.95) -> Table:
    """Tabulate each area's latest risk and annual decline, with the highest risk first.

    Parameters
    ----------
    surveys : Table, data frame or mapping of columns
        The result of `survey_risks`.
    level : float, optional
        The confidence level of the decline's limits.

    Returns
    -------
    Table
        "Annual decline" is `trend_slope`'s, which weighs the surveys alike, as Cauthen, Pio and
        ten Dam (1988) do. "Fitted decline" and its limits are `trend_fit`'s, on the effective
        sizes. A blank has its reason in "Note", which starts with "Doubtful:" if the figures
        should not be quoted. Surveys far apart in age, or close in time, are given no decline.

    Examples
    --------
    >>> from tbxl import survey_risks
    >>> surveys = survey_risks(
    ...     survey_year=[1964.3, 1984.5], mean_age=[7.5, 8.5], tested=[326, 860], infected=[31, 46]
    ... )
    >>> print(f"{area_trends(surveys)['Annual decline'][0]:.1%}")
    3.6%
    """
    check.level(level)
    records = [_record(name, own, level) for name, own in by_area(surveys).items()]
    records.sort(key=lambda record: (-record.get("Latest risk", -1), record["Area"]))
    return Table.of(COLUMNS, records)


def by_area(surveys: Any) -> dict[str, AreaSurveys]:
    """Divide the result of `survey_risks` among its areas."""
    labels = {"area": "Area", "criterion": "Criterion"}
    rows = CountRows(surveys, NUMBERS | labels, labels)
    listed = AreaSurveys(**rows.numbers, criterion=np.array(rows.labels["criterion"], dtype=object))
    members: dict[str, list[int]] = {}
    for row in np.lexsort([listed.risk_year, listed.year]).tolist():
        members.setdefault(rows.labels["area"][row], []).append(row)
    members.pop("", None)
    return {name: listed.only(own) for name, own in members.items()}


def _record(name: str, listed: AreaSurveys, level: float) -> dict[str, Any]:
    """Build one area's row of the `area_trends` table."""
    notes = []
    area = listed.only(~np.isnan(listed.risk))
    if not len(area.risk):
        return {"Area": name, "Note": say.NO_ROWS()}
    if unusable := len(listed.risk) - len(area.risk):
        notes.append(say.LEFT_OUT(rows=unusable))
    undated = np.isnan(area.year)
    if len(area.risk) > 1 and undated.all():
        return {"Area": name, "Surveys": len(area.risk), "Note": say.NO_YEARS()}
    if len(area.risk) > 1 and undated.any():
        notes.append(say.UNDATED(rows=int(undated.sum())))
        area = area.only(~undated)
    count = len(area.risk)
    if count > 1 and np.ptp(area.year[-2:]) == 0 and not np.ptp(area.age[-2:]) > 0:
        return {"Area": name, "Surveys": count, "Note": say.TWICE()}

    trend = steady_trend(area, level, mixed_criteria(area.criterion))
    if name == NO_AREA and np.ptp(area.year) > 0:
        notes.insert(0, say.UNNAMED())
    notes = [*trend.notes, *notes, *area.doubts]
    by_code = {note.code: note for note in notes}
    most_severe_first = sorted(by_code.values(), key=lambda note: -note.severity)
    latest = area.risk_year[-1], area.risk[-1], area.lower[-1], area.upper[-1]
    figures = map(float, (*latest, trend.decline, *astuple(trend.fitted)))
    return dict(zip(COLUMNS, (name, count, *figures, one_cell(most_severe_first)), strict=True))


def steady_trend(area: AreaSurveys, level: float, of_criteria: Sequence[Note] = ()) -> AreaTrend:
    """Fit a steady decline to surveys that each have a risk, and a year if there are several."""
    if len(area.risk) == 1:
        return AreaTrend(notes=(say.ONE_SURVEY(),))
    if np.ptp(area.year) == 0:
        return AreaTrend(notes=(say.ONE_DATE(),))
    notes, times = list(of_criteria), area.times
    has_age = ~np.isnan(area.age)
    if not has_age.all():
        notes.append(say.AGE_ASSUMED())
    # As in `survey_risks`, the effective size of a survey with no age refers to the prevalence
    # after one year.
    years_at_risk = np.where(has_age, area.age, 1)
    prevalences = expected_prevalence(area.risk, years_at_risk)

    decline, fitted, line = np.nan, _NONE, None
    try:
        if np.isnan(area.size).any():
            notes.append(say.NO_LIMITS())
        if area.risk.min() > 0:
            decline = trend_slope(area.risk, times)
            line = line_through(area.risk, times, decline)
        else:
            notes.append(say.ZERO())
        if not np.isnan(area.size).any():
            fit = fit_steady_trend(prevalences, area.size, years_at_risk, times, level)
            fitted, line = fit.decline, fit.line
            if NOT_STEADY() in fit.notes:
                notes.append(NOT_STEADY())
            if (area.design_assumed == 1).any():
                notes.append(DESIGN_ASSUMED())
    except InputError as error:
        notes = [say.NO_TREND(reason=error.wanted)]

    weights = np.zeros(len(times)) if np.isnan(fitted.value) else prevalences * area.size
    doubts = trend_doubts(area.ages, area.year, fitted, weights)
    if any(note.code in WITHHOLD_DECLINE for note in doubts):
        return AreaTrend(notes=tuple(doubts))
    return AreaTrend(decline, fitted, line, (*doubts, *notes))


def criterion_key(text: str) -> str:
    """Return a key that is the same for different spellings of one criterion of infection.

    "10", "10 mm+" and ">= 10mm" are one criterion, but "> 10" is another.
    """
    return re.sub(r"mm|>=|≥|or more|cut-? ?off|[+ ]", "", folded(text)).replace(",", ".")


def mixed_criteria(criteria: Iterable[str]) -> list[Note]:
    """Return a note that the trend is doubtful, if the surveys state different criteria."""
    distinct = {criterion_key(text): text for text in criteria if text}
    return [say.CRITERIA(criteria=list(distinct.values()))] if len(distinct) > 1 else []
