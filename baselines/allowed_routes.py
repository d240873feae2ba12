"""One demand's shortest route, among those that the problem allows it: its candidates, or all in bounds."""

from functools import cached_property

import numpy as np

from ..core.arrays import Floats
from ..core.constrained_paths import ConstrainedRouter
from ..instances.problems import FlowProblem
from ..instances.solution import Route


class AllowedRoutes:
    def __init__(self, problem: FlowProblem) -> None:
        self.problem = problem
        self._router = ConstrainedRouter(problem.network.graph, problem.route_limits.weights)

    def shortest(self, demand: int, lengths: Floats) -> Route | None:
        """Infinity closes an arc."""
        problem = self.problem
        if self._candidates is None:
            ends = problem.sources.item(demand), problem.targets.item(demand)
            return self._router.shortest(lengths, *ends, problem.route_limits.limits[demand])
        measured = {route: length_of(route, lengths) for route in self._candidates[demand]}
        fitting = (route for route, length in measured.items() if length < np.inf)
        return min(fitting, key=measured.__getitem__, default=None)

    @cached_property
    def _candidates(self) -> list[list[Route]] | None:
        return self.problem.allowed_candidates(self.problem.candidates) if self.problem.candidates else None


def length_of(route: Route | None, lengths: Floats) -> float:
    return np.inf if route is None else float(lengths[list(route)].sum())
