"""Compile and import all that an algorithm needs, so that no request waits for it."""

from contextlib import suppress

import numpy as np

from ..comparison.registry import is_built_in
from ..comparison.solving import AlgorithmLike
from ..instances.budget import Budget
from ..instances.messages import InputError
from ..instances.network import Network
from .ted import Ted

_METRICS = ("cost", "delay", "jitter", "length", "hops")
_NODES = 8


def warm_up(algorithm: AlgorithmLike) -> None:
    """Ask a small network for routes in each number of metrics. A user's algorithm is left alone."""
    if not is_built_in(algorithm):
        return
    rng, (tails, heads) = np.random.default_rng(0), np.triu_indices(_NODES, 1)
    columns = {name: rng.integers(1, 9, len(tails)) * (heads - tails) for name in _METRICS[:-1]}
    nodes = [*map(str, range(_NODES))]
    network = Network.from_links(
        nodes, tails, heads, columns, directed=False, capacity=np.full(len(tails), 99)
    )
    ted = Ted(network, algorithm, budget=Budget(generations=2))
    for count in range(1, len(_METRICS) + 1):
        for bounds in ({}, {"hops": 3}, {"hops": 3, "length": 40}):
            # Not every algorithm takes every kind of request.
            with suppress(InputError):
                ted.request(nodes[0], nodes[-1], 1, _METRICS[:count], bounds=bounds)
