"""A query's large arrays. Queries on one network pass them on, and each clears only what it has used."""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints
from ...core.graph import FAR
from ...instances.network import Network
from .simd import Places
from .trees import bare_tree, clear_tree


class Scratch(NamedTuple):
    """For `short_search`. `fronts` has each node's first label, and is all 0 between searches."""

    fronts: Places
    labels: Ints
    keys: Ints
    waiting: Places
    found: Ints


class Workspace:
    """Belongs to one query at a time. `ahead` has the trees' distances."""

    def __init__(self, network: Network, metrics: int) -> None:
        self.ahead = np.full((metrics, len(network.nodes)), FAR)
        self.trees = [bare_tree(distances, network.arc_count) for distances in self.ahead]
        self.scratch: Scratch | None = None


def borrow_workspace(network: Network, metrics: int) -> Workspace:
    try:
        return _idle(network, metrics).pop()
    except IndexError:
        return Workspace(network, metrics)


def return_workspace(network: Network, workspace: Workspace) -> None:
    for tree in workspace.trees:
        clear_tree(tree)
    _idle(network, len(workspace.trees)).append(workspace)


def _idle(network: Network, metrics: int) -> list[Workspace]:
    return network.memo.get((Workspace, metrics), list)
