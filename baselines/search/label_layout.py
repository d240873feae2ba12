"""A label as a row of words, with as many metrics to a word as their ranges allow.

One addition then extends all the metrics of a word, and one subtraction compares them. Each metric has a
field with a guard bit above it, and starts so high in its field that it carries into that bit on passing
its limit. A bottleneck takes the larger of two values, which is their sum less the smaller.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Ints
from ...core.kernels import no_alloc_inlined

# A label's columns: its successor in a list, its last step, its place in the queue, and then its words.
NEXT, STEP, KEY, WORDS = range(4)
# A field's columns.
COLUMN, SHIFT, MASK, OFFSET = range(4)
WORD_BITS = 63


class Packing(NamedTuple):
    """`fields` has a row per metric. The others are rows like a label, `root` being that of the source.

    `bottlenecks` has the rows of `fields` that are not summed.
    """

    fields: Ints
    root: Ints
    guards: Ints
    objectives: Ints
    bottlenecks: Ints


def pack(
    ideal: list[int],
    ceiling: list[int],
    objectives: int,
    key: int | None,
    rank_bits: int,
    bottlenecks: Sequence[int] = (),
) -> Packing:
    """Fields for sums from `ideal` to `ceiling`. Metric `key` gets the key, above `rank_bits` free bits."""
    fields, used = [], 0
    root, guards, wanted = ([0] * (WORDS + 1) for _ in range(3))
    for metric, (least, most) in enumerate(zip(ideal, ceiling)):
        bits = (most - least).bit_length()
        if metric == key:
            column, shift = KEY, rank_bits
        else:
            if used + bits + 1 > WORD_BITS:
                root, guards, wanted, used = [*root, 0], [*guards, 0], [*wanted, 0], 0
            used += bits + 1
            column, shift = len(root) - 1, WORD_BITS - used
        mask = (1 << bits) - 1
        start = mask - (most - least)
        fields.append((column, shift, mask, least - start))
        root[column] |= start << shift
        guards[column] |= 1 << bits + shift
        wanted[column] |= mask << shift if metric < objectives else 0
    table = np.array(fields)
    return Packing(table, np.array(root), np.array(guards), np.array(wanted), table[list(bottlenecks)])


def unpack(fields: Ints, labels: Ints) -> Ints:
    """The labels' sums with their look-ahead: a row each, with a column per field."""
    return (labels[:, fields[:, COLUMN]] >> fields[:, SHIFT] & fields[:, MASK]) + fields[:, OFFSET]


@no_alloc_inlined
def sum_of(fields: Ints, label: Ints, metric: int) -> int:
    field = fields[metric]
    return (label[field[COLUMN]] >> field[SHIFT] & field[MASK]) + field[OFFSET]


@no_alloc_inlined
def keep_larger(packing: Packing, label: Ints, link: Ints, child: Ints, words: int) -> int:
    """Mend the bottlenecks in the sum of a label and a link. Returns the guard bits that are still set."""
    for place in range(len(packing.bottlenecks)):
        field = packing.bottlenecks[place]
        column, mask = field[COLUMN], field[MASK] << field[SHIFT]
        child[column] -= min(label[column] & mask, link[column] & mask)
    beyond_limits = 0
    for column in range(KEY, WORDS + words):
        beyond_limits |= child[column] & packing.guards[column]
    return beyond_limits
