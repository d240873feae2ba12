"""Onety et al., section 3: a route for each request (level 1) and the order of admission (level 2).

A genome is its last score, which the crossover of level 1 consults; then the order; then the routes.
"""

from typing import NamedTuple

import numpy as np

from ....core.arrays import Floats, Ints
from ....core.dominance_kernels import dominates
from ....core.kernels import inlined, no_alloc, no_alloc_inlined
from ....core.primitives import copy, fill, unsigned
from ...ga.loop import Family, GaRun, evolve
from ...ga.permutations import partially_mapped_crossover, random_permutation, swap_mutation
from ...ga.tariff import Tariff
from ...ga.utilisation import utilisation
from ...rng import Rng, below, two_below, uniform
from ...routes import is_same_route, steps_of
from .route_operators import RequestRouter, cheapest_route, draw_costs, route_crossover, sub_route_mutation


class Rates(NamedTuple):
    """`levels` take turns, `switch_every` generations each. `pmx` is PMX's share of level 2's crossovers."""

    levels: Ints
    switch_every: int = 1
    crossover: float = 0.0
    crosses_all_requests: bool = False
    pmx: float = 0.0
    mutation: float = 0.0


class Routing(NamedTuple):
    """How new routes are drawn: the least cost of a link, for first routes and for a mutation's sub-route."""

    least_first_cost: int
    least_sub_route_cost: int
    on_bandwidth_left: bool


class TwoLevels(NamedTuple):
    """A request's route must keep each column of `bounded` within its `limits`.

    Each route has `room` places. `loads`, `admitted` and `at` are scratch space.
    """

    router: RequestRouter
    sources: Ints
    targets: Ints
    sizes: Ints
    capacities: Ints
    most_loads: Ints
    pools: Ints
    bounded: Ints
    limits: Ints
    tariff: Tariff
    max_rejected: int
    room: int
    rates: Rates
    routing: Routing
    loads: Ints
    admitted: Ints
    at: Ints


@inlined
def order_of(encoding: TwoLevels, genome: Ints) -> Ints:
    start = len(encoding.tariff.costs)
    return genome[start : start + len(encoding.sizes)]


@inlined
def route_of(encoding: TwoLevels, genome: Ints, request: int) -> Ints:
    start = len(encoding.tariff.costs) + len(encoding.sizes) + request * encoding.room
    return genome[start : start + encoding.room]


@no_alloc
def level_1_crossover(encoding: TwoLevels, own: Ints, other: Ints, child: Ints, rng: Rng) -> None:
    """Section 3.4: a parent that dominates the other is passed on whole; otherwise routes are crossed."""
    scored = len(encoding.tariff.costs)
    if dominates(other[:scored], own[:scored]):
        copy(other, child)
    elif not dominates(own[:scored], other[:scored]):
        count, only = len(encoding.sizes), below(rng, len(encoding.sizes))
        start, end = (0, count) if encoding.rates.crosses_all_requests else (only, only + 1)
        for request in range(start, end):
            first, second = route_of(encoding, own, request), route_of(encoding, other, request)
            if not is_same_route(first, second):
                crossed = route_of(encoding, child, request)
                route_crossover(encoding.router, steps_of(first), steps_of(second), crossed, rng)


@no_alloc
def route_swap(encoding: TwoLevels, family: Family, rng: Rng) -> None:
    """Figure 5."""
    request = below(rng, len(encoding.sizes))
    _inherit_route(encoding, family.father, request, family.daughter)
    _inherit_route(encoding, family.mother, request, family.son)


@no_alloc
def pmx_of_requests(encoding: TwoLevels, own: Ints, other: Ints, start: int, end: int, child: Ints) -> None:
    """Figure 6. The requests of the exchanged section bring their routes along."""
    order, others = order_of(encoding, own), order_of(encoding, other)
    partially_mapped_crossover(order, others, start, end, order_of(encoding, child), encoding.at)
    for request in others[start:end]:
        _inherit_route(encoding, other, request, child)


@no_alloc
def _inherit_route(encoding: TwoLevels, parent: Ints, request: int, child: Ints) -> None:
    copy(route_of(encoding, parent, request), route_of(encoding, child, request))


@no_alloc
def mutate(encoding: TwoLevels, genome: Ints, level: int, backward: bool, rng: Rng) -> None:
    if level == 1:
        route = route_of(encoding, genome, below(rng, len(encoding.sizes)))
        sub_route_mutation(encoding.router, route, encoding.routing.least_sub_route_cost, backward, rng)
    else:
        swap_mutation(order_of(encoding, genome), rng)


