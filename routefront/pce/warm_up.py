"""Compile and import all that an algorithm needs, so that no request waits for it."""

from contextlib import suppress

import numpy as np

from ..comparison.registry import EXACT, is_built_in
from ..comparison.solve import AlgorithmLike
from ..core.clock import Budget
from ..core.errors import InputError
from ..instances.network import Network
from ..instances.readers import load
from .ted import Ted

_METRICS = ("cost", "delay", "jitter", "length", "hops")
_NODES = 8
# With fewer arcs than this, no search is very long.
_MANY_ARCS = 200


def warm_up(algorithm: AlgorithmLike) -> None:
    _ask(algorithm, Budget(generations=2), 9)


def _ask(algorithm: AlgorithmLike, budget: Budget, weights_below: int) -> None:
    """Ask a small network for routes in each number of metrics."""
    rng, (tails, heads) = np.random.default_rng(0), np.triu_indices(_NODES, 1)
    columns = {name: rng.integers(1, weights_below, len(tails)) * (heads - tails) for name in _METRICS[:-1]}
    nodes = [*map(str, range(_NODES))]
    network = Network.from_links(
        nodes, tails, heads, columns, directed=False, capacity=np.full(len(tails), 99)
    )
    ted = Ted(network, algorithm, budget=budget)
    for count in range(1, len(_METRICS) + 1):
        for bounds in ({}, {"hops": 3}, {"hops": 3, "length": 40}):
            # Not every algorithm takes every kind of request.
            with suppress(InputError):
                ted.request(nodes[0], nodes[-1], 1, _METRICS[:count], bounds=bounds)


def warm_up_server(algorithm: str, network: Network) -> None:
    """A user's algorithm is left alone."""
    if is_built_in(algorithm):
        warm_up(algorithm)
    if algorithm != EXACT["path"]:
        return
    # With no memory for its short form, the exact search takes the long one: on labels of one word, and more.
    for weights_below in (9, 10**12):
        _ask(algorithm, Budget(memory=1e-6), weights_below)
    # It has yet other kernels for when it runs very long, and for when its time is nearly up.
    if network.arc_count < _MANY_ARCS:
        return
    grid = load("grid:rows=60,columns=60,metrics=opposed", capacity=1, draw={"jitter": (1, 100)})
    ted = Ted(grid, budget=Budget(seconds=0.25))
    for count in (2, 3):
        ted.request(grid.nodes[0], grid.nodes[-1], 0, _METRICS[:count])
