"""The prices that a routing for a box is to follow, from those that the relaxation has found."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from .column_generation import Relaxation
from .lagrangian import Prices
from .multicommodity import Box, Multicommodity

# A typical price is what a demand pays for a full arc, and at least this share of an arc's cost.
LEAST_PRICE = 0.2


class Guide(NamedTuple):
    box: Box
    per_load: Floats
    per_sum: Floats
    per_rejection: float

    @classmethod
    def of(cls, prices: Prices, box: Box) -> "Guide":
        per_rejection = np.nan_to_num(prices.per_rejection(box.rejected - 1), posinf=0)
        return cls(box, prices.per_load, prices.per_sum, per_rejection)

    def insisting(self, factor: float) -> "Guide":
        """With the leading sum so many times less important."""
        per_sum = np.append(self.per_sum[0], factor * self.per_sum[1:])
        return Guide(self.box, factor * self.per_load, per_sum, factor * self.per_rejection)

    def typical_price(self, traffic: Multicommodity) -> float:
        size, priced = traffic.sizes.mean(), self.per_load[self.per_load > 0]
        cost = (self.per_sum @ (traffic.per_use + size * traffic.per_load)).mean()
        return float(max(size * priced.sum() / max(len(priced), 1), LEAST_PRICE * cost) or 1.0)


def nearest_guides(known: Sequence[Prices], boxes: Sequence[Box]) -> list[Guide]:
    """For each box, those of the known prices that bound its cost best."""
    traffic = known[0].traffic
    limits = np.array([traffic.limits(box.level) for box in boxes])
    rejected = np.array([box.rejected - 1 for box in boxes])
    sums = np.array([traffic.most_sums(box) for box in boxes], float)
    bounds = np.nan_to_num([each.least_sums(0, sums, limits, rejected) for each in known], posinf=0)
    return [Guide.of(known[best], box) for best, box in zip(bounds.argmax(axis=0), boxes)]


def guiding_prices(relaxation: Relaxation) -> list[Prices]:
    """Those that put a price on the leading sum, if there is one."""
    if not relaxation.traffic.places:
        return [relaxation.level_prices]
    return [each for each in (relaxation.uncongested, *relaxation.known_prices) if each.per_sum[0]]
