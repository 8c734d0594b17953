"""What a user can choose for a report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tbxl import checks as check
from tbxl import measures
from tbxl.notes import LANGUAGES

SCARRED = ("include", "exclude")


@dataclass(frozen=True)
class Settings:
    """The settings of `tbxl.survey_report`, whose docstring explains them."""

    main_method: str = "cutoff"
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

    def __post_init__(self) -> None:
        check.level(self.level)
        wanted = "give a cut-off in mm, such as 10. For IU/mL, set the threshold instead."
        check.require(1 <= self.cutoff <= check.LARGEST_SIZE, "cutoff", self.cutoff, wanted)
        check.choice(self.scarred, "scarred", SCARRED)
        check.choice(self.language, "language", LANGUAGES)
        object.__setattr__(self, "measure", measures.stated(self.measure))
        if self.survey_year is not None:
            check.years(self.survey_year, "survey_year")
        for name in ("reversion", "non_reacting"):
            if (share := getattr(self, name)) is not None:
                check.require(0 <= share < 1, name, share, "give a share under 1, such as 10%.")
