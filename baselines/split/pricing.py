"""Each demand's shortest route under given lengths, among those that the problem allows it."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from ...core.arrays import Floats, Ints
from ...core.clock import Clock
from ...core.shortest_paths import shortest_tree
from ...instances.problems import TrafficProblem
from ...instances.solution import Route
from ..allowed_routes import AllowedRoutes, length_of


class Shortest(NamedTuple):
    """A demand with no route has an infinite distance."""

    distances: Floats
    route_of: Callable[[int], Route]


Search = Callable[[Floats], Shortest]
"""Infinity closes an arc. Raises TimeoutError once the clock has expired."""


def incidence(routes: Sequence[Route], arc_count: int) -> csr_array:
    """A row for each route, with 1 at its arcs."""
    starts = np.append(0, np.fromiter(map(len, routes), np.int64, len(routes)).cumsum())
    arcs = np.fromiter(chain.from_iterable(routes), np.int64, starts[-1])
    return csr_array((np.ones(len(arcs)), arcs, starts), (len(routes), arc_count))


def search_for(problem: TrafficProblem, clock: Clock) -> Search:
    if problem.candidates:
        return _among_candidates(problem, problem.allowed_candidates(problem.candidates))
    return _TreeSearch(problem, clock)


def _among_candidates(problem: TrafficProblem, allowed: list[list[Route]]) -> Search:
    counts = np.array([len(routes) for routes in allowed])
    matrix = incidence([*chain.from_iterable(allowed)], problem.network.arc_count)
    is_listed = np.arange(max(counts.max(), 1)) < counts[:, None]

    def search(lengths: Floats) -> Shortest:
        table = np.full(is_listed.shape, np.inf)
        table[is_listed] = matrix @ lengths
        best = table.argmin(axis=1)
        return Shortest(table.min(axis=1), lambda demand: allowed[demand][best.item(demand)])

    return search


class _TreeSearch:
    """One tree for each source. Only a demand whose branch breaks its bounds gets a search of its own."""

    def __init__(self, problem: TrafficProblem, clock: Clock) -> None:
        self.problem, self.clock, self.graph = problem, clock, problem.network.graph
        self.roots, self.tree_of = np.unique(problem.sources, return_inverse=True)
        self.allowed = AllowedRoutes(problem)

    def __call__(self, lengths: Floats) -> Shortest:
        problem, tails = self.problem, self.graph.tails.tolist()
        distances, via = (
            np.empty(len(self.tree_of)),
            np.empty((len(self.roots), len(problem.network.nodes)), int),
        )
        for tree, root in enumerate(self.roots.tolist()):
            self._check_time()
            reach, via[tree] = shortest_tree(self.graph, lengths, root)
            is_its = self.tree_of == tree
            distances[is_its] = reach[problem.targets[is_its]]
        detours = {}
        for demand in self._beyond_bounds(via):
            self._check_time()
            route = self.allowed.shortest(demand, lengths)
            detours[demand], distances[demand] = route or (), length_of(route, lengths)

        def route_of(demand: int) -> Route:
            if demand in detours:
                return detours[demand]
            arcs, tree, node = [], self.tree_of.item(demand), problem.targets.item(demand)
            while (arc := via.item(tree, node)) >= 0:
                arcs.append(arc)
                node = tails[arc]
            return tuple(reversed(arcs))

        return Shortest(distances, route_of)

    def _beyond_bounds(self, via: Ints) -> list[int]:
        bounds, nodes = self.problem.route_limits, self.problem.targets.copy()
        sums = np.zeros_like(bounds.limits)
        while bounds and (is_left := (arcs := via[self.tree_of, nodes]) >= 0).any():
            sums[is_left] += bounds.weights[arcs[is_left]]
            nodes[is_left] = self.graph.tails[arcs[is_left]]
        return np.flatnonzero((sums > bounds.limits).any(axis=1)).tolist()

    def _check_time(self) -> None:
        if self.clock.expired:
            raise TimeoutError
