"""The settings that describe a line list, and the options for its report."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tbxl import checks as check
from tbxl.core.errors import InputError
from tbxl.core.notes import languages
from tbxl.inputs import kinds
from tbxl.inputs.people.choices import as_text
from tbxl.inputs.questions import Answer
from tbxl.inputs.spelling.dates import ORDERS
from tbxl.inputs.values import measures
from tbxl.inputs.values.cells import is_blank
from tbxl.inputs.values.codes import listed
from tbxl.inputs.values.proportions import Proportion
from tbxl.inputs.values.zones import Zone

AUTO = "auto"
TUBERCULIN, ANTIGEN_BASED = SKIN_TESTS = ("tuberculin", "antigen-based")
# The cut-off in mm of the antigen-based skin tests: Cy-Tb, Diaskintest and C-TST.
ANTIGEN_CUTOFF = 5
# Groups with fewer people than this are withheld, as is usual at statistical offices.
SMALLEST_GROUP = 5
SCARRED = ("include", "exclude")
SAMPLES = ("population", "contacts")
YES_OR_NO = ("yes", "no")
# The settings that may be left out, or be one of these words.
OPTIONS = {
    "dates": ORDERS,
    "subtracted": YES_OR_NO,
    "sample": SAMPLES,
    "skin_test": SKIN_TESTS,
    "diameters": ("first", "mean", "larger"),
    "blank_results": ("missing", "zero", "over-10"),
    "repeated_rows": ("drop", "keep"),
    "swapped_dates": YES_OR_NO,
    "sustained": YES_OR_NO,
    "two_step": YES_OR_NO,
}
# How a setting is read from a cell or a flag. The others are kept as they are.
KINDS = {
    **dict.fromkeys(("main_method", "scarred", "language", *OPTIONS), kinds.WORD),
    **dict.fromkeys(("cutoff", "mode", "rise"), kinds.SIZE),
    **dict.fromkeys(("threshold", "patients_mean", "patients_sd", "years"), kinds.NUMBER),
    **dict.fromkeys(("reversion", "non_reacting", "level"), kinds.FRACTION),
    **dict.fromkeys(("survey_year", "project_to"), kinds.TIME),
    "smallest_group": kinds.COUNT,
    "measure": kinds.LABEL,
}


@dataclass(frozen=True)
class Settings:
    """The settings of `tbxl.survey_report`, whose docstring explains them."""

    main_method: str = AUTO
    cutoff: float = 10
    measure: str | None = None
    threshold: float | None = None
    mode: float | None = None
    patients_mean: float | None = None
    patients_sd: float | None = None
    scarred: str = "include"
    reversion: float | None = None
    non_reacting: float | None = None
    survey_year: float | None = None
    reference: Any = None
    population: Mapping[Any, float] | None = None
    level: float = 0.95
    language: str = "en"
    # Codes: one, a list, or text with semicolons between them.
    positive: Any = None
    negative: Any = None
    indeterminate: Any = None
    scar_yes: Any = None
    scar_no: Any = None
    missing: Mapping[str, Any] = field(default_factory=dict)
    dates: str | None = None
    subtracted: str | None = None
    sample: str | None = None
    # Text that names the user's columns: see `Choices`.
    where: str | None = None
    labels: str | None = None
    crossed: str | None = None
    sensitivity: Proportion | None = None
    specificity: Proportion | None = None
    skin_test: str | None = None
    # Settings for a cohort.
    rise: float | None = None
    borderline: Zone | None = None
    sustained: str | None = None
    visits: str | None = None
    two_step: str | None = None
    years: float | None = None
    # Answers to the reader's checks.
    diameters: str | None = None
    blank_results: str | None = None
    repeated_rows: str | None = None
    swapped_dates: str | None = None
    fill_down: str | None = None
    # Earlier surveys: a table, or the name of a file.
    earlier: Any = None
    project_to: float | None = None
    smallest_group: float = SMALLEST_GROUP

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Settings":
        """Create settings from values or from typed text. A blank keeps the default."""
        said = {key: value for key, value in given.items() if not _is_blank_setting(value)}
        settings = cls(**{key: _read(key, value) for key, value in said.items()})
        return settings if "cutoff" in said else replace(settings, cutoff=settings.usual("cutoff"))

    @property
    def is_antigen_based(self) -> bool:
        """Whether the skin test is one that does not react to BCG."""
        return self.skin_test == ANTIGEN_BASED

    def usual(self, key: str) -> Any:
        """Return the default value of a setting."""
        if key == "cutoff" and self.is_antigen_based:
            return ANTIGEN_CUTOFF
        return getattr(Settings, key)

    def with_answer(self, answer: Answer) -> "Settings":
        """Return a copy with the settings and the missing-value codes of an answer applied."""
        given = answer.settings.items()
        changed = {key: _read(key, value) if value else self.usual(key) for key, value in given}
        settings = replace(self, **changed, missing={**self.missing, **answer.missing})
        if "skin_test" in changed and self.cutoff == self.usual("cutoff"):
            return replace(settings, cutoff=settings.usual("cutoff"))
        return settings

    def __post_init__(self) -> None:
        check.level(self.level)
        wanted = "give a cut-off in mm, such as 10. For IU/mL, set the threshold instead."
        check.require(1 <= self.cutoff <= check.LARGEST_SIZE, "cutoff", self.cutoff, wanted)
        check.choice(self.scarred, "scarred", SCARRED)
        check.choice(self.language, "language", languages())
        for name, options in OPTIONS.items():
            check.choice(getattr(self, name) or options[0], name, options)
        object.__setattr__(self, "measure", measures.stated(self.measure))
        for name in ("survey_year", "project_to"):
            if (year := getattr(self, name)) is not None:
                check.years(year, name)
        wanted = "give a whole number of people, such as 5. With 1, every group is shown."
        is_whole = self.smallest_group >= 0 and self.smallest_group % 1 == 0
        check.require(is_whole, "smallest_group", self.smallest_group, wanted)
        if self.years is not None:
            check.intervals(self.years, "years")
        if self.rise is not None:
            wanted = "give a rise in mm, such as 6."
            check.require(0 < self.rise <= check.LARGEST_SIZE, "rise", self.rise, wanted)
        for name in ("reversion", "non_reacting"):
            if (share := getattr(self, name)) is not None:
                check.require(
                    0 <= share < 1, name, share, "give a proportion under 1, such as 10%."
                )
        if self.sensitivity and self.specificity:
            wanted = (
                f"with a sensitivity of {self.sensitivity.value:.1%}, the test would be no better "
                "than chance. The two must add up to more than 100%: check both."
            )
            is_useful = self.sensitivity.value + self.specificity.value > 1 + 1e-9
            check.require(is_useful, "specificity", self.specificity.value, wanted)


def _is_blank_setting(value: Any) -> bool:
    return isinstance(value, str | float | None) and is_blank(value)


def _read(key: str, value: Any) -> Any:
    """Parse the value of one setting, or raise an `InputError`."""
    if OPTIONS.get(key) == YES_OR_NO and isinstance(value, bool):
        return "yes" if value else "no"
    if key in ("where", "labels", "crossed"):
        return as_text(value) or None
    if key == "borderline":
        return Zone.of(value, key)
    if key in ("fill_down", "visits"):
        return ";".join(listed(value)) or None
    if key in ("sensitivity", "specificity"):
        return Proportion.of(value, key)
    if key not in KINDS:
        return value
    parsed = KINDS[key].read([value])
    if parsed.faults or parsed.blank[0]:
        raise InputError(parsed.faults.get(0, KINDS[key].wanted), key, [value])
    read = KINDS[key].single(parsed)
    if key == "skin_test":
        return read.replace(" ", "-").replace("_", "-")
    return read.replace("cut-off", "cutoff") if key == "main_method" else read
