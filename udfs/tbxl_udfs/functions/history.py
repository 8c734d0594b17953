"""The risk through time, from age tables of several years (Nyboe 1957)."""

from collections.abc import Callable

from tbxl.age.history import RiskHistory, risk_history
from tbxl.core.limits import Estimate
from tbxl.core.tables import fit_table
from tbxl.inputs import kinds
from tbxl.inputs.values.cell_reading import Coded
from tbxl.inputs.values.vocabulary import WORDS
from tbxl.typing import Floats
from tbxl_udfs import columns
from tbxl_udfs.arguments import column, column_or_one, grid, setting
from tbxl_udfs.cells import Cells, Rows
from tbxl_udfs.definition import CellFunction, cell_function
from tbxl_udfs.functions.age_curves import AGES, REVERSION, SECTION, TESTED
from tbxl_udfs.functions.common import DESIGN_EFFECT_HELP, LEVEL, down, laid_out, note_rows

_SWITCH = Coded('give TRUE or FALSE, or "yes" or "no".', words=(WORDS["no"], WORDS["yes"]))
_EXAMPLE = (
    down(420, 790, 229, 455),
    down(5000, 5000, 5000, 5000),
    down(6.5, 10.5, 6.5, 10.5),
    down(2004.5, 2004.5, 2010.5, 2010.5),
)


def _of_history(lay_out: Callable[[RiskHistory], Rows]) -> CellFunction:
    """Declare a cell function that fits the risk history and shows it with ``lay_out``.

    All such functions take the same arguments. The name and the help come from ``lay_out``.
    """

    def compute(
        infected: Floats,
        tested: Floats | float,
        ages: Floats,
        survey_years: Floats | float,
        age_effect: float | None = None,
        periods: Cells | None = None,
        reversion: float | None = None,
        design_effect: Floats | float = 1.0,
        level: float = 0.95,
    ) -> Rows:
        breaks = columns.read_cells("periods", kinds.TIME, periods.flat if periods else []).values
        counts = infected, tested, ages, survey_years
        found = risk_history(*counts, bool(age_effect), breaks, reversion, design_effect, level)
        return lay_out(found)

    compute.__name__, compute.__doc__ = lay_out.__name__, lay_out.__doc__
    return cell_function(
        SECTION,
        example=_EXAMPLE,
        infected=column(kinds.COUNT, "The number found infected at each age in each year."),
        tested=TESTED,
        ages=AGES,
        survey_years=column_or_one(kinds.TIME, "When each row was tested: year of birth + age."),
        age_effect=setting(
            _SWITCH, "TRUE gives each age its own risk, and compares the same ages."
        ),
        periods=grid("Years at which the level may change, in place of a decline.", kinds.TIME),
        reversion=REVERSION,
        design_effect=column_or_one(kinds.NUMBER, DESIGN_EFFECT_HELP),
        level=LEVEL,
    )(compute)


@_of_history
def RISK_HISTORY(history: RiskHistory) -> Rows:
    """The latest annual risk and its decline, from prevalence by age in several years.

    Nyboe's force of infection, an age factor times a time factor, is summed over each cohort's
    life. Rows that repeat an age and year are pooled, and their scatter widens the limits. Lack of
    fit is Pearson's dispersion over the rows as given. With periods, each has a row for its risk.
    """
    periods = {
        f"Risk, {start:g} to {finish:g}": Estimate(*risk)
        for start, finish, *risk in history.periods.rows
    }
    return laid_out(
        fit_table(
            {
                "Annual risk": history.risk,
                "Annual decline": history.decline,
                "Latest year": history.year,
                "Lack of fit": history.lack_of_fit,
                "Lack of fit p-value": history.lack_of_fit_p,
                **periods,
            },
            history.notes,
        )
    )


@_of_history
def RISK_BY_YEAR(history: RiskHistory) -> Rows:
    """RISK_HISTORY's annual risk and its confidence interval, year by year."""
    return [*history.by_year.to_rows(), *note_rows(history.notes)]


@_of_history
def RISK_HISTORY_COHORTS(history: RiskHistory) -> Rows:
    """The prevalence observed and as RISK_HISTORY fits it, by year of birth and age."""
    return [*history.cohorts.to_rows(), *note_rows(history.notes)]
