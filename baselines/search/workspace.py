"""A query's large arrays. Queries on one network pass them on, and each clears only what it has used."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints, Places
from ...core.graph import FAR
from ...instances.network import Network
from .trees import bare_tree, clear_tree


class Scratch(NamedTuple):
    """For `short_search`. `fronts` has each node's first label, and is all 0 between searches."""

    fronts: Places
    labels: Ints
    keys: Ints
    waiting: Places
    found: Ints


class Workspace:
    """Belongs to one query at a time. `ahead` has the trees' distances, and `metrics` is for an `Outlook`."""

    def __init__(self, network: Network, metrics: int) -> None:
        self.ahead = np.full((metrics, len(network.nodes)), FAR)
        self.trees = [bare_tree(distances, network.arc_count) for distances in self.ahead]
        self.metrics = np.empty((3, metrics), np.int64)
        self.scratch: Scratch | None = None

    def clear(self) -> None:
        for tree in self.trees:
            clear_tree(tree)
