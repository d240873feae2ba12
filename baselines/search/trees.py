"""Dijkstra's algorithm towards the target, laid out for networks that do not fit in the cache."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Ints, Places
from ...core.graph import FAR
from ...core.kernels import no_alloc
from .key_heap import BRANCHES, drop_least, heap_for, rise
from .simd import natural, prefetch

# The places in `Tree.sizes`.
HEAPED, REACHED = range(2)


class Inbound(NamedTuple):
    """The arcs into node v are at the places `start[v]` to `start[v + 1]` of `arcs` and `tails`."""

    start: Places
    tails: Places
    arcs: Ints


class Tree(NamedTuple):
    """Each node's distance to the target, or FAR, and the place of its first arc on the way.

    `reached` lists the nodes that have a distance. `keys` and `nodes` are a heap.
    """

    distances: Ints
    via: Places
    reached: Places
    keys: Ints
    nodes: Places
    sizes: Ints


def bare_tree(distances: Ints, arcs: int) -> Tree:
    """A tree in `distances`, which are all FAR."""
    via, reached = np.empty(len(distances), np.uint32), np.empty(len(distances) + 1, np.uint32)
    return Tree(distances, via, reached, *heap_for(arcs), np.zeros(2, np.int64))


@no_alloc
def clear_tree(tree: Tree) -> None:
    for place in range(tree.sizes[REACHED]):
        tree.distances[tree.reached[place]] = FAR
    tree.sizes[REACHED] = 0


@no_alloc
def grow_tree(
    inbound: Inbound,
    usable: NDArray[np.bool_],
    costs: Ints,
    is_bottleneck: bool,
    target: int,
    goal: int,
    most_nodes: int,
    tree: Tree,
) -> int:
    """Begin a tree, or go on with it, until it has the distance of `goal`, or all of them if that is -1.

    It also stops once it has reached more than `most_nodes`. It returns a radius: distances below that are
    final, and no other node is nearer. For a bottleneck, a way is as long as its dearest arc.
    """
    distances, via, reached, keys, nodes, sizes = tree
    if not sizes[REACHED]:
        for place in range(BRANCHES + 1):
            keys[place] = FAR
        distances[target] = keys[0] = 0
        reached[0] = nodes[0] = target
        sizes[HEAPED] = sizes[REACHED] = 1
    size, count = sizes[HEAPED], sizes[REACHED]
    while size and count <= most_nodes and (goal < 0 or keys[0] < distances[goal]):
        distance, node = keys[0], nodes[0]
        size -= 1
        drop_least(keys, nodes, size)
        if distance > distances[node]:
            continue
        for place in range(inbound.start[node], inbound.start[node + 1]):
            tail, cost = inbound.tails[place], costs[place]
            further = max(distance, cost) if is_bottleneck else distance + cost
            if further < distances[tail] and (not len(usable) or usable[inbound.arcs[place]]):
                reached[natural(count)] = tail
                count += distances[tail] == FAR
                distances[tail], via[tail] = further, place
                keys[size + BRANCHES] = FAR
                rise(keys, nodes, size, further, tail)
                size += 1
                prefetch(costs, inbound.start[tail])
                prefetch(inbound.tails, inbound.start[tail])
    sizes[HEAPED], sizes[REACHED] = size, count
    return min(keys[0], distances[goal]) if goal >= 0 else keys[0]
