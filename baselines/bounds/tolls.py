"""A bound that keeps demands whole: each pays a toll of its own for each arc.

An arc takes in no more than its best 0-1 knapsack of tolls, which is less than if it could carry a part
of a demand. Any tolls of 0 or more give a true bound. The subgradient method looks for good ones: a toll
rises where a demand takes an arc whose knapsack leaves it out, and falls where it is packed but stays away.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core.arrays import Floats, Ints
from ...core.clock import Clock
from ...core.graph import Graph, reverse
from ...core.kernels import kernel, no_alloc
from ...core.shortest_paths import shortest_tree
from .knapsack import MOST_TRIED, Items, Packings, pack_all
from .lagrangian import Prices, rounding
from .multicommodity import Multicommodity
from .pricing import PricedArcs, Pricer
from .recent_routes import RecentRoutes, RouteTable

STEPS_PER_ROUND = 20
# The first step, as a share of a toll, is so many times the share of an arc that a demand takes.
STEP_PER_SHARE, LARGEST_STEP = 2.5, 0.4
# The part of a step's direction that is the latest subgradient.
FRESHNESS = 0.2


class Weights:
    """Sizes and limits as integers that floats hold, rounded so that what fits still does."""

    def __init__(self, traffic: Multicommodity) -> None:
        self.unit = 2.0 ** max(math.frexp(traffic.sizes.sum())[1] - 52, 0)
        self.sizes = (traffic.sizes // self.unit).astype(np.int64)

    def within(self, limits: Floats) -> Ints:
        return (limits * (1 + rounding(0)) / self.unit).clip(max=2.0**53).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Tolls(Prices):
    """The `distances` hold the tolls, which are the values of `items`. There is no price `per_load`."""

    items: Items
    weights: Weights

    def offered(self, sums: ArrayLike, limits: Floats) -> Floats:
        capacities, packings = self.weights.within(np.atleast_2d(limits)), Packings.empty()
        taken = np.reshape([pack_all(self.items, each, packings) for each in capacities], limits.shape[:-1])
        # While items are tried, a packing can be worth as many times the best that fits.
        error = self.error + rounding(2 * MOST_TRIED**2)
        return np.asarray(super().offered(sums, limits) + taken * (1 + error))


class _Moves(NamedTuple):
    """The item that a demand is on each arc, and each item's step and direction."""

    item_of: Ints
    paces: Floats
    trends: Floats


