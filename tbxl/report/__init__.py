"""The report on a line list: who is analysed, by which methods, and what is doubtful."""

from dataclasses import fields
from typing import Any

from tbxl.inputs.frames import Frame
from tbxl.inputs.questions import Question
from tbxl.inputs.roles import ROLES
from tbxl.inputs.settings import Settings
from tbxl.report.report import SurveyReport, analyse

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
    recognise: bool | None = None,
    **more: Any,
) -> SurveyReport:
    """Analyse a survey with one row a person, as the command and the Report sheet do.

    Parameters
    ----------
    data : pandas.DataFrame or mapping of columns
        The line list, or a table of counts by group, read as the command reads a file. The
        roles below are names of its columns.
    result : str
        Sizes in mm, IU/mL, True and False, or words such as "positive" and "not read". It may be
        left out if an IGRA's tubes are given.
    age : str, optional
        Years, or groups such as "5-9". Whole years are at last birthday, and gain half a year.
        A column whose name says months is read as months.
    cluster, stratum, weight : str, optional
        The sample design. Clusters may be numbered within strata.
    scar : str, optional
        Whether there is a BCG scar: yes, no or doubtful.
    by : str or list of str, optional
        Up to three groupings, besides age, scar, sex and reader. "sex*district" crosses two.
    recognise : bool, optional
        Whether to recognise the columns of the roles that are not named, as the command does;
        ``weight=""`` then takes none. It does so if neither ``result`` nor ``antigen`` is named.
    **more
        Any other role of `tbxl.inputs.roles.ROLES`, such as ``sex``, ``birth``, ``test_date``,
        ``round``, ``igra``, ``nil``, ``antigen`` and ``mitogen``; and the settings below. With
        ``person``, and ``visit`` or ``test_date``, a person's rows are joined. ``later`` is a
        second result in the same row.

    Other Parameters
    ----------------
    main_method : {"auto", "cutoff", "second-cutoff", "mirror", "mixture", "igra", "second-igra"}
        The method of the tables. With "auto", the default, it is the method that estimates
        infection in the first sentences, or else the cut-off. Choose another only before you see
        the results.
    sensitivity, specificity : float or str
        A proportion, or counts as text such as ``"81/100"``, whose uncertainty then enters the
        intervals. They correct an IGRA, an antigen-based skin test, or results in words.
    skin_test : {"tuberculin", "antigen-based"}
        Cy-Tb, Diaskintest and C-TST are antigen-based, and are counted as an IGRA is.
    sample : {"population", "contacts"}
        Contacts of known cases get no annual risk from their ages.
    where : str or list of str
        The people to analyse, as in "age >= 5" or "site = A; B". The others stay in the design.
        A condition on the visit picks the one whose prevalence is given.
        In a cohort, one on a column that changes is tested at each visit, except for age and
        the result.
    rise : float
        In a cohort, conversion also needs this increase over the first reading, in mm.
    borderline : str or pair of float
        A range such as "0.2-0.7". Those at risk start under it, and convert above it.
    sustained : bool
        Whether a conversion counts only if the next test, where there is one, is positive too.
    visits : str or list
        The only visits to use, by name or by number, as in "baseline; month 24".
    two_step : bool
        Whether a second skin test within five weeks is part of the baseline.
    years : float
        The time between ``result`` and ``later``, where no heading or column gives it.
    labels : mapping or str
        Names for a column's codes: ``{"sex": {1: "Boys", 2: "Girls"}}``.
    cutoff, mode : float
        In mm. Unless given, the cut-off is 10 (5 for an antigen-based test) and the mode is found.
    measure : {"mm", "IU/mL", "spots"}
        The unit of the results, or of an IGRA that was done in addition.
    threshold : float
        The IGRA's threshold. It is 0.35 IU/mL or 6 spots, unless given.
    patients_mean, patients_sd : float
        The reactions of tuberculosis patients, in mm, for the mixture model.
    scarred : {"include", "exclude"}
        What to do with people who have a scar, or a doubtful one.
    reversion : float
        The proportion of reactors who revert each year. Unless it is given, a mean age of up to 20
        gets the cohort's own rate, or else 0.1.
    non_reacting : float
        A proportion of the infected who do not react, whose effect is then shown.
    survey_year : float
        When the survey took place, if no column says so.
    earlier : pandas.DataFrame, mapping of columns, or path
        Earlier surveys of the same place, as `survey_risks` takes them, or a CSV or Excel file of
        them. This survey's annual risk is compared with each. It needs ``survey_year``.
    project_to : float
        A year to which the trend is extended, on the assumption that it goes on.
    smallest_group : int
        Groups of fewer people are left out of `SurveyReport.without_small_groups`. It is 5
        unless given.
    reference : str or list of str
        The groups to compare with. Otherwise it is the first with 5 positives and 5 negatives.
    population : mapping
        People by age group or by the labels of one grouping. It gives the standardised
        prevalence, the people infected and the new infections a year.
    positive, negative, indeterminate, scar_yes, scar_no
        The survey's own codes, each one code or a list.
    missing : mapping, or codes
        The codes for no value, by role or by column: ``{"result": [88, 99]}``.
    dates : {"dmy", "mdy"}
        Whether the day or the month comes first, in text that does not show it.
    subtracted : bool
        Whether nil is subtracted from the tubes already, where their headings do not say.
    diameters : {"first", "mean", "larger"}
        Which size to take from a reading such as "12x14".
    blank_results : {"missing", "zero", "over-10"}
        What a blank result means, where another column marks it.
    repeated_rows : {"drop", "keep"}
        What to do with rows that repeat an earlier ID, or an earlier run of rows.
    swapped_dates : bool
        Whether a spreadsheet swapped the day and month of the dates that are not text.
    fill_down : str or list of str
        The columns in which a blank means the same as the cell above.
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
    Question
        For input that is ambiguous. It names the column, the row (from 1) and the value, and has
        the answers that would resolve it. It is an `InputError`.

    Notes
    -----
    Each method's prevalence and interval are those of `survey_arti`. The annual risk is that of
    `survey_risk`, from each person's own age. The columns named ARTI have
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
    named = {role: heading for role, heading in named.items() if heading is not None}
    if unknown := more.keys() - {field.name for field in fields(Settings)}:
        raise TypeError(f"survey_report has no role or setting {', '.join(sorted(unknown))}")
    if recognise is None:
        recognise = named.keys().isdisjoint({"result", "antigen"})
    frame = Frame(data, named, by, recognise)
    try:
        return analyse(frame.read(more))
    except Question as question:
        raise frame.placed(question) from None
