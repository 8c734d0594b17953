"""What a column of a line list can be. Setup, the command and recognition follow this list."""

from dataclasses import dataclass
from enum import Enum, auto


class Holds(Enum):
    """What the cells of a role hold, which decides how they are read."""

    RESULT = auto()
    LAB_VALUE = auto()
    AGE = auto()
    DATE = auto()
    YEAR = auto()
    LABEL = auto()
    NUMBER = auto()
    COUNT = auto()
    YES_OR_NO = auto()


@dataclass(frozen=True)
class Role:
    """``key`` names it in `survey_report` and in ``--column``, and ``label`` on the sheet.

    ``headings`` are its usual names, with commas between them.
    """

    key: str
    label: str
    holds: Holds
    hint: str
    headings: str = ""


_DECLARED = (
    Role("result", "Result", Holds.RESULT, "mm, IU/mL, spots, or positive and negative."),
    Role("age", "Age", Holds.AGE, "In years, or an age group. Or give the two dates."),
    Role("birth", "Date of birth", Holds.DATE, "With the date of the test, gives the exact age."),
    Role("test_date", "Date of test", Holds.DATE, "Also dates the annual risk."),
    Role("cluster", "Cluster", Holds.LABEL, "The school or village that was sampled."),
    Role("stratum", "Stratum", Holds.LABEL, "Clusters may be numbered within it."),
    Role("weight", "Sampling weight", Holds.NUMBER, "Not body weight."),
    Role("scar", "BCG scar", Holds.YES_OR_NO, "Yes, no or doubtful."),
    Role("sex", "Sex", Holds.LABEL, "Gives results by sex."),
    Role("reader", "Reader", Holds.LABEL, "Who read the test."),
    Role("group_1", "Group 1", Holds.LABEL, "Any other grouping, such as the district."),
    Role("group_2", "Group 2", Holds.LABEL, "A second one."),
    Role("group_3", "Group 3", Holds.LABEL, "A third one."),
    Role("round", "Year of the round", Holds.YEAR, "Two or more rounds give the annual decline."),
    Role("was_tested", "Was tested", Holds.YES_OR_NO, "No explains an empty result."),
    Role("was_read", "Was read", Holds.YES_OR_NO, "No explains an empty result."),
    Role("count", "Number of people", Holds.COUNT, "Only if a row stands for several people."),
    Role("igra", "IGRA beside the skin test", Holds.RESULT, "Gives the two tests' agreement."),
    Role("nil", "Nil", Holds.LAB_VALUE, "The laboratory's values give an IGRA result."),
    Role("antigen", "Antigen, TB1 or panel A", Holds.LAB_VALUE, "Before nil is subtracted."),
    Role("antigen_2", "TB2 or panel B", Holds.LAB_VALUE, "If the test has one."),
    Role("mitogen", "Mitogen", Holds.LAB_VALUE, "The positive control."),
    Role(
        "clusters_in_stratum",
        "Clusters in the stratum",
        Holds.COUNT,
        "All of them, sampled or not. Narrows the limits.",
    ),
)
ROLES = {role.key: role for role in _DECLARED}
GROUPS = ("group_1", "group_2", "group_3")
