"""Where along the front to work on the bound: wherever it lies furthest from the known points."""

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np

from ...core.arrays import Floats
from ...core.clock import Clock
from .column_generation import Relaxation
from .lagrangian import Prices
from .multicommodity import Box
from .surface import MARGIN, drawn_in
from .tolls import TollSearch

# The grid is as fine as so many boxes need.
BOXES = 4096
# Tolls have a cell for each demand and arc. With more, one round is too long and demands are small anyway.
MOST_TOLLS = 500_000
FIRST_ROUNDS, MOST_ROUNDS = 6, 100
# A search leaves this much of the promise of its own cell, and takes less and less from those around.
LEFT, REACH_IN_LEVELS, REACH_IN_OTHERS = 0.15, 0.004, 0.03
# Tolls say little beyond this share of their own level.
NEAR = 0.02


class Tightener:
    """Its `surface` keeps all that the relaxation's prices and the tolls have proven."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, self.traffic = relaxation, relaxation.traffic
        self.surface, self.rng = relaxation.surface(BOXES), np.random.default_rng(0)
        self.search, self._added = TollSearch(relaxation.pricer), set(relaxation.known_prices)
        self.promise = np.ones([*map(len, self.surface.sides)])

    def spread(self, count: int) -> Iterator[Box]:
        """At most so many empty boxes all along the front."""
        self._add_new_prices()
        return self.surface.empty_boxes(count)

    def tighten(self, known: Floats, clock: Clock) -> None:
        """Work until the clock expires, or nothing is left to gain. `known` has a row for each point."""
        self._add_new_prices()
        found, edge = self._found_costs(known)
        widths = [
            np.diff(each := drawn_in(sides), prepend=2 * each[0] - each[:2][-1])
            for sides in self.surface.sides
        ]
        volumes = reduce(np.multiply.outer, [each if each.all() else each + 1 for each in widths])
        while not clock.expired:
            gaps = (np.minimum(found, edge) - np.ceil(self.surface.costs())).clip(min=0)
            worth = (
                gaps * volumes * self.promise * (self.promise > (FIRST_ROUNDS / MOST_ROUNDS) ** 2)
            ).cumsum()
            if not worth[-1] > 0:
                return
            place = worth.searchsorted(worth[-1] * (1 - self.rng.random()))
            cell = [*map(int, np.unravel_index(place, gaps.shape))]
            self._work_at(cell, bool(np.isinf(found.flat[place])), clock)

    def _work_at(self, cell: list[int], is_vacant: bool, clock: Clock) -> None:
        traffic, box = self.traffic, self.surface.box(cell, self.traffic.top.cost)
        start, per_rejection = self._start(box, is_vacant, clock)
        self._add_new_prices()
        rounds = int(FIRST_ROUNDS / math.sqrt(self.promise[tuple(cell)]))
        if len(traffic.sizes) * len(traffic.capacities) <= MOST_TOLLS and (
            tolls := self.search.tolls_from(start, per_rejection, rounds, clock)
        ):
            levels = self.surface.sides[-1].clip(max=traffic.full)
            near = levels[cell[-1]] * np.array([1 - NEAR, 1 + NEAR])
            self.surface.add(
                tolls, slice(levels.searchsorted(near[0]), levels.searchsorted(near[1], "right"))
            )
        reaches = [REACH_IN_OTHERS] * (len(cell) - 1) + [REACH_IN_LEVELS]
        nearness = (
            np.exp(-abs(np.arange(size) - place) / (reach * size))
            for place, size, reach in zip(cell, self.promise.shape, reaches)
        )
        self.promise *= LEFT ** reduce(np.multiply.outer, nearness)

    def _start(self, box: Box, is_vacant: bool, clock: Clock) -> tuple[Prices, float]:
        """The relaxation's prices, also for a rejection. Where no point is known, there may well be none."""
        traffic, relaxation = self.traffic, self.relaxation
        if is_vacant and traffic.count_place is not None and self.rng.random() < 1 / 2:
            relaxation.least_rejected(box.level, clock)
            if prices := relaxation.admission_prices(box.level):
                return prices, 1.0
        prices = relaxation.least_cost(box, clock)[1] if traffic.places else relaxation.level_prices
        prices = relaxation.pricer.at(prices.per_load, prices.per_sum, traffic.limits(box.level))[0]
        return prices, prices.per_rejection(box.rejected - 1) if box.rejected > 1 else math.inf

    def _add_new_prices(self) -> None:
        known = self.relaxation.known_prices
        for prices in known:
            if prices not in self._added:
                self.surface.add(prices)
        self._added = set(known)

    def _found_costs(self, known: Floats) -> tuple[Floats, float]:
        """The least cost known in each cell, and the cost beyond which a bound counts for nothing."""
        traffic, found = self.traffic, np.full(self.promise.shape, np.inf)
        zeros = np.zeros(len(known))
        places = [*(traffic.places or [None]), traffic.count_place, traffic.level_place]
        costs, *others = (zeros if place is None else known[:, place] for place in places)
        cells = (
            sides.searchsorted(values, "right").clip(max=len(sides) - 1)
            for sides, values in zip(self.surface.sides, others)
        )
        np.minimum.at(found, tuple(cells), costs)
        for axis in range(found.ndim):
            np.minimum.accumulate(found, axis, out=found)
        if not traffic.places or not len(known):
            return found, float(traffic.top.cost)
        return found, costs.max() + MARGIN * (costs.max() - self.surface.costs().min())
