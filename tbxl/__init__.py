"""Tuberculosis infection statistics. Start at `survey_report`, which analyses a whole survey.

The other functions take lists, numpy arrays or pandas Series. Proportions and risks are fractions,
and NaN is a missing value. Input that has no honest answer raises `InputError`. Its own modules,
scipy and pandas are imported on first use, so that a cell answers quickly.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from tbxl._version import __version__ as __version__

# The public names of each module.
_PUBLIC = {
    "risk.accuracy": ("adjust_prevalence", "with_non_reactors"),
    "age.counts": ("age_table",),
    "age.curve_fit": ("AgeFit", "arti_fit"),
    "inputs.values.ages": ("mean_age",),
    "age.five_methods": ("MethodResult", "compare_methods"),
    "two_tests.agreement": ("Agreement", "reader_agreement"),
    "age.by_age": (
        "CohortRisks",
        "age_curve",
        "arti_by_age",
        "cohort_arti",
        "exact_age_prevalence",
        "smooth_prevalence",
    ),
    "two_tests.conversion": ("conversion_rate", "increase_rate"),
    "readings.digits": ("DigitPreference", "digit_preference"),
    "core.errors": ("InputError",),
    "age.history": ("RiskHistory", "risk_history"),
    "inputs.questions": ("Question",),
    "inputs.values.laboratory": ("igra_result", "tspot_result"),
    "age.area_levels": ("AreaLevels", "area_levels"),
    "age.levels": ("nyboe_curve", "nyboe_level", "nyboe_level_curve", "nyboe_reference"),
    "core.limits": ("Estimate",),
    "readings.mirror": (
        "ReactionTable",
        "cutoff_infected",
        "cutoff_prevalence",
        "mirror_prevalence",
        "nyboe_infected",
        "reaction_mode",
        "reaction_table",
    ),
    "readings.mixture_fit": ("MixtureCurves", "MixtureFit", "mixture_curves", "mixture_fit"),
    "survey.models.comparison": ("survey_compare",),
    "survey.models.risk_and_decline": ("SurveyRisk", "survey_risk"),
    "two_tests.narain": (
        "Differences",
        "Incidence",
        "narain_differences",
        "narain_incidence",
        "narain_infected",
    ),
    "core.notes": ("Note", "Severity"),
    "two_tests.paired": ("PairedResults", "paired_results"),
    "two_tests.pairs": ("CorrelationTable", "correlation_table"),
    "survey.sample_size": ("arti_sample_size", "trend_sample_size"),
    "report": ("SurveyReport", "survey_report"),
    "two_tests.retest": ("RetestReport", "retest_report"),
    "two_tests.retest_tables": ("boosting_table", "retest_table"),
    "risk.annual": (
        "RiskLimits",
        "arti",
        "arti_ci",
        "expected_prevalence",
        "pooled_prevalence",
        "risk_year",
        "survey_midpoint",
    ),
    "survey.selection": ("select_clusters",),
    "readings.side_by_side": ("ReadingsEstimates", "readings_estimates"),
    "survey.standardisation": ("standardised_prevalence",),
    "survey.estimates": ("GroupEstimate", "survey_arti"),
    "risk.survey_list": ("survey_risks",),
    "core.tables": ("Table",),
    "two_tests.ten_dam": ("TenDamCount", "ten_dam_count", "ten_dam_prevalence"),
    "risk.trend": ("TrendFit", "trend_fit", "trend_forecast", "trend_slope", "trend_slope_ci"),
    "risk.area_trends": ("area_trends",),
}
_MODULE_OF = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = ["__version__", *sorted(_MODULE_OF)]
# An earlier release's examples imported public names from these two modules.
sys.modules["tbxl.survey_list"] = sys.modules["tbxl.trend_table"] = sys.modules[__name__]

if TYPE_CHECKING:
    from tbxl.age.area_levels import AreaLevels as AreaLevels
    from tbxl.age.area_levels import area_levels as area_levels
    from tbxl.age.by_age import CohortRisks as CohortRisks
    from tbxl.age.by_age import age_curve as age_curve
    from tbxl.age.by_age import arti_by_age as arti_by_age
    from tbxl.age.by_age import cohort_arti as cohort_arti
    from tbxl.age.by_age import exact_age_prevalence as exact_age_prevalence
    from tbxl.age.by_age import smooth_prevalence as smooth_prevalence
    from tbxl.age.counts import age_table as age_table
    from tbxl.age.curve_fit import AgeFit as AgeFit
    from tbxl.age.curve_fit import arti_fit as arti_fit
    from tbxl.age.five_methods import MethodResult as MethodResult
    from tbxl.age.five_methods import compare_methods as compare_methods
    from tbxl.age.history import RiskHistory as RiskHistory
    from tbxl.age.history import risk_history as risk_history
    from tbxl.age.levels import nyboe_curve as nyboe_curve
    from tbxl.age.levels import nyboe_level as nyboe_level
    from tbxl.age.levels import nyboe_level_curve as nyboe_level_curve
    from tbxl.age.levels import nyboe_reference as nyboe_reference
    from tbxl.core.errors import InputError as InputError
    from tbxl.core.limits import Estimate as Estimate
    from tbxl.core.notes import Note as Note
    from tbxl.core.notes import Severity as Severity
    from tbxl.core.tables import Table as Table
    from tbxl.inputs.questions import Question as Question
    from tbxl.inputs.values.ages import mean_age as mean_age
    from tbxl.inputs.values.laboratory import igra_result as igra_result
    from tbxl.inputs.values.laboratory import tspot_result as tspot_result
    from tbxl.readings.digits import DigitPreference as DigitPreference
    from tbxl.readings.digits import digit_preference as digit_preference
    from tbxl.readings.mirror import ReactionTable as ReactionTable
    from tbxl.readings.mirror import cutoff_infected as cutoff_infected
    from tbxl.readings.mirror import cutoff_prevalence as cutoff_prevalence
    from tbxl.readings.mirror import mirror_prevalence as mirror_prevalence
    from tbxl.readings.mirror import nyboe_infected as nyboe_infected
    from tbxl.readings.mirror import reaction_mode as reaction_mode
    from tbxl.readings.mirror import reaction_table as reaction_table
    from tbxl.readings.mixture_fit import MixtureCurves as MixtureCurves
    from tbxl.readings.mixture_fit import MixtureFit as MixtureFit
    from tbxl.readings.mixture_fit import mixture_curves as mixture_curves
    from tbxl.readings.mixture_fit import mixture_fit as mixture_fit
    from tbxl.readings.side_by_side import ReadingsEstimates as ReadingsEstimates
    from tbxl.readings.side_by_side import readings_estimates as readings_estimates
    from tbxl.report import SurveyReport as SurveyReport
    from tbxl.report import survey_report as survey_report
    from tbxl.risk.accuracy import adjust_prevalence as adjust_prevalence
    from tbxl.risk.accuracy import with_non_reactors as with_non_reactors
    from tbxl.risk.annual import RiskLimits as RiskLimits
    from tbxl.risk.annual import arti as arti
    from tbxl.risk.annual import arti_ci as arti_ci
    from tbxl.risk.annual import expected_prevalence as expected_prevalence
    from tbxl.risk.annual import pooled_prevalence as pooled_prevalence
    from tbxl.risk.annual import risk_year as risk_year
    from tbxl.risk.annual import survey_midpoint as survey_midpoint
    from tbxl.risk.area_trends import area_trends as area_trends
    from tbxl.risk.survey_list import survey_risks as survey_risks
    from tbxl.risk.trend import TrendFit as TrendFit
    from tbxl.risk.trend import trend_fit as trend_fit
    from tbxl.risk.trend import trend_forecast as trend_forecast
    from tbxl.risk.trend import trend_slope as trend_slope
    from tbxl.risk.trend import trend_slope_ci as trend_slope_ci
    from tbxl.survey.estimates import GroupEstimate as GroupEstimate
    from tbxl.survey.estimates import survey_arti as survey_arti
    from tbxl.survey.models.comparison import survey_compare as survey_compare
    from tbxl.survey.models.risk_and_decline import SurveyRisk as SurveyRisk
    from tbxl.survey.models.risk_and_decline import survey_risk as survey_risk
    from tbxl.survey.sample_size import arti_sample_size as arti_sample_size
    from tbxl.survey.sample_size import trend_sample_size as trend_sample_size
    from tbxl.survey.selection import select_clusters as select_clusters
    from tbxl.survey.standardisation import standardised_prevalence as standardised_prevalence
    from tbxl.two_tests.agreement import Agreement as Agreement
    from tbxl.two_tests.agreement import reader_agreement as reader_agreement
    from tbxl.two_tests.conversion import conversion_rate as conversion_rate
    from tbxl.two_tests.conversion import increase_rate as increase_rate
    from tbxl.two_tests.narain import Differences as Differences
    from tbxl.two_tests.narain import Incidence as Incidence
    from tbxl.two_tests.narain import narain_differences as narain_differences
    from tbxl.two_tests.narain import narain_incidence as narain_incidence
    from tbxl.two_tests.narain import narain_infected as narain_infected
    from tbxl.two_tests.paired import PairedResults as PairedResults
    from tbxl.two_tests.paired import paired_results as paired_results
    from tbxl.two_tests.pairs import CorrelationTable as CorrelationTable
    from tbxl.two_tests.pairs import correlation_table as correlation_table
    from tbxl.two_tests.retest import RetestReport as RetestReport
    from tbxl.two_tests.retest import retest_report as retest_report
    from tbxl.two_tests.retest_tables import boosting_table as boosting_table
    from tbxl.two_tests.retest_tables import retest_table as retest_table
    from tbxl.two_tests.ten_dam import TenDamCount as TenDamCount
    from tbxl.two_tests.ten_dam import ten_dam_count as ten_dam_count
    from tbxl.two_tests.ten_dam import ten_dam_prevalence as ten_dam_prevalence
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
