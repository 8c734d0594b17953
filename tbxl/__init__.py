"""Tuberculosis infection statistics. Start at `survey_report`, which analyses a whole survey.

The other functions take lists, numpy arrays or pandas Series. Proportions and risks are fractions,
and NaN is a missing value. Input that has no honest answer raises `InputError`. scipy and pandas
are imported on first use, so that a cell answers quickly.
"""

from tbxl._version import __version__
from tbxl.accuracy import adjust_prevalence, with_non_reactors
from tbxl.age_counts import age_table
from tbxl.age_fit import AgeFit, arti_fit
from tbxl.age_groups import mean_age
from tbxl.age_methods import MethodResult, compare_methods
from tbxl.agreement import Agreement, reader_agreement
from tbxl.by_age import (
    CohortRisks,
    age_curve,
    arti_by_age,
    cohort_arti,
    exact_age_prevalence,
    smooth_prevalence,
)
from tbxl.conversion import conversion_rate, increase_rate
from tbxl.digits import DigitPreference, digit_preference
from tbxl.errors import InputError
from tbxl.history import RiskHistory, risk_history
from tbxl.laboratory import igra_result, tspot_result
from tbxl.level_table import AreaLevels, area_levels
from tbxl.levels import nyboe_curve, nyboe_level, nyboe_level_curve, nyboe_reference
from tbxl.limits import Estimate
from tbxl.mirror import (
    ReactionTable,
    cutoff_infected,
    cutoff_prevalence,
    mirror_prevalence,
    nyboe_infected,
    reaction_table,
)
from tbxl.mixture.fit import MixtureCurves, MixtureFit, mixture_curves, mixture_fit
from tbxl.mode import reaction_mode
from tbxl.models.comparison import survey_compare
from tbxl.models.individual_risk import SurveyRisk, survey_risk
from tbxl.narain import (
    Differences,
    Incidence,
    narain_differences,
    narain_incidence,
    narain_infected,
)
from tbxl.notes import Note, Severity
from tbxl.paired import PairedResults, paired_results
from tbxl.pairs import CorrelationTable, correlation_table
from tbxl.planning import arti_sample_size, trend_sample_size
from tbxl.report import SurveyReport, survey_report
from tbxl.retest import RetestReport, retest_report
from tbxl.retest_tables import boosting_table, retest_table
from tbxl.risk import (
    RiskLimits,
    arti,
    arti_ci,
    expected_prevalence,
    pooled_prevalence,
    risk_year,
    survey_midpoint,
)
from tbxl.selection import select_clusters
from tbxl.side_by_side import ReadingsEstimates, readings_estimates
from tbxl.standardisation import standardised_prevalence
from tbxl.survey import GroupEstimate, survey_arti
from tbxl.survey_list import survey_risks
from tbxl.tables import Table
from tbxl.ten_dam import TenDamCount, ten_dam_count, ten_dam_prevalence
from tbxl.trend import TrendFit, trend_fit, trend_slope
from tbxl.trend_table import area_trends

__all__ = [
    "AgeFit",
    "Agreement",
    "AreaLevels",
    "CohortRisks",
    "CorrelationTable",
    "Differences",
    "DigitPreference",
    "Estimate",
    "GroupEstimate",
    "Incidence",
    "InputError",
    "MethodResult",
    "MixtureCurves",
    "MixtureFit",
    "Note",
    "PairedResults",
    "ReactionTable",
    "ReadingsEstimates",
    "RetestReport",
    "RiskHistory",
    "RiskLimits",
    "Severity",
    "SurveyReport",
    "SurveyRisk",
    "Table",
    "TenDamCount",
    "TrendFit",
    "__version__",
    "adjust_prevalence",
    "age_curve",
    "age_table",
    "area_levels",
    "area_trends",
    "arti",
    "arti_by_age",
    "arti_ci",
    "arti_fit",
    "arti_sample_size",
    "boosting_table",
    "cohort_arti",
    "compare_methods",
    "conversion_rate",
    "correlation_table",
    "cutoff_infected",
    "cutoff_prevalence",
    "digit_preference",
    "exact_age_prevalence",
    "expected_prevalence",
    "igra_result",
    "increase_rate",
    "mean_age",
    "mirror_prevalence",
    "mixture_curves",
    "mixture_fit",
    "narain_differences",
    "narain_incidence",
    "narain_infected",
    "nyboe_curve",
    "nyboe_infected",
    "nyboe_level",
    "nyboe_level_curve",
    "nyboe_reference",
    "paired_results",
    "pooled_prevalence",
    "reaction_mode",
    "reaction_table",
    "reader_agreement",
    "readings_estimates",
    "retest_report",
    "retest_table",
    "risk_history",
    "risk_year",
    "select_clusters",
    "smooth_prevalence",
    "standardised_prevalence",
    "survey_arti",
    "survey_compare",
    "survey_midpoint",
    "survey_report",
    "survey_risk",
    "survey_risks",
    "ten_dam_count",
    "ten_dam_prevalence",
    "trend_fit",
    "trend_sample_size",
    "trend_slope",
    "tspot_result",
    "with_non_reactors",
]
