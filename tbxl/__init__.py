"""Tuberculosis infection statistics. Start at `survey_report`, which analyses a whole survey.

The other functions take lists, numpy arrays or pandas Series. Proportions and risks are fractions,
and NaN is a missing value. Input that has no honest answer raises `InputError`. Its own modules,
scipy and pandas are imported on first use, so that a cell answers quickly.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from tbxl._version import __version__ as __version__

# The public names of each module.
_PUBLIC = {
    "accuracy": ("adjust_prevalence", "with_non_reactors"),
    "age_counts": ("age_table",),
    "age_fit": ("AgeFit", "arti_fit"),
    "age_groups": ("mean_age",),
    "age_methods": ("MethodResult", "compare_methods"),
    "agreement": ("Agreement", "reader_agreement"),
    "by_age": (
        "CohortRisks",
        "age_curve",
        "arti_by_age",
        "cohort_arti",
        "exact_age_prevalence",
        "smooth_prevalence",
    ),
    "conversion": ("conversion_rate", "increase_rate"),
    "digits": ("DigitPreference", "digit_preference"),
    "errors": ("InputError",),
    "history": ("RiskHistory", "risk_history"),
    "inputs.questions": ("Question",),
    "laboratory": ("igra_result", "tspot_result"),
    "level_table": ("AreaLevels", "area_levels"),
    "levels": ("nyboe_curve", "nyboe_level", "nyboe_level_curve", "nyboe_reference"),
    "limits": ("Estimate",),
    "mirror": (
        "ReactionTable",
        "cutoff_infected",
        "cutoff_prevalence",
        "mirror_prevalence",
        "nyboe_infected",
        "reaction_table",
    ),
    "mixture.fit": ("MixtureCurves", "MixtureFit", "mixture_curves", "mixture_fit"),
    "mode": ("reaction_mode",),
    "models.comparison": ("survey_compare",),
    "models.individual_risk": ("SurveyRisk", "survey_risk"),
    "narain": (
        "Differences",
        "Incidence",
        "narain_differences",
        "narain_incidence",
        "narain_infected",
    ),
    "notes": ("Note", "Severity"),
    "paired": ("PairedResults", "paired_results"),
    "pairs": ("CorrelationTable", "correlation_table"),
    "planning": ("arti_sample_size", "trend_sample_size"),
    "report": ("SurveyReport", "survey_report"),
    "retest": ("RetestReport", "retest_report"),
    "retest_tables": ("boosting_table", "retest_table"),
    "risk": (
        "RiskLimits",
        "arti",
        "arti_ci",
        "expected_prevalence",
        "pooled_prevalence",
        "risk_year",
        "survey_midpoint",
    ),
    "selection": ("select_clusters",),
    "side_by_side": ("ReadingsEstimates", "readings_estimates"),
    "standardisation": ("standardised_prevalence",),
    "survey": ("GroupEstimate", "survey_arti"),
    "survey_list": ("survey_risks",),
    "tables": ("Table",),
    "ten_dam": ("TenDamCount", "ten_dam_count", "ten_dam_prevalence"),
    "trend": ("TrendFit", "trend_fit", "trend_slope"),
    "trend_table": ("area_trends",),
}
_MODULE_OF = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = ["__version__", *sorted(_MODULE_OF)]

if TYPE_CHECKING:
    from tbxl.accuracy import adjust_prevalence as adjust_prevalence
    from tbxl.accuracy import with_non_reactors as with_non_reactors
    from tbxl.age_counts import age_table as age_table
    from tbxl.age_fit import AgeFit as AgeFit
    from tbxl.age_fit import arti_fit as arti_fit
    from tbxl.age_groups import mean_age as mean_age
    from tbxl.age_methods import MethodResult as MethodResult
    from tbxl.age_methods import compare_methods as compare_methods
    from tbxl.agreement import Agreement as Agreement
    from tbxl.agreement import reader_agreement as reader_agreement
    from tbxl.by_age import CohortRisks as CohortRisks
    from tbxl.by_age import age_curve as age_curve
    from tbxl.by_age import arti_by_age as arti_by_age
    from tbxl.by_age import cohort_arti as cohort_arti
    from tbxl.by_age import exact_age_prevalence as exact_age_prevalence
    from tbxl.by_age import smooth_prevalence as smooth_prevalence
    from tbxl.conversion import conversion_rate as conversion_rate
    from tbxl.conversion import increase_rate as increase_rate
    from tbxl.digits import DigitPreference as DigitPreference
    from tbxl.digits import digit_preference as digit_preference
    from tbxl.errors import InputError as InputError
    from tbxl.history import RiskHistory as RiskHistory
    from tbxl.history import risk_history as risk_history
    from tbxl.inputs.questions import Question as Question
    from tbxl.laboratory import igra_result as igra_result
    from tbxl.laboratory import tspot_result as tspot_result
    from tbxl.level_table import AreaLevels as AreaLevels
    from tbxl.level_table import area_levels as area_levels
    from tbxl.levels import nyboe_curve as nyboe_curve
    from tbxl.levels import nyboe_level as nyboe_level
    from tbxl.levels import nyboe_level_curve as nyboe_level_curve
    from tbxl.levels import nyboe_reference as nyboe_reference
    from tbxl.limits import Estimate as Estimate
    from tbxl.mirror import ReactionTable as ReactionTable
    from tbxl.mirror import cutoff_infected as cutoff_infected
    from tbxl.mirror import cutoff_prevalence as cutoff_prevalence
    from tbxl.mirror import mirror_prevalence as mirror_prevalence
    from tbxl.mirror import nyboe_infected as nyboe_infected
    from tbxl.mirror import reaction_table as reaction_table
    from tbxl.mixture.fit import MixtureCurves as MixtureCurves
    from tbxl.mixture.fit import MixtureFit as MixtureFit
    from tbxl.mixture.fit import mixture_curves as mixture_curves
    from tbxl.mixture.fit import mixture_fit as mixture_fit
    from tbxl.mode import reaction_mode as reaction_mode
    from tbxl.models.comparison import survey_compare as survey_compare
    from tbxl.models.individual_risk import SurveyRisk as SurveyRisk
    from tbxl.models.individual_risk import survey_risk as survey_risk
    from tbxl.narain import Differences as Differences
    from tbxl.narain import Incidence as Incidence
    from tbxl.narain import narain_differences as narain_differences
    from tbxl.narain import narain_incidence as narain_incidence
    from tbxl.narain import narain_infected as narain_infected
    from tbxl.notes import Note as Note
    from tbxl.notes import Severity as Severity
    from tbxl.paired import PairedResults as PairedResults
    from tbxl.paired import paired_results as paired_results
    from tbxl.pairs import CorrelationTable as CorrelationTable
    from tbxl.pairs import correlation_table as correlation_table
    from tbxl.planning import arti_sample_size as arti_sample_size
    from tbxl.planning import trend_sample_size as trend_sample_size
    from tbxl.report import SurveyReport as SurveyReport
    from tbxl.report import survey_report as survey_report
    from tbxl.retest import RetestReport as RetestReport
    from tbxl.retest import retest_report as retest_report
    from tbxl.retest_tables import boosting_table as boosting_table
    from tbxl.retest_tables import retest_table as retest_table
    from tbxl.risk import RiskLimits as RiskLimits
    from tbxl.risk import arti as arti
    from tbxl.risk import arti_ci as arti_ci
    from tbxl.risk import expected_prevalence as expected_prevalence
    from tbxl.risk import pooled_prevalence as pooled_prevalence
    from tbxl.risk import risk_year as risk_year
    from tbxl.risk import survey_midpoint as survey_midpoint
    from tbxl.selection import select_clusters as select_clusters
    from tbxl.side_by_side import ReadingsEstimates as ReadingsEstimates
    from tbxl.side_by_side import readings_estimates as readings_estimates
    from tbxl.standardisation import standardised_prevalence as standardised_prevalence
    from tbxl.survey import GroupEstimate as GroupEstimate
    from tbxl.survey import survey_arti as survey_arti
    from tbxl.survey_list import survey_risks as survey_risks
    from tbxl.tables import Table as Table
    from tbxl.ten_dam import TenDamCount as TenDamCount
    from tbxl.ten_dam import ten_dam_count as ten_dam_count
    from tbxl.ten_dam import ten_dam_prevalence as ten_dam_prevalence
    from tbxl.trend import TrendFit as TrendFit
    from tbxl.trend import trend_fit as trend_fit
    from tbxl.trend import trend_slope as trend_slope
    from tbxl.trend_table import area_trends as area_trends
else:

    def __getattr__(name: str) -> object:
        if name in _MODULE_OF:
            globals()[name] = getattr(import_module(f"tbxl.{_MODULE_OF[name]}"), name)
            return globals()[name]
        if name.isidentifier() and not name.startswith("__") and find_spec(f"tbxl.{name}"):
            return import_module(f"tbxl.{name}")
        raise AttributeError(f"module 'tbxl' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
