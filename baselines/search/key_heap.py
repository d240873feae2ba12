"""A heap of 32-bit items by their `keys`, four to a parent. The caller keeps its size.

The entries are followed by keys of FAR, so that every parent has all its children.
"""

import numpy as np

from ...core.arrays import Ints, Places
from ...core.graph import FAR
from ...core.kernels import no_alloc_inlined
from .simd import natural

BRANCHES = 4


def heap_for(entries: int) -> tuple[Ints, Places]:
    """Before each use, the first BRANCHES + 1 keys must be set to FAR."""
    return np.empty(entries + 2 * BRANCHES, np.int64), np.empty(entries + 2 * BRANCHES, np.uint32)


@no_alloc_inlined
def rise(keys: Ints, items: Places, place: int, key: int, item: int | np.uint32) -> None:
    """Fill the gap at `place`. To add an entry there, first set the key BRANCHES further on to FAR."""
    while place > 0:
        parent = natural(place - 1) // BRANCHES
        if keys[parent] <= key:
            break
        keys[place], items[place], place = keys[parent], items[parent], parent
    keys[place], items[place] = key, item


@no_alloc_inlined
def drop_least(keys: Ints, items: Places, size: int) -> None:
    """The gap sinks to the bottom, by arithmetic in place of jumps. The entry at `size` rises from there."""
    key, item, keys[size] = keys[size], items[size], FAR
    place, child = 0, 1
    while child < size:
        child = natural(child)
        left, right = min(keys[child], keys[child + 1]), min(keys[child + 2], keys[child + 3])
        in_left, in_right = keys[child + 1] < keys[child], 2 + (keys[child + 3] < keys[child + 2])
        child += in_left + (right < left) * (in_right - in_left)
        keys[natural(place)], items[natural(place)] = min(left, right), items[natural(child)]
        place, child = child, BRANCHES * child + 1
    if size:
        rise(keys, items, place, key, item)
