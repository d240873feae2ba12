"""A network's arcs in the order in which searches read them. Made once, and shared by all its queries."""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints
from ...core.graph import Graph
from ...instances.network import Network
from ...instances.problems import PathProblem
from ...instances.problems.route_metrics import RouteMetric
from .simd import Places

ALL_USABLE = np.empty(0, bool)
"""Stands for a mask that allows every arc."""


class Inbound(NamedTuple):
    """The arcs into node v are at the places `start[v]` to `start[v + 1]` of `arcs` and `tails`."""

    start: Places
    tails: Places
    arcs: Ints


class Outbound(NamedTuple):
    """The same for the arcs out of each node. `places` says where each stands among the inbound ones."""

    start: Places
    heads: Places
    arcs: Ints
    places: Places


def arc_tables(network: Network) -> tuple[Inbound, Outbound]:
    return network.memo.get(Inbound, lambda: _tables(network.graph))


def costs_of(problem: PathProblem) -> tuple[Ints, list[int]]:
    """A row for each metric, in the order of the inbound arcs, and a score that no route exceeds."""
    return problem.network.memo.get(problem.metrics, lambda: _costs(problem.network, problem.metrics))


def _costs(network: Network, metrics: Sequence[RouteMetric]) -> tuple[Ints, list[int]]:
    costs = np.array([metric.steps[network.graph.in_arcs] for metric in metrics])
    counts = [1 if metric.is_bottleneck else network.most_hops for metric in metrics]
    return costs, list(map(mul, costs.max(axis=1, initial=0).tolist(), counts))


def _tables(graph: Graph) -> tuple[Inbound, Outbound]:
    tails, heads, out_start, out_arcs, in_start, in_arcs = graph
    places = np.empty(len(tails), np.uint32)
    places[in_arcs] = np.arange(len(tails))
    return (
        Inbound(in_start.astype(np.uint32), tails[in_arcs].astype(np.uint32), in_arcs),
        Outbound(out_start.astype(np.uint32), heads[out_arcs].astype(np.uint32), out_arcs, places[out_arcs]),
    )
