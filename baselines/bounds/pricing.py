"""Every demand's cheapest route at given prices: among all routes within its bounds, or its candidates."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.graph import Graph
from ...core.kernels import kernel
from ...core.shortest_paths import shortest_tree
from ...instances.solution import Route
from ..allowed_routes import AllowedRoutes, length_of
from .lagrangian import Prices
from .multicommodity import Multicommodity


class RouteArcs(NamedTuple):
    """Routes, as an entry for each arc of each."""

    routes: Ints
    arcs: Ints

    @classmethod
    def of(cls, numbers: Ints, routes: Sequence[Route]) -> "RouteArcs":
        hops = np.array([*map(len, routes)], np.int64)
        return cls(np.repeat(numbers, hops), np.fromiter(chain.from_iterable(routes), np.int64))


class PricedArcs(NamedTuple):
    """What an arc costs for a use, and for a unit of load. It is closed to a size above its limit.

    `tolls` has no rows, or what each demand pays for each arc on top.
    """

    per_use: Floats
    per_load: Floats
    limits: Floats
    tolls: Floats = np.zeros((0, 0))

    @classmethod
    def of(cls, traffic: Multicommodity, per_load: Floats, per_sum: Floats, limits: Floats) -> "PricedArcs":
        own = per_load[traffic.problem.pools]
        return cls(per_sum @ traffic.per_use, per_sum @ traffic.per_load + own, limits)

    def lengths(self, size: float | Floats) -> Floats:
        """Without tolls."""
        return np.where(size <= self.limits, self.per_use + size * self.per_load, np.inf)

    def table(self, sizes: Floats) -> Floats:
        """The `lengths`, with a row for each size."""
        return self.lengths(sizes[:, None])


class _PricedDemands(NamedTuple):
    """`ratios` turn a price per use into one per load. Demands of one tier fit on the same arcs."""

    sources: Ints
    targets: Ints
    sizes: Floats
    ratios: Floats
    tiers: Ints


class Pricer:
    def __init__(self, traffic: Multicommodity) -> None:
        self.traffic, problem = traffic, traffic.problem
        self.order = np.lexsort((traffic.sizes, problem.sources))
        self.allowed = AllowedRoutes(problem)
        if traffic.candidates:
            routes = list(chain.from_iterable(traffic.candidates))
            self.owners = np.repeat(np.arange(len(self.order)), [*map(len, traffic.candidates)])
            self.taken = RouteArcs.of(np.arange(len(routes)), routes)

    def at(self, per_load: Floats, per_sum: Floats, limits: Floats) -> tuple[Prices, RouteArcs]:
        """The bound that these prices give, and the routes taken, numbered as their demands."""
        distances, taken = self.cheapest(PricedArcs.of(self.traffic, per_load, per_sum, limits))
        return Prices(self.traffic, per_load, per_sum, limits, distances, self.traffic.sizes), taken

    def cheapest(self, arcs: PricedArcs) -> tuple[Floats, RouteArcs]:
        """What each demand pays at least, and on which route."""
        problem, sizes = self.traffic.problem, self.traffic.sizes
        if self.traffic.candidates:
            return self._among_candidates(arcs)
        tiers, ratios = np.sort(arcs.limits).searchsorted(sizes), arcs.per_use.any() / sizes
        demands = _PricedDemands(problem.sources, problem.targets, sizes, ratios, tiers)
        distances, taken = _among_all_routes(problem.network.graph, arcs, demands, self.order)
        distances *= sizes
        return distances, self._within_bounds(arcs, distances, taken) if problem.route_limits else taken

    def _among_candidates(self, arcs: PricedArcs) -> tuple[Floats, RouteArcs]:
        routes, used = self.taken
        demands = self.owners[routes]
        sizes = self.traffic.sizes[demands]
        lengths = np.where(
            sizes <= arcs.limits[used], arcs.per_use[used] + sizes * arcs.per_load[used], np.inf
        )
        if len(arcs.tolls):
            lengths += arcs.tolls[demands, used]
        totals = np.bincount(routes, lengths, len(self.owners))
        ranked = np.lexsort((totals, self.owners))
        best = ranked[np.diff(self.owners[ranked], prepend=-1) > 0]
        distances = np.full(len(self.order), np.inf)
        distances[self.owners[best]] = totals[best]
        is_taken = np.isin(routes, best)
        return distances, RouteArcs(demands[is_taken], used[is_taken])

    def _within_bounds(self, arcs: PricedArcs, distances: Floats, taken: RouteArcs) -> RouteArcs:
        """Search again for the demands whose cheapest route breaks a bound, and raise their `distances`."""
        problem = self.traffic.problem
        limits, sums = problem.route_limits.limits, np.zeros_like(problem.route_limits.limits)
        np.add.at(sums, taken.routes, problem.route_limits.weights[taken.arcs])
        is_breach = np.asarray((sums > limits).any(axis=1))
        demands, routes = np.flatnonzero(is_breach), []
        for demand in demands.tolist():
            lengths = arcs.lengths(self.traffic.sizes[demand])
            if len(arcs.tolls):
                lengths += arcs.tolls[demand]
            route = self.allowed.shortest(demand, lengths)
            distances[demand] = length_of(route, lengths)
            routes.append(route or ())
        stays = ~is_breach[taken.routes]
        return RouteArcs(*(np.append(a[stays], b) for a, b in zip(taken, RouteArcs.of(demands, routes))))


@kernel
def _among_all_routes(
    graph: Graph, arcs: PricedArcs, demands: _PricedDemands, order: Ints
) -> tuple[Floats, RouteArcs]:
    """Distances for a unit of size. Neighbours in `order` that see the same lengths share one tree."""
    distances = np.empty(len(order))
    routes, used = [], []
    shared, lengths = (-1, 0.0, 0), np.empty(len(arcs.limits))
    for demand in order:
        source, ratio = demands.sources[demand], demands.ratios[demand]
        if len(arcs.tolls) or shared != (source, ratio, demands.tiers[demand]):
            shared, size = (source, ratio, demands.tiers[demand]), demands.sizes[demand]
            for arc in range(len(lengths)):
                toll = arcs.tolls[demand, arc] / size if len(arcs.tolls) else 0.0
                length = ratio * arcs.per_use[arc] + arcs.per_load[arc] + toll
                lengths[arc] = length if size <= arcs.limits[arc] else np.inf
            reach, via = shortest_tree(graph, lengths, source)
        node = demands.targets[demand]
        distances[demand] = reach[node]
        while via[node] >= 0:
            routes.append(demand)
            used.append(via[node])
            node = graph.tails[via[node]]
    return distances, RouteArcs(np.array(routes, np.int64), np.array(used, np.int64))
