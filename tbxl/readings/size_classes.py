"""Convert readings that may be in classes to the sizes and counts that the methods take."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.core.design import head_counts
from tbxl.core.limits import Estimate
from tbxl.inputs.values.measures import require_millimetres
from tbxl.inputs.values.results import open_start
from tbxl.readings.frequencies import Readings
from tbxl.readings.mirror import mirror_prevalence, reaction_mode
from tbxl.typing import Bools, Floats


@dataclass(frozen=True)
class Distribution:
    """A frequency distribution whose rows are single sizes or classes of sizes.

    A class of 2 mm is split evenly between its two sizes. A class that starts at 0 mm is counted as
    non-reactors.
    """

    middles: Floats
    widths: Floats
    counts: Floats

    @classmethod
    def of(
        cls, sizes: ArrayLike, counts: ArrayLike | None, widths: Floats | None = None
    ) -> "Distribution":
        """Check the sizes and counts, and return their distribution.

        Where ``widths`` is above 0, a size is the middle of a class, or the start of an open class.
        """
        middles, people = check.columns(
            sizes=check.floats(sizes, "sizes"), counts=head_counts(counts)
        )
        require_millimetres(middles, people, "sizes")
        check.sizes(sizes, "sizes")
        widths = np.zeros(len(middles)) if widths is None else widths
        found = cls(middles, widths, people)
        if counts is not None and widths.any():
            found._refuse_overlap()
        return found

    @property
    def open_from(self) -> float | None:
        """The start of an open last class such as "30+", or None."""
        return open_start(self.middles, self.widths)

    def for_cutoff(self, cutoff: float) -> tuple[Floats, Floats]:
        """Return the sizes and counts. Raise `InputError` if the cut-off divides a wide class."""
        starts = self._starts
        cut = (self.widths > 2) & (starts < cutoff) & (cutoff < starts + self.widths)
        self._require(~cut, f"the cut-off of {cutoff:g} mm falls inside this class. Split it.")
        return self._shared()

    def fine(self) -> tuple[Floats, Floats]:
        """Return the sizes and counts for a method that needs the shape of the distribution.

        Raise `InputError` if a class is too wide to show that shape.
        """
        wide = (
            (self.widths > 2) & np.isfinite(self.widths) & ~(self._from_zero & (self.widths <= 5))
        )
        self._require(~wide, "this method needs sizes in mm, or classes of 2 mm.")
        return self._shared()

    def mode(self, given: float | None = None, smallest: float = 10) -> float:
        """Return the ``given`` mode after checking it, or else estimate the mode."""
        sizes, counts = self.fine()
        if given is None:
            return reaction_mode(sizes, counts, smallest, self.open_from)
        check.below_open_class(given, self.open_from, "mode")
        return given

    def mirrored_people(self, mode: float | None, design_effect: float, level: float) -> Estimate:
        """Estimate the number infected by the mirror-image method, with its confidence interval."""
        sizes, counts = self.fine()
        known = None if mode is None else self.mode(mode)
        prevalence = mirror_prevalence(sizes, counts, known, design_effect, level, self.open_from)
        return prevalence.times(Readings.of(sizes, counts).tested)

    @property
    def _starts(self) -> Floats:
        closed = (self.widths > 0) & np.isfinite(self.widths)
        return np.where(closed, self.middles - (self.widths - 1) / 2, self.middles)

    def _refuse_overlap(self) -> None:
        """Raise `InputError` if a class overlaps another row.

        A subtotal such as "10+" would count its people twice. "<5" beside a row for 0 is allowed.
        """
        starts, widths = self._starts, self.widths
        filled = (self.counts > 0) & (self.middles > 0)
        for start, width in set(zip(starts[widths > 0], widths[widths > 0], strict=True)):
            own = (starts == start) & (widths == width)
            if (filled & ~own & (starts >= start) & (starts <= start + width - 1)).any():
                self._require(
                    ~own, "this class overlaps another row. If it is a subtotal, clear it."
                )

    @property
    def _from_zero(self) -> Bools:
        return np.equal(2 * self.middles + 1, self.widths)

    def _shared(self) -> tuple[Floats, Floats]:
        """Return the sizes and counts, with each 2 mm class split between its two sizes."""
        sizes = np.where(self._from_zero, 0, self.middles)
        halved = (self.widths == 2) & ~self._from_zero
        if not halved.any():
            return sizes, self.counts
        counts = self.counts / (1 + halved)
        return np.r_[sizes - 0.5 * halved, sizes[halved] + 0.5], np.r_[counts, counts[halved]]

    def _require(self, ok: Bools, wanted: str) -> None:
        check.require(ok | (self.counts == 0), "sizes", self.middles, wanted)
