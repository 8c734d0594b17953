"""The report's warnings and its methods paragraph. Each sentence fits one cell."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

import tbxl
from tbxl.unlike_reader import unlike_reader
from tbxl_udfs.parsing.kind import Parsed
from tbxl_udfs.sheet_functions.readings import NO_ZEROS, doubt_on_mode
from tbxl_udfs.sheet_functions.report.analysis import Analysis
from tbxl_udfs.sheet_functions.report.people import MOST_LEVELS

_LOW_COVERAGE = 0.85
_FEW_CLUSTERS = 20


def warnings(analysis: Analysis, readers: Parsed | None) -> list[str]:
    found = [*_of_the_sample(analysis), *_of_the_readings(analysis, readers)]
    for method in analysis.applied:
        if notes := " ".join(method.estimates[0].notes):
            found.append(f"{method.name}. {notes}")
    return [*found, *analysis.failures] or ["None of the checks raised a warning."]


def _of_the_sample(analysis: Analysis) -> Iterator[str]:
    people, design = analysis.people, analysis.people.survey.design
    coverage = people.listed @ people.results.read / people.listed.sum()
    if coverage < _LOW_COVERAGE:
        yield f"Low coverage: {coverage:.0%} of those listed have a result. The rest may differ."
    if design.clusters is None:
        yield "No clusters were given. If schools or villages were sampled, limits are too narrow."
    elif (clusters := design.units.sum()) < _FEW_CLUSTERS:
        yield f"Few clusters ({clusters:g}): limits and design effects are themselves uncertain."
    yield from people.survey.notes()
    if people.ages.contradicted:
        yield (
            f"In {people.ages.contradicted:,} rows the dates and the age differ by over 1.5 years. "
            "The dates were used: if they are wrong, so is the risk."
        )
    analysed = people.listed * people.survey.read
    if analysis.has_sizes and (scarred := analysed @ (people.scars == 1)):
        yield (
            f"{scarred / analysed.sum():.0%} of those analysed have a BCG scar, and BCG can "
            "enlarge reactions. Compare the rows with and without a scar."
        )
    for title in people.too_many:
        yield f"{title} has over {MOST_LEVELS} values, so there are no results by it."


def _of_the_readings(analysis: Analysis, readers: Parsed | None) -> Iterator[str]:
    if not analysis.has_sizes:
        yield from analysis.people.results.notes_on_codes(analysis.cutoff)
        return
    survey = analysis.people.survey
    if np.nanmin(survey.sizes) > 0:
        yield NO_ZEROS
    *_, mirror, mixture = analysis.methods
    if mirror and mixture and not analysis.mode_given:
        yield from doubt_on_mode(*(each.estimates[0].prevalence for each in (mirror, mixture)))
    # Too few reactions show no preference either way.
    with suppress(tbxl.InputError):
        digits = tbxl.digit_preference(survey.sizes, survey.listed, open_from=survey.open_from)
        if digits.is_marked:
            kinds = (("multiples of 5", digits.fives), ("even sizes", digits.evens))
            sizes = " and ".join(name for name, excess in kinds if excess.lower > 0)
            yield (
                f"Digit preference: readers favour {sizes}, which changes the count at 10 mm by "
                f"about {digits.effect:+.0%}. It can upset the mirror method more."
            )
    if readers and (odd := unlike_reader(survey, readers.values, analysis.cutoff)):
        sizes = f", and positives of {odd.mean:.1f} against {odd.others_mean:.1f} mm on average"
        yield (
            f"Reader {readers.names[odd.reader][:40]} is unlike the others, with {odd.share:.1%} "
            f"positive against {odd.others_share:.1%}{sizes * (odd.mean + odd.others_mean > 0)}. "
            "Check whether their people differ."
        )


def methods(analysis: Analysis) -> Iterator[str]:
    people, design = analysis.people, analysis.people.survey.design
    first, second, mirror, mixture = analysis.methods
    if not analysis.has_sizes:
        yield "A positive test result was taken as infection."
    elif first and second:
        cutoffs = " and ".join(method.name.removeprefix("Cut-off ") for method in (first, second))
        yield f"The prevalence of infection was estimated with cut-offs of {cutoffs}."
    if mirror:
        found = "found in the readings; the limits allow for an error of 1 mm in it"
        yield (
            f"The mirror method counted reactions at a mode of {analysis.mode:g} mm, and twice "
            f"those above it. The mode was {'taken as known' if analysis.mode_given else found}."
        )
    if mixture and not np.isnan(mixture.estimates[0].prevalence.value):
        yield (
            "Mixture analysis fitted a normal distribution of infection, and the best of a "
            "lognormal, Weibull or normal one of cross-reactions, by maximum likelihood in each "
            "group, with profile limits scaled for the design."
        )
    if people.excluded.any():
        yield "People with a BCG scar, or a doubtful one, were left out."
    yield "The annual risk is 1 − (1 − prevalence)^(1 / mean age)."
    if people.ages.from_dates:
        yield "Ages came from the dates of birth and test."
    if people.ages.half_added:
        yield "Half a year was added to ages at last birthday."
    if analysis.reversion is not None:
        share = f"{100 * analysis.reversion:.3g}%"
        yield f"The risk with reversion assumes that {share} of reactors revert each year."
    sample = (
        "independent individuals"
        if design.clusters is None
        else f"{design.units.sum():,.0f} clusters"
    )
    sample += f" in {len(design.units):,} strata" * (len(design.units) > 1)
    yield (
        f"Limits ({100 * analysis.level:.4g}%) use Taylor linearisation for {sample}, "
        f"{'without' if people.weight is None else 'with'} sampling weights; those of counted "
        "prevalences are on the logit scale, with the t distribution."
    )
    yield f"Analysed with tbxl {tbxl.__version__}."
