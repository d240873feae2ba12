"""Label setting that needs no preparation, for queries that are over before `LabelSetting` could begin.

It reads the network's own arcs, and trees that reach only to the source, so its time depends on the nodes
that it meets and not on the network. A node outside a tree is taken to be as far as the tree's radius. That
look-ahead is consistent: no arc lowers a label's sums. So labels come in the order of their first sums, which
then drop out of dominance, as in `settle`. The second sum breaks ties, as far as the bits of a key allow.
"""

from struct import pack_into
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Ints, Places
from ...core.clock import Budget
from ...core.graph import FAR
from ...core.kernels import no_alloc, no_alloc_inlined
from ...instances.solution import Point, Solution
from ..memory import allowance
from .arc_tables import Outbound
from .key_heap import BRANCHES, drop_least, heap_for, rise
from .lookahead import PathQuery
from .simd import natural
from .workspace import Scratch

# A label's columns. NEXT leads on through its node's front, and SUMS begins its sums with the look-ahead.
# Label 0 is none, and label 1 the source's.
NODE, PARENT, ARC, NEXT, SUMS = range(5)
# The rows of `Outlook.metrics`.
RADIUS, CEILING, IS_BOTTLENECK = range(3)
# Work is counted in arcs followed. That is as much as comparing so many labels, and less than keeping one.
COMPARISONS_PER_ARC = 8
ARCS_PER_LABEL = 4
# Half a millisecond or so, which any `LabelSetting` takes.
LEAST_WORK = 20_000
MOST_LABELS = 2**18


class Outlook(NamedTuple):
    """`costs` and `ahead` have a row for each metric, and `metrics` a column. `usable` may be ALL_USABLE."""

    metrics: Ints
    costs: Ints
    ahead: Ints
    usable: NDArray[np.bool_]
    source: int
    target: int
    objectives: int
    tie_bits: int


def short_search(query: PathQuery, budget: Budget) -> list[Point] | None:
    """Points that include the front, or None where `LabelSetting` is worth its preparation."""
    problem, space, tables, objectives = query.problem, query.workspace, query.tables, query.objectives
    # That preparation follows every arc to pack it, and to finish each tree.
    arcs = len(tables.inbound.arcs)
    work = LEAST_WORK + arcs * (1 + query.metrics) - arcs * sum(query.reached) // query.nodes
    space.scratch = scratch = space.scratch or _scratch_for(query)
    if budget.memory is not None:
        rows = 2 + int(min(allowance(budget.memory) / (8 * (SUMS + query.metrics + 3)), MOST_LABELS))
        scratch = scratch._replace(labels=scratch.labels[:rows], found=scratch.found[:rows])
    # On a small network, `np.array` would take a twentieth of the query's time for this.
    pack_into(
        f"{space.metrics.size}q", space.metrics.data, 0, *query.radii, *query.ceiling, *query.bottlenecks
    )
    ends, tie_bits = (problem.source, problem.target), max(61 - query.ceiling[0].bit_length(), 0)
    outlook = Outlook(space.metrics, query.costs, space.ahead, query.usable, *ends, objectives, tie_bits)
    size = search_briefly(outlook, tables.outbound, scratch, work)
    if size < 0:
        return None
    numbers, points, start = tuple(scratch.found[:size].tolist()), [], 0
    while start < size:
        last, end = start + objectives, numbers[start]
        points.append(Point(numbers[start + 1 : last + 1], Solution((numbers[end - 1 : last : -1],))))
        start = end
    return points


def _scratch_for(query: PathQuery) -> Scratch:
    rows = 2 + min(LEAST_WORK + (1 + query.metrics) * len(query.tables.inbound.arcs), MOST_LABELS)
    labels, found = np.empty((rows, SUMS + query.metrics), np.int64), np.empty(rows, np.int64)
    return Scratch(np.zeros(query.nodes, np.uint32), labels, *heap_for(rows), found)


