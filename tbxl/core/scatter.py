"""How far counts lie from a fitted model, and what that does to its limits."""

from dataclasses import dataclass

import numpy as np

from tbxl.core.limits import normal_quantile
from tbxl.typing import Floats

SIGNIFICANT = 0.05


@dataclass(frozen=True)
class Scatter:
    """Pearson's chi-squared, and the degrees of freedom that the fit leaves ``spare``."""

    pearson: float
    spare: int

    @classmethod
    def of(cls, observed: Floats, fitted: Floats, sizes: Floats, parameters: int) -> "Scatter":
        """Σ n·(observed - fitted)² / (fitted·(1 - fitted)), over prevalences."""
        with np.errstate(all="ignore"):
            terms = sizes * (observed - fitted) ** 2 / (fitted * (1 - fitted))
        return cls(float(np.nansum(terms)), len(observed) - parameters)

    @property
    def dispersion(self) -> float:
        """About 1 where chance alone scatters the counts."""
        return self.pearson / self.spare if self.spare > 0 else np.nan

    @property
    def p_value(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.spare, self.pearson)) if self.spare > 0 else np.nan

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANT

    def reach(self, level: float) -> float:
        """The number of binomial standard errors from an estimate to its limit.

        It is z, times the root of the dispersion where that is above 1. Where the scatter is
        significant, t replaces z, since the dispersion is then itself an estimate.
        """
        from scipy.special import stdtrit

        quantile = normal_quantile(level)
        if self.is_significant:
            quantile = float(stdtrit(self.spare, 0.5 + level / 2))
        return quantile * float(np.sqrt(np.fmax(self.dispersion, 1)))
