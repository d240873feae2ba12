"""SAMCRA-LA-MO: the whole Pareto front of a path problem."""

import heapq
from dataclasses import dataclass

import numpy as np

from ...instances.arrays import Ints
from ...instances.budget import Budget, Clock
from ...instances.compiled import kernel
from ...instances.network import Graph
from ...instances.problems import PathProblem
from ...instances.result import Result
from ...instances.solution import Point, Solution, minimal

FAR = 2**62


@dataclass(frozen=True)
class SamcraLaMo:
    def solve(self, problem: PathProblem, budget: Budget, seed: int = 0) -> Result:
        clock = Clock(budget.seconds)
        graph, count = problem.network.graph, len(problem.objectives)
        ahead = look_ahead(graph, problem.weights, problem.usable, problem.target)
        costs, limits = problem.weights.tolist(), problem.limits.tolist()
        ahead_of, heads = ahead.tolist(), graph.heads.tolist()
        seen: list[list[tuple[int, ...]]] = [[] for _ in ahead_of]
        points: list[Point] = []

        def beaten(node: int, cost: tuple[int, ...]) -> bool:
            return (
                any(map(int.__gt__, cost, limits))
                or any(all(map(int.__le__, old, cost)) for old in reversed(seen[node]))
                or any(all(map(int.__le__, old[:count], cost)) for old in reversed(seen[problem.target]))
            )

        queue: list = [(tuple(ahead_of[problem.source]), problem.source, ())]
        with clock.stopping_at_interrupt():
            while queue and not clock.expired:
                cost, node, route = heapq.heappop(queue)
                if beaten(node, cost):
                    continue
                seen[node].append(cost)
                if node == problem.target:
                    points.append(Point(cost[:count], Solution((route,))))
                    continue
                for arc in graph.out_arcs[graph.out_start[node] : graph.out_start[node + 1]].tolist():
                    steps = zip(cost, costs[arc], ahead_of[heads[arc]], ahead_of[node])
                    longer = tuple(so_far + step + there - here for so_far, step, there, here in steps)
                    if problem.usable[arc] and not beaten(heads[arc], longer):
                        heapq.heappush(queue, (longer, heads[arc], (*route, arc)))
        if not queue:
            return Result(problem, "optimal" if points else "infeasible", tuple(points), clock.elapsed)
        bound = minimal([*(entry[0][:count] for entry in queue), *(point.score for point in points)])
        cause = "interrupt" if clock.interrupted else "time"
        return Result(problem, "incomplete", tuple(points), clock.elapsed, tuple(bound), cause)


@kernel
def look_ahead(graph: Graph, weights: Ints, usable: np.ndarray, target: int) -> Ints:
    ahead = np.full((len(graph.out_start) - 1, weights.shape[1]), FAR)
    for metric in range(weights.shape[1]):
        ahead[target, metric] = 0
        queue = [(0, target)]
        while queue:
            distance, node = heapq.heappop(queue)
            if distance > ahead[node, metric]:
                continue
            for place in range(graph.in_start[node], graph.in_start[node + 1]):
                arc = graph.in_arcs[place]
                longer = distance + weights[arc, metric]
                if usable[arc] and longer < ahead[graph.tails[arc], metric]:
                    ahead[graph.tails[arc], metric] = longer
                    heapq.heappush(queue, (longer, graph.tails[arc]))
    return ahead