@no_alloc
def search_briefly(outlook: Outlook, outbound: Outbound, scratch: Scratch, work: int) -> int:
    """Returns how much of `found` it has written, or -1 if it runs out of work or room."""
    metrics, _, _, usable, source, target, objectives, tie_bits = outlook
    fronts, labels, keys, waiting, found = scratch
    width = metrics.shape[1]
    second = min(1, width - 1)
    for place in range(BRANCHES + 1):
        keys[place] = FAR
    labels[1, NODE], labels[1, PARENT], keys[0], waiting[0] = source, 0, 0, 1
    for metric in range(width):
        labels[1, SUMS + metric] = metrics[RADIUS, metric]
    size, made, written, at_target = 1, 2, 0, 0
    while size and work >= 0:
        label = natural(waiting[0])
        size -= 1
        drop_least(keys, waiting, size)
        node = natural(labels[label, NODE])
        if _is_covered(labels, fronts[target], label, objectives):
            continue
        if node == target:
            at_target = _join(labels, fronts, node, label, objectives)
            written = _write_point(labels, label, objectives, found, written)
            # Nothing can follow a point that is as good as the source's own label promised.
            if written < 0 or _covers(labels, label, 1, objectives):
                break
        elif not _is_covered(labels, fronts[node], label, width):
            first, end = int(outbound.start[node]), int(outbound.start[node + 1])
            compared = at_target + _join(labels, fronts, node, label, width)
            work -= (end - first) * (1 + compared // COMPARISONS_PER_ARC)
            if made + end - first > len(labels):
                work = -1
                break
            for out in range(first, end):
                head, arc = outbound.heads[out], outbound.arcs[out]
                if (
                    _extend(outlook, labels, label, node, head, outbound.places[out], made)
                    and not _is_covered(labels, fronts[target], made, objectives)
                    and not _is_covered(labels, fronts[head], made, width)
                    and (not len(usable) or usable[arc])
                ):
                    labels[made, NODE], labels[made, PARENT], labels[made, ARC] = head, label, arc
                    tie = min(labels[made, SUMS + second] - metrics[RADIUS, second], (1 << tie_bits) - 1)
                    keys[size + BRANCHES] = FAR
                    rise(keys, waiting, size, labels[made, SUMS] << tie_bits | tie, np.uint32(made))
                    size, made, work = size + 1, natural(made + 1), work - ARCS_PER_LABEL
    for label in range(1, made):
        fronts[labels[label, NODE]] = 0
    return written if work >= 0 else -1


@no_alloc_inlined
def _extend(outlook: Outlook, labels: Ints, label: int, node: int, head: int, place: int, child: int) -> bool:
    """Draft the child's sums, and say whether they keep under the ceiling."""
    metrics, costs, ahead = outlook[:3]
    for metric in range(len(costs)):
        radius, total, cost = metrics[RADIUS, metric], labels[label, SUMS + metric], costs[metric, place]
        if metrics[IS_BOTTLENECK, metric]:
            # It began at the radius, which no look-ahead is above.
            total = max(total, cost)
        else:
            total += cost + min(ahead[metric, head], radius) - min(ahead[metric, node], radius)
        if total > metrics[CEILING, metric]:
            return False
        labels[child, SUMS + metric] = total
    return True


@no_alloc_inlined
def _covers(labels: Ints, earlier: int, later: int, width: int) -> bool:
    """In the first `width` metrics. The order has seen to the very first."""
    column = SUMS + 1
    while column < SUMS + width:
        if labels[earlier, natural(column)] > labels[later, natural(column)]:
            return False
        column += 1
    return True


@no_alloc_inlined
def _is_covered(labels: Ints, front: int, label: int, width: int) -> bool:
    entry = natural(front)
    while entry and not _covers(labels, entry, label, width):
        entry = natural(labels[entry, NEXT])
    return entry != 0


@no_alloc_inlined
def _join(labels: Ints, fronts: Places, node: int, label: int, width: int) -> int:
    """Put the label in its node's front, in place of those that it covers. Returns the front's size."""
    entry, fronts[node], last, size = natural(fronts[node]), label, label, 1
    while entry:
        if not _covers(labels, label, entry, width):
            labels[last, NEXT], last, size = entry, entry, size + 1
        entry = natural(labels[entry, NEXT])
    labels[last, NEXT] = 0
    return size


@no_alloc_inlined
def _write_point(labels: Ints, label: int, objectives: int, found: Ints, start: int) -> int:
    """Where the point ends, its score, and its arcs from the last. Returns that end, or -1 for no room."""
    end, step = start + 1 + objectives, label
    while end < len(found) and labels[step, PARENT]:
        found[end], step, end = labels[step, ARC], labels[step, PARENT], end + 1
    if end >= len(found):
        return -1
    found[start] = end
    for metric in range(objectives):
        found[start + 1 + metric] = labels[label, SUMS + metric]
    return end
