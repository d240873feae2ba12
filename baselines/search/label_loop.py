"""The label-setting loop that samcra-la-mo, samcra and tamcra share."""

from typing import NamedTuple

from ...core.arrays import Floats, Ints
from ...core.kernels import no_alloc, no_alloc_inlined
from ...core.primitives import copy
from .label_layout import KEY, STEP, WORDS, Packing, keep_larger, sum_of
from .lookahead import HEAD, TAIL, Links
from .node_fronts import BLOCKS_USED, MOST_ROOM, SETTLED, Fronts, add, is_covered
from .radix_queue import OPEN, Queue, pop, push_spare, release, spare
from .simd import LANES, natural

# Why `settle` returns.
FINISHED, PAUSED, OUT_OF_LABELS, OUT_OF_BLOCKS, OUT_OF_STEPS = range(5)
# The places in `Trail.state`.
STEPS, ARRIVALS = range(2)
LINK_BITS = 32
LINK_MASK = 2**LINK_BITS - 1
KEY_OF_LENGTH_ONE = 2.0**60


class Corridor(NamedTuple):
    """For two metrics: a label stays only if, under some weighting, it can end within that one's threshold.

    `weights` has a row per metric and `detours` one per node; all three have a column per weighting.
    """

    weights: Floats
    detours: Floats
    thresholds: Floats


class Rules(NamedTuple):
    """A node settles at most `most_labels`. With `shares`, the key is SAMCRA's length: see `_length`."""

    target: int
    most_labels: int
    most_links: int
    shares: Floats
    corridor: Corridor


class Trail(NamedTuple):
    """A settled label shrinks to its step: its parent's place in `steps`, and its last link.

    `arrivals` has whole labels, those at the target.
    """

    steps: Ints
    arrivals: Ints
    state: Ints


@no_alloc
def settle(
    links: Links,
    packing: Packing,
    rules: Rules,
    queue: Queue,
    fronts: Fronts,
    trail: Trail,
    one_word: bool | None,
    quota: int,
) -> int:
    """Take up to `quota` labels from the queue, in lexicographic order, and extend those not dominated.

    This is SAMCRA-LA-MO of Pham et al., section VI. Labels hold their sums with the look-ahead added.
    A bottleneck is the larger of its value so far and its look-ahead. No link lowers either kind, and a tie
    counts as covered, so the order settles no label before one that dominates it, and no score twice.
    With `one_word` not None, numba compiles a second copy, without the loops over words.
    """
    words, guards = _words(packing, one_word), packing.guards
    for _ in range(quota):
        if not queue.state[OPEN]:
            return FINISHED
        shortage = _shortage(rules, queue, fronts, trail)
        if shortage:
            return shortage
        row = pop(queue, words)
        label = queue.labels[row]
        node = natural(links.rows[label[STEP] & LINK_MASK, HEAD])
        if fronts.nodes[node, SETTLED] < rules.most_labels and not (
            is_covered(fronts, node, label, guards, words)
            or is_covered(fronts, rules.target, label, guards, words)
        ):
            if node == rules.target and _arrive(packing, trail, label, words, len(rules.shares) > 0):
                return FINISHED
            add(fronts, node, label, guards, words)
            if node != rules.target:
                _extend(links, packing, rules, queue, fronts, trail, label, words)
        release(queue, row)
    return PAUSED if queue.state[OPEN] else FINISHED


@no_alloc_inlined
def _words(packing: Packing, one_word: bool | None) -> int:
    return len(packing.guards) - WORDS if one_word is None else 1


@no_alloc_inlined
def _shortage(rules: Rules, queue: Queue, fronts: Fronts, trail: Trail) -> int:
    """What one more label might find no room in, or 0."""
    if queue.state[OPEN] + rules.most_links >= len(queue.labels):
        return OUT_OF_LABELS
    if fronts.state[BLOCKS_USED] + 2 * fronts.state[MOST_ROOM] // LANES > len(fronts.blocks):
        return OUT_OF_BLOCKS
    if trail.state[STEPS] == len(trail.steps):
        return OUT_OF_STEPS
    return PAUSED if trail.state[ARRIVALS] == len(trail.arrivals) else 0


