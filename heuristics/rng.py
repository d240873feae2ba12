"""Random numbers from a state that belongs to the run, so that threads and processes cannot disturb it."""

import math

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Ints
from ..core.kernels import no_alloc, no_alloc_inlined
from ..core.primitives import swap

Rng = NDArray[np.uint64]
NEVER = 2.0**60
UNSEEDED = np.zeros(1, np.uint64)
"""An example of the type, for interfaces."""


def seeded(seed: int) -> Rng:
    return np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64)


@no_alloc
def random_bits(rng: Rng) -> int:
    """63 bits of SplitMix64."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (rng[0] ^ (rng[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((mixed ^ (mixed >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@no_alloc
def uniform(rng: Rng) -> float:
    return (random_bits(rng) >> 10) * 2.0**-53


@no_alloc
def below(rng: Rng, count: int) -> int:
    return int(uniform(rng) * count)


@no_alloc
def two_below(rng: Rng, count: int) -> tuple[int, int]:
    """Two different numbers, the smaller first."""
    first, second = below(rng, count), below(rng, count - 1)
    return (second, first) if second < first else (first, second + 1)


@no_alloc
def shuffle(values: Ints, rng: Rng) -> None:
    for place in range(1, len(values)):
        swap(values, place, below(rng, place + 1))


def spacing_of(rate: float) -> float:
    """What `gap` needs to know of a rate per gene."""
    return 0.0 if rate == 1 else min(NEVER, -1 / math.log1p(-rate)) if rate else NEVER


@no_alloc_inlined
def gap(rng: Rng, spacing: float) -> int:
    """How many genes to pass over before the next that mutates: one draw in place of one per gene."""
    return int(min(NEVER, -math.log(1 - uniform(rng)) * spacing))
