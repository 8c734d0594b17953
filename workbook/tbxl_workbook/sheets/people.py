"""The People sheet: a line list and its settings. Its results are on the Report sheet."""

from tbxl_udfs import kinds
from tbxl_udfs.parsing.results import RESULT
from tbxl_udfs.sheet_functions.report.people import SCAR, SCARRED, SCARS
from tbxl_workbook.model import Data, Field, Form
from tbxl_workbook.sheets import report
from tbxl_workbook.sheets.common import CUTOFF, LEVEL, MODE, PEOPLE
from tbxl_workbook.writing.formulas import Call, when_filled
from tbxl_workbook.writing.inputs import Inputs, room_for
from tbxl_workbook.writing.page import Page

GROUPS = ("group_1", "group_2", "group_3")
GROUP_NAMES = ("name_1", "name_2", "name_3")

FORM = Form(
    "people",
    "People",
    "Line list: one row a person",
    "One row a person, with school, stratum and weight if any. Gives the Report.",
    fields=(
        Field(
            "result",
            "Result",
            RESULT,
            "right",
            hint="mm, positive, negative, not tested or not read.",
            width=12,
        ),
        Field(
            "age", "Age", kinds.PERSON_AGE, "text right", hint="In years. Or give the two dates."
        ),
        Field("birth", "Date of birth", kinds.DATE, "date", width=11),
        Field("test_date", "Date of test", kinds.DATE, "date", width=11),
        Field(
            "cluster",
            "Cluster",
            kinds.LABEL,
            "text indent",
            hint="The school or village.",
            width=13,
        ),
        Field("stratum", "Stratum", kinds.LABEL, "text", width=11),
        Field("weight", "Weight", kinds.NUMBER, limits=(0, 1e12), hint="Above 0."),
        Field("scar", "BCG scar", SCAR, "text indent", options=SCARS),
        Field("sex", "Sex", kinds.LABEL, "text", width=8),
        Field("reader", "Reader", kinds.LABEL, "text"),
        *(
            Field(role, f"Group {n}", kinds.LABEL, "text", width=13)
            for n, role in enumerate(GROUPS, 1)
        ),
        Field(
            "count", "Number of people", kinds.COUNT, "count", PEOPLE, "Empty column: one a row."
        ),
    ),
    settings=(
        CUTOFF,
        MODE,
        Field(
            "reversion",
            "Reversion a year",
            kinds.FRACTION,
            "0.0%",
            (0, 0.99),
            "An assumption: the share of reactors who lose their reaction each year.",
            default=0.1,
        ),
        Field("scarred", "Those with a BCG scar", kinds.WORD, default="include", options=SCARRED),
        LEVEL,
        *(
            Field(role, f"Name of group {n}", kinds.LABEL, "text shrink")
            for n, role in enumerate(GROUP_NAMES, 1)
        ),
    ),
    settings_span=2,
    is_line_list=True,
    results_on=(report.TAB, report.SUITS),
)

_HEADER = 14


def draw(page: Page, data: Data) -> None:
    explanation = (
        "Only Result is needed, and an age for the risk. The other columns may stay empty."
    )
    inputs = Inputs(page, FORM, data, explanation)
    inputs.settings(4, 0)
    page.link(_HEADER - 1, 0, "Go to the Report", report.TAB)
    inputs.grid(_HEADER, 0, room_for(data, 10_000, spare=500))
    page.sheet.repeat_rows(_HEADER)
    page.prints((0, 0, _HEADER + 20, len(FORM.fields) - 1))

    result, *others = (field.role for field in FORM.fields)
    columns = [inputs[result], *map(inputs.if_used, others)]
    call = Call("TBXL_REPORT", *columns, *inputs.each(*(field.role for field in FORM.settings)))
    report.draw(
        Page(page.book, report.TAB), when_filled(columns[:1], 1, call), inputs.source, columns[0]
    )
