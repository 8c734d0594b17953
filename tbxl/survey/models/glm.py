"""A weighted generalised linear model with the variance of the design, as R's ``svyglm``.

The coefficients β solve Σ w·u = 0, where u = x·(y - μ)·μ'/V(μ) and μ' = dμ/dη. Their covariance
is Binder's sandwich A⁻¹·B·A⁻¹: A = Σ w·x·xᵀ·μ'²/V(μ), and B is the design's covariance of Σ w·u.
Limits use t on the design's degrees of freedom, plus 1, less the number of parameters.

People with the same covariates share a pattern, and the fit works on patterns alone. Every
category has a column, and a question is a contrast cᵀβ: one that the data cannot answer, because
columns repeat each other or a coefficient is infinite, is NaN.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np

from tbxl.checks import YOUNGEST
from tbxl.core.design import Design
from tbxl.core.errors import InputError
from tbxl.core.labels import numbered
from tbxl.core.scoring import fisher_scoring
from tbxl.core.totals import crossed, totals
from tbxl.survey.models.links import Link, LinkValues
from tbxl.survey.models.terms import Term
from tbxl.typing import Bools, Floats, Ints
from tbxl.wording import comparisons as say

# More columns than this suggest that a column of identifiers was used as a grouping.
MOST_COLUMNS = 200
# This is the largest change in η in one step. A longer step can move a small, unusual group so far
# that it seems to be separated.
_LONGEST_STEP = 4


@dataclass(frozen=True)
class ColumnSpace:
    """The combinations of a matrix's columns that its rows determine, and those they leave free.

    ``matrix @ basis`` has orthonormal columns.
    """

    products: Floats
    basis: Floats
    free: Floats
    scale: Floats

    @classmethod
    def of(cls, products: Floats) -> "ColumnSpace":
        """Find the column space of a matrix from ``matrix.T @ matrix``."""
        scale = 1 / np.sqrt(np.where(products.diagonal() > 0, products.diagonal(), 1))
        sizes, directions = np.linalg.eigh(products * np.outer(scale, scale))
        spanned = sizes > 1e-11
        basis = scale[:, None] * directions[:, spanned] / np.sqrt(sizes[spanned])
        return cls(products, basis, directions[:, ~spanned], scale)

    @property
    def rank(self) -> int:
        return int(self.basis.shape[1])

    def determines(self, contrasts: Floats) -> Bools:
        """Tell for each contrast whether it can be estimated from the data."""
        scaled = contrasts * self.scale
        lengths = np.linalg.norm(scaled, axis=1)
        return np.asarray(np.linalg.norm(scaled @ self.free, axis=1) <= 1e-6 * lengths)


@dataclass(frozen=True)
class GlmFit:
    """A fitted model, with one coefficient per column. Use `contrasts` to read the coefficients."""

    coefficients: Floats
    covariance: Floats
    degrees_of_freedom: float
    span: ColumnSpace

    def contrasts(self, contrasts: Floats) -> tuple[Floats, Floats]:
        """Return the value cᵀβ and the standard error of each contrast.

        A standard error of 0 is not a valid estimate, so it is returned as NaN.
        """
        values = np.where(self.span.determines(contrasts), contrasts @ self.coefficients, np.nan)
        variances = (contrasts @ self.covariance * contrasts).sum(axis=1)
        usable = (variances > 1e-16) & ~np.isnan(values) & (self.degrees_of_freedom >= 1)
        return values, np.sqrt(np.where(usable, variances, np.nan))

    def with_limits(self, contrasts: Floats, level: float) -> Floats:
        """Return a row for each contrast, with its value and its two confidence limits."""
        from scipy.special import stdtrit

        values, errors = self.contrasts(contrasts)
        margin = stdtrit(self.degrees_of_freedom, 0.5 + level / 2) * errors
        return np.column_stack([values, values - margin, values + margin])

    def p_values(self, contrasts: Floats) -> Floats:
        """Return the p-value of Wald's two-sided test that each contrast is 0."""
        from scipy.special import stdtr

        values, errors = self.contrasts(contrasts)
        return np.asarray(2 * stdtr(self.degrees_of_freedom, -np.abs(values) / errors))

    def joint_p_value(self, contrasts: Floats) -> float:
        """Return the p-value of Wald's F test that all the contrasts are 0."""
        from scipy.special import fdtrc

        values, errors = self.contrasts(contrasts)
        if np.isnan(errors).any():
            return np.nan
        precision = np.linalg.pinv(contrasts @ self.covariance @ contrasts.T)
        f = values @ precision @ values / len(values)
        return float(fdtrc(len(values), self.degrees_of_freedom, f))


