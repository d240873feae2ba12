"""The few routes of each demand that were lately its cheapest, on which subgradient steps are quick."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats, Ints
from .multicommodity import Multicommodity
from .pricing import PricedArcs, RouteArcs

ROUTES_KEPT = 8


class RouteTable(NamedTuple):
    """For each demand and slot: a route's pools and then -1, its length, and its rounds out of use."""

    pools: Ints
    lengths: Floats
    idle: Ints


class RecentRoutes:
    def __init__(self, traffic: Multicommodity) -> None:
        self.traffic, shape = traffic, (len(traffic.sizes), ROUTES_KEPT)
        self.arcs, self.idle = np.full((*shape, 1), -1), np.ones(shape, np.int64)
        self.pools, self.lengths = self.arcs.copy(), np.full(shape, np.inf)
        self._demands = np.arange(len(traffic.sizes))[:, None, None]

    @property
    def table(self) -> RouteTable:
        return RouteTable(self.pools, self.lengths, self.idle)

    def price(self, arcs: PricedArcs) -> None:
        self._arc_lengths = arcs.table(self.traffic.sizes)
        self.lengths = np.where(self.arcs[..., 0] >= 0, self._sums(self._arc_lengths, self.arcs), np.inf)

    def least_paid(self, tolls: Floats) -> Floats:
        return np.asarray((self.lengths + self._sums(tolls, self.pools)).min(axis=1))

    def uses(self) -> NDArray[np.bool_]:
        """For each demand and pool, whether it has a route there."""
        is_used = np.zeros((len(self.pools), len(self.traffic.capacities) + 1), bool)
        is_used[self._demands, self.pools] = True
        return is_used[:, :-1]

    def add(self, taken: RouteArcs, is_new: NDArray[np.bool_]) -> None:
        """Begin a round. Each new route takes the slot that has been idle longest."""
        kept = np.flatnonzero(is_new[taken.routes])
        kept = kept[taken.routes[kept].argsort()]
        demands, arcs = taken.routes[kept], taken.arcs[kept]
        hops = np.arange(len(demands)) - demands.searchsorted(demands)
        if (more := hops.max(initial=0) + 2 - self.arcs.shape[2]) > 0:
            self.arcs, self.pools = (
                np.pad(each, ((0, 0), (0, 0), (0, more)), constant_values=-1)
                for each in (self.arcs, self.pools)
            )
        slots = self.idle.argmax(axis=1)
        new, entries = (is_new, slots[is_new]), (demands, slots[demands], hops)
        self.idle += 1
        self.arcs[new], self.pools[new], self.idle[new] = -1, -1, 0
        self.arcs[entries], self.pools[entries] = arcs, self.traffic.problem.pools[arcs]
        self.lengths[new] = np.bincount(demands, self._arc_lengths[demands, arcs], len(is_new))[is_new]

    def _sums(self, values: Floats, places: Ints) -> Floats:
        return np.asarray(values[self._demands, places].sum(axis=2, where=places >= 0))
