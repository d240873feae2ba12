"""The prices that a routing for a box is to follow, from those that the relaxation has found."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats
from ...bounds.column_generation import Relaxation
from ...bounds.multicommodity import Box

# Where few rejections are all that counts, one is worth so many typical routes.
REJECTION_IN_ROUTES = 10
# The prices of further objectives are drawn around the relaxation's, which are few, and often tie.
SPREAD = 0.1


class Guide(NamedTuple):
    box: Box
    per_load: Floats
    per_sum: Floats
    per_rejection: float


class Guides:
    """What a relaxation knows at one moment, so that another thread can go on with it."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.traffic, self.free = relaxation.traffic, relaxation.uncongested
        known = [self.free, *relaxation.known_prices]
        self.costing = [each for each in known if each.per_sum[0]]
        if not self.traffic.places:
            self.costing = [relaxation.level_prices]
        self.admitting = [each for each in known if each.per_load.any() and not each.per_sum.any()]

    def cheapest(self, boxes: Sequence[Box], rng: np.random.Generator) -> list[Guide]:
        """For each box, the known prices that bound its cost best."""
        traffic = self.traffic
        limits = np.array([traffic.limits(box.level) for box in boxes])
        rejected = np.array([box.rejected - 1 for box in boxes])
        sums = np.array([traffic.most_sums(box) for box in boxes], float)
        bounds = np.nan_to_num(
            [each.least_sums(0, sums, limits, rejected) for each in self.costing], posinf=0
        )
        best = (self.costing[place] for place in bounds.argmax(axis=0))
        guides = []
        for box, prices in zip(boxes, best):
            noise = rng.lognormal(0, SPREAD, len(prices.per_sum))
            per_rejection = np.nan_to_num(prices.per_rejection(box.rejected - 1), posinf=0) * noise[0]
            guides.append(
                Guide(box, prices.per_load, prices.per_sum * np.append(1, noise[1:]), per_rejection)
            )
        return guides

    def admitting_most(self, guide: Guide) -> Guide:
        """For the same level, with as few rejections as can be."""
        if not self.admitting:
            return guide
        limits = self.traffic.limits(guide.box.level)
        prices = min(self.admitting, key=lambda each: abs(each.limits - limits).sum())
        worth = REJECTION_IN_ROUTES * self.free.distances.mean(where=self.free.distances < np.inf) or 1.0
        return Guide(guide.box, worth * prices.per_load, self.free.per_sum, worth)
