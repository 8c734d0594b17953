"""This survey compared with earlier ones (Cauthen, Pio and ten Dam 1988), and the projection."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field
from typing import Any

import numpy as np

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.limits import Estimate, ratio_of
from tbxl.core.notes import Note, Severity
from tbxl.core.tables import Table, estimate_in, limit_columns, with_limits
from tbxl.core.text import folded
from tbxl.report import earlier_list
from tbxl.report.analysis import Analysis
from tbxl.report.applied import Applied
from tbxl.report.figures import RISK, RISK_DOUBTFUL, noted
from tbxl.report.methods import rounds_by
from tbxl.report.people import middle_of
from tbxl.risk.annual import expected_prevalence
from tbxl.risk.area_trends import (
    AreaSurveys,
    AreaTrend,
    by_area,
    criterion_key,
    mixed_criteria,
    steady_trend,
)
from tbxl.risk.survey_list import effective_size, estimator_in
from tbxl.risk.trend_checks import WITHHOLD_DECLINE, trend_doubts
from tbxl.wording import earlier as say
from tbxl.wording import headings, trends

RATIO, DECLINE = "Ratio", "Annual decline"
_SURVEYS = (
    *("Survey", "Survey year", "Risk year", "Mean age", "Criterion", *limit_columns(RISK)),
    *(*limit_columns(RATIO), *limit_columns(DECLINE), "p-value", "Note", "Doubtful"),
)
_TREND = ("Quantity", "Year", "Estimate", "Lower", "Upper", "Note", "Doubtful")
_LINE = ("Year", *limit_columns(RISK))
FITTED, PROJECTED = "Fitted decline", "Projected risk"
_POINTS_ON_LINE = 25
# A projection is too imprecise for planning if its confidence limits differ by a larger factor.
_WIDEST_RATIO = 10
_IGRA = re.compile("igra|qft|quantiferon|spot|iu/ml|ui/ml")
_CORRECTED = re.compile("correct|corrig|corregid")


@dataclass(frozen=True)
class SinceEarlier:
    """The comparison with each earlier survey, the trend and projection, and the fitted line."""

    surveys: Table = field(default_factory=lambda: Table(_SURVEYS, []))
    trend: Table = field(default_factory=lambda: Table(_TREND, []))
    line: Table = field(default_factory=lambda: Table(_LINE, []))
    sentences: Sequence[Note] = ()
    warnings: Sequence[Note] = ()


def since_earlier(analysis: Analysis, rounds: Table) -> SinceEarlier:
    """Compare the main method's annual risk with earlier surveys.

    If the user gave none, fit the trend to the line list's own rounds.
    """
    settings, main = analysis.settings, analysis.main
    if settings.earlier is None:
        return _of_rounds(analysis, rounds)
    if np.isnan(main.whole.risk.value):
        return SinceEarlier(warnings=[say.NO_RISK()])
    year = analysis.people.survey_year()
    if np.isnan(year):
        wanted = "give the year of this survey, so that it can be compared with the earlier ones."
        raise InputError(wanted, "survey_year")

    listed, warnings = earlier_list.usable(settings.earlier, year, settings.level)
    # The latest round is this survey, and the others are earlier ones.
    listed += _round_risks(analysis, rounds)[:-1]
    warnings += _repeats(listed)
    if (analysis.people.outside | analysis.people.left_out_for_scar).any():
        warnings.append(say.ONLY_SOME())
    age = main.everyone.mean_age
    surveys = _as_one_area([*listed, _own(year, age, main.whole.risk, settings.level)])
    own_doubts = [*main.doubts, *main.whole.risk_doubts, *_doubts_of_rounds(analysis, rounds)]
    records = [
        _compared(surveys.only([row, -1]), main, own_doubts, settings.level)
        for row in range(len(listed))
    ]
    _distinguish_names(records)
    this = {"Survey": say.THIS_SURVEY(year=int(year)), "Criterion": main.plan.name}
    records.append(_figures(surveys, -1) | this | noted(own_doubts))

    of_rows = [note for record in records for note in record["Note"].parts]
    of_criteria = [note for row in range(len(listed)) for note in _criteria(surveys, row, main)]
    doubts = [*own_doubts, *surveys.doubts, *(note for note in of_criteria if note.is_doubtful)]
    if len({_kind_of(stated) for stated in surveys.criterion if stated}) > 1:
        doubts += mixed_criteria(surveys.criterion)
    fit = steady_trend(surveys, settings.level, doubts)
    trend, of_trend = _trend(surveys, fit, settings.project_to)
    serious = [n for n in of_rows if n.severity > Severity.REMARK and n not in own_doubts]
    warnings += [note.about([say.TITLE()]) if note.is_doubtful else note for note in serious]
    count = analysis.counted
    if say.ESTIMATE_AND_COUNT(method=main.plan.name) in of_criteria and count.whole.risk.value >= 0:
        warnings.append(say.BY_COUNT(method=count.plan.name, risk=count.whole.risk.value))
    sentences = [say.DESCRIBED()]
    if trend:
        sentences.append(say.LINE_DESCRIBED())
    line = _line(surveys, fit, settings.project_to)
    return SinceEarlier(Table.of(_SURVEYS, records), trend, line, sentences, warnings + of_trend)


def _of_rounds(analysis: Analysis, rounds: Table) -> SinceEarlier:
    """Fit the line through the risks of a line list's own rounds."""
    level, project_to = analysis.settings.level, analysis.settings.project_to
    points = _round_risks(analysis, rounds)
    if len(points) < 2:
        return SinceEarlier(warnings=[say.NOT_PROJECTED()] if project_to else [])
    surveys = _as_one_area(points)
    fit = steady_trend(surveys, level, _doubts_of_rounds(analysis, rounds))
    trend, warnings = _trend(surveys, fit, project_to)
    # The decline between rounds has its own model, and its own table.
    trend = Table(_TREND, [row for row in trend.rows if row[0] == PROJECTED])
    sentences = [say.LINE_DESCRIBED()] if trend else []
    line = _line(surveys, fit, project_to)
    return SinceEarlier(trend=trend, line=line, sentences=sentences, warnings=warnings)


