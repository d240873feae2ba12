"""A network's arcs in the order in which searches read them. Made once, and shared by all its queries."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints
from ...core.graph import Graph
from ...instances.metrics import EXACT_SUM_LIMIT
from ...instances.network import Network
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


class ArcTables(NamedTuple):
    """For queries in these `metrics`. `costs` has a row for each, in the order of the inbound arcs.

    No route's score exceeds `longest`. `sums_first` has the metrics' places, with the bottlenecks last.
    """

    metrics: tuple[RouteMetric, ...]
    inbound: Inbound
    outbound: Outbound
    costs: Ints
    longest: list[int]
    bottlenecks: list[bool]
    sums_first: list[int]


def arc_tables(network: Network, metrics: tuple[RouteMetric, ...]) -> ArcTables:
    """Known by the metrics' names, so that those for new values take the place of the old."""
    names = tuple([metric.name for metric in metrics])
    return network.memo.get(names, lambda: _tables(network, metrics), lambda kept: kept.metrics == metrics)


def _tables(network: Network, metrics: tuple[RouteMetric, ...]) -> ArcTables:
    inbound, outbound = network.memo.get(Inbound, lambda: _in_and_out(network.graph))
    costs = np.array([metric.steps[inbound.arcs] for metric in metrics])
    bottlenecks = [metric.is_bottleneck for metric in metrics]
    longest = [
        min(most * (1 if is_bottleneck else network.most_hops), EXACT_SUM_LIMIT)
        for most, is_bottleneck in zip(costs.max(axis=1, initial=0).tolist(), bottlenecks)
    ]
    sums_first = sorted(range(len(metrics)), key=bottlenecks.__getitem__)
    return ArcTables(metrics, inbound, outbound, costs, longest, bottlenecks, sums_first)


def _in_and_out(graph: Graph) -> tuple[Inbound, Outbound]:
    tails, heads, out_start, out_arcs, in_start, in_arcs = graph
    places = np.empty(len(tails), np.uint32)
    places[in_arcs] = np.arange(len(tails))
    return (
        Inbound(in_start.astype(np.uint32), tails[in_arcs].astype(np.uint32), in_arcs),
        Outbound(out_start.astype(np.uint32), heads[out_arcs].astype(np.uint32), out_arcs, places[out_arcs]),
    )
