"""Hai, section III: one integer per demand, counted from 0 here, names a candidate route and a channel."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.arrays import Floats, Ints
from ..candidates import Candidates
from ..chance import Rng, below, gap, uniform
from ..loop import Family, Run, evolve
from ..primitives import lean


class Channels(NamedTuple):
    """A demand has `channels` places in the spectrum on each of its routes. `taken` is scratch space."""

    candidates: Candidates
    sizes: Ints
    channels: Ints
    crossover_rate: float
    alpha_per_gene: bool
    mutation_spacing: float
    counts_overlaps: bool
    taken: NDArray[np.uint8]


@lean
def _values(encoding: Channels, demand: int) -> int:
    return encoding.candidates.counts[demand] * encoding.channels[demand]


@lean
def arithmetic_crossover(first: Ints, second: Ints, alpha_per_gene: bool, rng: Rng) -> None:
    """Equations (1) and (2), rearranged so that float noise cannot lift a gene out of its range."""
    alpha = uniform(rng)
    for demand in range(len(first)):
        step = math.ceil((uniform(rng) if alpha_per_gene else alpha) * (first[demand] - second[demand]))
        first[demand], second[demand] = second[demand] + step, first[demand] - step


@lean
def random_reset(encoding: Channels, genome: Ints, rng: Rng) -> None:
    """Section III-D: a gene that mutates gets another value from its range."""
    demand = gap(rng, encoding.mutation_spacing)
    while demand < len(genome):
        values = _values(encoding, demand)
        genome[demand] = (genome[demand] + 1 + below(rng, values - 1)) % values
        demand += 1 + gap(rng, encoding.mutation_spacing)


@lean
def sample(encoding: Channels, genome: Ints, rng: Rng) -> None:
    for demand in range(len(genome)):
        genome[demand] = below(rng, _values(encoding, demand))


@lean
def mate(encoding: Channels, family: Family, rng: Rng) -> None:
    if uniform(rng) < encoding.crossover_rate:
        arithmetic_crossover(family.daughter, family.son, encoding.alpha_per_gene, rng)
    random_reset(encoding, family.daughter, rng)
    random_reset(encoding, family.son, rng)


@lean
def evaluate(encoding: Channels, genome: Ints, score: Floats) -> float:
    """Algorithms 1 and 2. Where the paper has infinite objectives, all violations are 1."""
    width = usage = overlaps = 0
    for demand in range(len(genome)):
        route, channel = _decode(encoding, genome, demand)
        width = max(width, channel + encoding.sizes[demand])
        usage += encoding.sizes[demand] * encoding.candidates.hops[route]
        overlaps += _mark(encoding, route, channel, encoding.sizes[demand], 1)
    for demand in range(len(genome)):
        route, channel = _decode(encoding, genome, demand)
        _mark(encoding, route, channel, encoding.sizes[demand], 0)
    score[0], score[1] = width, usage
    return float(overlaps if encoding.counts_overlaps else min(overlaps, 1))


@lean
def _decode(encoding: Channels, genome: Ints, demand: int) -> tuple[int, int]:
    choice, channel = divmod(genome[demand], encoding.channels[demand])
    return encoding.candidates.first[demand] + choice, channel


@lean
def _mark(encoding: Channels, route: int, channel: int, size: int, state: int) -> int:
    """Take or free a channel along a route, and return how many of its slots were taken before."""
    before = 0
    for arc in encoding.candidates.arcs[route, : encoding.candidates.hops[route]]:
        slots = encoding.taken[arc, channel : channel + size]
        for slot in range(len(slots)):
            before += slots[slot]
            slots[slot] = state
    return before


@lean
def advance(encoding: Channels, run: Run, until: int) -> None:
    evolve(encoding, run, until, mate, evaluate)
