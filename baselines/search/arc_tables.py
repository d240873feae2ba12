"""A network's arcs in the order in which searches read them. Made once, and shared by all its queries."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints, Places
from ...core.graph import Graph
from ...instances.metrics import EXACT_SUM_LIMIT
from ...instances.network import Network
from ...instances.problems.route_metrics import RouteMetric
from .trees import Inbound
from .workspace import Workspace

ALL_USABLE = np.empty(0, bool)
"""Stands for a mask that allows every arc."""


class Outbound(NamedTuple):
    """As `Inbound`, for the arcs out of each node. `places` says where each stands among the inbound ones."""

    start: Places
    heads: Places
    arcs: Ints
    places: Places


class ArcTables:
    """For queries in these `metrics`, all worked out ahead, as a small query is mostly Python.

    `costs` has one of `rows` for each metric, in the order of the inbound arcs. No route's score exceeds
    `longest`. `sums_first` has the metrics' places, with the bottlenecks last.
    """

    def __init__(self, network: Network, metrics: tuple[RouteMetric, ...]) -> None:
        self.metrics = metrics
        self.inbound, self.outbound = network.memo.get(Inbound, lambda: _in_and_out(network.graph))
        self.idle: list[Workspace] = network.memo.get((Workspace, len(metrics)), list)
        self.costs = np.array([metric.steps[self.inbound.arcs] for metric in metrics])
        self.rows = list(self.costs)
        self.bottlenecks = [metric.is_bottleneck for metric in metrics]
        self.sums_first = sorted(range(len(metrics)), key=self.bottlenecks.__getitem__)
        self.longest = [
            min(most * (1 if is_bottleneck else network.most_hops), EXACT_SUM_LIMIT)
            for most, is_bottleneck in zip(self.costs.max(axis=1, initial=0).tolist(), self.bottlenecks)
        ]


def arc_tables(network: Network, metrics: tuple[RouteMetric, ...]) -> ArcTables:
    """Known by the metrics' names, so that those for new values take the place of the old."""
    names = tuple([metric.name for metric in metrics])
    return network.memo.get(names, lambda: ArcTables(network, metrics), lambda kept: kept.metrics == metrics)


def _in_and_out(graph: Graph) -> tuple[Inbound, Outbound]:
    tails, heads, out_start, out_arcs, in_start, in_arcs = graph
    places = np.empty(len(tails), np.uint32)
    places[in_arcs] = np.arange(len(tails))
    return (
        Inbound(in_start.astype(np.uint32), tails[in_arcs].astype(np.uint32), in_arcs),
        Outbound(out_start.astype(np.uint32), heads[out_arcs].astype(np.uint32), out_arcs, places[out_arcs]),
    )