class Glm:
    """The data of a model, collapsed to patterns of covariates.

    It includes the people who have a score, a value for every term, and an age if ``ages`` is
    given.

    The first column is the intercept. ``columns[i]`` are those of ``terms[i]``. ``shifts`` are as
    in `Scores`, and each adds its own term to B.
    """

    def __init__(
        self,
        design: Design,
        scores: Floats,
        terms: Sequence[Term],
        ages: Floats | None = None,
        shifts: Sequence[Floats] = (),
    ) -> None:
        self.design = design
        self.inside = (design.weights > 0) & ~np.isnan(scores)
        for term in terms:
            self.inside &= ~np.isnan(term.values)
        if ages is not None:
            self.inside &= ages >= YOUNGEST
        self.scores = np.where(self.inside, scores, 0)
        ends = np.cumsum([1, *(term.categories or 1 for term in terms)]).tolist()
        if ends[-1] > MOST_COLUMNS:
            raise InputError(say.TOO_MANY_CATEGORIES(categories=ends[-1] - 1, most=MOST_COLUMNS))
        self.columns = [slice(*pair) for pair in pairwise(ends)]

        covariates = [term.values for term in terms] + ([] if ages is None else [ages])
        self.patterns, examples = _patterns(self.inside, covariates)
        self.ages = np.ones(len(examples)) if ages is None else ages[examples]
        mass = design.mass[self.inside]
        self.mass = totals(self.patterns[self.inside], mass)
        self.observed = totals(self.patterns[self.inside], mass * scores[self.inside]) / self.mass
        self._shifts = [totals(self.patterns[self.inside], mass * s[self.inside]) for s in shifts]

        self.matrix = np.zeros((len(examples), ends[-1]))
        self.matrix[:, 0] = 1
        # These give each pattern's category, for each categorical term. The first is for the
        # intercept, which has a single category.
        self._categorisations = [np.zeros(len(examples), dtype=np.intp)]
        for term, columns in zip(terms, self.columns, strict=True):
            self._fill(columns, term.values[examples], bool(term.categories))
        self.span = ColumnSpace.of(self.matrix.T @ self.matrix)
        self.parameters = self.span.rank
        self._orthonormal = self.matrix @ self.span.basis
        self.degrees_of_freedom = design.degrees_of_freedom(self.inside) + 1 - self.parameters

    def fit(self, link: Link) -> GlmFit | None:
        """Fit the model with this link.

        Returns None if the fit does not converge, as when a covariate separates the results.
        """
        kept = self._finite_patterns(link)
        if not kept.any():
            return None
        span, x = self.span, self._orthonormal
        rows = slice(None) if kept.all() else kept
        if not kept.all():
            span = ColumnSpace.of(self.matrix[kept].T @ self.matrix[kept])
            x = self.matrix @ span.basis
        with np.errstate(all="ignore"):
            solved = _solve(link, x[rows], self.observed[rows], self.mass[rows], self.ages[rows])
        if solved is None:
            return None
        coefficients, information, curve = solved
        fitted, factors = np.zeros((2, len(kept)))
        fitted[rows], factors[rows] = curve.mean, curve.slope_over_variance
        residuals = (self.scores - fitted[self.patterns]) * factors[self.patterns] * self.inside
        meat = self.design.covariance_by_pattern(residuals, self.patterns, x)
        for shift in self._shifts:
            moved = (shift * factors) @ x
            meat += np.outer(moved, moved)
        bread = span.basis @ np.linalg.inv(information)
        return GlmFit(
            span.basis @ coefficients, bread @ meat @ bread.T, self.degrees_of_freedom, span
        )

    def _fill(self, columns: slice, values: Floats, is_categorical: bool) -> None:
        """Write one term's columns of the model matrix, and record its categories.

        A numeric term with at most two distinct values is also recorded as categories.
        """
        if is_categorical:
            categories = values.astype(np.intp)
            self.matrix[np.arange(len(values)), columns.start + categories] = 1
            self._categorisations.append(categories)
            return
        self.matrix[:, columns.start] = values
        is_highest = values == values.max(initial=-np.inf)
        if (is_highest | (values == values.min(initial=np.inf))).all():
            self._categorisations.append(is_highest.astype(np.intp))

    def _finite_patterns(self, link: Link) -> Bools:
        """Return a mask that leaves out the categories whose coefficient is infinite.

        An example is a category with no positives. In the limit it is fitted exactly, so it gives
        no information about the other coefficients.
        """
        kept = np.ones(len(self.mass), dtype=bool)
        while True:
            mass = self.mass * kept
            positive, finite = mass * self.observed, kept.copy()
            for categories in self._categorisations:
                share = totals(categories, positive) / np.maximum(totals(categories, mass), 1e-300)
                finite &= ((share > link.lowest) & (share < link.highest - 1e-12))[categories]
            if (finite == kept).all():
                return kept
            kept = finite


