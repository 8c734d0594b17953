"""From a line list to a report: who is counted, which methods apply, and what is doubtful."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from tbxl.errors import InputError
from tbxl.report import columns
from tbxl.report.report import SurveyReport, analyse
from tbxl.report.settings import Settings
from tbxl.roles import GROUPS, ROLES

__all__ = ["SurveyReport", "analyse", "survey_report"]


def survey_report(
    data: Any,
    *,
    result: Any = None,
    age: Any = None,
    cluster: Any = None,
    stratum: Any = None,
    weight: Any = None,
    scar: Any = None,
    by: Any = (),
    **more: Any,
) -> SurveyReport:
    """Analyse a survey with one row a person, as the command and the Report sheet do.

    Parameters
    ----------
    data : pandas.DataFrame or mapping of columns
        The line list. The roles below are names of its columns.
    result : str
        Sizes in mm, IU/mL, True and False, or words such as "positive" and "not read". It may be
        left out if ``nil`` and ``antigen`` are given.
    age : str, optional
        Years, or groups such as "5-9". Whole years are at last birthday, and gain half a year.
        A column whose name says months is read as months.
    cluster, stratum, weight : str, optional
        The sample design. Clusters may be numbered within strata.
    scar : str, optional
        Whether there is a BCG scar: yes, no or doubtful.
    by : str or list of str, optional
        Up to three groupings, besides age, scar, sex and reader.
    **more
        Any other role of `tbxl.roles.ROLES`, such as ``sex``, ``birth``, ``test_date``,
        ``round``, ``igra``, ``nil``, ``antigen`` and ``mitogen``; and the settings below.

    Other Parameters
    ----------------
    main_method : {"cutoff", "second-cutoff", "mirror", "mixture", "igra", "second-igra"}
        The method that the summary leads with. Choose it before you see the results.
    cutoff, mode : float
        In mm: 10, and found in the readings, unless given.
    measure : {"mm", "IU/mL", "spots"}
        What the results, or the IGRA's beside them, measure.
    threshold : float
        An IGRA's: 0.35 IU/mL or 6 spots, unless given.
    patients_mean, patients_sd : float
        The reactions of tuberculosis patients, in mm, for the mixture.
    scarred : {"include", "exclude"}
        What to do with people who have a scar, or a doubtful one.
    reversion : float
        The share of reactors who revert each year. Up to a mean age of 20, 0.1 unless given.
    non_reacting : float
        A share of the infected who do not react, whose effect is then shown.
    survey_year : float
        When the survey took place, if no column says so.
    reference : str or list of str
        The groups to compare with. Otherwise it is the first with 5 positives and 5 negatives.
    population : mapping
        People by age group or by the labels of one grouping, to standardise to.
    positive, negative, indeterminate, scar_yes, scar_no
        The survey's own codes, each one code or a list.
    missing : mapping
        The codes for no value, by role or by column: ``{"result": [88, 99]}``.
    level : float
        The confidence level, 0.95 unless given.
    language : {"en", "fr", "es", "pt"}
        The language in which the report prints. Its tables' labels stay English.

    Returns
    -------
    SurveyReport
        It prints as a summary, and each of its tables has ``to_frame()``.

    Raises
    ------
    InputError
        For input with no honest answer. It names the column, the row (from 1) and the value.

    Notes
    -----
    Each method's prevalence and limits are those of `survey_arti`, and the annual risk is
    1 - (1 - prevalence)^(1 / mean age) (Cauthen, Pio and ten Dam 1988).

    Examples
    --------
    >>> children = {"mm": [0, 12, 0, "not read", 0, 17, 0, 3, 0], "age": [7] * 9}
    >>> report = survey_report(children, result="mm", age="age")
    >>> print(report.summary[0])
    Of 9 people listed, 8 were analysed, at a mean age of 7.5 years.
    >>> report.estimates["Prevalence"][:2]
    [0.25, 0.125]
    """
    named = {"result": result, "age": age, "cluster": cluster, "stratum": stratum}
    named |= {"weight": weight, "scar": scar}
    named |= {role: more.pop(role) for role in ROLES if role in more}
    headings = {role: heading for role, heading in named.items() if heading is not None}
    if unknown := more.keys() - {field.name for field in fields(Settings)}:
        raise TypeError(f"survey_report has no role or setting {', '.join(sorted(unknown))}")
    headings |= _groupings(by, headings)
    settings = Settings(**more | {"missing": _missing_by_role(more.get("missing"), headings)})
    try:
        read = columns.read(data, headings, settings)
        return analyse(read, {role: str(name) for role, name in headings.items()}, settings)
    except InputError as error:
        if error.argument not in headings or headings[error.argument] not in data:
            raise
        column = f'{error.argument} "{headings[error.argument]}"'
        raise InputError(error.wanted, column, error.values, error.rows) from None


def _missing_by_role(given: Any, headings: dict[str, Any]) -> dict[str, Any]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise InputError('name the column of each code, as in {"result": 99}.', "missing", [given])
    by_role: dict[str, Any] = {}
    for name, codes in given.items():
        roles = [name] if name in headings else [r for r, h in headings.items() if h == name]
        if not roles:
            wanted = f"give a column in use, or its role: {', '.join(headings)}."
            raise InputError(wanted, "missing", [name])
        by_role |= dict.fromkeys(roles, codes)
    return by_role


def _groupings(by: Any, headings: dict[str, Any]) -> dict[str, Any]:
    wanted = [] if by is None else list(by) if np.ndim(by) else [by]
    shown_anyway = [headings.get(role) for role in ("age", "scar", "sex", "reader", *GROUPS)]
    further = [heading for heading in dict.fromkeys(wanted) if heading not in shown_anyway]
    free = [role for role in GROUPS if role not in headings]
    if len(further) > len(free):
        raise InputError(f"give up to {len(GROUPS)} besides age, scar, sex and reader.", "by")
    return dict(zip(free, further, strict=False))
