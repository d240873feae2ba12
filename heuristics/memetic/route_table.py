"""Routes for many demands: how they are stored, and the search for the cheapest."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Floats, Ints
from ...core.constrained_paths import Constraints, LabelPool, label_pool, least_sums, shortest_within
from ...core.graph import FAR, reverse
from ...core.kernels import no_alloc, no_alloc_inlined
from ...core.primitives import fill
from ...core.shortest_paths import Adjacency, adjacency, empty_tree, regrow
from ...instances.problems import FlowProblem, Problem
from ...instances.solution import Route

RouteTable = NDArray[np.int32]
"""A row per route: its number of arcs, then the arcs. A demand that has no route has 0 arcs."""

LABELS_PER_NODE = 100


class RouteBounds(NamedTuple):
    """The problem's `route_limits`, with the least sums for each row of the router's `distances`."""

    weights: Ints
    limits: Ints
    least: Ints
    pool: LabelPool


class DemandRouter(NamedTuple):
    """What `cheapest` needs. The caller sets `lengths`, to no less than those that `distances` came from."""

    lengths: Floats
    tails: Ints
    links: Adjacency
    # A row per demand: source, target, its row of `distances`, and where its `candidates` start and stop.
    demands: Ints
    distances: Floats
    # Empty only where any route will do.
    candidates: RouteTable
    reach: Floats
    via: Ints
    frontier: Ints
    # With None, the search within bounds is not even compiled.
    bounds: RouteBounds | None


def router_for(problem: FlowProblem, costs: Ints, usable: NDArray[np.bool_]) -> DemandRouter:
    graph, nodes = problem.network.graph, len(problem.network.nodes)
    targets, rows = np.unique(problem.targets, return_inverse=True)
    backward, tree = adjacency(reverse(graph), usable), empty_tree(graph)
    distances = np.empty((len(targets), nodes))
    for row, target in zip(distances, targets.tolist()):
        regrow(backward, costs, target, tree)
        row[:] = np.where(tree.distances < FAR, tree.distances, np.inf)
    lists = problem.allowed_candidates(problem.candidates) if problem.candidates else [[]] * len(rows)
    ends = np.cumsum([0, *map(len, lists)])
    demands = np.column_stack([problem.sources, problem.targets, rows, ends[:-1], ends[1:]])
    bounds = None
    if (limits := problem.route_limits) and not problem.candidates:
        pool = label_pool(nodes, len(limits.bounds), LABELS_PER_NODE * nodes)
        least = least_sums(graph, limits.weights, usable, targets)
        bounds = RouteBounds(limits.weights, limits.limits, least, pool)
    return DemandRouter(
        lengths=np.where(usable, costs, np.inf),
        tails=graph.tails,
        links=adjacency(graph, usable),
        demands=demands,
        distances=distances,
        candidates=_table_of([*chain(*lists), ()] if problem.candidates else []),
        reach=np.empty(nodes),
        via=np.empty(nodes, np.int64),
        frontier=np.empty(nodes, np.int64),
        bounds=bounds,
    )


def _table_of(routes: list[Route]) -> RouteTable:
    table = np.zeros((len(routes), 1 + max(map(len, routes), default=0)), np.int32)
    for row, route in zip(table, routes):
        row[: 1 + len(route)] = len(route), *route
    return table


def empty_table(problem: Problem, rows: int) -> RouteTable:
    return np.zeros((rows, len(problem.network.nodes)), np.int32)


def trimmed(table: RouteTable) -> RouteTable:
    """A copy without the columns that no route reaches."""
    return table[:, : 1 + table[:, 0].max()].copy()


def unpacked(tables: Sequence[RouteTable]) -> Iterator[tuple[Route | None, ...]]:
    """Each table's routes. Most are those of the table before, and are shared with it."""
    columns = max((table.shape[1] for table in tables), default=0)
    previous, routes = np.full((1, 1), -1, np.int32), {}
    for table in tables:
        rows = np.zeros((len(table), columns), np.int32)
        rows[:, : table.shape[1]] = np.where(np.arange(table.shape[1]) <= table[:, :1], table, 0)
        (changed,) = (rows != previous).any(axis=1).nonzero()
        for demand, row in zip(changed.tolist(), rows[changed].tolist()):
            routes[demand] = tuple(row[1 : 1 + row[0]]) or None
        previous = rows
        yield tuple(routes.values())