def _patterns(inside: Bools, columns: Sequence[Floats]) -> tuple[Ints, Ints]:
    """Return each row's pattern (0 if it is not ``inside``), and one row of each pattern."""
    rows = np.flatnonzero(inside)
    # Doubling turns ages such as 7.5 into integers, which `numbered` handles without sorting.
    places = [numbered(2 * column[rows])[1] for column in columns] or [0 * rows]
    found = reduce(lambda one, other: crossed(one, other)[2], places)
    patterns = np.zeros(len(inside), dtype=np.intp)
    examples = np.zeros(found.max(initial=-1) + 1, dtype=np.intp)
    patterns[rows], examples[found] = found, rows
    return patterns, examples


def _solve(
    link: Link, x: Floats, observed: Floats, mass: Floats, ages: Floats
) -> tuple[Floats, Floats, LinkValues] | None:
    """Fit the model to orthonormal ``x``, or return None if the fit does not converge.

    Returns the coefficients, the information matrix and the fitted curve.
    """
    level = link.start(mass @ observed / mass.sum(), mass @ ages / mass.sum())
    start = reached = np.full(len(x), level) @ x
    # The search asks for the likelihood at a point, and then for the information there.
    curve = link.at(x @ start, ages)
    # Under separation the information in some direction tends to 0.
    least_information = 1e-13 * np.max(mass * curve.slope * curve.slope_over_variance)

    def quasi_likelihood(coefficients: Floats) -> float:
        nonlocal curve
        if np.abs(x @ (coefficients - reached)).max() > _LONGEST_STEP:
            return -np.inf
        curve = link.at(x @ coefficients, ages)
        return float(mass @ curve.quasi_likelihood(observed))

    def information_and_score(coefficients: Floats) -> tuple[Floats, Floats] | None:
        nonlocal reached
        reached = coefficients
        working_weights = mass * curve.slope_over_variance * curve.slope
        weighted = x * np.sqrt(working_weights)[:, None]
        information = weighted.T @ weighted
        score = x.T @ (mass * curve.slope_over_variance * (observed - curve.mean))
        is_usable = np.isfinite(information).all()
        is_usable = is_usable and np.linalg.eigvalsh(information)[0] > least_information
        return (information, score) if is_usable else None

    found = fisher_scoring(
        start, quasi_likelihood, information_and_score, lambda step, _: abs(x @ step).max() < 1e-8
    )
    if found is None:
        return None
    return found.at + found.step, found.information, curve
