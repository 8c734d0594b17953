"""TBXL_REPORT, which workbooks of format 1 call. Its arguments and its tables' shapes are fixed."""

import textwrap
from typing import Any

import numpy as np

from tbxl import InputError
from tbxl.core.tables import Table, limit_columns
from tbxl.inputs import kinds
from tbxl.inputs.people.line_list import LineList
from tbxl.inputs.settings import Settings
from tbxl.inputs.values.ages import Ages
from tbxl.inputs.values.cell_reading import Parsed
from tbxl.inputs.values.results import Results
from tbxl.report import SurveyReport
from tbxl.report.document.survey_plots import large_enough
from tbxl.report.figures import FIGURES, REVERSION
from tbxl.report.report import report_on
from tbxl.typing import Floats
from tbxl.wording import headings
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.cells import LONGEST_TEXT, Rows
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, LEVEL, REVERSION_HELP, down
from tbxl_udfs.functions.one_test import CUTOFF, MODE
from tbxl_udfs.functions.survey import CLUSTER, RESULTS, STRATUM, WEIGHT, people_in_rows
from tbxl_udfs.sheet_functions import OF_OLD_WORKBOOKS

_GROUP = column(kinds.LABEL, "A further grouping.")
_NAME = setting(kinds.LABEL, "The name of that grouping.")
# The numbers of methods, warnings and sentences that fit on a sheet of format 1.
_METHODS, _WARNINGS, _SENTENCES = 4, 22, 14
_MEASURES = (*limit_columns("Prevalence"), *limit_columns("ARTI"))


@cell_function(
    OF_OLD_WORKBOOKS,
    example=(down("neg", "pos", "neg", "neg", "not read", "neg"), down(6, 6, 6, 6, 6, 6)),
    result=RESULTS,
    age=column(kinds.PERSON_AGE, "Each person's age, used where a date is lacking."),
    birth=column(kinds.DATE, "The date of birth."),
    test_date=column(kinds.DATE, "The date of the test."),
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    scar=column(kinds.YES_OR_NO, "Whether there is a BCG scar: yes, no or doubtful."),
    sex=column(kinds.LABEL, "The sex."),
    reader=column(kinds.LABEL, "Who read the test."),
    group_1=_GROUP,
    group_2=_GROUP,
    group_3=_GROUP,
    counts=COUNTS,
    cutoff=CUTOFF,
    mode=MODE,
    reversion=setting(kinds.FRACTION, REVERSION_HELP),
    scarred=setting(kinds.WORD, '"include" or "exclude" those with a scar or a doubtful one.'),
    level=LEVEL,
    name_1=_NAME,
    name_2=_NAME,
    name_3=_NAME,
)
def TBXL_REPORT(
    result: Results,
    age: Ages | None = None,
    birth: Floats | None = None,
    test_date: Floats | None = None,
    cluster: Parsed | None = None,
    stratum: Parsed | None = None,
    weight: Floats | None = None,
    scar: Floats | None = None,
    sex: Parsed | None = None,
    reader: Parsed | None = None,
    group_1: Parsed | None = None,
    group_2: Parsed | None = None,
    group_3: Parsed | None = None,
    counts: Floats | None = None,
    cutoff: float = 10,
    mode: float | None = None,
    reversion: float | None = None,
    scarred: str = "include",
    level: float = 0.95,
    name_1: str = "Group 1",
    name_2: str = "Group 2",
    name_3: str = "Group 3",
) -> Rows:
    """The tables of a survey's report, one under another. TBXL_PART takes out each one."""
    given = {"age": age, "cluster": cluster, "stratum": stratum, "weight": weight, "scar": scar}
    given |= {"sex": sex, "reader": reader}
    given |= {"group_1": group_1, "group_2": group_2, "group_3": group_3}
    if birth is not None and test_date is not None:
        given |= {"birth": birth, "test_date": test_date}
    columns: dict[str, Any] = {
        role: c.labels if isinstance(c, Parsed) else c for role, c in given.items() if c is not None
    }
    columns |= {
        "result": result.as_millimetres(),
        "count": people_in_rows(counts, result, *given.values()),
    }
    titles = {"group_1": name_1, "group_2": name_2, "group_3": name_3}
    settings = Settings(
        cutoff=cutoff, mode=mode, reversion=reversion or 0, scarred=scarred, level=level
    )
    try:
        report = report_on(LineList(columns, titles, settings))
    except InputError as error:
        argument = {"count": "counts", "results": "result"}.get(error.argument, error.argument)
        raise InputError(error.wanted, argument, error.values, error.rows) from None
    withheld = limit_columns(REVERSION) if reversion is None else ()
    parts = {
        "Flow": report.flow.to_rows(),
        "Estimates": _only(report.estimates, ("Method", *FIGURES), withheld),
        "Groups": _only(
            report.groups, ("Grouping", "Group", "Method", *FIGURES, "Label"), withheld
        ),
        "Age chart": _charted(report, ages=True),
        "Group chart": _charted(report, ages=False),
        "Histogram": report.histogram.to_rows(),
        "Warnings": [["Warning"], *_fitted(report.warnings + report.limitations, _WARNINGS)],
        "Methods": [["Sentence"], *_fitted(report.methods, _SENTENCES)],
    }
    return [[name, *row] for name, table in parts.items() for row in table]


def _only(table: Table, columns: tuple[str, ...], withheld: tuple[str, ...]) -> Rows:
    """Return these columns of the table as rows, with NaN in the ``withheld`` ones."""
    return Table.of(columns, (row | dict.fromkeys(withheld, np.nan) for row in table)).to_rows()


def _fitted(sentences: tuple[str, ...], max_rows: int) -> Rows:
    """Return a row for each sentence. If there are too many, fill each row with more text."""
    if len(sentences) > max_rows:
        text = " ".join(sentences)
        sentences = tuple(textwrap.wrap(text, LONGEST_TEXT, max_lines=max_rows, placeholder=" ..."))
    return down(*sentences)


def _charted(report: SurveyReport, ages: bool) -> Rows:
    """Return a row for each age group, or each other group, with the methods side by side."""
    header = ["Group"]
    for place in range(1, _METHODS + 1):
        header += [*limit_columns(f"Prevalence {place}"), *limit_columns(f"ARTI {place}")]
    rows: list[list[Any]] = []
    for record in large_enough(report, report.groups):
        if (record["Grouping"] == headings.AGE()) == ages:
            if record["Label"]:
                rows.append([record["Group" if ages else "Label"]])
            rows[-1] += [record[name] for name in _MEASURES]
    return [header, *rows]