def noise_for(problem: Problem, generator: np.random.Generator) -> Floats:
    """Random numbers to break ties between routes. A move reads one per arc, from a random place."""
    return generator.random(problem.network.arc_count + 1024)


def shortest_routes(problem: Problem, router: DemandRouter) -> tuple[RouteTable, Floats]:
    """Each demand's cheapest route and its length, which is infinite where there is none."""
    table, lengths = empty_table(problem, len(router.demands)), np.empty(len(router.demands))
    _route_each(router, table, lengths)
    return table, lengths


@no_alloc
def _route_each(router: DemandRouter, table: RouteTable, lengths: Floats) -> None:
    for demand in range(len(table)):
        lengths[demand] = cheapest(router, demand, np.inf, table, demand)


@no_alloc
def copy_route(source: RouteTable, row: int, destination: RouteTable, destination_row: int) -> None:
    for column in range(source[row, 0] + 1):
        destination[destination_row, column] = source[row, column]


@no_alloc
def cheapest(router: DemandRouter, demand: int, cutoff: float, table: RouteTable, row: int) -> float:
    """Write the demand's cheapest route to a row and return its length: infinite if not below `cutoff`.

    It is infinite too in the rare case that the search within bounds runs out of labels.
    """
    if len(router.candidates):
        return _cheapest_candidate(router, demand, cutoff, table, row)
    return _cheapest_route(router, router.bounds, demand, cutoff, table[row])


@no_alloc_inlined
def _cheapest_route(
    router: DemandRouter, bounds: RouteBounds | None, demand: int, cutoff: float, route: NDArray[np.int32]
) -> float:
    source, target, row = router.demands[demand, 0], router.demands[demand, 1], router.demands[demand, 2]
    if bounds is not None:
        constraints = Constraints(bounds.weights, bounds.least[row], bounds.limits[demand])
        links, ahead = router.links, router.distances[row]
        length = shortest_within(
            links, router.lengths, ahead, constraints, source, target, cutoff, bounds.pool, route
        )
        return length if length >= 0 else np.inf
    length = _a_star(router, demand, cutoff)
    if length < np.inf:
        hops, node = 0, target
        while node != source:
            hops, node = hops + 1, router.tails[router.via[node]]
        route[0], node = hops, target
        for hop in range(hops, 0, -1):
            route[hop], node = router.via[node], router.tails[router.via[node]]
    return length


@no_alloc_inlined
def _cheapest_candidate(
    router: DemandRouter, demand: int, cutoff: float, table: RouteTable, row: int
) -> float:
    least = np.inf
    for candidate in range(router.demands[demand, 3], router.demands[demand, 4]):
        length = 0.0
        for hop in range(1, router.candidates[candidate, 0] + 1):
            length += router.lengths[router.candidates[candidate, hop]]
        if length < min(least, cutoff):
            least = length
            copy_route(router.candidates, candidate, table, row)
    return least


@no_alloc_inlined
def _a_star(router: DemandRouter, demand: int, cutoff: float) -> float:
    """The frontier stays so small that scanning it beats a heap."""
    links, reach, frontier = router.links, router.reach, router.frontier
    source, target, row = router.demands[demand, 0], router.demands[demand, 1], router.demands[demand, 2]
    fill(reach, np.inf)
    reach[source], frontier[0], waiting = 0.0, source, 1
    while waiting:
        nearest, least = 0, np.inf
        for place in range(waiting):
            estimate = reach[frontier[place]] + router.distances[row, frontier[place]]
            if estimate < least:
                nearest, least = place, estimate
        node, waiting = frontier[nearest], waiting - 1
        if node == target:
            return reach[node]
        frontier[nearest] = frontier[waiting]
        # Below any length, so that no rounding can open the node again.
        so_far, reach[node] = reach[node], -1.0
        for place in range(links.start[node], links.start[node + 1]):
            arc = links.arcs[place]
            head, length = links.ends[arc], so_far + router.lengths[arc]
            if length < reach[head] and length + router.distances[row, head] < cutoff:
                if reach[head] == np.inf:
                    frontier[waiting] = head
                    waiting += 1
                reach[head], router.via[head] = length, arc
    return np.inf
