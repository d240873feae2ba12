"""The open labels, taken in the order of their keys and then of their words.

A radix queue: as keys never fall, a label waits unsorted in the bucket of the highest digit in which its key
differs from the `horizon`. Only the few labels up to the horizon are kept in order, in a binary heap.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.arrays import Ints
from .native import highest_bit, lowest_bit, step
from .packing import KEY, NEXT, WORDS

DIGIT_BITS = 12
LEVELS = 6
FEW = 8
# The places in `Queue.state`.
HORIZON, HEAPED, OPEN, FREE = range(4)


class Queue(NamedTuple):
    """Buckets and the free rows are lists through the labels' NEXT. A free row has a key of -1.

    `filled` has a bit for each bucket in use, and `levels` a bit for each word of `filled` in use.
    """

    labels: Ints
    heap: NDArray[np.int32]
    buckets: NDArray[np.int32]
    filled: Ints
    levels: Ints
    state: Ints


def queue_with(root: Ints, rows: int) -> Queue:
    labels, heap = np.empty((rows, len(root)), np.int64), np.zeros(rows, np.int32)
    free_rows_from(1, labels)
    labels[0] = root
    buckets = np.empty(LEVELS << DIGIT_BITS, np.int32)
    filled, levels = np.zeros(len(buckets) // 64, np.int64), np.zeros(LEVELS, np.int64)
    return Queue(labels, heap, buckets, filled, levels, np.array([root[KEY], 1, 1, 1]))


def free_rows_from(first: int, labels: Ints) -> None:
    """The last free row always leads to where the next enlargement will begin."""
    labels[first:, NEXT] = np.arange(first + 1, len(labels) + 1)
    labels[first:, KEY] = -1


@step
def spare(queue: Queue) -> int:
    """The row in which to draft the next label."""
    return queue.state[FREE]


@step
def push_spare(queue: Queue, key: int, words: int) -> None:
    label = queue.state[FREE]
    queue.state[FREE] = queue.labels[label, NEXT]
    queue.state[OPEN] += 1
    queue.labels[label, KEY] = key
    _file(queue, label, words)


@step
def release(queue: Queue, label: int) -> None:
    queue.labels[label, NEXT], queue.labels[label, KEY] = queue.state[FREE], -1
    queue.state[FREE] = label
    queue.state[OPEN] -= 1


@step
def pop(queue: Queue, words: int) -> int:
    """The least label's row, which stays taken until it is released."""
    while not queue.state[HEAPED]:
        _open_next_bucket(queue, words)
    heap, size = queue.heap, queue.state[HEAPED] - 1
    queue.state[HEAPED] = size
    least, last, place, child = heap[0], heap[size], 0, 1
    while child < size:
        child += _precedes(queue.labels, heap[child + 1], heap[child], words)
        if not _precedes(queue.labels, heap[child], last, words):
            break
        heap[place], place, child = heap[child], child, 2 * child + 1
    heap[place] = last
    return np.int64(least)  # type: ignore[return-value]


@step
def _file(queue: Queue, label: int, words: int) -> None:
    key, horizon = queue.labels[label, KEY], queue.state[HORIZON]
    if key > horizon:
        level = highest_bit(key ^ horizon) // DIGIT_BITS
        digit = key >> level * DIGIT_BITS & (1 << DIGIT_BITS) - 1
        bucket, bit = level << DIGIT_BITS | digit, 1 << (digit & 63)
        first = queue.buckets[bucket]
        queue.labels[label, NEXT] = first if queue.filled[bucket >> 6] & bit else -1
        queue.buckets[bucket] = label
        queue.filled[bucket >> 6] |= bit
        queue.levels[level] |= 1 << (digit >> 6)
        return
    heap, place = queue.heap, queue.state[HEAPED]
    queue.state[HEAPED] += 1
    while place and _precedes(queue.labels, label, heap[place - 1 >> 1], words):
        heap[place], place = heap[place - 1 >> 1], place - 1 >> 1
    heap[place] = label


@step
def _open_next_bucket(queue: Queue, words: int) -> None:
    """Move the horizon to the first bucket in use, and file its labels anew."""
    level = 0
    while not queue.levels[level]:
        level += 1
    group = lowest_bit(queue.levels[level])
    word = level << DIGIT_BITS - 6 | group
    bit = lowest_bit(queue.filled[word])
    queue.filled[word] ^= 1 << bit
    queue.levels[level] ^= (queue.filled[word] == 0) << group
    label = np.int64(queue.buckets[word << 6 | bit])
    queue.state[HORIZON] = _horizon_for(queue.labels, label, level * DIGIT_BITS)
    while label >= 0:
        following = queue.labels[label, NEXT]
        _file(queue, label, words)
        label = following


@step
def _horizon_for(labels: Ints, label: int, lower_bits: int) -> int:
    """The bucket's last key if it has few labels, which all go to the heap then. Else its first possible key."""
    last = labels[label, KEY]
    for _ in range(FEW if lower_bits else 0):
        label = labels[label, NEXT]
        if label < 0:
            return last
        last = max(last, labels[label, KEY])
    return last >> lower_bits << lower_bits


@step
def _precedes(labels: Ints, first: int, second: int, words: int) -> bool:
    is_less = False
    for column in range(WORDS + words - 1, KEY - 1, -1):
        one, other = labels[first, column], labels[second, column]
        is_less = (one < other) | (one == other) & is_less
    return is_less