@no_alloc_inlined
def _arrive(packing: Packing, trail: Trail, label: Ints, words: int, is_only_one: bool) -> bool:
    """Record a point, and say whether it is the last. At the target, only the objectives count."""
    copy(label, trail.arrivals[trail.state[ARRIVALS]])
    trail.state[ARRIVALS] += 1
    is_ideal = True
    for column in range(WORDS, WORDS + words):
        label[column] &= packing.objectives[column]
        is_ideal &= label[column] == packing.root[column] & packing.objectives[column]
    return is_ideal or is_only_one


@no_alloc_inlined
def _extend(
    links: Links,
    packing: Packing,
    rules: Rules,
    queue: Queue,
    fronts: Fronts,
    trail: Trail,
    label: Ints,
    words: int,
) -> None:
    parent, guards, last = trail.state[STEPS], packing.guards, links.rows[label[STEP] & LINK_MASK]
    trail.steps[parent] = label[STEP]
    trail.state[STEPS] += 1
    node, came_from = natural(last[HEAD]), last[TAIL]
    for place in range(links.start[node], links.start[node + 1]):
        link, child = links.rows[place], queue.labels[spare(queue)]
        head, key = natural(link[HEAD]), label[KEY] + link[KEY]
        beyond_limits = key & guards[KEY]
        for word in range(words):
            child[WORDS + word] = label[WORDS + word] + link[WORDS + word]
            beyond_limits |= child[WORDS + word] & guards[WORDS + word]
        child[KEY] = key
        if len(packing.bottlenecks):
            beyond_limits = keep_larger(packing, label, link, child, words)
        if (
            head == came_from
            or beyond_limits
            or _strays(rules.corridor, packing.fields, child, head)
            or is_covered(fronts, head, child, guards, words)
            or is_covered(fronts, rules.target, child, guards, words)
        ):
            child[KEY] = -1
            continue
        child[STEP] = parent << LINK_BITS | place
        push_spare(
            queue, _length(rules.shares, packing.fields, child) if len(rules.shares) else child[KEY], words
        )


@no_alloc_inlined
def _strays(corridor: Corridor, fields: Ints, label: Ints, node: int) -> bool:
    if not len(corridor.thresholds):
        return False
    first, second, fits = float(sum_of(fields, label, 0)), float(sum_of(fields, label, 1)), 0
    for way in range(len(corridor.thresholds)):
        weighted = corridor.weights[0, way] * first + corridor.weights[1, way] * second
        fits += weighted + corridor.detours[node, way] <= corridor.thresholds[way]
    return not fits


@no_alloc_inlined
def _length(shares: Floats, fields: Ints, label: Ints) -> int:
    """The largest ratio of a sum to its bound, as a key. `shares` holds the bounds' reciprocals."""
    length = 0.0
    for metric in range(len(shares)):
        length = max(length, shares[metric] * sum_of(fields, label, metric))
    return int(length * KEY_OF_LENGTH_ONE)


@no_alloc
def count_arcs(steps: Ints, current: Ints, lengths: Ints) -> None:
    """Walk back from the `current` steps, on all routes at once so that their waits for memory overlap."""
    is_walking = True
    while is_walking:
        is_walking = False
        for route in range(len(current)):
            if current[route] & LINK_MASK:
                current[route] = steps[current[route] >> LINK_BITS]
                lengths[route] += 1
                is_walking = True


@no_alloc
def write_arcs(steps: Ints, last_steps: Ints, ends: Ints, arc_of_link: Ints, arcs: Ints) -> None:
    """Write the routes one after the other, each up to its entry of `ends`."""
    for route in range(len(last_steps)):
        current, place = last_steps[route], ends[route]
        while current & LINK_MASK:
            place -= 1
            arcs[place] = arc_of_link[current & LINK_MASK]
            current = steps[current >> LINK_BITS]