def _round_risks(analysis: Analysis, rounds: Table) -> list[dict[str, Any]]:
    """Return the main method's risk in each round of the line list."""
    name, level = analysis.main.plan.name, analysis.settings.level
    return [
        _own(middle_of(r["Round"]), r["Mean age"], estimate_in(r, RISK), level)
        | {"Criterion": name}
        for r in rounds_by(name, rounds)
        if r[RISK] >= 0
    ]


def _doubts_of_rounds(analysis: Analysis, rounds: Table) -> list[Note]:
    """Return the doubts on the main method's annual risk in any round."""
    records = (r for r in rounds_by(analysis.main.plan.name, rounds) if r[RISK_DOUBTFUL])
    return [note for record in records for note in record["Note"].parts if note.is_doubtful]


def _repeats(listed: Sequence[dict[str, Any]]) -> list[Note]:
    """Warn of a survey that seems to be listed twice, which would give it twice the weight."""
    times = Counter((int(record["Survey year"]), f"{record['Mean age']:.1f}") for record in listed)
    return [say.TWICE(year=year) for (year, _), count in times.items() if count > 1]


def _own(year: float, age: float, risk: Estimate, level: float) -> dict[str, Any]:
    """Return a risk from this line list as a row in the form that `survey_risks` gives."""
    lower, upper = expected_prevalence([risk.lower, risk.upper], age)
    return {
        "Survey year": year,
        "Risk year": year - age / 2,
        "Mean age": age,
        **with_limits("ARTI", risk),
        "Effective size": float(effective_size(lower, upper, level)),
        "Design effect assumed": 0.0,
        "Criterion": "",
    }


def _as_one_area(records: Sequence[dict[str, Any]]) -> AreaSurveys:
    """Collect rows of `survey_risks` as the surveys of a single area."""
    table = Table.of(("Area", *records[-1]), (record | {"Area": "one"} for record in records))
    return by_area(table)["one"]


def _figures(surveys: AreaSurveys, row: int) -> dict[str, Any]:
    """Return the cells of one survey's row that do not depend on any other survey."""
    risk = Estimate(*(float(each[row]) for each in (surveys.risk, surveys.lower, surveys.upper)))
    return {
        "Survey": say.SURVEY(year=int(surveys.year[row])),
        "Survey year": float(surveys.year[row]),
        "Risk year": float(surveys.times[row]),
        "Mean age": float(surveys.age[row]),
        "Criterion": surveys.criterion[row],
        **with_limits(RISK, risk),
    }


