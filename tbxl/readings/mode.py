"""The mode of the reactions of the infected."""

from numpy.typing import ArrayLike

from tbxl import checks as check
from tbxl.readings.frequencies import Readings
from tbxl.readings.sample import Sample
from tbxl.readings.verdicts import Reactions


def reaction_mode(
    sizes: ArrayLike,
    counts: ArrayLike | None = None,
    smallest: float = 10,
    open_from: float | None = None,
) -> float:
    """The mode of the infected's reactions, to the nearest 0.5 mm.

    It is the peak of the smoothed distribution, without the zeros or the spikes at multiples of 5.
    Where no peak stands clear of chance, or a sound mixture contradicts the peak, it is the median
    of that mixture's infected.

    Parameters
    ----------
    sizes : array_like
        Reactions in mm. A missing one is left out.
    counts : array_like, optional
        The people at each size. Without it, each is one person.
    smallest : float
        The smallest size that the mode may have.
    open_from : float, optional
        The start of a last class such as "25+", which hides the shape.

    Returns
    -------
    float

    Raises
    ------
    InputError
        If there is neither a peak nor a sound mixture.

    Examples
    --------
    >>> reaction_mode([0, 15, 16, 17, 18, 19], [900, 5, 20, 30, 20, 5])
    17.0
    """
    check.sizes(smallest, "smallest")
    return Reactions(Sample.of(Readings.of(sizes, counts), open_from)).mode(smallest)