@no_alloc
def sample(encoding: TwoLevels, genome: Ints, rng: Rng) -> None:
    """Section 3.3: a random order, and routes by Dijkstra's algorithm under random costs."""
    order, reserves = order_of(encoding, genome), encoding.routing.on_bandwidth_left
    random_permutation(order, rng)
    fill(encoding.loads, 0)
    for place in range(len(order)):
        request = order[place] if reserves else place
        route = route_of(encoding, genome, request)
        # A request that finds no room still needs a route: in another order it may come in time.
        if not (reserves and _reserve_route(encoding, request, route, rng)):
            draw_costs(encoding.router, encoding.routing.least_first_cost, rng)
            cheapest_route(encoding.router, encoding.sources[request], encoding.targets[request], route)


@no_alloc
def _reserve_route(encoding: TwoLevels, request: int, route: Ints, rng: Rng) -> bool:
    """Route a request over the arcs that have room for it, if it can be, and add it to their loads."""
    router, loads, size = encoding.router, encoding.loads, encoding.sizes[request]
    draw_costs(router, encoding.routing.least_first_cost, rng)
    for arc in range(len(loads)):
        if loads[encoding.pools[arc]] + size > encoding.most_loads[arc]:
            router.costs[arc] = -1
    cheapest_route(router, encoding.sources[request], encoding.targets[request], route)
    return _admit(encoding, request, steps_of(route))


@inlined
def _total(weights: Ints, arcs: Ints) -> int:
    total = 0
    for arc in arcs:
        total += weights[arc]
    return total


@no_alloc_inlined
def _admit(encoding: TwoLevels, request: int, arcs: Ints) -> bool:
    loads, size, fits = encoding.loads, encoding.sizes[request], len(arcs) > 0
    for arc in arcs:
        fits &= loads[encoding.pools[unsigned(arc)]] + size <= encoding.most_loads[unsigned(arc)]
    for bound in range(encoding.limits.shape[1]):
        fits &= _total(encoding.bounded[:, bound], arcs) <= encoding.limits[request, bound]
    if fits:
        for arc in arcs:
            loads[encoding.pools[unsigned(arc)]] += size
    return fits


@no_alloc
def mate(encoding: TwoLevels, family: Family, rng: Rng) -> None:
    rates, (mother, father, daughter, son, generation) = encoding.rates, family
    level = rates.levels[generation // rates.switch_every % len(rates.levels)]
    if uniform(rng) < rates.crossover:
        if level == 1:
            level_1_crossover(encoding, mother, father, daughter, rng)
            level_1_crossover(encoding, father, mother, son, rng)
        elif uniform(rng) < rates.pmx:
            start, end = two_below(rng, len(encoding.sizes) + 1)
            pmx_of_requests(encoding, mother, father, start, end, daughter)
            pmx_of_requests(encoding, father, mother, start, end, son)
        else:
            route_swap(encoding, family, rng)
    for child, backward in ((daughter, False), (son, True)):
        if uniform(rng) < rates.mutation:
            mutate(encoding, child, level, backward, rng)


@no_alloc
def evaluate(encoding: TwoLevels, genome: Ints, score: Floats) -> float:
    """Admit the requests in their order, each if it fits on its route.

    Leaves `loads` set, and in `admitted` each request's hops, which are 0 if it is rejected.
    """
    tariff, sums, rejected = encoding.tariff, genome[: len(score)], 0
    fill(encoding.loads, 0)
    for request in order_of(encoding, genome):
        arcs = steps_of(route_of(encoding, genome, request))
        fits = _admit(encoding, request, arcs)
        encoding.admitted[request] = fits * len(arcs)
        rejected += not fits
    for objective in range(len(sums)):
        if objective != tariff.level:
            score[objective] = sums[objective] = _sum_of(encoding, genome, objective)
    if tariff.level >= 0:
        score[tariff.level] = utilisation(encoding.loads, encoding.capacities)
        # As integers, the bits of floats that are not negative keep their order.
        sums[tariff.level] = np.float64(score[tariff.level]).view(np.int64)
    return float(max(rejected - encoding.max_rejected, 0))


@no_alloc_inlined
def _sum_of(encoding: TwoLevels, genome: Ints, objective: int) -> int:
    tariff, admitted, total = encoding.tariff, encoding.admitted, 0
    weights, forfeits = tariff.weights[objective], tariff.forfeits[objective]
    per_hop = tariff.per_hop[objective]
    for request in range(len(admitted)):
        hops = admitted[request]
        total += weights[request] * hops * max(per_hop, 0) if hops else forfeits[request]
    # Apart, so that the loop above is vectorised.
    for request in range(len(admitted) if per_hop < 0 else 0):
        if admitted[request]:
            arcs = steps_of(route_of(encoding, genome, request))
            total += weights[request] * _total(tariff.costs[objective], arcs)
    return total


@no_alloc
def advance(encoding: TwoLevels, run: GaRun, until: int) -> None:
    evolve(encoding, run, until, mate, evaluate)
