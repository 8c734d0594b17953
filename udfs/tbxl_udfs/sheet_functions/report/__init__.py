"""Everything on the Report sheet from one call, so that the line list is sent once."""

import numpy as np

from tbxl.results import Results
from tbxl.typing import Floats
from tbxl_udfs import kinds
from tbxl_udfs.arguments import column, setting
from tbxl_udfs.definition import cell_function
from tbxl_udfs.functions.common import COUNTS, LEVEL, Table, down
from tbxl_udfs.functions.one_test import CUTOFF, MODE
from tbxl_udfs.functions.survey import CLUSTER, RESULTS, STRATUM, WEIGHT
from tbxl_udfs.parsing.kind import Parsed
from tbxl_udfs.sheet_functions import SECTION
from tbxl_udfs.sheet_functions.report import prose, tables
from tbxl_udfs.sheet_functions.report.analysis import Analysis
from tbxl_udfs.sheet_functions.report.people import SCAR, People, ages_at_test

_GROUP = column(kinds.LABEL, "A further grouping.")
_NAME = setting(kinds.LABEL, "The name of that grouping.")


@cell_function(
    SECTION,
    example=(down("neg", "pos", "neg", "neg", "not read", "neg"), down(6, 6, 6, 6, 6, 6)),
    result=RESULTS,
    age=column(kinds.PERSON_AGE, "Each person's age, used where a date is lacking."),
    birth=column(kinds.DATE, "The date of birth."),
    test_date=column(kinds.DATE, "The date of the test."),
    cluster=CLUSTER,
    stratum=STRATUM,
    weight=WEIGHT,
    scar=column(SCAR, "Whether there is a BCG scar: yes, no or doubtful."),
    sex=column(kinds.LABEL, "The sex."),
    reader=column(kinds.LABEL, "Who read the test."),
    group_1=_GROUP,
    group_2=_GROUP,
    group_3=_GROUP,
    counts=COUNTS,
    cutoff=CUTOFF,
    mode=MODE,
    reversion=setting(kinds.FRACTION, "The share of reactors who lose their reaction each year."),
    scarred=setting(kinds.WORD, '"include" or "exclude" those with a scar or a doubtful one.'),
    level=LEVEL,
    name_1=_NAME,
    name_2=_NAME,
    name_3=_NAME,
)
def TBXL_REPORT(
    result: Results,
    age: Parsed | None = None,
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
) -> Table:
    """The tables of a survey's report, one under another. TBXL_PART takes out each one."""
    named = [
        ("Sex", sex),
        ("Reader", reader),
        (name_1, group_1),
        (name_2, group_2),
        (name_3, group_3),
    ]
    people = People(
        result,
        ages_at_test(len(result.values), age, birth, test_date),
        (cluster, stratum, weight),
        np.full(len(result.values), np.nan) if scar is None else scar,
        [(name, labels) for name, labels in named if labels],
        counts,
        scarred,
    )
    analysis = Analysis(people, cutoff, mode, reversion, level)
    parts = {
        "Flow": people.flow(),
        "Estimates": tables.estimates(analysis),
        "Groups": tables.groups(analysis),
        "Age chart": tables.charted(analysis, ages=True),
        "Group chart": tables.charted(analysis, ages=False),
        "Histogram": tables.histogram(analysis),
        "Warnings": [["Warning"], *([text] for text in prose.warnings(analysis, reader))],
        "Methods": [["Sentence"], *([text] for text in prose.methods(analysis))],
    }
    return [[name, *row] for name, table in parts.items() for row in table]
