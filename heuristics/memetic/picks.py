"""Random picks for ejection chains. Each needs there to be something to pick."""

import numpy as np

from ...core.arrays import Ints
from ...core.kernels import no_alloc_inlined
from ..rng import Rng, below, uniform
from .loading import FEWEST_ROUTED, MOST_ROUTED, ROUTED, DemandCosts, Loading
from .route_table import RouteTable

# Where more demands may be routed: the share of the chains that begin by admitting one.
ADMITTING = 0.3


@no_alloc_inlined
def overloaded_arc(spare: Ints, stream: Rng) -> int:
    while True:
        arc = below(stream, len(spare))
        if spare[arc] < 0:
            return arc


@no_alloc_inlined
def crowded_arc(loading: Loading, length: int, stream: Rng) -> int:
    """An overloaded arc on the routes that the chain has made, or -1."""
    chosen, seen = -1, 0
    for link in range(length):
        demand = loading.moved[link]
        for hop in range(1, loading.routes[demand, 0] + 1):
            if loading.spare[loading.routes[demand, hop]] < 0:
                seen += 1
                if uniform(stream) * seen < 1:
                    chosen = loading.routes[demand, hop]
    return chosen


@no_alloc_inlined
def user_of(routes: RouteTable, arc: int, twin: int, stream: Rng) -> int:
    while True:
        demand = below(stream, len(routes))
        for hop in range(1, routes[demand, 0] + 1):
            if routes[demand, hop] == arc or routes[demand, hop] == twin:
                return demand


@no_alloc_inlined
def mover(traffic: DemandCosts, loading: Loading, stream: Rng) -> int:
    """A demand to admit, or a routed one: most often one that has a cheaper route."""
    routes, routed = loading.routes, loading.totals[ROUTED]
    if routed < loading.totals[MOST_ROUTED] and (routed == 0 or uniform(stream) < ADMITTING):
        return deserving(traffic, loading, stream)
    while True:
        demand, cost = below(stream, len(routes)), 0
        for hop in range(1, routes[demand, 0] + 1):
            cost += traffic.costs[routes[demand, hop]]
        if routes[demand, 0] and (cost > traffic.least[demand] or uniform(stream) < 0.2):
            return demand


@no_alloc_inlined
def deserving(traffic: DemandCosts, loading: Loading, stream: Rng) -> int:
    """The cheapest among a few demands that have no route: for its size, where rejected volume counts."""
    by_volume = loading.totals[FEWEST_ROUTED] < loading.totals[MOST_ROUTED]
    chosen, least, draws = -1, np.inf, 1 + below(stream, 4)
    while draws:
        demand = below(stream, len(loading.routes))
        if loading.routes[demand, 0] == 0 and traffic.least[demand] < np.inf:
            draws -= 1
            cost = traffic.least[demand] * traffic.weights[demand]
            cost /= traffic.sizes[demand] if by_volume else 1
            if cost < least:
                chosen, least = demand, cost
    return chosen
