"""A path problem made ready for searching: look-ahead, and links that carry packed reduced costs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...heuristics.primitives import fill, lean
from ...heuristics.routes import FAR, Adjacency, Tree, dijkstra, empty_tree, no_route
from ...instances.arrays import Ints
from ...instances.network import Graph
from ...instances.problems import PathProblem
from ...instances.solution import Route
from .packing import COLUMN, KEY, MASK, SHIFT, WORD_BITS, Packing, pack

# A link is a row like a label, to which it is added. Its first two columns are its ends.
HEAD, TAIL = range(2)


class Links(NamedTuple):
    """Node v's links are `rows[start[v]:start[v + 1]]`. Link 0 is no arc, and leads to the source."""

    start: Ints
    rows: Ints
    arcs: Ints


class Query:
    """`ahead` has each metric's least sums from each node to the target, and `via` their first arcs.

    Every feasible route's sums lie between `ideal` and `ceiling`.
    """

    def __init__(self, problem: PathProblem) -> None:
        self.problem, graph = problem, problem.network.graph
        self.objectives, self.metrics = len(problem.objectives), len(problem.metrics)
        self.costs = np.where(problem.usable, problem.weights.T, -1).copy()
        self.ahead = np.full((self.metrics, len(problem.network.nodes)), FAR)
        self.via = np.empty_like(self.ahead)
        self._backward = Adjacency(graph.in_start, graph.in_arcs, graph.tails)
        self._tree = empty_tree(graph)
        for costs, ahead, via in zip(self.costs, self.ahead, self.via):
            self.grow_tree(costs, ahead, via)
        self.ideal: list[int] = self.ahead[:, problem.source].tolist()
        longest = self.costs.max(axis=1, initial=0).tolist()
        most_hops = problem.network.most_hops
        self.ceiling = [min(limit, most * most_hops) for limit, most in zip(problem.limits.tolist(), longest)]

    def grow_tree(self, costs: Ints, distances: Ints, via: Ints) -> None:
        """Shortest routes to the target, on arcs that cost 0 or more. `distances` must come in as FAR."""
        tree = Tree(distances, via, self._tree.heap_keys, self._tree.heap_nodes)
        dijkstra(self._backward, costs, self.problem.target, -1, tree)

    def route_along(self, via: Ints) -> Route:
        route, node, head = [], self.problem.source, self.problem.network.heads.item
        while node != self.problem.target:
            route.append(arc := via.item(node))
            node = head(arc)
        return tuple(route)

    @property
    def obstacle(self) -> str | None:
        """Why nothing is feasible, if the look-ahead alone shows that."""
        problem = self.problem
        if self.ideal[0] == FAR:
            return str(no_route(problem))
        for metric, least, most in zip(problem.metrics, self.ideal, self.ceiling):
            if least > most:
                bound = f"the bound of {problem.bounds[metric.name]:g}"
                return f"The least {metric.name} of any route is {metric.value(least)}, above {bound}."
        return None

    def packed(self, key: int | None) -> tuple[Packing, Links]:
        """The labels' layout and the links, for a search in the order of metric `key` or of no metric."""
        problem, nodes, arcs = self.problem, self.ahead.shape[1], self.costs.shape[1]
        ranks, rank_bits = np.zeros(nodes, np.int64), 0
        if (
            key is not None
            and (self.ceiling[key] - self.ideal[key]).bit_length() + nodes.bit_length() < WORD_BITS
        ):
            rank_bits = nodes.bit_length()
            _rank(self.ahead[key], self.ahead[key].argsort(), not self.costs[key].all(), ranks)
        packing = pack(self.ideal, self.ceiling, self.objectives, key, rank_bits)
        packing.root[KEY] += ranks[problem.source]
        rows = np.empty((arcs + 1, len(packing.root)), np.int64)
        rows[0, HEAD], rows[0, TAIL] = problem.source, -1
        links = Links(np.empty(nodes + 1, np.int64), rows, np.empty(arcs + 1, np.int64))
        _link(problem.network.graph, self.costs, self.ahead, ranks, packing.fields, links)
        return packing, links


@lean
def _rank(ahead: Ints, nearest_first: NDArray[np.intp], shares_ranks: bool, ranks: Ints) -> None:
    """Number the nodes so that no arc of a shortest route leads to a lower number.

    Labels that tie in the key's metric then come node by node, which keeps the node's front in the cache.
    Arcs that cost nothing can run in circles, so where there are any, nodes equally far share a number.
    """
    rank, distance = len(ranks), -1
    for node in nearest_first:
        rank -= not (shares_ranks and ahead[node] == distance)
        ranks[node], distance = rank, ahead[node]


@lean
def _link(graph: Graph, costs: Ints, ahead: Ints, ranks: Ints, fields: Ints, links: Links) -> None:
    """Keep the arcs that a feasible route might use. A reduced cost is what an arc adds to the look-ahead."""
    count = 1
    for tail in range(len(ranks)):
        links.start[tail] = count
        for arc in graph.out_arcs[graph.out_start[tail] : graph.out_start[tail + 1]]:
            head, row = graph.heads[arc], links.rows[count]
            if costs[0, arc] < 0 or ahead[0, head] == FAR or head == tail:
                continue
            fill(row, 0)
            row[HEAD], row[TAIL], row[KEY], links.arcs[count] = head, tail, ranks[head] - ranks[tail], arc
            for metric in range(len(fields)):
                reduced = costs[metric, arc] + ahead[metric, head] - ahead[metric, tail]
                if reduced > fields[metric, MASK]:
                    break
                row[fields[metric, COLUMN]] += reduced << fields[metric, SHIFT]
            else:
                count += 1
    links.start[len(ranks)] = count
