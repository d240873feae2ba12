"""The utilisation of the fullest arc: as a float for the search, and exactly for its result."""

from fractions import Fraction

import numpy as np

from ...core.arrays import Ints
from ...core.kernels import no_alloc


@no_alloc
def utilisation(loads: Ints, capacities: Ints) -> float:
    # As integers, the bits of floats that are not negative keep their order, and their maximum is vectorised.
    fullest = np.int64(0)
    for arc in range(len(capacities)):
        fullest = max(fullest, np.float64(loads[arc] / max(capacities[arc], 1)).view(np.int64))
    return np.int64(fullest).view(np.float64)


def exact_utilisation(loads: Ints, capacities: Ints) -> Fraction:
    divisors = capacities.clip(min=1)
    shares = loads[: len(capacities)] / divisors
    # Division rounds in order, so the fullest arc is among those whose floats tie at the top.
    tied = (shares == shares.max(initial=0)).nonzero()[0]
    pairs = set(zip(loads[tied].tolist(), divisors[tied].tolist()))
    return max((Fraction(*pair) for pair in pairs), default=Fraction(0))