def _compared(
    pair: AreaSurveys, main: Applied, own_doubts: Sequence[Note], level: float
) -> dict[str, Any]:
    """Return the first survey's row, with the ratio and the decline from it to the second."""
    then, now = map(Estimate, pair.risk, pair.lower, pair.upper)
    ratio, p_value = ratio_of(now, then, level)
    years = float(pair.times[1] - pair.times[0])
    decline = Estimate(np.nan)
    if years > 0 and ratio.value > 0:
        value, upper, lower = (1 - np.array(astuple(ratio)) ** (1 / years)).tolist()
        decline = Estimate(value, lower, upper)
    notes = trend_doubts(pair.ages, pair.year, decline, np.ones(2))
    if any(note.code in WITHHOLD_DECLINE for note in notes):
        decline = Estimate(np.nan)
    notes += [*_criteria(pair, 0, main), *pair.doubts, *own_doubts]
    if np.isnan(pair.age[0]):
        notes.append(trends.AGE_ASSUMED())
    if pair.design_assumed[0] == 1:
        notes.append(say.DESIGN_ASSUMED())
    if pair.risk.min() == 0:
        notes.append(say.NOBODY())
    if np.isnan(then.lower):
        notes.append(say.NO_LIMITS())
    changes = with_limits(RATIO, ratio) | with_limits(DECLINE, decline) | {"p-value": p_value}
    return _figures(pair, 0) | changes | noted(dict.fromkeys(notes))


def _distinguish_names(records: list[dict[str, Any]]) -> None:
    """Add the age to the names of surveys that share a year."""
    names = [record["Survey"] for record in records]
    for record in records:
        if names.count(record["Survey"]) > 1 and not np.isnan(record["Mean age"]):
            record["Survey"] = say.AGED(survey=record["Survey"], age=record["Mean age"])


def _criteria(surveys: AreaSurveys, row: int, main: Applied) -> Iterator[Note]:
    """Yield a note if an earlier survey may have measured infection differently from this one."""
    stated, name = surveys.criterion[row], main.plan.name
    if stated == name:
        return
    is_estimate = bool(estimator_in(stated) or _CORRECTED.search(folded(stated)))
    if main.is_count and is_estimate:
        yield say.COUNT_AND_ESTIMATE(method=name, criterion=stated[:30])
    elif not (main.is_count or is_estimate):
        yield say.ESTIMATE_AND_COUNT(method=name)
    elif not stated:
        yield say.NO_CRITERION(method=name)
    elif name.wording is headings.POSITIVE:
        yield say.ONLY_WORDS(criterion=stated[:30])
    elif _kind_of(stated) != _kind_of(name):
        yield trends.CRITERIA(criteria=[stated[:30], name])


def _kind_of(criterion: str) -> str:
    """Return a key that is equal for two criteria if their results can be compared."""
    text = folded(criterion)
    if _CORRECTED.search(text):
        return "corrected"
    return estimator_in(text) or ("igra" if _IGRA.search(text) else criterion_key(text))


def _trend(
    surveys: AreaSurveys, fit: AreaTrend, project_to: float | None
) -> tuple[Table, list[Note]]:
    """Return the table of the fitted decline and the projection, and any warnings.

    The decline is given only for three or more surveys.
    """
    if fit.line is None:
        return Table(_TREND, []), [say.NOT_PROJECTED()] if project_to else []
    notes = list(dict.fromkeys(note for note in fit.notes if note.severity > Severity.REMARK))
    rows, warnings = [], []
    if len(surveys.risk) > 2:
        decline = Estimate(fit.decline) if np.isnan(fit.fitted.value) else fit.fitted
        rows.append([FITTED, np.nan, *astuple(decline), *noted(notes).values()])
    if project_to:
        latest, span = float(surveys.times.max()), float(np.ptp(surveys.times))
        wanted = f"give a year after {int(latest)}, to which the latest annual risk belongs."
        check.require(project_to > latest, "project_to", project_to, wanted)
        if project_to - latest > span:
            warnings.append(say.FAR_AHEAD(ahead=project_to - latest, span=span))
        risk = fit.line.at(project_to)
        if risk.upper > _WIDEST_RATIO * risk.lower:
            warnings.append(say.TOO_UNCERTAIN())
        of_row = noted([*notes, *warnings, say.GOES_ON()])
        rows.append([PROJECTED, project_to, *astuple(risk), *of_row.values()])
    return Table(_TREND, rows), warnings


def _line(surveys: AreaSurveys, fit: AreaTrend, project_to: float | None) -> Table:
    """Return points on the fitted line, from the first risk year to the last or the projection."""
    if fit.line is None:
        return Table(_LINE, [])
    years = np.linspace(surveys.times.min(), project_to or surveys.times.max(), _POINTS_ON_LINE)
    return Table(_LINE, [[year, *astuple(fit.line.at(year))] for year in years.tolist()])
