"""The routes that were cheapest at some prices, as the rows of a sparse matrix."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from ...core.arrays import Floats, Ints
from ...instances.solution import Route, Solution
from .multicommodity import Multicommodity
from .pricing import RouteArcs

Choices = NDArray[np.int32]
"""Routings, a row each: every demand's route by its number in the pool."""


class PoolMatrix(NamedTuple):
    """For each route, what it adds to each sum, and in `loads` to each arc and to the number rejected."""

    owners: Ints
    sums: Floats
    loads: Any
    is_rejection: NDArray[np.bool_]

    def is_unfit(self, limits: Floats) -> NDArray[np.bool_]:
        """Which routes take an arc whose limit is too low for their demand alone."""
        too_narrow = self.loads.data > np.append(limits, np.inf)[self.loads.indices]
        return np.diff(np.append(0, too_narrow.cumsum())[self.loads.indptr]) > 0

    def totals(self, choices: Choices) -> tuple[Floats, Floats]:
        """Each routing's sums and loads."""
        starts = np.arange(len(choices) + 1) * choices.shape[1]
        taken = csr_array((np.ones(choices.size), choices.ravel(), starts), (len(choices), len(self.owners)))
        return taken @ self.sums, (taken @ self.loads).toarray()


class RoutePool:
    """A route keeps its number. Where demands may be rejected, number d is demand d's rejection, None."""

    def __init__(self, traffic: Multicommodity, rng: np.random.Generator) -> None:
        self.traffic, count = traffic, len(traffic.sizes)
        self._owners: list[int] = []
        self._routes: list[Route | None] = []
        self._numbers: list[dict[Route | None, int]] = [{} for _ in range(count)]
        # A priced route is known by the sum of these. Two that collide only cost the pool a route.
        self._arc_keys = rng.integers(2**40, size=len(traffic.capacities))
        self._demand_keys = rng.integers(2**40, size=count)
        self._priced: set[float] = set()
        self._matrix = self._from(0)
        for demand in range(count) if traffic.top.rejected > 1 else ():
            self._number(demand, None)

    def add(self, distances: Floats, taken: RouteArcs) -> None:
        keys = (
            np.bincount(taken.routes, self._arc_keys[taken.arcs], len(distances)) + self._demand_keys
        ).tolist()
        new = [each for each in np.flatnonzero(distances < np.inf).tolist() if keys[each] not in self._priced]
        order = taken.routes.argsort(kind="stable")
        ends, arcs = taken.routes[order].searchsorted(np.arange(len(keys) + 1)).tolist(), taken.arcs[order]
        problem = self.traffic.problem
        for demand in new:
            route = tuple(arcs[ends[demand] : ends[demand + 1]].tolist())
            is_backward = route and problem.network.tails[route[0]] != problem.sources[demand]
            self._priced.add(keys[demand])
            self._number(demand, route[::-1] if is_backward else route)

    def numbers(self, solution: Solution) -> list[int]:
        return [self._number(demand, route) for demand, route in enumerate(solution.routes)]

    def solution(self, choice: Choices) -> Solution:
        return Solution(tuple(map(self._routes.__getitem__, choice.tolist())))

    def matrix(self) -> PoolMatrix:
        if len((old := self._matrix).owners) < len(self._owners):
            new = self._from(len(old.owners))
            self._matrix = PoolMatrix(
                np.append(old.owners, new.owners),
                np.vstack([old.sums, new.sums]),
                vstack([old.loads, new.loads], "csr"),
                np.append(old.is_rejection, new.is_rejection),
            )
        return self._matrix

    def _number(self, demand: int, route: Route | None) -> int:
        number = self._numbers[demand].setdefault(route, len(self._routes))
        if number == len(self._routes):
            self._owners.append(demand)
            self._routes.append(route)
        return number

    def _from(self, first: int) -> PoolMatrix:
        traffic, routes, owners = self.traffic, self._routes[first:], np.array(self._owners[first:], np.int64)
        numbers, arcs = RouteArcs.of(np.arange(len(routes)), [route or () for route in routes])
        sizes, is_rejection = (
            traffic.sizes[owners[numbers]],
            np.array([route is None for route in routes], bool),
        )
        charged = traffic.per_use[:, arcs] + sizes * traffic.per_load[:, arcs]
        sums = [np.bincount(numbers, each, len(routes)) for each in charged]
        rejections, arc_count = np.flatnonzero(is_rejection), len(traffic.capacities)
        cells = (
            np.append(numbers, rejections),
            np.append(traffic.problem.pools[arcs], 0 * rejections + arc_count),
        )
        loads = csr_array((np.append(sizes, np.ones(len(rejections))), cells), (len(routes), arc_count + 1))
        return PoolMatrix(owners, (sums + is_rejection * traffic.forfeits[:, owners]).T, loads, is_rejection)