class TollSearch:
    """Steps are taken on the routes known. After each round of them, all routes are searched."""

    def __init__(self, pricer: Pricer) -> None:
        self.pricer, self.traffic = pricer, pricer.traffic
        self.weights, self.known = Weights(self.traffic), RecentRoutes(self.traffic)

    def tolls_from(self, start: Prices, per_rejection: float, rounds: int, clock: Clock) -> Tolls | None:
        """The best found within the limits of some prices, at this price for a rejection."""
        traffic, limits, unrouted = self.traffic, start.limits, start.forfeits + per_rejection
        if not start.per_load.any() or np.isinf(np.minimum(start.distances, unrouted)).any():
            return None
        untolled = PricedArcs.of(traffic, 0 * start.per_load, start.per_sum, limits)
        tolls, capacities = self._first_tolls(start, unrouted), self.weights.within(limits)
        trends, packings, pools = np.zeros_like(tolls), Packings.empty(), traffic.problem.pools
        (paces, steps), best, most = self._paces(start, rounds), None, -math.inf
        self.known.price(untolled)
        cheapest = self.pricer.cheapest(untolled._replace(tolls=tolls.take(pools, axis=1)))
        paid = self.known.least_paid(tolls)
        for some_steps in steps.reshape(rounds, -1):
            if clock.expired:
                break
            self.known.add(cheapest[1], cheapest[0] * (1 + start.error) < np.minimum(paid, unrouted))
            items, item_of, cells = self._items(tolls, self.known.uses() | (tolls > 0))
            moves = _Moves(item_of, paces[cells], trends[cells])
            _ascend(self.known.table, unrouted, items, moves, capacities, some_steps, packings, paid)
            tolls[cells], trends[cells] = items.values, moves.trends
            cheapest = self.pricer.cheapest(untolled._replace(tolls=tolls.take(pools, axis=1)))
            if (
                bound := np.minimum(cheapest[0], unrouted).sum() - pack_all(items, capacities, packings)
            ) > most:
                prices = traffic, 0 * start.per_load, start.per_sum, limits, cheapest[0], traffic.sizes
                best, most = Tolls(*prices, items, self.weights), bound
        return best

    def _first_tolls(self, start: Prices, unrouted: Floats) -> Floats:
        """A demand's size at the arc's price, less half of what it would lose by taking the arc."""
        traffic, problem, graph = self.traffic, self.traffic.problem, self.traffic.problem.network.graph
        arcs = PricedArcs.of(traffic, start.per_load, start.per_sum, start.limits)
        through = _through(graph, reverse(graph), arcs.table(traffic.sizes), problem.sources, problem.targets)
        np.minimum.at(through.T, problem.pools, through.T.copy())
        lost = (through - np.minimum(start.distances, unrouted)[:, None]).clip(min=0)
        return np.asarray((np.outer(traffic.sizes, start.per_load) - lost / 2).clip(min=0))

    def _paces(self, start: Prices, rounds: int) -> tuple[Floats, Floats]:
        """Each toll's unit, which is halfway between its own and a typical one, and the steps in it."""
        sizes, is_priced = self.traffic.sizes, start.per_load > 0
        units = np.outer(
            np.sqrt(sizes * sizes.mean()), (start.per_load + start.per_load[is_priced].mean()) / 2
        )
        first = min(STEP_PER_SHARE * sizes.mean() / max(start.limits[is_priced].mean(), 1), LARGEST_STEP)
        return units, first * np.linspace(1, 0, rounds * STEPS_PER_ROUND, endpoint=False) ** 2

    def _items(self, tolls: Floats, is_item: NDArray[np.bool_]) -> tuple[Items, Ints, tuple[Ints, Ints]]:
        """The knapsacks, with each cell's item and each item's cell."""
        pools, demands = np.nonzero(is_item.T)
        item_of = np.empty(tolls.shape, np.int64)
        item_of[demands, pools] = np.arange(len(demands))
        starts = pools.searchsorted(np.arange(tolls.shape[1] + 1))
        return Items.of(starts, self.weights.sizes[demands], tolls[demands, pools]), item_of, (demands, pools)


@kernel
def _through(graph: Graph, backward: Graph, lengths: Floats, sources: Ints, targets: Ints) -> Floats:
    """Overwrites each demand's row of lengths with those of its shortest ways through each arc."""
    for demand in range(len(lengths)):
        before = shortest_tree(graph, lengths[demand], sources[demand])[0]
        after = shortest_tree(backward, lengths[demand], targets[demand])[0]
        for arc in range(lengths.shape[1]):
            lengths[demand, arc] += before[graph.tails[arc]] + after[graph.heads[arc]]
    return lengths


@no_alloc
def _ascend(
    known: RouteTable,
    unrouted: Floats,
    items: Items,
    moves: _Moves,
    capacities: Ints,
    steps: Floats,
    packings: Packings,
    paid: Floats,
) -> None:
    """Change the items' values step by step. `paid` gets what each demand pays in the end."""
    pools, tolls, (item_of, paces, trends) = known.pools, items.values, moves
    for number in range(len(steps) + 1):
        for demand in range(len(pools)):
            least, best = unrouted[demand], -1
            for slot in range(pools.shape[1]):
                length, hop = known.lengths[demand, slot], 0
                while length < least and pools[demand, slot, hop] >= 0:
                    length, hop = length + tolls[item_of[demand, pools[demand, slot, hop]]], hop + 1
                if length < least:
                    least, best = length, slot
            paid[demand], hop = least, 0
            while best >= 0 and number < len(steps) and pools[demand, best, hop] >= 0:
                trends[item_of[demand, pools[demand, best, hop]]] += FRESHNESS
                known.idle[demand, best], hop = 0, hop + 1
        if number < len(steps):
            pack_all(items, capacities, packings)
            for item in range(len(tolls)):
                trend = trends[item] - FRESHNESS * items.is_packed[item]
                tolls[item] = max(tolls[item] + steps[number] * paces[item] * trend, 0.0)
                trends[item] = (1 - FRESHNESS) * trend
